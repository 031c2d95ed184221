load("//tools:rules.bzl", "wcdp_library", "wcdp_proto", "wcdp_test")

package(default_visibility = ["//:models_and_above"])

wcdp_proto(
    name = "generators_proto",
    deps = [
        ":problem_proto",
        "//models/common:range_proto",
    ],
)

wcdp_proto(
    name = "problem_proto",
    deps = ["//models/common:range_proto"],
)

wcdp_library(
    name = "constraint",
    deps = [
        ":node",
        ":problem_proto",
    ],
)

wcdp_library(
    name = "decomposable_bandit",
    deps = [
        ":generators_proto",
        ":problem_proto",
        ":random_rows",
        "//models/common:portable_math",
        "//models/common:random",
        "//models/common:status_macros",
    ],
)

wcdp_test(
    name = "decomposable_bandit_test",
    deps = [
        ":decomposable_bandit",
        ":model",
    ],
)

wcdp_library(
    name = "flat_tables",
    deps = [":node"],
)

wcdp_library(
    name = "hard_problems",
    deps = [
        ":generators_proto",
        ":problem_proto",
        ":project_maker",
        "//models/common:portable_math",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "project_maker",
    deps = [
        ":problem_proto",
        "//models/common:portable_math",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "identical_arms",
    deps = [
        ":generators_proto",
        ":problem_proto",
        ":random_rows",
        "//models/common:portable_math",
        "//models/common:random",
        "//models/common:status_macros",
    ],
)

wcdp_test(
    name = "identical_arms_test",
    deps = [
        ":identical_arms",
        ":model",
    ],
)

wcdp_library(name = "index_range")

wcdp_library(
    name = "model",
    deps = [
        ":constraint",
        ":flat_tables",
        ":folded_project",
        ":problem_proto",
        ":project",
        ":project_builder",
        ":read_constraint",
        ":read_project",
        ":signal",
        ":survey",
        "//models/common:check_ranges",
        "//models/common:criterion",
        "//models/common:magnitudes",
        "//models/common:status_macros",
    ],
)

wcdp_test(
    name = "hard_problems_test",
    deps = [
        ":hard_problems",
        ":model",
    ],
)

wcdp_test(
    name = "model_test",
    deps = [":model"],
)

wcdp_library(
    name = "node",
    deps = [":index_range"],
)

wcdp_library(
    name = "project",
    deps = [
        ":index_range",
        ":next_states",
        ":node",
        "//models/common:shared_numbers",
    ],
)

wcdp_library(
    name = "random_rows",
    deps = [
        ":model",
        ":problem_proto",
        "//models/common:random",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "project_arrays",
    deps = [
        ":long_rows",
        ":model",
        ":pack_rows",
        ":problem_proto",
        ":project_builder",
        ":signal",
        ":terminal_values",
        "//models/common:check_ranges",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "project_builder",
    copts = ["-O3"],
    deps = [
        ":long_rows",
        ":project",
        "//models/common:huge_pages",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "read_project",
    deps = [
        ":problem_proto",
        ":project",
        ":project_builder",
        ":signal",
        ":terminal_values",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "resource_allocation",
    deps = [
        ":generators_proto",
        ":problem_proto",
        ":random_rows",
        "//models/common:random",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "restless_bandit",
    deps = [
        ":generators_proto",
        ":model",
        ":problem_proto",
        ":random_rows",
        "//models/common:random",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "survey",
    deps = [
        ":constraint",
        ":project",
        ":signal",
        "//models/common:magnitudes",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "three_state_example",
    deps = [
        ":generators_proto",
        ":problem_proto",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "terminal_values",
    deps = [
        ":problem_proto",
        ":project",
        ":project_builder",
        ":signal",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "context",
    deps = [
        ":model",
        "//models/common:check_ranges",
        "//models/common:names",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "folded_project",
    deps = [
        ":project",
        ":signal",
    ],
)

wcdp_library(
    name = "read_constraint",
    deps = [
        ":constraint",
        ":problem_proto",
        ":read_project",
        ":signal",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "signal",
    deps = [
        ":index_range",
        ":node",
        ":problem_proto",
        ":project",
        ":project_builder",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "labels",
    deps = [":problem_proto"],
)

wcdp_library(
    name = "signal_benchmark",
    deps = [
        ":generators_proto",
        ":problem_proto",
        ":project_maker",
        "//models/common:portable_math",
        "//models/common:random",
    ],
)

wcdp_library(
    name = "pack_rows",
    copts = ["-O3"],
    deps = [
        ":long_rows",
        ":project",
        ":project_builder",
        "//models/common:huge_pages",
    ],
)

wcdp_library(
    name = "long_rows",
    deps = [
        "//models/common:huge_pages",
        "@wcdp_system//:eigen",
    ],
)

wcdp_library(name = "next_states")
