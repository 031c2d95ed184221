"""A problem as plain arrays, from which both wcdp's Problem and its relaxed LP are made."""

import dataclasses
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse as sparse
from numpy.typing import NDArray

import wcdp

Floats: TypeAlias = NDArray[np.float64]

# Up to this many states, users would give like projects as one stack of dense arrays.
_MOST_STACKED_STATES = 32


@dataclasses.dataclass(frozen=True)
class Arm:
    """One project. A *pair* is a state with an action."""

    # By state and action; -inf forbids one. Usage has a last axis of resources.
    reward: Floats
    usage: Floats
    # Sparse matrices by pair and next state: one, or one for each period or signal.
    rows: list[Any]
    start: Floats
    copies: int = 1

    def dense_rows(self) -> Floats:
        """Return the rows by version, state, action and next state."""
        return np.stack([rows.toarray().reshape(*self.reward.shape, -1) for rows in self.rows])


@dataclasses.dataclass(frozen=True)
class Case:
    """A problem. Without a horizon, a discount of 1 stands for average reward."""

    arms: list[Arm]
    budget: Floats
    discount: float = 1
    horizon: int | None = None
    exactly: bool = False
    # The signal's transitions. It starts in its first state.
    signal: Floats | None = None

    def problem(self) -> wcdp.Problem:
        """Return it as a user would give it to wcdp."""
        average = self.horizon is None and self.discount == 1
        if self.signal is not None:
            versions = [self._projects(k) for k in range(len(self.signal))]
            projects = [type(own[0]).by_signal(own) for own in zip(*versions, strict=True)]
        elif len(self.arms[0].rows) > 1:
            projects = [
                wcdp.Project.by_period(
                    arm.reward, arm.dense_rows(), arm.usage, initial_distribution=arm.start
                )
                for arm in self.arms
            ]
        else:
            projects = self._projects(0)
        return wcdp.Problem(
            projects,
            [arm.copies for arm in self.arms],
            budget=self.budget,
            sense="exactly" if self.exactly else "at_most",
            signal=None if self.signal is None else wcdp.Signal(self.signal),
            discount=None if average else self.discount,
            horizon=self.horizon,
            criterion="average" if average else "total",
        )

    def _projects(self, version: int) -> list[Any]:
        states, actions = shape = self.arms[0].reward.shape
        if states <= _MOST_STACKED_STATES and all(arm.reward.shape == shape for arm in self.arms):
            rows = sparse.vstack([arm.rows[version] for arm in self.arms]).toarray()
            stack = wcdp.Stack(
                np.stack([arm.reward for arm in self.arms]),
                rows.reshape(-1, states, actions, states),
                np.stack([arm.usage for arm in self.arms]),
                initial_distribution=np.stack([arm.start for arm in self.arms]),
                axes={"P": "project state action next", "usage": "project state action resource"},
            )
            return [stack]
        return [
            wcdp.Project(
                arm.reward.ravel(),
                arm.rows[version],
                arm.usage.reshape(arm.reward.size, -1),
                s_indices=np.arange(arm.reward.size) // arm.reward.shape[1],
                a_indices=np.arange(arm.reward.size) % arm.reward.shape[1],
                initial_distribution=arm.start,
            )
            for arm in self.arms
        ]

    def lp(self) -> tuple[Floats, Any, Floats, Floats]:
        """Return the rewards, the matrix, and the least and most of each row.

        Its columns are the expected numbers of copies that take each pair, by period and signal.
        """
        signal = np.ones((1, 1)) if self.signal is None else self.signal
        rewards, flows, inflows, usages = zip(
            *(self._block(arm, signal) for arm in self.arms), strict=True
        )
        budgets = np.kron(self._visits(signal), self.budget)
        least = budgets if self.exactly else np.full(len(budgets), -np.inf)
        matrix = sparse.vstack([sparse.block_diag(flows), sparse.hstack(usages)]).tocsr()
        matrix.eliminate_zeros()
        inflow = np.concatenate(inflows)
        return np.concatenate(rewards), matrix, np.r_[inflow, least], np.r_[inflow, budgets]

    def _visits(self, signal: Floats) -> Floats:
        """Return how many budgets each period and signal is expected to bring."""
        start, still = np.eye(len(signal))[0], np.eye(len(signal))
        if self.horizon is not None:
            powers = [np.linalg.matrix_power(signal, t) for t in range(self.horizon)]
            return np.concatenate([start @ power for power in powers])
        if self.discount < 1:
            return np.linalg.solve(still - self.discount * signal.T, start).astype(float)
        return np.linalg.solve(still - signal.T + 1, np.ones(len(signal))).astype(float)

    def _block(self, arm: Arm, signal: Floats) -> tuple[Floats, Any, Floats, Any]:
        """Return an arm's rewards, its flow balance with the right side, and its usage."""
        states, actions = arm.reward.shape
        periods, signals = self.horizon or 1, len(signal)
        moves = arm.rows
        if self.signal is not None:
            parts = [sparse.kron(signal[k : k + 1], rows) for k, rows in enumerate(arm.rows)]
            moves = [sparse.vstack(parts)]
        size = periods * signals * states
        leaving = sparse.kron(sparse.eye(size), np.ones((1, actions)))
        inflow = np.r_[arm.copies * arm.start, np.zeros(size - states)]
        if self.horizon is not None:
            onward = sparse.block_diag([rows.T for rows in moves * (periods // len(moves))])
            flow = leaving - sparse.eye(size, k=-signals * states) @ onward
        elif self.discount < 1:
            flow = leaving - self.discount * moves[0].T
        else:
            # This takes it that every state can lead to every other.
            flow = sparse.vstack([leaving - moves[0].T, np.ones((1, size * actions))])
            inflow = np.r_[np.zeros(size), arm.copies]
        usage = sparse.kron(
            sparse.eye(periods * signals), arm.usage.reshape(states * actions, -1).T
        )
        allowed = np.tile(np.isfinite(arm.reward).ravel(), periods * signals)
        reward = np.kron(self.discount ** np.arange(periods), np.tile(arm.reward.ravel(), signals))
        return reward[allowed], flow.tocsc()[:, allowed], inflow, usage.tocsc()[:, allowed]
