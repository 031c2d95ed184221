load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:information_and_above"])

wcdp_library(
    name = "certain_prices",
    deps = [
        "//models/common:status_macros",
        "//solvers/finite/information/inner/by_graph:graph_solver",
        "//solvers/finite/information/penalty:trained_penalty",
        "//solvers/finite/policies/demand:backward_pass",
        "//solvers/finite/policies/fitted:scaled_lagrangian",
        "//solvers/finite/simulation:evaluate",
    ],
)

wcdp_library(
    name = "guarantees",
    deps = [
        ":separable_bound",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:monte_carlo",
        "//solvers/common:outcome",
        "//solvers/common:size_check",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/exact:exact",
        "//solvers/finite/knapsack:ranking",
        "//solvers/finite/mdp:priced_project",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/simulation:simulate",
    ],
)

wcdp_library(
    name = "relaxation",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:monte_carlo",
        "//solvers/finite/information/inner:inner_solver",
        "//solvers/finite/information/penalty:penalty",
        "//solvers/finite/simulation:evaluate",
    ],
)

wcdp_test(
    name = "relaxation_test",
    deps = [
        ":relaxation",
        "//models/common:vector_targets",
        "//models/finite:hard_problems",
        "//solvers/finite/information/inner/by_graph:graph_solver",
        "//solvers/finite/information/penalty:trained_penalty",
        "//solvers/finite/lagrangian:lagrangian_index",
        "//tests/support:brute_force",
        "//tests/support:finite_fixtures",
        "//tests/support:rule_of",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "separable_bound",
    deps = [
        ":relaxation",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:monte_carlo",
        "//solvers/common:outcome",
        "//solvers/common:parallel",
        "//solvers/common:penalty_options",
        "//solvers/common:size_check",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/exact:exact",
        "//solvers/finite/information/inner/by_state:inner_problem",
        "//solvers/finite/information/inner/by_state:price_solver",
        "//solvers/finite/information/penalty:adapted_penalty",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:regret",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "trained_bound",
    deps = [
        ":relaxation",
        ":tuning",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:monte_carlo",
        "//solvers/common:outcome",
        "//solvers/common:size_check",
        "//solvers/finite/core:policy",
        "//solvers/finite/policies/demand:learn_demand",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:regret",
    ],
)

wcdp_library(
    name = "training",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:statistics",
        "//solvers/finite/information/inner/by_graph:graph_solver",
        "//solvers/finite/information/penalty:trained_penalty",
        "//solvers/finite/simulation:evaluate",
    ],
)

wcdp_library(
    name = "signal_bound",
    deps = [
        ":separable_bound",
        "//models/common:status_macros",
        "//models/finite:read_constraint",
        "//solvers/common:limits",
        "//solvers/common:monte_carlo",
        "//solvers/common:size_check",
        "//solvers/finite/core:classes",
        "//solvers/finite/lagrangian:lagrangian",
        "//solvers/finite/simulation:regret",
    ],
)

wcdp_library(
    name = "tuning",
    deps = [
        ":relaxation",
        ":training",
        "//models/common:magnitudes",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/information/inner/by_graph:cell_knapsack",
        "//solvers/finite/information/inner/by_graph:graph_solver",
        "//solvers/finite/information/penalty:trained_penalty",
        "//solvers/finite/lagrangian:lagrangian_index",
        "//solvers/finite/policies/demand:learn_demand",
        "//solvers/finite/simulation:simulate",
    ],
)
