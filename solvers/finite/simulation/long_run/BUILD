load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:simulation_and_above"])

wcdp_library(
    name = "long_paths",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:outcome",
        "//solvers/common:parallel",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:policy",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/lagrangian:average_lagrangian",
        "//solvers/finite/simulation:count_walk",
        "//solvers/finite/simulation:scenario",
        "//solvers/finite/simulation:simulate",
        "//solvers/finite/simulation:transitions",
    ],
)

wcdp_library(
    name = "long_run_value",
    deps = [
        ":long_paths",
        ":settling",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/exact/counts:count_exact",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:regret",
    ],
)

wcdp_library(
    name = "mixing",
    deps = [
        ":long_paths",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/finite/mdp/average:long_run_chain",
    ],
)

wcdp_library(
    name = "settling",
    deps = [
        ":long_paths",
        ":mixing",
        ":streaks",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:sample_mean",
        "//solvers/common:statistics",
    ],
)

wcdp_library(
    name = "streaks",
    deps = [
        ":long_paths",
        "//solvers/common:limits",
        "//solvers/finite/mdp/average:components",
        "//solvers/finite/simulation:scenario",
    ],
)
