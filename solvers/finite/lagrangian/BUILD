load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:lagrangian_and_above"])

wcdp_library(
    name = "alp",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/common:size_check",
        "//solvers/common:stop_reason_proto",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/knapsack:usage_classes",
        "//solvers/finite/mdp:priced_project",
    ],
)

wcdp_library(
    name = "average_lagrangian",
    deps = [
        ":cut_master",
        ":lagrangian",
        ":unfold",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/core:classes",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/mdp/average:average_mdp",
        "//solvers/finite/mdp/average:long_run_chain",
    ],
)

wcdp_library(
    name = "cut_master",
    deps = [
        ":scaled_multipliers",
        "//models/common:status_macros",
        "//solvers/common:linear_program",
    ],
)

wcdp_library(
    name = "fluid_lp",
    deps = [
        "//models/common:magnitudes",
        "//models/common:random",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "lagrangian",
    deps = [
        ":lagrangian_bound",
        ":lagrangian_cuts",
        ":lagrangian_lp",
        ":lagrangian_smoothing",
        ":unfold",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/common:stop_reason_proto",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/mdp:priced_project",
    ],
)

wcdp_library(
    name = "lagrangian_cuts",
    deps = [
        ":cut_master",
        ":lagrangian_lp",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/finite/mdp:priced_project",
    ],
)

wcdp_library(
    name = "lagrangian_index",
    deps = [
        "//models/common:magnitudes",
        "//models/finite:model",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_test(
    name = "lagrangian_index_test",
    deps = [
        ":lagrangian",
        ":lagrangian_index",
    ],
)

wcdp_library(
    name = "lagrangian_lp",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:linear_program",
        "//solvers/common:stop_reason_proto",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/mdp:priced_project",
    ],
)

wcdp_library(
    name = "lagrangian_smoothing",
    deps = [
        ":lagrangian_lp",
        ":scaled_multipliers",
        "//models/common:portable_math",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/finite/mdp:priced_project",
        "//solvers/finite/mdp:soft_project",
        "@wcdp_system//:eigen",
    ],
)

wcdp_test(
    name = "lagrangian_test",
    deps = [
        ":lagrangian",
        ":lagrangian_cuts",
        ":lagrangian_lp",
        ":lagrangian_smoothing",
        "//models/finite:hard_problems",
        "//models/finite:identical_arms",
        "//solvers/finite/mdp:priced_project",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "scaled_multipliers",
    deps = [
        "//models/finite:model",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/mdp:priced_project",
    ],
)

wcdp_library(
    name = "lagrangian_bound",
    deps = [
        "//solvers/common:stop_reason_proto",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "unfold",
    deps = [
        ":lagrangian_bound",
        "//models/finite:model",
    ],
)
