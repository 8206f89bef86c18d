"""A spatial mechanism as a document object. Saved files name this module and `SpatialObject`.

It is a sphere-sphere dyad, a chain of ball joints, an RSSR linkage between two shafts, or a platform on legs. While
`FollowTarget` is on, a change of the target's poses or shafts solves the task again, and the design nearest to the
present one is taken. Once the user sets a dimension, the mechanism is only judged against its task.
"""

from __future__ import annotations

import json
import math
from dataclasses import dataclass
from typing import Any, Mapping

import FreeCAD
import numpy as np
import Part

from ...core.arrays import RealArray
from ...core.errors import TaskError
from ...core.spatial.designs import SpatialDesign
from ...core.spatial.model import KINDS, Rssr
from ...core.tasks import RssrTask, as_task
from ..common import children, properties, target_placements
from ..common.base import PreparedDesign, Replaced, stop_following, yield_to_expressions
from ..common.movable import Movable, Travel, transformed
from ..common.placements import global_placement
from ..common.references import as_references
from ..common.rider import show_rider
from ..common.rigid_parts import PreparedParts, RigidPartsObject, input_of, stop_note
from ..common.style import Colour
from ..readers.poses import selected_object
from . import build, dimensions, targets
from .model import TRACER

# A refit may take a design whose error is up to this many times the best, so as to stay near the present one.
_ERROR_ALLOWANCE = 2
# The type of task that belongs to each kind of spatial mechanism.
_TASKS = {"dyad": "spatial-dyad", "chain": "spatial-chain", "rssr": "rssr", "platform": "platform"}
# The family's own properties, each with its type, its group and its tooltip.
_OWN = {
    "RodDiameter": ("Length", "Parts", "Of the rods; balls and shafts follow it. 0 chooses one to suit."),
    "Tracer": ("VectorDistance", "Control", "The traced point: on the body, or from the middle of an RSSR's rod"),
}


class SpatialObject(RigidPartsObject):
    """The family of spatial mechanisms, made of rods and ball joints."""

    type_name, description, is_flat = "Spatial", "a spatial mechanism", False
    export_refusal = "is a spatial mechanism, which has no plates. Give a .step or .stl file."
    swap_refusal = "one is planar and one is spatial. Make a new linkage."

    def accepts(self, given: Any) -> bool:
        """Return whether `given` is a spatial design, or the dictionary of one."""
        return isinstance(given, SpatialDesign) or (isinstance(given, Mapping) and any(key in given for key in KINDS))

    def prepare(self, given: Any, target: Any, plane: FreeCAD.Placement | None, replaced: Replaced) -> PreparedDesign:
        """Check the design and make its parts.

        A target of several objects, or of an RSSR's shafts, is followed. A single object is only carried on the body.
        """
        design, references = given, as_references(target)
        if not isinstance(given, SpatialDesign):
            task = as_task(given["task"]) if "task" in given else None
            design = SpatialDesign.from_dict({name: value for name, value in given.items() if name != "task"}, task)
        wanted = _TASKS[design.mechanism.key]
        if getattr(design.task, "type", None) != wanted:
            raise TaskError(f"The design needs its {wanted} task. Give one of a result's designs, or add it as 'task'.")
        plane = FreeCAD.Placement() if plane is None else plane
        follow = len(references) > 1 or (bool(references) and isinstance(design.task, RssrTask))
        if follow:
            targets.retarget(design.task, references, plane)
        return PreparedSpatial(references, plane, follow, build.prepare(replaced, design, True))

    def movable(self, obj: FreeCAD.DocumentObject) -> MovingSpatial:
        return MovingSpatial(obj)

    def equip(self, obj: FreeCAD.DocumentObject) -> None:
        properties.add_properties(obj, self.type_name, without=("InputAngle", "TimeRatio", "ForceRatio"))
        for name, (kind, group, text) in _OWN.items():
            obj.addProperty(f"App::Property{kind}", name, group, text)

    def keep_edits(self, obj: FreeCAD.DocumentObject) -> None:
        yield_to_expressions(obj)
        for name in dimensions.changed(obj, build.design_of(obj).mechanism):
            stop_following(obj, f"{name} was set")

    def rebuild(self, obj: FreeCAD.DocumentObject) -> None:
        self.keep_edits(obj)
        _move_with_target(obj)
        build.adopt(obj, build.prepare(obj, *_redesigned(obj)))
        _mount_rider(obj)
        _write_results(obj)

    def last_parts(self, obj: FreeCAD.DocumentObject) -> PreparedParts:
        last = build.last_build(obj)
        return build.prepare(obj, build.design_of(obj), last.fitted, last)

    def placements(self, obj: FreeCAD.DocumentObject, value: float) -> dict[str, FreeCAD.Placement]:
        return build.placements(build.spatial_model(obj), obj.Placement, value)

    def design_of(self, obj: FreeCAD.DocumentObject) -> SpatialDesign:
        return build.design_of(obj)

    def icon(self, obj: FreeCAD.DocumentObject) -> str:
        return "SpatialMotion"

    def colours(self, obj: FreeCAD.DocumentObject) -> dict[str, Colour]:
        return {build.LINK + name: member.colour for name, member in build.spatial_model(obj).members.items()}

    def printed_solids(self, obj: FreeCAD.DocumentObject) -> tuple[float, list[Part.Solid]]:
        return build.design_of(obj).size, children.solids_except(obj, children.RIDER)


class MovingSpatial(Movable):
    """The motion of a spatial object, for Animate. The input is an angle, a strut's stroke or a position's number."""

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        model = self._model = build.spatial_model(obj)
        self._plane, self._global_plane, self._parts = obj.Placement, global_placement(obj), children.parts_of(obj)
        self.input_property, value = input_of(obj)
        self.value, self.points = model.reached(value), model.points
        motion, (first, last) = model.motion, model.working
        ends = (motion.lower, motion.upper) if last > first else (motion.upper, motion.lower)
        ends = (0.0, math.copysign(360, last - first)) if motion.cyclic else ends
        self.travel = Travel(ends[0], ends[1], motion.cyclic, motion.unit)
        self.working = None if ends == (first, last) else Travel(first, last, False, motion.unit)
        self.starts_working = True

    def pose(self, value: float) -> list[tuple[FreeCAD.DocumentObject, FreeCAD.Placement]]:
        found = build.placements(self._model, self._plane, value)
        return [(part, found.get(role) or part.Placement) for role, part in self._parts.items()]

    def trace(self, point: str, values: RealArray) -> RealArray:
        return transformed(self._global_plane, self._model.path(point, values))

    def drawn_trace(self, point: str) -> FreeCAD.DocumentObject | None:
        return self._parts.get(children.CURVE) if point == TRACER else None


@dataclass
class PreparedSpatial(PreparedDesign):
    """A spatial design, held in the JSON texts of its prepared `parts`."""

    parts: PreparedParts

    def apply(self, obj: FreeCAD.DocumentObject) -> None:
        with properties.writing(obj):
            obj.Memory = ""
            self.write_target(obj)
            build.adopt(obj, self.parts)


def _move_with_target(obj: FreeCAD.DocumentObject) -> None:
    """Move the mechanism with a target that has moved as a whole, since a new search might find another mechanism."""
    move = target_placements.common_move(obj) if obj.FollowTarget else None
    if move is not None:
        obj.Placement = move.multiply(obj.Placement)
    properties.put(obj, "Memory", json.dumps({"stands": target_placements.present(obj)}) if obj.FollowTarget else "")


def _redesigned(obj: FreeCAD.DocumentObject) -> tuple[SpatialDesign, bool]:
    """Return the design that the properties and the target ask for, and whether its dimensions are the solver's."""
    last, fitted = build.design_of(obj), build.last_build(obj).fitted
    changes = dimensions.changed(obj, last.mechanism)
    if obj.FollowTarget:
        if not obj.Target:
            raise TaskError("There is no target to follow. Choose a Target, or switch FollowTarget off.")
        task = targets.retarget(last.task, as_references(obj.Target), global_placement(obj))
        return (last if fitted and task is last.task else _nearest(task, last)), True
    if not changes:
        return last, fitted
    # The judge takes a while to import, and opening or moving a mechanism never needs it.
    from ...core.judge.spatial import judge_spatial

    try:
        return judge_spatial(dimensions.resized(last.mechanism, changes), last.task), False
    except TaskError as error:
        raise TaskError(f"With the new {', '.join(changes)} the mechanism does not assemble. {error}") from None


def _nearest(task: Any, present: SpatialDesign) -> SpatialDesign:
    """Solve the task. Of the sound designs that fit about as well as the best, return the one most like `present`.

    Likeness is measured by how far each rod's ball joints are from those of the nearest present rod.
    """
    from ...core.solve import solve

    result = solve(task)
    sound = [design for design in result.designs if design.sound]
    if not sound:
        raise TaskError(" ".join(["No sound mechanism was found for the target as it is now.", *result.notes]))

    def balls(design: SpatialDesign) -> RealArray:
        shape: Any = design.mechanism
        if isinstance(shape, Rssr):
            return np.array([shape.input_ball + shape.output_ball])
        return np.array([rod.fixed + rod.moving for rod in getattr(shape, "legs", [shape])])

    def distance(design: SpatialDesign) -> float:
        return float(np.linalg.norm(balls(design)[:, None] - balls(present), axis=2).min(axis=1).sum())

    bound = _ERROR_ALLOWANCE * min(design.error["rms"] for design in sound) + 1e-6 * present.size
    return min((design for design in sound if design.error["rms"] <= bound), key=distance)


def _mount_rider(obj: FreeCAD.DocumentObject) -> None:
    """Show the target's first object on the guided body, if it has solids. An RSSR guides no body."""
    carries = obj.Target and not isinstance(properties.task(obj), RssrTask)
    show_rider(obj, targets.solid_part(selected_object(obj.Target[0][0])) if carries else None)


def _write_results(obj: FreeCAD.DocumentObject) -> None:
    """Write the status, the errors and the input's range to the properties of the group Result."""
    model = build.spatial_model(obj)
    design, motion = model.design, model.motion
    source = "Dimensions are as synthesised." if build.last_build(obj).fitted else "Dimensions are set by hand."
    words = ["Follows its target." if obj.FollowTarget else source, *design.remarks]
    words.append(stop_note(obj, model.reached, motion.unit))
    figures = properties.figure_properties(design.error, isinstance(design.mechanism, Rssr))
    if design.transmission_angle is not None:
        figures["TransmissionAngle"] = design.transmission_angle
    travel = f"{motion.lower:.5g}{motion.unit} to {motion.upper:.5g}{motion.unit}"
    status = " ".join(filter(None, words))
    properties.write_figures(obj, status, figures, design.kind, "turns fully" if motion.cyclic else travel)
