load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:information_and_above"])

wcdp_library(
    name = "cell_kernel",
    textual_hdrs = ["cell_kernel.cc"],
    deps = ["@wcdp_system//:highway"],
)

wcdp_library(
    name = "cell_knapsack",
    copts = ["-O3"],
    deps = [
        ":cell_kernel",
        ":rounded_grid",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "class_layout",
    deps = [
        "//models/common:magnitudes",
        "//models/finite:model",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:usage_classes",
    ],
)

wcdp_library(
    name = "core",
    copts = ["-O3"],
    deps = [
        ":class_layout",
        ":smooth_max",
        ":window",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "graph_solver",
    deps = [
        ":core",
        ":inner_graph",
        ":knapsack_charges",
        ":price_charges",
        ":rounded_grid",
        "//models/common:portable_math",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/information/inner:inner_solver",
    ],
)

wcdp_library(
    name = "inner_graph",
    deps = ["//models/finite:node"],
)

wcdp_library(
    name = "knapsack_charges",
    deps = [
        ":cell_knapsack",
        ":smooth_max",
        ":window",
        "//solvers/common:limits",
        "//solvers/finite/knapsack:grid_kernel",
    ],
)

wcdp_library(
    name = "price_charges",
    copts = ["-O3"],
    deps = [
        ":class_layout",
        ":smooth_max",
        ":window",
        "//models/common:magnitudes",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "rounded_grid",
    deps = [
        ":class_layout",
        "//models/common:magnitudes",
        "//models/common:portable_math",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:budget_grid",
    ],
)

wcdp_test(
    name = "rounded_grid_test",
    deps = [
        ":rounded_grid",
        "//tests/support:brute_force",
        "//tests/support:small_problems",
    ],
)

wcdp_library(name = "smooth_max")

wcdp_library(
    name = "window",
    deps = [
        ":inner_graph",
        ":smooth_max",
        "//solvers/common:limits",
    ],
)
