load("//tools:rules.bzl", "wcdp_library", "wcdp_proto", "wcdp_test")

package(default_visibility = ["//:models_and_above"])

wcdp_proto(name = "range_proto")

wcdp_library(
    name = "check_ranges",
    deps = [
        ":range_proto",
        ":status_macros",
        "@wcdp_system//:protobuf",
    ],
)

wcdp_library(
    name = "magnitudes",
    deps = ["@wcdp_system//:highway"],
)

wcdp_library(
    name = "message_file",
    deps = [
        ":plain_json",
        ":status_macros",
        ":text_file",
        "@wcdp_system//:protobuf",
    ],
)

wcdp_test(
    name = "message_file_test",
    deps = [
        ":message_file",
        ":text_file",
        "//models/finite:problem_proto",
    ],
)

wcdp_library(
    name = "plain_json",
    deps = [
        "@wcdp_system//:protobuf",
        "@wcdp_system//:simdjson",
    ],
)

wcdp_test(
    name = "plain_json_test",
    deps = [
        ":plain_json",
        ":random",
        "//models/finite:problem_proto",
    ],
)

wcdp_library(
    name = "portable_math",
    deps = ["@wcdp_system//:highway"],
)

wcdp_test(
    name = "portable_math_test",
    deps = [":portable_math"],
)

wcdp_library(
    name = "random",
    deps = [
        ":philox",
        ":portable_math",
    ],
)

wcdp_library(
    name = "random_batch",
    textual_hdrs = ["random_batch.cc"],
    deps = [
        ":random",
        "@wcdp_system//:highway",
    ],
)

wcdp_test(
    name = "random_batch_test",
    deps = [
        ":random_batch",
        ":vector_targets",
    ],
)

wcdp_library(name = "status_macros")

wcdp_library(
    name = "testing",
    testonly = True,
    deps = [
        "@wcdp_system//:protobuf",
        "@wcdp_testing//:gtest",
    ],
)

wcdp_library(
    name = "text_file",
    copts = ["-O3"],
    deps = [":status_macros"],
)

wcdp_library(
    name = "vector_targets",
    testonly = True,
    deps = ["@wcdp_system//:highway"],
)

wcdp_library(
    name = "criterion",
    deps = [":status_macros"],
)

wcdp_library(name = "merge_message")

wcdp_library(
    name = "csv",
    deps = [
        ":names",
        ":status_macros",
    ],
)

wcdp_library(
    name = "names",
    deps = [":text_file"],
)

wcdp_library(name = "huge_pages")

wcdp_library(name = "philox")

wcdp_test(
    name = "philox_test",
    deps = [":philox"],
)

wcdp_library(name = "shared_numbers")
