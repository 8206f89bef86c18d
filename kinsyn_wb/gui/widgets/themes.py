"""Keep the panels readable in a narrow dock under FreeCAD's style sheets, whose padding is made for wide windows."""

from __future__ import annotations

from ..qt import QtWidgets

# Sizes only, never colours. A theme's least height for lists would replace the one that fits their rows; -1 unsets it.
_COMPACT = """
QTableView, QTreeView, QListView { margin: 0px; min-height: -1; }
QHeaderView::section { padding: 1px 2px; }
QTabBar::tab { min-width: -1; padding: 3px 8px; }
QToolButton { margin: 0px; }
QAbstractSpinBox { padding-right: 2px; }
QTableView QComboBox, QTableView QAbstractSpinBox { min-width: -1; min-height: -1; padding: 0px; }
"""


def is_themed() -> bool:
    """Return whether FreeCAD is using a style sheet."""
    return bool(QtWidgets.QApplication.instance().styleSheet())


def compact(form: QtWidgets.QWidget) -> None:
    """Remove the padding with which a theme would cut off text and rows. Call it before `form` is shown."""
    if is_themed():
        form.setStyleSheet(_COMPACT)
