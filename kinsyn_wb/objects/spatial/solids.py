"""Turning the cylinders, balls and sockets of a `SpatialModel` into FreeCAD solids."""

from __future__ import annotations

import math
from typing import Sequence

import numpy as np
import Part
from FreeCAD import Matrix, Placement, Rotation, Vector

from ...core.arrays import RealArray
from ...core.spatial.poses import Poses
from ..common.shapes import united
from .model import BALL, WALL, Ball, Cylinder, Primitive

_Z = Vector(0, 0, 1)


def placement_of(frame: Poses) -> Placement | None:
    """Return one pose as a Placement, or None if it is NaN because the mechanism cannot go there."""
    rows = np.column_stack([frame.turns, frame.origins]).ravel()
    return Placement(Matrix(*rows.tolist(), 0, 0, 0, 1)) if np.isfinite(rows).all() else None


def shape_of(forms: Sequence[Primitive]) -> Part.Shape:
    """Return the union of a member's forms."""
    balls = [form for form in forms if isinstance(form, Ball)]
    return united([_solid(_trimmed(form, balls) if isinstance(form, Cylinder) else form) for form in forms])


def curve_through(points: RealArray) -> Part.Shape:
    """Return one edge through points shaped (points, 3), or a vertex if they are all the same."""
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    poles = [Vector(*point) for point in points[np.append(True, steps > 1e-6)].tolist()]
    if len(poles) < 2:
        return Part.Compound([Part.Vertex(poles[0])])
    curve = Part.BSplineCurve()
    curve.buildFromPoles(poles, False, 1)
    return curve.toShape()


def _trimmed(bar: Cylinder, balls: Sequence[Ball]) -> Cylinder:
    """Shorten a cylinder by most of what a ball hides at either end, which leaves the union as it was.

    Cylinders that meet at a ball's centre cut through each other, and those unseen curves take most of a union's time.
    """
    start, end = np.array(bar.start, float), np.array(bar.end, float)
    length = math.dist(start, end)
    hidden = [
        max((ball.radius**2 - bar.radius**2 for ball in balls if math.dist(ball.centre, tip) < 1e-9), default=0.0)
        for tip in (start, end)
    ]
    first, last = (min(0.9 * math.sqrt(max(square, 0)) / length, 0.4) * (end - start) for square in hidden)
    return bar._replace(start=tuple((start + first).tolist()), end=tuple((end - last).tolist()))


def _solid(form: Primitive) -> Part.Shape:
    """Return the solid of one form. A socket is the ring sector between two arcs, revolved about its axis."""
    if isinstance(form, Ball):
        return Part.makeSphere(form.radius, Vector(*form.centre), Vector(*form.pole))
    if isinstance(form, Cylinder):
        start, along = Vector(*form.start), Vector(*form.end) - Vector(*form.start)
        bar = Part.makeCylinder(form.radius, along.Length, start, along)
        return bar.cut(Part.makeCylinder(form.bore, along.Length, start, along)) if form.bore else bar
    angles = [math.radians(share * form.cover) for share in (0, 0.5, 1)]
    inner, outer = (
        [Vector(math.sin(angle), 0, math.cos(angle)) * radius for angle in angles]
        for radius in (form.radius, form.radius * WALL / BALL)
    )
    edges = [Part.Arc(*inner), Part.LineSegment(inner[2], outer[2]), Part.Arc(*outer[::-1])]
    profile = Part.Wire([edge.toShape() for edge in (*edges, Part.LineSegment(outer[0], inner[0]))])
    cup = Part.Face(profile).revolve(Vector(), _Z, 360)
    cup.Placement = Placement(Vector(*form.centre), Rotation(_Z, Vector(*form.back)))
    return cup
