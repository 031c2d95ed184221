"""Writes all of a problem but its projects, as the JSON of problem.proto."""

from typing import Any

import numpy as np

from wcdp._convert import as_decimals, as_int, as_json, as_names, as_text, as_tolerance, wrong_shape

_SENSES = ("at_most", "exactly", "at_least")


def _budgets(resources: int, budget: object, horizon: int | None) -> list[dict[str, Any]]:
    if budget is None:
        if resources > 0:
            raise ValueError(
                "the projects have usage, but there is no budget; give both or neither"
            )
        return []
    if resources == 0:
        raise ValueError("there is a budget, but the projects have no usage; give both or neither")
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
) -> str:
    """Return the frame for projects that use this many resources."""
    if as_text("criterion", criterion).lower() not in ("total", "average"):
        raise ValueError(f"criterion is {criterion!r}; it must be total or average")
    periods = None if horizon is None else as_int("horizon", horizon, least=1)
    factor = None if discount is None else as_decimals("discount", discount)
    if factor is not None and factor.ndim > 0:
        raise wrong_shape("discount", factor.shape, "one number")
    pairs = zip(_budgets(resources, budget, periods), _senses(resources, sense), strict=True)
    return as_json(
        {
            "name": as_text("name", name) or None,
            "discount": factor,
            "horizon": periods,
            "criterion": "AVERAGE" if str(criterion).lower() == "average" else None,
            "row_tolerance": as_tolerance(row_tolerance),
            "constraints": [{**amount, "sense": word.upper()} for amount, word in pairs],
        }
    )
