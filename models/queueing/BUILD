load("//tools:rules.bzl", "wcdp_library", "wcdp_proto")

package(default_visibility = ["//:models_and_above"])

wcdp_proto(
    name = "queueing_proto",
    deps = ["//models/common:range_proto"],
)

wcdp_library(
    name = "queue_benchmark",
    deps = [
        ":queueing_proto",
        "//models/common:check_ranges",
        "//models/common:random",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "queue_model",
    deps = [
        ":queueing_proto",
        "//models/common:check_ranges",
        "//models/common:criterion",
        "//models/common:magnitudes",
        "//models/common:status_macros",
    ],
)
