load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "certificate",
    deps = [
        ":inner_batch",
        ":rounded_grid",
        "//solvers/common:limits",
        "//solvers/finite/knapsack:grid_kernel",
    ],
)

wcdp_library(
    name = "coupling",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:separable_value",
        "//solvers/finite/simulation:transitions",
    ],
)

wcdp_library(
    name = "coupling_choices",
    deps = [
        ":coupling",
        "//solvers/finite:separable_value",
        "//solvers/finite/fitted:fitted_value",
        "//solvers/finite/lagrangian:lagrangian_index",
    ],
)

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
        ":lanes",
        ":layout",
        ":path_lanes",
    ],
)

wcdp_library(
    name = "inner_method",
    deps = [
        ":certificate",
        ":coupling",
        ":inner_batch",
        ":reference_path",
        ":rounded_grid",
        ":sweeps",
        ":trained_penalty",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
    ],
)

wcdp_library(
    name = "lane_knapsack",
    deps = [
        ":grid_lanes",
        ":lanes",
        ":layout",
        ":rounded_grid",
    ],
)

wcdp_library(
    name = "lanes",
)

wcdp_library(
    name = "layout",
    deps = [
        "//models/common:magnitudes",
        "//models/finite:model",
        "//solvers/finite:separable_value",
        "//solvers/finite/knapsack:usage_classes",
    ],
)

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
    name = "reference_path",
    deps = [
        ":lane_knapsack",
        ":layout",
        ":rounded_grid",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/fitted:fitted_value",
        "//solvers/finite/policies:policy",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "rounded_grid",
    deps = [
        ":layout",
        "//models/common:magnitudes",
        "//models/common:portable_math",
        "//solvers/finite:separable_value",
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
        "//solvers/finite:separable_value",
    ],
)

wcdp_library(
    name = "trained_bound",
    deps = [
        ":coupling_choices",
        ":training",
        ":work_plan",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:monte_carlo",
        "//solvers/common:outcome",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/fitted:fitted_value",
        "//solvers/finite/policies:policy",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation:regret",
    ],
)

wcdp_library(
    name = "trained_penalty",
    deps = [
        ":coupling",
        ":inner_batch",
        ":layout",
        ":reference_path",
        "//solvers/common:limits",
        "//solvers/finite/fitted:fitted_value",
    ],
)

wcdp_library(
    name = "training",
    deps = [
        ":inner_method",
        ":reference_path",
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:statistics",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_library(
    name = "work_plan",
    deps = [
        ":inner_method",
        ":lane_knapsack",
        ":layout",
        ":rounded_grid",
        ":training",
        "//solvers/finite/fitted:phases",
        "//solvers/finite/simulation:scenario",
    ],
)

wcdp_test(
    name = "coupling_test",
    deps = [
        ":coupling",
        "//tests/support:small_problems",
    ],
)

wcdp_test(
    name = "inner_method_test",
    deps = [
        ":coupling_choices",
        ":inner_method",
        "//models/common:vector_targets",
        "//models/finite:hard_problems",
        "//solvers/finite:finite_instance",
        "//tests/support:brute_force",
        "//tests/support:options_of",
        "//tests/support:rule_of",
        "//tests/support:small_problems",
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
