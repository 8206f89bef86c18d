"""What a task wants of a linkage's output: a law to follow, or a swing and a time ratio."""

from __future__ import annotations

import math

import numpy as np

from ...errors import TaskError
from ...linkage.dimensions import Batch, link_frames
from ...linkage.model import GROUND, Linkage
from ...linkage.motion import Motion
from ...linkage.positions import Positions
from ...results import Design
from ...tasks import FunctionTask, QuickReturnTask
from .path_and_motion import Aim, spread_of

RANGE_SAMPLES = 1441


class Output:
    """Reads an output: its angle from the ground line in degrees, or a slider's place along its track in mm."""

    def __init__(self, linkage: Linkage) -> None:
        if linkage.output is None:
            raise TaskError("The linkage has no output. Name one of its links as the output.")
        self.link, frames = linkage.output, link_frames(linkage)
        self.slider = next((each for each in linkage.sliders if (each.link, each.guide) == (self.link, GROUND)), None)
        self.pivot = linkage.point(linkage.input_pivot)
        self.axis = np.exp(1j * math.radians(self.slider.direction)) if self.slider else frames[GROUND][1]
        self.input_start = float(np.angle(frames[linkage.input][1] / self.axis, deg=True))
        self.start = self._read(linkage.point(self.slider.joint) if self.slider else frames[self.link][1])

    def at(self, positions: Positions) -> Batch:
        """Its values at some positions. An angle is wrapped."""
        return self._read(positions.joint(self.slider.joint) if self.slider else positions.frame(self.link)[1])

    def between(self, one: Batch, other: Batch) -> Batch:
        """The first value less the second, the short way round."""
        return one - other if self.slider else (one - other + 180) % 360 - 180

    def _read(self, value: Batch) -> Batch:
        return (
            ((value - self.pivot) / self.axis).real
            if self.slider
            else np.angle(value * self.axis.conjugate(), deg=True)
        )


class FunctionAim(Aim):
    """The output has to follow the law.

    With a fixed start, a link may point the opposite way to its prescribed angle, as Freudenstein's equation gives
    with a negative length. With a free one, the output's zero is set where the fitted error is least.
    """

    noun = "pair"

    def __init__(self, task: FunctionTask) -> None:
        self.task = task
        self.inputs, self.outputs = task.targets
        self.weights = np.ones(len(self.inputs))
        self.size = float(abs(task.output_sweep or np.ptp(self.outputs)))

    def timing(self, linkage: Linkage) -> np.ndarray:
        late = 0 if self.task.free_start else (self.inputs[0] - Output(linkage).input_start + 90) % 180 - 90
        return np.asarray(self.inputs - self.inputs[0] + round(late, 9))

    def gaps(self, motion: Motion, positions: Positions) -> np.ndarray:
        return self.misses(Output(motion.linkage), positions, self.outputs)[None]

    def errors(self, gaps: np.ndarray, motion: Motion, angles: np.ndarray | None) -> dict[str, float]:
        if angles is None or self.task.pairs:
            return spread_of(np.abs(gaps[0] - self._zero(gaps[0])))
        return spread_of(np.abs(self.curve(motion)[1]))

    def curve(self, motion: Motion) -> tuple[np.ndarray, np.ndarray]:
        """The structural error, against x for a formula and against the input at each pair; NaN beyond a limit."""
        task, output, timing = self.task, Output(motion.linkage), self.timing(motion.linkage)
        misses = self.misses(output, motion.at(timing), self.outputs)
        if task.range is None:
            return self.inputs, misses - self._zero(misses)
        shares = np.linspace(0, 1, RANGE_SAMPLES)
        inputs, outputs = task.law(shares)
        errors = self.misses(output, motion.at(inputs - self.inputs[0] + timing[0]), outputs)
        return np.interp(shares, [0, 1], task.range), errors - self._zero(misses if task.precision_points else errors)

    def misses(self, output: Output, positions: Positions, wanted: np.ndarray) -> np.ndarray:
        """Signed, with a free start taken where the linkage stands."""
        shift = output.start - self.outputs[0]
        if not self.task.free_start:
            shift = 0 if output.slider else 180 * round(shift / 180)
        return np.asarray(output.between(output.at(positions), wanted + shift))

    def _zero(self, misses: np.ndarray) -> float:
        misses = misses[np.isfinite(misses)]
        if not self.task.free_start or not len(misses):
            return 0.0
        return float((misses.max() + misses.min()) / 2 if self.task.method == "minimax" else misses.mean())


class QuickReturnAim(Aim):
    """The targets are the two ends of the slow stroke."""

    noun = "end"
    weights = np.ones(2)

    def __init__(self, task: QuickReturnTask) -> None:
        self.task, self.size = task, float(task.swing or task.stroke or 0)

    def gaps(self, motion: Motion, positions: Positions) -> np.ndarray:
        output = Output(motion.linkage)
        return np.asarray(np.abs(output.between(output.at(positions), output.start)) - [0, self.size])[None]

    def errors(self, gaps: np.ndarray, motion: Motion, angles: np.ndarray | None) -> dict[str, float]:
        if not motion.turns_fully:
            return spread_of(np.abs(gaps[0]))
        travel, ratio = stroke_of(motion)
        return {**spread_of(np.abs([travel - self.size])), "time_ratio": abs(ratio - self.task.time_ratio)}


def stroke_of(motion: Motion) -> tuple[float, float]:
    """The swing or stroke of a crank-driven output, and its time ratio, from the places where it turns back."""
    output = Output(motion.linkage)
    grid = np.arange(0.0, motion.period)
    values = output.between(output.at(motion.at(grid)), output.start)
    ends = grid[[values.argmin(), values.argmax()]]
    for width in (1, 0.1, 0.01, 0.003):
        before, here, after = output.between(
            output.at(motion.at(ends + width * np.array([[-1], [0], [1]]))), output.start
        )
        bend = before - 2 * here + after
        ends = ends + width * np.clip((before - after) / np.where(bend == 0, 1, 2 * bend), -1, 1)
    slow = max(np.diff(ends)[0] % motion.period, -np.diff(ends)[0] % motion.period, motion.period / 2)
    return float(here[1] - here[0]), float(slow / max(motion.period - slow, 1e-9))


def structural_error(design: Design) -> tuple[np.ndarray, np.ndarray]:
    """For a design of a function task: see `FunctionAim.curve`."""
    if not isinstance(design.task, FunctionTask):
        raise TaskError("Only a function generator has a structural error over a range.")
    return FunctionAim(design.task).curve(Motion(design.linkage))
