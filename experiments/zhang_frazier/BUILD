load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns every case.
wcdp_experiments(tested_cases = {
    "bernoulli_t15": ["n38400"],
    "bernoulli_t20": ["n600"],
})
