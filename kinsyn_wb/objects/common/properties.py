"""The properties in which a mechanism object keeps all of its state. Saved files hold their names and meanings.

The properties that the user sets say what is wanted. `Design`, `Build` and `Memory` say what was last built, and only a
successful rebuild writes them, so a difference between the two is the work left for a recompute.

FreeCAD reports every change of a property in the same way. KinSyn makes its own inside `writing(obj)`, so that the
proxy can tell them from the user's.
"""

from __future__ import annotations

import hashlib
import json
import math
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, Iterator, Mapping, Sequence

import FreeCAD

from ...core import validation
from ...core.errors import TaskError
from ...core.tasks import Task, as_task

# Each `KinSynType`, with the words that messages use for it. A family enters its own when its class is defined.
KNOWN_TYPES: dict[str, str] = {}
_VERSIONED = ("Task", "Design", "Loads")  # the properties whose JSON may name its format
DIMENSIONS = "Dimensions"
ROLE = "KinSynPart"  # the property that says which part of its linkage an object is
_FIGURES = ("MaxError", "RmsError", "MaxAngleError", "RmsAngleError", "TimeRatio", "ForceRatio", "TransmissionAngle")

EDITABLE, READ_ONLY, HIDDEN = 0, 1, 3  # FreeCAD's editor modes
OUTPUT = 8  # FreeCAD's flag for a property that asks for no recompute when it is set
_FOLLOW_TOOLTIP = "Refit when the target changes. Setting a dimension switches it off."
# Each shared property's name, type, group, editor mode and tooltip.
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
    ("FollowTarget", "Bool", "Control", EDITABLE, _FOLLOW_TOOLTIP),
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

_writing: list[FreeCAD.DocumentObject] = []


def add(obj: FreeCAD.DocumentObject, name: str, kind: str, group: str, mode: int, text: str, flags: int = 0) -> None:
    """Add a property of the type App::Property<kind>, with an editor `mode` and the tooltip `text`."""
    obj.addProperty(f"App::Property{kind}", name, group, text, flags)
    obj.setEditorMode(name, mode)


def add_properties(obj: FreeCAD.DocumentObject, own_type: str, without: Sequence[str] = ()) -> None:
    """Give a new object of the KinSynType `own_type` the shared properties, but for those named in `without`."""
    for name, kind, group, mode, text in (row for row in _PROPERTIES if row[0] not in without):
        add(obj, name, kind, group, mode, text, OUTPUT if group == "Result" else 0)
    obj.setEditorMode("Group", HIDDEN)
    obj.KinSynType, obj.KinSynFormat = own_type, validation.FIRST_FORMAT
    restore_unit(obj)


def restore_unit(obj: FreeCAD.DocumentObject) -> None:
    """Make `InputAngle` an angle again. FreeCAD does not save the unit of a plain quantity."""
    if hasattr(obj, "InputAngle"):
        obj.InputAngle = FreeCAD.Units.Unit("deg")


def has_type(obj: Any, *types: str) -> bool:
    """Return whether `obj` has one of these KinSynTypes. An App::Link passes properties on, but does not count."""
    return getattr(obj, "KinSynType", None) in types and obj.isDerivedFrom("App::GeoFeature")


def is_mechanism(obj: Any) -> bool:
    """Return whether `obj` is a mechanism of a family that this release knows."""
    return has_type(obj, *KNOWN_TYPES)


def is_dimension(obj: FreeCAD.DocumentObject, name: str) -> bool:
    return name in obj.PropertiesList and obj.getGroupOfProperty(name) == DIMENSIONS


def stamp_format(obj: FreeCAD.DocumentObject, changed: str) -> None:
    """Mark the object with the lowest format that can hold it, now that KinSyn has written the property `changed`."""
    if changed in _VERSIONED and obj in _writing:
        stored = [read_json(getattr(obj, name), name) for name in _VERSIONED if getattr(obj, name, "")]
        versions = [data.get("format", validation.FIRST_FORMAT) for data in stored]
        put(obj, "KinSynFormat", max(versions, default=validation.FIRST_FORMAT))


def is_newer(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether the object holds something that only a later release can read."""
    return bool(obj.KinSynFormat > validation.NEWEST_FORMAT)


def check_format(obj: FreeCAD.DocumentObject) -> None:
    """Raise TaskError if the object was saved in a format that this release cannot read."""
    if is_newer(obj):
        raise TaskError(
            f"'{obj.Label}' was saved by a newer KinSyn "
            f"(format {obj.KinSynFormat}; this one reads {validation.NEWEST_FORMAT}). "
            "It is left as it is. Update KinSyn to change or move it."
        )


@contextmanager
def writing(obj: FreeCAD.DocumentObject) -> Iterator[None]:
    """Mark the changes to `obj` inside the block as KinSyn's own."""
    _writing.append(obj)
    try:
        yield
    finally:
        _writing.pop()


def user_is_writing(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether a change to `obj` now comes from the user, and not from KinSyn, an undo or a file."""
    document = obj.Document
    busy = document.Transacting or document.Restoring or document.Importing or obj.Removing or "Restore" in obj.State
    return not (busy or obj in _writing)


def put(obj: FreeCAD.DocumentObject, name: str, value: Any) -> None:
    """Set a property unless it has that value, so that an idle recompute changes nothing."""
    present = getattr(obj, name)
    if isinstance(value, float):
        same = abs(float(present) - value) < 1e-12 or (math.isnan(value) and math.isnan(present))
    else:
        same = present == value
    if not same:
        setattr(obj, name, value)


def driven(obj: FreeCAD.DocumentObject) -> dict[str, str]:
    """Return the paths that expressions set, such as ".Placement.Base.x", each with the name of its property."""
    return {path: path.lstrip(".").split(".")[0] for path, _ in obj.ExpressionEngine}


def task(obj: FreeCAD.DocumentObject) -> Task | None:
    """Return the task in the property `Task`, or None if the mechanism was made without one."""
    check_format(obj)
    return read_task(obj.Task) if obj.Task else None


@lru_cache(maxsize=64)
def read_task(text: str) -> Task:
    return as_task(read_json(text, "Task"))


def read_json(text: str, name: str) -> dict[str, Any]:
    """Return the dictionary in `text`, which is the value of the property `name`. Raises TaskError if it is damaged."""
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise TaskError(f"The linkage's {name} property is not the JSON that KinSyn writes. Undo the change to it.")
    return data


@contextmanager
def reading_build(obj: FreeCAD.DocumentObject) -> Iterator[dict[str, Any]]:
    """Yield the data of the property `Build`. A missing or unfit entry that the block meets raises TaskError."""
    check_format(obj)
    data = read_json(obj.Build, "Build")
    try:
        yield data
    except (KeyError, TypeError, ValueError, AttributeError):
        raise TaskError("The mechanism's Build property is not what KinSyn writes. Undo the change to it.") from None


def provide_dimensions(obj: FreeCAD.DocumentObject, wanted: Mapping[str, tuple[str, str]], group: str) -> None:
    """Leave `obj` with just the `wanted` properties in a group. Each name maps to its kind and its tooltip."""
    for name in obj.PropertiesList:
        if obj.getGroupOfProperty(name) == group and name not in wanted:
            obj.removeProperty(name)
    for name, (kind, text) in wanted.items():
        if not hasattr(obj, name):
            obj.addProperty(f"App::Property{kind}", name, group, text)


def write_figures(
    obj: FreeCAD.DocumentObject, status: str, figures: Mapping[str, float], kind: str = "", travel: str = ""
) -> None:
    """Write the properties of the group Result. A figure that is not given becomes NaN, which hides it."""
    put(obj, "Status", status)
    for name in _FIGURES:
        if hasattr(obj, name):
            put(obj, name, float(figures.get(name, math.nan)))
    put(obj, "Kind", kind)
    put(obj, "InputRange", travel)


def figure_properties(figures: Mapping[str, float], in_degrees: bool) -> dict[str, float]:
    """Return a design's errors and ratios by the properties that show them.

    "max" and "rms" go to the properties with a unit of angle if they are `in_degrees`, and else to those of length.
    """
    names = {"max": "MaxError", "rms": "RmsError", "angle_max": "MaxAngleError", "angle_rms": "RmsAngleError"}
    names.update(time_ratio="TimeRatio", force_ratio="ForceRatio")
    if in_degrees:
        names.update(max="MaxAngleError", rms="RmsAngleError")
    return {names[key]: value for key, value in figures.items() if key in names}


def hide_if_unknown(obj: FreeCAD.DocumentObject, name: str) -> None:
    """Show the result property `name` in the property editor only while it has a value."""
    if name in _FIGURES:
        obj.setEditorMode(name, HIDDEN if math.isnan(getattr(obj, name)) else READ_ONLY)


def task_text(task: Task | None) -> str:
    return "" if task is None else json.dumps(task.to_dict())


def digest(value: Any) -> str:
    """Return a short hash of nested numbers and texts, by which a recompute tells whether a part has changed."""
    return hashlib.sha256(repr(_rounded(value)).encode()).hexdigest()[:16]


def _rounded(value: Any) -> Any:
    """Return `value` without the rounding errors that an edit of one link leaves in the others."""
    if isinstance(value, (tuple, list)):
        return [_rounded(item) for item in value]
    if isinstance(value, str):
        return value
    return [round(part, 10) + 0.0 for part in (complex(value).real, complex(value).imag)]


def touch_readers(sheet: FreeCAD.DocumentObject) -> None:
    """Have all that depends on a spreadsheet recomputed. FreeCAD 26.3 overlooks what reads a calculated cell."""
    for reader in sheet.InListRecursive:
        reader.enforceRecompute()


def differs(one: float, other: float) -> bool:
    """Return whether two numbers differ by more than the rounding of a saved file."""
    return not abs(one - other) <= 1e-11 * (1 + abs(other))
