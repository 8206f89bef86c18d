"""An editable table of numbers, such as a path's points or a list of poses.

A form says which columns it has. The user types the numbers, with units if they like, or pastes them, or loads a file.
A cell that is not a number keeps its text, and is reported when the values are asked for.
"""

from __future__ import annotations

import math
from typing import Any, Callable, Dict, Mapping, NamedTuple, Optional, Sequence, Tuple

from ...core.errors import TaskError
from ...core.files.cells import UNIT_ADVICE, UNITS, parse_number, quoted
from ...core.files.tables import Table
from ..qt import QtCore, QtGui, QtWidgets, named, translate
from .table_source import TableSource

Qt = QtCore.Qt
Role = Qt.ItemDataRole
Values = Dict[str, Optional[Sequence[float]]]
# Picks a form's columns out of a file or the clipboard, and says what it left unused.
Reader = Callable[[Table], Tuple[Values, Sequence[str]]]
VISIBLE_ROWS = 5  # more would take room from the list of designs


class NumberColumn(NamedTuple):
    """One column of a NumberTable. `name` is its key in the values, and `kind` is "length", "angle" or "number".

    A column with a `switch` is optional, and `switch` is the text of its check box. Columns with the same switch go on
    and off together. When an empty one is switched on, `start(row, rows)` gives each row's first value.
    """

    name: str
    title: str
    kind: str
    tooltip: str
    switch: str = ""
    start: Callable[[int, int], float] | None = None
    digits: int = 6  # significant digits shown; a cell that is being edited shows them all


class _Cells(QtCore.QAbstractTableModel):
    """Qt's model of the table. A cell holds a float, None, or a text that could not be read as a number.

    A blank row follows the last, for typing a new one, unless the rows have fixed `names`.
    """

    edited = QtCore.Signal()

    def __init__(self, fields: Sequence[NumberColumn], names: Sequence[str], parent: QtCore.QObject) -> None:
        super().__init__(parent)
        self.fields, self._names = fields, names
        self.rows: list[list[Any]] = []

    def rowCount(self, parent: QtCore.QModelIndex | None = None) -> int:
        count = max(len(self.rows), len(self._names)) if self._names else len(self.rows) + 1
        return 0 if parent is not None and parent.isValid() else count

    def columnCount(self, parent: QtCore.QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.fields)

    def flags(self, index: QtCore.QModelIndex) -> QtCore.Qt.ItemFlags:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: QtCore.Qt.Orientation, role: int = Role.DisplayRole) -> str | None:
        across = orientation == Qt.Orientation.Horizontal
        if role != Role.DisplayRole:
            return self.fields[section].tooltip if across and role == Role.ToolTipRole else None
        if across:
            return self.fields[section].title
        if section < len(self._names):
            return self._names[section]
        return str(section + 1) if section < len(self.rows) else "+"

    def data(self, index: QtCore.QModelIndex, role: int = Role.DisplayRole) -> str | None:
        """Return a cell's text: rounded for display, or with all its digits for editing."""
        cell = self.rows[index.row()][index.column()] if index.row() < len(self.rows) else None
        if role not in (Role.DisplayRole, Role.EditRole):
            return None
        if not isinstance(cell, float):
            return cell or ""
        whole_digits = len(f"{abs(cell):.0f}") if abs(cell) < 1e6 else 0  # below a million, no exponent is used
        digits = max(self.fields[index.column()].digits, whole_digits)
        text = f"{round(cell, 9) + 0.0:.{digits}g}" if role == Role.DisplayRole else f"{cell:.15g}"
        return text.replace(".", QtCore.QLocale().decimalPoint())

    def setData(self, index: QtCore.QModelIndex, text: str, role: int = Role.EditRole) -> bool:
        """Store what the user typed. Typing in the blank row adds a row."""
        if text == self.data(index, Role.EditRole):
            return False
        row = index.row()
        if self._names:
            self.rows += [[None] * len(self.fields) for _ in range(row + 1 - len(self.rows))]
        elif row == len(self.rows):
            self.beginInsertRows(QtCore.QModelIndex(), row + 1, row + 1)
            self.rows.append([None] * len(self.fields))
            self.endInsertRows()
            self.headerDataChanged.emit(Qt.Orientation.Vertical, row, row)
        self.rows[row][index.column()] = typed_number(text.strip(), self.fields[index.column()].kind)
        self.dataChanged.emit(index, index)
        self.edited.emit()
        return True

    def replace(self, rows: list[list[Any]]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()


def typed_number(text: str, kind: str) -> float | str | None:
    """Return a typed quantity of this `kind` in mm or degrees, None for no text, or the text if it is unreadable."""
    number = parse_number(text)
    if number is None or (number.unit and number.unit not in UNITS[kind]):
        return text or None
    # Nobody types a thousands separator into a cell, so a lone comma is a decimal mark.
    readings = (number.with_comma, number.with_point) if "," in text else (number.with_point, number.with_comma)
    value = next(reading for reading in readings if reading is not None) * UNITS[kind].get(number.unit, 1.0)
    return value if math.isfinite(value) else text


class CellGrid(QtWidgets.QTableView):
    """A table view with the keys of a spreadsheet. `actions` maps each of Qt's standard keys to what it does.

    It keeps those keys from FreeCAD, where Delete would remove objects and Enter would mean OK.
    """

    def __init__(self, actions: Mapping[Any, Callable[[], object]]) -> None:
        super().__init__()
        self._actions = {**actions, QtGui.QKeySequence.StandardKey.SelectAll: self.selectAll}

    def event(self, event: QtCore.QEvent) -> bool:
        if event.type() == QtCore.QEvent.Type.ShortcutOverride:
            if event.text().isprintable() and event.text() or any(event.matches(key) for key in self._actions):
                event.accept()
                return True
        return bool(super().event(event))

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        action = next((action for key, action in self._actions.items() if event.matches(key)), None)
        if action is not None:
            action()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.state() != QtWidgets.QAbstractItemView.State.EditingState:
            self.edit(self.currentIndex())

    def closeEditor(self, editor: QtWidgets.QWidget, hint: int) -> None:
        """Move on to the next cell after Enter."""
        super().closeEditor(editor, hint)
        if hint == QtWidgets.QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            following = QtWidgets.QAbstractItemView.CursorAction.MoveNext
            self.setCurrentIndex(self.moveCursor(following, Qt.KeyboardModifier.NoModifier))


class NumberTable(QtWidgets.QWidget):
    """The table, the check boxes of its optional columns, and its import preview. Values are in mm and degrees.

    `changed` is emitted after each edit by the user, and `loaded` after a paste or a file has replaced the table. If
    one of those cannot be read, the table stays as it was, and `refused` gives the reason. `reader` picks the columns
    out of such a table. If `names` are given, they head the rows, and there is no blank row for adding more.
    """

    changed = QtCore.Signal()
    loaded = QtCore.Signal()
    refused = QtCore.Signal(str)

    def __init__(self, fields: Sequence[NumberColumn], reader: Reader, names: Sequence[str] = ()) -> None:
        super().__init__()
        self.notes: Sequence[str] = ()
        self._fields, self._reader = fields, reader
        self._cells = _Cells(fields, names, self)
        self._cells.edited.connect(self.changed)
        self.source = TableSource(self._take)  # a form that hides the table gives this a place of its own
        self.source.refused.connect(self.refused)
        keys = QtGui.QKeySequence.StandardKey
        grid = self.grid = CellGrid({keys.Paste: self.paste_here, keys.Copy: self.copy, keys.Delete: self.delete_rows})
        grid.setModel(self._cells)
        tip = translate("KinSyn", "Type in the last row to add one. Ctrl+V pastes a table, and Delete removes rows.")
        named(grid, "table", tip)
        grid.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.Stretch)
        grid.verticalHeader().setMinimumSectionSize(10)
        grid.verticalHeader().setDefaultSectionSize(grid.fontMetrics().height() + 6)
        if names:
            grid.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            grid.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        rows = (len(names) or VISIBLE_ROWS) * grid.verticalHeader().defaultSectionSize()
        grid.setFixedHeight(rows + grid.horizontalHeader().sizeHint().height() + 2 * grid.frameWidth())
        grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        grid.customContextMenuRequested.connect(self._show_menu)

        self.options = QtWidgets.QHBoxLayout()  # a form may add its own
        boxes = {}
        for field in fields:
            if field.switch and field.switch not in boxes:
                box = boxes[field.switch] = named(QtWidgets.QCheckBox(field.switch), field.name, field.tooltip)
                box.clicked.connect(self._switched)
                self.options.addWidget(box)
        self._switches = {column: boxes[field.switch] for column, field in enumerate(fields) if field.switch}
        self.options.addStretch()
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.source)
        layout.addWidget(grid)
        layout.addLayout(self.options)
        self._show_columns()

    def values(self, finished_only: bool = False, names: Sequence[str] | None = None) -> Values:
        """Return each column by name. One that is switched off, or is not among the `names` asked for, is None.

        Blank rows are skipped. A cell that is not a number raises TaskError, unless `finished_only` asks to skip its
        row.
        """
        columns = [c for c in self._columns() if names is None or self._fields[c].name in names]
        rows = [(n, row) for n, row in enumerate(self._cells.rows, 1) if any(row[c] is not None for c in columns)]
        if finished_only:
            rows = [(n, row) for n, row in rows if all(isinstance(row[c], float) for c in columns)]
        for number, row in rows:
            for column in columns:
                cell, field = row[column], self._fields[column]
                place = {"row": number, "column": field.title}
                if cell is None:
                    text = translate("KinSyn", "Row {row} has no {column} yet. Fill it in, or delete the row.")
                    raise TaskError(text.format(**place))
                if isinstance(cell, str):
                    text = translate("KinSyn", "Row {row}, {column}: {cell} is not a number.")
                    advice = " " + UNIT_ADVICE[field.kind] if parse_number(cell) else ""
                    raise TaskError(text.format(cell=quoted(cell), **place) + advice)
        fields = enumerate(self._fields)
        return {field.name: [row[c] for _, row in rows] if c in columns else None for c, field in fields}

    def set_values(self, values: Mapping[str, Sequence[float] | None]) -> None:
        """Replace the table, without emitting a signal. An optional column is switched on if it has values."""
        self.notes = ()
        self._cells.replace(self._rows_of(values))
        for column, box in self._switches.items():
            box.setChecked(values.get(self._fields[column].name) is not None)
        self._show_columns()

    def fit_columns(self) -> None:
        """Where equal shares of a narrow dock would cut the numbers short, give each column what it needs."""
        header = self.grid.horizontalHeader()
        header.setMinimumSectionSize(self.fontMetrics().horizontalAdvance("0000"))
        header.setResizeContentsPrecision(20)
        header.setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.ResizeToContents)
        header.setStretchLastSection(True)

    def start_typing(self) -> None:
        self.grid.setCurrentIndex(self._cells.index(0, 0))
        self.grid.setFocus()

    def load_file(self) -> None:
        """Ask for a file or a spreadsheet, and replace the table with it."""
        self.source.load()

    def paste(self) -> None:
        """Replace the table with the clipboard."""
        self.source.paste()

    def paste_here(self) -> None:
        """Paste at the cursor.

        One column of numbers fills down from there. A table is appended if the cursor is in the blank row, and
        otherwise replaces all the rows.
        """
        text, cursor = QtWidgets.QApplication.clipboard().text(), self.grid.currentIndex()
        cells = [typed_number(line.strip(), self._fields[cursor.column()].kind) for line in text.strip().splitlines()]
        # "1,2" on a line of its own is a point, unless the comma is this user's decimal mark.
        pairs = "," in text and QtCore.QLocale().decimalPoint() != ","
        if cursor.isValid() and cells and not pairs and all(isinstance(cell, float) for cell in cells):
            rows = self._cells.rows
            rows += [[None] * len(self._fields) for _ in range(cursor.row() + len(cells) - len(rows))]
            for row, cell in zip(rows[cursor.row() :], cells):
                row[cursor.column()] = cell
            self._rearranged(rows, cursor.row(), cursor.column())
        else:
            adding = 0 < cursor.row() == len(self._cells.rows)
            self.source.paste(self._add if adding else None)

    def copy(self) -> None:
        """Put the selected rows on the clipboard, under a header by which they paste back."""
        columns = self._columns()
        lines = [[self._fields[column].name for column in columns]]
        lines += [[self._cells.rows[row][column] for column in columns] for row in self._selected_rows()]
        text = "\n".join("\t".join("" if cell is None else str(cell) for cell in line) for line in lines)
        QtWidgets.QApplication.clipboard().setText(text + "\n")

    def delete_rows(self) -> None:
        gone = set(self._selected_rows())
        if gone:
            self._rearranged([row for index, row in enumerate(self._cells.rows) if index not in gone], min(gone))

    def insert_row(self) -> None:
        row, rows = max(self.grid.currentIndex().row(), 0), self._cells.rows
        self._rearranged([*rows[:row], [None] * len(self._fields), *rows[row:]], row)

    def _rearranged(self, rows: list[list[Any]], row: int, column: int = 0) -> None:
        """Replace the rows after an edit by the user, put the cursor at this row and column, and emit `changed`."""
        self._cells.replace(rows)
        self._show_columns()
        self.grid.setCurrentIndex(self._cells.index(row, column))
        self.changed.emit()

    def _take(self, table: Table) -> None:
        values, notes = self._reader(table)
        self.set_values(values)
        self.notes = notes
        self.loaded.emit()

    def _add(self, table: Table) -> None:
        added = self._rows_of(self._reader(table)[0])
        self._rearranged(self._cells.rows + added, len(self._cells.rows))

    def _rows_of(self, values: Mapping[str, Sequence[float] | None]) -> list[list[Any]]:
        columns = [values.get(field.name) for field in self._fields]
        count = max((len(column) for column in columns if column is not None), default=0)
        return [[None if column is None else float(column[row]) for column in columns] for row in range(count)]

    def _columns(self) -> list[int]:
        """Return the indices of the columns that are switched on."""
        return [c for c in range(len(self._fields)) if c not in self._switches or self._switches[c].isChecked()]

    def _selected_rows(self) -> list[int]:
        return sorted({index.row() for index in self.grid.selectedIndexes()} & set(range(len(self._cells.rows))))

    def _show_columns(self) -> None:
        for column, box in self._switches.items():
            self.grid.setColumnHidden(column, not box.isChecked())

    def _switched(self) -> None:
        """Give first values to any empty column that has just been switched on."""
        rows = self._cells.rows
        for column in self._columns():
            start = self._fields[column].start
            if start is not None and all(row[column] is None for row in rows):
                for index, row in enumerate(rows):
                    row[column] = float(start(index, len(rows)))
        self._rearranged(rows, 0)

    def _show_menu(self, place: QtCore.QPoint) -> None:
        menu = QtWidgets.QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(translate("KinSyn", "Insert a row above"), self.insert_row)
        menu.addAction(translate("KinSyn", "Delete rows"), self.delete_rows)
        menu.addAction(translate("KinSyn", "Copy rows"), self.copy)
        menu.addAction(translate("KinSyn", "Paste"), self.paste_here)
        menu.popup(self.grid.viewport().mapToGlobal(place))
