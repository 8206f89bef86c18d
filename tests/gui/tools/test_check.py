"""The Check panel, worked by clicks and keys."""

from dataclasses import replace

import FreeCADGui
import numpy as np
import pytest
from animate_driver import enter, near, shown_tip
from linkages import TILTED, Changes, exact_design, expected_tip
from panel_driver import hold_searches
from pivy import coin
from stackings import HOPELESS
from window_driver import QtWidgets

import kinsyn_wb as ks
from kinsyn_wb.gui.shell import task_panel


def open_check(window):
    view = FreeCADGui.ActiveDocument.ActiveView
    view.viewTop()
    view.fitAll()
    window.activate_workbench()
    window.click_toolbar("KinSyn_Check")
    window.find(name="checks")
    return task_panel.open_panel()


def click_row(window, name, row):
    rows = window.find(name=name)
    window.click_item(rows, rows.model().index(row, 0))


def open_errors(window, panel):
    bar = window.find(name="pages").tabBar()
    window.click(bar, bar.tabRect(1).center())
    window.wait_until(lambda: not panel.errors.busy)


def drawn():
    """The runs of points in Check's overlay, in its plane; None if there is no overlay."""
    search = coin.SoSearchAction()
    search.setName("KinSynOverlay")
    search.apply(FreeCADGui.ActiveDocument.ActiveView.getSceneGraph())
    if search.getPath() is None:
        return None
    inside = coin.SoSearchAction()
    inside.setType(coin.SoCoordinate3.getClassTypeId())
    inside.setInterest(coin.SoSearchAction.ALL)
    inside.apply(search.getPath().getTail())
    nodes = [path.getTail() for path in inside.getPaths()]
    return [np.array([complex(*point.getValue()[:2]) for point in node.point.getValues()]) for node in nodes]


def test_a_click_goes_to_the_collision_and_leaves_the_document_alone(window, document):
    linkage = replace(HOPELESS, tracer="P")
    obj = ks.make_linkage(linkage, placement=TILTED)
    open_check(window)
    with Changes() as changes:
        click_row(window, "checks", 3)
        assert near(shown_tip(obj), expected_tip(ks.check(obj)["interference"].angle, linkage, TILTED))
        assert drawn()[0][:-1].mean() == pytest.approx(linkage.point("F"), abs=1e-3)
        assert "level" in window.find(name="remedy").text()
        window.screenshot("report")
        window.click(window.find(name="ownRange"))
        enter(window, "first", "0")
        enter(window, "last", "10")
        window.wait_until(lambda: task_panel.open_panel().report.shown["interference"].status == "pass")
        enter(window, "last", "0")
        window.wait_until(lambda: "range is empty" in window.find(name="message").text())
        window.click_button("Close")
    assert not changes
    assert drawn() is None and near(shown_tip(obj), expected_tip(0, linkage, TILTED))


def test_the_band_follows_the_inputs_and_the_object(window, document, monkeypatch):
    obj = ks.make_linkage(exact_design())
    panel = open_check(window)
    open_errors(window, panel)
    for name, text in (("tolerance", "0.2"), ("load", "200"), ("magnify", "5")):
        enter(window, name, text)
    window.wait_until(lambda: not panel.errors.busy)
    expected = ks.error_budget(obj, tolerance=0.2, samples=0, loads={"forces": {"P": [0, -200]}})
    errors = panel.errors.shown
    assert errors.samples == 10_000 and errors.peaks["elastic"].value == pytest.approx(expected.peaks["elastic"].value)
    _, left, right = drawn()
    assert abs(left - right) / 2 == pytest.approx(5 * expected.bands["worst_case"], abs=1e-3)
    assert window.find(name="ranking").topLevelItem(0).text(0) == expected.ranking[0][0]
    click_row(window, "errors", 1)
    window.screenshot("band")

    at = window.find(QtWidgets.QComboBox, "at")
    at.setCurrentIndex(at.findData("output"))
    obj.CrankLength = 15
    document.recompute()
    window.wait(0.2)
    window.wait_until(lambda: not panel.errors.busy)
    assert panel.errors.shown.peaks["rss"] == ks.error_budget(obj, tolerance=0.2, samples=0, at="output").peaks["rss"]
    window.screenshot("output")
    assert window.find(name="chart").axes is not None and not drawn()

    hold_searches(monkeypatch)
    quick = panel.errors.shown
    enter(window, "samples", "1000000")
    window.wait_until(lambda: panel.errors.shown is not quick, what="the sampling to begin")
    window.click_button("Stop")
    window.wait_until(lambda: not panel.errors.busy)
    assert panel.errors.shown.samples < 1_000_000
    document.removeObject(obj.Name)
    assert panel.closed


def test_a_theme_with_thick_frames_hides_none_of_the_checks(window, document):
    ks.make_linkage(exact_design())
    window.main.setStyleSheet("QScrollArea QTreeView { border: 12px solid grey }")
    try:
        open_check(window)
        window.redraw()
        assert window.find(name="checks").verticalScrollBar().maximum() == 0
    finally:
        window.main.setStyleSheet("")
