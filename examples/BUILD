exports_files(["pumps.json"])

filegroup(
    name = "problems",
    srcs = glob(
        [
            "*.json",
            "*.textproto",
            "published/*.textproto",
            "roofs/*.csv",
            "utility/*.csv",
        ],
        allow_empty = True,
    ),
    visibility = ["//:solvers_and_above"],
)
