load("//tools:rules.bzl", "wcdp_library", "wcdp_proto")

package(default_visibility = ["//:models_and_above"])

wcdp_proto(
    name = "linear_quadratic_proto",
    deps = ["//models/common:range_proto"],
)

wcdp_library(
    name = "benchmark_instances",
    deps = [
        ":linear_quadratic_proto",
        "//models/common:portable_math",
        "//models/common:random",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "control_model",
    deps = [
        ":linear_quadratic_proto",
        "//models/common:check_ranges",
        "//models/common:criterion",
        "//models/common:status_macros",
    ],
)
