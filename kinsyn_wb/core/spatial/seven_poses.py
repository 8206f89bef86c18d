"""The twenty SS dyads that reach seven poses exactly, found by homotopy continuation.

A pose is a rotation T and a translation D. A dyad has the fixed ball A, and the moving ball c in the body's frame. Its
squared length |T c + D − A|² is the same at all seven poses. The differences are six equations that are linear in
[A, 1] and in [c, 1], and such a bilinear system has C(6, 3) = 20 roots.

The start system has products of a linear form in A and one in c. Its 20 roots come from linear algebra: three of the
factors fix A, and the other three c. Random charts of the two projective spaces keep distant dyads finite on the way.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ..arrays import ComplexArray, NumberArray, RealArray
from ..numerics.continuation import all_roots
from ..numerics.linear import eliminate, inverted
from ..numerics.tracker import Homotopy, TrackerOptions
from .poses import Poses

ROOTS, ROUTES = 20, 4  # a further route, from a new start system, is tried only while roots are missing
FAR = 1e7  # a ball further off than this many sizes stands for a plane, or for no dyad at all
REAL = 1e-5  # the relative imaginary part below which a root counts as real


class BilinearHomotopy(Homotopy):
    """The equations [y, 1]ᵀ M [z, 1] = 0 for x = [y, z], as the six matrices M move from `start` to `goal`."""

    def __init__(self, start: ComplexArray, goal: ComplexArray) -> None:
        self.goal, self.change = goal[..., None], (start - goal)[..., None]

    def newton(self, x: ComplexArray, s: NumberArray) -> ComplexArray:
        return -eliminate(*_linearised(self.goal + s * self.change, _halves(x, 1)))

    def expand(self, x: ComplexArray, s: NumberArray, step: NumberArray, order: int) -> ComplexArray:
        """Return the Taylor series of each path. Every order solves a linear system with the same Jacobian."""
        forms = self.goal + s * self.change
        jacobians, values = _linearised(forms, _halves(x, 1))
        inverses = inverted(jacobians)
        series = [-(inverses * values).sum(axis=1)]
        terms = [_halves(x + series[0], 1)]
        products = terms[0][0][:, None] * terms[0][1]
        for power in range(1, order + 1):
            drift = -step * (self.change * products).sum(axis=(1, 2))
            products = sum(terms[k][0][:, None] * terms[power - k][1] for k in range(1, power)) + 0 * products
            series.append(-(inverses * (drift + (forms * products).sum(axis=(1, 2)))).sum(axis=1))
            terms.append(_halves(series[-1], 0))
            products = products + terms[0][0][:, None] * terms[power][1] + terms[power][0][:, None] * terms[0][1]
        return np.array(series)


def seven_pose_dyads(poses: Poses) -> tuple[RealArray, int]:
    """Return the real dyads as rows [A, c], and the number of finite roots. The poses should be of about unit size."""
    forms = np.zeros((7, 4, 4))
    forms[:, :3, :3], forms[:, :3, 3] = -poses.turns, -poses.origins
    forms[:, 3, :3], forms[:, 3, 3] = np.einsum("ni,nij->nj", poses.origins, poses.turns), (poses.origins**2).sum(1) / 2
    # Close poses give nearly dependent equations, and any basis of them has the same roots.
    forms = np.linalg.svd((forms[1:] - forms[0]).reshape(6, 16), full_matrices=False)[2].reshape(6, 4, 4)
    random = np.random.default_rng(ROOTS)
    charts = np.linalg.qr(_random_complex(random, 2, 4, 4))[0]
    goal = charts[0].T @ forms @ charts[1]
    triples = list(combinations(range(6), 3))

    def routes() -> Iterator[tuple[Homotopy, ComplexArray]]:
        for _ in range(ROUTES):
            left, right = _random_complex(random, 2, 6, 4) / 2
            starts = [np.append(_null(left[list(rows)]), _null(np.delete(right, rows, axis=0))) for rows in triples]
            yield BilinearHomotopy(left[:, :, None] * right[:, None], goal), np.array(starts).T

    with np.errstate(all="ignore"):
        roots = all_roots(routes(), TrackerOptions())
        both = charts @ np.concatenate([roots.x.reshape(2, 3, -1), np.ones((2, 1, roots.x.shape[1]))], axis=1)
        points = (both[:, :3] / both[:, 3:]).reshape(6, -1).T
    points = points[np.abs(points).max(axis=1, initial=0) < FAR]
    real = np.abs(points.imag).max(axis=1, initial=0) < REAL * (1 + np.abs(points).max(axis=1, initial=0))
    return points[real].real, len(points)


def _halves(x: ComplexArray, last: float) -> ComplexArray:
    """Split x into y and z, and append `last` to each. The result is shaped (2, 4, paths)."""
    halves = np.full((2, 4, x.shape[1]), last, complex)
    halves[:, :3] = x.reshape(2, 3, -1)
    return halves


def _linearised(forms: ComplexArray, halves: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Return the Jacobians (6, 6, paths) and the values (6, paths) of the bilinear `forms`."""
    by_y, by_z = (forms * halves[1]).sum(axis=2), (forms * halves[0][:, None]).sum(axis=1)
    return np.concatenate([by_y[:, :3], by_z[:, :3]], axis=1), (by_y * halves[0]).sum(axis=1)


def _null(forms: ComplexArray) -> ComplexArray:
    """Return the x at which three linear forms in [x, 1] vanish."""
    return np.asarray(np.linalg.solve(forms[:, :3], -forms[:, 3]))


def _random_complex(random: np.random.Generator, *shape: int) -> ComplexArray:
    return np.asarray(random.normal(size=(*shape, 2)) @ np.array([0.7, 0.7j]))
