load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:policies_and_above"])

wcdp_library(
    name = "advice_policy",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:policy",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/lagrangian:average_lagrangian",
    ],
)

wcdp_library(
    name = "lp_update_policy",
    deps = [
        ":rounding",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/core:count_policy",
        "//solvers/finite/knapsack:ranking",
        "//solvers/finite/lagrangian:fluid_lp",
    ],
)

wcdp_library(
    name = "rounding",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/finite/core:classes",
        "//solvers/finite/knapsack:proven_search",
        "//solvers/finite/lagrangian:fluid_lp",
    ],
)

wcdp_library(
    name = "cut_policy",
    deps = [
        "//models/common:magnitudes",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:policy",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/lagrangian/dynamic:cut_lp",
        "//solvers/finite/lagrangian/dynamic:value_cuts",
        "//solvers/finite/simulation:evaluate",
    ],
)

wcdp_library(
    name = "plan_follower",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:bandit",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:policy",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:knapsack",
    ],
)
