load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:simulation_and_above"])

wcdp_library(
    name = "certain_path",
    deps = [
        ":path_walker",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/core:policy",
    ],
)

wcdp_library(
    name = "count_walk",
    deps = [
        ":scenario",
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:count_policy",
    ],
)

wcdp_library(
    name = "evaluate",
    deps = [
        ":certain_path",
        ":count_walk",
        ":regret",
        ":scenario",
        ":shared_paths",
        ":simulate",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:monte_carlo",
        "//solvers/common:outcome",
        "//solvers/common:size_check",
        "//solvers/finite/core:policy",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/exact:exact",
        "//solvers/finite/exact:policy_value",
        "//solvers/finite/knapsack:knapsack",
    ],
)

wcdp_library(
    name = "path_walker",
    deps = [
        ":scenario",
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:policy",
    ],
)

wcdp_test(
    name = "path_walker_test",
    deps = [
        ":evaluate",
        ":path_walker",
        "//solvers/common:statistics",
        "//tests/support:finite_fixtures",
        "//tests/support:run_method",
    ],
)

wcdp_library(
    name = "regret",
    deps = [
        ":scenario",
        "//models/common:magnitudes",
        "//models/common:portable_math",
        "//models/finite:model",
        "//solvers/common:rare_events",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "scenario",
    copts = ["-O3"],
    deps = [
        ":transitions",
        "//models/common:random",
        "//models/common:random_batch",
        "//models/finite:model",
        "//solvers/common:size_check",
        "//solvers/finite/core:classes",
    ],
)

wcdp_library(
    name = "shared_paths",
    deps = [
        ":scenario",
        ":simulate",
        "//solvers/common:limits",
        "//solvers/finite/core:policy",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "simulate",
    deps = [
        ":count_walk",
        ":path_walker",
        ":scenario",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:referee",
        "//solvers/finite/core:batch_policy",
        "//solvers/finite/core:policy",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_test(
    name = "simulate_test",
    deps = [
        ":simulate",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//tests/support:finite_fixtures",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "transitions",
    deps = [
        "//models/finite:flat_tables",
        "//models/finite:model",
    ],
)
