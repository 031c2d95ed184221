load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:mdp_and_above"])

wcdp_library(
    name = "bellman",
    deps = [
        "//models/finite:project",
        "//solvers/common:product_kernel",
    ],
)

wcdp_library(
    name = "discounted_chain",
    copts = ["-O3"],
    deps = [
        ":bellman",
        ":eliminated_chain",
        "//models/common:huge_pages",
        "//models/finite:model",
        "//solvers/common:limits",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "policy_iteration",
    copts = ["-O3"],
    deps = [
        ":bellman",
        ":discounted_chain",
        "//models/common:huge_pages",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:action_table",
    ],
)

wcdp_library(
    name = "priced_project",
    deps = [
        ":discounted_chain",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "soft_project",
    deps = [
        ":priced_project",
        "//models/common:portable_math",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:product_kernel",
        "//solvers/finite/core:distinct_rows",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "state_elimination",
    deps = ["//models/finite:project"],
)

wcdp_library(
    name = "eliminated_chain",
    deps = [
        ":state_elimination",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
        "@wcdp_system//:eigen",
    ],
)

wcdp_test(
    name = "eliminated_chain_test",
    deps = [
        ":eliminated_chain",
        "//models/common:random",
        "//solvers/finite/mdp/average:long_run_chain",
        "@wcdp_system//:eigen",
    ],
)
