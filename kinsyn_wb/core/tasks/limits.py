"""The limits that a planar linkage has to keep, as the user states them.

This module only checks that they make sense. `judge/size_limits` and `judge/motion_limits` hold a linkage against them.
"""

from __future__ import annotations

import dataclasses
import math
from typing import Any, Callable, Tuple

from .. import validation
from ..errors import TaskError
from .base import plain

Polygon = Tuple[Tuple[float, ...], ...]
MOST_CORNERS = 2000  # of all the polygons of one limit
CONDITIONS = ("input_speed", "load")  # what the upper bounds are measured under; not limits themselves
_ALWAYS_WRITTEN = ("min_transmission_angle", "max_link_ratio", "link_length", "fixed_pivots")


@dataclasses.dataclass(frozen=True)
class Limits:
    """What makes a linkage usable. None switches a limit off.

    `crank` asks for an input that turns fully; "auto" asks it for a closed path only. `min_transmission_angle`, in
    degrees, holds over the working range, which is the whole turn when a crank is asked for. `max_link_ratio` bounds
    the longest bar or tracer arm over the shortest bar. `link_length` is [min, max] in mm for every bar, the ground
    included. `fixed_pivots` prescribes one ground pivot or both, the input's first.

    Over the working range the moving links stay inside the polygons of `keep_in` and clear of those of `keep_out`.
    `pivot_regions` gives a polygon, or None, for one ground pivot or both. `max_speed` (mm/s) and `max_acceleration`
    (mm/s²) hold for the tracer at `input_speed` (rpm). `max_torque` (N·mm) holds for the input, under a `load` on the
    tracer: so many N against its motion, or a force [x, y]. With no tracer, the output's pin stands for it.
    """

    crank: bool | str | None = "auto"
    min_transmission_angle: float | None = 30.0
    max_link_ratio: float | None = 10.0
    link_length: tuple[float, ...] | None = None
    fixed_pivots: tuple[tuple[float, ...], ...] | None = None
    keep_in: tuple[Polygon, ...] | None = None
    keep_out: tuple[Polygon, ...] | None = None
    pivot_regions: tuple[Polygon | None, ...] | None = None
    max_speed: float | None = None
    max_acceleration: float | None = None
    max_torque: float | None = None
    input_speed: float | None = 60.0
    load: float | tuple[float, ...] | None = None

    def __new__(cls, *args: Any, **kwargs: Any) -> Any:
        validation.record(kwargs, "limits", [field.name for field in dataclasses.fields(cls)])
        return super().__new__(cls)

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if value is not None:
                object.__setattr__(self, field.name, CHECKS[field.name](value, f"limits.{field.name}"))
        if self.max_torque and self.load is None:
            raise TaskError("limits.max_torque needs limits.load: the force on the tracer in N, or as [x, y].")
        if self.fixed_pivots and len(self.fixed_pivots) == 2 and self.link_length:
            ground, (least, most) = math.dist(*self.fixed_pivots), self.link_length
            if not least * (1 - 1e-12) <= ground <= most * (1 + 1e-12):
                raise TaskError(
                    f"limits.fixed_pivots are {ground:g} mm apart, but limits.link_length allows {least:g} to "
                    f"{most:g} mm for every bar, the ground included. Move a pivot, or widen link_length."
                )

    @property
    def angular_velocity(self) -> float:
        """The input's angular velocity in rad/s."""
        return (self.input_speed or 60) * math.pi / 30

    @classmethod
    def of(cls, value: Any) -> Limits:
        """Return Limits as they are, or read them from a dictionary. None gives the defaults."""
        if isinstance(value, cls):
            return value
        return cls(**validation.record({} if value is None else value, "limits", CHECKS))

    def to_dict(self) -> dict[str, Any]:
        """Return the limits in the task format. Apart from a basic few, those at their defaults are left out."""
        given = [field.name for field in dataclasses.fields(self) if getattr(self, field.name) != field.default]
        return {name: plain(getattr(self, name)) for name in CHECKS if name in given or name in _ALWAYS_WRITTEN}

    def check_mechanism(self, mechanism: str, crank: bool) -> None:
        """Refuse limits that no mechanism of this type can meet, whatever its target."""
        if mechanism == "slider-crank" and len(self.fixed_pivots or ()) == 2:
            raise TaskError("limits.fixed_pivots gives two pivots, and a slider-crank has one. Give the input's only.")
        if mechanism == "slider-crank" and any((self.pivot_regions or ())[1:]):
            raise TaskError("limits.pivot_regions has a region for a second pivot, and a slider-crank has one pivot.")
        if not crank:
            return
        angle = math.radians(self.min_transmission_angle or 0)
        # A four-bar's diagonal runs between the difference and the sum of its ground and crank, and those two can
        # be in the ratio tan(μ/2) at most. A slider-crank does best with no offset.
        needed = 1 / (math.tan(math.pi / 4 - angle / 2) if mechanism == "four-bar" else math.cos(angle))
        least, most = self.link_length or (0, 0)
        ratios = {"max_link_ratio": self.max_link_ratio or math.inf, "link_length": most / least if least else math.inf}
        for name, ratio in ratios.items():
            if ratio < needed * (1 - 1e-9):
                raise TaskError(
                    f"limits.{name} and limits.min_transmission_angle contradict each other: a crank that keeps "
                    f"{math.degrees(angle):g}° needs a longest bar {needed:.3g} times its shortest, and {name} allows "
                    f"{ratio:.3g}. Widen {name}, lower the angle, or switch limits.crank off."
                )


def _crank(value: Any, where: str) -> bool | str:
    return "auto" if isinstance(value, str) and value == "auto" else validation.flag(value, where)


def _angle(value: Any, where: str) -> float:
    angle = validation.number(value, where)
    if not 0 <= angle < 90:
        raise TaskError(f"{where} is {angle:g}°. Give an angle from 0 to below 90, the best that there is.")
    return angle


def _ratio(value: Any, where: str) -> float:
    ratio = validation.number(value, where)
    if ratio < 1:
        raise TaskError(
            f"{where} is {ratio:g}, but the longest bar is never shorter than the shortest. Give 1 or more."
        )
    return ratio


def _lengths(value: Any, where: str) -> tuple[float, ...]:
    least, most = validation.row(value, ("min", "max"), where)
    if least < 0 or most <= 0:
        raise TaskError(f"{where} is [{least:g}, {most:g}]. Give lengths above zero.")
    if least > most:
        raise TaskError(f"{where} has its minimum, {least:g} mm, above its maximum, {most:g} mm. Swap them.")
    return least, most


def checked_pivots(value: Any, where: str) -> tuple[tuple[float, ...], ...] | None:
    """Return one or two different points [x, y], or None for an empty list."""
    pivots = validation.rows(validation.items(value, where, "a list of one or two [x, y]", 2), ("x", "y"), where)
    if len(pivots) == 2 and pivots[0] == pivots[1]:
        raise TaskError(f"{where} gives the same point twice. Move one pivot.")
    return pivots or None


def _polygon(value: Any, where: str) -> Polygon:
    """Return at least three corners that are not on one line."""
    rows = validation.items(value, where, "a polygon: a list of [x, y]", MOST_CORNERS)
    corners = tuple(validation.row(row, ("x", "y"), f"{where}, corner {index}") for index, row in enumerate(rows, 1))
    arms = [complex(*corner) - complex(*corners[0]) for corner in corners]
    area = sum(abs((one.conjugate() * other).imag) for one, other in zip(arms, arms[1:]))
    if not area > 1e-12 * max(map(abs, arms), default=0) ** 2:
        raise TaskError(f"{where} encloses nothing. Give at least three corners that are not on one line.")
    return corners


def _polygons(value: Any, where: str) -> tuple[Polygon, ...] | None:
    entries = validation.items(value, where, "a list of polygons", MOST_CORNERS // 3)
    polygons = tuple(_polygon(entry, f"{where}, polygon {index}") for index, entry in enumerate(entries, 1))
    if sum(map(len, polygons)) > MOST_CORNERS:
        raise TaskError(f"{where} has more than {MOST_CORNERS:,} corners. Simplify its outlines.")
    return polygons or None


def _pivot_regions(value: Any, where: str) -> tuple[Polygon | None, ...] | None:
    entries = enumerate(validation.items(value, where, "a polygon or null for one pivot or both", 2), 1)
    regions = tuple(None if entry is None else _polygon(entry, f"{where}, polygon {index}") for index, entry in entries)
    return regions if any(regions) else None


def _positive(value: Any, where: str) -> float:
    number = validation.number(value, where)
    if number <= 1e-12:
        raise TaskError(f"{where} is {number:g}. Give more than 0.")
    return number


def _load(value: Any, where: str) -> float | tuple[float, ...]:
    """Return a positive force in N against the motion, or a force [x, y]."""
    if not hasattr(value, "__len__") or isinstance(value, str):
        return _positive(value, where)
    force = validation.row(value, ("x", "y"), where)
    _positive(math.hypot(*force), f"The size of {where}")
    return force


CHECKS: dict[str, Callable[[Any, str], Any]] = {
    "crank": _crank,
    "min_transmission_angle": _angle,
    "max_link_ratio": _ratio,
    "link_length": _lengths,
    "fixed_pivots": checked_pivots,
    "keep_in": _polygons,
    "keep_out": _polygons,
    "pivot_regions": _pivot_regions,
    **dict.fromkeys(("max_speed", "max_acceleration", "max_torque", "input_speed"), _positive),
    "load": _load,
}
