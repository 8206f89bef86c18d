"""The panels of the Geneva drive and the cam, and the cam in the comparison."""

import FreeCADGui
import pytest
from panel_driver import finish, linkages, narrow_dock, open_panel, problem, remarks, set_limit
from window_driver import DOCK_WIDTH, Qt, QtWidgets

from kinsyn_wb.core.synthesis import compare_families
from kinsyn_wb.core.tasks import FunctionTask
from kinsyn_wb.gui import launch, macro
from kinsyn_wb.gui.shell import task_panel


def test_a_cam_is_made_from_a_typed_programme_and_edited_again(window, document, monkeypatch):
    panel = open_panel(window, command="KinSyn_Cam")
    narrow_dock(window, panel)
    set_limit(window, "angle_1", "100")
    assert "Make segment 4 last 80°" in problem(panel)
    window.click_button("Add")
    (design,) = finish(window, panel)
    assert len(panel.task.programme) == 5 and design.figures["pressure_angle"] == pytest.approx(30, abs=0.2)
    window.screenshot("roller")
    assert panel.form.minimumSizeHint().width() <= DOCK_WIDTH - 40

    window.key(window.find(QtWidgets.QComboBox, "follower"), Qt.Key.Key_Down)
    window.click(window.find(QtWidgets.QToolButton, "sizes"))
    window.click(window.find(QtWidgets.QCheckBox, "base_radius"))
    set_limit(window, "base_radius_value", "5")
    assert not finish(window, panel) and "undercut" in problem(panel) and "segment 1" in problem(panel)
    set_limit(window, "base_radius_value", "40")
    assert finish(window, panel) and "The face needs" in remarks(panel)
    lines, run = [], macro.run
    monkeypatch.setattr(macro, "run", lambda *given: (lines.extend(given[2]), run(*given)))
    window.click_button("OK")
    assert document.UndoCount == 1
    document.undo()
    FreeCADGui.doCommand(lines[0])
    (cam,) = linkages()
    assert (cam.FollowerType, cam.base_radius) == ("flat", 40)

    panel = launch.edit(cam)
    assert len(finish(window, panel)) == 1 and panel.task.base_radius == 40
    window.key(window.find(QtWidgets.QComboBox, "law_1"), Qt.Key.Key_Down)
    finish(window, panel)
    window.click_button("OK")
    assert linkages() == [cam] and cam.Programme[0] == "rise 100 20 harmonic"


def test_a_geneva_is_made_and_goes_on_to_its_tolerances(window, document):
    panel = open_panel(window, command="KinSyn_Geneva")
    narrow_dock(window, panel)
    set_limit(window, "slots", "8")
    assert finish(window, panel)[0].figures["dwell"] == pytest.approx(225)
    window.screenshot("geneva")
    window.click(window.find(QtWidgets.QToolButton, "onward"))
    onward = window.wait_until(lambda: task_panel.open_panel() is not panel and task_panel.open_panel())
    assert onward.subject.Slots == 8 and linkages() == [onward.subject]


def test_the_comparison_offers_a_cam_for_a_law(window, document, monkeypatch):
    monkeypatch.setattr(compare_families, "search", lambda *_: [])  # the multi-loop searches have tests of their own
    panel = open_panel(window, command="KinSyn_FunctionSynthesis")
    panel.load_task(FunctionTask(expression="x^2", range=[0, 1], input_sweep=120, output_sweep=35))
    window.click_button("Compare…")
    finish(window, panel)
    window.wait_until(lambda: window.find(QtWidgets.QLabel, "cam figure 0").text() == "rocker cam")
    assert float(window.find(QtWidgets.QLabel, "cam figure 1").text().rstrip("°")) < 0.01
    assert panel.comparison.page.width() < 1300
    window.screenshot("comparison")
    window.click(window.find(QtWidgets.QPushButton, "cam"))
    panel = window.wait_until(lambda: task_panel.open_panel() is not panel and task_panel.open_panel())
    assert finish(window, panel)[0].kind == "rocker cam"
    window.click_button("OK")
    (cam,) = linkages()
    cam.ArmLength = 60
    document.recompute()
    assert cam.arm == 60
