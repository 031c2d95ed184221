"""All that needs pandas or matplotlib, which are optional."""

import dataclasses
import importlib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from wcdp._estimates import Estimate, Round

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_STYLES = {
    "upper_bound": ("<", "tab:red"),
    "exact": ("D", "black"),
    "lower_bound": (">", "tab:blue"),
    None: ("o", "tab:gray"),
}


def require(module: str) -> Any:
    """Import an optional package, or say how to get it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"this needs {package}: pip install {package}") from error


def to_frame(lines: Sequence[Estimate], cases: Sequence[str] | None = None) -> "DataFrame":
    """Return a row for each line, indexed by its method, after its case if those are given."""
    records = []
    for line in lines:
        record = {}
        for name, value in dataclasses.asdict(line).items():
            if name == "interval":
                record["interval_low"], record["interval_high"] = value
            else:
                record[name] = value
        records.append(record)
    frame: DataFrame = require("pandas").DataFrame(records)
    if all(line.verdict is None for line in lines):
        frame = frame.drop(columns=["published", "verdict"])
    if cases is None:
        return frame.set_index("method")
    return frame.assign(case=list(cases)).set_index(["case", "method"])


def axes_or_new(ax: "Axes | None") -> "Axes":
    """Return these axes, or those of a new figure."""
    if ax is None:
        _, ax = require("matplotlib.pyplot").subplots(layout="constrained")
    assert ax is not None
    return ax


def _reach(lines: Sequence[Estimate], divisors: Sequence[float]) -> list[list[float]]:
    """Return how far each interval reaches below its value, and above it."""
    return [
        [
            abs((line.interval[end] - line.value) / by)
            for line, by in zip(lines, divisors, strict=True)
        ]
        for end in (0, 1)
    ]


def plot_bracket(lines: Sequence[Estimate], ax: "Axes | None") -> "Axes":
    """Draw one line under another, in order of value."""
    ax = axes_or_new(ax)
    lines = sorted(lines, key=lambda line: line.value)
    for kind, (marker, color) in _STYLES.items():
        places = [place for place, line in enumerate(lines) if line.kind == kind]
        chosen = [lines[place] for place in places]
        if chosen:
            ax.errorbar(
                [line.value for line in chosen],
                places,
                xerr=_reach(chosen, [1] * len(chosen)),
                fmt=marker,
                color=color,
                capsize=3,
                label=(kind or "no bound").replace("_", " "),
            )
    ax.set_yticks(range(len(lines)), [line.method for line in lines])
    ax.set_xlabel("value, with its 95% interval")
    ax.grid(axis="y", alpha=0.3)
    ax.legend()
    return ax


def plot_rounds(rounds: Sequence[Round], ax: "Axes | None") -> "Axes":
    """Draw the policy and the bound against the work done."""
    ax = axes_or_new(ax)
    work = [line.work for line in rounds]
    # A round before the first bracket has None, which becomes NaN and is not drawn.
    bounds = np.array([line.bound_value for line in rounds], float)
    policies = np.array([line.policy_value for line in rounds], float)
    ax.step(work, bounds, where="post", marker=".", color="tab:red", label="bound")
    ax.step(work, policies, where="post", marker=".", color="tab:blue", label="policy")
    ax.set(xlabel="counted operations", ylabel="value")
    ax.legend()
    return ax


def plot_series(
    series: Mapping[str, Sequence[tuple[Any, Estimate]]],
    layout: Mapping[str, Any],
    ax: "Axes | None",
) -> "Axes":
    """Draw each series of (x, estimate). `layout` is a Plot of experiment.proto."""
    ax = axes_or_new(ax)
    for name, points in series.items():
        places, lines = zip(*points, strict=True)
        divisors = places if layout.get("per_x") else [1] * len(places)
        values = [line.value / by for line, by in zip(lines, divisors, strict=True)]
        ax.errorbar(places, values, yerr=_reach(lines, divisors), fmt="o", capsize=3, label=name)
    ax.set(xlabel=layout.get("x_label", "case"), ylabel=layout.get("y_label", "value"))
    if layout.get("logarithmic_x"):
        ax.set_xscale("log")
    if layout.get("logarithmic_y"):
        ax.set_yscale("log")
    if not layout:
        ax.tick_params(axis="x", labelrotation=90)
    ax.legend()
    return ax
