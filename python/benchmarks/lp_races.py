"""The Lagrangian bound and the LP's policy, against HiGHS on the same LP."""

from collections.abc import Callable
from typing import Any

import highspy
import numpy as np
import scipy.sparse as sparse
from race import Floats, Race, Runner

import wcdp


def highs_lp(rewards: Floats, matrix: Any, least: Floats, most: Floats, **options: object) -> Any:
    """Return the LP that maximises over x >= 0, with least <= matrix x <= most."""
    rows = sparse.csr_matrix(matrix)
    lp: Any = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, **options}.items():
        lp.setOptionValue(option, value)
    lp.addVars(len(rewards), np.zeros(len(rewards)), np.full(len(rewards), np.inf))
    lp.changeColsCost(len(rewards), np.arange(len(rewards), dtype=np.int32), -rewards)
    lp.addRows(len(least), least, most, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    return lp


def _highs(rewards: Floats, matrix: Any, right: Floats, solver: str = "simplex") -> Any:
    return highs_lp(rewards, matrix, right, right, solver=solver)


def _bound_race(
    problem: Callable[[], wcdp.Problem], lp: tuple[Floats, Any, Floats], solvers: list[str]
) -> Race:
    def optimum(built: Any) -> float:
        built.run()
        return -float(built.getObjectiveValue())

    def highs(solver: str) -> Runner:
        return Runner(f"highspy {solver}", lambda: _highs(*lp, solver), optimum)

    ours = Runner(
        "wcdp", problem, lambda built: built.solve(["lagrangian"], threads=1)["lagrangian"].value
    )
    return Race(ours, list(map(highs, solvers)))


def _leaving(states: int) -> Any:
    """Return the matrix that adds up each state's two actions."""
    return sparse.kron(sparse.eye(states), np.ones((1, 2)))


def _flows(rows: Any, periods: int, start: Floats, pulls: float) -> tuple[Any, Floats]:
    """Return the rows and right side of the fluid LP. Its first rows are those of the start."""
    states = len(start)
    flows = sparse.kron(sparse.eye(periods), _leaving(states)) - sparse.kron(
        sparse.eye(periods, k=-1), rows.T
    )
    budgets = sparse.kron(sparse.eye(periods), np.tile([[0, 1]], states))
    right = np.concatenate([start, np.zeros((periods - 1) * states), np.full(periods, pulls)])
    return sparse.vstack([flows, budgets]), right


def unlike_projects() -> Race:
    """Return 1,000 bandits of ten states, of which 100 are active."""
    rng, count, states, discount = np.random.default_rng(3), 1000, 10, 0.95
    R, P = rng.random((count, states, 2)), rng.dirichlet(np.ones(states), (count, states, 2))
    flows = _leaving(count * states) - discount * sparse.block_diag(
        [rows.reshape(-1, states).T for rows in P]
    )
    matrix = sparse.vstack([flows, np.tile([[0, 1]], count * states)])
    right = np.append(np.tile(np.eye(states)[0], count), 100 / (1 - discount))
    return _bound_race(
        lambda: wcdp.Problem(
            wcdp.Stack(R, P, [0, 1]), budget=100, sense="exactly", discount=discount
        ),
        (R.ravel(), matrix, right),
        ["simplex", "ipm"],
    )


def bernoulli_arms() -> Race:
    """Return two Bernoulli arms over 60 periods, of which one is pulled."""
    periods = 60

    def generate() -> Any:
        return wcdp.generate("identical_arms", arms=2, active=1, beta={"horizon": periods})

    (arm,) = generate().projects
    start = 2.0 * (np.arange(arm.num_states) == 0)
    matrix, right = _flows(sparse.csr_matrix(arm.P.reshape(-1, len(start))), periods, start, 1)
    # The simplex method takes about twice as long.
    return _bound_race(generate, (np.tile(arm.R.ravel(), periods), matrix, right), ["ipm"])


def lp_update() -> Race:
    """Return 2,000 steps of 1,000 eight-state arms, with a window of ten periods.

    Each side follows paths of its own, so the mean rewards agree only within their errors.
    """
    arms, window, periods, paths = 1000, 10, 1000, 2

    def generate() -> Any:
        return wcdp.generate("identical_arms", arms=arms, active=arms // 2, random={"seed": 3})

    (arm,) = generate().projects
    R, P, states = arm.R.ravel(), arm.P.reshape(-1, arm.num_states), arm.num_states
    start = arms * np.eye(states)[0]

    def solve_ours(problem: wcdp.Problem) -> float:
        result = problem.solve(
            ["lp_update_policy"],
            threads=1,
            window=window,
            drop_terminal_value=True,
            periods=periods,
            policy_scenarios=paths,
        )
        return result["lp_update_policy"].value

    def follow(lp: Any) -> float:
        rng, counts, total = np.random.default_rng(4), start, 0.0
        first_rows = np.arange(states, dtype=np.int32)
        for _ in range(paths * periods):
            lp.changeRowsBounds(states, first_rows, counts, counts)
            lp.run()
            taken = np.rint(lp.getSolution().col_value[: 2 * states])
            total += taken @ R
            counts = rng.multinomial(taken.astype(int), P).sum(axis=0).astype(float)
        return total / (paths * periods)

    flows = _flows(sparse.csr_matrix(P), window, start, arms // 2)
    theirs = Runner("highspy simplex", lambda: _highs(np.tile(R, window), *flows), follow)
    return Race(Runner("wcdp", generate, solve_ours), [theirs], tolerance=3e-3)


RACES: dict[str, Callable[[], Race]] = {
    "lagrangian_unlike": unlike_projects,
    "lagrangian_bernoulli": bernoulli_arms,
    "lp_update": lp_update,
}
