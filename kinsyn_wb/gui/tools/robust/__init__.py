"""Robust tolerances: the panel for systems of higher pairs. Nothing heavy loads until it is opened."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

from ...shell import selection
from ...shell.task_panel import make_room, tell


def start() -> Any:
    """Open the panel on the selected system or sketches. Returns it, or None if another task is in the way."""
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


def edit(obj: Any) -> Any:
    """Open the panel on a system. Returns it, or None with the reason told to the user."""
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
