"""Races the default solve against an earlier release's, on the given problem files."""

import argparse
import dataclasses
import json
import math
import pathlib
import statistics
import subprocess
import time

# In percent. A sampled gap can be 0 or less, which has no ratio.
LEAST_GAP = 1e-3


@dataclasses.dataclass(frozen=True)
class Solve:
    """A solve's time and its gap, in percent of the policy's value."""

    seconds: float
    gap: float
    error: float
    upper_end: float
    methods: frozenset[str]

    def is_wider_than(self, other: "Solve") -> bool:
        """Return whether the gaps differ that way by more than twice their errors allow."""
        return self.gap - other.gap > 2 * math.hypot(self.error, other.error)


def solve(program: str, problem: pathlib.Path, *flags: str) -> Solve:
    """Run one solve, and time it from the start of its process."""
    start = time.perf_counter()
    output = subprocess.check_output([program, "solve", problem, "--format=json", *flags])
    seconds = time.perf_counter() - start
    (row,) = json.loads(output)["rows"]
    gap = next(line for line in row["gaps"] if line["method"] == "gap1_percent")
    return Solve(
        seconds,
        gap["value"],
        gap.get("standard_error", 0),
        gap.get("interval_high", gap["value"]),
        frozenset(line["method"] for line in row["estimates"] + row.get("diagnostics", [])),
    )


def race(earlier: str, present: str, problem: pathlib.Path) -> tuple[float, ...]:
    """Print a problem's line, and return its three ratios of time and its ratio of gaps."""
    old = solve(earlier, problem)
    first = solve(present, problem, "--rounds=1")
    asked = solve(present, problem, f"--target_gap_percent={max(old.upper_end, 0)}")
    default = solve(present, problem)
    effortless = solve(present, problem, "--effort=0")
    faults = {
        "missed the target": asked.upper_end > old.upper_end,
        "wider than the earlier": default.is_wider_than(old),
        "wider than no effort": default.is_wider_than(effortless),
        "lost a line": not old.methods <= asked.methods & default.methods,
    }
    ratios = (
        first.seconds / old.seconds,
        asked.seconds / old.seconds,
        default.seconds / old.seconds,
    )
    cells = [
        problem.stem,
        f"{old.seconds:.1f}",
        *(f"{ratio:.2g}" for ratio in ratios),
        *(f"{run.gap:.3f} ± {run.error:.3f}" for run in (old, default, effortless)),
        ", ".join(fault for fault, found in faults.items() if found),
    ]
    print("|", " | ".join(cells), "|", flush=True)
    return *ratios, max(default.gap, LEAST_GAP) / max(old.gap, LEAST_GAP)


def main() -> None:
    """Print a line for each problem, and one for all."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", help="the earlier release's wcdp program")
    parser.add_argument("present", help="this one's")
    parser.add_argument("problems", nargs="+", type=pathlib.Path)
    arguments = parser.parse_args()
    print(
        "| problem | earlier, s | first bracket | asked for its gap | default "
        "| earlier gap, % | default gap | at no effort | faults |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|---|")
    lines = [race(arguments.earlier, arguments.present, path) for path in arguments.problems]
    first, asked, default, gaps = zip(*lines, strict=True)
    print(
        f"\nFirst bracket {statistics.median(first):.2g} in the median; asked "
        f"{statistics.geometric_mean(asked):.2g} and default "
        f"{statistics.geometric_mean(default):.2g} in geometric mean. "
        f"The default's gap is {statistics.geometric_mean(gaps):.2g} of the earlier one."
    )


if __name__ == "__main__":
    main()
