"""The numbers of a result table, as result.proto has them."""

import dataclasses
from typing import Any, Literal


@dataclasses.dataclass(frozen=True)
class Estimate:
    """One method's number.

    Attributes:
        method: The method's name.
        kind: How its expected value stands to the optimal one; None if it says nothing of that.
        value: The estimate.
        standard_error: 0 if nothing was sampled.
        interval: The 95% interval, which is one point if nothing was sampled.
        samples: The number of scenarios.
        note: What a reader must know in order to use the number; mostly empty.
        stop_reason: Such as "converged" or "time_limit".
        published: In a replication, the number that was printed.
        verdict: How ours compares with that, such as "matched".
    """

    method: str
    kind: Literal["exact", "upper_bound", "lower_bound"] | None
    value: float
    standard_error: float
    interval: tuple[float, float]
    samples: int
    note: str = dataclasses.field(repr=False)
    stop_reason: str = dataclasses.field(repr=False)
    published: float | None = dataclasses.field(repr=False)
    verdict: str | None = dataclasses.field(repr=False)

    def __float__(self) -> float:
        """Give the value."""
        return self.value

    def __repr__(self) -> str:
        """Give the number with its kind, its interval and its note."""
        kind = f" ({self.kind.replace('_', ' ')})" if self.kind else ""
        low, high = self.interval
        interval = f", 95% interval {low:.8g} to {high:.8g}" if self.samples else ""
        return f"<{self.method}{kind}: {self.value:.8g}{interval}{self.note and '; ' + self.note}>"


@dataclasses.dataclass(frozen=True, repr=False)
class Gap(Estimate):
    """The distance from a policy to a bound, on paired scenarios: the most that could be gained.

    Attributes:
        policy: The method at one end.
        bound: The method at the other.
        percent: The gap in percent of the policy's value; None if that cannot be told from 0.
    """

    policy: str
    bound: str
    percent: Estimate | None


@dataclasses.dataclass(frozen=True)
class Round:
    """The bracket after one of the planner's rounds. Until there is one, its parts are None.

    Attributes:
        activity: What the round did, such as "refine fitted_policy".
        work: Counted operations so far, each of very roughly a nanosecond.
        policy: The name of the best policy so far.
        policy_value: Its estimate.
        bound: The name of the best bound so far.
        bound_value: Its estimate.
        gap: The distance between the two.
        gap_high: The upper end of the gap's 95% interval.
        gap_percent_high: That in percent of the policy's value.
    """

    activity: str
    work: float
    policy: str | None = None
    policy_value: float | None = None
    bound: str | None = None
    bound_value: float | None = None
    gap: float | None = None
    gap_high: float | None = None
    gap_percent_high: float | None = None


def _fields(message: dict[str, Any]) -> dict[str, Any]:
    value = float(message.get("value", 0))
    comparison = message.get("comparison", {})
    return {
        "method": message.get("method", ""),
        "kind": message.get("kind", "").lower() or None,
        "value": value,
        "standard_error": float(message.get("standard_error", 0)),
        "interval": tuple(float(message.get(f"interval_{end}", value)) for end in ("low", "high")),
        "samples": message.get("samples", 0),
        "note": message.get("note", ""),
        "stop_reason": message.get("stop_reason", "CONVERGED").lower(),
        "published": float(comparison["published"]) if "published" in comparison else None,
        "verdict": comparison.get("verdict", "UNTESTED").lower() if comparison else None,
    }


def read_estimate(message: dict[str, Any]) -> Estimate:
    """Read an Estimate, or a saved policy's Number."""
    return Estimate(**_fields(message))


def read_gap(message: dict[str, Any], percent: dict[str, Any] | None) -> Gap:
    """Read a distance, and its percentage if it has one."""
    return Gap(
        **_fields(message),
        policy=message["policy"],
        bound=message["bound"],
        percent=None if percent is None else read_estimate(percent),
    )
