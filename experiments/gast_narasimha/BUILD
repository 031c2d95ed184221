load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns every case.
wcdp_experiments(tested_cases = {
    "conveyor": ["n50"],
    "random_seed1": ["n200"],
    "random_seed3": ["n50"],
    "three_states": ["n10"],
})
