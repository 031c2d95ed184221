load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns every case.
wcdp_experiments(tested_cases = {
    "ablation": ["bandit_n10"],
    "field": ["outreach_n50"],
    "hard": ["trials_n12"],
    "shared_signal": ["n2500"],
})
