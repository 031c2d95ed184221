load("//tools:rules.bzl", "wcdp_benchmark", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "adapted_penalty",
    deps = [
        ":knapsack",
        ":policy",
        ":scenario",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "alp",
    deps = [
        ":knapsack",
        ":priced_project",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:linear_program",
        "//solvers/common:settings_proto",
        "//solvers/common:size_check",
    ],
)

wcdp_library(
    name = "bandit",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "budget_grid",
    copts = ["-O3"],
    deps = [
        ":options",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "exact",
    copts = ["-O3"],
    deps = [
        ":joint_space",
        ":knapsack",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:parallel",
        "//solvers/common:settings_proto",
        "//solvers/common:size_check",
    ],
)

wcdp_benchmark(
    name = "finite_benchmark",
    deps = [
        ":finite_instance",
        ":plain_relaxation",
        ":presets",
        ":whittle",
        "//models/finite:resource_allocation",
        "//solvers/common:parallel",
        "//tests/support:small_problems",
        "//tests/support:stopwatch",
        "@wcdp_system//:highway",
    ],
)

wcdp_library(
    name = "finite_instance",
    deps = [
        ":alp",
        ":bandit",
        ":exact",
        ":guarantees",
        ":information_relaxation",
        ":knapsack",
        ":lagrangian",
        ":primal_dual",
        ":whittle",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:size_check",
        "//solvers/common:solver",
    ],
)

wcdp_test(
    name = "finite_instance_test",
    deps = [
        ":alp",
        ":finite_instance",
        ":primal_dual",
        "//models/finite:three_state_example",
        "//solvers/common:linear_program",
        "//tests/support:brute_force",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "guarantees",
    deps = [
        ":exact",
        ":information_relaxation",
        ":priced_project",
        ":ranking",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:monte_carlo",
        "//solvers/common:outcome",
        "//solvers/common:settings_proto",
        "//solvers/common:size_check",
    ],
)

wcdp_library(
    name = "information_relaxation",
    deps = [
        ":adapted_penalty",
        ":exact",
        ":inner_problem",
        ":knapsack",
        ":policy",
        ":scenario",
        ":separable_value",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:monte_carlo",
        "//solvers/common:outcome",
        "//solvers/common:settings_proto",
        "//solvers/common:size_check",
    ],
)

wcdp_library(
    name = "inner_problem",
    deps = [
        ":exact",
        ":joint_space",
        ":packed_paths",
        ":path_graph",
        ":scenario",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:linear_program",
        "//solvers/common:settings_proto",
        "//solvers/common:size_check",
        "//solvers/common:subgradient",
    ],
)

wcdp_test(
    name = "inner_problem_test",
    deps = [
        ":finite_instance",
        ":inner_problem",
        ":plain_relaxation",
        "//models/finite:resource_allocation",
        "//tests/support:small_problems",
        "@wcdp_system//:highway",
    ],
)

wcdp_library(
    name = "joint_space",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "knapsack",
    deps = [
        ":budget_grid",
        ":knapsack_search",
        ":options",
        ":ranking",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:linear_program",
    ],
)

wcdp_library(
    name = "knapsack_search",
    deps = [
        ":options",
        ":separable_value",
        "//models/finite:model",
    ],
)

wcdp_test(
    name = "knapsack_test",
    deps = [
        ":knapsack",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "lagrangian",
    deps = [
        ":knapsack",
        ":lagrangian_cuts",
        ":lagrangian_lp",
        ":priced_project",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:parallel",
        "//solvers/common:settings_proto",
        "//solvers/common:size_check",
    ],
)

wcdp_library(
    name = "lagrangian_cuts",
    deps = [
        ":lagrangian_lp",
        ":priced_project",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:linear_program",
        "//solvers/common:parallel",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "lagrangian_index",
    deps = [
        ":separable_value",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "lagrangian_lp",
    deps = [
        ":priced_project",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:linear_program",
        "//solvers/common:settings_proto",
    ],
)

wcdp_test(
    name = "lagrangian_test",
    deps = [
        ":lagrangian",
        ":lagrangian_cuts",
        ":lagrangian_lp",
        ":priced_project",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "markov_chain",
    deps = [
        "//models/finite:model",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "options",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "packed_paths",
    copts = ["-O3"],
    deps = [
        ":path_kernel",
        ":scenario",
        ":separable_value",
        "//models/finite:model",
        "@wcdp_system//:highway",
    ],
)

wcdp_library(
    name = "path_graph",
    deps = [
        ":joint_space",
        ":scenario",
        ":separable_value",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "path_kernel",
    textual_hdrs = ["path_kernel.cc"],
    deps = ["@wcdp_system//:highway"],
)

wcdp_library(
    name = "plain_relaxation",
    testonly = True,
    deps = [
        ":scenario",
        ":separable_value",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "policy",
    deps = [
        ":knapsack",
        ":scenario",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "presets",
    deps = [
        "//models/finite:problem_proto",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "priced_project",
    deps = [
        ":markov_chain",
        ":separable_value",
        "//models/finite:model",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "primal_dual",
    deps = [
        ":bandit",
        ":priced_project",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "ranking",
    deps = [
        ":options",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "scenario",
    copts = ["-O3"],
    deps = [
        ":lagrangian_index",
        ":separable_value",
        "//models/common:random",
        "//models/finite:model",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "separable_value",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "whittle",
    deps = [
        ":bandit",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "@wcdp_system//:eigen",
    ],
)

wcdp_test(
    name = "whittle_test",
    deps = [
        ":whittle",
        "//tests/support:brute_force",
        "//tests/support:small_problems",
    ],
)
