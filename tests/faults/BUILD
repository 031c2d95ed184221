load("//tools:rules.bzl", "wcdp_test")

filegroup(
    name = "inputs",
    srcs = glob([
        "*.json",
        "*.textproto",
    ]),
    visibility = ["//tests:__pkg__"],
)

wcdp_test(
    name = "faults_test",
    timeout = "long",
    data = [
        ":inputs",
        "//examples:problems",
    ],
    deps = [
        "//experiments:catalog",
        "//experiments:rows",
        "//experiments:runner",
        "//experiments:solve_plan",
        "//models/common:message_file",
        "//tests/support:true_optimum",
    ],
)
