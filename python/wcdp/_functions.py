"""Brings a user's function into one form: actions by path and copy, from all that it sees."""

import copy
import dataclasses
import inspect
from collections.abc import Callable, Container, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wcdp._convert import Floats, Ints, as_floats, as_ints, wrong_shape
from wcdp._memory import WatchedFunction

_Function: TypeAlias = Callable[..., ArrayLike]


@dataclasses.dataclass(frozen=True)
class Interface:
    """How a problem's policies are called.

    Attributes:
        offered: "signal" and "balances", if it has them. A policy gets those that it names.
        width: The actions on a path, unless there is one for each state.
        real: Whether states and actions are real numbers.
    """

    offered: Sequence[str] = ()
    width: int | None = None
    real: bool = False


def parameters_of(function: Callable[..., object]) -> list[inspect.Parameter]:
    """Return its parameters, or none if they cannot be told."""
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return []


def _with_period(function: _Function, others: Container[str]) -> Callable[..., ArrayLike]:
    """Pass the period only to a function that asks for it. The `others` go by name."""
    parameters = [p for p in parameters_of(function) if p.name not in others]
    named = [p for p in parameters if p.name in ("period", "t")]
    required = [p for p in parameters if p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD]
    period_first = bool(named) and len(required) == 2 and named[0] is required[0]
    if others and parameters:
        # They may stand anywhere among the parameters, so all go by name.
        first = parameters[period_first].name
        time = [p.name for p in named or required[1:2] if p.name != first]
        return lambda states, period, **more: function(
            **{first: states}, **dict.fromkeys(time[:1], period), **more
        )
    if period_first:
        return lambda states, period: function(period, states)
    if len(required) == 2:
        return function
    if named and named[0] is not parameters[0]:
        return lambda states, period: function(states, **{named[0].name: period})
    return lambda states, _: function(states)


class RowFunction:
    """A user's function as one of rows of paths, whose answers are checked.

    Args:
        function: Of the states, and of whatever else it asks for.
        batch: Whether it takes rows itself. With None it is given one path, and rows only if its
            first call fails on that.
        interface: The problem's.
        watch: Whether to make sure that it remembers nothing.
    """

    def __init__(
        self, function: _Function, batch: bool | None, interface: Interface, watch: bool
    ) -> None:
        wanted = [p.name for p in parameters_of(function) if p.name in interface.offered]
        timed = _with_period(function, wanted)

        def call(states: NDArray[Any], period: int, signal: object, balances: Floats) -> ArrayLike:
            if not wanted:
                return timed(states, period)
            known = {"signal": signal, "balances": balances}
            return timed(states, period, **{name: known[name] for name in wanted})

        self._call: _Function = WatchedFunction(call) if watch else call
        self._batch = batch
        self._interface = interface

    def doubt(self) -> str:
        """Return what a reader of its value must know."""
        return self._call.doubt if isinstance(self._call, WatchedFunction) else ""

    def __call__(
        self, states: NDArray[Any], period: int, signals: Ints, balances: Floats
    ) -> NDArray[Any]:
        """Give a row of actions for each row of states."""
        states = states.astype(float if self._interface.real else int)
        shape = (len(states), self._interface.width or states.shape[1])
        if self._batch is None:
            self._batch = self._needs_rows(states.copy(), period, signals, balances)
        if self._batch:
            chosen = self._call(states, period, signals.astype(int), balances)
            return self._checked(chosen, shape, period)
        actions = np.empty(shape, states.dtype)
        each_signal = signals.tolist() or [0] * len(states)
        for path, row in enumerate(states):
            chosen = self._call(row, period, each_signal[path], balances[path])
            # Most policies give such an array, and checking it now would cost more than they do.
            plain = (
                type(chosen) is np.ndarray
                and chosen.dtype.kind in "bi"
                and chosen.shape == shape[1:]
            )
            actions[path] = chosen if plain else self._checked(chosen, shape[1:], period)
        return self._checked(actions, shape, period)

    def _needs_rows(
        self, states: NDArray[Any], period: int, signals: Ints, balances: Floats
    ) -> bool:
        errors = []
        for batch in (False, True):
            trial = copy.copy(self)
            trial._batch = batch
            if isinstance(self._call, WatchedFunction):
                trial._call = self._call.function
            try:
                trial(states[: None if batch else 1], period, signals, balances)
            except Exception as error:
                errors.append(error)
            else:
                return batch
        raise errors[0]

    def _checked(self, actions: object, shape: tuple[int, ...], period: int) -> NDArray[Any]:
        name = f"in period {period}, the policy's result"
        array = (as_floats if self._interface.real else as_ints)(name, actions)
        # With one copy, its action need not be in a list.
        if array.shape != shape and not (shape[-1] == 1 and array.shape == shape[:-1]):
            each = "copy" if self._interface.width is None else "itinerary"
            raise wrong_shape(name, array.shape, f"{shape}, with an action for each {each}")
        return array.reshape(shape)
