"""Operations on FreeCAD shapes that several families of mechanism need."""

from __future__ import annotations

from typing import Any, Sequence

import FreeCAD
import Part

from ...core.errors import TaskError


def own_shape(obj: FreeCAD.DocumentObject) -> Part.Shape:
    """Return the shape of a part, body, link or App::Part in its own frame."""
    try:
        shape = Part.getShape(obj)
    except (RuntimeError, ValueError, Part.OCCError):
        shape = Part.Shape()
    if shape.isNull() or not shape.Vertexes or not hasattr(obj, "Placement"):
        raise TaskError(f"'{obj.Label}' has no shape. Select copies of a part, or a sketch with a line for each pose.")
    shape = Part.Compound([shape])
    shape.Placement = obj.Placement.inverse()
    return Part.Compound([shape])


def placed_copy(shape: Part.Shape, placement: FreeCAD.Placement) -> Part.Shape:
    copy = shape.copy()
    copy.Placement = placement
    return copy


def united(solids: Sequence[Any]) -> Part.Shape:
    """Return the union of some solids. If OpenCASCADE fails or loses volume, they are left overlapping."""
    first, *others = solids
    try:
        union = first.fuse(others) if others else first
        # A union cannot be smaller than its largest solid. The factor allows for the error in measuring volumes.
        if union.Solids and union.isValid() and union.Volume > 0.999 * max(solid.Volume for solid in solids):
            return Part.Compound(union.Solids)
    except (Part.OCCError, ValueError):
        pass
    return Part.Compound(solids)


def broadest_face(solid: Part.Shape) -> Part.Face | None:
    """Return the largest face that is parallel to the XY plane, or None. Of two equal ones it takes the back."""
    planar = (face for face in solid.Faces if isinstance(face.Surface, Part.Plane))
    level = [face for face in planar if abs(face.Surface.Axis.z) > 1 - 1e-9]
    return max(level, key=lambda face: (round(face.Area, 6), -face.CenterOfMass.z), default=None)


def flat_side(name: str, solid: Part.Shape) -> Part.Face:
    """Return the face by which the plate called `name` is cut from a sheet. Raises TaskError if it has none."""
    face = broadest_face(solid)
    if face is None:
        raise TaskError(f"'{name}' has no flat side left to cut it by. Export it as STEP or STL.")
    return face
