"""Least-squares fit of one rod to many positions, from many starts. Dyads, chains and a platform's legs all use it.

The symbols are those of `spatial.sphere_fit`, and a candidate is its row [A, b, c, R] followed by the number of its
start. Random starts first take a few sweeps of sphere fits, which are cheap. The general fitter then minimises the true
length error |v| − R, within the task's limits.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from typing import Any, Generic, TypeVar

import numpy as np

from ...arrays import ComplexArray, RealArray
from ...numerics.least_squares import FitOptions, Fits, refine, tighten
from ...numerics.polylines import even_selection
from ...progress import Progress
from ...spatial.model import Chain, Dyad
from ...spatial.poses import Poses
from ...spatial.seven_poses import seven_pose_dyads
from ...spatial.sphere_fit import ARM, FIXED, LENGTH, MOVING, POINTS, RodEquations
from ...tasks.spatial import PlatformTask, SpatialChainTask, SpatialDyadTask
from ..fourbar.limit_constraints import MARGIN

RodTask = TypeVar("RodTask", SpatialDyadTask, SpatialChainTask, PlatformTask)

START = 10  # the column that holds the number of a candidate's start
COARSE = 40  # positions that the search works on, for speed; the last polish uses all
SWEEPS = 10  # of sphere fits before the fitter takes over, as they converge slowly after the first few
# In sizes: the bound on every dimension. Without it, a ball runs off to infinity where a point stays in a plane.
FARTHEST = 300.0
# In sizes: the least distance of a rod's end from its body's axis, where a rod between the centres of two spherical
# motions would fit exactly and do nothing.
LEAST_ARM = 0.1
EXACT = 1e-22  # a mean square error, in sizes squared, that is only rounding


class RodFit(Generic[RodTask]):
    """The least-squares `Problem` of one rod. Lengths are in units of `scale`, measured from `centre`.

    `held` has the value of each dimension that is prescribed, and NaN for those that are `free`. `low` and `high` bound
    them. `still` is the centre of the second body's motion, if the task is for a chain and that motion is spherical.
    """

    def __init__(self, task: RodTask, turns: RealArray | None = None, **given: Any) -> None:
        """A chain has the first body's rotation matrices `turns`. `given` has the dimensions that may be prescribed."""
        self.task: RodTask = task
        self.given = {name: value for name, value in given.items() if value is not None}
        poses, self.chained = Poses.of(task.poses), turns is not None
        self.centre, self.scale = poses.origins.mean(axis=0), _scale(poses, self.given, task.limits.link_length)
        self.poses = Poses(poses.turns, (poses.origins - self.centre) / self.scale)
        self.rods, self.pull = RodEquations.of(self.poses, turns), 0.0
        self.held, self.low, self.high = np.full(10, math.nan), np.full(10, -FARTHEST), np.full(10, FARTHEST)
        for name, part in POINTS.items():
            shift, box = self.centre if name == "fixed" else 0, getattr(task.limits, f"{name}_box")
            point = self.given.get(name, None if self.chained or name != "arm" else (0, 0, 0))
            if point is not None:
                self.held[part] = (np.array(point) - shift) / self.scale
            elif box:
                self.low[part], self.high[part] = (np.array(box) - shift) / self.scale
        self.held[LENGTH] = (self.given.get("length") or math.nan) / self.scale
        lengths = task.limits.link_length or (0, FARTHEST * self.scale)
        self.low[LENGTH], self.high[LENGTH] = np.array(lengths) / self.scale
        self.held = np.where(self.high - self.low < 4 * MARGIN, (self.low + self.high) / 2, self.held)
        self.free, self.sliding = np.flatnonzero(np.isnan(self.held)), np.zeros(1, bool)
        self.still = self.poses.spherical_centre() if self.chained else None

    def on(self, count: int, pull: float = 0.0) -> RodFit:
        """Return the problem on at most `count` positions. `pull` weighs the links' lengths against the errors."""
        other = copy.copy(self)
        other.rods = self.rods[even_selection(len(self.rods), count)]
        other.pull = pull
        return other

    def measured(self, x: RealArray, damping: float = 1e-3) -> Fits:
        """Return the candidates with their costs, ready for the fitter."""
        return Fits.measured(self, x, np.zeros((len(x), 0)), damping)

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return self._packed(self.rods.misses(x), x[:, ARM.start : START])

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        """Return the residuals and their exact derivatives by the free dimensions."""
        vectors = self.rods.vectors(x)
        spans = np.linalg.norm(vectors, axis=2, keepdims=True) + 1e-300
        slopes = np.full((START, len(x), len(self.rods)), -1.0)
        slopes[:LENGTH] = ((vectors / spans).swapaxes(0, 1) @ self.rods.maps).transpose(2, 1, 0)
        own = np.broadcast_to(np.eye(START)[:, None, ARM.start :], (START, len(x), START - ARM.start))
        residuals = self._packed(spans[..., 0] - x[:, LENGTH, None], x[:, ARM.start : START])
        return residuals, self._packed(slopes[self.free], own[self.free]), 0 * residuals

    def limits(self, x: RealArray, copies: int = 1) -> RealArray:
        """Return the constraints, positive where broken: the bounds of each free dimension, and `LEAST_ARM`."""
        own = x[:, self.free]
        parts = [self.low[self.free] - own, own - self.high[self.free]]
        for part in (ARM, MOVING):
            if self.still is not None and part.start in self.free:
                turns = self.rods.maps[:, :, part] - self.rods.maps[:, :, part].mean(axis=0)
                spread, arms = np.einsum("nij,nik->jk", turns, turns), x[:, part] - self.still * (part == MOVING)
                swing = np.einsum("cj,jk,ck->c", arms, spread / (np.trace(spread) / 2 + 1e-300), arms)
                parts.append((LEAST_ARM - np.sqrt(swing.clip(1e-18)))[:, None] * (np.trace(spread) > 1e-12) - MARGIN)
        return np.concatenate(parts, axis=1) + MARGIN

    def starts(self, random: np.random.Generator, count: int, reach: tuple[float, float] = (0.15, 8.0)) -> RealArray:
        """Return random candidates inside their boxes, with sizes spread logarithmically over `reach`."""
        sizes = reach[0] * (reach[1] / reach[0]) ** random.random((count, 1))
        x = sizes * random.normal(size=(count, START))
        x[:, FIXED] += np.einsum("ij,cj->ci", self.poses.turns.mean(axis=0), x[:, MOVING])
        boxed = self.high - self.low < FARTHEST
        x = np.where(boxed, self.low + (self.high - self.low) * random.random(x.shape), x)
        return self.completed(x)

    def completed(self, x: RealArray) -> RealArray:
        """Return candidates for rows of points: with what is prescribed, the rms length for R, and their numbers."""
        x = np.column_stack([np.where(np.isnan(self.held), x[:, :START], self.held), np.arange(len(x))])
        if LENGTH in self.free:
            x[:, LENGTH] = 0
            x[:, LENGTH] = np.sqrt(np.mean(self.rods.misses(x) ** 2, axis=1))
        return x

    def swept(self, x: RealArray) -> RealArray:
        """Return the candidates after one sphere fit for each point that is free."""
        points = [part for part in POINTS.values() if np.isnan(self.held[part]).all()]
        return self.rods.swept(x, points, LENGTH in self.free)

    def mechanism(self, x: RealArray) -> Dyad | Chain:
        """Return one candidate as a mechanism in mm, with what was prescribed exactly as it was given."""
        found: dict[str, Any] = {name: self.scale * x[part] for name, part in POINTS.items()}
        found["fixed"], found["length"] = found["fixed"] + self.centre, abs(float(self.scale * x[LENGTH]))
        found.update({name: value for name, value in self.given.items() if value})
        return Chain(**found) if self.chained else Dyad(found["fixed"], found["moving"], found["length"])

    def _packed(self, misses: RealArray, links: RealArray) -> ComplexArray:
        """Return the residuals in the fitter's form. It takes complex ones, so each two real ones make one."""
        parts = [misses / math.sqrt(len(self.rods))]
        if self.pull:
            parts.append(self.pull * links)
        if sum(part.shape[-1] for part in parts) % 2:
            parts.append(0 * misses[..., :1])
        return np.ascontiguousarray(np.concatenate(parts, axis=-1)).view(complex)[..., None]


def searched(problem: RodFit, progress: Progress, count: int = 128, kept: int = 12) -> tuple[Fits, RealArray]:
    """Return the `kept` best distinct fits, and S shaped (sweeps, starts).

    Rounds of `count` starts go on until a fit is exact or the best has been found four times, for five rounds at most.
    """
    coarse, random = problem.on(COARSE), np.random.default_rng(0)
    pool, histories = coarse.measured(np.zeros((0, START + 1))), []
    for attempt in range(5):
        x = coarse.starts(random, count)
        x[:, START] += attempt * count
        totals = [coarse.rods.total(x)]
        for sweep in range(SWEEPS):
            # The alternation draws starts together, and ignores the boxes. So half of them skip most of it.
            rows = slice(None, None, 2 if sweep else 1)
            x[rows] = coarse.swept(x[rows])
            totals.append(coarse.rods.total(x))
        if not attempt:
            exact = _through_seven(coarse)
            x[: len(exact), :START] = exact[:, :START]
            totals = [np.append(coarse.rods.total(exact), total[len(exact) :]) for total in totals]
        histories.append(totals)
        x[:, :START] = np.where(np.isnan(problem.held), x[:, :START].clip(problem.low, problem.high), problem.held)
        fits = refine(coarse, coarse.measured(x), FitOptions(25, 1.0, 1e-3), progress.cancelled)
        pool = Fits.joined([pool, refine(coarse, _survivors(fits, count // 4), FitOptions(60, 1.0, 1e-7))])
        merits = pool.merit(1.0)
        progress.report(0.15 * (attempt + 1), "Fitting")
        if merits.min() < EXACT or ((merits < 1.0001 * merits.min()).sum() >= 4 and attempt) or progress.cancelled():
            break
    # Of starts that end alike, one that went through the whole alternation has the more telling history.
    merits = np.maximum(merits, EXACT) * (1 + 1e-4 * (pool.x[:, START] % 2))
    return polished(problem, distinct(pool, kept, merits=merits)), np.concatenate(histories, axis=1)


def _survivors(fits: Fits, count: int) -> Fits:
    """Return the best fits, whose repeats show that the minimum is found, and the best of the other local minima."""
    return Fits.joined([fits[np.argsort(fits.merit(1.0))[:count]], distinct(fits, count // 2, 0.1)[1:]])


def _through_seven(problem: RodFit) -> RealArray:
    """Return the exact dyads of seven of the poses as starts. They find a minimum however narrow its basin is."""
    if problem.chained or len(problem.poses) <= 7 or len(problem.free) < 7:
        return np.zeros((0, START + 1))
    points = seven_pose_dyads(problem.poses.thinned(7))[0]
    return problem.completed(np.insert(points, [3, 3, 3, 6], 0, axis=1))


def polished(problem: RodFit, fits: Fits) -> Fits:
    """Refine fits on all the positions, to full precision and strictly inside the limits. Return the best first."""
    for count in (400, len(problem.rods)) if len(problem.rods) > 800 else (len(problem.rods),):
        finer = problem.on(count)
        fits = finer.measured(distinct(fits, len(fits) if count <= 800 else 5).x, 1e-9)
        fits = tighten(finer, refine(finer, fits, FitOptions(150 if count <= 800 else 8, 1e3, 1e-11)), MARGIN)
    return fits[np.argsort(fits.cost)]


def distinct(fits: Fits, count: int, apart: float = 0.02, merits: RealArray | None = None) -> Fits:
    """Return the `count` best candidates that differ from each other by more than the share `apart` of their size."""
    merits = fits.merit(1.0) if merits is None else merits
    left = np.isfinite(merits)
    chosen: list[np.intp] = []
    while left.any() and len(chosen) < count:
        chosen.append(np.where(left, merits, np.inf).argmin())
        x = fits.x[chosen[-1], :START]
        left &= np.abs(fits.x[:, :START] - x).max(axis=1) > apart * max(np.abs(x).max(), 0.5)
    return fits[np.array(chosen, int)]


def _scale(poses: Poses, given: dict[str, Any], lengths: Sequence[float] | None) -> float:
    """Return a length in mm that is typical of the answer, from how far the body moves and from what is prescribed."""
    hints = [math.dist(given["fixed"], poses.origins.mean(axis=0)) if "fixed" in given else 0, given.get("length", 0)]
    hints += [math.hypot(*given.get(name, ())) for name in ("arm", "moving")]
    return max(poses.size / 2, *(hint / 4 for hint in hints), lengths[0] / 2 if lengths else 0) or 50.0
