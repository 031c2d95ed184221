load(":experiments.bzl", "wcdp_command")
load("//tools:rules.bzl", "wcdp_library", "wcdp_proto")

package(default_visibility = ["//:experiments_and_above"])

wcdp_proto(
    name = "experiment_proto",
    deps = [
        "//models/common:range_proto",
        "//models/finite:generators_proto",
        "//models/finite:problem_proto",
        "//models/linear_quadratic:linear_quadratic_proto",
        "//models/network:network_proto",
        "//solvers/common:settings_proto",
    ],
)

wcdp_proto(
    name = "result_proto",
    deps = [
        ":experiment_proto",
        "//solvers/common:settings_proto",
        "//solvers/common:stop_reason_proto",
    ],
)

wcdp_library(
    name = "rows",
    deps = [":result_proto"],
)

# What `wcdp` reads from its root.
filegroup(
    name = "root_files",
    srcs = [
        "//examples:problems",
        "//experiments/bertsimas_misic:files",
        "//experiments/topaloglu:files",
        "//experiments/wcdp:files",
        "//experiments/ye_zhu_zhou:files",
        "//results:tables",
    ],
)

wcdp_command(
    name = "replicate",
    args = [
        "run",
        "ye_zhu_zhou/table1",
        "ye_zhu_zhou/table2",
    ],
)

wcdp_command(
    name = "regenerate",
    args = ["regenerate"],
)
