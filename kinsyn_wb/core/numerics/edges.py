"""The edges of a flat outline: straight lines and circular arcs. Points are x + iy, with y up."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple


class Edge(NamedTuple):
    """A line, or an arc that turns about `centre` by `sweep` radians, counter-clockwise. A circle is one edge."""

    start: complex
    end: complex
    centre: complex = 0j
    sweep: float = 0.0

    @property
    def radius(self) -> float:
        return abs(self.start - self.centre)

    @property
    def is_circle(self) -> bool:
        return abs(self.sweep) > math.tau - 1e-9

    def moved(self, rotation: complex, shift: complex) -> Edge:
        """Return the edge turned about the origin by the unit vector `rotation`, and then shifted."""
        start, end, centre = (point * rotation + shift for point in (self.start, self.end, self.centre))
        return Edge(start, end, centre, self.sweep)

    def extremes(self) -> list[complex]:
        """Return its ends, and for an arc the points between them where it is furthest left, right, up or down."""
        points = [self.start, self.end]
        for direction in (1, 1j, -1, -1j) if self.sweep else ():
            ahead = cmath.phase(direction / (self.start - self.centre)) * math.copysign(1, self.sweep) % math.tau
            if ahead <= abs(self.sweep):
                points.append(self.centre + self.radius * direction)
        return points
