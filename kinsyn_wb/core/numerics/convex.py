"""Convex polygons, and the distance between two. Points are complex numbers."""

from __future__ import annotations

from typing import Iterable

import numpy as np

from ..arrays import ComplexArray, RealArray


def cross(u: complex, v: complex) -> float:
    """Return the cross product of two plane vectors, which is positive if v points to the left of u."""
    return (u.conjugate() * v).imag


def hull(points: Iterable[complex], slack: float) -> list[complex]:
    """Return the convex hull, counter-clockwise, without the corners that stand out by less than `slack`."""
    apart: list[complex] = []
    for point in sorted(points, key=lambda p: (p.real, p.imag)):
        if all(abs(point - other) > slack for other in apart):
            apart.append(point)
    corners: list[complex] = []
    for run in (apart, apart[::-1]):
        chain: list[complex] = []
        for point in run:
            while len(chain) > 1 and cross(chain[-1] - chain[-2], point - chain[-1]) <= 0:
                chain.pop()
            chain.append(point)
        corners += chain[:-1]
    for corner in list(corners):
        index = corners.index(corner)
        back, on = corners[index - 1] - corner, corners[(index + 1) % len(corners)] - corner
        between = (back.conjugate() * on).real < 0
        if len(corners) > 2 and between and abs(cross(back, on)) < slack * abs(on - back):
            corners.remove(corner)
    return corners or apart


def separation(one: ComplexArray, other: ComplexArray) -> tuple[RealArray, ComplexArray, ComplexArray]:
    """Return the distance between two convex polygons, and the point of each at which it is least.

    Polygons are shaped (corners, ...), run counter-clockwise, and may be a segment or a point. If the two overlap, the
    distance is minus the least move that parts them.
    """
    (first, first_feet, first_clear), (second, second_feet, second_clear) = _facing(one, other), _facing(other, one)
    on_one, on_other = np.concatenate([first_feet, second]), np.concatenate([first, second_feet])
    nearest = np.abs(on_one - on_other).argmin(axis=0)[None]
    on_one, on_other = (np.take_along_axis(points, nearest, 0)[0] for points in (on_one, on_other))
    clear = np.maximum(first_clear, second_clear)
    distance = np.abs(on_one - on_other)
    # Points and segments in one line have no side that parts them, and rounding must not make that an overlap.
    return np.where(np.isfinite(clear) & (clear < -1e-9 * distance), clear, distance), on_one, on_other


def _facing(polygon: ComplexArray, points: ComplexArray) -> tuple[ComplexArray, ComplexArray, RealArray]:
    """Measure the corners `points` of another polygon against the sides of `polygon`.

    Return each point, repeated for each side; its nearest point on that side; and how far all the points stay outside
    the side that separates them best.
    """
    shape = polygon.shape[1:]
    if len(polygon) == 1:
        return points, np.broadcast_to(polygon, points.shape), np.full(shape, -np.inf)
    starts, sides = polygon[:, None], (np.roll(polygon, -1, axis=0) - polygon)[:, None]
    local = (points - starts) / sides
    feet = starts + sides * local.real.clip(0, 1)
    clear = (-local.imag * np.abs(sides)).min(axis=1).max(axis=0)
    return np.broadcast_to(points, feet.shape).reshape(-1, *shape), feet.reshape(-1, *shape), clear
