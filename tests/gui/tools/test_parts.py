"""The Parts panel and the command for a body, worked by clicks and keys."""

import FreeCAD
import FreeCADGui
import pytest
from animate_driver import enter, near, shown
from linkages import CRANK_ROCKER, part, step, unsettled
from window_driver import QtCore

import kinsyn_wb as ks
from kinsyn_wb.gui.shell import task_panel


def state(document):
    volumes = {obj.Name: round(obj.Shape.Volume, 6) for obj in document.Objects if hasattr(obj, "Shape")}
    return volumes, document.Linkage.Build, document.Linkage.OwnSizes, document.UndoCount


def try_screws(window, obj):
    window.click_toolbar("KinSyn_Parts")
    window.key(window.find(name="Preset"), QtCore.Qt.Key.Key_M)
    window.wait_until(lambda: obj.PinDiameter.Value == 3 and not unsettled(obj.Document))
    enter(window, "PlateThickness", "4")
    window.wait_until(lambda: part(obj, "link:crank").Shape.BoundBox.ZLength == pytest.approx(4))


def test_sizes_show_at_once_and_cancel_or_undo_takes_them_back(window, document):
    obj = ks.make_linkage(CRANK_ROCKER)
    before = state(document)
    window.activate_workbench()
    try_screws(window, obj)
    window.screenshot()
    enter(window, "PinDiameter", "12")
    window.click_button("OK")
    assert task_panel.open_panel() and "largest pin diameter" in window.find(name="message").text()
    window.click_button("Cancel")
    assert state(document) == before and obj.Preset == "In proportion" and not unsettled(document)
    try_screws(window, obj)
    window.click_button("OK")
    assert (obj.Preset, obj.OwnSizes, document.UndoCount) == ("M3", ["PlateThickness"], before[-1] + 1)
    assert part(obj, "link:crank").Shape.BoundBox.ZLength == pytest.approx(4)
    document.undo()
    assert state(document) == before
    try_screws(window, obj)
    FreeCAD.closeDocument(document.Name)
    window.settle()
    assert task_panel.open_panel() is None


def test_one_click_makes_a_body_that_animate_moves(window, document):
    obj = ks.make_linkage(CRANK_ROCKER)
    coupler = part(obj, "link:coupler")
    window.activate_workbench()
    window.click_toolbar("KinSyn_LinkBody")
    assert "Select a link" in window.report()
    FreeCADGui.Selection.addSelection(coupler, "Face1")
    window.click_toolbar("KinSyn_LinkBody")
    body = FreeCADGui.ActiveDocument.ActiveView.getActiveObject("pdbody")
    assert body.BaseFeature == coupler and body.Visibility and document.UndoCount == 1
    window.screenshot()
    window.click_toolbar("KinSyn_Animate")
    window.wait_until(lambda: not near(shown(coupler).Base, coupler.Placement.Base))
    assert near(shown(body).Base, shown(coupler).Base)
    task_panel.open_panel().close()
    document.undo()
    assert coupler.Visibility and not document.findObjects("PartDesign::Body")


@pytest.mark.parametrize("steps", ["none", "one", "each"])
def test_a_hub_comes_back_after_a_handle(window, document, steps):
    def assert_whole():
        document.recompute()
        window.settle()
        assert not unsettled(document) and len(document.Objects) == len(obj.Parts) + 1
        assert sum(obj.Drive in each.Name for each in obj.Parts) == 1

    obj = ks.make_linkage(CRANK_ROCKER)
    step(document, lambda: setattr(obj, "Drive", "Hub"))
    for drive in ("Handle", "Hub", "Handle", "Hub", "Handle"):
        if steps == "each" or (steps == "one" and not document.HasPendingTransaction):
            document.openTransaction("Change")
        obj.Drive = drive
        assert_whole()
    if steps != "none":
        document.commitTransaction()
        document.undo()
        assert_whole()
        assert obj.Drive == "Hub"
