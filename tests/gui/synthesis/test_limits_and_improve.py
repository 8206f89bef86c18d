"""Regions and ceilings in the Limits box, objectives with their chart, and the Improve command."""

import FreeCAD
import FreeCADGui
import numpy as np
import Part
import pytest
from agreement import assert_same
from FreeCAD import Placement, Rotation, Vector
from panel_driver import (
    ARCH,
    BEAN,
    TILTED,
    draw,
    finish,
    linkages,
    narrow_dock,
    open_panel,
    problem,
    set_limit,
    spline,
    state,
)
from window_driver import QtCore, QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.gui import launch, macro
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.common import placements
from kinsyn_wb.objects.planar import model


@pytest.fixture
def echoed(monkeypatch):
    """The macro lines that OK runs."""
    lines, run = [], macro.run
    monkeypatch.setattr(macro, "run", lambda *given: (lines.extend(given[2]), run(*given)))
    return lines


def replay(lines):
    for line in lines:
        FreeCADGui.doCommand(line)


def outline(*corners):
    return [Part.LineSegment(Vector(*a), Vector(*b)) for a, b in zip(corners, corners[1:])]


def pick(window, name, *selected):
    window.click(window.find(QtWidgets.QToolButton, "pick_" + name))
    FreeCADGui.Selection.addSelection(*selected)
    window.settle()


def test_regions_and_ceilings_reach_the_task_and_come_back_from_the_linkage(window, document):
    target = draw(document, *(Part.Point(Vector(*point)) for point in ARCH))
    # Turned within the target's plane and lifted off it, so that x there is y here.
    beside = TILTED.multiply(Placement(Vector(0, 0, 7), Rotation(90, 0, 0)))
    discs = [Part.Circle(Vector(*middle), Vector(0, 0, 1), 12) for middle in [(45, -35), (-10, 50)]]
    obstacles = draw(document, *discs, placement=beside)
    box = draw(document, *outline((-90, -130), (160, -130), (160, 70), (-90, 70)))
    base = draw(document, *outline((-20, -90), (90, -90), (90, -20), (-20, -20), (-20, -90)))
    panel = open_panel(window, target)
    window.click_button("Limits")
    window.click_button("Regions")
    pick(window, "keep_in", box)
    assert "is open: it ends at (-90, -130) and (-90, 70)" in problem(panel) and panel.task is None
    box.addGeometry(outline((-90, 70), (-90, -130)))
    document.recompute()
    assert set(panel.task.limits.keep_in[0]) == {(-90, -130), (160, -130), (160, 70), (-90, 70)}
    pick(window, "input_region", obstacles)
    assert "one outline" in problem(panel)
    pick(window, "keep_out", obstacles, "Edge1")
    pick(window, "input_region", base)
    assert len(panel.task.limits.keep_out) == 1
    pick(window, "keep_out", obstacles)
    for polygon, middle in zip(panel.task.limits.keep_out, [35 + 45j, -50 - 10j]):
        assert np.allclose(abs(np.array(polygon) @ (1, 1j) - middle), 12, atol=1e-5) and len(polygon) > 16
    assert panel.input.references == [(target, ())]

    window.click_button("Speed and torque")
    window.click(window.find(QtWidgets.QCheckBox, "max_torque"))
    window.click(window.find(QtWidgets.QCheckBox, "max_speed"))
    for name, text in [("torque", "2 N*m"), ("speed", "0.9 m/s"), ("input_speed", "30 rpm")]:
        set_limit(window, name, text)
    limits = panel.task.limits
    assert (limits.max_torque, limits.max_speed, limits.input_speed, limits.load) == (2000, 900, 30, 10)
    assert finish(window, panel), problem(panel)
    window.screenshot("regions")
    window.click_button("OK")
    (made,) = linkages()
    assert factory.task_of(made).limits == limits
    x, y = factory.design_of(made).linkage.joints["A"]
    assert -20.001 <= x <= 90.001 and -90.001 <= y <= -19.999
    assert launch.edit(made).task == factory.task_of(made)


def test_a_click_on_the_pareto_front_previews_that_design(window, document):
    panel = open_panel(window, draw(document, spline(BEAN)))
    dock = narrow_dock(window, panel)
    window.click_button("Objectives")
    for name in ("transmission_angle", "size"):
        window.click(window.find(QtWidgets.QCheckBox, "objective_" + name))
    designs = finish(window, panel)
    chart = window.find(QtWidgets.QLabel, "front")
    window.wait_until(lambda: chart.axes)
    window.redraw()
    places = panel.pareto_chart.places()
    highest = int(places[:, 1].argmin())
    window.click(chart, QtCore.QPoint(*places[highest].round().astype(int).tolist()))
    chosen = panel.designs.selected
    assert chosen.transmission_angle == pytest.approx(max(each.transmission_angle for each in designs), abs=1)
    assert panel.preview.drawing.linkage == chosen.linkage and dock.width() <= 360
    window.screenshot("pareto")
    window.click_button("OK")
    assert factory.design_of(linkages()[0]).linkage == chosen.linkage
    assert set(launch.edit(linkages()[0]).task.objectives) == {"error", "transmission_angle", "size"}


def improve(window, linkage, bound):
    panel = open_panel(window, linkage, command="KinSyn_Improve")
    window.click(window.find(QtWidgets.QCheckBox, "max_error"))
    set_limit(window, "bound", bound)
    window.wait_until(lambda: not panel.busy, timeout=90)
    return panel


def test_improve_keeps_the_bound_and_the_target_in_one_undo_step(window, document, echoed):
    sketch = draw(document, spline(BEAN))
    task = ks.PathTask(ks.read_path(sketch).points[::8], closed=True)
    linkage = ks.make_linkage(ks.solve(task).designs[0], target=sketch)
    before, angle, saved = state(document), linkage.TransmissionAngle.Value, linkage.Design
    panel = improve(window, linkage, "4 mm")
    window.screenshot("improve")
    assert panel.preview.drawing.linkage == panel.after.linkage and state(document) == before
    window.click_button("Before")
    assert panel.preview.drawing.linkage == factory.design_of(linkage).linkage
    window.click_button("OK")
    assert linkage.TransmissionAngle.Value > angle + 2 and linkage.MaxError.Value <= 4 + 1e-9
    assert linkage.FollowTarget and document.UndoCount == before[1] + 1
    improved = linkage.Design
    document.undo()
    assert linkage.Design == saved
    replay(echoed)
    assert_same(linkage.Design, improved)


def test_improve_holds_a_linkage_with_no_task_to_its_own_curve(window, document, echoed):
    joints = {"A": (0, 0), "B": (0, 24), "C": (48, 34), "D": (60, 0), "P": (20, 55)}
    links = {"ground": ["A", "D"], "crank": ["A", "B"], "coupler": ["B", "C", "P"], "rocker": ["D", "C"]}
    bare = ks.Linkage.from_dict({"joints": joints, "links": links, "input": "crank", "output": "rocker", "tracer": "P"})
    linkage = ks.make_linkage(bare, placement=TILTED)
    angle = linkage.TransmissionAngle.Value
    improve(window, linkage, "1.5")
    window.screenshot("improve-bare")
    window.click_button("OK")
    assert linkage.TransmissionAngle.Value > angle + 1 and factory.task_of(linkage) is None
    old, new = (
        Motion(each).at(np.arange(0, 360, 0.25)).joint("P") for each in (bare, model.planar_model(linkage).linkage)
    )
    assert np.abs(old[::8, None] - new).min(axis=1).max() < 1.6 and placements.same_placement(linkage.Placement, TILTED)
    improved = linkage.Design
    FreeCAD.ActiveDocument.undo()
    replay(echoed)
    assert_same(linkage.Design, improved)
