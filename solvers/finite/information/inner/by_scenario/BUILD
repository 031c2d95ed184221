load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:information_and_above"])

wcdp_library(
    name = "grid_lanes",
    textual_hdrs = [
        "grid_lanes.cc",
        "smooth_max-inl.h",
    ],
    deps = [
        ":lanes",
        "@wcdp_system//:highway",
    ],
)

wcdp_library(
    name = "inner_batch",
    deps = [
        ":lane_layout",
        ":lanes",
        ":path_lanes",
    ],
)

wcdp_library(
    name = "lane_knapsack",
    deps = [
        ":grid_lanes",
        ":lane_layout",
        ":lanes",
        ":rounded_grid",
    ],
)

wcdp_library(
    name = "lane_layout",
    deps = [
        ":lanes",
        "//models/common:magnitudes",
        "//models/finite:model",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/knapsack:usage_classes",
    ],
)

wcdp_library(name = "lanes")

wcdp_library(
    name = "path_lanes",
    textual_hdrs = [
        "path_lanes.cc",
        "smooth_max-inl.h",
    ],
    deps = [
        ":lanes",
        "//models/finite:project",
        "//solvers/finite/knapsack:usage_classes",
        "@wcdp_system//:highway",
    ],
)

wcdp_library(
    name = "rounded_grid",
    deps = [
        ":lane_layout",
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

wcdp_library(
    name = "sweep_solver",
    deps = [
        ":inner_batch",
        ":rounded_grid",
        ":sweeps",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/information/inner:inner_solver",
        "//solvers/finite/knapsack:grid_kernel",
    ],
)

wcdp_library(
    name = "sweeps",
    deps = [
        ":inner_batch",
        ":lane_knapsack",
        ":path_lanes",
        ":rounded_grid",
        "//models/common:portable_math",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:separable_value",
    ],
)
