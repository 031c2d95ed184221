"""Joins the versions of some projects, one for each state of the signal."""

import dataclasses
from typing import Any

import numpy as np

from wcdp._arrays import Arrays
from wcdp._convert import Floats


def _check_alike(versions: list[Arrays]) -> None:
    first = versions[0]
    periods = max(version.periods for version in versions)
    for number, version in enumerate(versions):
        agreements = {
            "states or actions": np.array_equal(version.first_pair, first.first_pair)
            and np.array_equal(version.action, first.action),
            "start or number of projects": np.array_equal(
                version.initial_state, first.initial_state
            )
            and np.array_equal(version.initial_distribution, first.initial_distribution),
            "resources": version.usage.shape[-1] == first.usage.shape[-1],
            "names of states or actions": (version.state_names, version.action_names)
            in ((first.state_names, first.action_names), ((), ())),
            "use of costs": version.in_costs == first.in_costs,
            "periods": version.periods in (1, periods),
        }
        for part, agrees in agreements.items():
            if not agrees:
                raise ValueError(f"versions[{number}] differs from the others in its {part}")
        if version.signals:
            raise ValueError(f"versions[{number}] goes by signal already")


def _interleave(tables: list[Floats], periods: int) -> Floats:
    """Put the signals side by side in each period, unless all stages are the same."""
    first = tables[0]
    if first.shape[1] == 1 and all(np.array_equal(table, first) for table in tables):
        return first
    projects, _, *rest = first.shape
    whole = [np.broadcast_to(table, (projects, periods, *rest)) for table in tables]
    return np.stack(whole, axis=2).reshape(projects, periods * len(tables), *rest)


def _sparse_rows(versions: list[Arrays], periods: int) -> dict[str, Any]:
    pairs = len(versions[0].action)
    lengths, states, probabilities = [], [], []
    for period in range(periods):
        for version in versions:
            first = period * pairs % (len(version.first_next) - 1)
            ends = version.first_next[first : first + pairs + 1]
            lengths.append(np.diff(ends))
            states.append(version.next_state[ends[0] : ends[-1]])
            probabilities.append(version.probability[ends[0] : ends[-1]])
    return {
        "first_next": np.append(0, np.concatenate(lengths).cumsum()).astype(np.int64),
        "next_state": np.concatenate(states),
        "probability": np.concatenate(probabilities),
    }


def join_versions(versions: list[Arrays]) -> Arrays:
    """Return arrays whose stages go by period and then by signal."""
    _check_alike(versions)
    first = versions[0]
    periods = max(version.periods for version in versions)
    if all(len(version.first_next) > 0 for version in versions):
        rows = _sparse_rows(versions, periods)
    else:
        rows = {
            "first_next": first.first_next[:0],
            "next_state": first.next_state[:0],
            "probability": _interleave([version.dense_rows() for version in versions], periods),
        }
    terminal = first.terminal
    if any(version.terminal.size > 0 for version in versions):
        none = np.zeros((len(first.initial_state), 1, first.num_states))
        terminal = _interleave([v.terminal if v.terminal.size > 0 else none for v in versions], 1)
    return dataclasses.replace(
        first,
        signals=len(versions),
        reward=_interleave([version.reward for version in versions], periods),
        usage=_interleave([version.usage for version in versions], periods),
        terminal=terminal,
        **rows,
    )
