"""Reading the poses of a motion task from a document.

A pose is (x, y, angle): the origin of a frame on the moving body, in mm, and the direction of its x axis, in degrees.
The user gives one line, one coordinate system or one copy of a part for each pose. Copies may stand anywhere in space,
so the plane of the motion is found from the axis about which they are turned.
"""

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

_ALIKE = 1e-5  # of the part's size: how far the vertices of two copies may differ
_TILT = 1e-4  # copies may lift off their plane by this share of the motion's size, and tilt by twice this in radians
_SAME = 1e-7  # poses this close are the same, in degrees and as a fraction of the motion's size
_Z = FreeCAD.Vector(0, 0, 1)


@dataclasses.dataclass(frozen=True)
class PoseTarget:
    """Poses as they were read from `references`. Each is (x, y, angle) in `plane`, a global placement.

    If they came from copies of a part, `part` is the first copy, and `corners` are the corners of all the copies'
    bounding boxes, as x + iy in the plane.
    """

    poses: list[Pose]
    plane: FreeCAD.Placement
    references: list[Reference]
    part: FreeCAD.DocumentObject | None = None
    corners: Sequence[complex] = ()

    def retarget(self, task: Any) -> Any:
        """Return the motion `task` with these poses. Weights and tolerances are kept if there are as many poses."""
        changes: dict[str, Any] = {"poses": self.poses_like(task.poses)}
        if len(self.poses) != len(task.poses):
            changes.update(weights=None, tolerances=None)
        return dataclasses.replace(task, **changes)

    def poses_like(self, earlier: Sequence[Sequence[float]]) -> list[Any]:
        """Return these poses for the same frame on the body that the `earlier` poses used.

        The frame of a copy is at the middle of the part. Reshaping the part moves that middle but not the motion, and
        must not change the linkage. So if another frame on the body reproduces two or more of the `earlier` poses, the
        frame that reproduces most is used.
        """
        size = max(math.dist(pose[:2], self.poses[0][:2]) for pose in self.poses) or 1.0

        def same(one: Sequence[float], other: Sequence[float]) -> bool:
            return math.dist(one[:2], other[:2]) <= _SAME * size and abs(math.remainder(one[2] - other[2], 360)) < _SAME

        # A few frames are enough to find the one that the unedited poses share.
        frames = [(0.0, 0.0, 0.0), *(_relative_pose(new, old) for new, old in zip(self.poses[:8], earlier))]
        options = [[_composed_pose(pose, frame) for pose in self.poses] for frame in frames]
        best = max(options, key=lambda poses: max(sum(map(same, poses, earlier)), 1))
        return [tuple(earlier[i]) if i < len(earlier) and same(new, earlier[i]) else new for i, new in enumerate(best)]

    def seat(self, first: Sequence[float]) -> FreeCAD.Placement:
        """Return the placement of `part` in the body's frame, given the `first` pose of that frame."""
        return self.plane.multiply(placement_of(first)).inverse().multiply(global_placement(self.part))


def read_poses(references: Any, plane: FreeCAD.Placement | None = None) -> PoseTarget:
    """Return the poses of some copies of a part, in the order given, or of a sketch's lines, in drawing order.

    A line gives its start and its direction, and a coordinate system gives its origin and its x axis. A copy gives the
    middle of its bounding box, projected onto the plane of motion that touches the back of the part. The axes are those
    of `plane` if it suits. Raises TaskError if the selection gives no planar poses.
    """
    references = as_references(references)
    if not references:
        raise TaskError("Nothing is selected. Select copies of a part, or a sketch with a line for each pose.")
    sources = list(dict.fromkeys(selected_object(obj) for obj, _ in references))
    if len(sources) > 1 and all(map(is_coordinate_system, sources)):
        ends = [global_placement(obj).multVec(FreeCAD.Vector(x, 0, 0)) for obj in sources for x in (0, 1)]
        return _from_ends(ends, container_placement(sources[0]), [(obj, ()) for obj in sources], plane)
    if len(sources) == 1 or all(is_sketch(obj) and (names or _has_one_edge(obj)) for obj, names in references):
        return _from_lines(references, plane)
    return _from_copies(sources, plane)


def placement_of(pose: Sequence[float]) -> FreeCAD.Placement:
    """Return a pose as a placement in its plane."""
    return FreeCAD.Placement(FreeCAD.Vector(pose[0], pose[1], 0), FreeCAD.Rotation(_Z, pose[2]))


def copy_placements(copies: Sequence[FreeCAD.DocumentObject]) -> list[FreeCAD.Placement]:
    """Return the global placement that would put the first copy where each one is.

    Raises TaskError if they differ in shape.
    """
    first, shape = copies[0], shapes.own_shape(copies[0])
    return [global_placement(first), *(_copy_placement(copy, first, shape) for copy in copies[1:])]


def selected_object(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Return the object that a click meant: the body of a PartDesign feature, or the coordinate system of an axis."""
    if obj.isDerivedFrom("PartDesign::Feature"):
        return obj.getParentGeoFeatureGroup() or obj
    return coordinate_system_of(obj) or obj


def _has_one_edge(sketch: FreeCAD.DocumentObject) -> bool:
    return [isinstance(edge.Curve, Part.Line) for edge in Part.getShape(sketch).Edges] == [True]


def _from_lines(references: list[Reference], plane: FreeCAD.Placement | None) -> PoseTarget:
    """Return one pose for each straight edge of the selection."""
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


def _from_ends(
    ends: list[FreeCAD.Vector], axes: FreeCAD.Placement, references: list[Reference], plane: FreeCAD.Placement | None
) -> PoseTarget:
    """Return the poses of lines whose global start and end alternate in `ends`. `axes` orients the plane."""
    plane = plane_for(ends, axes, f"The motion in {name_of(references)}", plane)
    flat = [plane.inverse().multVec(end) for end in ends]
    return PoseTarget(_poses(flat[::2], [b - a for a, b in zip(flat[::2], flat[1::2])]), plane, references)


def _from_copies(copies: list[FreeCAD.DocumentObject], plane: FreeCAD.Placement | None) -> PoseTarget:
    """Return one pose for each copy of a part, in the plane of their motion.

    The plane is square to the axis of the largest rotation from the first copy to another. If no copy is turned, it is
    the plane through their middles. A copy that is tilted out of that plane, or lifted off it, raises TaskError.
    """
    first, shape = copies[0], shapes.own_shape(copies[0])
    placements = copy_placements(copies)
    box = _box(shape)
    middles = [placement.multVec(box.Center) for placement in placements]
    rotations = [placement.Rotation.multiply(placements[0].Rotation.inverted()) for placement in placements]
    axis = max((FreeCAD.Vector(*rotation.Q[:3]) for rotation in rotations), key=lambda vector: vector.Length)
    own_frame = container_placement(first)
    if axis.Length < 1e-9:
        through_first = plane and FreeCAD.Placement(middles[0], plane.Rotation)
        found = plane_for(middles, own_frame, "The motion of the copies", through_first)
        axis = found.Rotation.multVec(_Z)
    axis.normalize()
    if plane is None or axis.cross(plane.Rotation.multVec(_Z)).Length > _TILT:
        plane = plane_facing(own_frame.Rotation.inverted().multVec(axis), own_frame)
    normal = plane.Rotation.multVec(_Z)
    size = max(box.DiagonalLength, *(middle.distanceToPoint(middles[0]) for middle in middles))
    for copy, middle, rotation in zip(copies, middles, rotations):
        tilt, lift = rotation.multVec(normal).getAngle(normal), abs((middle - middles[0]).dot(normal))
        if tilt > 2 * _TILT or lift > _TILT * size:
            fault = f"is tilted {math.degrees(tilt):.3g}° out of" if tilt > 2 * _TILT else f"lies {lift:.3g} mm off"
            raise TaskError(
                f"The motion is not planar: '{copy.Label}' {fault} the plane in which the others move. "
                "Turn all copies about parallel axes, and do not move them along those."
            )
    shape.Placement = plane.inverse().multiply(placements[0])
    plane = plane.multiply(FreeCAD.Placement(_Z * round(_box(shape).ZMin, 6), FreeCAD.Rotation()))
    # The angle is that of the part's x axis, unless that points out of the plane.
    along = FreeCAD.Vector(1, 0, 0)
    along = along if abs(placements[0].Rotation.multVec(along).dot(normal)) < 0.9 else FreeCAD.Vector(0, 1, 0)
    to_plane = plane.inverse()
    directions = [to_plane.multiply(placement).Rotation.multVec(along) for placement in placements]
    poses = _poses([to_plane.multVec(middle) for middle in middles], directions)
    corners = [to_plane.multiply(frame).multVec(box.getPoint(index)) for frame in placements for index in range(8)]
    return PoseTarget(poses, plane, [(copy, ()) for copy in copies], first, [complex(c.x, c.y) for c in corners])


def _box(shape: Part.Shape) -> FreeCAD.BoundBox:
    """Return the exact bounding box. The plain `BoundBox` changes once a shape has been meshed for the screen."""
    return shape.optimalBoundingBox(False)


def _copy_placement(
    copy: FreeCAD.DocumentObject, first: FreeCAD.DocumentObject, model: Part.Shape
) -> FreeCAD.Placement:
    """Return the global placement that would put `model`, the shape of `first`, where `copy` is."""
    shape = shapes.own_shape(copy)
    model_points, copy_points = (np.array([tuple(vertex.Point) for vertex in one.Vertexes]) for one in (model, shape))
    tolerance = _ALIKE * model.BoundBox.DiagonalLength
    if model_points.shape == copy_points.shape and math.isclose(model.Area, shape.Area, rel_tol=100 * _ALIKE):
        if np.abs(model_points - copy_points).max() <= tolerance:
            return global_placement(copy)
        # An imported or transformed copy has its position in its geometry. Kabsch's algorithm finds the rotation.
        model_centre, copy_centre = model_points.mean(axis=0), copy_points.mean(axis=0)
        left, singular_values, right = np.linalg.svd((copy_points - copy_centre).T @ (model_points - model_centre))
        rotation = left @ np.diag([1, 1, np.linalg.det(left @ right)]) @ right
        misfit = np.abs((model_points - model_centre) @ rotation.T + copy_centre - copy_points).max()
        if singular_values[1] > tolerance**2 and misfit <= tolerance:
            rows = np.column_stack([rotation, copy_centre - rotation @ model_centre]).ravel().tolist()
            return global_placement(copy).multiply(FreeCAD.Placement(FreeCAD.Matrix(*rows, 0, 0, 0, 1)))
        # A copy may list the same vertices in another order.
        if np.abs(np.sort(model_points, axis=0) - np.sort(copy_points, axis=0)).max() <= tolerance:
            return global_placement(copy)
    raise TaskError(
        f"'{copy.Label}' is not a copy of '{first.Label}': their shapes differ. "
        "Select copies, clones or links of one part."
    )


def _poses(places: Sequence[FreeCAD.Vector], directions: Sequence[FreeCAD.Vector]) -> list[Pose]:
    """Return the poses with these origins and x axes. The angles are unwrapped, and rounding noise is removed."""
    angles = np.degrees(np.unwrap([math.atan2(round(axis.y, 14) + 0.0, axis.x) for axis in directions]))
    rows = np.round([(place.x, place.y, angle) for place, angle in zip(places, angles)], 10) + 0.0
    return [(x, y, angle) for x, y, angle in rows.tolist()]


def _relative_pose(pose: Sequence[float], other: Sequence[float]) -> Pose:
    """Return the pose `other` as measured in the frame of `pose`."""
    place = complex(other[0] - pose[0], other[1] - pose[1]) * cmath.rect(1, -math.radians(pose[2]))
    return place.real, place.imag, other[2] - pose[2]


def _composed_pose(pose: Sequence[float], frame: Sequence[float]) -> Pose:
    """Return the pose of `frame`, which is fixed on a body, when that body is at `pose`. It undoes `_relative_pose`."""
    place = complex(*pose[:2]) + complex(*frame[:2]) * cmath.rect(1, math.radians(pose[2]))
    return place.real, place.imag, pose[2] + frame[2]
