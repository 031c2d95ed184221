"""The suite: entrants ranked beside our policies' stored scores."""

import dataclasses
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from wcdp import _core, _ranking_plots
from wcdp._convert import PathLike, as_int, as_names, as_output
from wcdp._estimates import Estimate, read_estimate
from wcdp._experiments import experiments, find_experiment
from wcdp._extras import require
from wcdp._jobs import Job
from wcdp._players import Entrant, list_entrants
from wcdp._row import FORMATS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from pandas import DataFrame


@dataclasses.dataclass(frozen=True)
class Place:
    """One policy in a ranking. Its gaps reach to the best known bounds, in percent of those.

    Attributes:
        policy: Its name.
        rank: From 1; None if it lacks a result on some of the instances.
        mean_gap: The geometric mean of 1 + gap, less 1; None if it has no result at all.
        gaps: By instance.
        values: By instance: its mean reward, or its cost if the problem is in costs.
        failed: By instance: how it broke a constraint or raised an exception, and where.
    """

    policy: str
    rank: int | None
    mean_gap: Estimate | None
    gaps: dict[str, Estimate] = dataclasses.field(repr=False)
    values: dict[str, Estimate] = dataclasses.field(repr=False)
    failed: dict[str, str] = dataclasses.field(repr=False)


def _estimate(name: str, value: float, error: float, samples: int) -> Estimate:
    reach = _core.critical_value(samples) * error
    line = {"method": name, "value": value, "standard_error": error, "samples": samples}
    return read_estimate({**line, "interval_low": value - reach, "interval_high": value + reach})


class Ranking(Mapping[str, Place]):
    """Policies by name, from the best, as `benchmark` gives them.

    Attributes:
        bounds: The best known bound of each instance that is ranked on.
    """

    def __init__(self, ranking: dict[str, Any]) -> None:
        self._ranking = ranking
        self._places = {place["policy"]: place for place in ranking["places"]}
        self.bounds: dict[str, Estimate] = {
            instance["name"]: read_estimate(instance["bound"]) for instance in ranking["instances"]
        }

    def _find(self, policy: str) -> dict[str, Any]:
        if policy not in self._places:
            raise KeyError(f"{policy!r} is none of the policies: {', '.join(self)}")
        place: dict[str, Any] = self._places[policy]
        return place

    def _results(self, policy: str) -> dict[str, dict[str, Any]]:
        return {
            instance["name"]: result
            for instance in self._ranking["instances"]
            for result in instance["results"]
            if result["policy"] == policy
        }

    def __getitem__(self, policy: str) -> Place:
        """Give one policy's place."""
        place, results = self._find(policy), self._results(policy)

        def by_instance(value: str, error: str) -> dict[str, Estimate]:
            return {
                name: _estimate(policy, line[value], line[error], line["scenarios"])
                for name, line in results.items()
            }

        mean = None
        if results:
            samples = sum(line["scenarios"] for line in results.values())
            mean = _estimate(policy, place["mean_gap_percent"], place["mean_gap_error"], samples)
        failed = {
            instance["name"]: line["reason"]
            for instance in self._ranking["instances"]
            for line in instance.get("skipped", [])
            if line["method"] == policy and line.get("failed")
        }
        gaps, values = by_instance("gap_percent", "gap_error"), by_instance("value", "value_error")
        return Place(policy, place.get("rank"), mean, gaps, values, failed)

    def __iter__(self) -> Iterator[str]:
        """Give the names of the ranked policies from the best, and then the others."""
        return iter(self._places)

    def __len__(self) -> int:
        """Give their number."""
        return len(self._places)

    def difference(self, policy: str, other: str) -> Estimate:
        """Return one mean gap less another, on the instances that both have. It is paired."""
        self._find(other)
        for line in self._find(policy).get("differences", []):
            if line["other"] == other:
                theirs = self._results(other)
                shared = [one for name, one in self._results(policy).items() if name in theirs]
                samples = sum(one["scenarios"] for one in shared)
                return _estimate(f"{policy} - {other}", line["points"], line["error"], samples)
        raise ValueError(f"{policy} and {other} have no instance in common")

    def _render(self, format: str, by_instance: bool = False) -> str:
        return _core.render_ranking(json.dumps(self._ranking), format, by_instance)

    def __repr__(self) -> str:
        """Give the ranking as a table."""
        return self._render("text").rstrip()

    def _repr_html_(self) -> str:
        return self._render("html")

    def to_latex(self, *, by_instance: bool = False) -> str:
        """Return the ranking as a float with a caption; or else each instance's gaps."""
        return self._render("latex", by_instance)

    def save(self, path: PathLike, *, by_instance: bool = False) -> None:
        """Write the ranking, or else each instance's gaps, as .tex, .md or .html.

        A .csv has a line for each instance and policy. A .json has all numbers, as has any other
        name, in protobuf's text format. A name that promises another format is refused.
        """
        format = FORMATS.get(Path(path).suffix.lower(), "textproto")
        _core.write_file(as_output(path, FORMATS), self._render(format, by_instance))

    def to_pandas(self) -> "DataFrame":
        """Return a row for each instance and policy, indexed by both. Needs pandas."""
        records = [
            {
                "instance": instance["name"],
                "series": instance["series"],
                "copies": instance["copies"],
                "bound": instance["bound"]["value"],
                **result,
            }
            for instance in self._ranking["instances"]
            for result in instance["results"]
        ]
        frame: DataFrame = require("pandas").DataFrame(records).set_index(["instance", "policy"])
        return frame

    def _shown(self, policies: Sequence[str] | None) -> list[str]:
        chosen = [self._find(name)["policy"] for name in as_names("policies", policies)]
        usual = [name for name, one in self._places.items() if "rank" in one or one["entrant"]]
        return chosen or usual

    def plot_gaps(self, policies: Sequence[str] | None = None) -> "Figure":
        """Draw the gap against the number of projects, with 95% intervals. Needs matplotlib.

        Each family that has several sizes here gets a panel. By default it shows the entrants and
        the ranked policies.
        """
        series: dict[str, dict[str, int]] = {}
        for instance in self._ranking["instances"]:
            series.setdefault(instance["series"], {})[instance["name"]] = instance["copies"]
        several = {name: sizes for name, sizes in series.items() if len(sizes) > 1}
        gaps = {policy: self[policy].gaps for policy in self._shown(policies)}
        return _ranking_plots.plot_gaps(several or series, gaps)

    def plot_profile(
        self, policies: Sequence[str] | None = None, ax: "Axes | None" = None
    ) -> "Axes":
        """Draw the performance profile, for the policies of `plot_gaps`. Needs matplotlib.

        For each factor, it is the share of the instances on which a policy's 1 + gap is within that
        factor of the least.
        """
        ratios = {
            policy: sorted(line["ratio"] for line in self._results(policy).values())
            for policy in self._shown(policies)
        }
        return _ranking_plots.plot_profile(ratios, len(self.bounds), ax)


def benchmark(
    suite: Literal["quick", "full"] = "quick",
    policies: Mapping[str, Entrant] | None = None,
    *,
    version: int = 1,
    instances: Sequence[str] | None = None,
    batch: bool | None = None,
    progress: bool | None = None,
) -> Ranking:
    """Rank policies beside ours, on a fixed set of instances. Only the entrants are simulated.

    Args:
        suite: "quick" is a part of "full".
        policies: Entrants, as `run` takes them. One may give None to decline an instance, and
            those that all decline are left out. With none, it ranks our own.
        version: Of the suite. A version's instances and scenarios never change.
        instances: Only these. `load_case("suite/v1", name)` gives one's problem.
        batch: As for `run`.
        progress: As for `Problem.solve`.
    """
    if not isinstance(suite, str) or suite not in ("quick", "full"):
        raise ValueError(f'suite is {suite!r:.60}; it must be "quick" or "full"')
    name = f"suite/v{as_int('version', version, least=1)}"
    known = [one for one in experiments() if one.startswith("suite/")]
    if name not in known:
        raise ValueError(f"there is no version {version}; the suites are: {', '.join(known)}")
    job = Job(progress)
    arguments = (
        find_experiment(name, as_names("instances", instances), None, None),
        suite,
        list_entrants(policies, batch, job),
        job.watch,
    )
    return Ranking(json.loads(job.run(lambda: _core.benchmark(*arguments))))
