"""The error of a dwell: how far the output moves while it should rest at one end of its swing.

The dwell begins at the linkage's first position, and lasts for the task's angle of the crank. The band is the output's
motion in that time, peak to peak, in degrees.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from ...arrays import RealArray
from ...errors import TaskError
from ...linkage.model import GROUND, Linkage
from ...linkage.motion import Motion
from ...linkage.positions import Positions
from ...results import Design
from ...tasks import DwellTask
from ...wording import amount, degrees
from .base import TURN_FIT_SAMPLES, FitTargets
from .function import Output, OutputGoal

DWELL_SAMPLES = 361  # input angles at which the band is measured: at most a degree apart
DWELL_FIT_SAMPLES = 25  # and at which a rough look will do, or many candidates are moved at once
TURN_SAMPLES = 1441  # at which the swing is measured: every 0.25° of a turn
SWING_SLACK = 0.01  # the share of the swing by which it may be missed


class DwellGoal(OutputGoal):
    """The output has to stay within a narrow band through the dwell. The targets are the dwell's two ends.

    "max" is the band that the output really uses, "rms" its spread about the middle of that band, "swing" the miss of
    the swing, and "from_end" how far the output goes beyond the band at the nearer end of its swing.
    """

    noun = "end"
    remedy = "Undo the change, or search for the dwell again."
    task: DwellTask

    def __init__(self, task: DwellTask) -> None:
        super().__init__(task, task.swing, np.ones(2))

    def schedule(self, motion: Motion) -> RealArray:
        """Return the dwell's two ends. It lies on whichever side of the first position the output moves less."""
        ends = [self.task.dwell, -self.task.dwell]
        bands = [np.ptp(output_turn(motion, np.linspace(0, end, DWELL_FIT_SAMPLES))) for end in ends]
        return np.array([0.0, ends[int(np.nan_to_num(bands, nan=np.inf).argmin())]])

    def residuals(self, motion: Motion, positions: Positions) -> RealArray:
        # A dwell prescribes no place for the output, so any assembly that closes meets its ends.
        return np.asarray(0 * Output(motion.linkage).at(positions))[None]

    def errors(self, residuals: RealArray, motion: Motion, angles: RealArray | None) -> dict[str, float]:
        end = (self.schedule(motion) if angles is None else angles)[-1]
        rest = output_turn(motion, np.linspace(0, end, DWELL_SAMPLES).clip(motion.lower, motion.upper))
        sweep = np.union1d(motion.sweep(TURN_SAMPLES), [0.0])
        whole = output_turn(motion, sweep)
        whole = np.append(whole - whole[sweep == 0], rest)
        low, high, least, most = np.nanmin(rest), np.nanmax(rest), np.nanmin(whole), np.nanmax(whole)
        return {
            "max": float(high - low),
            "rms": float(np.sqrt(np.nanmean((rest - (low + high) / 2) ** 2))),
            "swing": float(abs(most - least - self.task.swing)),
            "from_end": float(min(low - least, most - high)),
        }

    def violations(self, residuals: RealArray, errors: Mapping[str, float], linkage: Linkage) -> list[str]:
        task, found = self.task, []
        if errors["max"] > task.tolerance * (1 + 1e-9):
            found.append(f"The output moves {errors['max']:.3g}° in the dwell, and the limit is {task.tolerance:g}°.")
        if errors["swing"] > SWING_SLACK * task.swing:
            found.append(f"The swing misses {task.swing:g}° by {errors['swing']:.3g}°.")
        if errors["from_end"] > task.tolerance:
            found.append(f"The dwell lies {errors['from_end']:.3g}° short of the end of the swing.")
        return found

    def curve(self, motion: Motion) -> tuple[RealArray, RealArray]:
        """Return input angles in the dwell, and the output's offset from the middle of its band; NaN beyond a limit."""
        angles = np.linspace(*self.schedule(motion), DWELL_SAMPLES)
        rest = output_turn(motion, angles)
        return angles, rest - (np.nanmin(rest) + np.nanmax(rest)) / 2

    def error_curve(self, motion: Motion, angles: RealArray) -> tuple[RealArray, RealArray]:
        angles, offsets = self.curve(motion)
        return angles, np.abs(offsets)

    def describe(self, errors: Mapping[str, float], largest: float, unit: str) -> tuple[str, float]:
        # A dwell has a tolerance of its own, so its share of the swing says nothing.
        return f"The output rests within {amount(largest, '°')} for {degrees(self.task.dwell)} of input.", 0

    def error_bound(self, design: Design, max_error: float | None) -> float:
        return min(max_error or math.inf, max(self.task.tolerance, design.error["max"]))

    def fit_targets(self, design: Design, bound: float) -> FitTargets:
        """Hold the output within half the band of its middle through the dwell. A last target stands for the swing."""
        output, end, half_band = Output(design.linkage), math.radians(design.input_angles[-1]), bound / 2
        rest = np.linspace(0, math.degrees(end), DWELL_FIT_SAMPLES)
        whole_turn = np.append(rest, np.linspace(rest[-1], math.copysign(360, end), TURN_FIT_SAMPLES))
        scales = np.append(np.ones(len(rest)), half_band / (SWING_SLACK * self.size)) / self.size

        def misses(motion: Motion, angles: RealArray, offset: RealArray) -> RealArray:
            turns = output.at(motion.at(whole_turn))
            turns = np.unwrap(turns - turns[:, :1], period=360)
            swing = np.ptp(turns, axis=1) - self.size
            return np.column_stack([turns[:, : len(rest)] - self.size * offset, swing])[:, None] * scales

        zones = np.full((1, len(scales)), half_band / self.size)
        return FitTargets(np.linspace(0, end, len(scales)), True, zones, misses, free_start=True)


def output_turn(motion: Motion, angles: RealArray) -> RealArray:
    """Return the output's turn in degrees from the first of some closely spaced input angles, never wrapped."""
    links, output = motion.linkage.links, Output(motion.linkage)
    if set(links[output.link]).isdisjoint(links[GROUND]):
        raise TaskError(
            f"The output, {output.link}, is not pinned to the ground. A dwell needs a rocker as its output."
        )
    turns = np.array(output.at(motion.at(angles)))
    closes = np.isfinite(turns)
    turns[closes] = np.unwrap(turns[closes], period=360)
    return np.asarray(turns - turns[closes][0])
