load("//tools:rules.bzl", "wcdp_library", "wcdp_proto")

package(default_visibility = ["//:solvers_and_above"])

wcdp_proto(
    name = "certificate_proto",
    deps = ["//models/finite:problem_proto"],
)

wcdp_library(
    name = "certify",
    deps = [
        ":certificate_proto",
        ":relaxation_claim",
        ":separable_claims",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/finite:problem_proto",
        "//solvers:solver_options",
        "//solvers/common:limits",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "checked_draws",
    deps = [
        ":certificate_proto",
        "//models/common:philox",
    ],
)

wcdp_library(
    name = "claim_tables",
    deps = [
        ":certificate_proto",
        "//models/finite:model",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/information/inner/by_graph:class_layout",
        "//solvers/finite/information/inner/by_graph:rounded_grid",
    ],
)

wcdp_library(
    name = "guide",
    deps = [
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite/core:separable_value",
    ],
)

wcdp_library(
    name = "guided_graph",
    deps = [
        ":certificate_proto",
        ":checked_draws",
        ":claim_tables",
        ":guide",
        "//models/common:random",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/finite/core:policy",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/information/inner/by_graph:class_layout",
        "//solvers/finite/information/inner/by_graph:inner_graph",
        "//solvers/finite/policies/demand:demand_value",
    ],
)

wcdp_library(
    name = "relaxation_claim",
    deps = [
        ":certificate_proto",
        ":claim_tables",
        ":guided_graph",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "//solvers/finite/information:tuning",
        "//solvers/finite/information/inner/by_graph:graph_solver",
        "//solvers/finite/lagrangian:lagrangian_index",
        "//solvers/finite/methods:finite_instance",
    ],
)

wcdp_library(
    name = "separable_claims",
    deps = [
        ":certificate_proto",
        ":claim_tables",
        "//models/common:status_macros",
        "//solvers/finite/methods:finite_instance",
        "//solvers/finite/methods:lagrangian_methods",
    ],
)
