load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:core_and_above"])

wcdp_library(
    name = "action_table",
    deps = [":separable_value"],
)

wcdp_library(
    name = "bandit",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "classes",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "count_policy",
    deps = [
        ":classes",
        ":policy",
        "//models/common:status_macros",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "distinct_rows",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "joint_space",
    deps = [
        ":running_usage",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "listed_actions",
    deps = [
        ":policy",
        "//models/common:status_macros",
        "//models/finite:context",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "policy",
    deps = [
        "//models/common:random",
        "//models/finite:flat_tables",
    ],
)

wcdp_library(
    name = "running_usage",
    deps = ["//models/finite:model"],
)

wcdp_library(
    name = "separable_value",
    deps = [
        "//models/finite:flat_tables",
        "//models/finite:model",
    ],
)

wcdp_library(
    name = "batch_policy",
    deps = [
        ":listed_actions",
        ":policy",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/common:referee",
        "//solvers/common:row_policy",
    ],
)
