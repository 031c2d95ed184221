load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "bracket",
    deps = [
        "//solvers/common:figure",
        "//solvers/common:method",
        "//solvers/common:sample_mean",
    ],
)

wcdp_library(
    name = "family",
    deps = [
        "//models/common:status_macros",
        "//models/finite:model",
        "//models/linear_quadratic:control_model",
        "//models/network:network_model",
        "//models/queueing:queue_model",
        "//solvers/common:method",
        "//solvers/common:settings_proto",
        "//solvers/finite/methods:finite_methods",
        "//solvers/finite/methods:finite_options",
        "//solvers/linear_quadratic:control_instance",
        "//solvers/network:network_instance",
        "//solvers/queueing:queue_instance",
    ],
)

wcdp_library(
    name = "solution",
    deps = [
        ":bracket",
        ":family",
        "//models/common:status_macros",
        "//solvers/common:settings_proto",
        "//solvers/finite/methods:finite_instance",
        "//solvers/linear_quadratic:control_instance",
        "//solvers/network:network_instance",
        "//solvers/planner:round",
        "//solvers/queueing:queue_instance",
    ],
)

wcdp_library(
    name = "solve",
    deps = [
        ":entrant_gaps",
        ":family",
        ":solution",
        ":solver_options",
        "//models/common:check_ranges",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:read_settings",
        "//solvers/common:run_methods",
        "//solvers/finite/methods:finite_methods",
        "//solvers/finite/methods:policy_methods",
        "//solvers/planner:planner",
    ],
)

wcdp_library(
    name = "solver_options",
    deps = [
        ":family",
        "//models/common:merge_message",
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:row_policy",
        "//solvers/common:settings_proto",
        "//solvers/finite/core:policy",
        "//solvers/finite/exact:exact",
    ],
)

wcdp_library(
    name = "entrant_gaps",
    deps = [
        ":solution",
        ":solver_options",
        "//models/common:status_macros",
        "//solvers/finite/methods:policy_methods",
    ],
)
