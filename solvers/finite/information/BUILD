load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "adapted_penalty",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:separable_value",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies:policy",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "guarantees",
    deps = [
        ":information_relaxation",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:monte_carlo",
        "//solvers/common:outcome",
        "//solvers/common:size_check",
        "//solvers/finite:exact",
        "//solvers/finite:separable_value",
        "//solvers/finite/knapsack:ranking",
        "//solvers/finite/lagrangian:priced_project",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/simulation:simulate",
    ],
)

wcdp_library(
    name = "information_relaxation",
    deps = [
        ":adapted_penalty",
        ":inner_problem",
        ":inner_solver",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:monte_carlo",
        "//solvers/common:outcome",
        "//solvers/common:parallel",
        "//solvers/common:penalty_options",
        "//solvers/common:size_check",
        "//solvers/finite:exact",
        "//solvers/finite:separable_value",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:regret",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "inner_problem",
    deps = [
        ":packed_paths",
        ":path_graph",
        ":path_search",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/common:size_check",
        "//solvers/common:subgradient",
        "//solvers/finite:exact",
        "//solvers/finite:joint_space",
        "//solvers/finite:separable_value",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_test(
    name = "inner_problem_test",
    deps = [
        ":inner_problem",
        ":plain_relaxation",
        "//models/common:vector_targets",
        "//models/finite:resource_allocation",
        "//solvers/finite:finite_instance",
        "//tests/support:options_of",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "packed_paths",
    copts = ["-O3"],
    deps = [
        ":path_kernel",
        "//models/common:magnitudes",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:separable_value",
        "//solvers/finite/simulation:scenario",
        "@wcdp_system//:highway",
    ],
)

wcdp_library(
    name = "path_graph",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:joint_space",
        "//solvers/finite:separable_value",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "path_kernel",
    textual_hdrs = ["path_kernel.cc"],
    deps = ["@wcdp_system//:highway"],
)

wcdp_library(
    name = "path_search",
    deps = [
        ":packed_paths",
        ":path_kernel",
    ],
)

wcdp_test(
    name = "path_search_test",
    deps = [
        ":path_search",
        "//models/common:vector_targets",
        "//models/finite:resource_allocation",
        "//solvers/finite:finite_instance",
        "//tests/support:options_of",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "plain_relaxation",
    testonly = True,
    copts = ["-O3"],
    deps = [
        "//models/finite:model",
        "//solvers/finite:separable_value",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "inner_solver",
    deps = [
        ":inner_problem",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:monte_carlo",
        "//solvers/common:size_check",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies:policy",
        "//solvers/finite/simulation:scenario",
        "//solvers/finite/simulation:shared_paths",
        "//solvers/finite/simulation:simulate",
    ],
)
