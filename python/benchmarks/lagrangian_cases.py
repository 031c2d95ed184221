"""Problems for the Lagrangian bound: five with a structure of their own, and a seeded sweep."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse as sparse
from numpy.typing import NDArray
from relaxations import Arm, Case, Floats

# So that HiGHS can finish.
_MOST_ENTRIES = 400_000
_LEAST_COLUMNS = 3_000


def _rows(*outcomes: tuple[Any, Any]) -> Any:
    """Return sparse rows, from next states and their chances, each by state and action."""
    parts = np.broadcast_arrays(*(part for outcome in outcomes for part in outcome))
    states, actions = parts[0].shape
    pairs = np.tile(np.arange(states * actions), len(outcomes))
    successors = np.clip(np.ravel(parts[::2]), 0, states - 1)
    shape = (states * actions, states)
    rows = sparse.csr_matrix((np.ravel(parts[1::2]).astype(float), (pairs, successors)), shape)
    rows.eliminate_zeros()
    return rows


def _grid(states: int, actions: int) -> tuple[NDArray[Any], NDArray[Any]]:
    state, action = np.indices((states, actions))
    return state, action


def _first(states: int) -> Floats:
    return np.asarray(np.arange(states) == 0, dtype=float)


def roads() -> Case:
    """Return 80 road sections that differ only in length, and wear ever faster over 50 years."""
    lengths = np.random.default_rng(1).uniform(1, 15, 80).round(1)
    grade, work = _grid(5, 4)
    price = np.array([0, 1500.0, 6000, 28000])[work]
    mended = np.maximum(grade - np.array([0, 1, 3, 4]), 0)
    rows = [_rows((mended, 1 - wear), (mended + 1, wear)) for wear in np.linspace(0.04, 0.25, 50)]
    start = np.array([0.5, 0.2, 0.2, 0.1, 0])
    reward = -price - 9000 * (grade == 4)
    arms = [Arm(km * reward, km * price[..., None], rows, start) for km in lengths]
    return Case(arms, np.array([70 * lengths.sum()]), horizon=50)


def deadlines() -> Case:
    """Return 100 charging spots, whose state is the time and the work left, over 200 periods."""
    state, served = _grid(130, 2)
    time, work = np.divmod(state, 10)
    left = np.maximum(work - served, 0)
    jobs = ((time > 0) & (work > 0))[:, 0] / 108
    fresh = 0.7 * jobs + 0.3 * _first(130)
    rows = _rows(
        (10 * (time - 1) + left, time > 1), *((x, (time <= 1) * p) for x, p in enumerate(fresh))
    )
    reward = (time > 0) * 0.5 * (work - left) - (time == 1) * 0.2 * left**2
    arm = Arm(reward, 1.0 * served[..., None], [rows], jobs, copies=100)
    return Case([arm], np.array([25.0]), 0.99, 200, exactly=True)


def recovering_arms() -> Case:
    """Return four arms whose payoff recovers while they rest, over 300 periods."""
    rested, pulled = _grid(20, 2)
    rows = [_rows(((rested + 1) * (1 - pulled), 1))]
    arms = [
        Arm(
            pulled * top * -np.expm1(-rate * (rested + 1)),
            1.0 * pulled[..., None],
            rows,
            _first(20),
        )
        for top, rate in [(10, 0.2), (8.5, 0.4), (7, 0.6), (5.5, 0.8)]
    ]
    return Case(arms, np.ones(1), 0.99, 300, exactly=True)


def age_cap(cap: int = 400) -> Case:
    """Return 15 sensors on one channel, under average cost, with ages up to `cap`."""
    state, sent = _grid(2 * cap + 2, 2)
    age, hint = np.divmod(state, 2)
    lost = np.where(sent, np.where(hint, 0.1, 0.9), 1)
    older = 2 * np.minimum(age + 1, cap)

    def sensor(flips: float) -> Arm:
        wrong = np.where(age, lost * (1 - flips) + (1 - lost) * flips, flips)
        ends = ((0, 1 - wrong), (older, wrong))
        rows = _rows(*((x + h, p * q) for x, p in ends for h, q in enumerate((0.4, 0.6))))
        return Arm(-1.0 * age, 1.0 * sent[..., None], [rows], _first(len(state)))

    return Case([sensor(flips) for flips in np.linspace(0.05, 0.45, 15)], np.ones(1))


def pumps(horizon: int) -> Case:
    """Return the pumps of examples/pumps.json, with no discount."""
    main = Arm(
        np.array([[10, -np.inf], [7, 5], [-2, -6]]),
        np.array([[[0.0, 0], [0, 0]], [[0, 0], [1, 0]], [[0, 0], [2, 1]]]),
        [
            sparse.csr_matrix(
                [[0.7, 0.25, 0.05]] * 2 + [[0, 0.6, 0.4], [0.9, 0.1, 0], [0, 0, 1], [1, 0, 0]]
            )
        ],
        _first(3),
        copies=2,
    )
    booster = Arm(
        np.array([[4, -np.inf], [0, -1]]),
        np.array([[[0.0, 0], [0, 0]], [[0, 0], [1, 1]]]),
        [sparse.csr_matrix([[0.75, 0.25]] * 2 + [[0, 1], [1, 0]])],
        np.array([0.0, 1]),
        copies=3,
    )
    return Case([main, booster], np.array([2.0, 1]), horizon=horizon)


NAMED: dict[str, Callable[[], Case]] = {
    "roads": roads,
    "deadlines": deadlines,
    "recovering_arms": recovering_arms,
    "age_cap": age_cap,
    "pumps_1000": lambda: pumps(1000),
    "pumps_10000": lambda: pumps(10_000),
}

# Each kind of project gives its rewards, and its rows under each of these harshnesses. Action 0
# rests, and a greater one does more.
_Kind = Callable[[np.random.Generator, int, int, Floats], tuple[Floats, list[Any]]]


def _jumping(
    rng: np.random.Generator, states: int, actions: int, harshness: Floats
) -> tuple[Floats, list[Any]]:
    """Move on by one state, or to one of three random ones."""
    state, action = _grid(states, actions)
    ends = [(state + 1) % states, *rng.integers(states, size=(3, states, actions))]
    chances = rng.dirichlet(np.ones(4), (len(harshness), states, actions)).transpose(0, 3, 1, 2)
    reward = rng.random(state.shape) * (1 + action)
    return reward, [_rows(*zip(ends, own, strict=True)) for own in chances]


def _dense(
    rng: np.random.Generator, states: int, actions: int, harshness: Floats
) -> tuple[Floats, list[Any]]:
    """Move to any state."""
    rows = rng.dirichlet(np.ones(states), (len(harshness), states * actions))
    return rng.random((states, actions)) * np.arange(actions), list(map(sparse.csr_matrix, rows))


def _wearing(
    rng: np.random.Generator, states: int, actions: int, harshness: Floats
) -> tuple[Floats, list[Any]]:
    """Wear slowly at a cost in dollars, with a rare disaster that ruins the asset."""
    state, action = _grid(states, actions)
    mended = np.maximum(state - action * states // (actions - 1), 0)
    wear, ruin = rng.uniform(0.02, 0.3) * harshness, 10 ** rng.uniform(-6, -3)
    cost = 1e5 * rng.lognormal() * ((state / states) ** 2 + 20 * (state == states - 1))
    return -cost - 1e3 * action, [
        _rows((mended, 1 - own - ruin), (mended + 1, own), (states, ruin)) for own in wear
    ]


def _ageing(
    rng: np.random.Generator, states: int, actions: int, harshness: Floats
) -> tuple[Floats, list[Any]]:
    """Grow older until an action starts afresh, which for half of them is sure to work."""
    state, action = _grid(states, actions)
    fails = rng.choice([0, rng.uniform(0.1, 0.45)]) * harshness
    stays = [np.where(action, own / np.maximum(action, 1), 1) for own in fails]
    reward = -rng.uniform(0.5, 2) * (state + 1.0) ** rng.uniform(0.5, 1.5)
    return reward, [_rows((0, 1 - own), (state + 1, own)) for own in stays]


def _queueing(
    rng: np.random.Generator, states: int, actions: int, harshness: Floats
) -> tuple[Floats, list[Any]]:
    """Hold a queue, which is served faster by a greater action."""
    state, action = _grid(states, actions)
    served = 0.1 + 0.4 * action / (actions - 1)
    return -rng.uniform(0.5, 2) * state - 0.1 * action, [
        _rows((state - 1, served), (state + 1, joins), (state, 1 - served - joins))
        for joins in rng.uniform(0.1, 0.24) * harshness
    ]


_KINDS: list[_Kind] = [_jumping, _dense, _wearing, _ageing, _queueing]


def swept(seed: int, number: int) -> tuple[str, Case]:
    """Return one case of the sweep, with its description. Kinds and criteria take turns."""
    rng = np.random.default_rng([seed, number])
    kind = _KINDS[number % len(_KINDS)]
    criterion = ("finite", "discounted", "finite", "average")[number % 4]

    def between(least: int, most: int) -> int:
        return int(np.exp(rng.uniform(np.log(least), np.log(most + 1))))

    signals = int(rng.choice([1, 1, 1, 1, 3, 8]))
    while True:
        projects, states, actions = between(1, 2000), between(3, 1000), between(2, 5)
        horizon = between(5, 3000) if criterion == "finite" else None
        resources = between(1, 4 if horizon else 16)
        columns = projects * states * actions * signals * (horizon or 1)
        arcs = signals * (states if kind is _dense else 3)
        if columns >= _LEAST_COLUMNS and columns * (arcs + resources) <= _MOST_ENTRIES:
            break
    discounts = {"finite": [1.0, 0.99], "discounted": [0.9, 0.99, 0.999], "average": [1.0]}
    discount = float(rng.choice(discounts[criterion]))
    copies = max(between(1, 20), 12 // projects)
    exactly = resources == 1 and rng.random() < 0.5
    arms = []
    for _ in range(projects):
        reward, rows = kind(rng, states, actions, np.linspace(1, 2, signals))
        effort = _grid(states, actions)[1][..., None]
        usage = 1.0 * (effort > 0) if exactly else effort * rng.uniform(0.2, 1, resources)
        arms.append(Arm(reward, usage.astype(float), rows, _first(states), copies))
    # A smaller budget would rule out an action, which the LP would still take a fraction of.
    budget = np.maximum(
        np.round(projects * copies * rng.uniform(0.03, 0.2, resources)), actions - 1
    )
    signal = (
        None
        if signals == 1
        else 0.7 * np.eye(signals) + 0.3 * rng.dirichlet(np.ones(signals), signals)
    )
    name = (
        f"{projects} {kind.__name__[1:]} of {states} states, {actions} actions, "
        f"{resources} budgets, {signals} signals, "
        + (f"{horizon} periods" if horizon else "average" if discount == 1 else f"{discount}")
    )
    return name, Case(arms, budget, discount, horizon, exactly, signal)
