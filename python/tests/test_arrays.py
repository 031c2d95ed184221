"""Every way to give one problem must give one answer."""

import numpy as np
import pytest
import scipy.sparse
from support import random_arrays

import wcdp

R, P = random_arrays(4, 3)
USAGE = np.array([[0, 1, 2]] * 4)
STATE, ACTION = np.indices(R.shape).reshape(2, -1)


def optimum(projects, copies=2, budget=2, **more):
    problem = wcdp.Problem(projects, copies, budget=budget, **more or {"discount": 0.9})
    return problem.solve(["exact"])["exact"].value


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        lambda a: np.repeat(a, 2, axis=0)[::2],
        lambda a: a[::-1].copy()[::-1],
        lambda a: a.astype(a.dtype.newbyteorder()),
        lambda a: a.astype(object),
        lambda a: a.astype(np.longdouble),
    ],
)
def test_any_layout(convert):
    assert optimum(wcdp.Project(*map(convert, (R, P, USAGE)))) == optimum(wcdp.Project(R, P, USAGE))


@pytest.mark.parametrize("usage", [[0, 1, 2], USAGE[..., None], USAGE.astype(np.uint8)])
def test_forms_of_usage(usage):
    assert optimum(wcdp.Project(R, P, usage)) == optimum(wcdp.Project(R, P, USAGE))


def test_integers_and_booleans():
    project = wcdp.Project([[1, 0], [3, 3]], np.array([[[1, 0], [0, 1]], [[0, 1], [0, 1]]], bool))
    assert optimum(project, 1, None, discount=0.5) == pytest.approx(3)


@pytest.mark.parametrize(
    "matrix", [np.array, scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.lil_matrix]
)
def test_pairs_in_any_order_keep_their_actions_numbers(matrix):
    kept = np.random.default_rng(1).permutation(np.flatnonzero((ACTION != 1) | (STATE == 2)))
    s, a = STATE[kept], ACTION[kept]
    sparse = wcdp.Project(R[s, a], matrix(P[s, a]), USAGE[s, a], s_indices=s, a_indices=a)
    dense = wcdp.Project(np.where(-np.inf < sparse.R, R, -np.inf), P, USAGE)
    assert np.isinf(sparse.R).sum() == 3
    one, other = (
        wcdp.Problem(x, 2, budget=2, discount=0.9).solve("exact") for x in (sparse, dense)
    )
    assert np.array_equal(one.v, other.v)
    assert np.array_equal(one.sigma, other.sigma)
    assert 2 in one.sigma


def test_a_forbidden_action_may_hold_anything():
    reward, rows = R.copy(), P.copy()
    reward[1, 2] = -np.inf
    expected = optimum(wcdp.Project(reward, rows, USAGE))
    rows[1, 2] = np.nan
    assert optimum(wcdp.Project(reward, rows, USAGE)) == expected


def test_a_stack_is_its_projects():
    rewards, rows = random_arrays(3, 4, 2)
    starts = [2, 0, 3]
    apart = [wcdp.Project(rewards[n], rows[n], [0, 1], initial_state=starts[n]) for n in range(3)]
    stack = wcdp.Stack(rewards, rows, [0, 1], initial_state=starts)
    parts = (rows[:, :, 0], rows[:, :, 1], rewards[..., 0], rewards[..., 1])
    arms = [
        wcdp.Project.from_bandit(*(x[n] for x in parts), initial_state=starts[n]) for n in range(3)
    ]
    forms = (stack, list(stack), arms, wcdp.Stack.from_bandit(*parts, initial_state=starts))
    assert {optimum(form, [1, 2, 1], 1) for form in forms} == {optimum(apart, [1, 2, 1], 1)}
    assert np.array_equal(stack[-1].P, rows[2])
    assert np.array_equal(stack.R, rewards)


@pytest.mark.parametrize("varies", ["R", "P", "usage", "R P usage"])
def test_arrays_by_period_against_backward_induction(varies):
    periods, budgets = 5, [2, 0, 1, 2, 1]
    rewards, rows = random_arrays(periods, 4, 3)
    rewards[1, 0, 0] -= 5
    rewards[3, :, 1] = -np.inf
    usage = np.random.default_rng(2).integers(0, 3, rewards.shape) * (USAGE > 0)
    given = {"R": rewards, "P": rows, "usage": usage}
    given = {name: x if name in varies.split() else x[0] for name, x in given.items()}
    problem = wcdp.Problem(wcdp.Project.by_period(**given), budget=budgets, horizon=periods)
    result = problem.solve(["exact"])
    value = np.zeros(4)
    for t in reversed(range(periods)):
        r, p, b = (x[t] if name in varies.split() else x for name, x in given.items())
        value = np.where(b <= budgets[t], r + p @ value, -np.inf).max(axis=1)
        assert result.state_values("exact", t) == pytest.approx(value)
    problem.save("again.json")
    again = wcdp.read_problem("again.json")
    assert again.solve(["exact"]) == result
    assert np.all(given["R"] == again.projects[0].R)
    assert again.budget.tolist() == [[b] for b in budgets]


def test_several_resources_and_senses():
    usage = np.stack([USAGE, USAGE == 1], axis=-1)
    problem = wcdp.Problem(
        wcdp.Project(R, P, usage), 3, budget=[3, 1], sense=["at_most", "exactly"], discount=0.9
    )
    actions = problem.solve(["exact"]).sigma
    assert np.all((actions == 1).sum(axis=-1) == 1)
    assert actions.sum(axis=-1).max() == 3


@pytest.mark.parametrize("sparse", [False, True])
def test_float32_rows_may_miss_one_by_rounding(sparse):
    def solve(rows):
        rows = scipy.sparse.csr_array(rows) if sparse else rows
        project = wcdp.Project(np.ones(500), rows, s_indices=range(500), a_indices=[0] * 500)
        return optimum(project, 1, None)

    weights = np.full((500, 500), 0.1, np.float32)
    rows = weights / np.cumsum(weights, axis=1)[:, -1:]
    assert abs(rows[0].astype(float).sum() - 1) > 2e-6
    assert solve(rows) == pytest.approx(10)
    for wrong in (rows.astype(float), rows * np.float32(1.001)):
        with pytest.raises(ValueError, match="next sums to"):
            solve(wrong)


def test_float32_usage_means_what_it_prints():
    project = wcdp.Project([[0, 1]], [[[1], [1]]], np.float32([0, 0.1]))
    assert optimum(project, 10, 1, horizon=1) == 10


def test_later_changes_to_the_arrays_do_not_reach_it():
    reward, rows = R.copy(), P.copy()
    project = wcdp.Project(reward, rows, USAGE)
    reward[:], rows[:] = 0, 0
    assert optimum(project) == optimum(wcdp.Project(R, P, USAGE))
