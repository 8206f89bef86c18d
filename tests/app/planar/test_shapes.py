"""The solids, curve and skeleton of every kind of linkage."""

import itertools
import math

import mechanisms
import numpy as np
import Part
import pytest
from FreeCAD import Vector
from linkages import CRANK_ROCKER, ROCKER, part, tip, traced, unsettled
from solid_checks import invalid, solids

import kinsyn_wb as ks
from kinsyn_wb.core.linkage.dimensions import dimensions
from kinsyn_wb.objects.common import style
from kinsyn_wb.objects.planar.loads import loads_of

KINDS = {
    "four-bar": CRANK_ROCKER,
    "rocker": ROCKER,
    "tracer in line": mechanisms.four_bar(40, 20, 50, 50, tracer=2),
    "tracer on a pin": mechanisms.four_bar(60, 20, 55, 50, tracer=1),
    "slider-crank": mechanisms.offset_slider_crank(offset=-10),
    "centred slider-crank": mechanisms.offset_slider_crank(offset=0),
    "quick-return": mechanisms.quick_return(),
    "scotch yoke": mechanisms.scotch_yoke(),
    "jansen": mechanisms.jansen(),
    "tiny": mechanisms.four_bar(0.06, 0.02, 0.055, 0.05),
    "huge": mechanisms.four_bar(6e4, 2e4, 5.5e4, 5e4),
}


def round_faces(shape):
    """(x + iy, radius) of the cylindrical faces of a shape."""
    surfaces = [face.Surface for face in shape.Faces if isinstance(face.Surface, Part.Cylinder)]
    return [(complex(surface.Center.x, surface.Center.y), surface.Radius) for surface in surfaces]


@pytest.mark.parametrize("linkage", KINDS.values(), ids=KINDS)
def test_parts_are_valid_pinned_together_and_behind_the_plane(document, linkage):
    obj = ks.make_linkage(linkage)
    assert not unsettled(document)
    assert [root.Name for root in document.RootObjects] == [obj.Name]
    size = part(obj, "link:crank").Shape.BoundBox.DiagonalLength
    assert not invalid(obj)
    for role, solid in solids(obj):
        assert max(vertex.Z for vertex in solid.Vertexes) < (1e-9 if role == "tracer" else -0.01 * size), role
    for angle in (0, 25):
        obj.InputAngle = angle
        for joint in linkage.pins:
            pin = part(obj, f"pin:{joint}").Shape
            centre, radius = min(round_faces(pin), key=lambda face: face[1])
            if angle == 0:
                assert abs(centre - linkage.point(joint)) < 1e-8 * size
            for link in linkage.holders(joint):
                (plate,) = [
                    solid
                    for role, solid in solids(obj)
                    if role == f"link:{link}" or (role, link) == ("frame", "ground")
                    if any(radius < r < 1.1 * radius and abs(at - centre) < 1e-8 * size for at, r in round_faces(solid))
                ]
                assert pin.BoundBox.ZMin < plate.BoundBox.ZMin < plate.BoundBox.ZMax < pin.BoundBox.ZMax


@pytest.mark.parametrize("name", ["four-bar", "slider-crank", "jansen"])
def test_no_two_links_share_any_volume_or_colour(document, name):
    linkage = KINDS[name]
    obj = ks.make_linkage(linkage)
    obj.InputAngle = 140
    for first, second in itertools.combinations(linkage.links, 2):
        assert part(obj, f"link:{first}").Shape.common(part(obj, f"link:{second}").Shape).Volume < 1e-9
    assert len({style.link_colour(linkage, link) for link in linkage.links}) == len(linkage.links)


def test_a_block_stays_in_the_slot_of_a_moving_guide(document):
    obj = ks.make_linkage(KINDS["quick-return"])
    for angle in (0, 90, 270):
        obj.InputAngle = angle
        block, tongue, lever = (part(obj, role).Shape for role in ("link:block", "tongue:0", "link:lever"))
        assert tongue.BoundBox.ZMin - 1e-9 <= lever.BoundBox.ZMin < lever.BoundBox.ZMax <= tongue.BoundBox.ZMax + 1e-9
        assert tongue.distToShape(block)[0] < 1e-9 < tongue.distToShape(lever)[0] < 0.1 * lever.BoundBox.ZLength


@pytest.mark.parametrize(("name", "angles"), [("four-bar", np.arange(0.4, 360, 37)), ("rocker", [-149.9, -70.3, 29.9])])
def test_the_coupler_curve_is_the_tracers_path(document, name, angles):
    curve = part(ks.make_linkage(KINDS[name]), "curve").Shape
    assert curve.isClosed() == (name == "four-bar")
    for x, y in traced(KINDS[name], angles):
        assert curve.distToShape(Part.Vertex(x, y, 0))[0] < 1e-4


def test_a_straight_path_is_one_line_of_the_strokes_length(document):
    assert part(ks.make_linkage(KINDS["scotch yoke"]), "curve").Shape.Length == pytest.approx(40)


@pytest.mark.parametrize("linkage", [*KINDS.values(), mechanisms.sliding_triad()], ids=[*KINDS, "sliding triad"])
def test_the_skeleton_is_fully_constrained_and_follows_the_dimensions(document, linkage):
    obj = ks.make_linkage(linkage)
    obj.CrankLength = 0.9 * obj.CrankLength.Value
    obj.GroundAngle = obj.GroundAngle.Value + 170
    document.recompute()
    sketch = part(obj, "skeleton")
    assert not unsettled(document)
    assert sketch.solve() == 0 and sketch.FullyConstrained
    named = {constraint.Name: constraint for constraint in sketch.Constraints if constraint.Name}
    assert set(named) == set(dimensions(linkage))
    for name, constraint in named.items():
        value = math.degrees(constraint.Value) if constraint.Type == "Angle" else constraint.Value
        wanted = getattr(obj, name).Value
        assert math.remainder(value - wanted, 360) == pytest.approx(0, abs=1e-6) or value == pytest.approx(-wanted)
    # The Sketcher has solved it afresh, and it still stands where the solids do.
    ends = [end for line in sketch.Geometry for end in (line.StartPoint, line.EndPoint)]
    pins = [round_faces(part(obj, f"pin:{joint}").Shape)[0][0] for joint in linkage.pins]
    for place in (tip(obj), *(Vector(pin.real, pin.imag, 0) for pin in pins)):
        assert min(end.distanceToPoint(place) for end in ends) < 1e-6 * obj.CrankLength.Value


@pytest.mark.parametrize("kind", ["four-bar", "slider-crank"])
def test_the_skeleton_solves_many_metres_from_the_origin(document, kind):
    obj = ks.make_linkage(KINDS[kind])
    sketch = part(obj, "skeleton")
    for x, y in [(-8464.08, 18940.23), (27690.21, -12866.34), (12.0, 5.0)]:
        obj.PivotX, obj.PivotY = x, y
        document.recompute()
        assert not unsettled(document) and sketch.solve() == 0 and sketch.FullyConstrained
        assert (sketch.getDatum("PivotX").Value, sketch.getDatum("PivotY").Value) == pytest.approx((x, y))
        assert min(vertex.Point.distanceToPoint(tip(obj)) for vertex in sketch.Shape.Vertexes) < 1e-6


def test_a_linkage_of_many_metres_is_analysed_with_its_solids(document):
    obj = ks.make_linkage(KINDS["huge"])
    small = ks.make_linkage(mechanisms.four_bar(60, 20, 55, 50))
    inertia = [loads_of(each).masses["coupler"].inertia for each in (obj, small)]
    assert 0.3 < inertia[0] / inertia[1] / 1000**5 < 3


def test_what_the_user_adds_to_the_skeleton_stays(document):
    obj = ks.make_linkage(CRANK_ROCKER)
    sketch = part(obj, "skeleton")
    circle = sketch.addGeometry(Part.Circle(Vector(5, 5, 0), Vector(0, 0, 1), 3))
    reader = document.addObject("Part::Box", "Reader")
    reader.setExpression("Length", f"{sketch.Name}.Constraints.CrankLength")
    obj.CrankLength = 18
    document.recompute()
    assert sketch.Geometry[circle].Radius == pytest.approx(3)
    assert reader.Length.Value == pytest.approx(18)
    assert not unsettled(document)


def test_a_linkage_that_starts_folded_flat_still_recomputes(document):
    obj = ks.make_linkage(mechanisms.four_bar(60, 20, 60, 20, start=0))
    assert not unsettled(document) and part(obj, "skeleton").solve() == 0
    obj.StartAngle = 40
    document.recompute()
    assert not unsettled(document) and part(obj, "skeleton").FullyConstrained
