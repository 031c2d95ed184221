"""Against libraries that share no code with ours."""

import itertools

import gymnasium
import markovianbandit
import numpy as np
import pytest
import scipy.sparse
from quantecon.markov import DiscreteDP, backward_induction
from support import random_arrays

import wcdp


@pytest.mark.parametrize(("discount", "unit"), [(0.5, 1), (0.95, 1e-9), (0.999, 1e9)])
def test_one_mdp(discount, unit):
    R, P = random_arrays(30, 4)
    R *= unit
    R[::3, 0] = -np.inf
    theirs = DiscreteDP(R, P, discount).solve()
    ours = wcdp.Problem(wcdp.Project(R, P), discount=discount).solve(["exact", "lagrangian"])
    for values in (ours.v, ours.state_values("lagrangian")[0]):
        np.testing.assert_allclose(values, theirs.v, rtol=1e-8)
    assert np.array_equal(ours.sigma, theirs.sigma)
    assert [ours.policy(state) for state in range(30)] == list(theirs.sigma)


def test_a_sparse_growth_model():
    grid = np.linspace(1e-3, 2, 80)
    consumption = grid[:, None] ** 0.65 - grid
    s, a = np.nonzero(consumption > 0)
    R = np.log(consumption[s, a])
    P = scipy.sparse.csr_matrix((np.ones(len(s)), (range(len(s)), a)), shape=(len(s), 80))
    theirs = DiscreteDP(R, P, 0.95, s, a).solve()
    project = wcdp.Project(R, P, s_indices=s, a_indices=a, initial_state=79)
    ours = wcdp.Problem(project, discount=0.95).solve(["exact"])
    np.testing.assert_allclose(ours.v, theirs.v, rtol=1e-8)
    assert np.array_equal(ours.sigma, theirs.sigma)


def test_a_finite_horizon():
    R, P = random_arrays(6, 3)
    values, actions = backward_induction(DiscreteDP(R, P, 0.9), 7)
    ours = wcdp.Problem(wcdp.Project(R, P), discount=0.9, horizon=7).solve(["exact"])
    for t in range(7):
        np.testing.assert_allclose(ours.state_values("exact", t), values[t])
        assert np.array_equal(ours.policy(np.arange(6)[:, None], t)[:, 0], actions[t])


def test_coupled_projects_as_one_large_mdp():
    R, P = random_arrays(3, 3, 3)
    usage = np.array([0, 0.7, 1.6])
    joint = list(itertools.product(range(3), repeat=3))
    feasible = [a for a in joint if usage[list(a)].sum() <= 2.4]
    rewards = np.array([[R[range(3), s, a].sum() for a in feasible] for s in joint])
    rows = [[np.einsum("i,j,k", *P[range(3), s, a]).ravel() for a in feasible] for s in joint]
    large = DiscreteDP(rewards, np.array(rows), 0.9)
    theirs = large.solve()
    ours = wcdp.Problem(wcdp.Stack(R, P, usage), budget=2.4, discount=0.9).solve(scenarios=20)
    np.testing.assert_allclose(ours.v.ravel(), theirs.v, rtol=1e-8)
    assert np.array_equal(ours.sigma.reshape(27, 3), np.array(feasible)[theirs.sigma])
    for method in ("fitted_policy", "greedy_policy", "myopic_policy"):
        sigma = [feasible.index(tuple(a)) for a in ours.policy_of(method)(joint)]
        assert ours[method].value == pytest.approx(large.evaluate_policy(np.array(sigma))[0])
    # The Lagrangian bound again, from its multiplier.
    (price,) = ours.multipliers
    priced = np.array([DiscreteDP(R[n] - price * usage, P[n], 0.9).solve().v for n in range(3)])
    assert price > 0
    np.testing.assert_allclose(ours.state_values(), priced, rtol=1e-7)
    assert ours["lagrangian"].value == pytest.approx(priced[:, 0].sum() + price * 2.4 / 0.1)


@pytest.mark.parametrize(("states", "discount"), [(2, 0.9), (3, 0.99), (25, 0.95)])
def test_whittle_indices(states, discount):
    R, P = random_arrays(40, states, 2)
    parts = (P[:, :, 0], P[:, :, 1], R[..., 0], R[..., 1])
    stack = wcdp.Stack.from_bandit(*parts)
    indexable = stack.is_indexable(discount)
    for n, arm in enumerate(stack):
        theirs = markovianbandit.restless_bandit_from_P0P1_R0R1(*(part[n] for part in parts))
        assert arm.is_indexable(discount) == indexable[n] == bool(theirs.is_indexable(discount))
        if indexable[n]:
            np.testing.assert_allclose(
                arm.whittle_indices(discount), theirs.whittle_indices(discount=discount), atol=1e-8
            )
    assert indexable.sum() > 30


def test_an_arm_that_is_not_indexable():
    R, P = random_arrays(3000, 3, 2)
    n = np.flatnonzero(~wcdp.Stack(R, P).is_indexable(0.99))[0]
    theirs = markovianbandit.restless_bandit_from_P0P1_R0R1(P[n, :, 0], P[n, :, 1], *R[n].T)
    assert not theirs.is_indexable(0.99)
    with pytest.warns(RuntimeWarning, match="not indexable"):
        assert np.isnan(wcdp.Project(R[n], P[n]).whittle_indices(0.99)).all()


def test_frozen_lake():
    lake = gymnasium.make("FrozenLake-v1", max_episode_steps=10_000)
    R, P = np.zeros((16, 4)), np.zeros((16, 4, 16))
    for state, moves in lake.unwrapped.P.items():
        for action, outcomes in moves.items():
            for chance, following, reward, _ in outcomes:
                R[state, action] += chance * reward
                P[state, action, following] += chance
    ours = wcdp.Problem(wcdp.Project(R, P), discount=0.99).solve(["exact"])
    np.testing.assert_allclose(ours.v, DiscreteDP(R, P, 0.99).solve().v, atol=1e-9)
    returns = []
    for episode in range(1000):
        state, steps, done = lake.reset(seed=episode)[0], 0, False
        while not done:
            state, reward, done, *_ = lake.step(int(ours.policy(state)))
            steps += 1
        returns.append(reward * 0.99 ** (steps - 1))
    assert abs(np.mean(returns) - ours["exact"].value) < 4 * np.std(returns) / 1000**0.5


def test_average_reward():
    R, P = random_arrays(8, 2, seed=3)
    arm = wcdp.Project(R, P, initial_distribution=np.full(8, 1 / 8))
    ours = wcdp.Problem(arm, criterion="average").solve(["exact", "lagrangian"])
    theirs = DiscreteDP(R, P, 1 - 1e-8).solve()
    (stationary,) = theirs.mc.stationary_distributions
    assert np.array_equal(ours.sigma, theirs.sigma)
    for method in ours:
        assert ours[method].value == pytest.approx(stationary @ R[range(8), theirs.sigma])
    np.testing.assert_allclose(ours.v, theirs.v - stationary @ theirs.v, atol=1e-5)
    bandit = markovianbandit.restless_bandit_from_P0P1_R0R1(P[:, 0], P[:, 1], *R.T)
    np.testing.assert_allclose(arm.whittle_indices(), bandit.whittle_indices(), atol=1e-8)


def test_a_random_start():
    R, P = random_arrays(5, 3)
    chances = [0.1, 0, 0.2, 0.3, 0.4]
    problem = wcdp.Problem(wcdp.Project(R, P, initial_distribution=chances), 2, discount=0.9)
    problem.save("p.json")
    result = wcdp.read_problem("p.json").solve(scenarios=20)
    for method in ("exact", "lagrangian", "alp", "information_practical", "greedy_policy"):
        assert result[method].value == pytest.approx(2 * DiscreteDP(R, P, 0.9).solve().v @ chances)
    starts = problem.simulate(result.policy, 1, paths=2000).states.ravel()
    np.testing.assert_allclose(np.bincount(starts) / 4000, chances, atol=0.03)
