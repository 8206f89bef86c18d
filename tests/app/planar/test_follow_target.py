"""A linkage and its target: refitting, moving together, and handing the dimensions over."""

import json
import math

import FreeCAD
import mechanisms
import numpy as np
import Part
import pytest
from FreeCAD import Vector
from linkages import (
    CRANK_ROCKER,
    ROCKER,
    TILTED,
    Changes,
    add_body,
    draw_points,
    exact_design,
    expected_tip,
    follower,
    part,
    rebuilt,
    shapes,
    stretch,
    tip,
    traced,
    unsettled,
)

import kinsyn_wb as ks
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.common.movable import movable


def worst_miss(obj, points):
    """By OpenCASCADE, from the drawn curve."""
    return max(part(obj, "curve").Shape.distToShape(Part.Vertex(x, y, 0))[0] for x, y in points)


def solved(seen):
    return ("Linkage", "Design") in seen


def test_editing_the_sketch_refits_without_a_jump(document):
    obj, sketch = follower(document)
    points = stretch(sketch)
    before = worst_miss(obj, points)
    document.recompute()
    assert worst_miss(obj, points) < 0.2 * before
    assert obj.MaxError.Value == pytest.approx(worst_miss(obj, points), abs=1e-3)
    assert obj.CrankLength.Value == pytest.approx(20, rel=0.3) and obj.GroundLength.Value == pytest.approx(60, rel=0.3)
    assert np.allclose(json.loads(obj.Task)["points"], points)
    assert obj.FollowTarget and not unsettled(document)


def test_a_spline_is_followed_too(document):
    sketch = document.addObject("Sketcher::SketchObject", "Path")

    def draw(factor):
        spline = Part.BSplineCurve()
        spline.interpolate([Vector(factor * x, y, 0) for x, y in traced()], PeriodicFlag=True)
        sketch.Geometry = [spline]
        document.recompute()
        return [(point.x, point.y) for point in spline.discretize(20)]

    draw(1)
    with Changes() as seen:
        obj = ks.make_linkage(exact_design(), target=sketch)
    assert factory.design_of(obj).linkage == CRANK_ROCKER and seen.count((obj.Name, "Design")) == 1
    assert worst_miss(obj, draw(1.1)) < 0.5 and obj.isValid()


def test_a_target_edited_since_the_search_is_fitted_at_once(document):
    sketch = document.addObject("Sketcher::SketchObject", "Path")
    draw_points(sketch, traced())
    points = stretch(sketch, 1.15)
    obj = ks.make_linkage(exact_design(), target=sketch)
    assert obj.MaxError.Value == pytest.approx(worst_miss(obj, points), abs=1e-3)


def test_an_unchanged_or_moved_target_solves_nothing(document):
    obj, sketch = follower(document, FreeCAD.Placement(Vector(), FreeCAD.Rotation(Vector(1, 0, 0), 90)))
    assert tip(obj).distanceToPoint(expected_tip(0, plane=sketch.Placement)) < 1e-7
    with Changes() as seen:
        sketch.touch()
        document.recompute()
        obj.FollowTarget = False
        document.recompute()
        obj.FollowTarget = True
        sketch.Placement = TILTED
        document.recompute()
    assert not solved(seen) and obj.FollowTarget and not unsettled(document)
    assert tip(obj).distanceToPoint(expected_tip(0, plane=TILTED)) < 1e-7


@pytest.mark.parametrize("moved", ["Holder", "Body"])
def test_it_goes_with_the_part_or_body_that_holds_its_target(document, capfd, moved):
    holder, body = document.addObject("App::Part", "Holder"), add_body(document)
    holder.addObject(body)
    sketch = body.newObject("Sketcher::SketchObject", "Path")
    draw_points(sketch, traced())
    obj = ks.make_linkage(exact_design(), target=sketch)
    assert obj.getParentGeoFeatureGroup() == holder
    with Changes() as seen:
        document.getObject(moved).Placement = TILTED
        document.recompute()
    assert tip(obj).distanceToPoint(expected_tip(0, plane=TILTED)) < 1e-7
    assert not solved(seen) and obj.FollowTarget and not unsettled(document)
    assert "scope" not in "".join(capfd.readouterr())


SETTINGS = {
    "property": lambda obj: setattr(obj, "CrankLength", 18),
    "expression": lambda obj: obj.setExpression("CrankLength", "9 mm * 2"),
    "skeleton": lambda obj: part(obj, "skeleton").setDatum("CrankLength", FreeCAD.Units.Quantity("18 mm")),
}


@pytest.mark.parametrize("setting", SETTINGS.values(), ids=SETTINGS)
def test_a_dimension_that_the_user_sets_is_never_overwritten(document, setting):
    obj, sketch = follower(document)
    setting(obj)
    document.recompute()
    assert not obj.FollowTarget and "by hand" in obj.Status
    assert obj.MaxError.Value == pytest.approx(worst_miss(obj, traced()), abs=1e-3) and obj.MaxError.Value > 1
    points = stretch(sketch)
    document.recompute()
    assert obj.CrankLength.Value == 18 and not unsettled(document)
    assert tip(obj).distanceToPoint(expected_tip(0, mechanisms.four_bar(60, 18, 55, 50))) < 1e-7
    assert obj.MaxError.Value == pytest.approx(worst_miss(obj, points), abs=1e-3)


def test_following_again_refits_even_from_dimensions_that_do_not_assemble(document):
    obj, _ = follower(document)
    obj.CrankLength = 18
    document.recompute()
    obj.CouplerLength = 900
    document.recompute()
    obj.FollowTarget = True
    document.recompute()
    assert obj.isValid() and obj.MaxError.Value < 0.05 and obj.CouplerLength.Value == pytest.approx(55, rel=0.1)


def test_an_expression_is_not_given_up_for_following(document):
    obj, _ = follower(document)
    obj.setExpression("CrankLength", "18 mm")
    obj.FollowTarget = True
    document.recompute()
    assert not obj.FollowTarget and obj.CrankLength.Value == 18


def test_moving_it_by_hand_takes_it_off_its_target(document):
    obj, _ = follower(document)
    obj.Placement = TILTED
    document.recompute()
    assert not obj.FollowTarget and tip(obj).distanceToPoint(expected_tip(0, plane=TILTED)) < 1e-7
    assert "left its target" in obj.Status
    obj.FollowTarget = True
    document.recompute()
    assert tip(obj).distanceToPoint(expected_tip(0)) < 1e-7


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda sketch: sketch.Document.removeObject(sketch.Name), "deleted"),
        (lambda sketch: draw_points(sketch, []), "empty"),
    ],
)
def test_a_lost_target_marks_it_and_keeps_the_shape(document, spoil, words):
    obj, sketch = follower(document)
    before = shapes(obj)
    spoil(sketch)
    document.recompute()
    assert not obj.isValid() and words in obj.getStatusString() and math.isnan(obj.RmsError.Value)
    assert not rebuilt(obj, before)
    obj.FollowTarget = False
    document.recompute()
    assert obj.isValid() and obj.RmsError.Value < 1e-6


def test_a_crank_that_no_longer_turns_is_reported(document):
    obj, _ = follower(document)
    obj.CrankLength = 50
    document.recompute()
    assert obj.isValid() and obj.InputRange != "turns fully" and "limit" in factory.design_of(obj).defects
    assert factory.design_of(obj).remarks[0] in obj.Status


@pytest.mark.parametrize(
    ("linkage", "angles", "closed"),
    [
        (CRANK_ROCKER, -np.arange(2000) * 0.18, True),
        (ROCKER, -np.arange(9) * 15.0, False),
        (mechanisms.four_bar(60, 20, 55, 50, tracer=1), np.arange(20) * 18.0, True),
    ],
    ids=["many points backwards", "rocker", "retraced arc"],
)
def test_a_tiny_change_by_hand_gives_a_tiny_error_and_no_new_defect(document, linkage, angles, closed):
    design = exact_design(linkage, angles, closed)
    obj = ks.make_linkage(design)
    obj.PivotX = 1e-4
    document.recompute()
    assert 0 < obj.MaxError.Value < 2e-4 and factory.design_of(obj).defects == design.defects


def test_a_task_edited_as_text_is_refitted_even_to_another_mechanism(document):
    obj, _ = follower(document)
    obj.Task = json.dumps({**json.loads(obj.Task), "mechanism": "slider-crank"})
    document.recompute()
    assert obj.Kind == "slider-crank" and not document.getObjectsByLabel("Rocker") and not unsettled(document)
    obj.Task = "{"
    document.recompute()
    assert not obj.isValid() and "Task" in obj.Status


def test_dimensions_are_not_called_set_by_hand_until_they_are(document):
    obj = ks.make_linkage(exact_design())
    assert "as synthesised" in obj.Status
    obj.CrankLength = 0.9 * obj.CrankLength.Value
    document.recompute()
    assert "by hand" in obj.Status


def test_an_open_path_with_an_obstacle_starts_in_its_working_range(document):
    obstacle = [[500, 500], [510, 500], [500, 510]]
    for limits in ({}, {"keep_out": [obstacle]}):
        obj = ks.make_linkage(exact_design(angles=[0, 20, 40, 60], closed=False, limits=limits))
        assert movable(obj).starts_working == bool(limits)
