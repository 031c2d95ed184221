"""A ranking's plots, by matplotlib."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from wcdp._estimates import Estimate
from wcdp._extras import axes_or_new, require

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PANELS_ACROSS = 4
# Gaps run from 0 to hundreds of percent, so the axis is logarithmic above this.
_LINEAR_UP_TO = 0.1


def _legend(holder: Any, lines: Sequence[Any], names: Sequence[str], **layout: Any) -> None:
    """Add a legend that keeps names as text, though they start with _ or hold a $."""
    legend = holder.legend(lines, ["."] * len(lines), **layout)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, parse_math=False)


def plot_gaps(
    series: Mapping[str, Mapping[str, int]], gaps: Mapping[str, Mapping[str, Estimate]]
) -> "Figure":
    """Draw a panel for each series, which gives its instances' sizes. `gaps` is by policy."""
    across = min(len(series), _PANELS_ACROSS)
    down = math.ceil(len(series) / across)
    figure: Figure = require("matplotlib.pyplot").figure(
        figsize=(2.6 * across + 2, 2.2 * down + 0.6), layout="constrained"
    )
    lines: list[Any] = []
    for number, (name, sizes) in enumerate(series.items(), start=1):
        ax = figure.add_subplot(down, across, number)
        lines = []
        for own in gaps.values():
            found = [(sizes[instance], own[instance]) for instance in sizes if instance in own]
            lines.append(
                ax.errorbar(
                    [size for size, _ in found],
                    [gap.value for _, gap in found],
                    yerr=[gap.interval[1] - gap.value for _, gap in found],
                    fmt=".-",
                    capsize=2,
                )[0]
            )
        ax.axhline(0, color="gray", linewidth=0.5)
        ax.set_yscale("symlog", linthresh=_LINEAR_UP_TO)
        ax.yaxis.set_major_formatter("{x:g}")
        ax.autoscale_view()
        ax.set(title=name, xscale="log")
        ax.set_xticks(list(sizes.values()), [str(size) for size in sizes.values()])
        ax.set_xticks([], minor=True)
    figure.supxlabel("projects")
    figure.supylabel("gap in percent")
    _legend(figure, lines, list(gaps), loc="outside right upper")
    return figure


def plot_profile(
    ratios: Mapping[str, Sequence[float]], instances: int, ax: "Axes | None"
) -> "Axes":
    """Draw each policy's stairs, from its sorted ratios on some of so many instances."""
    ax = axes_or_new(ax)
    largest = max((ratio for own in ratios.values() for ratio in own), default=1)
    lines = []
    for own in ratios.values():
        shares = [count / instances for count in range(len(own) + 1)]
        lines += ax.step([1, *own, 1.1 * largest], [*shares, shares[-1]], where="post")
    ax.set(xlabel="1 + gap in percent, over the instance's least", xscale="log")
    ax.set(ylabel="share of the instances", ylim=(0, 1.02))
    _legend(ax, lines, list(ratios), loc="lower right")
    return ax
