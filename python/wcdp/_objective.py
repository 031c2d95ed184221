"""Rewards or costs, and what is paid at the horizon."""

import dataclasses
from collections.abc import Mapping

import numpy as np

from wcdp._arrays import Arrays
from wcdp._convert import as_floats, wrong_shape


@dataclasses.dataclass(frozen=True)
class Objective:
    """The arguments of those names. The arrays hold costs as negative rewards."""

    R: object
    cost: object
    terminal_reward: object
    terminal_cost: object

    def __post_init__(self) -> None:
        """Refuse a mixture."""
        if (self.R is None) == (self.cost is None):
            raise ValueError("give exactly one of R and cost")
        if self.cost is None and self.terminal_cost is not None:
            raise ValueError("terminal_cost goes with cost; with R give terminal_reward")
        if self.R is None and self.terminal_reward is not None:
            raise ValueError("terminal_reward goes with R; with cost give terminal_cost")

    def rewards(self) -> object:
        """Return what stands for R."""
        return self.R if self.cost is None else 0 - as_floats("cost", self.cost)

    def axes(self, given: object) -> object:
        """Return the user's axes, with those of the cost as those of R."""
        if self.cost is None or not isinstance(given, Mapping):
            return given
        return {"R" if array == "cost" else array: names for array, names in given.items()}

    def finish(self, arrays: Arrays) -> Arrays:
        """Add the rest to arrays that were read from `rewards`."""
        in_costs = self.cost is not None
        arrays = dataclasses.replace(arrays, in_costs=in_costs)
        name = "terminal_cost" if in_costs else "terminal_reward"
        if getattr(self, name) is None:
            return arrays
        values = as_floats(name, getattr(self, name))
        projects, states = shape = (len(arrays.initial_state), arrays.num_states)
        if values.shape not in ((states,), shape):
            raise wrong_shape(name, values.shape, f"({states},)" + f" or {shape}" * (projects > 1))
        rewards = np.broadcast_to(0 - values if in_costs else values, shape)
        return dataclasses.replace(arrays, terminal=rewards[:, None].copy())
