"""A linkage at work: the range of its input that is used, and its structural error, which is how it misses its task."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .. import validation
from ..errors import TaskError
from ..judge.goals.dwell import DwellAim
from ..judge.goals.function import FunctionAim, Output, QuickReturnAim
from ..judge.goals.path_and_motion import Aim
from ..judge.planar import Judge
from ..linkage.model import Linkage
from ..linkage.motion import Motion
from ..parts.sizes import Stock, stock
from ..results import Design
from ..tasks import LinkageTask


class Structural(NamedTuple):
    """The `misses` at input `angles`, NaN out of reach, and the `largest`, at `angle`. All but angles are in `unit`."""

    angles: np.ndarray
    misses: np.ndarray
    largest: float
    angle: float
    unit: str


class Working:
    """`first` and `last` are the input angles that are wanted, which the linkage may not reach.

    A design with a task is judged afresh. With no task and no `input_range` the range is the `whole` travel.
    """

    def __init__(self, subject: Linkage | Design, input_range: Any = None) -> None:
        self.design = subject if isinstance(subject, Design) else None
        self.linkage = subject.linkage if isinstance(subject, Design) else subject
        self.motion = motion = Motion(self.linkage)
        task = self.design.task if self.design else None
        self.task = task if isinstance(task, LinkageTask) else None
        self.aim: Aim | None = None
        if self.design and self.task:
            judge = Judge(self.task)
            self.aim, self.design = judge.aim, judge(self.linkage, self.design.input_angles)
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

    def stock(self, width: Any = None, thickness: Any = None) -> Stock:
        """The sizes of the parts as they are built, or else in proportion to `width`."""
        sizes = stock(self.linkage) if width is None else Stock.of_width(positive(width, "width"))
        return sizes if thickness is None else replace(sizes, thickness=positive(thickness, "thickness"))

    def structural(self) -> Structural | None:
        """None without a task."""
        aim, design = self.aim, self.design
        if aim is None or design is None:
            return None
        angles = np.array(design.input_angles)
        if isinstance(aim, FunctionAim):
            misses = np.abs(aim.curve(self.motion)[1])
            if aim.task.range is not None:
                angles = aim.task.law(np.linspace(0, 1, len(misses)))[0] - aim.inputs[0] + angles[0]
        elif isinstance(aim, DwellAim):
            angles, offsets = aim.curve(self.motion)
            misses = np.abs(offsets)
        else:
            misses = np.abs(aim.gaps(self.motion, self.motion.at(angles))[0])
        turning = isinstance(aim, (FunctionAim, QuickReturnAim, DwellAim)) and not Output(self.linkage).slider
        worst = angles[np.nan_to_num(misses, nan=np.inf).argmax()].clip(self.motion.lower, self.motion.upper)
        # The judge measures a target in another assembly there, but driving the input does not get there.
        astray = {"circuit", "branch"} & set(design.defects)
        largest = np.fmax.reduce(misses, initial=design.error["max"]) if astray else design.error["max"]
        return Structural(angles, misses, float(largest), float(worst), "°" if turning else "mm")


def positive(value: Any, where: str) -> float:
    number = validation.number(value, where)
    if number <= 0:
        raise TaskError(f"{where} is {number:g}. Give a number above zero.")
    return number


def amount(value: float, unit: str) -> str:
    """A figure for a sentence: '0.25 mm' or '3.1°'."""
    return f"{float(f'{value if abs(value) > 1e-9 else 0:.3g}'):g}{' ' * (unit != '°')}{unit}".strip()


def degrees(angle: float) -> str:
    return f"{round(angle, 1) + 0.0:g}°"
