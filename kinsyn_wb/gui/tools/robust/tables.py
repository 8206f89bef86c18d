"""The tables of Robust tolerances: the parameters' ranges, the checks on the motion, and the ranges before and after.

A range is a nominal value with a lower and an upper tolerance, in mm or degrees. A check limits how far a driven part
may deviate from its nominal motion.
"""

from __future__ import annotations

import re
from typing import Any, Mapping, Sequence

from ....core import validation
from ....core.contact.designs import RobustDesign
from ....core.contact.model import DeviationLimit, Range
from ....core.errors import TaskError
from ....core.files.cells import quoted
from ....core.files.tables import Table
from ....core.files.tolerances import tolerance_rows
from ...qt import QtCore, QtGui, QtWidgets, named, translate
from ...widgets.number_table import CellGrid, typed_number
from ..controls import signals_blocked

Qt = QtCore.Qt
_EXACT = Qt.ItemDataRole.UserRole  # the number that a cell was given, with all its digits


def numbers_text(values: Sequence[float] | None, digits: int = 12) -> str:
    """Return numbers as text, with semicolons between them and the user's decimal sign."""
    text = "; ".join(f"{value + 0.0:.{digits}g}" for value in values or ())
    return text.replace(".", QtCore.QLocale().decimalPoint())


def typed_numbers(text: str, where: str, count: int | None = None) -> list[float]:
    """Return the numbers in a text that has semicolons or spaces between them.

    Raises TaskError, which names the control `where`, for anything else or for a number of them other than `count`.
    """
    found = [typed_number(word, "number") for word in re.split(r",\s+|[;\s]+", text.strip()) if word]
    numbers = [value for value in found if isinstance(value, float)]
    if len(numbers) < len(found) or count not in (None, len(numbers)):
        one, several = translate("KinSyn", "a number"), translate("KinSyn", "numbers with ; between them")
        words = translate("KinSyn", "{where} is {text}. Type {wanted}.")
        raise TaskError(words.format(where=where, text=quoted(text), wanted=one if count == 1 else several))
    return numbers


class NamedRowTable(CellGrid):
    """A table whose rows each begin with a name. It emits `changed` after the user's edits.

    `columns` gives the tooltip of each heading, and the table is at least `lines` rows high.
    """

    changed = QtCore.Signal()

    def __init__(self, name: str, tooltip: str, columns: Mapping[str, str], lines: int) -> None:
        # Delete would otherwise go to FreeCAD, and remove the selected objects.
        super().__init__({QtGui.QKeySequence.StandardKey.Delete: self._clear})
        self.cells = QtGui.QStandardItemModel(0, len(columns), self)
        for column, (title, tip) in enumerate(columns.items()):
            self.cells.setHeaderData(column, Qt.Orientation.Horizontal, title)
            self.cells.setHeaderData(column, Qt.Orientation.Horizontal, tip, Qt.ItemDataRole.ToolTipRole)
        self.setModel(self.cells)
        named(self, name, tooltip)
        self.setWordWrap(False)
        self.cells.dataChanged.connect(lambda *_: self.changed.emit())
        across, down = self.horizontalHeader(), self.verticalHeader()
        down.hide()
        down.setMinimumSectionSize(10)
        down.setDefaultSectionSize(self.fontMetrics().height() + 4)
        across.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("00000"))
        across.setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.ResizeToContents)
        across.setSectionResizeMode(0, QtWidgets.QHeaderView.ResizeMode.Stretch)
        self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Ignored)
        self.setMinimumHeight(lines * down.defaultSectionSize() + across.sizeHint().height() + 2 * self.frameWidth())

    def fill(self, rows: Sequence[Sequence[str | float]], editable: Sequence[int]) -> None:
        """Replace the rows. A cell is a text, a number, or a bool for a check box. `editable` lists columns."""
        with signals_blocked(self):
            self.cells.setRowCount(0)
            for row in rows:
                items = [QtGui.QStandardItem() for _ in row]
                for column, (item, value) in enumerate(zip(items, row)):
                    item.setEditable(column in editable)
                    if isinstance(value, bool):
                        item.setCheckable(True)
                        item.setCheckState(Qt.CheckState.Checked if value else Qt.CheckState.Unchecked)
                    else:
                        item.setText(value if isinstance(value, str) else numbers_text([value], 6))
                        item.setData(value, _EXACT)
                self.cells.appendRow(items)

    def text(self, row: int, column: int) -> str:
        return str(self.cells.item(row, column).text()).strip()

    def number(self, row: int, column: int) -> float:
        """Return the number in a cell. One that the user has not edited keeps the digits that are not shown."""
        given = self.cells.item(row, column).data(_EXACT)
        if isinstance(given, float) and numbers_text([given], 6) == self.text(row, column):
            return given
        where = f"{self.text(row, 0)}, {self.cells.headerData(column, Qt.Orientation.Horizontal)}"
        return typed_numbers(self.text(row, column), where, 1)[0]

    def _clear(self) -> None:
        for item in map(self.cells.itemFromIndex, self.selectedIndexes()):
            if item.isEditable():
                item.setText("")


class RangeTable(NamedRowTable):
    """Has a row for each parameter: its nominal value, its two tolerances, and a lock against revision."""

    def __init__(self) -> None:
        columns = {
            translate("KinSyn", "Parameter"): translate("KinSyn", "A named constraint, a cell, or a name in the task"),
            translate("KinSyn", "Nominal"): translate("KinSyn", "In mm or degrees"),
            "−": translate("KinSyn", "How far it may fall below its nominal value"),
            "+": translate("KinSyn", "How far it may rise above its nominal value"),
            translate("KinSyn", "Lock"): translate("KinSyn", "Leave this range as it is"),
        }
        super().__init__("ranges", translate("KinSyn", "Each parameter, with its tolerances"), columns, 6)

    def show_ranges(self, ranges: Mapping[str, Range], drawn: bool) -> None:
        """Fill the table. If the parts are `drawn`, the nominal values belong to the sketches and cannot be edited."""
        rows = [(name, given.nominal, given.lower, given.upper, given.locked) for name, given in ranges.items()]
        self.fill(rows, (2, 3) if drawn else (1, 2, 3))

    def ranges(self) -> dict[str, Range]:
        """Return each parameter's range. An empty tolerance is 0, and a tolerance's sign is ignored."""
        found = {}
        for row in range(self.cells.rowCount()):
            name, locked = self.text(row, 0), self.cells.item(row, 4).checkState() == Qt.CheckState.Checked
            lower, upper = (abs(self.number(row, column)) if self.text(row, column) else 0.0 for column in (2, 3))
            found[name] = Range(self.number(row, 1), lower, upper, locked)
        return found

    def import_table(self, table: Table) -> str:
        """Set the tolerances of the parameters that a pasted or loaded table names, and return a note on what was done.

        If it raises TaskError, nothing has been changed.
        """
        given, notes = tolerance_rows(table)
        rows = {self.text(row, 0): row for row in range(self.cells.rowCount())}
        if not rows:
            raise TaskError(translate("KinSyn", "There are no parameters yet. Choose the parts first."))
        for name in given:
            validation.choice(name, rows, translate("KinSyn", "A parameter's name"))
        kept = []
        with signals_blocked(self):
            for name, entry in given.items():
                for column, field in enumerate(("nominal", "lower", "upper"), 1):
                    item = self.cells.item(rows[name], column)
                    if field in entry and item.isEditable():
                        item.setText(numbers_text([entry[field]], 6))
                        item.setData(entry[field], _EXACT)
                    elif field in entry and item.text() != numbers_text([entry[field]], 6):
                        kept.append(name)
                if "locked" in entry:
                    state = Qt.CheckState.Checked if entry["locked"] else Qt.CheckState.Unchecked
                    self.cells.item(rows[name], 4).setCheckState(state)
        self.changed.emit()
        if kept:
            text = translate("KinSyn", "The sketches keep their own nominal values of {names}.")
            notes.append(text.format(names=validation.listed(kept)))
        done = translate("KinSyn", "Tolerances were read for {count} of {all} parameters.")
        return " ".join([done.format(count=len(given), all=len(rows)), *notes])

    def set_all(self, tolerance: float) -> None:
        """Give every parameter this tolerance, both ways."""
        with signals_blocked(self):
            for row in range(self.cells.rowCount()):
                for column in (2, 3):
                    self.cells.item(row, column).setText(numbers_text([tolerance]))
        self.changed.emit()


class CheckTable(NamedRowTable):
    """Has a row for each driven part: how far it may deviate each way, and at which positions of the driver."""

    def __init__(self) -> None:
        columns = {
            translate("KinSyn", "May deviate"): translate("KinSyn", "A driven part"),
            "−": translate("KinSyn", "How far it may fall short of its nominal motion, in mm or degrees"),
            "+": translate("KinSyn", "How far it may pass its nominal motion, in mm or degrees"),
            translate("KinSyn", "Only at"): translate("KinSyn", "Positions of the driver, such as 90; 270"),
        }
        tip = translate("KinSyn", "Limit how far a part may leave its nominal motion. An empty row checks nothing.")
        super().__init__("checks", tip, columns, 2)

    def show_checks(self, checks: Sequence[DeviationLimit], driven: Sequence[str]) -> None:
        """Show the checks on the `driven` parts, and an empty row for each of them that has none."""
        rows: list[Any] = [(check.part, check.lower, check.upper, numbers_text(check.at)) for check in checks]
        rows += [(name, "", "", "") for name in driven if name not in [check.part for check in checks]]
        self.fill([row for row in rows if row[0] in driven], (1, 2, 3))

    def checks(self) -> list[DeviationLimit]:
        """Return a check for each row that has a limit. A limit that is given one way only holds both ways."""
        found = []
        for row in range(self.cells.rowCount()):
            name = self.text(row, 0)
            limits = [abs(self.number(row, column)) for column in (1, 2) if self.text(row, column)]
            if limits:
                at = typed_numbers(self.text(row, 3), f"{name}, {translate('KinSyn', 'Only at')}")
                found.append(DeviationLimit.of({"part": name, "lower": limits[0], "upper": limits[-1], "at": at}, name))
        return found


class RevisionTable(NamedRowTable):
    """Shows each parameter's range before and after a revision, and cannot be edited."""

    def __init__(self) -> None:
        after = translate("KinSyn", "The revised range. Tolerances that stay are not repeated.")
        columns = {
            translate("KinSyn", "Parameter"): translate("KinSyn", "Those that change come first"),
            translate("KinSyn", "Before"): translate("KinSyn", "The first range"),
            translate("KinSyn", "After"): after,
        }
        tip = translate("KinSyn", "Each range before and after. A sign marks a value that left its first interval.")
        super().__init__("revision", tip, columns, 7)

    def show_design(self, design: RobustDesign | None) -> None:
        """Fill the table, or hide it for None. Values that left their first interval come first, with a warning."""
        self.setVisible(design is not None)
        if design is None:
            return
        old, new, outside = design.task.parameters, design.parameters, design.outside
        names = sorted(new, key=lambda name: (name not in outside, new[name] == old[name]))
        self.fill([(name, _range_text(old[name]), _range_text(new[name])) for name in names], ())
        warning = QtWidgets.QApplication.style().standardIcon(QtWidgets.QStyle.StandardPixmap.SP_MessageBoxWarning)
        for row, name in enumerate(names):
            self.cells.item(row, 0).setToolTip(name)
            if new[name] == old[name]:
                self.cells.item(row, 2).setText(translate("KinSyn", "same"))
            elif (new[name].lower, new[name].upper) == (old[name].lower, old[name].upper):
                self.cells.item(row, 2).setText(_range_text(new[name]).split()[0])
            if name in outside:
                self.cells.item(row, 0).setIcon(warning)
                tip = translate("KinSyn", "{name} left its first interval. Check what else needs it.")
                self.cells.item(row, 0).setToolTip(tip.format(name=name))


def _range_text(interval: Range) -> str:
    """Return a range as text, such as "10 ±0.1" or "10 −0.1 +0.2"."""
    lower, upper = numbers_text([interval.lower], 2), numbers_text([interval.upper], 2)
    nominal = numbers_text([round(interval.nominal, 4)], 6)
    return f"{nominal} ±{upper}" if lower == upper else f"{nominal} −{lower} +{upper}"
