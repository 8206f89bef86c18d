"""Robust tolerances, the tool for systems of higher pairs, whose parts push each other with their outlines.

It finds values within the tolerances for which the system fails, and revises the ranges so that it works. The panel is
imported only when it opens, since it needs numpy.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import FreeCAD
import FreeCADGui

from ...shell import selection
from ...shell.task_panel import make_room, tell

if TYPE_CHECKING:
    from .panel import RobustPanel


def start() -> RobustPanel | None:
    """Open the panel on the selected system, or for a new one with the selected sketches as its parts.

    Return the panel, or None if another task is in the way.
    """
    from ....objects import factory
    from ....objects.families import supports
    from .panel import RobustPanel

    document = FreeCAD.ActiveDocument
    picked = [obj for obj, _ in selection.selected(document)] if document is not None else []
    for mechanism in map(factory.linkage_of, picked):
        if mechanism is not None and supports(mechanism, "robust"):
            return edit(mechanism)
    if not make_room():
        return None
    panel = RobustPanel(document or FreeCAD.newDocument(), scratch=document is None)
    return panel if panel.start(picked) else None


def edit(obj: FreeCAD.DocumentObject) -> Any:
    """Open the panel on the system `obj` and return it. If it cannot open, tell the user why and return None."""
    from ....core.errors import TaskError
    from ....objects.contact.build import stored_task
    from .panel import RobustPanel

    try:
        stored_task(obj)
    except TaskError as error:
        tell(f"{obj.Label}: {error}")
        return None
    if not make_room():
        return None
    FreeCADGui.setActiveDocument(obj.Document.Name)
    panel = RobustPanel(obj.Document, obj)
    return panel if panel.start() else None
