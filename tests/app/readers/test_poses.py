"""Poses from the document, and the linkage object for motion, function and quick-return tasks."""

import math

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import kinsyn_wb as ks
from kinsyn_wb.objects import factory
from kinsyn_wb.objects.common import children, placements
from kinsyn_wb.objects.common.movable import movable
from kinsyn_wb.objects.readers.poses import placement_of

LID = [(0, 0, 0), (-15, 45, 15), (-60, 85, 45), (-130, 80, 90)]
TILTED = Placement(Vector(10, -20, 30), Rotation(20, 15, 35))
FAR = Vector(500, -300, 0)


def wedge():
    """A part with no symmetry, far from its own origin. Its middle is at FAR, and its back at z = 0."""
    corners = [FAR + Vector(*corner) for corner in ((-40, -6), (40, -6), (10, 6), (-40, 2), (-40, -6))]
    return Part.Face(Part.makePolygon(corners)).extrude(Vector(0, 0, 9))


def stand(pose, plane):
    return plane.multiply(placement_of(pose)).multiply(Placement(-FAR, Rotation()))


def copies_of_every_kind(document, poses, plane):
    first = document.addObject("Part::Feature", "Lid")
    first.Shape, first.Placement = wedge(), stand(poses[0], plane)
    link = document.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement = first, stand(poses[1], plane)
    holder, held = document.addObject("App::Part", "Holder"), document.addObject("Part::Feature", "Held")
    holder.addObject(held)
    holder.Placement = TILTED
    held.Shape, held.Placement = wedge(), TILTED.inverse().multiply(stand(poses[2], plane))
    baked, shape = document.addObject("Part::Feature", "Baked"), wedge()
    shape.transformShape(stand(poses[3], plane).toMatrix(), True)
    baked.Shape = shape
    document.recompute()
    return [first, link, held, baked]


def corners(obj):
    shape = Part.getShape(obj)
    home = obj.getParentGeoFeatureGroup()
    return np.array([tuple((home.Placement if home else Placement()).multVec(v.Point)) for v in shape.Vertexes])


def assert_rides_through(linkage, copies):
    assert linkage.isValid(), linkage.Status
    rider = children.parts_of(linkage)[children.RIDER]
    for angle, copy in zip(factory.design_of(linkage).input_angles, copies):
        linkage.InputAngle = angle
        assert corners(rider) == pytest.approx(corners(copy), abs=1e-4)
        assert placements.same_placement(dict(movable(linkage).pose(angle))[rider], rider.Placement)


def test_the_part_rides_through_its_copies_and_follows_them(document, tmp_path):
    copies = copies_of_every_kind(document, LID, TILTED)
    target = ks.read_poses(copies)
    for (x, y, _), pose in zip(target.poses, LID):
        assert target.plane.multVec(Vector(x, y, 0)).isEqual(TILTED.multVec(Vector(*pose[:2], 0)), 1e-5)
    assert np.diff([pose[2] for pose in target.poses]) == pytest.approx([15, 30, 45])
    before = [corners(copy) for copy in copies]
    linkage = ks.make_linkage(ks.solve(ks.MotionTask(target.poses)).designs[0], target=copies)
    assert linkage.FollowTarget and linkage.MaxError < 1e-6 and linkage.MaxAngleError.Value < 1e-6
    assert_rides_through(linkage, copies)
    assert all((corners(copy) == was).all() for copy, was in zip(copies, before))

    plane = linkage.Placement
    copies[0].Placement = stand((3, -2, -2), TILTED)
    document.recompute()
    assert_rides_through(linkage, copies)
    assert placements.same_placement(linkage.Placement, plane)
    document.Holder.Placement = Placement(TILTED.Rotation.multVec(Vector(2, 1, 0)), Rotation()).multiply(TILTED)
    document.recompute()
    assert_rides_through(linkage, copies)

    document.saveAs(str(tmp_path / "lid.FCStd"))
    document.restore()
    linkage, copies = document.Linkage, [document.Lid, document.Link, document.Held, document.Baked]
    assert_rides_through(linkage, copies)
    document.removeObject("Baked")
    document.recompute()
    assert len(factory.task_of(linkage).poses) == 3
    assert_rides_through(linkage, copies[:3])

    linkage.CrankLength = linkage.CrankLength.Value + 1
    document.recompute()
    assert not linkage.FollowTarget and 0.05 < linkage.MaxError.Value < 3 and linkage.MaxAngleError.Value > 0.01
    assert factory.design_of(linkage).sound
    document.removeObject("Linkage")
    assert not [obj for obj in document.Objects if hasattr(obj, children.ROLE)] and document.Lid.Shape.isValid()


def test_reshaping_or_deleting_a_copy_keeps_the_linkage(document):
    box = document.addObject("Part::Box", "Box")
    links = [document.addObject("App::Link", "Link") for _ in LID]
    for link, pose in zip(links, LID):
        link.LinkedObject, link.Placement = box, placement_of(pose)
    document.recompute()
    design = ks.solve(ks.MotionTask(ks.read_poses(links).poses)).designs[0]
    linkage = ks.make_linkage(design, target=links)
    box.Length = 70
    document.recompute()
    assert factory.design_of(linkage).linkage == design.linkage
    assert_rides_through(linkage, links)
    document.removeObject(links[0].Name)
    document.recompute()
    assert_rides_through(linkage, links[1:])
    ks.set_design(linkage, design)
    assert children.RIDER not in children.parts_of(linkage)


def test_translations_lines_and_refusals(document):
    upright = Placement(Vector(), Rotation(0, 0, 90))
    copies = copies_of_every_kind(document, [(0, 0, 0), (10, 30, 0), (40, 45, 0), (70, 40, 0)], upright)
    target = ks.read_poses(copies)
    assert placements.same_placement(target.plane, upright)
    assert np.array(target.poses) == pytest.approx(np.array([(0, 0, 0), (10, 30, 0), (40, 45, 0), (70, 40, 0)]))
    copies[1].Placement = stand((10, 30, 40), upright)
    copies[2].Placement = Placement(Vector(1, 2, 3), Rotation()).multiply(copies[2].Placement)
    with pytest.raises(ks.TaskError, match="not planar: 'Held' lies"):
        ks.read_poses(copies)
    copies[3].Shape = Part.makeBox(1, 2, 3)
    with pytest.raises(ks.TaskError, match="'Baked' is not a copy of 'Lid'"):
        ks.read_poses(copies)
    with pytest.raises(ks.TaskError, match="is one pose"):
        ks.read_poses(copies[0])

    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement = TILTED
    for pose in LID:
        sketch.addGeometry(Part.LineSegment(*(placement_of(pose).multVec(Vector(x, 0, 0)) for x in (0, 30))))
    document.recompute()
    assert np.array(ks.read_poses(sketch).poses) == pytest.approx(np.array(LID), abs=1e-8)
    linkage = ks.make_linkage(ks.solve(ks.MotionTask(LID)).designs[0], target=sketch)
    sketch.Geometry = [*sketch.Geometry[:3], Part.LineSegment(Vector(-126, 83, 0), Vector(-125, 113, 0))]
    document.recompute()
    linkage.InputAngle = factory.design_of(linkage).input_angles[-1]
    pen = children.parts_of(linkage)["tracer"].Shape
    assert pen.distToShape(Part.Vertex(TILTED.multVec(Vector(-126, 83, 0))))[0] < 1e-5
    sketch.addGeometry(Part.Circle())
    document.recompute()
    assert not linkage.isValid() and "Edge 5 of 'Sketch' is curved" in linkage.Status


def shown(linkage):
    names = ("MaxError", "RmsError", "MaxAngleError", "RmsAngleError", "TimeRatio")
    return {name for name in names if "Hidden" not in linkage.getEditorMode(name)}


def test_a_function_generator_reports_degrees_and_works_over_its_range(document):
    law = {"expression": "log(x)", "range": [1, 2], "input_sweep": 60, "output_sweep": 60, "precision_points": 3}
    linkage = ks.create_synthesized_linkage("function_generation", law)
    assert shown(linkage) == {"MaxAngleError", "RmsAngleError"}
    working = movable(linkage).working
    assert abs(working.last - working.first) == pytest.approx(60) and movable(linkage).starts_working
    error = linkage.MaxAngleError.Value
    linkage.RockerLength = 1.05 * linkage.RockerLength.Value
    document.recompute()
    assert linkage.isValid() and linkage.MaxAngleError.Value != pytest.approx(error, rel=0.01)
    with pytest.raises(ks.TaskError, match="No sound linkage.*(circuit|branch)"):
        pairs = [[250, 260], [300, 280], [340, 320]]
        ks.create_synthesized_linkage("function_generation", {"input_output_pairs": pairs})


def test_a_quick_return_is_measured_again_after_a_change(document):
    linkage = ks.make_linkage(ks.solve({"type": "quick-return", "stroke": 100, "time_ratio": 1.2}).designs[0])
    assert shown(linkage) == {"MaxError", "TimeRatio"} and linkage.TimeRatio == pytest.approx(1.2)
    linkage.SliderOffset = 0
    document.recompute()
    assert linkage.TimeRatio == pytest.approx(1, abs=1e-5) and factory.design_of(linkage).sound
    assert linkage.MaxError.Value == pytest.approx(abs(2 * linkage.CrankLength.Value - 100))


def test_a_swinging_block_has_solids_that_clear_each_other(document):
    poses = []
    for turn in (0, 25, 55, 80, 110):
        pin = 30 * np.exp(1j * math.radians(turn + 20))
        along = (90 - pin) / abs(90 - pin)
        origin = pin + along * (20 + 45j)
        poses.append((origin.real, origin.imag, np.angle(along, deg=True)))
    design = next(each for each in ks.solve(ks.MotionTask(poses)).designs if "block" in each.linkage.links)
    linkage = ks.make_linkage(design)
    assert linkage.isValid() and linkage.Kind == "inverted slider-crank"
    linkage.InputAngle = 70
    solids = [part.Shape for role, part in children.parts_of(linkage).items() if role.startswith("link:")]
    assert all(solid.isValid() and len(solid.Solids) == 1 for solid in solids)
    assert all(one.common(other).Volume < 1e-6 for index, one in enumerate(solids) for other in solids[:index])
    made = ks.create_synthesized_linkage("motion_generation", {"body_positions": LID})
    assert made.Document == FreeCAD.ActiveDocument and len(shown(made)) == 4
