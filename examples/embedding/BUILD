cc_binary(
    name = "repair_when_broken",
    srcs = ["repair_when_broken.cc"],
    args = ["$(rootpath @wcdp//examples:pumps.json)"],
    copts = ["-std=c++20"],
    data = ["@wcdp//examples:pumps.json"],
    deps = ["@wcdp//api:wcdp"],
)

cc_binary(
    name = "solve_and_act",
    srcs = ["solve_and_act.cc"],
    args = ["$(rootpath @wcdp//examples:pumps.json)"],
    copts = ["-std=c++20"],
    data = ["@wcdp//examples:pumps.json"],
    deps = ["@wcdp//api:wcdp"],
)
