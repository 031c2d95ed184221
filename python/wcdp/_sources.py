"""Problems from files and generators."""

import os
from typing import Any

from wcdp import _core
from wcdp._convert import PathLike, as_int, as_json, as_path, as_seed, as_text, as_tolerance
from wcdp._definition import from_definition
from wcdp._jobs import Job


def read_problem(path: PathLike, *, row_tolerance: float | None = None) -> Any:
    """Read any file that `wcdp solve` takes. `row_tolerance` is as for a `Problem`.

    Returns:
        A `Problem`; or a `Network`, for one of Topaloglu's instance files.
    """
    name, tolerance = as_path(path), as_tolerance(row_tolerance)
    definition = Job().run(lambda: _core.read_definition(name, tolerance))
    try:
        return from_definition(definition)
    except ValueError as error:
        raise ValueError(f"{os.fsdecode(name)}: {error}") from None


def generate(
    generator: str, *, seed: int = 1, case: str = "solve", instance: int = 0, **parameters: object
) -> Any:
    """Draw a problem, such as `generate("hard_problem", family="queues", projects=30)`.

    Args:
        generator: "restless_bandit", "resource_allocation", "hard_problem", "three_state_example",
            "identical_arms", "decomposable_bandit", "hub_and_spoke" or
            "linear_quadratic_benchmark".
        seed: Decides the draws.
        case: With an experiment's seed, and a case's name or `stream`, gives that case's problem.
        instance: Which of the case's instances.
        **parameters: The fields of its message, in the .proto files under models/.

    Returns:
        A `Problem`; or for the last two generators a `Network` and a `LinearQuadratic`.
    """
    arguments = (
        as_text("generator", generator),
        as_json(parameters),
        as_seed(seed),
        as_text("case", case),
        as_int("instance", instance),
    )
    return from_definition(Job().run(lambda: _core.generate(*arguments)))
