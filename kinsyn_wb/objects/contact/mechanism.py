"""A system of higher pairs in a document. Saved files name this module and `ContactObject`."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, Callable, Mapping, NamedTuple

import FreeCAD
import numpy as np

from ...core.contact.designs import RobustDesign
from ...core.errors import TaskError
from ...core.results import Result
from ...core.tasks import RobustTask, as_task
from ..common import children, follow_target, properties, target_placements
from ..linkage import MechanismObject, hand_over
from ..planar.outlines import vector
from ..readers.path import global_placement
from ..spatial.build import INPUTS, input_of
from . import build, ranges, read_task, sketch_parts
from .solids import PART

_UNUSED = ("Design", "InputAngle", "TimeRatio", "TransmissionAngle", "MaxError", "RmsError")
_OWN = (
    ("Failure", "String", "Base", "A case inside the tolerances that fails, with its task, as JSON"),
    ("ShowFailure", "Bool", "Control", "Show and move the failing case that the last revision found"),
    ("Thickness", "Length", "Parts", "Of each level. 0 chooses one to suit."),
)


class ContactObject(MechanismObject):
    """A subclass that makes its task from properties of its own overrides `equip` and `wanted`."""

    def wanted(self, obj: Any) -> RobustTask:
        """The task that the properties and the sketches ask for."""
        last = build.stored_task(obj)
        parameters = ranges.read(obj, last.parameters)
        task = last if parameters == last.parameters else replace(last, parameters=parameters)
        return read_task.followed(task, sketch_parts.recall(obj)) if obj.FollowTarget else task

    def mustExecute(self, obj: Any) -> bool:
        """Catch what touches nothing: a copy that has no parts yet, and a moved body round a sketch."""
        try:
            return not build.is_complete(obj) or obj.FollowTarget and target_placements.have_moved(obj)
        except TaskError:
            return False

    def movable(self, obj: Any) -> MovingSystem:
        return MovingSystem(obj)

    def equip(self, obj: Any) -> None:
        properties.add_properties(obj, properties.CONTACT, without=(*_UNUSED, "MaxAngleError", "RmsAngleError"))
        for name, kind, group, text in _OWN:
            obj.addProperty(f"App::Property{kind}", name, group, text)
        obj.setEditorMode("Failure", properties.HIDDEN)
        obj.setEditorMode("Target", properties.READ_ONLY)

    def react(self, obj: Any, name: str) -> None:
        if name == "Placement":
            hand_over(obj, "Placement was set")
        if name in (*INPUTS, "Placement"):
            build.move(obj)
        elif name == "FollowTarget" and not obj.FollowTarget and obj.Target:
            # From now on the parameters shape the parts, so the outlines have to be formulas in them.
            with properties.writing(obj):
                properties.put(
                    obj,
                    "Task",
                    follow_target.task_text(read_task.linear(build.stored_task(obj), sketch_parts.recall(obj))),
                )
        elif name == "ExpressionEngine" or properties.is_dimension(obj, name):
            self.keep_edits(obj)

    def keep_edits(self, obj: Any) -> None:
        if not obj.FollowTarget:
            return
        built, driven = build.stored_task(obj).parameters, properties.driven(obj).values()
        if "Placement" in driven:
            hand_over(obj, "Placement has an expression")
        for (name, field), held in ranges.properties(obj, built).items():
            if field == "nominal" and (held in driven or ranges.differs(getattr(obj, held), built[name].nominal)):
                hand_over(obj, f"{held} was set")

    def update(self, obj: Any) -> None:
        try:
            kit = build.prepare(obj, self.wanted(obj), obj.Failure, obj.Thickness.Value, obj.ShowFailure)
            build.adopt(obj, kit)
            if obj.FollowTarget:
                sketch_parts.remember(obj, sketch_parts.recall(obj))
            _write_results(obj)
        finally:
            if not build.is_complete(obj):
                last = build.last_build(obj)
                build.rebuild(obj, build.prepare(obj, build.stored_task(obj), obj.Failure, *last[:2]))
            build.move(obj)
            children.settle(obj)


class MovingSystem:
    """A system as Animate sees it; see `movable.Movable`. Its parts draw no curves worth tracing."""

    working, starts_working, points = None, False, ()

    def __init__(self, obj: Any) -> None:
        self._figure, self._plane, self._global_plane = build.figure_of(obj), obj.Placement, global_placement(obj)
        self._parts, self.travel = children.parts_of(obj), self._figure.travel
        self.input_property, value = input_of(obj)
        self.value = self._figure.reached(value)

    def pose(self, value: float) -> list[tuple[Any, Any]]:
        found = build.placements(self._figure, self._plane, value)
        return [(part, found[role]) for role, part in self._parts.items() if role.startswith(PART) and role in found]

    def trace(self, point: str, values: Any) -> Any:
        """The origin of the part of that name."""
        origins = (self._figure.members[point].frame(self._figure.positions(each)[point])[0] for each in values)
        return np.array([tuple(self._global_plane.multVec(vector(origin))) for origin in origins])

    def drawn_trace(self, point: str) -> Any:
        return None


class Ready(NamedTuple):
    """All that can fail, worked out before the document is touched."""

    task: RobustTask
    kit: build.Kit
    drawn: sketch_parts.Drawing | None
    plane: Any

    @property
    def references(self) -> list[tuple[Any, tuple[str, ...]]]:
        return [(sketch, ()) for sketch in self.drawn.sketches] if self.drawn else []

    @property
    def follow(self) -> bool:
        return self.drawn is not None

    def replaces(self, obj: Any) -> Callable[[str], bool]:
        """Tells the properties of `obj` whose expressions would undo the new ranges. Any other stays."""
        new, old = self.task.parameters, build.stored_task(obj).parameters
        return {
            held
            for (name, field), held in ranges.properties(obj, old).items()
            if name not in new
            or ranges.differs(getattr(obj, held), getattr(new[name], field))
            or (self.follow and field == "nominal")
        }.__contains__

    def apply(self, obj: Any) -> None:
        if self.drawn is not None:
            read_task.write_back(self.task, self.drawn)
        with properties.writing(obj):
            obj.FollowTarget, obj.ShowFailure = self.follow, False
            obj.Target, obj.Memory = [(sketch, ("",)) for sketch, _ in self.references], ""
            obj.Placement = follow_target.local(obj, self.plane)
            build.adopt(obj, self.kit)
            if self.drawn is not None:
                sketch_parts.remember(obj, self.drawn)
        obj.Document.recompute()


def is_design(given: Any) -> bool:
    """Whether it is meant as a system: a robust task, its result or its design, or the dictionary of one of them."""
    if isinstance(given, Mapping):
        return "parameters" in given or is_design(given.get("task"))
    return isinstance(given.task if isinstance(given, (Result, RobustDesign)) else given, RobustTask)


def prepare(given: Any, target: Any, plane: Any, replaced: Any = None) -> Ready:
    """`target` is what `read_parts` was given. Without one, a system that is `replaced` keeps its sketches."""
    task, failure = _task_and_failure(given)
    drawn = None if target is None else sketch_parts.described(target)[0]
    if drawn is None and replaced is not None and replaced.FollowTarget and replaced.Target:
        drawn = sketch_parts.recall(replaced)
        drawn = drawn if set(drawn.parts) == set(task.parts) else None
    if drawn is not None:
        read_task.check_fit(task, drawn)
    thickness = 0.0 if replaced is None else replaced.Thickness.Value
    plane = drawn.plane() if drawn else FreeCAD.Placement() if plane is None else plane
    return Ready(task, build.prepare(replaced, task, failure, thickness), drawn, plane)


def current_task(obj: Any) -> RobustTask:
    """The task of a system, with the way in which its sketches now answer their parameters."""
    properties.check_format(obj)
    task = obj.Proxy.wanted(obj) if isinstance(obj.Proxy, ContactObject) else build.stored_task(obj)
    return read_task.linear(task, sketch_parts.recall(obj)) if obj.FollowTarget else task


def _task_and_failure(given: Any) -> tuple[RobustTask, str]:
    if isinstance(given, Mapping):
        rest = {name: value for name, value in given.items() if name != "task"}
        if "task" not in given:
            given = as_task({"type": "robust", **given})
        else:
            given = (
                Result.from_dict(given) if "designs" in given else RobustDesign.from_dict(rest, as_task(given["task"]))
            )
    failure = ""
    if isinstance(given, Result):
        if not given.designs:
            raise TaskError(" ".join(["The result has no ranges to apply.", *given.notes]))
        if "failure" in given.summary:
            failure = build.failure_text(given.designs[0].task, given.summary["failure"])
        given = given.designs[0]
    return given.revised() if isinstance(given, RobustDesign) else given, failure


def _write_results(obj: Any) -> None:
    figure, (name, value) = build.figure_of(obj), input_of(obj)
    if not math.isfinite(value):
        raise TaskError(f"{name} is {value}. Give a finite number.")
    words = ["Follows its sketches." if obj.FollowTarget else "Its parameters set its shape.", figure.jam_in_words()]
    if obj.ShowFailure:
        words[0] = "Shows a failing case." if obj.Failure else f"{words[0]} No failing case is known."
    _, last, _, unit = figure.travel
    if figure.reached(value) != value:
        words.append(f"The input stops at {figure.reached(value):.2f}{unit}.")
    travel = f"repeats every {last:.5g}{unit}" if figure.repeats else f"0{unit} to {last:.5g}{unit}"
    properties.write_figures(obj, " ".join(filter(None, words)), {}, "higher pairs", travel)
