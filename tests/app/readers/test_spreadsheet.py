"""Tables out of FreeCAD's spreadsheets."""

import math

import numpy as np
import pytest

import kinsyn_wb as ks


def sheet_of(document, *rows):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    for number, row in enumerate(rows, 2):
        for letter, text in zip("BCDEFG", row):
            sheet.set(f"{letter}{number}", text)
    return sheet


def test_a_spreadsheet_gives_its_values_with_their_units(document):
    sheet = sheet_of(
        document, ["y", "x", "angle"], ["1.234", "=2 cm", "0"], ["=B3 * 2", "1 in", "=1 rad"], ["-5", "7 mm", "90 deg"]
    )
    for cell in ("D3", "E9"):
        sheet.setStyle(cell, "bold")
    found = ks.read_table(sheet)
    np.testing.assert_allclose(found["points"], [(20, 1.234), (25.4, 2.468), (7, -5)])
    assert found["input_angles"] == pytest.approx([0, math.degrees(1), 90])
    sheet.set("C5", "seven")
    with pytest.raises(ks.TaskError, match="Row 5, column 3"):
        ks.read_table(sheet)
    with pytest.raises(ks.TaskError, match="read_table"):
        ks.read_path(sheet)
    poses = sheet_of(document, ["x", "y", "z", "yaw", "pitch", "roll"], ["1", "2", "3", "0", "0", "0"])
    assert ks.read_poses(poses).poses == [(1, 2, 3, 0, 0, 0, 1)]
