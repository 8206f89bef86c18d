"""A line edit for a formula in x, or for a number that may be written as a formula, such as pi/2."""

from __future__ import annotations

import math
import re

from ...core.errors import TaskError
from ...core.files.cells import quoted
from ...core.formula import Formula
from ..qt import QtWidgets, named, translate


class FormulaEdit(QtWidgets.QLineEdit):
    """A line edit that can point to the fault in its formula.

    The form sets `complaint` to the last error's message. Enter then selects the character that the message names.
    Selecting it at once would disturb the user's typing.
    """

    def __init__(self, name: str, tooltip: str, text: str = "") -> None:
        super().__init__(text)
        self.complaint = ""
        named(self, name, tooltip)
        self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self.returnPressed.connect(self._go_to_fault)

    def number(self) -> float:
        """Return the text's value. Raise TaskError if it has none, or if it depends on x."""
        try:
            # A constant has the same value at any two x.
            value, other = Formula(self.text().replace(",", "."))([0.3, 0.7]).tolist()
        except TaskError:
            value = other = math.nan
        if value != other or not math.isfinite(value):
            text = translate("KinSyn", "The range of x has {text} for an end. Give a number, such as 2.5 or pi/2.")
            raise TaskError(text.format(text=quoted(self.text())))
        return float(value)

    def set_number(self, value: float) -> None:
        self.setText(re.sub(r"\.0$", "", repr(value)))
        self.setCursorPosition(0)

    def _go_to_fault(self) -> None:
        found = re.search(r"at character (\d+)", self.complaint)
        if found:
            start = min(int(found[1]) - 1, len(self.text()))
            word = re.match(r"\w+|.?", self.text()[start:])
            length = len(word[0]) if word else 0
            self.setSelection(start + length, -length)
