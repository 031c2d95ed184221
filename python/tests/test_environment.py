"""Problems as Gymnasium environments."""

import copy
import itertools

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from support import PUMPS, ROOT, bandits

import wcdp


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "make",
    [
        bandits,
        lambda: bandits(horizon=1),
        lambda: wcdp.read_problem(PUMPS),
        lambda: wcdp.read_problem(ROOT / "examples" / "roofs"),
        lambda: wcdp.read_problem(ROOT / "examples" / "weather.json"),
        lambda: wcdp.load_case("hong_2024/three_states", "n100"),
        lambda: wcdp.generate("field_problem", family="outreach", projects=20),
    ],
)
def test_gymnasiums_own_checker_and_a_random_episode(make):
    env = make().environment()
    check_env(env)
    env.action_space.seed(0)
    env.reset(seed=0)
    while True:
        seen, _, terminated, truncated, _ = env.step(env.action_space.sample())
        assert seen in env.observation_space
        if terminated or truncated:
            break
    assert terminated == (env.problem.horizon is not None)


def test_returns_have_the_policys_value():
    problem = bandits(4, horizon=5, discount=0.9)
    result, env, returns = problem.solve(["exact"]), problem.environment(), []
    for episode in range(2000):
        (seen, _), total = env.reset(seed=episode), 0
        for t in range(5):
            seen, reward, _, _, info = env.step(result.policy(**seen))
            total += 0.9**t * reward
            assert info["feasible"]
        returns.append(total)
    assert abs(np.mean(returns) - result["exact"].value) < 4 * np.std(returns) / 2000**0.5


def test_a_copy_goes_on_alike():
    env = bandits().environment()
    env.reset(seed=3)
    twin, idle = copy.deepcopy(env), np.zeros(8, int)
    assert env.step(idle)[0]["states"].tolist() == twin.step(idle)[0]["states"].tolist()


def test_the_nearest_feasible_action_keeps_the_most_wishes():
    usage = np.array([[0, 0], [2, 1], [1, 3]])
    project = wcdp.Project(np.zeros((1, 3)), np.ones((1, 3, 1)), usage[None])
    problem = wcdp.Problem(project, 4, budget=[4, 3], sense=["at_most", "at_least"], horizon=2)
    every = np.array(list(itertools.product(range(3), repeat=4)))
    totals = usage[every].sum(axis=1)
    feasible = every[(totals[:, 0] <= 4) & (totals[:, 1] >= 3)]
    nearest = problem.nearest_feasible(0 * every, every)
    for wished, taken in zip(every, nearest, strict=True):
        assert taken.tolist() in feasible.tolist()
        assert (taken == wished).sum() == (feasible == wished).sum(axis=1).max()


def test_a_dead_end_is_no_way_out_of_costs():
    project = wcdp.Project(cost=[[1], [5]], P=[[[0, 1]], [[0, 1]]], usage=[[0], [1]])
    env = wcdp.Problem(project, 2, budget=1, discount=0.5).environment(periods=10)
    env.reset()
    assert env.step([0, 0])[1:3] == (-2, False)
    _, reward, terminated, _, info = env.step([0, 0])
    assert (reward, terminated, info["dead_end"]) == (-90, True, True)
