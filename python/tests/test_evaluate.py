import threading

import numpy as np
import pytest
from support import BRIEF, bandits, random_arrays

import wcdp

QUICK = {"methods": ["lagrangian"], "policy_scenarios": 50}


def first_two(states):
    return np.broadcast_to(np.arange(states.shape[-1]) < 2, states.shape)


def value_of_mixing(problem, chances):
    """The value of a policy that acts on each copy with these chances, whatever the states."""
    total = 0
    for project, chance in zip(problem.projects, chances, strict=True):
        mix = [1 - chance, chance]
        rows = np.einsum("sat,a", project.P, mix)
        total += np.linalg.solve(np.eye(len(rows)) - problem.discount * rows, project.R @ mix)[0]
    return total


@pytest.mark.parametrize("count", [4, 30])
def test_value_and_gap(count):
    problem = bandits(count)
    found = problem.evaluate(first_two, batch=True, policy_scenarios=1000, **BRIEF)
    truth = value_of_mixing(problem, first_two(np.zeros(count)))
    assert abs(found.value - truth) < 4 * found.estimate.standard_error
    ours = problem.solve(policy_scenarios=1000, **BRIEF)
    assert {method: found[method] for method in ours} == dict(ours)
    assert found.gap.policy == "given_policy"
    # Each policy takes the bound that pairs best with it, which is about as tight as ours.
    bound, best = ours[found.gap.bound], ours[ours.best_bound]
    assert bound.interval[0] <= best.interval[1]
    assert found.gap.value == pytest.approx(bound.value - found.value)
    assert found.shortfall.value == pytest.approx(ours[ours.best_policy].value - found.value)
    assert found.policy.method == ours.policy.method


def test_our_own_policy_is_paired_with_itself():
    problem = bandits(30)
    policy = problem.solve(["myopic_policy"], scenarios=5).policy
    found = problem.evaluate(policy, ["myopic_policy"], scenarios=5)
    assert found.estimate.standard_error > 0
    assert found.shortfall.interval == (0, 0)
    assert found.gap is None


def test_a_random_policy_is_sampled_reproducibly_on_the_callers_thread():
    problem, threads = bandits(4, budget=1), set()

    def evaluate():
        rng = np.random.default_rng(0)

        def anyone(states):
            threads.add(threading.get_ident())
            return np.eye(4)[rng.integers(4, size=len(states))]

        return problem.evaluate(anyone, ["exact"], batch=True, policy_scenarios=3000).estimate

    estimate = evaluate()
    assert abs(estimate.value - value_of_mixing(problem, [0.25] * 4)) < 4 * estimate.standard_error
    assert estimate == evaluate()
    assert threads == {threading.get_ident()}


def test_every_signature():
    problem = bandits(horizon=4)
    turns = np.eye(8, dtype=int)
    forms = [
        lambda states, when: turns[when],
        lambda states, period=0: turns[period].tolist(),
        lambda states, *, t: turns[t] == 1,
        lambda period, states: turns[period] * 1.0,
    ]
    values = {problem.evaluate(form, **QUICK).value for form in forms}
    batched = problem.evaluate(lambda s, t: np.tile(turns[t], (len(s), 1)), batch=True, **QUICK)
    assert values == {batched.value}
    assert problem.evaluate(lambda states, k=0: turns[k], **QUICK).value not in values


@pytest.mark.parametrize("error", [KeyError("mine"), StopIteration(), KeyboardInterrupt()])
def test_an_exception_comes_back(error):
    def policy(states, period):
        if period == 3:
            raise error
        return first_two(states)

    for call in (lambda: bandits().evaluate(policy), lambda: bandits().simulate(policy, 5)):
        with pytest.raises(type(error)) as caught:
            call()
        assert caught.value is error
        assert caught.traceback[-1].name == "policy"


@pytest.mark.parametrize(
    ("late", "words"),
    [
        (np.ones(8), r"period 5: its usage of constraints\[0\] is 8, and must be at most 2"),
        (np.full(8, 2), "in period 5 the policy gives copy 0 action 2"),
        (np.full(8, 2**32), "in period 5, the policy's result has 4294967296"),
        ([0, 1], r"in period 5, the policy's result has shape \(2,\); expected \(8,\)"),
        (None, "in period 5, the policy's result must be an array"),
    ],
)
def test_a_mistake_names_the_period(late, words):
    with pytest.raises(ValueError, match=words):
        bandits().evaluate(lambda states, period: first_two(states) if period < 5 else late)


def test_a_policy_that_may_run_out_has_no_gap():
    # The second state forces a usage, and two copies there would exceed the budget.
    project = wcdp.Project([[1], [1]], [[[1 - 1e-9, 1e-9]], [[1, 0]]], [[0], [1]])
    found = wcdp.Problem(project, 30, budget=1, discount=0.5).evaluate(lambda s: 0 * s, **QUICK)
    assert found.estimate.kind is None
    assert found.gap is None
    assert "no lower bound" in found.notes["given_policy"]


def test_simulated_paths():
    problem = bandits(5, horizon=6)
    result = problem.solve(["exact"])
    seen = problem.simulate(result.policy, paths=2000)
    assert seen.states.shape == seen.actions.shape == (2000, 6, 5)
    totals = seen.rewards.sum(axis=1)
    assert abs(totals.mean() - result["exact"].value) < 4 * totals.std() / 2000**0.5
    R = np.array([project.R for project in problem.projects])
    np.testing.assert_allclose(
        seen.rewards, R[range(5), seen.states, seen.actions].sum(axis=-1), atol=1e-12
    )
    assert np.array_equal(problem.simulate(result.policy).states, seen.states[0])
    late = problem.simulate(first_two, 100, states=[2] * 5, period=4)
    assert late.states.shape == (2, 5)
    assert late.states[0].tolist() == [2] * 5


@pytest.mark.parametrize("copies", [6, 200])
@pytest.mark.parametrize("settings", [{}, {"periods": 300}])
def test_our_own_policy_falls_short_by_nothing_under_average_reward(copies, settings):
    arm = wcdp.Project(*random_arrays(3, 2), usage=[0, 1])
    problem = wcdp.Problem(arm, copies, budget=copies // 3, criterion="average")
    own = problem.solve(["greedy_policy"], policy_scenarios=20).policy
    found = problem.evaluate(own, ["greedy_policy"], policy_scenarios=20, **settings)
    assert (found.shortfall.value, found.shortfall.standard_error) == (0, 0)


def test_a_policy_that_never_repairs_is_no_bound():
    P = [[[1 - 1e-7, 1e-7], [1, 0]], [[0, 1], [1, 0]]]
    machine = wcdp.Project([[1, 0], [0, -1]], P, [0, 1], axes={"P": "state action next"})
    problem = wcdp.Problem(machine, 5, budget=1, criterion="average")
    found = problem.evaluate(lambda states: 0 * states, ["exact"], batch=True, policy_scenarios=200)
    assert found.estimate.kind is None
    assert "had not settled" in found.estimate.note
    assert found.gap is None
