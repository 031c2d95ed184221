"""Tells whether a plain function remembers its earlier calls.

Paths take turns in calling such a function, so its memory would mix them up. Now and then it is
asked an earlier question again, with the random generators as they were then. One that only draws
gives the same answer.
"""

import collections
import contextlib
import copy
import dataclasses
import gc
import math
import pickle
import random
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

# Generators, each with a state of its own.
_States: TypeAlias = list[tuple[Any, Any]]

_KEPT_QUESTIONS = 7
# What these libraries draw cannot be put back, and so cannot be told from memory.
_OTHER_GENERATORS = ("jax", "numba", "tensorflow", "torch")
_ADVICE = (
    "Paths take turns in calling a plain function, so a memory would mix them up. For a policy "
    "with memory, give an object with start(paths) and act(states, period)"
)


def _find_generators() -> list[Any]:
    kinds = (np.random.BitGenerator, np.random.RandomState, random.Random)
    return [
        found
        for found in gc.get_objects()
        if issubclass(type(found), kinds) and not isinstance(found, random.SystemRandom)
    ]


def _state_of(generator: Any) -> Any:
    if isinstance(generator, random.Random):
        return generator.getstate()
    if isinstance(generator, np.random.RandomState):
        return generator.get_state(legacy=False)
    return generator.state


def _put_back(states: _States) -> None:
    for generator, state in states:
        if isinstance(generator, random.Random):
            generator.setstate(state)
        elif isinstance(generator, np.random.RandomState):
            generator.set_state(state)
        else:
            generator.state = state


def _reads_entropy(call: Callable[[], object]) -> bool:
    """Return whether it seeds itself from the system, as `default_rng()` does."""
    called: set[str] = set()

    def record(_: object, event: str, target: Any) -> None:
        if event == "c_call":
            called.add(target.__name__)

    before = sys.getprofile()
    sys.setprofile(record)
    try:
        with contextlib.suppress(Exception):
            call()
    finally:
        sys.setprofile(before)
    return "urandom" in called


@dataclasses.dataclass(frozen=True)
class _Question:
    arguments: Sequence[Any]
    answer: Any
    # Those that it drew from, as they were before.
    generators: _States


class WatchedFunction:
    """Calls a function, and raises ValueError once that is seen to remember.

    Attributes:
        function: What it calls.
        doubt: Why it may remember, where that cannot be told; mostly empty.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self.doubt = ""
        self.function = function
        self._calls = self._checks = 0
        self._next_check: float = 0
        self._remembers = False
        # They are looked for only once two answers differ.
        self._generators: list[Any] = []
        self._questions: collections.deque[_Question] = collections.deque(maxlen=_KEPT_QUESTIONS)

    def __call__(self, *arguments: Any) -> Any:
        """Give the function's answer."""
        self._calls += 1
        if not self._remembers:
            if self._calls < self._next_check:
                return self.function(*arguments)
            self._next_check = self._calls + math.isqrt(self._calls)
            question = self._ask(arguments)
            self._check(question)
        if self._remembers:
            raise ValueError(
                "the function remembers its earlier calls, since it gave two answers to one "
                f"question. {_ADVICE}"
            )
        return question.answer

    def _ask(self, arguments: Sequence[Any]) -> _Question:
        before = [(generator, _state_of(generator)) for generator in self._generators]
        # It may write on its arguments, and on its last answer.
        answer = copy.copy(self.function(*copy.deepcopy(arguments)))
        drew = [
            (generator, state)
            for generator, state in before
            if pickle.dumps(state) != pickle.dumps(_state_of(generator))
        ]
        return _Question(copy.deepcopy(arguments), answer, drew)

    def _repeats(self, question: _Question) -> bool:
        now = [(generator, _state_of(generator)) for generator, _ in question.generators]
        _put_back(question.generators)
        try:
            again = np.asarray(self._ask(question.arguments).answer, float)
            first = np.asarray(question.answer, float)
            return first.shape == again.shape and np.allclose(first, again, 1e-6, 0, True)
        except Exception:  # It did not raise one the first time.
            return False
        finally:
            _put_back(now)

    def _check(self, latest: _Question) -> None:
        self._checks += 1
        earlier = self._questions[self._checks % len(self._questions)] if self._questions else None
        self._questions.append(latest)
        if earlier is None or self._repeats(earlier):
            return
        found = _find_generators()
        if {*map(id, found)} - {*map(id, self._generators)}:
            self._generators = found
            self._questions.clear()
            return
        self._next_check = math.inf
        if _reads_entropy(lambda: self._ask(earlier.arguments)):
            return
        # One that draws may keep what does no harm, such as a list that it shuffles in place.
        if earlier.generators or any(name in sys.modules for name in _OTHER_GENERATORS):
            self.doubt = "the function may remember its earlier calls"
            warnings.warn(f"{self.doubt}. {_ADVICE}", stacklevel=1)
        else:
            self._remembers = True
