"""The atlas: chains and their inversions, mobility, and half joints. Nothing heavy loads until it is opened."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ...shell.task_panel import make_room


def start(task: Any = None) -> Any:
    """Open the atlas, on a ChainsTask if one is given. Returns the panel, or None if another task is in the way."""
    from .panel import AtlasPanel

    if not make_room():
        return None
    panel = AtlasPanel(FreeCAD.ActiveDocument)
    return panel if panel.start(task) else None
