"""The Pareto front of a path or motion task: its error against transmission angle, size, torque and sensitivity.

Four-bars and slider-cranks get a genetic search whose children are polished by the fitter. A child's genes are a loop,
blended from two parents, and a cap (a bound) on each objective other than the error. A few fitter steps then make its
error least under those caps, which puts it close to the front at once. Survivors are chosen by Pareto rank and spread.
The plain search's designs are among the first parents, so the front begins at its best.

Six-bars and eight-bars get variants of their best designs instead, from `multiloop.polish.trade_accuracy`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arrays import RealArray
from ...judge.motion_limits import scores_of, torque_for
from ...judge.planar import EXACT, Judge
from ...linkage.input_range import TURN
from ...numerics.fronts import ranks, survivors
from ...numerics.least_squares import FitOptions, Fits, refine
from ...progress import Progress
from ...results import Design, Result
from ...tasks import MotionTask, PathTask
from ...tasks.base import is_multiloop
from ..blocking_limit import STOPPED
from ..candidates import CandidateField
from ..fourbar.coupler_curve_atlas import SizeClass, find_starts
from ..fourbar.loop_equations import ANY_LENGTH, Loops
from ..fourbar.multistart import COARSE, polish
from ..fourbar.path_fit import PathFit
from ..fourbar.region_constraints import sensitivity, velocity
from ..multiloop.polish import trade_accuracy
from .fourbar_fits import FOUR_BAR_FITS

POPULATION, CHILDREN, GENERATIONS = 90, 70, 22  # more of any fills the front better, and takes longer
FRONT = 40  # the most designs that are returned; each has to be polished and judged
WORST = 0.06  # the rms error, over the target's size, at which the front ends unless its best is near that too


class _CappedLoops(Loops):
    """Loops with two more columns, for the upper bounds on the objectives that `Loops` has no limit for."""

    max_log_torque = CandidateField(Loops.WIDTH)
    max_log_sensitivity = CandidateField(Loops.WIDTH + 1)
    WIDTH = Loops.WIDTH + 2


# The column that holds each objective's bound.
CAPS = {
    "transmission_angle": _CappedLoops.min_angle.index,
    "size": _CappedLoops.max_log_length.index,
    "torque": _CappedLoops.max_log_torque.index,
    "sensitivity": _CappedLoops.max_log_sensitivity.index,
}


def pareto_front(task: PathTask | MotionTask, plain: Result, progress: Progress) -> Result:
    """Return sound designs of which none is dominated by another, the most accurate first.

    `plain` is the result of the search that minimises the error alone.
    """
    designs = [design for design in plain.designs if design.sound]
    if not designs or task.objectives is None:
        return plain
    others = [name for name in task.objectives if name != "error"]
    judge, problems = Judge(task), [] if is_multiloop(task.mechanism) else FOUR_BAR_FITS[task.type](task, False)
    if others and not problems and not task.chain:
        with np.errstate(all="ignore"):
            designs += list(trade_accuracy(task, designs, others, progress))
    errors = [design.error.get("weighted_rms", design.error["rms"]) / judge.goal.size for design in designs]
    worst = max(WORST, 1.5 * min(errors))
    for index, problem in enumerate(problems if others else ()):
        genetic = _GeneticSearch(problem, others, worst)
        with np.errstate(all="ignore"):
            if not genetic.begin(designs[: len(errors)]):
                continue
            for generation in range(GENERATIONS // len(problems)):
                if progress.cancelled():
                    break
                done = index / len(problems) + generation / GENERATIONS
                progress.report(0.3 + 0.6 * done, "Breeding")
                genetic.run_generation()
            designs += [judge(*problem.proposal(x, t)) for x, t in genetic.finished(progress)]
    objectives, load = ("error", *others), task.limits.load
    designs = [replace(design, scores=scores_of(design, objectives, load)) for design in designs if design.sound]
    reported = np.array([list(design.scores.values()) for design in designs])
    signs = [-1 if name == "transmission_angle" else 1 for name in designs[0].scores]
    scores = reported.copy()
    scores[:, 0] = np.maximum(scores[:, 0], EXACT * judge.goal.size)
    scores = np.log(scores) * signs
    # Rounding must not keep a design on the front that is no better in anything.
    rows = np.flatnonzero((ranks(scores) == 0) & (ranks(np.round(scores, 5)) == 0))
    rows = rows[survivors(scores[rows], FRONT)] if len(rows) else np.array([scores[:, 0].argmin()])
    # Exact designs tie above, but not in the figures that are reported.
    rows = rows[ranks(reported[rows] * signs) == 0]
    front = sorted((designs[row] for row in rows), key=lambda design: design.scores["error"])
    return Result(task, tuple(front), (STOPPED,) if progress.stopped else (), {"front": len(front)})


class _GeneticSearch:
    """The population of one type of loop.

    `scores` has a row for each of the `fits`: the logarithm of its error, and then `_score` for each of the other
    `objectives`. Candidates whose relative error is above `worst` are dropped.
    """

    def __init__(self, problem: PathFit, objectives: list[str], worst: float) -> None:
        self.problem, self.objectives, self.worst = problem, objectives, worst
        self.random = np.random.default_rng(0)
        self._uncapped = problem.thinned(COARSE)
        problem.extra_limits = self._cap_excess if {"torque", "sensitivity"} & set(objectives) else None
        self.coarse = problem.thinned(COARSE)

    def begin(self, designs: Sequence[Design]) -> bool:
        """Take these designs, and atlas fits in several size classes, as parents. Return whether there is any."""
        bounds, target = self.coarse.bounds, self.coarse.target
        kinds = (8, 0), (3, 50), (1.2, 0), (8, 65)  # the longest link in target sizes, and the least angle in degrees
        size_classes = [SizeClass(30, math.log(size), max(bounds.angle, math.radians(angle))) for size, angle in kinds]
        starts = Fits.joined(find_starts(self._uncapped, size_classes))
        options = FitOptions(steps=8, stiffness=0.1, tolerance=1e-3)
        fits = refine(self.coarse, self._measured(starts.x, starts.t), options)
        for design in designs:
            angles = np.radians(design.input_angles)
            x = self.coarse.candidate(design.linkage, angles[-1])
            if x is not None:
                fits = Fits.joined([fits, self._measured(x[None], (angles / Loops(x).sweep)[None, target.rows])])
        self._select(fits)
        return bool(len(self.fits))

    def run_generation(self) -> None:
        """Breed and fit CHILDREN candidates, and select the next population from them and their parents."""
        random, scores, count = self.random, self.scores, len(self.fits)
        first = random.integers(0, count, (2, CHILDREN)).min(axis=0)
        # Loops can be blended only if they are alike, so the other parent is one of the nearest.
        joints, modes = self.coarse.joints(self.fits.x), Loops(self.fits.x).mode
        apart = np.abs(joints[first, None] - joints).max(axis=2) + np.where(modes[first] == modes.T, 0, 9)
        second = np.argsort(apart, axis=1)[np.arange(CHILDREN), random.integers(0, min(count, 5), CHILDREN)]
        x, t = self.fits.x[first], self.fits.t[first]
        change, ratios = self.fits.x[second] - x, self.coarse.loop.ratio_count
        alike = np.abs(change[:, : Loops.ratios.indices.stop]).max(axis=1, keepdims=True) < 1.5
        blend = np.where(alike, random.uniform(-0.5, 0.7, (CHILDREN, 1)), 0)
        x[:, self.coarse.free] += blend * change[:, self.coarse.free]
        Loops(x).ratios[:, :ratios] += 0.03 * random.normal(size=(CHILDREN, ratios))
        caps = scores[first, 1:]
        caps = caps + random.normal(size=caps.shape) * random.choice([0.03, 0.1, 0.25], (CHILDREN, 1))
        options = FitOptions(steps=5, stiffness=0.3, tolerance=1e-3)
        children = refine(self.coarse, self._measured(self._capped(x, caps), t), options)
        self._select(Fits.joined([self.fits, children]))

    def finished(self, progress: Progress) -> list[tuple[RealArray, RealArray]]:
        """Return the x and t of each member of the front, polished with its own scores as its caps."""
        rows = survivors(self.scores, FRONT + 10)
        fits = self._measured(self._capped(self.fits.x[rows], self.scores[rows, 1:]), self.fits.t[rows])
        fits = refine(self.coarse, fits, FitOptions(steps=15), progress.cancelled)
        fits = polish(self.problem, fits, self.coarse, progress)
        return list(zip(fits.x, fits.t))

    def _select(self, fits: Fits) -> None:
        """Keep the candidates with the best Pareto rank and spread, among those that keep the task's own limits."""
        free = self._measured(self._capped(fits.x, None), fits.t)
        errors = np.log(np.maximum(fits.cost, EXACT**2)) / 2
        scores = np.column_stack([errors, *(self._score(name, fits.x) for name in self.objectives)])
        rows = np.flatnonzero(np.isfinite(scores).all(axis=1) & (free.excess < 1e-4) & (fits.cost < self.worst**2))
        rows = rows[survivors(scores[rows], POPULATION)]
        self.fits, self.scores = fits[rows], scores[rows]

    def _score(self, name: str, x: RealArray) -> RealArray:
        """Return the logarithm of an objective for each candidate, negated where more is better."""
        loop, bounds, x = self.problem.loop, self.problem.bounds, self.problem.pinned(x)
        if name == "transmission_angle":
            return -np.log(bounds.transmission(loop, x).min(axis=1))
        if name == "size":
            return np.log(Loops(x).lengths(loop).max(axis=1))
        t = np.linspace(0, 1, 37) * (TURN / Loops(x).sweep if bounds.crank else 1)
        values = torque_for(bounds.load, velocity(loop, x, t)) if name == "torque" else sensitivity(loop, x, t)
        return np.log(values.max(axis=1))

    def _cap_excess(self, x: RealArray) -> RealArray:
        """Return the constraints that hold torque and sensitivity below each candidate's caps."""
        names = [name for name in self.objectives if CAPS[name] >= Loops.WIDTH]
        return np.column_stack([self._score(name, x) - x[:, CAPS[name]] for name in names])

    def _capped(self, x: RealArray, caps: RealArray | None) -> RealArray:
        """Return the candidates with these scores as their caps, or with None, held to the task's limits alone."""
        x, least = x.copy(), self.problem.bounds.angle
        x[:, list(CAPS.values())] = ANY_LENGTH
        Loops(x).min_angle = least
        for name, cap in zip(self.objectives, () if caps is None else caps.T):
            x[:, CAPS[name]] = np.exp(-cap).clip(least, 1.55) if name == "transmission_angle" else cap
        return x

    def _measured(self, x: RealArray, t: RealArray) -> Fits:
        """Return the candidates as `Fits`, with the columns of `_CappedLoops` added where they are missing."""
        x = np.pad(x, ((0, 0), (0, _CappedLoops.WIDTH - x.shape[1])), constant_values=ANY_LENGTH)
        return Fits.measured(self.coarse, x, t, 1e-4)
