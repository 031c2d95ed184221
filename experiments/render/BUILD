load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:experiments_and_above"])

wcdp_library(
    name = "charts",
    deps = [
        ":svg",
        "//experiments/compare:verdicts",
        "//experiments:result_proto",
        "//experiments:rows",
        "//solvers/common:statistics",
    ],
)

wcdp_library(
    name = "diff",
    deps = [
        ":result_sheet",
        ":sheet",
        "//experiments/compare:regression",
        "//experiments:result_proto",
        "//experiments:rows",
    ],
)

wcdp_library(
    name = "index_table",
    deps = [
        ":data_writer",
        ":node_writer",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite/lagrangian:lagrangian",
        "//solvers/finite/lagrangian:lagrangian_index",
        "//solvers/finite/policies/indices:whittle",
    ],
)

wcdp_library(name = "latex_text")

wcdp_library(
    name = "listing",
    deps = [
        ":sheet",
        "//experiments/run:catalog",
        "//experiments/run:registry",
        "//models/common:message_file",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "report",
    deps = [
        ":charts",
        ":html_page",
        ":result_sheet",
        "//experiments:result_proto",
        "//experiments:rows",
        "//experiments/ranking:rank",
        "//experiments/ranking:ranking_charts",
        "//experiments/ranking:ranking_tables",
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

wcdp_test(
    name = "result_sheet_test",
    deps = [
        ":diff",
        ":report",
        ":result_sheet",
    ],
)

wcdp_library(
    name = "sheet",
    deps = [
        ":latex_text",
        "//models/common:message_file",
        "@wcdp_system//:protobuf",
    ],
)

wcdp_library(
    name = "svg",
    deps = [":sheet"],
)

wcdp_library(
    name = "answer",
    deps = [
        ":result_sheet",
        ":sheet",
        "//experiments:result_proto",
        "//experiments:rows",
        "//solvers:solver_options",
        "//solvers/saved:saved_policy_proto",
    ],
)

wcdp_library(
    name = "data_writer",
    deps = [
        ":sheet",
        "//models/common:text_file",
    ],
)

wcdp_library(
    name = "decision_sheet",
    deps = [
        ":result_sheet",
        ":sheet",
        "//solvers/saved:saved_policy_proto",
    ],
)

wcdp_library(
    name = "solution_tables",
    deps = [
        ":data_writer",
        ":node_writer",
        "//models/common:status_macros",
        "//models/finite:problem_proto",
        "//solvers:solution",
        "//solvers/common:size_check",
        "//solvers/finite/exact:value_tensor",
    ],
)

wcdp_test(
    name = "answer_test",
    deps = [
        ":answer",
        ":result_sheet",
    ],
)

wcdp_test(
    name = "solution_tables_test",
    deps = [
        ":solution_tables",
        "//solvers:solve",
    ],
)

wcdp_library(
    name = "node_writer",
    deps = [
        ":data_writer",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "html_page",
    deps = [":sheet"],
)

wcdp_library(
    name = "plan_files",
    deps = [
        ":plan_tables",
        "//models/common:status_macros",
        "//models/common:text_file",
    ],
)

wcdp_library(
    name = "plan_page",
    deps = [
        ":answer",
        ":html_page",
        ":plan_summary",
        ":plan_tables",
        ":plan_work",
        ":svg",
        "//models/common:text_file",
        "//models/finite:labels",
        "//models/finite:problem_proto",
        "//solvers/outlook:outlook",
    ],
)

wcdp_library(
    name = "plan_summary",
    deps = [
        ":plan_tables",
        "//models/finite:problem_proto",
        "//solvers/outlook:outlook",
    ],
)

wcdp_library(
    name = "plan_tables",
    deps = [
        ":data_writer",
        "//models/common:status_macros",
        "//models/finite:labels",
        "//models/finite:problem_proto",
        "//solvers/outlook:outlook",
    ],
)

wcdp_library(
    name = "plan_work",
    deps = [
        ":plan_summary",
        ":sheet",
        "//models/finite:labels",
        "//models/finite:problem_proto",
        "//solvers/outlook:outlook",
    ],
)
