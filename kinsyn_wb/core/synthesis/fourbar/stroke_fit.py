"""Giving a crank-driven four-bar a stroke and a force ratio, as a least-squares problem.

The stroke is the greatest distance between two points of the coupler curve, and the force ratio is half of that over
the tracer's greatest speed per radian (see `judge/goals/stroke.py`). The two residuals are the logarithms of each over
what is wanted.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ...arrays import ComplexArray, RealArray
from ...judge.goals.stroke import Stroke
from ...numerics.least_squares import DIFFERENCE_STEP
from ...tasks import GenerateTask
from .limit_constraints import Bounds
from .loop_equations import LOOPS, Loops
from .path_fit import PathFit, Target
from .region_constraints import velocity

LOOP = LOOPS["four-bar"]
SAMPLES = 40  # of the turn, in the first scan for the ends of the stroke; its cost grows with the square of this
HEADROOM = 1.005  # the force ratio that is aimed at, over the least one, so that a small miss still keeps that


def loop_stroke(x: RealArray, shares: RealArray | None = None) -> Stroke:
    """Return the stroke of candidates that sweep a whole turn. Its angles are fractions of that turn.

    If `shares` gives those angles, they are not searched for again.
    """

    def place(t: RealArray) -> ComplexArray:
        crank = Loops(x).crank(t)
        return Loops(x).alpha * crank + Loops(x).beta * LOOP.coupler(x, crank)

    if shares is not None:
        return Stroke.at(place, partial(velocity, LOOP, x), shares)
    return Stroke.found(place, partial(velocity, LOOP, x), np.tile(np.arange(SAMPLES) / SAMPLES, (len(x), 1)))


class StrokeFit(PathFit):
    """A path fit whose two points are replaced by the two conditions. Lengths are in units of the wanted stroke."""

    def __init__(self, task: GenerateTask) -> None:
        ends = Target(np.array([-0.5, 0.5], complex), np.full(2, 0.5), np.arange(2), True, None, 0.0, 0j, task.stroke)
        super().__init__(LOOP, ends, Bounds.of(task.limits, True, 0j, task.stroke))
        self.force_ratio = HEADROOM * task.min_force_ratio
        self.sliding[:] = False
        # Only a region cares where the linkage stands, and how it is turned.
        self.in_regions = bool(task.limits.keep_in or task.limits.keep_out or task.limits.pivot_regions)
        pose = [] if self.in_regions else [*Loops.pivot.indices, Loops.alpha.indices[1]]
        self.free = np.setdiff1d(self.free, [*pose, Loops.start.index])

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return self._log_errors(loop_stroke(self.pinned(x)))

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        # To first order a greatest value changes as the value at its place does, so the places are found only once.
        stroke, count = loop_stroke(self.pinned(x)), len(self.free)
        perturbed = np.repeat(x[None], count, axis=0)
        perturbed[np.arange(count), :, self.free] += DIFFERENCE_STEP
        moved = loop_stroke(self.pinned(perturbed.reshape(-1, x.shape[1])), np.tile(stroke.angles, (count, 1)))
        misses = self._log_errors(stroke)
        return misses, (self._log_errors(moved).reshape(count, *misses.shape) - misses) / DIFFERENCE_STEP, 0 * misses

    def _log_errors(self, stroke: Stroke) -> ComplexArray:
        return np.log(np.column_stack([stroke.length, stroke.force_ratio / self.force_ratio]))[:, None].astype(complex)
