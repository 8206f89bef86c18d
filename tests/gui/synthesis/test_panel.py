"""The synthesis panel's frame, worked by clicks and keys: searching, choosing, OK, Cancel, editing and closing."""

import threading

import FreeCAD
import FreeCADGui
import Part
import pytest
from agreement import assert_same
from FreeCAD import Placement, Vector
from panel_driver import (
    ARCH,
    BEAN,
    TILTED,
    choose,
    distance_from_curve,
    draw,
    finish,
    linkages,
    narrow_dock,
    open_panel,
    overlays,
    paste,
    problem,
    remarks,
    rows,
    set_limit,
    spline,
    state,
)
from pivy import coin
from window_driver import QtCore, QtWidgets, searching

import kinsyn_wb as ks
from kinsyn_wb.core import solve as solvers
from kinsyn_wb.core.linkage.dimensions import dimensions
from kinsyn_wb.gui import launch
from kinsyn_wb.gui.shell import task_panel
from kinsyn_wb.objects import factory


@pytest.fixture
def gate(monkeypatch):
    """Holds each search at its start until the test opens the gate, or the search is told to stop."""
    opened, real = threading.Event(), solvers.SOLVERS["path"]
    opened.tasks = []

    def held(task, watch):
        opened.tasks.append(task)
        while not opened.wait(0.01) and not watch.cancelled():
            pass
        return real(task, watch)

    monkeypatch.setitem(solvers.SOLVERS, "path", held)
    yield opened
    opened.set()


def click_ok_and_record(window):
    """Click OK, and return the lines that the Python console echoed."""
    console = window.main.findChild(QtWidgets.QPlainTextEdit, "Python console")
    before = len(console.toPlainText().splitlines()) - 1
    window.click_button("OK")
    lines = [line[4:] for line in console.toPlainText().splitlines()[before:]]
    return [line for line in lines if line and not line.startswith("#")]


def replay(lines):
    FreeCADGui.doCommand("\n".join(lines))


def test_ok_is_one_undo_step_and_its_short_macro_makes_the_same_linkage(window, document):
    sketch = draw(document, spline(BEAN))
    panel = open_panel(window, sketch)
    finish(window, panel)
    design = choose(window, panel, 2)
    lines = click_ok_and_record(window)
    assert (document.UndoCount, overlays(), task_panel.open_panel()) == (1, [], None)
    assert len("".join(lines)) < 300
    document.undo()
    assert document.Objects == [sketch]
    replay(lines)
    (linkage,) = linkages()
    assert_same(factory.design_of(linkage).linkage, design.linkage)
    assert linkage.FollowTarget


def test_the_macro_of_a_table_carries_its_plane_mechanism_and_limits(window, document):
    panel = open_panel(window)
    paste(window, rows(ARCH))
    window.key(window.find(QtWidgets.QComboBox, "plane"), QtCore.Qt.Key.Key_Down)
    window.key(window.find(QtWidgets.QComboBox, "mechanism"), QtCore.Qt.Key.Key_Down)
    window.click_button("Limits")
    set_limit(window, "angle", "50")
    design = finish(window, panel)[0]
    assert design.linkage.sliders and design.transmission_angle > 49.99
    window.screenshot()
    lines = click_ok_and_record(window)
    FreeCAD.newDocument("Other")
    replay(lines)
    (linkage,) = linkages()
    assert factory.task_of(linkage) == design.task
    assert distance_from_curve(linkage, [Vector(x, 0, y) for x, y in ARCH]) < design.error["max"] + 0.05


def test_the_preview_moves_and_cancel_leaves_no_trace(window, document):
    sketch = draw(document, spline(ARCH, closed=False))
    before = state(document)
    panel = open_panel(window, sketch)
    finish(window, panel)
    area = window.find(QtWidgets.QMdiArea)
    middle = area.rect().translated(area.mapToGlobal(QtCore.QPoint())).adjusted(0, 0, -150, -60)
    first = window.screenshot().copy(middle)
    window.wait_until(lambda: window.screenshot("scratch").copy(middle) != first, what="the preview to move")
    assert len(overlays()) == 1 and state(document) == before
    window.click_button("Cancel")
    assert overlays() == [] and state(document) == before and not FreeCADGui.Control.activeDialog()


@pytest.mark.parametrize("camera", ["Orthographic", "Perspective"])
def test_a_design_seen_edge_on_and_far_away_is_brought_into_view(window, document, camera):
    plane = Placement(Vector(900, 40, -700), FreeCAD.Rotation(0, 0, 90))
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setCameraType(camera)
    panel = open_panel(window, draw(document, spline(ARCH, closed=False), placement=plane))
    joints = finish(window, panel)[0].linkage.joints.values()
    window.redraw()
    width, height = view.getSize()
    volume = view.getCameraNode().getViewVolume(width / height)
    assert all(volume.intersect(coin.SbVec3f(*plane.multVec(Vector(*joint)))) for joint in joints)
    assert abs(view.getViewDirection().y) == pytest.approx(1)


def test_sorting_orders_the_list_and_keeps_the_choice(window, document):
    panel = open_panel(window, draw(document, spline(BEAN)))
    ranked, chosen = finish(window, panel), choose(window, panel, 1)
    header = panel.designs.horizontalHeader()

    def sort_by(column):
        window.click(header.viewport(), QtCore.QPoint(header.sectionViewportPosition(column) + 12, 8))
        assert panel.designs.selected is chosen
        return panel.designs.designs

    sizes = sorted(design.size for design in ranked)
    assert [design.size for design in sort_by(3)] == sizes
    assert [design.size for design in sort_by(3)] == sizes[::-1]
    assert sort_by(0) == ranked


def test_with_no_document_cancel_leaves_none_and_ok_leaves_the_example(window):
    open_panel(window)
    window.screenshot("empty-panel")
    window.click_button("OK")
    assert "no design" in problem(task_panel.open_panel())
    window.click_button("Cancel")
    assert not FreeCAD.listDocuments()
    panel = open_panel(window)
    window.click_button("Try an example")
    assert finish(window, panel)
    window.screenshot("example-in-panel")
    window.click_button("OK")
    assert len(linkages()) == 1


def test_the_command_takes_the_sketch_that_is_being_edited(window, document):
    sketch = draw(document)
    FreeCADGui.ActiveDocument.setEdit(sketch)
    window.settle()
    sketch.addGeometry(spline(ARCH, closed=False))
    panel = open_panel(window)
    assert FreeCADGui.ActiveDocument.getInEdit() is None
    assert finish(window, panel)
    window.click_button("OK")
    assert factory.target_of(linkages()[0]) == [(sketch, ())]


def test_another_tools_dialog_is_left_alone(window, document):
    box = document.addObject("Part::Box", "Box")
    document.recompute()
    FreeCADGui.ActiveDocument.setEdit(box, 1)
    window.activate_workbench()
    window.click_toolbar("KinSyn_PathSynthesis")
    assert task_panel.open_panel() is None and FreeCADGui.Control.activeDialog()
    assert "Another task is open" in window.report()


def test_an_answer_to_earlier_input_is_never_listed(window, document, gate):
    panel = open_panel(window)
    paste(window, rows(BEAN))
    window.wait_until(lambda: gate.tasks)
    window.screenshot()
    window.click_button("OK")
    assert "still running" in problem(panel) and not document.Objects
    paste(window, rows(ARCH))
    window.wait_until(lambda: len(gate.tasks) == 2)
    assert not panel.designs.designs
    gate.set()
    assert {design.task.points for design in finish(window, panel)} == {tuple(ARCH)}


def test_stop_ends_the_search_and_search_starts_it_again(window, document, gate):
    panel = open_panel(window, draw(document, spline(ARCH, closed=False)))
    window.wait_until(lambda: gate.tasks)
    window.click_button("Stop")
    finish(window, panel)
    assert not searching() and "stopped" in (problem(panel) + remarks(panel)).lower()
    gate.set()
    window.click_button("Search")
    assert finish(window, panel) and not problem(panel)


def test_a_fault_in_the_solver_is_a_message(window, document, monkeypatch):
    monkeypatch.setitem(solvers.SOLVERS, "path", lambda task, watch: 1 / 0)
    panel = open_panel(window, draw(document, spline(BEAN)))
    assert not finish(window, panel) and "division by zero" in problem(panel)


def test_a_panel_that_another_tool_closes_ends_its_search(window, document, gate):
    panel = open_panel(window, draw(document, spline(BEAN)))
    window.wait_until(lambda: gate.tasks)
    FreeCADGui.Control.closeDialog()
    window.wait_until(lambda: not overlays() and not searching())
    assert panel.closed and task_panel.open_panel() is None and not FreeCADGui.Control.activeDialog()


def test_limits_are_kept_and_a_contradiction_is_named(window, document):
    sketch = draw(document, spline(BEAN))
    before = state(document)
    panel = open_panel(window, sketch)
    window.click_button("Limits")
    window.click_button("Link length")
    set_limit(window, "shortest", "1 in")
    set_limit(window, "longest", "2 cm")
    assert "“Link length” has its minimum, 25.4 mm, above" in problem(panel)
    set_limit(window, "longest", "26")
    assert "contradict" in problem(panel) and "transmission angle" in problem(panel)
    window.screenshot("contradiction")
    window.click_button("OK")
    assert state(document) == before and not panel.closed

    set_limit(window, "longest", "120")
    window.click_button("Max. link ratio")
    window.click_button("Input pivot")
    set_limit(window, "input_pivot_x", "-20")
    set_limit(window, "input_pivot_y", "-60")
    designs = finish(window, panel)
    window.screenshot("limits")
    assert designs and panel.task.limits == ks.Limits("auto", 30, None, (25.4, 120), [(-20, -60)])
    for design in designs:
        lengths = [each.value for name, each in dimensions(design.linkage).items() if name.endswith("Length")]
        assert 25.39 < min(lengths) and max(lengths) < 120.01
        assert design.linkage.joints["A"] == pytest.approx((-20, -60))
    window.click_button("Defaults")
    assert panel.task.limits == ks.Limits()


def test_limits_and_figures_are_in_the_users_units(window, document):
    schema = FreeCAD.Units.getSchema()
    FreeCAD.Units.setSchema(3)  # inches
    try:
        panel = open_panel(window, draw(document, spline(ARCH, closed=False)))
        window.click_button("Limits")
        window.click_button("Link length")
        set_limit(window, "shortest", "0,5")
        set_limit(window, "longest", "150 mm")
        assert panel.task.limits == ks.Limits(link_length=(12.7, 150))
        assert window.find(QtWidgets.QAbstractSpinBox, "longest").text() == "5.90551 in"
        size = finish(window, panel)[0].size
        assert float(panel.designs.model().index(0, 3).data()) == pytest.approx(size / 25.4, rel=0.01)
    finally:
        FreeCAD.Units.setSchema(schema)


def test_double_click_reopens_the_task_and_ok_updates_the_linkage(window, document):
    limits = {"min_transmission_angle": 33.3333, "max_link_ratio": None, "crank": False}
    task = ks.PathTask(ARCH, input_angles=[0, 30, 65, 100], weights=[1, 2, 2, 1], limits=limits)
    first = ks.solve(task).designs[1]
    linkage = ks.make_linkage(first, placement=TILTED)
    window.click_in_tree(linkage, double=True)
    panel = window.wait_until(task_panel.open_panel)
    finish(window, panel)
    assert panel.task == task and panel.designs.selected.linkage == first.linkage
    assert "present design" in remarks(panel)
    window.screenshot()
    before = state(document)
    window.click_button("OK")
    assert state(document) == before

    panel = launch.edit(linkage)
    finish(window, panel)
    other = choose(window, panel, 1)
    lines = click_ok_and_record(window)
    assert linkages() == [linkage] and document.UndoCount == before[1] + 1
    assert factory.design_of(linkage).linkage == other.linkage != first.linkage
    document.undo()
    assert factory.design_of(linkage).linkage == first.linkage
    replay(lines)
    assert distance_from_curve(linkage, [TILTED.multVec(Vector(*p)) for p in ARCH]) < other.error["max"] + 0.05
    assert factory.design_of(linkage).linkage == other.linkage


def test_a_changed_limit_refits_the_present_design_and_its_macro_replays(window, document):
    sketch = draw(document, spline(BEAN))
    finish(window, open_panel(window, sketch))
    window.click_button("OK")
    (linkage,) = linkages()
    panel = launch.edit(linkage)
    wanted = round(factory.design_of(linkage).transmission_angle) + 3
    window.click_button("Limits")
    set_limit(window, "angle", str(wanted))
    finish(window, panel)
    assert "present design" in remarks(panel)
    lines = click_ok_and_record(window)
    document.undo()
    replay(lines)
    assert factory.design_of(linkage).transmission_angle > wanted - 0.01 and linkage.FollowTarget


def test_the_panel_fits_a_narrow_dock_and_every_control_has_a_tooltip(window, document):
    panel = open_panel(window)
    dock = narrow_dock(window, panel)
    paste(window, rows(Part.Ellipse(Vector(), 400, 170).discretize(Number=13)[:-1]))
    window.click_button("Timing")
    window.click_button("Weights")
    window.click_button("Limits")
    finish(window, panel)
    window.screenshot()
    assert dock.width() <= 360 and dock.rect().contains(panel.form.mapTo(dock, panel.form.rect().topRight()))
    kinds = QtWidgets.QAbstractButton, QtWidgets.QComboBox, QtWidgets.QAbstractSpinBox, QtWidgets.QTableView
    controls = [control for kind in kinds for control in panel.form.findChildren(kind) if control.isVisible()]
    assert [
        control for control in controls if not control.toolTip() and not control.inherits("QTableCornerButton")
    ] == []
    assert [
        c.text() for c in controls if isinstance(c, kinds[0]) and c.text() and c.width() < c.sizeHint().width()
    ] == []
    model, metrics = panel.designs.model(), panel.designs.fontMetrics()
    for column in range(1, model.columnCount()):
        words = [line for row in range(model.rowCount()) for line in model.index(row, column).data().split("\n")]
        assert max(map(metrics.horizontalAdvance, words)) + 6 <= panel.designs.columnWidth(column)


@pytest.fixture(params=["Delete", "Backspace"])
def delete_key(request):
    """The key that runs FreeCAD's Delete command. On macOS it is Backspace."""
    command = FreeCADGui.Command.get("Std_Delete")
    command.setShortcut(request.param.replace("Delete", "Del"))
    yield getattr(QtCore.Qt.Key, "Key_" + request.param)
    command.resetShortcut()


def test_the_key_that_deletes_spares_the_selected_target_inside_the_panel(window, document, delete_key):
    panel = open_panel(window, draw(document, spline(ARCH, closed=False)))
    finish(window, panel)
    before = state(document)
    window.key(panel.designs, delete_key)
    window.wait(0.4)  # FreeCAD waits for a second key before it runs some shortcuts
    assert FreeCADGui.Selection.getSelection() and state(document) == before
    window.click_button("Cancel")
    FreeCADGui.Selection.addSelection(document.Sketch)
    window.key(window.find(QtWidgets.QMdiArea), delete_key)
    window.wait_until(lambda: not document.Objects, what="the same key to delete the sketch outside the panel")
