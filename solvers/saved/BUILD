load("//tools:rules.bzl", "wcdp_library", "wcdp_proto", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "demand_rule",
    deps = [
        ":saved_policy_proto",
        "//models/common:status_macros",
        "//solvers/finite/policies/demand:demand_value",
    ],
)

wcdp_library(
    name = "loaded_policy",
    deps = [
        ":demand_rule",
        ":saved_policy_proto",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/finite:context",
        "//models/finite:model",
        "//models/network:network_model",
        "//solvers/common:size_check",
        "//solvers/finite/core:listed_actions",
        "//solvers/finite/exact:exact",
        "//solvers/finite/exact:table_policy",
        "//solvers/finite/exact/counts:count_table_policy",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/policies/demand:demand_policy",
        "//solvers/finite/policies/demand:rollout_policy",
        "//solvers/finite/policies/fitted:quadratic_policy",
        "//solvers/finite/policies/fluid:cut_policy",
        "//solvers/finite/policies/fluid:lp_update_policy",
        "//solvers/finite/policies/planned:route_policy",
        "//solvers/finite/policies/reserving:reserving_policy",
        "//solvers/network:bid_price_policies",
        "//solvers/network:pair_values",
    ],
)

wcdp_library(
    name = "save_policy",
    deps = [
        ":demand_rule",
        ":saved_policy_proto",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/finite:problem_proto",
        "//models/network:network_proto",
        "//solvers:solution",
    ],
)

wcdp_proto(
    name = "saved_policy_proto",
    deps = [
        "//models/finite:problem_proto",
        "//models/network:network_proto",
    ],
)

wcdp_test(
    name = "save_policy_test",
    deps = [
        ":loaded_policy",
        ":save_policy",
        "//models/common:message_file",
        "//models/network:hub_and_spoke",
        "//solvers:solve",
        "//tests/support:brute_force",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)
