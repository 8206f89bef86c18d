"""Reading a FreeCAD spreadsheet as a table of texts, so that `core/files` can treat it like a table from a file."""

from __future__ import annotations

import re

import FreeCAD

from ...core.files.cells import number_text
from ...core.files.tables import Table, cell_table
from ...core.files.workbook import place_of


def is_spreadsheet(obj: FreeCAD.DocumentObject) -> bool:
    return bool(obj.isDerivedFrom("Spreadsheet::Sheet"))


def sheet_table(sheet: FreeCAD.DocumentObject) -> Table:
    """Return the values of the sheet's cells as a table, with formulas worked out by FreeCAD."""
    if "Touched" in sheet.State:
        sheet.recompute()
    # FreeCAD 0.20 lists the used cells only in the XML that it saves.
    addresses = re.findall(r'<Cell address="([A-Z]+\d+)"', sheet.cells.Content)
    texts = {place_of(address): _text(sheet, address) for address in addresses if sheet.getContents(address)}
    return cell_table(texts)


def _text(sheet: FreeCAD.DocumentObject, address: str) -> str:
    """Return a cell's value as text. Lengths are given in mm and angles in degrees, each with its unit."""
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
