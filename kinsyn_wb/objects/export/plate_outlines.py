"""The outlines of the plates, read from their solids, so that what the user cut into one is cut on the sheet too."""

from __future__ import annotations

import math
from typing import Any

import Part

from ...core.files.layout import Edge, Layout, Plate, lay_out
from ..families import family_of

_SAG = 0.002  # mm between a free-form curve and the short lines that stand for it


def layout_of(obj: Any) -> Layout:
    return lay_out([_plate(label, face) for label, face in family_of(obj).plate_faces(obj)])


def _plate(label: str, face: Any) -> Plate:
    holes = [wire for wire in face.Wires if not wire.isSame(face.OuterWire)]
    return Plate(label, [_loop(wire) for wire in (face.OuterWire, *holes)])


def _loop(wire: Any) -> list[Edge]:
    """The edges of a wire, end to end. Arcs that continue each other are one, so a split hole is a circle again."""
    runs = [_edges(edge) for edge in wire.OrderedEdges]
    if runs[1:] and _gap(runs[0][0].start, runs[1]) < _gap(runs[0][-1].end, runs[1]) - 1e-7:
        runs[0] = _backwards(runs[0])
    loop = runs[0]
    for run in runs[1:]:
        last = loop[-1]
        first, *rest = run if abs(run[0].start - last.end) <= abs(run[-1].end - last.end) else _backwards(run)
        if first.sweep * last.sweep > 0 and abs(first.centre - last.centre) < 1e-7:
            loop[-1] = last._replace(end=first.end, sweep=last.sweep + first.sweep)
        else:
            loop += [first, *rest]
    return loop


def _gap(point: complex, run: list[Edge]) -> float:
    return min(abs(point - run[0].start), abs(point - run[-1].end))


def _backwards(run: list[Edge]) -> list[Edge]:
    return [Edge(edge.end, edge.start, edge.centre, -edge.sweep) for edge in reversed(run)]


def _edges(edge: Any) -> list[Edge]:
    curve, (first, last) = edge.Curve, edge.ParameterRange
    start, end = _flat(edge.valueAt(first)), _flat(edge.valueAt(last))
    if isinstance(curve, Part.Circle):
        return [Edge(start, end, _flat(curve.Location), math.copysign(last - first, curve.Axis.z))]
    if isinstance(curve, Part.Line):
        return [Edge(start, end)]
    points = [_flat(point) for point in edge.discretize(Deflection=_SAG)]
    return [Edge(*pair) for pair in zip(points, points[1:])]


def _flat(point: Any) -> complex:
    return complex(point.x, point.y)
