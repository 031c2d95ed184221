cc_binary(
    name = "repair_when_broken",
    srcs = ["repair_when_broken.cc"],
    args = ["$(rootpath @wcdp//examples:pumps.json)"],
    copts = ["-std=c++20"],
    data = ["@wcdp//examples:pumps.json"],
    deps = ["@wcdp//api:wcdp"],
)
