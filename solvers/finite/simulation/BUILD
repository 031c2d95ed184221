load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "certain_path",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/policies:policy",
    ],
)

wcdp_library(
    name = "evaluate",
    deps = [
        ":certain_path",
        ":policy_value",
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
        "//solvers/finite/counts:count_walk",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies:policy",
        "//solvers/finite:cancellation",
        "//solvers/finite:exact",
        "//solvers/finite:separable_value",
    ],
)

wcdp_library(
    name = "policy_value",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite:exact",
        "//solvers/finite:value_iteration",
        "//solvers/finite:value_tensor",
        "//solvers/finite/policies:policy",
    ],
)

wcdp_test(
    name = "policy_value_test",
    deps = [
        ":policy_value",
        "//solvers/finite:finite_instance",
        "//solvers/finite:finite_methods",
        "//solvers/finite/policies:score_policy",
        "//tests/support:brute_force",
        "//tests/support:options_of",
        "//tests/support:rule_of",
        "//tests/support:run_method",
        "//tests/support:small_problems",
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
        "//solvers/finite:separable_value",
    ],
)

wcdp_library(
    name = "scenario",
    copts = ["-O3"],
    deps = [
        ":streak",
        ":transitions",
        "//models/common:random",
        "//models/common:random_batch",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "shared_paths",
    deps = [
        ":scenario",
        ":simulate",
        "//solvers/common:limits",
        "//solvers/finite:separable_value",
        "//solvers/finite/policies:policy",
    ],
)

wcdp_library(
    name = "simulate",
    deps = [
        ":scenario",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:separable_value",
        "//solvers/finite/policies:policy",
    ],
)

wcdp_test(
    name = "simulate_test",
    deps = [
        ":simulate",
        "//solvers/common:parallel",
        "//solvers/finite:finite_instance",
        "//tests/support:options_of",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "streak",
)

wcdp_library(
    name = "transitions",
    deps = [
        "//models/finite:flat_tables",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "path",
    deps = [
        ":scenario",
        ":transitions",
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/policies:policy",
    ],
)

wcdp_test(
    name = "path_test",
    deps = [
        ":evaluate",
        ":path",
        "//solvers/common:statistics",
        "//tests/support:options_of",
        "//tests/support:run_method",
    ],
)
