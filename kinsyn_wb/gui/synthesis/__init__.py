"""The synthesis panel and its forms. Imports wait until a panel is opened, so the plain widgets need only Qt."""

from __future__ import annotations

import importlib
from typing import Any

from ..qt import translate
from ..task_table import kind_of, kinds


def start(task_type: str, mechanism: str = "") -> Any:
    """Open the panel for a new task, on what is selected. Returns it, or None if another task is in the way."""
    import FreeCAD

    from ...objects.common.properties import is_mechanism
    from ..shell import selection
    from ..shell.task_panel import make_room
    from .panel import SynthesisPanel

    document = FreeCAD.ActiveDocument
    picked = selection.selected(document) if document is not None else []
    picked = [(obj, names) for obj, names in picked if not is_mechanism(obj)]
    if not make_room():
        return None
    scratch = document is None
    if scratch:
        # The preview needs a 3D view. Cancel closes it again.
        document = FreeCAD.newDocument()
    panel = SynthesisPanel(_form(task_type), document, scratch=scratch)
    return panel if panel.start(picked, mechanism) else None


def size_to_task(task_type: str, mechanism: str) -> Any:
    """Open the panel for a new task with `mechanism` chosen: a family, or the name of an inversion in the atlas."""
    from ...core.tasks.base import checked_mechanism

    return start(task_type, checked_mechanism(mechanism))


def compare(task_type: str) -> Any:
    """Open the panel for a new task, and compare the families on it as soon as it has a target."""
    panel = start(task_type, "any" if "any" in _form(task_type).mechanisms else "")
    if panel is not None and "any" in panel.input.mechanisms:
        panel.compare()
    return panel


def edit(obj: Any) -> Any:
    """Reopen the panel that made the linkage `obj`. Returns it, or None with the reason told to the user."""
    import FreeCADGui

    from ...core.errors import TaskError
    from ...objects import factory
    from ...objects.contact import generated
    from ..shell.task_panel import make_room, tell
    from .panel import SynthesisPanel

    try:
        task = generated.task_of(obj) if generated.is_generated(obj) else factory.task_of(obj)
    except TaskError as error:
        tell(f"{obj.Label}: {error}")
        return None
    if task is None or kind_of(task.type) is None:
        text = translate(
            "KinSyn", "'{label}' was not made from a target. Change its dimensions in the property editor."
        )
        tell(text.format(label=obj.Label))
        return None
    if not make_room():
        return None
    FreeCADGui.setActiveDocument(obj.Document.Name)
    panel = SynthesisPanel(_form(task.type), obj.Document, obj)
    return panel if panel.start() else None


def improve(obj: Any) -> Any:
    """Open the Improve panel on the linkage `obj`. Returns it, or None with the reason told to the user."""
    from ...core.errors import TaskError
    from ..shell.task_panel import make_room, tell
    from ..tools.improve import ImprovePanel

    try:
        panel = ImprovePanel(obj) if make_room() else None
    except TaskError as error:
        tell(f"{obj.Label}: {error}")
        return None
    return panel if panel is not None and panel.start() else None


def _form(task_type: str) -> Any:
    module, name = (kind_of(task_type) or kinds()[task_type]).form
    return getattr(importlib.import_module(f"{__name__}.{module}"), name)
