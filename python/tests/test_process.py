"""How the package behaves in a process with others."""

import importlib.metadata
import inspect
import re
from pathlib import Path

import pytest
from support import PUMPS, run_python

import wcdp

SOLVE = f"""
import wcdp
print(round(wcdp.read_problem({str(PUMPS)!r}).solve(["alp"])["alp"].value, 4))
"""
PEERS = """
from google.protobuf import struct_pb2
from ortools.linear_solver import pywraplp
from ortools.sat.python import cp_model
for name in ("CLP", "CBC", "GLOP"):
    solver = pywraplp.Solver.CreateSolver(name)
    x = solver.NumVar(0, 9, "x")
    solver.Add(2 * x <= 7)
    solver.Maximize(x)
    assert solver.Solve() == solver.OPTIMAL and x.solution_value() == 3.5
model = cp_model.CpModel()
model.maximize(model.new_int_var(0, 3, "x"))
assert cp_model.CpSolver().solve(model) == cp_model.OPTIMAL
assert struct_pb2.Value(number_value=1).SerializeToString()
"""


@pytest.mark.parametrize("parts", [(SOLVE, PEERS, SOLVE), (PEERS, SOLVE, PEERS, SOLVE)])
def test_beside_ortools_and_protobuf(parts):
    assert run_python("".join(parts)).stdout.split() == ["507.0278"] * 2


def test_it_loads_no_library_of_the_systems_but_those_that_every_linux_has():
    listing = 'print(open("/proc/self/maps").read())'
    before = run_python(
        "import numpy, json, queue, concurrent.futures, importlib.metadata\n" + listing
    )
    after = run_python(SOLVE + listing)
    old, new = (set(re.findall(r"/\S+\.so\S*", done.stdout)) for done in (before, after))
    assert any("wcdp.libs/libClp-" in path for path in new)
    allowed = re.compile(r"/wcdp(\.libs)?/|/lib-dynload/|/lib(stdc\+\+|gcc_s|z)\.so")
    assert [path for path in new - old if not allowed.search(path)] == []


def test_the_licences_come_along():
    texts = {
        file.stem: file
        for file in importlib.metadata.files("wcdp")
        if "bundled_licences" in file.parts
    }
    for library in (
        "absl",
        "protobuf",
        "clp",
        "cbc",
        "tbb",
        "nlopt",
        "hwy",
        "lapack",
        "eigen",
        "pybind11",
    ):
        (text,) = (file.read_text() for stem, file in texts.items() if library in stem)
        assert "copyright" in text.lower()


ENDLESS = {
    "solve": "problem.solve(['greedy_policy'], policy_scenarios=10**7, progress=True)",
    "evaluate": "problem.evaluate(lambda s: 0 * s, policy_scenarios=10**7, progress=True)",
    "run": "wcdp.run('ye_zhu_zhou/table1', instances=10**5, progress=True)",
}


@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_ends_work_that_leaves_the_gil_free_and_shows_a_bar(name):
    # Each would take hours. The signal comes from a Python thread, which needs the GIL.
    done = run_python(f"""
import os, signal, threading, wcdp
signal.signal(signal.SIGINT, signal.default_int_handler)
problem = wcdp.generate("hard_problem", family="queues", projects=100)
threading.Timer(3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {ENDLESS[name]}
except KeyboardInterrupt:
    print(*problem.solve(["lagrangian"]))
""")
    assert done.stdout == "lagrangian\n"
    assert re.search(r"\d+/\d+ \[00:0\d\] \w+", done.stderr)


def test_everything_public_has_a_docstring():
    assert (Path(wcdp.__file__).parent / "py.typed").exists()
    for name in wcdp.__all__:
        thing = getattr(wcdp, name)
        members = inspect.getmembers(thing) if inspect.isclass(thing) else []
        assert thing.__doc__, name
        for label, member in members:
            ours = isinstance(member, property) or "wcdp" in str(getattr(member, "__module__", ""))
            assert label.startswith("_") or not ours or member.__doc__, f"{name}.{label}"
