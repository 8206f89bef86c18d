"""Searches that take a while: designs that arrive one family after another, and the page that compares them."""

import time

import FreeCAD
import FreeCADGui
import pytest
from panel_driver import BEAN, choose, draw, finish, linkages, narrow_dock, open_panel, paste, remarks, rows, spline
from window_driver import DOCK_WIDTH, Qt, QtWidgets

from kinsyn_wb.gui import launch, macro
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.synthesis.search_job import DesignSearch
from kinsyn_wb.objects import factory


@pytest.fixture
def held(monkeypatch):
    """A search waits after each offer of which `held["at"](designs)` is true, until that changes or it is stopped."""
    gate, found, call = {"at": lambda designs: True}, DesignSearch._found, DesignSearch.__call__

    def run(search, progress, cancel):
        search.cancel = cancel
        return call(search, progress, cancel)

    def offer(search, designs):
        found(search, designs)
        while gate["at"](designs) and not search.cancel():
            time.sleep(0.01)

    monkeypatch.setattr(DesignSearch, "__call__", run)
    monkeypatch.setattr(DesignSearch, "_found", offer)
    return gate


def families(designs):
    return {design.task.mechanism for design in designs}


def test_the_wizard_compares_the_families_and_goes_on_with_one(window, document, held, monkeypatch):
    sketch = draw(document, spline(BEAN))
    window.activate_workbench()
    FreeCADGui.Selection.addSelection(sketch)

    def answer(dialog):
        window.click(window.find(QtWidgets.QCheckBox, "compare", within=dialog))
        window.screenshot("wizard")
        window.click(window.find(name="path", within=dialog))

    window.on_dialog(answer)
    window.click_toolbar("KinSyn_Wizard")
    panel, page = window.wait_until(task_panel.open_panel), window.find(QtWidgets.QDialog, "KinSynComparison")
    window.wait_until(lambda: panel.designs.designs, 90)
    assert families(panel.designs.designs) == {"four-bar"} and panel.busy
    picked = choose(window, panel, 1)

    held["at"] = lambda designs: "six-bar" in families(designs)
    window.wait_until(lambda: "six-bar" in families(panel.designs.designs), 120)
    assert panel.designs.selected is picked and panel.busy
    window.click_button("Stop", within=page)
    best = next(design for design in finish(window, panel) if design.task.mechanism == "six-bar")
    window.screenshot("comparison")
    assert panel.designs.selected is picked
    figures = [window.find(QtWidgets.QLabel, f"six-bar figure {row}").text() for row in range(5)]
    assert (figures[0], figures[4]) == (best.kind, "6 links, 7 joints")
    assert float(figures[1]) == pytest.approx(best.error["rms"], rel=0.01)
    assert "Two more links" in window.find(QtWidgets.QLabel, "six-bar note").text()

    held["at"] = lambda designs: True
    window.click(window.find(QtWidgets.QPushButton, "six-bar"))
    assert panel.task.mechanism == "six-bar" and panel.busy and panel.comparison.page is None
    assert panel.designs.selected.linkage == best.linkage
    window.redraw()
    assert panel.form.minimumSizeHint().width() <= DOCK_WIDTH - 40  # its frames and a scroll bar
    lines, run = [], macro.run
    monkeypatch.setattr(macro, "run", lambda *given: (lines.extend(given[2]), run(*given)))
    window.click_button("OK")
    assert "solve" not in lines[0]
    document.undo()
    FreeCADGui.doCommand(lines[0])
    (linkage,) = linkages()
    assert factory.design_of(linkage).linkage == best.linkage and factory.task_of(linkage).mechanism == "six-bar"


def test_a_slow_mechanism_waits_for_search_and_an_eight_bar_joins_the_choices(window, document):
    panel = launch.size_to_task("path", "eight-bar-7a")
    narrow_dock(window, panel)
    paste(window, rows(BEAN))
    chooser = window.find(QtWidgets.QComboBox, "mechanism")
    assert (chooser.currentText(), panel.task.mechanism, panel.busy) == ("Eight-bar 7a", "eight-bar-7a", False)
    assert "Search" in remarks(panel) and window.find(QtWidgets.QToolButton, text="Search")
    window.screenshot("waiting")
    for _ in range(chooser.currentIndex()):
        window.key(chooser, Qt.Key.Key_Up)
    assert families(finish(window, panel)) == {"four-bar"}


def test_the_macro_of_a_finished_comparison_solves_the_same_task(window, document, monkeypatch):
    panel = open_panel(window, command="KinSyn_MotionSynthesis")
    paste(window, rows([(0, 0, 0), (30, 12, 15), (52, 30, 40)]))
    window.click_button("Compare…")
    design = finish(window, panel)[-1]
    assert "already meets" in window.find(QtWidgets.QLabel, "eight-bar note").text()
    window.screenshot("not-needed")
    window.click_button("Close", within=panel.comparison.page)
    choose(window, panel, len(panel.designs.designs) - 1)
    lines, run = [], macro.run
    monkeypatch.setattr(macro, "run", lambda *given: (lines.extend(given[2]), run(*given)))
    window.click_button("OK")
    assert "ks.solve(" in lines[0] and "mechanism='any'" in lines[0]
    assert factory.design_of(linkages()[0]).linkage == design.linkage and FreeCAD.ActiveDocument.UndoCount == 1
