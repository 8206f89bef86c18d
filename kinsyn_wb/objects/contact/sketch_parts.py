"""Which sketches draw which parts, as the user describes it and as a system's `Target` and `Memory` keep it."""

from __future__ import annotations

import json
from typing import Any, Mapping, NamedTuple

import FreeCAD

from ...core import validation
from ...core.contact.model import whole
from ...core.errors import TaskError
from ..common import properties, target_placements
from ..common.placements import global_placement, local_placement, same_placement

TOLERANCE = 0.05
_MOVING = ("motion", "start", "stops", "spring")
_Z = FreeCAD.Vector(0, 0, 1)


class SketchedPart(NamedTuple):
    """One part: a level for each of its sketches. `axis` and `direction` are numbers or an edge of the first."""

    sketches: tuple[Any, ...]
    levels: tuple[int, ...]
    axis: Any = (0.0, 0.0)
    direction: Any = 0.0


class SketchedSystem(NamedTuple):
    parts: Mapping[str, SketchedPart]

    @property
    def sketches(self) -> list[Any]:
        return list(dict.fromkeys(sketch for part in self.parts.values() for sketch in part.sketches))

    def plane(self) -> Any:
        """The first sketch's plane. Its origin and axes are the nearest to those of what holds all the sketches."""
        first, *others = self.sketches
        stand = global_placement(first)
        normal = stand.Rotation.multVec(_Z)
        for other in others:
            if global_placement(other).Rotation.multVec(_Z).cross(normal).Length > 1e-7:
                raise TaskError(f"'{other.Label}' is not parallel to '{first.Label}'. Draw all parts on one plane.")
        home = _home(self.sketches)
        stand = home.inverse().multiply(stand)
        normal = stand.Rotation.multVec(_Z)
        return home.multiply(FreeCAD.Placement(normal * normal.dot(stand.Base), FreeCAD.Rotation(_Z, normal)))


def is_plain_sketch(obj: Any) -> bool:
    return hasattr(obj, "InList") and bool(obj.isDerivedFrom("Sketcher::SketchObject"))


def described(given: Any) -> tuple[SketchedSystem, dict[str, dict[str, Any]]]:
    """What `read_parts` is given, as the drawing and as each part's other fields."""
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
        levels = tuple(whole(each, f"{where}: level", -100, 100) for each in level) * (len(sketches) // len(level))
        axis, direction = entry.get("axis", (0, 0)), entry.get("direction", 0)
        drawn[name] = SketchedPart(
            sketches,
            levels,
            axis if isinstance(axis, str) else validation.row(axis, ("x", "y"), f"{where}: axis"),
            direction if isinstance(direction, str) else validation.number(direction, f"{where}: direction"),
        )
        moving[name] = {field: entry[field] for field in _MOVING if field in entry}
    drawing = SketchedSystem(drawn)
    if len({sketch.Document.Name for sketch in drawing.sketches}) > 1:
        raise TaskError("The sketches are in different documents. Copy them into one.")
    return drawing, moving


def remember(obj: Any, drawing: SketchedSystem) -> None:
    """Keep the drawing, whose sketches are the `Target` of `obj`, and lay `obj` on its plane."""
    sketches, plane = drawing.sketches, local_placement(obj, drawing.plane())
    kept = {
        name: part._replace(sketches=tuple(map(sketches.index, part.sketches)))._asdict()
        for name, part in drawing.parts.items()
    }
    properties.put(obj, "Memory", json.dumps({"parts": kept, "stands": target_placements.present(obj)}))
    if not same_placement(obj.Placement, plane):
        obj.Placement = plane


def recall(obj: Any) -> SketchedSystem:
    if not obj.Memory:
        raise TaskError("This system was not made from sketches, so it has none to follow. Switch FollowTarget off.")
    memory, sketches = properties.read_json(obj.Memory, "Memory"), [sketch for sketch, _ in obj.Target]
    if len(sketches) != len(memory.get("stands", ())) or not all(map(is_plain_sketch, sketches)):
        raise TaskError("A sketch of this system was deleted. Undo that, or switch FollowTarget off.")
    found = {}
    for name, part in memory["parts"].items():
        own, axis = tuple(sketches[index] for index in part["sketches"]), part["axis"]
        found[name] = SketchedPart(
            own, tuple(part["levels"]), axis if isinstance(axis, str) else tuple(axis), part["direction"]
        )
    return SketchedSystem(found)


def _home(sketches: list[Any]) -> Any:
    """The global placement of the innermost Part round all of them. Moving that changes nothing in the task."""
    holder = sketches[0].getParentGeoFeatureGroup()
    while holder is not None:
        if holder.isDerivedFrom("App::Part") and all(_holds(holder, sketch) for sketch in sketches):
            return global_placement(holder)
        holder = holder.getParentGeoFeatureGroup()
    return FreeCAD.Placement()


def _holds(holder: Any, obj: Any) -> bool:
    return obj is not None and (obj == holder or _holds(holder, obj.getParentGeoFeatureGroup()))


def _several(value: Any) -> tuple[Any, ...]:
    return tuple(value) if isinstance(value, (list, tuple)) else (value,)


Drawing = SketchedSystem  # TEMPORARY
is_sketch = is_plain_sketch  # TEMPORARY
