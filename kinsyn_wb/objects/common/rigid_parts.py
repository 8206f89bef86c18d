"""The scaffold of a family whose parts are rigid solids that one input property places.

Spatial mechanisms and systems of higher pairs use it. The property `Build` holds a digest of each part's geometry, by
role, so that a recompute makes only the shapes that have changed.
"""

from __future__ import annotations

import math
from typing import Callable, Mapping, NamedTuple

import FreeCAD
import Part

from ...core.errors import TaskError
from . import children, properties, target_placements
from .base import MechanismObject, stop_following

# By the unit of a mechanism's input: the property that holds it, its type and its tooltip.
_INPUTS = {
    "°": ("InputAngle", "Quantity", "The input shaft's turn from the first position"),
    " mm": ("InputStroke", "Distance", "How much the strut has grown from the first position"),
    "": ("InputPosition", "Float", "The number of the task's position, from 1"),
}
INPUTS = tuple(name for name, _, _ in _INPUTS.values())


class PreparedParts(NamedTuple):
    """Parts that are ready to be put into a document.

    `texts` holds the JSON for `Build` and for the family's other hidden properties, by name. `labels` has every role,
    in the order of the tree. `shapes` has only the roles whose shapes are new.
    """

    texts: Mapping[str, str]
    labels: Mapping[str, str]
    shapes: Mapping[str, Part.Shape]

    def install(self, obj: FreeCAD.DocumentObject) -> None:
        """Write the texts and the shapes to `obj`. Parts that it already has are kept."""
        for name, text in self.texts.items():
            properties.put(obj, name, text)
        fresh = children.provide(obj, self.labels, [*self.labels, children.RIDER])
        parts = children.parts_of(obj)
        for role, shape in self.shapes.items():
            children.reshape(parts[role], shape)
        if fresh:
            children.dress(obj)


class RigidPartsObject(MechanismObject):
    """A family that supplies `rebuild`, `last_parts` and `placements`, and leaves recomputing and moving to this."""

    def rebuild(self, obj: FreeCAD.DocumentObject) -> None:
        """Write the design that the properties ask for, with its parts and its results."""
        raise NotImplementedError

    def last_parts(self, obj: FreeCAD.DocumentObject) -> PreparedParts:
        """Prepare the parts of the last good design again."""
        raise NotImplementedError

    def placements(self, obj: FreeCAD.DocumentObject, value: float) -> dict[str, FreeCAD.Placement]:
        """Return the Placement of each part at the input `value`, by role."""
        raise NotImplementedError

    def mustExecute(self, obj: FreeCAD.DocumentObject) -> bool:
        """Ask for the recomputes that FreeCAD misses: after a Part round the target moved, or for a bare copy."""
        try:
            return not self.is_complete(obj) or (obj.FollowTarget and target_placements.have_moved(obj))
        except TaskError:
            return False

    def react(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "Placement":
            stop_following(obj, "Placement was set")
        if name in (*INPUTS, "Placement"):
            self._move(obj)
        elif name == "ExpressionEngine" or properties.is_dimension(obj, name):
            self.keep_edits(obj)

    def update(self, obj: FreeCAD.DocumentObject) -> None:
        try:
            self.rebuild(obj)
        finally:
            # The last good shape still moves.
            if not self.is_complete(obj):
                self.last_parts(obj).install(obj)
            self._move(obj)
            children.settle(obj)

    def _move(self, obj: FreeCAD.DocumentObject) -> None:
        children.place(obj, self.placements(obj, input_of(obj)[1]))


def changed_roles(obj: FreeCAD.DocumentObject | None, digests: Mapping[str, str]) -> list[str]:
    """Return the roles that need a new shape: `obj` lacks the part, or built it with another digest."""
    if obj is None or not obj.Parts:
        return list(digests)
    with properties.reading_build(obj) as data:
        kept = {role: data["parts"].get(role) for role in children.parts_of(obj)}
    return [role for role in digests if kept.get(role) != digests[role]]


def input_of(obj: FreeCAD.DocumentObject) -> tuple[str, float]:
    """Return the name of the property that holds the input, and its value."""
    name = next(name for name in INPUTS if hasattr(obj, name))
    return name, float(getattr(obj, name))


def provide_input(obj: FreeCAD.DocumentObject, unit: str, tooltip: str = "") -> None:
    """Leave `obj` with the one input property that has this unit."""
    name, kind, text = _INPUTS[unit]
    if not hasattr(obj, name):
        for other in set(INPUTS) & set(obj.PropertiesList):
            obj.setExpression(other, None)
            obj.removeProperty(other)
        obj.addProperty(f"App::Property{kind}", name, "Control", tooltip or text)
        properties.restore_unit(obj)
        if name == "InputPosition":
            obj.InputPosition = 1.0


def stop_note(obj: FreeCAD.DocumentObject, reached: Callable[[float], float], unit: str) -> str:
    """Return a sentence for `Status` if the input cannot reach its value. `reached` tells where it comes to rest."""
    name, value = input_of(obj)
    if not math.isfinite(value):
        raise TaskError(f"{name} is {value}. Give a finite number.")
    return "" if reached(value) == value else f"The input stops at {reached(value):.2f}{unit}."
