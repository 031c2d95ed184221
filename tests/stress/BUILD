load("//tools:rules.bzl", "wcdp_binary", "wcdp_library", "wcdp_test")

wcdp_library(
    name = "dice",
    testonly = True,
    deps = ["//models/common:random"],
)

wcdp_library(
    name = "excuses",
    testonly = True,
    deps = [
        "//models/finite:problem_proto",
        "//tests/support:brute_force",
        "//tests/support:plain_problem",
    ],
)

wcdp_test(
    name = "feedback_test",
    data = [
        "//examples:problems",
        "//tests/faults:inputs",
    ],
    deps = [
        ":awkward_problems",
        ":features",
        "//api:wcdp",
        "//models/finite:model",
        "//tests/support:small_problems",
        "//tests/support:true_optimum",
    ],
)

wcdp_test(
    name = "reserving_test",
    deps = [
        ":awkward_problems",
        ":features",
        "//api:wcdp",
        "//tests/support:true_optimum",
    ],
)

wcdp_binary(
    name = "stress",
    testonly = True,
    deps = [
        ":trial",
        "//models/common:message_file",
        "//solvers/common:parallel",
        "@wcdp_system//:absl_flags",
    ],
)

sh_test(
    name = "stress_test",
    timeout = "long",
    srcs = ["//tools:launch.sh"],
    args = [
        "$(rootpath :stress)",
        "--problems=300",
    ],
    data = [":stress"],
)

wcdp_library(
    name = "awkward_problems",
    testonly = True,
    deps = [
        ":dice",
        "//models/finite:problem_proto",
        "//models/network:network_proto",
    ],
)

wcdp_library(
    name = "treacherous_problems",
    testonly = True,
    deps = [
        ":awkward_problems",
        ":dice",
        "//models/finite:problem_proto",
    ],
)

wcdp_library(
    name = "trial",
    testonly = True,
    deps = [
        ":awkward_problems",
        ":dice",
        ":excuses",
        ":features",
        ":treacherous_problems",
        "//experiments:experiment_proto",
        "//experiments:rows",
        "//experiments/run:assemble",
        "//experiments/run:task",
        "//experiments/ye_zhu_zhou:preset",
        "//models/common:message_file",
        "//models/common:status_macros",
        "//models/finite:model",
        "//solvers/finite/core:separable_value",
        "//solvers/finite/methods:finite_options",
        "//solvers/saved:loaded_policy",
        "//solvers/saved:save_policy",
        "//tests/support:change_units",
        "//tests/support:true_optimum",
    ],
)

wcdp_test(
    name = "fast_paths_test",
    deps = [
        ":awkward_problems",
        "//models/common:status_macros",
        "//solvers/finite/exact:exact",
        "//solvers/finite/lagrangian:average_lagrangian",
        "//solvers/finite/lagrangian:lagrangian",
        "//solvers/finite/lagrangian:lagrangian_interior",
        "//solvers/finite/lagrangian:lagrangian_smoothing",
        "//tests/support:true_optimum",
    ],
)

wcdp_test(
    name = "saved_policies_test",
    deps = [
        ":awkward_problems",
        "//models/common:message_file",
        "//solvers:solve",
        "//solvers/finite/exact:policy_value",
        "//solvers/saved:loaded_policy",
        "//solvers/saved:save_policy",
    ],
)

wcdp_library(
    name = "features",
    testonly = True,
    visibility = ["//tests:__pkg__"],
    deps = [
        ":dice",
        "//models/finite:problem_proto",
        "//tests/support:plain_problem",
    ],
)

wcdp_test(
    name = "dynamic_fluid_test",
    data = ["//examples:problems"],
    deps = [
        ":awkward_problems",
        ":features",
        "//api:wcdp",
        "//solvers/common:linear_program",
        "//solvers/common:parallel",
        "//solvers/finite/lagrangian/dynamic:dynamic_fluid",
        "//tests/support:small_problems",
        "//tests/support:true_optimum",
    ],
)
