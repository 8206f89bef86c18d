"""Every panel outlasts what people do while it is at work, in inches and with decimal commas."""

import sys

import FreeCAD
import FreeCADGui
import pytest
from every_kind import KINDS, alike, drive, figure, open_all, open_alone, targets
from linkages import step, unsettled
from panel_driver import hold_searches, overlays
from window_driver import QtCore, QtWidgets, searching

from kinsyn_wb.gui import task_table, views
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.gui.shell.search_bar import SearchBar
from kinsyn_wb.gui.widgets.units import QuantityBox
from kinsyn_wb.objects.compliant import mechanism as compliant

IMPERIAL = 2  # inches, feet and thou
# The command, the saved object whose document it runs in, and what is selected. With nothing, an example is tried.
PANELS = [
    ("PathSynthesis", "Planar", "target"),
    ("NinePoint", None, None),
    ("MotionSynthesis", "Guided", "target"),
    ("FunctionSynthesis", None, None),
    ("QuickReturn", None, None),
    ("Dwell", None, None),
    ("Generate", None, None),
    ("Cam", None, None),
    ("Geneva", None, None),
    ("Compliant", "Drawn", "object"),
    ("SpatialMotion", "Guided", "target"),
    ("SkewShafts", "Spatial", "target"),
    ("FromSketch", "Drawn", "target"),
    ("Robust", "Contact", "object"),
    ("Atlas", None, None),
    *(("Animate", kind, "object") for kind in ("Guided", "Geneva", "Converted")),
    *((command, "Planar", "object") for command in ("Analyse", "Check", "Improve", "Parts", "Export")),
]


@pytest.fixture(autouse=True)
def abroad(window, monkeypatch):
    schema, locale = FreeCAD.Units.getSchema(), QtCore.QLocale()
    window.activate_workbench()
    window.shrink()
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
    hold_searches(monkeypatch)
    yield
    FreeCAD.Units.setSchema(schema)
    QtCore.QLocale.setDefault(locale)


def use_inches(document):
    if hasattr(document, "UnitSystem"):  # since FreeCAD 1.0 each document has its own
        document.UnitSystem = IMPERIAL
    FreeCAD.Units.setSchema(IMPERIAL)


def press(window, panel, *texts):
    """Click each of these buttons that the panel offers."""
    for text in texts:
        window.settle()
        for button in panel.form.findChildren(QtWidgets.QAbstractButton):
            if button.text() == text and button.isVisible() and button.isEnabled():
                button.click()


def stopped(window, panel):
    """Click Stop if it is there yet, and say whether the work has ended. Check offers it only for its second stage."""
    press(window, panel, "Stop")
    return not any(bar.busy for bar in panel.form.findChildren(SearchBar))


def leave(window):
    """By Cancel, or by Close."""
    window.find(QtWidgets.QDialogButtonBox).rejected.emit()


def said(window):
    report, panel = window.report(), task_panel.open_panel()
    labels = panel.form.findChildren(QtWidgets.QLabel) if panel else ()
    return " ".join([report, *(label.text() for label in labels)])


def assert_gone(window, panel):
    window.wait_until(lambda: not searching() and not FreeCADGui.Control.activeDialog())
    assert panel.closed and task_panel.open_panel() is None and not (FreeCAD.ActiveDocument and overlays())


def test_the_table_has_every_kind_of_task():
    assert {kind.command for kind in task_table.kinds().values()} <= {command for command, _, _ in PANELS}


@pytest.mark.parametrize(("command", "kind", "selected"), PANELS)
def test_a_panel_at_work_outlasts_every_knock(window, command, kind, selected):
    other = FreeCAD.newDocument("Other")
    obj = open_alone(kind) if kind else None
    document = obj.Document if kind else FreeCAD.newDocument("Test")
    use_inches(document)
    step(document, lambda: drive(obj) if kind else document.addObject("App::Part", "Spare"))
    picked = [each.Name for each in (targets(obj) if selected == "target" else [obj])] if kind else []
    names, shape = {each.Name for each in document.Objects}, kind and figure(obj)

    def start():
        FreeCADGui.Selection.clearSelection()
        for name in picked:
            FreeCADGui.Selection.addSelection(document.Name, name)
        FreeCADGui.runCommand("KinSyn_" + command)
        panel = task_panel.open_panel()
        if command == "Check":
            panel.form.findChild(QtWidgets.QTabWidget).setCurrentWidget(panel.errors)
        press(window, panel, *["Try an example"] * (not kind), "Search", "Revise", "Play")
        return panel

    def assert_nothing_lost():
        assert {each.Name for each in document.Objects} == names and document.UndoCount == 1 and not other.Objects
        assert not kind or alike(figure(document.getObject(kind)), shape)

    panel = start()
    for box in panel.form.findChildren(QuantityBox):
        assert "." not in box.text() and "mm" not in box.text().split()
        assert box.valueFromText(" " + box.text()) == pytest.approx(box.value(), rel=1e-5)
    window.wait_until(lambda: stopped(window, panel))
    press(window, panel, "Search", "Revise")
    for knock in (document.undo, document.redo):
        knock()
        window.wait(0.04)
    FreeCADGui.setActiveDocument(other)
    window.wait_until(lambda: FreeCAD.ActiveDocument == other and not getattr(panel, "playing", False))
    FreeCADGui.setActiveDocument(document)
    leave(window)
    assert_gone(window, panel)
    assert_nothing_lost()

    panel = start()
    if kind:
        for doomed in ([each.Name for each in targets(obj)], [kind]):
            step(document, lambda doomed=doomed: list(map(document.removeObject, doomed)))
            window.wait(0.11)  # the slowest panel takes up a change after 0.1 s
        assert panel.closed or panel.subject is None
        while document.UndoCount > 1:
            document.undo()
        document.recompute()
        assert_nothing_lost()
        panel = start() if panel.closed else panel
    for box in panel.form.findChildren(QuantityBox)[:1]:
        box.stepUp()  # an edit that the panel has yet to take up
    FreeCAD.closeDocument(document.Name)
    assert_gone(window, panel)


def test_the_saved_file_opens_whole_and_each_object_reopens_its_panel(window, tmp_path):
    document = open_all(tmp_path)
    use_inches(document)
    document.recompute()
    window.screenshot()
    assert not unsettled(document)
    for obj in map(document.getObject, KINDS):
        solids = [part for part in obj.Parts if part.KinSynPart != "skeleton"]
        assert isinstance(obj.ViewObject.Proxy, views.LinkageView)
        assert all(isinstance(part.ViewObject.Proxy, views.PartView) for part in solids)
        obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
        panel = task_panel.open_panel()
        assert panel.subject == obj
        window.click_button("OK")
        assert panel.closed and document.UndoCount == 0, obj.Name


def test_no_panel_changes_an_object_of_a_newer_format(window):
    obj = open_alone("Planar")
    obj.KinSynFormat, obj.Design, obj.Task, obj.Build = 2, "new", "new", "new"
    before = obj.Content
    for command in ("Animate", "Analyse", "Check", "Improve", "Parts", "Export", "Compliant"):
        FreeCADGui.Selection.addSelection(obj)
        FreeCADGui.runCommand("KinSyn_" + command)
        window.wait_until(lambda: "newer KinSyn" in said(window), what=f"{command} to refuse")
        assert not window.take_errors()
        task_panel.make_room()
    assert obj.Content == before


def test_without_scipy_the_panels_that_need_it_say_how_to_get_it(window, monkeypatch):
    for name in ["scipy", *(name for name in sys.modules if name.startswith("scipy."))]:
        monkeypatch.setitem(sys.modules, name, None)
    compliant._read.cache_clear()
    obj = open_alone("Compliant")
    FreeCADGui.Selection.addSelection(obj)
    for name in ("Animate", "Example_flexure-stage", "Compliant", None):
        FreeCADGui.runCommand("KinSyn_" + name) if name else obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
        if name == "Compliant":
            press(window, task_panel.open_panel(), "Try an example", "Stop")
        window.wait_until(lambda: "pip install scipy" in said(window), what=f"{name} to explain")
        assert not window.take_errors() and list(FreeCAD.listDocuments().values()) == [obj.Document]


def test_closing_a_document_leaves_the_dialog_of_another(window):
    class Dialog:
        form = QtWidgets.QLabel("Another tool")

    obj = open_alone("Planar")
    FreeCADGui.Selection.addSelection(obj)
    FreeCADGui.runCommand("KinSyn_Animate")
    panel, other = task_panel.open_panel(), FreeCAD.newDocument("Other")
    window.settle()
    if FreeCADGui.Control.activeDialog():
        pytest.skip("Each document has a task dialog of its own from FreeCAD 26.3.")
    FreeCADGui.Control.showDialog(Dialog(), FreeCADGui.getDocument(other.Name))
    FreeCAD.closeDocument(obj.Document.Name)
    window.settle()
    assert panel.closed and FreeCADGui.Control.activeDialog(FreeCADGui.getDocument(other.Name))
