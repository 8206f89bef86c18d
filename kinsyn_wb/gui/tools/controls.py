"""The small widgets, layout helpers and texts that the panels of several tools share."""

from __future__ import annotations

import math
from contextlib import contextmanager
from typing import Callable, Iterable, Iterator

from ..qt import QtCore, QtGui, QtWidgets, icon, named, translate
from ..widgets.basic import row
from ..widgets.units import FAR, QuantityBox, length_text, length_unit, number_text


@contextmanager
def signals_blocked(*widgets: QtWidgets.QWidget) -> Iterator[None]:
    """Keep the widgets from reporting changes that the program makes, and not the user."""
    for widget in widgets:
        widget.blockSignals(True)
    try:
        yield
    finally:
        for widget in widgets:
            widget.blockSignals(False)


def keep_enter(event: QtGui.QKeyEvent) -> None:
    """Stop an Enter key at the field that received it. Passed on to the panel, it would mean OK or Close."""
    if event.key() in (QtCore.Qt.Key.Key_Return, QtCore.Qt.Key.Key_Enter):
        event.accept()


class InputBox(QtWidgets.QDoubleSpinBox):
    """The box for a moving mechanism's input. It calls `pause` when used, or the next frame would overwrite it."""

    def __init__(self, pause: Callable[[], None]) -> None:
        super().__init__()
        self._pause = pause

    def focusInEvent(self, event: QtGui.QFocusEvent) -> None:
        if event.reason() == QtCore.Qt.FocusReason.MouseFocusReason:
            self._pause()
        super().focusInEvent(event)

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        self._pause()
        super().keyPressEvent(event)
        keep_enter(event)


class TextBox(QtWidgets.QLineEdit):
    """A line of text, in which Enter does not mean OK."""

    def __init__(self, name: str, tooltip: str, hint: str = "") -> None:
        super().__init__()
        named(self, name, tooltip)
        self.setPlaceholderText(hint)
        self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        super().keyPressEvent(event)
        keep_enter(event)


def set_title(form: QtWidgets.QWidget, title: str, icon_name: str, object_name: str = "") -> None:
    """Set the heading under which FreeCAD's task view shows a panel's form."""
    form.setWindowTitle(title)
    form.setWindowIcon(icon(icon_name))
    if object_name:
        form.setObjectName(object_name)


def choice_box(name: str, tip: str) -> QtWidgets.QComboBox:
    """Return an empty drop-down list that a long item does not widen."""
    box = named(QtWidgets.QComboBox(), name, tip)
    box.setSizeAdjustPolicy(QtWidgets.QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def number_box(name: str, kind: str, tip: str, least: float = -FAR, most: float = FAR) -> QuantityBox:
    """Return a box that reports a typed value only when the typing is finished."""
    box = QuantityBox(name, kind, tip, least, most)
    box.setKeyboardTracking(False)
    return box


def fill_box(box: QtWidgets.QComboBox, items: Iterable[tuple[object, str]], chosen: object = None) -> None:
    """Replace the items of a drop-down list by (data, text) pairs, and emit no signal.

    The item whose data is `chosen` is selected, or else the first.
    """
    with signals_blocked(box):
        box.clear()
        for data, text in items:
            box.addItem(text, data)
        box.setCurrentIndex(0 if chosen is None else max(box.findData(chosen), 0))


def push_button(
    name: str, tip: str, act: Callable[[], object], icon_name: str = "", text: str = ""
) -> QtWidgets.QPushButton:
    """Return a button that calls `act` with no arguments."""
    button = named(QtWidgets.QPushButton(text), name, tip)
    if icon_name:
        button.setIcon(icon(icon_name))
    button.clicked.connect(lambda *_: act())
    return button


def side_by_side(*widgets: QtWidgets.QWidget, stretch: Iterable[int] = ()) -> QtWidgets.QHBoxLayout:
    """Return a row of the widgets with no margins. `stretch` gives their shares of the spare width, from the left."""
    layout = row(*widgets)
    layout.setContentsMargins(0, 0, 0, 0)
    for index, share in enumerate(stretch):
        layout.setStretch(index, share)
    return layout


def lay_column(parent: QtWidgets.QWidget, *items: QtCore.QObject, margin: int | None = None) -> QtWidgets.QVBoxLayout:
    """Lay widgets and layouts in `parent` from the top down. The `margin` is in pixels, and by default the theme's."""
    column = QtWidgets.QVBoxLayout(parent)
    if margin is not None:
        column.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        if isinstance(item, QtWidgets.QLayout):
            column.addLayout(item)
        else:
            column.addWidget(item)
    return column


def quantity_text(value: float, unit: str) -> str:
    """Return a value with its unit as text, or a dash if it has no unit. A length in mm is given in the user's unit."""
    if not math.isfinite(value):
        return "∞"
    if unit == "mm":
        return f"{length_text(value)} {length_unit()[0]}"
    return f"{number_text(round(value, 9))}{unit if unit == '°' else ' ' + unit}" if unit else "–"


def not_saved(path: str, error: Exception) -> str:
    """Return the message for a file that could not be written."""
    return translate("KinSyn", "Could not save {}: {}").format(path, getattr(error, "strerror", None) or error)
