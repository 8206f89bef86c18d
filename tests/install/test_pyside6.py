"""The widgets on PySide6, off screen and with no FreeCAD. Those that need FreeCAD have their Qt names checked."""

import ast
import functools
import importlib.util
import math
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtTest import QTest
from snapshots import ROOT

from kinsyn_wb.gui import qt
from kinsyn_wb.gui.qt import QtCore, QtGui, QtWidgets
from kinsyn_wb.gui.synthesis.forms.motion.pivot_map import COLOURS, PivotMapBox
from kinsyn_wb.gui.synthesis.mechanism_box import EVERY_MECHANISM, MechanismBox
from kinsyn_wb.gui.tools.controls import InputBox, push_button
from kinsyn_wb.gui.widgets import basic
from kinsyn_wb.gui.widgets.chart import CursorChart
from kinsyn_wb.gui.widgets.formula_edit import FormulaEdit
from kinsyn_wb.gui.widgets.number_table import NumberColumn, NumberTable

Qt = QtCore.Qt


@pytest.fixture(scope="session")
def application():
    assert QtCore.qVersion().startswith("6.") and not importlib.util.find_spec("FreeCAD")
    QtCore.QLocale.setDefault(QtCore.QLocale.c())
    return QtWidgets.QApplication(["tests", "-platform", "offscreen"])


@pytest.fixture(autouse=True)
def show(application, monkeypatch):
    """Puts widgets in a window as wide as the dock. An exception in a slot or a paint event fails the test."""
    errors, window = [], QtWidgets.QWidget()
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: errors.append(error))
    layout = QtWidgets.QVBoxLayout(window)
    window.setFixedWidth(360)

    def add(widget):
        layout.addWidget(widget)
        window.show()
        window.activateWindow()
        assert QTest.qWaitForWindowActive(window, 60_000)
        window.grab()
        return widget

    yield add
    window.grab()
    window.close()
    assert not errors


def click(widget, place=None):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=place or widget.rect().center())


def test_every_qt_name_in_the_source_exists():
    roots = {"QtCore": QtCore, "QtGui": QtGui, "QtWidgets": QtWidgets, "Qt": Qt}
    found, missing = 0, set()
    for path in (ROOT / "kinsyn_wb").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = []
            while isinstance(node, ast.Attribute):
                names, node = [node.attr, *names], node.value
            if names and isinstance(node, ast.Name) and node.id in roots:
                found += 1
                try:
                    functools.reduce(getattr, names, roots[node.id])
                except AttributeError:
                    missing.add(f"{path.name}: {node.id}.{'.'.join(names)}")
    assert found > 500 and not missing


def test_a_table_is_pasted_edited_copied_and_shortened(show):
    fields = [NumberColumn(name, name, "length", name) for name in "xy"]
    table = show(NumberTable(fields, lambda read: (dict(zip("xy", zip(*read.points().points))), ())))
    clipboard, grid = QtWidgets.QApplication.clipboard(), table.grid
    clipboard.setText("y;x\n1,5;10\n2,5;20\n4;35\n")
    table.start_typing()
    QTest.keySequence(grid, QtGui.QKeySequence.StandardKey.Paste)
    assert table.values() == {"x": [10, 20, 35], "y": [1.5, 2.5, 4]}

    table.start_typing()
    QTest.keyClick(grid, Qt.Key.Key_Return)
    editor = grid.findChild(QtWidgets.QLineEdit)
    QTest.keyClicks(editor, "2 in")
    QTest.keyClick(editor, Qt.Key.Key_Return)
    QtWidgets.QApplication.sendPostedEvents()
    assert table.values()["x"] == [50.8, 20, 35] and grid.currentIndex().column() == 1

    grid.selectRow(1)
    QTest.keySequence(grid, QtGui.QKeySequence.StandardKey.Copy)
    QTest.keyClick(grid, Qt.Key.Key_Delete)
    assert clipboard.text().split() == ["x", "y", "20.0", "2.5"] and table.values()["y"] == [1.5, 4]

    refusals = []
    table.refused.connect(refusals.append)
    clipboard.setText("x,y\n1,2\n3,oops\n5,6\n")
    table.paste()
    assert "oops" in refusals[0] and table.values()["y"] == [1.5, 4]


def test_a_chart_is_painted_and_a_click_picks_its_value(show):
    chart, picked = CursorChart("chart", "A sine"), []
    chart.picked.connect(picked.append)
    show(chart).plot(lambda axes: axes.plot(range(361), np.sin(np.radians(range(361))), color="red", linewidth=8))
    chart.window().layout().activate()
    chart.set_cursor(200, [math.sin(math.radians(200))])
    picture = chart.grab().toImage()
    assert picture.pixelColor(chart.place_of(90, 1).toPoint()).name() == "#ff0000"
    click(chart, chart.place_of(270, 0).toPoint())
    assert picked == [pytest.approx(270, abs=3)]


def test_the_map_shows_its_verdicts_and_a_click_picks_a_cell(show):
    box, picked = show(PivotMapBox()), []
    box.picked.connect(lambda *cell: picked.append(cell))
    box.picture.show_map(SimpleNamespace(verdicts=np.array([[0, 1], [2, 3]]), transmission=np.full((2, 2), 50.0)))
    place = box.picture.centre_of(1, 0).toPoint()
    assert box.picture.grab().toImage().pixelColor(place).getRgb()[:3] == COLOURS[2]
    click(box.picture, place)
    assert picked == [(1, 0)]


def test_a_formula_gives_its_number_and_enter_selects_a_fault(show):
    edit = show(FormulaEdit("formula", "A formula"))
    QTest.keyClicks(edit, "pi/2")
    assert edit.number() == math.pi / 2
    edit.setText("2*sine(x)")
    edit.complaint = "Unknown name at character 3."
    QTest.keyClick(edit, Qt.Key.Key_Return)
    assert edit.selectedText() == "sine"


def test_boxes_buttons_and_messages_answer_the_user(show):
    told = []
    mechanisms = show(MechanismBox(EVERY_MECHANISM))
    QTest.keyClick(mechanisms, Qt.Key.Key_Down)
    assert mechanisms.currentData() == "slider-crank"
    mechanisms.choose("eight-bar-7c")
    assert mechanisms.currentText() == "Eight-bar 7c"

    choice = show(basic.choices("choice", "Choose", {1: "One", 2: "Two"}, lambda: told.append("chosen")))
    QTest.keyClick(choice, Qt.Key.Key_Down)
    click(show(push_button("play", "Play", lambda: told.append("played"), "KinSyn")))
    angle = show(InputBox(lambda: told.append("paused")))
    QTest.keyClick(angle, Qt.Key.Key_Up)
    assert told == ["chosen", "played", "paused"] and (choice.currentData(), angle.value()) == (2, 1)

    message = show(basic.Message("message"))
    message.say("<b>as typed</b>", problem=True)
    fold = show(basic.expander("More", "Unfold", message))
    assert not message.isVisible()
    click(fold)
    assert message.isVisible() and message.text() == "<b>as typed</b>"


def test_every_icon_is_drawn():
    icons = {path.stem: qt.icon(path.stem).pixmap(24, 24) for path in (ROOT / "resources" / "icons").glob("*.svg")}
    assert icons and [name for name, picture in icons.items() if picture.isNull()] == []
