"""The working range of a linkage, which is the part of its input's travel that is used, and its error there.

Check and the error budget both start from this. The structural error is how far the linkage would miss its task even if
it were rigid and made exactly.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .. import validation
from ..arrays import RealArray
from ..errors import TaskError
from ..judge.goals.base import Goal
from ..judge.planar import Judge
from ..linkage.model import Linkage
from ..linkage.motion import Motion
from ..parts.sizes import PartSizes, preset_sizes
from ..results import Design
from ..tasks import LinkageTask


class StructuralCurve(NamedTuple):
    """The `misses` at input `angles`, NaN out of reach, and the `largest`, at `angle`. Misses are in `unit`."""

    angles: RealArray
    misses: RealArray
    largest: float
    angle: float
    unit: str


class WorkingRange:
    """A linkage or a design, with the input angles `first` and `last` between which it is wanted to work.

    The linkage may not reach them. A design with a task is judged afresh. For a bare linkage with no `input_range`, the
    range is the `whole` travel.
    """

    def __init__(self, subject: Linkage | Design, input_range: Any = None) -> None:
        self.design = subject if isinstance(subject, Design) else None
        self.linkage = subject.linkage if isinstance(subject, Design) else subject
        self.motion = motion = Motion(self.linkage)
        task = self.design.task if self.design else None
        self.task = task if isinstance(task, LinkageTask) else None
        self.goal: Goal | None = None
        if self.design and self.task:
            judge = Judge(self.task)
            self.goal, self.design = judge.goal, judge(self.linkage, self.design.input_angles)
        self.whole = input_range is None and self.design is None
        if input_range is not None:
            self.first, self.last = validation.row(input_range, ("first", "last"), "input_range")
            if not 0 < abs(self.last - self.first) <= 3600:
                raise TaskError("The input range is empty or too long. Give two angles, at most ten turns apart.")
        elif self.design:
            # A crank goes all the way round, whatever else is wrong with the design.
            self.first, self.last = replace(self.design, defects=()).working_range
        else:
            self.first, self.last = (0.0, motion.period) if motion.turns_fully else (motion.lower, motion.upper)

    @property
    def reached(self) -> tuple[float, float]:
        """As much of the range as the linkage can be driven through."""
        first, last = np.clip([self.first, self.last], self.motion.lower, self.motion.upper).tolist()
        return first, last

    def part_sizes(self, width: Any = None, thickness: Any = None) -> PartSizes:
        """Return the sizes of the parts, in proportion to the linkage or else to a `width` in mm."""
        sizes = preset_sizes(self.linkage) if width is None else PartSizes.of_width(positive(width, "width"))
        return sizes if thickness is None else replace(sizes, thickness=positive(thickness, "thickness"))

    def structural_curve(self) -> StructuralCurve | None:
        """Return the structural error over the range, or None if there is no task."""
        goal, design = self.goal, self.design
        if goal is None or design is None:
            return None
        angles, misses = goal.error_curve(self.motion, np.array(design.input_angles))
        worst = angles[np.nan_to_num(misses, nan=np.inf).argmax()].clip(self.motion.lower, self.motion.upper)
        # The judge measures a target in another assembly there, but driving the input does not get there.
        unreached = {"circuit", "branch"} & set(design.defects)
        largest = np.fmax.reduce(misses, initial=design.error["max"]) if unreached else design.error["max"]
        return StructuralCurve(angles, misses, float(largest), float(worst), goal.unit(self.linkage))


def positive(value: Any, where: str) -> float:
    number = validation.number(value, where)
    if number <= 0:
        raise TaskError(f"{where} is {number:g}. Give a number above zero.")
    return number
