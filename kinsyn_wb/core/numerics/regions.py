"""Regions of the plane that are unions of polygons: which points lie inside, and how deep.

Points are complex numbers. These are the regions that a linkage can be told to keep within or out of.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..arrays import BoolArray, ComplexArray, RealArray
from .polylines import segment_shares

CHUNK = 200_000  # pairs of a point and an edge that are handled at once, which bounds the memory
NODES, STRETCH = 161, 4.2  # the grid of depths lies at sinh(u) for |u| ≤ STRETCH, so it is finest near the origin


class Region:
    """The union of some polygons, which may overlap or share a side.

    `starts` and `ends` are the ends of the edges of the union's true boundary, with the inside on their left.
    """

    def __init__(self, polygons: Sequence[ComplexArray]) -> None:
        outlines = [(polygon, np.roll(polygon, -1)) for polygon in polygons]
        starts, ends = (np.concatenate(part) for part in zip(*outlines))
        starts, ends = _split(starts[starts != ends], ends[starts != ends]) if len(polygons) > 1 else (starts, ends)
        beside = (starts + ends) / 2 + 1e-7j * (ends - starts) * np.array([[1], [-1]])
        left, right = np.any([_odd(beside, *outline) for outline in outlines], axis=0)
        starts, ends = np.where(left, starts, ends)[left != right], np.where(left, ends, starts)[left != right]
        # Sides that two polygons have in common would count twice.
        scale = np.abs(ends - starts).max(initial=1e-300)
        rows = np.unique(np.round((starts + np.pi * ends) / scale, 9), return_index=True)[1]
        self.starts, self.ends = starts[rows], ends[rows]

    def holds(self, points: ComplexArray) -> BoolArray:
        """Return which points are inside."""
        return _odd(points, self.starts, self.ends)

    def depth(self, points: ComplexArray) -> tuple[RealArray, ComplexArray]:
        """Return how far inside each point is, negative outside, and the unit vector along which that grows."""
        flat, gaps = points.ravel(), []
        for some in np.array_split(flat, len(flat) * len(self.starts) // CHUNK + 1):
            away = some[:, None] - self.starts
            away -= segment_shares(some[:, None], self.starts, self.ends) * (self.ends - self.starts)
            gaps.append(away[np.arange(len(some)), np.abs(away).argmin(axis=1)])
        gap, sign = np.concatenate(gaps).reshape(points.shape), np.where(self.holds(points), 1, -1)
        return sign * np.abs(gap), sign * gap / (np.abs(gap) + 1e-300)

    def rough_depth(self, points: ComplexArray) -> RealArray:
        """Return the depths interpolated on a grid, at a cost that does not grow with the number of edges.

        The grid is finest for points that are scaled to lie within about 1 of the origin.
        """
        nodes, grid = self._grid
        cells, shares = [], []
        for part in (points.real.astype(np.float32), points.imag.astype(np.float32)):
            cell = ((np.arcsinh(part) / STRETCH + 1) * ((NODES - 1) / 2)).astype(int).clip(0, NODES - 2)
            low = nodes[cell]
            cells.append(cell)
            shares.append((part - low) / (nodes[cell + 1] - low))
        corner = cells[0] * NODES + cells[1]
        near, far = (grid[at] + shares[1] * (grid[at + 1] - grid[at]) for at in (corner, corner + NODES))
        return np.asarray(near + shares[0] * (far - near))

    def crossed(self, starts: ComplexArray, ends: ComplexArray) -> BoolArray:
        """Return which of the segments cross the boundary."""
        crossed = np.zeros(starts.shape, bool)
        for start, end in zip(self.starts, self.ends):
            apart = left_of(start, end, starts) * left_of(start, end, ends) < 0
            crossed |= apart & (left_of(starts, ends, start) * left_of(starts, ends, end) <= 0)
        return crossed

    @cached_property
    def _grid(self) -> tuple[RealArray, RealArray]:
        """The coordinates of the grid's lines, and the depth at each of its nodes, flattened."""
        nodes = np.sinh(np.linspace(-STRETCH, STRETCH, NODES))
        return nodes.astype(np.float32), self.depth(nodes[:, None] + 1j * nodes)[0].ravel().astype(np.float32)


def left_of(start: ComplexArray, end: ComplexArray, points: ComplexArray) -> RealArray:
    """Return a number that is positive for points to the left of the line from start to end."""
    return np.asarray(((points - start) * np.conj(end - start)).imag)


def _odd(points: ComplexArray, starts: ComplexArray, ends: ComplexArray) -> BoolArray:
    """Return whether a ray from each point crosses an odd number of the edges. It is tilted to miss their ends."""
    tilt = np.exp(0.4637j)
    points, odd = points * tilt, np.zeros(points.shape, bool)
    for start, end in zip(starts * tilt, ends * tilt):
        spans = (start.imag > points.imag) != (end.imag > points.imag)
        odd ^= spans & ((left_of(start, end, points) > 0) == (end.imag > start.imag))
    return odd


def _split(starts: ComplexArray, ends: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Return the edges, cut wherever another one crosses or touches them."""
    pieces = []
    for start, end in zip(starts, ends):
        first, second = (starts - start) / (end - start), (ends - start) / (end - start)
        crossing = first.imag * second.imag < 0
        cuts = (first + (second - first) * first.imag / np.where(crossing, first.imag - second.imag, 1)).real[crossing]
        cuts = np.append(cuts, first.real[np.abs(first.imag) < 1e-12])
        cuts = np.unique(np.append(cuts[(cuts > 1e-9) & (cuts < 1 - 1e-9)], [0, 1]))
        pieces.append(start + (end - start) * cuts[np.diff(cuts, prepend=-1) > 1e-9])
    return np.concatenate([piece[:-1] for piece in pieces]), np.concatenate([piece[1:] for piece in pieces])
