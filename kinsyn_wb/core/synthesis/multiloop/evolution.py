"""The search among layouts that have the same steps: waves of starts, each run through a funnel of fits.

Error surfaces of multi-loop linkages have a great many valleys. So each wave mixes new random linkages with relatives
of the best so far, fits them all a little, and goes on with ever fewer.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Callable

import numpy as np

from ...numerics.least_squares import Effort, Fits, refine
from ...numerics.polylines import segment_distances
from ...results import Design
from ..fourbar.multistart import DENSE, ROOMY, STRICTNESS, room_for
from ..ranking import best_apart
from . import starts
from .fit import Multiloops, Sizing, layouts_of

ROUGH, COARSE = 20, 40  # the targets that the first rounds and the later ones work on
TRIES = 30  # random linkages drawn for each start
RANDOM, GROWN, SHAKEN = 1.0, 0.5, 1.0  # how the starts are shared between their sources
FUNNEL = ((4, 0.4), (6, 0.4), (12, 0.4))  # each round's steps, and the share of its candidates that go on
LAST = Effort(25, 0.3, 1e-3)
KEPT, APART = 14, 0.15
STIFFNESS = 0.1
HANDICAP, FAR_ROUND = 4.0, 1.5 * math.pi  # a factor on the mean square error, and the turn from which it counts
OUTLINE, LOOKS = 60, 48  # the points of a path, and the times, at which straying is measured


class Stock:
    """The best candidates so far for one problem, the best first, fitted to `coarse`."""

    def __init__(self, problem: Sizing, smaller: Sequence[Design], seed: int) -> None:
        self.problem, self.smaller, self.random = problem, smaller, np.random.default_rng(seed)
        self.coarse = problem.thinned(COARSE)
        self.rough = self.coarse.thinned(ROUGH)
        self.longest = math.log(ROOMY * room_for(problem.bounds))
        self.best = Fits.measured(
            self.coarse, np.zeros((0, problem.width)), np.zeros((0, len(self.coarse.target.points)))
        )

        self.merits = np.zeros(0)

    @property
    def merit(self) -> float:
        """That of the best candidate."""
        return float(self.merits.min(initial=math.inf))

    def breed(self, count: int, cancelled: Callable[[], bool]) -> None:
        """One wave of about `count` starts."""
        rough, coarse, random = self.rough, self.coarse, self.random
        pools = [(starts.laid(rough, starts.random_linkages(rough, random, TRIES * count), random, 3 * count), RANDOM)]
        if self.smaller:
            pools.append((starts.grown(rough, self.smaller, random, 10 * count), GROWN))
        if len(self.best):
            t = self.best.t[:, np.searchsorted(coarse.target.rows, rough.target.rows)]
            t = t if rough.target.timing is None else np.tile(rough.target.timing, (len(t), 1))
            pools.append((starts.shaken(rough, self.best.x, t, random, 6 * count), SHAKEN))
        total = sum(share for _, share in pools)
        fits = Fits.joined([self._screened(*pool, round(count * share / total)) for pool, share in pools])
        for steps, share in FUNNEL:
            fits = refine(rough, fits, Effort(steps, STIFFNESS, 1e-3), cancelled)
            merits = fits.merit(STIFFNESS) + (self._straying(fits) if steps > FUNNEL[0][0] else 0)
            merits *= self._handicaps(fits.x)
            fits = fits[self._distinct(fits, merits, math.ceil(share * len(fits)))]
        fits = Fits.measured(coarse, fits.x, coarse.target.spread(fits.t, rough.target), fits.damping)
        fits = refine(coarse, Fits.joined([fits, self.best[:3]]), LAST, cancelled)
        fits = Fits.joined([fits, self.best[3:]])
        merits = (fits.merit(LAST.stiffness) + self._straying(fits)) * self._handicaps(fits.x)
        rows = self._distinct(fits, merits, KEPT)
        self.best, self.merits = fits[rows], merits[rows]

    def _screened(self, x: np.ndarray, t: np.ndarray, count: int) -> Fits:
        Multiloops(x).max_log_length = self.longest
        fits = Fits.measured(self.rough, x, t)
        return fits[best_apart(x, fits.merit(0.01), count, 0)]

    def _distinct(self, fits: Fits, merits: np.ndarray, count: int) -> np.ndarray:
        traits = self.coarse.joints(fits.x) + 1e3 * Multiloops(fits.x).topology
        return best_apart(traits, np.nan_to_num(merits, nan=np.inf), count, APART)

    def _handicaps(self, x: np.ndarray) -> np.ndarray:
        """An input that carries two rods round its own pivot can seldom be stacked, so it has to fit far better."""
        forked = self.problem.tables.on_input[layouts_of(x), :-1].sum(axis=1) > 2
        return np.where(forked & (np.abs(self.problem.span(x)[:, 0]) > FAR_ROUND), HANDICAP, 1.0)

    def _straying(self, fits: Fits) -> np.ndarray:
        """A charge for leaving a drawn path between two points. The fit cannot see that, and spare links invite it."""
        target = self.problem.target
        if not self.problem.traces or len(target.points) < DENSE or not len(fits):
            return np.zeros(len(fits))
        points = target.points[target.weights > 0]
        points = points[np.unique(np.linspace(0, len(points) - 1, OUTLINE).round().astype(int))]
        firsts, lasts = points[: None if target.closed else -1], np.roll(points, -1)[: None if target.closed else -1]
        terms = self.coarse.terms(fits.x)
        turns = self.coarse.turns(fits.x, Multiloops(fits.x).sweep * np.linspace(0, 1, LOOKS), terms)
        tracer = (terms[-1] * turns).sum(axis=0)[..., None]
        beyond = (segment_distances(tracer, firsts, lasts) - np.abs(lasts - firsts) / 2).min(axis=2).max(axis=1)
        return np.asarray((STRICTNESS * beyond.clip(0)) ** 2)
