"""What solving a problem gives."""

import contextlib
import dataclasses
import functools
import json
import warnings
from typing import TYPE_CHECKING, Any

from wcdp import _core, _extras
from wcdp._convert import Floats, Ints, PathLike, as_int, as_output, as_path, as_text
from wcdp._definition import Definition
from wcdp._estimates import Estimate, Gap, Round
from wcdp._jobs import Job, make_options
from wcdp._plan import Plan
from wcdp._policy import Policy, RandomPolicy, Rule, load_rule
from wcdp._request import Request
from wcdp._row import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Result(Row):
    """Each method's number by its name, the gap, and the solution behind them.

    Attributes:
        problem: What was solved.
        best_policy: The name of the best policy; None if there is none.
        best_bound: The name of the best bound, or of the exact value; None if there is none.
        verbose: Whether it prints as `wcdp solve --verbose` does.
    """

    _one_solve = True

    def __init__(self, problem: Definition, request: Request, solution: _core.Solution) -> None:
        super().__init__(json.loads(solution.table()))
        self.problem: Any = problem
        self._request = request
        self._solutions = dict.fromkeys(self, solution)
        self._exact_by_period: _core.Solution | None = None
        self.best_policy, self.best_bound = (name or None for name in solution.best())
        for warning in self.warnings:
            warnings.warn(warning, RuntimeWarning, stacklevel=3)

    @property
    def rounds(self) -> list[Round]:
        """The bracket after each of the planner's rounds; empty if each method ran once."""
        return [Round(**line) for line in self._table["rows"][0].get("rounds", [])]

    @property
    def stop(self) -> str | None:
        """Why the planner stopped, such as "target_reached"; None if each method ran once."""
        return self._table["rows"][0].get("stop", "").lower() or None

    def plot_rounds(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the bracket as it narrowed. Needs matplotlib."""
        rounds = [line for line in self.rounds if line.gap is not None]
        if not rounds:
            raise ValueError("no round gave a bracket; named methods run once, without rounds")
        return _extras.plot_rounds(rounds, ax)

    def _solve_again(self, method: str, all_periods: bool = False) -> _core.Solution:
        settings = {
            name: value
            for name, value in self._request.settings.items()
            if name not in ("total_seconds", "rounds", "target_gap_percent")
        }
        request = dataclasses.replace(self._request, methods=[method], settings=settings)
        # How far the planner took a method depends on all the others.
        if self.rounds and not all_periods:
            settings = {**self._request.settings, "rounds": str(len(self.rounds))}
            settings.pop("total_seconds", None)
            request = dataclasses.replace(self._request, settings=settings)
        return request.run(self.problem._model, all_periods=all_periods)

    def _solution(self, method: str) -> _core.Solution:
        if as_text("method", method) not in self:
            raise ValueError(self._why_not(method))
        if method not in self._solutions:
            again = self._solve_again(method)
            self._solutions.update(dict.fromkeys(self if self.rounds else [method], again))
        return self._solutions[method]

    def _policy_in(self, solution: _core.Solution, method: str) -> Policy:
        problem: Definition = self.problem

        def saved() -> bytes:
            return solution.save_policy(method, problem._definition())

        if not problem._acts_from_solution:
            solution.describe_policy(method)
            return Policy(load_rule(Job().run(saved)))
        act = functools.partial(solution.act, method)
        description, needs_period = solution.describe_policy(method), solution.needs_period(method)
        return Policy(Rule(description, needs_period, act, lambda: problem, saved))

    @functools.cached_property
    def policy(self) -> Policy:
        """The optimal policy if `exact` ran, and otherwise the best one."""
        return self._policy_in(self._solution(self.best_policy or next(iter(self))), "")

    def policy_of(self, method: str) -> Any:
        """Return one method's `Policy`, or its `RandomPolicy` if it draws or remembers."""
        solution = self._solution(method)
        if _core.is_random(solution, method):
            return RandomPolicy(self.problem, solution, self[method])
        return self._policy_in(solution, method)

    def plan(self, out: PathLike | None = None, *, method: str | None = None) -> Plan:
        """Return the first period's work list, a forecast, and the value of other budgets.

        Args:
            out: A folder to write the files of `wcdp plan` in.
            method: The policy to plan by; by default that of `policy`.
        """
        if out is not None:
            _core.check_plan_folder(as_path(out))
        solution = self._solution(method or self.best_policy or next(iter(self)))
        definition, threads = self.problem._definition(), self._request.threads or 0
        job = Job(self._request.progress)
        texts = job.run(lambda: _core.plan(solution, method or "", definition, threads, job.watch))
        plan = Plan(*texts)
        if out is not None:
            plan.save(out)
        return plan

    def save_certificate(self, path: PathLike) -> list[str]:
        """Write the file of `wcdp solve --certificate`. Return a sentence for each claim."""
        request, job = self._request, Job(self._request.progress)
        arguments = (
            as_output(path, (".json",)),
            self.problem._definition(),
            json.dumps(self._table["rows"][0]),
            request.methods,
            request.preset == "paper",
            make_options(request.seed, request.threads, request.settings),
            job.watch,
        )
        return job.run(lambda: _core.certify(*arguments))

    def state_values(self, method: str = "lagrangian", period: int = 0) -> Floats:
        """Return a method's value function.

        For "lagrangian" and "alp" it is by project and state, with NaN where a project has no such
        state, and without the constant that the budgets add. For "exact" it has an axis for each
        copy's state, with -inf where the constraints cannot be met. Under average reward it is the
        bias: what a state earns beyond the long-run reward. For a problem in costs these are costs.

        With a signal, this and the other arrays have a first axis of signals.
        """
        solution, period = self._solution(method), as_int("period", period)
        if method in ("exact", "optimal_policy") and period > 0:
            # A solve keeps the first period alone, since all of them may not fit.
            self._exact_by_period = self._exact_by_period or self._solve_again(
                method, all_periods=True
            )
            solution = self._exact_by_period
        return solution.values(method, period)

    @property
    def v(self) -> Floats:
        """The optimal values in period 0, with an axis for each copy's state. Needs `exact`."""
        return self.state_values("exact")

    @property
    def sigma(self) -> Ints:
        """The optimal actions in period 0: as `v`, with a last axis of copies if there are several.

        They are -1 where the constraints cannot be met.
        """
        actions = self._solution("exact").actions("exact")
        return actions[..., 0] if actions.shape[-1] == 1 else actions

    @property
    def multipliers(self) -> Floats:
        """The Lagrangian bound's price for each resource; after the period and any signal."""
        by_period = self._solution("lagrangian").multipliers("lagrangian") + 0.0  # Not -0.
        finite = "horizon" in self.problem._frame
        return by_period if finite or len(by_period) > 1 else by_period[0]

    def indices(self, period: int = 0) -> Floats:
        """Return the Lagrangian index by project and state: what acting adds or saves, unpriced.

        It is -inf in a state that has no choice, and NaN where a project has no such state.
        """
        return self._solution("lagrangian").indices("lagrangian", as_int("period", period))

    def __getstate__(self) -> dict[str, Any]:
        """Keep the numbers and the best policy. A method is run again if its arrays are wanted."""
        state: dict[str, Any] = {**vars(self), "_solutions": {}, "_exact_by_period": None}
        with contextlib.suppress(ValueError):
            state["policy"] = self.policy
        return state


class Evaluation(Result):
    """A result that has the user's policy as "given_policy", and whose `gap` is that policy's.

    `policy` and `best_policy` are still wcdp's own.
    """

    @property
    def estimate(self) -> Estimate:
        """The given policy's value, with its interval."""
        return self["given_policy"]

    @property
    def value(self) -> float:
        """The given policy's value."""
        return self.estimate.value

    @property
    def shortfall(self) -> Gap | None:
        """What wcdp's best policy adds to the given one, on paired scenarios; None without one."""
        return self._gap("_to_best")
