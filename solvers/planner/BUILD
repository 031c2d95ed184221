load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "allocation",
    deps = ["//solvers/common:estimator"],
)

wcdp_library(
    name = "confirmation",
    deps = [
        ":contest",
        "//models/common:status_macros",
        "//solvers:bracket",
    ],
)

wcdp_library(
    name = "contest",
    deps = [
        ":allocation",
        ":planner_options",
        "//models/common:status_macros",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "expected_gain",
    deps = ["//models/common:portable_math"],
)

wcdp_library(
    name = "offers",
    deps = [
        ":confirmation",
        ":contest",
        ":expected_gain",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "planner",
    deps = [
        ":confirmation",
        ":contest",
        ":offers",
        ":planner_options",
        "//models/common:status_macros",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "planner_options",
    deps = [
        ":round",
        "//solvers/common:estimator",
        "//solvers/common:run_methods",
    ],
)

wcdp_test(
    name = "planner_test",
    deps = [
        ":planner",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "round",
    deps = ["//solvers:bracket"],
)
