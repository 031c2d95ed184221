load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(name = "sparse_columns")

wcdp_library(
    name = "fronts",
    deps = [
        ":sparse_columns",
        "//solvers/common:limits",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "normal_equations",
    copts = ["-O3"],
    deps = [
        ":fronts",
        ":sparse_columns",
        "//solvers/common:limits",
        "//solvers/common:product_kernel",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "interior_point",
    copts = ["-O3"],
    deps = [
        ":fronts",
        ":normal_equations",
        ":sparse_columns",
        "//solvers/common:limits",
        "@wcdp_system//:eigen",
    ],
)

wcdp_test(
    name = "interior_point_test",
    deps = [
        ":interior_point",
        ":normal_equations",
        "//models/common:random",
        "//models/common:vector_targets",
        "//solvers/common:linear_program",
        "@wcdp_system//:eigen",
    ],
)
