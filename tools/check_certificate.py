#!/usr/bin/env python3
"""Proves a certificate's bounds again, from its problem alone. Needs only NumPy.

Usage: check_certificate.py CERTIFICATE [PROBLEM.json]

Exits 0 if every claim holds, 1 if one is not proven, and 2 if a file cannot be read. PROBLEM.json
takes the place of the problem within the certificate.

Everything else in a certificate is advice: whatever its numbers are, what is computed here is a
bound, and bad advice only makes that looser than the claim. docs/certificates.md has the proofs.
All is in rewards; costs are negated as they are read.
"""

import dataclasses
import hashlib
import json
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Message = dict[str, Any]

ROUNDING = 1e-15  # What a few operations may be off by, relative to their largest term.
FITS = 1e-9  # A total that misses its budget by this share of their size still meets it.


def numbers(values: Any, dtype: type = np.float64) -> Array:
    """Read a list of the certificate's."""
    array: Array = np.array(values, dtype).astype(float) + 0.0
    if not np.isfinite(array).all():
        raise ValueError("a number is not finite")
    return array


def tables(message: Message, field: str, dtype: type = np.float64) -> list[Array]:
    """Read a list of such lists."""
    return [numbers(row.get("values", []), dtype) for row in message.get(field, [])]


def distribution(weights: Any) -> Array:
    """Divide rows of probabilities by their sums, as the problem's format says."""
    rows = numbers(weights)
    if (rows < 0).any() or not (abs(rows.sum(axis=-1) - 1) <= 0.5).all():
        raise ValueError("a row of probabilities is no distribution")
    return np.asarray(rows / rows.sum(axis=-1, keepdims=True))


def start_of(chain: Message) -> Array:
    """Return the initial distribution of a project, or of the signal."""
    certain = np.arange(len(chain["states"])) == chain.get("initial_state", 0)
    return distribution(chain.get("initial_distribution") or certain)


def pick(chances: Array, draws: Array) -> Array:
    """Return the place in each row of chances that a uniform draw falls on."""
    places = (draws[..., None] >= chances.cumsum(axis=-1)).sum(axis=-1)
    return np.asarray(np.minimum(places, (chances > 0).cumsum(axis=-1).argmax(axis=-1)))


def greatest(values: Array, groups: Array, count: int) -> Array:
    """Return the greatest of each group, in each row; -inf for a group with none."""
    best = np.full((len(values), count), -np.inf)
    places = np.arange(len(values))[:, None] * count + groups
    np.maximum.at(best.ravel(), places.ravel(), values.ravel())
    return best


@dataclasses.dataclass
class Stage:
    """All projects' actions in one period, under one signal. States are numbered throughout."""

    project: Array
    state: Array
    reward: Array
    usage: Array  # By action and constraint.
    next: Array  # By action: some states, and their chances.
    chance: Array

    def expect(self, values: Array) -> Array:
        """Return, by action, the mean of a table by state after it."""
        return np.asarray(np.einsum("ak,ak...->a...", self.chance, values[self.next]))


class Problem:
    """A problem in the JSON form of docs/formats.md."""

    def __init__(self, message: Message) -> None:
        self.projects = message["projects"]
        self.constraints = message.get("constraints", [])
        self.horizon: int | None = message.get("horizon")
        self.average = message.get("criterion", "").upper() == "AVERAGE"
        self.discount = float(message.get("discount", 1))
        if not 0 <= self.discount <= 1 or (self.discount == 1 and not self.horizon) != self.average:
            raise ValueError("the discount does not suit the criterion")
        signal = message.get("signal", {"states": [{"next": [1]}]})
        self.signal_start = start_of(signal)
        self.signal = distribution([state["next"] for state in signal["states"]])
        self.signals = range(len(self.signal))
        self.copies = np.array([project.get("copies", 1) for project in self.projects])
        self.starts = [start_of(project) for project in self.projects]
        self.first = np.cumsum([0, *map(len, self.starts)])
        self.owner = np.repeat(np.arange(len(self.projects)), np.diff(self.first))
        senses = [line.get("sense", "AT_MOST").upper() for line in self.constraints]
        self.ceiling = np.array([sense != "AT_LEAST" for sense in senses], bool)
        self.floor = np.array([sense != "AT_MOST" for sense in senses], bool)
        self.carried = np.array(
            [line.get("carry_over", "total_budget" in line) for line in self.constraints], bool
        )
        self.sign = 1.0  # It turns to -1 once a cost is read.
        self.varies = any(a.get("by_period") for _, _, s in self.states() for a in s["actions"])
        self.stages: dict[tuple[int, int], Stage] = {}
        self.possible = self.find_possible()

    def states(self) -> list[tuple[int, int, Message]]:
        """List each state with its project and its number."""
        return [
            (n, self.first[n] + x, state)
            for n, project in enumerate(self.projects)
            for x, state in enumerate(project["states"])
        ]

    def budget(self, t: int, z: int) -> Array:
        """Return the budgets of period t under signal z."""

        def of(line: Message) -> Any:
            if "total_budget" in line:
                return line["total_budget"] * (t == 0)
            both = t * len(self.signal) + z
            for suffix, place in (("period_and_signal", both), ("period", t), ("signal", z)):
                if line.get(f"budget_by_{suffix}"):
                    return line[f"budget_by_{suffix}"][place]
            return line["budget"]

        return numbers([of(line) for line in self.constraints])

    def reward_of(self, given: Message, prefix: str = "", suffix: str = "") -> Any:
        """Return a reward, or a cost negated, or else None."""
        if f"{prefix}cost{suffix}" in given:
            self.sign = -1.0
            return -np.array(given[f"{prefix}cost{suffix}"], float)
        return given.get(f"{prefix}reward{suffix}")

    def stage(self, t: int, z: int) -> Stage:
        """Return the actions that are not forbidden. The last period's earn the terminal values."""
        last = t + 1 == self.horizon
        key = (t if self.varies or last else 0, z)
        if key in self.stages:
            return self.stages[key]
        lines, terminal = [], np.zeros((len(self.signal), self.first[-1]))
        for n, x, state in self.states():
            for suffix in ("", "_by_signal"):
                if (value := self.reward_of(state, "terminal_", suffix)) is not None:
                    terminal[:, x] = value
            for action in state["actions"]:
                layers = [action, *action.get("by_period", [])[t : t + 1]]
                given: Message = {"reward": 0, "usage": []}
                for layer in (p for q in layers for p in (q, *q.get("by_signal", [])[z : z + 1])):
                    given |= {f: layer[f] for f in ("usage", "next_states") if layer.get(f)}
                    if layer.get("next") or layer.get("next_states"):
                        given["next"] = layer.get("next", [])
                    if (value := self.reward_of(layer)) is not None:
                        given["reward"] = float(value)
                if given["reward"] == -np.inf:
                    continue
                to = np.array(given.get("next_states") or range(len(self.starts[n])))
                if not 0 <= to.min() <= to.max() < len(self.starts[n]):
                    raise ValueError("an action leads to no state of its project")
                row = distribution(given["next"])
                arcs = (self.first[n] + to[row > 0], row[row > 0])
                lines.append((n, x, given["reward"], given["usage"], *arcs))
        project, state_of, reward, usage, nexts, chances = zip(*lines, strict=True)
        if len(set(state_of)) < self.first[-1]:
            raise ValueError("a state has no action")
        width = max(map(len, nexts))
        stage = self.stages[key] = Stage(
            np.array(project),
            np.array(state_of),
            numbers(reward),
            numbers(usage).reshape(len(lines), len(self.constraints)),
            np.array([[*to, *[to[0]] * (width - len(to))] for to in nexts]),
            np.array([[*row, *[0] * (width - len(row))] for row in chances]),
        )
        stage.reward += last * self.discount * stage.expect(self.signal[z] @ terminal)
        return stage

    def find_possible(self) -> list[list[Array]]:
        """Rule out the actions that no policy can take: they never fit, or are out of reach."""
        possible, balance = [], np.zeros(len(self.constraints))
        reached = np.concatenate(self.starts) > 0
        for t in range(self.horizon or 1):
            stages = [self.stage(t, z) for z in self.signals]
            fitting = [self.fits(stages[z], self.budget(t, z) + balance) for z in self.signals]
            balance = self.carried * np.max([np.maximum(left, 0) for _, left in fitting], axis=0)
            while True:
                now = [fitting[z][0] & reached[stages[z].state] for z in self.signals]
                after = np.zeros_like(reached) if self.horizon else reached.copy()
                for stage, taken in zip(stages, now, strict=True):
                    after[stage.next[taken]] = True
                settled, reached = self.horizon or (after == reached).all(), after
                if settled:
                    break
            possible.append(now)
        return possible

    def fits(self, stage: Stage, budget: Array) -> tuple[Array, Array]:
        """Return which actions may fit beside the other copies', and the most that can be left."""
        fit = np.ones(len(stage.reward), bool)
        while True:
            fitted, left = fit.copy(), budget
            for sign, binds in ((-1, self.floor), (1, self.ceiling)):
                usage = sign * stage.usage
                least = -greatest(-usage[fit].T, stage.project[fit], len(self.projects)).T
                left = sign * budget - self.copies @ least
                room = left + FITS * (abs(budget) + self.copies @ abs(least))
                fitted &= ((usage - least[stage.project] <= room) | ~binds).all(axis=1)
            if (fitted == fit).all():
                return fit, np.nan_to_num(left, neginf=0)
            fit = fitted

    def clamp(self, prices: Array) -> Array:
        """Give prices the signs at which no feasible action pays more than the budgets' worth."""
        return np.clip(prices, np.where(self.floor, -np.inf, 0), np.where(self.ceiling, np.inf, 0))

    def row(self, table: list[Any], t: int, z: int) -> Any:
        """Look up a table by period and signal. Its last period stands for all later ones."""
        size = len(self.signal)
        return table[0] if len(table) == 1 else table[min(t, len(table) // size - 1) * size + z]


def knapsack(problem: Problem, budget: Array, steps: Array, copies: Any, scores: Array) -> Any:
    """Bound the best total of `scores`, in each row, that meets the budgets.

    Each copy takes one of its rows of usage. These are rounded to whole `steps`, and the budgets
    are widened by all that this can have moved their total. A step of 0 leaves a budget out.
    """
    used = (steps > 0) & ~problem.carried
    if not used.any():
        return np.inf
    sign = np.where(problem.ceiling, 1, -1)[used] / steps[used]
    low = high = sign * budget[used]
    slack, moves = FITS * abs(high), []
    for usage in copies:
        amounts = sign * usage[:, used]
        move = np.floor(np.minimum(amounts - amounts.min(axis=0), 1e9) + 1e-6)
        slack = slack + FITS * abs(amounts.min(axis=0))
        # An amount too large to count in steps breaks the budget by itself.
        lost = np.where(move < 1e9, amounts - move, amounts.min(axis=0))
        low, high = low - lost.max(axis=0), high - lost.min(axis=0)
        moves.append(move.astype(int))
    top = np.clip(np.floor(high + slack), -1, sum(move.max(axis=0) for move in moves)).astype(int)
    bottom = np.where((problem.ceiling & problem.floor)[used], np.ceil(low - slack), 0).clip(0, 1e9)
    if (top < bottom).any():
        return -np.inf
    best = np.full((*top + 1, len(scores)), -np.inf)
    best[(0,) * len(top)], columns = 0, iter(scores.T)
    for own in moves:
        before, best = best, np.full_like(best, -np.inf)
        for move, score in zip(own, columns, strict=False):
            if (move <= top).all():
                target = best[tuple(slice(m, None) for m in move)]
                np.maximum(target, before[tuple(map(slice, top + 1 - move))] + score, out=target)
    return best[tuple(slice(int(b), None) for b in bottom)].reshape(-1, len(scores)).max(axis=0)


class Claim:
    """A bound from a function H of the joint state, which is a sum over the copies.

    An action's residual is its reward, plus the discounted mean of H after it, less H before it.
    Any policy is worth H at the start plus the discounted mean of its residuals.
    """

    def __init__(self, problem: Problem, message: Message) -> None:
        self.problem, self.message = problem, message
        self.values = tables(message, "values")  # By state, and last a constant.
        self.steps = numbers(message.get("steps", [0] * len(problem.constraints)))
        self.usages = [tables(project, "rows") for project in message.get("usages", [])]
        given, size = tables(message, "multipliers"), len(problem.signal)
        self.periods = problem.horizon or -(-max(len(given), len(self.values)) // size)
        self.prices: list[Array] = []
        after = np.zeros((size, len(problem.constraints)))
        for t in reversed(range(self.periods)):
            now = problem.clamp(np.array([problem.row(given, t, z) for z in problem.signals]))
            # What carries over must cost at least what it would fetch in the next period.
            later = problem.discount * problem.signal @ after
            after = np.where(problem.carried, np.maximum(now, later), now)
            self.prices[:0] = list(after)
        first = np.array([problem.row(self.values, 0, z) for z in problem.signals])
        weights = np.concatenate(problem.starts) * problem.copies[problem.owner]
        self.start = float(problem.signal_start @ first @ np.append(weights, 1))

    def residuals(self, t: int, z: int) -> tuple[Array, float]:
        """Return each action's, -inf if it is impossible, and a constant. Both err upwards."""
        problem, stage = self.problem, self.problem.stage(t, z)
        now = problem.row(self.values, t, z)
        after = np.array([problem.row(self.values, t + 1, y) for y in problem.signals])
        weights = problem.discount * (t + 1 != problem.horizon) * problem.signal[z]
        mean, size = weights @ after, weights @ abs(after)
        possible = problem.possible[t if problem.horizon else 0][z]
        terms = ROUNDING * (stage.expect(size) + abs(now[stage.state]))
        own = stage.reward + stage.expect(mean) - now[stage.state] + terms
        constant = mean[-1] - now[-1] + ROUNDING * (size[-1] + abs(now[-1]))
        return np.where(possible, own, -np.inf), constant

    def classes(self, t: int, z: int) -> tuple[list[Array], Array]:
        """Return each project's listed usages, and each action's place among its own, or -1."""
        problem, stage = self.problem, self.problem.stage(t, z)
        listed = [problem.row(rows, t, z).reshape(-1, len(self.steps)) for rows in self.usages]
        places = np.full(len(stage.reward), -1)
        for n, usages in enumerate(listed):
            same = (stage.usage[stage.project == n, None] == usages).all(axis=2)
            places[stage.project == n] = np.where(same.any(axis=1), same.argmax(axis=1), -1)
        if (places[problem.possible[t if problem.horizon else 0][z]] < 0).any():
            raise ValueError("an action's usage is not listed")
        return listed, places

    def greatest_residual(self, t: int, z: int) -> float:
        """Bound the residual of any feasible joint action, in any joint state."""
        problem, stage = self.problem, self.problem.stage(t, z)
        (own, constant), budget = self.residuals(t, z), problem.budget(t, z)
        prices = problem.row(self.prices, t, z)
        priced = own - stage.usage @ prices + ROUNDING * (abs(stage.usage) @ abs(prices))
        best = greatest(priced[None], stage.project, len(problem.projects))[0]
        bound = best @ problem.copies + prices @ budget + ROUNDING * (abs(prices) @ abs(budget))
        # The two kinds of bound cannot be mixed where prices count on later periods' budgets.
        if self.steps.any() and not problem.carried.any():
            listed, places = self.classes(t, z)
            owners = np.repeat(np.arange(len(listed)), problem.copies)
            mine = [(stage.project == n) & (places >= 0) for n in range(len(listed))]
            scores = [greatest(own[m][None], places[m], len(listed[n])) for n, m in enumerate(mine)]
            options = [listed[n] for n in owners], np.hstack([scores[n] for n in owners])
            bound = min(bound, np.max(knapsack(problem, budget, self.steps, *options)))
        return float(bound + constant)

    def residuals_from(self, first: int) -> float:
        """Bound the discounted sum of the residuals from one period on, or their long-run mean."""
        problem = self.problem
        periods = range(first, problem.horizon or max(self.periods, first + 1))
        most = [max(self.greatest_residual(t, z) for z in problem.signals) for t in periods]
        if problem.average:
            return most[-1]
        weights = problem.discount ** np.array(periods, float)
        weights[-1:] /= 1 if problem.horizon else 1 - problem.discount
        return float(weights @ most)

    def prove(self) -> tuple[float, float]:
        """Return a bound and its standard error."""
        start = 0 if self.problem.average else self.start
        if "penalty" not in self.message:
            return start + self.residuals_from(0), 0
        relaxation = Relaxation(self)
        samples = relaxation.sample()
        bound = start + samples.mean() + self.residuals_from(relaxation.periods)
        return bound, samples.std(ddof=1) / np.sqrt(len(samples))


class Relaxation:
    """Bounds the first periods' residuals by the most that foresight could make of them.

    A penalty takes away what foresight adds. It is a worth of the next state less its exact mean,
    and that worth depends on no draw of the copy's own in this period. So any policy that cannot
    see ahead pays 0 on average.
    """

    def __init__(self, claim: Claim) -> None:
        self.claim, self.problem = claim, claim.problem
        problem, penalty = claim.problem, claim.message["penalty"]
        self.periods = min(penalty["periods"], problem.horizon or penalty["periods"])
        if problem.average or problem.carried.any() or self.periods < 1:
            raise ValueError("a relaxation needs some periods, a total reward, and no carry-over")
        fields = ("ranks", "offsets", "centres", "guide")
        self.ranks, self.offsets, self.centres, self.guide = (tables(penalty, f) for f in fields)
        self.loads, self.slopes = (tables(penalty, f, np.float32) for f in ("loads", "slopes"))
        self.table_of = numbers(penalty.get("table_of", []))
        # The draws follow from a hash of all that the penalty is made of, so it cannot have been
        # fitted to them.
        parts = [numbers([penalty.get("seed", 0), self.periods]), *claim.values]
        parts += tables(claim.message, "multipliers")
        parts += [*self.ranks, *self.offsets, *self.centres, *self.guide, *self.loads, *self.slopes]
        whole = np.concatenate([*parts, self.table_of]).astype("<f8").tobytes()
        key = int.from_bytes(hashlib.sha1(bytes(16) + whole).digest()[:6], "big")
        self.advice = claim.message["scenarios"]
        if len(self.advice) < 30:
            raise ValueError("too few scenarios to tell their error")
        keys = [np.array([key, number], np.uint64) for number in range(len(self.advice))]
        self.generators = [np.random.Generator(np.random.Philox(key=own)) for own in keys]
        self.owner = np.repeat(np.arange(len(problem.projects)), problem.copies)
        sizes = np.diff(problem.first)[self.owner]
        # Each copy's states get places of their own: those of its project, moved by `shift`.
        self.holder = np.repeat(np.arange(len(self.owner)), sizes)
        self.shift = np.cumsum(sizes) - sizes - problem.first[self.owner]

    def draw(self) -> Array:
        """Return, by scenario, a uniform draw for each copy and last for the signal."""
        return np.array([generator.random(len(self.owner) + 1) for generator in self.generators])

    def sample(self) -> Array:
        """Return, for each scenario, a bound on the best penalised sum of residuals."""
        problem, draws = self.problem, self.draw()
        starts = [pick(problem.starts[n], draws[:, c]) for c, n in enumerate(self.owner)]
        guide = np.stack(starts, axis=1) + problem.first[self.owner]
        signal = pick(problem.signal_start, draws[:, -1])
        # The most that each copy can have gained on its way to each state.
        best = np.full((len(draws), len(self.holder)), -np.inf)
        np.put_along_axis(best, guide + self.shift, 0, axis=1)
        total = np.zeros(len(draws))
        for t in range(self.periods):
            draws = self.draw()
            for z in np.unique(signal):
                (rows,) = np.nonzero(signal == z)
                now = best[rows], guide[rows], draws[rows]
                best[rows], guide[rows], added = self.step(t, z, rows, *now)
                total[rows] += added
            signal = pick(problem.signal[signal], draws[:, -1])
        return np.asarray(total + greatest(best, self.holder, len(self.owner)).sum(axis=1))

    def step(self, t: int, z: int, rows: Array, best: Array, guide: Array, draws: Array) -> Any:
        """Take one period, on the scenarios of one signal. Each copy has all its actions' edges."""
        problem, stage = self.problem, self.problem.stage(t, z)
        residuals, constant = self.claim.residuals(t, z)
        listed, places = self.claim.classes(t, z)
        own = [np.flatnonzero(stage.project == n) for n in range(len(listed))]
        action = np.concatenate([own[n] for n in self.owner])
        copy = np.repeat(np.arange(len(self.owner)), [len(own[n]) for n in self.owner])
        # One draw moves a copy under any of its actions, each by its own row.
        order = np.argsort(problem.row(self.ranks, t, z)[stage.next], axis=1, kind="stable")
        to, chance = (np.take_along_axis(a, order, 1)[action] for a in (stage.next, stage.chance))
        moved = np.array([to[np.arange(len(action)), pick(chance, row[copy])] for row in draws])
        gain = np.tile(residuals[action], (len(rows), 1))
        if self.offsets and t + 1 < self.periods:
            offsets = self.offsets[min(t, len(self.offsets) - 1)]
            table = int(self.table_of[min(t, len(self.table_of) - 1)])
            loads, slopes = (a[table].reshape(len(offsets), -1) for a in (self.loads, self.slopes))
            scores = residuals + problem.discount * stage.expect(offsets)
            taken = self.guided(t, z, scores, guide)
            edge = np.searchsorted(copy, np.arange(len(self.owner)))  # Each copy's first.
            guide = np.take_along_axis(moved, taken - action[edge] + edge, axis=1)
            forecast = stage.expect(loads)[taken].sum(axis=1) - problem.row(self.centres, t, z)
            luck = loads[guide] - stage.expect(loads)[taken]
            # The other copies' luck, summed before each copy and after it.
            rivals = np.zeros_like(luck)
            rivals[:, 1:] += luck[:, :-1].cumsum(axis=1)
            rivals[:, :-1] += luck[:, :0:-1].cumsum(axis=1)[:, ::-1]
            demand = (forecast[:, None] + rivals)[:, copy]
            worth = offsets[moved] + (slopes[moved] * demand).sum(axis=2)
            mean = stage.expect(offsets)[action] + forecast @ stage.expect(slopes)[action].T
            size = abs(offsets).max() + abs(slopes).max() * abs(demand).sum(axis=2)
            gain += problem.discount * (mean - worth + ROUNDING * size)
        charges, income = self.charges(t, z, rows, [listed[n] for n in self.owner])
        first = np.cumsum([0, *(len(listed[n]) for n in self.owner)])
        gain -= charges[:, first[copy] + places[action]]
        paths = best[:, stage.state[action] + self.shift[copy]] + problem.discount**t * gain
        best = greatest(paths, moved + self.shift[copy], len(self.holder))
        return best, guide, problem.discount**t * (constant + income)

    def guided(self, t: int, z: int, scores: Array, states: Array) -> Array:
        """Return the guide's actions, at prices that about clear the budgets.

        Any rule would do that sees only the present states. This one only has to be near a good
        policy, since it is whose rivals' luck the penalty goes by.
        """
        problem, stage = self.problem, self.problem.stage(t, z)
        (unit,), step = self.guide
        begin, end = (np.searchsorted(stage.state, states, side) for side in ("left", "right"))
        options = np.minimum(begin[..., None] + np.arange((end - begin).max()), end[..., None] - 1)
        worth, usage = np.round(scores[options] / unit) * unit, stage.usage[options]
        # Copies that are alike must not all change their minds at one price.
        dearer = usage * np.linspace(1, 1.02, len(self.owner) + 1)[1:, None, None]
        prices = np.tile(problem.row(self.claim.prices, t, z), (len(states), 1))
        budget, last = problem.budget(t, z), np.zeros_like(prices)
        for _ in range(40):
            choice = (worth - np.einsum("scal,sl->sca", dearer, prices)).argmax(axis=2)
            taken = np.take_along_axis(options, choice[..., None], axis=2)[..., 0]
            excess = stage.usage[taken].sum(axis=1) - budget
            way = np.sign(excess) * (abs(excess) > 1e-9 * abs(budget))
            way = np.sign(problem.clamp(prices + way * step) - prices)
            step = step * np.select([way * last < 0, way * last > 0], [0.5, 1.25], 1)
            prices, last = problem.clamp(prices + way * step), way
        return np.asarray(taken)

    def charges(self, t: int, z: int, rows: Array, copies: list[Array]) -> tuple[Array, Array]:
        """Return what each copy pays for each usage, and the most that a feasible action pays."""
        problem, budget, usage = self.problem, self.problem.budget(t, z), np.vstack(copies)
        advice = [self.advice[row]["periods"][t] for row in rows]
        prices = problem.clamp(numbers([period.get("prices", []) for period in advice]))
        charges = linear = prices @ usage.T
        if self.claim.steps.any():
            charges = numbers([period["charges"] for period in advice], np.float32)
        groups = np.repeat(np.arange(len(copies)), list(map(len, copies)))
        income = prices @ budget + greatest(charges - linear, groups, len(copies)).sum(axis=1)
        income = np.minimum(income, knapsack(problem, budget, self.claim.steps, copies, charges))
        size = abs(prices) @ abs(budget) + abs(linear).sum(axis=1) + abs(charges).sum(axis=1)
        return charges, income + ROUNDING * size


def check(problem: Problem, message: Message) -> bool:
    """Print what can be proven of one claim. Return whether that is as much as it says."""
    claimed, allowed = float(message["value"]), float(message.get("standard_error", 0))
    try:
        bound, error = Claim(problem, message).prove()
    except (ArithmeticError, LookupError, MemoryError, TypeError, ValueError) as fault:
        print(f"{message['method']}: NOT PROVEN: its numbers do not suit the problem ({fault!r})")
        return False
    sizes = abs(problem.stage(0, 0).reward)
    rounding = 1e-9 * (abs(claimed) + (np.median(sizes[sizes > 0]) if sizes.any() else 0))
    holds = -np.inf < bound <= problem.sign * claimed + rounding + 0.01 * error
    holds = bool(holds and error <= 1.01 * allowed + rounding)
    side = "reward is at most" if problem.sign > 0 else "cost is at least"
    spread = f", with a standard error of {error:.3g}" if error else ""
    verdict = f"{message['method']}: {'proven' if holds else 'NOT PROVEN'}: the optimal {side}"
    print(f"{verdict} {problem.sign * bound:.10g}{spread}; the claim is {claimed:.10g}")
    return holds


def with_known_spelling(message: Message) -> Message:
    """Refuse a name such as initialState, which wcdp would read and this script would miss."""
    if not all(name.islower() for name in message):
        raise ValueError(f"write these names as in the .proto files: {', '.join(message)}")
    return message


def main(paths: list[str]) -> int:
    """Check a certificate, and return the exit status."""
    try:
        files = []
        for path in paths:
            with open(path, encoding="utf-8-sig") as file:
                files.append(json.load(file, object_hook=with_known_spelling))
        if len(files) not in (1, 2) or files[0]["format_version"] != 1 or not files[0]["claims"]:
            raise ValueError("give a certificate of format version 1, and perhaps its problem")
        # A copy with no possible action has sums that are not finite, and no claim passes on those.
        with np.errstate(invalid="ignore", over="ignore"):
            problem = Problem(files[1] if len(files) == 2 else files[0]["problem"])
            verdicts = [check(problem, claim) for claim in files[0]["claims"]]
    except (OSError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as fault:
        print(f"cannot read that: {fault!r}\n{(__doc__ or '').splitlines()[2]}", file=sys.stderr)
        return 2
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
