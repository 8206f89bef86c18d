"""Sort candidates into Pareto fronts, and choose which of them to keep.

Scores are shaped (candidates, objectives), and lower is better. One candidate dominates another if it is no worse in
any objective and better in at least one.
"""

from __future__ import annotations

import numpy as np

from ..arrays import IntArray, RealArray


def ranks(scores: RealArray) -> IntArray:
    """Return each candidate's front: 0 if no other dominates it, 1 if only those of front 0 do, and so on."""
    beats = (scores[:, None] <= scores).all(axis=2) & (scores[:, None] < scores).any(axis=2)
    rank, beaten, number = np.full(len(scores), -1), beats.sum(axis=0), 0
    while (rank < 0).any():
        front = (beaten == 0) & (rank < 0)
        rank[front], beaten, number = number, beaten - beats[front].sum(axis=0), number + 1
    return rank


def survivors(scores: RealArray, count: int) -> IntArray:
    """Return the rows of about `count` candidates, from the best fronts.

    Where a front has to be cut, the best in each objective stay, and the rest are chosen to lie far apart.
    """
    rank = ranks(scores)
    last = np.sort(rank)[:count].max(initial=0)
    kept, rows = np.flatnonzero(rank < last), np.flatnonzero(rank == last)
    if not len(rows):
        return kept
    places = scores[rows] / (np.ptp(scores[rows], axis=0) + 1e-300)
    chosen = list(dict.fromkeys(places.argmin(axis=0).tolist()))
    gaps = np.linalg.norm(places[:, None] - places[chosen], axis=2).min(axis=1)
    while len(kept) + len(chosen) < count and gaps.max() > 1e-4:  # any nearer is a copy of one that is chosen
        chosen.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, np.linalg.norm(places - places[chosen[-1]], axis=1))
    return np.concatenate([kept, rows[chosen]])
