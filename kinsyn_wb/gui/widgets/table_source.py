"""Fetch a table of numbers from a file, the clipboard or a spreadsheet in the document.

Most tables are read without a question. If one is unclear, its first rows are shown in a preview, where the user says
what each column holds, and chooses the sheet, the decimal mark and the units.
"""

from __future__ import annotations

import os
from dataclasses import replace
from functools import partial
from typing import Any, Callable

from ...core.errors import TaskError
from ...core.files.cells import parse_number
from ...core.files.options import TableOptions, UnclearTable
from ...core.files.tables import Table, parse_table, read_table
from ..qt import QtCore, QtGui, QtWidgets, named, plain_label, translate
from .basic import button, choices, row

Take = Callable[[Table], object]
ROWS_SHOWN, COLUMNS_SHOWN = 30, 200  # the preview makes a widget or an item for each cell, so it is kept small
_MANY_UNUSED = 2  # with this many unused columns of numbers, the wrong ones may have been read


class TableSource(QtWidgets.QWidget):
    """Hands each table to `take`. If that raises TaskError, `refused` is emitted with the reason.

    The widget itself is the preview, and is usually hidden. It shows itself for a table that is unclear, that has
    several unused columns, or that is one of several sheets.
    """

    refused = QtCore.Signal(str)

    def __init__(self, take: Take) -> None:
        super().__init__()
        self._usual = self._take = take
        self._table, self._name, self._path = Table((), ""), "", ""
        self._roles: list[QtWidgets.QComboBox] = []  # above each column, the choice of what it holds
        self._title = plain_label()
        tip = translate("KinSyn", "The first rows, as they are written")
        grid = self._grid = named(QtWidgets.QTableWidget(), "preview", tip)
        grid.setEditTriggers(QtWidgets.QAbstractItemView.EditTrigger.NoEditTriggers)
        grid.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.NoSelection)
        grid.setFocusPolicy(QtCore.Qt.FocusPolicy.NoFocus)
        grid.setWordWrap(False)
        grid.horizontalHeader().hide()
        grid.verticalHeader().setMinimumSectionSize(10)
        grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        grid.setFixedHeight(7 * grid.verticalHeader().defaultSectionSize() + 8)
        self._sheets = choices("sheet", translate("KinSyn", "The workbook's sheet"), {}, self._change_sheet)
        marks = {"": translate("KinSyn", "Decimal"), ".": "1.5", ",": "1,5"}
        tip = translate("KinSyn", "The decimal mark of numbers such as 1,234")
        self._decimal = choices("decimal", tip, marks, lambda: None)
        tip = translate("KinSyn", "The unit of lengths that have none")
        units = {"": translate("KinSyn", "Lengths"), **{unit: unit for unit in ("mm", "cm", "m", "in", "ft")}}
        self._lengths = choices("length_unit", tip, units, lambda: None)
        tip = translate("KinSyn", "The unit of angles that have none")
        units = {"": translate("KinSyn", "Angles"), "deg": "°", "rad": "rad"}
        self._angles = choices("angle_unit", tip, units, lambda: None)
        use = button(translate("KinSyn", "Use"), translate("KinSyn", "Read the table with these choices."), self._use)
        close = button(translate("KinSyn", "Hide"), translate("KinSyn", "Close this preview."), self.hide)
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 4)
        layout.setSpacing(2)
        top = row(self._title, use, close)
        top.setStretch(0, 1)
        layout.addLayout(top)
        layout.addWidget(grid)
        layout.addLayout(row(self._sheets, self._decimal, self._lengths, self._angles))
        self.hide()

    def load(self) -> None:
        """Ask for a file, or for one of the document's spreadsheets if it has any."""
        import FreeCAD

        from ...objects.readers.spreadsheet import is_spreadsheet

        sheets = list(filter(is_spreadsheet, getattr(FreeCAD.ActiveDocument, "Objects", ())))
        if not sheets:
            self.load_file()
            return
        menu = QtWidgets.QMenu(self.window())
        menu.setObjectName("sources")
        menu.setAttribute(QtCore.Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(translate("KinSyn", "A file…")).triggered.connect(lambda *_: self.load_file())
        for sheet in sheets:
            text = translate("KinSyn", "Spreadsheet '{name}'").format(name=sheet.Label.replace("&", "&&"))
            menu.addAction(text).triggered.connect(lambda *_, sheet=sheet: self.load_sheet(sheet))
        menu.popup(QtGui.QCursor.pos())

    def load_file(self) -> None:
        tables, others = translate("KinSyn", "Tables"), translate("KinSyn", "All files")
        kinds = f"{tables} (*.csv *.tsv *.txt *.dat *.xlsx);;{others} (*)"
        path, _ = QtWidgets.QFileDialog.getOpenFileName(self.window(), translate("KinSyn", "Load a table"), "", kinds)
        if path:
            self._path = path
            self._open(partial(read_table, path), os.path.basename(path))

    def load_sheet(self, sheet: Any) -> None:
        from ...objects.readers.spreadsheet import sheet_table

        self._open(partial(sheet_table, sheet), sheet.Label)

    def paste(self, take: Take | None = None) -> None:
        """Read the clipboard. If `take` is given, it gets this one table in place of the usual receiver."""
        text = QtWidgets.QApplication.clipboard().text()
        self._open(partial(parse_table, text), translate("KinSyn", "Clipboard"), take)

    def _open(self, read: Callable[[], Table], name: str, take: Take | None = None) -> None:
        """Read a table and hand it over. Then show the preview if the user may need to correct how it was read."""
        self._name, self._take, self._table = name, take or self._usual, Table((), "")
        self.hide()
        try:
            self._table = read()
            self._take(self._table)
            taken, unclear = True, self._unused() >= _MANY_UNUSED
        except TaskError as error:
            self._refuse(error)
            taken = False
            unclear = isinstance(error, UnclearTable) or self._unused() > len(self._table.asked.columns)
        if unclear or len(self._table.sheets) > 1:
            self._preview(taken)

    def _refuse(self, error: TaskError) -> None:
        text = str(error) if self._name in str(error) else f"{self._name}: {error}"
        if isinstance(error, UnclearTable):
            text += " " + translate("KinSyn", "Or choose in the preview, and click Use.")
        self.refused.emit(text)

    def _unused(self) -> int:
        """Return how many columns hold a number in the last row, and were not read."""
        last = self._table.rows[-1].cells[:COLUMNS_SHOWN] if self._table.rows else ()
        used = self._table.asked.places.values()
        return sum(index not in used and parse_number(cell) is not None for index, cell in enumerate(last))

    def _preview(self, taken: bool) -> None:
        """Show the first rows, with a choice above each column. `taken` says whether the table was accepted."""
        table, grid = self._table, self._grid
        rows = table.rows[:ROWS_SHOWN]
        width = min(max((len(line.cells) for line in (*rows, *table.rows[-1:])), default=0), COLUMNS_SHOWN)
        grid.setRowCount(0)
        grid.setRowCount(len(rows) + 1)
        grid.setColumnCount(width)
        grid.setVerticalHeaderLabels(["", *(str(line.number) for line in rows)])
        names = {"": "–", **{column.name: column.name for column in table.asked.columns}}
        found = {index: name for name, index in table.asked.places.items()}
        tip = translate("KinSyn", "What this column holds. A dash leaves it out.")
        self._roles = [choices(f"column_{n + 1}", tip, names, partial(self._chosen, n)) for n in range(width)]
        for column, box in enumerate(self._roles):
            box.setCurrentIndex(box.findData(found.get(column, "")))
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
            grid.setCellWidget(0, column, box)
            grid.setColumnWidth(column, self.fontMetrics().horizontalAdvance("0" * 9))
            for number, line in enumerate(rows, 1):
                grid.setItem(number, column, QtWidgets.QTableWidgetItem(line.cell(column)[:100]))
        grid.setRowHeight(0, self._decimal.sizeHint().height())
        self._sheets.clear()
        self._sheets.addItems(list(table.sheets))
        self._sheets.setCurrentText(table.sheet)
        self._sheets.setVisible(len(table.sheets) > 1)
        for box in (self._decimal, self._lengths, self._angles):
            box.setCurrentIndex(0)
        read = translate("KinSyn", "{name} was read like this.")
        self._title.setText((read if taken else translate("KinSyn", "Say how to read {name}.")).format(name=self._name))
        self.show()

    def _chosen(self, column: int) -> None:
        """Take the name that was just chosen for `column` away from any other column that had it."""
        for other, box in enumerate(self._roles):
            if other != column and box.currentIndex() == self._roles[column].currentIndex():
                box.setCurrentIndex(0)

    def _change_sheet(self) -> None:
        self._open(partial(read_table, self._path, self._sheets.currentText()), self._name)

    def _use(self) -> None:
        """Hand the table over again, with the choices that the user made in the preview."""
        columns = {box.currentData(): place for place, box in enumerate(self._roles, 1) if box.currentData()}
        missing = [role.name for role in self._table.asked.columns if role.required and role.name not in columns]
        units = [box.currentData() for box in (self._lengths, self._angles) if box.currentData()]
        try:
            if missing:
                raise TaskError(translate("KinSyn", "Choose {name} above its column.").format(name=missing[0]))
            options = TableOptions.of(columns, self._decimal.currentData() or None, units)
            self._take(replace(self._table, options=options, sheets=()))
        except TaskError as error:
            # The panel's own message may lie below the edge of the screen while this is open.
            self._title.setText(str(error).split(". ")[0].rstrip(".") + ".")
            self._refuse(error)
        else:
            self.hide()
