"""The record of which sketches draw which parts of a system of higher pairs.

The user describes this to `read_parts`. A system object keeps it in two properties: `Target` links to the sketches, and
`Memory` says by their indices which part each belongs to.
"""

from __future__ import annotations

import json
from typing import Any, Mapping, NamedTuple

import FreeCAD

from ...core import validation
from ...core.errors import TaskError
from ..common import properties, target_placements
from ..common.placements import Z_AXIS, common_part, global_placement, lay_on

TOLERANCE = 0.05  # ± mm or degrees, for a parameter that is given no tolerance
_MOVING = ("motion", "start", "stops", "spring")


class SketchedPart(NamedTuple):
    """The sketches of one part, and the level on which each lies. Only outlines on one level can touch.

    `axis` is a point or the name of a circle, and `direction` degrees or the name of a line, in the first sketch.
    """

    sketches: tuple[Any, ...]
    levels: tuple[int, ...]
    axis: Any = (0.0, 0.0)
    direction: Any = 0.0


class SketchedSystem(NamedTuple):
    """The sketched parts of a system, by name."""

    parts: Mapping[str, SketchedPart]

    @property
    def sketches(self) -> list[Any]:
        return list(dict.fromkeys(sketch for part in self.parts.values() for sketch in part.sketches))

    def plane(self) -> FreeCAD.Placement:
        """Return the first sketch's plane, with origin and axes nearest to those of the Part round all sketches."""
        first, *others = self.sketches
        placement = global_placement(first)
        normal = placement.Rotation.multVec(Z_AXIS)
        for other in others:
            if global_placement(other).Rotation.multVec(Z_AXIS).cross(normal).Length > 1e-7:
                raise TaskError(f"'{other.Label}' is not parallel to '{first.Label}'. Draw all parts on one plane.")
        # The plane is measured in that Part, so that moving the Part changes no task.
        part = common_part(self.sketches)
        home = FreeCAD.Placement() if part is None else global_placement(part)
        placement = home.inverse().multiply(placement)
        normal = placement.Rotation.multVec(Z_AXIS)
        return home.multiply(FreeCAD.Placement(normal * normal.dot(placement.Base), FreeCAD.Rotation(Z_AXIS, normal)))


def is_plain_sketch(obj: Any) -> bool:
    """Return whether `obj` is itself a sketch. A link to one does not count."""
    return hasattr(obj, "InList") and bool(obj.isDerivedFrom("Sketcher::SketchObject"))


def described(given: Any) -> tuple[SketchedSystem, dict[str, dict[str, Any]]]:
    """Check the `parts` that `read_parts` was given. Return their sketches, and the fields of each part's motion."""
    if isinstance(given, (list, tuple)) and all(map(is_plain_sketch, given)):
        given = {sketch.Label: sketch for sketch in given}
    if not isinstance(given, Mapping) or not given:
        raise TaskError(f"The parts are {validation.show(given)}. Give a dictionary of their names and their sketches.")
    drawn, moving = {}, {}
    for name, entry in given.items():
        where = f"Part {name}"
        entry = entry if isinstance(entry, Mapping) else {"sketch": entry}
        entry = validation.record(entry, where, ("sketch", "level", "axis", "direction", *_MOVING), ("sketch",))
        sketches, level = _several(entry["sketch"]), _several(entry.get("level", 0))
        if not sketches or not all(map(is_plain_sketch, sketches)):
            raise TaskError(f"{where} is not drawn in a sketch. Give a Sketcher sketch, or a list of them.")
        if len(level) not in (1, len(sketches)):
            raise TaskError(f"{where} has {len(sketches)} sketches and {len(level)} levels. Give a level for each.")
        levels = tuple(validation.whole(number, f"{where}: level", -100, 100) for number in level)
        axis, direction = entry.get("axis", (0, 0)), entry.get("direction", 0)
        axis = axis if isinstance(axis, str) else validation.row(axis, ("x", "y"), f"{where}: axis")
        direction = direction if isinstance(direction, str) else validation.number(direction, f"{where}: direction")
        drawn[name] = SketchedPart(sketches, levels * len(sketches) if len(levels) == 1 else levels, axis, direction)
        moving[name] = {field: entry[field] for field in _MOVING if field in entry}
    drawing = SketchedSystem(drawn)
    if len({sketch.Document.Name for sketch in drawing.sketches}) > 1:
        raise TaskError("The sketches are in different documents. Copy them into one.")
    return drawing, moving


def remember(obj: FreeCAD.DocumentObject, drawing: SketchedSystem) -> None:
    """Write to `Memory` which part each sketch of the `Target` draws, and lay `obj` on their plane."""
    sketches, plane = drawing.sketches, drawing.plane()
    kept = {
        name: part._replace(sketches=tuple(map(sketches.index, part.sketches)))._asdict()
        for name, part in drawing.parts.items()
    }
    properties.put(obj, "Memory", json.dumps({"parts": kept, "stands": target_placements.present(obj)}))
    lay_on(obj, plane)


def recall(obj: FreeCAD.DocumentObject) -> SketchedSystem:
    """Return the sketched parts that `remember` stored. Raises TaskError if a sketch is gone."""
    if not obj.Memory:
        raise TaskError("This system was not made from sketches, so it has none to follow. Switch FollowTarget off.")
    stored, sketches = properties.read_json(obj.Memory, "Memory"), [sketch for sketch, _ in obj.Target]
    if len(sketches) != len(stored.get("stands", ())) or not all(map(is_plain_sketch, sketches)):
        raise TaskError("A sketch of this system was deleted. Undo that, or switch FollowTarget off.")
    found = {}
    for name, part in stored["parts"].items():
        own = tuple(sketches[index] for index in part["sketches"])
        axis = part["axis"] if isinstance(part["axis"], str) else tuple(part["axis"])
        found[name] = SketchedPart(own, tuple(part["levels"]), axis, part["direction"])
    return SketchedSystem(found)


def _several(value: Any) -> tuple[Any, ...]:
    return tuple(value) if isinstance(value, (list, tuple)) else (value,)
