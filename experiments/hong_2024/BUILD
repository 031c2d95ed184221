load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns every case.
wcdp_experiments(tested_cases = {
    "conveyor_bonus": ["n200"],
    "dirichlet_355": ["n200"],
    "dirichlet_582": ["n200"],
    "non_sa_12": ["n100"],
    "non_sa_8": ["n100"],
    "three_states": ["n200"],
})
