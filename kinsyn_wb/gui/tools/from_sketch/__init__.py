"""Linkage from sketch, which turns the lines of a sketch into a moving linkage.

The user says which joints are fixed, which bar is the input and so on. These choices are the sketch's marks. The panel
is imported only when it opens, since it needs numpy.
"""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from ...qt import translate
from ...shell import selection
from ...shell.task_panel import TaskPanel, make_room, tell


def start() -> TaskPanel | None:
    """Open the panel on the selected sketch or sketched linkage, or else on the newest sketch.

    Return the panel. If it cannot open, tell the user why and return None.
    """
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


def edit(obj: FreeCAD.DocumentObject) -> TaskPanel | None:
    """Reopen the panel of a sketched linkage and return it. If it cannot open, tell the user why and return None."""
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
