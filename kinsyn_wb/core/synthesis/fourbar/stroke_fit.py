"""Giving a four-bar a stroke of 1 and a force ratio, as a least-squares problem."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...judge.goals.stroke import Stroke
from ...numerics.least_squares import NUDGE
from ...tasks import GenerateTask
from .limit_constraints import Bounds
from .loop_equations import LOOPS, Loops
from .path_fit import Target, Tracing
from .region_constraints import velocity

LOOP = LOOPS["four-bar"]
SAMPLES = 40
HEADROOM = 1.005  # the force ratio that is aimed at, over the least one


def loop_stroke(x: np.ndarray, shares: np.ndarray | None = None) -> Stroke:
    """Of candidates that sweep a whole turn. Its angles are shares of that turn, which may be given."""

    def place(t: np.ndarray) -> np.ndarray:
        crank = Loops(x).crank(t)
        return np.asarray(Loops(x).alpha * crank + Loops(x).beta * LOOP.coupler(x, crank))

    if shares is not None:
        return Stroke.at(place, partial(velocity, LOOP, x), shares)
    return Stroke.found(place, partial(velocity, LOOP, x), np.tile(np.arange(SAMPLES) / SAMPLES, (len(x), 1)))


class Stroking(Tracing):
    """The two conditions take the place of a path's points. Lengths are in strokes."""

    def __init__(self, task: GenerateTask) -> None:
        ends = Target(np.array([-0.5, 0.5], complex), np.full(2, 0.5), np.arange(2), True, None, 0.0, 0j, task.stroke)
        super().__init__(LOOP, ends, Bounds.of(task.limits, True, 0j, task.stroke))
        self.force_ratio = HEADROOM * task.min_force_ratio
        self.sliding[:] = False
        # Only a region cares where the linkage stands, and how it is turned.
        self.placed = bool(task.limits.keep_in or task.limits.keep_out or task.limits.pivot_regions)
        pose = [] if self.placed else [*Loops.pivot.indices, Loops.alpha.indices[1]]
        self.free = np.setdiff1d(self.free, [*pose, Loops.start.index])

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return self._off(loop_stroke(self.pinned(x)))

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        # To first order a greatest value changes as the value at its place does, so the places are found only once.
        stroke, count = loop_stroke(self.pinned(x)), len(self.free)
        nudged = np.repeat(x[None], count, axis=0)
        nudged[np.arange(count), :, self.free] += NUDGE
        moved = loop_stroke(self.pinned(nudged.reshape(-1, x.shape[1])), np.tile(stroke.angles, (count, 1)))
        misses = self._off(stroke)
        return misses, (self._off(moved).reshape(count, *misses.shape) - misses) / NUDGE, 0 * misses

    def _off(self, stroke: Stroke) -> np.ndarray:
        return np.log(np.column_stack([stroke.length, stroke.force_ratio / self.force_ratio]))[:, None].astype(complex)
