load("//tools:rules.bzl", "wcdp_test")

filegroup(
    name = "inputs",
    srcs = glob([
        "*.json",
        "*.textproto",
    ]),
    visibility = ["//tests:__subpackages__"],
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

wcdp_test(
    name = "wrong_numbers_test",
    timeout = "long",
    data = [
        ":inputs",
        "//tests:format_version_1/lp_update_policy.textproto",
    ],
    deps = [
        "//experiments/render:answer",
        "//experiments/run:assemble",
        "//experiments/run:policy_file",
        "//experiments/run:solve_plan",
        "//experiments/run:task",
        "//models/common:message_file",
        "//solvers/finite/policies/indices:whittle",
        "//solvers/finite/simulation:regret",
        "//solvers/saved:loaded_policy",
        "//solvers/saved:save_policy",
        "//tests/support:true_optimum",
    ],
)
