"""Tables that need a choice, spreadsheets as targets, points out of order, and tables of tolerances."""

import FreeCADGui
from panel_driver import ARCH, finish, narrow_dock, open_panel, paste, problem, remarks, rows, step_to
from sketched_parts import cam_in_yoke
from window_driver import QtWidgets
from workbooks import write_workbook

LOOP = [(40, 0), (32, 14), (12, 21), (-12, 21), (-32, 14), (-40, 0), (-30, -9), (-10, -12), (10, -12), (30, -9)]


def test_columns_and_sheets_are_chosen_in_a_preview_and_points_are_put_in_order(window, document, tmp_path):
    wide = [[7 - n, y, n * n, x] for n, (x, y) in enumerate(ARCH)]
    path = write_workbook(tmp_path / "gait.xlsx", Heel=[["x", "y"], *LOOP, LOOP[0]], Toe=[list("abcd"), *wide])
    panel = open_panel(window)
    narrow_dock(window, panel)
    window.on_file_dialog(path)
    window.click_button("Load…")
    assert panel.task.closed and list(panel.task.points) == LOOP
    finish(window, panel)
    step_to(window, "sheet", "Toe")
    assert "4 columns" in problem(panel) and list(panel.task.points) == LOOP
    window.click_button("Use")
    assert "Choose x" in problem(panel)
    step_to(window, "column_2", "y")
    step_to(window, "column_4", "x")
    step_to(window, "length_unit", "cm")
    window.screenshot("preview")
    window.click_button("Use")
    assert list(panel.task.points) == [(10 * x, 10 * y) for x, y in ARCH]
    assert not panel.form.findChild(QtWidgets.QTableWidget, "preview").isVisible()

    paste(window, rows(sorted(LOOP)))
    finish(window, panel)
    assert "Put in curve order" in remarks(panel) + problem(panel)
    window.screenshot("jumbled")
    window.click_button("Put in curve order")
    places = [LOOP.index(point) for point in panel.task.points]
    assert panel.task.closed and {(b - a) % 10 for a, b in zip(places, places[1:])} in ({1}, {9})


def test_a_spreadsheet_is_read_when_selected_or_chosen_from_the_menu(window, document):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    for number, (x, y) in enumerate(ARCH, 1):
        sheet.set(f"A{number}", str(x))
        sheet.set(f"B{number}", str(y))
    document.recompute()
    sheet.ViewObject.doubleClicked()  # its tab comes to the front, as it does at a single click from FreeCAD 1.1
    window.click_in_tree(sheet)
    window.wait(0.5)  # FreeCAD hides the panels that lie over the 3D view from a timer
    panel = open_panel(window)
    assert hasattr(FreeCADGui.ActiveDocument.ActiveView, "getCameraNode")
    assert list(window.wait_until(lambda: panel.task).points) == ARCH
    sheet.set("B2", "14")
    window.click_button("Load…")
    menu = window.main.findChild(QtWidgets.QMenu, "sources")
    menu.actions()[1].trigger()
    menu.close()
    assert panel.task.points[1] == (20, 14)


def test_tolerances_are_pasted_whole_or_not_at_all(window, document):
    cam_in_yoke(document)
    panel = open_panel(window, document.Cam, document.Yoke, command="KinSyn_Robust")
    narrow_dock(window, panel)
    before = window.wait_until(panel.inputs.ranges.ranges)
    panel.tabs.setCurrentIndex(1)
    first, second = list(before)[:2]
    paste(window, f"{first};0,3\nnone_such;0,1")
    assert "none_such" in window.find(QtWidgets.QLabel, "reading").text() and panel.inputs.ranges.ranges() == before
    paste(window, f"Name\tLower\tUpper\tLocked\n{second}\t-0,02\t+0,03\tyes")
    after = panel.inputs.ranges.ranges()
    assert (after[second].lower, after[second].upper, after[second].locked) == (0.02, 0.03, True)
    assert after[first] == before[first]
    window.screenshot("tolerances")
