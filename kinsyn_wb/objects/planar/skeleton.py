"""The skeleton: a fully constrained sketch of a linkage at its first position, with its dimensions as named
constraints.

Users attach their own geometry to it, and may type new dimensions into it, which `edits` reads back. The Sketcher's
solver may jump to another assembly mode after a large change, so it is never asked to make one. Lines and constraints
are written together, already satisfied, and the solver only confirms them.
"""

from __future__ import annotations

import cmath
import math
from typing import Any, Tuple

import FreeCAD
import Part
import Sketcher

from ...core.linkage.dimensions import dimensions, link_frames
from ...core.linkage.model import GROUND, Linkage
from ...core.linkage.motion import Motion
from ...core.parts.sizes import preset_sizes
from ...core.parts.stack import slider_ends
from ..common.placements import vector
from .model import PlanarModel, dimension_differs

Vertex = Tuple[int, int]  # a line's number, and one of its ends
_START, _END = 1, 2
# The Sketcher measures dimensions with these roles as distances from a line, which have no sign.
_UNSIGNED = ("x", "y", "offset")
# In mm. The Sketcher's distance to a line multiplies coordinates, so some metres from the origin rounding keeps its
# solver from converging. The sketch of a linkage that is further away than this has its own origin.
_FAR = 2000.0


def origin_of(linkage: Linkage) -> complex:
    """Return where the sketch has its origin in the linkage's plane: at 0, or at a fixed pivot that is far from 0."""
    pivot = linkage.point(linkage.links[GROUND][0])
    return pivot if abs(pivot) > _FAR else 0j


def draw(sketch: FreeCAD.DocumentObject, motion: Motion) -> None:
    """Make `sketch` show the linkage. If it needs the same constraints as before, what the user added to it stays."""
    skeleton = _SkeletonSketch(motion)
    geometry, constraints, expressions = sketch.Geometry, sketch.Constraints, sketch.ExpressionEngine
    count = len(skeleton.constraints)
    if list(map(_identity, constraints[:count])) == list(map(_identity, skeleton.constraints)):
        # The same lines are moved, so that references to them hold.
        for line, (start, end, _) in zip(geometry, skeleton.lines):
            line.EndPoint = vector(end, 1)  # off the plane for a moment, since the two ends may never coincide
            line.StartPoint = vector(start)
            line.EndPoint = vector(end)
        sketch.Geometry = geometry
        sketch.Constraints = skeleton.constraints + constraints[count:]
        for path, expression in expressions:
            sketch.setExpression(path, expression)
    else:
        sketch.Constraints = []
        sketch.Geometry = [Part.LineSegment(vector(start), vector(end)) for start, end, _ in skeleton.lines]
        for index, (_, _, construction) in enumerate(skeleton.lines):
            sketch.setConstruction(index, construction)
        sketch.Constraints = skeleton.constraints
    for index, constraint in enumerate(skeleton.constraints):
        if constraint.Type.startswith("Distance") and not constraint.Name:
            sketch.setVirtualSpace(index, True)  # the lengths of construction lines would crowd out the dimensions
    if sketch.solve() != 0:
        _release_redundant(sketch, [index for index, constraint in enumerate(skeleton.constraints) if constraint.Name])
    sketch.recompute()


def _release_redundant(sketch: FreeCAD.DocumentObject, named: list[int]) -> None:
    """Turn one of the `named` constraints into a reference, if that lets the sketch solve.

    When links lie exactly in line, one dimension follows from the others, and the Sketcher rejects it as redundant.
    """
    for index in named:
        sketch.setDriving(index, False)
        if sketch.solve() == 0:
            return
        sketch.setDriving(index, True)


def edits(sketch: FreeCAD.DocumentObject, last: PlanarModel) -> dict[str, float]:
    """Return the dimensions that the user has changed in the sketch, by name, in mm and degrees."""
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
            if _identity(constraint) in map(_identity, _SkeletonSketch(last.motion).constraints):
                found[dimension.name] = value
    return found


def _identity(constraint: Sketcher.Constraint) -> tuple[str, str, int, int]:
    """Return what identifies a constraint apart from its value: its type, its name and the lines that it joins."""
    return constraint.Type, constraint.Name, constraint.First, constraint.Second


class _SkeletonSketch:
    """The lines of a skeleton, and exactly as many constraints as they have degrees of freedom.

    Each of `lines` is (start, end, whether it is construction geometry), measured from the sketch's origin.
    """

    def __init__(self, motion: Motion) -> None:
        self.lines: list[tuple[complex, complex, bool]] = []
        self.constraints: list[Sketcher.Constraint] = []
        self._motion = motion
        self._linkage = linkage = motion.linkage
        self._frames = link_frames(linkage)
        self._origin = origin_of(linkage)
        self._stub_length = 2 * preset_sizes(linkage).width
        self._vertices: dict[str, Vertex] = {}
        self._dimensions = {
            (one.role, one.link, one.joint) if one.slider is None else (one.role, one.slider): one
            for one in dimensions(linkage).values()
        }
        self._axes = {link: self._link(link) for link in sorted(linkage.links, key=lambda link: link != GROUND)}
        first = linkage.links[GROUND][0]
        anchor = self._anchor(first) if self._origin else ()
        self._add_dimension(("x0", GROUND, first), "DistanceX", *anchor, *self._vertices[first])
        self._add_dimension(("y0", GROUND, first), "DistanceY", *anchor, *self._vertices[first])
        self._add_dimension(("ground", GROUND, None), "Angle", self._axes[GROUND])
        self._add_dimension(("start", linkage.input, None), "Angle", self._axes[GROUND], self._axes[linkage.input])
        for index in range(len(linkage.sliders)):
            self._track(index)

    def _anchor(self, joint: str) -> Vertex:
        """Draw a construction line from the plane's origin to `joint`, and return its vertex at that origin."""
        line = self._line(0j, self._linkage.point(joint), True)
        self._pin(joint, (line, _END))
        self._add("DistanceX", line, _START, -self._origin.real)
        self._add("DistanceY", line, _START, -self._origin.imag)
        return line, _START

    def _link(self, link: str) -> int:
        """Draw a link as lines that its constraints make rigid, and return the line along its x axis."""
        joints, point = self._linkage.links[link], self._linkage.point
        turn = self._frames[link][1]
        if len(joints) > 1 and self._apart(joints[0], joints[1]):
            axis = self._bar(joints[0], joints[1], construction=link == GROUND)
            self._add_dimension(("length", link, joints[1]), "Distance", axis)
        else:
            axis = self._direction_line(joints[0], turn)
            if len(joints) > 1:
                self._pin(joints[1], (axis, _START))
        if len(joints) > 2:
            y_axis = self._direction_line(joints[0], 1j * turn)
            self._add("Perpendicular", axis, y_axis)
        for joint in joints[2:]:
            earlier = [other for other in joints[: joints.index(joint)] if self._apart(other, joint)]
            earlier.sort(key=lambda other: abs(point(other) - point(joint)))
            # Keep the link's own order, or the skeleton would be drawn anew whenever the other joint became the nearer.
            for other in sorted(earlier[:2], key=joints.index):
                self._bar(other, joint, construction=link == GROUND)
            if not earlier:
                self._add("Angle", axis, self._direction_line(joint, turn), 0.0)
            self._add_dimension(("x", link, joint), "Distance", *self._vertices[joint], y_axis)
            self._add_dimension(("y", link, joint), "Distance", *self._vertices[joint], axis)
        return axis

    def _track(self, index: int) -> None:
        """Draw the line along which a slider runs, and constrain it to the guide and to the sliding link."""
        slider, shape = self._linkage.sliders[index], self._motion.shapes.tracks[index]
        origin, turn = self._frames[slider.guide]
        first, last = slider_ends(self._motion, index)
        start = complex(origin + turn * (first - self._stub_length * shape.along))
        end = complex(origin + turn * (last + self._stub_length * shape.along))
        track, joint = self._line(start, end, False), self._vertices[slider.joint]
        self._add("PointOnObject", *joint, track)
        self._add("Distance", *joint, track, _START, abs(self._linkage.point(slider.joint) - start))
        self._add("Distance", track, abs(end - start))
        self._add_dimension(("offset", index), "Distance", self._axes[slider.guide], _START, track)
        for role, link in (("along", slider.guide), ("own", slider.link)):
            if (role, index) in self._dimensions:
                self._add_dimension((role, index), "Angle", self._axes[link], track)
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

    def _direction_line(self, joint: str, direction: complex) -> int:
        """Draw a short construction line from a joint, which only marks a direction, and return its number."""
        start = self._linkage.point(joint)
        line = self._line(start, start + cmath.rect(self._stub_length, cmath.phase(direction)), True)
        self._pin(joint, (line, _START))
        self._add("Distance", line, self._stub_length)
        return line

    def _pin(self, joint: str, vertex: Vertex) -> None:
        """Make `vertex` coincide with the first vertex that was drawn at `joint`."""
        if self._vertices.setdefault(joint, vertex) != vertex:
            self._add("Coincident", *self._vertices[joint], *vertex)

    def _add(self, kind: str, *arguments: float) -> None:
        self.constraints.append(Sketcher.Constraint(kind, *arguments))

    def _add_dimension(self, key: tuple[Any, ...], kind: str, *subjects: int) -> None:
        """Add the named constraint for a dimension. `key` is its (role, link, joint), or (role, index) for a slider."""
        dimension = self._dimensions[key]
        value = math.radians(dimension.value) if dimension.kind == "angle" else float(dimension.value)
        self._add(kind, *subjects, abs(value) if dimension.role in _UNSIGNED else value)
        self.constraints[-1].Name = dimension.name
