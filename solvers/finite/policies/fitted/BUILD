load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:policies_and_above"])

wcdp_library(
    name = "congestion",
    deps = [
        ":phases",
        ":quadratic_policy",
        "//models/finite:model",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "explored_paths",
    deps = [
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/finite/core:policy",
        "//solvers/finite/simulation:path_walker",
        "//solvers/finite/simulation:transitions",
    ],
)

wcdp_library(
    name = "factors",
    deps = [
        ":congestion",
        ":explored_paths",
        ":scaled_lagrangian",
        "//models/common:magnitudes",
        "//models/finite:model",
        "//solvers/common:limits",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "fitted_value",
    deps = [
        ":congestion",
        ":explored_paths",
        ":least_squares",
        ":quadratic_policy",
        ":scaled_lagrangian",
        ":trial",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/simulation:evaluate",
    ],
)

wcdp_library(
    name = "least_squares",
    deps = [
        ":congestion",
        ":explored_paths",
        ":factors",
        ":scaled_lagrangian",
        "//models/common:magnitudes",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "phases",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "quadratic_policy",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:policy",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:knapsack",
    ],
)

wcdp_library(
    name = "scaled_lagrangian",
    deps = [
        "//models/finite:model",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "trial",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:parallel",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:regret",
        "//solvers/finite/simulation:simulate",
    ],
)
