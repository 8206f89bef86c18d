"""The public way into the wizard. It imports nothing until it knows that there is a window."""

from __future__ import annotations

import sys


def interactive_synthesis_wizard() -> None:
    """Ask what the mechanism should do, and open the panel for it on what is selected."""
    if not getattr(sys.modules.get("FreeCAD"), "GuiUp", False):
        raise RuntimeError(
            "interactive_synthesis_wizard needs FreeCAD's window. Without one, call solve or "
            "create_synthesized_linkage."
        )
    from . import synthesis, task_table, wizard
    from .shell import requirements
    from .tools import from_sketch, robust

    task_type, comparing = wizard.ask() if requirements.met() else (None, False)
    if task_type == task_table.from_sketch().task_type:
        from_sketch.start()
    elif task_type == task_table.robust().task_type:
        robust.start()
    elif task_type is not None:
        (synthesis.compare if comparing else synthesis.start)(task_type)
