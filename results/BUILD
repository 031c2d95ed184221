# Written only by `./bazelw run //experiments:regenerate`.
filegroup(
    name = "tables",
    srcs = glob(
        [
            "**/*.csv",
            "**/*.md",
            "**/*.textproto",
        ],
        exclude = ["**/*.run.textproto"],
    ),
    visibility = ["//:experiments_and_above"],
)
