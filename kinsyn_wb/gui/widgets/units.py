"""Show and read lengths in the user's units, and numbers in the user's locale.

Everywhere else in KinSyn, lengths are in mm and angles are in degrees. They are converted only here.
"""

from __future__ import annotations

import math
from typing import Any

from ..qt import QtCore, QtGui, QtWidgets, named

FAR = 1e9  # the range of a box that has no bound of its own
EXACT = 1e-9  # mm: a shorter length is rounding error, and is shown as 0
# Quantities that are always shown in the task format's unit: how that is written, and how FreeCAD spells it.
_FIXED = {
    "angle": ("°", "deg"),
    "speed": (" mm/s", "mm/s"),
    "acceleration": (" mm/s²", "mm/s^2"),
    "force": (" N", "N"),
    "torque": (" N·mm", "N*mm"),
    "rate": (" rpm", "/min"),
    "number": ("", ""),
}


def _quantity(text: str) -> Any:
    import FreeCAD  # only here, so that charts and tables need Qt alone

    return FreeCAD.Units.Quantity(text)


def length_unit() -> tuple[str, float]:
    """Return the name of the unit in which the user reads a part's lengths, and its size in mm."""
    _, factor, name = _quantity("10 mm").getUserPreferred()
    return name, factor


def number_text(value: float, digits: int = 3) -> str:
    """Return `value` to so many significant digits, with an exponent only where it would not fit a narrow column."""
    if value and math.isfinite(value) and 1e-3 <= abs(value) < 1e6:
        text = f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    else:
        text = f"{value:.0e}".replace("e-0", "e-") if value else "0"
    return text.replace(".", QtCore.QLocale().decimalPoint())


def length_text(mm: float) -> str:
    """Return a length as a number in the unit of `length_unit`, without that unit's name."""
    return number_text(0 if abs(mm) < EXACT else mm / length_unit()[1])


class QuantityBox(QtWidgets.QDoubleSpinBox):
    """A spin box for a quantity, which may be typed in any unit that FreeCAD knows.

    `kind` is "length", "angle", "number", "speed", "acceleration", "force", "torque" or "rate". A length is shown in
    the user's units. The box's value, and its arguments `least`, `most` and `start`, are always in the units of the
    task format, such as mm and degrees.

    FreeCAD's own spin box is not used, because it rounds what it is given, and on 0.20 a new one sometimes comes back
    as the dead Python wrapper of an earlier one.
    """

    def __init__(
        self, name: str, kind: str, tooltip: str, least: float = -FAR, most: float = FAR, start: float = 0
    ) -> None:
        super().__init__()
        unit, self._factor = length_unit() if kind == "length" else ("", 1.0)
        self._suffix, spelling = (" " + unit, "mm") if kind == "length" else _FIXED[kind]
        # FreeCAD cannot parse the suffixes of these kinds as they are shown.
        self._spelt_otherwise = kind in ("acceleration", "torque", "rate")
        self._one = _quantity("1 " + spelling)
        self.setDecimals(30)  # Qt would round the value itself, and not only its text
        self.setRange(least, most)
        self.setValue(start)
        self.setSingleStep(self._factor / 10 if self._factor > 10 else self._factor)
        named(self, name, tooltip)
        self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)

    def textFromValue(self, value: float) -> str:
        return f"{value / self._factor:.6g}".replace(".", QtCore.QLocale().decimalPoint()) + self._suffix

    def valueFromText(self, text: str) -> float:
        value = self._read(text)
        return self.value() if value is None else value

    def validate(self, text: str, position: int) -> tuple[QtGui.QValidator.State, str, int]:
        value, states = self._read(text), QtGui.QValidator.State
        good = value is not None and self.minimum() <= value <= self.maximum()
        return states.Acceptable if good else states.Intermediate, text, position

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        super().keyPressEvent(event)
        # Passed on, Enter would mean OK before the user has seen the designs for the new value.
        if event.key() in (QtCore.Qt.Key.Key_Return, QtCore.Qt.Key.Key_Enter):
            event.accept()

    def fixup(self, text: str) -> str:
        return text

    def _read(self, text: str) -> float | None:
        """Return the value of a text, or None if it is not of this kind. A bare number is in the unit on show."""
        if text == self.textFromValue(self.value()):
            return float(self.value())
        if self._spelt_otherwise and text.endswith(self._suffix):
            text = text[: -len(self._suffix)]
        try:
            quantity = _quantity(text.replace(",", "."))
        except (ValueError, RuntimeError, OSError):
            return None
        if not any(character.isdigit() for character in text):
            return None
        if quantity.Unit == _quantity("1").Unit:
            return float(quantity.Value * self._factor)
        return float(quantity.Value / self._one.Value) if quantity.Unit == self._one.Unit else None
