"""Edges that a sketch takes from other objects, in each place where a sketch is read."""

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from sketches import add_sketch

import kinsyn_wb as ks
from kinsyn_wb.objects.readers.regions import read_regions

TILTED = Placement(Vector(10, -20, 30), Rotation(20, 15, 35))
Z = Vector(0, 0, 1)


def line(start, end):
    return Part.LineSegment(Vector(*start), Vector(*end))


def polygon(*corners):
    return [line(start, end) for start, end in zip(corners, corners[1:] + corners[:1])]


def project(sketch, geometry, defining=True):
    """Project new objects of this geometry, which lie 7 mm above the sketch, into it."""
    for each in geometry:
        source = sketch.Document.addObject("Part::Feature", "Source")
        source.Shape = Part.Compound([each.toShape()])
        source.Placement = sketch.Placement.multiply(Placement(Z * 7, Rotation()))
        sketch.Document.recompute()
        try:
            sketch.addExternal(source.Name, "Edge1", *[True] * defining)
        except TypeError:
            pytest.skip("Projected edges can be defining geometry from FreeCAD 1.1.")
    sketch.Document.recompute()
    return source


def area(points):
    x, y = np.transpose(points)
    return abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def test_a_projected_outline_is_a_closed_path(document):
    sketch = add_sketch(document, [], TILTED)
    project(sketch, [Part.Circle(Vector(5, 2), Z, 20)])
    path = ks.read_path(sketch)
    assert path.closed and path.plane.isSame(TILTED, 1e-9)
    assert np.hypot(*(np.array(path.points) - (5, 2)).T) == pytest.approx(20)


def test_an_arc_that_a_projected_edge_closes_is_closed(document):
    sketch = add_sketch(document, [Part.Arc(Vector(-20, 0), Vector(0, 20), Vector(20, 0))], TILTED)
    project(sketch, [line((-20, 0), (20, 0))])
    assert ks.read_path(sketch).closed
    (region,) = read_regions([(sketch, ())], TILTED)
    assert area(region) == pytest.approx(np.pi * 20**2 / 2, rel=0.02)


@pytest.mark.parametrize("defining", [False, True])
def test_an_edge_that_is_projected_only_for_its_dimensions_changes_no_path(document, defining):
    sketch = add_sketch(document, [Part.Arc(Vector(-20, 0), Vector(0, 20), Vector(20, 0))], TILTED)
    before = ks.read_path(sketch).points
    project(sketch, [line((-50, -30), (50, -30)) if defining else line((-20, 0), (20, 0))], defining)
    after = ks.read_path(sketch)
    assert not after.closed and np.allclose(after.points, before)


def test_a_projected_outline_is_a_region_beside_a_drawn_one(document):
    sketch = add_sketch(document, polygon((0, 0), (10, 0), (10, 10), (0, 10)), TILTED)
    project(sketch, polygon((30, 0), (50, 0), (50, 30)))
    assert sorted(map(area, read_regions([(sketch, ())], TILTED))) == pytest.approx([100, 300])


def test_a_projected_edge_is_the_ground_of_drawn_bars_and_is_followed(document):
    sketch = add_sketch(document, [line((0, 0), (0, 20)), line((0, 20), (50, 45)), line((50, 45), (60, 0))], TILTED)
    project(sketch, [line((0, 0), (60, 0))])
    project(sketch, [line((-80, -60), (200, -60))])  # the edge of a table, which touches no bar
    linkage = ks.linkage_from_sketch(sketch)
    assert linkage.Kind == "crank-rocker"
    assert (linkage.GroundLength.Value, linkage.CrankLength.Value) == pytest.approx((60, 20))
    sketch.Geometry = [line((0, 0), (0, 18)), line((0, 18), (50, 45)), line((50, 45), (60, 0))]
    document.recompute()
    assert linkage.isValid() and (linkage.GroundLength.Value, linkage.CrankLength.Value) == pytest.approx((60, 18))


def test_a_linkage_of_drawn_bars_takes_no_notice_of_edges_that_are_projected_later(document):
    corners = (0, 0), (0, 20), (50, 45), (60, 0)
    sketch = add_sketch(document, polygon(*corners), TILTED)
    sketch.setConstruction(3, True)
    linkage = ks.linkage_from_sketch(sketch)
    project(sketch, [line(corners[0], corners[2])])
    assert linkage.isValid() and linkage.Kind == "crank-rocker"


def test_parts_are_read_with_their_projected_edges(document):
    cam = add_sketch(document, [], TILTED, "Cam")
    project(cam, [Part.Circle(Vector(5, 0), Z, 20)])
    sides = polygon((-40, 21), (40, 21), (40, 30), (-40, 30))
    follower = add_sketch(document, sides[1:], TILTED, "Follower")
    project(follower, sides[:1])
    task = ks.read_parts({"cam": cam, "follower": {"sketch": follower, "motion": "slide", "direction": 90}})
    cam_outline, follower_outline = (part["outlines"][0] for part in task.to_dict()["parts"].values())
    x, y, radius = cam_outline["circle"]
    assert (np.hypot(x, y), radius) == pytest.approx((5, 20))
    assert area(follower_outline["corners"]) == pytest.approx(80 * 9)
    assert "ExternalEdge1" in follower_outline["labels"]


def test_a_click_inside_a_sketch_gives_the_outline_of_that_face(document):
    sketch = add_sketch(document, [*polygon((0, 0), (40, 0), (0, 30)), Part.Circle(Vector(90, 0), Z, 5)], TILTED)
    if not hasattr(sketch, "MakeInternals"):
        pytest.skip("A sketch has faces from FreeCAD 1.0.")
    sketch.MakeInternals = True
    document.recompute()
    faces = [(sketch, (f"InternalFace{number}",)) for number in (1, 2)]
    paths = [ks.read_path([face]) for face in faces]
    assert all(path.closed and path.plane.isSame(TILTED, 1e-9) for path in paths)
    assert sorted(area(path.points) for path in paths) == pytest.approx([25 * np.pi, 600], rel=0.01)
    regions = [region for face in faces for region in read_regions([face], TILTED)]
    assert sorted(map(area, regions)) == pytest.approx([25 * np.pi, 600], rel=0.01)
