"""The linkage in a document: what it does when a property changes, and on a recompute.

Saved files name this module and `LinkageObject`. The proxy holds no state; `record` lists where that is.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import FreeCAD
import numpy as np

from ..core.errors import AssemblyError, TaskError
from ..core.linkage.model import Linkage
from ..core.linkage.motion import resized
from ..core.results import Design
from ..core.tasks import DwellTask, GenerateTask, LinkageTask, PathTask, QuickReturnTask, Task
from .common import carried_part, children, follow_target, properties
from .common.failure import failure
from .common.movable import Travel
from .planar import build, part_sizes, skeleton, sketch_marks
from .readers import spreadsheet
from .readers.path import as_references, global_placement


class Stateless:
    """A proxy with nothing to save, under the names that old and new FreeCADs call."""

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads


class MechanismObject(Stateless):
    """What the proxies of all mechanisms share. The first four methods are their own, and may raise TaskError."""

    def equip(self, obj: Any) -> None:
        """Give a new object its properties."""
        raise NotImplementedError

    def update(self, obj: Any) -> None:
        """Bring the design and the parts up to date."""
        raise NotImplementedError

    def react(self, obj: Any, name: str) -> None:
        """Do what cannot wait for a recompute, now that the user has set a property."""
        raise NotImplementedError

    def keep_edits(self, obj: Any) -> None:
        """Honour dimensions and sizes that were set while `obj` had no proxy to notice it."""
        raise NotImplementedError

    def execute(self, obj: Any) -> None:
        try:
            properties.check_format(obj)
            with properties.writing(obj):
                self.update(obj)
        except TaskError as error:
            if not properties.is_newer(obj):
                with properties.writing(obj):
                    properties.write_figures(obj, str(error), {})
            raise failure(obj, str(error)) from None

    def onChanged(self, obj: Any, name: str) -> None:
        if "Restore" in obj.State or properties.is_newer(obj):
            return
        properties.hide_if_unknown(obj, name)
        try:
            properties.stamp_format(obj, name)
            if properties.user_is_writing(obj):
                self.react(obj, name)
        except TaskError:
            pass  # the next recompute marks the object with the reason

    def onDocumentRestored(self, obj: Any) -> None:
        try:
            properties.check_format(obj)
        except TaskError as error:
            FreeCAD.Console.PrintWarning(f"{error}\n")
            return
        with properties.writing(obj):
            properties.restore_unit(obj)
            if obj.Document.Importing:
                children.disown_shared(obj)
        children.dress(obj)


class LinkageObject(MechanismObject):
    def mustExecute(self, obj: Any) -> bool:
        """Catch what touches nothing: a moved Part or body round the target, and a copy that has no parts yet."""
        try:
            if obj.FollowTarget and follow_target.memory_of(obj).has_lost_a_copy(as_references(obj.Target)):
                return True
            return not children.is_complete(obj) or _has_left_its_target(obj)
        except TaskError:
            return False

    def equip(self, obj: Any) -> None:
        properties.add_properties(obj)
        part_sizes.add_properties(obj)

    def update(self, obj: Any) -> None:
        _recompute(obj)

    def react(self, obj: Any, name: str) -> None:
        _react(obj, name)

    def keep_edits(self, obj: Any) -> None:
        for name in properties.changed_dimensions(obj, properties.built(obj)):
            hand_over(obj, f"{name} was set")
        part_sizes.keep_edits(obj, build.last_build(obj).stock)

    def movable(self, obj: Any) -> MovingLinkage:
        return MovingLinkage(obj)

    def rigid_model(self, obj: Any) -> Design | Linkage:
        """What a compliant task takes from the object: its design, which knows its working range, or its linkage."""
        last = properties.built(obj)
        return replace(last.design, task=properties.task(obj)) if last.design else last.linkage


class MovingLinkage:
    """A linkage object as Animate sees it; see `movable.Movable`."""

    input_property = "InputAngle"

    def __init__(self, obj: Any) -> None:
        last = properties.built(obj)
        self._motion, linkage = last.motion, last.linkage
        self._plane, self._global_plane = obj.Placement, global_placement(obj)
        found = children.parts_of(obj)
        self._parts = [(found[role], link) for role, link in children.carriers(obj).items() if link and role in found]
        self._curve = found.get(children.CURVE)
        self.value = children.reached(self._motion, obj.InputAngle.Value)
        moving = [joint for joint in linkage.joints if joint not in linkage.links["ground"]]
        output = linkage.links.get(linkage.output or "", ())
        self.points = sorted(moving, key=lambda joint: (joint != linkage.tracer, joint not in output))

        task = properties.task(obj)
        reach = task.reach if isinstance(task, LinkageTask) else None
        first, final = reach or (last.design.working_range if last.design else (0.0, 0.0))
        backwards = final < first
        if self._motion.turns_fully:
            self.travel = Travel(0.0, -self._motion.period if backwards else self._motion.period, True)
        else:
            lower, upper = self._motion.lower, self._motion.upper
            self.travel = Travel(upper, lower, False) if backwards else Travel(lower, upper, False)
        first, final = children.reached(self._motion, first), children.reached(self._motion, final)
        cyclic = getattr(task, "closed", False) or isinstance(task, (QuickReturnTask, DwellTask, GenerateTask))
        whole = first == final or cyclic
        self.working = None if whole else Travel(first, final, False)
        # Beyond its poses a lid would swing through its box, and beyond its range a function means nothing.
        # Beyond an open path nothing keeps the links to their regions.
        free = isinstance(task, PathTask) and not (task.limits.keep_in or task.limits.keep_out)
        self.starts_working = isinstance(task, LinkageTask) and not free and not task.crank

    def pose(self, value: float) -> list[tuple[Any, Any]]:
        placements = children.link_placements(self._motion, self._plane, value)
        return [
            (part, children.seated(part, placements[link]) if placements else part.Placement)
            for part, link in self._parts
        ]

    def trace(self, point: str, values: Any) -> Any:
        path = self._motion.at(values).joint(point)
        path = np.where(np.isfinite(path), path, self._motion.linkage.point(point))
        matrix = np.reshape(self._global_plane.toMatrix().A, (4, 4))
        return np.outer(path.real, matrix[:3, 0]) + np.outer(path.imag, matrix[:3, 1]) + matrix[:3, 3]

    def drawn_trace(self, point: str) -> Any:
        return self._curve if point == self._motion.linkage.tracer else None


def adopt(obj: Any, text: str, kit: build.Kit) -> None:
    """Make the design in `text`, whose `kit` is ready, the one that `obj` shows."""
    new = properties.read_design(text)
    obj.Design = text
    properties.write_dimensions(obj, new)
    children.rebuild(obj, kit)


def _react(obj: Any, name: str) -> None:
    if name in ("InputAngle", "Placement"):
        if name == "Placement" and _has_left_its_target(obj):
            hand_over(obj, "Placement was set")
        children.move(obj, properties.built(obj).motion)
    elif name == "Preset" or name in part_sizes.SIZES:
        part_sizes.note_edit(obj, name)
    elif name == "ExpressionEngine":
        _yield_to_expressions(obj, properties.built(obj))
    elif name in properties.built(obj).dimensions and name in properties.changed_dimensions(obj, properties.built(obj)):
        hand_over(obj, f"{name} was set")


def hand_over(obj: Any, reason: str) -> None:
    """The next refit would overwrite what the user has set, so stop following."""
    if obj.FollowTarget:
        obj.FollowTarget = False
        FreeCAD.Console.PrintWarning(
            f"{reason}, so '{obj.Label}' no longer follows its target. Switch FollowTarget on to fit it again.\n"
        )


def _yield_to_expressions(obj: Any, last: properties.Built) -> None:
    for name in properties.driven(obj).values():
        if name in last.dimensions or name == "Placement":
            hand_over(obj, f"{name} has an expression")


def _has_left_its_target(obj: Any) -> bool:
    if not (obj.FollowTarget and obj.Target):
        return False
    plane = follow_target.target_plane(obj, follow_target.memory_of(obj))
    return not children.same_placement(obj.Placement, follow_target.local(obj, plane))


def _recompute(obj: Any) -> None:
    try:
        note = _update(obj)
        if not build.is_current(obj):
            adopt(obj, obj.Design, build.prepare(obj, obj.Design, obj.Task))
        part_sizes.write(obj, build.last_build(obj).stock)
        if not math.isfinite(obj.InputAngle.Value):
            raise TaskError(f"InputAngle is {obj.InputAngle.Value}. Give a finite angle.")
        properties.write_results(obj, _status(obj, note), properties.built(obj), properties.task(obj))
    finally:
        # The last good shape still turns.
        last = properties.built(obj)
        if not children.is_complete(obj):
            children.rebuild(obj, build.prepare(obj, obj.Design, obj.Task, build.last_build(obj).stock))
        children.move(obj, last.motion)
        children.settle(obj)


def _update(obj: Any) -> str:
    """Bring the design up to date, writing nothing of it unless all goes well. Returns any note on the target."""
    last, task, memory = properties.built(obj), properties.task(obj), follow_target.memory_of(obj)
    _take_skeleton_edits(obj, last)
    _yield_to_expressions(obj, last)
    if obj.FollowTarget and sketch_marks.is_drawn(obj):
        _follow_bars(obj, last)
        return ""
    task_text, note, target = obj.Task, "", None
    if isinstance(task, follow_target.FOLLOWED) and obj.Target or obj.FollowTarget:
        try:
            target = follow_target.read_target(obj, task, memory)
            if not memory.knows(target):
                task = target.retarget(task)
                task_text = follow_target.task_text(task)
                memory = memory.having_seen(target)
        except TaskError as error:
            if obj.FollowTarget:
                raise
            note = f"The errors are for the target as it was. {error}"

    changes = properties.changed_dimensions(obj, last)
    stale = bool(changes) or follow_target.checksum(task_text) != memory.task
    if stale or obj.FollowTarget and not memory.fitted:
        untouched = memory.fitted and not changes and follow_target.checksum(obj.Task) == memory.task
        design = _redesign(last, task, changes, obj.FollowTarget, properties.task(obj) if untouched else None)
        text = properties.design_text(design)
        adopt(obj, text, build.prepare(obj, text, task_text))
        memory = memory._replace(task=follow_target.checksum(task_text), fitted=obj.FollowTarget)
    if target is not None and obj.FollowTarget:
        moved = memory.has_lost_a_copy(target.references)
        if moved or not children.same_placement(target.plane, follow_target.target_plane(obj, memory)):
            memory = memory.having_seen(target)
        if not children.same_placement(obj.Placement, follow_target.local(obj, target.plane)):
            obj.Placement = follow_target.local(obj, target.plane)
    elif target is not None and not children.same_placement(obj.Placement, follow_target.local(obj, target.plane)):
        note = "It has left its target; the errors are those that it would have there."
    if target is not None:
        carried_part.mount(obj, target, task)
    properties.put(obj, "Task", task_text)
    if memory is not follow_target.memory_of(obj):
        obj.Memory = memory.text()
    return note


def _follow_bars(obj: Any, last: properties.Built) -> None:
    """Take the shape and the plane of the sketch that the linkage was drawn in."""
    linkage, marks = sketch_marks.reread(obj)
    if linkage == last.linkage:
        properties.write_dimensions(obj, last)
    else:
        text = properties.design_text(linkage)
        adopt(obj, text, build.prepare(obj, text, obj.Task))
    sketch_marks.remember(obj, marks)
    plane = follow_target.local(obj, global_placement(sketch_marks.sketch_of(obj)))
    if not children.same_placement(obj.Placement, plane):
        obj.Placement = plane


def _redesign(
    last: properties.Built, task: Task | None, changes: dict[str, float], follow: bool, fitted_to: Task | None
) -> Design | Linkage:
    """The design with changed dimensions: refitted to the task if it is to `follow`, and otherwise only measured.

    `fitted_to` is the task that the dimensions were solved for, if they were. It tells how big the edit is.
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


def _take_skeleton_edits(obj: Any, last: properties.Built) -> None:
    """A dimension typed into the skeleton counts as typed into its property."""
    sketch = children.parts_of(obj).get(children.SKELETON)
    if sketch is None:
        return
    edits = skeleton.edits(sketch, last)
    for name, value in edits.items():
        if name in properties.driven(obj).values():
            FreeCAD.Console.PrintWarning(f"{name} of '{obj.Label}' has an expression, so the skeleton cannot set it.\n")
        else:
            hand_over(obj, f"{name} was set in the skeleton")
            setattr(obj, name, value)
    if edits:
        # Should the edit not assemble, the property holds it and the skeleton keeps the last good shape.
        skeleton.draw(sketch, last.motion)


def _status(obj: Any, note: str) -> str:
    last = properties.built(obj)
    follows = "Follows its sketch." if sketch_marks.is_drawn(obj) else "Follows its target."
    solved = last.design is not None and not obj.Target and follow_target.memory_of(obj).fitted
    fixed = "Dimensions are as synthesised." if solved else "Dimensions are set by hand."
    words = [follows if obj.FollowTarget else fixed, note]
    if last.design is not None and last.design.defects:
        words += last.design.remarks or [f"Defects: {', '.join(last.design.defects)}."]
    stop = children.reached(last.motion, obj.InputAngle.Value)
    if stop != obj.InputAngle.Value:
        words.append(f"The input stops at {stop:.2f}°.")
    return " ".join(filter(None, [*words, *build.last_build(obj).notes]))


class _Observer:
    """Does for every mechanism what its proxy is not told of, or is told of too early."""

    def __init__(self) -> None:
        self._visible_before: list[tuple[Any, bool]] = []

    def slotDeletedObject(self, obj: Any) -> None:
        """Delete a mechanism's parts with it. FreeCAD 0.20 does not tell a proxy that its object is going."""
        if not obj.Document.Transacting and properties.is_mechanism(obj) and not properties.is_newer(obj):
            children.remove_all(obj)

    def slotBeforeChangeObject(self, obj: Any, name: str) -> None:
        """Note which parts are shown. FreeCAD 26.3 shows them all when it reads that their mechanism is visible."""
        if name == "Visibility" and obj.Document.Restoring and properties.is_mechanism(obj):
            self._visible_before = [(member, member.Visibility) for member in obj.Group]

    def slotChangedObject(self, obj: Any, name: str) -> None:
        """Show or hide the parts. FreeCAD 26.3 shows all of a group after telling its proxy, and after copying it."""
        if name != "Visibility" or not properties.is_mechanism(obj):
            return
        members, self._visible_before = self._visible_before, []
        for member, visible in members:
            properties.put(member, "Visibility", visible)
        if isinstance(obj.Proxy, MechanismObject) and "Restore" not in obj.State and not properties.is_newer(obj):
            if properties.user_is_writing(obj) or "Importing" in obj.State:
                children.show(obj, obj.Visibility)

    def slotBeforeRecomputeDocument(self, document: Any) -> None:
        """Keep a mechanism's sketches up with their spreadsheets."""
        for sheet in document.Objects:
            if sheet.TypeId == "Spreadsheet::Sheet" and "Touched" in sheet.State:
                if any(map(properties.is_mechanism, sheet.InListRecursive)):
                    spreadsheet.touch_readers(sheet)


FreeCAD.addDocumentObserver(_Observer())
