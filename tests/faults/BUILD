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
        "//experiments:rows",
        "//experiments/run:catalog",
        "//experiments/run:runner",
        "//experiments/run:solve_plan",
        "//models/common:message_file",
        "//tests/support:true_optimum",
    ],
)
