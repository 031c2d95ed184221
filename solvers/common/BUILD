load("//tools:rules.bzl", "wcdp_library", "wcdp_proto", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_proto(
    name = "settings_proto",
    deps = ["//models/common:range_proto"],
)

wcdp_library(
    name = "linear_program",
    deps = ["@wcdp_system//:coin"],
)

wcdp_test(
    name = "linear_program_test",
    deps = [":linear_program"],
)

wcdp_library(
    name = "monte_carlo",
    deps = [
        ":outcome",
        ":parallel",
        ":settings_proto",
        ":statistics",
        "//models/common:status_macros",
    ],
)

wcdp_test(
    name = "monte_carlo_test",
    deps = [
        ":monte_carlo",
        ":parallel",
        ":statistics",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "outcome",
    deps = [
        ":sample_mean",
        ":settings_proto",
    ],
)

wcdp_library(
    name = "parallel",
    deps = ["@wcdp_system//:tbb"],
)

wcdp_library(
    name = "run_methods",
    deps = [
        ":outcome",
        ":parallel",
        ":settings_proto",
        ":solver",
    ],
)

wcdp_test(
    name = "run_methods_test",
    deps = [
        ":parallel",
        ":run_methods",
    ],
)

wcdp_library(
    name = "sample_mean",
    deps = [":statistics"],
)

wcdp_library(
    name = "size_check",
    deps = [":settings_proto"],
)

wcdp_library(
    name = "solver",
    deps = [
        ":outcome",
        ":settings_proto",
    ],
)

wcdp_library(name = "statistics")

wcdp_library(
    name = "subgradient",
    deps = ["//models/common:portable_math"],
)
