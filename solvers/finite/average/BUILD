load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "average_lagrangian",
    deps = [
        ":average_mdp",
        ":chain",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/counts:classes",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/lagrangian:lagrangian",
    ],
)

wcdp_library(
    name = "average_mdp",
    deps = [
        ":chain",
        ":components",
        ":endings",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "chain",
    deps = [
        ":components",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "components",
    deps = [
        "//models/finite:project",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "endings",
    deps = [
        ":components",
        ":stopping",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "long_paths",
    deps = [
        ":average_lagrangian",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:outcome",
        "//solvers/common:parallel",
        "//solvers/finite/counts:classes",
        "//solvers/finite/counts:count_walk",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies:policy",
        "//solvers/finite/simulation:simulate",
        "//solvers/finite/simulation:streak",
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
        "//solvers/finite/counts:count_exact",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:regret",
        "//solvers/finite:cancellation",
    ],
)

wcdp_library(
    name = "mixing",
    deps = [
        ":chain",
        ":long_paths",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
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
    name = "stopping",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "streaks",
    deps = [
        ":components",
        ":long_paths",
        "//solvers/common:limits",
        "//solvers/finite/simulation:streak",
    ],
)

wcdp_library(
    name = "surrogates",
    deps = [
        ":average_lagrangian",
        "//models/common:status_macros",
        "//solvers/finite/counts:classes",
    ],
)
