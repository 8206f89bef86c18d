"""The Robust tolerances panel, worked by clicks and keys."""

import FreeCAD
import FreeCADGui
import numpy as np
import pytest
from panel_driver import TILTED, hold_searches, narrow_dock, open_panel
from sketched_parts import cam_in_yoke
from window_driver import Qt, QtCore, QTest, QtGui, QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.tools.robust import space_page


def settled(window, panel):
    window.wait_until(lambda: not panel.busy, timeout=120, what="the panel to finish")


def choose(window, name, text):
    box = window.find(QtWidgets.QComboBox, name)
    box.setCurrentIndex(box.findText(text))
    assert box.currentText() == text
    box.activated.emit(box.currentIndex())


def said(window, name="problem"):
    return window.find(QtWidgets.QLabel, name).text()


def test_drawn_parts_are_revised_and_applied_in_one_step(window, document):
    cam_in_yoke(document, TILTED)
    panel = open_panel(window, document.Cam, document.Yoke, command="KinSyn_Robust")
    dock = narrow_dock(window, panel)
    parts = panel.inputs.parts.list
    window.click_item(parts, parts.model().index(1, 0))
    choose(window, "motion", "Slides")
    choose(window, "axis", "Along Edge6")
    settled(window, panel)
    panel.tabs.setCurrentIndex(1)
    window.type(window.find(name="samples"), "60")
    table = panel.inputs.ranges
    for row in range(3):
        table.cells.item(row, 4).setCheckState(Qt.CheckState.Checked)
    window.click_button("Revise")
    settled(window, panel)
    window.click_button("OK")
    assert "nothing is changed" in said(window, "notes") and len(document.Objects) == 3 and not panel.closed

    panel.tabs.setCurrentIndex(1)
    table.cells.item(list(table.ranges()).index("gap"), 4).setCheckState(Qt.CheckState.Unchecked)
    window.click_button("Revise")
    settled(window, panel)
    assert "None of 60 " in said(window, "notes") and panel.revision.text(0, 0) == "gap"
    assert panel.form.minimumSizeHint().width() < 340 and dock.width() < 400
    undone = document.UndoCount
    window.click_button("Apply")
    settled(window, panel)
    system = document.Mechanism
    assert document.Yoke.getDatum("gap").Value == pytest.approx(system.gap) and system.gap >= 40.1
    assert document.Sizes.bore.Value == 40 and panel.revision.isVisible()
    window.click_button("OK")
    assert document.UndoCount == undone + 1 and list(FreeCAD.listDocuments()) == [document.Name]

    system.ViewObject.doubleClicked()
    panel = window.wait_until(task_panel.open_panel)
    settled(window, panel)
    assert panel.task == ks.read_parts(system) and panel.task.parameters["bore"].locked
    document.openTransaction("Spoil")
    document.Yoke.toggleConstruction(1)
    document.commitTransaction()
    document.recompute()
    settled(window, panel)
    assert "'Yoke' is open: Edge3" in said(window) and panel.space.model is None
    document.openTransaction("Spoil more")
    document.Sizes.set("B1", "wide")
    document.commitTransaction()
    document.recompute()
    settled(window, panel)
    assert "'Sizes' has an error" in said(window)
    document.undo()
    document.undo()
    document.undo()
    assert panel.closed and len(document.Objects) == 3 and document.Yoke.getDatum("gap").Value == 40.06


def test_the_cursor_and_the_parts_are_tied_and_a_failing_case_jams(window, monkeypatch):
    panel = open_panel(window, command="KinSyn_Robust")
    narrow_dock(window, panel)
    assert "Tick the sketches" in said(window)
    window.click_button("Try an example")
    settled(window, panel)
    page, chart, dragger = panel.space, panel.space.chart, panel.space.outlines.dragger
    window.redraw()
    window.click(chart, chart.pixel((90, 45)).toPoint())
    assert not page.playing and (page.positions["driver"], page.positions["wheel"]) == pytest.approx((90, 45), abs=3)
    assert said(window, "readout").endswith("blocked")

    page.seek(0)
    grip = dragger.handles["driver"]
    QTest.mousePress(dragger.widget, Qt.MouseButton.LeftButton, pos=dragger.pixel(grip).toPoint())
    place = dragger.pixel(grip * np.exp(1j * np.pi))
    buttons = Qt.MouseButton.NoButton, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    move = QtGui.QMouseEvent(QtCore.QEvent.Type.MouseMove, place, dragger.widget.mapToGlobal(place.toPoint()), *buttons)
    QtWidgets.QApplication.sendEvent(dragger.widget, move)
    QTest.mouseRelease(dragger.widget, Qt.MouseButton.LeftButton, pos=place.toPoint())
    assert tuple(chart.cursor_at) == pytest.approx((180, -45), abs=5)
    page.seek(150)
    for _ in range(4):
        window.click_button("+")
    assert chart.zoom == 81
    window.screenshot("robust-zoomed")

    panel.tabs.setCurrentIndex(1)
    window.type(window.find(name="samples"), "40")
    with monkeypatch.context() as patch:
        hold_searches(patch)
        window.click_button("Revise")
        window.click_button("Stop")
        settled(window, panel)
    assert panel.result is None and "nothing is changed" in said(window)
    window.click_button("Revise")
    settled(window, panel)
    monkeypatch.setattr(space_page, "cycle_seconds", lambda: 0.5)
    window.click_button("Show the failing case")
    settled(window, panel)
    window.wait_until(lambda: not page.playing)
    window.screenshot("robust-jam")
    assert (
        page.positions["driver"] == pytest.approx(panel.result.summary["failure"]["position"], abs=2) and chart.zoom > 1
    )

    window.click_button("OK")
    system = FreeCAD.ActiveDocument.Mechanism
    assert ks.read_parts(system) == panel.result.designs[0].revised()
    system.ShowFailure = True
    system.Document.recompute()
    window.click_toolbar("KinSyn_Animate")
    task_panel.open_panel().seek(1000)
    assert task_panel.open_panel().playhead.value == pytest.approx(page.model.travel.last)
    FreeCADGui.activeDocument().activeView().viewIsometric()
    window.screenshot("robust-solids")
