"""The names of states, actions and resources."""

import dataclasses
import functools
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from wcdp import _core
from wcdp._arrays import Arrays
from wcdp._cells import cell_text, is_frame, table_rows
from wcdp._convert import Ints, as_ints, as_labels, as_path, wrong_shape


@dataclasses.dataclass(frozen=True)
class Naming:
    """The arguments `state_names` and `action_names`."""

    states: object
    actions: object

    def number(self, state: Any) -> object:
        """Replace the names in an `initial_state` by numbers."""
        if not isinstance(state, str):
            if not (has_names(state) and np.ndim(state) == 1):
                return state
            return [self.number(entry) if isinstance(entry, str) else entry for entry in state]
        names = as_labels("state_names", self.states)
        folded = [name.strip().lower() for name in names]
        if state.strip().lower() in folded:
            return folded.index(state.strip().lower())
        rule = f"it must be one of: {', '.join(names)}" if names else "give state_names too"
        raise ValueError(f"initial_state is {state!r}; {rule}")

    def attach(self, arrays: Arrays) -> Arrays:
        """Return the arrays with these names."""
        if self.states is None and self.actions is None:
            return arrays
        return dataclasses.replace(
            arrays,
            state_names=as_labels("state_names", self.states, arrays.num_states),
            action_names=as_labels("action_names", self.actions, arrays.num_actions),
        )


def has_names(states: object) -> bool:
    """Return whether states are given by name or as a table, and not as numbers."""
    if isinstance(states, str | os.PathLike | Mapping):
        return True
    if is_frame(states):
        return "state" in [str(heading).strip().lower() for heading in states.columns]  # type: ignore[attr-defined]
    try:
        array = np.asarray(states)
    except ValueError:
        return False
    kind = array.dtype.kind
    return kind in "UT" or (kind == "O" and any(isinstance(entry, str) for entry in array.flat))


class ProblemNames:
    """Turns a problem's names into numbers, and back."""

    def __init__(self, definition: bytes, copies: Ints) -> None:
        self._core = _core.Names(definition)
        self._project_of = np.repeat(np.arange(len(copies)), copies)
        self._of_project = functools.cache(self._core.of_project)

    def attach(self, project: int, arrays: Arrays) -> Arrays:
        """Name a project's arrays. Actions get no names if one number has several."""
        listed = self._of_project(project)
        states = tuple(name for name, _ in listed)
        pairs = sorted({pair for _, own in listed for pair in enumerate(own) if pair[1]})
        by_number = dict(pairs)
        actions = tuple(by_number.get(number, "") for number in range(arrays.num_actions))
        return dataclasses.replace(
            arrays,
            state_names=states if any(states) else (),
            action_names=actions if 0 < len(pairs) == len(by_number) else (),
        )

    def state_numbers(self, states: Any) -> Ints:
        """See `Problem.state_numbers`."""
        if not has_names(states):
            return as_ints("states", states)
        if isinstance(states, os.PathLike) or (
            isinstance(states, str) and states.lower().endswith((".csv", ".tsv"))
        ):
            return self._core.states_in_file(as_path(states))
        if isinstance(states, Mapping):
            states = [("name", "state"), *states.items()]
        elif not is_frame(states):
            return self._from_lists(np.asarray(states, dtype=object))
        return self._core.states_in_table(("states", table_rows("states", states)))

    def _from_lists(self, entries: np.ndarray[Any, Any]) -> Ints:
        rows = np.atleast_2d(entries)
        if rows.ndim > 2:
            raise wrong_shape("states", rows.shape, "(copies,) or (rows, copies)")
        numbers = [self._core.states_in_list(list(map(cell_text, row))) for row in rows]
        return np.reshape(numbers, entries.shape)

    def action_names(self, states: Any, actions: object) -> list[str]:
        """See `Problem.action_names`."""
        given = (self.state_numbers(states), as_ints("actions", actions))
        for label, array in zip(("states", "actions"), given, strict=True):
            if array.shape != self._project_of.shape:
                raise wrong_shape(label, array.shape, f"{self._project_of.shape}, by copy")
        names = []
        for copy, (project, state, action) in enumerate(zip(self._project_of, *given, strict=True)):
            listed = self._of_project(project)
            if not (0 <= state < len(listed) and 0 <= action < len(listed[state][1])):
                raise ValueError(f"copy {copy} has no action {action} in a state {state}")
            names.append(listed[state][1][action] or str(action))
        return names
