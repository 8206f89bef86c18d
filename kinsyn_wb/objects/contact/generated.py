"""A Geneva drive or a disc cam as a document object. Saved files name this module and `GeneratedObject`.

It is a system of higher pairs whose outlines KinSyn generates from a few numbers, such as the count of slots or the
follower's motion programme. Those fields of its task are further properties, and changing one generates the parts anew.
Until then the ranges of its parameters may be revised like those of any system.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import FreeCAD

from ...core.contact.cam import FOLLOWERS
from ...core.contact.cam_geneva_design import GeneratedDesign
from ...core.errors import TaskError
from ...core.progress import Progress
from ...core.results import Result
from ...core.tasks import CamTask, RobustTask, as_task
from ...core.tasks.cam_geneva import CamGenevaTask
from ..common import properties
from ..common.base import PreparedDesign, Replaced
from ..common.references import Reference
from . import mechanism

_SUIT = " 0 chooses one to suit."
# For each type of task: its fields, each with its property, that property's type, and its tooltip.
_PROPERTIES = {
    "geneva": {
        "slots": ("Slots", "Integer", "From 3 to 12"),
        "distance": ("CentreDistance", "Length", "Between the two axes"),
        "pin": ("PinDiameter", "Length", "Of the driving pin." + _SUIT),
        "bore": ("Bore", "Length", "The diameter of both shafts." + _SUIT),
        "clearance": ("Clearance", "Length", "Left round the pin and the lock." + _SUIT),
        "tolerance": ("Tolerance", "Length", "By how much every dimension may be out." + _SUIT),
    },
    "cam": {
        "programme": ("Programme", "StringList", "A segment in each line, such as: rise 120 20 cycloidal"),
        "follower": ("FollowerType", "Enumeration", "A sliding roller, a sliding flat face, or a roller on a rocker"),
        "base_radius": ("BaseRadius", "Length", "Of the cam's lowest part. 0 takes the least that keeps the limits."),
        "roller_radius": ("RollerRadius", "Length", "Of the follower's roller." + _SUIT),
        "offset": ("Offset", "Distance", "How far to the right of the cam's axis the follower moves"),
        "arm": ("ArmLength", "Length", "From a rocker's pivot to its roller"),
        "clockwise": ("Clockwise", "Bool", "Which way the cam turns"),
        "bore": ("Bore", "Length", "The diameter of the cam's shaft." + _SUIT),
        "max_pressure_angle": ("MaxPressureAngle", "Angle", "The most between the push and the follower's way"),
        "min_curvature_radius": ("MinCurvatureRadius", "Length", "The sharpest that the profile may be." + _SUIT),
        "accuracy": ("Accuracy", "Length", "How closely the profile's arcs lead the follower"),
        "tolerance": ("Tolerance", "Length", "By how much every dimension may be out"),
        "deviation": ("Deviation", "Float", "How far the follower may then stray, in mm or degrees." + _SUIT),
    },
}
GROUP = "Generator"
_NAMES = {"geneva": "Geneva", "cam": "DiscCam"}  # for the object, since one of its parts is called Cam


class GeneratedObject(mechanism.ContactObject):
    """The family of Geneva drives and cams. The property `Generated` holds the task that last drew the parts."""

    def accepts(self, given: Any) -> bool:
        """Return whether `given` is a Geneva's or a cam's task, result or design, or the dictionary of one of them."""
        if isinstance(given, Mapping):
            return given.get("type") in list(_PROPERTIES) or self.accepts(given.get("task"))
        return isinstance(given.task if isinstance(given, (Result, GeneratedDesign)) else given, CamGenevaTask)

    def owns(self, obj: FreeCAD.DocumentObject) -> bool:
        return super().owns(obj) and hasattr(obj, "Generated")

    def references(self, target: Any) -> list[Reference]:
        return []

    def prepare(self, given: Any, target: Any, plane: FreeCAD.Placement | None, replaced: Replaced) -> PreparedDesign:
        if target is not None:
            raise TaskError("A Geneva drive or a cam follows no target. Leave it out, or give a placement.")
        task: Any = as_task(given.get("task", given) if isinstance(given, Mapping) else getattr(given, "task", given))
        if replaced is not None and (not self.owns(replaced) or task_of(replaced).type != task.type):
            raise TaskError(f"'{replaced.Label}' was not made from a {task.type} task. Make a new mechanism.")
        system = super().prepare(_design(task).robust_task, None, plane, replaced)
        return PreparedGenerator([], system.plane, False, task, system)

    def equip(self, obj: FreeCAD.DocumentObject) -> None:
        super().equip(obj)
        properties.add(obj, "Generated", "String", "Base", properties.HIDDEN, "The task that drew the parts, as JSON")

    def wanted_task(self, obj: FreeCAD.DocumentObject) -> RobustTask:
        asked = _asked(obj)
        return super().wanted_task(obj) if asked == task_of(obj) else _design(asked).robust_task

    def update(self, obj: FreeCAD.DocumentObject) -> None:
        super().update(obj)
        properties.put(obj, "Generated", properties.task_text(_asked(obj)))
        design = design_of(obj)
        properties.put(obj, "Kind", design.kind)
        properties.put(obj, "Status", " ".join([obj.Status, *design.remarks]))

    def synthesis_task(self, obj: FreeCAD.DocumentObject) -> CamGenevaTask:
        return task_of(obj)

    def icon(self, obj: FreeCAD.DocumentObject) -> str:
        return "Geneva" if '"geneva"' in obj.Generated else "Cam"

    def editor(self, obj: FreeCAD.DocumentObject) -> str:
        return "synthesis"


@dataclass
class PreparedGenerator(PreparedDesign):
    """A Geneva's or a cam's `task`, with the `system` of higher pairs that it draws."""

    task: CamGenevaTask
    system: PreparedDesign

    def default_name(self) -> str:
        return _NAMES[self.task.type]

    def replaced_properties(self, obj: FreeCAD.DocumentObject) -> set[str]:
        changed = {_PROPERTIES[self.task.type][field][0] for field in _changes(obj, self.task)}
        return changed | self.system.replaced_properties(obj)

    def apply(self, obj: FreeCAD.DocumentObject) -> None:
        table = _PROPERTIES[self.task.type]
        with properties.writing(obj):
            properties.provide_dimensions(obj, {name: (kind, text) for name, kind, text in table.values()}, GROUP)
            if "follower" in table:
                obj.FollowerType = list(FOLLOWERS)
            for field, (name, _, _) in table.items():
                setattr(obj, name, _shown(self.task, field))
            obj.Generated = properties.task_text(self.task)
        self.system.apply(obj)


def is_generated(obj: FreeCAD.DocumentObject) -> bool:
    return properties.is_mechanism(obj) and GeneratedObject().owns(obj)


def task_of(obj: FreeCAD.DocumentObject) -> CamGenevaTask:
    """Return the Geneva or cam task from which the parts were last generated."""
    properties.check_format(obj)
    task = as_task(properties.read_json(obj.Generated, "Generated"))
    if not isinstance(task, CamGenevaTask):
        raise TaskError("The Generated property holds no Geneva drive or cam. Undo the change to it.")
    return task


def design_of(obj: FreeCAD.DocumentObject) -> GeneratedDesign:
    return _design(task_of(obj))


@lru_cache(maxsize=16)
def _design(task: Any) -> GeneratedDesign:
    """Solve the task and return its design. Raises TaskError with the solver's notes if there is none."""
    from ...core.synthesis.cam_geneva import solve_cam, solve_geneva

    result = solve_cam(task, Progress()) if isinstance(task, CamTask) else solve_geneva(task, Progress())
    if not result.designs:
        raise TaskError(" ".join(result.notes))
    return result.designs[0]


def _asked(obj: FreeCAD.DocumentObject) -> CamGenevaTask:
    """Return the task that the properties now describe. A field whose property is unchanged keeps all its digits."""
    task = task_of(obj)
    changes = _changes(obj, task)
    for field, value in changes.items():
        if field == "programme":
            changes[field] = [_segment(line) for line in value if line.strip()]
        elif task.__dataclass_fields__[field].default is None:
            changes[field] = value or None
    return replace(task, **changes) if changes else task


def _changes(obj: FreeCAD.DocumentObject, task: CamGenevaTask) -> dict[str, Any]:
    """Return by field the values of the properties that differ from the task."""
    found = {}
    for field, (name, _, _) in _PROPERTIES[task.type].items():
        value, shown = getattr(getattr(obj, name), "Value", getattr(obj, name)), _shown(task, field)
        if properties.differs(value, shown) if isinstance(shown, float) else value != shown:
            found[field] = value
    return found


def _shown(task: CamGenevaTask, field: str) -> Any:
    """Return a field of the task as its property shows it. A size that is left open shows as 0."""
    value = getattr(task, field)
    if field == "programme":
        return [_words(row) for row in value]
    return 0.0 if value is None else value


def _words(entry: Any) -> str:
    """Return a segment of a cam's programme, or an entry of one, as text. A table gives angles and lifts in turn."""
    if isinstance(entry, tuple):
        return " ".join(map(_words, entry))
    return entry if isinstance(entry, str) else f"{entry:.15g}"


def _segment(line: str) -> list[Any]:
    """Parse a line such as "rise 120 20 cycloidal" into a segment of a cam's programme. The task checks it."""
    words: list[Any] = [_number(word) for word in line.lower().split()]
    if len(words) == 3 and isinstance(words[2], str):
        words.insert(2, None)
    points = [words[index : index + 2] for index in range(3, len(words), 2)]
    return [*words[:3], points] if len(words) > 4 and not isinstance(words[3], str) else words


def _number(word: str) -> float | str:
    try:
        return float(word.replace(",", "."))
    except ValueError:
        return word
