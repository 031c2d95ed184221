"""Signals, costs, terminal values and budgets that carry over."""

import functools
import itertools
import pickle

import numpy as np
import pytest
from support import BRIEF, ROOT, command_json, random_arrays

import wcdp

CHAIN = np.array([[0.8, 0.2], [0.4, 0.6]])
USAGE = np.array([0, 1, 3])
BUDGETS = np.array([[1, 2], [0, 1], [2, 0]])
COSTS, ROWS = random_arrays(2, 2, 3)
SALVAGE = np.array([[-4.0, 1.0], [0.0, 3.0]])


def fleet():
    """Two copies with every feature at once."""
    versions = [
        wcdp.Project(cost=COSTS[s], P=ROWS[s], usage=USAGE, terminal_cost=SALVAGE[s])
        for s in range(2)
    ]
    return wcdp.Problem(
        wcdp.Project.by_signal(versions),
        copies=2,
        budget_by_signal=BUDGETS,
        carry_over=True,
        signal=wcdp.Signal(CHAIN, ["dry", "wet"], initial_state="wet"),
        horizon=3,
        discount=0.9,
    )


def fleets_cost(policy=None):
    """The same by plain recursion: the optimum, or a policy's cost."""

    @functools.cache
    def cost(t, s, states, balance):
        if t == 3:
            return SALVAGE[s, list(states)].sum()
        choices = itertools.product(range(3), repeat=2)
        if policy is not None:
            choices = [tuple(policy(np.array(states), t, signal=s, balances=[balance]))]
        return min(
            COSTS[s, states, actions].sum()
            + 0.9
            * sum(
                CHAIN[s, after] * ROWS[s, states, actions, y].prod() * cost(t + 1, after, y, left)
                for after in range(2)
                for y in itertools.product(range(2), repeat=2)
            )
            for actions in choices
            if (left := balance + BUDGETS[t, s] - USAGE[list(actions)].sum()) >= 0
        )

    return cost(0, 1, (0, 0), 0)


def test_every_feature_at_once_matches_plain_recursion(tmp_path):
    problem = fleet()
    result = problem.solve(["exact", "lagrangian", "greedy_policy"], scenarios=400)
    assert result["exact"].value == pytest.approx(fleets_cost())
    assert result["lagrangian"].kind == "lower_bound"
    assert result["lagrangian"].value <= fleets_cost()
    greedy = result["greedy_policy"]
    assert greedy.kind == "upper_bound"
    assert greedy.value == pytest.approx(
        fleets_cost(result.policy_of("greedy_policy")), abs=4 * greedy.standard_error
    )
    result.policy.save(tmp_path / "policy.json")
    assert fleets_cost(wcdp.read_policy(tmp_path / "policy.json")) == pytest.approx(fleets_cost())
    assert "costs" in repr(result.policy)
    assert result.multipliers.shape == (3, 2, 1)
    assert result.state_values().shape == result.indices().shape == (2, 1, 2)


def test_a_saved_or_pickled_problem_is_the_same(tmp_path):
    fleet().save(tmp_path / "fleet.json")
    read = wcdp.read_problem(tmp_path / "fleet.json")
    rebuilt = wcdp.Problem(
        read.projects,
        read.copies,
        budget_by_signal=read.budget,
        carry_over=read.carry_over,
        signal=read.signal,
        horizon=read.horizon,
        discount=read.discount,
    )
    for problem in (read, rebuilt, pickle.loads(pickle.dumps(fleet()))):
        assert problem.in_costs
        assert problem.signal.names == ("dry", "wet")
        assert problem.solve(["exact"])["exact"].value == pytest.approx(fleets_cost())
    line = command_json("solve", tmp_path / "fleet.json", methods="exact")["rows"][0]
    assert line["estimates"][0]["value"] == pytest.approx(fleets_cost())


def test_a_users_policy_sees_the_signal_and_the_balances():
    def thrifty(states, signal, balances, period):
        return [int(balances[0] + BUDGETS[period, signal] >= 1 and states[0] == 0), 0]

    estimate = fleet().evaluate(thrifty, ["lagrangian"], scenarios=400).estimate
    truth = fleets_cost(lambda states, t, **more: thrifty(states, period=t, **more))
    assert estimate.value == pytest.approx(truth, abs=4 * estimate.standard_error)
    with pytest.raises(ValueError, match="breaks a constraint in period 0"):
        fleet().evaluate(lambda states: [2, 2], ["lagrangian"], **BRIEF)


def test_paths_keep_the_balance():
    problem = fleet()
    paths = problem.simulate(problem.solve(["exact"]).policy, paths=50)
    assert set(paths.signals[:, 0]) == {1}
    assert set(paths.signals[:, 1]) == {0, 1}
    left = np.cumsum(BUDGETS[range(3), paths.signals] - USAGE[paths.actions].sum(axis=2), axis=1)
    assert left.min() >= 0
    np.testing.assert_array_equal(paths.balances[:, 1:, 0], left[:, :-1])
    first = COSTS[1, paths.states[:, 0], paths.actions[:, 0]].sum(axis=1)
    np.testing.assert_allclose(paths.costs[:, 0], first)


def test_a_policy_needs_the_signal_and_the_balances():
    policy = fleet().solve(["greedy_policy"], **BRIEF).policy
    np.testing.assert_array_equal(policy([0, 1], 0, signal=" WET"), policy([0, 1], 0, signal=1))
    assert policy([[0, 1]] * 2, 1, signal=["dry", 1], balances=[[0], [3]]).shape == (2, 2)
    for arguments, message in (
        ({"balances": [0]}, "signal is missing; it must be one of: 'dry', 'wet'"),
        ({"signal": "damp", "balances": [0]}, "signal is 'damp'; it must be one of: 'dry', 'wet'"),
        ({"signal": 0}, "balances is missing"),
        ({"signal": 0, "balances": [-1]}, r"balances\[0\] is -1"),
    ):
        with pytest.raises(ValueError, match=message):
            policy([0, 1], 1, **arguments)


def test_versions_may_be_stacks_by_period_or_sparse():
    sparse = pytest.importorskip("scipy.sparse")
    R, P = random_arrays(2, 3, 4, 2)

    def optimum(projects):
        problem = wcdp.Problem(projects, budget=1, horizon=3, signal=wcdp.Signal(CHAIN))
        return problem.solve(["exact"])["exact"].value

    def each(make):
        return [wcdp.Project.by_signal(make(s, n) for s in range(2)) for n in range(3)]

    plain = optimum(each(lambda s, n: wcdp.Project(R[s, n], P[s, n], [0, 1])))
    pairs = {"s_indices": np.repeat(range(4), 2), "a_indices": [0, 1] * 4}
    for projects in (
        wcdp.Stack.by_signal(wcdp.Stack(R[s], P[s], [0, 1]) for s in range(2)),
        each(lambda s, n: wcdp.Project.by_period([R[s, n]] * 3, P[s, n], [0, 1])),
        each(
            lambda s, n: wcdp.Project(
                R[s, n].ravel(), sparse.csr_array(P[s, n].reshape(8, 4)), [0, 1] * 4, **pairs
            )
        ),
    ):
        assert optimum(projects) == pytest.approx(plain)


def test_costs_mirror_rewards():
    R, P = random_arrays(4, 3, 2)
    gains, costs = (
        wcdp.Problem(stack, budget=1, discount=0.9).solve(**BRIEF)
        for stack in (wcdp.Stack(R, P, [0, 1]), wcdp.Stack(cost=-R, P=P, usage=[0, 1]))
    )
    assert [-line.value for line in gains.values()] == [line.value for line in costs.values()]
    assert gains.gap.interval == costs.gap.interval
    np.testing.assert_array_equal(costs.v, -gains.v)
    np.testing.assert_array_equal(costs.indices(), gains.indices())


def test_a_total_budget_is_spent_when_it_pays():
    # Each period pays more than the last, so the whole budget waits for the end.
    project = wcdp.Project.by_period([[[0, t]] for t in (1, 2, 5)], np.ones((1, 2, 1)), [0, 1])
    problem = wcdp.Problem(project, 3, total_budget=4, horizon=3)
    assert problem.solve(["exact"])["exact"].value == pytest.approx(3 * 5 + 2)
    assert problem.budget.tolist() == [[4], [0], [0]]


def test_the_arrays_of_a_file_have_an_axis_of_signals():
    problem = wcdp.read_problem(ROOT / "examples" / "weather.json")
    assert problem.projects[0].P.shape == (3, 3, 3, 3)
    result = problem.solve(["exact"])
    assert result.v[(1, *problem.initial_states)] == pytest.approx(45.181225)


ONE = wcdp.Project(*random_arrays(3, 2), [0, 1])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: wcdp.Project(COSTS[0], ROWS[0], cost=COSTS[0]), "exactly one of R and cost"),
        (lambda: wcdp.Project(COSTS[0], ROWS[0], terminal_cost=[0, 1]), "goes with cost"),
        (lambda: wcdp.Project(COSTS[0], ROWS[0], terminal_reward=[0]), r"has shape \(1,\)"),
        (
            lambda: wcdp.Problem(wcdp.Project(cost=COSTS[0] * np.nan, P=ROWS[0]), horizon=1),
            "cost is nan",
        ),
        (
            lambda: wcdp.Problem(
                wcdp.Project(COSTS[0], ROWS[0], terminal_reward=[0, 1]), discount=0.5
            ),
            "terminal values need a horizon",
        ),
        (
            lambda: wcdp.Problem([ONE, fleet().projects[0]], budget=1, horizon=3),
            "versions for 2 signals, but the problem has no signal",
        ),
        (
            lambda: wcdp.Project.by_signal([ONE, wcdp.Project(COSTS[0], ROWS[0], USAGE)]),
            r"versions\[1\] differs from the others in its states or actions",
        ),
        (lambda: wcdp.Problem(ONE, budget=1, carry_over=True, discount=0.5), "needs a horizon"),
        (lambda: wcdp.Problem(ONE, budget=1, total_budget=1, horizon=2), "only one of"),
        (lambda: wcdp.Problem(ONE, budget_by_signal=[1, 2], horizon=2), "needs a signal"),
        (lambda: wcdp.Signal([[1, 0]]), r"expected \(signals, signals\)"),
        (
            lambda: wcdp.Problem(ONE, budget=1, horizon=2, signal=wcdp.Signal(CHAIN / 2)),
            r"signal: states\[0\]: next sums to 0.5",
        ),
    ],
)
def test_mistakes_are_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()
