load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "lagrangian",
    deps = [
        ":lagrangian_cuts",
        ":lagrangian_lp",
        ":lagrangian_smoothing",
        ":priced_project",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/common:stop_reason_proto",
        "//solvers/finite:separable_value",
        "//solvers/finite:weights",
        "//solvers/finite/knapsack:knapsack",
    ],
)

wcdp_library(
    name = "lagrangian_cuts",
    deps = [
        ":lagrangian_lp",
        ":priced_project",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/common:parallel",
        "//solvers/finite:weights",
    ],
)

wcdp_library(
    name = "lagrangian_index",
    deps = [
        "//models/common:magnitudes",
        "//models/finite:model",
        "//solvers/finite:separable_value",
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
        ":priced_project",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:linear_program",
        "//solvers/common:stop_reason_proto",
        "//solvers/finite:separable_value",
        "//solvers/finite:weights",
    ],
)

wcdp_test(
    name = "lagrangian_test",
    deps = [
        ":lagrangian",
        ":lagrangian_cuts",
        ":lagrangian_lp",
        ":lagrangian_smoothing",
        ":priced_project",
        "//models/finite:hard_problems",
        "//models/finite:identical_arms",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "lagrangian_smoothing",
    deps = [
        ":lagrangian_lp",
        ":priced_project",
        ":soft_project",
        "//models/common:portable_math",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/finite:weights",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "markov_chain",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "priced_project",
    deps = [
        ":markov_chain",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:separable_value",
        "//solvers/finite:weights",
    ],
)

wcdp_library(
    name = "soft_project",
    deps = [
        ":priced_project",
        "//models/common:portable_math",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:weights",
        "@wcdp_system//:eigen",
    ],
)
