load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:models_and_above"])

wcdp_library(
    name = "chance_table",
    deps = [
        ":keyed_rows",
        ":table",
        "//models/common:status_macros",
        "//models/finite:project_builder",
    ],
)

wcdp_library(
    name = "keyed_rows",
    deps = [
        ":table",
        "//models/common:names",
        "//models/common:status_macros",
    ],
)

wcdp_library(name = "number_text")

wcdp_library(
    name = "present_states",
    deps = [
        ":table",
        ":table_set",
        "//models/common:status_macros",
        "//models/finite:labels",
        "//models/finite:model",
        "//models/finite:problem_proto",
    ],
)

wcdp_library(
    name = "project_types",
    deps = [
        ":chance_table",
        ":keyed_rows",
        ":value_tables",
        "//models/common:names",
        "//models/common:status_macros",
        "//models/finite:problem_proto",
    ],
)

wcdp_library(
    name = "read_frame",
    deps = [
        ":chance_table",
        ":keyed_rows",
        ":table_set",
        "//models/common:status_macros",
        "//models/finite:problem_proto",
        "//models/finite:signal",
    ],
)

wcdp_library(
    name = "read_tables",
    deps = [
        ":chance_table",
        ":project_types",
        ":read_frame",
        ":table",
        ":table_set",
        ":value_tables",
        "//models/common:status_macros",
        "//models/finite:model",
        "//models/finite:problem_proto",
    ],
)

wcdp_library(
    name = "table",
    deps = [
        ":number_text",
        "//models/common:check_ranges",
        "//models/common:csv",
        "//models/common:names",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "table_files",
    deps = [
        ":read_tables",
        ":table",
        ":table_set",
        "//models/common:status_macros",
        "//models/common:text_file",
        "//models/finite:problem_proto",
    ],
)

wcdp_library(
    name = "table_set",
    deps = [
        ":table",
        "//models/common:names",
        "//models/common:status_macros",
    ],
)

wcdp_library(
    name = "value_tables",
    deps = [
        ":keyed_rows",
        ":table_set",
        "//models/common:status_macros",
        "//models/finite:problem_proto",
        "//models/finite:project_builder",
    ],
)

wcdp_test(
    name = "number_text_test",
    deps = [":number_text"],
)

wcdp_test(
    name = "read_tables_test",
    deps = [
        ":present_states",
        ":read_tables",
        "//models/common:text_file",
        "//models/finite:model",
    ],
)
