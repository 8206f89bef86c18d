"""Function generation with a four-link loop, as a least-squares problem and as a minimax one.

The output (the rocker's angle, or the slider's place) has to be a given function of the crank's angle. What it misses
by is the structural error. `FunctionFit` makes the mean square of that least, and `Minimax` then its greatest value,
which gives the equal ripples of a Chebyshev fit.

A function does not depend on where a linkage lies, nor on the size of a four-bar. So the fit works with the crank's
pivot at the origin and the ground along x, and `scale_onto_pivots` places the result.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import replace
from typing import Callable, Protocol

import numpy as np

from ...arrays import ComplexArray, RealArray
from ...judge.size_limits import Proportions
from ...linkage.model import GROUND, Linkage
from ...numerics.least_squares import FitOptions, Fits, Problem, refine, tighten
from ...numerics.linear import solve_each
from ...tasks import FunctionTask, Limits
from ..candidates import CandidateField, Candidates, exp, unit
from .limit_constraints import MARGIN, Bounds
from .loop_equations import ANY_LENGTH, LOOPS, Loops, linkage_of
from .region_constraints import CLEARANCES

GROUND_LENGTH = 100.0  # mm: a function leaves a four-bar's size open


class FunctionFit:
    """The least-squares problem whose residuals are the errors from `outputs`, at the fractions `shares` of the sweep.

    A rocker's angle is in radians. A slider's place is in units of `scale` mm, and so is its crank α, which is real
    here. The timing is prescribed, so the fitter's t is not used.
    """

    def __init__(self, task: FunctionTask, shares: RealArray, outputs: RealArray) -> None:
        self.task, self.loop, self.shares = task, LOOPS[task.mechanism], shares
        self.has_rocker = task.mechanism == "four-bar"
        inputs, targets = task.targets
        self.scale = 180 / math.pi if self.has_rocker else float(abs(task.output_sweep or np.ptp(targets)))
        self.outputs = outputs / self.scale
        self.sweep = math.radians(task.input_sweep or inputs[-1] - inputs[0])
        self.start = math.radians(inputs[0]) - self.sweep * task.shares[0]
        self.bounds = unit_bounds(task.limits, task.crank, None if self.has_rocker else self.scale)
        crank = [] if self.has_rocker else [Loops.alpha.index]
        start = [Loops.start.index, Loops.offset.index] if task.free_start else []
        self.free = np.array([*crank, *Loops.ratios.indices[: self.loop.ratio_count], *start])
        self.sliding = np.zeros(len(shares), bool)

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return self.errors(x)[:, None] / math.sqrt(len(self.shares)) + 0j

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        crank, coupler, bar = self._loop_at(x)
        by_angle, *by_ratios = self.loop.slopes(x, crank, coupler)
        # How the output's pin C moves with each column.
        moves = {column: 1j * bar * slope for column, slope in zip(Loops.ratios.indices, by_ratios)}
        moves[Loops.start.index] = 1j * (crank + bar * by_angle)
        moves[Loops.log_coupler.index] += bar
        if self.has_rocker:
            moves[Loops.log_ground.index] -= exp(Loops(x).log_ground)
        step = self.loop.output(x, crank + bar)[1]
        slopes = {column: (move / step).real for column, move in moves.items()}
        slopes.update({Loops.alpha.index: (crank + bar).real, Loops.offset.index: np.full(crank.shape, -1.0)})
        by_x = np.array([slopes[column] for column in self.free], complex)[:, :, None] / math.sqrt(len(self.shares))
        return self.residuals(x, t), by_x, 0 * by_x[0]

    def limits(self, x: RealArray, copies: int = 1) -> RealArray:
        if self.has_rocker:
            x = x.copy()
            Loops(x).alpha = np.exp(-Loops(x).log_ground)
        return self.bounds.excess(self.loop, x, False, copies)

    def errors(self, x: RealArray) -> RealArray:
        """Return the output's signed errors, shaped (candidates, targets)."""
        crank, _, bar = self._loop_at(x)
        errors = self.loop.output(x, crank + bar)[0] - Loops(x).offset - self.outputs
        return (errors + math.pi) % (2 * math.pi) - math.pi if self.has_rocker else errors

    def with_task_fields(self, x: RealArray) -> RealArray:
        """Return the loops with the task's sweep, limits and start angle.

        If the start is free, each loop keeps its own, and its output's zero is set to leave no error at the middle
        target.
        """
        loops = Loops(x.copy())
        loops.sweep, loops.offset, loops.max_log_length, loops.min_angle = self.sweep, 0, ANY_LENGTH, self.bounds.angle
        if self.task.free_start:
            loops.offset = self.errors(loops.x)[:, len(self.shares) // 2]
        else:
            loops.start = self.start if self.has_rocker else self.start + np.where(loops.alpha.real < 0, math.pi, 0)
        return loops.x

    def freudenstein(self, starts: RealArray, offsets: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        """Solve Freudenstein's equation by linear least squares, for each start of the input and zero of the output.

        The equation is linear in three numbers. With a ground of 1, a crank a and a rocker c they are 1/a, 1/c and a
        constant. For a slider whose track has the offset e, they are 2a, 2ae and a constant.

        Return the joints B, C and D at the first target, each shaped (starts,). For a slider, D is the track's
        direction. With fewer than three targets, B and C are NaN.
        """
        angles, outputs = starts[:, None] + self.sweep * self.shares, offsets[:, None] + self.outputs
        if self.has_rocker:
            rows, sides = [np.cos(outputs), -np.cos(angles)], np.cos(angles - outputs)
        else:
            rows, sides = [outputs * np.cos(angles), np.sin(angles)], outputs**2
        matrices = np.stack([*rows, np.ones(angles.shape)], axis=-1)
        first, second, _ = solve_each(matrices, sides).T if len(self.shares) > 2 else np.full((3, len(starts)), np.nan)
        crank, ground = unit(angles[:, 0]), np.ones(len(starts), complex)
        if self.has_rocker:
            return crank / first, 1 + unit(outputs[:, 0]) / second, ground
        return crank * first / 2, outputs[:, 0] + 1j * second / first, ground

    def proposal(self, x: RealArray) -> Linkage:
        """Return one candidate as a linkage in mm that stands at its first target."""
        loops = Loops(x[None].copy())
        loops.start += self.sweep * self.task.shares[0]
        return self.placed(linkage_of(self.loop, loops.x, 0j, complex(loops.alpha.item().real), None))

    def placed(self, linkage: Linkage) -> Linkage:
        """Place a linkage in mm, given one with its crank's pivot at the origin and its ground or track along x."""
        if not self.has_rocker:
            linkage = replace(linkage, sliders=(replace(linkage.sliders[0], direction=0.0),))
        return scale_onto_pivots(linkage, self.task.limits, None if self.has_rocker else self.scale)

    def _loop_at(self, x: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        """Return exp(iφ), exp(iθ) and the vector from B to C at each target, in crank lengths."""
        crank = unit(Loops(x).start + self.sweep * self.shares)
        coupler = self.loop.coupler(x, crank)
        return crank, coupler, coupler * exp(Loops(x).log_coupler)


class OutputProblem(Problem, Protocol):
    """A least-squares problem whose residuals are the errors of an output, so that `Minimax` can level them."""

    def errors(self, x: RealArray) -> RealArray:
        """Return the signed errors, shaped (candidates, targets)."""


class _WithErrorBound(Candidates):
    """The two columns that `Minimax` appends to the candidates of any problem."""

    bound = CandidateField(-2)  # on the magnitude of every error, in units of `scale`
    scale = CandidateField(-1)  # the candidate's largest error at the start, which makes all candidates alike in scale


class Minimax:
    """The problem of making the largest error of another problem least.

    A bound on the errors becomes one more unknown, and is the only residual. Every error then gives two constraints,
    -bound ≤ error ≤ bound, beside the other problem's own limits.
    """

    sliding = np.zeros(1, bool)

    def __init__(self, problem: OutputProblem) -> None:
        self.problem, self.free = problem, np.append(problem.free, _WithErrorBound.bound.index)

    def levelled(self, x: RealArray, cancelled: Callable[[], bool]) -> RealArray:
        """Move least-squares candidates to where their largest error is least, under ever stiffer constraints."""
        x = np.column_stack([x, np.full(len(x), 0.5), np.abs(self.problem.errors(x)).max(axis=1)])
        fits = Fits.measured(self, x, np.zeros((len(x), 0)), 1.0)
        for stiffness in (0.3, 10, 300):
            fits = refine(self, fits, FitOptions(steps=25, stiffness=stiffness, tolerance=1e-4), cancelled)
        return tighten(self, fits, 30 * MARGIN).x[:, : _WithErrorBound.bound.index]

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return _WithErrorBound(x).bound[:, :, None] + 0j

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        by_x = np.zeros((len(self.free), len(x), 1, 1), complex)
        by_x[-1] = 1
        return self.residuals(x, t), by_x, by_x[0]

    def limits(self, x: RealArray, copies: int = 1) -> RealArray:
        errors, bound = self.problem.errors(x) / _WithErrorBound(x).scale, _WithErrorBound(x).bound
        # The task's limits weigh more than the bounds on the errors, so that levelling does not push through them.
        return np.concatenate([30 * self.problem.limits(x, copies), errors - bound, -errors - bound], axis=1)


def unit_bounds(limits: Limits, crank: bool, scale: float | None = None) -> Bounds:
    """Convert limits for a linkage that has its input's pivot at the origin, and its ground of length 1 along x.

    A slider-crank has the unit of length `scale` mm instead. Where the size is left open, the allowed link lengths
    bound only the link ratio.
    """
    pivots = [complex(*pivot) for pivot in limits.fixed_pivots or [(0, 0)]]
    factor = pivots[1] - pivots[0] if len(pivots) == 2 else scale or GROUND_LENGTH
    bounds = Bounds.of(limits, crank, pivots[0], factor).with_clearance(CLEARANCES[1])
    if bounds.lengths and len(pivots) < 2 and scale is None:
        return replace(bounds, ratio=min(bounds.ratio, bounds.lengths[1] - bounds.lengths[0]), lengths=None)
    return bounds


def scale_onto_pivots(linkage: Linkage, limits: Limits, scale: float | None) -> Linkage:
    """Scale a linkage that has its input's pivot at the origin into mm, and move it onto the prescribed pivots.

    Two prescribed pivots set the size, and otherwise `scale` does. With neither, the ground gets GROUND_LENGTH, or the
    size nearest to that which the allowed link lengths permit.
    """
    pivots = [complex(*pivot) for pivot in limits.fixed_pivots or [(0, 0)]]
    factor, ground = complex(scale or 0), linkage.point(linkage.links[GROUND][:2][-1])
    if len(pivots) == 2:
        factor = (pivots[1] - pivots[0]) / ground
    elif scale is None:
        lengths, (least, most) = Proportions.of(linkage), limits.link_length or (0, math.inf)
        size = min(max(GROUND_LENGTH / abs(ground), least / lengths.shortest), most / lengths.longest)
        factor = cmath.rect(size, -cmath.phase(ground))
    places = {name: pivots[0] + factor * linkage.point(name) for name in linkage.joints}
    return replace(linkage, joints={name: (place.real, place.imag) for name, place in places.items()})
