load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "group_value",
    deps = [
        "//models/common:portable_math",
        "//models/common:status_macros",
        "//models/queueing:queue_model",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "grouped_values",
    deps = [
        ":group_value",
        ":queue_events",
        "//models/common:status_macros",
        "//models/queueing:queue_model",
        "//solvers/common:parallel",
    ],
)

wcdp_library(
    name = "grouping",
    deps = [
        ":grouped_values",
        ":queue_events",
        ":queue_path",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/queueing:queue_model",
        "//solvers/common:limits",
        "//solvers/common:size_check",
    ],
)

wcdp_library(
    name = "priced_relaxation",
    deps = [
        ":grouped_values",
        ":queue_events",
        "//solvers/common:limits",
        "//solvers/common:subgradient",
    ],
)

wcdp_library(
    name = "queue_events",
    deps = [
        "//models/common:portable_math",
        "//models/common:random",
        "//models/queueing:queue_model",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "queue_instance",
    deps = [
        ":grouped_values",
        ":grouping",
        ":priced_relaxation",
        ":queue_events",
        ":queue_options",
        ":queue_path",
        ":reweighted_relaxation",
        ":service_search",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/queueing:queue_model",
        "//solvers/common:limits",
        "//solvers/common:method",
        "//solvers/common:monte_carlo",
        "//solvers/common:referee",
        "//solvers/common:row_policy",
        "//solvers/common:size_check",
    ],
)

wcdp_library(
    name = "queue_options",
    deps = [
        "//solvers/common:read_settings",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "queue_path",
    deps = [
        ":grouped_values",
        ":queue_events",
        "//models/common:status_macros",
        "//solvers/common:limits",
        "//solvers/common:referee",
        "//solvers/common:row_policy",
    ],
)

wcdp_library(
    name = "reweighted_relaxation",
    deps = [
        ":grouped_values",
        ":queue_events",
        ":queue_path",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "service_search",
    deps = [
        ":grouped_values",
        ":queue_events",
        ":queue_path",
        "//solvers/common:limits",
    ],
)

wcdp_test(
    name = "queue_instance_test",
    deps = [
        ":queue_instance",
        ":queue_path",
        ":service_search",
        "//models/queueing:queue_benchmark",
        "//tests/support:run_method",
    ],
)
