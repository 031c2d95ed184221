"""Users' policies in experiments."""

import itertools
import random
import runpy
import sys
import threading

import numpy as np
import pytest
from support import ROOT, bandits, command, command_json, random_arrays

import wcdp

TABLE_ONE = {"cases": ["n10_beta0.90"], "instances": 2, "scenarios": 20}
QUICK = {"methods": ["lagrangian"], "policy_scenarios": 50}


def experiment(tmp_path, problem, body):
    problem.save(tmp_path / "problem.json")
    path = tmp_path / "own.textproto"
    path.write_text(f'model {{ file: "problem.json" }} cases {{ name: "one" }} {body}')
    return path


def greedy_of(problem):
    return problem.solve(["greedy_policy"], policy_scenarios=2).policy_of("greedy_policy")


class Turns:
    """Acts on one copy after another, by its own count and not by the period."""

    def __init__(self, problem):
        self.copies = problem.copies.sum()

    def start(self, paths):
        self.count = np.zeros(paths, int)

    def act(self, states, period):
        assert (self.count == period).all()
        self.count += 1
        return np.arange(self.copies) == (self.count[:, None] - 1) % self.copies


def value_of_turns(problem, periods=400):
    total = 0
    for number, project in enumerate(problem.projects):
        share = np.eye(project.num_states)[0]
        for t in range(periods):
            action = int(t % len(problem.projects) == number)
            total += problem.discount**t * share @ project.R[:, action]
            share = share @ project.P[:, action]
    return total


def test_a_case_is_what_its_entrants_get_and_what_its_table_is_of():
    seen = []
    table = wcdp.run("ye_zhu_zhou/table1", policies={"none": seen.append}, **TABLE_ONE)
    loaded = [wcdp.load_case("ye_zhu_zhou/table1", "n10_beta0.90", i) for i in range(2)]
    for given, own in zip(seen, loaded, strict=True):
        assert np.array_equal(given.projects[3].P, own.projects[3].P)
    bounds = [p.solve(["lagrangian"], preset="paper")["lagrangian"].value for p in loaded]
    row = table["n10_beta0.90"]
    assert row["lagrangian"].value == pytest.approx(np.mean(bounds))
    assert (row.skipped, row.failed) == ({"none": "it declined this problem"}, {})
    with pytest.raises(ValueError, match="none of: n100, n200"):
        wcdp.load_case("hong_2024/three_states", "n7")
    with pytest.raises(ValueError, match="instance is 20"):
        wcdp.load_case("ye_zhu_zhou/table1", "n10_beta0.90", 20)


def test_entrants_change_none_of_our_lines_and_memory_is_right():
    plain = wcdp.run("ye_zhu_zhou/table1", **TABLE_ONE)["n10_beta0.90"]
    policies = {"turns": Turns, "myopic": "myopic_policy"}
    row = wcdp.run("ye_zhu_zhou/table1", policies=policies, **TABLE_ONE)["n10_beta0.90"]
    assert {name: row[name] for name in plain} == dict(plain)
    assert {name: row.gaps[name] for name in plain.gaps} == plain.gaps
    problems = [wcdp.load_case("ye_zhu_zhou/table1", "n10_beta0.90", i) for i in range(2)]
    truth = np.mean([value_of_turns(problem) for problem in problems])
    assert abs(row["turns"].value - truth) < 4 * row["turns"].standard_error
    gap = row.gap_of("turns")
    assert gap.value == pytest.approx(row[gap.bound].value - row["turns"].value)
    assert row.shortfall_of("myopic").value < row.shortfall_of("turns").value


@pytest.mark.parametrize(
    ("copies", "criterion", "settings"),
    [
        (6, {"discount": 0.8}, ""),
        (6, {"discount": 0.8}, "coupling: SORTED"),
        (6, {"horizon": 5}, ""),
        (3000, {"horizon": 5}, ""),
        (6, {"criterion": "average"}, "periods: 200 burn_in: 20"),
        (300, {"criterion": "average"}, "periods: 200"),
        (300, {"criterion": "average"}, ""),
    ],
)
def test_our_own_rule_gets_our_own_digits(tmp_path, copies, criterion, settings):
    # Many copies of one arm go by their counts.
    kinds = 6 if copies == 6 else 1
    arms = wcdp.Stack(*random_arrays(kinds, 4, 2), usage=[0, 1], initial_distribution=[0.25] * 4)
    problem = wcdp.Problem(arms, copies // kinds, budget=copies // 3, sense="exactly", **criterion)
    body = f'methods {{ name: "greedy_policy" settings {{ policy_scenarios: 30 {settings} }} }}'
    row = wcdp.run(experiment(tmp_path, problem, body), policies={"again": greedy_of})["one"]
    assert row["greedy_policy"].standard_error > 0
    assert row["again"].value == pytest.approx(row["greedy_policy"].value, rel=1e-11)
    assert row.shortfall_of("again").interval == pytest.approx((0, 0), abs=1e-8)


def test_copies_that_go_by_counts_still_move_independently():
    # Only a copy that is left alone can gain, so lots that favoured some copies would show.
    P = [[[0.7, 0.3], [1, 0]], [[0.4, 0.6], [1, 0]]]
    arm = wcdp.Project([[0, 0], [1, 0]], P, [0, 1], axes={"P": "state action next"})
    problem = wcdp.Problem(arm, 200, budget=100, sense="exactly", criterion="average")
    seen = []

    def last_half(states):
        seen.append(states[:, :100])
        return np.broadcast_to(np.arange(200) >= 100, states.shape)

    problem.evaluate(last_half, ["lagrangian"], batch=True, periods=500, policy_scenarios=20)
    states = np.concatenate([rows for rows in seen[40:] if len(rows) == 20])
    np.testing.assert_allclose(states.mean(axis=0), 3 / 7, atol=0.035)
    assert np.abs(np.corrcoef(states.T) - np.eye(100)).max() < 0.07


def test_the_planners_scenarios_are_the_entrants_too(tmp_path):
    body = 'settings { target_gap_percent: 5 } methods { name: "greedy_policy" } '
    path = experiment(tmp_path, bandits(30, 4, 5), body + 'methods { name: "lagrangian" }')
    row = wcdp.run(path, policies={"again": greedy_of}, max_scenarios=100)["one"]
    assert row["greedy_policy"] == wcdp.run(path, max_scenarios=100)["one"]["greedy_policy"]
    assert row["again"].samples == row["greedy_policy"].samples
    assert row["again"].value == pytest.approx(row["greedy_policy"].value, rel=1e-11)


def test_a_failure_is_its_own_and_names_the_state():
    culprits = []

    class Picky(Turns):
        def act(self, states, period):
            bad = (states[:, :2] == 7).all(axis=1)
            if bad.any():
                culprits.append(states[bad.argmax()].tolist())
                raise ZeroDivisionError("no sevens")
            return super().act(states, period)

    def greedy(problem):
        return lambda states: (states == 9) | (np.arange(10) == 0)

    policies = {"picky": Picky, "greedy": greedy, "broken": lambda p: 1 / 0, "turns": Turns}
    row = wcdp.run("ye_zhu_zhou/table1", policies=policies, **TABLE_ONE)["n10_beta0.90"]
    assert "ZeroDivisionError: no sevens (test_entrants.py, line" in row.failed["picky"]
    assert any(f"; the states were {states}" in row.failed["picky"] for states in culprits)
    assert "must be exactly 1; the states were [" in row.failed["greedy"]
    assert "making it from the problem fails: ZeroDivisionError" in row.failed["broken"]
    assert row["turns"].kind == "lower_bound"
    assert "FAILED: picky" in repr(row)
    with pytest.raises(KeyError, match="picky failed: on instance 0"):
        row["picky"]


def test_functions_of_one_path_or_of_rows_on_the_callers_thread():
    threads = set()

    def one(states, period):
        threads.add(threading.get_ident())
        return [int(copy == period % 10) for copy in range(len(states))]

    def rows(states, period):
        return np.tile(np.arange(states.shape[1]) == period % 10, (len(states), 1))

    policies = {"one": lambda p: one, "rows": lambda p: rows, "turns": Turns}
    row = wcdp.run("ye_zhu_zhou/table1", policies=policies, **TABLE_ONE)["n10_beta0.90"]
    assert row["one"].value == row["rows"].value == row["turns"].value
    assert threads == {threading.get_ident()}


def test_draws_follow_the_seed():
    class Anyone:
        def start(self, paths, seed):
            self.rng = np.random.default_rng(seed)

        def act(self, states, period):
            return np.eye(10)[self.rng.integers(10, size=len(states))]

    first, second = (
        wcdp.run("ye_zhu_zhou/table1", policies={"any": Anyone()}, threads=n, **TABLE_ONE)
        for n in (1, 2)
    )
    assert first["n10_beta0.90"]["any"] == second["n10_beta0.90"]["any"]


@pytest.mark.parametrize(
    ("policies", "words"),
    [
        ({"lagrangian": Turns}, "the name 'lagrangian' is taken"),
        ({"gap": Turns}, "is taken"),
        ({"": Turns}, "no name"),
        ({"a": 3}, "must be a function that makes"),
        ({"a": "lagrangian"}, "neither a file nor one of our policies: .*greedy_policy"),
        ([Turns], "must be a dictionary"),
    ],
)
def test_bad_entrants_are_refused_at_once(policies, words):
    with pytest.raises(ValueError, match=words):
        wcdp.run("ye_zhu_zhou/table1", policies=policies)


def test_an_entrant_may_take_a_prohibitive_action(tmp_path):
    arm = wcdp.Project([[1, 2, -1e12]], [[[1], [1], [1]]], [0, 1, 0])
    body = 'methods { name: "lagrangian" } methods { name: "greedy_policy" }'
    path = experiment(tmp_path, wcdp.Problem(arm, 2, budget=1, horizon=3), body)
    row = wcdp.run(path, policies={"dear": lambda p: lambda states: [2, 0]})["one"]
    assert row["dear"].value == pytest.approx(3 - 3e12, rel=1e-9)
    assert row["greedy_policy"] == wcdp.run(path)["one"]["greedy_policy"]


def test_signals_and_balances_reach_an_object(tmp_path):
    problem = wcdp.read_problem(ROOT / "examples" / "roofs")
    greedy = greedy_of(problem)

    class Relay:
        def start(self, paths):
            pass

        def act(self, states, period, signal, balances):
            return greedy(states, period, signal=signal, balances=balances)

    path = experiment(tmp_path, problem, 'methods { name: "greedy_policy" }')
    row = wcdp.run(path, policies={"relay": Relay(), "saved": greedy}, scenarios=10)["one"]
    assert row["relay"].kind == "upper_bound"
    assert row["relay"].value == row["saved"].value == row["greedy_policy"].value


def test_saved_files_on_the_command_line(tmp_path):
    greedy_of(wcdp.load_case("ye_zhu_zhou/table1", "n10_beta0.90")).save(tmp_path / "ten.policy")
    flags = {"cases": "n10_beta0.90,n20_beta0.90", "instances": 1, "scenarios": 10}
    entered = f"{tmp_path / 'ten.policy'},quick=myopic_policy"
    ten, twenty = command_json("run", "ye_zhu_zhou/table1", policies=entered, **flags)["rows"]
    lines = {line["method"]: line for line in ten["estimates"]}
    assert lines["ten"]["value"] == pytest.approx(lines["greedy_policy"]["value"], rel=1e-3)
    assert lines["quick"]["entrant"]
    assert "another problem" not in lines["ten"].get("note", "")
    assert "saved for 10 copies, and this problem has 20" in twenty["skipped"][0]["reason"]
    assert "neither a file" in command("run", "cire", "--policies=nothing", status=2)


def test_linear_quadratic_control():
    def projection(problem):
        # With unit gains and costs, the best free action is -x k / (1 + k), and 1 / k falls by 1.
        left = problem.horizon - np.arange(problem.horizon)[:, None]
        gains = 1 / (1 / problem.terminal_cost + left)

        def act(states, period):
            free = -gains[period] * states
            size = (free**2).sum(axis=1, keepdims=True)
            return free * np.sqrt(np.maximum(1, problem.budget[period] / size))

        return act

    policies = {"mine": projection, "idle": lambda p: lambda states: 0 * states}
    options = {"cases": ["n10_b5"], "scenarios": 10, "policy_control": True}
    row = wcdp.run("ye_zhu_zhou/table2", policies=policies, **options)["n10_b5"]
    assert row["mine"].kind == "upper_bound"
    assert row["mine"].value == pytest.approx(row["projection_policy"].value, rel=1e-9)
    assert (
        "add up to 0, and must be finite and at least 5; the states were [1," in row.failed["idle"]
    )


def test_networks(tmp_path):
    path = tmp_path / "hub.textproto"
    path.write_text(
        'model { hub_and_spoke { spokes: 2 periods: 30 } } cases { name: "one" } '
        'settings { solves: 1 scenarios: 400 } methods { name: "lagrangian_policy" }'
    )
    network = wcdp.load_case(path, "one")

    def while_seats_last(problem):
        return lambda seats: (problem.usage <= seats).all(axis=1)

    policies = {
        "saved": network.solve(["lagrangian_policy"], solves=1, scenarios=2).policy,
        "all": while_seats_last,
        "blind": lambda problem: lambda seats: np.ones(len(problem.fares)),
    }
    row = wcdp.run(path, policies=policies)["one"]
    assert row["saved"].value == row["lagrangian_policy"].value
    assert "has no seat left; the states were [" in row.failed["blind"]
    rng, seats = np.random.default_rng(0), np.tile(network.capacities, (20000, 1))
    revenue, usage = np.zeros(len(seats)), np.vstack([network.usage, 0 * seats[0]])
    for chances in network.probabilities:
        asked = np.searchsorted(chances.cumsum(), rng.random(len(seats)))
        sold = (usage[asked] <= seats).all(axis=1)
        revenue += sold * np.append(network.fares, 0)[asked]
        seats -= sold[:, None] * usage[asked]
    error = np.hypot(row["all"].standard_error, revenue.std() / len(seats) ** 0.5)
    assert abs(row["all"].value - revenue.mean()) < 4 * error


@pytest.mark.parametrize("method", ["ftva_policy", "id_policy"])
def test_our_random_policies_can_be_followed(method):
    problem = wcdp.load_case("hong_2024/three_states", "n100")
    span = {"periods": 300, "policy_scenarios": 20}
    policy = problem.solve([method], **span).policy_of(method)
    seen = problem.simulate(policy, 300, paths=20)
    assert (seen.actions.sum(axis=-1) == 40).all()
    assert abs(seen.rewards.mean() - policy.estimate.value) < 6 * policy.estimate.standard_error
    found = problem.evaluate(policy, [method], **span)
    assert abs(found.shortfall.value) < 4 * found.shortfall.standard_error


def test_evaluate_takes_an_object():
    problem = bandits(5, budget=1)
    found = problem.evaluate(Turns(problem), ["lagrangian"], policy_scenarios=2500)
    assert abs(found.value - value_of_turns(problem)) < 4 * found.estimate.standard_error
    assert problem.simulate(Turns(problem), 7, paths=2).actions[1].argmax(axis=1)[-1] == 1


def counting():
    turns = itertools.count()
    return lambda states: np.arange(8) == next(turns) % 8


def resting():
    last = np.zeros(8, bool)

    def policy(states, period):
        if period == 0:
            last[:] = False
        last[:] = np.arange(8) == np.where(last, -1, states).argmax()
        return last

    return policy


@pytest.mark.parametrize("make", [counting, resting])
def test_a_function_that_remembers_is_refused(make, monkeypatch):
    monkeypatch.delitem(sys.modules, "numba", raising=False)
    with pytest.raises(ValueError, match=r"remembers .* start\(paths\)"):
        bandits().evaluate(make(), **QUICK)


def test_one_that_draws_and_remembers_is_doubted():
    rng, pulls = np.random.default_rng(0), np.zeros(8)

    def fair(states):
        chosen = np.arange(8) == (pulls + rng.random(8)).argmin()
        pulls[chosen] += 1
        return chosen

    with pytest.warns(UserWarning, match="may remember"):
        assert "may remember" in bandits().evaluate(fair, **QUICK).estimate.note


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "draw",
    [
        np.random.default_rng(1).random,
        np.random.RandomState(1).standard_normal,
        np.random.random,
        random.random,
        lambda: np.random.default_rng().random(),
    ],
)
def test_one_that_only_draws_or_keeps_a_log_is_not(draw):
    log = []

    def anyone(states):
        log.append(states)
        return np.arange(8) == int(1000 * draw()) % 8

    assert "remember" not in bandits().evaluate(anyone, **QUICK).estimate.note


def test_the_example(capsys):
    path = ROOT / "examples" / "entrant.py"
    assert len(path.read_text().splitlines()) <= 20
    runpy.run_path(str(path))
    assert "gap_patient_to_best" in capsys.readouterr().out


def test_a_queue_takes_entrants():
    def c_mu(queue):
        def act(lengths):
            saved = queue.linear_cost + queue.quadratic_cost * (2 * lengths - 1)
            gains = np.where(lengths > 0, queue.service_rate * saved, -1)
            return (np.arange(lengths.shape[1]) == gains.argmax(axis=1)[:, None]) & (lengths > 0)

        return act

    policies = {"c_mu": c_mu, "two": lambda _: lambda lengths: lengths > 0}
    limits = {"cases": ["discount0.9"], "instances": 1, "scenarios": 200, "effort": 0.01}
    row = wcdp.run("brown_haugh_2017/queue", policies=policies, batch=True, **limits)["discount0.9"]
    ours = row["policy_myopic"]
    assert abs(row["c_mu"].value - ours.value) < 4 * ours.standard_error
    assert row.gap_of("c_mu").interval[1] > 0
    assert "there is one server" in row.failed["two"]
    queue = wcdp.generate("queue_benchmark", classes=3, buffer=2)
    assert (repr(queue), queue.discount) == ("MulticlassQueue(classes=3, buffer=2)", 0.9)
    assert queue.arrival_rate.sum() + queue.service_rate.sum() == pytest.approx(1)
    assert queue.solve().gap.percent.value < 0.01
