import contextlib
import json
import re
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from support import PUMPS, as_message, bandits, command, random_arrays

import wcdp

R, P = random_arrays(3, 2)
ARM = wcdp.Project(R, P, [0, 1])


def changed(array, place, value):
    array = array.copy()
    array[place] = value
    return array


def by_pair(s=(0, 1, 2), a=(0, 0, 0), rows=P[:, 0]):
    return wcdp.Problem(wcdp.Project(R[:, 0], rows, s_indices=s, a_indices=a), discount=0.9)


@pytest.mark.parametrize(
    ("reward", "rows"),
    [
        (changed(R, (1, 1), np.inf), P),
        (changed(R, (1, 1), np.nan), P),
        (changed(R, (0, 1), 1e31), P),
        (changed(R, 2, -np.inf), P),
        (R, changed(P, (2, 0, 1), -0.25)),
        (R, changed(P, (2, 0), 0.5)),
    ],
)
def test_a_wrong_number_gets_the_commands_message(reward, rows):
    message = {"discount": 0.9, "projects": [as_message(reward, rows, np.zeros((3, 2, 0)))]}
    Path("bad.json").write_text(re.sub("(-?Infinity|NaN)", r'"\1"', json.dumps(message)))
    with pytest.raises(ValueError, match=r"projects\[0\]: states") as error:
        wcdp.Problem(wcdp.Project(reward, rows), discount=0.9)
    assert command("solve", "bad.json", status=2) == f"wcdp: bad.json: {error.value}\n"
    with pytest.raises(ValueError, match=re.escape(f"bad.json: {error.value}")):
        wcdp.read_problem("bad.json")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: wcdp.Project(R, P.transpose(1, 0, 2)),
            "P has shape (2, 3, 3); expected (3, 2, 3)",
        ),
        (lambda: wcdp.Project(R[None], P[None]), "see Stack"),
        (lambda: wcdp.Project(R, P, [0, 1, 2]), "usage has shape (3,); expected (2,)"),
        (lambda: wcdp.Project([[1, 2], [3]], P), "R must be an array of real numbers"),
        (lambda: wcdp.Project(R + 1j, P), "R must be an array of real numbers"),
        (lambda: wcdp.Project(np.ma.masked_less(R, 0), P), "R has masked entries"),
        (lambda: wcdp.Project(R, scipy.sparse.eye(3)), "s_indices and a_indices"),
        (
            lambda: wcdp.Project.from_bandit(P[:, 0], P[:, 1], R, R),
            "R0 has shape (3, 2); expected (3,)",
        ),
        (lambda: wcdp.Stack(R, P), "expected (projects, states, actions)"),
        (lambda: by_pair(s=[0, 1, 3]), "s_indices has 3, but P has 3 states"),
        (lambda: by_pair(s=[0, 2, 2], a=[0, 0, 1]), "states[1]: has no action"),
        (lambda: by_pair(s=[0, 0, 1]), "action 0 is negative, repeated"),
        (lambda: by_pair(a=[0, 0.5, 1]), "a_indices has 0.5"),
        (lambda: by_pair(rows=scipy.sparse.csr_array((3, 3))), "next sums to 0"),
        (lambda: by_pair(a=[0, 0, 2**31 - 1]).save("x"), "too large to save"),
        (lambda: wcdp.Problem([]), "projects is empty"),
        (lambda: wcdp.Problem([R]), "must be a Project or a Stack"),
        (lambda: wcdp.Problem(ARM, budget=1), "discount is missing"),
        (lambda: wcdp.Problem(ARM, discount=0.9), "no budget"),
        (lambda: wcdp.Problem(ARM, budget=np.nan, discount=0.9), "budget is nan"),
        (lambda: wcdp.Problem(ARM, budget=[1, 2], horizon=3), "or (3,) by period"),
        (
            lambda: wcdp.Problem(ARM, budget=1, sense="<", discount=0.9),
            "at_most, exactly, at_least",
        ),
        (lambda: wcdp.Problem(ARM, 0, budget=1, discount=0.9), "copies is 0"),
        (lambda: wcdp.Problem(ARM, [1, 2], budget=1, discount=0.9), "copies has shape (2,)"),
        (lambda: wcdp.Problem([ARM, wcdp.Project(R, P)], budget=1), "usage of 0 resources"),
        (lambda: wcdp.Problem(wcdp.Project.by_period([R, R], P), horizon=3), "for 2 periods"),
        (
            lambda: wcdp.Problem(wcdp.Project(R, P, initial_state=3), horizon=1),
            "initial_state is 3",
        ),
        (lambda: wcdp.Problem(ARM, budget=2, sense="exactly", horizon=2).solve(), "be met"),
        (lambda: bandits().solve(["nope"]), "greedy_policy"),
        (lambda: bandits().solve(scenario=5), "unknown setting 'scenario'"),
        (lambda: bandits().solve(scenarios=1), "scenarios is 1; it must be at least 2"),
        (lambda: bandits().solve(coupling="x"), "independent|common|sorted"),
        (lambda: bandits().solve(seed=-1), "seed is -1"),
        (lambda: bandits(50).solve(["exact"]), "too large"),
        (lambda: bandits(2).solve(["exact"]).policy([0, 3]), "states[1] is 3"),
        (lambda: bandits(2).solve(["exact"]).policy([0]), "states has length 1"),
        (lambda: bandits(2, horizon=2).solve(["exact"]).policy([0, 0], 2), "period is 2"),
        (lambda: bandits(2).solve(["exact"]).multipliers, "'lagrangian' was not run"),
        (lambda: bandits().solve(["lagrangian"]).policy, "no method gave a policy"),
        (lambda: bandits().simulate(lambda s: 0 * s), "periods is None"),
        (lambda: ARM.whittle_indices(1.5), "must be at most 1"),
        (lambda: wcdp.read_policy(PUMPS), "this is a problem"),
        (lambda: wcdp.generate("bandit"), "restless_bandit"),
        (lambda: wcdp.generate("restless_bandit", arms=3), "arms"),
        (lambda: wcdp.run("table1"), "ye_zhu_zhou/table1"),
        (lambda: wcdp.run("ye_zhu_zhou/table1", cases=["x"]), "n10_beta0.90"),
    ],
)
def test_the_error_names_the_cause(call, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        call()


def test_files_that_cannot_be_read_or_written():
    with pytest.raises(FileNotFoundError, match="absent"):
        wcdp.read_problem("absent.json")
    Path("file").touch()
    with pytest.raises(OSError, match="file"):
        bandits().save("file/inside.json")


def test_a_damaged_sparse_matrix():
    rows = scipy.sparse.csr_array(P[:, 0])
    rows.indptr[1] = 10**6
    with pytest.raises(ValueError, match="ind"):
        by_pair(rows=rows)


@pytest.mark.filterwarnings("ignore:this policy depends on the period")
def test_no_argument_brings_anything_but_a_result_or_a_value_error():
    junk = [
        None,
        -1,
        0,
        1,
        0.5,
        2**31,
        2**70,
        np.nan,
        -np.inf,
        "",
        "x",
        "\udcff",
        b"x",
        [],
        [[]],
        {},
    ]
    junk += [[None], [0, 1], [[0, 1]], np.zeros((0, 0)), np.ones((3, 2, 0)), object(), R, P, len]
    problem = bandits(2, budget=1)
    result = problem.solve(["exact", "lagrangian"])

    def made(make):
        return lambda **given: wcdp.Problem(make(**given), budget=1, horizon=3).solve("lagrangian")

    common = {"R": R, "P": P, "usage": [0, 1], "initial_state": 0, "name": ""}
    named = {
        "cost": R,
        "P": P,
        "usage": [0, 1],
        "terminal_cost": [0, 1, 2],
        "axes": None,
        "initial_state": "new",
        "state_names": ["new", "worn", "old"],
        "action_names": ["wait", "mend"],
    }
    weather = {"P": [[0.5, 0.5], [0, 1]], "names": ["dry", "wet"], "initial_state": "dry"}
    shared = {
        "projects": wcdp.Project(**named),
        "copies": 2,
        "horizon": 2,
        "budget_by_signal": [1, 2],
        "total_budget": None,
        "carry_over": True,
        "signal": wcdp.Signal(**weather),
        "resource_names": ["crew"],
        "period_names": ["May", "June"],
    }
    signalled = wcdp.Problem(**shared)
    solved = signalled.solve(["exact", "lagrangian"])
    present = {"states": ["new", "old"], "period": 1, "signal": "wet", "balances": [0]}
    pairs = {
        "R": R[:, 0],
        "P": P[:, 0],
        "usage": [0] * 3,
        "s_indices": range(3),
        "a_indices": [0] * 3,
    }
    whole = {
        "projects": ARM,
        "copies": 2,
        "budget": 1,
        "sense": "at_most",
        "discount": 0.9,
        "horizon": 3,
    }
    solve = {
        "methods": "myopic_policy",
        "seed": 1,
        "threads": 1,
        "preset": "tight",
        "multipliers": 1,
    }
    simulate = {"policy": result.policy, "periods": 2, "paths": 1, "states": [0, 0], "period": 0}
    calls = [
        (made(wcdp.Project), common),
        (made(wcdp.Project), pairs),
        (made(wcdp.Project.by_period), common),
        (made(wcdp.Stack), common | {"R": [R, R]}),
        (
            made(wcdp.Project.from_bandit),
            {"P0": P[:, 0], "P1": P[:, 1], "R0": R[:, 0], "R1": R[:, 1]},
        ),
        (made(wcdp.Project), named),
        (made(wcdp.Stack), named | {"cost": [R, R], "initial_state": ["new", "old"]}),
        (wcdp.Signal, weather),
        (wcdp.Problem, whole),
        (wcdp.Problem, shared),
        (solved.policy, present),
        (signalled.simulate, present | {"policy": solved.policy}),
        (signalled.action_names, {"states": ["new", "old"], "actions": [0, 1]}),
        (problem.solve, solve | {"scenarios": 4, "effort": 0}),
        (problem.simulate, simulate),
        (result.policy, {"states": [0, 0], "period": 0}),
        (result.state_values, {"method": "exact", "period": 0}),
        (result.policy_of, {"method": "exact"}),
        (ARM.whittle_indices, {"discount": 0.9}),
        (wcdp.generate, {"generator": "restless_bandit", "projects": 2, "case": "", "instance": 0}),
    ]
    for call, good in calls:
        call(**good)
        for name in good:
            for value in junk:
                with contextlib.suppress(ValueError):
                    call(**good | {name: value})
