load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:policies_and_above"])

wcdp_library(
    name = "ranked_policy",
    deps = [
        ":score_policy",
        "//solvers/common:limits",
        "//solvers/finite/core:count_policy",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:ranking",
    ],
)

wcdp_library(
    name = "score_policy",
    deps = [
        "//models/common:magnitudes",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite/core:policy",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/knapsack:ranking",
    ],
)
