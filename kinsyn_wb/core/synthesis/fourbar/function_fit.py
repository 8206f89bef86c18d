"""Generating a function with a four-link loop, as a least-squares problem and as a minimax one."""

from __future__ import annotations

import cmath
import math
from dataclasses import replace
from typing import Callable, Protocol

import numpy as np

from ...judge.size_limits import Proportions
from ...linkage.model import GROUND, Linkage
from ...numerics.least_squares import Effort, Fits, Problem, refine, tighten
from ...numerics.linear import solve_each
from ...tasks import FunctionTask, Limits
from ..candidates import CandidateField, Candidates, exp, unit
from .limit_constraints import MARGIN, Bounds
from .loop_equations import ANY_LENGTH, LOOPS, Loops
from .region_constraints import CLEARANCES

GROUND_LENGTH = 100.0  # mm: a function leaves a four-bar's size open


class Generating:
    """The output's errors at `shares` of the input's sweep: a Problem for the fitter.

    An output angle is in radians, and a slider's place in units of `scale` mm, as is its crank, α, which is real.
    """

    def __init__(self, task: FunctionTask, shares: np.ndarray, outputs: np.ndarray) -> None:
        self.task, self.loop, self.shares = task, LOOPS[task.mechanism], shares
        self.turns = task.mechanism == "four-bar"
        inputs, targets = task.targets
        self.scale = 180 / math.pi if self.turns else float(abs(task.output_sweep or np.ptp(targets)))
        self.outputs = outputs / self.scale
        self.sweep = math.radians(task.input_sweep or inputs[-1] - inputs[0])
        self.start = math.radians(inputs[0]) - self.sweep * task.shares[0]
        self.bounds = (
            unit_bounds(task.limits, task.crank) if self.turns else unit_bounds(task.limits, task.crank, self.scale)
        )
        crank = [] if self.turns else [Loops.alpha.index]
        start = [Loops.start.index, Loops.offset.index] if task.free_start else []
        self.free = np.array([*crank, *Loops.ratios.indices[: self.loop.ratio_count], *start])
        self.sliding = np.zeros(len(shares), bool)

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return self.errors(x)[:, None] / math.sqrt(len(self.shares)) + 0j

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        crank, coupler, bar = self._loop_at(x)
        by_angle, *by_ratios = self.loop.slopes(x, crank, coupler)
        # How the output's pin C moves with each column.
        moves = {column: 1j * bar * slope for column, slope in zip(Loops.ratios.indices, by_ratios)}
        moves[Loops.start.index] = 1j * (crank + bar * by_angle)
        moves[Loops.log_coupler.index] += bar
        if self.turns:
            moves[Loops.log_ground.index] -= exp(Loops(x).log_ground)
        step = self.loop.output(x, crank + bar)[1]
        slopes = {column: (move / step).real for column, move in moves.items()}
        slopes.update({Loops.alpha.index: (crank + bar).real, Loops.offset.index: np.full(crank.shape, -1.0)})
        by_x = np.array([slopes[column] for column in self.free], complex)[:, :, None] / math.sqrt(len(self.shares))
        return self.residuals(x, t), by_x, 0 * by_x[0]

    def limits(self, x: np.ndarray, copies: int = 1) -> np.ndarray:
        if self.turns:
            x = x.copy()
            Loops(x).alpha = np.exp(-Loops(x).log_ground)
        return self.bounds.excess(self.loop, x, False, copies)

    def errors(self, x: np.ndarray) -> np.ndarray:
        """Signed, shaped (candidates, targets)."""
        crank, _, bar = self._loop_at(x)
        errors = self.loop.output(x, crank + bar)[0] - Loops(x).offset - self.outputs
        return np.asarray((errors + math.pi) % (2 * math.pi) - math.pi if self.turns else errors)

    def completed(self, x: np.ndarray) -> np.ndarray:
        """Loops with the task's sweep and limits, and its start or else the output's zero that suits them."""
        loops = Loops(x.copy())
        loops.sweep, loops.offset, loops.max_log_length, loops.min_angle = self.sweep, 0, ANY_LENGTH, self.bounds.angle
        if self.task.free_start:
            loops.offset = self.errors(loops.x)[:, len(self.shares) // 2]
        else:
            loops.start = self.start if self.turns else self.start + np.where(loops.alpha.real < 0, math.pi, 0)
        return loops.x

    def freudenstein(self, starts: np.ndarray, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each start of the input and zero of the output, the joints B, C and D that fit best, at the first target.

        The loop's equation is linear in three numbers. With the ground 1, a crank a and a rocker c they are 1/a, 1/c
        and a constant; for a slider at s with the offset e, they are 2a, 2ae and a constant. D is a slider's direction.
        """
        angles, outputs = starts[:, None] + self.sweep * self.shares, offsets[:, None] + self.outputs
        if self.turns:
            rows, sides = [np.cos(outputs), -np.cos(angles)], np.cos(angles - outputs)
        else:
            rows, sides = [outputs * np.cos(angles), np.sin(angles)], outputs**2
        matrices = np.stack([*rows, np.ones(angles.shape)], axis=-1)
        first, second, _ = solve_each(matrices, sides).T if len(self.shares) > 2 else np.full((3, len(starts)), np.nan)
        crank, ground = unit(angles[:, 0]), np.ones(len(starts), complex)
        if self.turns:
            return crank / first, 1 + unit(outputs[:, 0]) / second, ground
        return crank * first / 2, outputs[:, 0] + 1j * second / first, ground

    def proposal(self, x: np.ndarray) -> Linkage:
        """One candidate at its first target."""
        loops = Loops(x[None].copy())
        loops.start += self.sweep * self.task.shares[0]
        return self.placed(self.loop.linkage(loops.x, 0j, complex(loops.alpha.item().real), None))

    def placed(self, linkage: Linkage) -> Linkage:
        """A linkage about the origin, with its ground or track along x, at its size and place in mm."""
        if not self.turns:
            linkage = replace(linkage, sliders=(replace(linkage.sliders[0], direction=0.0),))
        return sized(linkage, self.task.limits, None if self.turns else self.scale)

    def _loop_at(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        crank = unit(Loops(x).start + self.sweep * self.shares)
        coupler = self.loop.coupler(x, crank)
        return crank, coupler, coupler * exp(Loops(x).log_coupler)


class Lawful(Problem, Protocol):
    """A problem whose residuals are the errors of an output."""

    def errors(self, x: np.ndarray) -> np.ndarray:
        """Signed, shaped (candidates, targets)."""


class _WithErrorBound(Candidates):
    """The two columns that `Minimax` appends to the candidates of any problem."""

    bound = CandidateField(-2)  # on the magnitude of every error, in units of `scale`
    scale = CandidateField(-1)  # the candidate's largest error at the start, which makes all candidates alike in scale


class Minimax:
    """The largest error made least: it becomes an unknown, and every error a limit on it.

    Two more columns hold that unknown and each candidate's unit for it, so that all candidates are alike in scale.
    """

    sliding = np.zeros(1, bool)

    def __init__(self, problem: Lawful) -> None:
        self.problem, self.free = problem, np.append(problem.free, _WithErrorBound.bound.index)

    def levelled(self, x: np.ndarray, cancelled: Callable[[], bool]) -> np.ndarray:
        """Least-squares candidates, moved to where their largest error is least."""
        x = np.column_stack([x, np.full(len(x), 0.5), np.abs(self.problem.errors(x)).max(axis=1)])
        fits = Fits.measured(self, x, np.zeros((len(x), 0)), 1.0)
        for stiffness in (0.3, 10, 300):
            fits = refine(self, fits, Effort(25, stiffness, 1e-4), cancelled)
        return tighten(self, fits, 30 * MARGIN).x[:, : _WithErrorBound.bound.index]

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return _WithErrorBound(x).bound[:, :, None] + 0j

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        by_x = np.zeros((len(self.free), len(x), 1, 1), complex)
        by_x[-1] = 1
        return self.residuals(x, t), by_x, by_x[0]

    def limits(self, x: np.ndarray, copies: int = 1) -> np.ndarray:
        errors, bound = self.problem.errors(x) / _WithErrorBound(x).scale, _WithErrorBound(x).bound
        return np.concatenate([30 * self.problem.limits(x, copies), errors - bound, -errors - bound], axis=1)


def unit_bounds(limits: Limits, crank: bool, scale: float | None = None) -> Bounds:
    """The limits of a linkage as `sized` takes it. Where its size is open, allowed lengths only bound its ratio."""
    pivots = [complex(*pivot) for pivot in limits.fixed_pivots or [(0, 0)]]
    factor = pivots[1] - pivots[0] if len(pivots) == 2 else scale or GROUND_LENGTH
    bounds = Bounds.of(limits, crank, pivots[0], factor).cleared(CLEARANCES[1])
    if bounds.lengths and len(pivots) < 2 and scale is None:
        return replace(bounds, ratio=min(bounds.ratio, bounds.lengths[1] - bounds.lengths[0]), lengths=None)
    return bounds


def sized(linkage: Linkage, limits: Limits, scale: float | None) -> Linkage:
    """A linkage with its input's pivot at the origin, scaled and moved onto the prescribed pivots.

    With no `scale`, a pinned linkage gets the usual ground, or the size nearest to that which its lengths allow.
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
