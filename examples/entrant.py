"""Enters a policy with memory in Table I: arms that have waited get a bonus."""

import numpy as np
import wcdp


class Patient:
    def __init__(self, problem: wcdp.Problem) -> None:
        self.pay = np.array([arm.R[:, 1] for arm in problem.projects])

    def start(self, paths: int) -> None:
        self.last_pull = np.zeros((paths, len(self.pay)))

    def act(self, states: np.ndarray, period: int) -> np.ndarray:
        scores = self.pay[range(len(self.pay)), states] + 0.01 * (period - self.last_pull)
        self.last_pull[range(len(states)), scores.argmax(axis=1)] = period + 1
        return np.asarray(self.last_pull > period)


print(wcdp.run("ye_zhu_zhou/table1", cases=["n10_beta0.90"], policies={"patient": Patient}))
