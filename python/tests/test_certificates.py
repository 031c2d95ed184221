"""Certificates, and the script that checks them."""

import ast
import copy
import json
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import PUMPS, ROOT, command

import wcdp

SCRIPT = ROOT / "tools" / "check_certificate.py"
checker = runpy.run_path(str(SCRIPT))
METHODS = ["lagrangian", "alp", "information_practical"]


def certify(problem, methods=METHODS, scenarios=32, **settings):
    result = problem.solve(methods, scenarios=scenarios, effort=0.1, **settings)
    result.save_certificate("certificate.json")
    return result, json.loads(Path("certificate.json").read_text())


def prove(certificate, number):
    """The bound that the checker finds, in the problem's terms, and its error."""
    with np.errstate(invalid="ignore", over="ignore"):
        problem = checker["Problem"](certificate["problem"])
        bound, error = checker["Claim"](problem, certificate["claims"][number]).prove()
    return problem.sign * bound, error


def accepts(certificate, number=None):
    claims = certificate["claims"] if number is None else [certificate["claims"][number]]
    Path("changed.json").write_text(json.dumps({**certificate, "claims": claims}))
    return checker["main"](["changed.json"]) == 0


def awkward(seed):
    """A small problem with a draw of every feature, as its file has it."""
    rng = np.random.default_rng(seed)
    horizon, signals = rng.choice([0, 1, 4]).item(), rng.choice([1, 1, 2]).item()
    gain = rng.choice(["reward", "cost"]).item()
    resources, whole = rng.integers(1, 3).item(), rng.random() < 0.6
    senses = rng.choice(["AT_MOST", "AT_MOST", "AT_LEAST", "EXACTLY"][: 3 + whole], resources)

    def row(size):
        return rng.dirichlet(np.full(size, 0.5)).tolist()

    def action(states, number):
        usage = number * (rng.integers(0, 3, resources) if whole else 2 * rng.random(resources))
        made = {
            gain: rng.normal(),
            "usage": (usage if senses[0] != "EXACTLY" else 0 * usage + number).tolist(),
        }
        made |= {"next": row(2), "next_states": rng.integers(states, size=2).tolist()}
        if signals > 1 and rng.random() < 0.5:
            made["by_signal"] = [{"next": row(2)} for _ in range(signals)]
        if horizon and rng.random() < 0.3:
            made["by_period"] = [{gain: rng.normal()} for _ in range(horizon)]
        if number == 2 and rng.random() < 0.3:
            made[gain] = rng.choice([np.inf, 1e9]).item() * (1 if gain == "cost" else -1)
        return made

    def project(states):
        terminal = {f"terminal_{gain}": rng.normal()} if horizon and rng.random() < 0.5 else {}
        start = {"initial_distribution": row(states)} if rng.random() < 0.3 else {}
        listed = [
            {"actions": [action(states, a) for a in range(3)]} | terminal for _ in range(states)
        ]
        return {"copies": rng.integers(1, 3).item(), "states": listed} | start

    def constraint(sense):
        carries = bool(horizon and whole and sense == "AT_MOST" and rng.random() < 0.3)
        budget = {"budget_by_signal": [1, 2]} if signals > 1 else {"budget": 2}
        return {"sense": sense, "carry_over": carries} | budget

    message = {"discount": 0.8, "constraints": [constraint(str(sense)) for sense in senses]}
    message |= {"projects": [project(states) for states in (2, 3, 3)]}
    message |= {"horizon": horizon} if horizon else {}
    if signals > 1:
        message["signal"] = {"states": [{"next": row(2)}] * 2, "initial_distribution": row(2)}
    if not horizon and rng.random() < 0.3:
        message = {**message, "criterion": "AVERAGE"}
        del message["discount"]
    Path("awkward.json").write_text(
        json.dumps(message)
        .replace("-Infinity", '"-I"')
        .replace("Infinity", '"I"')
        .replace('I"', 'Infinity"')
    )
    return wcdp.read_problem("awkward.json")


def test_the_script_stands_alone_and_the_command_feeds_it():
    tree = ast.parse(SCRIPT.read_text())
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    imported |= {
        a.name for node in ast.walk(tree) if isinstance(node, ast.Import) for a in node.names
    }
    assert {name.partition(".")[0] for name in imported} - sys.stdlib_module_names == {"numpy"}
    assert "information_certified: the optimal" in command("solve", PUMPS, "--certificate=c.json")
    done = subprocess.run([sys.executable, SCRIPT, "c.json", PUMPS], capture_output=True, text=True)
    assert (done.returncode, done.stdout.count(": proven: ")) == (0, 3)
    wcdp.read_problem(PUMPS).solve(threads=1).save_certificate("python.json")
    assert Path("python.json").read_text() == Path("c.json").read_text()
    assert "would overwrite" in command("solve", PUMPS, f"--certificate={PUMPS}", status=2)


def test_every_claim_is_proven_and_is_a_bound():
    claims = {"lagrangian": 0, "alp": 0, "information_certified": 0}
    for seed in range(60):
        try:
            problem = awkward(seed)
            plain = problem.signal is None and not any(problem.carry_over)
            methods = ["exact", "lagrangian", "information_practical"]
            result, certificate = certify(
                problem, methods + ["alp"] * (plain and problem.criterion == "total")
            )
        except ValueError:  # No policy meets its budgets, or a method declines.
            continue
        side = -1 if problem.in_costs else 1
        for number, claim in enumerate(certificate["claims"]):
            assert accepts(certificate, number), (seed, claim["method"])
            bound, error = prove(certificate, number)
            assert side * (bound - result["exact"].value) > -4 * error - 1e-7, seed
            if claim["method"] in result and "note" not in claim:
                assert claim["value"] == pytest.approx(result[claim["method"]].value, rel=1e-6), (
                    seed
                )
            claims[claim["method"]] += 1
    assert min(claims.values()) >= 10


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    problem = wcdp.generate("hard_problem", family="resources", projects=4)
    result = problem.solve(["exact", *METHODS], scenarios=48, effort=0.2)
    path = tmp_path_factory.mktemp("certificate") / "c.json"
    result.save_certificate(path)
    return result, json.loads(path.read_text())


def test_the_relaxation_removes_most_of_the_distance(small):
    result, certificate = small
    assert accepts(certificate)
    (bound, error), optimum = prove(certificate, 2), result["exact"].value
    assert -4 * error < bound - optimum < 0.4 * (result["lagrangian"].value - optimum)
    assert bound == pytest.approx(certificate["claims"][2]["value"], abs=0.01 * error)


def scaled(rows, factor, field="values"):
    for row in rows:
        row[field] = [factor * number for number in row[field]]


def lower_the_start(claim):
    claim["values"][0]["values"][0] -= 5


def periods_of(claim):
    return [period for scenario in claim["scenarios"] for period in scenario["periods"]]


CHANGES = {
    "no multipliers": (0, lambda claim: scaled(claim["multipliers"], 0)),
    "multipliers of the wrong sign": (0, lambda claim: scaled(claim["multipliers"], -1)),
    "a lower value": (0, lower_the_start),
    "a value that cancels": (0, lambda claim: claim["values"][0]["values"].__setitem__(-1, 1e30)),
    "a lower ALP value": (1, lower_the_start),
    "a coarser knapsack": (1, lambda claim: scaled([claim], 50, "steps")),
    "a usage left out": (
        1,
        lambda claim: claim["usages"][0]["rows"][0]["values"].__delitem__(slice(2)),
    ),
    "a larger penalty": (2, lambda claim: scaled(claim["penalty"]["slopes"], 3)),
    "an offset": (2, lambda claim: scaled(claim["penalty"]["offsets"], -1)),
    "other draws": (2, lambda claim: claim["penalty"].update(seed=2)),
    "another coupling": (2, lambda claim: scaled(claim["penalty"]["ranks"], -1)),
    "fewer periods": (2, lambda claim: claim["penalty"].update(periods=2)),
    "no charges": (2, lambda claim: scaled(periods_of(claim), 0, "charges")),
    "negative prices": (2, lambda claim: scaled(periods_of(claim), -9, "prices")),
    "scenarios left out": (2, lambda claim: claim["scenarios"].__delitem__(slice(12))),
}


@pytest.mark.parametrize("name", CHANGES)
def test_no_change_proves_what_is_false(small, name):
    result, certificate = small[0], copy.deepcopy(small[1])
    (number, change), optimum = CHANGES[name], result["exact"].value
    claim = certificate["claims"][number]
    change(claim)
    # Where it is still a bound, the claim may hold all the same. One below the optimum never does.
    if name not in ("a coarser knapsack", "negative prices"):
        assert not accepts(certificate, number)
    claim["value"] = optimum - 0.01 - 4 * claim.get("standard_error", 0)
    assert not accepts(certificate, number)


@pytest.mark.parametrize("number", range(3))
def test_a_changed_problem_or_claim_is_refused(small, number):
    def changed(change):
        certificate = copy.deepcopy(small[1])
        change(certificate["problem"], certificate["claims"][number])
        return not accepts(certificate, number)

    def first_action(problem):
        return problem["projects"][0]["states"][0]["actions"][0]

    assert not changed(lambda problem, claim: None)
    assert changed(lambda problem, _: first_action(problem).update(reward=9))
    assert changed(lambda problem, _: problem["constraints"][0].update(budget=99))
    assert changed(lambda problem, _: problem.update(discount=0.99))
    assert changed(lambda _, claim: claim.update(value=claim["value"] - 0.01))
    assert number < 2 or changed(lambda _, claim: claim.update(standard_error=0))


def test_the_penalty_has_mean_zero_and_the_draws_follow_the_rows():
    # With one action in each state there is one policy, so the inner optimum is its penalised
    # value, whatever the advice is.
    rng = np.random.default_rng(0)
    R, P = rng.random((3, 4)), rng.dirichlet(np.ones(4), (3, 4))
    states = [
        [
            {"actions": [{"reward": r, "usage": [0], "next": p.tolist()}]}
            for r, p in zip(*own, strict=True)
        ]
        for own in zip(R, P, strict=True)
    ]
    problem = {
        "horizon": 3,
        "constraints": [{"budget": 0}],
        "projects": [{"states": s} for s in states],
    }

    def rows(*shape):
        return [{"values": row.tolist()} for row in rng.normal(size=shape)]

    penalty = {"periods": 3, "ranks": rows(1, 12), "offsets": rows(2, 12), "centres": rows(2, 2)}
    penalty |= {"loads": rows(1, 24), "slopes": rows(1, 24), "table_of": [0]}
    penalty |= {"guide": [{"values": [1]}] * 2}
    claim = {"values": rows(3, 13), "multipliers": [{"values": [0]}], "penalty": penalty}
    claim |= {"usages": [{"rows": [{"values": [0]}]}] * 3}
    claim |= {"scenarios": [{"periods": [{"prices": [0]}] * 3}] * 40000}
    bound, error = prove({"problem": problem, "claims": [claim]}, 0)
    truth = sum((r + p @ r + p @ p @ r)[0] for r, p in zip(R, P, strict=True))
    assert abs(bound - truth) < 4 * error < 0.2


def test_what_has_no_certificate():
    network = wcdp.generate("hub_and_spoke", spokes=2, periods=10).solve(["dlp"])
    with pytest.raises(ValueError, match="needs finite projects"):
        network.save_certificate("c.json")
    roofs = wcdp.read_problem(ROOT / "examples" / "roofs").solve(METHODS[::2], scenarios=2)
    assert "information_certified is left out" in roofs.save_certificate("c.json")[1]
    assert checker["main"](["c.json"]) == 0
    Path("camel.json").write_text(Path("c.json").read_text().replace("carry_over", "carryOver"))
    assert checker["main"](["camel.json"]) == 2
    assert checker["main"](["missing.json"]) == checker["main"]([str(PUMPS)]) == 2
