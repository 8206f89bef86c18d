"""Small widgets and layout helpers that all the panels share, and the wording of errors for a panel's message."""

from __future__ import annotations

import re
import traceback
from typing import Any, Callable, Mapping, Sequence

from ...core.errors import TaskError
from ..qt import QtCore, QtWidgets, named, plain_label, translate
from .units import QuantityBox

MARGIN = 24  # pixels that the task view keeps under a panel


def button(text: str, tooltip: str, clicked: Callable[[], object] | None = None) -> QtWidgets.QToolButton:
    """Return a tool button. Unlike a push button, it is only as wide as its text, and Enter never presses it."""
    made = QtWidgets.QToolButton()
    made.setText(text)
    made.setToolTip(tooltip)
    if clicked is not None:
        made.clicked.connect(lambda *_: clicked())
    return made


def choices(name: str, tooltip: str, titles: Mapping[Any, str], chosen: Callable[[], object]) -> QtWidgets.QComboBox:
    """Return a combo box as wide as there is room for. `titles` maps each item's data to its text.

    `chosen` is called when the user picks an item, but not when the program does.
    """
    made = named(QtWidgets.QComboBox(), name, tooltip)
    made.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
    for data, title in titles.items():
        made.addItem(title, data)
    made.activated.connect(lambda *_: chosen())
    return made


def heading(text: str) -> QtWidgets.QLabel:
    label = QtWidgets.QLabel(text)
    embolden(label)
    return label


def embolden(widget: QtWidgets.QWidget, bold: bool = True) -> None:
    font = widget.font()
    font.setBold(bold)
    widget.setFont(font)


def expander(text: str, tooltip: str, content: QtWidgets.QWidget) -> QtWidgets.QToolButton:
    """Return a heading with an arrow, which shows and hides `content` when clicked. The content starts hidden."""
    made = button(text, tooltip)
    made.setCheckable(True)
    made.setAutoRaise(True)
    made.setToolButtonStyle(QtCore.Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    made.setIconSize(QtCore.QSize(10, 10))
    embolden(made)

    def show(opened: bool) -> None:
        made.setArrowType(QtCore.Qt.ArrowType.DownArrow if opened else QtCore.Qt.ArrowType.RightArrow)
        content.setVisible(opened)

    made.toggled.connect(show)
    show(False)
    return made


def row(*widgets: QtWidgets.QWidget | None) -> QtWidgets.QHBoxLayout:
    """Return a layout of widgets side by side. None stands for a space that stretches."""
    made = QtWidgets.QHBoxLayout()
    for widget in widgets:
        if widget is None:
            made.addStretch(1)
        else:
            made.addWidget(widget)
    return made


def room_below(widget: QtWidgets.QWidget) -> int:
    """Return the pixels left in the task view under `widget`, which are negative if it runs past the bottom.

    FreeCAD gives a panel only the height that it asks for, so a list has to ask for the rest.
    """
    area = widget.parentWidget()
    while area is not None and not isinstance(area, QtWidgets.QScrollArea):
        area = area.parentWidget()
    if area is None:
        return 0
    top = widget.mapToGlobal(QtCore.QPoint()).y() - area.widget().mapToGlobal(QtCore.QPoint()).y()
    # The widget's own height lags some events behind what its layout wants.
    height = widget.heightForWidth(widget.width())
    return int(area.viewport().height() - top - (height if height > 0 else widget.sizeHint().height()) - MARGIN)


def finish_layout() -> None:
    """Pass a change of size up through FreeCAD's nested task boxes now. Qt would climb only one at each redraw."""
    for _ in range(8):  # each pass climbs one box
        QtWidgets.QApplication.sendPostedEvents(None, QtCore.QEvent.Type.LayoutRequest)


class OptionalSetting:
    """An optional setting, such as a limit: a check box, and the numbers that apply while it is ticked."""

    def __init__(self, name: str, text: str, tooltip: str, fields: Sequence[QuantityBox]) -> None:
        self.box = named(QtWidgets.QCheckBox(text), name, tooltip)
        self.fields = fields
        for field in fields:
            field.setEnabled(False)
            self.box.toggled.connect(field.setEnabled)

    def get(self) -> tuple[float, ...] | None:
        """Return the numbers, or None if the box is not ticked."""
        return tuple(field.value() for field in self.fields) if self.box.isChecked() else None

    def set(self, values: Sequence[float] | None) -> None:
        """Tick the box and fill in the numbers. None clears the tick, and leaves the numbers as they are."""
        self.box.setChecked(values is not None)
        for field, value in zip(self.fields, values or ()):
            field.setValue(value)

    def show(self, shown: bool) -> None:
        for widget in (self.box, *self.fields):
            widget.setVisible(shown)

    def connect(self, edited: Callable[[], object]) -> None:
        """Have `edited` called whenever the value of `get` changes."""
        self.box.toggled.connect(lambda *_: edited())
        for field in self.fields:
            field.valueChanged.connect(lambda *_: edited() if self.box.isChecked() else None)


def lay_rows(widget: QtWidgets.QWidget, rows: Sequence[OptionalSetting], across: int = 2) -> QtWidgets.QGridLayout:
    """Lay out optional settings in a grid on `widget`, and return the grid. Its first row is left free.

    Each check box has up to `across` numbers to its right, and any more go on the lines below.
    """
    grid = QtWidgets.QGridLayout(widget)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(4)
    for setting in rows:
        line, start = grid.rowCount(), 1 + max(across - len(setting.fields), 0)
        grid.addWidget(setting.box, line, 0, 1, start)
        for index, field in enumerate(setting.fields):
            if across > 2:  # a narrow dock has room for the digits or for the arrows
                field.setButtonSymbols(QtWidgets.QAbstractSpinBox.ButtonSymbols.NoButtons)
            grid.addWidget(field, line + index // across, start + index % across)
    for column in range(across):
        grid.setColumnStretch(1 + column, 1)
    return grid


def reason_for(error: Exception) -> str:
    """Return what to tell the user about an error. Unless it comes from bad input, its traceback goes to the log."""
    if isinstance(error, TaskError):
        return str(error)
    import FreeCAD

    FreeCAD.Console.PrintLog("".join(traceback.format_exception(type(error), error, error.__traceback__)))
    return translate("KinSyn", "KinSyn met a fault of its own, and changed nothing: {fault}").format(fault=error)


def with_control_names(message: str, words: Mapping[str, str]) -> str:
    """Return `message` with each key of `words` replaced by its value, in quotation marks.

    The core names a field as a task file does, but the user of a panel knows it by the label of its control.
    """
    pattern = r"(?<![\w.'])(" + "|".join(map(re.escape, words)) + r")(?![\w'])"
    return re.sub(pattern, lambda found: f"“{words[found[1]]}”", message) if words else message


class Message(QtWidgets.QWidget):
    """A panel's line of plain text, which takes no room while it is empty.

    A problem is marked by an icon and not by a colour, so that it is legible in any theme.
    """

    def __init__(self, name: str) -> None:
        super().__init__()
        self._label, self._icon = plain_label(), QtWidgets.QLabel()
        self._label.setObjectName(name)
        self._label.setTextInteractionFlags(QtCore.Qt.TextInteractionFlag.TextSelectableByMouse)
        warning = QtWidgets.QApplication.style().standardIcon(QtWidgets.QStyle.StandardPixmap.SP_MessageBoxWarning)
        self._icon.setPixmap(warning.pixmap(20, 20))
        layout = QtWidgets.QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._icon, 0, QtCore.Qt.AlignmentFlag.AlignTop)
        layout.addWidget(self._label, 1)
        self.hide()

    def text(self) -> str:
        return str(self._label.text())

    def say(self, text: str = "", problem: bool = False) -> None:
        """Show `text` in place of the last message. With no text, hide the widget."""
        self._label.setText(text)
        self._icon.setVisible(problem)
        self.setVisible(bool(text))

    def retract_advice(self) -> None:
        """Clear the text, unless it is a problem."""
        if self._icon.isHidden():
            self.say()
