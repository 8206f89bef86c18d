"""Reading a spatial task's target out of a document: the placements of some objects, or the axes of two shafts.

Reading again gives slightly different digits, which must not start a new search. So the functions named `..._like`
return the earlier values when nothing has really moved.
"""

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
from ..readers.poses import copy_placements, selected_object

_SAME = 1e-8  # radians, and shares of the distance from the origin
# Each kind of datum line, and its direction in its own frame. The first derives from the last, but runs along z.
_AXES = {"Part::DatumLine": (0, 0, 1), "PartDesign::Line": (0, 0, 1), "App::Line": (1, 0, 0)}


@dataclass(frozen=True)
class SpatialTarget:
    """The poses of some objects, as [x, y, z, qx, qy, qz, qw] in the global placement `plane`.

    `part` is the first object, if it has solids to show on the guided body.
    """

    poses: list[Point]
    plane: FreeCAD.Placement
    references: list[Reference]
    part: FreeCAD.DocumentObject | None = None

    @property
    def orientations(self) -> list[Point]:
        return [pose[3:] for pose in self.poses]


def read_placements(references: Any, plane: FreeCAD.Placement | None = None) -> SpatialTarget:
    """Return the poses of objects, in the order given. A copy whose place is in its geometry counts as placed there."""
    sources = list(dict.fromkeys(selected_object(obj) for obj, _ in as_references(references)))
    if not sources:
        raise TaskError("Nothing is selected. Select one placed object for each pose.")
    for obj in sources:
        if not hasattr(obj, "Placement"):
            raise TaskError(f"'{obj.Label}' has no placement. Select parts, links or coordinate systems.")
    if len(sources) == 1:
        raise TaskError(f"'{sources[0].Label}' is one pose. Hold Ctrl and select the others too, in their order.")
    try:
        placements = copy_placements(sources)
    except TaskError:
        placements = [global_placement(obj) for obj in sources]
    plane = FreeCAD.Placement() if plane is None else plane
    seen = [plane.inverse().multiply(placement) for placement in placements]
    poses = [(*frame.Base, *frame.Rotation.Q) for frame in seen]
    return SpatialTarget(poses, plane, [(obj, ()) for obj in sources], solid_part(sources[0]))


def solid_part(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    """Return `obj` if it has solids to show on the body, and otherwise None."""
    try:
        return obj if own_shape(obj).Solids else None
    except TaskError:
        return None


def read_shaft(reference: Reference, plane: FreeCAD.Placement | None = None) -> Point:
    """Return the axis [x, y, z, dx, dy, dz] of a straight or circular edge, a round face or a datum axis."""
    obj, names = reference
    name = names[0] if names else ""
    source, home = located(obj, name)
    datum = next((axis for kind, axis in _AXES.items() if source.isDerivedFrom(kind)), None)
    if datum is not None:
        point, axis = FreeCAD.Vector(), FreeCAD.Vector(*datum)
    else:
        home = container_placement(obj)
        try:
            point, axis = _axis_of(_picked_shape(obj, name))
        except (TaskError, TypeError):  # a curve of a kind that FreeCAD does not wrap raises TypeError
            what = f"{name.lstrip('?')} of '{obj.Label}'" if name else f"'{obj.Label}'"
            raise TaskError(
                f"{what} has no axis. Select a straight edge, a circular edge, a cylindrical face or a datum axis."
            ) from None
        # The sense of an edge or a face is an accident of modelling.
        axis = axis * math.copysign(1, max(axis, key=abs))
    home = home if plane is None else plane.inverse().multiply(home)
    return tuple(round(value, 12) + 0.0 for value in (*home.multVec(point), *home.Rotation.multVec(axis)))


def _picked_shape(obj: FreeCAD.DocumentObject, name: str) -> Part.Shape:
    """Return the picked element, or the round face whose seam it is. A seam looks like a straight edge."""
    shape, faces = element(obj, name), element(obj, "").Faces
    if shape.ShapeType == "Edge":
        seamed = (face for face in faces for edge in face.Edges if edge.isSeam(face) and _alike(edge, shape))
        return next(seamed, shape)
    return shape


def _alike(edge: Part.Edge, other: Any) -> bool:
    return bool(abs(edge.Length - other.Length) + edge.CenterOfMass.distanceToPoint(other.CenterOfMass) < 1e-7)


def _axis_of(shape: Part.Shape) -> tuple[Any, Any]:
    """Return a point and a direction: the axis of one edge, or of faces whose round ones share an axis."""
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
    """Return whether two axes [x, y, z, dx, dy, dz] are the same line, in either sense."""
    (point, axis), (other_point, other_axis) = np.reshape([shaft, other], (2, 2, 3))
    offset = (other_point - point) / (1 + np.linalg.norm([point, other_point]))
    directions = [other_axis / np.linalg.norm(other_axis), offset]
    return bool(np.abs(np.cross(axis / np.linalg.norm(axis), directions)).max() <= _SAME)


def shaft_like(shaft: Point, earlier: Sequence[float]) -> Point:
    """Return `shaft` in the sense of the `earlier` one, or the earlier one itself if they are the same line."""
    if _in_line(shaft, earlier):
        return tuple(earlier)
    return shaft if np.dot(shaft[3:], earlier[3:]) >= 0 else reversed_shaft(shaft)


def reversed_shaft(shaft: Sequence[float]) -> Point:
    return (*shaft[:3], *(0.0 - value for value in shaft[3:]))


def rows_like(rows: Sequence[Point], earlier: Sequence[Sequence[float]]) -> Any:
    """Return the poses or orientations in `rows`, or the `earlier` ones if only rounding tells them apart."""
    if len(rows) != len(earlier):
        return rows
    new, old = (Poses.of([(0, 0, 0, *row)[-7:] for row in table]) for table in (rows, earlier))
    shift = np.abs(new.origins - old.origins).max() / (1 + np.abs(old.origins).max())
    return earlier if max(shift, np.abs(new.turns - old.turns).max()) <= _SAME else rows


def bodies_of(task: Any, references: Sequence[Reference]) -> tuple[list[Reference], list[Reference]]:
    """Split a target into the references that give the poses, and any after them that give a chain's orientations."""
    count = len(task.poses)
    both = isinstance(task, SpatialChainTask) and len(references) == 2 * count
    return (list(references[:count]), list(references[count:])) if both else (list(references), [])


def single(references: Sequence[Reference]) -> list[Reference]:
    """Return one reference for each subelement, since a selection gathers those of one object."""
    return [(obj, (name,) if name else ()) for obj, names in references for name in names or ("",)]


def retarget(task: Any, references: Sequence[Reference], plane: FreeCAD.Placement) -> Any:
    """Return the task with the poses or shafts that the references have now, as seen from `plane`.

    If nothing has moved, this is the very same task object.
    """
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
