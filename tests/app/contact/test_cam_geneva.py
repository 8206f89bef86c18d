"""Geneva drives and cams in a document."""

import FreeCAD
import pytest

import kinsyn_wb as ks
from kinsyn_wb.objects import factory, repair
from kinsyn_wb.objects.common import children

PROGRAMME = [["rise", 120, 20], ["dwell", 60], ["return", 180]]


def solids(obj):
    return {role.partition(":")[2] or role: part.Shape for role, part in children.parts_of(obj).items()}


def assert_sound(obj, *angles):
    """Each part is one valid solid, and none cuts another by more than the steps of the motion leave."""
    assert "Invalid" not in obj.State, obj.Status
    for angle in angles:
        obj.InputAngle = angle
        shafts = (shapes := solids(obj)).pop("shafts")
        one, other = shapes.values()
        assert all(shape.isValid() and len(shape.Solids) == 1 for shape in (one, other))
        assert one.common(other).Volume < 1e-5 * one.Volume
        assert sum(shape.common(shafts).Volume for shape in (one, other)) < 1e-6


def test_a_geneva_is_drawn_anew_for_other_slots_and_keeps_its_shape_if_they_are_bad(document, tmp_path):
    obj = ks.make_linkage(ks.GenevaTask(3))
    assert (obj.Label, obj.Kind) == ("Geneva", "3-slot Geneva")
    assert_sound(obj, 180)
    document.openTransaction("Slots")
    obj.Slots, obj.CentreDistance = 12, 90
    document.recompute()
    document.commitTransaction()
    assert_sound(obj, 180)
    obj.InputAngle = 360
    wheel = children.parts_of(obj)["part:wheel"].Placement
    assert wheel.Base.x == pytest.approx(90) and wheel.Rotation.toEuler()[0] == pytest.approx(-30, abs=0.3)
    document.undo()
    document.recompute()
    assert obj.Kind == "3-slot Geneva" and not hasattr(obj, "slot12_width")

    obj.pin_radius = 2.2
    document.recompute()
    volume, obj.Slots = solids(obj)["wheel"].Volume, 13
    document.recompute()
    assert "from 3 to 12" in obj.Status and solids(obj)["wheel"].Volume == pytest.approx(volume)
    obj.Slots = 3
    document.recompute()
    document.saveAs(str(tmp_path / "geneva.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "geneva.FCStd"))
    obj = document.Geneva
    obj.Proxy = None
    repair.repair(document)
    document.recompute()
    assert factory.task_of(obj).parameters["pin_radius"].nominal == 2.2
    obj.Slots = 5
    document.recompute()
    assert obj.Kind == "5-slot Geneva"


def test_a_cam_follows_its_programme_and_its_follower(document):
    obj = ks.make_linkage(ks.solve(ks.CamTask(PROGRAMME, accuracy=0.05)).designs[0])
    assert obj.Programme == ["rise 120 20 cycloidal", "dwell 60", "return 180 20 cycloidal"]
    assert_sound(obj, 0)
    obj.Programme, obj.FollowerType = ["rise 90 7 harmonic", "dwell 90", "return 180 3-4-5"], "flat"
    document.recompute()
    assert_sound(obj, 0)
    low, obj.InputAngle = solids(obj)["follower"].BoundBox.YMin, 135
    assert solids(obj)["follower"].BoundBox.YMin - low == pytest.approx(7, abs=1e-4)
    obj.BaseRadius = 5
    document.recompute()
    assert "undercut at 90.0°, in segment 1" in obj.Status
    obj.Programme = ["rise 90 7", "return lots"]
    document.recompute()
    assert "Segment 2" in obj.Status
    ks.set_design(
        obj, {"type": "cam", "programme": PROGRAMME, "follower": "rocker", "base_radius": 12, "accuracy": 0.05}
    )
    assert_sound(obj, 0)
    assert obj.Kind == "rocker cam" and "above the limit of 30°" in obj.Status
    with pytest.raises(ks.TaskError, match="not made from a geneva task"):
        ks.set_design(obj, ks.GenevaTask())
