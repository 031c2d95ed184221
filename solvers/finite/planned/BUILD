load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "beam_search",
    deps = [
        "//models/common:magnitudes",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:separable_value",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies:policy",
    ],
)

wcdp_library(
    name = "planned_policy",
    deps = [
        ":beam_search",
        ":route",
        "//models/common:portable_math",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/fitted:scaled_lagrangian",
        "//solvers/finite/policies:route_policy",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:simulate",
        "//solvers/finite/trained:sweeps",
    ],
)

wcdp_library(
    name = "route",
    deps = [
        ":beam_search",
        "//solvers/common:limits",
        "//solvers/finite/policies:route_policy",
    ],
)
