"""Links, as Make link and assemblies make them: to a mechanism, and to what the user picks as a target."""

import FreeCAD
import FreeCADGui
import pytest
from FreeCAD import Placement, Rotation, Vector
from linkages import CRANK_ROCKER
from panel_driver import BEAN, TILTED, distance_from_curve, draw, finish, linkages, open_panel, spline

import kinsyn_wb as ks
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.shell.selection import selected
from kinsyn_wb.objects.spatial.targets import read_shaft

ASIDE = Placement(Vector(1000, 0, 0), Rotation())


def seen_at(window, point):
    """The names of the objects that are drawn at a global point, seen from above."""
    window.settle()  # a new linkage brings itself into view
    view = FreeCADGui.ActiveDocument.ActiveView
    camera = view.getCameraNode()
    camera.orientation.setValue(0, 0, 0, 1)
    camera.position.setValue(point.x, point.y, 200)
    camera.height.setValue(200)
    window.redraw()
    return {each["Object"] for each in view.getObjectsInfo(tuple(side // 2 for side in view.getSize())) or ()}


def test_make_link_shows_a_second_linkage_that_turns_with_the_first(window, document, tmp_path):
    linkage = ks.make_linkage(CRANK_ROCKER, placement=Placement(Vector(0, 300, 0), Rotation()))
    document.recompute()
    FreeCADGui.Selection.addSelection(linkage)
    FreeCADGui.runCommand("Std_LinkMake")
    FreeCADGui.Selection.clearSelection()
    document.Link.Placement = ASIDE
    document.recompute()
    crank, there = Vector(*CRANK_ROCKER.joints["B"], 0) / 2, ASIDE.multiply(linkage.Placement)
    assert "Linkage_Crank" in seen_at(window, there.multVec(crank))
    window.screenshot()
    linkage.InputAngle = 180
    document.recompute()
    assert "Linkage_Crank" not in seen_at(window, there.multVec(crank))
    assert "Linkage_Crank" in seen_at(window, there.multVec(-crank))

    window.activate_workbench()
    FreeCADGui.Selection.addSelection(linkage)
    FreeCADGui.runCommand("KinSyn_Animate")
    panel = task_panel.open_panel()
    panel.set_playing(False)
    panel.seek(0)
    assert "Linkage_Crank" in seen_at(window, there.multVec(crank))
    panel.seek(180)
    panel.close()
    FreeCADGui.Selection.clearSelection()

    document.saveAs(str(tmp_path / "linked.FCStd"))
    FreeCAD.closeDocument(document.Name)
    FreeCAD.openDocument(str(tmp_path / "linked.FCStd"))
    assert "Linkage_Crank" in seen_at(window, there.multVec(-crank))


@pytest.fixture
def linked_part(document):
    """A Part that holds a sketch and a shaft, and a link that shows it elsewhere."""
    holder = document.addObject("App::Part", "Holder")
    holder.addObjects(
        [draw(document, spline(BEAN), placement=Placement()), document.addObject("Part::Cylinder", "Shaft")]
    )
    link = document.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement = holder, TILTED
    document.recompute()
    return link


def test_a_shaft_that_is_clicked_in_a_link_stands_where_it_was_clicked(document, linked_part):
    FreeCADGui.Selection.addSelection(document.Name, "Link", "Shaft.Face1")
    shaft = read_shaft(*selected(document))
    on_axis = TILTED.inverse().multVec(Vector(*shaft[:3]))
    assert (on_axis.x, on_axis.y) == pytest.approx((0, 0), abs=1e-9)
    assert abs(Vector(*shaft[3:]).dot(TILTED.Rotation.multVec(Vector(0, 0, 1)))) == pytest.approx(1)


def test_a_path_that_is_clicked_in_a_link_gets_its_linkage_there(window, document, linked_part):
    FreeCADGui.Selection.addSelection(document.Name, "Link", "Sketch.Edge1")
    panel = open_panel(window)
    assert finish(window, panel)
    window.click_button("OK")
    (linkage,) = linkages()
    assert distance_from_curve(linkage, [TILTED.multVec(Vector(*point)) for point in BEAN]) < 1
    linked_part.Placement = ASIDE
    document.recompute()
    assert distance_from_curve(linkage, [ASIDE.multVec(Vector(*point)) for point in BEAN]) < 1
