"""The geometry of a sketch: what was drawn in it, and what was projected into it from other objects.

From FreeCAD 1.1 a projected (external) edge can be defining geometry, which is part of the sketch's shape although
`Geometry` does not list it. People also project edges only to take dimensions from them, and those must not spoil a
drawing that is complete without them. So beside drawn curves, a projected curve counts only if it joins them, or if
it closes an outline of its own where outlines are wanted.
"""

from __future__ import annotations

from typing import NamedTuple, Sequence

import FreeCAD
import numpy as np
import Part
import Sketcher

from ...core.arrays import BoolArray, ComplexArray

_FIRST_PROJECTED = -3  # the Sketcher counts projected elements downwards from here; -1 and -2 are its two axes
_JOINED = 0.02  # of the drawing's size: ends this close were meant to meet, so that a small gap is reported
SAME_POINT = 1e-7  # mm: points this close are one, as they are to OpenCASCADE


class SketchElement(NamedTuple):
    """One curve or point of a sketch. `geometry_id` is the number by which the sketch's constraints refer to it."""

    geometry_id: int
    geometry: Part.Geometry
    construction: bool

    @property
    def projected(self) -> bool:
        return self.geometry_id < 0

    @property
    def name(self) -> str:
        """The name that the Sketcher gives the element while the sketch is being edited."""
        if self.projected:
            return f"ExternalEdge{_FIRST_PROJECTED - self.geometry_id + 1}"
        return f"Edge{self.geometry_id + 1}"


def elements_of(sketch: FreeCAD.DocumentObject) -> list[SketchElement]:
    """Return the drawn elements in drawing order, and then the projected ones, all in the sketch's own frame."""
    drawn = [SketchElement(index, curve, sketch.getConstruction(index)) for index, curve in enumerate(sketch.Geometry)]
    # FreeCAD shows its projected geometry to Python from 1.0. Before that, none of it is defining.
    projected = [
        SketchElement(_FIRST_PROJECTED - index, curve, not _is_defining(sketch, curve))
        for index, curve in enumerate(getattr(sketch, "ExternalGeo", ())[2:])
    ]
    return drawn + projected


def curves_of(elements: Sequence[SketchElement], *, outlines: bool) -> list[SketchElement]:
    """Return the curves that make up a drawing, without construction geometry or projected edges that stand apart.

    With `outlines`, projected edges that stand apart are kept if they form a closed outline.
    """
    curves = [item for item in elements if not item.construction and not isinstance(item.geometry, Part.Point)]
    projected = np.array([item.projected for item in curves])
    if projected.all() or not projected.any():
        return curves
    ends = np.array([_ends(item.geometry) for item in curves])
    reach = max(_JOINED * float(np.hypot(np.ptp(ends.real), np.ptp(ends.imag))), SAME_POINT)
    kept = _connected(ends, ~projected, reach)
    if outlines:
        has_loose_end = np.array([any((np.abs(ends - end) <= reach).sum() == 1 for end in pair) for pair in ends])
        kept |= ~_connected(ends, has_loose_end, reach)
    return [item for item, keep in zip(curves, kept) if keep]


def _is_defining(sketch: FreeCAD.DocumentObject, geometry: Part.Geometry) -> bool:
    """Return whether projected `geometry` is part of the sketch's shape, and not only there for reference."""
    if isinstance(geometry, Part.Point):
        # FreeCAD 1.1 hands out a projected point without its flags, but its shape holds the defining ones.
        place = sketch.Placement.multVec(geometry.toShape().Point)
        return any(vertex.Point.distanceToPoint(place) < SAME_POINT for vertex in sketch.Shape.Vertexes)
    return bool(Sketcher.ExternalGeometryFacade(geometry).testFlag("Defining"))


def _connected(ends: ComplexArray, seeds: BoolArray, reach: float) -> BoolArray:
    """Flag the curves that are joined end to end to any of the flagged `seeds`. `ends` is shaped (curves, 2)."""
    found, waiting = seeds.copy(), list(ends[seeds].ravel())
    while waiting:
        joined = ~found & (np.abs(ends - waiting.pop()) <= reach).any(axis=1)
        found |= joined
        waiting.extend(ends[joined].ravel())
    return found


def _ends(curve: Part.Curve) -> list[complex]:
    return [plane_point(curve.value(end)) for end in (curve.FirstParameter, curve.LastParameter)]


def plane_point(point: FreeCAD.Vector) -> complex:
    """Return the x and y of a vector as the point x + iy."""
    return complex(point.x, point.y)
