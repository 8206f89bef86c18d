"""Reading poses out of a document: copies of a part, or one line for each pose."""

from __future__ import annotations

import cmath
import dataclasses
import math
from typing import Any, Sequence, Tuple

import FreeCAD
import numpy as np
import Part

from ...core.errors import TaskError
from ..common import shapes
from ..common.placements import container_placement, coordinate_system_of, global_placement, is_coordinate_system
from ..common.references import Reference, as_references, is_sketch, name_of
from .edges import edges_and_points
from .planes import plane_facing, plane_for

Pose = Tuple[float, float, float]

_ALIKE = 1e-5  # of the part's size
_TILT = 1e-4  # radians, and shares of the motion's size, by which copies may leave their plane
_SAME = 1e-7  # degrees, and shares of the poses' size
_Z = FreeCAD.Vector(0, 0, 1)


@dataclasses.dataclass(frozen=True)
class PoseTarget:
    """`poses` are (x, y, angle) in `plane`, a global placement.

    `part` is the first copy, or None for lines. `corners`, as x + iy, bound the copies in the plane.
    """

    poses: list[Pose]
    plane: Any
    references: list[Reference]
    part: Any = None
    corners: Sequence[complex] = ()

    def retarget(self, task: Any) -> Any:
        """The motion `task` with these poses. Weights and tolerances last as long as the number of poses does."""
        changes: dict[str, Any] = {"poses": self.poses_like(task.poses)}
        if len(self.poses) != len(task.poses):
            changes.update(weights=None, tolerances=None)
        return dataclasses.replace(task, **changes)

    def poses_like(self, earlier: Sequence[Sequence[float]]) -> list[Any]:
        """The poses of the frame on the body that `earlier` used, if two or more of those still agree on one.

        Reshaping a part moves its middle but not its motion, and must not change the linkage.
        """
        size = max(math.dist(pose[:2], self.poses[0][:2]) for pose in self.poses) or 1.0

        def same(one: Sequence[float], other: Sequence[float]) -> bool:
            return math.dist(one[:2], other[:2]) <= _SAME * size and abs(math.remainder(one[2] - other[2], 360)) < _SAME

        # A few frames are enough to find the one that the unedited poses share.
        frames = [(0.0, 0.0, 0.0), *(_seen_from(new, old) for new, old in zip(self.poses[:8], earlier))]
        options = [[_carried(pose, frame) for pose in self.poses] for frame in frames]
        best = max(options, key=lambda poses: max(sum(map(same, poses, earlier)), 1))
        return [tuple(earlier[i]) if i < len(earlier) and same(new, earlier[i]) else new for i, new in enumerate(best)]

    def seat(self, first: Sequence[float]) -> Any:
        """The placement of `part` in the body's frame, whose first pose is `first`."""
        return self.plane.multiply(placement_of(first)).inverse().multiply(global_placement(self.part))


def read_poses(references: Any, plane: Any = None) -> PoseTarget:
    """The poses of some copies of a part, in the order given, or of the lines of a sketch, in drawing order.

    A line gives its start and its direction, and a coordinate system its origin and its x axis. Copies give their
    middle, in the plane of their motion that touches their back. The axes are those of `plane` if they suit.
    TaskError says why there are no such poses.
    """
    references = as_references(references)
    if not references:
        raise TaskError("Nothing is selected. Select copies of a part, or a sketch with a line for each pose.")
    sources = list(dict.fromkeys(whole(obj) for obj, _ in references))
    if len(sources) > 1 and all(map(is_coordinate_system, sources)):
        ends = [global_placement(obj).multVec(FreeCAD.Vector(x, 0, 0)) for obj in sources for x in (0, 1)]
        return _from_ends(ends, container_placement(sources[0]), [(obj, ()) for obj in sources], plane)
    if len(sources) == 1 or all(is_sketch(obj) and (names or _has_one_edge(obj)) for obj, names in references):
        return _from_lines(references, plane)
    return _from_copies(sources, plane)


def placement_of(pose: Sequence[float]) -> Any:
    """A pose as a placement in its plane."""
    return FreeCAD.Placement(FreeCAD.Vector(pose[0], pose[1], 0), FreeCAD.Rotation(_Z, pose[2]))


def stands_of(copies: Sequence[Any]) -> list[Any]:
    """The global placements that would put the first where each is; TaskError if they are not its copies."""
    first, shape = copies[0], shapes.own_shape(copies[0])
    return [global_placement(first), *(_stand(copy, first, shape) for copy in copies[1:])]


def whole(obj: Any) -> Any:
    """The object that was meant. A click on a body selects its last feature, and one on a coordinate system an axis."""
    if obj.isDerivedFrom("PartDesign::Feature"):
        return obj.getParentGeoFeatureGroup() or obj
    return coordinate_system_of(obj) or obj


def _has_one_edge(sketch: Any) -> bool:
    return [isinstance(edge.Curve, Part.Line) for edge in Part.getShape(sketch).Edges] == [True]


def _from_lines(references: list[Reference], plane: Any) -> PoseTarget:
    name, first = name_of(references), references[0][0]
    if not is_sketch(first) and shapes.own_shape(first).Faces:
        raise TaskError(f"{name} is one pose. Hold Ctrl and select its copies too, in the order of the motion.")
    try:
        edges = edges_and_points(references, FreeCAD.Placement())[0]
    except TaskError as error:
        raise TaskError(f"{str(error).rpartition('. ')[0]}. Give one straight line for each pose.") from None
    for number, edge in enumerate(edges, 1):
        if not isinstance(edge.Curve, Part.Line):
            raise TaskError(f"Edge {number} of {name} is curved. Keep one straight line for each pose, and no more.")
    if len(edges) < 2:
        raise TaskError(f"A motion needs at least 2 lines, and {name} gives {len(edges)}. Draw one for each pose.")
    ends = [edge.valueAt(end) for edge in edges for end in edge.ParameterRange]
    return _from_ends(ends, global_placement(first), references, plane)


def _from_ends(ends: list[Any], home: Any, references: list[Reference], plane: Any) -> PoseTarget:
    """`ends` are the global start and end of a line for each pose, in turn. `home` gives the plane its axes."""
    plane = plane_for(ends, home, f"The motion in {name_of(references)}", plane)
    flat = [plane.inverse().multVec(end) for end in ends]
    return PoseTarget(_poses(flat[::2], [b - a for a, b in zip(flat[::2], flat[1::2])]), plane, references)


def _from_copies(copies: list[Any], plane: Any) -> PoseTarget:
    first, shape = copies[0], shapes.own_shape(copies[0])
    stands = stands_of(copies)
    box = _box(shape)
    middles = [stand.multVec(box.Center) for stand in stands]
    turns = [stand.Rotation.multiply(stands[0].Rotation.inverted()) for stand in stands]
    axis = max((FreeCAD.Vector(*turn.Q[:3]) for turn in turns), key=lambda vector: vector.Length)
    home = container_placement(first)
    if axis.Length < 1e-9:
        level = plane and FreeCAD.Placement(middles[0], plane.Rotation)
        found = plane_for(middles, home, "The motion of the copies", level)
        axis = found.Rotation.multVec(_Z)
    axis.normalize()
    if plane is None or axis.cross(plane.Rotation.multVec(_Z)).Length > _TILT:
        plane = plane_facing(home.Rotation.inverted().multVec(axis), home)
    normal = plane.Rotation.multVec(_Z)
    size = max(box.DiagonalLength, *(middle.distanceToPoint(middles[0]) for middle in middles))
    for copy, middle, turn in zip(copies, middles, turns):
        tilt, lift = turn.multVec(normal).getAngle(normal), abs((middle - middles[0]).dot(normal))
        if tilt > 2 * _TILT or lift > _TILT * size:
            fault = f"is tilted {math.degrees(tilt):.3g}° out of" if tilt > 2 * _TILT else f"lies {lift:.3g} mm off"
            raise TaskError(
                f"The motion is not planar: '{copy.Label}' {fault} the plane in which the others move. "
                "Turn all copies about parallel axes, and do not move them along those."
            )
    shape.Placement = plane.inverse().multiply(stands[0])
    plane = plane.multiply(FreeCAD.Placement(_Z * round(_box(shape).ZMin, 6), FreeCAD.Rotation()))
    # The angle is that of the part's x axis, unless that points out of the plane.
    along = FreeCAD.Vector(1, 0, 0)
    along = along if abs(stands[0].Rotation.multVec(along).dot(normal)) < 0.9 else FreeCAD.Vector(0, 1, 0)
    back = plane.inverse()
    directions = [back.multiply(stand).Rotation.multVec(along) for stand in stands]
    poses = _poses([back.multVec(middle) for middle in middles], directions)
    corners = [back.multiply(stand).multVec(box.getPoint(index)) for stand in stands for index in range(8)]
    return PoseTarget(poses, plane, [(copy, ()) for copy in copies], first, [complex(c.x, c.y) for c in corners])


def _box(shape: Any) -> Any:
    """The plain bounding box changes once a shape has been meshed for the screen."""
    return shape.optimalBoundingBox(False)


def _stand(copy: Any, first: Any, model: Any) -> Any:
    """The global placement that would put `model`, the shape of `first`, where `copy` is."""
    shape = shapes.own_shape(copy)
    wanted, found = (np.array([tuple(vertex.Point) for vertex in each.Vertexes]) for each in (model, shape))
    slack = _ALIKE * model.BoundBox.DiagonalLength
    if wanted.shape == found.shape and math.isclose(model.Area, shape.Area, rel_tol=100 * _ALIKE):
        if np.abs(wanted - found).max() <= slack:
            return global_placement(copy)
        # An imported or transformed copy has its place in its geometry. The turn is Kabsch's.
        here, there = wanted.mean(axis=0), found.mean(axis=0)
        left, spreads, right = np.linalg.svd((found - there).T @ (wanted - here))
        turn = left @ np.diag([1, 1, np.linalg.det(left @ right)]) @ right
        if spreads[1] > slack**2 and np.abs((wanted - here) @ turn.T + there - found).max() <= slack:
            rows = np.column_stack([turn, there - turn @ here]).ravel().tolist()
            return global_placement(copy).multiply(FreeCAD.Placement(FreeCAD.Matrix(*rows, 0, 0, 0, 1)))
        if np.abs(np.sort(wanted, axis=0) - np.sort(found, axis=0)).max() <= slack:
            return global_placement(copy)
    raise TaskError(
        f"'{copy.Label}' is not a copy of '{first.Label}': their shapes differ. "
        "Select copies, clones or links of one part."
    )


def _poses(places: Sequence[Any], directions: Sequence[Any]) -> list[Pose]:
    angles = np.degrees(np.unwrap([math.atan2(round(each.y, 14) + 0.0, each.x) for each in directions]))
    rows = np.round([(place.x, place.y, angle) for place, angle in zip(places, angles)], 10) + 0.0
    return [(x, y, angle) for x, y, angle in rows.tolist()]


def _seen_from(pose: Sequence[float], other: Sequence[float]) -> Pose:
    place = complex(other[0] - pose[0], other[1] - pose[1]) * cmath.rect(1, -math.radians(pose[2]))
    return place.real, place.imag, other[2] - pose[2]


def _carried(pose: Sequence[float], frame: Sequence[float]) -> Pose:
    place = complex(*pose[:2]) + complex(*frame[:2]) * cmath.rect(1, math.radians(pose[2]))
    return place.real, place.imag, pose[2] + frame[2]


from ..common.shapes import own_shape as own_shape  # noqa: E402,F401 TEMPORARY
