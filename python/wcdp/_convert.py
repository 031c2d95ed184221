"""Turns what users pass into the types that the compiled module takes."""

import json
import os
from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int32]
# Actions from the states by path and copy, the period, and by path the signal and the balances.
BatchFunction: TypeAlias = Callable[[Ints, int, Ints, Floats], Ints]
PathLike: TypeAlias = str | os.PathLike[str]

LARGEST_INT = 2**31 - 1
_OTHER_FORMATS = frozenset(
    {".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".ods", ".parquet", ".feather", ".h5", ".mat"}
    | {".npy", ".npz", ".pkl", ".pickle", ".xml", ".yaml", ".yml", ".zip", ".gz"}
    | {".docx", ".pdf", ".png", ".svg", ".html", ".tex"}
)


def _is_nested(value: object) -> bool:
    """Return whether it is a list that holds more than Python's own numbers."""
    return isinstance(value, list | tuple) and not set(map(type, value)) <= {int, float, bool}


def _has_masked(value: Any) -> bool:
    # NumPy drops the masks of arrays within a list.
    if _is_nested(value):
        return any(map(_has_masked, value))
    return isinstance(value, np.ma.MaskedArray) and bool(np.ma.is_masked(value))


def _from_pandas(value: Any) -> object:
    """Keep the precision of pandas' own Float32, which NumPy would widen."""
    types = getattr(value, "dtypes", None)
    names = {str(kind) for kind in types} if isinstance(types, Iterable) else {str(types)}
    if "Float32" in names and names <= {"Float32", "float32"}:
        return value.to_numpy(np.float32, na_value=np.nan)
    return value


def as_numbers(name: str, value: object) -> NDArray[Any]:
    """Return `value` as an array of real numbers, in its own precision."""
    if _has_masked(value):
        raise ValueError(f"{name} has masked entries; fill them, with -inf to forbid an action")
    value = value.toarray() if hasattr(value, "toarray") else _from_pandas(value)
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O" and not any(entry is None for entry in array.flat):
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers: {error}") from None
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} must be an array of real numbers; it is {value!r:.60}")
    return array


def as_floats(name: str, value: object) -> Floats:
    """Return a copy of `value` in double precision."""
    return np.array(as_numbers(name, value), dtype=np.float64, order="C")


def as_decimals(name: str, value: Any) -> Floats:
    """As `as_floats`, but read narrower floats as the decimals that they print as.

    Ten usages of 0.1 then meet a budget of 1, which in float32 they would exceed.
    """
    array = as_numbers(name, value)
    # Beside a wider number, a narrow one has been widened already. So each part is read alone.
    if array.dtype == np.float64 and array.size > 0:
        if hasattr(value, "columns") and hasattr(value, "items"):
            return np.stack([as_decimals(name, column) for _, column in value.items()], axis=-1)
        parts = value.tolist() if getattr(value, "dtype", None) == np.dtype(object) else value
        if _is_nested(parts):
            return np.array([as_decimals(name, part) for part in parts])
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        distinct, places = np.unique(array.ravel(), return_inverse=True)
        array = np.array([float(str(x)) for x in distinct])[places].reshape(array.shape)
    return as_floats(name, array)


def as_ints(name: str, value: object) -> Ints:
    """Return a copy of `value`, which may hold booleans or whole floats, as integers."""
    array = as_numbers(name, value)
    with np.errstate(invalid="ignore"):
        whole = np.array(array, dtype=np.int32, order="C")
    wrong = whole != array
    if wrong.any():
        raise ValueError(
            f"{name} has {array[wrong].flat[0]}; it must hold whole numbers up to {LARGEST_INT}"
        )
    return whole


def as_int(name: str, value: object, least: int = 0, most: int = LARGEST_INT) -> int:
    """Return one whole number within the given range."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        value = int(value)
    if not isinstance(value, int | np.integer) or not least <= int(value) <= most:
        raise ValueError(
            f"{name} is {value!r:.60}; it must be a whole number from {least} to {most}"
        )
    return int(value)


def as_tolerance(value: object) -> float | None:
    """Return a `row_tolerance`, within the range of problem.proto."""
    if value is None:
        return None
    tolerance = as_decimals("row_tolerance", value)
    if tolerance.ndim > 0 or not 0 <= tolerance <= 0.5:
        raise ValueError(f"row_tolerance is {value!r:.60}; it must be a number from 0 to 0.5")
    return float(tolerance)


def as_seed(value: object) -> int:
    """Return a seed, which has 64 bits."""
    return as_int("seed", value, most=2**64 - 1)


def as_text(name: str, value: object) -> str:
    """Return a string that can be written as UTF-8."""
    if not isinstance(value, str):
        raise ValueError(f"{name} is {value!r:.60}; it must be a string")
    value.encode()
    return value


def as_names(name: str, value: object) -> list[str]:
    """Return names that were listed, or separated by commas as for the command."""
    if value is None:
        return []
    if isinstance(value, str):
        value = value.split(",")
    names = list(value) if isinstance(value, Iterable) else [value]
    if not names:
        raise ValueError(f"{name} is empty; give at least one, or leave it out")
    return [as_text(f"an entry of {name}", entry) for entry in names]


def as_labels(name: str, value: object, count: int | None = None) -> tuple[str, ...]:
    """Return distinct names, as many as `count` if that is given; or none for None."""
    if value is None:
        return ()
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise ValueError(f"{name} is {value!r:.60}; it must be a list of names")
    labels = tuple(str(as_text(f"an entry of {name}", entry)) for entry in value)
    if count not in (None, len(labels)):
        raise ValueError(f"{name} has {len(labels)} names; it must have {count}")
    if len({label.strip().lower() for label in labels}) < len(labels):
        raise ValueError(f"{name} has a name twice; case and outer blanks make no difference")
    return labels


def as_path(value: PathLike) -> bytes:
    """Return a file's name as the system takes it."""
    path = os.fsencode(value)
    if not path or b"\0" in path:
        raise ValueError(f"{value!r} is not a file's name")
    return path


def as_output(value: PathLike, formats: Collection[str]) -> bytes:
    """As `as_path`, but refuse a name that promises a well-known format other than these."""
    path = as_path(value)
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()
    if suffix in _OTHER_FORMATS and suffix not in formats:
        raise ValueError(
            f"this cannot be saved as {suffix}; end the name in {', '.join(formats)} or .textproto"
        )
    return path


def as_json(message: dict[str, Any]) -> str:
    """Write a message in protobuf's JSON form, leaving out what is None."""

    def plain(value: object) -> object:
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, dict):
            return {key: plain(entry) for key, entry in value.items() if entry is not None}
        if isinstance(value, list | tuple):
            return [plain(entry) for entry in value]
        # Protobuf wants NaN and Infinity in quotes.
        return json.dumps(value) if isinstance(value, float) and not np.isfinite(value) else value

    return json.dumps(plain(message), default=repr)


def wrong_shape(name: str, given: tuple[int, ...], expected: str) -> ValueError:
    """Return the error for an array of the wrong shape."""
    return ValueError(f"{name} has shape {given}; expected {expected}")
