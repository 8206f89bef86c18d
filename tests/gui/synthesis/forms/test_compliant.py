"""The panel of compliant mechanisms, and Animate on one."""

import FreeCADGui
import numpy as np
import pytest
from panel_driver import finish, linkages, narrow_dock, open_panel, overlays, problem, remarks, set_limit, step_to
from pivy import coin
from window_driver import DOCK_WIDTH, QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.gui import launch
from kinsyn_wb.gui.tools import animate


def skin_points():
    node = coin.SoNode.getByName("KinSynSkin")
    return np.array([point.getValue() for point in node.point.getValues()])


def test_a_switch_is_made_edited_and_bent(window, document):
    panel = open_panel(window, command="KinSyn_Compliant")
    narrow_dock(window, panel)
    step_to(window, "layout", "Bistable")
    step_to(window, "aim", "Peak")
    step_to(window, "material", "Nylon")
    set_limit(window, "displacement", "9")
    set_limit(window, "amount", "7")
    (design,) = finish(window, panel)
    assert design.figures["force"] == pytest.approx(7, rel=0.011) and "Stable at" in remarks(panel)
    panel.input.chart.picked.emit(7.0)
    window.screenshot("switch")
    assert panel.form.minimumSizeHint().width() <= DOCK_WIDTH - 40
    window.click_button("OK")
    (obj,) = linkages()
    assert document.UndoCount == 1 and not overlays()

    panel = launch.edit(obj)
    assert len(finish(window, panel)) == 1
    step_to(window, "layout", "Gripper")
    set_limit(window, "displacement", "5")
    window.click(window.find(QtWidgets.QToolButton, "sizes"))
    set_limit(window, "strength", "60")
    assert finish(window, panel) and panel.task.material["strength"] == 60
    window.screenshot("gripper")
    assert panel.form.minimumSizeHint().width() <= DOCK_WIDTH - 40
    window.click_button("OK")
    assert linkages() == [obj] and obj.Material == "own" and "gripper" in obj.Kind

    shape, player = obj.Parts[0].Shape, animate.open_panel(obj, play=False)
    at_rest = skin_points()
    player.seek(5)
    moved = np.linalg.norm(skin_points() - at_rest, axis=1)
    assert moved.min() == pytest.approx(0, abs=1e-4) and moved.max() > 5
    assert obj.Parts[0].Shape.isSame(shape) and not player.keep.isEnabled()
    window.screenshot("bent")
    window.click_button("Close")
    assert not overlays()


def test_a_selected_crank_is_refused_and_then_converted(window, document):
    joints = {"A": (0, 0), "B": (8, 45), "C": (90, 85), "D": (110, 0), "P": (40, 100)}
    links = {"ground": ("A", "D"), "crank": ("A", "B"), "coupler": ("B", "C", "P"), "rocker": ("D", "C")}
    rigid = ks.make_linkage(ks.Linkage(joints, links, tracer="P"))
    panel = open_panel(window, rigid, command="KinSyn_Compliant")
    narrow_dock(window, panel)
    assert not finish(window, panel) and "cannot turn fully" in problem(panel) and "largest motion" in problem(panel)
    window.screenshot("crank")
    set_limit(window, "last", "14")
    assert len(finish(window, panel)) == 2
    panel.input.chart.picked.emit(14.0)
    window.screenshot("linkage")
    window.click_button("OK")
    obj = linkages()[1]
    assert obj.FollowTarget and obj.Target[0][0] == rigid and obj.LastAngle == 14
    FreeCADGui.Selection.addSelection(obj)
    window.click_toolbar("KinSyn_Export")
    assert "One plate" in window.find(QtWidgets.QLabel, "summary").text()
    window.screenshot("export")
