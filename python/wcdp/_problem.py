"""Projects tied together by budgets."""

import contextlib
import dataclasses
import functools
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from wcdp import _core, _extras
from wcdp._arrays import Arrays
from wcdp._convert import (
    Floats,
    Ints,
    PathLike,
    as_decimals,
    as_int,
    as_ints,
    as_names,
    as_output,
    as_path,
    as_seed,
    wrong_shape,
)
from wcdp._frame import Sharing, write_frame
from wcdp._functions import Interface
from wcdp._jobs import Job, ProgressBar, Setting, settings_text
from wcdp._names import ProblemNames, has_names
from wcdp._plan import Plan
from wcdp._players import UsersPolicy, as_player
from wcdp._projects import Project, Projects, Stack, whittle_table
from wcdp._questions import ask
from wcdp._request import Request
from wcdp._result import Evaluation
from wcdp._signal import Signal, as_signals, read_signal
from wcdp._solvable import Solvable


@dataclasses.dataclass(frozen=True, eq=False)
class Paths:
    """What a simulation saw. Each array has a first axis of paths if `paths` was given.

    Attributes:
        states: By period and copy, at the start of the period.
        actions: By period and copy.
        rewards: By period, of all copies together, and not discounted. The last period's has the
            mean of the terminal values too.
        signals: By period; all 0 without a signal.
        balances: By period, and by budget that carries over: what the earlier periods left.
    """

    states: Ints
    actions: Ints
    rewards: Floats
    signals: Ints = dataclasses.field(default_factory=lambda: np.zeros(0, np.int32))
    balances: Floats = dataclasses.field(default_factory=lambda: np.zeros(0))

    @property
    def costs(self) -> Floats:
        """Minus `rewards`."""
        return 0 - self.rewards


def _list_entries(projects: object) -> list[Projects]:
    alone = isinstance(projects, Projects) or not isinstance(projects, Iterable)
    entries = [projects] if alone else list(projects)  # type: ignore[call-overload]
    if not entries:
        raise ValueError("projects is empty; give at least one")
    checked = []
    for number, entry in enumerate(entries):
        if not isinstance(entry, Projects):
            raise ValueError(
                f"projects[{number}] is {entry!r:.60}; it must be a Project or a Stack"
            )
        checked.append(entry)
    return checked


def _check_fit(stacks: list[Arrays], horizon: object, signals: int) -> None:
    for number, stack in enumerate(stacks):
        resources, first = stack.usage.shape[-1], stacks[0].usage.shape[-1]
        if resources != first:
            raise ValueError(
                f"projects[{number}] has usage of {resources} resources, but projects[0] of {first}"
            )
        if stack.signals not in (0, signals):
            rule = f"the signal has {signals} states" if signals else "the problem has no signal"
            raise ValueError(
                f"projects[{number}] has versions for {stack.signals} signals, but {rule}"
            )
        if stack.periods not in (1, horizon):
            raise ValueError(
                f"projects[{number}] has arrays for {stack.periods} periods, "
                f"but horizon is {horizon}"
            )


class Problem(Solvable, field="problem"):
    """Maximise the expected reward, or minimise the cost, of projects that share budgets.

    Copies are numbered project by project, and everything is counted from 0.

    Args:
        projects: A `Project`, a `Stack`, or a list of them.
        copies: How many identical copies each project has: one number, or one for each.
        budget: One number, or one for each resource. With a horizon it may have a first axis of
            periods. Without a budget, the projects are plain Markov decision processes.
        budget_by_signal: In its place: the same with an axis of signals, after any of periods.
        total_budget: In its place: one amount of each resource for the whole horizon.
        carry_over: Whether what a period leaves is added to the next one's budget; or that for
            each resource. It needs a horizon.
        signal: A `Signal` that the projects share: see `Project.by_signal`.
        sense: "at_most", "exactly" or "at_least"; or one of these for each resource.
        discount: Needed, and below 1, unless there is a horizon or the criterion is "average".
        horizon: The number of periods; by default infinite.
        criterion: "total" for the discounted sum, or "average" for the long-run reward a period.
        name: Its title in results.
        resource_names: A name for each resource.
        period_names: A label for each period of the horizon, such as its year.
        row_tolerance: How far from 1 a row of probabilities may sum; by default 1e-6. Each row is
            divided by its sum.

    Raises:
        ValueError: For a wrong shape or number, naming the place.
    """

    _acts_from_solution = True
    # The frame, the projects and their copies; None for a problem from a file or a generator.
    _parts: tuple[str, list[Projects], list[int]] | None = None

    def __init__(
        self,
        projects: Project | Stack | Iterable[Project | Stack],
        copies: ArrayLike = 1,
        *,
        budget: ArrayLike | None = None,
        budget_by_signal: ArrayLike | None = None,
        total_budget: ArrayLike | None = None,
        carry_over: bool | Sequence[bool] = False,
        signal: Signal | None = None,
        sense: str | Sequence[str] = "at_most",
        discount: float | None = None,
        horizon: int | None = None,
        criterion: Literal["total", "average"] = "total",
        name: str = "",
        resource_names: Sequence[str] | None = None,
        period_names: Sequence[str] | None = None,
        row_tolerance: float | None = None,
    ) -> None:
        entries = _list_entries(projects)
        stacks = [entry._arrays for entry in entries]
        frame = write_frame(
            stacks[0].usage.shape[-1],
            budget,
            sense,
            discount,
            horizon,
            name,
            criterion,
            row_tolerance,
            Sharing(signal, budget_by_signal, carry_over, total_budget),
            resource_names=resource_names,
            period_names=period_names,
        )
        _check_fit(stacks, horizon, 0 if signal is None else len(signal))
        total = sum(len(stack.initial_state) for stack in stacks)
        counts = as_ints("copies", copies)
        if counts.shape not in ((), (total,)):
            raise wrong_shape("copies", counts.shape, f"one number, or ({total},) by project")
        self.__setstate__({"parts": (frame, entries, np.broadcast_to(counts, total).tolist())})

    def __getstate__(self) -> dict[str, Any]:
        """Give what it was made from."""
        return super().__getstate__() if self._parts is None else {"parts": self._parts}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Take what `__getstate__` gave."""
        if "parts" not in state:
            super().__setstate__(state)
            return
        frame, entries, copies = self._parts = state["parts"]
        stacks = [entry._arrays for entry in entries]
        self._set_model(Job().run(lambda: _core.Model(frame, stacks, copies)))

    def _definition(self) -> bytes:
        if self._parts is None:
            return super()._definition()
        frame, entries, copies = self._parts
        return _core.define(frame, [entry._arrays for entry in entries], copies)

    @functools.cached_property
    def projects(self) -> tuple[Project, ...]:
        """Each project, with stacks taken apart.

        One from a file has the mean of its terminal values in its last period's rewards.
        """
        if self._parts is None:
            return tuple(
                Project._of(self._names.attach(number, Arrays(**self._model.project(number))))
                for number in range(len(self.copies))
            )
        groups = (
            entry if isinstance(entry, Stack) else [Project._of(entry._arrays)]
            for entry in self._parts[1]
        )
        return tuple(project for group in groups for project in group)

    @functools.cached_property
    def _names(self) -> ProblemNames:
        return ProblemNames(self._definition(), self.copies)

    @property
    def resource_names(self) -> list[str]:
        """A name for each resource; each is empty if it has none."""
        return [line.get("name", "") for line in self._frame.get("constraints", [])]

    @property
    def period_names(self) -> list[str]:
        """A label for each period; or none."""
        return list(self._frame.get("period_names", []))

    def state_numbers(self, states: object) -> Ints:
        """Return each copy's state by number.

        Args:
            states: A name for each copy; a dictionary from each project's name to its state's; or
                a table like projects.csv, as a path or a data frame. Numbers stay as they are.
        """
        return self._names.state_numbers(states)

    def action_names(self, states: object, actions: ArrayLike) -> list[str]:
        """Return the names of the actions that a policy gave in these states, by copy."""
        return self._names.action_names(states, actions)

    @property
    def copies(self) -> Ints:
        """The number of copies of each project."""
        return self._model.copies()

    @property
    def initial_states(self) -> Ints:
        """Each copy's state in period 0; under an initial distribution, its likeliest."""
        return self._model.initial_states()

    @property
    def discount(self) -> float:
        """The discount factor."""
        return float(self._frame.get("discount", 1))

    @property
    def criterion(self) -> str:
        """Either "total" or "average"."""
        return str(self._frame.get("criterion", "total")).lower()

    @property
    def horizon(self) -> int | None:
        """The number of periods; None if it is infinite."""
        return self._frame.get("horizon")

    @property
    def in_costs(self) -> bool:
        """Whether it was given in costs, so that its results are costs too."""
        return self._model.in_costs()

    @property
    def signal(self) -> Signal | None:
        """What the projects share, if anything."""
        return read_signal(self._frame["signal"]) if "signal" in self._frame else None

    def _budget_by_node(self, line: dict[str, Any]) -> Floats:
        """Return a constraint's budgets by period and signal, with 1 for what does not vary."""
        if "total_budget" in line:
            return np.eye(self._frame["horizon"], 1) * float(line["total_budget"])
        if "budget_by_period_and_signal" in line:
            return np.reshape(line["budget_by_period_and_signal"], (self._frame["horizon"], -1))
        if "budget_by_signal" in line:
            return np.reshape(line["budget_by_signal"], (1, -1))
        return np.reshape(line.get("budget_by_period") or [line["budget"]], (-1, 1))

    def _budget_axes(self) -> tuple[bool, bool]:
        """Return whether any budget goes by period, and whether any goes by signal."""
        fields = "".join(field for line in self._frame.get("constraints", []) for field in line)
        return "period" in fields or "total" in fields, "signal" in fields

    @property
    def budget(self) -> Floats:
        """The budget of each resource; after the period and the signal, if any varies so."""
        lines = self._frame.get("constraints", [])
        if not lines:
            return np.zeros(0)
        table = np.stack(np.broadcast_arrays(*map(self._budget_by_node, lines)), axis=-1)
        return table[tuple(slice(None) if on else 0 for on in self._budget_axes())].astype(float)

    @property
    def carry_over(self) -> list[bool]:
        """For each resource, whether what a period leaves is added to the next one's budget."""
        lines = self._frame.get("constraints", [])
        return [line.get("carry_over", "total_budget" in line) for line in lines]

    def _interface(self) -> Interface:
        return Interface(
            ["signal"] * ("signal" in self._frame) + ["balances"] * any(self.carry_over)
        )

    @property
    def sense(self) -> list[str]:
        """For each resource, how its total usage must stand to the budget."""
        return [line.get("sense", "at_most").lower() for line in self._frame.get("constraints", [])]

    def evaluate(
        self,
        policy: UsersPolicy,
        methods: Sequence[str] | None = None,
        *,
        batch: bool = False,
        seed: int = 1,
        preset: Literal["tight", "paper"] = "tight",
        threads: int | None = None,
        progress: bool | None = None,
        verbose: bool = False,
        **settings: Setting,
    ) -> Evaluation:
        """Solve the problem, and simulate your own policy on the same scenarios.

        The policy is called on your thread, and may draw random numbers. A plain function is called
        on many paths in turn, so it must remember nothing. The other arguments are as for `solve`.

        Args:
            policy: Takes an array of each copy's state, and returns each copy's action. It also
                gets the period if it has a second required parameter, or one named `period` or `t`.
                Parameters named `signal` and `balances` get those, if the problem has them.
                Or an object, which may remember: `start(paths)` begins so many paths, and gets a
                `seed` if it names one; `act(states, period)` is such a function of their rows.
            methods: What to compare it with; by default all that fit.
            batch: Whether a function takes and returns a row for each of many paths, for speed.
            seed: See `solve`.
            preset: See `solve`.
            threads: See `solve`.
            progress: See `solve`.
            verbose: See `solve`.
            **settings: See `solve`.

        Raises:
            ValueError: If it breaks a budget or takes a forbidden action, naming the period and
                the states; or if a function remembers. Its own exceptions come back as they are.
        """
        player = as_player(policy, bool(batch), self._interface())
        names = as_names("methods", methods)
        request = Request(names, seed, preset, threads, progress, settings_text(settings))
        result = Evaluation(self, request, request.run(self._model, player))
        result.verbose = verbose
        return result

    def simulate(
        self,
        policy: UsersPolicy,
        periods: int | None = None,
        *,
        paths: int | None = None,
        states: ArrayLike | None = None,
        period: int = 0,
        signal: int | str | None = None,
        balances: ArrayLike = (),
        batch: bool = False,
        seed: int = 1,
        progress: bool | None = None,
    ) -> Paths:
        """Follow a policy, one path after another. With one seed, all policies meet the same draws.

        Args:
            policy: A `Policy`, or a function or an object as for `evaluate`.
            periods: For how long; at most, and by default, to the horizon.
            paths: How many; by default one, without an axis for it.
            states: Each copy's first state; by default the initial ones, drawn if need be.
            period: The first period.
            signal: The signal then; in period 0, by default the initial one, drawn if need be.
            balances: What the periods before that left of each budget that carries over.
            batch: As for `evaluate`.
            seed: Decides the draws.
            progress: See `solve`.
        """
        # One path ends before the next begins, so a function may remember.
        player = as_player(policy, bool(batch), self._interface(), watch=False)
        horizon, seed = self.horizon, as_seed(seed)
        first = as_int("period", period, most=(horizon or 2**30) - 1)
        length = as_int("periods", horizon if periods is None else periods, least=1, most=2**30)
        length = length if horizon is None else min(length, horizon - first)
        count = 1 if paths is None else as_int("paths", paths, least=1)
        states = self.state_numbers(states) if has_names(states) else states
        start = None if states is None else as_ints("states", states).ravel().tolist()
        shape = (count, length, int(self.copies.sum()))
        seen: tuple[Any, ...] = (
            np.empty(shape, np.int32),
            np.empty(shape, np.int32),
            np.empty(shape[:2]),
            np.empty(shape[:2], np.int32),
            np.empty((count, length, sum(self.carry_over))),
        )
        names = () if self.signal is None else self.signal.names
        number = None if signal is None else int(as_signals(names, signal, 1)[0])
        left = as_decimals("balances", balances).ravel().tolist()
        simulator = _core.Simulator(self._model)
        with contextlib.closing(ProgressBar(progress)) as bar:
            for path in range(count):
                bar.show(path, count, "paths")
                arrays = simulator.path(
                    lambda _: player, first, number, left, start, length, seed, path
                )
                for whole, own in zip(seen, arrays, strict=True):
                    whole[path] = own
        return Paths(*(whole if paths is not None else whole[0] for whole in seen))

    @functools.cached_property
    def _episodes(self) -> _core.Episodes:
        return _core.Episodes(self._model)

    def environment(self, periods: int | None = None) -> Any:
        """Return the problem as a Gymnasium environment. Needs Gymnasium.

        An observation is a dictionary of the "states" by copy, and of the "period", the "signal"
        and the "balances" if the problem has them. An action has a number for each copy. One that
        breaks a budget gives way to `nearest_feasible`, and the step's info has the "actions" that
        were taken. Rewards are not discounted, and costs are negated. Where no action is feasible,
        the episode ends with the least reward that its other periods could have had.

        Args:
            periods: When an episode is cut off. By default that is the horizon, or where a
                period's weight falls to 0.001, or under average reward 1,000.
        """
        _extras.require("gymnasium")
        from wcdp._environment import Environment

        return Environment(self, periods)

    def nearest_feasible(
        self,
        states: ArrayLike,
        actions: ArrayLike,
        period: int = 0,
        *,
        signal: ArrayLike | None = None,
        balances: ArrayLike | None = None,
    ) -> Ints:
        """Return actions that meet the constraints, and keep as many of these as a search finds.

        It takes one row of states and actions, or several; the rest is as for calling a `Policy`.
        """
        wished = as_ints("actions", actions)
        if wished.shape != np.shape(states):
            raise wrong_shape("actions", wished.shape, f"{np.shape(states)}, as the states have")
        repair = functools.partial(self._episodes.nearest_feasible, wished)
        return ask(repair, lambda: self, states, period, signal, balances)

    def plan(self, out: PathLike | None = None, **options: Any) -> Plan:
        """Do what `wcdp plan` does: `solve` with these options, and then `Result.plan`."""
        if out is not None:
            _core.check_plan_folder(as_path(out))
        return self.solve(**options).plan(out)

    def whittle_indices(self) -> Floats:
        """Return `Project.whittle_indices` by project and state, padded with NaN."""
        return whittle_table(self._model, warn=True)

    def save(self, path: PathLike) -> None:
        """Write a file for the command: JSON if the name ends in .json, or else the text format."""
        name, as_json = as_output(path, (".json",)), Path(path).suffix.lower() == ".json"
        text = Job().run(lambda: _core.problem_text(self._definition(), as_json))
        _core.write_file(name, text)

    def __repr__(self) -> str:
        """Give its name, sizes and budgets."""
        parts = [repr(self._frame["name"])] if self._frame.get("name") else []
        parts += [f"projects={len(self.copies)}", f"copies={self.copies.sum()}"]
        if self.sense:
            axes = zip(("period", "signal"), self._budget_axes(), strict=True)
            varying = " and ".join(name for name, on in axes if on)
            budget = f"by {varying}" if varying else self.budget.tolist()
            parts += [f"budget={budget}", f"sense={self.sense}"]
        parts += [f"carry_over={self.carry_over}"] * any(self.carry_over)
        parts += [f"signal={self.signal}"] * (self.signal is not None)
        parts += [
            "criterion='average'" if self.criterion == "average" else f"discount={self.discount}"
        ]
        parts += [f"horizon={self.horizon}"] * bool(self.horizon)
        return f"Problem({', '.join(parts)})"
