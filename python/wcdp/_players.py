"""Users' policies of every kind, as the compiled core calls them."""

import dataclasses
import os
import traceback
from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeAlias

from numpy.typing import ArrayLike

from wcdp._convert import PathLike, as_text
from wcdp._definition import from_definition
from wcdp._functions import Interface, RowFunction, parameters_of
from wcdp._jobs import Job
from wcdp._policy import Policy


class PolicyOnRows(Protocol):
    """A policy that follows several paths side by side, and may remember each."""

    def start(self, paths: int, /) -> object:
        """Begin so many new paths."""

    def act(self, states: Any, period: int, /) -> ArrayLike:
        """Return a row of actions for each path's row of states."""


UsersPolicy: TypeAlias = Callable[..., ArrayLike] | PolicyOnRows
Entrant: TypeAlias = Callable[[Any], UsersPolicy | None] | PolicyOnRows | Policy | PathLike


@dataclasses.dataclass(frozen=True)
class Player:
    """What python/core/python_entrant.h takes."""

    start: Callable[[int, int], object]
    act: Callable[..., object]
    remembers: bool
    note: Callable[[], str]

    def through(self, wrap: Callable[[Callable[..., Any]], Callable[..., Any]]) -> "Player":
        """Return the same with its calls of the user's code wrapped."""
        return dataclasses.replace(self, start=wrap(self.start), act=wrap(self.act))


def _is_object(policy: object) -> bool:
    return not isinstance(policy, type) and callable(getattr(policy, "act", None))


def as_player(policy: Any, batch: bool | None, interface: Interface, watch: bool = True) -> Player:
    """Take a function or an object. With `batch` None, a function's first call decides that."""
    if _is_object(policy):
        begin = getattr(policy, "start", None)
        rows = RowFunction(policy.act, True, interface, watch=watch and begin is None)
    elif callable(policy):
        begin, ours = None, isinstance(policy, Policy)
        rows = RowFunction(policy, ours or batch, interface, watch=watch and not ours)
    else:
        raise ValueError(
            f"the policy is {policy!r:.60}; it must be a function of the states, or an object "
            "with start(paths) and act(states, period)"
        )
    seeded = begin is not None and any(p.name == "seed" for p in parameters_of(begin))

    def start(paths: int, seed: int) -> None:
        if begin is not None:
            begin(paths, **{"seed": seed} if seeded else {})

    return Player(start, rows, begin is not None, rows.doubt)


def _failing_softly(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a function that gives an exception's words in place of raising it."""

    def call(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            home = os.path.dirname(__file__)
            theirs = [frame for frame in frames if os.path.dirname(frame.filename) != home]
            words = "".join(traceback.format_exception_only(error)).strip()
            if theirs:
                words += f" ({os.path.basename(theirs[0].filename)}, line {theirs[0].lineno})"
            return words.encode(errors="backslashreplace").decode()

    return call


def _maker(entrant: Any, batch: bool | None, job: Job) -> Callable[[bytes], object]:
    def make(definition: bytes) -> Player | None:
        problem = from_definition(definition)
        policy = entrant if _is_object(entrant) else entrant(problem)
        if policy is None:
            return None
        player = as_player(policy, batch, problem._interface())
        return player.through(lambda call: job.on_caller(_failing_softly(call)))

    def make_or_explain(definition: bytes) -> object:
        made = _failing_softly(make)(definition)
        return f"making it from the problem fails: {made}" if isinstance(made, str) else made

    return job.on_caller(make_or_explain)


def list_entrants(
    policies: Mapping[str, Entrant] | None, batch: bool | None, job: Job
) -> list[tuple[str, object]]:
    """Return the policies as WithEntrants of python/core/module.cc takes them."""
    if not isinstance(policies, Mapping | None):
        raise ValueError(f"policies is {policies!r:.60}; it must be a dictionary by name")
    entrants: list[tuple[str, object]] = []
    for name, entrant in (policies or {}).items():
        if not as_text("a policy's name", name):
            raise ValueError("a policy has no name; each needs one")
        if isinstance(entrant, Policy):
            entrants.append((name, entrant._rule.saved()))
        elif isinstance(entrant, str | os.PathLike):
            entrants.append((name, (os.fsencode(entrant),)))
        elif callable(entrant) or _is_object(entrant):
            entrants.append((name, _maker(entrant, batch, job)))
        else:
            raise ValueError(
                f"policies[{name!r}] is {entrant!r:.60}; it must be a function that makes a policy "
                "from a problem, a policy, a saved policy's file, or the name of one of ours"
            )
    return entrants
