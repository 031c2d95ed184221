"""Small problems, and the installed command."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np

import wcdp

ROOT = Path(__file__).parents[2]
PUMPS = ROOT / "examples" / "pumps.json"
# Enough to use every path through the code, and quick.
BRIEF = {"scenarios": 16, "effort": 0.02}


def random_arrays(*shape, seed=0):
    """R of this shape, and P to go with it. Rows are lopsided, so chains mix slowly."""
    rng = np.random.default_rng(seed)
    return rng.normal(size=shape), rng.dirichlet(np.full(shape[-2], 0.3), shape)


def bandits(count=8, states=3, budget=2, **criterion):
    stack = wcdp.Stack(*random_arrays(count, states, 2), usage=[0, 1])
    return wcdp.Problem(stack, budget=budget, **criterion or {"discount": 0.9})


def as_message(R, P, usage):
    """One project as a file has it, written without wcdp."""
    return {
        "states": [
            {
                "actions": [
                    {"reward": r, "usage": b, "next": p} for r, b, p in zip(*state, strict=True)
                ]
            }
            for state in zip(R.tolist(), usage.tolist(), P.tolist(), strict=True)
        ]
    }


def command(*words, status=0):
    done = subprocess.run(
        [Path(sys.executable).parent / "wcdp", *words], capture_output=True, text=True
    )
    assert done.returncode == status, done.stderr
    return done.stderr if status else done.stdout


def command_json(*words, **flags):
    flagged = [f"--{name}={value}" for name, value in flags.items()]
    return json.loads(command(*words, *flagged, "--format=json"))


def assert_same_digits(row, message):
    ours = {**row, **row.gaps}
    lines = message["estimates"] + message.get("diagnostics", []) + message.get("gaps", [])
    assert list(ours) == [line["method"] for line in lines]
    for line in lines:
        estimate = ours[line["method"]]
        assert estimate.value == line["value"]
        assert estimate.standard_error == line["standard_error"]
        assert estimate.interval[1] == line.get("interval_high", line["value"])
    assert row.skipped == {line["method"]: line["reason"] for line in message.get("skipped", [])}


def run_python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done
