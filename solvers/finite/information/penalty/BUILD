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
        "//solvers/common:limits",
        "//solvers/finite/core:distinct_rows",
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
    name = "penalty_terms",
    copts = ["-O3"],
    deps = [
        "//solvers/common:limits",
        "//solvers/finite/policies/demand:demand_value",
    ],
)

wcdp_library(
    name = "surprises",
    copts = ["-O3"],
    deps = [
        ":coupling",
        "//models/common:random",
        "//solvers/common:limits",
        "//solvers/finite/information/inner/by_graph:cell_knapsack",
        "//solvers/finite/policies/demand:market",
    ],
)

wcdp_library(
    name = "trained_penalty",
    copts = ["-O3"],
    deps = [
        ":coupling",
        ":penalty",
        ":penalty_terms",
        ":surprises",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:policy",
        "//solvers/finite/information/inner/by_graph:inner_graph",
        "//solvers/finite/information/inner/by_graph:rounded_grid",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies/demand:demand_value",
        "//solvers/finite/simulation:path_walker",
    ],
)
