load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:information_and_above"])

wcdp_library(
    name = "adapted_penalty",
    deps = [
        ":penalty",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:policy",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/information/inner/by_state:inner_problem",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/simulation:path_walker",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "coupling",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/lagrangian:lagrangian_index",
        "//solvers/finite/policies/fitted:fitted_value",
        "//solvers/finite/simulation:transitions",
    ],
)

wcdp_test(
    name = "coupling_test",
    deps = [
        ":coupling",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "penalty",
    deps = ["//solvers/finite/simulation:scenario"],
)

wcdp_library(
    name = "reference_path",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/finite/core:policy",
        "//solvers/finite/information/inner/by_scenario:lane_knapsack",
        "//solvers/finite/information/inner/by_scenario:lane_layout",
        "//solvers/finite/information/inner/by_scenario:rounded_grid",
        "//solvers/finite/policies/fitted:fitted_value",
        "//solvers/finite/simulation:path_walker",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "trained_penalty",
    deps = [
        ":coupling",
        ":penalty",
        ":reference_path",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/information/inner/by_scenario:inner_batch",
        "//solvers/finite/information/inner/by_scenario:lane_layout",
        "//solvers/finite/policies/fitted:fitted_value",
    ],
)
