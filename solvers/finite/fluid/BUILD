load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "advice_policy",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/average:average_lagrangian",
        "//solvers/finite/counts:classes",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies:policy",
    ],
)

wcdp_library(
    name = "fluid_lp",
    deps = [
        "//models/common:magnitudes",
        "//models/common:random",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/finite:separable_value",
        "//solvers/finite/counts:classes",
    ],
)

wcdp_library(
    name = "lp_update_policy",
    deps = [
        ":fluid_lp",
        ":rounding",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/counts:count_policy",
        "//solvers/finite/knapsack:ranking",
    ],
)

wcdp_library(
    name = "rounding",
    deps = [
        ":fluid_lp",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/finite/counts:classes",
        "//solvers/finite/knapsack:proven_search",
    ],
)
