"""Animate, which moves a mechanism of any family in the 3D view without changing the document.

A `Playhead` says where the input is, and a `ViewMover` puts the parts there. `PlayerPanel` drives both from a timer and
from its controls, and is the base of the Animate and Analyse panels.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import FreeCAD

if TYPE_CHECKING:
    from .player import PlayerPanel


def open_panel(obj: FreeCAD.DocumentObject, play: bool = True) -> PlayerPanel | None:
    """Show the Animate panel for `obj` and return it. If it cannot open, report why and return None."""
    from .panel import AnimatePanel

    return AnimatePanel.start(obj, play)
