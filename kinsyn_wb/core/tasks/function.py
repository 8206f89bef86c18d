"""The tasks of making an output link follow the input: function generation, and the quick return.

A function generator has to follow an input-output function, called its law in messages, which is given as a table or as
a formula. A quick return has to have a swing or a stroke, and a time ratio.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np

from .. import validation
from ..arrays import RealArray
from ..errors import TaskError
from ..formula import SAMPLES, Formula
from .base import LinkageTask, checked_mechanism, target_rows
from .limits import Limits

METHODS = ("minimax", "least-squares")
EVEN_TARGETS = 61  # samples of a formula that are fitted: more follow it closer, but slow the search
_OF_FORMULAS = ("range", "input_sweep", "output_sweep", "start", "precision_points")


@dataclass(frozen=True, repr=False)
class FunctionTask(LinkageTask):
    """Make the output follow the input, at `pairs` of [input, output], or by an `expression` in x.

    Angles are measured from the ground line, which runs from the input's pivot to the output's. A slider's output is
    its place in mm, from the input's pivot along the track. With `free_start`, only the changes from the first pair
    count.

    As x runs over `range`, the input turns by `input_sweep` and the output moves by `output_sweep`, from the pair
    `start` if that is given. `precision_points` asks for that many Chebyshev-spaced points to be met, in place of the
    whole range. `method` is what a fit makes least.
    """

    type: ClassVar[str] = "function"
    purpose = "follows the law"
    prescribes_output = True
    searches_families = True

    pairs: Sequence[Sequence[float]] | None = None
    expression: str | None = None
    range: Sequence[float] | None = None
    input_sweep: float | None = None
    output_sweep: float | None = None
    start: Sequence[float] | None = None
    precision_points: int | None = None
    free_start: bool | None = None
    method: str = "minimax"
    mechanism: str = "four-bar"
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        if (self.pairs is None) == (self.expression is None):
            raise TaskError("A function task needs pairs or an expression, and not both.")
        self._set("method", validation.choice(self.method, METHODS, "method"))
        self._set("mechanism", checked_mechanism(self.mechanism))
        self._set("limits", Limits.of(self.limits))
        free = (self.pairs is None and self.start is None) if self.free_start is None else self.free_start
        self._set("free_start", validation.flag(free, "free_start"))
        if self.pairs is None:
            self._check_formula()
        else:
            self._check_pairs()
        self.limits.check_mechanism(self.mechanism, self.crank)

    def __repr__(self) -> str:
        function = repr(self.expression) if self.pairs is None else f"{len(self.pairs)} pairs"
        return f"<FunctionTask: {function}, {self.mechanism}>"

    @cached_property
    def targets(self) -> RealArray:
        """The inputs and the outputs to be met, shaped (2, targets), with angles unwrapped."""
        if self.pairs is None:
            return self.law(self.shares)
        inputs, outputs = np.array(self.pairs).T
        monotonic = abs(np.sign(np.diff(inputs)).sum()) == len(inputs) - 1
        inputs = inputs if monotonic else _unwrapped(inputs)
        return np.array([inputs, outputs if self.mechanism == "slider-crank" else _unwrapped(outputs)])

    @property
    def shares(self) -> RealArray:
        """How far through the input's range each target lies, from 0 to 1. Precision points have Chebyshev spacing."""
        if self.pairs is not None:
            inputs = self.targets[0]
            return np.asarray((inputs - inputs[0]) / (inputs[-1] - inputs[0]))
        count = self.precision_points
        if count:
            return (1 - np.cos(math.pi * (np.arange(count) + 0.5) / count)) / 2
        return np.linspace(0, 1, EVEN_TARGETS)

    @property
    def reach(self) -> tuple[float, float] | None:
        if self.input_sweep is None:
            return None
        first = float(self.shares[0])
        return 0.0 - first * self.input_sweep, (1 - first) * self.input_sweep

    @property
    def error_measure(self) -> str:
        return "max" if self.method == "minimax" else "rms"

    def law(self, shares: RealArray) -> RealArray:
        """Return a formula's input and output at these shares of its range, shaped (2, shares)."""
        formula, first, scale = self._scaled
        (low, high), start = self.range or (0, 1), self.start or (0, 0)
        x = np.clip(low + (high - low) * shares, min(low, high), max(low, high))
        return np.array([start[0] + (self.input_sweep or 0) * shares, start[1] + scale * (formula(x) - first)])

    @cached_property
    def _scaled(self) -> tuple[Formula, float, float]:
        """The formula, its first value, and the output's move for each unit of its value."""
        formula, (low, high) = Formula(self.expression), self.range or (0, 1)
        formula.check(low, high)
        values = formula(np.linspace(low, high, SAMPLES))
        with np.errstate(over="ignore"):
            spread = float(np.ptp(values))
        if not 1e-12 * np.abs(values).max() < spread < math.inf:
            raise TaskError(
                "expression has the same value over the whole range, or huge ones. Change it, or the range."
            )
        falls = values[-1] - values[0] < -1e-9 * spread
        return formula, float(values[0]), (self.output_sweep or 0) / (-spread if falls else spread)

    def _check_pairs(self) -> None:
        """Check a table: at least two pairs, whose inputs move one way through one turn at most."""
        for name in _OF_FORMULAS:
            if getattr(self, name) is not None:
                raise TaskError(f"{name} belongs to an expression, and this task has pairs. Leave it out.")
        names = ("input", "output")
        self._set("pairs", validation.rows(target_rows(self.pairs, "pairs", "pair", names), names, "pairs"))
        inputs, outputs = self.targets
        steps = np.diff(inputs)
        for number, step in enumerate(steps, 2):
            if not step:
                raise TaskError(f"Pairs {number - 1} and {number} have the same input angle. Change or remove one.")
            if (step > 0) != (steps[0] > 0):
                raise TaskError(f"The input turns back at pair {number}. Sort the pairs by their input angle.")
        if abs(inputs[-1] - inputs[0]) > 360:
            raise TaskError(f"The pairs' inputs span {abs(inputs[-1] - inputs[0]):g}°. Give one turn, 360°, at most.")
        if np.ptp(outputs) < 1e-9:
            raise TaskError("All pairs have the same output, so nothing moves. Change at least one.")

    def _check_formula(self) -> None:
        """Check a formula's fields, and that it is finite over its whole range."""
        for name in _OF_FORMULAS[:3]:
            if getattr(self, name) is None:
                raise TaskError(f"A function task with an expression needs the field '{name}'.")
        low, high = validation.row(self.range, ("first x", "last x"), "range")
        if low == high:
            raise TaskError(f"range runs from {low:g} to {high:g}. Give two different values of x.")
        self._set("range", (low, high))
        slides = self.mechanism == "slider-crank"
        for name, most in (("input_sweep", 360), ("output_sweep", math.inf if slides else 360)):
            sweep = validation.number(getattr(self, name), name)
            if not 1e-6 < abs(sweep) <= most:
                raise TaskError(f"{name} is {sweep:g}. Give a sweep other than 0, and of 360° at most for an angle.")
            self._set(name, sweep)
        if self.start is not None:
            self._set("start", validation.row(self.start, ("input", "output"), "start"))
        elif not self.free_start:
            raise TaskError("free_start is false, so the task needs start: [input, output] at the range's first x.")
        if self.precision_points is not None:
            self._set("precision_points", validation.whole(self.precision_points, "precision_points", 2, 100))
        if not np.isfinite(self.targets).all():
            raise TaskError("expression is not finite at one of the precision points. Change it, or the range.")


@dataclass(frozen=True)
class QuickReturnTask(LinkageTask):
    """Find a crank that swings a rocker by `swing` degrees, or moves a slider by `stroke` mm.

    With the crank turning steadily, the working stroke takes `time_ratio` times as long as the return.
    """

    type: ClassVar[str] = "quick-return"
    crank = cyclic = True
    prescribes_output = True

    time_ratio: float = 1.0
    swing: float | None = None
    stroke: float | None = None
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        if (self.swing is None) == (self.stroke is None):
            raise TaskError("A quick-return task needs a rocker's swing or a slider's stroke, and not both.")
        name, most = ("stroke", math.inf) if self.swing is None else ("swing", 180)
        self._set(name, validation.number(getattr(self, name), name))
        if not 1e-6 < getattr(self, name) < most:
            raise TaskError(f"{name} is {getattr(self, name):g}. Give more than 0, and less than 180° for a swing.")
        self._set("time_ratio", ratio := validation.number(self.time_ratio, "time_ratio"))
        if ratio < 1:
            raise TaskError(f"time_ratio is {ratio:g}. Give the slow stroke's time over the quick's: 1 or more.")
        self._set("limits", Limits.of(self.limits))
        self.limits.check_mechanism(self.mechanism, True)

    @property
    def mechanism(self) -> str:
        """A four-bar for a swing, and a slider-crank for a stroke."""
        return "slider-crank" if self.swing is None else "four-bar"


def _unwrapped(degrees: RealArray) -> RealArray:
    return np.asarray(np.unwrap(degrees, period=360))
