load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//:experiments_and_above"])

wcdp_library(
    name = "index_table",
    deps = [
        ":sheet",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//solvers/common:settings_proto",
        "//solvers/finite:finite_instance",
        "//solvers/finite:lagrangian_index",
        "//solvers/finite:whittle",
    ],
)

wcdp_library(
    name = "listing",
    deps = [
        ":sheet",
        "//experiments:catalog",
        "//experiments:registry",
        "//models/common:message_file",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "result_sheet",
    deps = [
        ":sheet",
        "//experiments:result_proto",
        "//experiments:rows",
        "//models/common:message_file",
        "//models/common:status_macros",
    ],
)

wcdp_library(name = "sheet")
