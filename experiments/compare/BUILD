load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:experiments_and_above"])

wcdp_library(
    name = "published_table",
    deps = ["//models/common:status_macros"],
)

wcdp_library(
    name = "regression",
    deps = [
        "//experiments:result_proto",
        "//experiments:rows",
        "//experiments/run:plan",
        "@wcdp_system//:protobuf",
    ],
)

wcdp_library(
    name = "verdicts",
    deps = [
        ":published_table",
        "//experiments:experiment_proto",
        "//experiments:result_proto",
        "//experiments:rows",
        "//solvers/common:statistics",
    ],
)

wcdp_test(
    name = "verdicts_test",
    deps = [":verdicts"],
)

wcdp_library(
    name = "losses",
    deps = [
        ":regression",
        "//experiments:result_proto",
        "//experiments:rows",
    ],
)

wcdp_test(
    name = "losses_test",
    deps = [
        ":losses",
    ],
)
