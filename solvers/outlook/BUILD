load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "budget_sweep",
    deps = [
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:model",
        "//models/finite:read_project",
        "//solvers:solution",
        "//solvers:solve",
        "//solvers/common:figure",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:read_settings",
        "//solvers/common:statistics",
    ],
)

wcdp_library(
    name = "forecast",
    deps = [
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:labels",
        "//models/finite:model",
        "//models/finite:read_project",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:statistics",
        "//solvers/finite/core:policy",
        "//solvers/finite/simulation:path_walker",
        "//solvers/finite/simulation:simulate",
    ],
)

wcdp_library(
    name = "outlook",
    deps = [
        ":budget_sweep",
        ":forecast",
        ":work_list",
        "//models/common:status_macros",
        "//solvers:solution",
        "//solvers/saved:save_policy",
        "//solvers/saved:saved_policy_proto",
    ],
)

wcdp_library(
    name = "work_list",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite/core:policy",
        "//solvers/finite/lagrangian:lagrangian_bound",
        "//solvers/finite/simulation:path_walker",
    ],
)

wcdp_test(
    name = "outlook_test",
    deps = [
        ":outlook",
        "//models/finite:labels",
        "//solvers:solve",
        "//tests/support:small_problems",
    ],
)
