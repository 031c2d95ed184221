load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:exact_and_above"])

wcdp_library(
    name = "count_exact",
    deps = [
        ":count_mdp",
        ":count_table_policy",
        "//models/common:status_macros",
        "//models/finite:folded_project",
        "//solvers/common:size_check",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/exact:exact",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/mdp:eliminated_chain",
        "//solvers/finite/mdp/average:average_mdp",
        "//solvers/finite/mdp/average:components",
    ],
)

wcdp_library(
    name = "count_mdp",
    deps = [
        ":count_space",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:count_policy",
    ],
)

wcdp_library(
    name = "count_space",
    deps = ["//solvers/finite/core:classes"],
)

wcdp_library(
    name = "count_table_policy",
    deps = [
        ":count_space",
        "//models/common:status_macros",
        "//solvers/finite/core:action_table",
        "//solvers/finite/core:count_policy",
    ],
)
