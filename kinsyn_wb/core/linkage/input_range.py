"""How far the input can turn, and where on the way a dyad passes a change point.

Both are found once, from the dyad's fold, and not from the angles that a caller asks for. So a large step can never
jump a lock-up or land in the other assembly. A fold that crosses its bound is a limit. One that only touches it is a
change point, where the smooth motion goes on with the dyad's side reversed.

Angles are radians from the first position. Arrays have one row per set of dimensions.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..numerics.peaks import refine_minima
from .dimensions import Batch

TURN = 2 * math.pi
TOUCH = 1e-9  # a fold that comes this near its bound touches it
SCAN_STEPS = 360  # per turn
NEAR_BOUND = 0.05  # a scanned peak this near the bound is located exactly
MOST_PEAKS = 12

Fold = Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Travel:
    """The input's limits, infinite for a crank and NaN with no assembly, and the turns in which the motion repeats."""

    lower: np.ndarray
    upper: np.ndarray
    turns: np.ndarray

    @classmethod
    def free(cls, count: int) -> Travel:
        """The travel of an input with nothing attached."""
        return cls(np.full((count, 1), -np.inf), np.full((count, 1), np.inf), np.ones((count, 1), int))

    def narrowed(self, lower: Batch, upper: Batch, turns: Batch) -> Travel:
        """With one more part attached."""
        return Travel(np.maximum(self.lower, lower), np.minimum(self.upper, upper), np.lcm(self.turns, turns))


@dataclass(frozen=True)
class ChangePoints:
    """Input angles, padded with NaN, that come round again after each `period`. They lie in (0, period]."""

    angles: np.ndarray
    period: Batch

    @classmethod
    def at(cls, angles: np.ndarray, period: Batch) -> ChangePoints:
        """From angles anywhere. One at the first position counts as passed when the input turns backwards."""
        angles = np.sort((angles - 1e-7) % period + 1e-7, axis=1)
        return cls(angles[:, : np.isfinite(angles).sum(axis=1).max()], period)

    def sides(self, angles: np.ndarray) -> Batch:
        """-1 at the angles that lie past an odd number of change points, and +1 elsewhere."""
        passed: Batch = 0
        for point in self.angles.T:
            passed = passed + np.nan_to_num(np.ceil((angles - point[:, None]) / self.period))
        return 1 - 2 * (passed % 2)

    def turns(self) -> np.ndarray:
        """The turns after which a dyad is back on its first side."""
        odd = np.isfinite(self.angles).sum(axis=1, keepdims=True) % 2
        return np.rint(self.period / TURN).astype(int) * (1 + odd)

    def offsets(self, angles: np.ndarray) -> list[np.ndarray]:
        """For each change point, how far the angles are past it."""
        half = self.period / 2
        return [(angles - point[:, None] + half) % self.period - half for point in self.angles.T]


def sinusoid_travel(fold: Fold, floor: float, travel: Travel) -> tuple[Travel, ChangePoints, np.ndarray]:
    """For a dyad hung from the input and the ground, in closed form. Also gives the angle at which its fold peaks."""
    samples = fold(np.array([[0, TURN / 4, TURN / 2]]))
    mean = (samples[:, :1] + samples[:, 2:]) / 2
    cosine, sine = samples[:, :1] - mean, samples[:, 1:2] - mean
    swing, peak = np.hypot(cosine, sine), np.arctan2(sine, cosine)
    extremes = (peak + np.array([0, TURN / 2])) % TURN
    room = np.concatenate([1 - mean, mean - floor], axis=1)
    blocked = swing > room + TOUCH
    half_width = np.arccos(np.minimum(room / swing, 1).clip(-1))
    upper = np.where(blocked, np.maximum(extremes - half_width, 0), np.inf).min(axis=1, keepdims=True)
    lower = np.where(blocked, np.minimum(extremes + half_width - TURN, 0), -np.inf).max(axis=1, keepdims=True)
    touching = (np.abs(swing - room) <= TOUCH) & (swing > TOUCH)
    if not touching.any():
        return travel.narrowed(lower, upper, 1), ChangePoints(extremes[:, :0], TURN), peak
    changes = ChangePoints.at(np.where(touching, extremes, np.nan), TURN)
    return travel.narrowed(lower, upper, changes.turns()), changes, peak


def scanned_travel(fold: Fold, floor: float, travel: Travel, flips: bool) -> tuple[Travel, ChangePoints]:
    """For any dyad: scan the travel so far, then locate the peaks and the crossings of the fold."""

    def excess(angles: np.ndarray) -> np.ndarray:
        values = fold(angles)
        return np.maximum(values - 1, floor - values)

    endless, period = np.isinf(travel.upper), TURN * travel.turns
    grid = _grid(travel)
    values = excess(grid)
    peaks, heights = _peaks(excess, grid, values)
    blocked = np.concatenate([np.where(values > TOUCH, grid, np.nan), np.where(heights > TOUCH, peaks, np.nan)], axis=1)
    lower, upper = np.full_like(period, -np.inf), np.full_like(period, np.inf)
    if np.isfinite(blocked).any():
        ahead = np.where(endless, blocked % period, blocked)
        upper = _first_limit(excess, np.where(ahead > 0, ahead, np.inf).min(axis=1, keepdims=True))
        behind = np.where(endless, ahead - period, blocked)
        lower = _first_limit(excess, np.where(behind < 0, behind, -np.inf).max(axis=1, keepdims=True))
    # Change points of a rocker do not come round again: any period longer than its travel serves.
    period = np.where(endless, period, TURN * np.ceil(np.nan_to_num(travel.upper - travel.lower, posinf=0) / TURN + 1))
    changes = ChangePoints.at(np.where(flips & (np.abs(heights) <= TOUCH), peaks, np.nan), period)
    return travel.narrowed(lower, upper, np.where(endless, changes.turns(), 1)), changes


def _grid(travel: Travel) -> np.ndarray:
    """One period and a step either side for a crank. For a rocker, crowded to its limits, where links move fast."""
    endless = np.isinf(travel.upper)
    steps = SCAN_STEPS * int(travel.turns.max())
    share = np.arange(-1, steps + 1) / steps
    crowded = (1 - np.cos(np.linspace(0, math.pi, len(share)))) / 2
    return np.where(endless, TURN * travel.turns * share, travel.lower + (travel.upper - travel.lower) * crowded)


def _peaks(excess: Fold, grid: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The places and heights of the scan's highest peaks, by parabolas through ever closer points."""
    before, middle, after = values[:, :-2], values[:, 1:-1], values[:, 2:]
    bend = 2 * middle - before - after
    near = (middle > before) & (middle >= after) & (middle + bend > -NEAR_BOUND) & (bend > 1e-13)
    count = min(int(near.sum(axis=1).max()), MOST_PEAKS)
    if not count:
        return grid[:, :0], grid[:, :0]
    best = np.argsort(np.where(near, np.abs(middle), np.inf), axis=1)[:, :count]
    places = np.take_along_axis(np.where(near, grid[:, 1:-1], np.nan), best, axis=1)
    width = np.take_along_axis(np.minimum(np.diff(grid)[:, 1:], np.diff(grid)[:, :-1]), best, axis=1)
    places = refine_minima(lambda angles: -excess(angles), places, [width / 4**power for power in range(5)])
    return places, excess(places)


def _first_limit(excess: Fold, blocked: np.ndarray) -> np.ndarray:
    """The last angle that closes, on the way from 0 to one that does not."""
    good, span = np.zeros_like(blocked), np.where(np.isfinite(blocked), blocked, np.nan)
    shares = np.arange(1, 9) / 8
    for _ in range(16):
        stuck = excess(good + span * shares) > 1e-4 * TOUCH
        stuck[:, -1] = True
        good, span = good + span * stuck.argmax(axis=1)[:, None] / 8, span / 8
    return np.where(np.isfinite(blocked), good, blocked)
