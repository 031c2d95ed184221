"""A problem as a Gymnasium environment. Importing this needs Gymnasium."""

import functools
import math
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.envs.registration import EnvSpec
from numpy.typing import ArrayLike

from wcdp._convert import as_int, as_ints, wrong_shape

# Under a discount, an episode ends where a period's weight falls below this.
_LAST_WEIGHT = 1e-3
_PERIODS_ON_AVERAGE = 1000


def _usual_periods(problem: Any) -> int:
    if problem.horizon is not None:
        return int(problem.horizon)
    if problem.criterion == "average":
        return _PERIODS_ON_AVERAGE
    return math.ceil(math.log(_LAST_WEIGHT) / math.log(max(problem.discount, _LAST_WEIGHT)))


def _balance_space(problem: Any) -> spaces.Box:
    """Return the range of what can be left: all budgets so far, and all that actions give back."""
    carried = np.flatnonzero(problem.carry_over)
    resources = len(problem.sense)
    most = np.abs(problem.budget).reshape(-1, resources).max(axis=0)
    for project, copies in zip(problem.projects, problem.copies, strict=True):
        most = most + copies * np.maximum(0, -project.usage.reshape(-1, resources).min(axis=0))
    return spaces.Box(0, 1 + problem.horizon * most[carried], dtype=np.float64)


class Environment(gymnasium.Env[dict[str, Any], Any]):
    """See `Problem.environment`."""

    def __init__(self, problem: Any, periods: int | None = None) -> None:
        self.problem = problem
        self._periods = _usual_periods(problem)
        if periods is not None:
            self._periods = as_int("periods", periods, least=1, most=problem.horizon or 2**30)
        states = [project.num_states for project in problem.projects]
        actions = [project.num_actions for project in problem.projects]
        self._copies = int(problem.copies.sum())
        self.action_space = spaces.MultiDiscrete(np.repeat(actions, problem.copies))
        parts: dict[str, spaces.Space[Any]] = {
            "states": spaces.MultiDiscrete(np.repeat(states, problem.copies))
        }
        if problem.horizon is not None:
            parts["period"] = spaces.Discrete(problem.horizon + 1)
        if problem.signal is not None:
            parts["signal"] = spaces.Discrete(len(problem.signal))
        if any(problem.carry_over):
            parts["balances"] = _balance_space(problem)
        self._parts = list(parts)
        self.observation_space = spaces.Dict(parts)
        self.spec = EnvSpec("wcdp/Problem-v0", functools.partial(Environment, problem, periods))
        self._seed = 0
        self._moment: tuple[list[int], int, int | None, list[float]] = ([], 0, None, [])
        self._running = False

    def _observe(self) -> dict[str, Any]:
        states, period, signal, balances = self._moment
        seen = {
            "states": np.array(states, np.int64),
            "period": period,
            "signal": signal,
            # Rounding may leave a little less than nothing.
            "balances": np.maximum(np.array(balances, float), 0),
        }
        return {name: seen[name] for name in self._parts}

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[dict[str, Any], dict[str, Any]]:
        """Begin an episode."""
        super().reset(seed=seed)
        self._seed = int(self.np_random.integers(2**63))
        self._moment = self.problem._episodes.start(self._seed)
        self._running = True
        return self._observe(), {}

    def step(self, action: ArrayLike) -> tuple[dict[str, Any], float, bool, bool, dict[str, Any]]:
        """Take one period."""
        if not self._running:
            raise gymnasium.error.ResetNeeded("no episode is under way; call reset")
        wished = as_ints("action", action)
        if wished.shape != (self._copies,):
            raise wrong_shape("action", wished.shape, f"({self._copies},), by copy")
        self._moment, taken, reward, dead_end = self.problem._episodes.move(
            self._seed, self._moment, wished, max(1, self._periods - self._moment[1])
        )
        terminated = dead_end or self._moment[1] == self.problem.horizon
        self._running = not terminated
        truncated = not terminated and self._moment[1] >= self._periods
        info = {
            "actions": taken,
            "feasible": not dead_end and bool((taken == wished).all()),
            "dead_end": dead_end,
        }
        return self._observe(), reward, terminated, truncated, info
