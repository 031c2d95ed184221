"""Whom should a clinic call each week? The patients are made up."""

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import wcdp

PATIENTS, CALLS, WEEKS = 1000, 50, 52
rng = np.random.default_rng(1)

# State 1 keeps to the treatment and earns 1, and state 0 has lapsed. Action 1 is a call.
returns_alone = rng.uniform(0.02, 0.2, PATIENTS)
stays_alone = rng.uniform(0.7, 0.98, PATIENTS)
effect = rng.beta(1, 2, PATIENTS)
adheres = np.empty((PATIENTS, 2, 2))  # Next week, by patient, state and action.
adheres[:, :, 0] = np.column_stack([returns_alone, stays_alone])
adheres[:, :, 1] = adheres[:, :, 0] + effect[:, None] * (1 - adheres[:, :, 0])

R = np.broadcast_to([[0, 0], [1, 1]], adheres.shape)
P = np.stack([1 - adheres, adheres], axis=-1)
axes = {"P": "project state action next"}
patients = wcdp.Stack(R, P, usage=[0, 1], axes=axes, initial_state=rng.random(PATIENTS) < 0.5)
problem = wcdp.Problem(patients, budget=CALLS, discount=0.95)


def rule_of_thumb(states: NDArray[np.int_]) -> NDArray[np.bool_]:
    """Call the lapsed patients on whom a call has most effect."""
    priority = np.where(states == 0, effect, effect - 1)
    last_called = np.partition(priority, -CALLS, axis=-1)[..., [-CALLS]]
    return np.asarray(priority >= last_called)


found = problem.evaluate(rule_of_thumb, batch=True, effort=0, scenarios=20)
assert found.shortfall is not None
assert found.policy.gap is not None
lines = {
    "rule of thumb": found.estimate,
    found.policy.method: found.policy.estimate,
    "bound": found[found.policy.gap.bound],
}
differences = {"our policy adds": found.shortfall, "any other could add": found.policy.gap}
for name, line in (lines | differences).items():
    print(f"{name:20}{line.value:10.2f}   {line.interval[0]:.2f} to {line.interval[1]:.2f}")

figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3), layout="constrained")
for name, policy in (("rule of thumb", rule_of_thumb), (found.policy.method, found.policy)):
    paths = problem.simulate(policy, WEEKS, paths=20)
    left.plot(paths.rewards.mean(axis=0), label=name)
left.set(xlabel="week", ylabel="adherent patients")
left.legend()
found.plot(["given_policy", found.policy.method, found.policy.gap.bound], ax=right)
right.set_yticks(range(3), sorted(lines, key=lambda name: lines[name].value))
right.set_xlabel("discounted weeks of adherence")
figure.savefig("patients.svg")
