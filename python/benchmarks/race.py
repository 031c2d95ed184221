"""Times wcdp and its peers in turns, and checks that they agree."""

import dataclasses
import os
import statistics
import time
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from threadpoolctl import threadpool_limits

Floats: TypeAlias = NDArray[np.float64]

# As a share of the largest answer. Peers that iterate are asked for this much.
TOLERANCE = 1e-6


@dataclasses.dataclass(frozen=True)
class Runner:
    """One library's way to do a job: `build` takes the arrays in, and `solve` takes its result."""

    name: str
    build: Callable[[], Any]
    solve: Callable[[Any], ArrayLike]


@dataclasses.dataclass(frozen=True)
class Race:
    """A job, with wcdp's runner and its peers."""

    ours: Runner
    peers: list[Runner]
    tolerance: float = TOLERANCE


@dataclasses.dataclass(frozen=True)
class Times:
    """A runner's median seconds."""

    name: str
    solve: float
    total: float


def keep_to_one_core() -> None:
    """Keep this process and its libraries to one core."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    threadpool_limits(1)


def _lap(runner: Runner) -> tuple[float, float, Floats]:
    start = time.perf_counter()
    built = runner.build()
    middle = time.perf_counter()
    answer = np.asarray(runner.solve(built), dtype=float)
    end = time.perf_counter()
    return end - middle, end - start, answer


def run(race: Race, rounds: int) -> list[Times]:
    """Return wcdp's times, and then each peer's.

    A first round lets compilers warm up, and is not counted. A peer that it shows to be far behind
    another runs no more.
    """
    runners = [race.ours, *race.peers]
    first = [_lap(runner) for runner in runners]
    ours = first[0][2]
    for runner, (_, _, answer) in zip(runners, first, strict=True):
        reach = race.tolerance * np.nanmax(np.abs(ours))
        np.testing.assert_allclose(answer, ours, rtol=0, atol=reach, err_msg=runner.name)
    # Ten seconds are more than any compiler takes.
    limit = 10 + 2 * min(lap[0] for lap in first[1:])
    runners = [race.ours] + [
        peer for peer, lap in zip(race.peers, first[1:], strict=True) if lap[0] <= limit
    ]
    laps = [[_lap(runner)[:2] for runner in runners] for _ in range(rounds)]
    return [
        Times(
            runner.name, *(statistics.median(lap[place][part] for lap in laps) for part in (0, 1))
        )
        for place, runner in enumerate(runners)
    ]
