"""The atlas: chains and their inversions, mobility, and half joints. Nothing heavy loads until it is opened."""

from __future__ import annotations

from typing import TYPE_CHECKING, Callable

import FreeCAD

from ...shell.task_panel import TaskPanel, make_room

if TYPE_CHECKING:
    from ....core.tasks.chains import ChainsTask
    from .inversion_chooser import TaskMenu


def start(task: ChainsTask | None, task_menu: TaskMenu, size_to_task: Callable[[str, str], object]) -> TaskPanel | None:
    """Open the atlas, on a ChainsTask if one is given. Returns the panel, or None if another task is in the way."""
    from .panel import AtlasPanel

    if not make_room():
        return None
    panel = AtlasPanel(FreeCAD.ActiveDocument, task_menu, size_to_task)
    return panel if panel.start(task) else None
