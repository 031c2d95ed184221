"""Ranks a NumPy policy on the suite's bandits: it pulls the arms that pay most now."""

from collections.abc import Callable

import numpy as np
import wcdp


def pay_now(problem: wcdp.Problem) -> Callable[[np.ndarray], np.ndarray] | None:
    arms = problem.projects
    if problem.sense != ["exactly"] or problem.signal or any(a.R.shape[1:] != (2,) for a in arms):
        return None
    gains = np.repeat([arm.R[:, 1] - arm.R[:, 0] for arm in arms], problem.copies, axis=0)
    copies, pulls = np.arange(len(gains)), int(problem.budget[0])

    def act(states: np.ndarray) -> np.ndarray:
        order = np.argsort(-gains[copies, states], axis=1, kind="stable")
        return np.asarray(np.argsort(order, axis=1) < pulls)

    return act


ranking = wcdp.benchmark("quick", {"pay_now": pay_now}, batch=True)
print(ranking)
