load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:policies_and_above"])

wcdp_library(
    name = "reserved_model",
    deps = [
        ":rotas",
        "//models/common:status_macros",
        "//models/finite:model",
        "//models/finite:read_constraint",
        "//solvers/common:limits",
        "//solvers/common:size_check",
        "//solvers/finite/knapsack:knapsack",
        "//solvers/finite/knapsack:ranking",
    ],
)

wcdp_library(
    name = "reserving_policy",
    deps = [
        ":reserved_model",
        "//solvers/finite/policies:score_policy",
    ],
)

wcdp_library(
    name = "rotas",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
    ],
)
