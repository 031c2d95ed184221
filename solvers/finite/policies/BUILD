load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "bandit",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "gittins",
    deps = [
        ":bandit",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
        "//solvers/finite/chains:state_elimination",
    ],
)

wcdp_library(
    name = "listed_actions",
    deps = [
        ":policy",
        "//models/common:status_macros",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "policy",
    deps = [
        "//models/common:random",
        "//models/finite:flat_tables",
    ],
)

wcdp_library(
    name = "primal_dual",
    deps = [
        ":bandit",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite/lagrangian:priced_project",
        "//solvers/finite:separable_value",
    ],
)

wcdp_library(
    name = "quadratic_policy",
    deps = [
        ":policy",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:separable_value",
        "//solvers/finite/knapsack:knapsack",
    ],
)

wcdp_library(
    name = "route_policy",
    deps = [
        ":policy",
        ":score_policy",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "whittle",
    deps = [
        ":bandit",
        ":gittins",
        ":whittle_limit",
        ":whittle_sweep",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/common:updated_matrix",
        "//solvers/finite/average:components",
        "//solvers/finite:separable_value",
    ],
)

wcdp_library(
    name = "whittle_limit",
    deps = [
        ":bandit",
        ":whittle_sweep",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
        "//solvers/common:size_check",
    ],
)

wcdp_library(
    name = "whittle_sweep",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
    ],
)

wcdp_test(
    name = "whittle_test",
    deps = [
        ":whittle",
        "//models/finite:identical_arms",
        "//solvers/finite/lagrangian:priced_project",
        "//tests/support:brute_force",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "score_policy",
    deps = [
        ":policy",
        "//models/common:magnitudes",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite:separable_value",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/knapsack:ranking",
    ],
)

wcdp_library(
    name = "table_policy",
    deps = [
        ":policy",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite:joint_space",
        "//solvers/finite:separable_value",
    ],
)
