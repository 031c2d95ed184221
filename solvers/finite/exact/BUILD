load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:exact_and_above"])

wcdp_library(
    name = "exact",
    copts = ["-O3"],
    deps = [
        ":table_policy",
        ":value_iteration",
        ":value_tensor",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/core:joint_space",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/mdp:policy_iteration",
    ],
)

wcdp_test(
    name = "exact_test",
    deps = [
        ":exact",
        ":policy_value",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "policy_value",
    deps = [
        ":exact",
        ":value_iteration",
        ":value_tensor",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/core:policy",
    ],
)

wcdp_test(
    name = "policy_value_test",
    deps = [
        ":policy_value",
        "//tests/support:brute_force",
        "//tests/support:finite_fixtures",
        "//tests/support:rule_of",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "table_policy",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite/core:action_table",
        "//solvers/finite/core:joint_space",
        "//solvers/finite/core:policy",
    ],
)

wcdp_library(
    name = "unconstrained",
    deps = [
        ":exact",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/exact/counts:count_exact",
    ],
)

wcdp_library(
    name = "value_iteration",
    deps = [
        ":value_tensor",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:joint_space",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "value_tensor",
    copts = ["-O3"],
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/finite/core:joint_space",
        "//solvers/finite/mdp:bellman",
    ],
)

wcdp_library(
    name = "banks",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//models/finite:project_builder",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/core:action_table",
        "//solvers/finite/core:running_usage",
        "//solvers/finite/knapsack:knapsack",
    ],
)
