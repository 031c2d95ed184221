load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns every case.
wcdp_experiments(tested_cases = {"v1": [
    "charging",
    "random_arm_n10",
]})
