"""The tasks that design their own higher pair: a Geneva drive, and a disc cam with its follower.

No search is needed, since the outlines follow from the fields. Each gives its parts as a RobustTask, so that they are
simulated and toleranced like parts that the user drew. Lengths are in mm and angles in degrees.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

from .. import validation
from ..contact.cam import FOLLOWERS, Cam
from ..contact.cam_geneva_design import GeneratedDesign
from ..contact.cam_parts import cam_fields
from ..contact.geneva import geneva_fields
from ..contact.programme import Programme, checked_programme
from ..errors import TaskError
from .base import Task
from .robust import RobustTask

WIDEST_SWING = 150  # degrees: a rocker's largest lift. Nearer half a turn, its pressure angle would reach a jam.
WIDEST_BORE = 1.8  # times the base radius, which leaves a tenth of that radius as a wall


@dataclass(frozen=True)
class CamGenevaTask(Task):
    """A task with one answer, whose outlines follow from its fields."""

    @cached_property
    def robust_task(self) -> RobustTask:
        """The parts, with their parameters and tolerances."""
        return RobustTask(**self._fields())

    def _fields(self) -> dict[str, Any]:
        """Return the fields of the RobustTask that holds the parts."""
        raise NotImplementedError


@dataclass(frozen=True)
class GenevaTask(CamGenevaTask):
    """A wheel that turns by one of its `slots` for each turn of a driver, whose axis is `distance` from its own.

    `pin` and `bore` are diameters. `clearance` is left round the pin and the lock, and every dimension may be out by
    `tolerance`. Those that are not given are in proportion to the drive.
    """

    type: ClassVar[str] = "geneva"
    design_class = GeneratedDesign

    slots: int = 4
    distance: float = 60.0
    pin: float | None = None
    bore: float | None = None
    clearance: float | None = None
    tolerance: float | None = None

    def __post_init__(self) -> None:
        self._set("slots", validation.whole(self.slots, "slots", 3, 12))
        self._check_sizes("distance", "pin")
        self._check_sizes("bore", "clearance", "tolerance", zero=True)
        self._fields()

    def _fields(self) -> dict[str, Any]:
        # At the default distance of 60 mm, these come to 0.15 mm and 0.02 mm.
        clearance = _two_digits(self.distance / 400) if self.clearance is None else self.clearance
        tolerance = _two_digits(self.distance / 3000) if self.tolerance is None else self.tolerance
        return geneva_fields(self.slots, self.distance, self.pin, clearance, tolerance, self.bore)


@dataclass(frozen=True)
class CamTask(CamGenevaTask):
    """A disc cam that takes a sprung `follower` through a `programme` of [motion, angle, lift, law].

    A roller or a flat face slides along a line that passes the cam's axis by `offset`. A rocker swings its roller on an
    `arm`, and its lifts and `deviation` are degrees. Unless it is given, `base_radius` is the least that keeps
    `max_pressure_angle` and `min_curvature_radius`. The profile's arcs lead the follower to within `accuracy` mm. Every
    dimension may be out by `tolerance`, and the follower by `deviation`.
    """

    type: ClassVar[str] = "cam"
    design_class = GeneratedDesign

    programme: Sequence[Sequence[Any]]
    follower: str = "roller"
    base_radius: float | None = None
    roller_radius: float | None = None
    offset: float = 0.0
    arm: float = 50.0
    clockwise: bool = False
    bore: float | None = None
    max_pressure_angle: float = 30.0
    min_curvature_radius: float | None = None
    accuracy: float = 0.01
    tolerance: float = 0.02
    deviation: float | None = None

    def __post_init__(self) -> None:
        self._set("programme", checked_programme(self.programme))
        self._set("follower", validation.choice(self.follower, FOLLOWERS, "follower"))
        self._set("offset", validation.number(self.offset, "offset"))
        self._set("clockwise", validation.flag(self.clockwise, "clockwise"))
        self._check_sizes("base_radius", "roller_radius", "arm", "max_pressure_angle", "min_curvature_radius")
        self._check_sizes("accuracy", "deviation")
        self._check_sizes("bore", "tolerance", zero=True)
        if self.max_pressure_angle > 80:
            raise TaskError(f"max_pressure_angle is {self.max_pressure_angle:g}°, which would jam. Give 80° at most.")
        stroke, roller, base = self._unsized.programme.stroke, self._unsized.roller, self.base_radius
        if self.follower == "rocker" and stroke > WIDEST_SWING:
            raise TaskError(f"The programme swings the rocker by {stroke:g}°. Give lifts of {WIDEST_SWING}° at most.")
        if self.follower == "rocker" and roller >= self.arm:
            raise TaskError(f"roller_radius is {roller:g} mm, which reaches the pivot. Give a longer arm.")
        if base is not None and base <= self._offset_radius:
            raise TaskError(
                f"The follower passes beside the base circle. Give a base_radius above {self._offset_radius:.4g} mm, "
                "or a smaller offset."
            )
        if base is not None and (self.bore or 0) > WIDEST_BORE * base:
            room = WIDEST_BORE * base
            raise TaskError(f"bore is {self.bore:g} mm, and the base circle has room for {room:g} mm. Change one.")

    @property
    def least_curvature_radius(self) -> float:
        """The least radius of curvature that the profile may have, in mm."""
        cam = self._unsized
        return self.min_curvature_radius or _two_digits(cam.roller / 2 or cam.programme.stroke / 4)

    @cached_property
    def least_base_radius(self) -> float | None:
        """The radius of the smallest base circle that keeps the limits, or None if none does."""
        cam = self._unsized
        # A smaller one would leave no room for a shaft in proportion to the cam.
        floor = max(cam.roller, cam.programme.stroke * cam.lever / 2, 0.75 * (self.bore or 0))
        floor = max(floor, self.least_curvature_radius, 1.001 * self._offset_radius)
        return cam.least_base(self.max_pressure_angle, self.least_curvature_radius, floor)

    @cached_property
    def cam(self) -> Cam:
        """The exact cam. Raises TaskError if no base circle keeps the limits."""
        base = self.base_radius or self.least_base_radius
        if base is None:
            raise TaskError(
                f"No base circle keeps the pressure angle within {self.max_pressure_angle:g}° and the radius of "
                f"curvature above {self.least_curvature_radius:g} mm. Raise max_pressure_angle, "
                "or give smaller lifts or longer segments."
            )
        return replace(self._unsized, base=base)

    @property
    def shaft(self) -> float:
        """The diameter of the cam's bore, which by default is half the base radius."""
        return _two_digits(0.5 * self.cam.base) if self.bore is None else self.bore

    def place(self, angle: float) -> str:
        """Return a cam angle in degrees and its segment, in words for a message."""
        number = 1 + sum(bound < math.radians(angle) - 1e-9 for bound in self._unsized.programme.bounds[1:-1])
        return f"{angle:.1f}°, in segment {number}"

    @property
    def remedy(self) -> str:
        """The advice that ends a message about a cam that breaks a limit."""
        least = self.least_base_radius
        return f"A base_radius of {least:.4g} mm keeps the limits." if least else "Give smaller lifts or more angle."

    @cached_property
    def _unsized(self) -> Cam:
        """The cam with its programme and follower, before its base radius is chosen."""
        programme = Programme(self.programme)
        cam = Cam(programme, self.follower, 0.0, 0.0, self.offset, self.arm, -1 if self.clockwise else 1)
        # The default roller is in proportion to the rocker's arm, or to the stroke.
        usual = _two_digits(0.16 * self.arm if self.follower == "rocker" else 0.4 * programme.stroke)
        return cam if self.follower == "flat" else replace(cam, roller=self.roller_radius or usual)

    @property
    def _offset_radius(self) -> float:
        """The base radius at which the roller's lowest place is level with the cam's axis."""
        cam = self._unsized
        return 0.0 if self.follower == "flat" else abs(cam.follower_point(0.0)[0].real) - cam.roller

    def _fields(self) -> dict[str, Any]:
        cam, figures = self.cam, self.cam.figures
        if figures["curvature_radius"] <= 1e-4 * cam.base:
            raise TaskError(
                f"The cam is undercut at {self.place(figures['curvature_radius_at'])}: its profile would cross itself. "
                + self.remedy
            )
        if figures["pressure_angle"] > 85:
            raise TaskError(f"The follower would jam at {self.place(figures['pressure_angle_at'])}. {self.remedy}")
        deviation = self.deviation or _two_digits(cam.programme.stroke / 100)
        return cam_fields(cam, self.accuracy, self.shaft, self.tolerance, deviation)


def _two_digits(size: float) -> float:
    """Round a default size to two significant digits, so that it reads well in a drawing."""
    return float(f"{size:.2g}")
