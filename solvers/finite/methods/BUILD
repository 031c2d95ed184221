load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//solvers/finite:methods_and_above"])

wcdp_test(
    name = "average_reward_test",
    data = ["//examples:problems"],
    deps = [
        ":finite_methods",
        ":finite_options",
        "//models/common:message_file",
        "//solvers/finite/policies/indices:whittle",
        "//tests/support:run_method",
        "//tests/support:small_problems",
        "//tests/support:true_optimum",
    ],
)

wcdp_test(
    name = "counts_test",
    deps = [
        ":finite_methods",
        ":policy_methods",
        "//solvers/finite/exact:policy_value",
        "//solvers/finite/exact/counts:count_space",
        "//solvers/finite/policies:ranked_policy",
        "//solvers/finite/policies/fluid:rounding",
        "//tests/support:finite_fixtures",
        "//tests/support:run_method",
        "//tests/support:small_problems",
        "//tests/support:true_optimum",
    ],
)

wcdp_library(
    name = "exact_methods",
    deps = [
        ":finite_instance",
        "//models/common:status_macros",
        "//solvers/finite/exact:banks",
        "//solvers/finite/exact:unconstrained",
        "//solvers/finite/exact/counts:count_space",
    ],
)

wcdp_library(
    name = "finite_instance",
    deps = [
        ":finite_options",
        ":finite_solution",
        ":surrogates",
        ":useless_actions",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/exact/counts:count_exact",
        "//solvers/finite/information:certain_prices",
        "//solvers/finite/information:separable_bound",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/lagrangian:lagrangian",
        "//solvers/finite/lagrangian:lagrangian_index",
        "//solvers/finite/lagrangian/dynamic:dynamic_fluid",
        "//solvers/finite/policies/demand:learn_demand",
        "//solvers/finite/policies/planned:planned_policy",
        "//solvers/finite/simulation/long_run:long_paths",
    ],
)

wcdp_test(
    name = "finite_instance_test",
    deps = [
        ":finite_instance",
        ":finite_methods",
        "//models/finite:three_state_example",
        "//solvers/common:limits",
        "//solvers/common:linear_program",
        "//solvers/finite/lagrangian:alp",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/policies/indices:primal_dual",
        "//tests/support:brute_force",
        "//tests/support:finite_fixtures",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "finite_methods",
    deps = [
        ":dynamic_fluid_methods",
        ":exact_methods",
        ":finite_instance",
        ":information_methods",
        ":lagrangian_methods",
        ":plan_methods",
        ":policy_methods",
        "//models/common:status_macros",
        "//solvers/common:method",
    ],
)

wcdp_library(
    name = "finite_options",
    deps = [
        "//solvers/common:read_settings",
        "//solvers/common:settings_proto",
        "//solvers/finite/information:separable_bound",
        "//solvers/finite/lagrangian:alp",
        "//solvers/finite/lagrangian:lagrangian",
    ],
)

wcdp_library(
    name = "finite_solution",
    deps = [
        "//solvers/common:method",
        "//solvers/finite/exact:exact",
        "//solvers/finite/exact:table_policy",
        "//solvers/finite/exact/counts:count_table_policy",
        "//solvers/finite/lagrangian:alp",
        "//solvers/finite/lagrangian:lagrangian",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/policies/demand:demand_policy",
        "//solvers/finite/policies/demand:rollout_policy",
        "//solvers/finite/policies/fitted:quadratic_policy",
        "//solvers/finite/policies/fluid:cut_policy",
        "//solvers/finite/policies/fluid:lp_update_policy",
        "//solvers/finite/policies/planned:route_policy",
        "//solvers/finite/policies/reserving:reserving_policy",
    ],
)

wcdp_test(
    name = "fitted_test",
    deps = [
        ":finite_methods",
        ":finite_options",
        "//models/finite:hard_problems",
        "//models/finite/field:field_problems",
        "//tests/support:brute_force",
        "//tests/support:finite_fixtures",
        "//tests/support:rule_of",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)

wcdp_library(
    name = "information_methods",
    deps = [
        ":finite_instance",
        ":policy_methods",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/exact:exact",
        "//solvers/finite/information:guarantees",
        "//solvers/finite/information:signal_bound",
        "//solvers/finite/information:trained_bound",
        "//solvers/finite/lagrangian:alp",
    ],
)

wcdp_library(
    name = "lagrangian_methods",
    deps = [
        ":finite_instance",
        "//models/common:status_macros",
        "//solvers/finite/core:bandit",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/information:guarantees",
        "//solvers/finite/lagrangian/feedback:feedback_bound",
    ],
)

wcdp_library(
    name = "policy_methods",
    deps = [
        ":finite_instance",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:row_policy",
        "//solvers/common:size_check",
        "//solvers/finite/core:bandit",
        "//solvers/finite/core:batch_policy",
        "//solvers/finite/policies:ranked_policy",
        "//solvers/finite/policies/fluid:advice_policy",
        "//solvers/finite/policies/indices:primal_dual",
        "//solvers/finite/policies/indices:whittle",
        "//solvers/finite/policies/rivals:rivals_policy",
        "//solvers/finite/simulation:count_walk",
        "//solvers/finite/simulation/long_run:long_run_value",
    ],
)

wcdp_library(
    name = "surrogates",
    deps = [
        "//models/common:status_macros",
        "//models/finite:read_constraint",
        "//solvers/finite/core:classes",
        "//solvers/finite/lagrangian:average_lagrangian",
    ],
)

wcdp_library(
    name = "useless_actions",
    deps = [
        "//models/finite:model",
        "//models/finite:survey",
        "//solvers/finite/core:bandit",
        "//solvers/finite/knapsack:knapsack",
    ],
)

wcdp_library(
    name = "dynamic_fluid_methods",
    deps = [
        ":finite_instance",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/policies/fluid:cut_policy",
    ],
)

wcdp_library(
    name = "plan_methods",
    deps = [
        ":finite_instance",
        ":policy_methods",
        "//models/common:status_macros",
        "//solvers/finite/core:bandit",
        "//solvers/finite/policies/fluid:plan_follower",
        "//solvers/finite/policies/indices:whittle",
    ],
)

wcdp_test(
    name = "plan_methods_test",
    deps = [
        ":finite_methods",
        "//tests/support:finite_fixtures",
        "//tests/support:run_method",
    ],
)

wcdp_library(
    name = "scorer",
    deps = [
        ":finite_instance",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:outcome",
        "//solvers/common:parallel",
        "//solvers/common:row_policy",
        "//solvers/finite/core:batch_policy",
        "//solvers/finite/core:policy",
        "//solvers/finite/simulation:evaluate",
        "//solvers/finite/simulation/long_run:long_paths",
    ],
)
