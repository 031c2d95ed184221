# Dependencies point one way, cli -> experiments -> solvers -> models. Each
# layer is visible to its own group alone.

package_group(
    name = "cli_and_above",
    packages = [
        "//api/...",
        "//cli/...",
        "//packaging/...",
        "//python/...",
        "//tests/...",
    ],
)

package_group(
    name = "experiments_and_above",
    includes = [":cli_and_above"],
    packages = ["//experiments/..."],
)

package_group(
    name = "solvers_and_above",
    includes = [":experiments_and_above"],
    packages = ["//solvers/..."],
)

package_group(
    name = "models_and_above",
    includes = [":solvers_and_above"],
    packages = ["//models/..."],
)

exports_files([
    "CITATION.cff",
    "LICENSE",
    "bazelw",
    "environment.yml",
])

filegroup(
    name = "manual",
    srcs = ["README.md"] + glob(["docs/*"]),
    visibility = [":cli_and_above"],
)
