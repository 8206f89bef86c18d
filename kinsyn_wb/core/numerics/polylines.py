"""Measure, interpolate and smooth polylines. Their points are complex numbers, along the last axis of an array."""

from __future__ import annotations

import numpy as np

from ..arrays import ComplexArray, IntArray, NumberArray, RealArray


def diameter(points: ComplexArray) -> float:
    """Return the largest distance between two of the points, to 0.02% when there are many."""
    if len(points) > 256:
        reach = [(points * turn).real.argmax() for turn in np.exp(2j * np.pi * np.arange(180) / 180)]
        points = points[reach]
    return float(np.abs(points[:, None] - points).max())


def arc_shares(points: ComplexArray) -> RealArray:
    """Return how far along its polyline each point of a row lies, by length, from 0 to 1."""
    shares = np.zeros(points.shape)
    np.cumsum(np.abs(np.diff(points)) + 1e-12, axis=-1, out=shares[..., 1:])
    return np.asarray(shares / shares[..., -1:])


def interpolate_rows(places: RealArray, knots: RealArray, values: NumberArray) -> NumberArray:
    """Apply `np.interp` to every row at once. Places and knots lie between 0 and 1, and the knots reach both."""
    lanes = 2.0 * np.arange(len(values))[:, None]
    return np.asarray(np.interp(places + lanes, (knots + lanes).ravel(), values.ravel()))


def segment_shares(points: ComplexArray, starts: ComplexArray, ends: ComplexArray) -> RealArray:
    """Return where on a segment it is nearest to a point, from 0 at its start to 1. The arguments broadcast."""
    along = ends - starts
    return np.asarray(((points - starts) * along.conj()).real / np.maximum(np.abs(along) ** 2, 1e-300)).clip(0, 1)


def segment_distances(points: ComplexArray, starts: ComplexArray, ends: ComplexArray) -> RealArray:
    """Return the distances from points to segments. The arguments broadcast."""
    return np.asarray(np.abs(points - starts - segment_shares(points, starts, ends) * (ends - starts)))


def smoothed(points: ComplexArray, closed: bool, pieces: int) -> ComplexArray:
    """Return a cubic Hermite curve through the points, as a polyline with `pieces` segments from each to the next."""
    chords = np.diff(np.append(points, points[0]) if closed else points)
    lengths = np.abs(chords) + 1e-12
    before, after = np.roll(chords / lengths**2, 1), chords / lengths**2
    # The shorter chord knows the direction better. Where the two oppose, the tangent shrinks, as at a cusp.
    tangents = (before + after) / (np.abs(before) + np.abs(after) + 1e-300)
    leaving, arriving = tangents * lengths, np.roll(tangents, -1) * lengths
    if not closed:
        leaving[0], arriving[-1] = chords[0], chords[-1]
    u = np.arange(pieces) / pieces
    bulge = u * (1 - u) * ((leaving - chords)[:, None] * (1 - u) - (arriving - chords)[:, None] * u)
    return np.append(points[: len(chords), None] + chords[:, None] * u + bulge, points[0 if closed else -1])


def even_selection(total: int, count: int) -> IntArray:
    """Return the indices of at most `count` out of `total` points, evenly spread and with both ends."""
    return np.unique(np.linspace(0, total - 1, count).round().astype(int))
