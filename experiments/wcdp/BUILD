load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns every case.
wcdp_experiments(tested_cases = {
    "ablation": ["three_actions"],
    # Certain moves, and a finite horizon.
    "hard": [
        "clockwork_n12",
        "trials_n12",
    ],
})
