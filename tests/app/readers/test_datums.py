"""Datum lines, planes, points and coordinate systems, and links to them, as the things that a user picks."""

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from sketches import add_sketch

import kinsyn_wb as ks
from kinsyn_wb.objects.common.placements import global_placement, same_placement
from kinsyn_wb.objects.spatial.targets import read_shaft

TILTED = Placement(Vector(10, -20, 30), Rotation(20, 15, 35))
OUTER = Placement(Vector(-5, 40, 8), Rotation(70, -25, 10))


def datum(document, kind, placement=TILTED):
    """A datum from the Part workbench's toolbar, inside a Part that has been moved."""
    if kind not in document.supportedTypes():
        pytest.skip(f"{kind} came with FreeCAD 1.1.")
    holder, made = document.addObject("App::Part", "Holder"), document.addObject(kind, "Datum")
    holder.addObject(made)
    holder.Placement, made.Placement = OUTER, placement
    document.recompute()
    return made


def assert_runs_along(shaft, placement, direction):
    point, axis = placement.inverse().multVec(Vector(*shaft[:3])), Vector(*shaft[3:])
    assert abs(axis.dot(placement.Rotation.multVec(direction))) == pytest.approx(1)
    assert point.cross(direction).Length == pytest.approx(0, abs=1e-9)


def test_a_datum_line_is_the_shaft_to_which_it_is_attached(document):
    line = datum(document, "Part::DatumLine", Placement())
    edge = document.addObject("Part::Feature", "Edge")
    document.Holder.addObject(edge)
    edge.Shape = Part.makeLine(Vector(3, 4, 5), Vector(13, 24, 25))
    line.AttachmentSupport, line.MapMode = [(edge, "Edge1")], "TwoPointLine"
    document.recompute()
    assert_runs_along(
        read_shaft((line, ())), OUTER.multiply(Placement(Vector(3, 4, 5), Rotation())), Vector(1, 2, 2) / 3
    )


@pytest.mark.parametrize("role, direction", [("X_Axis", (1, 0, 0)), ("Y_Axis", (0, 1, 0)), ("Z_Axis", (0, 0, 1))])
def test_an_axis_of_a_coordinate_system_stands_where_that_system_does(document, role, direction):
    system = datum(document, "Part::LocalCoordinateSystem")
    (axis,) = [each for each in system.OriginFeatures if each.Role == role]
    assert_runs_along(read_shaft((axis, ())), OUTER.multiply(TILTED), Vector(*direction))


def test_a_plane_of_a_coordinate_system_stands_where_that_system_does(document):
    system = datum(document, "Part::LocalCoordinateSystem")
    (plane,) = [each for each in system.OriginFeatures if each.Role == "XY_Plane"]
    assert global_placement(plane).isSame(OUTER.multiply(TILTED), 1e-9)


def test_an_axis_of_a_parts_origin_moves_with_the_part_once(document):
    holder = document.addObject("App::Part", "Holder")
    holder.Placement = OUTER
    (axis,) = [each for each in holder.Origin.OriginFeatures if each.Role == "Y_Axis"]
    assert_runs_along(read_shaft((axis, ())), OUTER, Vector(0, 1, 0))


def test_datum_points_are_the_points_of_a_path(document):
    places = [Vector(0, 0, 0), Vector(30, 5, 0), Vector(50, 25, 0), Vector(20, 40, 0)]
    points = [datum(document, "Part::DatumPoint", Placement(place, Rotation(10, 20, 30))) for place in places]
    path = ks.read_path([(point, ()) for point in points])
    found = [path.plane.multVec(Vector(x, y, 0)) for x, y in path.points]
    assert np.array(found) == pytest.approx(np.array([OUTER.multVec(place) for place in places]))


def test_coordinate_systems_are_poses(document):
    stands = [Placement(Vector(20 * n, 3 * n * n, 0), Rotation(25 * n, 0, 0)) for n in range(3)]
    systems = [datum(document, "Part::LocalCoordinateSystem", stand) for stand in stands]
    # A click in the view selects an axis of the system.
    for picked in (systems, [system.OriginFeatures[0] for system in systems]):
        target = ks.read_poses(picked)
        found = [target.plane.multVec(Vector(x, y, 0)) for x, y, _ in target.poses]
        assert np.array(found) == pytest.approx(np.array([OUTER.multVec(stand.Base) for stand in stands]))
        assert np.abs(np.diff([angle for *_, angle in target.poses])) == pytest.approx([25, 25])


def test_what_is_picked_through_a_link_stands_where_the_link_does(document):
    holder = document.addObject("App::Part", "Holder")
    sketch = add_sketch(document, [Part.Circle(Vector(), Vector(0, 0, 1), 10)], TILTED)
    holder.addObject(sketch)
    link = document.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement, holder.Placement = holder, OUTER, Placement(Vector(500, 0, 0), Rotation())
    document.recompute()
    shown = OUTER.multiply(TILTED)
    assert same_placement(ks.read_path([(link, ("Sketch.",))]).plane, shown)
    assert_runs_along(read_shaft((link, ("Sketch.Edge1",))), shown, Vector(0, 0, 1))
