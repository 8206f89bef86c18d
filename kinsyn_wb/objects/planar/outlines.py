"""Flat outlines of plates, made of true lines and arcs. Points are complex numbers, in mm."""

from __future__ import annotations

import cmath
from typing import Any, Iterable, Sequence

import FreeCAD
import Part

from ...core.numerics.convex import cross, hull
from ..common.placements import vector


def unit(v: complex) -> complex:
    return v / abs(v)


def sides(corners: Sequence[complex]) -> list[tuple[complex, complex]]:
    return list(zip(corners, [*corners[1:], *corners[:1]]))


def inset(corners: Sequence[complex], depth: float) -> list[complex]:
    """What is left of a convex polygon when every side moves inwards by `depth`; perhaps nothing."""
    left = list(corners)
    for start, end in sides(corners):
        along, kept = unit(end - start), []
        for p, q in sides(left):
            inside_p, inside_q = cross(along, p - start) - depth, cross(along, q - start) - depth
            if inside_p >= 0:
                kept.append(p)
            if inside_p * inside_q < 0:
                kept.append(p + (q - p) * inside_p / (inside_p - inside_q))
        left = kept
    return left


def rounded(points: Iterable[complex], radius: float) -> Any:
    """The wire that passes round `points` at `radius`, like a belt round equal pulleys."""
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


def polygon(corners: Sequence[complex]) -> Any:
    return Part.makePolygon([vector(corner) for corner in (*corners, corners[0])])


def prism(outline: Any, bottom: float, top: float, holes: Sequence[Any] = ()) -> Any:
    """The solid inside `outline` between two heights. It is invalid if any of the wires cross."""
    wires = [wire.copy() for wire in (outline, *holes)]
    for wire in wires:
        wire.transformShape(FreeCAD.Placement(vector(0j, bottom), FreeCAD.Rotation()).toMatrix(), True)
    face = Part.makeFace(wires, "Part::FaceMakerCheese") if holes else Part.Face(wires[0])
    return face.extrude(vector(0j, top - bottom))
