"""The parts list of a planar linkage as a table, for a CSV file or a FreeCAD spreadsheet."""

from __future__ import annotations

from typing import Sequence, Union

import FreeCAD

from ...core.files.nesting import one_line
from ..planar.parts_list import PartsListItem, items

Cell = Union[str, float]

_HEADER = ("Part", "Kind", "Count", "Level", "Length (mm)", "Thickness (mm)", "Size", "Hole distances (mm)", "Where")
_COLUMNS = "ABCDEFGHI"


def rows_of(obj: FreeCAD.DocumentObject) -> list[Sequence[Cell]]:
    """Return the header, and then one row for each item of the parts list."""
    return [_HEADER, *map(_row, items(obj))]


def fill_sheet(sheet: FreeCAD.DocumentObject, rows: Sequence[Sequence[Cell]]) -> None:
    """Replace the cells of a spreadsheet with `rows`, and fit the columns to their texts."""
    sheet.clearAll()
    for column, cells in zip(_COLUMNS, zip(*rows)):
        for row, cell in enumerate(cells, 1):
            if cell != "":
                # After an apostrophe FreeCAD reads no expression, number or unit.
                sheet.set(f"{column}{row}", "'" + one_line(cell) if isinstance(cell, str) else repr(cell))
        sheet.setColumnWidth(column, min(24 + 8 * max(len(str(cell)) for cell in cells), 400))
    sheet.setStyle(f"A1:{_COLUMNS[-1]}1", "bold")
    sheet.Document.recompute([sheet])


def _row(item: PartsListItem) -> list[Cell]:
    """Return an item's cells. The length of a plate is the distance between its first two joints."""
    length = item.distances[0][2] if item.distances else item.length
    diameters = ", ".join(f"{size:g}" for size in sorted({round(2 * hole.radius, 4) for hole in item.holes}))
    return [
        item.name,
        item.kind,
        item.count,
        *("" if value is None else round(value, 6) for value in (item.level, length, item.thickness)),
        f"holes {diameters} mm" if diameters else item.size,
        ", ".join(f"{one}-{other} {distance:.3f}" for one, other, distance in item.distances),
        ", ".join(item.places),
    ]
