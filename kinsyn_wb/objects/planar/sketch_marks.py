"""The tie between a linkage and the sketch of bars that it was drawn in.

The marks are the roles that the user gave to the sketch's joints and bars, such as fixed pivot, input and tracer. They
are stored as JSON in the property `Marks`, with a snapshot of the sketch by which to find them again after an edit. A
linkage that was not drawn in a sketch has no marks.
"""

from __future__ import annotations

import json

import FreeCAD

from ...core.errors import TaskError
from ...core.linkage.model import Linkage
from ...core.sketch.diagnosis import diagnose
from ...core.sketch.joints_and_bars import BarSketch
from ...core.sketch.marks import Marks, carried_over, read_marks, snapshot
from ...core.validation import listed
from ..common import properties
from ..readers.sketch_bars import is_projected, read_bars

PROPERTY = "Marks"


def is_drawn(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether the linkage was drawn in a sketch."""
    return bool(getattr(obj, PROPERTY, ""))


def sketch_of(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Return the sketch that the linkage was drawn in. Raises TaskError if it was deleted."""
    if not obj.Target:
        raise TaskError("The sketch of the bars was deleted. Undo that, or switch FollowTarget off.")
    return obj.Target[0][0]


def marks_text(bars: BarSketch, marks: Marks) -> str:
    """Return the JSON for `Marks`: the marks, a snapshot of the sketch, and whether it has projected bars."""
    projected = {"projected": True} if any(map(is_projected, bars.lines.values())) else {}
    return json.dumps({"marks": marks._asdict(), **snapshot(bars), **projected})


def remember(obj: FreeCAD.DocumentObject, text: str) -> None:
    """Store the JSON of the marks. An empty `text` says that the linkage is no longer tied to a sketch."""
    if text and not hasattr(obj, PROPERTY):
        tooltip = "The roles of the sketch's joints and bars, as JSON"
        properties.add(obj, PROPERTY, "String", "Base", properties.HIDDEN, tooltip)
    if hasattr(obj, PROPERTY):
        properties.put(obj, PROPERTY, text)


def recall(obj: FreeCAD.DocumentObject, bars: BarSketch) -> tuple[Marks, list[str]]:
    """Return the saved marks, matched to the sketch as it is now, and the marked joints and bars that it has lost."""
    saved = properties.read_json(obj.Marks, PROPERTY)
    try:
        marks, gone = carried_over(Marks(**saved["marks"]), saved, bars)
    except (KeyError, TypeError, ValueError, AttributeError):
        raise TaskError("The linkage's Marks property is not the JSON that KinSyn writes. Undo the change.") from None
    return Marks(**read_marks(bars, marks._asdict())), gone


def reread(obj: FreeCAD.DocumentObject) -> tuple[Linkage, str]:
    """Return the linkage that the sketch shows now, and the JSON of its marks.

    If the sketch had no projected bars when it was marked, any projected edges are ignored: they are only there to take
    dimensions from.
    """
    bars = read_bars(sketch_of(obj), projected="projected" in properties.read_json(obj.Marks, PROPERTY))
    marks, gone = recall(obj, bars)
    if gone:
        raise TaskError(f"The sketch no longer has {listed(gone)}. Double-click the linkage to mark it again.")
    return diagnose(bars, marks).linkage(), marks_text(bars, marks)
