"""Keep rows of numbers in rising order, by pooling the neighbours that cross (isotonic regression).

The fitter uses this to keep the targets of a path in their order along the curve. Arrays are shaped (rows, entries).
"""

from __future__ import annotations

import numpy as np

from ..arrays import BoolArray, RealArray


class Pools:
    """Runs of neighbours in the rows of an array that move as one. `starts` marks the first entry of each run."""

    def __init__(self, starts: BoolArray) -> None:
        self.firsts = np.flatnonzero(starts)
        self.members = None if len(self.firsts) == starts.size else np.cumsum(starts) - 1

    @classmethod
    def of_crossing(cls, values: RealArray, weights: RealArray, apart: BoolArray | None = None) -> Pools:
        """Pool neighbours until the pools' weighted means rise. An entry marked `apart` never joins the one before."""
        apart = np.zeros(values.shape, bool) if apart is None else apart.copy()
        apart[:, 0] = True
        firsts, sums, totals = np.arange(values.size), (values * weights).ravel(), weights.ravel()
        while True:
            means = sums / totals
            keep = apart.ravel()[firsts]
            keep[1:] |= ~(means[1:] < means[:-1])
            if keep.all():
                starts = np.zeros(values.size, bool)
                starts[firsts] = True
                return cls(starts)
            kept = np.flatnonzero(keep)
            firsts, sums, totals = firsts[kept], np.add.reduceat(sums, kept), np.add.reduceat(totals, kept)

    def sums(self, values: RealArray) -> RealArray:
        """Return the values with each entry replaced by its pool's sum. The last two axes are rows and entries."""
        if self.members is None:
            return values
        flat = values.reshape(*values.shape[:-2], -1)
        return np.add.reduceat(flat, self.firsts, axis=-1).take(self.members, axis=-1).reshape(values.shape)


def rising(values: RealArray, weights: RealArray) -> RealArray:
    """Return the rows that never fall and are nearest to `values`, by weighted least squares."""
    if not (values[:, 1:] < values[:, :-1]).any():
        return values
    pools = Pools.of_crossing(values, weights)
    # Rounding in the means can still leave a pair reversed in the last digit.
    return np.maximum.accumulate(pools.sums(values * weights) / pools.sums(weights), axis=1)
