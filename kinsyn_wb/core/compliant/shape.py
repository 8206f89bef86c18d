"""The shape of a compliant mechanism as it is cut from a sheet: thick bars, thin flexures and holes.

Both the beam model and the outline are made from this. Points are x + iy, in mm.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from .. import validation
from ..arrays import ComplexArray
from ..errors import TaskError
from ..linkage.model import GROUND

DRIVES = ("x", "y", "turn")
_SCREWS = (8.4, 6.4, 5.3, 4.3, 3.2, 2.7, 2.2, 1.7)  # clearance holes for M8 to M1.6


class Strip(NamedTuple):
    """A rectangle of this `width` round the line from `start` to `end`: a piece of a rigid link, or a flexure.

    `name` is the link that a thick one belongs to, or the kind of a flexure.
    """

    name: str
    start: complex
    end: complex
    width: float

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    @property
    def along(self) -> complex:
        """The unit vector from its start to its end."""
        return (self.end - self.start) / self.length

    def corners(self, beyond: float = 0.0) -> ComplexArray:
        """Return its four corners counter-clockwise, with each end moved out by `beyond`."""
        start, end, across = self.start - beyond * self.along, self.end + beyond * self.along, 0.5j * self.along
        return np.array([start, end, end, start]) + across * self.width * np.array([-1, -1, 1, 1])


def point_key(point: complex) -> complex:
    """Return a dictionary key that is equal for points that coincide. Adding π keeps round coordinates off the ties."""
    return complex(round(point.real + math.pi, 6), round(point.imag + math.pi, 6))


@dataclass
class CompliantShape:
    """Thick `bars` and thin `flexures`, joined where their ends meet.

    A flexure's root fillets are as large as it is thick.

    The point `handle` is driven along x or y, or turned, as `drive` says. The input goes from `rest` over its `travel`,
    in mm or degrees, and the handle goes the other way if `sense` is -1. `tip` is the point whose path matters.
    """

    bars: list[Strip] = field(default_factory=list)
    flexures: list[Strip] = field(default_factory=list)
    holes: list[tuple[complex, float]] = field(default_factory=list)  # centres and diameters
    handle: complex = 0j
    tip: complex = 0j
    drive: str = "x"
    sense: int = 1
    rest: float = 0.0
    travel: tuple[float, float] = (0.0, 1.0)

    def add_bars(self, link: str, width: float, *points: complex) -> None:
        """Add a bar of this link from each of the `points` to the next."""
        self.bars += [Strip(link, start, end, width) for start, end in zip(points, points[1:])]

    def add_hole(self, centre: complex, room: float) -> None:
        """Add the largest screw hole that leaves enough material in a bar that is `room` wide."""
        self.holes.append((centre, next((size for size in _SCREWS if size <= 0.45 * room), 0.4 * room)))

    def add_foot(self, root: complex, outwards: complex, width: float) -> complex:
        """Add a square of ground behind the root of a flexure that runs `outwards`.

        Return the centre of its screw hole.
        """
        middle = root - outwards * width / 2
        self.add_bars(GROUND, width, root, middle, root - outwards * width)
        self.add_hole(middle, width)
        return middle

    @property
    def size(self) -> complex:
        """The width and height of its bounding box, as x + iy."""
        corners = np.concatenate([bar.corners() for bar in self.bars])
        return complex(np.ptp(corners.real), np.ptp(corners.imag))

    def elbows(self) -> list[tuple[Strip, ComplexArray]]:
        """Return the quadrilaterals that fill the outside of each bend between bars, each with one of its bars."""
        meeting: dict[complex, list[Strip]] = {}
        for bar in self.bars:
            for outwards in (bar, bar._replace(start=bar.end, end=bar.start)):
                meeting.setdefault(point_key(outwards.start), []).append(outwards)
        found = []
        for bars in meeting.values():
            bars.sort(key=lambda bar: cmath.phase(bar.along))
            for one, other in zip(bars, bars[1:] + bars[:1]):
                gap = cmath.phase(other.along / one.along) % math.tau
                if gap > math.pi + 1e-6:
                    first, last = 0.5j * one.along * one.width, -0.5j * other.along * other.width
                    if abs(gap - 1.5 * math.pi) < 1e-6:
                        middle = first + last
                    else:
                        middle = one.along * cmath.exp(0.5j * gap) * (one.width + other.width) / 4
                    found.append((one, one.start + np.array([0, first, middle, last])))
        return found

    def to_dict(self) -> dict[str, Any]:
        """Return the shape as it is written in the result format."""

        def rows(bars: list[Strip]) -> list[list[Any]]:
            return [[bar.name, *_pair(bar.start), *_pair(bar.end), float(bar.width)] for bar in bars]

        return {
            "bars": rows(self.bars),
            "flexures": rows(self.flexures),
            "holes": [[*_pair(centre), float(size)] for centre, size in self.holes],
            "handle": _pair(self.handle),
            "tip": _pair(self.tip),
            "drive": self.drive,
            "sense": self.sense,
            "rest": self.rest,
            "travel": list(self.travel),
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> CompliantShape:
        """Read what `to_dict` writes."""
        names = list(cls.__dataclass_fields__)
        data = validation.record(data, "The shape", names, names)
        bars, flexures, holes = (validation.items(data[name], name, "a list of rows", 2000) for name in names[:3])
        if not bars or not flexures:
            raise TaskError("The shape needs bars and flexures.")
        circles = [validation.row(row, ("x", "y", "diameter"), "A hole") for row in holes]
        first, last = validation.row(data["travel"], ("first", "last"), "travel")
        return cls(
            [_bar(row) for row in bars],
            [_bar(row) for row in flexures],
            [(complex(x, y), size) for x, y, size in circles],
            complex(*validation.row(data["handle"], ("x", "y"), "handle")),
            complex(*validation.row(data["tip"], ("x", "y"), "tip")),
            validation.choice(data["drive"], DRIVES, "drive"),
            -1 if validation.number(data["sense"], "sense") < 0 else 1,
            validation.number(data["rest"], "rest"),
            (first, last),
        )


def _pair(point: complex) -> list[float]:
    return [float(point.real), float(point.imag)]


def _bar(row: Any) -> Strip:
    """Read one strip from its row [name, x0, y0, x1, y1, width] in the result format."""
    entries = validation.items(row, "A bar", "a name and five numbers", 6)
    x0, y0, x1, y1, width = validation.row(entries[1:], ("x0", "y0", "x1", "y1", "width"), "A bar")
    if width <= 0 or (x0, y0) == (x1, y1):
        raise TaskError("A bar of the shape has no width or no length.")
    return Strip(str(entries[0]), complex(x0, y0), complex(x1, y1), width)
