"""The task of generating many different four-bars for a stroke and a force ratio."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import ClassVar

from .. import validation
from ..errors import TaskError
from .base import LinkageTask
from .limits import Limits

FORCE_RATIOS = (0.4, 1.05)  # what the generator is trained for
STROKES = (1e-3, 1e6)  # mm
MOST_DESIGNS = 1000  # a bound on the time that one task may take


@dataclass(frozen=True)
class GenerateTask(LinkageTask):
    """Find `count` different crank-driven four-bars whose tracer has this `stroke` and at least this force ratio.

    The stroke is the largest distance between two points of the tracer's curve, in mm. The force ratio is half of it
    over the tracer's greatest speed per radian of the crank, so a circle has 1.
    """

    type: ClassVar[str] = "generate"
    crank = cyclic = True

    stroke: float
    min_force_ratio: float
    count: int = 100
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        for name, (least, most), scope in (
            ("stroke", STROKES, "Give {:g} to {:,.0f} mm."),
            ("min_force_ratio", FORCE_RATIOS, "The generator is trained for {:g} to {:g}. Give a value in that range."),
        ):
            value = validation.number(getattr(self, name), name)
            if not least <= value <= most:
                raise TaskError(f"{name} is {value:.12g}, which is out of range. {scope.format(least, most)}")
            self._set(name, value)
        self._set("count", validation.whole(self.count, "count", 1, MOST_DESIGNS))
        self._set("limits", Limits.of(self.limits))
        self.limits.check_mechanism("four-bar", True)
