"""The 3R chain in the motion panel, and the dwell's panel, in a real window."""

import FreeCADGui
import Part
import pytest
from constrained import dwelling
from FreeCAD import Vector
from panel_driver import finish, linkages, narrow_dock, open_panel, overlays, paste, problem, remarks, rows, set_limit
from window_driver import QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.core.judge.planar import Judge
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.objects import factory

FLAP = [(0, 0, 0), (5, 40, -3), (33, 72, -22), (72, 93, -47), (109, 78, -81)]


def test_a_chain_is_typed_picked_dragged_and_made(window, document):
    hole = document.addObject("Part::Feature", "Hole")
    hole.Shape = Part.makeCircle(4, Vector(-37, 48, 9))
    document.recompute()
    panel = open_panel(window, command="KinSyn_MotionSynthesis")
    narrow_dock(window, panel)
    paste(window, rows(FLAP[:4]))
    window.click(window.find(QtWidgets.QCheckBox, "chain"))
    assert "exactly five poses" in problem(panel)
    paste(window, rows(FLAP))
    assert window.find(QtWidgets.QComboBox, "mechanism").currentData() == "six-bar"

    window.click_button("Base")
    FreeCADGui.Selection.addSelection(hole, "Edge1")
    chain = panel.input.chain
    window.wait_until(lambda: chain.chain()[0] == pytest.approx((-37, 48)))
    for name, text in (("wrist_x", "-15"), ("wrist_y", "5"), ("elbow_x", "-30"), ("elbow_y", "20")):
        set_limit(window, name, text)
    assert "cannot reach" in problem(panel)
    window.screenshot("chain-out-of-reach")

    panel.preview.bring_into_view()
    window.redraw()
    dragger = chain.dragger
    start, end = (
        dragger.widget.mapToGlobal(dragger.pixel(point).toPoint()) * dragger.widget.devicePixelRatioF()
        for point in (-30 + 20j, -15 + 30j)
    )
    window.xdotool("mousemove", start.x(), start.y(), "mousedown", 1, "mousemove", end.x(), end.y())
    window.wait_until(lambda: abs(dragger.handles["elbow"] - (-15 + 30j)) < 3)
    window.xdotool("mouseup", 1)
    window.wait_until(lambda: dragger.held is None)
    assert chain.chain()[1] == pytest.approx((-15, 30), abs=3)

    set_limit(window, "elbow_x", "81")
    set_limit(window, "elbow_y", "113")
    assert not finish(window, panel)[0].sound and "with the base at" in remarks(panel)
    window.screenshot("chain-none-sound")
    window.click_button("Adjust")
    best = finish(window, panel)[0]
    assert best.sound and best.linkage.joints["B"] == panel.task.chain[1]
    window.screenshot("chain-sound")
    window.click_button("OK")
    (linkage,) = linkages()
    assert factory.task_of(linkage) == best.task and linkage.MaxError.Value < 1e-6 and not overlays()


def test_a_dwell_is_reopened_checked_and_edited(window, document):
    design = Judge(ks.DwellTask(80, 0.4, 30))(dwelling(), (0, 80))
    linkage = ks.make_linkage(design)
    assert linkage.MaxAngleError.Value == pytest.approx(design.error["max"])
    assert "rests within" in ks.check(linkage)["targets"].text
    assert ks.error_budget(linkage, samples=0).peaks["structural"][:2] == (pytest.approx(design.error["max"]), "°")

    window.activate_workbench()
    window.click_in_tree(linkage, double=True)
    panel = window.wait_until(task_panel.open_panel)
    narrow_dock(window, panel)
    assert panel.task == design.task and "80° clockwise" in remarks(panel)
    chart = window.find(name="dwell_chart")
    assert window.wait_until(lambda: chart.axes).get_yticks().tolist() == [-0.2, 0, 0.2]
    window.screenshot("dwell-reopened")
    set_limit(window, "tolerance", "45")
    assert "covers the whole swing" in problem(panel)
    window.click_button("Cancel")

    linkage.CrankLength = 1.1 * linkage.CrankLength
    document.recompute()
    assert "The swing misses 30°" in repr(ks.check(linkage))
