"""A problem as the compiled core holds it, which is all that results and policies need of it."""

import json
from typing import Any

from wcdp import _core
from wcdp._functions import Interface
from wcdp._jobs import Job

# By their field of ModelDefinition.
_FAMILIES: dict[str, type["Definition"]] = {}


class Definition:
    """A problem that is checked, and never changes."""

    # Whether its policies act without being saved and loaded first.
    _acts_from_solution = False

    def __init_subclass__(cls, field: str | None = None) -> None:
        """Make this the class of the problems that have that field."""
        if field is not None:
            _FAMILIES[field] = cls

    def __init__(self, definition: bytes) -> None:
        self._bytes = definition
        self._set_model(Job().run(lambda: _core.Model(definition)))

    def _set_model(self, model: _core.Model) -> None:
        self._model = model
        self._frame: dict[str, Any]
        (self._frame,) = json.loads(model.frame()).values()

    def _definition(self) -> bytes:
        return self._bytes

    def _interface(self) -> Interface:
        return Interface()

    def __getstate__(self) -> dict[str, Any]:
        """Give its definition."""
        return {"definition": self._definition()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Take what `__getstate__` gave."""
        Definition.__init__(self, state["definition"])


def from_definition(definition: bytes) -> Any:
    """Check a definition, and make the problem of its family."""
    model = Job().run(lambda: _core.Model(definition))
    (field,) = json.loads(model.frame())
    problem = _FAMILIES[field].__new__(_FAMILIES[field])
    problem._bytes = definition
    problem._set_model(model)
    return problem
