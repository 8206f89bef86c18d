"""The nine-point panel, its gallery, and the linkage that it makes."""

import FreeCAD
import numpy as np
import Part
from FreeCAD import Vector
from panel_driver import (
    BEAN,
    TILTED,
    choose,
    distance_from_curve,
    draw,
    finish,
    hold_searches,
    linkages,
    narrow_dock,
    open_panel,
    paste,
    pixels_of,
    problem,
    remarks,
    rows,
    spline,
)
from window_driver import QtWidgets

from kinsyn_wb.gui import launch
from kinsyn_wb.gui.view3d.linkage_drawing import OTHER_CIRCUIT, coupler_curves
from kinsyn_wb.objects import factory

LOOP = [(34, 119), (21, 123), (-7, 111.5), (-25.4, 91.7), (-39, 60), (-36, 41.5), (-23.5, 39.6), (4, 65.4), (31.5, 99)]


def test_nine_sketched_points_give_a_gallery_and_a_linkage_that_follows_them(window, document):
    sketch = draw(document, *(Part.Point(Vector(*point)) for point in LOOP))
    panel = open_panel(window, sketch, command="KinSyn_NinePoint")
    narrow_dock(window, panel)
    designs = finish(window, panel)
    assert "Complete: all 1442 roots" in window.find(QtWidgets.QLabel, "roots").text()
    gallery = window.find(QtWidgets.QListView, "gallery")
    tiles = gallery.model()
    window.screenshot("nine-point")
    assert len(tiles.curves) == panel.solved.summary["real"] > 2 * len(tiles.pictures) > 0

    row = next(row for row, curve in enumerate(tiles.curves, 1) if all("circuit" in each.defects for each in curve))
    window.click_item(gallery, tiles.index(row))
    assert len(panel.designs.designs) == 6 and "other circuit" in remarks(panel)
    drawn = [
        np.concatenate([own, *a, *b]) for own, a, b in (coupler_curves(d.linkage, 900) for d in panel.designs.designs)
    ]
    for curve in drawn:
        assert np.abs(curve[::20, None] - drawn[0]).min(axis=1).max() < 0.02 * np.ptp(curve.real)
    assert pixels_of(window, OTHER_CIRCUIT) > 50
    window.screenshot("nine-point-circuits")
    listed = panel.designs
    listed.selectRow(5)
    listed.take_room(1000)
    listed.take_room(-1000)
    assert listed.viewport().rect().contains(listed.visualRect(listed.currentIndex()).center())

    window.click(window.find(QtWidgets.QCheckBox, "sound"))
    assert panel.designs.designs == [design for design in designs if design.sound] != []
    choose(window, panel, 0)
    assert "circuit" not in remarks(panel)
    window.click_button("OK")
    (linkage,) = linkages()
    assert linkage.FollowTarget and linkage.MaxError.Value < 1e-6

    moved = Vector(-39.2, 60.1)
    (getattr(sketch, "moveGeometry", None) or sketch.movePoint)(4, 1, moved)  # renamed in FreeCAD 1.1
    document.recompute()
    assert factory.task_of(linkage).points[4] == (moved.x, moved.y) and linkage.MaxError.Value < 1e-5
    assert distance_from_curve(linkage, [TILTED.multVec(moved)]) < 0.01
    reopened = launch.edit(linkage)
    assert reopened.task == factory.task_of(linkage) and reopened.designs.selected is reopened.designs.present
    window.click_button("Cancel")

    linkage.CrankLength = linkage.CrankLength.Value + 1
    document.recompute()
    assert 0.1 < linkage.MaxError.Value < 5 and not linkage.FollowTarget
    linkage.FollowTarget = True
    sketch.delGeometry(8)
    document.recompute()
    assert "exactly nine" in linkage.Status


def test_a_wrong_count_is_named_and_a_stopped_search_is_not_called_complete(window, document, monkeypatch):
    hold_searches(monkeypatch)
    panel = open_panel(window, command="KinSyn_NinePoint")
    paste(window, rows(LOOP[:8]))
    assert "nine points, not 8" in problem(panel) and not panel.busy
    paste(window, rows([*LOOP[:8], LOOP[2]]))
    assert "Points 3 and 9 are the same" in problem(panel)
    paste(window, rows(LOOP))
    window.wait_until(lambda: panel.search.job)
    panel.search.stop()
    finish(window, panel)
    assert "Not complete" in window.find(QtWidgets.QLabel, "roots").text()


def test_a_curve_gives_nine_points_and_approximate_designs_are_marked(window, document):
    sketch = draw(document, spline(BEAN))
    panel = open_panel(window, sketch, command="KinSyn_NinePoint")
    designs = finish(window, panel)
    window.screenshot()
    model = panel.designs.model()
    marked = ["approximate" in model.index(row, 4).data() for row in range(len(designs))]
    assert marked[0] and marked == [design.error["max"] > 1e-5 for design in designs]
    window.click_button("OK")
    before = np.array(factory.task_of(linkages()[0]).points)
    sketch.Geometry = [spline(1.1 * np.array(BEAN))]
    FreeCAD.ActiveDocument.recompute()
    assert np.allclose(factory.task_of(linkages()[0]).points, 1.1 * before, atol=1e-3) and linkages()[0].isValid()
