"""The planar linkage as a document object. Saved files name this module and `LinkageObject`.

Its dimensions come from one of two sources. While `FollowTarget` is on, it is refitted whenever its target changes, or
takes the shape of the sketch that it was drawn in. Once the user sets a dimension, `FollowTarget` goes off, and the
linkage is only measured against its task. Turning `InputAngle` moves the parts and rebuilds nothing.

The proxy holds no state: `common/properties.py` lists the properties that do. The parts are made in `planar/`.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.arrays import RealArray
from ..core.errors import AssemblyError, TaskError
from ..core.linkage.assembly import resized
from ..core.linkage.model import Linkage
from ..core.results import Design
from ..core.tasks import LinkageTask, Task
from .common import base, children, properties, style
from .common.base import MechanismObject, PreparedDesign, Replaced, stop_following, yield_to_expressions
from .common.movable import Movable, Travel
from .common.placements import global_placement, lay_on, lies_on, same_placement
from .common.references import Reference, as_references
from .planar import build, follow_target, model, moving_parts, part_sizes, parts_list, skeleton, sketch_marks
from .planar.model import PlanarModel, changed_dimensions, planar_model
from .planar.pieces import TRACER
from .planar.prepare import prepare_linkage


class LinkageObject(MechanismObject):
    """The family of planar linkages, whether synthesised, drawn in a sketch or given as a `Linkage`."""

    type_name, description = model.TYPE_NAME, "a planar linkage"
    tools = (*MechanismObject.tools, "analyse", "check", "improve", "parts", "link_body", "mobility", "compliant")
    exports, export_refusal = (base.PLATES, base.SOLIDS, base.PARTS_LIST, base.ASSEMBLY), ""

    def accepts(self, given: Any) -> bool:
        return True

    def prepare(self, given: Any, target: Any, plane: FreeCAD.Placement | None, replaced: Replaced) -> PreparedDesign:
        return prepare_linkage(given, as_references(target), plane, replaced)

    def mustExecute(self, obj: FreeCAD.DocumentObject) -> bool:
        """Ask for the recomputes that FreeCAD misses: after a Part round the target moved, or for a bare copy."""
        try:
            if obj.FollowTarget and follow_target.record_of(obj).copies_have_moved(as_references(obj.Target)):
                return True
            return not children.is_complete(obj) or _has_left_its_target(obj)
        except TaskError:
            return False

    def equip(self, obj: FreeCAD.DocumentObject) -> None:
        properties.add_properties(obj, self.type_name)
        part_sizes.add_properties(obj)

    def update(self, obj: FreeCAD.DocumentObject) -> None:
        try:
            note = _update(obj)
            if not build.is_current(obj):
                moving_parts.adopt(obj, obj.Design, build.prepare(obj, obj.Design, obj.Task))
            part_sizes.write(obj, build.last_build(obj).stock)
            if not math.isfinite(obj.InputAngle.Value):
                raise TaskError(f"InputAngle is {obj.InputAngle.Value}. Give a finite angle.")
            model.write_results(obj, _status(obj, note))
        finally:
            # The last good shape still turns.
            last = planar_model(obj)
            if not children.is_complete(obj):
                moving_parts.rebuild(obj, build.prepare(obj, obj.Design, obj.Task, build.last_build(obj).stock))
            moving_parts.move(obj, last.motion)
            children.settle(obj)

    def react(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name in ("InputAngle", "Placement"):
            if name == "Placement" and _has_left_its_target(obj):
                stop_following(obj, "Placement was set")
            moving_parts.move(obj, planar_model(obj).motion)
        elif name == "Preset" or name in part_sizes.SIZES:
            part_sizes.note_edit(obj, name)
        elif name == "ExpressionEngine":
            yield_to_expressions(obj)
        elif name in planar_model(obj).dimensions and name in changed_dimensions(obj, planar_model(obj)):
            stop_following(obj, f"{name} was set")

    def keep_edits(self, obj: FreeCAD.DocumentObject) -> None:
        for name in changed_dimensions(obj, planar_model(obj)):
            stop_following(obj, f"{name} was set")
        part_sizes.keep_edits(obj, build.last_build(obj).stock)

    def movable(self, obj: FreeCAD.DocumentObject) -> MovingLinkage:
        return MovingLinkage(obj)

    def design_of(self, obj: FreeCAD.DocumentObject) -> Design | None:
        design = planar_model(obj).design
        return None if design is None else replace(design, task=properties.task(obj))

    def rigid_model(self, obj: FreeCAD.DocumentObject) -> Design | Linkage:
        """Return what a compliant task converts: the design, which knows its working range, or else the linkage."""
        return self.design_of(obj) or planar_model(obj).linkage

    def target_of(self, obj: FreeCAD.DocumentObject) -> list[Reference]:
        """Return the target. A linkage that was drawn in a sketch has no task, so its sketch does not count."""
        return [] if sketch_marks.is_drawn(obj) else super().target_of(obj)

    def target_plane(self, obj: FreeCAD.DocumentObject) -> FreeCAD.Placement:
        if model.is_linkage(obj) and self.target_of(obj):
            return follow_target.target_plane(obj, follow_target.record_of(obj))
        return super().target_plane(obj)

    def colours(self, obj: FreeCAD.DocumentObject) -> dict[str, style.Colour]:
        linkage = planar_model(obj).linkage
        links = moving_parts.carrying_links(obj).items()
        plates = {role: link for role, link in links if link and not role.startswith(("pin:", "pillar:", "fittings:"))}
        painted = {role: style.link_colour(linkage, link) for role, link in plates.items()}
        return {**painted, TRACER: style.TRACE_COLOUR}

    def editor(self, obj: FreeCAD.DocumentObject) -> str:
        return "from_sketch" if sketch_marks.is_drawn(obj) else "synthesis"

    def plate_faces(self, obj: FreeCAD.DocumentObject) -> list[tuple[str, Part.Face]]:
        return parts_list.plate_faces(obj)

    def printed_solids(self, obj: FreeCAD.DocumentObject) -> tuple[float, list[Part.Solid]]:
        return planar_model(obj).motion.size, parts_list.printed_solids(obj)


class MovingLinkage(Movable):
    """The motion of a planar linkage object, for Animate. The input is an angle in degrees from the first position."""

    input_property = "InputAngle"

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        last = planar_model(obj)
        self._motion, linkage = last.motion, last.linkage
        self._plane, self._global_plane = obj.Placement, global_placement(obj)
        found, links = children.parts_of(obj), moving_parts.carrying_links(obj)
        self._parts = [(found[role], link) for role, link in links.items() if link and role in found]
        self._curve = found.get(children.CURVE)
        self.value = moving_parts.clamp_angle(self._motion, obj.InputAngle.Value)
        moving = [joint for joint in linkage.joints if joint not in linkage.links["ground"]]
        output = linkage.links.get(linkage.output or "", ())
        self.points = sorted(moving, key=lambda joint: (joint != linkage.tracer, joint not in output))

        stored = properties.task(obj)
        task = stored if isinstance(stored, LinkageTask) else None
        reach = task.reach if task else None
        first, final = reach or (last.design.working_range if last.design else (0.0, 0.0))
        backwards = final < first
        if self._motion.turns_fully:
            self.travel = Travel(0.0, -self._motion.period if backwards else self._motion.period, True)
        else:
            lower, upper = self._motion.lower, self._motion.upper
            self.travel = Travel(upper, lower, False) if backwards else Travel(lower, upper, False)
        first, final = moving_parts.clamp_angle(self._motion, first), moving_parts.clamp_angle(self._motion, final)
        if first != final and not (task and task.cyclic):
            self.working = Travel(first, final, False)
        self.starts_working = task is not None and not task.runs_past_targets and not task.crank

    def pose(self, value: float) -> list[tuple[FreeCAD.DocumentObject, FreeCAD.Placement]]:
        placements = moving_parts.link_placements(self._motion, self._plane, value)
        if not placements:
            return [(part, part.Placement) for part, _ in self._parts]
        return [(part, children.seated(part, placements[link])) for part, link in self._parts]

    def trace(self, point: str, values: RealArray) -> RealArray:
        path = self._motion.at(values).joint(point)
        path = np.where(np.isfinite(path), path, self._motion.linkage.point(point))
        matrix = np.reshape(self._global_plane.toMatrix().A, (4, 4))
        return np.outer(path.real, matrix[:3, 0]) + np.outer(path.imag, matrix[:3, 1]) + matrix[:3, 3]

    def drawn_trace(self, point: str) -> FreeCAD.DocumentObject | None:
        return self._curve if point == self._motion.linkage.tracer else None


def _has_left_its_target(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether a linkage that follows a target no longer lies in that target's plane."""
    if not (obj.FollowTarget and obj.Target):
        return False
    return not lies_on(obj, follow_target.target_plane(obj, follow_target.record_of(obj)))


def _update(obj: FreeCAD.DocumentObject) -> str:
    """Bring the design up to date with the target and the dimensions, and return any note for `Status`.

    The target is read first, and if its shape has changed the task takes its new points or poses. A changed task or
    dimension then leads to a refit, or only to new errors if the linkage does not follow. Last, the linkage is laid on
    its target's plane. If a step fails, the last good design stays.
    """
    last, task, record = planar_model(obj), properties.task(obj), follow_target.record_of(obj)
    _take_skeleton_edits(obj, last)
    yield_to_expressions(obj)
    if obj.FollowTarget and sketch_marks.is_drawn(obj):
        _follow_bars(obj, last)
        return ""
    task_text, note, target = obj.Task, "", None
    if obj.FollowTarget or (obj.Target and follow_target.can_follow(task)):
        try:
            target = follow_target.read_target(obj, task, record)
            if not record.has_shape_of(target):
                task = target.retarget(task)
                task_text = properties.task_text(task)
                record = record.updated_from(target)
        except TaskError as error:
            if obj.FollowTarget:
                raise
            note = f"The errors are for the target as it was. {error}"

    changes = changed_dimensions(obj, last)
    stale = bool(changes) or follow_target.checksum(task_text) != record.task
    if stale or (obj.FollowTarget and not record.fitted):
        untouched = record.fitted and not changes and follow_target.checksum(obj.Task) == record.task
        design = _redesign(last, task, changes, obj.FollowTarget, properties.task(obj) if untouched else None)
        text = model.design_text(design)
        moving_parts.adopt(obj, text, build.prepare(obj, text, task_text))
        record = record._replace(task=follow_target.checksum(task_text), fitted=obj.FollowTarget)
    if target is not None and obj.FollowTarget:
        moved = record.copies_have_moved(target.references)
        if moved or not same_placement(target.plane, follow_target.target_plane(obj, record)):
            record = record.updated_from(target)
        lay_on(obj, target.plane)
    elif target is not None and not lies_on(obj, target.plane):
        note = "It has left its target; the errors are those that it would have there."
    if target is not None:
        follow_target.mount_rider(obj, target, task)
    properties.put(obj, "Task", task_text)
    if record is not follow_target.record_of(obj):
        obj.Memory = record.text()
    return note


def _follow_bars(obj: FreeCAD.DocumentObject, last: PlanarModel) -> None:
    """Give the linkage the shape and the plane of the sketch that it was drawn in."""
    linkage, marks = sketch_marks.reread(obj)
    if linkage == last.linkage:
        model.write_dimensions(obj, last)
    else:
        text = model.design_text(linkage)
        moving_parts.adopt(obj, text, build.prepare(obj, text, obj.Task))
    sketch_marks.remember(obj, marks)
    lay_on(obj, global_placement(sketch_marks.sketch_of(obj)))


def _redesign(
    last: PlanarModel, task: Task | None, changes: dict[str, float], follow: bool, fitted_to: Task | None
) -> Design | Linkage:
    """Return the design with changed dimensions: refitted to the task if it is to `follow`, and else only measured.

    `fitted_to` is the task that the present dimensions were solved for, if they were. It tells the refit how far the
    target has moved.
    """
    try:
        linkage = resized(last.linkage, changes) if changes else last.linkage
    except AssemblyError as error:
        if not follow:
            raise AssemblyError(f"With the new {', '.join(changes)} the linkage does not assemble. {error}") from None
        linkage = last.linkage
    if task is None:
        return linkage
    # The solver takes a while to import, and opening or turning a linkage never needs it.
    from ..core.judge.remeasure import measure
    from ..core.solve import refit

    if not follow:
        return measure(task, linkage, last.design.input_angles if last.design else ())
    return refit(task, replace(last.design or measure(task, linkage, ()), linkage=linkage, task=fitted_to))


def _take_skeleton_edits(obj: FreeCAD.DocumentObject, last: PlanarModel) -> None:
    """Copy any dimension that the user has typed into the skeleton, the linkage's own sketch, to its property."""
    sketch = children.parts_of(obj).get(children.SKELETON)
    if sketch is None:
        return
    edits = skeleton.edits(sketch, last)
    for name, value in edits.items():
        if name in properties.driven(obj).values():
            FreeCAD.Console.PrintWarning(f"{name} of '{obj.Label}' has an expression, so the skeleton cannot set it.\n")
        else:
            stop_following(obj, f"{name} was set in the skeleton")
            setattr(obj, name, value)
    if edits:
        # Should the edit not assemble, the property holds it and the skeleton keeps the last good shape.
        skeleton.draw(sketch, last.motion)


def _status(obj: FreeCAD.DocumentObject, note: str) -> str:
    """Return the text of `Status`: what sets the dimensions, the `note` on the target, and anything that is wrong."""
    last = planar_model(obj)
    follows = "Follows its sketch." if sketch_marks.is_drawn(obj) else "Follows its target."
    solved = last.design is not None and not obj.Target and follow_target.record_of(obj).fitted
    fixed = "Dimensions are as synthesised." if solved else "Dimensions are set by hand."
    words = [follows if obj.FollowTarget else fixed, note]
    if last.design is not None and last.design.defects:
        words += last.design.remarks or [f"Defects: {', '.join(last.design.defects)}."]
    stop = moving_parts.clamp_angle(last.motion, obj.InputAngle.Value)
    if stop != obj.InputAngle.Value:
        words.append(f"The input stops at {stop:.2f}°.")
    return " ".join(filter(None, [*words, *build.last_build(obj).notes]))
