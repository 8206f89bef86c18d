"""What a dwell task wants of a linkage's output: a rest at one end of its swing."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...errors import TaskError
from ...linkage.model import GROUND
from ...linkage.motion import Motion
from ...linkage.positions import Positions
from ...tasks import DwellTask
from .function import Output
from .path_and_motion import Aim

DWELL_SAMPLES = 361
TURN_SAMPLES = 1441
SWING_SLACK = 0.01  # the share of the swing by which it may be missed


class DwellAim(Aim):
    """The targets are the two ends of the dwell, which begins at the linkage's first position.

    "max" is the band that the output really uses, "rms" its spread about the middle of that band, "swing" the miss of
    the swing, and "from_end" how far the output goes beyond the band at the nearer end of its swing.
    """

    noun = "end"
    weights = np.ones(2)

    def __init__(self, task: DwellTask) -> None:
        self.task, self.size = task, task.swing

    def schedule(self, motion: Motion) -> np.ndarray:
        """The dwell lies on whichever side of the first position the output moves less."""
        ends = [self.task.dwell, -self.task.dwell]
        bands = [np.ptp(output_turn(motion, np.linspace(0, end, 25))) for end in ends]
        return np.array([0.0, ends[int(np.nan_to_num(bands, nan=np.inf).argmin())]])

    def gaps(self, motion: Motion, positions: Positions) -> np.ndarray:
        # A dwell prescribes no place for the output, so any assembly that closes meets its ends.
        return np.asarray(0 * Output(motion.linkage).at(positions))[None]

    def errors(self, gaps: np.ndarray, motion: Motion, angles: np.ndarray | None) -> dict[str, float]:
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

    def excesses(self, errors: Mapping[str, float]) -> list[str]:
        task, found = self.task, []
        if errors["max"] > task.tolerance * (1 + 1e-9):
            found.append(f"The output moves {errors['max']:.3g}° in the dwell, and the limit is {task.tolerance:g}°.")
        if errors["swing"] > SWING_SLACK * task.swing:
            found.append(f"The swing misses {task.swing:g}° by {errors['swing']:.3g}°.")
        if errors["from_end"] > task.tolerance:
            found.append(f"The dwell lies {errors['from_end']:.3g}° short of the end of the swing.")
        return found

    def curve(self, motion: Motion) -> tuple[np.ndarray, np.ndarray]:
        """Input angles through the dwell, and how far the output is from the middle of its band; NaN beyond a limit."""
        angles = np.linspace(*self.schedule(motion), DWELL_SAMPLES)
        rest = output_turn(motion, angles)
        return angles, rest - (np.nanmin(rest) + np.nanmax(rest)) / 2


def output_turn(motion: Motion, angles: np.ndarray) -> np.ndarray:
    """The output's turn in degrees from the first of some closely spaced input angles, never wrapped."""
    linkage = motion.linkage
    output = Output(linkage)
    if not set(linkage.links[output.link]) & set(linkage.links[GROUND]):
        raise TaskError(
            f"The output, {output.link}, is not pinned to the ground. A dwell needs a rocker as its output."
        )
    turns = np.array(output.at(motion.at(angles)))
    closes = np.isfinite(turns)
    turns[closes] = np.unwrap(turns[closes], period=360)
    return np.asarray(turns - turns[closes][0])
