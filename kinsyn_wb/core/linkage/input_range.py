"""Find how far the input can turn, and where on the way a dyad passes a change point.

Both are found once, from the dyad's closure (see dyads.py), and not from the angles that a caller asks for. So a large
step can never jump a toggle position or land in the other assembly. Where the closure crosses its bound, the input has
a limit. Where it only touches the bound, there is a change point, and the smooth motion goes on with the dyad's
assembly mode reversed.

Angles are radians from the first position. Arrays have one row for each set of dimensions.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..arrays import IntArray, RealArray
from ..numerics.peaks import refine_minima

TURN = 2 * math.pi
TOUCH = 1e-9  # a closure that comes this near its bound touches it, which allows for rounding in the lengths
SCAN_STEPS = 360  # for each turn; a finer scan would see narrower peaks, and take longer
NEAR_BOUND = 0.05  # a scanned peak that may come this near the bound is located exactly
MOST_PEAKS = 12  # that are located for one dyad, those nearest the bound first

OfAngles = Callable[[RealArray], RealArray]


@dataclass(frozen=True)
class InputRange:
    """The input's limits, and the number of `turns` after which the motion repeats, each shaped (sets, 1).

    The limits are infinite for a crank, and NaN for dimensions that cannot be assembled.
    """

    lower: RealArray
    upper: RealArray
    turns: IntArray

    @classmethod
    def free(cls, count: int) -> InputRange:
        """Return the range of an input with nothing attached, for `count` sets of dimensions."""
        return cls(np.full((count, 1), -np.inf), np.full((count, 1), np.inf), np.ones((count, 1), int))

    def narrowed(self, lower: RealArray, upper: RealArray, turns: IntArray) -> InputRange:
        """Return the range that is left when a step with these limits and this period is attached too."""
        return InputRange(np.maximum(self.lower, lower), np.minimum(self.upper, upper), np.lcm(self.turns, turns))


@dataclass(frozen=True)
class ChangePoints:
    """The input angles of change points, shaped (sets, points) and padded with NaN.

    They lie in (0, period], and come round again after each `period`.
    """

    angles: RealArray
    period: RealArray

    @classmethod
    def at(cls, angles: RealArray, period: RealArray) -> ChangePoints:
        """Collect change points from angles in any period. One at the first position is passed by turning backwards."""
        angles = np.sort((angles - 1e-7) % period + 1e-7, axis=1)
        return cls(angles[:, : np.isfinite(angles).sum(axis=1).max()], period)

    def mode_signs(self, angles: RealArray) -> RealArray:
        """Return -1 at the angles that lie past an odd number of change points, and +1 elsewhere."""
        passed = sum(np.nan_to_num(np.ceil((angles - point[:, None]) / self.period)) for point in self.angles.T)
        return 1 - 2 * (passed % 2)

    def turns(self) -> IntArray:
        """Return the number of turns after which a dyad is back in its first assembly mode."""
        odd = np.isfinite(self.angles).sum(axis=1, keepdims=True) % 2
        return np.rint(self.period / TURN).astype(int) * (1 + odd)

    def offsets(self, angles: RealArray) -> list[RealArray]:
        """Return, for each change point, how far the angles are past its nearest repetition."""
        half = self.period / 2
        return [(angles - point[:, None] + half) % self.period - half for point in self.angles.T]


def sinusoid_range(
    closure: OfAngles, lower_bound: float, travel: InputRange
) -> tuple[InputRange, ChangePoints, RealArray]:
    """Narrow `travel` by a dyad that joins the input to the ground, in closed form.

    Such a dyad's closure is a sinusoid of the input angle, so three samples fix it. Return the new range, the dyad's
    change points, and the angle at which the closure is greatest.
    """
    samples = closure(np.array([[0, TURN / 4, TURN / 2]]))
    mean = (samples[:, :1] + samples[:, 2:]) / 2
    cosine, sine = samples[:, :1] - mean, samples[:, 1:2] - mean
    amplitude, peak = np.hypot(cosine, sine), np.arctan2(sine, cosine)
    extremes = (peak + np.array([0, TURN / 2])) % TURN
    room = np.concatenate([1 - mean, mean - lower_bound], axis=1)
    blocked = amplitude > room + TOUCH
    half_width = np.arccos(np.minimum(room / amplitude, 1).clip(-1))
    upper = np.where(blocked, np.maximum(extremes - half_width, 0), np.inf).min(axis=1, keepdims=True)
    lower = np.where(blocked, np.minimum(extremes + half_width - TURN, 0), -np.inf).max(axis=1, keepdims=True)
    touching = (np.abs(amplitude - room) <= TOUCH) & (amplitude > TOUCH)
    if not touching.any():
        return travel.narrowed(lower, upper, 1), ChangePoints(extremes[:, :0], TURN), peak
    changes = ChangePoints.at(np.where(touching, extremes, np.nan), TURN)
    return travel.narrowed(lower, upper, changes.turns()), changes, peak


def scanned_range(
    closure: OfAngles, lower_bound: float, travel: InputRange, two_modes: bool
) -> tuple[InputRange, ChangePoints]:
    """Narrow `travel` by any dyad. Return the new range, and the dyad's change points.

    The closure is sampled over the range so far. Its peaks, and the places where it crosses a bound, are then located
    exactly. A dyad has change points only if it has `two_modes`.
    """

    def excess(angles: RealArray) -> RealArray:
        values = closure(angles)
        return np.maximum(values - 1, lower_bound - values)

    is_crank, period = np.isinf(travel.upper), TURN * travel.turns
    grid = _grid(travel)
    values = excess(grid)
    peaks, heights = _peaks(excess, grid, values)
    blocked = np.concatenate([np.where(values > TOUCH, grid, np.nan), np.where(heights > TOUCH, peaks, np.nan)], axis=1)
    lower, upper = np.full_like(period, -np.inf), np.full_like(period, np.inf)
    if np.isfinite(blocked).any():
        ahead = np.where(is_crank, blocked % period, blocked)
        upper = _first_limit(excess, np.where(ahead > 0, ahead, np.inf).min(axis=1, keepdims=True))
        behind = np.where(is_crank, ahead - period, blocked)
        lower = _first_limit(excess, np.where(behind < 0, behind, -np.inf).max(axis=1, keepdims=True))
    # Change points of a rocker do not come round again: any period longer than its travel serves.
    period = np.where(is_crank, period, TURN * np.ceil(np.nan_to_num(travel.upper - travel.lower, posinf=0) / TURN + 1))
    changes = ChangePoints.at(np.where(two_modes & (np.abs(heights) <= TOUCH), peaks, np.nan), period)
    return travel.narrowed(lower, upper, np.where(is_crank, changes.turns(), 1)), changes


def _grid(travel: InputRange) -> RealArray:
    """Return the angles to scan: for a crank, one period and a step more.

    For a rocker they are crowded towards its limits, where the other links move fast.
    """
    is_crank = np.isinf(travel.upper)
    steps = SCAN_STEPS * int(travel.turns.max())
    share = np.arange(-1, steps + 1) / steps
    crowded = (1 - np.cos(np.linspace(0, math.pi, len(share)))) / 2
    return np.where(is_crank, TURN * travel.turns * share, travel.lower + (travel.upper - travel.lower) * crowded)


def _peaks(excess: OfAngles, grid: RealArray, values: RealArray) -> tuple[RealArray, RealArray]:
    """Return the angles and heights of the peaks of `excess` that come near zero, from its `values` on a `grid`."""
    before, middle, after = values[:, :-2], values[:, 1:-1], values[:, 2:]
    curvature = 2 * middle - before - after
    near = (middle > before) & (middle >= after) & (middle + curvature > -NEAR_BOUND) & (curvature > 1e-13)
    count = min(int(near.sum(axis=1).max()), MOST_PEAKS)
    if not count:
        return grid[:, :0], grid[:, :0]
    best = np.argsort(np.where(near, np.abs(middle), np.inf), axis=1)[:, :count]
    places = np.take_along_axis(np.where(near, grid[:, 1:-1], np.nan), best, axis=1)
    width = np.take_along_axis(np.minimum(np.diff(grid)[:, 1:], np.diff(grid)[:, :-1]), best, axis=1)
    places = refine_minima(lambda angles: -excess(angles), places, [width / 4**power for power in range(5)])
    return places, excess(places)


def _first_limit(excess: OfAngles, blocked: RealArray) -> RealArray:
    """Return the last angle that closes on the way from 0 to `blocked`, which does not.

    Each round keeps one eighth of the interval, so sixteen rounds reach the precision of a float.
    """
    good, span = np.zeros_like(blocked), np.where(np.isfinite(blocked), blocked, np.nan)
    shares = np.arange(1, 9) / 8
    for _ in range(16):
        stuck = excess(good + span * shares) > 1e-4 * TOUCH
        stuck[:, -1] = True
        good, span = good + span * stuck.argmax(axis=1)[:, None] / 8, span / 8
    return np.where(np.isfinite(blocked), good, blocked)
