load("//tools:rules.bzl", "wcdp_benchmark", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_benchmark(
    name = "control_benchmark",
    deps = [
        ":control_instance",
        "//models/linear_quadratic:benchmark_instances",
        "//solvers/common:parallel",
        "//tests/support:call_method",
        "//tests/support:stopwatch",
    ],
)

wcdp_library(
    name = "control_instance",
    deps = [
        ":control_options",
        ":control_policies",
        ":control_relaxation",
        ":multiplier_search",
        ":riccati",
        ":row_control",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/linear_quadratic:control_model",
        "//solvers/common:limits",
        "//solvers/common:method",
        "//solvers/common:monte_carlo",
        "//solvers/common:referee",
        "//solvers/common:row_policy",
        "//solvers/common:size_check",
    ],
)

wcdp_test(
    name = "control_instance_test",
    deps = [
        ":control_instance",
        ":control_policies",
        ":control_relaxation",
        ":multiplier_search",
        "//models/linear_quadratic:benchmark_instances",
        "//tests/support:run_method",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "control_policies",
    deps = [
        ":riccati",
        "//models/common:random",
        "//models/linear_quadratic:control_model",
    ],
)

wcdp_library(
    name = "control_relaxation",
    deps = [
        ":control_policies",
        ":riccati",
        "//models/common:random",
        "//models/linear_quadratic:control_model",
    ],
)

wcdp_library(
    name = "multiplier_search",
    deps = [
        ":riccati",
        "//models/linear_quadratic:control_model",
        "//solvers/common:limits",
        "//solvers/common:stop_reason_proto",
        "@wcdp_system//:nlopt",
    ],
)

wcdp_library(
    name = "riccati",
    deps = [
        "//models/common:portable_math",
        "//models/linear_quadratic:control_model",
    ],
)

wcdp_library(
    name = "control_options",
    deps = [
        ":multiplier_search",
        "//solvers/common:read_settings",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "row_control",
    deps = [
        ":control_policies",
        ":riccati",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/linear_quadratic:control_model",
        "//solvers/common:referee",
        "//solvers/common:row_policy",
    ],
)
