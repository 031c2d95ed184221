"""What problems of every family share."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from wcdp._convert import Floats, Ints, as_names
from wcdp._definition import Definition
from wcdp._functions import Interface
from wcdp._jobs import Setting, settings_text
from wcdp._request import Request  # Release 1.1.0's pickles look for it in this module.
from wcdp._result import Result


class Solvable(Definition):
    """A problem that can be solved."""

    def solve(
        self,
        methods: Sequence[str] | None = None,
        *,
        seed: int = 1,
        preset: Literal["tight", "paper"] = "tight",
        threads: int | None = None,
        progress: bool | None = None,
        verbose: bool = False,
        **settings: Setting,
    ) -> Result:
        """Bracket the optimal value, to the same digits as `wcdp solve`.

        Args:
            methods: Such as `["lagrangian", "whittle_policy"]`; by default all that fit.
            seed: Decides the scenarios.
            preset: "paper" gives the protocol of Ye, Zhu and Zhou.
            threads: The most to use; by default one for each core. It changes no number.
            progress: Whether long work shows a bar; by default in a terminal or a notebook.
            verbose: Whether the result prints skipped methods, and all notes and digits.
            **settings: Any of the command's, such as `target_gap_percent=1`, `total_seconds=10`,
                `effort=4` or `scenarios=1000`. `wcdp solve --help` lists them.

        Raises:
            ValueError: For a bad argument, or a named method that does not apply.
            KeyboardInterrupt: On Ctrl-C. Its attribute `result` has the bracket so far, if any.
        """
        names = as_names("methods", methods)
        request = Request(names, seed, preset, threads, progress, settings_text(settings))
        try:
            result = Result(self, request, request.run(self._model))
        except KeyboardInterrupt as interrupt:
            partial = vars(interrupt).pop("partial", None)
            vars(interrupt)["result"] = partial and Result(self, request, partial)
            raise
        result.verbose = verbose
        return result


class Network(Solvable, field="network"):
    """Seats on flight legs, sold as itineraries. Get one from `read_problem` or `generate`."""

    @property
    def capacities(self) -> list[int]:
        """The seats on each leg at the start."""
        return list(self._frame["capacities"])

    @property
    def fares(self) -> Floats:
        """Each itinerary's fare."""
        return np.array([line.get("fare", 0) for line in self._frame["itineraries"]], float)

    @property
    def usage(self) -> Ints:
        """The seats that a sale takes, by itinerary and leg."""
        table = np.zeros((len(self._frame["itineraries"]), len(self.capacities)), np.int32)
        for number, line in enumerate(self._frame["itineraries"]):
            table[number, line["legs"]] = 1
        return table

    @property
    def probabilities(self) -> Floats:
        """The chance of a request, by period and itinerary."""
        return np.array([line["probabilities"] for line in self._frame["periods"]], float)

    @property
    def horizon(self) -> int:
        """The number of periods."""
        return len(self._frame["periods"])

    def _interface(self) -> Interface:
        return Interface(width=len(self._frame["itineraries"]))

    def __repr__(self) -> str:
        """Give its sizes."""
        return (
            f"Network(legs={len(self.capacities)}, itineraries={len(self._frame['itineraries'])})"
        )


class LinearQuadratic(Solvable, field="linear_quadratic"):
    """Linear quadratic control with a floor on the actions' size. Get one from `generate`.

    Each project moves as x' = state_gain x + action_gain a + normal noise. The cost is the sum of
    action_cost a^2, and terminal_cost x^2 at the end. In each period the a^2 of all projects must
    add up to at least the budget.
    """

    def _by_project(self, numbers: Any) -> Floats:
        return np.full(self._frame.get("projects", 1), numbers or 1, float)

    def _by_period(self, field: str) -> list[Any]:
        usual = self._frame.get("every_period", {}).get(field)
        return [p.get(field, usual) for p in self._frame.get("by_period", [{}] * self.horizon)]

    def _by_period_and_project(self, field: str) -> Floats:
        return np.array([self._by_project(numbers) for numbers in self._by_period(field)])

    @property
    def horizon(self) -> int:
        """The number of decisions."""
        return int(self._frame.get("horizon", 1))

    @property
    def initial_states(self) -> Floats:
        """By project."""
        return self._by_project(self._frame.get("initial_state"))

    @property
    def terminal_cost(self) -> Floats:
        """By project."""
        return self._by_project(self._frame.get("terminal_cost"))

    @property
    def budget(self) -> Floats:
        """By period."""
        return np.array([budget or 0 for budget in self._by_period("budget")], float)

    @property
    def state_gain(self) -> Floats:
        """By period and project."""
        return self._by_period_and_project("state_gain")

    @property
    def action_gain(self) -> Floats:
        """By period and project."""
        return self._by_period_and_project("action_gain")

    @property
    def action_cost(self) -> Floats:
        """By period and project."""
        return self._by_period_and_project("action_cost")

    @property
    def noise_variance(self) -> Floats:
        """By period and project."""
        return self._by_period_and_project("noise_variance")

    def _interface(self) -> Interface:
        return Interface(real=True)

    def __repr__(self) -> str:
        """Give its sizes."""
        return (
            f"LinearQuadratic(projects={self._frame['projects']}, horizon={self._frame['horizon']})"
        )


class MulticlassQueue(Solvable, field="multiclass_queue"):
    """One server for several classes of customers. Get one from `generate` or `load_case`.

    In each period the server picks a class that is not empty. Then at most one customer arrives, or
    the one in service leaves. A class of length x costs linear_cost x + quadratic_cost x^2.
    """

    def _by_class(self, field: str) -> Floats:
        return np.array([line.get(field, 0) for line in self._frame["classes"]], float)

    @property
    def discount(self) -> float:
        """For each period."""
        return float(self._frame["discount"])

    @property
    def buffer(self) -> int:
        """The most customers in a class. One who finds it full is lost."""
        return int(self._frame["buffer"])

    @property
    def arrival_rate(self) -> Floats:
        """By class, as a chance in each period."""
        return self._by_class("arrival_rate")

    @property
    def service_rate(self) -> Floats:
        """By class, as a chance in each period of service."""
        return self._by_class("service_rate")

    @property
    def linear_cost(self) -> Floats:
        """By class."""
        return self._by_class("linear_cost")

    @property
    def quadratic_cost(self) -> Floats:
        """By class."""
        return self._by_class("quadratic_cost")

    def __repr__(self) -> str:
        """Give its sizes."""
        return f"MulticlassQueue(classes={len(self._frame['classes'])}, buffer={self.buffer})"
