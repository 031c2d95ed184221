"""Problems from files, tables and generators."""

import os
from collections.abc import Mapping
from typing import Any

from wcdp import _core
from wcdp._cells import Rows, table_rows, workbook_rows
from wcdp._convert import PathLike, as_int, as_json, as_path, as_seed, as_text, as_tolerance
from wcdp._definition import from_definition
from wcdp._jobs import Job


def _from_tables(tables: Mapping[str, Rows], row_tolerance: float | None) -> bytes:
    return Job().run(lambda: _core.read_tables(list(tables.items()), row_tolerance))


def read_problem(path: PathLike | Mapping[str, Any], *, row_tolerance: float | None = None) -> Any:
    """Read any file or folder that `wcdp solve` takes, a workbook, or data frames.

    Args:
        path: A file; a folder of CSV tables; an .xlsx workbook with a sheet for each table; or a
            dictionary from each table's name to its data frame. docs/tables.md has the tables.
        row_tolerance: As for a `Problem`.

    Returns:
        A `Problem`; or a `Network`, for one of Topaloglu's instance files.
    """
    tolerance = as_tolerance(row_tolerance)
    if isinstance(path, Mapping):
        tables = {as_text("a table's name", key): table_rows(key, path[key]) for key in path}
        return from_definition(_from_tables(tables, tolerance))
    name = as_path(path)
    workbook = name.lower().endswith((b".xlsx", b".xlsm"))
    # Its errors name the file already.
    definition = b"" if workbook else Job().run(lambda: _core.read_definition(name, tolerance))
    try:
        return from_definition(
            _from_tables(workbook_rows(path), tolerance) if workbook else definition
        )
    except ValueError as error:
        raise ValueError(f"{os.fsdecode(name)}: {error}") from None


def generate(
    generator: str, *, seed: int = 1, case: str = "solve", instance: int = 0, **parameters: object
) -> Any:
    """Draw a problem, such as `generate("hard_problem", family="queues", projects=30)`.

    Args:
        generator: "restless_bandit", "resource_allocation", "hard_problem", "field_problem",
            "three_state_example", "identical_arms", "decomposable_bandit", "signal_benchmark",
            "hub_and_spoke", "linear_quadratic_benchmark" or "queue_benchmark".
        seed: Decides the draws.
        case: With an experiment's seed, and a case's name or `stream`, gives that case's problem.
        instance: Which of the case's instances.
        **parameters: The fields of its message, in the .proto files under models/.

    Returns:
        A `Problem`; or for the last three a `Network`, a `LinearQuadratic` and a `MulticlassQueue`.
    """
    arguments = (
        as_text("generator", generator),
        as_json(parameters),
        as_seed(seed),
        as_text("case", case),
        as_int("instance", instance),
    )
    return from_definition(Job().run(lambda: _core.generate(*arguments)))
