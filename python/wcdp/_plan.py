"""What a solve's user has to hand in."""

import json
from typing import Any

from wcdp import _core
from wcdp._convert import PathLike, as_path


class Plan:
    """The tables and the page of `wcdp plan`, which docs/plans.md describes.

    Get one from `Problem.plan` or `Result.plan`. Each table is a list with a dictionary for each
    row, as `pandas.DataFrame` takes it.

    Attributes:
        summary: The plan's value and its gap, in words.
        html: The page.
    """

    def __init__(self, summary: list[str], html: str, tables: dict[str, tuple[str, str]]) -> None:
        self.summary = " ".join(summary)
        self.html = html
        self._csv = {name: csv for name, (csv, _) in tables.items()}
        self._rows = {name: json.loads(text) for name, (_, text) in tables.items()}

    @property
    def work_list(self) -> list[dict[str, Any]]:
        """Each copy's action in the first period, with its usage, its gain and any tie."""
        return list(self._rows["work_list"])

    @property
    def by_period(self) -> list[dict[str, Any]]:
        """Spending, cost or reward, and the number in each state: means, and 5% and 95% points."""
        return list(self._rows["by_period"])

    @property
    def budgets(self) -> list[dict[str, Any]]:
        """The value at 80% to 120% of each budget."""
        return list(self._rows["budgets"])

    def save(self, folder: PathLike) -> None:
        """Write work_list.csv, by_period.csv, budgets.csv and plan.html there."""
        _core.write_plan(as_path(folder), self._csv, self.html)

    def __repr__(self) -> str:
        """Give its summary."""
        return f"<Plan: {self.summary}>"
