load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:lagrangian_and_above"])

wcdp_library(
    name = "cut_lp",
    deps = [
        ":value_cuts",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/finite/core:classes",
    ],
)

wcdp_library(
    name = "dynamic_fluid",
    deps = [
        ":cut_lp",
        ":value_cuts",
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/core:classes",
    ],
)

wcdp_library(
    name = "value_cuts",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:separable_value",
    ],
)
