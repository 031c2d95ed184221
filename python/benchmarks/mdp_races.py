"""One Markov decision process, against quantecon and mdpsolver."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import mdpsolver
import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from quantecon.markov import DiscreteDP
from race import TOLERANCE, Floats, Race, Runner

import wcdp


@dataclasses.dataclass(frozen=True)
class Mdp:
    """Arrays by pair of a state and an action, in the order of the states."""

    states: NDArray[np.intp]
    actions: NDArray[np.intp]
    rewards: Floats
    rows: Any
    # A direct solve of a random sparse chain fills in, and would take hours.
    direct: bool = True


def _all_pairs(states: int, actions: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    return np.repeat(np.arange(states), actions), np.tile(np.arange(actions), states)


def _sparse(successors: NDArray[Any], chances: Floats, states: int) -> Any:
    pairs = np.repeat(np.arange(len(successors)), successors.shape[1])
    shape = (len(successors), states)
    return scipy.sparse.csr_matrix((chances.ravel(), (pairs, successors.ravel())), shape=shape)


def dense() -> Mdp:
    """Return 1,000 states with ten actions, and full random rows."""
    rng = np.random.default_rng(1)
    return Mdp(*_all_pairs(1000, 10), rng.random(10_000), rng.dirichlet(np.ones(1000), 10_000))


def sparse() -> Mdp:
    """Return 100,000 states with four actions, and five random successors."""
    rng, states, pairs = np.random.default_rng(2), 100_000, 400_000
    rows = _sparse(rng.integers(states, size=(pairs, 5)), rng.dirichlet(np.ones(5), pairs), states)
    return Mdp(*_all_pairs(states, 4), rng.random(pairs), rows, direct=False)


def queue() -> Mdp:
    """Return a queue of up to 100,000 with four speeds of service, which mixes slowly."""
    size = 100_000
    length, speed = _all_pairs(size, 4)
    served = 0.2 + 0.1 * speed
    chances = np.column_stack([served, 0.65 - served, np.full(len(served), 0.35)])
    successors = np.clip(length[:, None] + [-1, 0, 1], 0, size - 1)
    return Mdp(length, speed, -np.sqrt(length) - 0.1 * speed**2, _sparse(successors, chances, size))


def growth() -> Mdp:
    """Return the optimal growth model on 500 levels of capital, each a choice of the next."""
    grid = np.linspace(1e-6, 2, 500)
    consumption = grid[:, None] ** 0.65 - grid
    states, actions = np.nonzero(consumption > 0)
    rows = _sparse(actions[:, None], np.ones((len(actions), 1)), len(grid))
    return Mdp(states, actions, np.log(consumption[states, actions]), rows)


def _mdpsolver_lists(mdp: Mdp) -> dict[str, Any]:
    rows = scipy.sparse.csr_matrix(mdp.rows)
    cuts = np.flatnonzero(np.diff(mdp.states)) + 1

    def by_state(by_pair: list[Any]) -> list[Any]:
        return [by_pair[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]

    def by_row(entries: NDArray[Any]) -> list[Any]:
        return by_state([row.tolist() for row in np.split(entries, rows.indptr[1:-1])])

    return {
        "rewards": by_state(mdp.rewards.tolist()),
        "tranMatProbs": by_row(rows.data),
        "tranMatColumns": by_row(rows.indices),
    }


def _race(make: Callable[[], Mdp], discount: float) -> Race:
    mdp = make()

    def build_ours() -> wcdp.Problem:
        project = wcdp.Project(mdp.rewards, mdp.rows, s_indices=mdp.states, a_indices=mdp.actions)
        return wcdp.Problem(project, discount=discount)

    def solve_ours(problem: wcdp.Problem) -> Floats:
        return problem.solve(["exact"], threads=1).v

    # The peers' tolerances are absolute.
    epsilon = TOLERANCE * np.abs(solve_ours(build_ours())).max()
    lists = _mdpsolver_lists(mdp)

    def build_mdpsolver() -> Any:
        model = mdpsolver.model()
        model.mdp(discount=discount, **lists)
        return model

    def solve_mdpsolver(model: Any) -> Any:
        model.solve(tolerance=epsilon, parallel=False)
        return model.getValueVector()

    def quantecon(method: str) -> Runner:
        return Runner(
            f"quantecon {method}",
            lambda: DiscreteDP(mdp.rewards, mdp.rows, discount, mdp.states, mdp.actions),
            lambda model: model.solve(method, epsilon=epsilon, max_iter=10**6).v,
        )

    peers = [quantecon("mpi"), Runner("mdpsolver", build_mdpsolver, solve_mdpsolver)]
    return Race(Runner("wcdp", build_ours, solve_ours), peers + [quantecon("pi")] * mdp.direct)


RACES: dict[str, Callable[[], Race]] = {
    f"mdp_{make.__name__}_{discount}": functools.partial(_race, make, discount)
    for make in (dense, sparse, queue, growth)
    for discount in (0.95, 0.999)
}
