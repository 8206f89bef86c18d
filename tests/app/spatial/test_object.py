"""Spatial mechanisms in a document, and their targets."""

import FreeCAD
import Mesh
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from spatial_cases import SEVEN_POSES, SUSPENSION, about, planted_chain, platform_poses, rssr_outputs

import kinsyn_wb as ks
from kinsyn_wb.core.judge.spatial import judge_spatial
from kinsyn_wb.core.spatial.model import Chain, Dyad, Platform, Rssr
from kinsyn_wb.objects import factory, repair
from kinsyn_wb.objects.common import children
from kinsyn_wb.objects.common.movable import movable
from kinsyn_wb.objects.spatial.targets import read_shaft

TILTED = Placement(Vector(10, -20, 30), Rotation(20, 15, 35))
SHAFTS = [(0, 0, 0, 0, 0, 1), (80, 0, 50, 0, 1, 0)]
BALLS = np.array([(0, 20, 10), (80, 10, 5)], float)


def placement(pose):
    return Placement(Vector(*pose[:3]), Rotation(*pose[3:]))


def place_boxes(document, poses):
    boxes = [document.addObject("Part::Box", "Box") for _ in poses]
    for box, pose in zip(boxes, poses):
        box.Placement = placement(pose)
    document.recompute()
    return boxes


def ball_centres(part):
    """Of the spherical faces of a part, as OpenCASCADE has them."""
    return np.array([face.Surface.Center for face in part.Shape.Faces if isinstance(face.Surface, Part.Sphere)])


def has_ball_at(part, point):
    return np.linalg.norm(ball_centres(part) - point, axis=1).min() < 1e-5


def rssr():
    inputs = np.linspace(0, 90, 5)
    task = ks.RssrTask(SHAFTS, np.c_[inputs, rssr_outputs(SHAFTS, BALLS, inputs)].tolist())
    return judge_spatial(Rssr(*SHAFTS, *BALLS.tolist()), task)


def test_a_platform_carries_its_part_on_rods_that_stay_in_their_sockets(document, tmp_path):
    home = np.array([0, 0, 0, 0, 0, 0, 1.0])
    poses = platform_poses(SUSPENSION, home, [0, -20, -40])
    *legs, strut = (Dyad(rod[:3], rod[3:], np.linalg.norm(rod[:3] - rod[3:])) for rod in SUSPENSION)
    design = judge_spatial(Platform(legs, strut, home), ks.PlatformTask(poses))
    boxes = place_boxes(document, poses)
    obj = ks.make_linkage(design, target=boxes)
    found = children.parts_of(obj)
    assert obj.isValid() and obj.FollowTarget and factory.design_of(obj) == design
    assert all(part.Shape.isValid() for part in obj.Parts) and len(found["link:leg1"].Shape.Solids) == 1
    before = found["link:body"].Shape

    obj.InputStroke = -40
    document.recompute()
    assert found["link:body"].Shape.isPartner(before)
    assert found["rider"].Shape.CenterOfGravity.distanceToPoint(boxes[2].Shape.CenterOfGravity) < 1e-6
    for number, leg in enumerate(legs, 1):
        for holder, point in (("ground", leg.fixed), ("body", placement(poses[2]).multVec(Vector(*leg.moving)))):
            assert has_ball_at(found[f"link:leg{number}"], point) and has_ball_at(found[f"link:{holder}"], point)
    obj.Tracer = (10, 20, 30)
    document.recompute()
    assert movable(obj).trace("tracer", [-20])[0] == pytest.approx(list(placement(poses[1]).multVec(obj.Tracer)))

    obj.setExpression("Leg1Length", f"{legs[0].length + 2} mm")
    document.recompute()
    ends = found["link:body"].Placement.multVec(obj.Leg1Moving), obj.Leg1Fixed
    assert not obj.FollowTarget and ends[0].distanceToPoint(ends[1]) == pytest.approx(legs[0].length + 2)
    assert obj.MaxError.Value > 0.1

    ks.export(obj, tmp_path / "whole.step")
    read = Part.read(str(tmp_path / "whole.step"))
    assert read.Volume == pytest.approx(sum(part.Shape.Volume for part in obj.Parts if part.Shape.Solids), rel=1e-3)
    for refused in (ks.check, ks.analyse, ks.improve, ks.error_budget):
        with pytest.raises(ks.TaskError, match="planar linkages only"):
            refused(obj)
    with pytest.raises(ks.TaskError, match="no plates"):
        ks.export(obj, tmp_path / "plates.dxf")


def test_an_rssr_is_resized_broken_saved_and_repaired(document, tmp_path):
    obj = ks.make_linkage(rssr(), placement=TILTED)
    obj.InputAngle, obj.Length = 70, obj.Length.Value + 3
    document.recompute()
    found = children.parts_of(obj)
    shape = factory.design_of(obj).mechanism
    balls = np.array([shape.input_ball, shape.output_ball])
    assert balls[0] == pytest.approx(BALLS[0]) and np.linalg.norm(balls[1] - BALLS[1]) < 8
    assert np.linalg.norm(balls[1] - balls[0]) == pytest.approx(obj.Length.Value)
    turn = rssr_outputs(SHAFTS, balls, [70])[0]
    wanted = TILTED.multVec(Vector(*about(SHAFTS[1], balls[1], turn)))
    assert has_ball_at(found["link:rod"], wanted) and has_ball_at(found["link:output"], wanted)

    good = obj.Length.Value
    for name, bad, mended, reason in (
        ("Length", 900, good, "too long"),
        ("InputAxis", (0, 0, 0), (0, 0, 1), "no direction"),
        ("RodDiameter", 70, 0, "room for"),
    ):
        setattr(obj, name, bad)
        document.recompute()
        assert not obj.isValid() and reason in obj.Status and has_ball_at(found["link:rod"], wanted)
        setattr(obj, name, mended)
        document.recompute()
        assert obj.isValid()
    ks.export(obj, tmp_path / "parts.stl")
    assert Mesh.Mesh(str(tmp_path / "parts.stl")).Volume == pytest.approx(
        sum(part.Shape.Volume for part in obj.Parts if part.Shape.Solids), rel=0.03
    )

    obj.Proxy = None
    document.recompute()
    document.saveAs(str(tmp_path / "saved.FCStd"))
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(str(tmp_path / "saved.FCStd"))
    (obj,) = repair.repair(opened)
    obj.InputAngle = 0
    assert obj.isValid() and has_ball_at(children.parts_of(obj)["link:rod"], TILTED.multVec(Vector(*balls[1])))
    opened.removeObject(obj.Name)
    assert not opened.Objects


def test_a_dyad_follows_its_poses_and_gives_way_to_other_kinds(document):
    poses = [[*np.multiply(pose[:3], 20), *pose[3:]] for pose in SEVEN_POSES]
    boxes = place_boxes(document, poses)
    design = ks.solve(ks.SpatialDyadTask(ks.read_poses(boxes, spatial=True).poses)).designs[2]
    obj = ks.make_linkage(design, target=boxes)
    boxes[3].Placement.Base += Vector(0.01, 0, 0)
    document.recompute()
    spans = [box.Placement.multVec(obj.Moving).distanceToPoint(obj.Fixed) for box in boxes]
    assert spans == pytest.approx([obj.Length.Value] * 7, abs=1e-6)
    assert 0 < obj.Fixed.distanceToPoint(Vector(*design.mechanism.fixed)) < 2

    turns, moved, values = planted_chain(np.random.default_rng(1), 12, smooth=True)
    chain = judge_spatial(Chain(values[:3], values[3:6], values[6:9], values[9]), ks.SpatialChainTask(turns, moved))
    ks.set_design(obj, {**chain.to_dict(), "task": chain.task.to_dict()})
    obj.InputPosition = 4.5
    found = children.parts_of(obj)
    assert has_ball_at(found["link:rod"], found["link:body"].Placement.multVec(obj.Moving)) and "rider" not in found
    assert has_ball_at(found["link:rod"], found["link:first"].Placement.multVec(obj.Arm))

    document.openTransaction("Replace")
    ks.set_design(obj, rssr())
    document.commitTransaction()
    assert obj.Kind == "RSSR" and not hasattr(obj, "InputPosition") and not hasattr(obj, "Arm")
    document.undo()
    document.recompute()
    assert obj.isValid() and obj.InputPosition == 4.5 and obj.Kind == "SSS chain"
    with pytest.raises(ks.TaskError, match="needs its spatial-chain task"):
        ks.make_linkage(chain.to_dict())


def test_shafts_are_read_from_edges_faces_and_datums(document):
    home = document.addObject("App::Part", "Home")
    home.Placement = TILTED
    cylinder, box = home.newObject("Part::Cylinder", "Cylinder"), home.newObject("Part::Box", "Box")
    inner = home.newObject("App::Part", "Inner")
    datum = inner.Origin.OriginFeatures[2]
    for obj in (cylinder, box, inner):
        obj.Placement = Placement(Vector(5, 6, 7), Rotation(10, 70, -30))
    document.recompute()
    back = TILTED.multiply(box.Placement).inverse()
    picks = [(cylinder, (name,)) for name in ("Face1", "Face2", "Edge1", "Edge2", "Edge3")] + [
        (cylinder, ()),
        (box, ("Edge1",)),
        (datum, ()),
    ]
    for pick in picks:
        shaft = read_shaft(pick)
        point, axis = back.multVec(Vector(*shaft[:3])), back.Rotation.multVec(Vector(*shaft[3:]))
        assert (point.x, point.y, abs(axis.z)) == pytest.approx((0, 0, 1), abs=1e-9)
    with pytest.raises(ks.TaskError, match="Face1 of 'Box' has no axis"):
        read_shaft((box, ("Face1",)))
