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
        "//models/queueing:queueing_proto",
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

# The folders whose experiments repeat published numbers.
SOURCES = [
    "ye_zhu_zhou",
    "bertsimas_misic",
    "brown_haugh_2017",
    "cire",
    "el_shar_jiang_2023",
    "gast_narasimha",
    "hong_2023",
    "hong_2024",
    "sun_liu_liu_wiesemann",
    "topaloglu",
    "zhang_frazier",
    "zhang_frazier_2022",
]

# What `wcdp` reads from its root.
filegroup(
    name = "root_files",
    srcs = [
        "//examples:problems",
        "//experiments/suite:files",
        "//experiments/wcdp:files",
        "//results:tables",
        "//tools:check_certificate.py",
    ] + ["//experiments/%s:files" % source for source in SOURCES],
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
    name = "replicate_all",
    args = ["run"] + SOURCES,
)

wcdp_command(
    name = "regenerate",
    args = ["regenerate"],
)
