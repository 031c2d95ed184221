load("//tools:rules.bzl", "wcdp_library")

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
        ":price_search",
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
    name = "price_search",
    deps = [
        ":inner_problem",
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
