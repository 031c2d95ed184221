load("//tools:rules.bzl", "wcdp_library", "wcdp_proto", "wcdp_test")

package(default_visibility = ["//:models_and_above"])

wcdp_proto(
    name = "network_proto",
    deps = ["//models/common:range_proto"],
)

wcdp_library(
    name = "hub_and_spoke",
    deps = [
        ":network_proto",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "network_model",
    deps = [
        ":network_proto",
        "//models/common:check_ranges",
        "//models/common:criterion",
        "//models/common:magnitudes",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "topaloglu_reader",
    deps = [
        ":network_model",
        ":network_proto",
        "//models/common:check_ranges",
        "//models/common:status_macros",
    ],
)

wcdp_test(
    name = "topaloglu_reader_test",
    deps = [":topaloglu_reader"],
)
