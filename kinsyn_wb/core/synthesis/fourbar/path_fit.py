"""Path generation with a four-link loop, as a least-squares problem.

The unknowns are the loop (see `loop_equations`) and, for each target point, the fraction t of the crank's sweep at
which the tracer passes it. A path with prescribed timing fixes every t. The residual of a point is the vector from it
to the tracer, times the square root of its weight.

`Target` and `TargetFit` hold what does not depend on the linkage, and the multi-loop fits use them too.
"""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Callable, TypeVar

import numpy as np

from ...arrays import ComplexArray, IntArray, RealArray
from ...linkage.input_range import TURN
from ...linkage.model import Linkage
from ...numerics.least_squares import Problem
from ...numerics.polylines import arc_shares, diameter, even_selection, smoothed
from ...tasks import MotionTask, PathTask
from ..candidates import exp, unit
from .limit_constraints import Bounds
from .loop_equations import ANY_LENGTH, Loops, LoopType, candidate, linkage_of

PIECES = 4  # straight pieces of the smoothed outline between two points; it is used only to pick starts
Self = TypeVar("Self", bound="TargetFit")


@dataclass(frozen=True)
class Target:
    """The points of a path, moved and scaled so that they are centred on the origin and have a diameter of 1.

    The point z lies at `centre` + `scale` z in the task's plane, in mm. `weights` sum to 1, and `rows` are the points'
    indices in the task. A timed path has the input's whole turn in `sweep`, in radians, and each point's fraction of it
    in `timing`. An untimed one has 0 and None.
    """

    points: ComplexArray
    weights: RealArray
    rows: IntArray
    closed: bool
    timing: RealArray | None
    sweep: float
    centre: complex = 0
    scale: float = 1

    @classmethod
    def of(cls, task: PathTask | MotionTask) -> Target:
        """Normalise a task's path, or the path of its body's origin."""
        points = np.array(task.target_poses or task.target_points)[:, :2] @ np.array([1, 1j])
        weights = np.array(task.weights or np.ones(len(points)))
        counted = points[weights > 0]
        centre, scale = complex(counted.mean()), diameter(counted)
        timing, sweep = None, 0.0
        if isinstance(task, PathTask) and task.input_angles:
            angles = np.radians(np.array(task.input_angles) - task.input_angles[0])
            timing, sweep = angles / angles[-1], float(angles[-1])
        rows, closed = np.arange(len(points)), bool(task.cyclic)
        return cls((points - centre) / scale, weights / weights.sum(), rows, closed, timing, sweep, centre, scale)

    @classmethod
    def of_output(cls, angles: RealArray, timing: RealArray, sweep: float, closed: bool) -> Target:
        """Return the target of an output link: its wanted `angles` in radians, as equally weighted unit vectors."""
        return cls(unit(angles), np.full(len(angles), 1 / len(angles)), np.arange(len(angles)), closed, timing, sweep)

    @cached_property
    def outline(self) -> tuple[ComplexArray, RealArray]:
        """A smooth polyline through the points that have weight, and how far along it each point lies, from 0 to 1."""
        counted = self.weights > 0
        line = smoothed(self.points[counted], self.closed, PIECES)
        places = np.append(self.rows[counted], self.rows[-1] + 1) if self.closed else self.rows[counted]
        return line, np.interp(self.rows, places, arc_shares(line)[::PIECES])

    def thinned(self, count: int) -> Target:
        """Return at most `count` of the points, evenly spread, each with the weight of those that it stands for."""
        total = len(self.points)
        if total <= count:
            return self
        # Measure along a coarse polyline, because noise makes the finest one far longer than the curve.
        coarse = even_selection(total, 4 * count)
        rank = np.arange(total) / (total - 1)
        cells = np.rint((np.interp(np.arange(total), coarse, arc_shares(self.points[coarse])) + rank) / 2 * (count - 1))
        firsts = np.flatnonzero(np.diff(cells, prepend=-1))
        picks = [first + int(np.argmax(cell)) for first, cell in zip(firsts, np.split(self.weights, firsts[1:]))]
        picks[0], picks[-1] = 0, total - 1
        weights = np.add.reduceat(self.weights, firsts)
        weights[self.weights[picks] == 0] = 0
        timing = None if self.timing is None else self.timing[picks]
        return replace(self, points=self.points[picks], weights=weights, rows=self.rows[picks], timing=timing)

    def spread(self, t: RealArray, coarse: Target) -> RealArray:
        """Interpolate the t of all points from the `t` of the thinned target `coarse`, shaped (candidates, points)."""
        if self.timing is not None:
            return np.tile(self.timing, (len(t), 1))
        places = arc_shares(self.points) + 1e-9 * self.rows
        knots = places[np.searchsorted(self.rows, coarse.rows)]
        return np.array([np.interp(places, knots, row) for row in t]).reshape(len(t), len(places))


def scaled_task(task: PathTask | MotionTask) -> tuple[Target, Bounds]:
    """Return a task's points and its limits, in the frame in which the points are centred and have a diameter of 1."""
    target = Target.of(task)
    return target, Bounds.of(task.limits, task.crank, target.centre, target.scale)


class TargetFit(Problem):
    """The base of the least-squares problems that have a `Target`, and `Bounds` to keep.

    `scales` holds the factor on each point's residual, and `sliding` says which points have a free t.
    """

    def __init__(self, target: Target, bounds: Bounds) -> None:
        self.bounds = bounds
        self.extra_limits: Callable[[RealArray], RealArray] | None = None  # for refitting and for the Pareto search
        self.set_target(target)

    def set_target(self, target: Target) -> None:
        """Take these points as the target. A subclass extends this to update whatever else depends on them."""
        self.target, self.scales = target, np.sqrt(target.weights)
        # The first point stands at the start, and an open path's last at the end of the sweep.
        self.sliding = np.full(len(target.points), target.timing is None)
        self.sliding[0] = False
        self.sliding[-1] &= target.closed

    def thinned(self: Self, count: int) -> Self:
        """Return the same problem on at most `count` of the points."""
        thinned = copy.copy(self)
        thinned.set_target(self.target.thinned(count))
        return thinned

    def with_clearance(self: Self, clearance: float) -> Self:
        """Return the same problem with finely sampled regions, and this distance kept from them."""
        cleared = copy.copy(self)
        cleared.bounds = self.bounds.with_clearance(clearance)
        return cleared


class PathFit(TargetFit):
    """The least-squares problem whose residuals are the vectors from the target's points to a loop's tracer."""

    def __init__(self, loop: LoopType, target: Target, bounds: Bounds) -> None:
        self.loop = loop
        super().__init__(target, bounds)
        # A prescribed pivot fixes A, and a second one α.
        free = [*Loops.placement.indices[2 * len(bounds.pivots) :], Loops.start.index]
        if target.timing is None and not target.closed:
            free.append(Loops.sweep.index)
        self.free = np.array([*free, *Loops.ratios.indices[: loop.ratio_count]])

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return self._misses(*self._loop_at(x, t))[:, None]

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        x, crank, coupler = self._loop_at(x, t)
        by_x, by_t = self._slopes(x, t, crank, coupler, self.loop.slopes(x, crank, coupler))
        return self._misses(x, crank, coupler)[:, None], by_x, by_t

    def limits(self, x: RealArray, copies: int = 1) -> RealArray:
        x = self.pinned(x)
        limits = self.bounds.excess(self.loop, x, copies=copies)
        return limits if self.extra_limits is None else np.concatenate([limits, self.extra_limits(x)], axis=1)

    def pinned(self, x: RealArray) -> RealArray:
        """Return the candidates on the prescribed pivots. With two pivots, α follows from the ground's ratio."""
        pivots = self.bounds.pivots
        if pivots:
            x = x.copy()
            Loops(x).pivot = pivots[0]
        if len(pivots) == 2:
            Loops(x).alpha = (pivots[1] - pivots[0]) * np.exp(-Loops(x).log_ground)
        return x

    def joints(self, x: RealArray) -> ComplexArray:
        """Return A, B, C and the ground's end at the start, shaped (candidates, 4), to tell candidates apart."""
        x = self.pinned(x)
        loops = Loops(x)
        crank, bars = unit(loops.start), exp(self.loop.log_bars(x))
        local = [0 * crank, crank, crank + bars[:, :1] * self.loop.coupler(x, crank), bars[:, -1:]]
        return loops.pivot + loops.alpha * np.concatenate(local, axis=1)

    def proposal(self, x: RealArray, t: RealArray) -> tuple[Linkage, RealArray]:
        """Return one candidate as a linkage in the task's plane, and the input's angle at each point in degrees."""
        loops = Loops(self.pinned(x[None]))
        pivot, alpha, beta = (part.item() * self.target.scale for part in (loops.pivot, loops.alpha, loops.beta))
        sweep = min(max(loops.sweep.item(), -TURN), TURN)
        return linkage_of(self.loop, loops.x, pivot + self.target.centre, alpha, beta), np.degrees(sweep * t)

    def candidate(self, linkage: Linkage, last_angle: float) -> RealArray | None:
        """Return a linkage as a candidate that is held to the task's limits alone, or None if it is of another type.

        This reverses `proposal`. `last_angle` is the input's turn to the last target, in radians.
        """
        x, target = candidate(self.loop, linkage), self.target
        if x is not None:
            loops = Loops(x)
            loops.pivot -= target.centre
            loops.placement /= target.scale
            loops.sweep = target.sweep or (math.copysign(TURN, last_angle) if target.closed else last_angle)
            loops.max_log_length, loops.min_angle = ANY_LENGTH, self.bounds.angle
        return x

    def _loop_at(self, x: RealArray, t: RealArray) -> tuple[RealArray, ComplexArray, ComplexArray]:
        """Return the candidates on their prescribed pivots, and exp(iφ) and exp(iθ) at each target."""
        x = self.pinned(x)
        crank = Loops(x).crank(t)
        return x, crank, self.loop.coupler(x, crank)

    def _misses(self, x: RealArray, crank: ComplexArray, coupler: ComplexArray) -> ComplexArray:
        """Return the weighted vector from each point to the tracer, shaped (candidates, targets)."""
        loops = Loops(x)
        tracer = loops.pivot + loops.alpha * crank + loops.beta * coupler
        return (tracer - self.target.points) * self.scales

    def _slopes(
        self, x: RealArray, t: RealArray, crank: ComplexArray, coupler: ComplexArray, turning: list, parts: int = 1
    ) -> tuple[ComplexArray, ComplexArray]:
        """Return the derivatives of `_misses` by the free columns and by t, given those of θ in `turning`.

        They are shaped (free columns, candidates, parts, targets) and (candidates, parts, targets). Only the first of
        the `parts` is filled in. The others are for a subclass that has more residuals.
        """
        crank, coupler = crank * self.scales, coupler * self.scales
        arm, swing = Loops(x).alpha * crank, 1j * Loops(x).beta * coupler
        speed = 1j * arm + swing * turning[0]
        # These are in the order of the columns of `Loops`.
        columns = [self.scales, 1j * self.scales, crank, 1j * crank, coupler, 1j * coupler, speed, speed * t]
        columns += [swing * slope for slope in turning[1:]]
        if len(self.bounds.pivots) == 2:
            columns[Loops.log_ground.index] -= arm
        slopes = np.empty((len(self.free) + 1, len(x), parts, t.shape[1]), complex)
        for row, column in zip(slopes, self.free):
            row[:, 0] = columns[column] if column < len(columns) else 0
        slopes[-1, :, 0] = speed * Loops(x).sweep
        return slopes[:-1], slopes[-1]
