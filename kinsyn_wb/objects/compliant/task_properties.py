"""The fields of a compliant task as properties, which expressions can drive. Saved files hold these names."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import FreeCAD

from ...core.compliant.materials import MATERIALS, OWN
from ...core.tasks.compliant import LAYOUTS, CompliantTask
from ..common import properties

GROUP, CUSTOM = "Flexures", "own"
# By field, or by part of one: the property, its type and its tooltip.
_PROPERTIES = {
    "displacement": ("Displacement", "Length", "How far the handle moves; for a switch, between its two positions"),
    "first": ("FirstAngle", "Angle", "Where the input's range starts, from the linkage's first position"),
    "last": ("LastAngle", "Angle", "Where the input's range ends"),
    "stiffness": ("Stiffness", "Float", "The largest force over the motion, in N/mm or N·mm per degree. 0 is free."),
    "force": ("Force", "Float", "The largest on the way, in N or N·mm. Setting it frees Stiffness. 0 is free."),
    "flexure": ("Flexure", "Enumeration", "The kind of flexure"),
    "material": ("Material", "Enumeration", "Setting one of the material's values makes it your own"),
    "modulus": ("Modulus", "Float", "Young's modulus, in MPa"),
    "strength": ("Strength", "Float", "The stress at which the material yields, in MPa"),
    "poisson": ("Poisson", "Float", "Poisson's ratio"),
    "safety_factor": ("SafetyFactor", "Float", "The strength over the greatest stress that is allowed"),
    "min_wall": ("MinWall", "Length", "The thinnest that your process makes. 0 takes the usual one for the material."),
    "depth": ("Depth", "Length", "The thickness of the sheet, or the height of the print"),
    "max_size": ("MaxSize", "Length", "The most that the width and the height may be"),
}


def write(obj: FreeCAD.DocumentObject, task: CompliantTask) -> None:
    """Give `obj` the properties that this task has, with its values."""
    shown = _shown(task)
    table = {name: (kind, text) for name, kind, text in (_PROPERTIES[field] for field in shown)}
    properties.provide_dimensions(obj, table, GROUP)
    flexures = LAYOUTS[str(task.mechanism)].flexures
    for name, options in (("Material", [*MATERIALS, CUSTOM]), ("Flexure", ["any", *flexures])):
        if obj.getEnumerationsOfProperty(name) != options:
            setattr(obj, name, options)
    for field, value in shown.items():
        properties.put(obj, _PROPERTIES[field][0], value)


def read(obj: FreeCAD.DocumentObject, task: CompliantTask) -> CompliantTask:
    """Return the last good `task` with whatever the user has set since.

    Setting one of the material's numbers makes it the user's own material. Setting the stiffness frees the force, and
    the other way round, since each decides the other.
    """
    changes = _changes(obj, task)
    if not changes:
        return task
    values = {**_shown(task), **changes}
    own = {name: values.pop(name) for name in OWN}
    if values["material"] == CUSTOM or ("material" not in changes and set(OWN) & set(changes)):
        values["material"] = own
    for given, other in (("stiffness", "force"), ("force", "stiffness")):
        if changes.get(given) and other not in changes:
            values[other] = 0
    values.update({name: values[name] or None for name in ("stiffness", "force", "min_wall")})
    if task.linkage:
        ends = values["input_range"] = values.pop("first"), values.pop("last")
        values["rest"] = task.rest and min(max(task.rest, min(ends)), max(ends))
    return replace(task, **values)


def changed(obj: FreeCAD.DocumentObject, task: CompliantTask) -> set[str]:
    """Return the names of the properties that differ from the task."""
    return {_PROPERTIES[field][0] for field in _changes(obj, task)}


def _changes(obj: FreeCAD.DocumentObject, task: CompliantTask) -> dict[str, Any]:
    """Return by field the values of the properties that differ from the task."""
    found = {}
    for field, shown in _shown(task).items():
        value = getattr(obj, _PROPERTIES[field][0], shown)
        if properties.differs(float(value), shown) if isinstance(shown, float) else value != shown:
            found[field] = value if isinstance(value, str) else float(value)
    return found


def _shown(task: CompliantTask) -> dict[str, Any]:
    """Return the task's fields as the properties show them. One that is left open shows as 0."""
    values = {field: getattr(task, field) or 0.0 for field in _PROPERTIES if hasattr(task, field)}
    values.update({name: float(getattr(task.material_properties, name)) for name in OWN})
    values["material"] = task.material if isinstance(task.material, str) else CUSTOM
    if task.input_range is not None:
        values["first"], values["last"] = task.input_range
        del values["displacement"], values["max_size"]
    return values
