# Each folder is visible to itself and to those after it in this list, so none
# can use a later one. docs/architecture.md has the map.
FOLDERS = [
    "core",
    "mdp",
    "knapsack",
    "lagrangian",
    "exact",
    "simulation",
    "policies",
    "information",
    "methods",
]

[package_group(
    name = folder + "_and_above",
    includes = ["//:experiments_and_above"],
    packages = [
        "//solvers",
        "//solvers/certificate",
        "//solvers/outlook",
        "//solvers/saved",
    ] + ["//solvers/finite/%s/..." % user for user in FOLDERS[place:]],
) for place, folder in enumerate(FOLDERS)]
