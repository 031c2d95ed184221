load("//tools:rules.bzl", "wcdp_library", "wcdp_test")

package(default_visibility = ["//:solvers_and_above"])

wcdp_library(
    name = "policy_iteration",
    copts = ["-O3"],
    deps = [
        ":state_elimination",
        "//models/finite:model",
        "//solvers/common:limits",
        "//solvers/finite:value_tensor",
        "//solvers/finite/lagrangian:markov_chain",
        "//solvers/finite/policies:table_policy",
    ],
)

wcdp_library(
    name = "state_elimination",
    deps = [
        "//models/finite:project",
        "//solvers/common:limits",
    ],
)

wcdp_test(
    name = "policy_iteration_test",
    deps = [
        ":state_elimination",
        "//models/common:random",
        "//solvers/finite:exact",
        "//solvers/finite/lagrangian:markov_chain",
        "//solvers/finite/simulation:policy_value",
    ],
)
