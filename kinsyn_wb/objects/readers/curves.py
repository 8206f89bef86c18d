"""Joining loose edges into curves, and sampling a curve evenly by arc length with its corners kept.

Edges may come in any order and direction. Their ends are grouped into junctions, the ends at each junction are paired,
and a curve is found by walking from edge to edge through those pairs. Lengths are in mm.
"""

from __future__ import annotations

import itertools
import math
from typing import Iterator, NamedTuple, Sequence

import FreeCAD
import Part

from ...core.errors import TaskError
from .sketch_geometry import SAME_POINT

SAMPLES = 100  # more points follow a curve more closely, and make every fit to it slower
_MOST_CORNERS = 250  # only the sharpest are kept, so that a jagged imported curve does not give thousands of points
_CORNER = math.radians(10)  # a sharper bend between two edges is a corner, and gets a sample of its own
_TOUCHING = 1e-3  # of the drawing's size: ends that were snapped by eye still count as joined
_GAP = 0.05  # of the drawing's size: pieces closer than this were meant to be one curve


class DirectedEdge(NamedTuple):
    """An edge of a curve, traversed along its own parameter if `forward`, and otherwise against it."""

    edge: Part.Edge
    length: float
    forward: bool = True

    def reverse(self) -> DirectedEdge:
        return self._replace(forward=not self.forward)

    def point(self, distance: float) -> FreeCAD.Vector:
        """Return the point at an arc length of `distance` from where the traversal starts."""
        along = distance if self.forward else self.length - distance
        if along < SAME_POINT:
            return self.edge.valueAt(self.edge.FirstParameter)
        if along > self.length - SAME_POINT:
            return self.edge.valueAt(self.edge.LastParameter)
        return self.edge.valueAt(self.edge.getParameterByLength(along))

    def heading(self) -> FreeCAD.Vector:
        """Return the unit direction at the start. It is a short chord's, since a spline's tangent may vanish."""
        first, last = self.edge.FirstParameter, self.edge.LastParameter
        if not self.forward:
            first, last = last, first
        chord = self.edge.valueAt(first + 1e-4 * (last - first)) - self.edge.valueAt(first)
        return chord / (chord.Length or 1)


class EdgeChain(NamedTuple):
    """One curve, as directed edges that follow each other end to end."""

    edges: list[DirectedEdge]
    closed: bool


def join_all(edges: Sequence[Part.Edge], name: str, noun: str, only_one: bool = False) -> list[EdgeChain]:
    """Return every curve that `edges` form. Messages call the selection `name`, and a curve `noun`.

    A curve's start and direction come from the order of the edges and not from their shape, so they stay the same when
    the drawing is dragged about. Raises TaskError if a curve branches, or if `only_one` is set and there are more.
    """
    pieces = (piece for edge in edges if edge.Length > SAME_POINT for piece in _smooth_pieces(edge))
    directed = [DirectedEdge(piece, piece.Length) for piece in pieces]
    if not directed:
        raise TaskError(f"The edges of {name} have no length. Draw the {noun} larger.")
    size = Part.Compound([piece.edge for piece in directed]).BoundBox.DiagonalLength
    # End 2i is where edge i starts and end 2i + 1 where it stops, so `end ^ 1` is the same edge's other end.
    outward = [way for piece in directed for way in (piece, piece.reverse())]
    ends = [way.point(0) for way in outward]
    tolerance = max(min(_TOUCHING * size, 0.25 * min(piece.length for piece in directed)), SAME_POINT)

    partner: dict[int, int] = {}
    for junction in _junctions(ends, tolerance):
        if len(junction) not in (1, 2, 4):
            raise TaskError(
                f"The {noun} in {name} branches at {_point_text(ends[junction[0]])}, where {len(junction)} edges meet. "
                f"Select only the edges of the {noun}, or turn the others into construction geometry."
            )
        for one, other in _continuations(junction, outward):
            partner[one], partner[other] = other, one

    free = [end for end in range(len(ends)) if end not in partner]
    walks: list[list[int]] = []
    seen: set[int] = set()
    for end in (*free, *range(0, len(ends), 2)):
        walk = []
        while end >= 0 and end // 2 not in seen:
            seen.add(end // 2)
            walk.append(end)
            end = partner.get(end ^ 1, -1)
        if walk:
            walks.append(walk)
    if only_one and len(walks) > 1:
        raise TaskError(_gap_message(walks, ends, set(free), size, name))
    return [EdgeChain([outward[end] for end in walk], closed=walk[0] in partner) for walk in walks]


def sample(curve: EdgeChain) -> list[FreeCAD.Vector]:
    """Return points on the curve, at its corners and evenly between. A closed curve does not repeat its first point.

    There are `SAMPLES` points, or two for each smooth run between corners if that is more. Each run starts with one
    interval, and every further interval goes to the run whose intervals are longest.
    """
    edges = curve.edges
    starts = [0.0, *itertools.accumulate(edge.length for edge in edges)]
    bends = {i: math.pi - edges[i - 1].reverse().heading().getAngle(edges[i].heading()) for i in range(1, len(edges))}
    corners = sorted((i for i in bends if bends[i] > _CORNER), key=lambda i: -bends[i])[:_MOST_CORNERS]
    breaks = [starts[i] for i in (0, *sorted(corners), len(edges))]
    runs = [last - first for first, last in zip(breaks, breaks[1:])]

    counts = [1] * len(runs)
    intervals = max(SAMPLES if curve.closed else SAMPLES - 1, 2 * len(runs))
    for _ in range(intervals - len(runs)):
        widest = max(range(len(runs)), key=lambda i: runs[i] / counts[i])
        counts[widest] += 1

    points, i = [], 0
    for first, run, count in zip(breaks, runs, counts):
        for distance in (first + run * k / count for k in range(count)):
            while distance > starts[i + 1]:
                i += 1
            points.append(edges[i].point(distance - starts[i]))
    return points if curve.closed else [*points, edges[-1].point(edges[-1].length)]


def _smooth_pieces(edge: Part.Edge) -> list[Part.Edge]:
    """Return the edge, split at each knot where a spline may have a corner."""
    try:
        spline = edge.Curve
    except TypeError:  # a kind of curve that FreeCAD does not expose
        return [edge]
    if not isinstance(spline, Part.BSplineCurve):
        return [edge]
    first, last = edge.FirstParameter, edge.LastParameter
    margin = 1e-6 * (last - first)
    knots = zip(spline.getKnots(), spline.getMultiplicities())
    cuts = [knot for knot, repeats in knots if repeats >= spline.Degree and first + margin < knot < last - margin]
    if not cuts:
        return [edge]
    pieces = (spline.toShape(start, stop) for start, stop in zip([first, *cuts], [*cuts, last]))
    return [piece for piece in pieces if piece.Length > SAME_POINT]


def _junctions(ends: list[FreeCAD.Vector], tolerance: float) -> list[list[int]]:
    """Return the indices of `ends`, grouped by where they meet. A grid keeps the time linear for thousands of edges."""
    junctions: list[list[int]] = []
    grid: dict[tuple[int, ...], list[list[int]]] = {}
    for index, point in enumerate(ends):
        spans = [{round((c + sign * tolerance) / (4 * tolerance)) for sign in (-1, 1)} for c in point]
        near = (junction for cell in itertools.product(*spans) for junction in grid.get(cell, ()))
        junction = next((m for m in near if ends[m[0]].distanceToPoint(point) <= tolerance), None)
        if junction is None:
            junction = []
            junctions.append(junction)
            grid.setdefault(tuple(round(c / (4 * tolerance)) for c in point), []).append(junction)
        junction.append(index)
    return junctions


def _continuations(junction: list[int], outward: list[DirectedEdge]) -> Iterator[tuple[int, int]]:
    """Yield the pairs of ends that continue each other at a junction. At a crossing, the curve goes straight over."""
    if len(junction) == 2:
        yield junction[0], junction[1]
    elif len(junction) == 4:
        a, b, c, d = junction
        yield from min(
            (((a, b), (c, d)), ((a, c), (b, d)), ((a, d), (b, c))),
            key=lambda pairs: sum((outward[i].heading() + outward[j].heading()).Length for i, j in pairs),
        )


def _gap_message(walks: list[list[int]], ends: list[FreeCAD.Vector], free: set[int], size: float, name: str) -> str:
    """Return the message for edges that form several curves. It points at the smallest gap, if that is narrow."""
    # The first few hundred loose ends are enough to point at one gap.
    tips = [(n, ends[end]) for n, walk in enumerate(walks) for end in (walk[0], walk[-1] ^ 1) if end in free][:300]
    gaps = [(p.distanceToPoint(q), _point_text(p)) for (m, p), (n, q) in itertools.combinations(tips, 2) if m != n]
    if gaps and min(gaps)[0] < _GAP * size:
        width, place = min(gaps)
        return f"The path in {name} has a gap of {width:.3g} mm at {place}. Join the two ends."
    return (
        f"There are {len(walks)} separate curves in {name}, and a path is one curve. "
        "Select the edges of one, or turn the others into construction geometry."
    )


def _point_text(point: FreeCAD.Vector) -> str:
    coordinates = tuple(point) if abs(point.z) > SAME_POINT else (point.x, point.y)
    return "(" + ", ".join(f"{round(c, 3) + 0.0:g}" for c in coordinates) + ")"
