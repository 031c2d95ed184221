load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns every case.
wcdp_experiments(tested_cases = {
    "conveyor": ["n200"],
    "conveyor_shares": ["n100"],
    "conveyor_uniform": ["n100"],
    "three_states": ["n200"],
    "three_states_shares": ["n100"],
})
