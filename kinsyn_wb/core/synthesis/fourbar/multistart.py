"""The search that path and motion synthesis share: refine many starts, keep the best that differ, and polish those.

It runs for three wishes at once: a linkage of ordinary size, a compact one with a good transmission angle, and one
of any size. That is what makes the designs offered differ in ways that matter to a builder.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Callable, TypeVar

import numpy as np

from ...numerics.least_squares import Effort, Fits, refine, tighten
from ...progress import Watch
from ...tasks import MotionTask, PathTask
from ..ranking import Taste, best_apart
from .coupler_curve_atlas import KEEP_PROPORTIONS, Wish, laid_along, placed
from .limit_constraints import MARGIN, Bounds
from .loop_equations import Loops
from .path_fit import Targeted, Tracing, scaled_task
from .region_constraints import CLEARANCES

DESIGNS = 8
COARSE, FINE = 36, 200  # the targets that the search and the polish work on
DENSE = 16  # from this many targets on, the way between them matters too
STRICTNESS = 0.3  # how much straying between them counts, beside missing them
COMPACT, ROOMY, HUGE = 2.0, 6.0, 60.0  # the longest links wished for, in diameters of the target
COMFORTABLE = math.radians(40)
# Each round: its steps, how many candidates of each wish go on, and how far apart those have to be.
FUNNEL = ((4, (64, 16, 10), 0.0), (5, (18, 6, 4), 0.1), (12, (7, 4, 2), 0.2))
ROUNDING = 1e-21  # a mean squared error that is as good as none
CAUTIOUS = Effort(12, 1.0, 1e-2, caution=6.0)

SomeTracing = TypeVar("SomeTracing", bound=Tracing)


def path_ranking(task: PathTask | MotionTask) -> Taste:
    """Sizes are free up to what the target, the prescribed pivots and the allowed lengths suggest."""
    target, bounds = scaled_task(task)
    roomy = math.inf if task.limits.link_length else ROOMY * room_for(bounds) * target.scale
    return Taste(target.scale, roomy, STRICTNESS * (len(target.points) >= DENSE))


def explore(
    problem: SomeTracing, find: Callable[[SomeTracing, list[Wish]], list[Fits]], watch: Watch, thorough: bool
) -> Fits:
    """Polished candidates. `find` gives the starts for each wish, the most promising first."""
    coarse = problem.thinned(COARSE)
    wishes = _wishes(problem.bounds)
    starts = find(coarse, wishes)

    def best(fits: Fits, counts: tuple[int, ...], apart: float) -> Fits:
        joints, merits = coarse.joints(fits.x), _ranked(fits.merit(0.1))
        pools = [np.where(Loops(fits.x).max_log_length[:, 0] == wish.longest, merits, np.inf) for wish in wishes]
        return fits[np.concatenate([best_apart(joints, pool, count, apart) for pool, count in zip(pools, counts)])]

    with np.errstate(all="ignore"):
        fits = Fits.joined([pool[: len(pool) // (1 if thorough else 3) + 1] for pool in starts])
        if not np.isfinite(fits.cost).any():
            return fits[:0]
        for steps, counts, apart in FUNNEL:
            fits = best(refine(coarse, fits, Effort(steps, 0.1, 1e-3), watch.cancelled), counts, apart)
        fits = Fits.joined([fits, *_twins(coarse, fits, wishes)])
        fits = refine(coarse, fits, Effort(40 if thorough else 5, 1.0, 3e-5), watch.cancelled)
        fits = best(fits, (6, 3, 1), 0.1)
        if thorough and len(best_apart(coarse.joints(fits.x), _ranked(fits.cost), DESIGNS, 0.4)) < DESIGNS - 2:
            # Nearly all starts ran into the same few minima. Stopping short of them gives the user a choice.
            others = refine(coarse, best(Fits.joined(starts), (10, 6, 0), 0.6), CAUTIOUS, watch.cancelled)
            others = tighten(coarse, best(others, (4, 3, 0), 0.5), MARGIN, CAUTIOUS.caution)
            fits = Fits.joined([tighten(coarse, fits, MARGIN), others])
        return polish(problem, fits, coarse, watch)


def polish(problem: Targeted, fits: Fits, coarse: Targeted, watch: Watch, caution: float = 0.0) -> Fits:
    """Carry candidates from a thinned target to the whole one, and put them strictly inside the limits."""
    if problem.bounds.sweep and not problem.bounds.sweep.fine and len(fits):
        return Fits.joined(list(_cleared(problem, fits, coarse, watch, caution)))
    for count, steps in ((FINE, 12), (len(problem.target.points), 3)):
        finer = problem.thinned(count)
        if len(finer.target.points) > len(coarse.target.points):
            fits = tighten(coarse, fits, MARGIN, caution) if count > FINE else fits
            fits = Fits.measured(finer, fits.x, finer.target.spread(fits.t, coarse.target), fits.cost.clip(1e-12, 1e-3))
            effort = Effort(steps, 1e6 if count > FINE else 1.0, 1e-3, caution)
            fits, coarse = refine(finer, fits, effort, watch.cancelled), finer
    fits = fits if watch.stopped else tighten(problem, fits, MARGIN, caution)
    return fits[np.isfinite(fits.cost)]


def _ranked(merits: np.ndarray) -> np.ndarray:
    """Exact fits keep their order. Left to rounding, a few points would get other designs wherever they were moved."""
    return np.asarray(np.maximum(merits, ROUNDING * (1 + 1e-6 * np.arange(len(merits)))))


def _cleared(problem: Targeted, fits: Fits, coarse: Targeted, watch: Watch, caution: float) -> Iterator[Fits]:
    """The candidates polished with finer samples; those close to a region again with more clearance."""
    for clearance in CLEARANCES:
        finer = coarse.cleared(clearance)
        fits = Fits.measured(finer, fits.x, fits.t, fits.cost.clip(1e-12, 1e-3))
        pressed = fits.excess > (clearance / 2) ** 2 if clearance > CLEARANCES[0] else True
        fits = fits[pressed & (fits.excess < (0.1 + 3 * clearance) ** 2)]
        if clearance > CLEARANCES[0]:
            fits = fits[np.argsort(fits.cost)[:4]]
        if not len(fits):
            yield Fits.measured(problem, fits.x, np.zeros((0, len(problem.target.points))))
            return
        fits = refine(finer, fits, Effort(8, 1.0, 1e-3, caution), watch.cancelled)
        yield polish(problem.cleared(clearance), fits, finer, watch, caution)


def _twins(problem: Tracing, fits: Fits, wishes: list[Wish]) -> Iterator[Fits]:
    """Variants of the best candidates that the starts may have missed."""
    if not len(fits):
        return
    # An ordinary design that presses against its size may grow.
    grown = fits[np.flatnonzero((Loops(fits.x).max_log_length[:, 0] == wishes[0].longest) & (fits.excess > 0))[:2]]
    if len(grown):
        wishes[2].impose(grown.x)
        yield Fits.measured(problem, grown.x, grown.t, grown.damping)
    # A nearly symmetric target is fitted about as well by the best loop's mirror images.
    if problem.target.timing is None and not problem.bounds.pivots:
        best = int(_ranked(fits.merit(0.1)).argmin())
        x, t = laid_along(problem, fits.x[best])
        images = Fits.measured(problem, placed(problem, x, t, KEEP_PROPORTIONS), t, fits.damping[best] + 1e-5)
        images = images[best_apart(problem.joints(images.x), _ranked(images.cost), 4, 0.7)]
        yield images[images.cost < 3 * images.cost.min(initial=np.inf) + 1e-5]


def _wishes(bounds: Bounds) -> list[Wish]:
    room = room_for(bounds)
    return [
        Wish(144, math.log(ROOMY * room), bounds.angle),
        Wish(48, math.log(COMPACT * room), max(bounds.angle, COMFORTABLE)),
        Wish(36, max(math.log(HUGE * room), bounds.lengths[1] + 1 if bounds.lengths else 0), bounds.angle),
    ]


def room_for(bounds: Bounds) -> float:
    """The size, in diameters of the target, that the limits force on a linkage."""
    far = bounds.sweep.room() if bounds.sweep else 0.0
    return max(1.0, far, *map(abs, bounds.pivots), 2 * math.exp(bounds.lengths[0]) if bounds.lengths else 0.0)


def taste_for(task: PathTask, target: object) -> Taste:
    return path_ranking(task)
