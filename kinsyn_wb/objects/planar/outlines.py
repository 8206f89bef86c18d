"""Flat outlines made of true lines and arcs, and the prisms that are extruded from them.

Points are complex numbers x + iy, in mm. The corners of a polygon run anticlockwise.
"""

from __future__ import annotations

import cmath
from typing import Iterable, Sequence

import FreeCAD
import Part

from ...core.numerics.convex import cross, hull
from ..common.placements import vector


def unit(v: complex) -> complex:
    return v / abs(v)


def sides(corners: Sequence[complex]) -> list[tuple[complex, complex]]:
    """Return the (start, end) of each side of a closed polygon."""
    return list(zip(corners, [*corners[1:], *corners[:1]]))


def inset(corners: Sequence[complex], depth: float) -> list[complex]:
    """Return the corners of a convex polygon after every side has moved inwards by `depth`. There may be none left."""
    remaining = list(corners)
    for start, end in sides(corners):
        along, kept = unit(end - start), []
        for p, q in sides(remaining):
            inside_p, inside_q = cross(along, p - start) - depth, cross(along, q - start) - depth
            if inside_p >= 0:
                kept.append(p)
            if inside_p * inside_q < 0:
                kept.append(p + (q - p) * inside_p / (inside_p - inside_q))
        remaining = kept
    return remaining


def rounded(points: Iterable[complex], radius: float) -> Part.Wire:
    """Return the wire that passes round `points` at a distance of `radius`, like a belt round equal pulleys."""
    corners = hull(points, 0.01 * radius)
    if len(corners) == 1:
        return Part.Wire(Part.makeCircle(radius, vector(corners[0])))
    outwards = [-1j * radius * unit(end - start) for start, end in sides(corners)]
    edges = []
    for index, (start, end) in enumerate(sides(corners)):
        before, after = outwards[index - 1], outwards[index]
        middle = before * cmath.exp(0.5j * abs(cmath.phase(after / before)))
        edges.append(Part.Arc(vector(start + before), vector(start + middle), vector(start + after)).toShape())
        edges.append(Part.makeLine(vector(start + after), vector(end + after)))
    return Part.Wire(edges)


def polygon(corners: Sequence[complex]) -> Part.Wire:
    return Part.makePolygon([vector(corner) for corner in (*corners, corners[0])])


def prism(outline: Part.Wire, bottom: float, top: float, holes: Sequence[Part.Wire] = ()) -> Part.Solid:
    """Return the solid inside `outline` and outside `holes`, between two heights. It is invalid if any wires cross."""
    wires = [wire.copy() for wire in (outline, *holes)]
    for wire in wires:
        wire.transformShape(FreeCAD.Placement(vector(0j, bottom), FreeCAD.Rotation()).toMatrix(), True)
    face = Part.makeFace(wires, "Part::FaceMakerCheese") if holes else Part.Face(wires[0])
    return face.extrude(vector(0j, top - bottom))
