load("//tools:rules.bzl", "COPTS", "wcdp_library")

# Needs Python's and pybind11's headers, so python/packaging builds it and //... does not.
cc_binary(
    name = "_core.so",
    srcs = [
        "bind_simulation.cc",
        "bind_simulation.h",
        "bind_tables.cc",
        "bind_tables.h",
        "conversions.h",
        "module.cc",
        "python_entrant.h",
        "questions.h",
    ],
    copts = COPTS + [
        "-fvisibility=hidden",
        "-O1",
    ],
    linkopts = ["-Wl,--version-script=$(location exports.lds)"],
    linkshared = True,
    tags = ["manual"],
    visibility = ["//python/wheel:__pkg__"],
    deps = [
        "exports.lds",
        ":episodes",
        ":jobs",
        ":random_agents",
        ":tables",
        "//experiments/ranking:ranking_tables",
        "//experiments/render:plan_files",
        "//experiments/render:plan_page",
        "//experiments/render:plan_summary",
        "//experiments/run:catalog",
        "//experiments/run:model_loader",
        "//experiments/run:policy_file",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//models/finite:long_rows",
        "//models/finite:project_arrays",
        "//models/tables:present_states",
        "//models/tables:read_tables",
        "//models/tables:table_files",
        "//models/tables:table_set",
        "//solvers:solver_options",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:statistics",
        "//solvers/finite/core:batch_policy",
        "//solvers/finite/core:listed_actions",
        "//solvers/finite/simulation:path_walker",
        "//solvers/finite/simulation:scenario",
        "//solvers/saved:loaded_policy",
        "//solvers/saved:save_policy",
        "@wcdp_python//:headers",
    ],
)

wcdp_library(
    name = "jobs",
    deps = [
        "//experiments:result_proto",
        "//experiments/ranking:rank",
        "//experiments/ranking:ranking_proto",
        "//experiments/render:answer",
        "//experiments/render:result_sheet",
        "//experiments/run:assemble",
        "//experiments/run:catalog",
        "//experiments/run:certify_plan",
        "//experiments/run:entrant",
        "//experiments/run:model_loader",
        "//experiments/run:runner",
        "//experiments/run:scoring",
        "//experiments/run:setting_text",
        "//experiments/run:solve_plan",
        "//experiments/run:task",
        "//models/common:check_ranges",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//solvers:solution",
        "//solvers/certificate:certify",
        "//solvers/common:limits",
        "//solvers/common:parallel",
    ],
)

wcdp_library(
    name = "tables",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers:solution",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/lagrangian:lagrangian_index",
        "//solvers/finite/policies/indices:whittle",
    ],
)

wcdp_library(
    name = "episodes",
    deps = [
        "//models/common:status_macros",
        "//models/finite:context",
        "//models/finite:model",
        "//solvers:solver_options",
        "//solvers/finite/core:listed_actions",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/simulation:path_walker",
        "//solvers/finite/simulation:scenario",
        "//solvers/finite/simulation:transitions",
    ],
)

wcdp_library(
    name = "random_agents",
    deps = [
        "//models/finite:context",
        "//solvers:solution",
        "//solvers/finite/core:listed_actions",
    ],
)
