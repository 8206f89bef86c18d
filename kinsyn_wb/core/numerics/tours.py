"""Put the scattered points of a curve into the order in which it runs, and tell whether a list of points needs that.

An order is called a tour. It costs its length and its bending, so that it goes straight over where a figure of eight
crosses itself. Greedy walks give the first tours, and reversing stretches (2-opt) improves them. Of many points only
some well spread landmarks are toured, and the rest fall in along them.

Callers give rows of (x, y). Inside, points are complex and scaled to fit a circle of diameter 1.
"""

from __future__ import annotations

import math
from typing import Sequence

import numpy as np

from ..arrays import ComplexArray, RealArray
from .polylines import segment_distances, segment_shares

LANDMARKS = 150  # at most; more follow finer detail, but the work of a tour grows with their square
MOST_REVERSALS = 60  # of one tour; each takes a pass over all pairs of its steps
Points = Sequence[Sequence[float]]


def looks_closed(points: Points) -> bool:
    """Return whether points in order form a loop: the first is repeated, or the way back is like any other step."""
    if len(points) < 4:
        return False
    steps, back = [math.dist(p, q) for p, q in zip(points, points[1:])], math.dist(points[-1], points[0])
    return repeats_first(points) or (len(points) > 4 and back < 1.1 * max(steps) and back < 0.3 * sum(steps))


def repeats_first(points: Points) -> bool:
    """Return whether the last of four or more points is the first again, but for rounding."""
    if len(points) < 4:
        return False
    return math.dist(points[-1], points[0]) < 1e-7 * max(math.dist(point, points[0]) for point in points)


def out_of_order(points: Points, closed: bool) -> bool:
    """Return whether the points jump to and fro, where another order would run smoothly or be far shorter."""
    given = _scaled(points)
    if len(given) < 6 or _hairpins(given) < 2:
        return False
    ordered = given[curve_order(points, closed)]
    if _hairpins(ordered) == 0 and _length(ordered, closed) < _length(given, closed) and _is_smooth(ordered):
        return True
    # Only strides count, since any order of noisy samples can be shortened.
    return _length(given, closed, 0.1) - _length(ordered, closed, 0.1) > 0.4 * _length(ordered, closed)


def curve_order(points: Points, closed: bool) -> list[int]:
    """Return the indices of the points along their curve.

    A closed curve keeps its first point, and any curve runs the way in which most of the points were given.
    """
    given = _scaled(points)
    landmarks = given[_landmarks(given)]
    if len(landmarks) < 3:
        return list(range(len(given)))
    spacing = float(np.median(np.sort(np.abs(landmarks[:, None] - landmarks))[:, 1]))
    tours = [_improved(_walk(landmarks, bend_weight), closed, spacing) for bend_weight in (0.0, 1.5, 6.0)]
    line = min(tours, key=lambda tour: _cost(tour, closed, spacing))
    line = np.append(line, line[0]) if closed else line
    nearest, places = np.full(len(given), np.inf), np.zeros(len(given))
    for index in range(len(line) - 1):
        ends = line[index : index + 1], line[index + 1 : index + 2]
        distances = segment_distances(given, *ends)
        places = np.where(distances < nearest, index + segment_shares(given, *ends), places)
        nearest = np.minimum(distances, nearest)
    order = np.argsort(places, kind="stable")
    if np.sign(np.diff(order)).sum() < 0:
        order = order[::-1]
    return [int(index) for index in (np.roll(order, -int(order.argmin())) if closed else order)]


def _scaled(points: Points) -> ComplexArray:
    given = np.array([complex(x, y) for x, y in points] or [0j])
    given -= given.mean()
    return np.asarray(given / (2 * np.abs(given).max() or 1))


def _length(points: ComplexArray, closed: bool, least: float = 0.0) -> float:
    """Return the length of a polyline, counting only the steps that are at least `least` long."""
    steps = np.abs(np.diff(np.append(points, points[:1]) if closed else points))
    return float(steps[steps >= least].sum())


def _turns(points: ComplexArray) -> tuple[RealArray, RealArray]:
    """Return the angle of each bend in radians, and the length of the longer of its two steps."""
    steps = np.diff(points)
    steps = steps[np.abs(steps) > 1e-9]
    return np.abs(np.angle(steps[1:] * steps[:-1].conj())), np.maximum(np.abs(steps[1:]), np.abs(steps[:-1]))


def _hairpins(points: ComplexArray) -> int:
    """Count the bends at which the polyline doubles back, leaving out those so small that they may be noise."""
    angles, steps = _turns(points)
    return int(((angles > math.radians(110)) & (steps > 0.03)).sum())


def _is_smooth(points: ComplexArray) -> bool:
    return bool(np.median(_turns(points)[0]) < math.radians(35))


def _landmarks(points: ComplexArray) -> list[int]:
    """Return the indices of well spread points, each the furthest from those before it."""
    chosen, gaps = [int(np.abs(points).argmax())], np.full(len(points), np.inf)
    while len(chosen) < LANDMARKS:
        gaps = np.minimum(gaps, np.abs(points - points[chosen[-1]]))
        if gaps.max() < 1e-9:
            break
        chosen.append(int(gaps.argmax()))
    return chosen


def _walk(points: ComplexArray, bend_weight: float) -> ComplexArray:
    """Grow a polyline at either end by the nearest point. `bend_weight` makes those off its heading seem further."""
    line, left = [points[0]], points[1:]
    while len(left):
        ends = np.array([[line[0]], [line[-1]]])
        headings = ends - np.array([[line[1]], [line[-2]]]) if len(line) > 1 else np.zeros((2, 1))
        costs = np.abs(left - ends) * (1 + bend_weight * np.abs(np.angle((left - ends) * headings.conj() + 0.0)))
        end, index = divmod(int(costs.argmin()), len(left))
        line.insert(end * len(line), left[index])
        left = np.delete(left, index)
    return np.array(line)


def _bend(before: ComplexArray, here: ComplexArray, after: ComplexArray, spacing: float) -> RealArray:
    """Return the cost of each bend, which is 0 beside the NaN that stands for the gap of an open line."""
    return np.asarray(np.nan_to_num(spacing * np.abs(np.angle((after - here) * (here - before).conj())) ** 1.5))


def _cost(line: ComplexArray, closed: bool, spacing: float) -> float:
    ring = line if closed else np.append(line, np.nan)
    return _length(line, closed) + float(_bend(np.roll(ring, 1), ring, np.roll(ring, -1), spacing).sum())


def _improved(line: ComplexArray, closed: bool, spacing: float) -> ComplexArray:
    """Replace the steps a → b and c → d of a tour by a → c and b → d, for as long as that lowers its cost."""
    ring = line.copy() if closed else np.append(line, np.nan)
    first, second = np.triu_indices(len(ring), 2)
    first, second = (array[second - first < len(ring) - 1] for array in (first, second))
    for _ in range(MOST_REVERSALS if len(first) else 0):
        before, after, beyond = np.roll(ring, 1), np.roll(ring, -1), np.roll(ring, -2)
        bends = _bend(before, ring, after, spacing)
        held = np.nan_to_num(np.abs(after - ring)) + bends + np.roll(bends, -1)
        a, b, c, d = ring[first], after[first], ring[second], after[second]
        gains = held[first] + held[second] - np.nan_to_num(np.abs(a - c)) - np.nan_to_num(np.abs(b - d))
        hopeful = np.flatnonzero(gains > 1e-9)
        i, j, a, b, c, d = (array[hopeful] for array in (first, second, a, b, c, d))
        corners = ((before[i], a, c), (a, c, before[j]), (beyond[i], b, d), (b, d, beyond[j]))
        gains = gains[hopeful] - sum(_bend(*corner, spacing) for corner in corners)
        if not len(gains) or gains.max() < 1e-9:
            break
        stretch = slice(i[gains.argmax()] + 1, j[gains.argmax()] + 1)
        ring[stretch] = ring[stretch][::-1].copy()
    return ring if closed else np.roll(ring, -int(np.isnan(ring).argmax()))[1:]
