"""Reading a path from a document. Samples are checked against the drawn shapes by OpenCASCADE's own distances."""

import math
import random

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from sketches import add_sketch, spline_through

from kinsyn_wb import PathTask, TaskError
from kinsyn_wb.objects.readers.paths import read_path

TILTED = Placement(Vector(10, -20, 30), Rotation(25, 40, -15))
BEAN = [(0, 0), (40, -5), (62, 20), (35, 24), (8, 36)]
HOUSE = [(0, 0), (40, 0), (40, 23), (17, 41), (0, 23)]


def vectors(points):
    return [Vector(*point) for point in points]


def spline(points, closed=False):
    return spline_through(points, closed)


def lines(points):
    return [Part.LineSegment(*vectors(pair)) for pair in zip(points, points[1:])]


def sketch_of(document, geometry, placement=TILTED):
    return add_sketch(document, geometry, placement)


def feature_of(document, shape):
    feature = document.addObject("Part::Feature", "Shape")
    feature.Shape = shape
    return feature


def in_space(target):
    return [target.plane.multVec(Vector(x, y, 0)) for x, y in target.points]


def furthest_from(shape, target):
    return max(shape.distToShape(Part.Vertex(point))[0] for point in in_space(target)[::7])


def steps(target):
    points = np.array(target.points + target.points[:1] * target.closed)
    return np.linalg.norm(np.diff(points, axis=0), axis=1)


@pytest.mark.parametrize("closed", [False, True])
def test_a_spline_on_a_tilted_plane_is_sampled_evenly_without_its_handles(document, closed):
    sketch = sketch_of(document, [spline(BEAN, closed)])
    sketch.exposeInternalGeometry(0)
    sketch.addGeometry(Part.LineSegment(Vector(-50, 0), Vector(90, 90)), True)
    document.recompute()
    target = read_path([(sketch, ())])
    assert (target.closed, target.loose) == (closed, False)
    assert np.allclose(target.plane.toMatrix().A, TILTED.toMatrix().A)
    assert furthest_from(sketch.Shape, target) < 1e-6
    assert steps(target) == pytest.approx(
        sketch.Shape.Length / len(steps(target)), rel=0.03
    )  # chords are short at bends


def test_edges_in_any_order_and_direction_make_one_loop_with_its_corners(document):
    shuffled = [Part.LineSegment(*vectors((HOUSE[a], HOUSE[b]))) for a, b in ((2, 1), (4, 0), (3, 2), (0, 1), (3, 4))]
    target = read_path(sketch_of(document, shuffled))
    assert target.closed and set(HOUSE) <= set(target.points)
    assert steps(target).sum() == pytest.approx(Part.makePolygon(vectors(HOUSE + HOUSE[:1])).Length)
    assert steps(target).max() < 1.1 * steps(target).min()


def test_a_corner_inside_a_spline_is_kept(document):
    curve = Part.BSplineCurve()
    curve.buildFromPoles(vectors(HOUSE), False, 1)
    assert set(HOUSE) <= set(read_path(feature_of(document, curve.toShape())).points)


def test_a_slot_of_arcs_and_lines_and_a_circle_are_closed(document):
    arcs = [Part.Arc(*vectors(three)) for three in (((0, 10), (-10, 0), (0, -10)), ((50, 10), (60, 0), (50, -10)))]
    slot = sketch_of(document, [*arcs, *lines([(0, 10), (50, 10)]), *lines([(0, -10), (50, -10)])])
    assert steps(read_path(slot)).sum() == pytest.approx(100 + 20 * math.pi, rel=2e-3)
    circle = read_path(sketch_of(document, [Part.Circle(Vector(3, 4), Vector(0, 0, 1), 7)]))
    assert circle.closed and [math.dist(point, (3, 4)) for point in circle.points] == pytest.approx([7] * 100)


def test_a_figure_of_eight_goes_straight_through_its_crossing(document):
    bow = [(0, 0), (20, 10), (20, -10), (0, 0), (-20, -10), (-20, 10), (0, 0)]
    target = read_path(sketch_of(document, lines(bow)))
    corners = [point for point in target.points if point in bow and point != (0, 0)]
    assert corners == [(20, 10), (20, -10), (-20, 10), (-20, -10)]


def test_thousands_of_shuffled_little_edges_are_joined(document):
    ring = [(30 * math.cos(t), 20 * math.sin(t)) for t in np.linspace(0, 2 * math.pi, 2001)]
    edges = [line.toShape() for line in lines(ring)]
    random.Random(1).shuffle(edges)
    target = read_path(feature_of(document, Part.Compound(edges)))
    assert target.closed and steps(target).max() < 1.02 * steps(target).min()


def test_loose_points_keep_their_drawing_order(document):
    zigzag = [(30, 0), (0, 5), (20, 9), (-10, 40)]
    target = read_path(sketch_of(document, [Part.Point(point) for point in vectors(zigzag)]))
    assert (target.points, target.closed, target.loose) == (zigzag, False, True)


def test_points_that_come_back_to_their_start_are_closed(document):
    ring = [(10 * math.cos(k * math.pi / 4), 6 * math.sin(k * math.pi / 4)) for k in range(8)]
    assert read_path(sketch_of(document, [Part.Point(point) for point in vectors(ring)])).closed
    assert not read_path(sketch_of(document, [Part.Point(point) for point in vectors(ring[:5])])).closed


def test_vertices_and_edges_of_a_solid_in_nested_moved_parts(document):
    outer, inner = (document.addObject("App::Part", "Part") for _ in range(2))
    box = document.addObject("Part::Box", "Box")
    outer.addObject(inner)
    inner.addObject(box)
    outer.Placement, inner.Placement, box.Placement = (
        TILTED,
        TILTED.inverse() * Placement(Vector(), Rotation(9, 8, 7)),
        TILTED,
    )
    document.recompute()
    names = ("Vertex4", "Vertex1", "Vertex6")  # on none of the box's faces
    seen = [Part.getShape(outer, f"{inner.Name}.Box.{name}", needSubElement=True).Point for name in names]
    assert all(p.isEqual(q, 1e-7) for p, q in zip(in_space(read_path([(box, names)])), seen))
    face = Part.getShape(outer, f"{inner.Name}.Box.Face2", needSubElement=True)
    for names in (("Edge7", "Edge5", "Edge8", "Edge6"), ("Face2",)):
        target = read_path([(box, names)])
        assert target.closed and furthest_from(face.OuterWire, target) < 1e-6


def test_a_sketch_in_a_moved_part_has_its_global_plane(document):
    part = document.addObject("App::Part", "Part")
    sketch = sketch_of(document, [spline(BEAN)])
    part.addObject(sketch)
    part.Placement = Placement(Vector(5, 6, 7), Rotation(70, 0, 20))
    document.recompute()
    whole, edge = read_path(sketch), read_path([(sketch, ("Edge1",))])
    assert furthest_from(Part.getShape(part, sketch.Name + "."), whole) < 1e-6
    assert np.allclose(whole.points, edge.points)


@pytest.mark.parametrize("end", [(0, 0, 9), (3, 4, 5), (7, 0, 0)])
def test_a_straight_edge_gets_a_plane_that_holds_it(document, end):
    line = Part.makeLine((1, 2, 3), tuple(Vector(1, 2, 3) + Vector(*end)))
    assert furthest_from(line, read_path(feature_of(document, line))) < 1e-7


def test_points_are_given_in_the_plane_that_is_asked_for(document):
    sketch = sketch_of(document, lines(HOUSE))
    shifted = read_path(sketch, TILTED * Placement(Vector(5, 0, 0), Rotation()))
    assert np.allclose(shifted.points, np.array(read_path(sketch).points) - (5, 0))


def test_a_small_edit_moves_every_sample_a_little(document):
    sketch = sketch_of(document, [spline(BEAN, True)])
    before = read_path(sketch)
    sketch.Geometry = [spline([*BEAN[:2], (64, 22), *BEAN[3:]], True)]
    assert 0.5 < np.abs(np.array(read_path(sketch).points) - before.points).max() < 4


def test_a_task_keeps_its_start_and_direction_when_the_curve_is_drawn_again_backwards(document):
    task = PathTask(read_path(sketch_of(document, lines(HOUSE + HOUSE[:1]))).points, closed=True)
    redrawn = read_path(sketch_of(document, lines([HOUSE[i] for i in (2, 1, 0, 4, 3, 2)])))
    assert redrawn.points[0] != task.points[0]
    assert np.allclose(redrawn.retarget(task).points, task.points)


def test_loose_points_keep_the_users_timing_and_closing(document):
    task = PathTask(HOUSE[:3], closed=True, input_angles=[0, 90, 200])
    moved = read_path(sketch_of(document, [Part.Point(point) for point in vectors(BEAN[:3])])).retarget(task)
    assert (moved.points, moved.closed, moved.input_angles) == (tuple(BEAN[:3]), True, (0, 90, 200))


@pytest.mark.parametrize(
    ("geometry", "cause"),
    [
        ([], "is empty"),
        ([Part.Point(Vector(1, 2))], "at least 2 points"),
        ([Part.Point(Vector(1, 2))] * 3, "same place"),
        (lines(HOUSE[:3]) + lines([(40, 23.5), (17, 41)]), r"gap of 0.5 mm at \(40, 23"),
        (lines(HOUSE) + lines([(40, 0), (70, -9)]), r"branches at \(40, 0\)"),
        ([Part.Circle(Vector(x, 0), Vector(0, 0, 1), 5) for x in (0, 30)], "2 separate curves"),
    ],
)
def test_a_bad_sketch_is_refused_with_the_cause(document, geometry, cause):
    with pytest.raises(TaskError, match=cause):
        read_path(sketch_of(document, geometry))


def test_other_bad_targets_are_refused_with_the_cause(document):
    box = feature_of(document, Part.makeBox(10, 20, 30))
    guides = sketch_of(document, lines(HOUSE[:2]))
    guides.setConstruction(0, True)
    for target, cause in [
        (feature_of(document, Part.makeHelix(5, 12, 10)), "not planar"),
        (box, "not planar"),
        ([(box, ("Vertex1", "Vertex2", "Vertex3", "Vertex8"))], "not planar"),
        ([(box, ("Edge1", "Vertex8"))], "both curves and points"),
        ([(box, ("Edge99",))], "no longer has Edge99"),
        (guides, "only construction geometry"),
        (document.addObject("App::DocumentObjectGroup", "Group"), "no curve or points"),
        ([], "Nothing is selected"),
        ("Sketch", "document object"),
    ]:
        with pytest.raises(TaskError, match=cause):
            read_path(target)
