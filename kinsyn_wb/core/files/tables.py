"""The one reader for tables of numbers, from a file, a spreadsheet, the clipboard or the keyboard.

Text is split into rows (`rows`), the wanted columns are found (`columns`), and each of their cells is read
(`cells`). A row is either read or named in an error, and what could be read in two ways is refused.
"""

from __future__ import annotations

import math
import os
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Mapping, Sequence

from .. import validation
from ..errors import TaskError
from ..numerics.tours import repeats_first
from .cells import UNIT_ADVICE, UNITS, Number, parse_number, quoted
from .columns import Column, choose_columns, find_columns
from .options import TableOptions, UnclearTable
from .rows import MAX_CELLS, MAX_LINES, TableRow, split_rows, too_many_rows
from .text import MAX_BYTES, ZIP, as_text, plain_lines, read_bytes
from .workbook import Cells, read_sheet

_TIMINGS = ("angles", "inputangle", "inputangles", "crankangle", "input", "crank", "timing", "theta", "\u03b8")
POINT_COLUMNS = (
    Column("x", "length", ("px",)),
    Column("y", "length", ("py",)),
    Column("z", "length", ("pz",), required=False, constant=True),
    Column("angle", "angle", _TIMINGS, required=False),
    Column("weight", "number", ("weights", "w", "wt"), required=False),
)
POSE_COLUMNS = (
    *POINT_COLUMNS[:2],
    Column("angle", "angle", ("angles", "theta", "\u03b8", "phi", "\u03c6", "rotation", "orientation")),
    POINT_COLUMNS[2],
    POINT_COLUMNS[4],
    Column("tolerance", "length", ("tol", "positiontolerance"), required=False),
    Column("angle_tolerance", "angle", ("angletolerance", "angletol"), required=False),
)
_INPUTS = ("inputs", "inputangle", "in", "crank", "crankangle", "x", "phi", "\u03c6", "theta2", "\u03b82")
_OUTPUTS = ("outputs", "out", "follower", "y")
_OUTPUT_ANGLES = ("outputangle", "rocker", "rockerangle", "followerangle", "psi", "\u03c8", "theta4", "\u03b84")
_OUTPUT_PLACES = ("slider", "sliderposition", "position", "displacement", "stroke", "travel", "s")
FLATNESS = 1e-6  # of the path's size: what rounding may leave in a constant z

_UNIT_IN_TITLE = re.compile(r"\b(?:in|units?)\b[\s:=]*(inch(?:es)?|in$|[cm]?m|(?:centi)?met(?:er|re)s|feet|ft)\b")


@dataclass(frozen=True)
class Selection:
    """The columns that were read from a table: their `values` by name, in mm and degrees.

    `row_numbers` gives the row that each entry came from, and `notes` tell the user what was left unused.
    """

    values: dict[str, list[float]]
    row_numbers: list[int]
    notes: list[str]
    texts: dict[str, list[str]]  # the cells as they are written


@dataclass(frozen=True)
class PointRows:
    """The fields of a path task that a table can give."""

    points: list[tuple[float, float]]
    input_angles: list[float] | None = None
    weights: list[float] | None = None
    notes: tuple[str, ...] = ()
    closed: bool = False

    def as_loop(self) -> PointRows:
        """Return the path closed and without its last point, if that repeats the first and the timing allows it."""
        angles, weights = self.input_angles, self.weights
        if not repeats_first(self.points) or (angles and 0.01 < abs(angles[-1] - angles[0]) < 359.99):
            return self
        note = "The last point repeats the first, so the path is closed and has that point once."
        return PointRows(self.points[:-1], angles and angles[:-1], weights and weights[:-1], (*self.notes, note), True)


@dataclass
class ColumnRequest:
    """The columns that were last asked of a table, and the index of each that was found, for a preview to show."""

    columns: Sequence[Column] = ()
    places: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class _NumberCell:
    """A cell of a wanted column: its `place` in words for messages, and the `unit` that applies to it, if any."""

    place: str
    text: str
    number: Number
    unit: str
    kind: str


@dataclass(frozen=True)
class Table:
    """Rows of text cells, whose meaning depends on the columns asked for."""

    rows: tuple[TableRow, ...]
    separator: str
    options: TableOptions = field(default_factory=TableOptions)
    sheet: str = ""  # of a workbook
    sheets: tuple[str, ...] = ()  # all that hold anything
    asked: ColumnRequest = field(default_factory=ColumnRequest, compare=False)

    def select(self, columns: Sequence[Column]) -> Selection:
        """Read the given columns. An optional one that is absent is left out of the result."""
        self.asked.columns = columns
        found = find_columns(self.rows, columns, self.options.columns)
        self.asked.places = {name: index for name, (index, _) in found.places.items()}
        present = [column for column in columns if column.name in found.places and column.kind != "text"]
        units = self.options.units
        cells = [_cell(row, column, *found.places[column.name], units) for row in found.data for column in present]
        _check_units(cells, found.title)
        decimal = self.options.decimal
        marks = dict.fromkeys(".,", decimal) if decimal else _decimal_marks([c.number for c in cells], self.separator)
        values = [_value(cell, marks) for cell in cells]
        notes = list(found.notes)
        if len(self.sheets) > 1:
            others = validation.listed(quoted(name) for name in self.sheets if name != self.sheet)
            notes.append(f"The sheet {quoted(self.sheet)} was read. The sheet option can choose {others}.")
        return Selection(
            {column.name: values[index :: len(present)] for index, column in enumerate(present)},
            [row.number for row in found.data],
            notes,
            {name: [row.cell(index) for row in found.data] for name, index in self.asked.places.items()},
        )

    def poses(self) -> Selection:
        """Read poses in a plane, with their weights and both their tolerances if the table has any."""
        selection = self.select(POSE_COLUMNS)
        _check_planar(selection, POSE_COLUMNS)
        values, zone = selection.values, ("tolerance", "angle_tolerance")
        values.pop("z", None)
        for name in zone if any(name in values for name in zone) else ():
            values.setdefault(name, [0.0] * len(selection.row_numbers))
        return selection

    def points(self) -> PointRows:
        """Read points in a plane, with their timing and weights if the table has them."""
        selection = self.select(POINT_COLUMNS)
        _check_planar(selection, POINT_COLUMNS)
        values = selection.values
        points = list(zip(values["x"], values["y"]))
        return PointRows(points, values.get("angle"), values.get("weight"), tuple(selection.notes))

    def pairs(self, slides: bool = False) -> Selection:
        """Read the columns `input` and `output` of a function task. The output is a length if it `slides`."""
        # Every name of an output is known either way, so that a table for the other mechanism fails by its unit.
        output = Column("output", "length" if slides else "angle", _OUTPUTS + _OUTPUT_ANGLES + _OUTPUT_PLACES)
        return self.select((Column("input", "angle", (*_INPUTS, "angle") if slides else _INPUTS), output))


def read_table(path: str | os.PathLike[str], sheet: Any = None) -> Table:
    """Read the table in a text file, or in a `sheet` of an .xlsx workbook."""
    data = read_bytes(path)
    if not data.startswith(ZIP):
        return parse_table(as_text(data, Path(path).name))
    cells, name, names = read_sheet(data, sheet)
    return replace(cell_table(cells), sheet=name, sheets=names)


def parse_table(text: str, separator: str | None = None) -> Table:
    """Make a table of pasted or typed text."""
    _check_size(len(text))
    rows, separator = split_rows(plain_lines(text).replace("\0", "\ufffd"), separator)
    return Table(tuple(rows), separator)


def cell_table(cells: Cells) -> Table:
    """Make a table of a spreadsheet's cells."""
    height, width = (max((place[axis] for place in cells), default=0) for axis in (0, 1))
    if height > MAX_LINES:
        raise too_many_rows(height)
    if height * width > MAX_CELLS:
        raise TaskError(f"The sheet spans more than the limit of {MAX_CELLS:,} cells. Copy the table to a new one.")
    _check_size(sum(map(len, cells.values())))
    lines = [[""] * width for _ in range(height)]
    for (row, column), text in cells.items():
        if row < 1 or column < 1:
            raise TaskError("The sheet has a cell outside its rows and columns. Save it again.")
        # Quotes would join cells, and an inch mark has a twin that does not.
        lines[row - 1][column - 1] = " ".join(text.split()).replace('"', "\u2033" if width > 1 else '"')
    # A text file that a spreadsheet failed to split lies in its first column.
    return parse_table("\n".join(map("\t".join, lines)), "\t" if width > 1 else None)


def _check_size(characters: int) -> None:
    if characters > MAX_BYTES:
        raise TaskError(f"The table is larger than the limit of {MAX_BYTES // 10**6} MB. Keep fewer rows.")


def _cell(row: TableRow, column: Column, index: int, heading_unit: str, usual: Mapping[str, str]) -> _NumberCell:
    """Read one cell as a number. Its unit is its own, or else its heading's, or else the `usual` one of its kind."""
    place, text = f"Row {row.number}, column {index + 1} ({column.name})", row.cell(index)
    if not text:
        raise TaskError(f"{place} is empty. Fill it in, or remove the row.")
    number = parse_number(text)
    if number is None or (column.kind != "size" and text.startswith(("±", "+/-"))):
        raise TaskError(f"{place}: {quoted(text)} is not a number. Correct it, or put # before the row to skip it.")
    unit = number.unit or heading_unit or usual.get("length" if column.kind == "size" else column.kind, "")
    if unit and unit not in UNITS[column.kind]:
        raise TaskError(f"{place}: the unit {quoted(unit)} is not known here. {UNIT_ADVICE[column.kind]}")
    return _NumberCell(place, text, number, unit, column.kind)


def _check_units(cells: list[_NumberCell], title: str) -> None:
    """Refuse a number without a unit if the table mentions a unit other than mm or degrees for its kind."""
    others = {cell.kind: cell.unit for cell in cells if cell.unit and UNITS[cell.kind][cell.unit] != 1}
    if UNITS["size"].get(others.get("size", ""), 1) < 1:
        del others["size"]  # drawings give tolerances in µm beside sizes in mm
    for unit in _UNIT_IN_TITLE.findall(title.lower()):
        if UNITS["length"][unit] != 1:
            others.setdefault("length", unit)
            others.setdefault("size", unit)
    for cell in cells:
        if not cell.unit and cell.kind in others and cell.number.value != 0:
            cause = f"{cell.place}: {quoted(cell.text)} has no unit, but the table mentions {others[cell.kind]}."
            advice = f"Give each column its unit in a header, in brackets after its name: ({others[cell.kind]})."
            raise UnclearTable(f"{cause} {advice}", "units", others[cell.kind])


def _decimal_marks(numbers: list[Number], separator: str) -> dict[str, str]:
    """Work out, from the numbers that can be read in only one way, how to read the likes of 1.234 and 1,234.

    The result maps the mark in such a number, "." or ",", to the table's decimal mark. A mark is left out if the table
    does not settle it.
    """
    clear = [number for number in numbers if None in (number.with_point, number.with_comma)]
    used = {"." if number.with_comma is None else "," for number in clear}
    if not used:
        # Programs separate with semicolons exactly where the comma is the decimal mark.
        return {".": ".", ",": ","} if separator == ";" else {".": "."}
    if len(used) == 2:
        return {}
    decimal = used.pop()
    group = "," if decimal == "." else "."
    grouped = any(group in number.digits for number in clear)
    return {decimal: decimal, group: decimal} if grouped else {decimal: decimal}


def _value(cell: _NumberCell, marks: dict[str, str]) -> float:
    """Return a cell's value in mm or degrees, or raise UnclearTable if `marks` does not settle its decimal mark."""
    number = cell.number
    value = number.value
    if number.ambiguous:
        mark = marks.get("," if "," in number.digits else ".")
        if mark is None:
            cause = f"{cell.place}: {quoted(cell.text)} could be {number.with_point:g} or {number.with_comma:g}."
            advice = "Write all numbers with a decimal point and no thousands separator."
            raise UnclearTable(f"{cause} {advice}", "decimal", ",")
        if mark == "," and number.with_comma is not None:
            value = number.with_comma
    value *= UNITS[cell.kind].get(cell.unit, 1.0)
    if not math.isfinite(value):
        raise TaskError(f"{cell.place}: {quoted(cell.text)} is too large. Correct it, or remove the row.")
    return value


def _check_planar(selection: Selection, columns: Sequence[Column]) -> None:
    """Refuse points whose z varies."""
    values, rows = selection.values, selection.row_numbers
    size = max(max(values[axis]) - min(values[axis]) for axis in "xy")
    for row, z in zip(rows, values.get("z", [])):
        if abs(z - values["z"][0]) > FLATNESS * size:
            cause = f"z is {values['z'][0]:g} mm in row {rows[0]} but {z:g} mm in row {row}"
            advice = "Remove the z column to project them, or name the two columns of their plane x and y."
            raise choose_columns(f"The points are not planar in x and y: {cause}. {advice}", columns)
