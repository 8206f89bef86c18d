"""The task of making an output rest for a part of each turn of the input."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import ClassVar

from .. import validation
from ..errors import TaskError
from .base import LinkageTask, checked_mechanism
from .limits import Limits

# In these, both links on the ground belong to one four-bar loop, and the other loop adds nothing to their motion.
_ONE_LOOP = ("four-bar", "slider-crank", "watt-1", "stephenson-1")


@dataclass(frozen=True)
class DwellTask(LinkageTask):
    """Swing a rocker by `swing` with a crank, and let it rest at one end while the crank turns through `dwell`.

    At rest the rocker stays within a band that is `tolerance` wide, peak to peak. All three are in degrees.
    """

    type: ClassVar[str] = "dwell"
    error_measure = "max"
    crank = cyclic = True
    prescribes_output = True

    dwell: float
    tolerance: float
    swing: float
    mechanism: str = "six-bar"
    limits: Limits = field(default_factory=Limits)

    def __post_init__(self) -> None:
        for name, meaning in (
            ("dwell", "the part of the crank's turn in which the output rests"),
            ("swing", "the output's whole travel"),
        ):
            self._set(name, validation.number(getattr(self, name), name))
            if not 1e-6 < getattr(self, name) < 360:
                raise TaskError(f"{name} is {getattr(self, name):g}°. Give {meaning}: more than 0, and less than 360°.")
        self._set("tolerance", validation.number(self.tolerance, "tolerance"))
        if self.tolerance <= 1e-9:
            raise TaskError(
                f"tolerance is {self.tolerance:g}°, but the output of a linkage never stands quite still. Give the "
                "width of the band that it may move in, more than 0."
            )
        if self.tolerance >= self.swing:
            raise TaskError(
                f"tolerance is {self.tolerance:g}°, which covers the whole swing of {self.swing:g}°, so any motion "
                "would count as rest. Give a tolerance well below the swing."
            )
        if isinstance(self.mechanism, str) and self.mechanism in _ONE_LOOP:
            raise TaskError(
                f"mechanism cannot be '{self.mechanism}' for a dwell: a single loop moves its output, and only lets it "
                "pause. Choose six-bar, eight-bar, watt-2, stephenson-2 or stephenson-3."
            )
        self._set("mechanism", checked_mechanism(self.mechanism, ("any",)))
        self._set("limits", Limits.of(self.limits))
        self.limits.check_mechanism(self.mechanism, True)

    def without_tolerances(self) -> DwellTask:
        return replace(self, tolerance=0.99 * self.swing)  # a tolerance has to be less than the swing
