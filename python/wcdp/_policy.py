"""Policies that were found or loaded."""

import dataclasses
import functools
import json
import warnings
from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from wcdp import _core
from wcdp._convert import BatchFunction, Ints, PathLike, as_int, as_output, as_path, as_seed
from wcdp._definition import from_definition
from wcdp._estimates import Estimate, Gap, read_estimate, read_gap
from wcdp._jobs import Job
from wcdp._questions import ask


@dataclasses.dataclass(frozen=True)
class Rule:
    """What stands behind a policy. Its problem and its saved form are made only if wanted."""

    description: str
    needs_period: bool
    act: BatchFunction
    problem: Callable[[], Any]
    saved: Callable[[], bytes]


def load_rule(saved: bytes) -> Rule:
    """Check a saved policy, and make it ready to act."""
    loaded = Job().run(lambda: _core.LoadedPolicy(saved))
    return Rule(
        loaded.describe(),
        loaded.needs_period(),
        loaded.act,
        functools.cache(lambda: from_definition(loaded.definition())),
        lambda: saved,
    )


class Policy:
    """A rule for acting, with what is known of its value. Get one from a result or `read_policy`.

    Attributes:
        method: The method that found it.
        estimate: Its value from the initial states.
        bound: The best bound on the optimal value; None if none was computed.
        gap: The most that any policy could add; None without a bound, or if this policy may run
            out of feasible actions.
    """

    def __init__(self, rule: Rule) -> None:
        self._rule = rule
        description = json.loads(rule.description)
        bracket = description.get("bracket", {})
        self._in_costs = bracket.get("in_costs", False)
        self.method: str = description.get("method", "")
        self.estimate: Estimate = read_estimate(bracket.get("policy", {"value": "NaN"}))
        self.bound: Estimate | None = (
            read_estimate(bracket["bound"]) if "bound" in bracket else None
        )
        self.gap: Gap | None = None
        if self.bound is not None and "gap" in bracket:
            ends = {"method": "gap", "policy": self.method, "bound": self.bound.method}
            percent = bracket.get("gap_percent")
            self.gap = read_gap(
                bracket["gap"] | ends, percent and percent | {"method": "gap1_percent"}
            )

    def __call__(
        self,
        states: ArrayLike | PathLike | Mapping[str, str],
        period: int | str | None = None,
        *,
        signal: ArrayLike | None = None,
        balances: ArrayLike | None = None,
    ) -> Ints:
        """Return each copy's action, given each copy's state; or a row of actions for each row.

        States may be given by name, as `Problem.state_numbers` takes them, and so may the period.
        A policy that depends on the period warns if none is given, and acts for period 0.

        A problem with a signal needs the present `signal`, by name or number. After period 0, one
        whose budgets carry over needs `balances`: what the earlier periods left of each of those.
        Either may be given once, or for each row.

        For a network, `states` has the seats left on each leg, and each itinerary gets 1 to accept
        a request or 0 to refuse it.
        """
        actions = ask(self._rule.act, self._rule.problem, states, period, signal, balances)
        if period is None and self._rule.needs_period:
            message = "this policy depends on the period; with none given, it acts for period 0"
            warnings.warn(message, stacklevel=2)
        return actions

    @property
    def problem(self) -> Any:
        """The problem that it is for."""
        return self._rule.problem()

    def save(self, path: PathLike) -> None:
        """Write the file that `wcdp act` reads: .json, binary .pb, or else the text format."""
        name = as_output(path, (".json", ".pb"))
        saved = Job().run(self._rule.saved)
        Job().run(lambda: _core.write_policy(name, saved))

    def __getstate__(self) -> bytes:
        """Give the binary form of its file."""
        return self._rule.saved()

    def __setstate__(self, saved: bytes) -> None:
        """Take what `__getstate__` gave."""
        Policy.__init__(self, load_rule(saved))

    def __repr__(self) -> str:
        """Give its method, its value and its gap."""
        about = "about " if self.estimate.samples else ""
        gap = "" if self.gap is None else f", gap at most {max(0, self.gap.interval[1]):.4g}"
        confidence = " at 95%" if self.gap is not None and self.gap.samples else ""
        verb = "costs" if self._in_costs else "worth"
        return f"<Policy {self.method}: {verb} {about}{self.estimate.value:.8g}{gap}{confidence}>"


class RandomPolicy:
    """One of our policies that draws or remembers, such as "ftva_policy". It cannot be saved.

    Get one from `Result.policy_of`. `simulate`, `evaluate` and `run` take it as any such object.

    Attributes:
        method: The method that made it.
        estimate: Its value from the initial states.
        problem: The problem that it is for.
    """

    def __init__(self, problem: Any, solution: _core.Solution, estimate: Estimate) -> None:
        self.method = estimate.method
        self.estimate = estimate
        self.problem = problem
        self._solution = solution
        self._agents: _core.RandomAgents | None = None

    def start(self, paths: int = 1, seed: int = 1) -> None:
        """Begin so many new paths. The seed decides its draws."""
        count = as_int("paths", paths, least=1)
        self._agents = _core.RandomAgents(self._solution, self.method, count, as_seed(seed))

    def act(self, states: ArrayLike, period: int) -> Ints:
        """Return a row of actions for each path's row of states. Periods must come in order."""
        if self._agents is None:
            raise ValueError("no path has begun; call start(paths) first")
        return ask(self._agents.act, lambda: self.problem, states, period, None, None)

    def __repr__(self) -> str:
        """Give its method and its value."""
        return f"<RandomPolicy {self.method}: about {self.estimate.value:.8g}>"


def read_policy(path: PathLike) -> Policy:
    """Read a file of `Policy.save` or `wcdp policy`."""
    name = as_path(path)
    return Policy(load_rule(Job().run(lambda: _core.read_policy(name))))
