"""A row of a result table, and how tables print."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wcdp import _core, _extras
from wcdp._convert import PathLike, as_output
from wcdp._estimates import Estimate, Gap, read_estimate, read_gap

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

FORMATS = {".json": "json", ".csv": "csv", ".md": "markdown", ".tex": "latex", ".html": "html"}


class Printed:
    """A result table that prints as the command's does."""

    _table: dict[str, Any]
    _one_solve = False
    verbose = False

    def _render(self, format: str) -> str:
        return _core.render(json.dumps(self._table), format, self._one_solve, self.verbose)

    def __repr__(self) -> str:
        """Give the table that the command prints."""
        return self._render("text").rstrip()

    def _repr_html_(self) -> str:
        return self._render("html")

    def save(self, path: PathLike) -> None:
        """Write the table, as .json, .csv, .md, .tex or .html, or else in protobuf's text format.

        `wcdp diff` and `wcdp report` read the first and the last. A name that promises another
        format, such as .xlsx, is refused.
        """
        format = FORMATS.get(Path(path).suffix.lower(), "textproto")
        _core.write_file(as_output(path, FORMATS), self._render(format))


class Row(Printed, Mapping[str, Estimate]):
    """The results for one problem or one case, by method.

    Attributes:
        gap: From the best policy to the best bound; None if either is lacking.
        gaps: Every gap and percentage of the table, by name.
        skipped: For each method that gave no result, why.
        warnings: Results that contradict each other. Do not cite a row that has any.
    """

    def __init__(self, table: dict[str, Any]) -> None:
        self._table = table
        (row,) = table["rows"]
        lines = row.get("estimates", []) + row.get("diagnostics", [])
        self._estimates = {line["method"]: read_estimate(line) for line in lines}
        self._gaps = {line["method"]: line for line in row.get("gaps", [])}
        self.gaps: dict[str, Estimate] = {
            name: read_estimate(line) for name, line in self._gaps.items()
        }
        self.gap: Gap | None = self._gap("")
        self.skipped: dict[str, str] = {
            line["method"]: line["reason"] for line in row.get("skipped", [])
        }
        self.warnings: list[str] = row.get("warnings", [])

    @property
    def failed(self) -> dict[str, str]:
        """For each entrant that broke a constraint or raised an exception: how, and where."""
        lines = self._table["rows"][0].get("skipped", [])
        return {line["method"]: line["reason"] for line in lines if line.get("failed")}

    def gap_of(self, entrant: str) -> Gap | None:
        """Return the distance from an entrant to our best bound; None if its value is no bound."""
        return self._gap(f"_{self[entrant].method}")

    def shortfall_of(self, entrant: str) -> Gap | None:
        """Return what our best policy adds to an entrant, on paired scenarios; None without one."""
        return self._gap(f"_{self[entrant].method}_to_best")

    def _gap(self, suffix: str) -> Gap | None:
        distance = self._gaps.get("gap" + suffix)
        return (
            None
            if distance is None
            else read_gap(distance, self._gaps.get("gap1_percent" + suffix))
        )

    def _why_not(self, method: str) -> str:
        if method in self.skipped:
            verb = "failed" if method in self.failed else "was skipped"
            return f"{method} {verb}: {self.skipped[method]}"
        return f"{method!r} was not run; there are results for: {', '.join(self)}"

    def __getitem__(self, method: str) -> Estimate:
        """Give one method's number, or a KeyError that says why there is none."""
        if method not in self._estimates:
            raise KeyError(self._why_not(method))
        return self._estimates[method]

    def __iter__(self) -> Iterator[str]:
        """Give the names of the methods that have a result."""
        return iter(self._estimates)

    def __len__(self) -> int:
        """Give their number."""
        return len(self._estimates)

    @property
    def notes(self) -> dict[str, str]:
        """The note of each method that has one."""
        return {method: line.note for method, line in self.items() if line.note}

    def to_pandas(self) -> "DataFrame":
        """Return a row for each method and gap, indexed by name. Needs pandas."""
        return _extras.to_frame([*self.values(), *self.gaps.values()])

    def plot(self, methods: Sequence[str] | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draw these methods, or all policies and bounds, with intervals. Needs matplotlib."""
        lines = [self[method] for method in (self if methods is None else methods)]
        return _extras.plot_bracket([line for line in lines if line.kind or methods], ax)
