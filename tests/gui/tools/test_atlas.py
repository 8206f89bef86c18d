"""The atlas, worked by clicks and keys."""

import threading

import FreeCAD
import FreeCADGui
import Part
import pytest
from panel_driver import linkages, narrow_dock, overlays, state
from window_driver import DOCK_WIDTH, Qt, QtWidgets

from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.shell.worker import Job
from kinsyn_wb.objects.planar import model


def open_atlas(window):
    window.activate_workbench()
    window.click_toolbar("KinSyn_Atlas")
    return settled(window)


def settled(window):
    panel = window.wait_until(task_panel.open_panel)
    window.wait_until(lambda: not panel.chains.busy and not panel.chains.gallery.draw_next(), timeout=60)
    return panel


def enter(window, name, text):
    window.type(window.find(name=name, within=task_panel.open_panel().form), text + "\n")


def choose(window, name, text):
    box = window.find(QtWidgets.QComboBox, name)
    steps = box.findText(text) - box.currentIndex()
    for _ in range(abs(steps)):
        window.key(box, Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
    assert box.currentText() == text


def turn_to(window, panel, page):
    window.click(panel.tabs, panel.tabs.tabRect(page).center())


def test_a_filtered_inversion_with_a_slider_becomes_a_moving_linkage_in_one_step(window, document):
    document.UndoMode = 1
    before, panel = state(document), open_atlas(window)
    dock, page = narrow_dock(window, panel), panel.chains
    assert [chain.title for chain in page.gallery.chains] == ["Watt", "Stephenson"]
    enter(window, "name", "stephenson iii")
    assert len(page.gallery.chains) == 1 and page.choices.inversion.name == "stephenson-3"
    settled(window)
    window.screenshot("atlas-six")

    enter(window, "links", "8")
    settled(window)
    window.click(window.find(name="table"))
    table = window.find(name="assortments")
    assert [table.item(row, table.columnCount() - 1).text() for row in range(table.rowCount())] == list("95200")
    window.click_item(table, table.model().index(1, 0))
    assert [chain.title[-2:] for chain in page.gallery.chains] == ["10", "11", "12", "13", "14"]
    settled(window)
    window.screenshot("atlas-table")
    window.click(window.find(name="table"))
    choose(window, "assortment", "All assortments")
    window.click_item(page.gallery.view, page.gallery.view.model().index(1))
    choose(window, "inversion", "Eight-bar 2b")
    settled(window)
    window.screenshot("atlas-eight")
    assert dock.width() <= DOCK_WIDTH and panel.form.minimumSizeHint().width() <= DOCK_WIDTH - 40
    controls = (QtWidgets.QAbstractSpinBox, QtWidgets.QComboBox, QtWidgets.QCheckBox)
    assert all(control.toolTip() for kind in controls for control in panel.form.findChildren(kind))

    enter(window, "links", "6")
    settled(window)
    choose(window, "inversion", "Watt II")
    choose(window, "input", "Input at B")
    enter(window, "sliders", "1")
    choose(window, "variant", "Sliding at C")
    settled(window)
    assert "turns fully" in page.message.text() and state(document) == before
    window.screenshot("atlas-slider")
    window.click_button("OK")
    (made,) = linkages()
    motion = model.planar_model(made).motion
    assert made.Label == "Watt II" and made.isValid() and motion.turns_fully and not overlays()
    assert motion.linkage.input_pivot == "B" and [slider.guide for slider in motion.linkage.sliders] == ["ground"]
    made.CrankLength = 0.9 * made.CrankLength.Value
    document.recompute()
    assert made.isValid()
    window.screenshot("atlas-made")
    assert document.UndoCount == 1
    document.undo()
    assert not document.Objects


def test_bad_pairs_are_explained_stop_works_and_sizing_hands_over(window, monkeypatch):
    window.activate_workbench()
    window.click_menu("KinSyn_Example_eight-bar-chains")
    page = settled(window).chains
    assert len(page.gallery.chains) == 16
    enter(window, "links", "7")
    settled(window)
    window.click_button("OK")
    assert "parity rule" in page.message.text() and not linkages()
    window.screenshot("atlas-parity")
    enter(window, "links", "20")
    assert "limit is 12" in page.message.text() and not page.busy

    with monkeypatch.context() as patch:
        held = threading.Event()
        patch.setattr(Job, "_report", lambda *_: held.wait(60))
        enter(window, "links", "12")
        window.wait_until(lambda: page.search.job)
        window.click_button("Stop")
        held.set()
        settled(window)
    assert "Stopped" in page.message.text() and not page.gallery.chains

    enter(window, "links", "6")
    settled(window)
    choose(window, "inversion", "Watt II")
    (action,) = [action for action in page.choices.menu.actions() if action.text() == "Follow a law"]
    action.trigger()
    assert window.find(QtWidgets.QComboBox, "mechanism").currentText() == "Watt II"
    window.click_button("Cancel")
    assert not FreeCAD.listDocuments()


def test_mobility_is_counted_and_measured_and_a_flat_follower_gives_a_slider(window, document):
    sketch = document.addObject("Sketcher::SketchObject", "Bars")
    cranks = [((x, 0), (x + 10, 30)) for x in (0, 40, 80)]
    for ends in [*cranks, ((10, 30), (90, 30)), ((0, 0), (80, 0))]:
        line = Part.LineSegment(*(FreeCAD.Vector(*end, 0) for end in ends))
        sketch.addGeometry(line, ends == ((0, 0), (80, 0)))
    document.recompute()
    panel = open_atlas(window)
    narrow_dock(window, panel)
    turn_to(window, panel, 1)
    enter(window, "count", "3")
    enter(window, "revolute", "2")
    enter(window, "half", "1")
    assert "3 × (3 − 1) − 2 × 2 − 1 × 1 = 1" in panel.mobility.message.text()
    enter(window, "loop", "rssr")
    assert "= 2" in panel.mobility.message.text() and window.find(name="idle").value() == 1
    FreeCADGui.Selection.addSelection(sketch)
    window.wait_until(lambda: "rank of the constraints: 1" in panel.mobility.measured.text())
    assert "= 0" in panel.mobility.measured.text() and "structure" not in panel.mobility.measured.text()
    window.screenshot("atlas-mobility")

    sketch.Visibility = False
    turn_to(window, panel, 2)
    assert "crank-rocker" in panel.half_joint.message.text()
    window.screenshot("atlas-half-joint")
    for name in ("camFlat", "followerFlat"):
        window.click(window.find(name=name))
    window.click_button("OK")
    assert "two flat faces" in panel.half_joint.message.text() and not panel.closed
    window.click(window.find(name="camFlat"))
    choose(window, "follower", "Slides")
    window.screenshot("atlas-flat")
    window.click_button("OK")
    (made,) = linkages()
    heights = model.planar_model(made).motion.at([0, 90, 270]).joint("B").imag
    assert made.isValid() and heights == pytest.approx([30, 45, 15])
