load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "alp",
    deps = [
        ":separable_value",
        ":weights",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/common:size_check",
        "//solvers/common:stop_reason_proto",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/knapsack:usage_classes",
        "//solvers/finite/lagrangian:priced_project",
    ],
)

wcdp_library(
    name = "average_methods",
    deps = [
        ":cancellation",
        ":count_methods",
        ":finite_instance",
        ":fitted_methods",
        ":information_methods",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:method",
        "//solvers/common:size_check",
        "//solvers/finite/average:long_run_value",
        "//solvers/finite/average:surrogates",
        "//solvers/finite/fluid:advice_policy",
        "//solvers/finite/policies:bandit",
    ],
)

wcdp_test(
    name = "average_methods_test",
    data = ["//examples:problems"],
    deps = [
        ":finite_methods",
        ":presets",
        "//models/common:message_file",
        "//solvers/finite/policies:whittle",
        "//tests/support:run_method",
        "//tests/support:small_problems",
        "//tests/support:true_optimum",
    ],
)

wcdp_library(
    name = "cancellation",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "count_methods",
    deps = [
        ":finite_instance",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:method",
        "//solvers/common:size_check",
        "//solvers/finite/counts:count_walk",
        "//solvers/finite/counts:ranked_policy",
    ],
)

wcdp_test(
    name = "count_methods_test",
    deps = [
        ":count_methods",
        ":finite_methods",
        "//solvers/finite/counts:count_space",
        "//solvers/finite/fluid:rounding",
        "//solvers/finite/simulation:policy_value",
        "//tests/support:options_of",
        "//tests/support:run_method",
        "//tests/support:small_problems",
        "//tests/support:true_optimum",
    ],
)

wcdp_library(
    name = "exact",
    copts = ["-O3"],
    deps = [
        ":joint_space",
        ":separable_value",
        ":value_iteration",
        ":value_tensor",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/chains:policy_iteration",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies:table_policy",
    ],
)

wcdp_library(
    name = "finite_instance",
    deps = [
        ":finite_options",
        ":finite_solution",
        ":useless_actions",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/counts:count_exact",
        "//solvers/finite/fitted:fitted_value",
        "//solvers/finite/information:information_relaxation",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/lagrangian:lagrangian",
        "//solvers/finite/lagrangian:lagrangian_index",
        "//solvers/finite/planned:planned_policy",
    ],
)

wcdp_library(
    name = "fitted_methods",
    deps = [
        ":finite_instance",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:method",
        "//solvers/finite/trained:trained_bound",
    ],
)

wcdp_library(
    name = "information_methods",
    deps = [
        ":alp",
        ":exact",
        ":finite_instance",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:method",
    ],
)

wcdp_test(
    name = "finite_instance_test",
    deps = [
        ":alp",
        ":finite_instance",
        ":finite_methods",
        "//models/finite:three_state_example",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/finite/policies:primal_dual",
        "//solvers/finite/policies:score_policy",
        "//tests/support:brute_force",
        "//tests/support:options_of",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "joint_space",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "lagrangian_excess",
    deps = [
        ":finite_instance",
        "//models/common:status_macros",
        "//solvers/common:method",
    ],
)

wcdp_library(
    name = "presets",
    deps = ["//solvers/common:settings_proto"],
)

wcdp_library(
    name = "unconstrained",
    deps = [
        ":exact",
        ":separable_value",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/counts:count_exact",
    ],
)

wcdp_library(
    name = "useless_actions",
    deps = [
        "//models/finite:model",
        "//models/finite:survey",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/policies:bandit",
    ],
)

wcdp_library(
    name = "separable_value",
    deps = [
        ":cancellation",
        "//models/finite:flat_tables",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "value_iteration",
    deps = [
        ":cancellation",
        ":joint_space",
        ":separable_value",
        ":value_tensor",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "value_tensor",
    copts = ["-O3"],
    deps = [
        ":joint_space",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
    ],
)

wcdp_library(
    name = "finite_options",
    deps = [
        ":alp",
        "//solvers/common:read_settings",
        "//solvers/common:settings_proto",
        "//solvers/finite/information:information_relaxation",
        "//solvers/finite/lagrangian:lagrangian",
    ],
)

wcdp_library(name = "weights")

wcdp_library(
    name = "finite_methods",
    deps = [
        ":alp",
        ":average_methods",
        ":count_methods",
        ":exact",
        ":finite_instance",
        ":fitted_methods",
        ":information_methods",
        ":lagrangian_excess",
        ":unconstrained",
        "//models/common:status_macros",
        "//solvers/common:method",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/counts:count_walk",
        "//solvers/finite/information:guarantees",
        "//solvers/finite/policies:bandit",
        "//solvers/finite/policies:primal_dual",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/policies:whittle",
    ],
)

wcdp_library(
    name = "finite_solution",
    deps = [
        ":alp",
        ":exact",
        "//solvers/finite/counts:count_table_policy",
        "//solvers/finite/fluid:lp_update_policy",
        "//solvers/finite/lagrangian:lagrangian",
        "//solvers/finite/policies:quadratic_policy",
        "//solvers/finite/policies:route_policy",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/policies:table_policy",
    ],
)

wcdp_test(
    name = "fitted_methods_test",
    deps = [
        ":finite_methods",
        ":fitted_methods",
        ":presets",
        "//models/finite:hard_problems",
        "//tests/support:brute_force",
        "//tests/support:options_of",
        "//tests/support:rule_of",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)
