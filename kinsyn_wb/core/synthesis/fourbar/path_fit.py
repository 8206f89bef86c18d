"""Tracing a path with a four-link loop, as a least-squares problem."""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Callable, TypeVar

import numpy as np

from ...linkage.input_range import TURN
from ...linkage.model import Linkage
from ...numerics.least_squares import Problem
from ...numerics.polylines import arc_shares, diameter, smoothed
from ...tasks import MotionTask, PathTask
from ..candidates import exp, unit
from .limit_constraints import Bounds
from .loop_equations import ANY_LENGTH, Loops, LoopType, candidate

PIECES = 4
Self = TypeVar("Self", bound="Targeted")


@dataclass(frozen=True)
class Target:
    """A path centred on the origin, with a diameter of 1. `centre` and `scale` take it back to the task's plane.

    `weights` sum to 1, and `rows` are the points' places in the task. A timed path has `timing`, each point's share
    of the `sweep`.
    """

    points: np.ndarray
    weights: np.ndarray
    rows: np.ndarray
    closed: bool
    timing: np.ndarray | None
    sweep: float
    centre: complex
    scale: float

    @classmethod
    def of(cls, task: PathTask | MotionTask) -> Target:
        """Normalise a task's path, or the path of its body's origin."""
        path = isinstance(task, PathTask) and task
        points = np.array(task.points if isinstance(task, PathTask) else task.poses)[:, :2] @ np.array([1, 1j])
        weights = np.array(task.weights or np.ones(len(points)))
        counted = points[weights > 0]
        centre, scale = complex(counted.mean()), diameter(counted)
        timing, sweep = None, 0.0
        if path and path.input_angles:
            angles = np.radians(np.array(path.input_angles) - path.input_angles[0])
            timing, sweep = angles / angles[-1], float(angles[-1])
        rows, closed = np.arange(len(points)), bool(path and path.closed)
        return cls((points - centre) / scale, weights / weights.sum(), rows, closed, timing, sweep, centre, scale)

    @cached_property
    def outline(self) -> tuple[np.ndarray, np.ndarray]:
        """A smooth line through the points that count, and how far along it each point lies, from 0 to 1."""
        counted = self.weights > 0
        line = smoothed(self.points[counted], self.closed, PIECES)
        places = np.append(self.rows[counted], [self.rows[-1] + 1] * self.closed)
        return line, np.interp(self.rows, places, arc_shares(line)[::PIECES])

    def thinned(self, count: int) -> Target:
        """At most `count` of the points, evenly spread, each with the weight of those that it stands for."""
        total = len(self.points)
        if total <= count:
            return self
        # Measure along a coarse polyline, because noise makes the finest one far longer than the curve.
        coarse = np.unique(np.linspace(0, total - 1, 4 * count).round().astype(int))
        rank = np.arange(total) / (total - 1)
        cells = np.rint((np.interp(np.arange(total), coarse, arc_shares(self.points[coarse])) + rank) / 2 * (count - 1))
        firsts = np.flatnonzero(np.diff(cells, prepend=-1))
        picks = [first + int(np.argmax(cell)) for first, cell in zip(firsts, np.split(self.weights, firsts[1:]))]
        picks[0], picks[-1] = 0, total - 1
        weights = np.add.reduceat(self.weights, firsts)
        weights[self.weights[picks] == 0] = 0
        timing = None if self.timing is None else self.timing[picks]
        return replace(self, points=self.points[picks], weights=weights, rows=self.rows[picks], timing=timing)

    def spread(self, t: np.ndarray, coarse: Target) -> np.ndarray:
        """The t of all points, from that of a thinned target's."""
        if self.timing is not None:
            return np.tile(self.timing, (len(t), 1))
        places = arc_shares(self.points) + 1e-9 * self.rows
        knots = places[np.searchsorted(self.rows, coarse.rows)]
        return np.array([np.interp(places, knots, row) for row in t]).reshape(len(t), len(places))


def scaled_task(task: PathTask | MotionTask) -> tuple[Target, Bounds]:
    """Return a task's points and its limits, in the frame in which the points are centred and have a diameter of 1."""
    target = Target.of(task)
    return target, Bounds.of(task.limits, task.crank, target.centre, target.scale)


class Targeted(Problem):
    """A Problem whose targets lie along a Target, within Bounds."""

    def __init__(self, target: Target, bounds: Bounds) -> None:
        self.bounds = bounds
        self.leash: Callable[[np.ndarray], np.ndarray] | None = None  # further limits, for following an edit
        self.aim_at(target)

    def aim_at(self, target: Target) -> None:
        """Take these points as the target."""
        self.target, self.scales = target, np.sqrt(target.weights)
        # The first point stands at the start, and an open path's last at the end of the sweep.
        self.sliding = np.full(len(target.points), target.timing is None)
        self.sliding[0] = False
        self.sliding[-1] &= target.closed

    def thinned(self: Self, count: int) -> Self:
        """The same problem on at most `count` of the points."""
        thinned = copy.copy(self)
        thinned.aim_at(self.target.thinned(count))
        return thinned

    def cleared(self: Self, clearance: float) -> Self:
        """The same problem under `Bounds.cleared`."""
        cleared = copy.copy(self)
        cleared.bounds = self.bounds.cleared(clearance)
        return cleared


class Tracing(Targeted):
    """The distances from a loop's tracer to the target's points."""

    def __init__(self, loop: LoopType, target: Target, bounds: Bounds) -> None:
        self.loop = loop
        super().__init__(target, bounds)
        # A prescribed pivot fixes A, and a second one α.
        free = [*Loops.placement.indices[2 * len(bounds.pivots) :], Loops.start.index]
        if target.timing is None and not target.closed:
            free.append(Loops.sweep.index)
        self.free = np.array([*free, *Loops.ratios.indices[: loop.ratio_count]])

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return self._misses(*self._loop_at(x, t))[:, None]

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        x, crank, coupler = self._loop_at(x, t)
        by_x, by_t = self._slopes(x, t, crank, coupler, self.loop.slopes(x, crank, coupler))
        return self._misses(x, crank, coupler)[:, None], by_x, by_t

    def limits(self, x: np.ndarray, copies: int = 1) -> np.ndarray:
        x = self.pinned(x)
        limits = self.bounds.excess(self.loop, x, copies=copies)
        return limits if self.leash is None else np.concatenate([limits, self.leash(x)], axis=1)

    def pinned(self, x: np.ndarray) -> np.ndarray:
        """The candidates on their prescribed pivots. Two pivots leave α to follow from the ground's ratio."""
        pivots = self.bounds.pivots
        if pivots:
            x = x.copy()
            Loops(x).pivot = pivots[0]
        if len(pivots) == 2:
            Loops(x).alpha = (pivots[1] - pivots[0]) * np.exp(-Loops(x).log_ground)
        return x

    def joints(self, x: np.ndarray) -> np.ndarray:
        """The pivot, both pins and the ground's end at the start, for telling candidates apart: (candidates, 4)."""
        x = self.pinned(x)
        loops = Loops(x)
        crank, bars = unit(loops.start), exp(self.loop.log_bars(x))
        local = [0 * crank, crank, crank + bars[:, :1] * self.loop.coupler(x, crank), bars[:, -1:]]
        return np.asarray(loops.pivot + loops.alpha * np.concatenate(local, axis=1))

    def proposal(self, x: np.ndarray, t: np.ndarray) -> tuple[Linkage, np.ndarray]:
        """One candidate as a linkage in the task's plane, with the input's angle at each point in degrees."""
        loops = Loops(self.pinned(x[None]))
        pivot, alpha, beta = (each.item() * self.target.scale for each in (loops.pivot, loops.alpha, loops.beta))
        sweep = min(max(loops.sweep.item(), -TURN), TURN)
        return self.loop.linkage(loops.x, pivot + self.target.centre, alpha, beta), np.degrees(sweep * t)

    def candidate(self, linkage: Linkage, last_angle: float) -> np.ndarray | None:
        """The reverse of `proposal`, held to the task's limits alone; None for a linkage of another kind.

        `last_angle` is the input's turn to the last target, in radians.
        """
        x, target = candidate(self.loop, linkage), self.target
        if x is not None:
            loops = Loops(x)
            loops.pivot -= target.centre
            loops.placement /= target.scale
            loops.sweep = target.sweep or (math.copysign(TURN, last_angle) if target.closed else last_angle)
            loops.max_log_length, loops.min_angle = ANY_LENGTH, self.bounds.angle
        return x

    def _loop_at(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The pinned candidates, exp(iφ) and exp(iθ)."""
        x = self.pinned(x)
        crank = Loops(x).crank(t)
        return x, crank, self.loop.coupler(x, crank)

    def _misses(self, x: np.ndarray, crank: np.ndarray, coupler: np.ndarray) -> np.ndarray:
        loops = Loops(x)
        tracer = loops.pivot + loops.alpha * crank + loops.beta * coupler
        return np.asarray((tracer - self.target.points) * self.scales)

    def _slopes(
        self, x: np.ndarray, t: np.ndarray, crank: np.ndarray, coupler: np.ndarray, turning: list, parts: int = 1
    ) -> tuple[np.ndarray, np.ndarray]:
        """The misses' derivatives by x and by t, from θ's, in the first of `parts`; the others are left unset."""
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
