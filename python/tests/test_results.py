import concurrent.futures
import copy
import gc
import multiprocessing
import pickle
import sys

import numpy as np
import pytest
from support import BRIEF, PUMPS, bandits

import wcdp


@pytest.fixture(scope="module")
def result():
    return bandits(20).solve(**BRIEF)


def test_lines_and_skipped_methods(result):
    assert result["lagrangian"].kind == "upper_bound"
    assert result["lagrangian"].interval == (float(result["lagrangian"]),) * 2
    assert result.gap.interval[0] < result.gap.value < result.gap.interval[1]
    assert result.gap.percent.value == pytest.approx(
        100 * result.gap.value / abs(result.policy.estimate.value)
    )
    assert (result.gap.policy, result.gap.bound) == (result.best_policy, result.best_bound)
    assert result.policy.gap.interval == pytest.approx(result.gap.interval)
    assert "exact" not in result
    with pytest.raises(KeyError, match="exact was skipped: too large"):
        result["exact"]


def test_tables_and_plots(result):
    assert "The best policy here" in repr(result)
    assert "<td>lagrangian</td>" in result._repr_html_()
    frame = result.to_pandas()
    assert frame.loc["gap", "interval_high"] == result.gap.interval[1]
    labels = [label.get_text() for label in result.plot().get_yticklabels()]
    assert labels == sorted(result, key=lambda method: result[method].value)
    table = wcdp.run("ye_zhu_zhou/appendix_c")
    case = next(iter(table))
    assert table.to_pandas().loc[(case, "lagrangian"), "value"] == table[case]["lagrangian"].value
    (series,) = table.plot(["lagrangian"]).containers
    assert list(series[0].get_ydata()) == [row["lagrangian"].value for row in table.values()]
    assert table.plot().containers


def test_a_name_stays_text_in_a_notebook():
    problem = wcdp.Problem(wcdp.Project([[1]], [[[1]]]), horizon=1, name="<b>é</b>")
    assert "<b>" not in problem.solve("exact")._repr_html_()
    assert repr(problem) == "Problem('<b>é</b>', projects=1, copies=1, discount=1.0, horizon=1)"


def test_the_extras_are_optional(result, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        result.to_pandas()


def test_arrays_of_unlike_projects_and_of_periods():
    pumps = wcdp.read_problem(PUMPS).solve("lagrangian")
    assert np.isnan(pumps.state_values()).tolist() == [[False] * 3, [False, False, True]]
    assert pumps.multipliers.shape == (2,)
    finite = bandits(horizon=4).solve("lagrangian")
    assert finite.multipliers.shape == (4, 1)
    R = np.array([project.R for project in finite.problem.projects])
    np.testing.assert_allclose(finite.indices(period=3), R[..., 1] - R[..., 0])


def test_a_policy_outlives_its_result():
    result = bandits(20).solve("greedy_policy", scenarios=2)
    policy, states = result.policy, np.arange(20) % 3
    actions = policy(states)
    del result
    gc.collect()
    assert np.array_equal(policy(states), actions)


@pytest.mark.parametrize(
    "make",
    [bandits, lambda: wcdp.read_problem(PUMPS), lambda: wcdp.generate("hub_and_spoke", periods=9)],
)
def test_pickled_problems(make):
    problem = make()
    for again in (pickle.loads(pickle.dumps(problem)), copy.deepcopy(problem)):
        assert repr(again) == repr(problem)
        assert again.solve("lagrangian") == problem.solve("lagrangian")


def test_pickled_results_and_policies(result):
    again = pickle.loads(pickle.dumps(result))
    states = np.random.default_rng(0).integers(0, 3, (20, 20))
    assert (again, again.gap, repr(again.policy)) == (result, result.gap, repr(result.policy))
    assert np.array_equal(again.policy(states), result.policy(states))
    assert np.array_equal(again.indices(), result.indices())


def solve_briefly(problem):
    return problem.solve(**BRIEF)


@pytest.mark.parametrize("start", ["threads", "fork", "spawn"])
def test_pools(result, start):
    pool = concurrent.futures.ThreadPoolExecutor(3)
    if start != "threads":
        pool = concurrent.futures.ProcessPoolExecutor(2, multiprocessing.get_context(start))
    with pool:
        assert list(pool.map(solve_briefly, [result.problem] * 3, timeout=200)) == [result] * 3
