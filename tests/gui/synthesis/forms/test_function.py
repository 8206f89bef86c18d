"""Function synthesis, quick return and the wizard, worked by clicks and keys."""

import FreeCAD
import FreeCADGui
import numpy as np
import pytest
from panel_driver import (
    BEAN,
    TILTED,
    draw,
    finish,
    linkages,
    overlays,
    paste,
    pixels_of,
    problem,
    remarks,
    set_limit,
    spline,
    state,
    type_cells,
)
from window_driver import Qt, QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.core.linkage.motion import Motion
from kinsyn_wb.gui import launch
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.synthesis import constructions
from kinsyn_wb.gui.task_table import kinds
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.common import placements, style


def start(window, command):
    window.activate_workbench()
    window.click_toolbar(command)
    return window.wait_until(task_panel.open_panel)


def step(window, name, key=Qt.Key.Key_Down):
    window.key(window.find(QtWidgets.QWidget, name), key)


def plotted(window, name):
    chart = window.find(QtWidgets.QLabel, name)
    return window.wait_until(lambda: chart.axes)


def test_a_formula_is_mended_at_its_fault_then_charted_made_and_reopened(window, document):
    panel = start(window, "KinSyn_FunctionSynthesis")
    formula = window.find(QtWidgets.QLineEdit, "expression")
    window.type(formula, "2*sine(x)+1")
    assert "'sine' at character 3" in problem(panel) and formula.cursorPosition() == 11
    window.key(formula, Qt.Key.Key_Return)
    assert (formula.cursorPosition(), formula.selectedText(), panel.closed) == (2, "sine", False)
    window.screenshot("function-fault")
    window.type(formula, "sin", replace=False)
    window.type(window.find(QtWidgets.QLineEdit, "first_x"), "x")
    assert "Give a number" in problem(panel)
    window.type(window.find(QtWidgets.QLineEdit, "first_x"), "0")
    window.type(window.find(QtWidgets.QLineEdit, "last_x"), "pi/2")
    design = finish(window, panel)[0]

    x, errors = plotted(window, "error_chart").lines[0].get_data()
    moved = Motion(design.linkage).at(np.degrees(x))
    rocker = moved.joint("C") - moved.joint("D")
    expected = np.angle(rocker / rocker[0], deg=True) - 60 * np.sin(x)
    assert (x[0], x[-1]) == pytest.approx((0, np.pi / 2))
    np.testing.assert_allclose(errors - errors[0], expected, atol=1e-6)
    assert panel.designs.model().index(0, 1).data().endswith("°")
    assert pixels_of(window, style.TARGET_COLOUR) > 200
    window.screenshot("function-formula")

    window.click_button("OK")
    (linkage,) = linkages()
    assert factory.task_of(linkage) == design.task and not overlays()
    again = launch.edit(linkage)
    assert again.task == design.task and again.designs.present is not None


def test_pairs_name_their_defect_and_a_slider_takes_lengths(window, document):
    panel = start(window, "KinSyn_FunctionSynthesis")
    step(window, "source")
    paste(window, "input\toutput\n250\t260\n300\t280\n340\t320")
    assert not finish(window, panel)[0].sound and "Free start" in remarks(panel)
    window.screenshot("function-defect")
    window.click(window.find(QtWidgets.QCheckBox, "free_start"))
    assert finish(window, panel)[0].sound
    for name, labels in (("overlay", {"C1", "C2", "C3"}), ("relative-poles", {"R12", "R13"})):
        step(window, "construction")
        assert set(panel.input.details.constructions.construction.points) == labels
        assert pixels_of(window, constructions.COLOUR) > 20
        window.screenshot("function-" + name)

    step(window, "mechanism")
    paste(window, "crank angle;position (in)\n30;6\n60;5,4\n90;4,5\n120;3,7")
    finish(window, panel)
    grid = window.find(QtWidgets.QTableView, "table")
    window.click_item(grid, grid.model().index(4, 0))
    type_cells(window, "150", "8 cm")
    design = finish(window, panel)[0]
    np.testing.assert_allclose(np.array(design.task.pairs)[:, 1], [152.4, 137.16, 114.3, 93.98, 80])
    assert design.linkage.sliders and plotted(window, "error_chart").get_ylabel() == "Error (mm)"
    window.screenshot("function-slider")
    window.click_button("Cancel")
    assert state(document) == ([], 0) and not overlays()


def test_a_saved_task_with_every_option_comes_back_whole(window, document):
    task = ks.FunctionTask(
        None, "x^2", (1 / 3, 2), 70, -40, (50, 120), 3, method="least-squares", mechanism="slider-crank"
    )
    panel = launch.edit(ks.make_linkage(ks.solve(task).designs[0]))
    assert panel.task == task
    finish(window, panel)
    np.testing.assert_allclose(plotted(window, "error_chart").lines[1].get_ydata(), 0, atol=1e-4)
    window.screenshot("function-chebyshev")


def test_a_quick_return_stands_on_the_selected_plane_and_shows_its_measured_ratio(window, document):
    FreeCADGui.Selection.addSelection(draw(document, spline(BEAN)))
    panel = start(window, "KinSyn_QuickReturn")
    set_limit(window, "time_ratio", "0.5")
    assert "“Time ratio” is 0.5" in problem(panel)
    set_limit(window, "time_ratio", "1.25")
    finish(window, panel)
    assert "200.0°" in remarks(panel) and "45.0°" in remarks(panel)
    window.screenshot("quick-return-rocker")
    step(window, "output")
    set_limit(window, "stroke", "3 in")
    finish(window, panel)
    angles, travel = plotted(window, "travel_chart").lines[0].get_data()
    assert (angles[-1], travel.max()) == pytest.approx((200, 76.2))
    window.screenshot("quick-return-slider")
    window.click_button("OK")
    assert placements.same_placement(factory.plane_of(linkages()[0]), TILTED)


def test_the_wizard_opens_each_panel_and_keeps_the_selection(window):
    window.activate_workbench()
    window.on_dialog(lambda dialog: (window.screenshot("wizard"), window.click_button("Cancel", within=dialog)))
    window.click_toolbar("KinSyn_Wizard")
    assert task_panel.open_panel() is None and not FreeCAD.listDocuments()

    sketch = draw(FreeCAD.newDocument(), spline(BEAN))
    FreeCADGui.Selection.addSelection(sketch)
    for name in reversed(kinds()):
        window.on_dialog(lambda dialog, name=name: window.click(window.find(name=name, within=dialog)))
        ks.interactive_synthesis_wizard()
        assert task_panel.open_panel().input.task_type == name
    assert task_panel.open_panel().input.references == [(sketch, ())]
