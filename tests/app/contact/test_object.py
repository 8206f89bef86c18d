"""Systems of higher pairs in a document, from tasks and from sketches."""

import math
from itertools import combinations
from pathlib import Path

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from linkages import add_body
from sketched_parts import cam_in_yoke, named
from Sketcher import Constraint

import kinsyn_wb as ks
from kinsyn_wb.core.files.taskfile import read_task
from kinsyn_wb.objects import repair
from kinsyn_wb.objects.common.movable import movable
from kinsyn_wb.objects.contact.model import ContactModel

EXAMPLES = Path(__file__).parents[3] / "resources" / "examples"
TILTED = Placement(Vector(10, -20, 30), Rotation(20, 15, 35))


def example(name):
    return read_task(EXAMPLES / f"{name}.json")


def turn_of(part):
    along = part.Placement.Rotation.multVec(Vector(1, 0, 0))
    return math.degrees(math.atan2(along.y, along.x))


@pytest.mark.parametrize("name", ["geneva-robust", "shutter", "gear-selector"])
def test_each_part_is_one_solid_and_none_runs_into_another(document, name):
    system = ks.make_linkage(example(name))
    *parts, _ = system.Parts
    assert [len(part.Shape.Solids) for part in parts] == [1] * len(parts)
    assert {type(face.Surface) for part in parts for face in part.Shape.Faces} == {Part.Plane, Part.Cylinder}
    system.InputAngle = float(np.percentile(example(name).simulate().travelled, 45, method="nearest"))
    for one, other in combinations(parts, 2):
        assert one.Shape.common(other.Shape).Volume < 1e-4 * one.Shape.Volume


def test_a_geneva_steps_on_and_follows_its_properties(document, tmp_path, monkeypatch):
    system = ks.make_linkage(example("geneva-robust"))
    driver, wheel, _ = system.Parts
    system.InputAngle = 360 + 200
    closed_form = -135 - math.degrees(math.atan2(math.sin(math.radians(20)), math.sqrt(2) - math.cos(math.radians(20))))
    assert turn_of(wheel) == pytest.approx(closed_form, abs=0.5) and "Touched" not in wheel.State

    volume = driver.Shape.Volume
    system.setExpression("pin_radius", "3 mm")
    system.pin_radius_upper = 0.25
    document.recompute()
    pin = ks.read_parts(system).parameters["pin_radius"]
    assert (pin.nominal, pin.upper) == (3, 0.25) and driver.Shape.Volume < volume

    volume, good = driver.Shape.Volume, system.lock_radius
    system.lock_radius = good + 1
    document.recompute()
    assert "Invalid" in system.State and "overlap at the start" in system.Status and driver.Shape.Volume == volume
    system.lock_radius = good
    for ending in ("dxf", "svg", "stl", "step"):
        ks.export(system, tmp_path / f"geneva.{ending}")
    assert "\nARC\n" in (tmp_path / "geneva.dxf").read_text()
    assert Part.read(str(tmp_path / "geneva.step")).Volume == pytest.approx(sum(p.Shape.Volume for p in system.Parts))
    with pytest.raises(ks.TaskError, match="higher pairs"):
        ks.check(system)

    document.saveAs(str(tmp_path / "geneva.FCStd"))
    FreeCAD.closeDocument(document.Name)
    with monkeypatch.context() as patch:
        patch.setattr(ContactModel, "positions", None)
        opened = FreeCAD.openDocument(str(tmp_path / "geneva.FCStd"))
    system = opened.Linkage
    assert turn_of(system.Parts[1]) == pytest.approx(closed_form, abs=2)
    system.Proxy = None
    assert repair.repair(opened) == [system] and system.isValid()
    system.InputAngle = 0
    assert turn_of(system.Parts[1]) == pytest.approx(0, abs=0.5)


def test_sketches_are_read_revised_and_written_back_in_one_step(document):
    parts = cam_in_yoke(document, TILTED)
    before = document.UndoCount, len(document.Objects), set(FreeCAD.listDocuments())
    task = ks.read_parts(parts, tolerances={"throw": {"lower": 0.1, "locked": True}}, samples=50)
    assert (document.UndoCount, len(document.Objects), set(FreeCAD.listDocuments())) == before
    assert FreeCAD.ActiveDocument == document
    assert {name: each.nominal for name, each in task.parameters.items()} == {"throw": 5, "bore": 40, "gap": 40.06}
    assert task.simulate({"throw": 5.5}).positions["yoke"].max() == pytest.approx(5.5 - 0.03, abs=1e-3)
    assert "Edge1 of cam" in task.simulate({"gap": 39.9}).blocked

    result = ks.solve(task)
    document.openTransaction("Apply")
    system = ks.make_linkage(result, target=parts)
    document.commitTransaction()
    gap, bore = document.Yoke.getDatum("gap").Value, document.Sizes.bore.Value
    assert gap - bore >= 0.1 and document.Sizes.getContents("B1").endswith("cm")
    assert (system.gap, system.bore, system.throw_lower) == pytest.approx((gap, bore, 0.1))
    assert ks.solve(ks.read_parts(system)).summary["failures_before"] == 0
    system.InputAngle = 90
    rise = TILTED.inverse().multVec(system.Parts[1].Placement.Base)
    assert tuple(rise) == pytest.approx((0, 5 - (gap - bore) / 2, 0), abs=1e-3)

    system.ShowFailure = True
    document.recompute()
    assert "jams" in system.Status and movable(system).travel.last < 360
    document.undo()
    assert len(document.Objects) == before[1] and document.Yoke.getDatum("gap").Value == 40.06


def test_a_system_follows_its_sketches_until_a_parameter_is_set(document):
    parts = cam_in_yoke(document, gap=41)
    system = ks.make_linkage(ks.read_parts(parts, tolerance=0.02), target=parts)
    cam = system.Parts[0]
    document.Sizes.set("B1", "30 mm")
    document.recompute()
    assert system.FollowTarget and system.bore == 30 and system.bore_upper == 0.02
    assert cam.Shape.BoundBox.YLength == pytest.approx(30)

    document.Yoke.toggleConstruction(1)
    document.recompute()
    assert "Invalid" in system.State and "'Yoke' is open: Edge3" in system.Status
    document.Yoke.toggleConstruction(1)
    document.recompute()
    system.bore = 36
    document.recompute()
    assert system.isValid() and not system.FollowTarget and cam.Shape.BoundBox.YLength == pytest.approx(36)


def test_placements_and_angles_are_parameters_too(document):
    sheet = document.addObject("Spreadsheet::Sheet", "Sizes")
    sheet.set("A1", "50")
    body = add_body(document)
    body.setExpression(".Placement.Base.x", "Sizes.A1")
    cam, lever = document.addObject("Sketcher::SketchObject", "Cam"), body.newObject("Sketcher::SketchObject", "Lever")
    setattr(
        lever, "AttachmentSupport" if hasattr(lever, "AttachmentSupport") else "Support", body.Origin.OriginFeatures[3]
    )
    lever.MapMode = "FlatFace"
    cam.addGeometry(Part.Circle(Vector(), Vector(0, 0, 1), 10))
    named(cam, "size", "Radius", 0, 10.0)
    corners = [Vector(), Vector(20, 0), Vector(0, 20)]
    for index in range(3):
        lever.addGeometry(Part.LineSegment(corners[index], corners[(index + 1) % 3]))
    lever.addConstraint([Constraint("Coincident", index, 2, (index + 1) % 3, 1) for index in range(3)])
    lever.addConstraint([Constraint("Coincident", 0, 1, -1, 1), Constraint("Vertical", 2), Constraint("Equal", 0, 2)])
    named(lever, "size", "Distance", 0, 20.0)
    named(lever, "tilt (deg)", "Angle", 0, 0.0)
    task = ks.read_parts([cam, lever])
    assert sorted(task.parameters) == ["A1", "Cam_size", "Lever_size", "tilt__deg_"]
    shape = task.system.shapes(task.system.row({"A1": 51, "tilt__deg_": 0.1}))[1]
    assert shape.origin[0] == pytest.approx(51) and shape.end[0, 0] == pytest.approx(20 + 20j * math.radians(0.1))


def test_bad_sketches_are_named_with_their_edge(document):
    parts = cam_in_yoke(document)
    for curve, words in (
        (Part.Ellipse(Vector(), 3, 2), "Edge2 of 'Cam' is an ellipse"),
        (Part.LineSegment(Vector(), Vector(1, 2)), r"'Cam' is open: Edge2 ends at \(0, 0\)"),
        (Part.Circle(Vector(24, 0), Vector(0, 0, 1), 3), "cam crosses itself: Edge1 crosses Edge2"),
    ):
        document.Cam.addGeometry(curve)
        with pytest.raises(ks.TaskError, match=words):
            ks.read_parts(parts)
        document.Cam.delGeometry(1)
    with pytest.raises(ks.TaskError, match="'Edge3', which is not a line of 'Yoke'"):
        ks.read_parts({**parts, "yoke": {**parts["yoke"], "direction": "Edge3"}})
    count = len(document.Objects)
    with pytest.raises(ks.TaskError, match="differ in their parts"):
        ks.make_linkage(example("cam-lever"), target=parts)
    document.Yoke.Placement = TILTED
    with pytest.raises(ks.TaskError, match="'Yoke' is not parallel to 'Cam'"):
        ks.read_parts(parts)
    assert len(document.Objects) == count


def test_a_variable_of_a_varset_is_a_parameter_that_is_followed_and_revised(document):
    if "App::VarSet" not in document.supportedTypes():
        pytest.skip("FreeCAD has VarSets from 1.0.")
    parts = cam_in_yoke(document)
    variables = document.addObject("App::VarSet", "Variables")
    variables.addProperty("App::PropertyLength", "opening")
    variables.opening = 40.02
    document.Yoke.setExpression("Constraints.gap", "Variables.opening")
    document.recompute()
    task = ks.read_parts(parts, tolerances={"bore": {"locked": True}}, samples=50)
    assert {name: each.nominal for name, each in task.parameters.items()} == {"throw": 5, "bore": 40, "opening": 40.02}
    system = ks.make_linkage(ks.solve(task), target=parts)
    assert variables.opening.Value == pytest.approx(system.opening) != 40.02
    assert system.opening - system.opening_lower >= system.bore + system.bore_upper
    variables.opening = 43
    document.recompute()
    assert system.opening == pytest.approx(43)
