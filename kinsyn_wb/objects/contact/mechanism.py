"""A system of higher pairs as a document object. Saved files name this module and `ContactObject`.

A system is a set of flat parts that turn or slide, and push each other where their outlines touch. Its task is a
`RobustTask`, whose parameters are properties with a nominal value and tolerances. While `FollowTarget` is on, the
outlines and nominal values are read from the user's sketches. Otherwise the outlines are formulas in the parameters.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Mapping

import FreeCAD
import numpy as np
import Part

from ...core.arrays import RealArray
from ...core.contact.designs import RobustDesign
from ...core.errors import TaskError
from ...core.results import Result
from ...core.tasks import RobustTask, as_task
from ..common import children, properties
from ..common.base import PLATES, SOLIDS, PreparedDesign, Replaced, stop_following
from ..common.movable import Movable
from ..common.placements import global_placement, vector
from ..common.properties import EDITABLE, HIDDEN
from ..common.references import Reference, as_references
from ..common.rigid_parts import PreparedParts, RigidPartsObject, input_of, stop_note
from ..common.style import Colour
from . import build, ranges, read_task, sketch_parts, solids
from .model import colours_of

# The shared properties that this family does without.
_UNUSED = ("Design", "InputAngle", "TimeRatio", "ForceRatio", "TransmissionAngle")
_ERRORS = ("MaxError", "RmsError", "MaxAngleError", "RmsAngleError")
_OWN = (
    ("Failure", "String", "Base", HIDDEN, "A case inside the tolerances that fails, with its task, as JSON"),
    ("ShowFailure", "Bool", "Control", EDITABLE, "Show and move the failing case that the last revision found"),
    ("Thickness", "Length", "Parts", EDITABLE, "Of each level. 0 chooses one to suit."),
)


class ContactObject(RigidPartsObject):
    """The family of systems of higher pairs. A subclass with a task of its own overrides `equip` and `wanted_task`."""

    type_name, description = read_task.TYPE_NAME, "a system of higher pairs"
    tools = (*RigidPartsObject.tools, "robust")
    exports, export_refusal = (PLATES, SOLIDS), "is a system of higher pairs. Give a .dxf, .svg, .step or .stl file."

    def accepts(self, given: Any) -> bool:
        """Return whether `given` is a robust task, its result or its design, or the dictionary of one of them."""
        if isinstance(given, Mapping):
            return "parameters" in given or self.accepts(given.get("task"))
        return isinstance(given.task if isinstance(given, (Result, RobustDesign)) else given, RobustTask)

    def references(self, target: Any) -> list[Reference]:
        return [] if target is None else as_references(sketch_parts.described(target)[0].sketches)

    def prepare(self, given: Any, target: Any, plane: FreeCAD.Placement | None, replaced: Replaced) -> PreparedDesign:
        """Check the task and make its parts.

        `target` is what `read_parts` was given. Without one, a system that is `replaced` keeps its sketches.
        """
        task, failure = _task_and_failure(given)
        drawn = None if target is None else sketch_parts.described(target)[0]
        if drawn is None and replaced is not None and replaced.FollowTarget and replaced.Target:
            drawn = sketch_parts.recall(replaced)
            drawn = drawn if set(drawn.parts) == set(task.parts) else None
        if drawn is not None:
            read_task.check_fit(task, drawn)
        thickness = 0.0 if replaced is None else replaced.Thickness.Value
        plane = drawn.plane() if drawn else plane or FreeCAD.Placement()
        parts = build.prepare(replaced, task, failure, thickness, failing=False)
        return PreparedSystem(as_references(drawn and drawn.sketches), plane, drawn is not None, task, parts, drawn)

    def wanted_task(self, obj: FreeCAD.DocumentObject) -> RobustTask:
        """Return the task that the properties and the sketches now ask for."""
        last = build.stored_task(obj)
        parameters = ranges.read(obj, last.parameters)
        task = last if parameters == last.parameters else replace(last, parameters=parameters)
        return read_task.followed(task, sketch_parts.recall(obj)) if obj.FollowTarget else task

    def movable(self, obj: FreeCAD.DocumentObject) -> MovingSystem:
        return MovingSystem(obj)

    def equip(self, obj: FreeCAD.DocumentObject) -> None:
        properties.add_properties(obj, self.type_name, without=(*_UNUSED, *_ERRORS))
        for row in _OWN:
            properties.add(obj, *row)
        obj.setEditorMode("Target", properties.READ_ONLY)

    def react(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        super().react(obj, name)
        if name == "FollowTarget" and not obj.FollowTarget and obj.Target:
            # From now on the parameters shape the parts, so the outlines have to be formulas in them.
            with properties.writing(obj):
                task = read_task.linear(build.stored_task(obj), sketch_parts.recall(obj))
                properties.put(obj, "Task", properties.task_text(task))

    def keep_edits(self, obj: FreeCAD.DocumentObject) -> None:
        if not obj.FollowTarget:
            return
        built, driven = build.stored_task(obj).parameters, properties.driven(obj).values()
        if "Placement" in driven:
            stop_following(obj, "Placement has an expression")
        for (name, field), prop in ranges.property_names(obj, built).items():
            if field == "nominal" and (prop in driven or properties.differs(getattr(obj, prop), built[name].nominal)):
                stop_following(obj, f"{prop} was set")

    def rebuild(self, obj: FreeCAD.DocumentObject) -> None:
        build.adopt(obj, build.prepare(obj, self.wanted_task(obj), obj.Failure, obj.Thickness.Value, obj.ShowFailure))
        if obj.FollowTarget:
            sketch_parts.remember(obj, sketch_parts.recall(obj))
        _write_results(obj)

    def last_parts(self, obj: FreeCAD.DocumentObject) -> PreparedParts:
        last = build.last_build(obj)
        return build.prepare(obj, build.stored_task(obj), obj.Failure, last.thickness, last.failing)

    def placements(self, obj: FreeCAD.DocumentObject, value: float) -> dict[str, FreeCAD.Placement]:
        return build.placements(build.contact_model(obj), obj.Placement, value)

    def task_of(self, obj: FreeCAD.DocumentObject) -> RobustTask:
        return read_task.current_task(obj)

    def design_of(self, obj: FreeCAD.DocumentObject) -> RobustDesign:
        task = self.task_of(obj)
        return RobustDesign(task.parameters, task)

    def icon(self, obj: FreeCAD.DocumentObject) -> str:
        return "Robust"

    def colours(self, obj: FreeCAD.DocumentObject) -> dict[str, Colour]:
        return {solids.PART + name: colour for name, colour in colours_of(build.stored_task(obj)).items()}

    def editor(self, obj: FreeCAD.DocumentObject) -> str:
        return "robust"

    def plate_faces(self, obj: FreeCAD.DocumentObject) -> list[tuple[str, Part.Face]]:
        """Return each island of each part as a plate, with its bore."""
        model, faces = build.contact_model(obj), []
        by_part = solids.stacks(model, obj.Thickness.Value)
        for name, member in model.members.items():
            for island in member.islands:
                label = f"{name}, level {island.level}" if len(member.islands) > 1 else name
                faces.append((label, solids.face_of(member, island, by_part[name])))
        return faces

    def printed_solids(self, obj: FreeCAD.DocumentObject) -> tuple[float, list[Part.Solid]]:
        return build.stored_task(obj).system.size, children.solids_except(obj, solids.SHAFTS)


class MovingSystem(Movable):
    """The motion of a system, for Animate. The input is the driver's travel. It offers no points to trace."""

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        self._model, self._plane, self._global_plane = build.contact_model(obj), obj.Placement, global_placement(obj)
        self._parts, self.travel = children.parts_of(obj), self._model.travel
        self.input_property, value = input_of(obj)
        self.value = self._model.reached(value)

    def pose(self, value: float) -> list[tuple[FreeCAD.DocumentObject, FreeCAD.Placement]]:
        found = build.placements(self._model, self._plane, value)
        return [(part, found[role]) for role, part in self._parts.items() if role != solids.SHAFTS and role in found]

    def trace(self, point: str, values: RealArray) -> RealArray:
        """Return the path of the origin of the part called `point`."""
        origins = (self._model.members[point].frame(self._model.positions(value)[point])[0] for value in values)
        return np.array([tuple(self._global_plane.multVec(vector(origin))) for origin in origins])


@dataclass
class PreparedSystem(PreparedDesign):
    """A robust task with its parts. `drawn` has the sketches to follow, if any, which get its nominal values."""

    task: RobustTask
    parts: PreparedParts
    drawn: sketch_parts.SketchedSystem | None

    def replaced_properties(self, obj: FreeCAD.DocumentObject) -> set[str]:
        new, old = self.task.parameters, build.stored_task(obj).parameters
        return {
            prop
            for (name, field), prop in ranges.property_names(obj, old).items()
            if name not in new
            or properties.differs(getattr(obj, prop), getattr(new[name], field))
            or (self.follow and field == "nominal")
        }

    def apply(self, obj: FreeCAD.DocumentObject) -> None:
        if self.drawn is not None:
            read_task.write_back(self.task, self.drawn)
        with properties.writing(obj):
            obj.ShowFailure, obj.Memory = False, ""
            self.write_target(obj)
            build.adopt(obj, self.parts)
            if self.drawn is not None:
                sketch_parts.remember(obj, self.drawn)


def _task_and_failure(given: Any) -> tuple[RobustTask, str]:
    """Return the task to build from whatever `accepts` took, and the JSON of its failing case if a result has one."""
    if isinstance(given, Mapping):
        if "task" not in given:
            given = as_task({"type": "robust", **given})
        elif "designs" in given:
            given = Result.from_dict(given)
        else:
            given = RobustDesign.from_dict({key: given[key] for key in given if key != "task"}, as_task(given["task"]))
    failure = ""
    if isinstance(given, Result):
        if not given.designs:
            raise TaskError(" ".join(["The result has no ranges to apply.", *given.notes]))
        if "failure" in given.summary:
            failure = build.failure_text(given.designs[0].task, given.summary["failure"])
        given = given.designs[0]
    return given.revised() if isinstance(given, RobustDesign) else given, failure


def _write_results(obj: FreeCAD.DocumentObject) -> None:
    """Write the status and the driver's range to the properties of the group Result."""
    model = build.contact_model(obj)
    words = ["Follows its sketches." if obj.FollowTarget else "Its parameters set its shape.", model.jam_in_words()]
    if obj.ShowFailure:
        words[0] = "Shows a failing case." if obj.Failure else f"{words[0]} No failing case is known."
    _, last, _, unit = model.travel
    words.append(stop_note(obj, model.reached, unit))
    travel = f"repeats every {last:.5g}{unit}" if model.repeats else f"0{unit} to {last:.5g}{unit}"
    properties.write_figures(obj, " ".join(filter(None, words)), {}, "higher pairs", travel)
