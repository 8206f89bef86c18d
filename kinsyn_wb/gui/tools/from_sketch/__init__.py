"""Linkage from sketch: the panel in which drawn bars get their roles. Nothing heavy loads until it is opened."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

from ...qt import translate
from ...shell import selection
from ...shell.task_panel import make_room, tell


def start() -> Any:
    """Open the panel on the selected sketch, or else the newest. Returns it, or None with the reason told."""
    from ....objects import factory
    from ....objects.planar import sketch_marks
    from .panel import FromSketchPanel, sketches_of

    document = FreeCAD.ActiveDocument
    sketches = sketches_of(document) if document is not None else []
    if not sketches:
        text = translate(
            "KinSyn",
            "Draw the bars as lines in a sketch first, or open one of KinSyn > Examples > Sketches and chains.",
        )
        tell(text)
        return None
    picked = [obj for obj, _ in selection.selected(document)]
    for linkage in map(factory.linkage_of, picked):
        if sketch_marks.is_drawn(linkage):
            return edit(linkage)
    if not make_room():
        return None
    panel = FromSketchPanel(document)
    return panel if panel.start(next((obj for obj in picked if obj in sketches), sketches[-1])) else None


def edit(obj: Any) -> Any:
    """Reopen the panel of a drawn linkage."""
    from .panel import FromSketchPanel, sketches_of

    sketches = sketches_of(obj.Document)
    if not obj.Target or obj.Target[0][0] not in sketches:
        text = translate("KinSyn", "The sketch of '{label}' is gone. Change its dimensions in the property editor.")
        tell(text.format(label=obj.Label))
        return None
    if not make_room():
        return None
    FreeCADGui.setActiveDocument(obj.Document.Name)
    panel = FromSketchPanel(obj.Document, obj)
    return panel if panel.start(obj.Target[0][0]) else None
