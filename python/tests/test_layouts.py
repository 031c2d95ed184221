"""Arrays as people keep them. Each right answer is a closed form or a small enumeration."""

import itertools

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import wcdp

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def optimum(projects, *copies, **frame):
    return wcdp.Problem(projects, *copies, **frame).solve(["exact"])["exact"].value


def test_any_order_of_named_axes_gives_the_same_arrays():
    rng = np.random.default_rng(0)
    arrays = {
        "R": (rng.random((2, 3, 4)), "project state action"),
        "P": (rng.dirichlet(np.ones(3), (2, 3, 4)), "project state action next"),
        "usage": (rng.random((2, 3, 4, 5)), "project state action resource"),
    }
    plain = {name: array for name, (array, _) in arrays.items()}
    for name, (array, names) in arrays.items():
        for order in itertools.permutations(range(array.ndim)):
            axes = {name: [names.split()[place] for place in order]}
            stack = wcdp.Stack(**plain | {name: array.transpose(order)}, axes=axes)
            assert np.array_equal(getattr(stack, name), array)


def test_an_axis_that_is_left_out_is_repeated():
    P = np.full((4, 3, 2, 3), 1 / 3)
    axes = {"R": "state", "usage": "resource action"}
    stack = wcdp.Stack([1, 2, 3], P, [[0, 1], [0, 5]], axes=axes)
    assert stack.R[3].tolist() == [[1, 1], [2, 2], [3, 3]]
    assert stack.usage[3, 2].tolist() == [[0, 0], [1, 5]]
    axes = {"R": "state", "usage": "period action"}
    varying = wcdp.Project.by_period([1, 2, 3], P[0], [[0, 1], [0, 5]], axes=axes)
    assert varying.usage[:, 0, 1, 0].tolist() == [1, 5]


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ("state action next", "must be a dict"),
        ({"Q": "state"}, "keys must be among: R, P, usage"),
        ({"P": "state action nxt"}, "'nxt'; its names must be among: state, action, next"),
        ({"P": "state state next"}, "'state' twice"),
        ({"P": "state next"}, "must have state, action and next"),
        ({"P": "action state next"}, "along 'next'"),
        ({"R": "state"}, "expected 1 axes"),
        ({"R": "project state"}, "'project'"),
        ({"usage": "action"}, "there is no usage"),
    ],
)
def test_wrong_axes_are_named(axes, message):
    with pytest.raises(ValueError, match=message):
        wcdp.Project(np.zeros((3, 2)), np.full((3, 2, 3), 1 / 3), axes=axes)


@pytest.mark.parametrize("states", [3, 4])
def test_a_price_list_for_each_project(states):
    R = np.zeros((3, states, 2))
    R[:, :, 1] = [[3], [4], [10]]
    P, usage = np.full((states, 2, states), 1 / states), [[0, 2], [0, 5], [0, 9]]
    stack = wcdp.Stack(R, P, usage, axes={"usage": "project action"})
    assert optimum(stack, budget=7, horizon=1) == pytest.approx(7)
    if states == 3:
        with pytest.warns(UserWarning, match="usage .* was read as 'state action'") as caught:
            assert optimum(wcdp.Stack(R, P, usage), budget=7, horizon=1) == pytest.approx(17)
        assert caught[0].filename == __file__


def test_the_action_first_with_two_of_each():
    up = np.array([[[0.1, 0.7], [0.3, 0.8]], [[0.2, 0.5], [0.6, 0.9]]])
    P, R = np.stack([1 - up, up], -1), np.tile([[0.0, 0], [1, 1]], (2, 1, 1))
    stack = wcdp.Stack(R, P, [0, 1], axes={"P": "project action state next"})
    assert stack.whittle_indices(0.9)[0] == pytest.approx([0.3913, 0.1636], abs=5e-5)
    with pytest.warns(UserWarning, match="could also be 'project action state next'"):
        assert np.array_equal(wcdp.Stack(R, P, [0, 1]).P, P)
    assert np.array_equal(wcdp.Stack.from_bandit(P[:, 0], P[:, 1], R[..., 0], R[..., 1]).P, stack.P)


def test_a_reward_by_next_state():
    P = np.array([[[0.7, 0.3], [0.95, 0.05]], [[0, 1], [0.8, 0.2]]])
    R = np.array([[[10, -20], [6, -24]], [[-np.inf, -5], [1, -9]]])
    axes = {"P": "state action next"}
    pairs = {"s_indices": [0, 0, 1, 1], "a_indices": [0, 1, 0, 1]}
    for projects in (
        wcdp.Project(R, P, axes=axes),
        wcdp.Project(R.T, P, axes=axes | {"R": "next action state"}),
        wcdp.Stack(R[None], P, axes=axes),
        wcdp.Project(R.reshape(4, 2), sp.csr_array(P.reshape(4, 2)), **pairs),
    ):
        assert optimum(projects, discount=0.9) == pytest.approx(42.1387, abs=5e-5)
    with pytest.warns(UserWarning, match="R .* could also be 'state action next'"):
        wcdp.Stack(R, P, axes=axes)


def test_rounded_rows_need_a_row_tolerance(tmp_path):
    R, P = [[1], [0]], [[[0.33, 0.66]], [[0, 1]]]
    value = pytest.approx(1 / (1 - 0.5 / 3))
    with pytest.raises(ValueError, match="row_tolerance"):
        optimum(wcdp.Project(R, P), discount=0.5)
    with pytest.raises(ValueError, match="row_tolerance"):
        optimum(wcdp.Project(R, P, row_tolerance=0.005), discount=0.5)
    with pytest.raises(ValueError, match="row_tolerance is -1"):
        wcdp.Project(R, P, row_tolerance=-1)
    assert optimum(wcdp.Project(R, P, row_tolerance=0.01), discount=0.5) == value
    wcdp.Problem(wcdp.Project(R, P), discount=0.5, row_tolerance=0.02).save(tmp_path / "p.json")
    assert wcdp.read_problem(tmp_path / "p.json").solve(["exact"])["exact"].value == value
    with pytest.raises(ValueError, match="row_tolerance"):
        wcdp.read_problem(tmp_path / "p.json", row_tolerance=1e-3)


def test_a_mask_within_a_list_is_refused():
    masked = np.ma.array([[1, 9.0]], mask=[[0, 1]])
    for R in (list(masked), [list(masked[0])]):
        with pytest.raises(ValueError, match="masked"):
            wcdp.Project(R, np.ones((1, 2, 1)))


@pytest.mark.parametrize(
    "usage",
    [
        [0, np.float32(0.1)],
        [[0.0, np.float32(0.1)]],
        np.array([0, np.float32(0.1)], dtype=object),
        pd.Series([0, 0.1], dtype="Float32"),
        pd.DataFrame([[0, 0.1]], dtype="Float32"),
        pd.DataFrame({"rest": [0], "act": np.float32([0.1])}),
    ],
)
def test_float32_within_a_container_is_the_decimal_that_it_prints_as(usage):
    assert optimum(wcdp.Project([[0, 1]], np.ones((1, 2, 1)), usage), 10, budget=1, horizon=1) == 10


def test_repeated_sparse_entries_add_up():
    P = sp.csr_array(([1.25, -0.25], [0, 0], [0, 2]), shape=(1, 1))
    assert optimum(wcdp.Project([1], P, s_indices=[0], a_indices=[0]), discount=0.5) == 2
    assert P.nnz == 2


def test_a_belief_chain_has_average_whittle_indices():
    days = 60
    belief = np.zeros((2, days))
    belief[:, 0] = 0.4, 0.95
    for day in range(1, days):
        belief[:, day] = 0.1 + 0.75 * belief[:, day - 1]
    belief, states = belief.ravel(), np.arange(2 * days)
    P = np.zeros((2 * days, 2, 2 * days))
    P[states, 0, np.where(states % days == days - 1, states, states + 1)] = 1
    P[:, 1, 0], P[:, 1, days] = 1 - belief, belief
    indices = wcdp.Project(np.c_[belief, belief], P, [0, 1]).whittle_indices()
    assert indices[days : days + 3] == pytest.approx([0.2444, 0.3690, 0.4875], abs=5e-5)
