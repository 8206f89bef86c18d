"""The atlas, a tool for type synthesis: kinematic chains and their inversions, mobility, and half joints.

The panel is imported only when it opens, since it needs numpy.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import FreeCAD

from ...shell.task_panel import TaskPanel, make_room

if TYPE_CHECKING:
    from ....core.tasks.chains import ChainsTask
    from .inversion_chooser import SizeToTask, TaskMenu


def start(task: ChainsTask | None, task_menu: TaskMenu, size_to_task: SizeToTask) -> TaskPanel | None:
    """Open the atlas, on the chains of `task` if one is given. Return the panel, or None if another task is in the way.

    `task_menu` lists the kinds of task to which an inversion might be sized. `size_to_task(task_type, mechanism)` opens
    the synthesis panel for one of them.
    """
    from .panel import AtlasPanel

    if not make_room():
        return None
    panel = AtlasPanel(FreeCAD.ActiveDocument, task_menu, size_to_task)
    return panel if panel.start(task) else None
