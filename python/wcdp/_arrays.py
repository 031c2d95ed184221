"""The one layout that all of a user's arrays are brought into.

Only shapes are checked here. The numbers are checked with the problem, by the
code that checks the command's files.
"""

import dataclasses
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wcdp import _core
from wcdp._axes import put_in_order, warn_of_readings
from wcdp._convert import (
    Floats,
    Ints,
    as_decimals,
    as_floats,
    as_ints,
    as_numbers,
    as_text,
    as_tolerance,
    wrong_shape,
)

# What the model itself accepts.
_ROW_SUM_TOLERANCE = 1e-6
_MOST_STATES = 1_000_000

# The initial state and the initial distribution, of which at most one is not None.
Start: TypeAlias = tuple[object, object]


@dataclasses.dataclass(frozen=True, eq=False)
class Arrays:
    """Projects with the same states and actions: see models/finite/project_arrays.h."""

    name: str
    initial_state: Ints  # By project.
    initial_distribution: Floats  # By project and state; with no states if the start is certain.
    first_pair: Ints
    action: Ints
    reward: Floats  # By project, stage and pair.
    usage: Floats  # And then by resource.
    probability: Floats  # Or by next state, unless one project has sparse rows.
    first_next: NDArray[np.int64] = dataclasses.field(default_factory=lambda: np.zeros(0, np.int64))
    next_state: Ints = dataclasses.field(default_factory=lambda: np.zeros(0, np.int32))
    signals: int = 0  # How many stages a period has, if they go by signal.
    in_costs: bool = False  # Whether the user gave costs, of which the rewards are the negatives.
    # Rewards by project, signal and state; with no projects if there are none.
    terminal: Floats = dataclasses.field(default_factory=lambda: np.zeros((0, 1, 0)))
    state_names: tuple[str, ...] = ()
    action_names: tuple[str, ...] = ()

    @property
    def num_states(self) -> int:
        """The states of each project."""
        return len(self.first_pair) - 1

    @property
    def num_actions(self) -> int:
        """One more than the greatest number of an action."""
        return int(self.action.max()) + 1

    @property
    def periods(self) -> int:
        """How many periods the arrays cover; 1 if nothing varies by period."""
        return max(1, self.stages // max(1, self.signals))

    @property
    def stages(self) -> int:
        """The most that any of the arrays has."""
        sparse = len(self.first_next) > 0
        rows = (
            (len(self.first_next) - 1) // len(self.action) if sparse else self.probability.shape[1]
        )
        return max(self.reward.shape[1], self.usage.shape[1], rows)

    def part(self, number: int) -> "Arrays":
        """Return one of several projects."""
        fields = ("initial_state", "initial_distribution", "reward", "usage", "probability")
        return dataclasses.replace(
            self,
            terminal=self.terminal[number : number + 1],
            **{field: getattr(self, field)[number : number + 1] for field in fields},
        )

    def dense_rows(self) -> Floats:
        """Return the transitions by project, stage, pair and next state."""
        if len(self.first_next) == 0:
            return self.probability
        lengths = np.diff(self.first_next)
        rows = np.zeros((len(lengths), self.num_states))
        places = (np.repeat(np.arange(len(lengths)), lengths), self.next_state)
        np.add.at(rows, places, self.probability)
        return rows.reshape(1, -1, len(self.action), self.num_states)

    def normalised(self, row_tolerance: object) -> "Arrays":
        """Divide each row of probabilities by its sum, where that is so near to 1."""
        tolerance = as_tolerance(row_tolerance)
        if tolerance is None:
            return self
        if len(self.first_next) == 0:
            probability = _normalised(self.probability, tolerance)
        else:
            lengths = np.diff(self.first_next)
            probability = _normalised_sparse(self.probability, lengths, tolerance)
        start = _normalised(self.initial_distribution, tolerance)
        return dataclasses.replace(self, probability=probability, initial_distribution=start)

    def spread(self, by_pair: Floats, missing: float) -> Floats:
        """Replace the axis of pairs by states and actions, and the stages by what varies."""
        projects, stages, _, *rest = by_pair.shape
        table = np.full((projects, stages, self.num_states, self.num_actions, *rest), missing)
        states = np.repeat(np.arange(self.num_states), np.diff(self.first_pair))
        table[:, :, states, self.action] = by_pair
        table.flags.writeable = False
        if self.signals and stages > self.signals:
            return table.reshape(projects, -1, self.signals, *table.shape[2:])
        return table[:, 0] if stages == 1 else table


def _divisors(sums: Floats, tolerance: float) -> Floats:
    """Return the sums that the model would refuse, if within `tolerance` of 1, and otherwise 1."""
    miss = np.abs(sums - 1)
    return np.where((miss > _ROW_SUM_TOLERANCE) & (miss <= tolerance + 1e-12), sums, 1)


def _normalised(rows: Floats, tolerance: float) -> Floats:
    with np.errstate(invalid="ignore"):
        return rows / _divisors(rows.sum(axis=-1, keepdims=True), tolerance)


def _normalised_sparse(entries: Floats, lengths: NDArray[Any], tolerance: float) -> Floats:
    sums = np.bincount(np.repeat(np.arange(len(lengths)), lengths), entries, len(lengths))
    return entries / np.repeat(_divisors(sums.astype(float), tolerance), lengths)


def _single_rounding(num_states: int) -> float:
    """Return by how much float32's rounding can move a row's sum."""
    return float(np.finfo(np.float32).eps) * min(num_states + 16, 1000)


def _expected(reward: Floats, rows: Floats) -> Floats:
    """Return the mean of rewards by next state. One that cannot happen is ignored."""
    with np.errstate(all="ignore"):
        total = rows.sum(axis=-1)
        mean = np.where(rows != 0, reward * rows, 0).sum(axis=-1) / np.where(total > 0, total, 1)
    return np.where(np.isneginf(reward).all(axis=-1), -np.inf, mean)


def _is_single(array: NDArray[Any]) -> bool:
    return bool(array.dtype.kind == "f" and array.dtype.itemsize == 4)


def _dense_rows(given: NDArray[Any]) -> Floats:
    if _is_single(given):
        given = _normalised(as_floats("P", given), _single_rounding(given.shape[-1]))
    return _core.copy_rows(given)


def _start(start: Start, projects: int, num_states: int) -> dict[str, Any]:
    state, distribution = start
    states = as_ints("initial_state", 0 if state is None else state)
    if states.shape not in ((), (projects,)):
        expected = "one number" if projects == 1 else f"one number, or ({projects},)"
        raise wrong_shape("initial_state", states.shape, expected)
    chances = np.zeros(0)
    if distribution is not None:
        if state is not None:
            raise ValueError("give only one of initial_state and initial_distribution")
        chances = _dense_rows(np.atleast_1d(as_numbers("initial_distribution", distribution)))
        if chances.shape not in ((num_states,), (projects, num_states)):
            expected = f"({num_states},)" + (f" or {projects, num_states}" if projects > 1 else "")
            raise wrong_shape("initial_distribution", chances.shape, expected)
    return {
        "initial_state": np.broadcast_to(states, projects).copy(),
        "initial_distribution": np.broadcast_to(chances, (projects, chances.shape[-1])).copy(),
    }


def _dense_usage(given: Floats | None, lead: tuple[int, ...], table: tuple[int, ...]) -> Floats:
    """Return the usage by state, action and resource, after `lead` if it has that axis."""
    if given is None:
        return np.zeros((*table, 0))
    usage = given
    if usage.shape in (lead + table, table, table[1:]):
        usage = usage[..., None]
    if usage.shape[:-1] == table[1:] and usage.shape[-1] == 1:
        usage = np.broadcast_to(usage, (*table, 1))
    if usage.shape[:-1] not in (lead + table, table):
        raise wrong_shape(
            "usage",
            given.shape,
            f"{table[1:]} by action, or {' or '.join(map(str, {lead + table: 0, table: 0}))}, "
            "with a last axis added for several resources; for any other order give axes",
        )
    return usage


def from_dense(
    given: tuple[object, object, object], axes: object, start: Start, name: object, lead: str = ""
) -> Arrays:
    """Read R[s, a], P[s, a, next] and the usage, after a first axis if `lead` names one."""
    arrays = {"R": as_floats("R", given[0]), "P": as_numbers("P", given[1])}
    if given[2] is not None:
        arrays["usage"] = as_decimals("usage", given[2])
    named = put_in_order(arrays, axes, lead)
    reward, rows, usage = arrays["R"], arrays["P"], arrays.get("usage")
    # Named axes have been checked against those of P.
    if (
        "next" in named["R"]
        if "R" in named
        else reward.ndim == 3 + bool(lead) and rows.shape in (reward.shape, reward.shape[-3:])
    ):
        reward = _expected(reward, _dense_rows(rows))
    ranks = {"": (2,), "project": (3,), "period": (2, 3)}[lead]
    if reward.ndim not in ranks or reward.size == 0:
        hint = (
            "; a reward by next state needs the shape of P, and for a first axis see Stack and "
            "Project.by_period"
        )
        wanted = f"{lead}s, states, actions" if lead else "states, actions"
        raise wrong_shape(
            "R",
            reward.shape,
            f"({wanted}), with at least one of each{hint * (reward.ndim > ranks[-1])}",
        )
    states, actions = table = reward.shape[-2:]
    front = reward.shape[:-2]
    if lead == "period" and not front:
        # Whichever array varies says how many periods there are.
        varies = rows.shape if rows.ndim == 4 or usage is None else usage.shape
        plain = rows.ndim < 4 and (usage is None or ("usage" in named and usage.ndim == 3))
        front = varies[:1] if varies[1:3] == table and not plain else ()
    if rows.shape not in ((*front, *table, states), (*table, states)) or 0 in front:
        raise wrong_shape(
            "P",
            rows.shape,
            f"{(*front, *table, states)}, by {lead + ', ' if front else ''}state, action and next "
            f"state, since R has shape {reward.shape}; for any other order give axes",
        )
    projects = front[0] if lead == "project" else 1

    def arrange(array: Floats, last: tuple[int, ...]) -> Floats:
        length = array.shape[0] if array.ndim > 2 + len(last) else 1
        outer = (length, 1) if lead == "project" else (1, length)
        shape = (states * actions, *last)
        full = np.broadcast_to(array.reshape(*outer, *shape), (projects, outer[1], *shape))
        return np.ascontiguousarray(full)

    used = arrays["usage"] if "usage" in named else _dense_usage(usage, front, table)
    warn_of_readings(arrays, named, lead)
    return Arrays(
        name=as_text("name", name),
        **_start(start, projects, states),
        first_pair=np.arange(states + 1, dtype=np.int32) * actions,
        action=np.tile(np.arange(actions, dtype=np.int32), states),
        reward=arrange(reward, ()),
        usage=arrange(used, used.shape[-1:]),
        probability=arrange(_dense_rows(rows), (states,)),
    )


def _sparse_rows(matrix: Any, order: NDArray[np.intp] | slice) -> dict[str, Any]:
    # A damaged matrix could crash SciPy's own loops.
    matrix = matrix.copy()
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    rows = matrix.tocsr() if isinstance(order, slice) else matrix.tocsr()[order]
    rows.sum_duplicates()
    probability = as_numbers("P", rows.data).astype(np.float64, copy=False)
    if _is_single(rows.data):
        rounding = _single_rounding(rows.shape[1])
        probability = _normalised_sparse(probability, np.diff(rows.indptr), rounding)
    return {
        "probability": probability,
        "first_next": rows.indptr.astype(np.int64),
        "next_state": rows.indices.astype(np.int32, copy=False),
    }


def from_pairs(
    R: object,
    P: object,
    usage: object,
    indices: tuple[object, object],
    start: Start,
    name: object,
) -> Arrays:
    """Read R[pair] and P[pair, next], given each pair's state and action in any order."""
    reward = as_floats("R", R)
    if reward.ndim == 2 and reward.shape == (every := as_floats("P", P)).shape:
        reward = _expected(reward, every)
    if reward.ndim != 1 or reward.size == 0:
        raise wrong_shape("R", reward.shape, "(pairs,), with one entry for each of s_indices")
    pairs = len(reward)
    rows: Any = P if hasattr(P, "tocsr") else as_numbers("P", P)
    if len(rows.shape) != 2 or rows.shape[0] != pairs or not 0 < rows.shape[1] <= _MOST_STATES:
        raise wrong_shape("P", rows.shape, f"({pairs}, states), with at most {_MOST_STATES} states")
    state, action = as_ints("s_indices", indices[0]), as_ints("a_indices", indices[1])
    for label, index in (("s_indices", state), ("a_indices", action)):
        if index.shape != (pairs,):
            raise wrong_shape(label, index.shape, f"({pairs},), as R has")
        if index.min() < 0:
            raise ValueError(f"{label} has {index.min()}; it must be at least 0")
    if state.max() >= rows.shape[1]:
        raise ValueError(f"s_indices has {state.max()}, but P has {rows.shape[1]} states")
    used = np.zeros((pairs, 0)) if usage is None else as_decimals("usage", usage)
    if used.ndim not in (1, 2) or len(used) != pairs:
        raise wrong_shape("usage", used.shape, f"({pairs},) or ({pairs}, resources)")
    # Pairs mostly come in order, and sorting them would take longer than solving.
    falls = (state[1:] < state[:-1]) | ((state[1:] == state[:-1]) & (action[1:] < action[:-1]))
    order = np.lexsort((action, state)) if falls.any() else slice(None)
    first_pair = np.zeros(rows.shape[1] + 1, np.int32)
    np.cumsum(np.bincount(state, minlength=rows.shape[1]), out=first_pair[1:])
    dense = isinstance(rows, np.ndarray)
    return Arrays(
        name=as_text("name", name),
        **_start(start, 1, rows.shape[1]),
        first_pair=first_pair,
        action=action[order],
        reward=reward[order][None, None],
        usage=(used if used.ndim == 2 else used[:, None])[order][None, None],
        **{"probability": _dense_rows(rows[order])[None, None]}
        if dense
        else _sparse_rows(rows, order),
    )


def from_bandit(
    parts: tuple[object, object, object, object],
    start: Start,
    name: object,
    lead: str = "",
) -> Arrays:
    """Read P0, P1, R0 and R1, with an axis "project" in front if `lead` says so."""
    P0, P1, R0, R1 = map(as_numbers, ("P0", "P1", "R0", "R1"), parts)
    if P0.ndim != (3 if lead else 2) or P0.shape[-1] != P0.shape[-2]:
        expected = (
            "(projects, states, states)" if lead else "(states, states); for many arms see Stack"
        )
        raise wrong_shape("P0", P0.shape, expected)
    for label, array, shape in (
        ("P1", P1, P0.shape),
        ("R0", R0, P0.shape[:-1]),
        ("R1", R1, P0.shape[:-1]),
    ):
        if array.shape != shape:
            raise wrong_shape(label, array.shape, f"{shape}, since P0 has shape {P0.shape}")
    rows = np.stack([_dense_rows(P0), _dense_rows(P1)], axis=-2)
    axes = {"P": f"{lead} state action next", "R": f"{lead} state action"}
    return from_dense((np.stack([R0, R1], axis=-1), rows, [0, 1]), axes, start, name, lead)
