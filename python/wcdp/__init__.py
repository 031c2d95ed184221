"""Policies and bounds for weakly coupled dynamic programs.

Describe each project by arrays, tie the projects together in a `Problem`, and
call its `solve`. docs/python.md in wcdp's source is the manual.
"""

import copyreg
from importlib.metadata import version
from typing import Any

from wcdp._benchmark import Place, Ranking, benchmark
from wcdp._estimates import Estimate, Gap, Round
from wcdp._experiments import Table, experiments, load_case, run
from wcdp._plan import Plan
from wcdp._policy import Policy, RandomPolicy, read_policy
from wcdp._problem import Paths, Problem
from wcdp._projects import Project, Stack
from wcdp._result import Evaluation, Result
from wcdp._row import Row
from wcdp._signal import Signal
from wcdp._solvable import LinearQuadratic, MulticlassQueue, Network
from wcdp._sources import generate, read_problem

__version__ = version("wcdp")

__all__ = [
    "Estimate",
    "Evaluation",
    "Gap",
    "LinearQuadratic",
    "MulticlassQueue",
    "Network",
    "Paths",
    "Place",
    "Plan",
    "Policy",
    "Problem",
    "Project",
    "RandomPolicy",
    "Ranking",
    "Result",
    "Round",
    "Row",
    "Signal",
    "Stack",
    "Table",
    "benchmark",
    "experiments",
    "generate",
    "load_case",
    "read_policy",
    "read_problem",
    "run",
]


def _blank(name: str) -> Any:
    """Make an object of a public class for a pickle to fill. Stored pickles name this function."""
    return object.__new__(globals()[name])


def _reduce(instance: object) -> Any:
    return (_blank, (type(instance).__name__,), *instance.__reduce_ex__(2)[2:])


# A pickle would name a class's own module, but only this one's name is promised.
for _name in __all__:
    if isinstance(globals()[_name], type):
        copyreg.pickle(globals()[_name], _reduce)
    else:
        globals()[_name].__module__ = __name__
