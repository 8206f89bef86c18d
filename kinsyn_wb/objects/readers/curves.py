"""Joining loose edges into one curve, and sampling it evenly by length with its corners kept."""

from __future__ import annotations

import itertools
import math
from typing import Any, Iterator, NamedTuple, Sequence

import Part

from ...core.errors import TaskError

SAMPLES = 100
_MOST_CORNERS = 250
_CORNER = math.radians(10)
_TOUCHING = 1e-3  # of the drawing's size: ends that were snapped by eye still count as joined
_GAP = 0.05  # of the drawing's size: pieces closer than this were meant to be one curve
_NOTHING = 1e-7  # mm


class Step(NamedTuple):
    """An edge, walked along its parameter or against it."""

    edge: Any
    length: float
    forward: bool = True

    def turned(self) -> Step:
        return self._replace(forward=not self.forward)

    def point(self, distance: float) -> Any:
        along = distance if self.forward else self.length - distance
        if along < _NOTHING:
            return self.edge.valueAt(self.edge.FirstParameter)
        if along > self.length - _NOTHING:
            return self.edge.valueAt(self.edge.LastParameter)
        return self.edge.valueAt(self.edge.getParameterByLength(along))

    def heading(self) -> Any:
        """The direction in which the step sets out. A short chord serves where a spline's tangent vanishes."""
        first, last = self.edge.FirstParameter, self.edge.LastParameter
        if not self.forward:
            first, last = last, first
        chord = self.edge.valueAt(first + 1e-4 * (last - first)) - self.edge.valueAt(first)
        return chord / (chord.Length or 1)


class EdgeChain(NamedTuple):
    steps: list[Step]
    closed: bool


def join(edges: Sequence[Any], name: str) -> EdgeChain:
    """The one curve that `edges` form, in whatever order and direction they come. `name` is for messages.

    The start and direction come from the order of the edges and not from their shape, so that they stay as they
    are when the drawing is dragged about.
    """
    return join_all(edges, name, "path", only_one=True)[0]


def join_all(edges: Sequence[Any], name: str, noun: str, only_one: bool = False) -> list[EdgeChain]:
    """Each curve that `edges` form. `noun` is what messages call one."""
    steps = [Step(piece, piece.Length) for edge in edges if edge.Length > _NOTHING for piece in _smooth_pieces(edge)]
    if not steps:
        raise TaskError(f"The edges of {name} have no length. Draw the {noun} larger.")
    size = Part.Compound([step.edge for step in steps]).BoundBox.DiagonalLength
    # End 2i is where edge i starts and end 2i + 1 where it stops, so `end ^ 1` is the same edge's other end.
    outward = [way for step in steps for way in (step, step.turned())]
    ends = [step.point(0) for step in outward]
    tolerance = max(min(_TOUCHING * size, 0.25 * min(step.length for step in steps)), _NOTHING)

    partner: dict[int, int] = {}
    for meeting in _meetings(ends, tolerance):
        if len(meeting) not in (1, 2, 4):
            raise TaskError(
                f"The {noun} in {name} branches at {_place(ends[meeting[0]])}, where {len(meeting)} edges meet. "
                f"Select only the edges of the {noun}, or turn the others into construction geometry."
            )
        for one, other in _continuations(meeting, outward):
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
        raise TaskError(_why_apart(walks, ends, set(free), size, name))
    return [EdgeChain([outward[end] for end in walk], closed=walk[0] in partner) for walk in walks]


def sample(curve: EdgeChain) -> list[Any]:
    """Points on the curve, at every corner and evenly between. A closed curve does not repeat its first point."""
    steps = curve.steps
    starts = [0.0, *itertools.accumulate(step.length for step in steps)]
    bends = {i: math.pi - steps[i - 1].turned().heading().getAngle(steps[i].heading()) for i in range(1, len(steps))}
    corners = sorted((i for i in bends if bends[i] > _CORNER), key=lambda i: -bends[i])[:_MOST_CORNERS]
    marks = [starts[i] for i in (0, *sorted(corners), len(steps))]
    runs = [last - first for first, last in zip(marks, marks[1:])]

    shares = [1] * len(runs)
    intervals = max(SAMPLES if curve.closed else SAMPLES - 1, 2 * len(runs))
    for _ in range(intervals - len(runs)):
        widest = max(range(len(runs)), key=lambda i: runs[i] / shares[i])
        shares[widest] += 1

    points, i = [], 0
    for first, run, share in zip(marks, runs, shares):
        for distance in (first + run * k / share for k in range(share)):
            while distance > starts[i + 1]:
                i += 1
            points.append(steps[i].point(distance - starts[i]))
    return points if curve.closed else [*points, steps[-1].point(steps[-1].length)]


def _smooth_pieces(edge: Any) -> list[Any]:
    """The edge, cut wherever a spline may have a corner of its own."""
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
    return [piece for piece in pieces if piece.Length > _NOTHING]


def _meetings(ends: list[Any], tolerance: float) -> list[list[int]]:
    """The ends grouped by where they lie. A grid keeps this linear for an imported curve of thousands of edges."""
    meetings: list[list[int]] = []
    grid: dict[tuple[int, ...], list[list[int]]] = {}
    for index, point in enumerate(ends):
        spans = [{round((c + side * tolerance) / (4 * tolerance)) for side in (-1, 1)} for c in point]
        near = (meeting for cell in itertools.product(*spans) for meeting in grid.get(cell, ()))
        meeting = next((m for m in near if ends[m[0]].distanceToPoint(point) <= tolerance), None)
        if meeting is None:
            meeting = []
            meetings.append(meeting)
            grid.setdefault(tuple(round(c / (4 * tolerance)) for c in point), []).append(meeting)
        meeting.append(index)
    return meetings


def _continuations(meeting: list[int], outward: list[Step]) -> Iterator[tuple[int, int]]:
    """Which end carries on from which. Where a figure of eight crosses itself, the path goes straight over."""
    if len(meeting) == 2:
        yield meeting[0], meeting[1]
    elif len(meeting) == 4:
        a, b, c, d = meeting
        yield from min(
            (((a, b), (c, d)), ((a, c), (b, d)), ((a, d), (b, c))),
            key=lambda pairs: sum((outward[i].heading() + outward[j].heading()).Length for i, j in pairs),
        )


def _why_apart(walks: list[list[int]], ends: list[Any], free: set[int], size: float, name: str) -> str:
    # The first few hundred loose ends are enough to point at one gap.
    tips = [(n, ends[end]) for n, walk in enumerate(walks) for end in (walk[0], walk[-1] ^ 1) if end in free][:300]
    gaps = [(p.distanceToPoint(q), _place(p)) for (m, p), (n, q) in itertools.combinations(tips, 2) if m != n]
    if gaps and min(gaps)[0] < _GAP * size:
        width, place = min(gaps)
        return f"The path in {name} has a gap of {width:.3g} mm at {place}. Join the two ends."
    return (
        f"There are {len(walks)} separate curves in {name}, and a path is one curve. "
        "Select the edges of one, or turn the others into construction geometry."
    )


def _place(point: Any) -> str:
    coordinates = tuple(point) if abs(point.z) > _NOTHING else (point.x, point.y)
    return "(" + ", ".join(f"{round(c, 3) + 0.0:g}" for c in coordinates) + ")"
