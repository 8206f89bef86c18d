"""The whole job, as a user does it: draw a path, get a linkage, watch it, edit the drawing, save and reopen."""

import FreeCAD
import FreeCADGui
import pytest
from FreeCAD import Vector
from panel_driver import BEAN, choose, distance_from_curve, draw, finish, linkages, open_panel, pixels_of, spline

from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.common import children, style


def miss(linkage, sketch):
    return distance_from_curve(linkage, sketch.Shape.discretize(Number=15))


def watch_it_move(window, linkage, picture):
    crank = children.parts_of(linkage)["link:crank"]
    window.click_toolbar("KinSyn_Animate")
    panel = window.wait_until(task_panel.open_panel)
    window.wait_until(lambda: abs(panel.playhead.value) > 100, what="the crank to turn")
    window.screenshot(picture)
    window.click_button("Close")
    linkage.InputAngle = 0
    start = crank.Placement.Rotation
    linkage.InputAngle = 60
    turned = start.inverted().multiply(crank.Placement.Rotation)
    assert turned.multVec(Vector(1, 0, 0)).isEqual(Vector(0.5, 0.75**0.5, 0), 1e-9)
    linkage.Document.recompute()


def test_a_drawn_path_becomes_a_moving_linkage_that_follows_it(window, document, tmp_path):
    sketch = draw(document, spline(BEAN))
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    window.activate_workbench()
    window.click_in_tree(sketch)
    window.screenshot("story-1-sketch")

    panel = open_panel(window)
    assert len(finish(window, panel)) >= 3
    design = choose(window, panel, 1)
    window.screenshot("story-2-designs")
    assert pixels_of(window, style.TARGET_COLOUR) > 300
    window.wait_until(
        lambda: pixels_of(window, style.INPUT_COLOUR) > 100, what="the crank to leave the coupler's cover"
    )
    assert document.Objects == [sketch]

    window.click_button("OK")
    (linkage,) = linkages()
    window.screenshot("story-3-linkage")
    assert factory.design_of(linkage).linkage == design.linkage
    assert miss(linkage, sketch) < design.error["max"] + 0.1 < 4
    assert document.UndoCount == 1
    watch_it_move(window, linkage, "story-4-animate")

    FreeCADGui.ActiveDocument.setEdit(sketch)
    sketch.Geometry = [spline([(1.15 * x, y + 0.1 * x) for x, y in BEAN])]
    FreeCADGui.ActiveDocument.resetEdit()
    document.recompute()
    window.activate_workbench()
    window.screenshot("story-5-edited")
    followed = factory.design_of(linkage)
    assert followed.linkage != design.linkage and followed.kind == design.kind and miss(linkage, sketch) < 4

    document.saveAs(str(tmp_path / "story.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "story.FCStd"))
    (linkage,) = linkages()
    watch_it_move(window, linkage, "story-6-reopened")
    window.click_in_tree(linkage, double=True)
    panel = window.wait_until(task_panel.open_panel)
    assert len(finish(window, panel)) >= 3
    window.screenshot("story-7-panel-again")
    assert panel.designs.selected.error["rms"] == pytest.approx(followed.error["rms"])
    window.click_button("Cancel")
    document.Sketch.Geometry = [spline(BEAN)]
    document.recompute()
    assert miss(linkage, document.Sketch) < 4
