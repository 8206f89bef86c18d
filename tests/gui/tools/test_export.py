"""The Export panel, worked by clicks and keys."""

import FreeCAD
import FreeCADGui
import mechanisms as m
import pytest
from linkages import run_freecad
from window_driver import QtWidgets, on_screen

import kinsyn_wb as ks
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.objects.common.style import INPUT_COLOUR


def open_export(window):
    window.activate_workbench()
    window.click_toolbar("KinSyn_Export")
    window.find(name="summary")
    return task_panel.open_panel()


def save(window, button, path):
    window.on_file_dialog(path)
    window.click(window.find(name=button))
    window.wait_until(lambda: path.name in task_panel.open_panel().message.text())


def test_each_button_writes_its_file_and_the_picture_follows_the_linkage(window, document, tmp_path):
    obj = ks.make_linkage(m.offset_slider_crank())
    obj.Label = "<b>Pump</b>"
    panel = open_export(window)
    assert window.find(name="summary").text().startswith("<b>Pump</b>\n")
    assert all(button.toolTip() for button in panel.form.findChildren(QtWidgets.QPushButton))
    for ending, mark in (("dxf", b"CIRCLE"), ("svg", b"<circle"), ("step", b"SOLID_BREP"), ("csv", b"Crank")):
        save(window, ending, tmp_path / f"pump.{ending}")
        assert mark in (tmp_path / f"pump.{ending}").read_bytes()
    save(window, "stl", tmp_path / "pump.stl")
    assert len(list(tmp_path.iterdir())) == 5 and FreeCAD.ActiveDocument == document
    window.screenshot()
    panel.save(str(tmp_path / "missing" / "pump.dxf"))
    assert "Could not save" in panel.message.text()
    before = len(document.Objects)
    window.click(window.find(name="spreadsheet"))
    assert document.PartsList.A1 == "Part" and "parts list" in panel.message.text()
    document.undo()
    assert len(document.Objects) == before
    sheet, length = window.find(name="sheet"), obj.CrankLength
    plain = sheet.grab().toImage()
    sheet.setStyleSheet("color: white")  # as a dark theme does
    assert sheet.grab().toImage() == plain
    size = sheet.shown.size
    obj.CrankLength = 0
    document.recompute()
    window.wait_until(lambda: "has an error" in panel.message.text())
    assert not window.find(name="dxf").isEnabled()
    obj.CrankLength = 1.2 * length
    document.recompute()
    window.wait_until(lambda: sheet.shown and sheet.shown.size != size)
    assert not panel.message.text()


def test_the_assembly_opens_in_its_workbench_or_the_panel_says_why_it_is_off(window, document, tmp_path):
    ks.make_linkage(m.four_bar(60, 20, 55, 50))
    panel = open_export(window)
    if "AssemblyWorkbench" not in FreeCADGui.listWorkbenches():
        assert not window.find(name="fcstd").isEnabled() and "FreeCAD 1.0" in window.find(name="whyOff").text()
        return
    save(window, "fcstd", tmp_path / "four.FCStd")
    assert FreeCAD.ActiveDocument == document and FreeCADGui.ActiveDocument.Document == document and not panel.closed
    panel.close()
    make = f"import kinsyn_wb as ks\nlinkage = ks.Linkage.from_dict({m.four_bar(60, 20, 55, 50).to_dict()!r})\n"
    run_freecad(tmp_path, make + "ks.export(ks.make_linkage(linkage), 'headless.FCStd')")
    for name in ("four", "headless"):
        opened = FreeCAD.openDocument(str(tmp_path / f"{name}.FCStd"))
        assert all(obj.ViewObject.Visibility for obj in (opened.Assembly, *opened.findObjects("Part::Feature")))
        (crank,) = opened.getObjectsByLabel("Crank")
        assert crank.ViewObject.ShapeColor[:3] == pytest.approx(INPUT_COLOUR, abs=0.01)
        assert len(opened.Joints.Group) == 5 and all(joint.ViewObject.Proxy for joint in opened.Joints.Group)
        assert opened.Assembly.solve() == 0
        window.screenshot(f"assembly-{name}")


def test_the_crank_of_an_exported_assembly_follows_the_mouse(window, document, tmp_path):
    if "AssemblyWorkbench" not in FreeCADGui.listWorkbenches():
        pytest.skip("The Assembly workbench came with FreeCAD 1.0.")
    linkage = m.four_bar(60, 20, 55, 50)
    ks.export(ks.make_linkage(linkage), tmp_path / "four.FCStd")
    opened = FreeCAD.openDocument(str(tmp_path / "four.FCStd"))
    window.activate_workbench("AssemblyWorkbench")
    FreeCADGui.ActiveDocument.setEdit(opened.Assembly)
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    window.redraw()
    (crank,) = opened.getObjectsByLabel("Crank link")
    before = crank.Placement.Rotation.toEuler()[0]
    grip = FreeCAD.Vector(*linkage.joints["B"], 0) * 0.45
    first, *others = on_screen(opened, [FreeCAD.Rotation(turn, 0, 0).multVec(grip) for turn in range(0, 61, 10)])
    window.xdotool("mousemove", first.x() + 1, first.y())
    window.xdotool("mousemove", first.x(), first.y(), "mousedown", 1)
    for place in others:
        window.xdotool("mousemove", place.x(), place.y())
    window.xdotool("mouseup", 1)
    # The first move starts the drag, and turns nothing.
    window.wait_until(lambda: 45 < crank.Placement.Rotation.toEuler()[0] - before < 65, 10, "the crank to follow")
