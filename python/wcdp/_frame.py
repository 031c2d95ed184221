"""Writes all of a problem but its projects, as the JSON of problem.proto."""

import dataclasses
from typing import Any

import numpy as np

from wcdp._convert import (
    as_decimals,
    as_int,
    as_json,
    as_labels,
    as_names,
    as_text,
    as_tolerance,
    wrong_shape,
)
from wcdp._signal import write_signal

_SENSES = ("at_most", "exactly", "at_least")


@dataclasses.dataclass(frozen=True)
class Sharing:
    """The arguments of `Problem` for a signal, and for budgets that carry over."""

    signal: object = None
    budget_by_signal: object = None
    carry_over: object = False
    total_budget: object = None


def _budgets_by_signal(
    resources: int, budget: object, horizon: int | None, signals: int
) -> list[dict[str, Any]]:
    if signals == 0:
        raise ValueError("budget_by_signal needs a signal")
    amounts = as_decimals("budget_by_signal", budget)
    for field, front in (
        ("budget_by_signal", (signals,)),
        ("budget_by_period_and_signal", (horizon, signals)),
    ):
        if amounts.shape == (*front, resources) or (amounts.shape == front and resources == 1):
            return [{field: column} for column in amounts.reshape(-1, resources).T]
    shape = (signals,) if resources == 1 else (signals, resources)
    periods = "" if horizon is None else f", or {(horizon, *shape)} by period too"
    raise wrong_shape("budget_by_signal", amounts.shape, f"{shape}{periods}")


def _total_budgets(resources: int, budget: object) -> list[dict[str, Any]]:
    amounts = np.atleast_1d(as_decimals("total_budget", budget))
    if amounts.shape != (resources,):
        raise wrong_shape("total_budget", amounts.shape, f"({resources},), by resource")
    return [{"total_budget": amount} for amount in amounts]


def _amounts(
    resources: int, budget: object, horizon: int | None, sharing: Sharing, signals: int
) -> list[dict[str, Any]]:
    """Return each constraint, but for its sense."""
    given = [budget, sharing.budget_by_signal, sharing.total_budget]
    if sum(amount is not None for amount in given) > 1:
        raise ValueError("give only one of budget, budget_by_signal and total_budget")
    if resources == 0 and any(amount is not None for amount in given):
        raise ValueError("there is a budget, but the projects have no usage; give both or neither")
    if sharing.budget_by_signal is not None:
        amounts = _budgets_by_signal(resources, sharing.budget_by_signal, horizon, signals)
    elif sharing.total_budget is not None:
        amounts = _total_budgets(resources, sharing.total_budget)
    else:
        amounts = _budgets(resources, budget, horizon)
    carried = np.asarray(sharing.carry_over)
    if carried.dtype != bool or carried.shape not in ((), (resources,)):
        raise ValueError(
            f"carry_over is {sharing.carry_over!r:.60}; it must be True or False, or one of "
            f"these for each of {resources} resources"
        )
    if resources == 0 and carried.any():
        raise ValueError("carry_over needs a budget")
    pairs = zip(amounts, np.broadcast_to(carried, resources), strict=True)
    return [amount | ({"carry_over": True} if carries else {}) for amount, carries in pairs]


def _budgets(resources: int, budget: object, horizon: int | None) -> list[dict[str, Any]]:
    if budget is None:
        if resources > 0:
            raise ValueError(
                "the projects have usage, but there is no budget; give both or neither"
            )
        return []
    amounts = as_decimals("budget", budget)
    if amounts.shape == (resources,) or (amounts.ndim == 0 and resources == 1):
        return [{"budget": amount} for amount in np.ravel(amounts)]
    if amounts.shape == (horizon, resources) or (amounts.shape == (horizon,) and resources == 1):
        return [{"budget_by_period": column} for column in amounts.reshape(-1, resources).T]
    constant = "one number" if resources == 1 else f"({resources},), by resource"
    varying = (horizon,) if resources == 1 else (horizon, resources)
    raise wrong_shape(
        "budget",
        amounts.shape,
        f"{constant}; a budget by period needs a horizon"
        if horizon is None
        else f"{constant}, or {varying} by period",
    )


def _senses(resources: int, sense: object) -> list[str]:
    senses = [entry.lower() for entry in as_names("sense", sense)]
    for entry in senses:
        if entry not in _SENSES:
            raise ValueError(f"sense is {entry!r}; it must be one of: {', '.join(_SENSES)}")
    if len(senses) not in (1, resources):
        raise ValueError(
            f"sense has {len(senses)} entries; give one, or one for each of {resources} resources"
        )
    return senses * resources if len(senses) == 1 else senses


def write_frame(
    resources: int,
    budget: object,
    sense: object = "at_most",
    discount: object = None,
    horizon: object = None,
    name: object = "",
    criterion: object = "total",
    row_tolerance: object = None,
    sharing: Sharing = Sharing(),
    *,
    resource_names: object = None,
    period_names: object = None,
) -> str:
    """Return the frame for projects that use this many resources."""
    if as_text("criterion", criterion).lower() not in ("total", "average"):
        raise ValueError(f"criterion is {criterion!r}; it must be total or average")
    periods = None if horizon is None else as_int("horizon", horizon, least=1)
    factor = None if discount is None else as_decimals("discount", discount)
    if factor is not None and factor.ndim > 0:
        raise wrong_shape("discount", factor.shape, "one number")
    signal = write_signal(sharing.signal)
    amounts = _amounts(resources, budget, periods, sharing, len(signal["states"]) if signal else 0)
    for amount, label in zip(
        amounts, as_labels("resource_names", resource_names, resources), strict=False
    ):
        amount["name"] = label
    pairs = zip(amounts, _senses(resources, sense), strict=True)
    return as_json(
        {
            "name": as_text("name", name) or None,
            "discount": factor,
            "horizon": periods,
            "period_names": as_labels("period_names", period_names, periods) or None,
            "criterion": "AVERAGE" if str(criterion).lower() == "average" else None,
            "row_tolerance": as_tolerance(row_tolerance),
            "signal": signal,
            "constraints": [{**amount, "sense": word.upper()} for amount, word in pairs],
        }
    )
