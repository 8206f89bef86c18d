"""Motion synthesis in a real window: picked copies, a dragged pivot, the map, and the part that rides."""

import FreeCADGui
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from panel_driver import finish, linkages, overlays, paste, pixels_of, problem, remarks, rows, type_cells
from pivy import coin
from window_driver import QtWidgets

from kinsyn_wb.gui import open_example
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.synthesis.forms.motion import view
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.common import children
from kinsyn_wb.objects.planar.model import is_linkage
from kinsyn_wb.objects.readers.poses import placement_of

FLAP = [(0, 0, 0), (12, 35, -10), (45, 62, -35), (95, 60, -70)]
UPRIGHT = Placement(Vector(0, 20, 0), Rotation(0, 0, 90))


def open_motion(window):
    window.activate_workbench()
    window.click_toolbar("KinSyn_MotionSynthesis")
    return window.wait_until(task_panel.open_panel)


def drag(window, dragger, start, end):
    """With the real mouse. Returns what was being previewed just before the button came up."""

    def screen(point):
        place = dragger.widget.mapToGlobal(dragger.pixel(point).toPoint()) * dragger.widget.devicePixelRatioF()
        return place.x(), place.y()

    window.redraw()
    window.xdotool("mousemove", *screen(start), "mousedown", 1, "mousemove", *screen((start + end) / 2))
    window.xdotool("mousemove", *screen(end))
    preview = task_panel.open_panel().preview
    window.wait_until(lambda: dragger.held and abs(preview.drawing.linkage.point(dragger.held) - end) < 1.5)
    live = preview.drawing.linkage
    window.screenshot("motion-dragging")
    window.xdotool("mouseup", 1)
    window.wait_until(lambda: not dragger.held)
    return live


def test_picked_copies_a_dragged_pivot_and_the_map(window, document):
    body = document.addObject("PartDesign::Body", "Flap")
    block = body.newObject("PartDesign::AdditiveBox", "Block")
    block.Length, block.Width, block.Height = 60, 12, 15
    copies = [body, *(document.addObject("App::Link", "Copy") for _ in FLAP[1:])]
    for copy, pose in zip(copies, FLAP):
        if copy != body:
            copy.LinkedObject = body
        copy.Placement = UPRIGHT.multiply(placement_of(pose))
    document.recompute()
    for copy in copies:
        FreeCADGui.Selection.addSelection(document.Name, copy.Name, "Block.Face6")
    panel = open_motion(window)
    first = finish(window, panel)[0]
    assert panel.input.references == [(copy, ()) for copy in copies]
    details = panel.input.details
    window.wait_until(lambda: details.dragger.handles and details.map.picture.map)
    window.screenshot("motion-picked")
    assert pixels_of(window, view.CENTRE_COLOUR) > 200

    found = details.map.picture.map
    row, column = np.argwhere(found.verdicts == 4)[len(np.argwhere(found.verdicts == 4)) // 2]
    window.click(details.map.picture, details.map.picture.centre_of(row, column).toPoint())
    assert "circuit" in panel.designs.selected.defects and "taken apart" in remarks(panel)
    window.screenshot("motion-defect")
    window.wait_until(lambda: pixels_of(window, view.FAULT_COLOUR) > 100)

    window.click_item(panel.designs, panel.designs.model().index(panel.designs.designs.index(first), 1))
    start = first.linkage.point("A")
    curve = np.concatenate(details.pivots.curves())
    goal = curve[np.abs(np.abs(curve - start) - 10).argmin()]
    live = drag(window, details.dragger, start, goal)
    dragged = panel.designs.selected
    assert dragged.linkage == live and abs(live.point("A") - goal) < 1.5 and dragged.error["max"] < 1e-6
    assert live.point("D") == pytest.approx(first.linkage.point("D"))

    window.click_button("OK")
    (linkage,) = linkages()
    assert factory.design_of(linkage).linkage == live and linkage.FollowTarget and document.UndoCount == 1
    rider = children.parts_of(linkage)[children.RIDER]
    linkage.InputAngle = dragged.input_angles[2]
    assert Part.getShape(rider).common(Part.getShape(copies[2])).Volume == pytest.approx(60 * 12 * 15, rel=1e-4)
    document.recompute()
    assert not overlays()

    window.click_in_tree(linkage, double=True)
    panel = window.wait_until(task_panel.open_panel)
    assert finish(window, panel)[0] is panel.designs.present
    window.click_button("Type")
    window.click(window.find(QtWidgets.QCheckBox, "tolerance"))
    assert panel.input.references
    window.click_button("Cancel")
    document.undo()
    assert not [obj for obj in document.Objects if is_linkage(obj) or hasattr(obj, children.ROLE)]


def test_a_table_with_zones_and_a_prescribed_pin(window, document):
    panel = open_motion(window)
    window.screenshot("motion-empty")
    paste(window, rows([FLAP[0], FLAP[1], FLAP[0]]))
    assert "Poses 1 and 3 are the same" in problem(panel)
    paste(window, rows(FLAP[:3]))
    pin = finish(window, panel)[0].linkage.point("B")
    window.click(window.find(QtWidgets.QToolButton, "moving_pivots"))
    window.click(window.find(QtWidgets.QCheckBox, "input_pin"))
    assert all(design.linkage.point("B") == pytest.approx(pin) for design in finish(window, panel))
    assert set(window.wait_until(lambda: panel.input.details.dragger.handles)) == {"C", "D"}
    window.screenshot("motion-three")
    window.click(window.find(QtWidgets.QCheckBox, "input_pin"))

    six = [(*pose, 3, 4) for pose in (*FLAP, (120, 45, -85), (135, 20, -105))]
    paste(window, "x\ty\tangle\ttolerance\tangle tolerance\n" + rows(six))
    window.click_button("Type")
    type_cells(window, "1")
    best = finish(window, panel)[0]
    assert panel.task.tolerances == ((3, 4),) * 6 and panel.task.poses[0] == (1, 0, 0)
    assert best.sound and best.error["max"] <= 3.001 and best.error["angle_max"] <= 4.001
    window.screenshot("motion-zones")
    window.click_button("OK")
    assert linkages()[0].MaxAngleError.Value == pytest.approx(best.error["angle_max"])


def test_the_lid_of_the_example_rides_in_animate(window):
    linkage = open_example.open_example("lid")
    panel, rider = task_panel.open_panel(), children.parts_of(linkage)[children.RIDER]
    assert panel.working.isChecked() and linkage.FollowTarget
    panel.set_playing(False)
    panel.input.setValue(factory.design_of(linkage).input_angles[2])
    (transform,) = (node for node in rider.ViewObject.RootNode.getChildren() if isinstance(node, coin.SoTransform))
    drawn = transform.translation.getValue().getValue()
    assert drawn == pytest.approx((-60, 85, 0), abs=0.5) and rider.Placement.Base.Length < 1e-6
    panel.advance(0.08)
    window.screenshot("motion-example")
