"""Qt as FreeCAD ships it, and small helpers for texts and icons.

Every other module imports Qt from here, so that the differences between FreeCAD's releases stay in one place.
"""

from __future__ import annotations

import os

try:
    import FreeCAD
except ImportError:  # widgets that need no document also run on plain Qt 6
    FreeCAD = None
    from PySide6 import QtCore, QtGui, QtWidgets
else:
    from PySide import QtCore, QtGui

    try:
        from PySide import QtWidgets
    except ImportError:  # FreeCAD 0.20 keeps the widgets in QtGui, as Qt 4 did
        QtWidgets = QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets"]  # the imported names that other modules take from here

RESOURCES = os.path.join(os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__)))), "resources")


def translate(context: str, text: str) -> str:
    """Return `text` in the user's language. Call it with two literal strings, so that lupdate finds them."""
    return str((FreeCAD.Qt if FreeCAD else QtCore.QCoreApplication).translate(context, text))


def icon_path(name: str) -> str:
    return os.path.join(RESOURCES, "icons", name + ".svg")


def icon(name: str) -> QtGui.QIcon:
    return QtGui.QIcon(icon_path(name))


def named(widget: QtWidgets.QWidget, name: str, tooltip: str = "") -> QtWidgets.QWidget:
    """Give `widget` its object name, by which it can be found, and any tooltip. Return the widget."""
    widget.setObjectName(name)
    widget.setToolTip(tooltip or widget.toolTip())
    return widget


def mouse_position(event: QtGui.QMouseEvent | QtGui.QWheelEvent) -> QtCore.QPointF:
    """Return where a mouse or wheel event happened in its widget, in Qt 5 or Qt 6."""
    return event.position() if hasattr(event, "position") else QtCore.QPointF(event.pos())


def plain_label(text: str = "") -> QtWidgets.QLabel:
    """Return a wrapping label that never reads its text as HTML, since messages quote the user's names and files."""
    label = QtWidgets.QLabel()
    label.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    # Without this, one long file name would widen the whole dock.
    policy = label.sizePolicy()
    policy.setHorizontalPolicy(QtWidgets.QSizePolicy.Policy.Ignored)
    label.setSizePolicy(policy)
    label.setText(text)
    return label
