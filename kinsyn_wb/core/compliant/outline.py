"""The outline of a compliant shape: the union of its rectangles, with every corner rounded, as lines and true arcs.

The union is first a set of polygons, called rings. These are cleared of what is too small to cut. Then each root of a
flexure gets the fillet that the beam model assumes, and each other corner as large a one as there is room for.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..errors import TaskError
from ..numerics.edges import Edge
from ..numerics.regions import Region
from .shape import CompliantShape


def outline(shape: CompliantShape) -> list[list[Edge]]:
    """Return closed loops with the material on their left, the outer one first. Raise TaskError if it cannot be cut."""
    thinnest = min(flexure.width for flexure in shape.flexures)
    pieces = [bar.corners() for bar in shape.bars] + [corners for _, corners in shape.elbows()]
    pieces += [flexure.corners(flexure.width / 7) for flexure in shape.flexures]
    rings = sorted(_rings(Region(pieces), 1e-4 * thinnest), key=_area, reverse=True)
    # Bars of one link can enclose a sliver, which no tool would cut.
    rings = [_tidied(ring, 0.2 * thinnest) for ring in rings if abs(_area(ring)) > 9 * thinnest**2]
    if not rings or any(_area(ring) > 0 for ring in rings[1:]):
        raise TaskError("The bars and flexures do not make one piece.")
    roots = [(corner, flexure.width) for flexure in shape.flexures for corner in flexure.corners()]
    usual = 0.4 * min(bar.width for bar in shape.bars)
    holes = [[Edge(centre + size / 2, centre + size / 2, centre, -math.tau)] for centre, size in shape.holes]
    return [*(_rounded(ring, roots, usual) for ring in rings), *holes]


def points_along(edge: Edge, shares: RealArray) -> ComplexArray:
    """Return the points at fractions of the way along a line or an arc."""
    if edge.sweep:
        return np.asarray(edge.centre + (edge.start - edge.centre) * np.exp(1j * edge.sweep * shares))
    return np.asarray(edge.start + (edge.end - edge.start) * shares)


def polygons(shape: CompliantShape, loops: Sequence[Sequence[Edge]]) -> list[ComplexArray]:
    """Return the loops as polygons, with enough corners along the flexures to show them bent."""
    middles = np.array([(flexure.start + flexure.end) / 2 for flexure in shape.flexures])
    widths = np.array([flexure.width for flexure in shape.flexures])

    def corners(edge: Edge) -> ComplexArray:
        bends = (np.abs((edge.start + edge.end) / 2 - middles) < 0.6 * widths).any()
        count = math.ceil(abs(edge.sweep) / 0.4) or (16 if bends else 1)
        return points_along(edge, np.arange(count) / count)

    return [np.concatenate([corners(edge) for edge in loop]) for loop in loops]


def _area(ring: Sequence[complex]) -> float:
    """Return a polygon's signed area, positive if it runs counter-clockwise."""
    return float((np.conj(ring) * np.roll(ring, -1)).imag.sum() / 2)


def _rings(region: Region, slack: float) -> list[list[complex]]:
    """Join a region's boundary segments into closed polygons. Ends within `slack` of each other coincide."""
    real = np.abs(region.ends - region.starts) > slack
    starts, ends = region.starts[real], region.ends[real]
    free, rings = np.ones(len(starts), bool), []
    while free.any():
        index, ring = int(free.argmax()), []
        while True:
            ring.append(complex(starts[index]))
            free &= np.abs(starts - starts[index]) + np.abs(ends - ends[index]) > slack
            gaps = np.where(free, np.abs(starts - ends[index]), np.inf)
            if abs(ends[index] - ring[0]) <= gaps.min() + slack:
                break
            index = int(gaps.argmin())
        rings.append(ring)
    return rings


def _turn(ring: Sequence[complex], index: int) -> float:
    """Return the angle through which a polygon turns at a corner, positive to the left."""
    return cmath.phase((ring[(index + 1) % len(ring)] - ring[index]) * (ring[index] - ring[index - 1]).conjugate())


def _tidied(ring: list[complex], shortest: float) -> list[complex]:
    """Return a polygon without its straight corners, and without sides that are not longer than `shortest`."""
    ring = [corner for index, corner in enumerate(ring) if abs(_turn(ring, index)) > 1e-7]
    while len(ring) > 3:
        sides = np.abs(ring - np.roll(ring, 1))
        index = int(sides.argmin())
        if sides[index] > shortest:
            break
        # Dropping the corner next to the shorter neighbour leaves the longer one straight.
        del ring[index - int(sides[index - 1] < sides[(index + 1) % len(ring)])]
    return ring


def _rounded(ring: list[complex], roots: list[tuple[complex, float]], usual: float) -> list[Edge]:
    """Return a polygon as edges with fillets. `roots` are (corner, radius), and other corners get up to `usual`."""
    corners, turns = np.array(ring), np.array([_turn(ring, index) for index in range(len(ring))])
    gaps = np.abs(corners[:, None] - np.array([place for place, _ in roots]))
    own = np.array([radius for _, radius in roots])[gaps.argmin(axis=1)]
    own = np.where(gaps.min(axis=1) < 0.01 * own, own, 0)
    slope, ahead = np.tan(np.abs(turns) / 2), np.roll(corners, -1) - corners
    spare = np.abs(ahead) - own * slope - np.roll(own * slope, -1)
    if spare.min() <= 0 or np.count_nonzero(own) % 2:
        raise TaskError("There is no room for the fillet at the root of a flexure.")
    cuts = np.where(own > 0, own * slope, np.minimum(usual * slope, 0.4 * np.minimum(spare, np.roll(spare, 1))))
    cuts[np.abs(turns) < 0.05] = 0
    leaving = ahead / np.abs(ahead)
    starts, ends, edges = corners - cuts * np.roll(leaving, 1), corners + cuts * leaving, []
    for index, turn in enumerate(turns):
        start, end = complex(starts[index]), complex(ends[index])
        if cuts[index]:
            centre = end + 1j * leaving[index] * math.copysign(cuts[index] / slope[index], turn)
            edges.append(Edge(start, end, complex(centre), float(turn)))
        edges.append(Edge(end, complex(starts[(index + 1) % len(ring)])))
    return edges
