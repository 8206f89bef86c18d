"""An evolutionary search among topologies that split into Assur groups of the same sizes.

The error of a multi-loop linkage has a great many local minima. So the search goes in waves. Each wave mixes new random
linkages, smaller designs with a dyad added, and mutations of the best so far. It gives them all a few least-squares
steps, and goes on with ever fewer. The survivors join the population.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...arrays import IntArray, RealArray
from ...numerics.least_squares import FitOptions, Fits, refine
from ...numerics.polylines import even_selection, segment_distances
from ...results import Design
from ..fourbar.multistart import DENSE, ORDINARY, STRAY_WEIGHT, forced_size
from ..ranking import best_apart
from . import starts
from .fit import MultiloopFit, Multiloops, topology_rows

# Most of these trade the time of a wave against the chance of finding the deepest minimum.
SPARSE, COARSE = 20, 40  # the most targets that the first rounds and the last one use
TRIES = 30  # random linkages drawn for each start, since most of them jam
RANDOM, GROWN, MUTATED = 1.0, 0.5, 1.0  # how the starts are shared between their three sources
ROUNDS = ((4, 0.4), (6, 0.4), (12, 0.4))  # each round's steps, and the share of its candidates that go on
LAST = FitOptions(steps=25, stiffness=0.3, tolerance=1e-3)  # for the survivors of a wave
KEPT = 14  # candidates in a population
APART = 0.15  # of a linkage's size: a candidate whose joints are all this near a better one's is dropped
STIFFNESS = 0.1  # the weight of the limits in the first rounds, low so that a candidate may cut across one
HANDICAP, FAR_ROUND = 4.0, 1.5 * math.pi  # see `_handicaps`: a factor on the merit, and the turn from which it counts
OUTLINE, TIMES = 60, 48  # the points of a path, and the input positions, at which straying is measured


class Population:
    """The best candidates so far for one problem.

    `best` holds them, fitted to the thinned problem `coarse`, and `merits` their penalised mean square errors, the
    least first. `smaller` are good designs with two links fewer.
    """

    def __init__(self, problem: MultiloopFit, smaller: Sequence[Design], seed: int) -> None:
        self.problem, self.smaller, self.random = problem, smaller, np.random.default_rng(seed)
        self.coarse = problem.thinned(COARSE)
        self.sparse = self.coarse.thinned(SPARSE)
        self.max_log_length = math.log(ORDINARY * forced_size(problem.bounds))
        self.best = Fits.measured(problem, np.zeros((0, problem.width)), np.zeros((0, len(self.coarse.target.points))))
        self.merits = np.zeros(0)

    @property
    def merit(self) -> float:
        """The merit of the best candidate, which is infinite before there is one."""
        return float(self.merits.min(initial=math.inf))

    def run_wave(self, count: int, cancelled: Callable[[], bool]) -> None:
        """Fit about `count` new starts, and keep the best of them and of the present population."""
        sparse, coarse, random = self.sparse, self.coarse, self.random
        drawn = starts.random_linkages(sparse, random, TRIES * count)
        # Each source is asked for several times its share, since `_screened` keeps only those that fit best.
        pools = [(starts.starts_from(sparse, drawn, random, 3 * count), RANDOM)]
        if self.smaller:
            pools.append((starts.add_dyads(sparse, self.smaller, random, 10 * count), GROWN))
        if len(self.best):
            t = self.best.t[:, np.searchsorted(coarse.target.rows, sparse.target.rows)]
            t = t if sparse.target.timing is None else np.tile(sparse.target.timing, (len(t), 1))
            pools.append((starts.mutate(sparse, self.best.x, t, random, 6 * count), MUTATED))
        total = sum(share for _, share in pools)
        fits = Fits.joined([self._screened(*pool, round(count * share / total)) for pool, share in pools])
        for steps, share in ROUNDS:
            fits = refine(sparse, fits, FitOptions(steps, stiffness=STIFFNESS, tolerance=1e-3), cancelled)
            merits = fits.merit(STIFFNESS) + (self._straying(fits) if steps > ROUNDS[0][0] else 0)
            merits *= self._handicaps(fits.x)
            fits = fits[self._distinct(fits, merits, math.ceil(share * len(fits)))]
        fits = Fits.measured(coarse, fits.x, coarse.target.spread(fits.t, sparse.target), fits.damping)
        fits = refine(coarse, Fits.joined([fits, self.best[:3]]), LAST, cancelled)
        fits = Fits.joined([fits, self.best[3:]])
        merits = (fits.merit(LAST.stiffness) + self._straying(fits)) * self._handicaps(fits.x)
        rows = self._distinct(fits, merits, KEPT)
        self.best, self.merits = fits[rows], merits[rows]

    def _screened(self, x: RealArray, t: RealArray, count: int) -> Fits:
        """Limit the size of some new starts, and return the `count` that fit best as they stand."""
        Multiloops(x).max_log_length = self.max_log_length
        fits = Fits.measured(self.sparse, x, t)
        return fits[best_apart(x, fits.merit(0.01), count, 0)]

    def _distinct(self, fits: Fits, merits: RealArray, count: int) -> IntArray:
        """Return the rows of the best `count` candidates that differ in their topology or in their joints."""
        traits = self.coarse.joints(fits.x) + 1e3 * Multiloops(fits.x).topology
        return best_apart(traits, np.nan_to_num(merits, nan=np.inf), count, APART)

    def _handicaps(self, x: RealArray) -> RealArray:
        """Return a factor on each candidate's merit, which is above 1 for those that can seldom be built.

        An input that carries two rods far round its own pivot can seldom be stacked, so it has to fit far better.
        """
        forked = self.problem.tables.on_input[topology_rows(x), :-1].sum(axis=1) > 2
        return np.where(forked & (np.abs(self.problem.span(x)[:, 0]) > FAR_ROUND), HANDICAP, 1.0)

    def _straying(self, fits: Fits) -> RealArray:
        """Return a penalty for leaving a drawn path between two points.

        The fit sees only the points themselves, and a linkage with many links can loop far away between them.
        """
        target = self.problem.target
        if not self.problem.traces or len(target.points) < DENSE or not len(fits):
            return np.zeros(len(fits))
        points = target.points[target.weights > 0]
        points = points[even_selection(len(points), OUTLINE)]
        firsts, lasts = points[: None if target.closed else -1], np.roll(points, -1)[: None if target.closed else -1]
        terms, turns = self.coarse.driven_to(fits.x, np.linspace(0, 1, TIMES))
        tracer = (terms[-1] * turns).sum(axis=0)[..., None]
        beyond = (segment_distances(tracer, firsts, lasts) - np.abs(lasts - firsts) / 2).min(axis=2).max(axis=1)
        return (STRAY_WEIGHT * beyond.clip(0)) ** 2
