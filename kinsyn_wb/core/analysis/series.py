"""Position, velocity, acceleration and force against the input angle, as named series.

The charts ask `SeriesSampler` for one series at a time, and `analyse` returns them all as an `Analysis`. A name says
what it is of and which quantity it is: "C.vx", "rocker.angle", "input_torque". The input turns steadily, at the loads'
speed.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from .. import validation
from ..arrays import RealArray
from ..design import text_table
from ..errors import TaskError
from ..files.writing import write_table
from ..linkage.model import GROUND
from ..linkage.motion import Motion
from ..linkage.positions import Positions, Rates
from .forces import RADIANS_A_SECOND, Forces, forces, input_torque
from .loads import Loads
from .velocities import mechanical_advantage, point_rates, usual_output

MOST_ANGLES = 100_000
AT_LIMIT = 1e-7  # degrees: an input angle that is this near to a limit is at it, but for rounding
_PER_SECOND = ("", "/s", "/s^2")
_JOINT_PARTS = (("x", "y"), ("vx", "vy", "speed"), ("ax", "ay", "acceleration"))
_LINK_PARTS = ("angle", "angular_velocity", "angular_acceleration")
_SLIDE_PARTS = ("slide", "slide_velocity", "slide_acceleration")


class Series(NamedTuple):
    """One quantity, with a value for each input angle."""

    name: str
    unit: str
    values: RealArray


class SeriesSampler:
    """Works out series at a row of input angles, each when it is asked for.

    `order` is 0 for position, 1 for velocity and 2 for acceleration.
    """

    def __init__(self, motion: Motion, angles: RealArray, loads: Loads) -> None:
        loads.check(motion.linkage)
        self.motion, self.linkage, self.angles, self.loads = motion, motion.linkage, angles, loads
        self._speed = loads.speed * RADIANS_A_SECOND
        # At a limit the rates have no bound, and rounding alone would decide their values.
        stuck = (angles < motion.lower + AT_LIMIT) | (angles > motion.upper - AT_LIMIT)
        self._free = np.where(stuck, np.nan, angles)

    @cached_property
    def _positions(self) -> Positions:
        return self.motion.at(self.angles)

    @cached_property
    def rates(self) -> Rates:
        return self.motion.rates(self._free)

    @cached_property
    def _forces(self) -> Forces:
        return forces(self.motion, self._free, self.loads)

    def joint(self, joint: str, order: int) -> list[Series]:
        """Return the x and y of a joint's position, velocity or acceleration, and the magnitude of the last two."""
        if order:
            vector = self._speed**order * (self.rates.velocity, self.rates.acceleration)[order - 1](joint)
        else:
            vector = self._positions.joint(joint)
        parts = zip(_JOINT_PARTS[order], (vector.real, vector.imag, np.abs(vector)))
        return [Series(f"{joint}.{part}", "mm" + _PER_SECOND[order], values) for part, values in parts]

    def link(self, link: str, order: int) -> list[Series]:
        """Return a link's angle in degrees, or its angular velocity or acceleration in radians and seconds."""
        name = f"{link}.{_LINK_PARTS[order]}"
        if not order:
            return [Series(name, "deg", self._angle_of(link))]
        rate = self.rates.links[link][2 * order - 1] + 0 * self._free
        return [Series(name, "rad" + _PER_SECOND[order], self._speed**order * rate)]

    def slide(self, index: int, order: int) -> list[Series]:
        """Return how a slider moves along its guide, from the first position."""
        slider = self.linkage.sliders[index]
        positions = self.rates.positions if order else self._positions
        point, (origin, turn) = positions.joint(slider.joint), positions.frame(slider.guide)
        if order:
            # Against the guide's point under it. The Coriolis part lies across the track, and drops out.
            own, under = (point_rates(self.rates, link, point)[order - 1] for link in (slider.link, slider.guide))
            vector = self._speed**order * (own - under)
        else:
            first_origin, first_turn = self.motion.at(0.0).frame(slider.guide)
            vector = point - origin - turn * (self.linkage.point(slider.joint) - first_origin) / first_turn
        values = (vector * np.conj(turn * self.motion.shapes.tracks[index].along)).real
        return [Series(f"{self._slider_name(index)}.{_SLIDE_PARTS[order]}", "mm" + _PER_SECOND[order], values)]

    def transmission(self) -> list[Series]:
        return [Series("transmission_angle", "deg", self.motion.transmission_angle(self.angles))]

    def advantage(self, output: str) -> list[Series]:
        values, unit = mechanical_advantage(self.motion, self.rates, output)
        return [Series("mechanical_advantage", unit, values)]

    def torque(self) -> list[Series]:
        return [Series("input_torque", "N*mm", input_torque(self.motion, self._free, self.loads))]

    def pin(self, joint: str) -> list[Series]:
        """Return the magnitude of a pin's force on each of its links."""
        return [Series(f"{joint}.force.{link}", "N", np.abs(force)) for link, force in self._forces.pins[joint].items()]

    def slider_load(self, index: int) -> list[Series]:
        """Return what the guide puts on the sliding link: a force to the left of the track, and a couple."""
        held, name = self._forces.sliders[index], self._slider_name(index)
        turn = self.rates.positions.frame(self.linkage.sliders[index].guide)[1]
        normal = (held.force * np.conj(turn * self.motion.shapes.tracks[index].along)).imag
        return [Series(f"{name}.normal_force", "N", normal), Series(f"{name}.moment", "N*mm", held.moment)]

    def everything(self, output: str) -> Iterator[Series]:
        """Yield every series of the linkage. The mechanical advantage is that at `output`."""
        linkage, orders = self.linkage, range(3)
        yield from (*self.transmission(), *self.advantage(output), *self.torque())
        for joint in linkage.joints:
            if joint not in linkage.links[GROUND]:
                yield from (series for order in orders for series in self.joint(joint, order))
        for link in linkage.links:
            if link != GROUND:
                yield from (series for order in orders for series in self.link(link, order))
        for index in range(len(linkage.sliders)):
            yield from (series for order in orders for series in self.slide(index, order))
            yield from self.slider_load(index)
        for joint in linkage.pins:
            yield Series(f"{joint}.force", "N", self._forces.pin_load(joint))
            for link, force in self._forces.pins[joint].items():
                yield Series(f"{joint}.fx.{link}", "N", force.real)
                yield Series(f"{joint}.fy.{link}", "N", force.imag)

    def _slider_name(self, index: int) -> str:
        links = [slider.link for slider in self.linkage.sliders[: index + 1]]
        count = links.count(links[-1])
        return links[-1] if count == 1 else f"{links[-1]}#{count}"

    def _angle_of(self, link: str) -> RealArray:
        """Return the link's angle with its whole turns, which are counted over the travel and not between samples."""
        inputs, swept = _whole_travel(self.motion)
        along = np.angle(swept.frame(link)[1])
        inputs, along = inputs[np.isfinite(along)], np.degrees(np.unwrap(along[np.isfinite(along)]))
        along -= 360 * np.round(np.interp(0, inputs, along) / 360)
        if self.motion.turns_fully:
            laps, rest = np.divmod(self.angles, self.motion.period)
            rough = np.interp(rest, inputs, along) + laps * (along[-1] - along[0])
        else:
            rough = np.interp(self.angles, inputs, along)
        angle = np.angle(self._positions.frame(link)[1], deg=True)
        return np.asarray(angle + 360 * np.round((rough - angle) / 360))


class Analysis(Mapping):  # type: ignore[type-arg]
    """Arrays by name, each with one value for each of `angles`, in the unit that `units` gives.

    A value is NaN where the linkage cannot go, or where a dead position leaves it without bound.
    """

    def __init__(self, motion: Motion, angles: Any, loads: Loads, output: str | None = None) -> None:
        self.angles = _checked_angles(angles)
        self.loads = loads
        with np.errstate(all="ignore"):
            chosen = usual_output(motion.linkage) if output is None else output
            found = list(SeriesSampler(motion, self.angles, loads).everything(chosen))
        self.units = {series.name: series.unit for series in found}
        self._values = {series.name: np.array(series.values, float) for series in found}

    def __getitem__(self, name: str) -> RealArray:
        try:
            return self._values[validation.choice(name, self._values, "A series")]
        except TaskError as error:
            raise KeyError(str(error)) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        rows = [[name, self.units[name], *self._extremes(values)] for name, values in self._values.items()]
        title = f"{len(self.angles)} input angles from {self.angles[0]:g}° to {self.angles[-1]:g}°"
        table = text_table(["series", "unit", "least", "at", "most", "at"], rows)
        return f"{title}, at {self.loads.speed:g} rpm\n{table}"

    def write_csv(self, path: str | os.PathLike[str], names: Iterable[str] | None = None) -> None:
        """Write the input angle and the named series, or all. OSError leaves any earlier file as it was."""
        given = list(self) if names is None else validation.items(names, "names", "a list of series", MOST_ANGLES)
        chosen = [validation.choice(name, self._values, "A series") for name in given]
        header = [f"{name} ({self.units[name]})" if self.units[name] else name for name in chosen]
        write_table(path, ["input_angle (deg)", *header], zip(self.angles, *(self._values[name] for name in chosen)))

    def _extremes(self, values: RealArray) -> list[str]:
        if np.isnan(values).all():
            return ["-"] * 4
        places = np.nanargmin(values), np.nanargmax(values)
        return [text for at in places for text in (f"{round(values[at], 9) + 0:.4g}", f"{self.angles[at]:.4g}°")]


def even_angles(first: float, last: float, step: float = 1.0) -> RealArray:
    """Return even input angles, `step` degrees apart over a turn or more, and as many over a shorter range."""
    return np.linspace(first, last, round(max(abs(last - first), 360) / step) + 1)


@lru_cache(maxsize=4)  # a chart's cursor asks again at every step
def _whole_travel(motion: Motion) -> tuple[RealArray, Positions]:
    angles = motion.sweep(721)
    return angles, motion.at(angles)


def _checked_angles(angles: Any) -> RealArray:
    given = validation.items(angles, "angles", "a list of input angles in degrees", MOST_ANGLES)
    if not given:
        raise TaskError("angles is empty. Give at least one input angle, or leave it out.")
    return np.array(validation.column(given, "angles", len(given), "angle"))
