"""Animate: moves a mechanism in the 3D view and leaves the document alone."""

from __future__ import annotations

from typing import Any


def open_panel(obj: Any, play: bool = True) -> Any:
    """Show the Animate panel for `obj` and return it; None if it cannot open, with the reason in the report view."""
    from .panel import AnimatePanel

    return AnimatePanel.start(obj, play)
