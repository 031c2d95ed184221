load("//tools:version.bzl", "VERSION")
load("//tools:rules.bzl", "wcdp_binary", "wcdp_library")

package(default_visibility = ["//:cli_and_above"])

wcdp_library(
    name = "arguments",
    deps = [
        "//experiments/render:sheet",
        "//experiments/run:plan",
        "//experiments/run:setting_text",
        "//models/common:check_ranges",
        "//models/common:status_macros",
        "@wcdp_system//:absl_flags",
    ],
)

wcdp_library(
    name = "command_line",
    local_defines = ['WCDP_VERSION=\\"%s\\"' % VERSION],
    deps = [
        ":act_command",
        ":commands",
        ":environment",
        ":problem_commands",
        "//experiments/render:sheet",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//solvers/common:parallel",
    ],
)

wcdp_library(
    name = "commands",
    deps = [
        ":arguments",
        ":environment",
        ":host",
        ":running",
        "//experiments/compare:losses",
        "//experiments/compare:regression",
        "//experiments/render:charts",
        "//experiments/render:diff",
        "//experiments/render:listing",
        "//experiments/render:report",
        "//experiments/render:result_sheet",
        "//experiments/run:catalog",
        "//models/common:status_macros",
        "//models/common:text_file",
        "@wcdp_system//:absl_flags",
    ],
)

wcdp_library(
    name = "environment",
    deps = [
        ":arguments",
        "//experiments/run:catalog",
        "//models/common:text_file",
        "@wcdp_system//:absl_flags",
    ],
)

wcdp_binary(
    name = "wcdp",
    data = ["//experiments:root_files"],
    visibility = ["//visibility:public"],
    deps = [":command_line"],
)

wcdp_binary(
    name = "wcdp_mpi",
    data = ["//experiments:root_files"],
    local_defines = ["OMPI_SKIP_MPICXX"],
    tags = ["manual"],
    visibility = ["//visibility:public"],
    deps = [
        ":command_line",
        "//solvers/common:parallel",
        "@wcdp_mpi//:mpi",
    ],
)

wcdp_library(
    name = "interrupt",
    deps = ["//solvers/common:limits"],
)

wcdp_library(
    name = "host",
    deps = [
        ":arguments",
        "//experiments/render:result_sheet",
        "//experiments/run:runner",
        "//models/common:status_macros",
        "//models/common:text_file",
        "@wcdp_system//:absl_flags",
    ],
)

wcdp_library(
    name = "problem_commands",
    deps = [
        ":arguments",
        ":host",
        ":interrupt",
        ":running",
        "//experiments/render:answer",
        "//experiments/render:decision_sheet",
        "//experiments/render:index_table",
        "//experiments/render:plan_files",
        "//experiments/render:plan_page",
        "//experiments/render:plan_summary",
        "//experiments/render:solution_tables",
        "//experiments/run:certify_plan",
        "//experiments/run:policy_file",
        "//experiments/run:solve_plan",
        "//models/common:message_file",
        "//models/common:text_file",
        "//models/finite:context",
        "//solvers/saved:loaded_policy",
        "//solvers/saved:save_policy",
    ],
)

wcdp_library(
    name = "running",
    deps = [
        ":environment",
        ":host",
        "//experiments:rows",
        "//experiments/render:answer",
        "//experiments/run:catalog",
        "//experiments/run:plan",
        "//experiments/run:task",
        "//models/common:message_file",
        "//models/common:text_file",
        "//solvers:solution",
        "//solvers/common:limits",
        "//solvers/outlook:outlook",
    ],
)

wcdp_library(
    name = "act_command",
    deps = [
        ":arguments",
        ":host",
        "//experiments/render:decision_sheet",
        "//experiments/run:policy_file",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/finite:context",
        "//models/tables:present_states",
        "//models/tables:table_files",
        "//solvers/saved:loaded_policy",
    ],
)
