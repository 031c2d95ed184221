"""What a user asks of a policy, in the form that the compiled core takes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wcdp._convert import BatchFunction, Floats, Ints, as_decimals, as_int, as_ints, wrong_shape
from wcdp._names import has_names
from wcdp._signal import as_signals


def _as_balances(given: object, rows: int) -> Floats:
    amounts = np.zeros(0) if given is None else np.atleast_1d(as_decimals("balances", given))
    if amounts.shape[:-1] not in ((), (rows,)):
        raise wrong_shape("balances", amounts.shape, f"(budgets,) or ({rows}, budgets)")
    return np.broadcast_to(amounts, (rows, amounts.shape[-1])).copy()


def _as_period(problem: Callable[[], Any], given: object) -> int:
    names = getattr(problem(), "period_names", []) if isinstance(given, str) else []
    if not names:
        return 0 if given is None else as_int("period", given)
    folded = [name.strip().lower() for name in names]
    if (wanted := str(given).strip().lower()) not in folded:
        raise ValueError(f"period is {given!r}; the names run from {names[0]} to {names[-1]}")
    return folded.index(wanted)


def _as_signals(problem: Callable[[], Any], given: Any, rows: int) -> Ints:
    if given is None:
        return np.zeros(0, np.int32)
    numbers = np.asarray(given).dtype.kind in "biuf"
    signal = None if numbers else getattr(problem(), "signal", None)
    return as_signals(() if signal is None else signal.names, given, rows)


def ask(
    act: BatchFunction,
    problem: Callable[[], Any],
    states: object,
    period: object,
    signal: object,
    balances: object,
) -> Ints:
    """Return the actions for one row of states, or for each of several.

    Only names need the `problem`, which a loaded policy has yet to make.
    """
    named = has_names(states) and hasattr(problem(), "state_numbers")
    given = as_ints("states", problem().state_numbers(states) if named else states)
    if given.ndim > 2:
        raise wrong_shape("states", given.shape, "(copies,) or (rows, copies)")
    rows = given if given.ndim == 2 else given.reshape(1, given.size)
    actions = act(
        rows,
        _as_period(problem, period),
        _as_signals(problem, signal, len(rows)),
        _as_balances(balances, len(rows)),
    )
    return actions.reshape(given.shape[:-1] + actions.shape[1:] if given.ndim else ())
