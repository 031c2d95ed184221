"""Whittle indices, against markovianbandit."""

import contextlib
import functools
from collections.abc import Callable
from typing import Any

import markovianbandit
import numpy as np
from race import Floats, Race, Runner

import wcdp


def _arms(count: int, states: int) -> list[Floats]:
    """Return P0, P1, R0 and R1, each with a first axis of arms."""
    rng = np.random.default_rng(states)
    return [*rng.dirichlet(np.ones(states), (2, count, states)), *rng.random((2, count, states))]


def _race(count: int, sizes: range, discount: float) -> Race:
    stacks = [_arms(count, states) for states in sizes]

    def build_theirs() -> list[Any]:
        make = markovianbandit.restless_bandit_from_P0P1_R0R1
        return [make(*arm) for stack in stacks for arm in zip(*stack, strict=True)]

    def solve_theirs(arms: list[Any]) -> Floats:
        # It prints a line for each arm that is not indexable, and gives that one numbers too.
        with contextlib.redirect_stdout(None):
            rows = [arm.whittle_indices(discount=discount) for arm in arms]
        pairs = zip(rows, arms, strict=True)
        return np.concatenate([row if arm.indexable else row * np.nan for row, arm in pairs])

    ours = Runner(
        "wcdp",
        lambda: [wcdp.Stack.from_bandit(*stack) for stack in stacks],
        lambda built: np.concatenate([stack.whittle_indices(discount).ravel() for stack in built]),
    )
    return Race(ours, [Runner("markovianbandit", build_theirs, solve_theirs)])


RACES: dict[str, Callable[[], Race]] = {
    f"whittle_{name}_{criterion}": functools.partial(_race, count, sizes, discount)
    for name, count, sizes in (("dense", 1, range(1000, 1001)), ("many", 1112, range(2, 11)))
    for criterion, discount in (("0.95", 0.95), ("average", 1.0))
}
