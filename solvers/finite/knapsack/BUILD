load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:knapsack_and_above"])

wcdp_library(
    name = "budget_grid",
    copts = ["-O3"],
    deps = [
        ":choice_set",
        ":grid_kernel",
        "//models/common:magnitudes",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "choice_set",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "clearing_prices",
    copts = ["-O3"],
    deps = [
        ":choice_set",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "grid_kernel",
    textual_hdrs = ["grid_kernel.cc"],
    deps = ["@wcdp_system//:highway"],
)

wcdp_library(
    name = "integer_program",
    deps = [
        ":choice_set",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
    ],
)

wcdp_library(
    name = "knapsack",
    deps = [
        ":budget_grid",
        ":choice_set",
        ":integer_program",
        ":knapsack_search",
        ":marginal_search",
        ":proven_search",
        ":ranking",
        ":safe_usages",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "knapsack_search",
    deps = [
        ":choice_set",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:running_usage",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_test(
    name = "knapsack_test",
    deps = [
        ":grid_kernel",
        ":knapsack",
        ":marginal_search",
        ":proven_search",
        "//models/common:random",
        "//models/common:vector_targets",
        "//solvers/common:linear_program",
    ],
)

wcdp_library(
    name = "marginal_search",
    copts = ["-O3"],
    deps = [
        ":choice_set",
        ":clearing_prices",
        ":knapsack_search",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "proven_search",
    deps = [
        ":integer_program",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "ranking",
    deps = [
        ":choice_set",
        "//models/finite:flat_tables",
        "//models/finite:model",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "safe_usages",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "usage_classes",
    deps = ["//models/finite:project"],
)
