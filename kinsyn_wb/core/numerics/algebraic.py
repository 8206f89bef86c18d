"""Real conics and cubics in the projective plane: where two conics cross, and how a cubic runs.

A point is a unit vector of three homogeneous coordinates, so nothing is special about points at infinity, and p and -p
are the same point. Distances along a curve are angles in radians on the unit sphere.
"""

from __future__ import annotations

import math

import numpy as np

from ..arrays import RealArray
from .linear import solve_each

# A frame in no special position, so that no crossing lies on an axis or lines up with another.
_FRAME = np.linalg.qr(np.array([[0.71, -0.33, 0.52], [0.27, 0.83, -0.19], [-0.47, 0.14, 0.91]]))[0]
# The steps along a cubic, in radians. They are halved, down to the shortest, where the curve bends sharply.
LONGEST_STEP, SHORTEST_STEP = 0.02, 1e-5
MOST_STEPS = 4000  # round one loop of a cubic; it only ensures an end
SEED_LINES = 90  # with which a cubic is cut to find its loops; more would find smaller ovals


def conic_crossings(first: RealArray, second: RealArray) -> RealArray | None:
    """Return the real points, shaped (0 to 4, 3), that lie on two conics given as symmetric 3×3 matrices.

    Return None if the conics share a whole curve. The roots of their resultant are polished by Newton's method.
    """
    conics = np.array([_FRAME.T @ conic @ _FRAME / (np.linalg.norm(conic) + 1e-300) for conic in (first, second)])
    # Each is a y² + b(x) y + c(x) at the point (x, y, 1). Eliminating y leaves a quartic in x.
    (a1, b1, c1), (a2, b2, c2) = ((m[1, 1], 2 * m[1, ::2], np.array([m[0, 0], 2 * m[0, 2], m[2, 2]])) for m in conics)
    constant, linear = a1 * c2 - a2 * c1, a1 * b2 - a2 * b1
    quartic = np.convolve(constant, constant) - np.convolve(linear, np.convolve(b1, c2) - np.convolve(b2, c1))
    if np.abs(quartic).max() < 1e-15:
        return None
    x = np.roots(quartic)
    x = x[np.abs(x.imag) < 1e-6 * (1 + np.abs(x) ** 2)].real
    bottom = np.polyval(linear, x)
    points = _unit(np.column_stack([x * bottom, -np.polyval(constant, x), bottom]))
    for _ in range(3):
        slopes = np.einsum("kij,pj->pki", conics, points)
        values = np.einsum("pki,pi->pk", slopes, points)
        rows = np.concatenate([2 * slopes, points[:, None]], axis=1)
        points = _unit(points - np.nan_to_num(solve_each(rows, np.pad(values, ((0, 0), (0, 1))))))
    alike = np.linalg.norm(np.cross(points[:, None], points), axis=-1) < 1e-8
    keep = (np.abs(values).max(axis=1) < 1e-10) & ~np.tril(alike, -1).any(axis=1)
    return np.asarray(points[keep] @ _FRAME.T)


class Cubic:
    """The cubic curve Σ T[i, j, k] p[i] p[j] p[k] = 0, where T is a 3×3×3 `array`."""

    def __init__(self, array: RealArray) -> None:
        array = sum(array.transpose(order) for order in ((0, 1, 2), (1, 2, 0), (2, 0, 1)))
        array = array + array.transpose(0, 2, 1)
        self.array = array / (np.linalg.norm(array) + 1e-300)

    def nearest(self, point: RealArray, rounds: int = 8) -> tuple[RealArray, RealArray]:
        """Return the point of the curve that Newton's method reaches from a close one, and the unit normal there."""
        for _ in range(rounds):
            normal = self.array @ point @ point
            square = normal @ normal + 1e-300
            point = point - normal * (normal @ point / (3 * square))
            point = point / math.sqrt(point @ point)
        return point, normal / math.sqrt(square)

    def loops(self, hints: RealArray) -> list[RealArray]:
        """Return closed runs of points, each shaped (points, 3), that together cover the curve.

        A run goes straight on where the curve crosses itself. `hints` are known points of the curve, which help to find
        a small oval.
        """
        seeds = np.concatenate([self._seeds(), _unit(hints)])
        seeds = seeds[np.linalg.norm(np.einsum("ijk,pj,pk->pi", self.array, seeds, seeds), axis=1) > 1e-7]
        loops: list[RealArray] = []
        while len(seeds) and len(loops) < 4:
            loops.append(self._follow(seeds[0]))
            seeds = seeds[np.abs(seeds @ loops[-1].T).max(axis=1) < math.cos(0.6 * LONGEST_STEP)]
        return loops

    def _seeds(self) -> RealArray:
        """Return the points at which a fan of lines meets the curve, shaped (points, 3)."""
        hub, angles = _FRAME[2], np.linspace(0, math.pi, SEED_LINES, endpoint=False)[:, None]
        rims = np.cos(angles) * _FRAME[0] + np.sin(angles) * _FRAME[1]
        terms = [np.einsum("ijk,pi,pj,pk->p", self.array, *[0 * rims + hub] * (3 - k), *[rims] * k) for k in range(4)]
        if abs(terms[0][0]) < 1e-14:
            return np.empty((0, 3))
        companions = np.tile(np.eye(3, k=-1), (SEED_LINES, 1, 1))
        companions[:, 0] = -np.column_stack([3 * terms[1], 3 * terms[2], terms[3]]) / terms[0][0]
        roots = np.linalg.eigvals(companions)
        return _unit((roots.real[..., None] * hub + rims[:, None])[roots.imag == 0])

    def _follow(self, seed: RealArray) -> RealArray:
        """Walk along the curve from `seed` until the walk closes, by tangent steps and Newton corrections."""
        start, normal = self.nearest(seed)
        points, heading, step = [start], _cross(start, normal), LONGEST_STEP / 4
        first_heading, sense = heading, 1.0
        for _ in range(MOST_STEPS):
            guess = points[-1] + step * heading
            point, normal = self.nearest(guess, 3)
            tangent = _cross(point, normal)
            bend = tangent @ heading
            # The normal changes sides at a true crossing, and also in a jump to a neighbouring part of the curve.
            # So a step is halved if the tangent turns by over about 7°, or if the guess needed a large correction.
            if step > SHORTEST_STEP and (sense * bend < 0.992 or np.abs(point - guess).max() > 0.2 * step):
                step /= 2
                continue
            points.append(point)
            sense = math.copysign(1, bend)
            heading, cosine = sense * tangent, point @ start
            if len(points) > 6 and abs(cosine) > math.cos(step) and cosine * (heading @ first_heading) > 0.9:
                points.append(math.copysign(1, cosine) * start)
                break
            step = min(1.5 * step, LONGEST_STEP)
        return np.array(points)


def _unit(points: RealArray) -> RealArray:
    return np.asarray(points / (np.linalg.norm(points, axis=-1, keepdims=True) + 1e-300))


def _cross(one: RealArray, other: RealArray) -> RealArray:
    """Return the cross product of two vectors. np.cross takes ten times as long for a single pair."""
    (a, b, c), (x, y, z) = one.tolist(), other.tolist()
    return np.array([b * z - c * y, c * x - a * z, a * y - b * x])
