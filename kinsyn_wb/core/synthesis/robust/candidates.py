"""The corners of the box of parameter ranges at which a system is most likely to fail.

A corner is a row with -1 or +1 for each parameter, and 0 where it is free. A maximal point is a corner that moves one
contact curve to the edge of its zone. Most failures need two contacts to move together, so the candidates are unions of
maximal points that agree in sign: two of one pair, and those of several pairs.
"""

from __future__ import annotations

import numpy as np

from ...arrays import RealArray
from ...contact.failure_tests import FailureTests
from ...contact.zones import tightest

# The most maximal points, and unions of them, that are tried. Each costs a test in every cycle. What they miss is left
# to the random check.
SINGLES, UNIONS = 40, 90


def candidate_corners(tests: FailureTests) -> RealArray:
    """Return the corners to try, as rows. Unions for the two walls of a neck come first, because their zones meet."""
    random, count = np.random.default_rng(0), len(tests.scales)
    facing = [tightest(tests.walls[number].by_values[:, cell], tests.scales) for number, cell, _ in tests.necks]
    singles = []
    for walls in tests.walls.values():
        points = tightest(walls.by_values[:, walls.visited].reshape(-1, count), tests.scales)
        singles.append(_distinct(np.vstack([points, -points])))
    lower, upper = np.reshape(facing, (-1, 2, count)).swapaxes(0, 1)
    # Two corners have a union if they agree wherever neither is free.
    unions = np.sign(lower + upper)[(lower * upper >= 0).all(axis=1)]
    combined = np.zeros((8 * UNIONS, count))
    for points in filter(len, singles):
        for _ in range(2):
            drawn = points[random.integers(len(points), size=len(combined))]
            fits = (combined * drawn >= 0).all(axis=1, keepdims=True)
            combined = np.where(fits, np.sign(combined + drawn), combined)
    every = random.permutation(np.vstack([np.zeros((0, count)), *singles]))
    return _distinct(np.vstack([_distinct(np.vstack([unions, combined]))[:UNIONS], every[:SINGLES]]))


def _distinct(corners: RealArray) -> RealArray:
    """Return the corners in their order, without repeats and without rows of zeros."""
    corners = corners[corners.any(axis=1)] + 0.0
    return corners[np.sort(np.unique(corners, axis=0, return_index=True)[1])] if len(corners) else corners
