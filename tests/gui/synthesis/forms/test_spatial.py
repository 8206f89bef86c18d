"""The two spatial panels, in a real window."""

import FreeCAD
import FreeCADGui
import numpy as np
import pytest
from FreeCAD import Placement, Rotation, Vector
from panel_driver import (
    finish,
    narrow_dock,
    open_panel,
    overlays,
    paste,
    problem,
    remarks,
    rows,
    set_limit,
    state,
    step_to,
)
from scipy.spatial.transform import Rotation as Turns
from spatial_cases import planted_chain
from window_driver import QtWidgets

from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.common import children, properties

# A hatch that lifts, swings and tips: x, y, z, yaw, pitch, roll.
HATCH = [(0, 0, 0, 0, 0, 0), (15, 8, 35, 8, -6, 4), (45, 25, 62, 18, -15, 6), (85, 52, 75, 30, -27, 5)]


def made():
    (obj,) = filter(properties.is_mechanism, FreeCAD.ActiveDocument.Objects)
    return obj


def plotted(window, name):
    chart = window.find(name=name)
    window.click(chart)  # which scrolls to it
    chart.grab()
    return chart.axes


def test_placed_parts_get_a_platform_that_is_animated_and_reopened(window, document):
    boxes = [document.addObject("Part::Box", "Hatch") for _ in HATCH]
    for box, pose in zip(boxes, HATCH):
        box.Length, box.Width, box.Height = 60, 40, 4
        box.Placement = Placement(Vector(*pose[:3]), Rotation(*pose[3:]))
    document.recompute()
    FreeCADGui.ActiveDocument.ActiveView.viewIsometric()
    panel = open_panel(window, *boxes, command="KinSyn_SpatialMotion")
    dock = narrow_dock(window, panel)
    window.click_button("Type", within=panel.form)
    best = finish(window, panel)[0]
    table = window.find(QtWidgets.QTableView, "table").model()
    assert [float(table.index(2, column).data()) for column in range(6)] == pytest.approx(HATCH[2])
    window.screenshot("spatial-platform")
    assert best.sound and dock.width() <= 360
    undone = document.UndoCount
    window.click_button("OK")
    obj = made()
    assert obj.FollowTarget and document.UndoCount == undone + 1 and not overlays()

    window.click_toolbar("KinSyn_Animate")
    player = task_panel.open_panel()
    player.seek(best.inputs[2])
    shown = dict(player.mechanism.pose(player.playhead.value))[children.parts_of(obj)["rider"]]
    assert shown.Base.distanceToPoint(boxes[2].Placement.Base) < 1e-3 + best.error["max"]
    window.screenshot("spatial-animate")
    for command in ("Analyse", "Check", "Improve", "Parts"):
        window.click_toolbar("KinSyn_" + command)
    assert "planar linkages only" in window.report() and task_panel.open_panel() is player
    window.click_toolbar("KinSyn_Export")
    assert window.find(name="step").isEnabled() and not task_panel.open_panel().form.findChild(QtWidgets.QWidget, "dxf")

    before = state(document)
    obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
    panel = task_panel.open_panel()
    assert panel.designs.selected is panel.designs.present is not None
    window.click_button("OK")
    assert state(document) == before


def test_a_chain_is_pasted_in_two_conventions_and_modified(window, document):
    turns, poses, values = planted_chain(np.random.default_rng(8), 14)
    panel = open_panel(window, command="KinSyn_SpatialMotion")
    dock = narrow_dock(window, panel)
    step_to(window, "kind", "Chain")
    euler = np.c_[poses[:, :3], Turns.from_quat(poses[:, 3:]).as_euler("ZXZ", degrees=True)]
    paste(window, "x\ty\tz\tpsi\ttheta\tphi\n" + rows(euler.tolist()))
    assert "Rz(ψ) Rx(θ) Rz(φ)" in window.find(QtWidgets.QComboBox, "convention").currentText()
    assert "first body" in problem(panel)
    tabs = window.find(QtWidgets.QTabBar, "bodies")
    window.click(tabs, tabs.tabRect(1).center())
    step_to(window, "convention", "Quaternion")
    paste(window, rows(turns[:-1].tolist()))
    assert "13 rows" in problem(panel)
    paste(window, rows(turns.tolist()))
    best = finish(window, panel)[0]
    assert best.mechanism.length == pytest.approx(values[9]) and "no header" in remarks(panel)
    assert plotted(window, "history_chart").get_yscale() == "log"
    assert len(plotted(window, "error_chart").lines[0].get_xdata()) == 14
    window.screenshot("spatial-chain")

    window.click(window.find(name="prescribed"))
    step_to(window, "preset", "1:")
    assert panel.task.fixed == pytest.approx(values[:3], abs=1e-4)
    step_to(window, "preset", "3:")
    assert (panel.task.fixed, panel.task.arm, panel.task.moving) == (None, (0, 0, 0), None)
    window.click(window.find(name="limits"))
    window.click(window.find(name="moving_box"))
    set_limit(window, "moving_box_x2", "5")
    assert finish(window, panel)[0].mechanism.moving[0] <= 5 + 1e-6
    window.screenshot("spatial-prescribed")
    assert dock.width() <= 360
    window.click_button("OK")
    assert factory.task_of(made()).limits.moving_box[1][0] == 5


def test_picked_shafts_get_a_drive_that_follows_them(window, document):
    first, second = (document.addObject("Part::Cylinder", name) for name in ("Motor", "Valve"))
    second.Placement = Placement(Vector(70, 30, 45), Rotation(20, 0, 75))
    block = document.addObject("Part::Box", "Block")
    block.Placement.Base = Vector(-5, -5, -10)
    document.recompute()
    FreeCADGui.ActiveDocument.ActiveView.viewIsometric()
    panel = open_panel(window, (first, "Face1"), command="KinSyn_SkewShafts")
    dock = narrow_dock(window, panel)
    FreeCADGui.Selection.addSelection(block, "Face1")
    window.wait_until(lambda: "has no axis" in problem(panel))
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(second, "Edge1")
    window.wait_until(lambda: panel.input.references)
    window.type(window.find(name="expression"), "x^1.5")
    axis = panel.task.shafts[1][3:]
    window.click(window.find(name="flip_2"))
    assert panel.task.shafts[1][3:] == pytest.approx(np.negative(axis))
    best = finish(window, panel)[0]
    assert np.abs(plotted(window, "error_chart").lines[0].get_ydata()).max() == pytest.approx(
        best.error["max"], abs=1e-6
    )
    window.screenshot("spatial-shafts")
    assert best.sound and dock.width() <= 360
    window.click_button("OK")
    obj = made()
    window.screenshot("spatial-drive")
    second.Placement.Base += Vector(0, 0, 3)
    document.recompute()
    along = second.Placement.Rotation.multVec(Vector(0, 0, 1))
    assert obj.isValid() and obj.OutputHub.distanceToLine(second.Placement.Base, along) < 1e-6


def test_bad_tables_are_explained_and_cancel_leaves_nothing(window):
    panel = open_panel(window, command="KinSyn_SpatialMotion")
    step_to(window, "kind", "Dyad")
    for table, reason in (
        (rows([*HATCH, HATCH[1]]), "Poses 2 and 5 are the same"),
        (rows([(n * n, 9 * n, 0, 7 * n, 0, 0) for n in range(6)]), "planar"),
        ("x,y,z,qx,qy,qz,qw\n0,0,0,0,0,0,1\n1,2,3,0,0,0,0", "row 2 has a zero quaternion"),
    ):
        paste(window, table)
        assert reason in problem(panel)
    window.click_button("Try an example")
    window.click_button("Try an example")
    assert panel.task.type == "spatial-chain" and finish(window, panel)
    window.screenshot("spatial-example")
    window.click_button("Cancel")
    assert not FreeCAD.listDocuments()
