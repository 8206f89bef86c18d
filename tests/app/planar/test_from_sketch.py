import math

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from Sketcher import Constraint

import kinsyn_wb as ks
from kinsyn_wb.core.sketch.joints_and_bars import SketchLine
from kinsyn_wb.objects.common import children
from kinsyn_wb.objects.planar import model
from kinsyn_wb.objects.readers import sketch_bars

TILTED = Placement(Vector(10, -20, 30), Rotation(20, 15, 35))


def sketch_of(document, *ends):
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement = TILTED
    sketch_bars.draw_bars(sketch, [SketchLine(complex(start), complex(end), 0) for start, end in ends])
    document.recompute()
    return sketch


def pin(linkage, joint):
    """Where a pin's solid stands, seen from the sketch."""
    centre = (
        linkage.Target[0][0]
        .Placement.inverse()
        .multVec(children.parts_of(linkage)[f"pin:{joint}"].Shape.Solids[0].CenterOfMass)
    )
    return complex(centre.x, centre.y)


@pytest.fixture
def slider_crank(document):
    """As people draw one: the pivot on the origin, and the rod's end on the axis."""
    sketch = sketch_of(document, (0, 30j), (30j, 40))
    sketch.addConstraint([Constraint("Coincident", 0, 1, -1, 1), Constraint("PointOnObject", 1, 2, -1)])
    sketch.addConstraint([Constraint("Distance", 0, 30), Constraint("Distance", 1, 50), Constraint("Vertical", 0)])
    sketch.renameConstraint(4, "Rod")
    sketch.addGeometry(Part.Circle(Vector(), Vector(0, 0, 1), 3))
    document.recompute()
    return sketch


def test_it_follows_its_sketch_until_a_dimension_is_set(document, slider_crank, tmp_path):
    linkage = ks.linkage_from_sketch(slider_crank)
    linkage.InputAngle = -90
    assert linkage.Kind == "slider-crank" and pin(linkage, "C") == pytest.approx(80)
    slider_crank.setDatum("Rod", FreeCAD.Units.Quantity("65 mm"))
    slider_crank.Placement = Placement(Vector(5, 5, 5), Rotation(90, 0, 90))
    document.recompute()
    assert linkage.FollowTarget and pin(linkage, "C") == pytest.approx(95)

    document.saveAs(str(tmp_path / "drawn.FCStd"))
    document.restore()
    linkage, sketch = document.Linkage, document.Sketch
    sketch.setDatum("Rod", FreeCAD.Units.Quantity("60 mm"))
    document.recompute()
    assert linkage.CouplerLength.Value == pytest.approx(60)
    linkage.CouplerLength = 70
    document.recompute()
    assert not linkage.FollowTarget and pin(linkage, "C") == pytest.approx(100)
    linkage.FollowTarget = True
    document.recompute()
    assert linkage.isValid() and pin(linkage, "C") == pytest.approx(90)


def test_a_spoilt_sketch_marks_the_linkage_and_keeps_its_shape(document):
    sketch = sketch_of(document, (0, 20j), (20j, 50 + 45j), (50 + 45j, 60))
    linkage = ks.linkage_from_sketch(sketch, ground=[(0, 0), "D"], name="Mine")
    sketch.addGeometry(Part.LineSegment(Vector(0, 20), Vector(20, 60)))
    document.recompute()
    assert not linkage.isValid() and "Loose: BE" in linkage.Status and pin(linkage, "C") == pytest.approx(50 + 45j)
    sketch.addGeometry(Part.LineSegment(Vector(50, 45), Vector(20, 60)))
    document.recompute()
    assert linkage.isValid() and math.hypot(linkage.CouplerEX, linkage.CouplerEY) == pytest.approx(abs(20 + 40j))
    assert ks.linkage_from_sketch(sketch, update=linkage, ground=["A", "D"], tracer="E") == linkage
    assert children.CURVE in children.parts_of(linkage)
    sketch.delGeometry(0)
    document.recompute()
    assert not linkage.isValid() and "no longer has A and AB" in linkage.Status

    ks.set_design(linkage, ks.Linkage.from_dict(model.planar_model(linkage).linkage.to_dict()))
    assert linkage.isValid() and not linkage.FollowTarget and not linkage.Marks


def test_a_fault_changes_nothing_and_names_elements_of_the_sketch(document):
    sketch = sketch_of(document, (50.4 + 45j, 60), (0, 20j), (20j, 50 + 45j))
    with pytest.raises(ks.TaskError, match="gap of 0.4 mm") as caught:
        ks.linkage_from_sketch(sketch, ground=[(0, 0), (60, 0)])
    found = [sketch.Shape.getElement(name) for name in sketch_bars.subelements_at(sketch, caught.value.culprit)]
    assert sorted(round(each.Length, 1) for each in found) == [0, 0, 46, 55.9]
    sketch.addGeometry(Part.LineSegment(Vector(9, 9), Vector(9, 9.00001)))
    with pytest.raises(ks.TaskError, match=r"Line 4, at \(9, 9\), has no length"):
        ks.linkage_from_sketch(sketch)
    sketch.addGeometry(Part.ArcOfCircle(Part.Circle(), 0, 1))
    with pytest.raises(ks.TaskError, match="Element 5 .* is a curve"):
        ks.linkage_from_sketch(sketch)
    with pytest.raises(ks.TaskError, match="not a sketch"):
        ks.linkage_from_sketch("Sketch")
    assert document.Objects == [sketch]
