"""A compliant mechanism as a document object. Saved files name this module and `CompliantObject`.

Its one part is the solid in its unbent shape, as it is made. The fields of its task are properties. Changing one, or
changing the rigid linkage that it was converted from and follows, sizes the flexures anew.
"""

from __future__ import annotations

import json
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Mapping

import FreeCAD
import numpy as np
import Part

from ...core.arrays import RealArray
from ...core.compliant.designs import CompliantDesign
from ...core.errors import TaskError
from ...core.progress import Progress
from ...core.results import Result
from ...core.tasks import CompliantTask, as_task
from ..common import children, properties
from ..common.base import PLATES, SOLIDS, MechanismObject, PreparedDesign, Replaced, stop_following
from ..common.movable import Movable, Travel
from ..common.placements import global_placement, lay_on, lies_on, same_placement, vector
from ..common.references import Reference, as_references
from ..common.rigid_parts import PreparedParts
from ..common.shapes import flat_side
from ..common.style import BODY_COLOUR, Colour
from ..planar.model import is_linkage, planar_model
from . import task_properties
from .solid import Skin, solid_of

SOLID = "link:whole"
# The shared properties that this family does without.
_UNUSED = ("Build", "Memory", "InputAngle", "TimeRatio", "TransmissionAngle", "MaxAngleError", "RmsAngleError")
_RESULTS = {
    "thickness": ("FlexureThickness", "Length", "Of the thinnest flexure"),
    "force": ("PeakForce", "Float", "The largest force on the handle in N, or torque on the input in N·mm"),
    "stress": ("PeakStress", "Float", "The largest stress on the way, in MPa"),
    "stable": ("StablePositions", "FloatList", "The inputs at which it stays when it is let go, in mm or degrees"),
}


class CompliantObject(MechanismObject):
    """The family of one-piece mechanisms that move by bending."""

    type_name, description = "Compliant", "a compliant mechanism"
    exports, export_refusal = (PLATES, SOLIDS), "is all one piece. Give a .dxf, .svg, .step or .stl file."
    swap_refusal = "only one is compliant. Make a new mechanism."

    def accepts(self, given: Any) -> bool:
        """Return whether `given` is a compliant task, its result or its design, or the dictionary of one of them."""
        if isinstance(given, Mapping):
            return given.get("type") == CompliantTask.type or self.accepts(given.get("task"))
        return isinstance(given.task if isinstance(given, (Result, CompliantDesign)) else given, CompliantTask)

    def prepare(self, given: Any, target: Any, plane: FreeCAD.Placement | None, replaced: Replaced) -> PreparedDesign:
        """Size the design and make its solid. `target` is the linkage object that it converts, if any."""
        design, follow = _as_design(given), False
        references = as_references([source for source, _ in as_references(target)])
        if references:
            source = _source(references)
            task = _following(design.task, source)
            design = design if task == design.task else _sized(task, design.flexure)
            follow = plane is None or same_placement(plane, global_placement(source))
            plane = global_placement(source) if plane is None else plane
        return PreparedCompliant(references, plane or FreeCAD.Placement(), follow, design, solid_of(design))

    def mustExecute(self, obj: FreeCAD.DocumentObject) -> bool:
        """Ask for the recomputes that FreeCAD misses: after a Part round the target moved, or for a bare copy."""
        sources = [source for source, _ in obj.Target] if obj.FollowTarget else []
        return not self.is_complete(obj) or not all(lies_on(obj, global_placement(source)) for source in sources)

    def movable(self, obj: FreeCAD.DocumentObject) -> MovingFlexures:
        return MovingFlexures(obj)

    def equip(self, obj: FreeCAD.DocumentObject) -> None:
        properties.add_properties(obj, self.type_name, without=(*_UNUSED, "ForceRatio"))
        for name, kind, text in _RESULTS.values():
            properties.add(obj, name, kind, "Result", properties.READ_ONLY, text)

    def react(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "Placement":
            stop_following(obj, "Placement was set")
            children.place(obj, {SOLID: obj.Placement})

    def update(self, obj: FreeCAD.DocumentObject) -> None:
        try:
            design = design_of(obj)
            task = task_properties.read(obj, design.task)
            if obj.FollowTarget and obj.Target:
                source = _source(as_references(obj.Target))
                task = _following(task, source)
                lay_on(obj, global_placement(source))
            if task != design.task:
                design = _sized(task, design.flexure)
                _adopt(obj, design, solid_of(design))
            elif not self.is_complete(obj):
                _adopt(obj, design, solid_of(design))
            _write_results(obj, design)
        finally:
            children.place(obj, {SOLID: obj.Placement})
            children.settle(obj)

    def is_complete(self, obj: FreeCAD.DocumentObject) -> bool:
        return SOLID in children.parts_of(obj)

    def design_of(self, obj: FreeCAD.DocumentObject) -> CompliantDesign:
        return design_of(obj)

    def icon(self, obj: FreeCAD.DocumentObject) -> str:
        return "Compliant"

    def colours(self, obj: FreeCAD.DocumentObject) -> dict[str, Colour]:
        return dict.fromkeys(children.parts_of(obj), BODY_COLOUR)

    def plate_faces(self, obj: FreeCAD.DocumentObject) -> list[tuple[str, Part.Face]]:
        return [(obj.Label, flat_side(obj.Label, solid)) for solid in self.printed_solids(obj)[1]]


class MovingFlexures(Movable):
    """The motion of a compliant object, for Animate. A mesh bends in place of the solid; no position can be kept."""

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        design = design_of(obj)
        shape, self._bending, self.plane = design.shape, design.bending, global_placement(obj)
        self.travel = Travel(*shape.travel, False, "°" if shape.drive == "turn" else " mm")
        self.value, self.skin, self.bent = shape.rest, _skin(obj.Design, obj.Task), list(obj.Parts)
        has_tip = shape.tip != shape.handle
        self._points = {"tip": shape.tip, "handle": shape.handle} if has_tip else {"handle": shape.handle}
        self.points = list(self._points)

    def trace(self, point: str, values: RealArray) -> RealArray:
        path = np.interp(values, self._bending.inputs, self._bending.path(self._points[point]))
        return np.array([tuple(self.plane.multVec(vector(place))) for place in path.tolist()])


@dataclass
class PreparedCompliant(PreparedDesign):
    """A compliant design with its solid. Applying it hides the linkage that it converts."""

    design: CompliantDesign
    solid: Part.Shape

    def default_name(self) -> str:
        return "Compliant"

    def replaced_properties(self, obj: FreeCAD.DocumentObject) -> set[str]:
        return task_properties.changed(obj, self.design.task)

    def apply(self, obj: FreeCAD.DocumentObject) -> None:
        with properties.writing(obj):
            self.write_target(obj)
            _adopt(obj, self.design, self.solid)
        for source, _ in self.references:
            source.Visibility = False


def design_of(obj: FreeCAD.DocumentObject) -> CompliantDesign:
    """Return the last good design, with its task."""
    properties.check_format(obj)
    return _read(obj.Design, obj.Task)


@lru_cache(maxsize=16)
def _read(design: str, task: str) -> CompliantDesign:
    if not isinstance(properties.read_task(task), CompliantTask):
        raise TaskError("The Task property holds no compliant task. Undo the change to it.")
    return CompliantDesign.from_dict(properties.read_json(design, "Design"), properties.read_task(task))


@lru_cache(maxsize=4)
def _skin(design: str, task: str) -> Skin:
    return Skin(_read(design, task))


def _as_design(given: Any) -> CompliantDesign:
    """Return the design for whatever `accepts` took. A bare task is solved."""
    if isinstance(given, Mapping):
        if "designs" in given:
            given = Result.from_dict(given)
        elif "task" in given:
            fields = {name: value for name, value in given.items() if name != "task"}
            given = CompliantDesign.from_dict(fields, as_task(given["task"]))
        else:
            given = as_task(given)
    if isinstance(given, CompliantTask):
        return _sized(given)
    return _best(given) if isinstance(given, Result) else given


def _sized(task: CompliantTask, flexure: str = "") -> CompliantDesign:
    """Solve the task, and return its best design, or the one with this kind of `flexure`."""
    from ...core.synthesis.compliant import solve_compliant

    return _best(solve_compliant(task, Progress()), flexure)


def _best(result: Result[CompliantDesign], flexure: str = "") -> CompliantDesign:
    """Return the design with this kind of `flexure`, so that an edit does not jump to another, or else the first."""
    if not result.designs:
        raise TaskError(" ".join(result.notes))
    return next((design for design in result.designs if design.flexure == flexure), result.designs[0])


def _source(references: list[Reference]) -> FreeCAD.DocumentObject:
    """Return the one planar linkage object that the references name. Raises TaskError for anything else."""
    if len(references) != 1 or not is_linkage(references[0][0]):
        raise TaskError("A compliant mechanism can follow only one planar linkage object. Give that as its target.")
    return references[0][0]


def _following(task: CompliantTask, source: FreeCAD.DocumentObject) -> CompliantTask:
    """Return the task with the linkage that the object `source` has now."""
    if task.linkage is None:
        raise TaskError(f"A {task.mechanism} follows no target. Leave it out, or give a placement.")
    return replace(task, linkage=planar_model(source).linkage)


def _adopt(obj: FreeCAD.DocumentObject, design: CompliantDesign, solid: Part.Shape) -> None:
    """Write a design with its task, its properties and its solid to `obj`."""
    texts = {"Task": properties.task_text(design.task), "Design": json.dumps(design.to_dict())}
    PreparedParts(texts, {SOLID: "Solid"}, {SOLID: solid}).install(obj)
    task_properties.write(obj, design.task)


def _write_results(obj: FreeCAD.DocumentObject, design: CompliantDesign) -> None:
    """Write the flexures' thickness, the peak force and stress, and the errors to the group Result."""
    figures = {**design.figures, "stable": list(design.stable_positions)}
    for figure, (name, _, _) in _RESULTS.items():
        properties.put(obj, name, figures[figure])
    unit, (first, last) = "°" if design.task.linkage else " mm", design.shape.travel
    status = "Follows its linkage." if obj.FollowTarget and obj.Target else "Its properties set its shape."
    kind = f"{design.flexure} {design.task.mechanism}"
    errors = properties.figure_properties(design.error, False)
    properties.write_figures(obj, status, errors, kind, f"{first:.4g}{unit} to {last:.4g}{unit}")
