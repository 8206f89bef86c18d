"""Refitting a design to an edited path or edited poses without jumping to another design.

The linkage may move, turn and scale freely with its target, but its proportions change only in step with the
target's shape. Otherwise the smallest edit would slide a design that the user chose for its size all the way to the
most accurate one.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, Callable

import numpy as np

from ...arrays import RealArray
from ...errors import TaskError
from ...judge.planar import Judge
from ...linkage.input_range import TURN
from ...numerics.least_squares import FitOptions, Fits, refine
from ...progress import Progress
from ...results import Design, Result
from ...tasks import MotionTask, PathTask
from ...tasks.base import is_multiloop
from ..candidates import unit
from ..fourbar.coupler_curve_atlas import KEEP_PROPORTIONS, Alignments, laid_along, place_on_target
from ..fourbar.loop_equations import Loops
from ..fourbar.multistart import COARSE, path_ranking, polish
from ..fourbar.path_fit import PathFit, Target
from ..multiloop.polish import finish_designs, own_problem, refit_design
from ..ranking import USELESS, distance
from .fourbar_fits import FOUR_BAR_FITS

CAUTION = 1.0  # the damping that keeps a fit from sliding far along a flat valley; see `FitOptions`
FREE = 9.0  # a change of proportions so large that it holds nothing back
CHANGE_PER_EDIT = 4.0  # the change of proportions for a unit change of shape; more follows better, but may jump


def follow(task: PathTask | MotionTask, present: Design, solve: Callable[[Any], Result]) -> Design:
    """Return the sound design for an edited task that is next to the present one.

    Ever larger changes of proportions are allowed, until the error is about what it was. Only if no sound design is
    near does `solve` start a new search. Raise TaskError if that finds none either.
    """
    judge, ranking = Judge(task), path_ranking(task)
    edit, expected = _edit(task, present)

    def error_with_move(design: Design) -> float:
        """Return the error, increased so that a design has to be much better to be worth moving far for."""
        moved = min(distance(present.linkage, design.linkage) / design.size, 1.0)
        return (ranking.error(design) + 2e-4 * ranking.size) * (1 + 4 * moved)

    designs: list[Design] = []
    for max_change in dict.fromkeys(min(slack * (CHANGE_PER_EDIT * edit + 1e-4), FREE) for slack in (1, 3, math.inf)):
        with np.errstate(all="ignore"):
            designs += _near(task, present, max_change, judge)
        designs = [design for design in designs if design.sound and ranking.error(design) < USELESS * ranking.size]
        if any(ranking.error(design) <= expected * ranking.size for design in designs):
            break
    if not designs:
        result = solve(task)
        designs = [design for design in result.designs if design.sound]
        if not designs:
            raise TaskError(" ".join(result.notes))
    return min(designs, key=error_with_move)


def _near(task: PathTask | MotionTask, present: Design, max_change: float, judge: Judge) -> Iterator[Design]:
    """Yield the judged refits of the present design whose proportions change by `max_change` at most."""
    if task.chain:
        return  # solving again is quick, and keeps the user's chain
    if len(present.linkage.links) > 4:
        fit = own_problem(task, present)
        if fit is not None:
            yield from finish_designs(fit, refit_design(fit, present, max_change, CAUTION), judge, Progress(), CAUTION)
        return
    for problem in () if is_multiloop(task.mechanism) else FOUR_BAR_FITS[task.type](task, True):
        fits = _refit(problem, present, max_change)
        if fits:
            yield from (judge(*problem.proposal(x, t)) for x, t in zip(fits.x, fits.t))


def _edit(task: PathTask | MotionTask, present: Design) -> tuple[float, float]:
    """Return how much the target's shape has changed, and the error over its size that a refit should reach.

    The change is 0 for the same shape. It is infinite if the type of task, the limits or the number of poses differ.
    """
    before = present.task
    if not isinstance(before, type(task)) or before.limits != task.limits:
        return math.inf, 0.0
    old, new = (Alignments(Target.of(each), 64) for each in (before, task))
    edit = math.sqrt(max(1 - np.abs(old.curves[:, 0].conj() @ new.curves).max() ** 2, 0))
    if task.target_poses:
        turns = [np.radians(np.array(each.target_poses)[:, 2] - each.target_poses[0][2]) for each in (before, task)]
        edit += np.abs(unit(turns[0]) - unit(turns[1])).max() if len(turns[0]) == len(turns[1]) else math.inf
    error = present.error.get("weighted_rms", present.error["rms"]) / Target.of(before).scale
    # A design that met its points exactly should do so again.
    return edit, 1e-8 if error < 1e-8 else 1.5 * error + 0.05 * edit


def _refit(problem: PathFit, design: Design, max_change: float) -> Fits | None:
    """Fit a four-bar or a slider-crank to the problem's target, or return None if it is not of the problem's type."""
    angles = np.radians(design.input_angles)
    present = problem.candidate(design.linkage, angles[-1])
    if present is None:
        return None
    kept = _proportions(present[None])
    problem.extra_limits = lambda x: np.hstack([_proportions(x) - kept, kept - _proportions(x)]) - max_change
    coarse = problem.thinned(COARSE)
    target = coarse.target
    if target.timing is not None:
        x = np.tile(present, (36, 1))
        Loops(x).start += TURN * np.arange(36)[:, None] / 36
        t = np.tile(target.timing, (len(x), 1))
    else:
        x, t = laid_along(coarse, present)
        if len(angles) == len(problem.target.points) and angles[-1]:
            x, t = np.vstack([x, present]), np.vstack([t, (angles / Loops(present).sweep).clip(0, 1)[target.rows]])
    # Of the ways to place the present linkage on the target, keep the best and the nearest.
    fits = Fits.measured(coarse, place_on_target(coarse, x, t, KEEP_PROPORTIONS), t)
    here = coarse.joints(present[None])
    moved = np.abs(coarse.joints(fits.x) - here).max(axis=1) / np.abs(here - here[:, :1]).max()
    rows = {int(np.argmin(np.nan_to_num(fits.cost + pull * moved**2, nan=np.inf))) for pull in (0, 1e-3, 1e-2, 1)}
    fits = refine(coarse, fits[sorted(rows)], FitOptions(steps=80, tolerance=2e-3, caution=CAUTION))
    return polish(problem, fits, coarse, Progress(), CAUTION)


def _proportions(x: RealArray) -> RealArray:
    """Return the numbers that describe each loop's shape, which moving, turning, scaling and mirroring leave alone."""
    loops = Loops(x)
    tracer = loops.beta / loops.alpha * np.exp(-loops.log_coupler)
    return np.concatenate([loops.log_coupler, abs(loops.ratios[:, 1:]), tracer.real, abs(tracer.imag)], axis=1)
