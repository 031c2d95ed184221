load("//tools:rules.bzl", "wcdp_library", "wcdp_proto", "wcdp_test")

package(default_visibility = ["//:experiments_and_above"])

wcdp_proto(
    name = "ranking_proto",
    deps = ["//experiments:result_proto"],
)

wcdp_library(
    name = "rank",
    deps = [
        ":ranking_proto",
        "//experiments:result_proto",
        "//experiments:rows",
        "//models/common:status_macros",
        "//solvers/common:sample_mean",
    ],
)

wcdp_library(
    name = "ranking_charts",
    deps = [
        ":ranking_proto",
        ":ranking_tables",
        "//experiments/render:svg",
        "//solvers/common:statistics",
    ],
)

wcdp_library(
    name = "ranking_tables",
    deps = [
        ":ranking_proto",
        "//experiments:rows",
        "//experiments/render:result_sheet",
        "//experiments/render:sheet",
        "//models/common:message_file",
    ],
)

wcdp_test(
    name = "rank_test",
    deps = [
        ":rank",
        ":ranking_charts",
        ":ranking_tables",
        "//models/common:random",
        "//solvers/common:statistics",
    ],
)
