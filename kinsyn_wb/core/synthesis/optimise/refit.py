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

from ...errors import TaskError
from ...judge.planar import Judge
from ...linkage.input_range import TURN
from ...numerics.least_squares import Effort, Fits, refine
from ...progress import Watch
from ...results import Design, Result
from ...tasks import MotionTask, PathTask
from ...tasks.base import is_multiloop
from ..candidates import unit
from ..fourbar.coupler_curve_atlas import KEEP_PROPORTIONS, Readings, laid_along, placed
from ..fourbar.loop_equations import Loops
from ..fourbar.multistart import COARSE, path_ranking, polish
from ..fourbar.path_fit import Target, Tracing
from ..multiloop.polish import finished, own_problem, refitted
from ..ranking import USELESS, distance
from .fourbar_fits import FOUR_BAR_FITS

CAUTION = 1.0
FREE = 9.0  # a leash that holds nothing back
LEASH = 4.0  # the change of proportions that a change of shape allows


def follow(task: PathTask | MotionTask, present: Design, solve: Callable[[Any], Result]) -> Design:
    """The sound design next to the present one. Only if there is none does `solve` start a new search."""
    judge, taste = Judge(task), path_ranking(task)
    edit, expected = _edit(task, present)

    def reluctance(design: Design) -> float:
        """A design has to be much better to be worth moving far for."""
        moved = min(distance(present.linkage, design.linkage) / design.size, 1.0)
        return (taste.error(design) + 2e-4 * taste.size) * (1 + 4 * moved)

    designs: list[Design] = []
    for leash in dict.fromkeys(min(slack * (LEASH * edit + 1e-4), FREE) for slack in (1, 3, math.inf)):
        with np.errstate(all="ignore"):
            designs += _near(task, present, leash, judge)
        designs = [design for design in designs if design.sound and taste.error(design) < USELESS * taste.size]
        if any(taste.error(design) <= expected * taste.size for design in designs):
            break
    if not designs:
        result = solve(task)
        designs = [design for design in result.designs if design.sound]
        if not designs:
            raise TaskError(" ".join(result.notes))
    return min(designs, key=reluctance)


def _near(task: PathTask | MotionTask, present: Design, leash: float, judge: Judge) -> Iterator[Design]:
    if task.chain:
        return  # solving again is quick, and keeps the user's chain
    if len(present.linkage.links) > 4:
        sizing = own_problem(task, present)
        if sizing is not None:
            yield from finished(sizing, refitted(sizing, present, leash, CAUTION), judge, Watch(), CAUTION)
        return
    for problem in () if is_multiloop(task.mechanism) else FOUR_BAR_FITS[task.type](task, True):
        fits = _refit(problem, present, leash)
        if fits:
            yield from (judge(*problem.proposal(x, t)) for x, t in zip(fits.x, fits.t))


def _edit(task: PathTask | MotionTask, present: Design) -> tuple[float, float]:
    """How much the target's shape has changed, from 0 to 1, and the error over its size that following should reach."""
    before = present.task
    if not isinstance(before, type(task)) or before.limits != task.limits:
        return math.inf, 0.0
    old, new = (Readings(Target.of(each), 64) for each in (before, task))
    edit = math.sqrt(max(1 - np.abs(old.curves[:, 0].conj() @ new.curves).max() ** 2, 0))
    if task.target_poses:
        turns = [np.radians(np.array(each.target_poses)[:, 2] - each.target_poses[0][2]) for each in (before, task)]
        edit += np.abs(unit(turns[0]) - unit(turns[1])).max() if len(turns[0]) == len(turns[1]) else math.inf
    error = present.error.get("weighted_rms", present.error["rms"]) / Target.of(before).scale
    # A design that met its points exactly should do so again.
    return edit, 1e-8 if error < 1e-8 else 1.5 * error + 0.05 * edit


def _refit(problem: Tracing, design: Design, leash: float) -> Fits | None:
    angles = np.radians(design.input_angles)
    present = problem.candidate(design.linkage, angles[-1])
    if present is None:
        return None
    kept = _proportions(present[None])
    problem.leash = lambda x: np.concatenate([_proportions(x) - kept, kept - _proportions(x)], axis=1) - leash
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
    fits = Fits.measured(coarse, placed(coarse, x, t, KEEP_PROPORTIONS), t)
    here = coarse.joints(present[None])
    moved = np.abs(coarse.joints(fits.x) - here).max(axis=1) / np.abs(here - here[:, :1]).max()
    rows = {int(np.argmin(np.nan_to_num(fits.cost + pull * moved**2, nan=np.inf))) for pull in (0, 1e-3, 1e-2, 1)}
    fits = refine(coarse, fits[sorted(rows)], Effort(80, 1.0, 2e-3, CAUTION))
    return polish(problem, fits, coarse, Watch(), CAUTION)


def _proportions(x: np.ndarray) -> np.ndarray:
    """What neither a similarity nor a mirror changes."""
    loops = Loops(x)
    tracer = loops.beta / loops.alpha * np.exp(-loops.log_coupler)
    return np.concatenate([loops.log_coupler, abs(loops.ratios[:, 1:]), tracer.real, abs(tracer.imag)], axis=1)
