"""The suite."""

import csv
import hashlib
import json
import pickle
import re
import runpy

import numpy as np
import pytest
from support import ROOT, command

import wcdp

FEW = ["bandit0.90_n10", "ring_n120", "three_states_n100"]


def myopic_of(problem):
    return problem.solve(["myopic_policy"], policy_scenarios=2, periods=2).policy_of(
        "myopic_policy"
    )


def test_version_one_never_changes():
    table = json.loads(command("show", "suite/v1", "--format=json"))
    fixed = [(r["case"], r["scores"]["fingerprint"], r["scores"]["quick"]) for r in table["rows"]]
    assert hashlib.sha256(json.dumps(fixed).encode()).hexdigest()[:16] == "cf40b303fd26b522"


def test_each_instance_is_still_the_one_that_was_scored():
    seen = []
    ranking = wcdp.benchmark("full", {"none": seen.append})
    assert len(seen) == len(ranking.bounds) == 60
    assert ranking["none"].rank is None


def test_our_rule_entered_again_gets_its_stored_scores():
    ranking = wcdp.benchmark("quick", {"again": myopic_of}, batch=True)
    assert len(ranking.bounds) == 21
    for name, value in ranking["again"].values.items():
        ours = ranking["myopic_policy"].values[name]
        assert value.value == pytest.approx(ours.value, rel=1e-6), name
    assert abs(ranking.difference("again", "myopic_policy").standard_error) < 1e-3
    assert ranking["again"].mean_gap.standard_error > 1e-2


def test_values_agree_with_the_usual_estimate_and_gaps_with_their_definition():
    ranking = wcdp.benchmark("full", instances=[*FEW, "charging"])
    for name, bound in ranking.bounds.items():
        problem = wcdp.load_case("suite/v1", name)
        usual = problem.solve(["myopic_policy"], policy_scenarios=100)["myopic_policy"]
        value, gap = ranking["myopic_policy"].values[name], ranking["myopic_policy"].gaps[name]
        error = np.hypot(value.standard_error, usual.standard_error)
        assert abs(value.value - usual.value) < 4 * error, name
        assert gap.value == pytest.approx(100 * (1 - value.value / bound.value))


def test_no_stored_policy_passes_its_bound():
    for place in wcdp.benchmark("full").values():
        for name, gap in place.gaps.items():
            assert gap.value > -4 * gap.standard_error - 1e-4, (place.policy, name)


def test_an_entrant_that_fails_or_declines_leaves_the_others_their_ranks():
    def fails_on_the_ring(problem):
        return (
            (lambda states: 1 + 0 * states) if problem.copies.sum() == 120 else myopic_of(problem)
        )

    def declines_the_ring(problem):
        return None if problem.copies.sum() == 120 else myopic_of(problem)

    policies = {
        "fails": fails_on_the_ring,
        "declines": declines_the_ring,
        "raises": lambda _: 1 / 0,
    }
    ranking = wcdp.benchmark("quick", policies, instances=FEW, batch=True)
    assert [ranking[name].rank for name in policies] == [None] * 3
    assert ranking["best_of_wcdp"].rank is not None
    assert "breaks a constraint in period 0" in ranking["fails"].failed["ring_n120"]
    assert not ranking["declines"].failed
    assert ranking["raises"].mean_gap is None
    assert "ZeroDivisionError" in repr(ranking)
    assert "declines declined 1 of them" in repr(ranking)
    with pytest.raises(ValueError, match="no instance in common"):
        ranking.difference("raises", "fails")
    alone = wcdp.benchmark("quick", {"declines": declines_the_ring}, instances=FEW, batch=True)
    assert "ring_n120" not in alone.bounds
    assert alone["declines"].rank == alone["myopic_policy"].rank


def test_an_entrant_that_draws_gets_the_same_digits_twice():
    class Lots:
        def __init__(self, problem):
            self.pulls = problem.budget[0]

        def start(self, paths, seed):
            self.rng = np.random.default_rng(seed)

        def act(self, states, period):
            return self.rng.random(states.shape).argsort(axis=1) < self.pulls

    one, other = (wcdp.benchmark("quick", {"lots": Lots}, instances=FEW) for _ in range(2))
    assert one["lots"].rank is not None
    assert one["lots"] == other["lots"]


def test_files_and_plots_keep_a_name_as_text(tmp_path):
    name = "=_a$\\frac{ <b>&$"
    ranking = wcdp.benchmark("quick", {name: myopic_of}, instances=FEW, batch=True)
    for suffix in ("csv", "json", "html", "tex", "md", "textproto"):
        ranking.save(tmp_path / f"ranking.{suffix}")
    with open(tmp_path / "ranking.csv") as file:
        assert "'" + name in [line["policy"] for line in csv.DictReader(file)]
    assert "<b>" not in (tmp_path / "ranking.html").read_text()
    for latex in (ranking.to_latex(), ranking.to_latex(by_instance=True)):
        assert r"=\_a\$\textbackslash{}frac\{" in latex
        assert r"\pm" in latex
    assert ranking.to_pandas().loc[("ring_n120", name), "copies"] == 120
    assert pickle.loads(pickle.dumps(ranking))[name] == ranking[name]

    figure = ranking.plot_gaps()
    figure.savefig(tmp_path / "gaps.png")
    assert name in [text.get_text() for text in figure.legends[0].get_texts()]
    ax = ranking.plot_profile([name])
    ax.figure.savefig(tmp_path / "profile.png")
    assert ax.lines[0].get_ydata()[-1] == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"suite": "fast"}, '"quick" or "full"'),
        ({"version": 9}, "no version 9"),
        ({"instances": ["nothing"]}, "nothing"),
        ({"instances": ["charging"]}, "not in the quick set"),
        ({"policies": {"greedy_policy": myopic_of}}, "is taken"),
        ({"policies": {"w": "whittle_policy"}}, "does not run again"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        wcdp.benchmark(**arguments)


def test_the_example_is_ranked(capsys):
    ranking = runpy.run_path(str(ROOT / "examples" / "suite_entrant.py"))["ranking"]
    assert ranking["pay_now"].rank is not None
    assert ranking.difference("pay_now", "best_of_wcdp").interval[0] > 0
    assert "pay_now" in capsys.readouterr().out


def test_the_report_opens_with_the_ranking_and_names_every_paper():
    page = command("report")
    headings = re.findall(r"<h2[^>]*>(.*?)</h2>", page)
    assert headings[0].startswith("Policies ranked on 60 instances")
    assert ["Table I:" in headings[1], "Table II:" in headings[2]] == [True, True]
    assert not {name.split("/")[0] for name in wcdp.experiments()} & set(headings)
    assert set(re.findall(r'href="#(\w+)"', page)) <= set(re.findall(r'id="(\w+)"', page))
