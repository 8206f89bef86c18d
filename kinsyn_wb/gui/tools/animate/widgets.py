"""The small widgets of the Animate panel."""

from __future__ import annotations

from typing import Any, Callable

from ...qt import QtCore, QtWidgets, icon


class InputBox(QtWidgets.QDoubleSpinBox):
    """Calls `pause` when it is clicked or typed in, or the next frame would overwrite the typing."""

    def __init__(self, pause: Callable[[], None]) -> None:
        super().__init__()
        self._pause = pause

    def focusInEvent(self, event: Any) -> None:
        if event.reason() == QtCore.Qt.FocusReason.MouseFocusReason:
            self._pause()
        super().focusInEvent(event)

    def keyPressEvent(self, event: Any) -> None:
        self._pause()
        super().keyPressEvent(event)
        # Passed on, Enter would close the panel.
        if event.key() in (QtCore.Qt.Key.Key_Return, QtCore.Qt.Key.Key_Enter):
            event.accept()


class Quietly:
    """Keeps widgets from reporting changes that the user did not make."""

    def __init__(self, *widgets: Any) -> None:
        self._widgets = widgets

    def __enter__(self) -> None:
        for widget in self._widgets:
            widget.blockSignals(True)

    def __exit__(self, *_: object) -> None:
        for widget in self._widgets:
            widget.blockSignals(False)


def named(widget: Any, name: str, tip: str) -> Any:
    widget.setObjectName(name)
    widget.setToolTip(tip)
    return widget


def choice_box(name: str, tip: str) -> Any:
    """A drop-down list that a long name does not widen."""
    box = named(QtWidgets.QComboBox(), name, tip)
    box.setSizeAdjustPolicy(QtWidgets.QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def push_button(name: str, tip: str, act: Callable[[], object], picture: str = "") -> Any:
    button = named(QtWidgets.QPushButton(), name, tip)
    if picture:
        button.setIcon(icon(picture))
    button.clicked.connect(lambda *_: act())
    return button


def side_by_side(*widgets: Any) -> Any:
    row = QtWidgets.QHBoxLayout()
    row.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        row.addWidget(widget)
    return row
