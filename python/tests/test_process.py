"""How the package behaves in a process with others."""

import importlib.metadata
import inspect
import os
import pickle
import re
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from support import PUMPS, bandits, run_python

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


POLICY = """
import numpy as np, signal, threading, time, wcdp
problem = wcdp.generate("hard_problem", family="resources", projects=30)
policy = problem.solve(["greedy_policy"], policy_scenarios=2, threads=1).policy
"""


def test_a_daemon_thread_may_be_calling_a_policy_at_exit():
    serve = """
def serve():
    while True:
        policy(np.zeros((20, 30), int))
threading.Thread(target=serve, daemon=True).start()
time.sleep(0.1)
"""
    for _ in range(5):
        assert run_python(POLICY + serve).stderr == ""


def test_a_policy_takes_a_signal_between_rows():
    # The last row is wrong, so only a call that stops early ends with the signal's exception.
    interrupt = """
rows = np.zeros((1_000_000, 30), np.int32)
rows[-1] = -1
act = policy._rule.act
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.05)
try:
    act(rows, 0, np.zeros(0, np.int32), np.zeros((len(rows), 0)))
except KeyboardInterrupt as error:
    print("stopped", error.__context__)
"""
    assert run_python(POLICY + interrupt).stdout.split() == ["stopped", "None"]


def test_the_command_ends_quietly_at_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [sys.executable, "-m", "wcdp", "list"], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (-signal.SIGPIPE, b"")


def test_source_can_be_found_and_pickles_name_no_private_module():
    for name in wcdp.__all__:
        assert name in inspect.getsource(getattr(wcdp, name))
    problem = bandits()
    result = problem.solve(["lagrangian", "greedy_policy"], policy_scenarios=2)
    for thing in (problem, result.policy, result.gap, result["lagrangian"]):
        assert b"wcdp._" not in pickle.dumps(thing)
        assert repr(pickle.loads(pickle.dumps(thing))) == repr(thing)


def test_a_name_that_promises_another_format_is_refused():
    problem = bandits()
    result = problem.solve(["greedy_policy"], policy_scenarios=2)
    for thing in (problem, result, result.policy):
        with pytest.raises(ValueError, match=r"cannot be saved as \.xlsx"):
            thing.save("r.xlsx")
    assert os.listdir() == []


def test_a_policy_warns_only_if_it_lacks_a_period_that_it_needs():
    finite, infinite = (
        bandits(**criterion).solve(["greedy_policy"], policy_scenarios=2).policy
        for criterion in ({"horizon": 3}, {"discount": 0.9})
    )
    with pytest.warns(UserWarning, match="acts for period 0"):
        unasked = finite([0] * 8)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert finite([0] * 8, period=0).tolist() == unasked.tolist()
        infinite([0] * 8)
