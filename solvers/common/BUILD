load("//tools:rules.bzl", "wcdp_library", "wcdp_proto", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_proto(
    name = "settings_proto",
    deps = [
        ":stop_reason_proto",
        "//models/common:range_proto",
    ],
)

wcdp_library(name = "limits")

wcdp_test(
    name = "limits_test",
    deps = [
        ":limits",
        ":parallel",
    ],
)

wcdp_library(
    name = "kept_basis",
    deps = ["@wcdp_system//:coin"],
)

wcdp_library(
    name = "linear_program",
    deps = [
        ":kept_basis",
        ":limits",
        "//models/common:status_macros",
        "@wcdp_system//:coin",
    ],
)

wcdp_test(
    name = "linear_program_test",
    deps = [
        ":limits",
        ":linear_program",
    ],
)

wcdp_library(
    name = "monte_carlo",
    deps = [
        ":limits",
        ":outcome",
        ":parallel",
        ":rare_events",
        ":sample_options",
        ":statistics",
        "//models/common:status_macros",
    ],
)

wcdp_test(
    name = "monte_carlo_test",
    deps = [
        ":limits",
        ":monte_carlo",
        ":parallel",
        ":read_settings",
        ":statistics",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "outcome",
    deps = [
        ":sample_mean",
        ":stop_reason_proto",
    ],
)

wcdp_library(
    name = "parallel",
    deps = [
        ":limits",
        "@wcdp_system//:tbb",
    ],
)

wcdp_library(
    name = "rare_events",
    deps = [
        ":statistics",
        "//models/common:portable_math",
    ],
)

wcdp_test(
    name = "rare_events_test",
    deps = [
        ":rare_events",
        ":sample_mean",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "run_methods",
    deps = [
        ":limits",
        ":method",
        ":parallel",
        ":read_settings",
        ":settings_proto",
        "//models/common:status_macros",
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

wcdp_library(name = "size_check")

wcdp_library(name = "statistics")

wcdp_library(
    name = "subgradient",
    deps = [
        ":limits",
        ":stop_reason_proto",
        "//models/common:portable_math",
    ],
)

wcdp_library(name = "penalty_options")

wcdp_library(
    name = "read_settings",
    deps = [
        ":penalty_options",
        ":sample_options",
        ":settings_proto",
    ],
)

wcdp_library(
    name = "estimator",
    deps = [":outcome"],
)

wcdp_library(
    name = "sample_options",
    deps = [
        ":estimator",
        "//models/common:status_macros",
    ],
)

wcdp_proto(name = "stop_reason_proto")

wcdp_library(
    name = "figure",
    deps = [
        ":sample_mean",
        ":statistics",
    ],
)

wcdp_library(
    name = "method",
    deps = [
        ":outcome",
        "//models/common:criterion",
    ],
)

wcdp_test(
    name = "parallel_test",
    deps = [":parallel"],
)

wcdp_library(
    name = "product_kernel",
    copts = ["-O3"],
    textual_hdrs = ["product_kernel.cc"],
    deps = ["@wcdp_system//:highway"],
)

wcdp_library(
    name = "updated_matrix",
    copts = ["-O3"],
    deps = [":product_kernel"],
)

wcdp_test(
    name = "updated_matrix_test",
    deps = [
        ":updated_matrix",
        "//models/common:random",
        "//models/common:vector_targets",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "referee",
    deps = [
        ":limits",
        ":monte_carlo",
        ":row_policy",
        "//models/common:random",
        "//models/common:status_macros",
    ],
)

wcdp_library(name = "row_policy")

wcdp_library(
    name = "race",
    deps = [
        ":limits",
        "//models/common:status_macros",
    ],
)

wcdp_test(
    name = "race_test",
    deps = [
        ":limits",
        ":race",
    ],
)
