load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:experiments_and_above"])

wcdp_library(
    name = "assemble",
    deps = [
        ":plan",
        ":record",
        "//experiments:result_proto",
        "//experiments:rows",
        "//experiments/compare:verdicts",
        "//experiments/summary:average",
        "//experiments/summary:consistency",
        "//experiments/summary:gaps",
        "//experiments/summary:task_result_proto",
        "//models/common:message_file",
    ],
)

wcdp_library(
    name = "catalog",
    deps = [
        ":plan",
        ":task",
        "//experiments:result_proto",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//models/tables:table_files",
    ],
)

wcdp_library(
    name = "model_loader",
    deps = [
        "//experiments:experiment_proto",
        "//models/common:message_file",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//models/network:topaloglu_reader",
        "//models/tables:table_files",
    ],
)

wcdp_library(
    name = "plan",
    deps = [
        ":entrant",
        ":model_loader",
        ":registry",
        "//experiments:experiment_proto",
        "//experiments:rows",
        "//experiments/compare:published_table",
        "//models/common:check_ranges",
        "//models/common:merge_message",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//solvers:solver_options",
    ],
)

wcdp_library(
    name = "registry",
    deps = [
        "//experiments:experiment_proto",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:decomposable_bandit",
        "//models/finite:hard_problems",
        "//models/finite:identical_arms",
        "//models/finite:resource_allocation",
        "//models/finite:restless_bandit",
        "//models/finite:signal_benchmark",
        "//models/finite:three_state_example",
        "//models/finite/field:field_problems",
        "//models/linear_quadratic:benchmark_instances",
        "//models/network:hub_and_spoke",
        "//models/queueing:queue_benchmark",
        "//solvers:family",
    ],
)

wcdp_library(
    name = "runner",
    deps = [
        ":assemble",
        ":plan",
        ":task",
        "//experiments:result_proto",
        "//experiments/summary:average",
        "//experiments/summary:task_result_proto",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/planner:round",
    ],
)

wcdp_test(
    name = "runner_test",
    deps = [
        ":runner",
        ":scoring",
        "//experiments:rows",
    ],
)

wcdp_library(
    name = "setting_text",
    deps = [
        "//models/common:check_ranges",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "solve_plan",
    deps = [
        ":plan",
        "//experiments/ye_zhu_zhou:preset",
        "//models/common:check_ranges",
        "//models/common:status_macros",
        "//models/tables:table_files",
    ],
)

wcdp_library(
    name = "task",
    deps = [
        ":plan",
        ":scoring",
        "//experiments:result_proto",
        "//experiments:rows",
        "//experiments/summary:average",
        "//experiments/summary:consistency",
        "//experiments/summary:gaps",
        "//experiments/summary:task_result_proto",
        "//models/common:status_macros",
        "//solvers:solve",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "record",
    deps = [
        ":plan",
        "//experiments:result_proto",
    ],
)

wcdp_library(
    name = "policy_file",
    deps = [
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//solvers/saved:saved_policy_proto",
    ],
)

wcdp_library(
    name = "entrant",
    deps = [
        ":policy_file",
        ":registry",
        "//experiments:experiment_proto",
        "//models/common:status_macros",
        "//solvers/common:referee",
        "//solvers/common:row_policy",
        "//solvers/saved:loaded_policy",
        "//solvers/saved:saved_policy_proto",
    ],
)

wcdp_library(
    name = "certify_plan",
    deps = [
        ":plan",
        "//experiments:result_proto",
        "//experiments:rows",
        "//solvers/certificate:certify",
    ],
)

wcdp_library(
    name = "scoring",
    deps = [
        ":entrant",
        ":plan",
        "//experiments:result_proto",
        "//experiments:rows",
        "//models/common:status_macros",
        "//solvers:solution",
        "//solvers/common:limits",
        "//solvers/finite/methods:scorer",
    ],
)
