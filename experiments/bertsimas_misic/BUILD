load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns every case.
wcdp_experiments(tested_cases = {
    "tables2_3": ["rstls_det_sbr_beta0.9"],
    "tables4_5": ["m5_n5"],
})
