"""The outlines of a mechanism's plates as lines and arcs, laid out on a sheet for DXF and SVG.

The outlines are read from the solids, so that whatever the user has cut into a plate is cut on the sheet too.
"""

from __future__ import annotations

import math

import FreeCAD
import Part

from ...core.files.nesting import CuttingSheet, Plate, lay_out
from ...core.numerics.edges import Edge
from ..families import family_of
from ..readers.sketch_geometry import plane_point

_SAG = 0.002  # mm between a free-form curve and the short lines that stand for it


def layout_of(obj: FreeCAD.DocumentObject) -> CuttingSheet:
    """Return the cutting sheet, with all the plates of `obj` side by side."""
    return lay_out([_plate(label, face) for label, face in family_of(obj).plate_faces(obj)])


def _plate(label: str, face: Part.Face) -> Plate:
    holes = [wire for wire in face.Wires if not wire.isSame(face.OuterWire)]
    return Plate(label, [_loop(wire) for wire in (face.OuterWire, *holes)])


def _loop(wire: Part.Wire) -> list[Edge]:
    """Return the edges of a wire, end to end. Arcs that continue each other are merged, as in a split hole."""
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
    """Return the distance from `point` to the nearer end of a run of edges."""
    return min(abs(point - run[0].start), abs(point - run[-1].end))


def _backwards(run: list[Edge]) -> list[Edge]:
    return [Edge(edge.end, edge.start, edge.centre, -edge.sweep) for edge in reversed(run)]


def _edges(edge: Part.Edge) -> list[Edge]:
    """Return a FreeCAD edge as one line, one arc, or for any other curve a run of short lines."""
    curve, (first, last) = edge.Curve, edge.ParameterRange
    start, end = plane_point(edge.valueAt(first)), plane_point(edge.valueAt(last))
    if isinstance(curve, Part.Circle):
        return [Edge(start, end, plane_point(curve.Location), math.copysign(last - first, curve.Axis.z))]
    if isinstance(curve, Part.Line):
        return [Edge(start, end)]
    points = [plane_point(point) for point in edge.discretize(Deflection=_SAG)]
    return [Edge(*pair) for pair in zip(points, points[1:])]
