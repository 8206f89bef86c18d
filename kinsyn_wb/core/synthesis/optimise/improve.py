"""Raising a design's worst transmission angle while its error stays inside a bound.

Several higher angles are asked for at once. For each, the fitter looks for dimensions that keep it and leave every
target within the bound. The highest that the judge confirms is the start of the next round, whose angles lie closer.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...errors import AssemblyError
from ...judge.goals.function import Output
from ...judge.planar import Judge
from ...judge.remeasure import measure
from ...judge.size_limits import Proportions
from ...linkage.model import Linkage
from ...linkage.motion import Motion
from ...numerics.least_squares import FitOptions, Fits, refine
from ...progress import Progress
from ...results import Design, Result
from ...tasks import FunctionTask, Limits, LinkageTask, PathTask
from ..blocking_limit import STOPPED
from .dimension_fit import DimensionFit
from .multiloop_fit import MultiloopDimensionFit

LEVELS = 5  # angles asked for in one round; they are fitted as one batch, so several cost little more than one
ROUNDS = 7  # the most rounds; more could gain a little more, but each takes as long as the first
SWING_USED = 0.8  # of a rocker's travel, when it has no task: at the ends the transmission angle is 0


def improve_design(design: Design, max_error: float | None, progress: Progress) -> Result:
    """Return the design with a higher transmission angle, or a note on why there is none.

    `max_error` is in the task's unit of error. The task's goal settles the bound from it, or chooses one if it is None.
    """
    task = design.task
    assert isinstance(task, LinkageTask)
    judge = Judge(task)
    if judge.goal.not_improvable:
        return Result(task, (), (judge.goal.not_improvable,))
    if set(design.defects) - {"limit"}:
        return Result(task, (), (f"Improving needs a design that moves through its targets. {design.remarks[0]}",))
    bound = judge.goal.error_bound(design, max_error)
    best, span = design, min(24.0, 90 - design.transmission_angle, 3 * design.transmission_angle + 1)
    for number in range(ROUNDS):
        progress.report(number / ROUNDS, f"Transmission angle {best.transmission_angle:.1f}°")
        with np.errstate(all="ignore"):
            # The first design's size stays the measure, so that the linkage cannot grow again in every round.
            found, level = _round(replace(best, size=design.size), judge, bound, span, progress)
        best = found or best
        # Ask for more after a round that reached its highest angle, and for less after any other.
        span = min(span * (2.5 if level == LEVELS else 0.3), 90 - best.transmission_angle)
        if span < 0.1 or progress.cancelled():
            break
    summary = {"before": design.transmission_angle, "after": best.transmission_angle, "max_error": bound}
    if best is design:
        note = f"No nearby linkage within the limits does better with an error of {bound:.3g}. Allow more error."
        return Result(task, (), (STOPPED if progress.stopped else note,), summary)
    note = f"The transmission angle rose from {design.transmission_angle:.1f}° to {best.transmission_angle:.1f}°."
    return Result(task, (best,), (STOPPED, note) if progress.stopped else (note,), summary)


def own_design(linkage: Linkage) -> Design:
    """Return a linkage that has no task as the design for its own motion: its tracer's curve, or else its output's.

    The transmission angle is zero at the limits of an input that rocks, so only the middle of such a swing is used.
    """
    motion = Motion(linkage)
    closed = bool(motion.turns_fully and motion.period == 360)
    if closed:
        angles = np.arange(0.0, 360, 5)
    else:
        low, high = (0.0, 360.0) if motion.turns_fully else (motion.lower, motion.upper)
        angles = (low + high) / 2 + min(SWING_USED * (high - low), 359) * np.linspace(-0.5, 0.5, 49)
    linkage = motion.at(angles[0]).linkage()
    positions = motion.at(angles)
    limits = Limits(closed, None, max(10.0, min(Proportions.of(linkage).ratio, 1e6) * 1.01))
    task: LinkageTask
    if linkage.tracer is not None:
        path = positions.joint(linkage.tracer)
        task = PathTask(np.column_stack([path.real, path.imag]).tolist(), closed, limits=limits)
    else:
        output = Output(linkage)
        mechanism = "four-bar" if output.slider is None else "slider-crank"
        pairs = np.column_stack([angles, output.at(positions)]).tolist()
        task = FunctionTask(pairs, free_start=True, mechanism=mechanism, limits=limits)
    return Judge(task)(linkage, angles - angles[0])


def _round(design: Design, judge: Judge, bound: float, span: float, progress: Progress) -> tuple[Design | None, int]:
    """Ask for LEVELS angles, evenly spaced up to `span` degrees above the design's.

    Return the best design that the judge confirms and the level that it reached, or None and 0.
    """
    problem = MultiloopDimensionFit.of(design, judge, bound) or DimensionFit(design, judge, bound)
    x = np.repeat(problem.x, LEVELS, axis=0)
    problem.candidates(x).min_angle = np.radians(design.transmission_angle + span * np.arange(1, LEVELS + 1) / LEVELS)
    fits = Fits.measured(problem, x, np.repeat(problem.t, LEVELS, axis=0))
    fits = refine(problem, fits, FitOptions(steps=25, stiffness=0.3, tolerance=1e-2), progress.cancelled)
    for level in np.flatnonzero(problem.inside(fits.x, fits.t))[::-1]:
        try:
            linkage, angles = problem.proposal(fits.x[level], fits.t[level])
        except AssemblyError:
            continue
        whole = len(angles) == len(design.input_angles) or judge.goal.timing(linkage) is not None
        found = judge(linkage, angles) if whole else measure(judge.task, linkage, design.input_angles)
        gained = found.transmission_angle - design.transmission_angle
        # A design that breaks a limit may do so still, as one too flat for its task does on its way up.
        if set(found.defects) <= set(design.defects) and found.error["max"] <= bound and gained > 0.3 * span / LEVELS:
            return found, min(round(LEVELS * gained / span), LEVELS)
    return None, 0
