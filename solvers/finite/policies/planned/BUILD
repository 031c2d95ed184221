load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:policies_and_above"])

wcdp_library(
    name = "beam_search",
    deps = [
        "//models/common:magnitudes",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:policy",
        "//solvers/finite/core:running_usage",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:knapsack",
    ],
)

wcdp_library(
    name = "planned_policy",
    deps = [
        ":beam_search",
        ":route",
        ":route_policy",
        "//models/common:portable_math",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:simulate",
    ],
)

wcdp_library(
    name = "route",
    deps = [
        ":beam_search",
        ":route_policy",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "route_policy",
    deps = [
        "//models/finite:model",
        "//solvers/finite/core:policy",
        "//solvers/finite/policies:score_policy",
    ],
)
