"""The goal of a planar task: how the error of a linkage is defined, reported and bounded.

A task has targets, such as points, poses or input-output pairs, and the linkage should meet each at some angle of its
input. The goal's residuals say by how much it misses them. The judge, Check, the error budget, Improve and the
document object know a task's error only through its goal.

A new goal passes its size and weights to `Goal.__init__` and writes `residuals`. Every other method has a default.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Callable, NamedTuple

import numpy as np

from ...arrays import IntArray, NumberArray, RealArray
from ...linkage.model import Linkage
from ...linkage.motion import Motion
from ...linkage.positions import Positions
from ...results import Design
from ...tasks import LinkageTask
from ...wording import amount

# Unless it is given a bound, Improve lets the error grow by this factor, or to this share of the goal's size if that
# is more. The share leaves an exact design some room to move.
ERROR_GROWTH, LEAST_ERROR_BOUND = 1.5, 0.005
MOST_FITTED_TARGETS = 240  # Improve fits no more than about this many, to stay quick; the judge then checks all
TURN_FIT_SAMPLES = 60  # input angles at which Improve looks at a whole turn: more find its extremes better, but slowly


class FitTargets(NamedTuple):
    """What Improve holds on to while it changes a linkage's dimensions.

    `angles` are the input angles of the targets in radians, which stay as they are if `timed`. `misses(motion, angles,
    offset)` takes a batch of candidates, their input angles in degrees, shaped (candidates, targets), and an offset of
    the output, shaped (candidates, 1). It returns misses shaped (candidates, parts, targets), whose magnitudes must
    stay within `zones`, shaped (parts, targets). Offset, misses and zones are shares of the goal's size. The offset is
    0 unless `free_start` says that only the changes of the input and the output count.
    """

    angles: RealArray
    timed: bool
    zones: RealArray
    misses: Callable[[Motion, RealArray, RealArray], NumberArray]
    free_start: bool = False


class Goal(ABC):
    """Measures linkages against one task.

    `size` is the extent of the targets in the task's unit of error, against which a miss counts as small or large.
    `weights` has one entry for each target, and a target of weight 0 may be missed.
    """

    noun = "target"  # what messages call one target
    remedy = ""  # if given, Check fails a linkage that has violations with this advice, and does not grade its error
    not_improvable = ""  # if given, Improve answers with this sentence and does not search

    def __init__(self, task: LinkageTask, size: float, weights: RealArray) -> None:
        self.task, self.size, self.weights = task, size, weights

    @abstractmethod
    def residuals(self, motion: Motion, positions: Positions) -> RealArray:
        """Return by how much some positions miss the targets, in the task's unit of error.

        The last axis of the positions runs over the targets, and any axes before it over assemblies or candidates. The
        result has one more axis in front, for the parts of a miss: a pose has two, its distance and its angle. It is
        NaN where the linkage does not close.
        """

    def timing(self, linkage: Linkage) -> RealArray | None:
        """Return the input's turn to each target in degrees, or None if the task leaves that to the solver."""
        return None

    def schedule(self, motion: Motion) -> RealArray | None:
        """Return the timing at which the judge measures. A goal may read it off the motion, as that of a dwell does."""
        return self.timing(motion.linkage)

    def unit(self, linkage: Linkage) -> str:
        """Return the unit of this linkage's error: "mm" or "°"."""
        return self.task.error_unit

    def errors(self, residuals: RealArray, motion: Motion, angles: RealArray | None) -> dict[str, float]:
        """Return a design's `error`, with at least "max" and "rms", from residuals shaped (parts, targets).

        The input `angles` are given only if driving the input really leads through the targets.
        """
        return max_and_rms(np.abs(residuals).max(axis=0))

    def violations(self, residuals: RealArray, errors: Mapping[str, float], linkage: Linkage) -> list[str]:
        """Return a sentence for each demand of the task, other than its `limits`, that the linkage does not meet."""
        return []

    def figures(self, errors: Mapping[str, float], motion: Motion) -> dict[str, float]:
        """Return the readouts of a document object. `errors` is empty if the linkage could not be judged."""
        return {name: value for name, value in errors.items() if name in ("max", "rms", "angle_max", "angle_rms")}

    def error_curve(self, motion: Motion, angles: RealArray) -> tuple[RealArray, RealArray]:
        """Return input angles and the structural error at each, for a design whose targets lie at `angles`."""
        return angles, np.abs(self.residuals(motion, motion.at(angles))[0])

    def describe(self, errors: Mapping[str, float], largest: float, unit: str) -> tuple[str, float]:
        """Return Check's words on the `largest` miss, and the share of the goal's size by which Check grades it."""
        share = largest / (self.size or 1)
        return f"The largest miss is {amount(largest, unit)}, or {share:.1%} of the target's size.", share

    def error_bound(self, design: Design, max_error: float | None) -> float:
        """Return the error that Improve may reach, when the user allows `max_error` or leaves it open."""
        if max_error is None:
            return max(ERROR_GROWTH * design.error["max"], LEAST_ERROR_BOUND * self.size)
        return max_error

    def fit_targets(self, design: Design, bound: float) -> FitTargets:
        """Return what Improve has to hold so that the design's error stays within `bound`."""
        scales = (self.weights > 0) / self.size

        def misses(motion: Motion, angles: RealArray, offset: RealArray) -> RealArray:
            return self.residuals(motion, motion.at(angles)).swapaxes(0, 1) * scales

        timed = self.timing(design.linkage) is not None
        return FitTargets(np.radians(design.input_angles), timed, bound * scales[None], misses)

    def fitted_rows(self) -> tuple[IntArray, RealArray]:
        """Return the indices of an even selection of the targets, with both ends, and the scale of a miss at each."""
        counted = np.flatnonzero(self.weights > 0)
        spread = np.linspace(0, len(counted) - 1, MOST_FITTED_TARGETS).round().astype(int)
        rows = np.union1d([0, len(self.weights) - 1], counted[spread])
        return rows, (self.weights[rows] > 0) / self.size


def max_and_rms(misses: RealArray, prefix: str = "") -> dict[str, float]:
    """Return the largest of some magnitudes and their root mean square, under the keys of a design's `error`."""
    return {f"{prefix}max": float(misses.max()), f"{prefix}rms": float(np.sqrt(np.mean(misses**2)))}
