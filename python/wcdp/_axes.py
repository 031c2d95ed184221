"""Arrays whose axes the user has named, and shapes that can be read in two ways."""

import inspect
import warnings
from collections.abc import Container, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wcdp._convert import wrong_shape

Axes: TypeAlias = Mapping[str, str | Sequence[str]]
# Each array's axes in our order, after that of the projects or the periods.
_ORDER = {
    "R": ("state", "action", "next"),
    "P": ("state", "action", "next"),
    "usage": ("state", "action", "resource"),
}


def _read_names(axes: object, lead: str) -> dict[str, list[str]]:
    if not isinstance(axes, Mapping):
        raise ValueError(
            f"axes is {axes!r:.60}; it must be a dict such as {{'P': 'action state next'}}"
        )
    named = {}
    for array, given in axes.items():
        if array not in _ORDER:
            raise ValueError(f"axes has {array!r}; its keys must be among: {', '.join(_ORDER)}")
        names = given.replace(",", " ").split() if isinstance(given, str) else given
        if not isinstance(names, Sequence):
            raise ValueError(f"axes[{array!r}] is {given!r:.60}; it must name the axes in order")
        known = [lead] * bool(lead) + list(_ORDER[array])
        for name in names:
            if name not in known or names.count(name) > 1:
                raise ValueError(
                    f"axes[{array!r}] has {name!r}{' twice' if name in known else ''}; "
                    f"its names must be among: {', '.join(known)}"
                )
        if array == "P" and not set(names) >= set(_ORDER["P"]):
            raise ValueError("axes['P'] must have state, action and next")
        named[array] = list(names)
    return named


def _sizes(
    arrays: dict[str, NDArray[Any]], named: dict[str, list[str]], lead: str
) -> dict[str, int]:
    """Return the length of each axis, on which the arrays must agree."""
    sizes: dict[str, int] = {}
    usual = {"P": [lead, *_ORDER["P"]][-arrays["P"].ndim :]} if arrays["P"].ndim in (3, 4) else {}
    if lead and arrays["R"].ndim == 3:
        usual["R"] = [lead, "state", "action"]
    for array, names in (usual | named).items():
        if array not in arrays:
            raise ValueError(f"axes has {array!r}, but there is no {array}")
        shape = arrays[array].shape
        if len(shape) != len(names):
            raise wrong_shape(array, shape, f"{len(names)} axes: {' '.join(names)}")
        for name, size in zip(names, shape, strict=True):
            first = sizes.setdefault("state" if name == "next" else name, size)
            if first != size:
                expected = f"{first} along {name!r}, with its axes read as {' '.join(names)!r}"
                raise wrong_shape(array, shape, expected)
    if "state" not in sizes or "action" not in sizes:
        raise wrong_shape("P", arrays["P"].shape, "(states, actions, states), or name its axes")
    return sizes | {"next": sizes["state"]}


def put_in_order(arrays: dict[str, NDArray[Any]], axes: object, lead: str) -> dict[str, list[str]]:
    """Replace each named array by a view in our order, repeated along the axes that it lacks.

    `lead` is "project" or "period" if that axis may come first. Returns the names given.
    """
    if axes is None:
        return {}
    named = _read_names(axes, lead)
    sizes = {"resource": 1} | _sizes(arrays, named, lead)
    for array, names in named.items():
        leads = lead in names or (array, lead) == ("R", "project")
        if leads and lead not in sizes:
            raise ValueError("no array has a project axis; for one project see Project")
        order = [lead] * leads + [name for name in _ORDER[array] if name != "next" or name in names]
        view = arrays[array].transpose([names.index(name) for name in order if name in names])
        lacking = tuple(place for place, name in enumerate(order) if name not in names)
        arrays[array] = np.broadcast_to(
            np.expand_dims(view, lacking), [sizes[name] for name in order]
        )
    return named


def warn_of_readings(arrays: dict[str, NDArray[Any]], named: Container[str], lead: str) -> None:
    """Say how an array was read, if another reading of its shape would give another problem."""
    R, P, usage = arrays["R"], arrays["P"], arrays.get("usage")
    front = f"{lead} " if P.ndim == 4 else ""
    doubts = []
    if P.shape[-3] == P.shape[-2] and not np.array_equal(P, P.swapaxes(-3, -2)):
        doubts.append(("P", front + "state action next", front + "action state next"))
    if lead and R.ndim == 3 and R.shape == P.shape and R.size > 1:
        doubts.append(("R", f"{lead} state action", "state action next"))
    leads = [len(array) for array, rank in ((R, 2), (P, 3)) if lead and array.ndim > rank]
    if usage is not None and usage.ndim == 2 and len(usage) in leads and np.any(usage != usage[0]):
        doubts.append(("usage", "state action", f"{lead} action"))
    # The warning belongs to the first line outside this package.
    frame, level = inspect.currentframe(), 1
    while doubts and frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for array, taken, other in doubts:
        if array not in named:
            warnings.warn(
                f"{array} has shape {arrays[array].shape}, and was read as {taken!r}. It could "
                f"also be {other!r}. Say which, as in axes={{{array!r}: {taken!r}}}",
                stacklevel=level,
            )
