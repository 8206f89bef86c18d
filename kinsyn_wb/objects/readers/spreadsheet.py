"""Reading a table out of a FreeCAD spreadsheet."""

from __future__ import annotations

import re
from typing import Any

import FreeCAD

from ...core.files.cells import number_text
from ...core.files.tables import Table, cell_table
from ...core.files.workbook import place_of


def is_spreadsheet(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("Spreadsheet::Sheet"))


def sheet_table(sheet: Any) -> Table:
    """The values of its cells, with formulas worked out by FreeCAD."""
    if "Touched" in sheet.State:
        sheet.recompute()
    # FreeCAD 0.20 lists the used cells only in the XML that it saves.
    addresses = re.findall(r'<Cell address="([A-Z]+\d+)"', sheet.cells.Content)
    texts = {place_of(address): _text(sheet, address) for address in addresses if sheet.getContents(address)}
    return cell_table(texts)


def _text(sheet: Any, address: str) -> str:
    try:
        value = sheet.get(address)
    except ValueError:
        return "#ERROR!"
    if isinstance(value, FreeCAD.Units.Quantity):
        units = {"Length": " mm", "Angle": " deg"}
        if value.Unit.Type in units or value.Unit == FreeCAD.Units.Unit():
            return number_text(value.Value) + units.get(value.Unit.Type, "")
    if isinstance(value, str) and value.startswith("ERR:"):
        return "#ERROR!"
    return number_text(value) if isinstance(value, float) else str(value)
