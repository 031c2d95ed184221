"""What problems of every family share."""

from collections.abc import Sequence
from typing import Literal

from wcdp._convert import as_names
from wcdp._definition import Definition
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

    def __repr__(self) -> str:
        """Give its sizes."""
        return (
            f"Network(legs={len(self.capacities)}, itineraries={len(self._frame['itineraries'])})"
        )


class LinearQuadratic(Solvable, field="linear_quadratic"):
    """Linear quadratic control with a floor on the actions' size. Get one from `generate`."""

    def __repr__(self) -> str:
        """Give its sizes."""
        return (
            f"LinearQuadratic(projects={self._frame['projects']}, horizon={self._frame['horizon']})"
        )
