"""Whatever a panel shows is seen square on, in the part of the 3D view that no panel covers."""

import FreeCADGui
import numpy as np
import pytest
from every_kind import open_alone, targets
from FreeCAD import Placement, Rotation, Vector
from panel_driver import BEAN, TILTED, draw, finish, narrow_dock, open_panel, spline
from window_driver import QtCore, QtWidgets, on_screen

from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.view3d.framing import view_widgets


def assert_well_seen(window, document, points, least_pixels=120):
    """Every point is on the canvas and under no dock, and together they are not tiny."""

    def rectangle(widget):
        return QtCore.QRect(widget.mapToGlobal(QtCore.QPoint()), widget.size())

    def well_seen():
        widgets, places = view_widgets(document), on_screen(document, points)
        docks = [rectangle(dock) for dock in window.main.findChildren(QtWidgets.QDockWidget) if dock.isVisible()]
        clear = all(rectangle(widgets[-1]).contains(p) and not any(d.contains(p) for d in docks) for p in places)
        return clear and np.ptp([place.toTuple() for place in places], axis=0).max() >= least_pixels

    window.wait_until(well_seen, timeout=10, what="the points to be well seen")


def assert_square_on(document, plane):
    sight = FreeCADGui.getDocument(document.Name).ActiveView.getViewDirection()
    assert abs(sight.dot(plane.Rotation.multVec(Vector(0, 0, 1)))) == pytest.approx(1, abs=1e-5)


def look_elsewhere(document):
    camera = FreeCADGui.getDocument(document.Name).ActiveView.getCameraNode()
    camera.orientation.setValue(*Rotation(40, 10, 25).Q)
    camera.position.setValue(900, -700, 400)


def corners(obj):
    return [vertex.Point for part in obj.Parts if part.Visibility for vertex in part.Shape.Vertexes[::7]]


@pytest.mark.parametrize("camera", ["Orthographic", "Perspective"])
def test_a_small_target_and_its_design_are_beside_the_panel_in_a_window_of_any_size(window, document, camera):
    FreeCADGui.ActiveDocument.ActiveView.setCameraType(camera)
    sketch = draw(document, spline([(x / 20 + 300, y / 20) for x, y in BEAN]))
    look_elsewhere(document)
    panel = open_panel(window, sketch)
    finish(window, panel)
    joints = [TILTED.multVec(Vector(x, y, 0)) for x, y in panel.designs.selected.linkage.joints.values()]
    points = [*joints, *sketch.Shape.discretize(Number=20)]
    assert_well_seen(window, document, points)
    assert_square_on(document, TILTED)
    narrow_dock(window, panel)
    assert_well_seen(window, document, points)


@pytest.mark.parametrize(
    ("command", "kind"),
    [
        *((command, "Planar") for command in ("Animate", "Analyse", "Check", "Improve", "Parts", "Export")),
        *(("Animate", kind) for kind in ("Guided", "Spatial", "Geneva", "Compliant")),
        ("Robust", "Contact"),
        ("FromSketch", "Drawn"),
    ],
)
def test_every_tool_brings_its_mechanism_into_the_uncovered_view(window, command, kind):
    window.activate_workbench()
    obj = open_alone(kind)
    window.settle()
    look_elsewhere(obj.Document)
    FreeCADGui.Selection.addSelection(targets(obj)[0] if command == "FromSketch" else obj)
    FreeCADGui.runCommand("KinSyn_" + command)
    assert task_panel.open_panel() is not None
    assert_well_seen(window, obj.Document, corners(obj))
    window.screenshot()
    if kind != "Spatial":
        assert_square_on(obj.Document, obj.Placement)


@pytest.mark.parametrize("name", ["figure-eight", "scoop", "suspension"])
def test_an_example_opens_beside_its_panel(window, name):
    window.activate_workbench()
    FreeCADGui.runCommand("KinSyn_Example_" + name)
    panel = window.wait_until(task_panel.open_panel)
    assert_well_seen(window, panel.document, corners(panel.subject))
    window.screenshot()


def test_two_selected_shafts_are_in_view_before_their_function_is_typed(window, document):
    window.activate_workbench()
    for height in (0, 90):
        shaft = document.addObject("Part::Cylinder", "Shaft")
        shaft.Placement = Placement(Vector(400, height, height), Rotation(0, height, 0))
    document.recompute()
    look_elsewhere(document)
    for shaft in document.Objects:
        FreeCADGui.Selection.addSelection(shaft, "Face1")
    FreeCADGui.runCommand("KinSyn_SkewShafts")
    assert_well_seen(window, document, [shaft.Placement.Base for shaft in document.Objects], least_pixels=60)


def test_a_camera_that_the_user_has_moved_stays_when_the_window_changes(window, document):
    panel = open_panel(window, draw(document, spline(BEAN), placement=Placement()))
    finish(window, panel)
    camera = FreeCADGui.ActiveDocument.ActiveView.getCameraNode()
    camera.position.setValue(500, 500, 500)
    narrow_dock(window, panel)
    window.wait(0.3)
    assert camera.position.getValue().getValue()[:2] == pytest.approx((500, 500))
