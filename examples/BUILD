filegroup(
    name = "problems",
    srcs = glob([
        "*.json",
        "*.textproto",
    ]),
    visibility = ["//:experiments_and_above"],
)
