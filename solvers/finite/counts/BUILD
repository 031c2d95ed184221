load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "classes",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "count_exact",
    deps = [
        ":classes",
        ":count_mdp",
        ":count_table_policy",
        "//models/common:status_macros",
        "//solvers/common:size_check",
        "//solvers/finite/average:average_mdp",
        "//solvers/finite/average:chain",
        "//solvers/finite/average:components",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite:cancellation",
        "//solvers/finite:exact",
    ],
)

wcdp_library(
    name = "count_mdp",
    deps = [
        ":classes",
        ":count_policy",
        ":count_space",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:size_check",
    ],
)

wcdp_library(
    name = "count_policy",
    deps = [
        ":classes",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/policies:policy",
    ],
)

wcdp_library(
    name = "count_space",
    deps = [":classes"],
)

wcdp_library(
    name = "count_table_policy",
    deps = [
        ":count_policy",
        ":count_space",
        "//models/common:status_macros",
        "//solvers/finite/policies:table_policy",
    ],
)

wcdp_library(
    name = "count_walk",
    deps = [
        ":count_policy",
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/simulation:streak",
    ],
)

wcdp_library(
    name = "ranked_policy",
    deps = [
        ":count_policy",
        "//solvers/common:limits",
        "//solvers/finite:separable_value",
        "//solvers/finite/knapsack:ranking",
    ],
)
