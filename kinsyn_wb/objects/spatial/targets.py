"""Reading a spatial task's target out of a document: the placements of objects, or two shafts."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Sequence

import FreeCAD
import numpy as np
import Part

from ...core.errors import TaskError
from ...core.spatial.model import Point
from ...core.spatial.poses import Poses
from ...core.tasks import RssrTask, SpatialChainTask
from ..common.placements import container_placement, global_placement
from ..common.references import Reference, as_references, element, located
from ..common.shapes import own_shape
from ..readers.poses import stands_of, whole

_SAME = 1e-8  # radians, and shares of the distance from the origin
# Each kind of datum line, and its direction in its own frame. The first derives from the last, but runs along z.
_AXES = {"Part::DatumLine": (0, 0, 1), "PartDesign::Line": (0, 0, 1), "App::Line": (1, 0, 0)}


@dataclass(frozen=True)
class SpatialTarget:
    """`poses` are [x, y, z, qx, qy, qz, qw], seen from the global placement `plane`. `part` is the first, if solid."""

    poses: list[Point]
    plane: Any
    references: list[Reference]
    part: Any = None

    @property
    def orientations(self) -> list[Point]:
        return [pose[3:] for pose in self.poses]


def read_placements(references: Any, plane: Any = None) -> SpatialTarget:
    """The placements of objects, in the order given. A copy whose place is in its geometry counts as placed there."""
    sources = list(dict.fromkeys(whole(obj) for obj, _ in as_references(references)))
    if not sources:
        raise TaskError("Nothing is selected. Select one placed object for each pose.")
    for obj in sources:
        if not hasattr(obj, "Placement"):
            raise TaskError(f"'{obj.Label}' has no placement. Select parts, links or coordinate systems.")
    if len(sources) == 1:
        raise TaskError(f"'{sources[0].Label}' is one pose. Hold Ctrl and select the others too, in their order.")
    try:
        stands = stands_of(sources)
    except TaskError:
        stands = [global_placement(obj) for obj in sources]
    plane = FreeCAD.Placement() if plane is None else plane
    seen = [plane.inverse().multiply(stand) for stand in stands]
    poses = [(*each.Base, *each.Rotation.Q) for each in seen]
    return SpatialTarget(poses, plane, [(obj, ()) for obj in sources], solid_part(sources[0]))


def solid_part(obj: Any) -> Any:
    """`obj`, if it has a shape to show on the body."""
    try:
        return obj if own_shape(obj).Solids else None
    except TaskError:
        return None


def read_shaft(reference: Reference, plane: Any = None) -> Point:
    """The axis [x, y, z, dx, dy, dz] of a straight or circular edge, a round face or a datum axis."""
    obj, names = reference
    name = names[0] if names else ""
    source, home = located(obj, name)
    datum = next((axis for kind, axis in _AXES.items() if source.isDerivedFrom(kind)), None)
    if datum is not None:
        point, axis = FreeCAD.Vector(), FreeCAD.Vector(*datum)
    else:
        home = container_placement(obj)
        try:
            point, axis = _axis_of(_meant(obj, name))
        except (TaskError, TypeError):  # a curve of a kind that FreeCAD does not wrap raises TypeError
            what = f"{name.lstrip('?')} of '{obj.Label}'" if name else f"'{obj.Label}'"
            raise TaskError(
                f"{what} has no axis. Select a straight edge, a circular edge, a cylindrical face or a datum axis."
            ) from None
        # The sense of an edge or a face is an accident of modelling.
        axis = axis * math.copysign(1, max(axis, key=abs))
    home = home if plane is None else plane.inverse().multiply(home)
    return tuple(round(value, 12) + 0.0 for value in (*home.multVec(point), *home.Rotation.multVec(axis)))


def _meant(obj: Any, name: str) -> Any:
    """The seam of a round face looks like a straight edge, but it is the face's axis that is wanted."""
    shape, faces = element(obj, name), element(obj, "").Faces
    if shape.ShapeType == "Edge":
        seamed = (face for face in faces for edge in face.Edges if edge.isSeam(face) and _alike(edge, shape))
        return next(seamed, shape)
    return shape


def _alike(edge: Any, other: Any) -> bool:
    return bool(abs(edge.Length - other.Length) + edge.CenterOfMass.distanceToPoint(other.CenterOfMass) < 1e-7)


def _axis_of(shape: Any) -> tuple[Any, Any]:
    """Of one edge, or of faces whose round ones share an axis."""
    if not shape.Faces and len(shape.Edges) == 1:
        edge = shape.Edges[0]
        if isinstance(edge.Curve, Part.Line):
            return edge.CenterOfMass, edge.Curve.Direction
        if isinstance(edge.Curve, Part.Circle):
            return edge.Curve.Location, edge.Curve.Axis
    rounds = [face for face in shape.Faces if isinstance(face.Surface, (Part.Cylinder, Part.Cone))]
    lines = [(face.Surface.Center, face.Surface.Axis) for face in rounds]
    if not lines and len(shape.Faces) == 1 and len(shape.Faces[0].OuterWire.Edges) == 1:
        return _axis_of(shape.Faces[0].OuterWire)  # the end of a shaft
    if not lines or not all(_in_line(np.ravel(lines[0]), np.ravel(line)) for line in lines):
        raise TaskError("It has no one axis.")
    centre, axis = lines[0]
    return centre + axis * (rounds[0].CenterOfMass - centre).dot(axis), axis


def _in_line(shaft: Any, other: Any) -> bool:
    (point, axis), (other_point, other_axis) = np.reshape([shaft, other], (2, 2, 3))
    ways = [other_axis / np.linalg.norm(other_axis), (other_point - point) / (1 + np.linalg.norm([point, other_point]))]
    return bool(np.abs(np.cross(axis / np.linalg.norm(axis), ways)).max() <= _SAME)


def shaft_like(shaft: Point, earlier: Sequence[float]) -> Point:
    """`shaft` in the sense of the `earlier` one, or that itself if they are one line."""
    if _in_line(shaft, earlier):
        return tuple(earlier)
    return shaft if np.dot(shaft[3:], earlier[3:]) >= 0 else reversed_shaft(shaft)


def reversed_shaft(shaft: Sequence[float]) -> Point:
    return (*shaft[:3], *(0.0 - value for value in shaft[3:]))


def rows_like(rows: Sequence[Point], earlier: Sequence[Sequence[float]]) -> Any:
    """Poses or orientations; the `earlier` ones themselves if only rounding tells them apart."""
    if len(rows) != len(earlier):
        return rows
    new, old = (Poses.of([(0, 0, 0, *row)[-7:] for row in each]) for each in (rows, earlier))
    shift = np.abs(new.origins - old.origins).max() / (1 + np.abs(old.origins).max())
    return earlier if max(shift, np.abs(new.turns - old.turns).max()) <= _SAME else rows


def bodies_of(task: Any, references: Sequence[Reference]) -> tuple[list[Reference], list[Reference]]:
    """The references that give the poses, and those after them that give a chain's orientations."""
    count = len(task.poses)
    both = isinstance(task, SpatialChainTask) and len(references) == 2 * count
    return (list(references[:count]), list(references[count:])) if both else (list(references), [])


def single(references: Sequence[Reference]) -> list[Reference]:
    """One reference for each subelement, since a selection gathers those of an object."""
    return [(obj, (name,) if name else ()) for obj, names in references for name in names or ("",)]


def retarget(task: Any, references: Sequence[Reference], plane: Any) -> Any:
    """The task with the poses or the shafts that the references have now, as seen from `plane`."""
    if isinstance(task, RssrTask):
        picked = single(references)
        if len(picked) != 2:
            raise TaskError(f"The target names {len(picked)} shafts. Give two: the input's, and then the output's.")
        changes = {"shafts": tuple(shaft_like(read_shaft(new, plane), old) for new, old in zip(picked, task.shafts))}
    else:
        guided, first = bodies_of(task, references)
        changes = {"poses": rows_like(read_placements(guided, plane).poses, task.poses)}
        if first:
            changes["orientations"] = rows_like(read_placements(first, plane).orientations, task.orientations)
    return task if all(getattr(task, name) == value for name, value in changes.items()) else replace(task, **changes)


Placements = SpatialTarget  # TEMPORARY
