"""The public function that opens the wizard.

It imports nothing until it knows that there is a window, so that a script without one gets a clear error.
"""

from __future__ import annotations

import sys


def interactive_synthesis_wizard() -> None:
    """Ask what the mechanism should do, and open the panel for it on what is selected."""
    if not getattr(sys.modules.get("FreeCAD"), "GuiUp", False):
        raise RuntimeError(
            "interactive_synthesis_wizard needs FreeCAD's window. Without one, call solve or "
            "create_synthesized_linkage."
        )
    from . import launch, wizard
    from .shell import requirements

    kind, comparing = wizard.ask() if requirements.check_numpy() else (None, False)
    if kind is not None:
        launch.start_kind(kind, comparing)
