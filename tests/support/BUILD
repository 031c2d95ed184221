load("//tools:rules.bzl", "wcdp_library")

wcdp_library(
    name = "brute_force",
    testonly = True,
    visibility = ["//:models_and_above"],
    deps = ["//models/finite:problem_proto"],
)

wcdp_library(
    name = "peak_memory",
    testonly = True,
    visibility = ["//:models_and_above"],
)

wcdp_library(
    name = "run_method",
    testonly = True,
    visibility = ["//:models_and_above"],
    deps = [
        "//solvers/common:solver",
        "//models/common:testing",
    ],
)

wcdp_library(
    name = "small_problems",
    testonly = True,
    visibility = ["//:models_and_above"],
    deps = [
        "//models/common:random",
        "//models/finite:problem_proto",
        "//models/finite:restless_bandit",
    ],
)

wcdp_library(
    name = "stopwatch",
    testonly = True,
    visibility = ["//:models_and_above"],
)

wcdp_library(
    name = "true_optimum",
    testonly = True,
    visibility = ["//:models_and_above"],
    deps = [
        ":brute_force",
        "//models/finite:problem_proto",
        "//models/network:network_proto",
    ],
)

wcdp_library(
    name = "change_units",
    testonly = True,
    visibility = ["//tests:__subpackages__"],
    deps = ["//experiments:experiment_proto"],
)

wcdp_library(
    name = "rule_of",
    testonly = True,
    visibility = ["//:solvers_and_above"],
    deps = [
        ":brute_force",
        "//models/common:testing",
        "//models/finite:model",
        "//solvers/finite/policies:policy",
    ],
)
