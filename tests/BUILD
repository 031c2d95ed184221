load("//tools:rules.bzl", "wcdp_benchmark", "wcdp_binary", "wcdp_test")

exports_files(["format_version_1/lp_update_policy.textproto"])

wcdp_test(
    name = "claims_test",
    data = glob(["format_version_1/*"]) + ["//experiments:root_files"],
    deps = [
        "//experiments:rows",
        "//experiments/compare:published_table",
        "//experiments/run:catalog",
        "//experiments/run:policy_file",
        "//experiments/run:runner",
        "//experiments/run:solve_plan",
        "//models/common:message_file",
        "//models/common:text_file",
        "//solvers/common:statistics",
        "//solvers/saved:loaded_policy",
    ],
)

wcdp_test(
    name = "fronts_test",
    data = [
        "fuzz_seeds/instance.txt",
        "//cli:wcdp",
    ],
    deps = [
        "//api:wcdp",
        "//experiments:rows",
        "//models/common:message_file",
        "//models/common:text_file",
        "//tests/support:small_problems",
    ],
)

wcdp_test(
    name = "planned_solve_test",
    deps = [
        "//api:wcdp",
        "//tests/support:small_problems",
        "//tests/support:true_optimum",
    ],
)

wcdp_benchmark(
    name = "finite_benchmark",
    deps = [
        "//experiments/ye_zhu_zhou:preset",
        "//models/common:message_file",
        "//models/common:text_file",
        "//models/common:vector_targets",
        "//models/finite:resource_allocation",
        "//models/finite:restless_bandit",
        "//solvers:solve",
        "//solvers/common:parallel",
        "//solvers/finite/methods:finite_instance",
        "//solvers/finite/methods:finite_methods",
        "//tests/support:plain_relaxation",
        "//solvers/finite/policies/indices:whittle",
        "//tests/support:call_method",
        "//tests/support:peak_memory",
        "//tests/support:small_problems",
        "//tests/support:stopwatch",
    ],
)

wcdp_binary(
    name = "input_fuzzer",
    linkopts = ["-fsanitize=fuzzer"],
    tags = ["manual"],
    deps = [
        "//experiments/compare:published_table",
        "//models/common:message_file",
        "//models/common:text_file",
        "//models/finite:model",
        "//models/linear_quadratic:control_model",
        "//models/network:network_model",
        "//models/network:topaloglu_reader",
        "//models/queueing:queue_model",
        "//models/tables:present_states",
        "//models/tables:read_tables",
    ],
)

wcdp_test(
    name = "theorems_test",
    timeout = "long",
    deps = [
        "//solvers/finite/lagrangian:alp",
        "//solvers/finite/exact:exact",
        "//solvers/finite/methods:finite_instance",
        "//solvers/finite/methods:finite_methods",
        "//solvers/finite/information:guarantees",
        "//tests/support:brute_force",
        "//tests/support:finite_fixtures",
        "//tests/support:rule_of",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)

wcdp_test(
    name = "units_test",
    deps = [
        "//experiments:rows",
        "//experiments/run:runner",
        "//experiments/ye_zhu_zhou:preset",
        "//models/finite:resource_allocation",
        "//models/network:hub_and_spoke",
        "//models/queueing:queue_benchmark",
        "//solvers/finite/methods:finite_options",
        "//tests/support:change_units",
        "//tests/support:small_problems",
    ],
)

wcdp_test(
    name = "validity_test",
    timeout = "long",
    deps = [
        "//solvers/common:statistics",
        "//solvers/finite/information/penalty:adapted_penalty",
        "//solvers/finite/methods:finite_instance",
        "//solvers/finite/methods:finite_methods",
        "//solvers/finite/methods:finite_options",
        "//solvers/finite/policies:score_policy",
        "//solvers/finite/simulation:simulate",
        "//tests/support:brute_force",
        "//tests/support:finite_fixtures",
        "//tests/support:rule_of",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)

sh_test(
    name = "cli_test",
    srcs = ["cli_test.sh"],
    data = [
        "shell_checks.sh",
        "//:CITATION.cff",
        "//cli:wcdp",
        "//tests/faults:inputs",
    ],
)

sh_test(
    name = "docs_test",
    srcs = ["docs_test.sh"],
    data = [
        "shell_checks.sh",
        "//:manual",
        "//cli:wcdp",
    ],
)

sh_test(
    name = "bazelw_test",
    srcs = ["bazelw_test.sh"],
    data = [
        "shell_checks.sh",
        "//:bazelw",
        "//:environment.yml",
        "//tools:conda.sh",
    ],
)

sh_test(
    name = "plan_test",
    srcs = ["plan_test.sh"],
    data = [
        "shell_checks.sh",
        "//cli:wcdp",
    ],
)

sh_test(
    name = "package_test",
    srcs = ["package_test.sh"],
    data = [
        "shell_checks.sh",
        "//packaging:deb",
    ],
)

# It needs MPI, so only .ci/run asks for it.
sh_test(
    name = "mpi_test",
    srcs = ["mpi_test.sh"],
    data = [
        "shell_checks.sh",
        "//cli:wcdp",
        "//cli:wcdp_mpi",
    ],
    tags = ["manual"],
)

wcdp_test(
    name = "conformance_test",
    deps = [
        "//experiments:rows",
        "//experiments/run:runner",
        "//experiments/run:task",
        "//models/common:message_file",
        "//solvers/common:parallel",
        "//tests/support:run_method",
        "//tests/support:small_problems",
    ],
)

wcdp_test(
    name = "features_test",
    data = ["//examples:problems"],
    deps = [
        "//api:wcdp",
        "//models/finite:model",
        "//tests/stress:features",
        "//tests/support:plain_problem",
        "//tests/support:small_problems",
        "//tests/support:true_optimum",
    ],
)
