"""A tracer's stroke and force ratio, and what a generate task wants of them.

By virtual work, a torque T on the crank pushes the tracer along its curve with T / v, where v is the tracer's speed
per radian. The force ratio compares the least such force with that of a plain crank of the same stroke, 2 T / stroke.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Callable, NamedTuple

import numpy as np

from ...arrays import ComplexArray, RealArray
from ...errors import TaskError
from ...linkage.model import Linkage
from ...linkage.motion import Motion
from ...linkage.positions import Positions
from ...results import Design
from ...tasks import GenerateTask
from ...wording import amount
from .base import TURN_FIT_SAMPLES, FitTargets, Goal, max_and_rms

STROKE_SLACK = 0.01  # the share of the stroke by which it may be missed
# A turn is searched at SAMPLES angles, and then ZOOMS times at the points AROUND the best. The stroke compares every
# two samples, so a coarse search that closes in is far quicker than a fine one.
SAMPLES, ZOOMS = 120, 2
AROUND = np.linspace(-1, 1, 11)
STEP = 0.002  # degrees of input, for the finite difference that gives the velocity

CurveFunction = Callable[[RealArray], ComplexArray]


class Stroke(NamedTuple):
    """The stroke in mm and the force ratio of each linkage in a batch.

    `angles`, shaped (linkages, 3), are the input's at the two ends of the stroke and at the tracer's greatest speed.
    """

    length: RealArray
    force_ratio: RealArray
    angles: RealArray

    @classmethod
    def at(cls, place: CurveFunction, velocity: CurveFunction, angles: RealArray) -> Stroke:
        """Measure at `angles`, shaped (linkages, 3), given the tracer's place and velocity against the input."""
        length = np.abs(np.diff(place(angles[:, :2])))[:, 0]
        return cls(length, length / 2 / np.maximum(np.abs(velocity(angles[:, 2:]))[:, 0], 1e-300), angles)

    @classmethod
    def found(cls, place: CurveFunction, velocity: CurveFunction, grid: RealArray) -> Stroke:
        """Find the three angles on an even `grid`, shaped (linkages, samples), close in on them, and measure there."""
        rows, width = np.arange(len(grid)), grid[0, 1] - grid[0, 0]
        tries = [grid] * 3
        for zoom in range(ZOOMS + 1):
            one, other = np.split(place(np.hstack(tries[:2])), 2, axis=1) if zoom else [place(grid)] * 2
            apart = np.square(one.real[:, :, None] - other.real[:, None])
            apart += np.square(one.imag[:, :, None] - other.imag[:, None])
            ends = np.divmod(np.fmax(apart, 0, out=apart).reshape(len(grid), -1).argmax(axis=1), one.shape[1])
            fastest = np.fmax(np.abs(velocity(tries[2])), 0).argmax(axis=1)
            angles = np.column_stack([tried[rows, best] for tried, best in zip(tries, (*ends, fastest))])
            tries, width = list(angles.T[:, :, None] + width * AROUND), width * (AROUND[1] - AROUND[0])
        return cls.at(place, velocity, angles)


def tracer_stroke(motion: Motion, linkages: int = 1, samples: int = SAMPLES) -> Stroke:
    """Measure the stroke over the whole travel of a linkage, or of each of a batch. The angles are in degrees."""
    tracer = motion.linkage.tracer
    if tracer is None:
        raise TaskError("The linkage has no tracer, so it has no stroke. Name one of its joints as the tracer.")
    grid = np.tile(np.linspace(*motion.sweep(2), samples + 1), (linkages, 1))

    def place(angles: RealArray) -> ComplexArray:
        return np.asarray(motion.at(angles).joint(tracer))

    def velocity(angles: RealArray) -> ComplexArray:
        # A difference is exact enough, and far quicker than the motion's own rates.
        before, after = np.split(place(np.hstack([angles - STEP, angles + STEP])), 2, axis=1)
        return np.asarray((after - before) / np.radians(2 * STEP))

    with np.errstate(all="ignore"):
        return Stroke.found(place, velocity, grid)


class StrokeGoal(Goal):
    """The tracer has to have a stroke and a least force ratio. The targets are the stroke's ends, wherever they lie.

    "max" and "rms" are the miss of the stroke, and "force_ratio" is how far that lies above the least one asked for.
    """

    noun = "end"
    remedy = "Undo the change, or generate designs again."
    task: GenerateTask

    def __init__(self, task: GenerateTask) -> None:
        super().__init__(task, task.stroke, np.ones(2))
        self._last: tuple[Motion, Stroke] | None = None

    def schedule(self, motion: Motion) -> RealArray:
        ends = self._stroke(motion).angles[0, :2]
        # An end that lies a little before the first position is still the first.
        ends = np.sort((ends + 10) % motion.period - 10 if motion.turns_fully else ends)
        # The distance is stationary at an end, so two samplings put it a little apart.
        return np.where(np.abs(ends) < 1, 0.0, ends)

    def residuals(self, motion: Motion, positions: Positions) -> RealArray:
        # No place is prescribed, so any assembly that closes meets the ends.
        return np.abs(0 * positions.joint(str(motion.linkage.tracer)))[None]

    def errors(self, residuals: RealArray, motion: Motion, angles: RealArray | None) -> dict[str, float]:
        stroke = self._stroke(motion)
        # At a rocker's dead position the speed has no bound.
        ratio = float(np.nan_to_num(stroke.force_ratio[0])) if motion.turns_fully else 0.0
        return {**max_and_rms(np.abs(stroke.length - self.size)), "force_ratio": ratio - self.task.min_force_ratio}

    def violations(self, residuals: RealArray, errors: Mapping[str, float], linkage: Linkage) -> list[str]:
        least, found = self.task.min_force_ratio, []
        if errors["max"] > STROKE_SLACK * self.size:
            found.append(f"The stroke misses {self.size:g} mm by {errors['max']:.3g} mm.")
        if errors["force_ratio"] < 0:
            found.append(f"The force ratio falls to {least + errors['force_ratio']:.3g}, and the limit is {least:g}.")
        return found

    def figures(self, errors: Mapping[str, float], motion: Motion) -> dict[str, float]:
        figures = {"max": errors["max"]} if errors else {}  # one stroke has no mean
        if "force_ratio" in errors:
            figures["force_ratio"] = self.task.min_force_ratio + errors["force_ratio"]
        return figures

    def describe(self, errors: Mapping[str, float], largest: float, unit: str) -> tuple[str, float]:
        ratio = amount(self.task.min_force_ratio + errors["force_ratio"], "")
        text = f"The stroke is within {amount(largest, 'mm')} of {self.size:g} mm, at a force ratio of {ratio}."
        return text, largest / self.size

    def error_bound(self, design: Design, max_error: float | None) -> float:
        return min(super().error_bound(design, max_error), max(STROKE_SLACK * self.size, design.error["max"]))

    def fit_targets(self, design: Design, bound: float) -> FitTargets:
        """Hold two figures of the whole turn: the stroke, and the force ratio, which is bounded only from below."""
        zone = bound * (1 / self.size)

        def misses(motion: Motion, angles: RealArray, offset: RealArray) -> RealArray:
            stroke = tracer_stroke(motion, len(angles), TURN_FIT_SAMPLES)
            shortfall = np.minimum(stroke.force_ratio / self.task.min_force_ratio - 1 - zone, 0)
            return np.column_stack([stroke.length / self.size - 1, shortfall])[:, None]

        return FitTargets(np.array([0, math.pi]), True, np.full((1, 2), zone), misses)

    def _stroke(self, motion: Motion) -> Stroke:
        """Return the motion's stroke, and keep it: the judge asks twice, and measuring is most of its work."""
        if self._last is None or self._last[0] is not motion:
            self._last = motion, tracer_stroke(motion)
        return self._last[1]
