"""Projects, alone and in stacks."""

import dataclasses
import operator
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wcdp import _core
from wcdp._arrays import Arrays, from_bandit, from_dense, from_pairs
from wcdp._axes import Axes
from wcdp._by_signal import join_versions
from wcdp._convert import Floats
from wcdp._frame import write_frame
from wcdp._jobs import Job
from wcdp._names import Naming
from wcdp._objective import Objective

_Self = TypeVar("_Self", bound="Projects")


def whittle_table(model: _core.Model, *, warn: bool) -> Floats:
    """Return a model's indices by project and state, with NaN if it is not indexable."""
    job = Job()
    table = job.run(lambda: model.whittle_indices(job.watch))
    lacking = np.flatnonzero(np.isnan(table[:, 0]))
    if warn and len(lacking) > 0:
        more = f", nor are {len(lacking) - 1} more" if len(lacking) > 1 else ""
        message = f"project {lacking[0]} is not indexable{more}; such a project's indices are NaN"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    return table


class Projects:
    """What a `Project` and a `Stack` share."""

    _arrays: Arrays

    @classmethod
    def _of(cls: type[_Self], arrays: Arrays) -> _Self:
        made = cls.__new__(cls)
        made._arrays = arrays
        return made

    @classmethod
    def by_signal(cls: type[_Self], versions: Iterable[_Self]) -> _Self:
        """Make one that depends on the problem's signal, from its version under each signal.

        The versions must have the same states, actions and start. A terminal value is that of the
        signal after the last period.
        """
        listed = list(versions) if isinstance(versions, Iterable) else []
        if not listed or not all(isinstance(version, cls) for version in listed):
            raise ValueError(f"versions must list a {cls.__name__} for each state of the signal")
        return cls._of(join_versions([version._arrays for version in listed]))

    def _shown(self, by_project: NDArray[Any]) -> NDArray[Any]:
        return by_project

    @property
    def name(self) -> str:
        """What errors and saved files call it; may be empty."""
        return self._arrays.name

    @property
    def state_names(self) -> tuple[str, ...]:
        """By number; empty if there are none."""
        return self._arrays.state_names

    @property
    def action_names(self) -> tuple[str, ...]:
        """By number; empty if there are none, or if they differ from state to state."""
        return self._arrays.action_names

    @property
    def num_states(self) -> int:
        """The number of states."""
        return self._arrays.num_states

    @property
    def num_actions(self) -> int:
        """The number of actions, forbidden ones included."""
        return self._arrays.num_actions

    @property
    def R(self) -> Floats:
        """The rewards by state and action, after the project, period and signal if they vary so."""
        return self._shown(self._arrays.spread(self._arrays.reward, -np.inf))

    @property
    def cost(self) -> Floats:
        """The costs, which are minus `R`."""
        return self._shown(self._arrays.spread(0 - self._arrays.reward, np.inf))

    @property
    def P(self) -> Floats:
        """The transitions as a dense array: as `R`, and then by next state."""
        return self._shown(self._arrays.spread(self._arrays.dense_rows(), 0.0))

    @property
    def usage(self) -> Floats:
        """The usage: as `R`, and then by resource."""
        return self._shown(self._arrays.spread(self._arrays.usage, 0.0))

    def _as_bandit(self, discount: float | None) -> _core.Model:
        arrays = self._arrays
        if arrays.stages > 1 or arrays.terminal.size > 0:
            raise ValueError("Whittle indices need arrays that are the same in every period")
        if arrays.usage.shape[-1] == 0:
            usage = np.broadcast_to(arrays.action[:, None], (*arrays.reward.shape, 1))
            arrays = dataclasses.replace(arrays, usage=usage.astype(float))
        projects, _, _, resources = arrays.usage.shape
        # Room for every action, so that the budget rules none out.
        room = projects * np.max(arrays.usage, where=np.isfinite(arrays.usage), initial=0)
        average = discount is None or np.array_equal(discount, 1)
        criterion = {"criterion": "average"} if average else {"discount": discount}
        frame = write_frame(resources, np.full(resources, room), **criterion)
        return _core.Model(frame, [arrays], [1] * projects)

    def whittle_indices(self, discount: float | None = None) -> Floats:
        """Return each state's Whittle index: the price of usage at which acting and resting tie.

        With no discount, or one of 1, it is their limit as the discount tends to 1, which is
        for average reward. That is inf where one action raises the long-run reward for good.

        Each state needs one action of usage 0, and at most one other. Without `usage`, action 0
        rests and action 1 uses one unit. A state that is never worth acting in has -inf. A project
        that is not indexable has NaN throughout, with a warning. A stack has a row for each.
        """
        return self._shown(whittle_table(self._as_bandit(discount), warn=True))

    def _indexable(self, discount: float | None) -> NDArray[np.bool_]:
        return np.logical_not(np.isnan(whittle_table(self._as_bandit(discount), warn=False)[:, 0]))

    def _describe(self) -> str:
        arrays = self._arrays
        name = f"{self.name!r}, " if self.name else ""
        periods = f", periods={arrays.periods}" if arrays.periods > 1 else ""
        signals = f", signals={arrays.signals}" if arrays.signals else ""
        return (
            f"{name}states={self.num_states}, actions={self.num_actions}, "
            f"resources={arrays.usage.shape[-1]}{periods}{signals}"
        )

    def __getstate__(self) -> dict[str, Any]:
        """Give plain arrays, so that a pickle names no private class."""
        return vars(self._arrays)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Take what `__getstate__` gave."""
        self._arrays = Arrays(**state)


class Project(Projects):
    """One Markov decision process. The arrays are copied, and `Problem` checks their numbers.

    Args:
        R: Rewards, as `R[state, action]` or `R[state, action, next_state]`. An action with `-inf`
            is forbidden.
        P: Transition probabilities, as `P[state, action, next_state]`.
        usage: What an action takes from the budget: `usage[action]`, `usage[state, action]` or
            `usage[state, action, resource]`. Leave it out for a problem without a budget.
        cost: In place of `R`: the problem is minimised, and its results are costs. An action with
            `inf` is forbidden.
        terminal_reward: By state: what a copy is paid after the last period, discounted by the
            whole horizon.
        terminal_cost: The same, with `cost`.
        axes: The order of an array's axes, if it is another, such as `{"P": "action state next"}`.
            The names are state, action, next and resource. `R` and `usage` may lack some, and
            are then the same along those.
        s_indices: With `a_indices`, the state and the action of each allowed pair, in any order.
            The arrays are then `R[pair]`, `P[pair, next_state]`, which may be one of SciPy's sparse
            matrices, and `usage[pair]` or `usage[pair, resource]`.
        a_indices: See `s_indices`.
        initial_state: Where each copy starts; by default in state 0.
        initial_distribution: Or a probability for each state. Each copy draws its own.
        name: What errors and saved files call it.
        state_names: A name for each state, which then serves wherever its number does.
        action_names: A name for each action.
        row_tolerance: Rows of probabilities whose sum is this near to 1 are divided by it.
    """

    def __init__(
        self,
        R: ArrayLike | None = None,
        P: object = None,
        usage: ArrayLike | None = None,
        *,
        cost: ArrayLike | None = None,
        terminal_reward: ArrayLike | None = None,
        terminal_cost: ArrayLike | None = None,
        axes: Axes | None = None,
        s_indices: ArrayLike | None = None,
        a_indices: ArrayLike | None = None,
        initial_state: int | str | None = None,
        initial_distribution: ArrayLike | None = None,
        name: str = "",
        state_names: Sequence[str] | None = None,
        action_names: Sequence[str] | None = None,
        row_tolerance: float | None = None,
    ) -> None:
        naming = Naming(state_names, action_names)
        start = (naming.number(initial_state), initial_distribution)
        objective = Objective(R, cost, terminal_reward, terminal_cost)
        rewards = objective.rewards()
        if s_indices is not None and a_indices is not None:
            if axes is not None:
                raise ValueError("arrays by pair have no axes to name")
            arrays = from_pairs(rewards, P, usage, (s_indices, a_indices), start, name)
        elif s_indices is not None or a_indices is not None or hasattr(P, "tocsr"):
            raise ValueError("give both s_indices and a_indices for arrays by pair, or a sparse P")
        else:
            arrays = from_dense((rewards, P, usage), objective.axes(axes), start, name)
        self._arrays = naming.attach(objective.finish(arrays)).normalised(row_tolerance)

    @classmethod
    def by_period(
        cls,
        R: ArrayLike | None = None,
        P: ArrayLike | None = None,
        usage: ArrayLike | None = None,
        *,
        cost: ArrayLike | None = None,
        terminal_reward: ArrayLike | None = None,
        terminal_cost: ArrayLike | None = None,
        axes: Axes | None = None,
        initial_state: int | str | None = None,
        initial_distribution: ArrayLike | None = None,
        name: str = "",
        state_names: Sequence[str] | None = None,
        action_names: Sequence[str] | None = None,
        row_tolerance: float | None = None,
    ) -> "Project":
        """Make a project whose arrays vary: each of the three may have a first axis of periods.

        That axis must be as long as the problem's horizon. In `axes` its name is period.
        """
        naming = Naming(state_names, action_names)
        start = (naming.number(initial_state), initial_distribution)
        objective = Objective(R, cost, terminal_reward, terminal_cost)
        given = (objective.rewards(), P, usage)
        arrays = from_dense(given, objective.axes(axes), start, name, "period")
        return cls._of(naming.attach(objective.finish(arrays)).normalised(row_tolerance))

    @classmethod
    def from_bandit(
        cls,
        P0: ArrayLike,
        P1: ArrayLike,
        R0: ArrayLike,
        R1: ArrayLike,
        *,
        initial_state: int | str | None = None,
        initial_distribution: ArrayLike | None = None,
        name: str = "",
        state_names: Sequence[str] | None = None,
        action_names: Sequence[str] | None = None,
        row_tolerance: float | None = None,
    ) -> "Project":
        """Make a restless arm from its passive (0) and active (1) arrays. Acting uses one unit."""
        naming = Naming(state_names, action_names)
        start = (naming.number(initial_state), initial_distribution)
        return cls._of(
            naming.attach(from_bandit((P0, P1, R0, R1), start, name)).normalised(row_tolerance)
        )

    def _shown(self, by_project: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(by_project[0])

    @property
    def initial_state(self) -> int:
        """Where each copy starts, unless it has an initial distribution."""
        return int(self._arrays.initial_state[0])

    def is_indexable(self, discount: float | None = None) -> bool:
        """Return whether it has Whittle indices."""
        return bool(self._indexable(discount)[0])

    def __repr__(self) -> str:
        """Give its name and sizes."""
        return f"Project({self._describe()})"


class Stack(Projects):
    """Many unlike projects of one size, in arrays whose first axis is the project.

    It stands for all of them in a `Problem`, and indexing it gives a `Project`.

    Args:
        R: `R[project, state, action]`.
        P: `P[project, state, action, next_state]`, or without the first axis if all share it.
        usage: As for a `Project`, with or without the first axis.
        cost: In place of `R`, as for a `Project`.
        terminal_reward: As for a `Project`, with or without the first axis.
        terminal_cost: The same, with `cost`.
        axes: As for a `Project`, with the name project too, such as `{"usage": "project action"}`.
        initial_state: One state for all, or one for each project.
        initial_distribution: As for a `Project`, with or without the first axis.
        name: What errors and saved files call each of them.
        state_names: As for a `Project`.
        action_names: As for a `Project`.
        row_tolerance: As for a `Project`.
    """

    def __init__(
        self,
        R: ArrayLike | None = None,
        P: ArrayLike | None = None,
        usage: ArrayLike | None = None,
        *,
        cost: ArrayLike | None = None,
        terminal_reward: ArrayLike | None = None,
        terminal_cost: ArrayLike | None = None,
        axes: Axes | None = None,
        initial_state: ArrayLike | None = None,
        initial_distribution: ArrayLike | None = None,
        name: str = "",
        state_names: Sequence[str] | None = None,
        action_names: Sequence[str] | None = None,
        row_tolerance: float | None = None,
    ) -> None:
        naming = Naming(state_names, action_names)
        start = (naming.number(initial_state), initial_distribution)
        objective = Objective(R, cost, terminal_reward, terminal_cost)
        given = (objective.rewards(), P, usage)
        arrays = from_dense(given, objective.axes(axes), start, name, "project")
        self._arrays = naming.attach(objective.finish(arrays)).normalised(row_tolerance)

    @classmethod
    def from_bandit(
        cls,
        P0: ArrayLike,
        P1: ArrayLike,
        R0: ArrayLike,
        R1: ArrayLike,
        *,
        initial_state: ArrayLike | None = None,
        initial_distribution: ArrayLike | None = None,
        name: str = "",
        state_names: Sequence[str] | None = None,
        action_names: Sequence[str] | None = None,
        row_tolerance: float | None = None,
    ) -> "Stack":
        """As `Project.from_bandit`, with a first axis of projects on each array."""
        naming = Naming(state_names, action_names)
        start = (naming.number(initial_state), initial_distribution)
        arrays = from_bandit((P0, P1, R0, R1), start, name, "project")
        return cls._of(naming.attach(arrays).normalised(row_tolerance))

    def is_indexable(self, discount: float | None = None) -> NDArray[np.bool_]:
        """Return whether each project has Whittle indices."""
        return self._indexable(discount)

    def __len__(self) -> int:
        """Give the number of projects."""
        return len(self._arrays.initial_state)

    def __getitem__(self, number: SupportsIndex) -> Project:
        """Give one project."""
        return Project._of(self._arrays.part(range(len(self))[operator.index(number)]))

    def __iter__(self) -> Iterator[Project]:
        """Give each project."""
        return (self[number] for number in range(len(self)))

    def __repr__(self) -> str:
        """Give its name and sizes."""
        return f"Stack({self._describe()}, projects={len(self)})"
