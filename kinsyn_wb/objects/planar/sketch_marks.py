"""What a linkage that was drawn in a sketch remembers of it, in the property `Marks`. No other linkage has that."""

from __future__ import annotations

import json
from typing import Any

from ...core.errors import TaskError
from ...core.linkage.model import Linkage
from ...core.sketch.diagnosis import examine
from ...core.sketch.joints_and_bars import Figure
from ...core.sketch.marks import Marks, carried_over, outline, read_marks
from ...core.validation import listed
from ..common import properties
from ..readers.sketch_bars import is_projected, read_bars

PROPERTY = "Marks"


def is_drawn(obj: Any) -> bool:
    return bool(getattr(obj, PROPERTY, ""))


def sketch_of(obj: Any) -> Any:
    if not obj.Target:
        raise TaskError("The sketch of the bars was deleted. Undo that, or switch FollowTarget off.")
    return obj.Target[0][0]


def marks_text(figure: Figure, marks: Marks) -> str:
    projected = {"projected": True} if any(map(is_projected, figure.lines.values())) else {}
    return json.dumps({"marks": marks._asdict(), **outline(figure), **projected})


def remember(obj: Any, text: str) -> None:
    """Store the marks; with no `text`, the linkage is no longer a drawn one."""
    if text and not hasattr(obj, PROPERTY):
        obj.addProperty("App::PropertyString", PROPERTY, "Base", "The roles of the sketch's joints and bars, as JSON")
        obj.setEditorMode(PROPERTY, properties.HIDDEN)
    if hasattr(obj, PROPERTY):
        properties.put(obj, PROPERTY, text)


def recall(obj: Any, figure: Figure) -> tuple[Marks, list[str]]:
    """The saved marks on the sketch as it is now, and the marked joints and bars that are gone from it."""
    saved = properties.read_json(obj.Marks, PROPERTY)
    try:
        marks, gone = carried_over(Marks(**saved["marks"]), saved, figure)
    except (KeyError, TypeError, ValueError, AttributeError):
        raise TaskError("The linkage's Marks property is not the JSON that KinSyn writes. Undo the change.") from None
    return Marks(**read_marks(figure, marks._asdict())), gone


def reread(obj: Any) -> tuple[Linkage, str]:
    """The linkage that the sketch shows now, and the text of its marks.

    If it was marked without projected edges, then any that the sketch has are only there to take dimensions from.
    """
    figure = read_bars(sketch_of(obj), projected="projected" in properties.read_json(obj.Marks, PROPERTY))
    marks, gone = recall(obj, figure)
    if gone:
        raise TaskError(f"The sketch no longer has {listed(gone)}. Double-click the linkage to mark it again.")
    return examine(figure, marks).linkage(), marks_text(figure, marks)
