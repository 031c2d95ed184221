"""What problems of every family share."""

import dataclasses
import json
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, cast

from wcdp import _core
from wcdp._convert import Ints, as_names
from wcdp._jobs import Job, Setting, make_options, settings_text
from wcdp._result import Result

if TYPE_CHECKING:
    from wcdp._sources import AnyProblem


@dataclasses.dataclass(frozen=True)
class Request:
    """The arguments of a solve."""

    methods: list[str]
    seed: int
    preset: str
    threads: int | None
    progress: bool | None
    settings: dict[str, str]

    def run(
        self,
        model: _core.Model,
        given_policy: Callable[[Ints, int], Ints] | None = None,
        all_periods: bool = False,
    ) -> _core.Solution:
        """Solve the model."""
        if self.preset not in ("tight", "paper"):
            raise ValueError(f"preset is {self.preset!r}; it must be tight or paper")
        options = make_options(self.seed, self.threads, self.settings)
        job = Job(self.progress)
        relay = None if given_policy is None else job.on_caller(given_policy)
        paper = self.preset == "paper"
        return job.run(
            lambda: model.solve(self.methods, paper, all_periods, options, job.watch, relay)
        )


class Solvable:
    """A problem that is checked, and never changes."""

    # Whether its policies act without being saved and loaded first.
    _acts_from_solution = False

    def __init__(self, definition: bytes) -> None:
        self._bytes = definition
        self._set_model(Job().run(lambda: _core.Model(definition)))

    def _set_model(self, model: _core.Model) -> None:
        self._model = model
        self._frame: dict[str, Any]
        (self._frame,) = json.loads(model.frame()).values()

    def _definition(self) -> bytes:
        return self._bytes

    def solve(
        self,
        methods: Sequence[str] | None = None,
        *,
        seed: int = 1,
        preset: Literal["tight", "paper"] = "tight",
        threads: int | None = None,
        progress: bool | None = None,
        **settings: Setting,
    ) -> Result:
        """Bracket the optimal value, to the same digits as `wcdp solve`.

        Args:
            methods: Such as `["lagrangian", "whittle_policy"]`; by default all that fit.
            seed: Decides the scenarios.
            preset: "paper" gives the protocol of Ye, Zhu and Zhou.
            threads: The most to use; by default one for each core. It changes no number.
            progress: Whether long work shows a bar; by default in a terminal or a notebook.
            **settings: Any of the command's, such as `effort=4`, `scenarios=1000`,
                `precision=0.01` or `time_limit_seconds=10`. `wcdp solve --help` lists them.

        Raises:
            ValueError: For a bad argument, or a named method that does not apply.
        """
        names = as_names("methods", methods)
        request = Request(names, seed, preset, threads, progress, settings_text(settings))
        return Result(cast("AnyProblem", self), request, request.run(self._model))

    def __getstate__(self) -> dict[str, Any]:
        """Give its definition."""
        return {"definition": self._definition()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Take what `__getstate__` gave."""
        Solvable.__init__(self, state["definition"])


class Network(Solvable):
    """Seats on flight legs, sold as itineraries. Get one from `read_problem` or `generate`."""

    @property
    def capacities(self) -> list[int]:
        """The seats on each leg at the start."""
        return list(self._frame["capacities"])

    def __repr__(self) -> str:
        """Give its sizes."""
        return (
            f"Network(legs={len(self.capacities)}, itineraries={len(self._frame['itineraries'])})"
        )


class LinearQuadratic(Solvable):
    """Linear quadratic control with a floor on the actions' size. Get one from `generate`."""

    def __repr__(self) -> str:
        """Give its sizes."""
        return (
            f"LinearQuadratic(projects={self._frame['projects']}, horizon={self._frame['horizon']})"
        )
