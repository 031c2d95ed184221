"""Problems from tables, names, and plans."""

import csv
import io
import pickle
import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest
from support import ROOT, bandits, command

import wcdp

ROOFS = ROOT / "examples" / "roofs"
QUICK = {"methods": ["lagrangian", "greedy_policy"], "scenarios": 20}
STATES, ACTIONS = ["sound", "worn", "leaking"], ["wait", "patch", "renew"]


def frames():
    return {path.stem: pd.read_csv(path) for path in ROOFS.iterdir()}


def text_of(problem):
    problem.save("problem.json")
    with open("problem.json") as file:
        return file.read()


def write_workbook(tables, name="roofs.xlsx"):
    with pd.ExcelWriter(name) as writer:
        for sheet, frame in tables.items():
            frame.to_excel(writer, sheet_name=sheet.title(), index=False, startrow=2, startcol=1)
            writer.sheets[sheet.title()]["A1"] = f"Our {sheet}"
    return name


def from_arrays():
    """The roofs, joined without the reader."""
    tables = frames()
    states = tables["states"].set_index("state").loc[STATES]
    actions = tables["actions"].set_index(["type", "action"])
    moves = tables["transitions"].set_index(["type", "signal", "state", "action"])

    def version(roof, signal):
        cost, P = np.full((3, 3), np.inf), np.zeros((3, 3, 3))
        for s, a in np.ndindex(3, 3):
            if (key := (roof.type, signal, STATES[s], ACTIONS[a])) in moves.index:
                cost[s, a] = states.cost.iloc[s] + actions.cost[roof.type, ACTIONS[a]]
                P[s, a] = moves.loc[key, STATES]
        return wcdp.Project(
            P=P,
            axes={"P": "state action next"},
            cost=roof.size * cost,
            usage=[roof.size * actions.capital[roof.type, action] for action in ACTIONS],
            terminal_cost=roof.size * states.terminal_cost,
            initial_state=roof.state,
            name=roof.name,
            state_names=STATES,
            action_names=ACTIONS,
        )

    signals = ["calm", "stormy"]
    return wcdp.Problem(
        [
            wcdp.Project.by_signal([version(roof, signal) for signal in signals])
            for roof in tables["projects"].itertuples()
        ],
        budget=tables["budgets"].capital,
        carry_over=True,
        signal=wcdp.Signal(tables["signal"][signals], signals),
        discount=0.97,
        horizon=10,
        resource_names=["capital"],
        period_names=[str(year) for year in tables["budgets"].period],
    )


def test_tables_give_what_arrays_give():
    ours, theirs = wcdp.read_problem(ROOFS), from_arrays()
    first, second = ours.plan(**QUICK), theirs.plan(**QUICK)
    assert first.budgets == second.budgets
    assert first.by_period == second.by_period
    assert first.work_list == [
        row | {"type": first.work_list[n]["type"]} for n, row in enumerate(second.work_list)
    ]
    for problem in (ours, theirs, pickle.loads(pickle.dumps(theirs))):
        assert problem.projects[0].state_names == tuple(STATES)
        assert problem.projects[0].action_names == tuple(ACTIONS)
        assert (problem.resource_names, problem.period_names[0]) == (["capital"], "2027")


def test_frames_and_workbooks_give_what_files_give():
    wanted, tables = text_of(wcdp.read_problem(ROOFS)), frames()
    assert text_of(wcdp.read_problem(tables)) == wanted
    assert (
        text_of(wcdp.read_problem(write_workbook(tables | {"charts": tables["signal"]}))) == wanted
    )
    tables["signal"] = tables["signal"].set_index("signal").astype(np.float32)
    tables["budgets"] = tables["budgets"].astype(float).to_dict("list")
    tables["states"] = [list(tables["states"].columns), *tables["states"].to_numpy()]
    tables["transitions"] = tables["transitions"].replace(0, np.nan)
    assert text_of(wcdp.read_problem(tables)) == wanted


def test_errors_name_the_cell():
    tables = frames()
    tables["projects"].loc[2, "state"] = "worm"
    with pytest.raises(
        ValueError, match=r"projects, row 4, column C 'state': .* nearest is 'worn'"
    ):
        wcdp.read_problem(tables)
    with pytest.raises(ValueError, match=r"roofs.xlsx: Projects, row 6, column D 'state': 'worm'"):
        wcdp.read_problem(write_workbook(tables))
    with pytest.raises(ValueError, match="must be a data frame"):
        wcdp.read_problem({"projects": 3})
    shutil.copy(ROOFS / "actions.csv", "text.xlsx")
    with pytest.raises(ValueError, match=r"text.xlsx: cannot be read as a workbook"):
        wcdp.read_problem("text.xlsx")


def test_a_cell_shown_as_a_percentage_stays_one():
    book = openpyxl.load_workbook(write_workbook(frames()))
    cell = book["Problem"]["C5"]
    cell.value, cell.number_format = 0.97, "0%"
    book.save("roofs.xlsx")
    assert wcdp.read_problem("roofs.xlsx").discount == 0.97
    cell.value = 0.03
    book.save("roofs.xlsx")
    with pytest.raises(ValueError, match="'3%' looks like a rate of interest"):
        wcdp.read_problem("roofs.xlsx")


def test_a_policy_takes_names():
    problem = wcdp.read_problem(ROOFS)
    result, projects = problem.solve(**QUICK), frames()["projects"]
    wanted = [row["action"] for row in result.plan().work_list]
    for policy in (result.policy, pickle.loads(pickle.dumps(result.policy))):
        for states in (
            problem.initial_states,
            projects.state.str.upper(),
            projects[::-1],
            dict(zip(projects.name, projects.state, strict=True)),
            ROOFS / "projects.csv",
        ):
            assert problem.action_names(states, policy(states, "2027", signal="calm")) == wanted
    assert result.policy([list(projects.state)] * 2, 0, signal=0).shape == (2, 40)
    assert (problem.simulate(result.policy, states=["worn"] * 40).states[0] == 1).all()
    with pytest.raises(ValueError, match="'wet' is no state of 'Alder classrooms'"):
        result.policy(["wet"] * 40, 0, signal=0)
    with pytest.raises(ValueError, match="from 2027 to 2036"):
        result.policy(projects, "2026", signal=0)
    with pytest.raises(ValueError, match="has no action 7"):
        problem.action_names(projects, [7] * 40)


def test_names_are_checked():
    arrays = np.zeros((2, 1)), np.full((2, 1, 2), 0.5)
    with pytest.raises(ValueError, match="state_names has 1 names; it must have 2"):
        wcdp.Project(*arrays, state_names=["a"])
    with pytest.raises(ValueError, match="a name twice"):
        wcdp.Project(*arrays, state_names=["a", " A"])
    with pytest.raises(ValueError, match="initial_state is 'c'; it must be one of: a, b"):
        wcdp.Project(*arrays, state_names=["a", "b"], initial_state="c")


def test_the_plan_is_the_commands(tmp_path):
    plan = wcdp.read_problem(ROOFS).plan("ours", **QUICK)
    command("plan", ROOFS, "--out=theirs", "--methods=lagrangian,greedy_policy", "--scenarios=20")
    for name in ("work_list.csv", "by_period.csv", "budgets.csv", "plan.html"):
        assert (tmp_path / "ours" / name).read_text() == (tmp_path / "theirs" / name).read_text()
    rows = list(csv.DictReader(io.StringIO((tmp_path / "ours/work_list.csv").read_text())))
    assert [float(row["capital"]) for row in rows] == [row["capital"] for row in plan.work_list]
    with pytest.raises(ValueError, match="another folder"):
        plan.save(shutil.copytree(ROOFS, "roofs"))


def test_the_forecast_adds_up_to_the_plans_cost():
    result = wcdp.read_problem(ROOFS).solve(QUICK["methods"])
    rows = pd.DataFrame(result.plan().by_period)
    costs = rows[rows.measure.str.endswith("cost")]
    weights = 0.97 ** np.arange(11)
    error = weights @ costs.standard_error
    assert error < 0.02 * result.policy.estimate.value
    assert weights @ costs["mean"] == pytest.approx(result.policy.estimate.value, abs=3 * error)
    counts = rows[rows.measure == "number_in_state"].groupby("period")["mean"].sum()
    assert counts.to_numpy() == pytest.approx([40] * 11)


def test_a_problem_without_names_has_a_plan():
    plan = bandits().plan(**QUICK)
    assert [row["project"] for row in plan.work_list] == list("01234567")
    assert sum(row["resource_0"] for row in plan.work_list) <= 2
    assert "no policy can add more than" in plan.summary
