"""A linkage as a citizen of the document: properties, expressions, containers, copying, deleting and undo."""

import math
import sys

import FreeCAD
import mechanisms
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from linkages import (
    CRANK_ROCKER,
    ROCKER,
    TILTED,
    Changes,
    add_body,
    attach,
    exact_design,
    expected_tip,
    follower,
    part,
    rebuilt,
    shapes,
    step,
    stretch,
    tip,
    traced,
    unsettled,
)

import kinsyn_wb as ks
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.planar import parts_list


@pytest.fixture(autouse=True)
def no_complaints(capfd):
    yield
    printed = "".join(capfd.readouterr())
    for complaint in ("still touched", "out of the allowed scope", "cyclic", "DAG", "Traceback"):
        assert complaint not in printed


def near(first, second):
    return first.distanceToPoint(second) < 1e-7


@pytest.mark.parametrize("angle", [90, -45, 725, "1 rad"])
def test_the_input_moves_it_at_once_and_rebuilds_nothing(document, angle):
    obj, _ = follower(document)
    before = shapes(obj)
    obj.InputAngle = angle
    degrees = math.degrees(1) if angle == "1 rad" else angle
    assert obj.InputAngle.Value == pytest.approx(degrees)
    assert near(tip(obj), expected_tip(degrees))
    document.recompute()
    assert not rebuilt(obj, before)
    assert obj.FollowTarget and not unsettled(document)


def test_a_rocker_stops_at_its_limit_and_says_so(document):
    obj = ks.make_linkage(ROCKER)
    obj.InputAngle = 100
    assert tip(obj).distanceToPoint(expected_tip(30 - 1e-9, ROCKER)) < 1e-2
    document.recompute()
    assert "stops at 30.00°" in obj.Status and obj.InputRange == "-150.00° to 30.00°" and obj.isValid()


def test_a_spreadsheet_drives_lengths_and_one_linkage_drives_another(document):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=18 mm")
    sheet.set("A2", "=400 deg")
    first, second = ks.make_linkage(CRANK_ROCKER), ks.make_linkage(CRANK_ROCKER)
    first.setExpression("CrankLength", "Sheet.A1")
    first.setExpression("InputAngle", "Sheet.A2")
    second.setExpression("InputAngle", f"-2 * {first.Name}.InputAngle")
    handle = attach(document, part(second, "link:rocker"))
    document.recompute()
    before = {**shapes(first), **shapes(second)}
    sheet.set("A2", "=410 deg")
    document.recompute()
    assert near(tip(first), expected_tip(410, mechanisms.four_bar(60, 18, 55, 50)))
    assert near(tip(second), expected_tip(-820))
    assert handle.Placement.Matrix.A == pytest.approx(part(second, "link:rocker").Placement.Matrix.A)
    assert not rebuilt(first, before) and not rebuilt(second, before) and not unsettled(document)
    first.RockerLength = 51
    document.recompute()
    assert "Linkage_Rocker" in rebuilt(first, before)


def test_a_link_is_the_base_of_a_body_that_follows_its_length_and_moves_with_it(document):
    obj = ks.make_linkage(CRANK_ROCKER)
    crank = part(obj, "link:crank")
    body = add_body(document)
    body.Placement, body.BaseFeature = crank.Placement, crank
    body.setExpression("Placement", f"{crank.Name}.Placement")
    document.recompute()
    obj.CrankLength, obj.InputAngle = 23, 70
    document.recompute()
    assert body.Shape.Volume == pytest.approx(crank.Shape.Volume)
    assert near(body.Shape.Solids[0].CenterOfMass, crank.Shape.CenterOfMass)
    assert not unsettled(document)


def test_a_link_that_a_boolean_took_out_of_the_group_still_belongs(document):
    obj = ks.make_linkage(CRANK_ROCKER)
    crank = part(obj, "link:crank")
    fusion = document.addObject("Part::MultiFuse", "Fusion")
    fusion.Shapes = [crank, attach(document, crank)]
    obj.removeObject(crank)
    obj.addObject(fusion)
    obj.CrankLength, obj.InputAngle = 23, 70
    document.recompute()
    assert part(obj, "link:crank") == crank and not unsettled(document)
    assert fusion.Shape.common(crank.Shape).Volume == pytest.approx(crank.Shape.Volume)


@pytest.mark.parametrize(
    ("name", "value", "words"), [("CouplerLength", 500, "cannot be joined"), ("CrankLength", 0, "zero")]
)
def test_a_dimension_that_cannot_assemble_marks_it_and_keeps_the_shape(document, name, value, words):
    obj, _ = follower(document)
    good = getattr(obj, name).Value
    setattr(obj, name, value)
    with Changes() as seen:
        document.recompute()
    assert not obj.isValid() and name in obj.getStatusString() and words in obj.Status
    assert not hasattr(sys, "tracebacklimit")
    assert "Shape" not in {changed for _, changed in seen}
    assert getattr(obj, name).Value == value
    assert math.isnan(obj.MaxError.Value) and "Hidden" in obj.getEditorMode("MaxError")
    obj.InputAngle = 50
    assert near(tip(obj), expected_tip(50))
    setattr(obj, name, good)
    document.recompute()
    assert obj.isValid() and obj.MaxError.Value < 1e-6 and obj.getEditorMode("MaxError") == ["ReadOnly"]


def test_it_works_inside_a_moved_part(document):
    obj = ks.make_linkage(CRANK_ROCKER)
    holder = document.addObject("App::Part", "Holder")
    holder.addObject(obj)
    holder.Placement = TILTED
    factory.set_design(obj, mechanisms.offset_slider_crank())
    obj.InputAngle = 80
    document.recompute()
    assert near(tip(obj), expected_tip(80, mechanisms.offset_slider_crank(), TILTED))
    assert all(piece.getParentGeoFeatureGroup() == holder for piece in obj.Parts) and not unsettled(document)


def test_placement_moves_every_part(document):
    obj = ks.make_linkage(CRANK_ROCKER, placement=Placement(Vector(1, 2, 3), Rotation()))
    assert near(tip(obj), expected_tip(0) + Vector(1, 2, 3))
    obj.Placement = TILTED
    document.recompute()
    assert near(tip(obj), expected_tip(0, plane=TILTED))
    assert part(obj, "skeleton").Placement.Matrix.A == pytest.approx(TILTED.Matrix.A) and not unsettled(document)


def test_making_editing_and_deleting_are_undone_and_redone(document):
    obj, sketch = step(document, lambda: follower(document))
    name, count = obj.Name, len(document.Objects)
    step(document, lambda: stretch(sketch))
    refitted = tip(obj)
    step(document, lambda: setattr(obj, "CrankLength", 19))
    step(document, lambda: document.removeObject(name))
    assert document.Objects == [sketch]
    document.undo()
    obj = document.getObject(name)
    assert len(document.Objects) == count and obj.CrankLength.Value == 19 and not obj.FollowTarget
    document.undo()
    document.recompute()
    assert obj.FollowTarget and near(tip(obj), refitted)
    document.undo()
    document.recompute()
    assert obj.FollowTarget and near(tip(obj), expected_tip(0)) and obj.MaxError.Value < 1e-6
    document.undo()
    assert not document.Objects
    document.redo()
    document.redo()
    obj = document.getObject(name)
    document.recompute()
    assert near(tip(obj), refitted) and len(document.Objects) == count and not unsettled(document)


def test_deleting_keeps_a_link_that_the_user_built_on(document):
    obj = ks.make_linkage(CRANK_ROCKER)
    crank = part(obj, "link:crank")
    handle = attach(document, crank)
    document.removeObject(obj.Name)
    document.recompute()
    assert set(document.Objects) == {crank, handle} and not unsettled(document)


@pytest.mark.parametrize("role", ["link:rocker", "skeleton"])
def test_a_deleted_part_grows_back(document, role):
    obj = ks.make_linkage(CRANK_ROCKER)
    document.removeObject(part(obj, role).Name)
    document.recompute()
    assert part(obj, role).Shape.Edges and not unsettled(document)


def test_hiding_it_hides_its_parts_and_it_exports_as_one_shape(document):
    obj = ks.make_linkage(CRANK_ROCKER)
    obj.Visibility = False
    assert not any(piece.Visibility for piece in obj.Parts)
    obj.Visibility = True
    assert [piece for piece in obj.Parts if not piece.Visibility] == [part(obj, "skeleton")]
    assert len(Part.getShape(obj).Solids) == sum(item.count for item in parts_list.items(obj))


def test_a_new_design_of_another_kind_keeps_what_is_attached_and_is_undone(document):
    obj, _ = follower(document)
    handle = attach(document, part(obj, "link:crank"))
    slider_crank = mechanisms.offset_slider_crank(start=100)
    step(document, lambda: factory.set_design(obj, exact_design(slider_crank)))
    assert (
        hasattr(obj, "SliderOffset") and not hasattr(obj, "RockerLength") and not document.getObjectsByLabel("Rocker")
    )
    assert handle.Placement.Rotation.Angle == pytest.approx(math.radians(100))
    assert not obj.FollowTarget and not factory.target_of(obj) and not unsettled(document)
    assert factory.design_of(obj).linkage == slider_crank and factory.task_of(obj) == exact_design(slider_crank).task
    document.undo()
    document.recompute()
    assert obj.FollowTarget and obj.RockerLength.Value == pytest.approx(50) and not hasattr(obj, "SliderOffset")
    obj.InputAngle = 40
    assert near(tip(obj), expected_tip(40)) and part(obj, "skeleton").FullyConstrained


def test_a_linkage_cannot_follow_its_own_curve(document):
    obj, sketch = follower(document)
    with pytest.raises(ks.TaskError, match="depends on"):
        factory.set_design(obj, exact_design(), target=part(obj, "curve"))
    assert factory.target_of(obj) == [(sketch, ())]


LOCKED = {
    "joints": {"A": [0, 0], "B": [5, 8], "C": [10, 0]},
    "links": {"ground": ["A", "C"], "crank": ["A", "B"], "strut": ["B", "C"]},
}


@pytest.mark.parametrize(
    "arguments",
    [
        {"design": None},
        {"design": {"joints": {}}},
        {"design": {"designs": []}},
        {"design": LOCKED},
        {"design": mechanisms.four_bar(6e-8, 2e-8, 5.5e-8, 5e-8)},
        {"design": CRANK_ROCKER, "target": "Sketch"},
        {"design": CRANK_ROCKER, "placement": (1, 2, 3)},
        {"design": CRANK_ROCKER, "document": "Test"},
        {"design": CRANK_ROCKER, "name": 5},
    ],
)
def test_bad_input_makes_nothing_not_even_a_document(arguments):
    with pytest.raises(ks.TaskError):
        ks.make_linkage(**arguments)
    assert not FreeCAD.listDocuments()


def test_dictionaries_work_and_a_document_is_made_if_there_is_none():
    obj = ks.make_linkage(exact_design().to_dict(), name="Hood hinge")
    assert obj.Document == FreeCAD.ActiveDocument and obj.Label == "Hood hinge" and obj.Kind == "crank-rocker"
    assert near(tip(ks.make_linkage(CRANK_ROCKER.to_dict())), tip(obj))


def test_synthesis_in_one_call_passes_the_points(document):
    points = traced(angles=[0, 40, 80, 120, 160])
    obj = ks.create_synthesized_linkage("path_generation", {"precision_points": points})
    for point, angle in zip(points, factory.design_of(obj).input_angles):
        obj.InputAngle = angle
        assert tip(obj).distanceToPoint(Vector(*point, 0)) <= obj.MaxError.Value + 1e-7 < 0.05
    count = len(document.Objects)
    for kind, requirements in (
        ("path", {}),
        ("path_generation", {}),
        ("path_generation", {"precision_points": [[0, 0]]}),
    ):
        with pytest.raises(ks.TaskError):
            ks.create_synthesized_linkage(kind, requirements)
    assert len(document.Objects) == count
