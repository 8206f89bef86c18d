"""Guiding a body with a four-link loop, as a least-squares problem: tracing, with the coupler's angle added."""

from __future__ import annotations

import numpy as np

from ...judge.goals.path_and_motion import LEVER
from ...numerics.least_squares import beyond_zones
from ...tasks import MotionTask
from ..candidates import unit
from .limit_constraints import MARGIN, Bounds
from .loop_equations import Loops, LoopType
from .path_fit import Target, Tracing

ZONE_USED = 0.9  # of a tolerance: aiming a little inside lets a fit that is only nearly converged still count


def normalised(task: MotionTask, scale: float, zones: bool) -> tuple[np.ndarray, np.ndarray, list[complex]]:
    """The body's turns from its first pose, its zones (2, poses) if wanted, and its arms to the prescribed pins."""
    poses = np.array(task.poses)
    sizes = np.array([zone or (0, 0) for zone in (zones and task.tolerances) or [None] * len(poses)])
    return (
        unit(np.radians(poses[:, 2] - poses[0, 2])),
        ZONE_USED * (sizes * [1 / scale, LEVER * np.pi / 180]).T,
        [(complex(*pivot) - complex(*poses[0, :2])) / scale for pivot in task.moving_pivots or ()],
    )


class Guiding(Tracing):
    """The residuals are each pose's position error, and its angle error times LEVER.

    The body sits on the coupler so that its angle is right at the first pose, or off by OFFSET where that pose has
    a tolerance. With `zones` a residual counts only beyond its pose's tolerance.
    """

    def __init__(self, loop: LoopType, target: Target, bounds: Bounds, task: MotionTask, zones: bool = False) -> None:
        self._turns, self._zones, self.arms = normalised(task, target.scale, zones)
        super().__init__(loop, target, bounds)
        if self._zones[1, 0]:
            self.free = np.append(self.free, Loops.offset.index)

    def aim_at(self, target: Target) -> None:
        super().aim_at(target)
        self.turns, self.zones = self._turns[target.rows], self._zones[:, target.rows] * self.scales

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        x, crank, coupler = self._loop_at(x, t)
        residuals = np.stack([self._misses(x, crank, coupler), self._twists(x, coupler)], axis=1)
        return beyond_zones(self.zones, residuals)[0] if self.zones.any() else residuals

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        x, crank, coupler = self._loop_at(x, t)
        by_angle, *by_ratios = slopes = self.loop.slopes(x, crank, coupler)
        by_x, by_t = self._slopes(x, t, crank, coupler, slopes, parts=2)
        turning = dict(zip(Loops.ratios.indices, by_ratios))
        turning.update({Loops.start.index: by_angle, Loops.sweep.index: by_angle * t})
        for row, column in zip(by_x, self.free):
            change = (
                turning[column] - turning[column][:, :1] if column in turning else float(column == Loops.offset.index)
            )
            row[:, 1] = LEVER * self.scales * change
        by_t[:, 1] = LEVER * self.scales * by_angle * Loops(x).sweep
        residuals = np.stack([self._misses(x, crank, coupler), self._twists(x, coupler)], axis=1)
        return beyond_zones(self.zones, residuals, by_x, by_t) if self.zones.any() else (residuals, by_x, by_t)  # type: ignore[return-value]

    def limits(self, x: np.ndarray, copies: int = 1) -> np.ndarray:
        limits = super().limits(x, copies)
        if not self.arms:
            return limits
        x, _, coupler = self._loop_at(x, np.zeros((1, 1)))
        pins = -Loops(x).tracer_arms()
        gaps = (pins[:, : len(self.arms)] * coupler * unit(-Loops(x).offset) - self.arms).view(float)
        return np.concatenate([limits, gaps - MARGIN, -gaps - MARGIN], axis=1)

    def _twists(self, x: np.ndarray, coupler: np.ndarray) -> np.ndarray:
        twist = np.angle(coupler * (coupler[:, :1] * self.turns).conj()) + Loops(x).offset
        return np.asarray(LEVER * self.scales * twist)
