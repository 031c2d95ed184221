load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:models_and_above"])

wcdp_library(
    name = "familiar",
    deps = [
        ":recipe",
        "//models/common:portable_math",
    ],
)

wcdp_library(
    name = "field_problems",
    deps = [
        ":familiar",
        ":held_out",
        "//models/finite:generators_proto",
    ],
)

wcdp_library(
    name = "held_out",
    deps = [":recipe"],
)

wcdp_library(
    name = "recipe",
    deps = ["//models/finite:project_maker"],
)

wcdp_test(
    name = "field_problems_test",
    deps = [
        ":field_problems",
        "//models/finite:model",
    ],
)
