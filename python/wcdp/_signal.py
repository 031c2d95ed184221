"""The Markov chain that all projects share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wcdp._convert import Floats, Ints, as_decimals, as_int, as_ints, as_text, wrong_shape


class Signal:
    """Such as the weather. No action moves it, and a policy sees it before it acts.

    Args:
        P: Its transition probabilities, as `P[signal, next_signal]`.
        names: A name for each of its states, which then serves wherever its number does.
        initial_state: Where it starts; by default in state 0.
        initial_distribution: Or a probability for each state.

    Attributes:
        P: As given.
        names: As given; each is empty if there are none.
        initial_distribution: The probability of each state in period 0.
    """

    def __init__(
        self,
        P: ArrayLike,
        names: Sequence[str] | None = None,
        *,
        initial_state: int | str | None = None,
        initial_distribution: ArrayLike | None = None,
    ) -> None:
        self.P: Floats = as_decimals("the signal's P", P)
        if self.P.ndim != 2 or len(self.P) != self.P.shape[1] or self.P.size == 0:
            raise wrong_shape("the signal's P", self.P.shape, "(signals, signals)")
        size = len(self.P)
        if names is not None and (isinstance(names, str) or np.shape(names) != (size,)):
            raise ValueError(f"names is {names!r:.60}; it must list {size} names")
        self.names: tuple[str, ...] = (
            ("",) * size if names is None else tuple(as_text("names", name) for name in names)
        )
        if initial_distribution is None:
            state = find_signal(self.names, 0 if initial_state is None else initial_state)
            initial_distribution = np.arange(size) == as_int("initial_state", state, most=size - 1)
        elif initial_state is not None:
            raise ValueError("give only one of initial_state and initial_distribution")
        self.initial_distribution: Floats = as_decimals(
            "initial_distribution", initial_distribution
        )
        if self.initial_distribution.shape != (size,):
            raise wrong_shape("initial_distribution", self.initial_distribution.shape, f"({size},)")

    def __len__(self) -> int:
        """Give the number of its states."""
        return len(self.P)

    def __repr__(self) -> str:
        """Give its names, or its size."""
        return f"Signal({list(self.names) if any(self.names) else f'states={len(self)}'})"


def find_signal(names: Sequence[str], signal: object) -> object:
    """Replace a name by its number. Case and outer blanks matter only if two names need them."""
    if not isinstance(signal, str):
        return signal
    folded = [name.strip().lower() for name in names]
    for wanted, known in ((signal, list(names)), (signal.strip().lower(), folded)):
        if wanted and wanted in known:
            return known.index(wanted)
    choices = ", ".join(repr(name) if name else str(s) for s, name in enumerate(names))
    rule = f"it must be one of: {choices}" if names else "the problem has no signal"
    raise ValueError(f"signal is {signal!r}; {rule}")


def as_signals(names: Sequence[str], given: object, rows: int) -> Ints:
    """Return a number for each of so many rows, from one signal or one for each."""
    listed = np.asarray(given, dtype=object)
    if listed.shape not in ((), (rows,)):
        raise wrong_shape("signal", listed.shape, "one signal, or one for each row of states")
    numbers = [find_signal(names, signal) for signal in listed.ravel()]
    return np.broadcast_to(as_ints("signal", numbers), rows).copy()


def write_signal(signal: object) -> dict[str, Any] | None:
    """Return it as problem.proto has it."""
    if signal is None:
        return None
    if not isinstance(signal, Signal):
        raise ValueError(f"signal is {signal!r:.60}; it must be a wcdp.Signal")
    pairs = zip(signal.names, signal.P, strict=True)
    return {
        "states": [{"next": row} | ({"name": name} if name else {}) for name, row in pairs],
        "initial_distribution": signal.initial_distribution,
    }


def read_signal(message: dict[str, Any]) -> Signal:
    """Undo `write_signal`."""
    distribution = message.get("initial_distribution")
    return Signal(
        [state["next"] for state in message["states"]],
        [state.get("name", "") for state in message["states"]],
        initial_state=message.get("initial_state"),
        initial_distribution=distribution,
    )
