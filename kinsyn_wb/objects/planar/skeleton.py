"""The Sketcher skeleton: a linkage at its first position, fully constrained, with its dimensions named.

The Sketcher's solver may flip a linkage on a large change, so it is never asked to make one. Lines and constraints
are written together, already satisfied, and the solver only confirms them.
"""

from __future__ import annotations

import cmath
import math
from typing import Any, Tuple

import Part
import Sketcher

from ...core.linkage.dimensions import dimensions, link_frames
from ...core.linkage.model import GROUND, Linkage
from ...core.linkage.motion import Motion
from ...core.parts.sizes import stock
from ...core.parts.stack import stroke
from ..common.placements import vector
from .model import PlanarModel, dimension_differs

Vertex = Tuple[int, int]  # a line's number, and one of its ends
_START, _END = 1, 2
# The Sketcher measures these from a line, without a sign.
_UNSIGNED = ("x", "y", "offset")
# Its distance to a line multiplies coordinates, so some metres from the origin rounding keeps it from converging.
_FAR = 2000.0


def origin_of(linkage: Linkage) -> complex:
    """Where in the linkage's plane the sketch has its origin."""
    pivot = linkage.point(linkage.links[GROUND][0])
    return pivot if abs(pivot) > _FAR else 0j


def draw(sketch: Any, motion: Motion) -> None:
    """Make `sketch` show the linkage. If it is the same kind as before, what the user added to it stays."""
    drawing = _SkeletonSketch(motion)
    geometry, constraints, expressions = sketch.Geometry, sketch.Constraints, sketch.ExpressionEngine
    count = len(drawing.constraints)
    if list(map(_subject, constraints[:count])) == list(map(_subject, drawing.constraints)):
        # The same lines are moved, so that references to them hold.
        for line, (start, end, _) in zip(geometry, drawing.lines):
            line.EndPoint = vector(end, 1)  # off the plane for a moment, since the two ends may never coincide
            line.StartPoint = vector(start)
            line.EndPoint = vector(end)
        sketch.Geometry = geometry
        sketch.Constraints = drawing.constraints + constraints[count:]
        for path, expression in expressions:
            sketch.setExpression(path, expression)
    else:
        sketch.Constraints = []
        sketch.Geometry = [Part.LineSegment(vector(start), vector(end)) for start, end, _ in drawing.lines]
        for index, (_, _, construction) in enumerate(drawing.lines):
            sketch.setConstruction(index, construction)
        sketch.Constraints = drawing.constraints
    for index, constraint in enumerate(drawing.constraints):
        if constraint.Type.startswith("Distance") and not constraint.Name:
            sketch.setVirtualSpace(index, True)  # the lengths of helping lines would crowd out the dimensions
    if sketch.solve() != 0:
        _relax(sketch, [index for index, constraint in enumerate(drawing.constraints) if constraint.Name])
    sketch.recompute()


def _relax(sketch: Any, named: list[int]) -> None:
    """With links exactly in line, one dimension follows from the others. Make it a reference, or the sketch fails."""
    for index in named:
        sketch.setDriving(index, False)
        if sketch.solve() == 0:
            return
        sketch.setDriving(index, True)


def edits(sketch: Any, last: PlanarModel) -> dict[str, float]:
    """The dimensions that the user has changed in the sketch, in mm and degrees."""
    found = {}
    for constraint in sketch.Constraints:
        dimension = last.dimensions.get(constraint.Name)
        if dimension is None:
            continue
        value = math.degrees(constraint.Value) if dimension.kind == "angle" else constraint.Value
        if dimension.role in _UNSIGNED:
            value = math.copysign(value, dimension.value)
        # Dragging an angle's label can turn it into its supplement, between the same lines swapped. That is no edit.
        if dimension_differs(dimension, value, last.motion.size):
            if _subject(constraint) in map(_subject, _SkeletonSketch(last.motion).constraints):
                found[dimension.name] = value
    return found


def _subject(constraint: Any) -> tuple[Any, ...]:
    return constraint.Type, constraint.Name, constraint.First, constraint.Second


class _SkeletonSketch:
    """The lines, as (start, end, construction), and exactly as many constraints as they have freedoms."""

    def __init__(self, motion: Motion) -> None:
        self.lines: list[tuple[complex, complex, bool]] = []
        self.constraints: list[Any] = []
        self._motion = motion
        self._linkage = linkage = motion.linkage
        self._frames = link_frames(linkage)
        self._origin = origin_of(linkage)
        self._short = 2 * stock(linkage).width
        self._vertices: dict[str, Vertex] = {}
        self._dimensions = {
            (one.role, one.link, one.joint) if one.slider is None else (one.role, one.slider): one
            for one in dimensions(linkage).values()
        }
        self._axes = {link: self._link(link) for link in sorted(linkage.links, key=lambda link: link != GROUND)}
        first = linkage.links[GROUND][0]
        anchor = self._anchor(first) if self._origin else ()
        self._measure(("x0", GROUND, first), "DistanceX", *anchor, *self._vertices[first])
        self._measure(("y0", GROUND, first), "DistanceY", *anchor, *self._vertices[first])
        self._measure(("ground", GROUND, None), "Angle", self._axes[GROUND])
        self._measure(("start", linkage.input, None), "Angle", self._axes[GROUND], self._axes[linkage.input])
        for index in range(len(linkage.sliders)):
            self._track(index)

    def _anchor(self, joint: str) -> Vertex:
        """The plane's origin, at the far end of a construction line to a joint."""
        line = self._line(0j, self._linkage.point(joint), True)
        self._pin(joint, (line, _END))
        self._add("DistanceX", line, _START, -self._origin.real)
        self._add("DistanceY", line, _START, -self._origin.imag)
        return line, _START

    def _link(self, link: str) -> int:
        """Draw a link as a rigid figure, and return the line along its x axis."""
        held, point = self._linkage.links[link], self._linkage.point
        turn = self._frames[link][1]
        if len(held) > 1 and self._apart(held[0], held[1]):
            axis = self._bar(held[0], held[1], construction=link == GROUND)
            self._measure(("length", link, held[1]), "Distance", axis)
        else:
            axis = self._pointer(held[0], turn)
            if len(held) > 1:
                self._pin(held[1], (axis, _START))
        if len(held) > 2:
            upright = self._pointer(held[0], 1j * turn)
            self._add("Perpendicular", axis, upright)
        for joint in held[2:]:
            earlier = [other for other in held[: held.index(joint)] if self._apart(other, joint)]
            earlier.sort(key=lambda other: abs(point(other) - point(joint)))
            # In the link's own order, or the skeleton would be drawn anew whenever the other joint became the nearer.
            for other in sorted(earlier[:2], key=held.index):
                self._bar(other, joint, construction=link == GROUND)
            if not earlier:
                self._add("Angle", axis, self._pointer(joint, turn), 0.0)
            self._measure(("x", link, joint), "Distance", *self._vertices[joint], upright)
            self._measure(("y", link, joint), "Distance", *self._vertices[joint], axis)
        return axis

    def _track(self, index: int) -> None:
        slider, shape = self._linkage.sliders[index], self._motion.shapes.tracks[index]
        origin, turn = self._frames[slider.guide]
        first, last = stroke(self._motion, index)
        start = complex(origin + turn * (first - self._short * shape.along))
        end = complex(origin + turn * (last + self._short * shape.along))
        track, joint = self._line(start, end, False), self._vertices[slider.joint]
        self._add("PointOnObject", *joint, track)
        self._add("Distance", *joint, track, _START, abs(self._linkage.point(slider.joint) - start))
        self._add("Distance", track, abs(end - start))
        self._measure(("offset", index), "Distance", self._axes[slider.guide], _START, track)
        for role, link in (("along", slider.guide), ("own", slider.link)):
            if (role, index) in self._dimensions:
                self._measure((role, index), "Angle", self._axes[link], track)
            else:
                self._add("Parallel", self._axes[link], track)

    def _apart(self, first: str, second: str) -> bool:
        return abs(self._linkage.point(first) - self._linkage.point(second)) > 1e-6

    def _line(self, start: complex, end: complex, construction: bool) -> int:
        self.lines.append((start - self._origin, end - self._origin, construction))
        return len(self.lines) - 1

    def _bar(self, first: str, second: str, construction: bool) -> int:
        line = self._line(self._linkage.point(first), self._linkage.point(second), construction)
        self._pin(first, (line, _START))
        self._pin(second, (line, _END))
        return line

    def _pointer(self, joint: str, direction: complex) -> int:
        """A short construction line from a joint, which only carries a direction."""
        start = self._linkage.point(joint)
        line = self._line(start, start + cmath.rect(self._short, cmath.phase(direction)), True)
        self._pin(joint, (line, _START))
        self._add("Distance", line, self._short)
        return line

    def _pin(self, joint: str, vertex: Vertex) -> None:
        if self._vertices.setdefault(joint, vertex) != vertex:
            self._add("Coincident", *self._vertices[joint], *vertex)

    def _add(self, kind: str, *arguments: float) -> None:
        self.constraints.append(Sketcher.Constraint(kind, *arguments))

    def _measure(self, key: Any, kind: str, *subjects: int) -> None:
        dimension = self._dimensions[key]
        value = math.radians(dimension.value) if dimension.kind == "angle" else float(dimension.value)
        self._add(kind, *subjects, abs(value) if dimension.role in _UNSIGNED else value)
        self.constraints[-1].Name = dimension.name
