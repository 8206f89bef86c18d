"""Giving the path panel its target: from the selection, by picking, typing, pasting and loading."""

import FreeCADGui
import Part
import pytest
from FreeCAD import Vector
from panel_driver import (
    ARCH,
    BEAN,
    TILTED,
    distance_from_curve,
    draw,
    finish,
    linkages,
    open_panel,
    paste,
    problem,
    remarks,
    rows,
    spline,
    state,
    type_cells,
)
from window_driver import Qt, QtCore, QtWidgets

from kinsyn_wb.objects import factory

CONTROL = Qt.KeyboardModifier.ControlModifier


def on_screen(widget, place):
    """In the X server's pixels, which are not Qt's when the display is scaled."""
    return widget.mapToGlobal(place) * widget.devicePixelRatioF()


def in_space(panel):
    return [panel.input.plane.multVec(Vector(*point)) for point in panel.task.points]


def test_a_curve_is_picked_by_a_click_in_the_3d_view(window, document):
    sketch = draw(document, Part.Circle(Vector(), Vector(0, 0, 1), 30))
    view = FreeCADGui.ActiveDocument.ActiveView
    view.fitAll()
    panel = open_panel(window)
    assert panel.task is None
    window.redraw()
    x, y = view.getPointOnScreen(TILTED.multVec(Vector(0, 30, 0)))
    corner = on_screen(window.find(QtWidgets.QMdiArea).currentSubWindow().widget(), QtCore.QPoint())
    window.xdotool("mousemove", corner.x() + x, corner.y() + view.getSize()[1] - y, "click", 1)
    window.wait_until(lambda: panel.task)
    assert panel.task.closed and panel.input.references == [(sketch, ())]


def test_one_edge_of_a_sketch_is_the_target_until_the_whole_is_asked_for(window, document):
    sides = [Part.LineSegment(Vector(*a), Vector(*b)) for a, b in zip(BEAN, BEAN[1:] + BEAN[:1])]
    panel = open_panel(window, (draw(document, *sides), "Edge2"))
    assert not panel.task.closed and {panel.task.points[0], panel.task.points[-1]} == set(BEAN[1:3])
    window.click_button("Use the whole sketch")
    assert panel.task.closed and set(BEAN) <= set(panel.task.points)


def test_vertices_of_several_objects_keep_the_order_of_the_clicks(window, document):
    boxes = [document.addObject("Part::Box", "Box") for _ in range(2)]
    boxes[1].Placement.Base = Vector(30, 8, 0)
    document.recompute()
    clicks = [(boxes[0], "Vertex1"), (boxes[1], "Vertex1"), (boxes[1], "Vertex7"), (boxes[0], "Vertex3")]
    panel = open_panel(window, *clicks)
    wanted = [box.getSubObject(name).Point for box, name in clicks]
    assert all(point.isEqual(click, 1e-7) for point, click in zip(in_space(panel), wanted))
    window.click(window.find(QtWidgets.QCheckBox, "closed"))
    assert finish(window, panel)
    window.screenshot()
    window.click_button("OK")
    assert factory.task_of(linkages()[0]).closed and distance_from_curve(linkages()[0], wanted) < 0.5


@pytest.mark.filterwarnings("ignore:invalid escape sequence")
def test_a_draft_wire_in_a_moved_part(window, document):
    import Draft

    part = document.addObject("App::Part", "Part")
    wire = Draft.make_wire([TILTED.multVec(Vector(*point)) for point in ARCH])
    part.addObject(wire)
    part.Placement = TILTED.inverse() * TILTED.inverse()
    document.recompute()
    FreeCADGui.Selection.addSelection(document.Name, part.Name, wire.Name + ".")
    panel = open_panel(window)
    design = finish(window, panel)[0]
    window.click_button("OK")
    corners = [TILTED.inverse().multVec(Vector(*point)) for point in ARCH]
    local = [part.Placement.inverse().multVec(corner) for corner in corners]
    assert linkages()[0] in part.Group and distance_from_curve(linkages()[0], local) < design.error["max"] + 0.05


def test_typed_points_take_units_and_enter_does_not_mean_ok(window, document):
    panel = open_panel(window)
    window.click_button("Type")
    type_cells(window, "0", "0", "1 in")
    assert "Row 2 has no y" in problem(panel)
    type_cells(window, "12,5", "60", "3")
    assert panel.task.points == ((0, 0), (25.4, 12.5), (60, 3))
    assert finish(window, panel)
    type_cells(window, "70", "-9")
    assert len(panel.task.points) == 4 and not panel.closed and not document.Objects


def test_real_keys_in_the_table_are_not_taken_for_freecads_shortcuts(window, document):
    sketch = draw(document, *(Part.Point(Vector(*point)) for point in BEAN))
    panel = open_panel(window, sketch)
    window.click_button("Type")
    grid = window.find(QtWidgets.QTableView, "table")
    finish(window, panel)
    window.redraw()
    place = on_screen(grid.viewport(), grid.visualRect(grid.model().index(1, 0)).center())
    window.xdotool("mousemove", place.x(), place.y(), "click", 1, "key", "Delete", "1", "2", "Return")
    window.wait_until(lambda: panel.task and panel.task.points == (BEAN[0], (12, BEAN[2][1]), *BEAN[3:]))
    assert document.Objects == [sketch]


def test_rows_and_columns_are_copied_and_pasted(window, document):
    panel = open_panel(window)
    paste(window, rows(ARCH[:2]))
    grid = window.find(QtWidgets.QTableView, "table")
    QtWidgets.QApplication.clipboard().setText(rows(ARCH[2:]))
    window.click_item(grid, grid.model().index(2, 0))
    window.key(grid, Qt.Key.Key_V, CONTROL)
    window.click_button("Weights")
    QtWidgets.QApplication.clipboard().setText("5\n0.5\n")
    window.click_item(grid, grid.model().index(1, 3))
    window.key(grid, Qt.Key.Key_V, CONTROL)
    task = panel.task
    assert (task.points, task.weights) == (tuple(ARCH), (1, 5, 0.5, 1))
    for key in (Qt.Key.Key_A, Qt.Key.Key_C):
        window.key(grid, key, CONTROL)
    window.key(grid, Qt.Key.Key_Delete)
    assert panel.task is None
    window.key(grid, Qt.Key.Key_V, CONTROL)
    assert panel.task == task


def test_a_file_with_timing_is_loaded_and_a_bad_one_changes_nothing(window, document, tmp_path):
    (tmp_path / "good.csv").write_text("x (cm);y (cm);angle\n0;0;0\n2,5;1;40\n5;1,5;75\n7;0;120\n")
    (tmp_path / "bad.csv").write_text("x,y\n0,0\n1,<b>two</b>\n3,4\n")
    panel = open_panel(window)
    window.on_file_dialog(tmp_path / "good.csv")
    window.click_button("Load…")
    task = panel.task
    assert (task.points, task.input_angles) == (((0, 0), (25, 10), (50, 15), (70, 0)), (0, 40, 75, 120))
    window.on_file_dialog(tmp_path / "bad.csv")
    window.click_button("Load…")
    finish(window, panel)
    assert "bad.csv" in problem(panel) and "Row 3" in problem(panel) and panel.task == task
    window.click_button("Timing")
    assert panel.task.input_angles is None and not problem(panel)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3\t4", "too few"),
        ("1\t2\n1\t2\n1\t2", "are the same"),
        ("0\t0\nnan\t2\n5\t5", "'nan' is not a number"),
        ("x,y,z\n0,0,0\n9,0,4\n5,5,1", "not planar"),
        ("", "no rows"),
    ],
)
def test_bad_points_get_their_cause_and_change_nothing(window, document, text, cause):
    before = state(document)
    panel = open_panel(window)
    paste(window, text)
    window.click_button("OK")
    assert cause in problem(panel) and state(document) == before and not panel.closed


def test_a_curve_that_is_not_planar_is_refused_and_another_can_be_picked(window, document):
    helix, sketch = document.addObject("Part::Helix", "Helix"), draw(document, spline(BEAN))
    before = state(document)
    panel = open_panel(window, helix)
    window.click_button("OK")
    window.screenshot()
    assert "'Helix' is not planar" in problem(panel) and state(document) == before
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(sketch)
    assert window.wait_until(lambda: panel.task).closed and not problem(panel)


def test_the_panel_follows_its_sketch_and_keeps_the_points_when_it_is_deleted(window, document):
    sketch = draw(document, spline(BEAN))
    panel = open_panel(window, sketch)
    sketch.Geometry = [spline(ARCH, closed=False)]
    document.recompute()
    assert not panel.task.closed and panel.task.points[-1] == ARCH[-1]
    ends = [vertex.Point for vertex in sketch.Shape.Vertexes]
    document.removeObject(sketch.Name)
    design = finish(window, panel)[0]
    assert "deleted" in remarks(panel)
    window.click_button("OK")
    assert distance_from_curve(linkages()[0], ends) < design.error["max"] + 0.05
