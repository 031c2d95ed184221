"""Races the Lagrangian bound against HiGHS on the same LP, over many shapes of problem."""

import argparse
import math
import statistics
import time
from collections.abc import Iterator
from typing import Any

import highspy
import lagrangian_cases
import race
from lp_races import highs_lp
from relaxations import Case

# In seconds. Below this, both sides' times are mostly their set-up.
_NOTICEABLE = 0.1


def _ours(case: Case) -> tuple[float, float]:
    """Return the median seconds of three runs, with set-up, and the bound."""
    laps = []
    for _ in range(3):
        start = time.perf_counter()
        found = case.problem().solve(["lagrangian"], threads=1)["lagrangian"]
        laps.append(time.perf_counter() - start)
    if found.stop_reason != "converged":
        raise RuntimeError(f"wcdp stopped early: {found.stop_reason}")
    return statistics.median(laps), found.value


def _theirs(lp: tuple[Any, ...], most_seconds: float) -> tuple[float, float | None]:
    """Return the seconds of HiGHS's faster method, and the optimum unless both ran out of time."""
    optimum = None
    for solver in ("ipm", "simplex"):
        start = time.perf_counter()
        highs = highs_lp(*lp, solver=solver, time_limit=most_seconds)
        highs.run()
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            most_seconds = min(most_seconds, time.perf_counter() - start)
            optimum = -float(highs.getObjectiveValue())
    return most_seconds, optimum


def _check(name: str, case: Case, bound: float, optimum: float) -> None:
    """Raise an error unless they agree. With rare disasters, HiGHS needs finer tolerances."""
    if not math.isclose(bound, optimum, rel_tol=race.TOLERANCE):
        highs = highs_lp(
            *case.lp(),
            primal_feasibility_tolerance=1e-10,
            dual_feasibility_tolerance=1e-10,
            small_matrix_value=1e-12,
        )
        highs.run()
        optimum = -float(highs.getObjectiveValue())
    if not math.isclose(bound, optimum, rel_tol=race.TOLERANCE):
        raise RuntimeError(f"{name}: wcdp has {bound}, and HiGHS {optimum}")


def _cases(seed: int, count: int) -> Iterator[tuple[str, Case]]:
    for name, make in lagrangian_cases.NAMED.items():
        yield name, make()
    for number in range(count):
        yield lagrangian_cases.swept(seed, number)


def main() -> None:
    """Print a line for each problem, and the worst and median ratios."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the sweep")
    parser.add_argument("--count", type=int, default=80, help="the problems in the sweep")
    parser.add_argument("--seconds", type=float, default=10, help="after which to stop HiGHS")
    arguments = parser.parse_args()
    if arguments.seed < 0 or arguments.count < 0 or not arguments.seconds > _NOTICEABLE:
        parser.error(f"give a seed and a count of at least 0, and over {_NOTICEABLE} seconds")
    race.keep_to_one_core()
    print("| problem | wcdp, s | HiGHS, s | ratio |\n|---|--:|--:|--:|")
    times, ratios = {}, []
    for name, case in _cases(arguments.seed, arguments.count):
        ours, bound = _ours(case)
        theirs, optimum = _theirs(case.lp(), arguments.seconds)
        if optimum is not None:
            _check(name, case, bound, optimum)
        times[name] = ours
        if theirs > _NOTICEABLE:
            ratios.append((theirs / ours, name))
        over = "over " if optimum is None else ""
        print(
            f"| {name} | {ours:.2g} | {over}{theirs:.2g} | {over}{theirs / ours:.1f} |", flush=True
        )
    worst, where = min(ratios)
    median = statistics.median(ratio for ratio, _ in ratios)
    print(
        f"\nOn the {len(ratios)} where HiGHS needs over {_NOTICEABLE} s, the median ratio is "
        f"{median:.1f}, and the worst {worst:.1f}: {where}."
        f"\nTen times the pumps' periods take {times['pumps_10000'] / times['pumps_1000']:.1f} "
        "times as long."
    )


if __name__ == "__main__":
    main()
