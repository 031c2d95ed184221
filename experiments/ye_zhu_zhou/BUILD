load("//experiments:experiments.bzl", "wcdp_experiments")
load("//tools:rules.bzl", "wcdp_library")

wcdp_experiments()

wcdp_library(
    name = "preset",
    visibility = ["//:experiments_and_above"],
    deps = [
        "//models/finite:problem_proto",
        "//solvers/common:settings_proto",
    ],
)
