"""Brings a user's policy into one form: actions by path and copy, from all that it sees."""

import inspect
from collections.abc import Callable, Container
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from wcdp._convert import BatchFunction, Floats, Ints, as_ints, wrong_shape
from wcdp._policy import Policy

UsersPolicy: TypeAlias = Callable[..., ArrayLike]


def _parameters(function: UsersPolicy) -> list[inspect.Parameter]:
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return []


def _with_period(function: UsersPolicy, others: Container[str]) -> Callable[..., ArrayLike]:
    """Pass the period only to a function that asks for it. The `others` go by name."""
    parameters = [p for p in _parameters(function) if p.name not in others]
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


def _checked(actions: object, shape: tuple[int, ...], period: int) -> Ints:
    name = f"in period {period}, the policy's result"
    array = as_ints(name, actions)
    # With one copy, its action need not be in a list.
    if array.shape != shape and not (shape[-1] == 1 and array.shape == shape[:-1]):
        raise wrong_shape(name, array.shape, f"{shape}, with an action for each copy")
    return array.reshape(shape)


def as_batch_function(policy: UsersPolicy, batch: bool, offered: Container[str]) -> BatchFunction:
    """Return the policy as the core calls it.

    `offered` has "signal" and "balances" if the problem does. It gets those that it has a
    parameter for.
    """
    if not callable(policy):
        raise ValueError(f"the policy is {policy!r:.60}; it must be a function of the states")
    wanted = [p.name for p in _parameters(policy) if p.name in offered]
    function = _with_period(policy, wanted)

    def all_at_once(states: Ints, period: int, signals: Ints, balances: Floats) -> Ints:
        known = {"signal": signals.astype(int), "balances": balances}
        chosen = function(states.astype(int), period, **{name: known[name] for name in wanted})
        return _checked(chosen, states.shape, period)

    def one_by_one(states: Ints, period: int, signals: Ints, balances: Floats) -> Ints:
        actions = np.empty(states.shape, np.int64)
        known: dict[str, Any] = {"signal": signals.tolist(), "balances": balances}
        for path, row in enumerate(states.astype(int)):
            chosen = function(row, period, **{name: known[name][path] for name in wanted})
            # Most policies give such an array, and checking it now would cost more than they do.
            plain = (
                type(chosen) is np.ndarray
                and chosen.dtype.kind in "bi"
                and chosen.shape == row.shape
            )
            actions[path] = chosen if plain else _checked(chosen, row.shape, period)
        return _checked(actions, states.shape, period)

    return all_at_once if batch or isinstance(policy, Policy) else one_by_one
