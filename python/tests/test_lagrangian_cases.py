"""The Lagrangian bound on the benchmark's problems. HiGHS gives these values for their LPs."""

import importlib

import pytest
from support import ROOT


@pytest.fixture
def cases(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "python/benchmarks")
    return importlib.import_module("lagrangian_cases")


def bound(case):
    found = case.problem().solve(["lagrangian"], work_limit=3e9)["lagrangian"]
    assert found.stop_reason == "converged"
    return found.value


@pytest.mark.parametrize(
    ("name", "value"),
    [("deadlines", -1954.505685), ("recovering_arms", 578.209312), ("pumps_1000", 25687.145905)],
)
def test_a_long_horizon_takes_little_work(cases, name, value):
    assert bound(cases.NAMED[name]()) == pytest.approx(value, abs=1e-5)


# The cap hardly matters from 50 on.
def test_a_sparse_project_may_be_large_under_average_reward(cases):
    assert bound(cases.age_cap(2000)) == pytest.approx(-12.501562, abs=1e-6)


# At the best price, a long queue is as well served as left to fill.
def test_a_tie_between_distant_classes_leaves_the_bound_tight(cases):
    assert bound(cases.swept(7, 59)[1]) == pytest.approx(-7381.69217, rel=1e-6)
