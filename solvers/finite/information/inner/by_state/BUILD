load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:information_and_above"])

wcdp_library(
    name = "inner_problem",
    deps = [
        ":carried_prices",
        ":packed_paths",
        ":path_graph",
        ":path_search",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/common:size_check",
        "//solvers/common:subgradient",
        "//solvers/finite/core:joint_space",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/exact:exact",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_test(
    name = "inner_problem_test",
    deps = [
        ":inner_problem",
        "//models/common:vector_targets",
        "//models/finite:resource_allocation",
        "//tests/support:finite_fixtures",
        "//tests/support:plain_relaxation",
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
        "//solvers/finite/core:separable_value",
        "//solvers/finite/simulation:scenario",
        "@wcdp_system//:highway",
    ],
)

wcdp_library(
    name = "path_graph",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:joint_space",
        "//solvers/finite/core:separable_value",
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
        "//tests/support:finite_fixtures",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "price_solver",
    deps = [
        ":inner_problem",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:monte_carlo",
        "//solvers/common:size_check",
        "//solvers/finite/core:policy",
        "//solvers/finite/information/inner:inner_solver",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/simulation:scenario",
        "//solvers/finite/simulation:shared_paths",
        "//solvers/finite/simulation:simulate",
    ],
)

wcdp_library(
    name = "carried_prices",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/simulation:scenario",
    ],
)
