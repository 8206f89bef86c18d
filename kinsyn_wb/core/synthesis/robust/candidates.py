"""The corners of the ranges at which a system is most likely to fail.

A corner is a row with -1 or +1 for each parameter, and 0 where it is free. A maximal point moves one contact curve to
the edge of its zone. Failures need two contacts to conspire, so the candidates are unions of compatible maximal points:
two of one pair, and those of several pairs.
"""

from __future__ import annotations

import numpy as np

from ...contact.failure_tests import Trials
from ...contact.zones import tightest

SINGLES, UNIONS = 40, 90  # the most of each that are tried


def candidate_corners(trials: Trials) -> np.ndarray:
    """Unions of walls that face each other come first, because their zones meet."""
    random, count = np.random.default_rng(0), len(trials.scales)
    facing = [tightest(trials.walls[number].by_values[:, cell], trials.scales) for number, cell, _ in trials.necks]
    singles = []
    for walls in trials.walls.values():
        points = tightest(walls.by_values[:, walls.visited].reshape(-1, count), trials.scales)
        singles.append(_distinct(np.vstack([points, -points])))
    unions = [_union(*np.reshape(facing, (-1, 2, count)).swapaxes(0, 1))]
    combined = np.zeros((8 * UNIONS, count))
    for points in (each for each in singles if len(each)):
        for _ in range(2):
            drawn = points[random.integers(len(points), size=len(combined))]
            fits = (combined * drawn >= 0).all(axis=1, keepdims=True)
            combined = np.where(fits, np.sign(combined + drawn), combined)
    every = random.permutation(np.vstack([np.zeros((0, count)), *singles]))
    return _distinct(np.vstack([_distinct(np.vstack([*unions, combined]))[:UNIONS], every[:SINGLES]]))


def _union(ones: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Of the rows that agree wherever neither is free."""
    return np.asarray(np.sign(ones + others)[(ones * others >= 0).all(axis=1)])


def _distinct(corners: np.ndarray) -> np.ndarray:
    corners = corners[corners.any(axis=1)] + 0.0
    return corners[np.sort(np.unique(corners, axis=0, return_index=True)[1])] if len(corners) else corners
