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
        ":average_prices",
        ":lagrangian",
        ":priced_classes",
        ":unfold",
        "//models/common:status_macros",
        "//solvers/finite/core:classes",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/mdp/average:average_mdp",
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
        ":multiplier_race",
        ":pool_multiples",
        ":unfold",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:size_check",
        "//solvers/common:stop_reason_proto",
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
        ":scaled_multipliers",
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
        "//solvers/common:product_kernel",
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
        ":lagrangian_interior",
        ":lagrangian_lp",
        ":lagrangian_smoothing",
        ":pool_multiples",
        "//models/finite:hard_problems",
        "//models/finite:identical_arms",
        "//solvers/common:limits",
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
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:stop_reason_proto",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/mdp:priced_project",
    ],
)

wcdp_library(
    name = "unfold",
    deps = [
        ":lagrangian_bound",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "lagrangian_interior",
    deps = [
        ":flow_lp",
        ":lagrangian_lp",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common/interior:fronts",
        "//solvers/common/interior:interior_point",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:distinct_rows",
        "//solvers/finite/mdp:priced_project",
    ],
)

wcdp_library(
    name = "multiplier_race",
    deps = [
        ":lagrangian_bound",
        ":lagrangian_cuts",
        ":lagrangian_interior",
        ":lagrangian_lp",
        ":lagrangian_smoothing",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:race",
        "//solvers/common:size_check",
        "//solvers/finite/mdp:priced_project",
    ],
)

wcdp_library(
    name = "pool_multiples",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "average_prices",
    deps = [
        ":cut_master",
        ":lagrangian_interior",
        ":multiplier_race",
        ":priced_classes",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:race",
        "//solvers/common:stop_reason_proto",
        "//solvers/finite/knapsack:knapsack",
    ],
)

wcdp_library(
    name = "flow_lp",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common/interior:interior_point",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:distinct_rows",
        "//solvers/finite/mdp:priced_project",
        "//solvers/finite/mdp/average:components",
    ],
)

wcdp_library(
    name = "priced_classes",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:parallel",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/mdp/average:average_mdp",
    ],
)
