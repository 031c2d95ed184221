load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:lagrangian_and_above"])

wcdp_library(
    name = "feedback_bound",
    deps = [
        ":regime_bound",
        ":regime_kernel",
        ":regime_search",
        ":shaped_problem",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:outcome",
        "//solvers/common:size_check",
    ],
)

wcdp_library(
    name = "luck_charge",
    deps = [
        "//models/common:portable_math",
        "//models/finite:project",
        "@wcdp_system//:eigen",
    ],
)

wcdp_test(
    name = "luck_charge_test",
    deps = [":luck_charge"],
)

wcdp_library(
    name = "luck_shares",
    deps = [":shaped_problem"],
)

wcdp_library(
    name = "price_regimes",
    deps = [
        ":luck_shares",
        ":shaped_problem",
        "//solvers/common:product_kernel",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "regime_bound",
    deps = [
        ":luck_charge",
        ":price_regimes",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "regime_kernel",
    textual_hdrs = ["regime_kernel.cc"],
    deps = [
        "//models/finite:project",
        "@wcdp_system//:highway",
    ],
)

wcdp_library(
    name = "regime_passes",
    deps = [
        ":price_regimes",
        ":regime_kernel",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:product_kernel",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "regime_search",
    deps = [
        ":price_regimes",
        ":regime_passes",
        "//models/common:magnitudes",
        "//models/common:portable_math",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "shaped_problem",
    deps = [
        "//models/common:magnitudes",
        "//solvers/common:limits",
        "//solvers/finite/core:classes",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/lagrangian:lagrangian_bound",
    ],
)
