"""A dyad, chain, RSSR or platform in a document. Saved files name this module and `SpatialObject`."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass
from typing import Any, Mapping

import FreeCAD
import numpy as np

from ...core.errors import TaskError
from ...core.spatial.designs import SpatialDesign
from ...core.spatial.model import KINDS, Rssr
from ...core.tasks import RssrTask, as_task
from ..common import children, properties, target_placements
from ..common.base import PreparedDesign, hand_over
from ..common.movable import Movable, Travel
from ..common.placements import global_placement
from ..common.references import as_references
from ..common.rider import show_rider
from ..common.rigid_parts import PreparedParts, RigidPartsObject, input_of, stop_note
from ..common.style import Colour
from ..readers.poses import whole
from . import build, dimensions, targets
from .model import TRACER

_TASKS = {"dyad": "spatial-dyad", "chain": "spatial-chain", "rssr": "rssr", "platform": "platform"}


class SpatialObject(RigidPartsObject):
    """The family of spatial mechanisms, made of rods and ball joints."""

    type_name, description, is_flat = "Spatial", "a spatial mechanism", False
    export_refusal = "is a spatial mechanism, which has no plates. Give a .step or .stl file."
    swap_refusal = "one is planar and one is spatial. Make a new linkage."

    def accepts(self, given: Any) -> bool:
        """Whether it is meant as a spatial design, or as the dictionary of one."""
        return isinstance(given, SpatialDesign) or isinstance(given, Mapping) and any(key in given for key in KINDS)

    def prepare(self, given: Any, target: Any, plane: Any, replaced: Any) -> PreparedDesign:
        """One object as the target only rides on the body. Several, or two shafts, are followed."""
        design, references = given, as_references(target)
        if not isinstance(given, SpatialDesign):
            task = as_task(given["task"]) if "task" in given else None
            design = SpatialDesign.from_dict({name: value for name, value in given.items() if name != "task"}, task)
        wanted = _TASKS[design.mechanism.key]
        if getattr(design.task, "type", None) != wanted:
            raise TaskError(f"The design needs its {wanted} task. Give one of a result's designs, or add it as 'task'.")
        plane = FreeCAD.Placement() if plane is None else plane
        follow = len(references) > 1 or bool(references) and isinstance(design.task, RssrTask)
        if follow:
            targets.retarget(design.task, references, plane)
        return PreparedSpatial(references, plane, follow, build.prepare(replaced, design, True))

    def movable(self, obj: Any) -> MovingSpatial:
        return MovingSpatial(obj)

    def equip(self, obj: Any) -> None:
        properties.add_properties(obj, self.type_name, without=("InputAngle", "TimeRatio", "ForceRatio"))
        for name, kind, group, text in (
            ("RodDiameter", "Length", "Parts", "Of the rods; balls and shafts follow it. 0 chooses one to suit."),
            (
                "Tracer",
                "VectorDistance",
                "Control",
                "The traced point: on the body, or from the middle of an RSSR's rod",
            ),
        ):
            obj.addProperty(f"App::Property{kind}", name, group, text)

    def keep_edits(self, obj: Any) -> None:
        for name in properties.driven(obj).values():
            if name == "Placement" or properties.is_dimension(obj, name):
                hand_over(obj, f"{name} has an expression")
        for name in dimensions.changed(obj, build.design_of(obj).mechanism):
            hand_over(obj, f"{name} was set")

    def rebuild(self, obj: Any) -> None:
        self.keep_edits(obj)
        _go_along(obj)
        build.adopt(obj, build.prepare(obj, *_redesigned(obj)))
        _mount(obj)
        _write_results(obj)

    def last_parts(self, obj: Any) -> PreparedParts:
        last = build.last_build(obj)
        return build.prepare(obj, build.design_of(obj), last.fitted, (last.diameter, last.tracer))

    def placements(self, obj: Any, value: float) -> dict[str, Any]:
        return build.placements(build.spatial_model(obj), obj.Placement, value)

    def design_of(self, obj: Any) -> SpatialDesign:
        return build.design_of(obj)

    def icon(self, obj: Any) -> str:
        return "SpatialMotion"

    def colours(self, obj: Any) -> dict[str, Colour]:
        return {build.LINK + name: member.colour for name, member in build.spatial_model(obj).members.items()}

    def printed_solids(self, obj: Any) -> tuple[float, list[Any]]:
        return build.design_of(obj).size, children.solids_except(obj, children.RIDER)


class MovingSpatial(Movable):
    """A spatial object as Animate sees it; see `movable.Movable`."""

    def __init__(self, obj: Any) -> None:
        model = self._model = build.spatial_model(obj)
        self._plane, self._global_plane, self._parts = obj.Placement, global_placement(obj), children.parts_of(obj)
        self.input_property, value = input_of(obj)
        self.value, self.points = model.reached(value), model.points
        motion, (first, last) = model.motion, model.working
        ends = (motion.lower, motion.upper)[:: 1 if last > first else -1]
        ends = (0.0, math.copysign(360, last - first)) if motion.cyclic else ends
        self.travel = Travel(ends[0], ends[1], motion.cyclic, motion.unit)
        self.working = None if ends == (first, last) else Travel(first, last, False, motion.unit)
        self.starts_working = True

    def pose(self, value: float) -> list[tuple[Any, Any]]:
        found = build.placements(self._model, self._plane, value)
        return [(part, found.get(role) or part.Placement) for role, part in self._parts.items()]

    def trace(self, point: str, values: Any) -> Any:
        matrix = np.reshape(self._global_plane.toMatrix().A, (4, 4))
        return np.einsum("ij,nj->ni", matrix[:3, :3], self._model.path(point, values)) + matrix[:3, 3]

    def drawn_trace(self, point: str) -> Any:
        return self._parts.get(children.CURVE) if point == TRACER else None


@dataclass
class PreparedSpatial(PreparedDesign):
    parts: PreparedParts

    def apply(self, obj: Any) -> None:
        with properties.writing(obj):
            obj.Memory = ""
            self.write_target(obj)
            build.adopt(obj, self.parts)


def _go_along(obj: Any) -> None:
    """A target that has moved as a whole takes the mechanism with it, since a new search might find another."""
    move = target_placements.common_move(obj) if obj.FollowTarget else None
    if move is not None:
        obj.Placement = move.multiply(obj.Placement)
    properties.put(obj, "Memory", json.dumps({"stands": target_placements.present(obj)}) if obj.FollowTarget else "")


def _redesigned(obj: Any) -> tuple[SpatialDesign, bool]:
    """The design that the properties ask for, and whether its dimensions are the solver's."""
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
    from ...core.judge.spatial import judged

    try:
        return judged(dimensions.resized(last.mechanism, changes), last.task), False
    except TaskError as error:
        raise TaskError(f"With the new {', '.join(changes)} the mechanism does not assemble. {error}") from None


def _nearest(task: Any, present: SpatialDesign) -> SpatialDesign:
    """Of the sound designs that fit about as well as the best, the one that is most like the present one."""
    from ...core.solve import solve

    result = solve(task)
    sound = [design for design in result.designs if design.sound]
    if not sound:
        raise TaskError(" ".join(["No sound mechanism was found for the target as it is now.", *result.notes]))

    def balls(design: SpatialDesign) -> np.ndarray:
        shape: Any = design.mechanism
        if isinstance(shape, Rssr):
            return np.array([shape.input_ball + shape.output_ball])
        return np.array([rod.fixed + rod.moving for rod in getattr(shape, "legs", [shape])])

    def distance(design: SpatialDesign) -> float:
        return float(np.linalg.norm(balls(design)[:, None] - balls(present), axis=2).min(axis=1).sum())

    bound = 2 * min(design.error["rms"] for design in sound) + 1e-6 * present.size
    return min((design for design in sound if design.error["rms"] <= bound), key=distance)


def _mount(obj: Any) -> None:
    carries = obj.Target and not isinstance(properties.task(obj), RssrTask)
    show_rider(obj, targets.solid_part(whole(obj.Target[0][0])) if carries else None)


def _write_results(obj: Any) -> None:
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
