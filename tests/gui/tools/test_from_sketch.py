"""Linkage from sketch, worked by clicks in the 3D view and in the panel."""

import FreeCADGui
import Part
import pytest
from FreeCAD import Vector
from panel_driver import draw, linkages, overlays, problem, remarks, state
from window_driver import QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.gui import example_index
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.objects.planar.model import planar_model

A, B, C, D, E, F = 0j, 8 + 18j, 60 + 45j, 70 + 0j, 30 + 60j, 135 + 30j


def bars(document, *ends):
    return draw(document, *(Part.LineSegment(Vector(p.real, p.imag), Vector(q.real, q.imag)) for p, q in ends))


def open_on(window, sketch):
    window.activate_workbench()
    FreeCADGui.Selection.addSelection(sketch)
    window.click_toolbar("KinSyn_FromSketch")
    return window.wait_until(task_panel.open_panel)


def click_at(window, panel, *points):
    for point in points:
        window.click(panel.picker.widget, panel.picker.pixel(point).toPoint())


def click_row(window, panel, name):
    model = panel.list.model()
    window.click_item(
        panel.list, next(i for i in (model.index(n, 0) for n in range(model.rowCount())) if i.data() == name)
    )


def selected():
    return [each for item in FreeCADGui.Selection.getSelectionEx() for each in item.SubObjects]


def mobility(panel):
    return panel.form.findChild(QtWidgets.QLabel, "mobility").text()


def test_a_six_bar_is_marked_made_and_marked_again(window, document):
    sketch = bars(document, (A, B), (B, C), (C, D), (B, E), (C, F))
    before = state(document)
    panel = open_on(window, sketch)
    assert "no ground" in problem(panel) and len(selected()) == 5
    click_at(window, panel, A, D)
    assert mobility(panel) == "Mobility: 3" and "Loose: BE and CF" in problem(panel)
    assert sorted(edge.Length for edge in selected()) == pytest.approx([abs(E - B), abs(F - C)])
    window.screenshot("loose")
    window.click_button("OK")
    assert not panel.closed and state(document) == before

    window.click_button("Rigid", within=panel.form)
    click_at(window, panel, 0.3 * B + 0.7 * E, 0.3 * B + 0.7 * C)
    window.click_button("Slider", within=panel.form)
    click_row(window, panel, "F")
    click_row(window, panel, "F")
    assert mobility(panel) == "Mobility: 1" and not problem(panel) and "AB, turns fully" in remarks(panel)
    assert panel.preview.drawing.linkage.tracer == "E" and not selected()
    window.screenshot("moving")
    window.click_button("OK")
    (linkage,) = linkages()
    assert linkage.Kind == "six-bar" and document.UndoCount == before[1] + 1 and not overlays()
    assert not sketch.Visibility
    window.screenshot("made")

    window.click_in_tree(linkage, double=True)
    panel = window.wait_until(task_panel.open_panel)
    window.click_button("Input", within=panel.form)
    click_at(window, panel, (C + D) / 2)
    assert "CD, swings through" in remarks(panel)
    window.click_button("OK")
    assert linkages() == [linkage] and linkage.CrankLength.Value == pytest.approx(abs(C - D))
    document.undo()
    assert linkage.CrankLength.Value == pytest.approx(abs(B))
    document.undo()
    assert state(document) == before and sketch.Visibility


def test_the_wizard_leads_to_a_gap_which_is_selected_until_it_is_mended(window, document):
    sketch = bars(document, (A, B), (B, C), (C + 0.5, D), (A, D))
    sketch.setConstruction(3, True)
    document.recompute()
    window.on_dialog(lambda box: (window.screenshot("wizard"), window.click(window.find(name="sketch", within=box))))
    ks.interactive_synthesis_wizard()
    panel = task_panel.open_panel()
    assert "gap of 0.5 mm" in problem(panel)
    ends = [sketch.Placement.inverse().multVec(each.Point).x for each in selected() if each.ShapeType == "Vertex"]
    assert sorted(ends) == pytest.approx([60, 60.5])
    window.screenshot("gap")
    geometry = sketch.Geometry
    geometry[2].StartPoint = Vector(C.real, C.imag)
    sketch.Geometry = geometry
    document.recompute()
    window.wait_until(lambda: "Crank-rocker" in remarks(panel))
    window.click_button("Cancel")
    assert not linkages() and not overlays()


@pytest.mark.parametrize("name", ["peaucellier", "slotted-lever", "watt"])
def test_a_classic_opens_moving(window, name):
    (example,) = (each for each in example_index.installed("linkages") if each.name == name)
    window.activate_workbench()
    window.click_menu("KinSyn_Example_" + example.name)
    (linkage,) = linkages()
    window.screenshot()
    assert task_panel.open_panel().playing and linkage.isValid() and linkage.FollowTarget
    made, model = planar_model(linkage).motion, example.linkage()
    wanted = type(made)(model).at([-10, 20]).joint(model.tracer)
    assert made.at([-10, 20]).joint(made.linkage.tracer) == pytest.approx(wanted, abs=1e-6)
