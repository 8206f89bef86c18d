"""The shapes of a system's parts for one set of parameter values, and where each stands along the driver's travel.

The motion is simulated once, and then interpolated. If every part ends the run looking as it began, as a Geneva wheel
does after one index, the run repeats and the input has no end. The solids, the 3D preview and the thumbnails are all
made from this model.
"""

from __future__ import annotations

import cmath
import math
from functools import cached_property
from typing import Mapping, NamedTuple, Sequence

import numpy as np

from ...core.arrays import BoolArray, ComplexArray
from ...core.contact.shapes import Shape
from ...core.contact.system import Body
from ...core.tasks import RobustTask
from ..common.movable import Travel
from ..common.style import GROUND_COLOUR, INPUT_COLOUR, Colour, nth_colour

_ALIKE = 0.02  # of a part's size: how far play may leave it from a position that looks like its first


def colours_of(task: RobustTask) -> dict[str, Colour]:
    """Return orange for the driver, grey for what is fixed, and a colour of its own for each other part."""
    driven = [name for name, part in task.parts.items() if part.motion != "fixed" and name != task.driver]
    own = {name: nth_colour(number) for number, name in enumerate(driven)}
    return {**dict.fromkeys(task.parts, GROUND_COLOUR), **own, task.driver: INPUT_COLOUR}


class Island(NamedTuple):
    """One connected patch of a part on one level. `loops` number its outlines, the outer one first."""

    level: int
    loops: tuple[int, ...]


class ContactMember:
    """One part of the system. Its points are x + iy in mm, in its own frame. `loops` are indices of its outlines."""

    def __init__(self, body: Body, shape: Shape, colour: Colour) -> None:
        self.body, self.shape, self.colour = body, shape, colour

    @cached_property
    def islands(self) -> list[Island]:
        """The part's connected patches. An outline inside an even number of others on its level starts one."""
        levels = [outline.level for outline in self.body.part.outlines]
        probes = self.shape.middle[self.body.firsts, 0]
        inside = np.array([self.holds([loop], probes) for loop in range(len(levels))])
        inside &= np.equal.outer(levels, levels) & ~np.eye(len(levels), dtype=bool)
        depths = inside.sum(axis=0)
        return [
            Island(levels[loop], (loop, *np.flatnonzero(inside[loop] & (depths == depths[loop] + 1)).tolist()))
            for loop in np.flatnonzero(depths % 2 == 0).tolist()
        ]

    def holds(self, loops: Sequence[int], points: ComplexArray) -> BoolArray:
        """Return which of the points lie inside an odd number of these outlines, and so in the material."""
        return self.shape.holds(points, np.isin(self.body.loops, np.asarray(loops)))

    def rim(self, loops: Sequence[int], count: int = 17) -> ComplexArray:
        """Return points along these outlines, `count` to an edge."""
        return np.asarray(self.shape.points(count)[:, np.isin(self.body.loops, np.asarray(loops)), 0].T.ravel())

    def frame(self, position: float) -> tuple[complex, complex]:
        """Return its origin and the direction of its x axis in the system's plane, at a position in degrees or mm."""
        turn, shift = self.body.pose(self.shape, position / self.body.unit)
        return complex(shift[0]), complex(turn)

    def step(self, moved: float) -> float | None:
        """Return the move near `moved` after which it looks as it did, such as a Geneva's index; None if none."""
        if abs(moved) * self.body.lever / self.body.unit < _ALIKE * self.body.size:
            return 0.0
        if not self.body.turns:
            return None
        corners = (self.shape.start + self.shape.end)[:, 0] / 2  # for a circle, its centre
        turned = corners * cmath.exp(1j * math.radians(moved))
        nearest = corners[np.abs(turned[:, None] - corners).argmin(axis=1)]
        if np.abs(nearest - turned).max() > _ALIKE * self.body.size:
            return None
        return moved + math.degrees(cmath.phase((nearest * turned.conj()).sum()))


class ContactModel:
    """The parts and the simulated run of a task, at the nominal values or with some `values` changed.

    Raises TaskError if the system cannot start.
    """

    def __init__(self, task: RobustTask, values: Mapping[str, float] | None = None) -> None:
        self.task, self.values, self.run = task, values, task.simulate(values)
        self.travelled, self.members = self.run.travelled, {}
        for body, shape in zip(task.system.bodies, task.system.shapes(task.system.row(values))):
            self.members[body.name] = ContactMember(body, shape, colours_of(task)[body.name])
        self._steps = self._steps_per_run()
        self.repeats, driver, last = bool(self._steps), self.run.positions[task.driver], float(self.travelled[-1])
        # Whole turns start again even if the play lies otherwise at their end, since they cannot run backwards.
        turns = abs(driver[-1] - driver[0]) / 360 if task.system.bodies[0].turns and self.run.jam is None else 0.0
        whole = turns > 0.5 and abs(turns - round(turns)) < 1e-9
        self.travel = Travel(0.0, last, self.repeats or bool(whole), task.parts[task.driver].unit)

    def reached(self, value: float) -> float:
        """Return where the input comes to rest when it is moved towards `value`."""
        if not math.isfinite(value):
            return 0.0
        return value if self.repeats else min(max(value, 0.0), self.travel.last)

    def positions(self, value: float) -> dict[str, float]:
        """Return each part's position in degrees or mm, once the driver has travelled by `value`."""
        value, length = self.reached(value), self.travel.last
        runs = 0 if 0 <= value <= length else math.floor(value / length)
        return {
            name: float(np.interp(value - runs * length, self.travelled, column)) + runs * self._steps.get(name, 0.0)
            for name, column in self.run.positions.items()
        }

    def jam_in_words(self) -> str:
        """Return a sentence if the run ends in a jam, and otherwise an empty string."""
        if self.run.jam is None:
            return ""
        cause = f": {self.run.blocked}" if self.run.blocked else ""
        return f"It jams with {self.task.driver} at {self.run.jam:.4g}{self.travel.unit}{cause}."

    def _steps_per_run(self) -> dict[str, float]:
        """Return how far each part moves in one run, if the next run would repeat it; otherwise nothing."""
        moved = {name: float(column[-1] - column[0]) for name, column in self.run.positions.items()}
        if self.run.jam is not None or not self.travelled[-1] > 0:
            return {}
        steps = {name: self.members[name].step(move) for name, move in moved.items()}
        driver = steps[self.task.driver]
        if None in steps.values() or abs((driver or 0.0) - moved[self.task.driver]) > 1e-6:
            return {}
        return {name: step or 0.0 for name, step in steps.items()}
