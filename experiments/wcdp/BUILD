load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns every case.
wcdp_experiments(tested_cases = {
    "ablation": [
        "bandit_n10",
        "three_actions",
    ],
    # Two constraints, certain moves, a finite horizon, and usages off the grid.
    "hard": [
        "maintenance_n12",
        "clockwork_n12",
        "trials_n12",
        "grants_n12",
    ],
})
