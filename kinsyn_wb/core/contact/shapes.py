"""Outlines as numbers, for many sets of parameter values at once, and the tests for points inside and edges that cross.

Lines and arcs have one form. An edge has a midpoint p, an outward normal n there and a curvature κ, positive where the
part is convex. Then κ/2 |z − p|² + (z − p)·n is zero on the edge, and close to the signed distance from it nearby.
Points are complex, in mm, and arrays are shaped (edges, sets).
"""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from ..arrays import BoolArray, ComplexArray, IntArray, RealArray

GRAZE = 1e-11  # two edges only touch, and do not cross, if the squared sine of their angle is below this
CHUNK = 300_000  # pairs of edges times placements in one numpy call, which bounds the memory


@dataclass(frozen=True)
class Shape:
    """One part's edges in its own frame, which lies at `origin`.

    Each edge runs from `start` to `end`. Its `half_angle` is half its central angle: 0 for a line, positive to the
    left.
    """

    origin: ComplexArray
    slide: ComplexArray  # the unit vector along which it slides
    start: ComplexArray
    end: ComplexArray
    half_angle: RealArray
    middle: ComplexArray
    normal: ComplexArray
    curvature: RealArray

    @classmethod
    def of(cls, origin: ComplexArray, slide: ComplexArray, edges: ComplexArray, sides: RealArray) -> Shape:
        """Make a shape from `edges` (3, edges, sets): each one's start, a point on the way, and its end.

        `sides` is +1 for an edge with the material on its left, and -1 otherwise.
        """
        start, via, end = edges
        half_angle, chord = np.angle((end - via) / (via - start)), end - start
        half_angle = np.where(np.abs(half_angle) < 1e-9, 0, half_angle)
        length, sides = np.abs(chord), sides[:, None]
        middle = (start + end) / 2 - 0.5j * chord * np.tan(half_angle / 2)
        normal, curvature = -1j * sides * chord / length, 2 * sides * np.sin(half_angle) / length
        return cls(origin, slide, start, end, half_angle, middle, normal, curvature)

    def sets(self, columns: IntArray) -> Shape:
        """Return the shape for some of the sets of values."""
        return Shape(*(getattr(self, field.name)[..., columns] for field in fields(self)))

    @property
    def reach(self) -> RealArray:
        """How far each edge's ends are from its middle. No point of it is further."""
        return np.asarray(np.abs(self.end - self.middle))

    def points(self, count: int) -> ComplexArray:
        """Return `count` points evenly along each edge, ends included, shaped (count, edges, sets)."""
        shares, angle = np.linspace(0, 1, count)[:, None, None], self.half_angle
        bowed = np.sinc(shares * angle / np.pi) / np.sinc(angle / np.pi) * np.exp(1j * angle * (shares - 1))
        return np.asarray(self.start + (self.end - self.start) * shares * bowed)

    def holds(self, points: ComplexArray, edges: slice | BoolArray = slice(None)) -> BoolArray:
        """Return which `points`, one for each set, lie inside an odd number of the loops that these `edges` form."""
        start, end, half_angle = self.start[edges] - points, self.end[edges] - points, self.half_angle[edges]
        angles = np.angle(end * start.conj())
        # Seen from between an arc and its chord, the arc goes round the other way.
        between = (angles * half_angle < 0) & (np.abs(angles) > np.pi - np.abs(half_angle))
        return np.asarray(np.rint(angles.sum(axis=0) / (2 * np.pi) + between.sum(axis=0)) % 2 == 1)


def crossings(one: Shape, other: Shape, pairs: IntArray, turn: ComplexArray, shift: ComplexArray) -> BoolArray:
    """Return which `pairs` (2, pairs) of edges cross, shaped (pairs, placements).

    `turn` and `shift` take the other part's frame to the first's. The shapes have one set of values, or one for each
    placement.
    """
    crossed, step = np.zeros((pairs.shape[1], len(turn)), bool), max(CHUNK // len(turn), 1)
    middles, reaches = other.middle * turn + shift, (one.reach, other.reach)
    for low in range(0, pairs.shape[1], step):
        first, second = pairs[:, low : low + step]
        gaps = one.middle[first] - middles[second]
        rows, places = np.nonzero(gaps.real**2 + gaps.imag**2 < (reaches[0][first] + reaches[1][second]) ** 2)
        mine, theirs = ((edges[rows], places if one.start.shape[1] > 1 else 0) for edges in (first, second))
        edge = one.normal[mine], one.curvature[mine], reaches[0][mine]
        other_edge = other.normal[theirs] * turn[places], other.curvature[theirs], reaches[1][theirs]
        crossed[rows + low, places] = _cross(gaps[rows, places], edge, other_edge)
    return crossed


def _cross(gap: ComplexArray, one: tuple[np.ndarray, ...], other: tuple[np.ndarray, ...]) -> BoolArray:
    """Return whether two edges cross. Each is (normal, curvature, reach), and `gap` runs between their midpoints.

    The first edge is p + i n t / (1 − i κ t / 2), which makes the other's equation a quadratic in t.
    """
    (normal, curvature, reach), (other_normal, other_curvature, other_reach) = one, other
    slope = normal * (other_normal + other_curvature * gap).conj()
    c = other_curvature / 2 * (gap.real**2 + gap.imag**2) + (gap * other_normal.conj()).real
    b, a = -slope.imag, c * curvature**2 / 4 + (other_curvature - curvature * slope.real) / 2
    square = b * b - 4 * a * c
    root = -(b + np.copysign(np.sqrt(square), b)) / 2
    above, below = np.array([c, root]), np.array([root, a])
    along = 1j * normal * above / (below - 0.5j * curvature * above)
    # Edges that meet at an end only touch, as a corner that rests on an edge does.
    inside = (np.abs(along) < reach * (1 - 1e-8)) & (np.abs(along + gap) < other_reach * (1 - 1e-8))
    return np.asarray((square > GRAZE) & inside.any(axis=0))
