load("@wcdp_instance_files//:defs.bzl", "NEEDS_INSTANCE_FILES")
load("//experiments:experiments.bzl", "wcdp_experiments")

# `wcdp verify` reruns all 48 cases. These cover both horizons, three numbers of
# spokes, and the misprint.
TESTED_CASES = [
    "rm_200_4_1.0_4.0",
    "rm_200_5_1.2_8.0",
    "rm_200_6_1.6_4.0",
    "rm_600_4_1.2_4.0",
]

wcdp_experiments(
    data = ["@wcdp_instance_files//:all_files"],
    target_compatible_with = NEEDS_INSTANCE_FILES,
    test_args = [
        "--data_dir=../wcdp_instance_files/files",
        "--cases=" + ",".join(TESTED_CASES),
    ],
    # Fewer for the slow ones.
    tested_cases = {
        "gaps": TESTED_CASES[:1],
        "policies": TESTED_CASES[:2],
    },
)
