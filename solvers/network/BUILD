load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "bid_price_policies",
    deps = [
        ":fare_splits",
        ":network_lp",
        ":requests",
        "//models/common:status_macros",
        "//models/network:network_model",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "fare_splits",
    deps = [
        "//models/network:network_model",
        "//solvers/common:subgradient",
    ],
)

wcdp_library(
    name = "network_instance",
    deps = [
        ":bid_price_policies",
        ":fare_splits",
        ":network_lp",
        ":network_options",
        ":network_relaxation",
        ":pair_policy",
        ":pair_relaxation",
        ":pair_values",
        ":requests",
        ":row_sales",
        "//models/common:random",
        "//models/common:status_macros",
        "//models/network:network_model",
        "//solvers/common:limits",
        "//solvers/common:method",
        "//solvers/common:monte_carlo",
        "//solvers/common:referee",
        "//solvers/common:row_policy",
        "//solvers/common:size_check",
        "//solvers/common:statistics",
    ],
)

wcdp_library(
    name = "pair_policy",
    deps = [
        ":bid_price_policies",
        ":pair_values",
        ":requests",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "pair_relaxation",
    deps = [
        ":pair_policy",
        ":pair_values",
        ":requests",
        "//solvers/common:limits",
        "//solvers/common:subgradient",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(
    name = "pair_values",
    deps = [
        ":fare_splits",
        "//models/common:status_macros",
        "//models/network:network_model",
        "//solvers/common:limits",
        "//solvers/common:parallel",
        "//solvers/common:size_check",
        "@wcdp_system//:eigen",
    ],
)

wcdp_test(
    name = "network_instance_test",
    deps = [
        ":bid_price_policies",
        ":network_instance",
        ":network_relaxation",
        ":pair_relaxation",
        "//models/network:hub_and_spoke",
        "//solvers/common:linear_program",
        "//tests/support:run_method",
    ],
)

wcdp_library(
    name = "network_lp",
    deps = [
        "//models/common:status_macros",
        "//models/network:network_model",
        "//solvers/common:linear_program",
    ],
)

wcdp_library(
    name = "network_relaxation",
    deps = [
        ":fare_splits",
        ":requests",
        "//models/network:network_model",
        "//solvers/common:subgradient",
    ],
)

wcdp_library(
    name = "requests",
    deps = [
        "//models/common:random",
        "//models/network:network_model",
    ],
)

wcdp_library(
    name = "network_options",
    deps = [
        "//solvers/common:read_settings",
        "//solvers/common:settings_proto",
    ],
)

wcdp_library(
    name = "row_sales",
    deps = [
        ":bid_price_policies",
        ":fare_splits",
        ":requests",
        "//models/common:status_macros",
        "//models/network:network_model",
        "//solvers/common:referee",
        "//solvers/common:row_policy",
    ],
)
