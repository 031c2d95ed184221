load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

wcdp_library(
    name = "wcdp",
    visibility = ["//visibility:public"],
    deps = [
        "//models/common:check_ranges",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/finite:problem_proto",
        "//solvers:solve",
        "//solvers/common:settings_proto",
    ],
)

wcdp_test(
    name = "wcdp_test",
    deps = [":wcdp"],
)
