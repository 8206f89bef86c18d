"""The layouts and controls from which the panel's small boxes are built.

The layouts have no margins, so that they fit a narrow dock.
"""

from __future__ import annotations

from typing import Callable

from ..qt import QtWidgets, named

SPACING = 4  # pixels between controls; the styles' own spacing would push the list of designs off a small screen


def stack(
    parent: QtWidgets.QWidget, *items: QtWidgets.QWidget | QtWidgets.QLayout, spacing: int = SPACING
) -> QtWidgets.QVBoxLayout:
    """Lay out widgets and layouts from top to bottom on `parent`, and return the layout."""
    layout = QtWidgets.QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for item in items:
        add = layout.addLayout if isinstance(item, QtWidgets.QLayout) else layout.addWidget
        add(item)
    return layout


def tight_grid(parent: QtWidgets.QWidget, spacing: int = SPACING) -> QtWidgets.QGridLayout:
    """Give `parent` an empty grid without margins, and return it. A `spacing` of -1 keeps the style's own."""
    grid = QtWidgets.QGridLayout(parent)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(spacing)
    return grid


def check_box(name: str, title: str, tooltip: str, clicked: Callable[..., object]) -> QtWidgets.QCheckBox:
    """Return a check box. `clicked` is called when the user ticks or clears it, but not when the program does."""
    box = named(QtWidgets.QCheckBox(title), name, tooltip)
    box.clicked.connect(clicked)
    return box
