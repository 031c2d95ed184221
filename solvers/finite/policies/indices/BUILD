load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:policies_and_above"])

wcdp_library(
    name = "gittins",
    deps = [
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
        "//solvers/finite/core:bandit",
        "//solvers/finite/mdp:state_elimination",
    ],
)

wcdp_library(
    name = "primal_dual",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite/core:bandit",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/mdp:priced_project",
    ],
)

wcdp_library(
    name = "whittle",
    deps = [
        ":gittins",
        ":whittle_limit",
        ":whittle_sweep",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/common:updated_matrix",
        "//solvers/finite/core:bandit",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/mdp/average:components",
    ],
)

wcdp_library(
    name = "whittle_limit",
    deps = [
        ":whittle_sweep",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/core:bandit",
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
        "//solvers/finite/mdp:priced_project",
        "//tests/support:brute_force",
        "//tests/support:small_problems",
    ],
)
