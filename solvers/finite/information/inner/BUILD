load("//tools:rules.bzl", "wcdp_library")

package(default_visibility = ["//solvers/finite:information_and_above"])

wcdp_library(name = "inner_solver")
