"""Experiments, by name or from a file."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wcdp import _core, _extras
from wcdp._convert import PathLike, as_int, as_names, as_path, as_seed, as_text
from wcdp._definition import from_definition
from wcdp._estimates import Estimate
from wcdp._jobs import Job, Setting, make_options, settings_text
from wcdp._players import Entrant, list_entrants
from wcdp._row import Printed, Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


def _root() -> bytes:
    return as_path(os.environ.get("WCDP_ROOT") or Path(__file__).parent / "share" / "wcdp")


class Table(Printed, Mapping[str, Row]):
    """An experiment's results, by case."""

    def __init__(self, table: dict[str, Any]) -> None:
        self._table = table
        self._rows = {row["case"]: Row({**table, "rows": [row]}) for row in table["rows"]}

    def __getitem__(self, case: str) -> Row:
        """Give one case's results."""
        if case not in self._rows:
            raise KeyError(f"{case!r} is none of the cases: {', '.join(self)}")
        return self._rows[case]

    def __iter__(self) -> Iterator[str]:
        """Give the names of the cases."""
        return iter(self._rows)

    def __len__(self) -> int:
        """Give their number."""
        return len(self._rows)

    def _lines(self) -> list[tuple[str, Estimate]]:
        return [
            (case, line)
            for case, row in self.items()
            for line in (*row.values(), *row.gaps.values())
        ]

    def to_pandas(self) -> "DataFrame":
        """Return a row for each case and each method or gap, indexed by both. Needs pandas."""
        cases, lines = zip(*self._lines(), strict=True)
        return _extras.to_frame(lines, cases)

    def plot(self, methods: Sequence[str] | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draw these methods or gaps over the cases, with their intervals. Needs matplotlib.

        By default it draws the experiment's own plot, or else all policies and bounds.
        """
        rows = self._table["rows"]
        layout = self._table.get("plot", {}) if all("x" in row for row in rows) else {}
        places = {row["case"]: float(row["x"]) if layout else row["case"] for row in rows}
        wanted = as_names("methods", methods) or layout.get("series")
        series: dict[str, list[tuple[Any, Estimate]]] = {}
        for case, line in self._lines():
            if line.method in wanted if wanted else line.kind:
                series.setdefault(line.method, []).append((places[case], line))
        for method in as_names("methods", methods):
            if method not in series:
                raise KeyError(f"no case has a result for {method!r}")
        return _extras.plot_series(series, layout, ax)


def experiments() -> list[str]:
    """Return the names of the experiments that come with wcdp."""
    return _core.list_experiments(_root())


def find_experiment(
    experiment: PathLike, cases: list[str], instances: int | None, data_dir: PathLike | None
) -> _core.Experiment:
    """Name an experiment for the compiled core."""
    folder = os.fsencode(data_dir or os.environ.get("WCDP_DATA_DIR", ""))
    return _core.Experiment(_root(), as_path(experiment), folder, cases, instances)


def load_case(
    experiment: PathLike,
    case: str,
    instance: int = 0,
    *,
    seed: int | None = None,
    data_dir: PathLike | None = None,
) -> Any:
    """Return the problem of one of a case's instances. The other arguments are those of `run`.

    Returns:
        A `Problem`, a `Network`, a `LinearQuadratic` or a `MulticlassQueue`.
    """
    found = find_experiment(experiment, [as_text("case", case)], None, data_dir)
    arguments = (found, as_int("instance", instance), None if seed is None else as_seed(seed))
    return from_definition(Job().run(lambda: _core.load_case(*arguments)))


def run(
    experiment: PathLike,
    *,
    policies: Mapping[str, Entrant] | None = None,
    batch: bool | None = None,
    cases: Sequence[str] | None = None,
    instances: int | None = None,
    seed: int | None = None,
    data_dir: PathLike | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **settings: Setting,
) -> Table:
    """Do what `wcdp run` does.

    Args:
        experiment: One of `experiments()`, or a definition's file.
        policies: Entrants, by name. Each is a function that makes a policy, as `Problem.evaluate`
            takes one, from each instance's problem, or gives None to leave that out. It may also be
            such an object, a `Policy`, a saved policy's file, or the name of one of our policies.
            One that breaks a budget or raises an exception is among its row's `failed`.
        batch: Whether the functions that are made take rows of paths. By default each is given
            one path, unless its first call fails on that.
        cases: Only these cases.
        instances: For each case, instead of the definition's number.
        seed: Instead of the definition's.
        data_dir: The folder of instance files; by default $WCDP_DATA_DIR.
        threads: As for `Problem.solve`.
        progress: As for `Problem.solve`.
        **settings: Override the definition's.
    """
    job = Job(progress)
    count = None if instances is None else as_int("instances", instances, least=1)
    arguments = (
        find_experiment(experiment, as_names("cases", cases), count, data_dir),
        list_entrants(policies, batch, job),
        make_options(seed, threads, settings_text(settings)),
        job.watch,
    )
    return Table(json.loads(job.run(lambda: _core.run(*arguments))))
