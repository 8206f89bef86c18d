"""The multi-start search that four-bar path and motion synthesis share.

The error of a fit has many local minima. So a few hundred starts get a few least-squares steps each, the best of those
that differ get more, and the last few are polished on all of the target's points and brought strictly inside the
limits.

The search runs for three size classes at once: a linkage of ordinary size, a compact one with a good transmission
angle, and one of almost any size. That makes the designs offered differ in ways that matter to a builder.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Callable, TypeVar

import numpy as np

from ...arrays import RealArray
from ...numerics.least_squares import FitOptions, Fits, refine, tighten
from ...progress import Progress
from ...tasks import MotionTask, PathTask
from ..ranking import Ranking, best_apart
from .coupler_curve_atlas import KEEP_PROPORTIONS, SizeClass, laid_along, place_on_target
from .limit_constraints import MARGIN, Bounds
from .path_fit import PathFit, TargetFit, scaled_task
from .region_constraints import CLEARANCES

DESIGNS = 8  # the most designs in a list; more take longer to polish and judge, and to look through
COARSE, FINE = 36, 200  # the most points that the search and the first polish use; their cost grows with the points
DENSE = 16  # this many points are taken for a drawn curve, so that the way between them matters too
STRAY_WEIGHT = 0.3  # how much leaving such a curve between two points counts, beside missing the points
COMPACT, ORDINARY, HUGE = 2.0, 6.0, 60.0  # the longest link of each size class, in diameters of the target
COMPACT_ANGLE = math.radians(40)  # the transmission angle that the compact class keeps, if the task asks for less
# Each round: its steps, how many candidates of each size class go on, and how far apart those have to be. A few steps
# show which starts are hopeless, so most steps are spent on a few candidates.
ROUNDS = ((4, (64, 16, 10), 0.0), (5, (18, 6, 4), 0.1), (12, (7, 4, 2), 0.2))
ROUNDING = 1e-21  # a mean squared error that is as good as none
# A whole valley of four-bars may follow a plain curve to within 0.01% of its size. Its floor is so flat that the best
# can lie hundreds of steps away. So the last fit is repeated while the least mean squared error is in this range.
# Below it the miss is under a micrometre in 300 mm, and more steps would gain nothing of use.
NEARLY_EXACT = (1e-11, 1e-8)
LAST_FITS = 8  # the most such fits; each takes a single step once the candidates have stopped gaining
CAUTIOUS = FitOptions(steps=12, tolerance=1e-2, caution=6.0)  # heavily damped, so that a candidate stays near its start

SomePathFit = TypeVar("SomePathFit", bound=PathFit)


def path_ranking(task: PathTask | MotionTask) -> Ranking:
    """Return the ranking of designs for a path or for poses.

    A linkage is penalised only for being larger than the target, the prescribed pivots and the regions call for. If the
    task bounds the link lengths itself, there is no such penalty.
    """
    target, bounds = scaled_task(task)
    free_length = math.inf if task.limits.link_length else ORDINARY * forced_size(bounds) * target.scale
    return Ranking(target.scale, free_length, STRAY_WEIGHT if len(target.points) >= DENSE else 0.0)


def explore(
    problem: SomePathFit, find: Callable[[SomePathFit, list[SizeClass]], list[Fits]], progress: Progress, thorough: bool
) -> Fits:
    """Run the search and return its polished candidates, fitted to the whole of the problem's target.

    `find` returns the starts of each size class, the most promising first. A search that is not `thorough` takes a
    third of the starts and fewer steps.
    """
    coarse = problem.thinned(COARSE)
    size_classes = _size_classes(problem.bounds)
    starts = find(coarse, size_classes)

    def best(fits: Fits, counts: tuple[int, ...], apart: float) -> Fits:
        """Keep the best `counts` of each size class, passing over those within `apart` of a better one."""
        joints, merits = coarse.joints(fits.x), _with_ties_broken(fits.merit(0.1))
        pools = [np.where(size_class.holds(fits.x), merits, np.inf) for size_class in size_classes]
        return fits[np.concatenate([best_apart(joints, pool, count, apart) for pool, count in zip(pools, counts)])]

    with np.errstate(all="ignore"):
        fits = Fits.joined([pool if thorough else pool[: len(pool) // 3 + 1] for pool in starts])
        if not np.isfinite(fits.cost).any():
            return fits[:0]
        for steps, counts, apart in ROUNDS:
            fits = refine(coarse, fits, FitOptions(steps, stiffness=0.1, tolerance=1e-3), progress.cancelled)
            fits = best(fits, counts, apart)
        fits = Fits.joined([fits, *_variants(coarse, fits, size_classes)])
        for _ in range(LAST_FITS if thorough else 1):
            fits = refine(coarse, fits, FitOptions(steps=40 if thorough else 5, tolerance=3e-5), progress.cancelled)
            if not NEARLY_EXACT[0] < fits.merit(1.0).min(initial=np.inf) < NEARLY_EXACT[1]:
                break
        fits = best(fits, (6, 3, 1), 0.1)
        minima = best_apart(coarse.joints(fits.x), _with_ties_broken(fits.cost), DESIGNS, 0.4)
        if thorough and len(minima) < DESIGNS - 2:
            # Nearly all starts ran into the same few minima. Stopping short of them gives the user a choice.
            others = refine(coarse, best(Fits.joined(starts), (10, 6, 0), 0.6), CAUTIOUS, progress.cancelled)
            others = tighten(coarse, best(others, (4, 3, 0), 0.5), MARGIN, CAUTIOUS.caution)
            fits = Fits.joined([tighten(coarse, fits, MARGIN), others])
        return polish(problem, fits, coarse, progress)


def polish(problem: TargetFit, fits: Fits, coarse: TargetFit, progress: Progress, caution: float = 0.0) -> Fits:
    """Carry candidates from the thinned problem `coarse` to the whole `problem`, and put them inside the limits.

    Candidates that cannot be assembled at every point are dropped. `caution` is as for `FitOptions`.
    """
    if problem.bounds.regions and not problem.bounds.regions.fine and len(fits):
        return Fits.joined(list(_polish_clear(problem, fits, coarse, progress, caution)))
    for count, steps in ((FINE, 12), (len(problem.target.points), 3)):
        finer = problem.thinned(count)
        if len(finer.target.points) > len(coarse.target.points):
            fits = tighten(coarse, fits, MARGIN, caution) if count > FINE else fits
            fits = Fits.measured(finer, fits.x, finer.target.spread(fits.t, coarse.target), fits.cost.clip(1e-12, 1e-3))
            options = FitOptions(steps, stiffness=1e6 if count > FINE else 1.0, tolerance=1e-3, caution=caution)
            fits, coarse = refine(finer, fits, options, progress.cancelled), finer
    fits = fits if progress.stopped else tighten(problem, fits, MARGIN, caution)
    return fits[np.isfinite(fits.cost)]


def _with_ties_broken(merits: RealArray) -> RealArray:
    """Return the merits with exact fits kept in their present order.

    If rounding decided between them, a target of a few points would get other designs whenever it was moved.
    """
    return np.maximum(merits, ROUNDING * (1 + 1e-6 * np.arange(len(merits))))


def _polish_clear(
    problem: TargetFit, fits: Fits, coarse: TargetFit, progress: Progress, caution: float
) -> Iterator[Fits]:
    """Yield the candidates polished against finely sampled regions, once for each of the `CLEARANCES`.

    Only the best few of those that press against a region go on to a larger clearance.
    """
    for clearance in CLEARANCES:
        finer = coarse.with_clearance(clearance)
        fits = Fits.measured(finer, fits.x, fits.t, fits.cost.clip(1e-12, 1e-3))
        fits = fits[fits.excess < (0.1 + 3 * clearance) ** 2]  # the others are too deep in a region to be mended
        if clearance > CLEARANCES[0]:
            pressed = fits[fits.excess > (clearance / 2) ** 2]
            fits = pressed[np.argsort(pressed.cost)[:4]]
        if not len(fits):
            yield Fits.measured(problem, fits.x, np.zeros((0, len(problem.target.points))))
            return
        fits = refine(finer, fits, FitOptions(steps=8, tolerance=1e-3, caution=caution), progress.cancelled)
        yield polish(problem.with_clearance(clearance), fits, finer, progress, caution)


def _variants(problem: PathFit, fits: Fits, size_classes: list[SizeClass]) -> Iterator[Fits]:
    """Yield variants of the best candidates that the starts may have missed: larger ones, and mirror images."""
    if not len(fits):
        return
    # An ordinary design that presses against its size may grow.
    grown = fits[np.flatnonzero(size_classes[0].holds(fits.x) & (fits.excess > 0))[:2]]
    if len(grown):
        size_classes[2].impose(grown.x)
        yield Fits.measured(problem, grown.x, grown.t, grown.damping)
    # A nearly symmetric target is fitted about as well by the best loop's mirror images.
    if problem.target.timing is None and not problem.bounds.pivots:
        best = int(_with_ties_broken(fits.merit(0.1)).argmin())
        x, t = laid_along(problem, fits.x[best])
        images = Fits.measured(problem, place_on_target(problem, x, t, KEEP_PROPORTIONS), t, fits.damping[best] + 1e-5)
        images = images[best_apart(problem.joints(images.x), _with_ties_broken(images.cost), 4, 0.7)]
        yield images[images.cost < 3 * images.cost.min(initial=np.inf) + 1e-5]


def _size_classes(bounds: Bounds) -> list[SizeClass]:
    """Return the ordinary, the compact and the huge size class, in that order."""
    room = forced_size(bounds)
    return [
        SizeClass(144, math.log(ORDINARY * room), bounds.angle),
        SizeClass(48, math.log(COMPACT * room), max(bounds.angle, COMPACT_ANGLE)),
        SizeClass(36, max(math.log(HUGE * room), bounds.lengths[1] + 1 if bounds.lengths else 0), bounds.angle),
    ]


def forced_size(bounds: Bounds) -> float:
    """Return the size that the limits force on a linkage, in diameters of the target. It is at least 1."""
    far = bounds.regions.room() if bounds.regions else 0.0
    return max(1.0, far, *map(abs, bounds.pivots), 2 * math.exp(bounds.lengths[0]) if bounds.lengths else 0.0)
