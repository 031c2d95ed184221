load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:mdp_and_above"])

wcdp_library(
    name = "average_mdp",
    deps = [
        ":best_classes",
        ":components",
        ":long_run_chain",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "best_classes",
    deps = [
        ":components",
        ":stopping",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "components",
    deps = [
        "//models/finite:project",
        "//solvers/common:limits",
    ],
)

wcdp_library(
    name = "long_run_chain",
    deps = [
        ":components",
        "//models/common:status_macros",
        "//models/finite:project",
        "//solvers/finite/mdp:eliminated_chain",
    ],
)

wcdp_library(
    name = "stopping",
    deps = [
        "//models/common:status_macros",
        "//solvers/common:limits",
    ],
)
