load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:policies_and_above"])

wcdp_library(
    name = "price_lists",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/finite/knapsack:usage_classes",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:path_walker",
    ],
)

wcdp_library(
    name = "rivals_policy",
    deps = [
        ":price_lists",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/mdp:discounted_chain",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:path_walker",
    ],
)
