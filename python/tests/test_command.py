"""Python and the command agree to the last digit, and read each other's files."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from support import (
    BRIEF,
    PUMPS,
    ROOT,
    as_message,
    assert_same_digits,
    bandits,
    command,
    command_json,
    random_arrays,
)

import wcdp


@pytest.mark.parametrize("criterion", [{"discount": 0.9}, {"horizon": 6}])
def test_arrays_against_a_file(criterion):
    R, P = random_arrays(4, 5, 3)
    usage = np.random.default_rng(1).random((4, 5, 3, 2)).round(2) * np.arange(3)[:, None]
    projects = [as_message(*parts) | {"copies": 3} for parts in zip(R, P, usage, strict=True)]
    constraints = [{"budget": 2.5}, {"budget": 3}]
    Path("p.json").write_text(
        json.dumps({"projects": projects, "constraints": constraints} | criterion)
    )
    problem = wcdp.Problem(wcdp.Stack(R, P, usage), 3, budget=[2.5, 3], **criterion)
    result = problem.solve(seed=7, threads=1, window=2, **BRIEF)
    assert result["information_trained"].samples > 0
    problem.save("saved.textproto")
    for path in ("p.json", "saved.textproto"):
        assert_same_digits(
            result, command_json("solve", path, seed=7, window=2, **BRIEF)["rows"][0]
        )


@pytest.mark.parametrize("flags", [{}, {"preset": "paper"}, {"effort": 0, "coupling": "common"}])
def test_a_file(flags):
    result = wcdp.read_problem(PUMPS).solve(**flags)
    assert_same_digits(result, command_json("solve", PUMPS, **flags)["rows"][0])


@pytest.mark.parametrize("name", ["p.policy", "p.json", "p.pb"])
@pytest.mark.parametrize("method", ["fitted_policy", "whittle_policy"])
def test_policies_cross_in_both_directions(name, method):
    problem = bandits(20, budget=3)
    problem.save("problem.json")
    command_json("policy", "problem.json", out="theirs_" + name, method=method, **BRIEF)
    policy = problem.solve(**BRIEF).policy_of(method)
    policy.save(name)
    assert Path(name).read_bytes() == Path("theirs_" + name).read_bytes()
    loaded = wcdp.read_policy(name)
    states = np.random.default_rng(0).integers(0, 3, (50, 20))
    assert np.array_equal(loaded(states), policy(states))
    assert (loaded.estimate, loaded.gap) == (policy.estimate, policy.gap)
    decision = command_json("act", name, states=",".join(map(str, states[0])))
    assert decision["actions"] == policy(states[0]).tolist()
    assert np.array_equal(loaded.problem.projects[4].R, problem.projects[4].R)


def test_a_policy_of_format_version_1():
    policy = wcdp.read_policy(ROOT / "tests/format_version_1/table_policy.textproto")
    assert policy([2, 0, 0, 0, 0]).tolist() == [1, 0, 0, 0, 0]


def test_indices():
    problem = bandits()
    problem.save("p.json")
    lines = list(csv.DictReader(command("indices", "p.json").splitlines()))
    ours = {
        "lagrangian_index": problem.solve("lagrangian").indices(),
        "whittle_index": problem.whittle_indices(),
    }
    for column, table in ours.items():
        assert [f"{index:.12g}" for index in table.flat] == [line[column] for line in lines]


def test_an_experiment_and_its_generator():
    name, case = "ye_zhu_zhou/table1", "n10_beta0.90"
    assert name in wcdp.experiments()
    table = wcdp.run(name, cases=[case], instances=1, seed=5)
    (message,) = command_json("run", name, cases=case, instances=1, seed=5)["rows"]
    assert_same_digits(table[case], message)
    assert table[case]["lagrangian"].published == 9.2971
    stream = message.get("stream", case)
    problem = wcdp.generate(
        "restless_bandit", seed=5, case=stream, **message["model"]["restless_bandit"]
    )
    again = problem.solve("lagrangian", weights="uniform", lagrangian_solver="one_lp")
    assert again["lagrangian"].value == table[case]["lagrangian"].value
    table.save("table.textproto")
    assert command("show", "table.textproto").rstrip() == repr(table)


def test_other_families():
    network = wcdp.generate("hub_and_spoke", spokes=2, periods=20)
    result = network.solve(scenarios=20, solves=1)
    assert result["dlp"].value > result["lagrangian"].value > result.policy.estimate.interval[0]
    assert not result.policy([0] * len(network.capacities)).any()
    assert result.policy(network.capacities, period=19).all()
    control = wcdp.generate("linear_quadratic_benchmark", projects=3).solve(scenarios=20)
    assert control["lagrangian"].kind == "lower_bound"
    assert "projects=3" in repr(control.problem)


@pytest.mark.parametrize("method", ["exact", "lp_update_policy", "whittle_policy"])
def test_policies_for_many_copies_under_average_reward(method):
    path = ROOT / "examples/three_states.textproto"
    problem = wcdp.read_problem(path)
    result = problem.solve([method])
    assert_same_digits(result, command_json("solve", path, methods=method)["rows"][0])
    result.policy.save("p.json")
    loaded = wcdp.read_policy("p.json")
    states = np.random.default_rng(0).integers(0, 3, (20, 30))
    assert np.array_equal(loaded(states), result.policy(states))
    found = problem.evaluate(loaded, ["lagrangian"], policy_scenarios=20)
    assert abs(found.value - result[method].value) < 4 * found.estimate.standard_error
