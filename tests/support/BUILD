load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "brute_force",
    testonly = True,
    deps = ["//models/finite:problem_proto"],
)

wcdp_library(
    name = "peak_memory",
    testonly = True,
)

wcdp_library(
    name = "run_method",
    testonly = True,
    deps = [
        ":call_method",
        "//models/common:testing",
    ],
)

wcdp_library(
    name = "small_problems",
    testonly = True,
    deps = [
        "//models/common:random",
        "//models/finite:problem_proto",
        "//models/finite:restless_bandit",
    ],
)

wcdp_library(
    name = "stopwatch",
    testonly = True,
)

wcdp_library(
    name = "true_optimum",
    testonly = True,
    deps = [
        ":brute_force",
        ":plain_problem",
        "//models/finite:problem_proto",
        "//models/network:network_proto",
    ],
)

wcdp_library(
    name = "change_units",
    testonly = True,
    deps = [
        ":plain_problem",
        "//experiments:experiment_proto",
    ],
)

wcdp_library(
    name = "rule_of",
    testonly = True,
    deps = [
        ":brute_force",
        "//models/common:testing",
        "//models/finite:model",
        "//solvers/finite/core:policy",
    ],
)

wcdp_library(
    name = "finite_fixtures",
    testonly = True,
    deps = [
        "//models/common:testing",
        "//solvers/finite/methods:finite_methods",
        "//solvers/finite/methods:finite_options",
    ],
)

wcdp_library(
    name = "call_method",
    testonly = True,
    deps = [
        "//solvers/common:limits",
        "//solvers/common:method",
        "//solvers/common:read_settings",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "plain_relaxation",
    testonly = True,
    copts = ["-O3"],
    deps = [
        "//models/finite:model",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "plain_problem",
    testonly = True,
    deps = ["//models/finite:problem_proto"],
)
