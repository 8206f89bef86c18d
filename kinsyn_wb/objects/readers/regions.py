"""Reading regions from a document: closed outlines, as polygons in the plane of a task.

A task's limits use regions to say where pivots and links may or may not go. Curved edges are replaced by chords.
"""

from __future__ import annotations

from typing import List, Sequence, Tuple

import FreeCAD
import Part

from ...core.errors import TaskError
from ..common.references import Reference, is_sketch, name_of
from . import curves
from .edges import edges_and_points

Polygon = List[Tuple[float, float]]

_SAG = 1e-3  # of an outline's size: how far a chord may lie from its arc


def read_regions(references: Sequence[Reference], plane: FreeCAD.Placement) -> list[Polygon]:
    """Return the outlines of sketches, faces or edges, projected onto the global `plane`, as corners (x, y) in mm.

    An edge of a sketch stands for the whole outline that it is part of. Raises TaskError if an outline is open, or is
    not parallel to the plane.
    """
    name = name_of(references)
    sketches = dict.fromkeys(obj for obj, _ in references if is_sketch(obj))
    others = [(obj, names) for obj, names in references if obj not in sketches]
    outlines = _outlines(others, plane, name) if others else []
    for sketch in sketches:
        clicked = [(obj, names) for obj, names in references if obj == sketch]
        found = _outlines([(sketch, ())], plane, name)
        if all(names for _, names in clicked):
            edges, points = edges_and_points(clicked, plane)
            points += [curves.DirectedEdge(edge, edge.Length).point(edge.Length / 2) for edge in edges]
            found = [outline for outline in found if _touches(outline, points)]
        outlines += found
    return [_polygon(outline, name) for outline in outlines]


def _outlines(references: list[Reference], plane: FreeCAD.Placement, name: str) -> list[curves.EdgeChain]:
    edges = edges_and_points(references, plane, outlines=True)[0]
    if not edges:
        raise TaskError(f"There is no outline in {name}. Select a sketch of closed outlines, or a face.")
    return curves.join_all(edges, name, "outline")


def _shape(outline: curves.EdgeChain) -> Part.Shape:
    return Part.Compound([directed.edge for directed in outline.edges])


def _touches(outline: curves.EdgeChain, points: Sequence[FreeCAD.Vector]) -> bool:
    return any(_shape(outline).distToShape(Part.Vertex(point))[0] < 1e-5 for point in points)


def _polygon(outline: curves.EdgeChain, name: str) -> Polygon:
    """Return the corners of a closed outline, which is given in the coordinates of the plane."""
    if not outline.closed:
        last = outline.edges[-1]
        tips = _rounded([outline.edges[0].point(0), last.point(last.length)])
        ends = " and ".join(f"({tip.x:.4g}, {tip.y:.4g})" for tip in tips)
        advice = "Close it, or turn it into construction geometry."
        raise TaskError(f"An outline in {name} is open: it ends at {ends}. {advice}")
    sag, corners = _SAG * _shape(outline).BoundBox.DiagonalLength, []
    for directed in outline.edges:
        corners += directed.edge.discretize(Deflection=sag)[:: 1 if directed.forward else -1][:-1]
    heights = [corner.z for corner in corners]
    if max(heights) - min(heights) > sag:
        raise TaskError(f"An outline in {name} is not parallel to the target's plane. Draw it on that plane.")
    return [(corner.x, corner.y) for corner in _rounded(corners)]


def _rounded(points: Sequence[FreeCAD.Vector]) -> list[FreeCAD.Vector]:
    """Round away the noise of changing frames, whose digits would clutter the saved task and the macro."""
    return [FreeCAD.Vector(*(round(part, 6) + 0.0 for part in point)) for point in points]
