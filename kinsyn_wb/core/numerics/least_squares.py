"""Levenberg-Marquardt for many candidates at once, with limits and with an ordered parameter for each target.

A candidate is a row x of shared unknowns and a row t with one unknown per target, 0 ≤ t₁ ≤ t₂ ≤ … ≤ 1. It minimises

    Σ |r(x, tᵢ)|² + stiffness × Σ max(c(x), 0)²

for complex residuals r and limits c ≤ 0. Three things make that fast:

- Each t touches its own residual only, so all of them drop out of the normal equations by a Schur complement. The
  cost is linear in the number of targets. Targets that want to swap places share one t instead.
- A limit joins a step if the step would break it, so candidates slide along their limits and do not bounce off.
- Each step is corrected for the curvature met along it, with the same matrix. Linkage fits lie in narrow, curved
  valleys, where this allows much longer steps.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Callable, Protocol, Sequence, Union

import numpy as np

from ..arrays import BoolArray, ComplexArray, IntArray, RealArray
from .isotonic import Pools, rising
from .linear import keep_memory, solve_positive

EXACT = 1e-27  # a cost this small is all rounding
RUNNER_UP = 2e-3  # the least tolerance for a candidate that is over 5% behind the best, so that it stops early
DIFFERENCE_STEP = 1e-7  # of the finite differences that give the limits' derivatives
LIMIT_ROUNDS = 4  # in which a step looks for the limits that it presses against; each is one more solve
NEAR_LIMIT = 1.0  # a limit further than this from every candidate is left out of a step

Rows = Union[slice, Sequence[int], IntArray, BoolArray]  # picks some of the candidates


class Problem(Protocol):
    """What is fitted. x is shaped (candidates, columns), and t (candidates, targets).

    For a path, x might hold a linkage's dimensions, and t how far along its curve each target point is matched.
    Residuals are complex, shaped (candidates, parts, targets), and NaN where x is impossible.
    """

    free: IntArray  # the columns of x to vary; the others are constants of a candidate
    sliding: BoolArray  # for each target, whether its t varies (the target then slides along the curve)

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        """Return the residuals."""

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        """Return the residuals; their derivatives by the free columns, along a new first axis; and those by t."""

    def limits(self, x: RealArray, copies: int = 1) -> RealArray:
        """Return the values c, shaped (candidates, limits), which are positive where a limit is broken.

        With `copies`, x is that many blocks of the same candidates, all but the first shifted by a finite difference.
        Where each limit is at its worst then needs to be found for the first block only.
        """


@dataclass
class Fits:
    """A batch of candidates, one to a row.

    `cost` is the sum of the squared residuals, `excess` the sum of the squared amounts by which limits are broken, and
    `damping` the Levenberg-Marquardt parameter. Both sums are infinite for a candidate that is impossible.
    """

    x: RealArray
    t: RealArray
    cost: RealArray
    excess: RealArray
    damping: RealArray

    @classmethod
    def measured(cls, problem: Problem, x: RealArray, t: RealArray, damping: RealArray | float = 1e-3) -> Fits:
        """Make a batch from x and t as they stand, by working out their cost and excess."""
        if not len(x):
            return cls(x, t, *np.zeros((3, 0)))
        with np.errstate(all="ignore"):
            residuals = problem.residuals(x, t)
            cost = _dot(residuals, residuals).sum(axis=1)
            excess = np.square(np.maximum(problem.limits(x), 0)).sum(axis=1)
        possible = np.isfinite(cost + excess)
        cost, excess = np.where(possible, cost, np.inf), np.where(possible, excess, np.inf)
        return cls(x, t, cost, excess, damping + np.zeros(len(x)))

    @classmethod
    def joined(cls, parts: Sequence[Fits]) -> Fits:
        """Return all the candidates of several batches as one."""
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, rows: Rows) -> Fits:
        return Fits(self.x[rows], self.t[rows], self.cost[rows], self.excess[rows], self.damping[rows])

    def __setitem__(self, rows: Rows, other: Fits) -> None:
        self.x[rows], self.t[rows], self.damping[rows] = other.x, other.t, other.damping
        self.cost[rows], self.excess[rows] = other.cost, other.excess

    def merit(self, stiffness: RealArray | float) -> RealArray:
        """Return what is minimised: the cost, and the excess weighted by the penalty `stiffness`."""
        return np.asarray(self.cost + stiffness * self.excess)


@dataclass(frozen=True)
class FitOptions:
    """How hard `refine` works: at most `steps` steps, with broken limits penalised by the weight `stiffness`.

    A candidate is finished when a step gains less than the share `tolerance` of its merit, when its excess falls to
    `inside`, or when its merit falls below `enough`. `caution` keeps the damping above that many times the cost, so
    that a candidate does not wander far along a flat valley for a small gain.
    """

    steps: int
    stiffness: float = 1.0
    tolerance: float = 1e-5
    caution: float = 0.0
    inside: float = -1.0
    enough: float = EXACT


def refine(problem: Problem, fits: Fits, options: FitOptions, cancelled: Callable[[], bool] = bool) -> Fits:
    """Improve all the candidates together by Levenberg-Marquardt steps, and return them in the same order."""
    fits = fits[np.arange(len(fits))]
    active = np.flatnonzero(np.isfinite(fits.cost))
    keep_memory()
    with np.errstate(all="ignore"):
        for _ in range(options.steps):
            if not len(active) or cancelled():
                break
            now = fits[active]
            now.damping = np.maximum(now.damping, options.caution * now.cost)
            trial, promised = _step(problem, now, options.stiffness)
            merit = now.merit(options.stiffness)
            gain = merit - trial.merit(options.stiffness)
            better = gain > 0
            fits[active[better]] = trial[better]
            # The damping falls where the linear model predicted the gain well, and rises where it did not.
            change = np.where(gain > 0.6 * promised, 0.2, np.where(gain > 0.25 * promised, 0.8, 2))
            fits.damping[active] = np.maximum(now.damping * np.where(better, change, 6), 1e-15)
            # A heavily damped step gains little although much is left, so it does not count as the last.
            behind = merit > 1.05 * fits.merit(options.stiffness).min()
            tolerance = np.where(behind, max(options.tolerance, RUNNER_UP), options.tolerance)
            settled = (np.abs(gain) < tolerance * merit) & (now.damping < (1 + 2 * options.caution) * merit)
            settled |= fits.excess[active] <= options.inside
            settled |= merit - np.maximum(gain, 0) < options.enough
            active = active[~(settled | (now.damping > 1e6 * (merit + 1e-12)))]
    return fits


def tighten(problem: Problem, fits: Fits, margin: float, caution: float = 0.0) -> Fits:
    """Refine with ever stiffer penalties, until no candidate is more than `margin` beyond a limit or nothing helps."""
    fits = fits[np.arange(len(fits))]
    for stiffness in (1e3, 1e6, 1e8):
        outside = np.flatnonzero(fits.excess > (margin / 2) ** 2)
        pressed = fits[outside]
        pressed.damping = np.minimum(10 * pressed.cost, 1e-3) + 1e-12
        fits[outside] = refine(problem, pressed, FitOptions(8, stiffness, 1e-3, caution, (margin / 2) ** 2))
    return fits


def beyond_zones(zones: RealArray, residuals: ComplexArray, *slopes: ComplexArray) -> tuple[ComplexArray, ...]:
    """Return the part of each residual that lies outside its tolerance zone, and the derivatives of that part.

    A zone is a disc about zero, with the radius in `zones`. `slopes` are the derivatives of the whole residuals.
    """
    lengths = np.abs(residuals) + 1e-300
    share, outwards = np.maximum(1 - zones / lengths, 0), residuals / lengths
    radial = np.where(share > 0, 1 - share, 0) * outwards
    return (residuals * share, *(share * slope + radial * (slope * outwards.conj()).real for slope in slopes))


def _step(problem: Problem, now: Fits, stiffness: float) -> tuple[Fits, RealArray]:
    """Return one trial for each candidate, and the gain in merit that the linear model predicted for it.

    The Gauss-Newton step is followed by a correction for what the linear model missed at its end.
    """
    model = _LinearModel(problem, now, stiffness)
    dx, dt = model.first_step()
    x, t = model.moved(dx, dt)
    residuals, limits = model.predicted(dx, t - now.t)
    left = _dot(residuals, residuals).sum(axis=1) + stiffness * np.square(np.maximum(limits, 0)).sum(axis=1)
    extra_x, extra_t = model.solve(problem.residuals(x, t) - residuals, problem.limits(x)[:, model.near] - limits)
    trial = Fits.measured(problem, *model.moved(dx + extra_x, dt + extra_t), now.damping)
    return trial, now.merit(stiffness) - left


class _LinearModel:
    """The problem linearised at each candidate, with t eliminated by a Schur complement.

    `by_x` and `by_t` are the residuals' derivatives, and `matrix` is that of the damped normal equations in x.
    `limits` and `slopes` are the values and derivatives of the limits that are `near`.
    """

    def __init__(self, problem: Problem, now: Fits, stiffness: float) -> None:
        self.problem, self.now, self.stiffness = problem, now, stiffness
        self.residuals, by_x, self.by_t = problem.derivatives(now.x, now.t)
        count = len(problem.free)
        self.by_x = by_x.view(float).reshape(count, len(now), -1).transpose(1, 0, 2)
        self.matrix = self.by_x @ self.by_x.transpose(0, 2, 1) + now.damping[:, None, None] * np.eye(count)
        self.slides = problem.sliding.any()
        if self.slides:
            self._eliminate(_dot(by_x, self.by_t))
        shifted = np.repeat(now.x[None], count + 1, axis=0)
        shifted[np.arange(1, count + 1), :, problem.free] += DIFFERENCE_STEP
        values = problem.limits(shifted.reshape(-1, now.x.shape[1]), count + 1).reshape(count + 1, len(now), -1)
        self.near = np.flatnonzero(values[0].max(axis=0) > -NEAR_LIMIT)
        values = values[:, :, self.near]
        self.limits, self.slopes = values[0], ((values[1:] - values[0]) / DIFFERENCE_STEP).transpose(1, 0, 2)

    def first_step(self) -> tuple[RealArray, RealArray]:
        """Return the damped Gauss-Newton step in x and in t. The limits that it presses against are found by trying."""
        gradient, t_gradient = self._gradient(self.residuals)
        binding = self.limits > 0
        self.penalties, self.penalised, dx = map(np.empty_like, (self.slopes, self.matrix, gradient))
        rows: Rows = slice(None)
        for _ in range(LIMIT_ROUNDS):
            slopes, limits = self.slopes[rows], self.limits[rows]
            self.penalties[rows] = penalties = slopes * (self.stiffness * binding[:, None, :])
            self.penalised[rows] = penalised = self.matrix[rows] + penalties @ slopes.transpose(0, 2, 1)
            dx[rows] = step = -solve_positive(penalised, gradient[rows] + _apply(penalties, limits))
            pressed = limits + _combine(step, slopes) > 0
            changed = (pressed != binding).any(axis=1)
            if not changed.any():
                break
            rows, binding = np.arange(len(dx))[rows][changed], pressed[changed]
        return dx, self._t_step(dx, t_gradient)

    def solve(self, residuals: ComplexArray, limits: RealArray) -> tuple[RealArray, RealArray]:
        """Return the step that the matrix of `first_step` gives for other residuals and limits."""
        gradient, t_gradient = self._gradient(residuals)
        dx = -solve_positive(self.penalised, gradient + _apply(self.penalties, limits))
        return dx, self._t_step(dx, t_gradient)

    def moved(self, dx: RealArray, dt: RealArray) -> tuple[RealArray, RealArray]:
        """Return x and t after a step, with t kept in rising order between 0 and 1."""
        x, t = self.now.x.copy(), self.now.t
        x[:, self.problem.free] += dx
        if self.slides:
            t = np.where(self.problem.sliding, rising(t + dt, self.curvature).clip(0, 1), t)
        return x, t

    def predicted(self, dx: RealArray, dt: RealArray) -> tuple[ComplexArray, RealArray]:
        """Return the residuals and the limits that the linear model predicts after a step."""
        change = _combine(dx, self.by_x).view(complex).reshape(self.residuals.shape)
        residuals = self.residuals + change + (self.by_t * dt[:, None] if self.slides else 0)
        return residuals, self.limits + _combine(dx, self.slopes)

    def _eliminate(self, coupling: RealArray) -> None:
        """Take t out of `matrix`. `coupling` is the block of the normal equations between x and t.

        Targets that share a t and would cross are pooled, and a t that presses against 0 or 1 is held there.
        """
        t, speed = self.now.t, _dot(self.by_t, self.by_t)
        typical = speed.mean(axis=1, keepdims=True) + 1e-300
        # At a cusp the speed vanishes, and the residual times the curve's bend is all that holds t.
        bend = 3 * np.sqrt(typical * _dot(self.residuals, self.residuals))
        self.curvature = np.maximum(speed, bend) + typical * (self.now.damping[:, None] + 1e-14)
        free_step = -_dot(self.residuals, self.by_t) / self.curvature
        apart = np.ones(t.shape, bool)
        apart[:, 1:] = (t[:, 1:] > t[:, :-1]) | ~self.problem.sliding[1:] | ~self.problem.sliding[:-1]
        self.pools = Pools(apart) if apart.all() else Pools.of_crossing(free_step, self.curvature, apart)
        free_step = self.pools.sums(free_step * self.curvature)
        stuck = ~self.problem.sliding | ((t <= 0) & (free_step < 0)) | ((t >= 1) & (free_step > 0))
        self.inverse_curvature = np.where(stuck, 0, 1 / self.pools.sums(self.curvature))
        self.t_by_x = (self.pools.sums(coupling) * self.inverse_curvature).transpose(1, 0, 2)
        self.matrix -= self.t_by_x @ coupling.transpose(1, 2, 0)

    def _gradient(self, residuals: ComplexArray) -> tuple[RealArray, RealArray]:
        """Return half the cost's gradient by x, with t eliminated, and half its gradient by t."""
        gradient = _apply(self.by_x, residuals.view(float).reshape(len(residuals), -1))
        t_gradient = _dot(residuals, self.by_t)
        return (gradient - _apply(self.t_by_x, t_gradient) if self.slides else gradient), t_gradient

    def _t_step(self, dx: RealArray, t_gradient: RealArray) -> RealArray:
        """Return the step in t that goes with a step in x."""
        if not self.slides:
            return 0 * t_gradient
        return -(self.pools.sums(t_gradient) * self.inverse_curvature + _combine(dx, self.t_by_x))


def _dot(one: ComplexArray, other: ComplexArray) -> RealArray:
    """Return the dot products of plane vectors shaped (..., parts, targets), summed over the parts."""
    product = (one * other.conj()).real
    return product[..., 0, :] if product.shape[-2] == 1 else product.sum(axis=-2)


def _apply(matrices: RealArray, vectors: RealArray) -> RealArray:
    """Return matrix @ vector for each candidate."""
    return np.einsum("cij,cj->ci", matrices, vectors)


def _combine(vectors: RealArray, matrices: RealArray) -> RealArray:
    """Return vector @ matrix for each candidate."""
    return np.ascontiguousarray(np.einsum("ci,cij->cj", vectors, matrices))
