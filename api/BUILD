load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

wcdp_library(
    name = "wcdp",
    visibility = ["//visibility:public"],
    deps = [
        ":users_policy",
        "//experiments/run:policy_file",
        "//models/common:check_ranges",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//models/finite:problem_proto",
        "//models/network:network_proto",
        "//models/network:topaloglu_reader",
        "//models/tables:table_files",
        "//solvers:solve",
        "//solvers/common:settings_proto",
        "//solvers/saved:loaded_policy",
        "//solvers/saved:save_policy",
        "//solvers/saved:saved_policy_proto",
    ],
)

wcdp_library(
    name = "experiments",
    data = ["//experiments:root_files"],
    visibility = ["//visibility:public"],
    deps = [
        "//experiments:result_proto",
        "//experiments/render:result_sheet",
        "//experiments/run:catalog",
        "//experiments/run:entrant",
        "//experiments/run:runner",
        "//models/common:check_ranges",
        "//models/common:status_macros",
        "//solvers/common:parallel",
    ],
)

wcdp_test(
    name = "wcdp_test",
    deps = [":wcdp"],
)

wcdp_library(
    name = "users_policy",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite/core:listed_actions",
        "//solvers/finite/core:policy",
    ],
)

wcdp_test(
    name = "experiments_test",
    deps = [
        ":experiments",
        ":wcdp",
        "//experiments:rows",
    ],
)
