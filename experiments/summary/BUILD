load("//tools:rules.bzl", "wcdp_library", "wcdp_proto", "wcdp_test")

package(default_visibility = ["//:experiments_and_above"])

wcdp_proto(
    name = "task_result_proto",
    deps = ["//experiments:result_proto"],
)

wcdp_library(
    name = "average",
    deps = [
        "//experiments:result_proto",
        "//solvers/common:figure",
        "//solvers/common:sample_mean",
        "//solvers/common:statistics",
    ],
)

wcdp_library(
    name = "consistency",
    deps = [
        "//experiments:result_proto",
        "//solvers:bracket",
    ],
)

wcdp_test(
    name = "consistency_test",
    deps = [":consistency"],
)

wcdp_library(
    name = "gaps",
    deps = [
        ":average",
        ":task_result_proto",
        "//experiments:experiment_proto",
        "//experiments:rows",
        "//solvers:bracket",
    ],
)

wcdp_test(
    name = "gaps_test",
    deps = [
        ":average",
        ":gaps",
        "//models/common:random",
    ],
)
