"""The last fits of a multi-loop linkage: polishing candidates into judged designs, and varying a design that exists.

The search uses `finish_designs` and `spend_tolerance`. Following an edited target uses `refit_design`, and the Pareto
front uses `trade_accuracy`. Those two keep a design's own topology.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...judge.planar import Judge
from ...numerics.least_squares import FitOptions, Fits, refine
from ...progress import Progress
from ...results import Design
from ...tasks import LinkageTask
from ..candidates import exp
from ..fourbar.coupler_curve_atlas import KEEP_PROPORTIONS
from ..fourbar.function_fit import Minimax
from ..fourbar.multistart import polish
from ..ranking import awkwardness_of, best_apart
from . import starts
from .evolution import APART, COARSE
from .fit import MultiloopFit, Multiloops
from .task_table import METHODS, fit_for
from .topologies import Topology, TopologyTables

TRADES = 5  # steps towards a better transmission angle or a smaller size; each costs a fit, and adds to the front
TRADED_ANGLE, TRADED_SIZE = math.radians(7), 0.16  # of one step, small so that the fit follows; size is a logarithm
STEEPEST = 1.45  # the best transmission angle that is asked for, in radians: 83°, as 90° cannot be held
EASINGS, EASING = 7, 2.0  # the rounds of `spend_tolerance`, and how many such steps it asks for at first
SNUG = math.log(1.3)  # a longest link, over the ground, that is not worth shortening


def finish_designs(
    problem: MultiloopFit, fits: Fits, judge: Judge, progress: Progress, caution: float = 0.0, levelled: int = 0
) -> list[Design]:
    """Polish candidates of the thinned problem on the whole target, and return them as judged designs.

    If the problem is a minimax one, the first `levelled` that are not exact also have their largest error made least.
    """
    problem = problem.finer()
    coarse = problem.thinned(COARSE)
    fits = Fits.measured(coarse, fits.x.copy(), fits.t, fits.cost.clip(1e-12, 1e-3))
    fits = refine(coarse, fits, FitOptions(steps=12, tolerance=1e-3, caution=caution), progress.cancelled)
    fits = fits[np.isfinite(fits.cost)]
    # What was found before a Stop still has to be brought inside the limits.
    fits = polish(problem, fits, coarse, Progress(), caution)
    rows = np.flatnonzero(fits.cost > 1e-22)[:levelled]
    if problem.minimax and len(rows):
        even = Fits.measured(problem, Minimax(problem).levelled(fits.x[rows], progress.cancelled), fits.t[rows])
        after, before = (np.abs(problem.errors(x)).max(axis=1) for x in (even.x, fits.x[rows]))
        better = (after < before) & (even.excess < 1e-13)
        fits[rows[better]] = even[better]
    return [judge(*problem.proposal(x, t)) for x, t in zip(fits.x, fits.t)]


def spend_tolerance(problem: MultiloopFit, fits: Fits, progress: Progress) -> Fits:
    """Give candidates a better transmission angle and a smaller size, as long as they keep the task's tolerance.

    Each is asked for a step more in every round. After a step that fails, it is asked for half as much. They are
    returned with the least awkward first, and without near-copies.
    """
    if not len(fits):
        return fits
    fits, steps = fits[np.arange(len(fits))], np.full((len(fits), 1), EASING)
    for _ in range(EASINGS):
        asked = Multiloops(fits.x.copy())
        asked.min_angle = np.minimum(asked.min_angle + TRADED_ANGLE * steps, STEEPEST)
        shorter = np.maximum(asked.log_size - TRADED_SIZE / 2 * steps, SNUG)
        asked.max_log_length = np.minimum(asked.max_log_length, shorter)
        trial = Fits.measured(problem, asked.x, fits.t, 1e-4)
        trial = refine(problem, trial, FitOptions(steps=12, stiffness=0.3, tolerance=1e-2), progress.cancelled)
        kept = problem.within_tolerance(trial)
        fits[kept], steps = trial[kept], np.where(kept[:, None], steps, steps / 2)
    awkward = awkwardness_of(exp(Multiloops(fits.x).log_size), 1, np.degrees(Multiloops(fits.x).min_angle))[:, 0]
    return fits[best_apart(problem.joints(fits.x), awkward, len(fits), APART)]


def own_problem(task: LinkageTask, design: Design) -> MultiloopFit | None:
    """Return the problem of fitting a design's own topology to a task, or None if this package cannot fit either."""
    topology = Topology.of(design.linkage)
    return None if topology is None or task.type not in METHODS else fit_for(task, TopologyTables([topology]))


def refit_design(problem: MultiloopFit, design: Design, max_change: float, caution: float) -> Fits:
    """Lay a design on an edited target and fit it, with no bar's `proportions` changed by more than `max_change`.

    That constraint is left on `problem` for the polish.
    """
    coarse = problem.thinned(COARSE)
    x, t = starts.starts_from_design(coarse, design)
    kept = problem.proportions(x[:1])
    problem.extra_limits = coarse.extra_limits = lambda x: np.abs(problem.proportions(x) - kept) - max_change
    fits = Fits.measured(coarse, starts.place_on_target(coarse, x, t, KEEP_PROPORTIONS), t)
    return refine(coarse, fits, FitOptions(steps=60, tolerance=2e-3, caution=caution))


def trade_accuracy(
    task: LinkageTask, designs: Sequence[Design], objectives: Sequence[str], progress: Progress
) -> Iterator[Design]:
    """Yield variants of the best three designs that give up accuracy, step by step, for the other `objectives`.

    A step asks for a better transmission angle, for a smaller size, or for some of both. Any objective other than the
    transmission angle is served by the smaller size.
    """
    # Each trade is a step in the angle and in the size, with 0 for whichever is no objective.
    wanted = ["transmission_angle" in objectives, bool(set(objectives) - {"transmission_angle"})]
    trades = np.where(wanted, [(1, 0), (0, 1), (0.7, 0.7)], 0)
    trades, judge = np.unique(trades[trades.any(axis=1)], axis=0), Judge(task)
    for index, design in enumerate(designs[:3]):
        progress.report(0.5 + 0.15 * index, "Trading accuracy")
        problem = own_problem(task, design)
        if problem is None or progress.cancelled():
            continue
        coarse = problem.thinned(COARSE)
        x, t = (np.repeat(part[:1], len(trades), axis=0) for part in starts.starts_from_design(coarse, design))
        asked = Multiloops(x)
        asked.min_angle, asked.max_log_length = math.radians(design.transmission_angle), asked.log_size + 0.01
        for _ in range(TRADES):
            asked.min_angle = np.minimum(asked.min_angle + TRADED_ANGLE * trades[:, :1], STEEPEST)
            asked.max_log_length -= TRADED_SIZE * trades[:, 1:]
            options = FitOptions(steps=25, stiffness=0.3, tolerance=2e-3)
            fits = refine(coarse, Fits.measured(coarse, asked.x, t), options, progress.cancelled)
            asked, t = Multiloops(fits.x.copy()), fits.t
            yield from finish_designs(problem, fits, judge, progress)
