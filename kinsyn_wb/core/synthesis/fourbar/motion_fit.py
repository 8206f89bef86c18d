"""Motion generation (rigid-body guidance) with a four-link loop, as a least-squares problem.

The body rides on the coupler, with its origin at the tracer. So this is the path fit of `path_fit` with a second
residual at each pose: the error of the coupler's angle, multiplied by a lever that makes it a length.
"""

from __future__ import annotations

import numpy as np

from ...arrays import ComplexArray, RealArray
from ...judge.goals.path_and_motion import LEVER
from ...numerics.least_squares import beyond_zones
from ...tasks import MotionTask
from ..candidates import unit
from .limit_constraints import MARGIN, Bounds
from .loop_equations import Loops, LoopType
from .path_fit import PathFit, Target

ZONE_USED = 0.9  # of a tolerance: aiming a little inside lets a fit that is only nearly converged still count


def scaled_poses(task: MotionTask, scale: float, zones: bool) -> tuple[ComplexArray, RealArray, list[complex]]:
    """Return what a fit needs of a motion task besides the path of the body's origin, with lengths over `scale`.

    The first result is the body's rotation from its first pose, as unit complex numbers. The second holds the
    tolerances of position and of angle times LEVER, shaped (2, poses), and is zero unless `zones` is true. The third
    lists the vectors from the body's origin to its prescribed moving pivots.
    """
    poses = np.array(task.poses)
    tolerances = task.tolerances if zones and task.tolerances else [None] * len(poses)
    sizes = np.array([zone or (0, 0) for zone in tolerances])
    arms = [(complex(*pivot) - complex(*poses[0, :2])) / scale for pivot in task.moving_pivots or ()]
    return unit(np.radians(poses[:, 2] - poses[0, 2])), ZONE_USED * (sizes * [1 / scale, LEVER * np.pi / 180]).T, arms


class MotionFit(PathFit):
    """The least-squares problem whose residuals are each pose's position error, and its angle error times LEVER.

    The body sits on the coupler so that its angle is right at the first pose. If that pose has an angle tolerance, it
    may be off by the unknown `Loops.offset`. With `zones`, a residual counts only as far as it exceeds its pose's
    tolerance.
    """

    def __init__(self, loop: LoopType, target: Target, bounds: Bounds, task: MotionTask, zones: bool = False) -> None:
        self._turns, self._zones, self.arms = scaled_poses(task, target.scale, zones)
        super().__init__(loop, target, bounds)
        if self._zones[1, 0]:
            self.free = np.append(self.free, Loops.offset.index)

    def set_target(self, target: Target) -> None:
        super().set_target(target)
        self.turns, self.zones = self._turns[target.rows], self._zones[:, target.rows] * self.scales

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        x, crank, coupler = self._loop_at(x, t)
        residuals = np.stack([self._misses(x, crank, coupler), self._angle_errors(x, coupler)], axis=1)
        return beyond_zones(self.zones, residuals)[0] if self.zones.any() else residuals

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        x, crank, coupler = self._loop_at(x, t)
        by_angle, *by_ratios = slopes = self.loop.slopes(x, crank, coupler)
        by_x, by_t = self._slopes(x, t, crank, coupler, slopes, parts=2)
        turning = dict(zip(Loops.ratios.indices, by_ratios))
        turning.update({Loops.start.index: by_angle, Loops.sweep.index: by_angle * t})
        for row, column in zip(by_x, self.free):
            change = turning[column] - turning[column][:, :1] if column in turning else column == Loops.offset.index
            row[:, 1] = LEVER * self.scales * change
        by_t[:, 1] = LEVER * self.scales * by_angle * Loops(x).sweep
        residuals = np.stack([self._misses(x, crank, coupler), self._angle_errors(x, coupler)], axis=1)
        return beyond_zones(self.zones, residuals, by_x, by_t) if self.zones.any() else (residuals, by_x, by_t)  # type: ignore[return-value]

    def limits(self, x: RealArray, copies: int = 1) -> RealArray:
        """Add the prescribed moving pivots to the limits, each coordinate as two opposite inequalities."""
        limits = super().limits(x, copies)
        if not self.arms:
            return limits
        x, _, coupler = self._loop_at(x, np.zeros((1, 1)))
        pins = -Loops(x).tracer_arms()
        gaps = (pins[:, : len(self.arms)] * coupler * unit(-Loops(x).offset) - self.arms).view(float)
        return np.concatenate([limits, gaps - MARGIN, -gaps - MARGIN], axis=1)

    def _angle_errors(self, x: RealArray, coupler: ComplexArray) -> RealArray:
        """Return the weighted error of the body's angle at each pose, times LEVER."""
        errors = np.angle(coupler * (coupler[:, :1] * self.turns).conj()) + Loops(x).offset
        return LEVER * self.scales * errors
