"""Brings a user's policy into one form: actions by path and copy, from states and a period."""

import inspect
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from wcdp._convert import Ints, as_ints, wrong_shape
from wcdp._policy import Policy

UsersPolicy: TypeAlias = Callable[..., ArrayLike]


def _with_period(function: UsersPolicy) -> Callable[[Ints, int], ArrayLike]:
    """Pass the period only to a function that asks for it."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        parameters = []
    named = [p for p in parameters if p.name in ("period", "t")]
    required = [p for p in parameters if p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD]
    if named and len(required) == 2 and named[0] is required[0]:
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


def as_batch_function(policy: UsersPolicy, batch: bool) -> Callable[[Ints, int], Ints]:
    """Return the policy as a function of states by path and copy, and of the period."""
    if not callable(policy):
        raise ValueError(f"the policy is {policy!r:.60}; it must be a function of the states")
    function = _with_period(policy)

    def all_at_once(states: Ints, period: int) -> Ints:
        return _checked(function(states.astype(int), period), states.shape, period)

    def one_by_one(states: Ints, period: int) -> Ints:
        actions = np.empty(states.shape, np.int64)
        for path, row in enumerate(states.astype(int)):
            chosen = function(row, period)
            # Most policies give such an array, and checking it now would cost more than they do.
            plain = (
                type(chosen) is np.ndarray
                and chosen.dtype.kind in "bi"
                and chosen.shape == row.shape
            )
            actions[path] = chosen if plain else _checked(chosen, row.shape, period)
        return _checked(actions, states.shape, period)

    return all_at_once if batch or isinstance(policy, Policy) else one_by_one
