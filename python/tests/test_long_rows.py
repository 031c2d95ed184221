"""A model shares long dense rows with its project, and nothing else may show that."""

import gc
import pickle

import numpy as np
import pytest
import scipy.sparse
from support import random_arrays

import wcdp

STATES = 130
R, P = random_arrays(STATES, 2)
METHODS = ["lagrangian", "lagrangian_feedback", "greedy_policy", "information_trained"]


def digits(problem):
    result = problem.solve(METHODS, effort=0.01, scenarios=4, policy_scenarios=20)
    return [result[method].value for method in METHODS]


def bandit(project):
    return wcdp.Problem(project, 3, budget=1, discount=0.8, horizon=4)


def with_zeros(rows):
    rows = np.where(np.arange(STATES) == 7, 0, rows)
    return rows / rows.sum(axis=-1, keepdims=True)


@pytest.mark.parametrize("rows", [P, P * (1 + 1e-9), with_zeros(P)])
def test_dense_sparse_and_saved_rows_give_the_same_digits(rows, tmp_path):
    dense = bandit(wcdp.Project(R, rows, [0, 1]))
    state, action = np.indices(R.shape).reshape(2, -1)
    matrix = scipy.sparse.csr_matrix(rows.reshape(-1, STATES))
    sparse = bandit(wcdp.Project(R.ravel(), matrix, action, s_indices=state, a_indices=action))
    dense.save(tmp_path / "problem.json")
    others = (
        sparse,
        wcdp.read_problem(tmp_path / "problem.json"),
        pickle.loads(pickle.dumps(dense)),
    )
    assert [digits(other) for other in others] == 3 * [digits(dense)]
    assert np.array_equal(dense.projects[0].P, rows)


@pytest.mark.parametrize(
    ("entry", "words"),
    [(np.nan, "next"), (np.inf, "next"), (-1e-30, "at least 0"), (0.5, "sums to")],
)
def test_every_number_is_checked(entry, words):
    for place in (0, STATES - 1):
        rows = P.copy()
        rows[-1, 1, 3] += rows[-1, 1, place] * (entry < 0)
        rows[-1, 1, place] = entry
        with pytest.raises(ValueError, match=rf"states\[{STATES - 1}\].*actions\[1\].*{words}"):
            bandit(wcdp.Project(R, rows, [0, 1]))


# Each has 32 MiB of rows, so the second and the third may get the first one's memory.
def test_a_problem_outlives_its_project_and_the_users_array():
    rng, problems, values = np.random.default_rng(1), [], []
    for _ in range(3):
        rewards, rows = rng.random((2048, 1)), rng.dirichlet(np.ones(2048), (2048, 1))
        values.append(np.linalg.solve(np.eye(2048) - 0.5 * rows[:, 0], rewards[:, 0]))
        project = wcdp.Project(rewards, rows)
        rows[:] = np.nan
        problems.append(wcdp.Problem(project, discount=0.5))
        del project
        if len(values) == 1:
            del problems[0]
        gc.collect()
    for problem, expected in zip(problems, values[1:], strict=True):
        assert problem.solve("exact").v == pytest.approx(expected, rel=1e-10)
