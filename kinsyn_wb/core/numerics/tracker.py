"""Homotopy continuation: follow many roots at once while the system that they solve changes.

A homotopy H(x, s) = 0 has known roots at s = 1 and wanted ones at s = 0; counting down keeps s precise where paths are
hardest. Each step predicts from a Taylor series, summed as a Padé approximant, and corrects with two Newton steps. The
second of those factorises the Jacobian that gives the next series, so a step costs two factorisations whatever its
order. The series also shows how far away the nearest singularity is, which bounds the step and keeps a path from
jumping to its neighbour.

Arrays have the paths on their last axis, so that numpy's inner loops run along them.
"""

from __future__ import annotations

import enum
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..arrays import BoolArray, ComplexArray, IntArray, RealArray
from .linear import keep_memory

OnProgress = Callable[[float], bool]  # is told the share of the work that is done, and returns true to cancel


class Stop(enum.IntEnum):
    """Why a path ended."""

    ARRIVED = 0
    DIVERGED = 1  # it ran off to infinity
    SINGULAR = 2  # it came to the end, at a root that Newton's method cannot sharpen
    STALLED = 3  # its steps became too short
    EXHAUSTED = 4  # it took too many steps
    CANCELLED = 5
    DUPLICATE = 6  # it landed on the same root as another path


class Homotopy:
    """What the tracker needs of a system. `x` is shaped (unknowns, paths) and `s` (paths,)."""

    def newton(self, x: ComplexArray, s: RealArray) -> ComplexArray:
        """Return Newton's correction to x."""
        raise NotImplementedError

    def expand(self, x: ComplexArray, s: RealArray, step: RealArray, order: int) -> ComplexArray:
        """Return Newton's correction, and then the Taylor coefficients in u of x(s - step × u).

        The result is shaped (order + 1, unknowns, paths).
        """
        raise NotImplementedError

    def sizes(self, x: ComplexArray) -> RealArray:
        """Return the scale with which an error in each unknown is compared."""
        return np.asarray(1 + np.abs(x))

    def balanced(self, x: ComplexArray, s: RealArray) -> ComplexArray:
        """Return each root replaced by the best scaled of those that a symmetry makes equivalent to it."""
        return x

    def precise(self) -> Homotopy:
        """Return the same homotopy with less rounding in its residuals, if it has such a form. That may be slower."""
        return self

    def fingerprints(self, x: ComplexArray) -> ComplexArray:
        """Return a few numbers of about unit size for each root, the same for equivalent roots and for no others."""
        return np.asarray(x / (1 + np.abs(x)))


@dataclass(frozen=True)
class TrackerOptions:
    """The tracker's settings. Smaller steps are slower, but less likely to jump to another path.

    `tolerance` is the predictor's relative error, `reach` a step's share of the way to the nearest singularity, and
    `order` that of the series. A path ends after `most_steps`, when a step is below `shortest`, or when an unknown
    exceeds `largest`. A root counts as arrived if its relative error is below `accuracy`. Roots are rescaled by
    `Homotopy.balanced` once in `balance_every` steps.
    """

    tolerance: float = 5e-3
    reach: float = 0.7
    order: int = 4
    most_steps: int = 200
    shortest: float = 1e-13
    largest: float = 1e10
    accuracy: float = 1e-7
    balance_every: int = 3


@dataclass
class Paths:
    """Where each path ended (`x`), why (`stops`, which holds values of Stop), and after how many `steps`."""

    x: ComplexArray
    stops: IntArray
    steps: IntArray

    @property
    def roots(self) -> ComplexArray:
        """The distinct regular roots."""
        return self.x[:, self.stops == Stop.ARRIVED]


def track(
    homotopy: Homotopy, starts: ComplexArray, options: TrackerOptions, report: OnProgress = lambda _: False
) -> Paths:
    """Follow each start from s = 1 to 0. `report` is told the share that is done, and returns true to cancel."""
    count = starts.shape[1]
    paths = Paths(starts.copy(), np.full(count, int(Stop.EXHAUSTED)), np.zeros(count, int))
    if not count:
        return paths
    keep_memory()
    with np.errstate(all="ignore"):
        active = _ActivePaths(homotopy, starts, options)
        for number in range(1, options.most_steps + 1):
            stops = active.advance(balance=number % options.balance_every == 0)
            if report(1 - (len(active.s) + active.s.sum()) / (2 * count)):
                stops[stops < 0] = Stop.CANCELLED
            elif number == options.most_steps:
                stops[stops < 0] = Stop.EXHAUSTED
            ended = stops >= 0
            if ended.any():
                rows = active.rows[ended]
                paths.x[:, rows] = active.series[0][:, ended]
                paths.stops[rows], paths.steps[rows] = stops[ended], number
                active.keep(~ended)
            if ended.all():
                break
        _finish(homotopy, paths, options)
    return paths


def first_duplicates(fingerprints: ComplexArray, within: float = 1e-7) -> IntArray:
    """Return, for each root, the index of the first root with the same fingerprints, which may be itself."""
    key = (np.cos(np.arange(1, len(fingerprints) + 1))[:, None] * fingerprints).sum(axis=0).real
    order, first = np.argsort(key), np.arange(len(key))
    for gap in range(1, len(key)):
        close = key[order[gap:]] - key[order[:-gap]] < within * len(fingerprints)
        if not close.any():
            break
        one, other = order[gap:][close], order[:-gap][close]
        same = np.abs(fingerprints[:, one] - fingerprints[:, other]).max(axis=0) < within
        np.minimum.at(first, np.maximum(one, other)[same], np.minimum(one, other)[same])
    return first


class _ActivePaths:
    """The paths that are still being followed, whose indices among all paths are `rows`.

    `series` is each one's Taylor series at its `s`, in steps of its own `unit`. Its first term is the root itself.
    """

    def __init__(self, homotopy: Homotopy, starts: ComplexArray, options: TrackerOptions) -> None:
        self.homotopy, self.options = homotopy, options
        self.rows = np.arange(starts.shape[1])
        self.s, self.unit = np.ones(len(self.rows)), np.full(len(self.rows), 0.01)
        self.tolerance = np.full(len(self.rows), options.tolerance)
        x = homotopy.balanced(starts, self.s)
        self.series = homotopy.expand(x, self.s, self.unit, options.order)
        self.series[0] += x

    def keep(self, going: BoolArray) -> None:
        """Drop the paths that are not marked as `going`."""
        self.rows, self.s, self.unit = self.rows[going], self.s[going], self.unit[going]
        self.tolerance, self.series = self.tolerance[going], self.series.compress(going, axis=2)

    def advance(self, balance: bool) -> IntArray:
        """Try one step on each path. Return its Stop, or -1 if it goes on."""
        homotopy, options = self.homotopy, self.options
        weights = 1 / homotopy.sizes(self.series[0])
        x, step = self._predict(weights)
        s = np.where(step >= self.s, 0, self.s - step)
        correction = homotopy.newton(x, s)
        first = _norm(correction, weights)
        x += correction
        if balance:
            x = homotopy.balanced(x, s)
            weights = 1 / homotopy.sizes(x)
        series = homotopy.expand(x, s, step, options.order)
        second = _norm(series[0], weights)
        series[0] += x
        # Newton's method has to be well inside its quadratic range, or else down to rounding.
        contraction = np.nan_to_num(second / np.maximum(first, 1e-5), nan=1.0)
        taken = (contraction < 0.1) & (first < 20 * options.tolerance) & np.isfinite(series[-1]).all(axis=0)
        # A path's own tolerance grows while its corrections are small, and is cut hard after a step that fails.
        gain = np.minimum(0.02 / (contraction + 1e-9), 2 * options.tolerance / (first + 1e-12)).clip(0.3, 3)
        self.tolerance = np.minimum(self.tolerance * np.where(taken, gain, 0.05), 3 * options.tolerance)
        if not taken.all():
            series[:, :, ~taken] = self.series[:, :, ~taken]
        self.series, self.s, self.unit = series, np.where(taken, s, self.s), np.where(taken, step, self.unit)
        stuck = (step < options.shortest) | ~(self.tolerance > 1e-16)
        far = np.abs(series[0]).max(axis=0) > np.where(stuck, options.largest**0.4, options.largest)
        ends = [self.s == 0, far, stuck & (self.s < 1e-6), stuck]
        return np.select(ends, [Stop.ARRIVED, Stop.DIVERGED, Stop.SINGULAR, Stop.STALLED], -1)

    def _predict(self, weights: RealArray) -> tuple[ComplexArray, RealArray]:
        """Choose the length of each path's next step. Return the root that is predicted there, and that length."""
        before, last = self.series[-2] * weights, self.series[-1] * weights
        square_before, square_last = ((part * part.conj()).real.sum(axis=0) + 1e-300 for part in (before, last))
        square_before += 1e-20  # a path that hardly moves has only rounding in its series
        nearness = np.sqrt(square_last / square_before)
        # The error is about the next term, were the series geometric.
        u = (self.tolerance / (np.sqrt(square_last) * nearness)) ** (1 / (self.options.order + 1))
        step = np.minimum(np.minimum(np.minimum(u, self.options.reach / nearness), 4) * self.unit, self.s)
        u = step / self.unit + 0j
        x = self.series[-1] * (u / (1 - u * (last * before.conj()).sum(axis=0) / square_before))
        for term in self.series[-2:0:-1]:
            x += term
            x *= u
        return x + self.series[0], step


def _finish(homotopy: Homotopy, paths: Paths, options: TrackerOptions) -> None:
    """Polish the roots by Newton's method, and mark those that do not converge and those that were reached twice."""
    rows = np.flatnonzero(paths.stops == Stop.ARRIVED)
    if not len(rows):
        return
    x, error = homotopy.balanced(paths.x[:, rows], np.zeros(len(rows))), np.ones(len(rows))
    # Most roots need two plain Newton steps. The ill-conditioned ones go on with the slower, precise residuals.
    for system in [homotopy] * 2 + [homotopy.precise()] * 6:
        inexact = np.flatnonzero(error > 1e-10)
        if not len(inexact):
            break
        correction = system.newton(x[:, inexact], np.zeros(len(inexact)))
        x[:, inexact] += correction
        error[inexact] = _norm(correction, 1 / homotopy.sizes(x[:, inexact]))
    paths.x[:, rows] = x
    paths.stops[rows[~(error < options.accuracy)]] = Stop.SINGULAR
    mark_duplicates(homotopy, paths)


def mark_duplicates(homotopy: Homotopy, paths: Paths) -> None:
    """Of the paths that arrived at one root, mark all but the first as DUPLICATE."""
    rows = np.flatnonzero(paths.stops == Stop.ARRIVED)
    firsts = first_duplicates(homotopy.fingerprints(paths.x[:, rows]))
    paths.stops[rows[firsts != np.arange(len(rows))]] = Stop.DUPLICATE


def _norm(x: ComplexArray, weights: RealArray) -> RealArray:
    return np.asarray((np.abs(x) * weights).max(axis=0))
