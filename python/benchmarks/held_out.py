"""Writes problems of six families on which no rule or constant of the solvers is chosen.

They judge a change. Once a change is made to suit one of them, that family must be replaced.
"""

import argparse
import collections
import json
import math
import pathlib
import random
from collections.abc import Callable, Iterable, Sequence
from typing import Any

Message = dict[str, Any]
Row = Iterable[tuple[int, float]]


def action(reward: float, usage: Sequence[float], row: Row) -> Message:
    """Return an action whose next states have chances in proportion to the row's weights."""
    weights: dict[int, float] = collections.defaultdict(float)
    for state, weight in row:
        if weight > 0:
            weights[state] += weight
    total = sum(weights.values())
    return {
        "reward": round(reward, 5),
        "usage": usage,
        "next_states": list(weights),
        "next": [weight / total for weight in weights.values()],
    }


def project(states: Iterable[list[Message]], start: int = 0) -> Message:
    """Return a project, given each state's actions."""
    return {"initial_state": start, "states": [{"actions": actions} for actions in states]}


def at_most(*budgets: float) -> list[Message]:
    """Return a constraint for each budget."""
    return [{"budget": budget} for budget in budgets]


def poisson(mean: float, most: int) -> list[tuple[int, float]]:
    """Return the chances of each count, given that it is no more than `most`."""
    weights = [mean**count / math.factorial(count) for count in range(most + 1)]
    return [(count, weight / sum(weights)) for count, weight in enumerate(weights)]


def forests(size: int, rng: random.Random) -> Message:
    """Fuel builds up slowly and rarely burns. Treatments take dollars, and burns a permit too."""
    acres = [rng.lognormvariate(5, 0.6) for _ in range(size)]

    def stand(area: float) -> Message:
        growth, worth = rng.uniform(0.1, 0.3), area * rng.uniform(2e3, 2e4)

        def treat(fuel: int, dollars: float, permits: int) -> Message:
            fire = 0.001 * 1.7**fuel
            row = [(0, fire), (fuel, (1 - fire) * (1 - growth))]
            row.append((min(fuel + 1, 7), (1 - fire) * growth))
            return action(-fire * worth, [round(dollars * area), permits], row)

        return project(
            ([treat(x, 0, 0), treat(max(x - 2, 0), 600, 0), treat(0, 350, 1)] for x in range(8)),
            rng.randrange(7),
        )

    return {
        "discount": 0.97,
        "constraints": at_most(round(40 * sum(acres)), max(1, size // 25)),
        "projects": [stand(area) for area in acres],
    }


def campaigns(size: int, rng: random.Random) -> Message:
    """Brands buy advertising for 26 weeks, and goodwill fades between bursts."""

    def brand() -> Message:
        sales, fading = rng.uniform(20, 80), rng.uniform(0.2, 0.5)
        price = 250 * rng.randint(2, 8)

        def buy(goodwill: int, slots: int) -> Message:
            lifted = min(goodwill + slots, 9)
            return action(
                sales * goodwill**2 / (16 + goodwill**2),
                [price * slots],
                [(lifted, 0.7), (goodwill, 0.3 * (1 - fading)), (max(goodwill - 1, 0), fading)],
            )

        return project(([buy(x, k) for k in range(4)] for x in range(10)), rng.randrange(6))

    return {
        "horizon": 26,
        "constraints": at_most(350 * size),
        "projects": [brand() for _ in range(size)],
    }


def cash_machines(size: int, rng: random.Random) -> Message:
    """Three depots each have hours for refills, and all share the guards."""

    def machine(depot: int) -> Message:
        demand, fee = poisson(rng.uniform(1, 3.5), 9), rng.uniform(2, 5)
        hours = rng.randint(1, 3)

        def day(cash: int, visits: int) -> Message:
            lost = sum(chance * max(asked - cash, 0) for asked, chance in demand)
            return action(
                -fee * lost - 0.05 * cash - visits,
                [visits] + [visits * hours * (depot == d) for d in range(3)],
                [(max(cash - asked, 0), chance) for asked, chance in demand],
            )

        return project(([day(x, 0), day(14, 1)] for x in range(15)), rng.randrange(15))

    return {
        "discount": 0.98,
        "constraints": at_most(size // 6, *[max(3, round(size / 8))] * 3),
        "projects": [machine(n % 3) for n in range(size)],
    }


def services(size: int, rng: random.Random) -> Message:
    """Replicas clear backlogs, and each needs cores, memory and perhaps an accelerator."""

    def service() -> Message:
        jobs, delay = poisson(rng.uniform(0.5, 1.4), 4), rng.uniform(1, 4)
        needs = [rng.choice([1, 2, 4]), rng.choice([2, 3, 8]), int(rng.random() < 0.3)]

        def run(backlog: int, replicas: int) -> Message:
            return action(
                -delay * (backlog - replicas) - 0.5 * replicas,
                [replicas * need for need in needs],
                [(min(backlog - replicas + count, 11), chance) for count, chance in jobs],
            )

        return project([run(x, k) for k in range(min(x, 3) + 1)] for x in range(12))

    return {
        "discount": 0.95,
        "constraints": at_most(round(2.4 * size), round(4.4 * size), round(0.35 * size)),
        "projects": [service() for _ in range(size)],
    }


def prospects(size: int, rng: random.Random) -> Message:
    """Rigs drill fields whose rate of success is learnt only by drilling, over twelve seasons."""
    records = [(wet, dry) for wet in range(12) for dry in range(12 - wet)]
    number = {record: x for x, record in enumerate(records)}

    def field() -> Message:
        hope, doubt = rng.uniform(0.4, 1.5), rng.uniform(1, 3)
        find, cost = rng.uniform(8, 16), rng.uniform(1.5, 3)

        def options(wet: int, dry: int) -> list[Message]:
            here, odds = number[wet, dry], (hope + wet) / (hope + doubt + wet + dry)
            row = [(number.get((wet + 1, dry), here), odds)]
            row.append((number.get((wet, dry + 1), here), 1 - odds))
            return [action(0, [0], [(here, 1)]), action(odds * find * 0.93**wet - cost, [1], row)]

        return project(options(*record) for record in records)

    return {
        "horizon": 12,
        "discount": 0.98,
        "constraints": at_most(size // 5),
        "projects": [field() for _ in range(size)],
    }


def irrigation(size: int, rng: random.Random) -> Message:
    """Plots dry out, and share a canal whose flow falls through the summer."""

    def plot() -> Message:
        crop, rain, area = rng.uniform(3, 9), rng.uniform(0.05, 0.25), rng.randint(1, 4)

        def water(moisture: int, depth: int) -> Message:
            level = min(moisture + 2 * depth, 9)
            return action(
                -crop * area * max(5 - level, 0) ** 1.5,
                [area * depth],
                [(min(level + 2, 9), rain), (max(level - 1, 0), 0.6), (max(level - 2, 0), 0.3)],
            )

        return project(([water(x, k) for k in range(3)] for x in range(10)), rng.randint(4, 9))

    flows = [round(size * (1.1 - 0.04 * week)) for week in range(16)]
    return {
        "horizon": 16,
        "constraints": [{"budget_by_period": flows}],
        "projects": [plot() for _ in range(size)],
    }


SIZES: dict[Callable[[int, random.Random], Message], tuple[int, int]] = {
    forests: (30, 200),
    campaigns: (15, 80),
    cash_machines: (24, 150),
    services: (10, 40),
    prospects: (20, 100),
    irrigation: (16, 400),
}


def main() -> None:
    """Write each family at two sizes."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seed", type=int)
    parser.add_argument("folder", type=pathlib.Path)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for family, sizes in SIZES.items():
        for size in sizes:
            name = f"{family.__name__}{size}"
            problem = family(size, random.Random(f"{name} {arguments.seed}"))
            (arguments.folder / f"{name}.json").write_text(json.dumps(problem))


if __name__ == "__main__":
    main()
