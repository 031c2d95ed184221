load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:policies_and_above"])

wcdp_library(
    name = "backward_pass",
    copts = ["-O3"],
    deps = [
        ":demand_policy",
        ":demand_value",
        ":period_sample",
        ":usage_profile",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/finite/core:distinct_rows",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies/fitted:explored_paths",
        "//solvers/finite/policies/fitted:scaled_lagrangian",
    ],
)

wcdp_library(
    name = "demand_control",
    copts = ["-O3"],
    deps = [
        ":demand_value",
        "//solvers/common:limits",
        "//solvers/finite/policies/fitted:trial",
        "//solvers/finite/simulation:evaluate",
    ],
)

wcdp_library(
    name = "demand_policy",
    copts = ["-O3"],
    deps = [
        ":demand_value",
        "//models/common:magnitudes",
        "//models/common:portable_math",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:policy",
        "//solvers/finite/knapsack:knapsack",
    ],
)

wcdp_library(
    name = "demand_value",
    copts = ["-O3"],
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:separable_value",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "learn_demand",
    deps = [
        ":backward_pass",
        ":demand_control",
        ":demand_policy",
        ":market",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/core:distinct_rows",
        "//solvers/finite/policies/fitted:fitted_value",
    ],
)

wcdp_library(
    name = "market",
    copts = ["-O3"],
    deps = [
        ":demand_value",
        "//solvers/common:limits",
        "//solvers/finite/core:distinct_rows",
        "//solvers/finite/knapsack:clearing_prices",
        "//solvers/finite/knapsack:knapsack",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "period_sample",
    copts = ["-O3"],
    deps = [
        ":market",
        ":usage_profile",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:statistics",
        "//solvers/finite/policies/fitted:explored_paths",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "rollout_policy",
    copts = ["-O3"],
    deps = [
        ":demand_policy",
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:policy",
    ],
)

wcdp_library(
    name = "usage_profile",
    copts = ["-O3"],
    deps = [
        ":demand_value",
        "//models/common:magnitudes",
        "//solvers/common:limits",
        "@wcdp_system//:eigen",
    ],
)
