"""The properties in which a linkage object keeps all of its state. Saved files hold their names and meanings.

The properties that the user sets say what is wanted. `Design`, `Build` and `Memory` say what was last built, and
only a successful rebuild writes them, so a difference between the two is the work left for a recompute.
"""

from __future__ import annotations

import json
import math
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, Iterator, Mapping, NamedTuple, Sequence

import FreeCAD

from ...core import validation
from ...core.errors import TaskError
from ...core.judge.goals.function import stroke_of
from ...core.linkage.dimensions import Dimension, dimensions
from ...core.linkage.model import Linkage
from ...core.linkage.motion import Motion
from ...core.results import Design
from ...core.structure.inversions import kind_of
from ...core.tasks import DwellTask, FunctionTask, GenerateTask, QuickReturnTask, Task, as_task

TYPE, SPATIAL, CONTACT, COMPLIANT = "Linkage", "Spatial", "Contact", "Compliant"
_VERSIONED = ("Task", "Design", "Loads")  # the properties whose JSON may name its format
DIMENSIONS = "Dimensions"
ROLE = "KinSynPart"  # the property that says which part of its linkage an object is
_FIGURES = ("MaxError", "RmsError", "MaxAngleError", "RmsAngleError", "TimeRatio", "ForceRatio", "TransmissionAngle")

EDITABLE, READ_ONLY, HIDDEN = 0, 1, 3
_OUTPUT = 8  # writing such a property asks for no recompute
_PROPERTIES = (
    ("KinSynType", "String", "Base", HIDDEN, "What kind of KinSyn object this is"),
    ("KinSynFormat", "Integer", "Base", HIDDEN, "The lowest format that can hold this object"),
    ("Parts", "LinkList", "Base", HIDDEN, "The objects that the linkage builds and moves"),
    ("Task", "String", "Base", HIDDEN, "What was asked for, as JSON in the task format"),
    ("Design", "String", "Base", HIDDEN, "The last good design, as JSON"),
    ("Build", "String", "Base", HIDDEN, "What the parts were last built from, as JSON"),
    ("Memory", "String", "Base", HIDDEN, "The task and target for which the design was last checked, as JSON"),
    # Not PropertyAngle, which stops at 360.
    ("InputAngle", "Quantity", "Control", EDITABLE, "The input's turn from the first position"),
    # Global, since the target may be in a body or in another Part.
    ("Target", "LinkSubListGlobal", "Control", EDITABLE, "The path to trace, or the poses to pass"),
    (
        "FollowTarget",
        "Bool",
        "Control",
        EDITABLE,
        "Refit when the target changes. Setting a dimension switches it off.",
    ),
    ("Status", "String", "Result", READ_ONLY, "What sets the dimensions, and anything that is wrong"),
    ("Kind", "String", "Result", READ_ONLY, "The type of mechanism"),
    ("InputRange", "String", "Result", READ_ONLY, "How far the input can turn"),
    ("MaxError", "Distance", "Result", READ_ONLY, "The greatest miss of a point, a pose or a slider's place"),
    ("RmsError", "Distance", "Result", READ_ONLY, "The root mean square of those misses"),
    ("MaxAngleError", "Angle", "Result", READ_ONLY, "The greatest error in the angle of the body or the output"),
    ("RmsAngleError", "Angle", "Result", READ_ONLY, "The root mean square of those errors"),
    ("TimeRatio", "Float", "Result", READ_ONLY, "The time of the slow stroke over that of the quick one"),
    ("ForceRatio", "Float", "Result", READ_ONLY, "Half the stroke over the tracer's greatest speed per radian"),
    ("TransmissionAngle", "Angle", "Result", READ_ONLY, "The worst transmission angle over the working range"),
)
_DIMENSION_TYPES = {"length": "App::PropertyLength", "distance": "App::PropertyDistance", "angle": "App::PropertyAngle"}

_writing: list[Any] = []


class Built(NamedTuple):
    """A linkage ready to move. One that came without a task has no `design`."""

    motion: Motion
    design: Design | None
    dimensions: Mapping[str, Dimension]

    @property
    def linkage(self) -> Linkage:
        return self.motion.linkage


def add_properties(obj: Any, own_type: str = TYPE, without: Sequence[str] = ()) -> None:
    without = without if own_type == TYPE else (*without, "ForceRatio")
    for name, kind, group, mode, text in (row for row in _PROPERTIES if row[0] not in without):
        obj.addProperty(f"App::Property{kind}", name, group, text, _OUTPUT if group == "Result" else 0)
        obj.setEditorMode(name, mode)
    obj.setEditorMode("Group", HIDDEN)
    obj.KinSynType, obj.KinSynFormat = own_type, validation.FIRST_FORMAT
    restore_unit(obj)


def restore_unit(obj: Any) -> None:
    """FreeCAD does not save the unit of a plain quantity."""
    if hasattr(obj, "InputAngle"):
        obj.InputAngle = FreeCAD.Units.Unit("deg")


def is_mechanism(obj: Any) -> bool:
    """Whether `obj` is a mechanism object of any type. A link to one passes its properties on, but is not one."""
    known = TYPE, SPATIAL, CONTACT, COMPLIANT
    return getattr(obj, "KinSynType", None) in known and obj.isDerivedFrom("App::GeoFeature")


def is_linkage(obj: Any) -> bool:
    """Whether it is a planar one."""
    return is_mechanism(obj) and obj.KinSynType == TYPE


def is_spatial(obj: Any) -> bool:
    return is_mechanism(obj) and obj.KinSynType == SPATIAL


def is_contact(obj: Any) -> bool:
    """Whether it is a system of higher pairs."""
    return is_mechanism(obj) and obj.KinSynType == CONTACT


def is_compliant(obj: Any) -> bool:
    return is_mechanism(obj) and obj.KinSynType == COMPLIANT


def is_dimension(obj: Any, name: str) -> bool:
    return name in obj.PropertiesList and obj.getGroupOfProperty(name) == DIMENSIONS


def stamp_format(obj: Any, changed: str) -> None:
    """Mark the object with the lowest format that can hold it, now that KinSyn has written the property `changed`."""
    if changed in _VERSIONED and obj in _writing:
        stored = [read_json(getattr(obj, name), name) for name in _VERSIONED if getattr(obj, name, "")]
        versions = [data.get("format", validation.FIRST_FORMAT) for data in stored]
        put(obj, "KinSynFormat", max(versions, default=validation.FIRST_FORMAT))


def is_newer(obj: Any) -> bool:
    """Whether the object holds something that only a later release can read."""
    return bool(obj.KinSynFormat > validation.NEWEST_FORMAT)


def check_format(obj: Any) -> None:
    if is_newer(obj):
        raise TaskError(
            f"'{obj.Label}' was saved by a newer KinSyn "
            f"(format {obj.KinSynFormat}; this one reads {validation.NEWEST_FORMAT}). "
            "It is left as it is. Update KinSyn to change or move it."
        )


@contextmanager
def writing(obj: Any) -> Iterator[None]:
    """Marks changes to `obj` as KinSyn's own."""
    _writing.append(obj)
    try:
        yield
    finally:
        _writing.pop()


def user_is_writing(obj: Any) -> bool:
    """Whether a change to `obj` now is a wish of the user's, rather than ours, an undo or the reading of a file."""
    document = obj.Document
    busy = document.Transacting or document.Restoring or document.Importing or obj.Removing or "Restore" in obj.State
    return not (busy or obj in _writing)


def put(obj: Any, name: str, value: Any) -> None:
    """Set a property unless it has that value, so that an idle recompute changes nothing."""
    present = getattr(obj, name)
    if isinstance(value, float):
        same = abs(float(present) - value) < 1e-12 or math.isnan(value) and math.isnan(present)
    else:
        same = present == value
    if not same:
        setattr(obj, name, value)


def driven(obj: Any) -> dict[str, str]:
    """The paths that expressions set, each with the property that it belongs to."""
    return {path: path.lstrip(".").split(".")[0] for path, _ in obj.ExpressionEngine}


def built(obj: Any) -> Built:
    check_format(obj)
    if obj.KinSynType != TYPE:
        kind = "a system of higher pairs" if obj.KinSynType == CONTACT else f"a {obj.KinSynType.lower()} mechanism"
        raise TaskError(f"'{obj.Label}' is {kind}, and this works on planar linkages only.")
    return read_design(obj.Design)


def task(obj: Any) -> Task | None:
    check_format(obj)
    return read_task(obj.Task) if obj.Task else None


def design_text(design: Design | Linkage) -> str:
    return json.dumps(design.to_dict() if isinstance(design, Design) else {"linkage": design.to_dict()})


@lru_cache(maxsize=64)
def read_design(text: str) -> Built:
    data = read_json(text, "Design")
    design = Design.from_dict(data) if "error" in data else None
    linkage = design.linkage if design else Linkage.from_dict(data.get("linkage", {}))
    return Built(Motion(linkage), design, dimensions(linkage))


@lru_cache(maxsize=64)
def read_task(text: str) -> Task:
    return as_task(read_json(text, "Task"))


def read_json(text: str, name: str) -> dict[str, Any]:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise TaskError(f"The linkage's {name} property is not the JSON that KinSyn writes. Undo the change to it.")
    return data


@contextmanager
def reading_build(obj: Any) -> Iterator[dict[str, Any]]:
    """The data of the property `Build`. A missing or unfit entry that the block meets becomes a TaskError."""
    check_format(obj)
    data = read_json(obj.Build, "Build")
    try:
        yield data
    except (KeyError, TypeError, ValueError, AttributeError):
        raise TaskError("The mechanism's Build property is not what KinSyn writes. Undo the change to it.") from None


def differs(dimension: Dimension, value: float, size: float) -> bool:
    """Whether `value` is another value of the dimension, beyond the rounding of solving and saving."""
    if dimension.kind == "angle":
        return not abs((value - dimension.value + 180) % 360 - 180) <= 1e-7
    return not abs(value - dimension.value) <= 1e-9 * size


def changed_dimensions(obj: Any, last: Built) -> dict[str, float]:
    """The dimension properties that are no longer what was built."""
    values = {name: getattr(obj, name).Value for name in last.dimensions if hasattr(obj, name)}
    return {name: value for name, value in values.items() if differs(last.dimensions[name], value, last.motion.size)}


def write_dimensions(obj: Any, new: Built) -> None:
    """Give `obj` the dimension properties of `new`. A value that agrees stays as the user wrote it."""
    provide_dimensions(obj, {name: (_DIMENSION_TYPES[each.kind], each.text) for name, each in new.dimensions.items()})
    for name, dimension in new.dimensions.items():
        if differs(dimension, getattr(obj, name).Value, new.motion.size):
            setattr(obj, name, float(dimension.value))


def provide_dimensions(obj: Any, wanted: Mapping[str, tuple[str, str]], group: str = DIMENSIONS) -> None:
    """Leave `obj` with just these properties in a group, each given by its type and its tooltip."""
    for name in obj.PropertiesList:
        if obj.getGroupOfProperty(name) == group and name not in wanted:
            obj.removeProperty(name)
    for name, (kind, text) in wanted.items():
        if not hasattr(obj, name):
            obj.addProperty(kind, name, group, text)


def write_results(obj: Any, status: str, new: Built, asked: Task | None) -> None:
    """Show what is known of `new`."""
    kind = kind_of(new.linkage, bool(new.motion.turns_fully))
    write_figures(obj, status, _figures(new, asked), kind, _input_range(new.motion))


def write_figures(obj: Any, status: str, figures: Mapping[str, float], kind: str = "", travel: str = "") -> None:
    """With no figures the properties no longer describe a mechanism, so nothing is claimed."""
    put(obj, "Status", status)
    for name in _FIGURES:
        if hasattr(obj, name):
            put(obj, name, float(figures.get(name, math.nan)))
    put(obj, "Kind", kind)
    put(obj, "InputRange", travel)


def error_figures(errors: Mapping[str, float], turning: bool) -> dict[str, float]:
    """A design's errors, each under the name that carries its unit. Those of a `turning` output are angles."""
    names = {"angle_max": "MaxAngleError", "angle_rms": "RmsAngleError"}
    names.update({key: f"{key.title()}{'Angle' * turning}Error" for key in ("max", "rms")})
    return {names[key]: value for key, value in errors.items() if key in names}


def hide_if_unknown(obj: Any, name: str) -> None:
    if name in _FIGURES:
        obj.setEditorMode(name, HIDDEN if math.isnan(getattr(obj, name)) else READ_ONLY)


def _figures(new: Built, asked: Task | None) -> dict[str, float]:
    """The readouts that this task has, each under the name that carries its unit."""
    turning = isinstance(asked, (FunctionTask, QuickReturnTask, DwellTask)) and asked.mechanism != "slider-crank"
    figures = error_figures(new.design.error if new.design else {}, turning)
    if isinstance(asked, (QuickReturnTask, GenerateTask)):
        # One swing or stroke has no mean.
        figures = {name: value for name, value in figures.items() if not name.startswith("Rms")}
    if isinstance(asked, QuickReturnTask) and new.motion.turns_fully:
        figures["TimeRatio"] = stroke_of(new.motion)[1]
    if isinstance(asked, GenerateTask) and new.design and "force_ratio" in new.design.error:
        figures["ForceRatio"] = asked.min_force_ratio + new.design.error["force_ratio"]
    return {**figures, "TransmissionAngle": _transmission(new)}


def _transmission(new: Built) -> float:
    if new.design is not None:
        return float(new.design.transmission_angle)
    # Without a task a rocker has no working range, and over its whole travel the angle always falls to zero.
    return new.motion.worst_transmission(0, new.motion.period)[0] if new.motion.turns_fully else math.nan


def _input_range(motion: Motion) -> str:
    return "turns fully" if motion.turns_fully else f"{motion.lower:.2f}° to {motion.upper:.2f}°"
