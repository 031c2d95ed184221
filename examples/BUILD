exports_files(["pumps.json"])

filegroup(
    name = "problems",
    srcs = glob([
        "*.json",
        "*.textproto",
    ]),
    visibility = ["//:experiments_and_above"],
)
