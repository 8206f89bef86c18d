"""The Analyse panel, worked by clicks and keys. What it draws is read from the 3D view's own scene."""

import csv
import json

import FreeCADGui
import mechanisms
import numpy as np
import pytest
from animate_driver import enter, near, shown_tip
from linkages import CRANK_ROCKER, ROCKER, TILTED, Changes, expected_tip
from panel_driver import overlays
from window_driver import DOCK_WIDTH, QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.gui.shell import task_panel


def analyse(window):
    FreeCADGui.ActiveDocument.ActiveView.viewTop()
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    window.activate_workbench()
    window.click_toolbar("KinSyn_Analyse")
    return window.wait_until(task_panel.open_panel)


def choose(window, name, text):
    box = window.find(QtWidgets.QComboBox, name)
    assert box.findText(text) >= 0, text
    box.setCurrentText(text)
    window.settle()


def points(strokes):
    return np.array([complex(*point.getValue()[:2]) for point in strokes.coordinates.point.getValues()])


def test_chart_cursor_and_overlays_move_together_and_change_nothing(window, document):
    obj = ks.make_linkage(CRANK_ROCKER, placement=TILTED)
    undos = document.UndoCount
    with Changes() as seen:
        panel = analyse(window)
        choose(window, "quantity", "Velocity")
        for name in ("centres", "polygon"):
            window.click(window.find(name=name))
        window.wait_until(lambda: panel.chart.axes)
        window.redraw()
        window.click(panel.chart, panel.chart.place_of(100, 0).toPoint())
        angle = panel.playhead.value
        assert abs(angle - 100) < 2 and near(shown_tip(obj), expected_tip(angle, plane=TILTED))
        window.screenshot("analyse-four-bar")

        before, here, after = mechanisms.drive(CRANK_ROCKER, angle + np.array([-1e-3, 0, 1e-3]))[0]
        velocity = (after - before) / 2e-3 * 360
        assert f"size {abs(velocity):.4g}" in panel.reading.text()
        tail, tip = points(panel.drawings["vectors"].arrows)[-5:-3]
        assert abs(tail - here) < 1e-3 and abs(np.angle((tip - tail) / velocity)) < 1e-4
        images = points(panel.drawings["polygon"].dots)
        assert abs(images[-1] - images[0] - 2 * (tip - tail)) < 1e-3
        (b,), (c,), _ = mechanisms.pins(CRANK_ROCKER, [angle])
        crossing = b * (np.conj(c - 60) * 60).imag / (np.conj(c - 60) * b).imag
        assert np.abs(points(panel.drawings["centres"].dots) - crossing).min() < 1e-4 * abs(crossing)

        window.click_button("Play")
        window.wait_until(lambda: panel.chart.cursor_x > angle + 5)
        window.click_button("Pause")
        assert near(shown_tip(obj), expected_tip(panel.chart.cursor_x, plane=TILTED))
        window.click_button("OK")
    assert not seen and document.UndoCount == undos and not overlays()
    assert near(shown_tip(obj), expected_tip(0, plane=TILTED))


def test_loads_are_charted_exported_and_kept_as_one_undo_step(window, document, tmp_path):
    obj = ks.make_linkage(mechanisms.quick_return())
    undos, panel = document.UndoCount, analyse(window)
    choose(window, "quantity", "Input torque")
    window.click_button("Loads")
    enter(window, "density", "0")
    assert "Nothing loads it" in panel.extent.text()
    window.click_button("+ Force")
    enter(window, "force1", "-50")
    stroke = ks.analyse(obj, angles=np.arange(721) / 2)["ram.slide"]
    assert panel.lines[0].values[1:-1] == pytest.approx(50 * (stroke[2:] - stroke[:-2]) / np.radians(1), abs=2)

    for text in ("+ Spring", "+ Mass"):
        window.click_button(text)
    choose(window, "spring1", "F")
    window.click_button("OK")
    assert "both ends at F" in panel.message.text() and not panel.closed and document.UndoCount == undos
    choose(window, "spring1", "A")
    for name in ("gravity", "centres", "polygon"):
        window.click(window.find(name=name))
    enter(window, "input", "35")
    window.screenshot("analyse-loads")
    assert panel.controls.minimumSizeHint().width() <= DOCK_WIDTH - 40
    kinds = (QtWidgets.QAbstractButton, QtWidgets.QAbstractSpinBox, QtWidgets.QComboBox)
    assert all(control.toolTip() for kind in kinds for control in panel.controls.findChildren(kind))

    panel.export(str(tmp_path / "missing" / "table.csv"))
    assert "Could not save" in panel.message.text()
    window.on_file_dialog(tmp_path / "table.csv")
    window.click_button("Export CSV…")
    window.wait_until(lambda: "Saved" in panel.message.text())
    torque = [float(row["input_torque (N*mm)"]) for row in csv.DictReader((tmp_path / "table.csv").open())]
    assert torque == pytest.approx(panel.lines[0].values[::2]) and "Loads" not in obj.PropertiesList

    window.click_button("OK")
    assert document.UndoCount == undos + 1 and ks.analyse(obj)["input_torque"] == pytest.approx(torque)
    stored, panel = obj.Loads, analyse(window)
    assert panel.editor.loads().to_dict() == json.loads(stored)
    enter(window, "rpm", "200")
    window.click_button("Cancel")
    assert obj.Loads == stored
    panel = analyse(window)
    document.undo()
    window.wait_until(lambda: panel.editor.loads() == ks.Loads())


def test_every_chart_of_a_rocker_and_a_change_of_linkage_under_the_panel(window, document):
    obj = ks.make_linkage(ROCKER)
    ks.store_loads(obj, {"forces": {"P": [0, -10]}})
    panel = analyse(window)
    for name in ("centres", "polygon"):
        window.click(window.find(name=name))
    for row in range(panel.quantity.count()):
        panel.quantity.setCurrentIndex(row)
        window.wait_until(lambda: panel.chart.axes)
        for angle in (-999, 999, -60):
            panel.seek(angle)
        low, high = panel.chart.axes.get_ylim()
        middle = panel.lines[0].values[200:-200]
        assert low < np.median(middle) < high and (row == 4 or np.ptp(middle) > (high - low) / 100)

    window.screenshot("analyse-rocker")
    assert "dead position" in panel.extent.text()

    ks.set_design(obj, mechanisms.sliding_triad())
    window.wait_until(lambda: "'P'" in panel.message.text())
    window.click_button("Loads")
    choose(window, "force0", "C")
    choose(window, "part", "swivel on plate")
    assert not panel.message.text() and "couple" in panel.reading.text()
    window.screenshot("analyse-triad")
    document.removeObject(obj.Name)
    window.wait_until(lambda: panel.closed)
