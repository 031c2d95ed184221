load("//experiments:experiments.bzl", "wcdp_experiments")

wcdp_experiments()
