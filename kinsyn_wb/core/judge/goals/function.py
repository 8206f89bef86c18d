"""The errors of function generation and of a quick return, which are both measured at the output link.

The output is the angle of a rocker in degrees, or the place of a slider in mm. A function generator's miss, its
structural error, is the output less the value that the input-output function prescribes. A quick return's is that of
its swing or stroke between the two toggle positions, and of its time ratio.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from ...arrays import ComplexArray, RealArray
from ...errors import TaskError
from ...linkage.dimensions import link_frames
from ...linkage.model import GROUND, Linkage
from ...linkage.motion import Motion
from ...linkage.positions import Positions
from ...numerics.peaks import refine_minima
from ...results import Design
from ...tasks import FunctionTask, QuickReturnTask
from ...wording import amount
from .base import FitTargets, Goal, max_and_rms

RANGE_SAMPLES = 1441  # of a formula's range, at which its error is measured: every 0.25° of a whole turn
RANGE_FIT_SAMPLES = 121  # and at which Improve holds it, for many candidates at once
PEAK_WIDTHS = (1, 0.1, 0.01, 0.003)  # degrees of input: the ever narrower parabolas that locate the end of a stroke


class Output:
    """Reads a linkage's output: its angle from the ground line in degrees, or a slider's place on its track in mm.

    `start` is the output at the first position, and `input_start` the input's angle there, from the same `axis`.
    """

    def __init__(self, linkage: Linkage) -> None:
        if linkage.output is None:
            raise TaskError("The linkage has no output. Name one of its links as the output.")
        self.link, frames = linkage.output, link_frames(linkage)
        on_ground = (slider for slider in linkage.sliders if slider.guide == GROUND)
        self.slider = next((slider for slider in on_ground if slider.link == self.link), None)
        self.pivot = linkage.point(linkage.input_pivot)
        self.axis = np.exp(1j * math.radians(self.slider.direction)) if self.slider else frames[GROUND][1]
        self.input_start = float(np.angle(frames[linkage.input][1] / self.axis, deg=True))
        self.start = self._read(linkage.point(self.slider.joint) if self.slider else frames[self.link][1])

    def at(self, positions: Positions) -> RealArray:
        """Return the output at some positions. An angle is wrapped to ±180°."""
        return self._read(positions.joint(self.slider.joint) if self.slider else positions.frame(self.link)[1])

    def between(self, one: RealArray, other: RealArray) -> RealArray:
        """Return the first value less the second; for angles, the short way round."""
        return one - other if self.slider else (one - other + 180) % 360 - 180

    def _read(self, value: ComplexArray | complex) -> RealArray:
        if self.slider:
            return ((value - self.pivot) / self.axis).real
        return np.angle(value * self.axis.conjugate(), deg=True)


class OutputGoal(Goal):
    """A goal for the output link, whose error is a length if that link slides, and otherwise an angle."""

    def unit(self, linkage: Linkage) -> str:
        return "mm" if Output(linkage).slider else "°"


class FunctionGoal(OutputGoal):
    """The output has to follow the input-output function.

    With a fixed start, a link may point the opposite way to its prescribed angle, as Freudenstein's equation gives with
    a negative length. With a free one, the output's zero is set where the fitted error is least.
    """

    noun = "pair"
    task: FunctionTask

    def __init__(self, task: FunctionTask) -> None:
        self.inputs, self.outputs = task.targets
        super().__init__(task, float(abs(task.output_sweep or np.ptp(self.outputs))), np.ones(len(self.inputs)))

    def timing(self, linkage: Linkage) -> RealArray:
        late = 0 if self.task.free_start else (self.inputs[0] - Output(linkage).input_start + 90) % 180 - 90
        return np.asarray(self.inputs - self.inputs[0] + round(late, 9))

    def residuals(self, motion: Motion, positions: Positions) -> RealArray:
        return self.misses(Output(motion.linkage), positions, self.outputs)[None]

    def errors(self, residuals: RealArray, motion: Motion, angles: RealArray | None) -> dict[str, float]:
        if angles is None or self.task.pairs:
            return max_and_rms(np.abs(residuals[0] - self._zero(residuals[0])))
        return max_and_rms(np.abs(self.curve(motion)[1]))

    def curve(self, motion: Motion) -> tuple[RealArray, RealArray]:
        """Return abscissas and the signed structural error there, which is NaN beyond a limit of the input.

        The abscissas are x for a formula, and the input of each pair for a table.
        """
        task, output, timing = self.task, Output(motion.linkage), self.timing(motion.linkage)
        misses = self.misses(output, motion.at(timing), self.outputs)
        if task.range is None:
            return self.inputs, misses - self._zero(misses)
        shares = np.linspace(0, 1, RANGE_SAMPLES)
        inputs, outputs = task.law(shares)
        errors = self.misses(output, motion.at(inputs - self.inputs[0] + timing[0]), outputs)
        return np.interp(shares, [0, 1], task.range), errors - self._zero(misses if task.precision_points else errors)

    def error_curve(self, motion: Motion, angles: RealArray) -> tuple[RealArray, RealArray]:
        if self.task.range is not None:
            angles = self.task.law(np.linspace(0, 1, RANGE_SAMPLES))[0] - self.inputs[0] + angles[0]
        return angles, np.abs(self.curve(motion)[1])

    def fit_targets(self, design: Design, bound: float) -> FitTargets:
        """Hold a formula over its whole range, and not only at its precision points."""
        (rows, scales), output = self.fitted_rows(), Output(design.linkage)
        angles, wanted = np.radians(design.input_angles)[rows], self.outputs[rows]
        if self.task.pairs is None:
            inputs, wanted = self.task.law(np.linspace(0, 1, RANGE_FIT_SAMPLES))
            angles, scales = angles[0] + np.radians(inputs - self.inputs[0]), np.full(len(wanted), 1 / self.size)

        def misses(motion: Motion, angles: RealArray, offset: RealArray) -> RealArray:
            return (self.misses(output, motion.at(angles), wanted) - self.size * offset)[:, None] * scales

        return FitTargets(angles, True, bound * scales[None], misses, bool(self.task.free_start))

    def misses(self, output: Output, positions: Positions, wanted: RealArray) -> RealArray:
        """Return the output less the `wanted` values. A free start is taken where the linkage stands."""
        shift = output.start - self.outputs[0]
        if not self.task.free_start:
            shift = 0 if output.slider else 180 * round(shift / 180)
        return np.asarray(output.between(output.at(positions), wanted + shift))

    def _zero(self, misses: RealArray) -> float:
        """Return the shift of a free output's zero that makes the task's measure of these misses least."""
        misses = misses[np.isfinite(misses)]
        if not self.task.free_start or not len(misses):
            return 0.0
        return float((misses.max() + misses.min()) / 2 if self.task.method == "minimax" else misses.mean())


class QuickReturnGoal(OutputGoal):
    """The output has to have a swing or stroke, and a time ratio. The targets are the two ends of the slow stroke."""

    noun = "end"
    not_improvable = "A quick return's first design already has the best transmission angle that there is."
    task: QuickReturnTask

    def __init__(self, task: QuickReturnTask) -> None:
        super().__init__(task, float(task.swing or task.stroke or 0), np.ones(2))

    def residuals(self, motion: Motion, positions: Positions) -> RealArray:
        output = Output(motion.linkage)
        return np.asarray(np.abs(output.between(output.at(positions), output.start)) - [0, self.size])[None]

    def errors(self, residuals: RealArray, motion: Motion, angles: RealArray | None) -> dict[str, float]:
        if not motion.turns_fully:
            return max_and_rms(np.abs(residuals[0]))
        travel, ratio = stroke_of(motion)
        return {**max_and_rms(np.abs([travel - self.size])), "time_ratio": abs(ratio - self.task.time_ratio)}

    def figures(self, errors: Mapping[str, float], motion: Motion) -> dict[str, float]:
        figures = {"max": errors["max"]} if errors else {}  # one swing has no mean
        return {**figures, "time_ratio": stroke_of(motion)[1]} if motion.turns_fully else figures

    def describe(self, errors: Mapping[str, float], largest: float, unit: str) -> tuple[str, float]:
        (text, share), miss = super().describe(errors, largest, unit), errors.get("time_ratio")
        if miss is None:
            return text, share
        return f"{text} The time ratio is {amount(miss, '')} off.", max(share, miss / 2)


def stroke_of(motion: Motion) -> tuple[float, float]:
    """Return the swing (degrees) or stroke (mm) of a crank-driven output, and its time ratio, from its two toggles."""
    output = Output(motion.linkage)

    def travel(angles: RealArray) -> RealArray:
        return output.between(output.at(motion.at(angles)), output.start)

    grid = np.arange(0.0, motion.period)
    values = travel(grid)
    ends = grid[[values.argmin(), values.argmax()]]
    ends = refine_minima(lambda angles: np.tile([1, -1], 3) * travel(angles), ends, PEAK_WIDTHS)
    slow = max(np.diff(ends)[0] % motion.period, -np.diff(ends)[0] % motion.period, motion.period / 2)
    return float(np.diff(travel(ends))[0]), float(slow / max(motion.period - slow, 1e-9))


def structural_error(design: Design) -> tuple[RealArray, RealArray]:
    """Return `FunctionGoal.curve` for the design of a function task."""
    if not isinstance(design.task, FunctionTask):
        raise TaskError("Only a function generator has a structural error over a range.")
    return FunctionGoal(design.task).curve(Motion(design.linkage))
