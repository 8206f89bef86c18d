"""From promising candidates to judged designs, and from a design back to a candidate."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...judge.planar import Judge
from ...numerics.least_squares import Effort, Fits, refine
from ...progress import Watch
from ...results import Design
from ...tasks import LinkageTask
from ..candidates import exp
from ..fourbar.coupler_curve_atlas import KEEP_PROPORTIONS
from ..fourbar.function_fit import Minimax
from ..fourbar.multistart import polish
from ..ranking import Taste, best_apart
from . import starts
from .evolution import APART, COARSE
from .fit import Multiloops, Sizing
from .task_table import METHODS, sizing_for
from .topologies import Layout, Tables

TRADES = 5  # steps towards a better transmission angle or a smaller size
TRADED_ANGLE, TRADED_SIZE = math.radians(7), 0.16  # of one step; a size is a logarithm
STEEPEST = 1.45  # the best transmission angle that is asked for, in radians
EASINGS, EASING = 7, 2.0  # the rounds in which a dwell is eased, and the steps of the first
SNUG = math.log(1.3)  # a longest link, over the ground, that is not worth shortening


def finished(
    problem: Sizing, fits: Fits, judge: Judge, watch: Watch, caution: float = 0.0, levelled: int = 0
) -> list[Design]:
    """Candidates that were fitted to the thinned target: polished on the whole one, and judged.

    Where the task asks for that, the first `levelled` have their largest error made least.
    """
    problem = problem.finer()
    coarse = problem.thinned(COARSE)
    fits = Fits.measured(coarse, fits.x.copy(), fits.t, fits.cost.clip(1e-12, 1e-3))
    fits = refine(coarse, fits, Effort(12, 1.0, 1e-3, caution), watch.cancelled)
    fits = fits[np.isfinite(fits.cost)]
    # What was found before a Stop still has to be brought inside the limits.
    fits = polish(problem, fits, coarse, Watch(), caution)
    rows = np.flatnonzero(fits.cost > 1e-22)[:levelled]
    if problem.minimax and len(rows):
        even = Fits.measured(problem, Minimax(problem).levelled(fits.x[rows], watch.cancelled), fits.t[rows])
        after, before = (np.abs(problem.errors(x)).max(axis=1) for x in (even.x, fits.x[rows]))
        better = (after < before) & (even.excess < 1e-13)
        fits[rows[better]] = even[better]
    return [judge(*problem.proposal(x, t)) for x, t in zip(fits.x, fits.t)]


def eased(problem: Sizing, fits: Fits, watch: Watch) -> Fits:
    """Dwells that spend their tolerance on a better transmission angle and a smaller size, the handiest first.

    Each is asked for a step more until it leaves the band, and then for half as much.
    """
    if not len(fits):
        return fits
    fits, steps = fits[np.arange(len(fits))], np.full((len(fits), 1), EASING)
    for _ in range(EASINGS):
        asked = Multiloops(fits.x.copy())
        asked.min_angle = np.minimum(asked.min_angle + TRADED_ANGLE * steps, STEEPEST)
        asked.max_log_length = np.minimum(
            asked.max_log_length, np.maximum(asked.log_size - TRADED_SIZE / 2 * steps, SNUG)
        )
        trial = refine(problem, Fits.measured(problem, asked.x, fits.t, 1e-4), Effort(12, 0.3, 1e-2), watch.cancelled)
        kept = problem.within_tolerance(trial)
        fits[kept], steps = trial[kept], np.where(kept[:, None], steps, steps / 2)
    awkward = Taste.awkward(exp(Multiloops(fits.x).log_size), 1, np.degrees(Multiloops(fits.x).min_angle))[:, 0]
    return fits[best_apart(problem.joints(fits.x), awkward, len(fits), APART)]


def own_problem(task: LinkageTask, design: Design) -> Sizing | None:
    """The problem of fitting this design's own structure to a task, if the fitter can take it."""
    layout = Layout.of(design.linkage)
    return None if layout is None or task.type not in METHODS else sizing_for(task, Tables([layout]))


def refitted(problem: Sizing, design: Design, leash: float, caution: float) -> Fits:
    """A design laid on an edited target and fitted to it, with no bar's share changed by more than `leash`."""
    coarse = problem.thinned(COARSE)
    x, t = starts.relaid(coarse, design)
    kept = problem.proportions(x[:1])
    problem.leash = coarse.leash = lambda x: np.abs(problem.proportions(x) - kept) - leash
    fits = Fits.measured(coarse, starts.placed(coarse, x, t, KEEP_PROPORTIONS), t)
    return refine(coarse, fits, Effort(60, 1.0, 2e-3, caution))


def traded(task: LinkageTask, designs: Sequence[Design], objectives: Sequence[str], watch: Watch) -> Iterator[Design]:
    """Relatives of the best designs that give up accuracy, step by step, for a better angle or a smaller size."""
    ways = np.array([(1, 0), (0, 1), (0.7, 0.7)])
    ways = ways * ["transmission_angle" in objectives, bool(set(objectives) - {"transmission_angle"})]
    ways, judge = np.unique(ways[ways.any(axis=1)], axis=0), Judge(task)
    for index, design in enumerate(designs[:3]):
        watch.report(0.5 + 0.15 * index, "Trading accuracy")
        problem = own_problem(task, design)
        if problem is None or watch.cancelled():
            continue
        coarse = problem.thinned(COARSE)
        x, t = (np.repeat(part[:1], len(ways), axis=0) for part in starts.relaid(coarse, design))
        asked = Multiloops(x)
        asked.min_angle, asked.max_log_length = math.radians(design.transmission_angle), asked.log_size + 0.01
        for _ in range(TRADES):
            asked.min_angle = np.minimum(asked.min_angle + TRADED_ANGLE * ways[:, :1], STEEPEST)
            asked.max_log_length -= TRADED_SIZE * ways[:, 1:]
            fits = refine(coarse, Fits.measured(coarse, asked.x, t), Effort(25, 0.3, 2e-3), watch.cancelled)
            asked, t = Multiloops(fits.x.copy()), fits.t
            yield from finished(problem, fits, judge, watch)
