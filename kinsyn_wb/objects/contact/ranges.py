"""A system's parameters as properties.

`name` holds a parameter's nominal value, and `name_lower` and `name_upper` how far it may fall below and rise above
that.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Mapping

import FreeCAD

from ...core.contact.model import Range
from ..common import properties

TOLERANCES = "Tolerances"
_FIELDS = {
    "nominal": ("", properties.DIMENSIONS, "The nominal value of {}, in mm or degrees"),
    "lower": ("_lower", TOLERANCES, "How far {} may fall below its nominal value"),
    "upper": ("_upper", TOLERANCES, "How far {} may rise above its nominal value"),
}


def property_names(obj: FreeCAD.DocumentObject, parameters: Mapping[str, Range]) -> dict[tuple[str, str], str]:
    """Return the name of the property for each (parameter, field).

    A name that the object uses for something else, or that is a unit, gets "_" after it.
    """
    own = {name for name in obj.PropertiesList if obj.getGroupOfProperty(name) in (properties.DIMENSIONS, TOLERANCES)}
    taken, found = {*dir(obj), "InputAngle", "InputStroke"} - own, {}
    for name in parameters:
        stem = name + "_" if _is_unit(name) else name
        while any(stem + ending in taken for ending, _, _ in _FIELDS.values()):
            stem += "_"
        for field, (ending, _, _) in _FIELDS.items():
            found[name, field] = stem + ending
            taken.add(stem + ending)
    return found


def read(obj: FreeCAD.DocumentObject, parameters: Mapping[str, Range]) -> dict[str, Range]:
    """Return the `parameters` as the properties now give them. The rounding of a saved file changes none."""
    changes: dict[str, dict[str, float]] = {}
    for (name, field), prop in property_names(obj, parameters).items():
        if hasattr(obj, prop) and properties.differs(getattr(obj, prop), getattr(parameters[name], field)):
            changes.setdefault(name, {})[field] = getattr(obj, prop)
    return {
        name: Range.of({**vars(old), **changes[name]}, f"Parameter {name}") if name in changes else old
        for name, old in parameters.items()
    }


def write(obj: FreeCAD.DocumentObject, parameters: Mapping[str, Range]) -> None:
    """Leave `obj` with the properties of just these parameters."""
    names = property_names(obj, parameters)
    for group in (properties.DIMENSIONS, TOLERANCES):
        own = {prop: (name, field) for (name, field), prop in names.items() if _FIELDS[field][1] == group}
        wanted = {prop: ("Float", _FIELDS[field][2].format(name)) for prop, (name, field) in own.items()}
        properties.provide_dimensions(obj, wanted, group)
    for (name, field), prop in names.items():
        if properties.differs(getattr(obj, prop), getattr(parameters[name], field)):
            setattr(obj, prop, float(getattr(parameters[name], field)))


@lru_cache(maxsize=1024)
def _is_unit(name: str) -> bool:
    """Return whether FreeCAD reads `name` as a unit or a constant, so that no expression could name such a property."""
    try:
        return name in ("e", "pi") or FreeCAD.Units.Quantity(f"2 {name}").Unit != FreeCAD.Units.Unit()
    except (ValueError, OSError, RuntimeError):
        return False
