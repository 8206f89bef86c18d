"""The rider: the user's own part, shown moving with the body that a mechanism guides.

The rider holds a copy of the part's shape, so the objects that give the poses are never touched. An App::Link would do
that too, but FreeCAD 1.0.0 was seen to crash after undoing the creation of one.
"""

from __future__ import annotations

import math

import FreeCAD
import Part

from . import children
from .shapes import own_shape


def show_rider(obj: FreeCAD.DocumentObject, part: FreeCAD.DocumentObject | None) -> FreeCAD.DocumentObject | None:
    """Give `obj` a rider with the shape of `part`, and return it; take it off if `part` is None."""
    rider = children.parts_of(obj).get(children.RIDER)
    if part is None:
        if rider is not None:
            obj.Parts = [member for member in obj.Parts if member != rider]
            children.discard(obj, [rider])
        return None
    shape = own_shape(part)
    if rider is None:
        rider = children.new_part(obj, children.RIDER, "Rider")
        obj.Parts = [*obj.Parts, rider]
        obj.addObjects([rider])
        rider.Label = f"Moving {part.getLinkedObject(True).Label}"
        children.dress(obj)
    # A new shape is meshed anew, which a mere turn of the input should not wait for.
    if rider.Shape.isNull() or not _alike(own_shape(rider), shape):
        children.reshape(rider, shape)
    return rider


def _alike(one: Part.Shape, other: Part.Shape) -> bool:
    """Return whether two shapes have the same area and the same vertices."""
    first, second = ([shape.Area, *(c for vertex in shape.Vertexes for c in vertex.Point)] for shape in (one, other))
    return len(first) == len(second) and all(math.isclose(p, q, abs_tol=1e-7) for p, q in zip(first, second))
