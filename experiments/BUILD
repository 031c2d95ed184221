load(":experiments.bzl", "wcdp_command")
load("//tools:rules.bzl", "wcdp_library", "wcdp_proto", "wcdp_test")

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
    ],
)

wcdp_library(
    name = "assemble",
    deps = [
        ":plan",
        ":result_proto",
        ":rows",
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
        ":result_proto",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/common:text_file",
    ],
)

wcdp_library(
    name = "model_loader",
    deps = [
        ":experiment_proto",
        "//models/common:message_file",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//models/network:topaloglu_reader",
    ],
)

wcdp_library(
    name = "plan",
    deps = [
        ":experiment_proto",
        ":model_loader",
        ":registry",
        "//experiments/compare:published_table",
        "//experiments/summary:gaps",
        "//models/common:check_ranges",
        "//models/common:status_macros",
        "//models/common:text_file",
    ],
)

wcdp_library(
    name = "registry",
    deps = [
        ":experiment_proto",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:resource_allocation",
        "//models/finite:restless_bandit",
        "//models/finite:three_state_example",
        "//models/linear_quadratic:benchmark_instances",
        "//models/network:hub_and_spoke",
        "//solvers/common:solver",
        "//solvers/finite:finite_instance",
        "//solvers/linear_quadratic:control_instance",
        "//solvers/network:network_instance",
    ],
)

wcdp_library(
    name = "rows",
    deps = [":result_proto"],
)

wcdp_library(
    name = "runner",
    deps = [
        ":assemble",
        ":plan",
        ":result_proto",
        ":task",
        "//experiments/summary:task_result_proto",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//solvers/common:limits",
        "//solvers/common:parallel",
    ],
)

wcdp_test(
    name = "runner_test",
    deps = [
        ":rows",
        ":runner",
    ],
)

wcdp_library(
    name = "solve_plan",
    deps = [
        ":plan",
        "//models/common:check_ranges",
        "//models/common:status_macros",
        "//solvers/finite:presets",
    ],
)

wcdp_library(
    name = "task",
    deps = [
        ":plan",
        ":result_proto",
        "//experiments/summary:average",
        "//experiments/summary:gaps",
        "//experiments/summary:task_result_proto",
        "//models/common:status_macros",
        "//solvers/common:run_methods",
    ],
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
