"""A system of parts with their formulas parsed. It turns parameter values into shapes, and knows which parts can meet.

Each part has one degree of freedom, its position. Inside this package that is in radians for a turning part and in mm
for a sliding one. Multiplying by `units` gives the user's degrees and mm, and by `levers` the travel of its rim in mm.
"""

from __future__ import annotations

import math
from itertools import combinations
from typing import Mapping, Sequence

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..errors import TaskError
from ..formula import Coordinate
from .model import ContactPart, PartOutline, Range, Row, Value
from .shapes import Shape, crossings

Parts = Mapping[str, ContactPart]


class Body:
    """A part with its formulas parsed, and the facts about its edges that do not change with the parameters.

    For each edge, `loops` has the index of its outline, `levels` its level, `before` the edge that precedes it, and
    `sides` +1 if the material is on its left. `firsts` has each outline's first edge. `lever` is how far the part's
    furthest point moves for a unit of its position, in mm.
    """

    def __init__(self, name: str, part: ContactPart, names: Sequence[str], nominal: Mapping[str, RealArray]) -> None:
        self.name, self.part, self.turns = name, part, part.motion == "turn"
        self.unit = math.degrees(1) if self.turns else 1.0
        self._frame = _parsed((*part.origin, part.direction), names, f"The origin or direction of {name}")
        self._rows = []
        for number, outline in enumerate(part.outlines, 1):
            rows, where = outline.corners or [outline.circle or ()], f"Part {name}, outline {number}"
            self._rows.append([_parsed(row, names, f"{where}, edge {index}") for index, row in enumerate(rows, 1)])
        counts = [outline.count for outline in part.outlines]
        self.loops = np.repeat(np.arange(len(counts)), counts)
        self.firsts = np.cumsum([0, *counts[:-1]])
        self.levels = np.array([outline.level for outline in part.outlines])[self.loops]
        self.before = np.concatenate([first + np.roll(np.arange(n), 1) for first, n in zip(self.firsts, counts)])
        self.sides = np.ones(len(self.loops))
        drawn = self.shape(nominal, 1)
        self._check(drawn)
        self.sides = self._sides(drawn)
        self.nominal = self.shape(nominal, 1)
        points = self.nominal.points(9)
        self.size = float(max(np.ptp(points.real), np.ptp(points.imag)))
        self.lever = float(np.abs(points).max()) if self.turns else 1.0

    def shape(self, values: Mapping[str, RealArray], count: int) -> Shape:
        """Return its shape for `count` sets of values. `values` maps each name to a number or an array (count,)."""
        zero = np.zeros(count)
        with np.errstate(all="ignore"):
            x, y, direction = (formula(values) + zero for formula in self._frame)
            edges = [
                _edges(outline, [[formula(values) + zero for formula in row] for row in rows])
                for outline, rows in zip(self.part.outlines, self._rows)
            ]
            slide = np.exp(1j * np.radians(direction)) if self.part.motion == "slide" else 0j * direction
            return Shape.of(x + 1j * y, slide, np.concatenate(edges, axis=1), self.sides)

    def pose(self, shape: Shape, position: float | RealArray) -> tuple[complex | ComplexArray, ComplexArray]:
        """Return the rotation, as a unit complex number, and the shift that take the part's frame to the system's."""
        if self.turns:
            return np.exp(1j * position), shape.origin
        return 1.0, shape.origin + position * shape.slide

    def edge_name(self, edge: int) -> str:
        """Return an edge's label, or else its number in words, for a message."""
        outline, index = self.part.outlines[self.loops[edge]], int(edge - self.firsts[self.loops[edge]])
        if outline.labels:
            return outline.labels[index % len(outline.labels)]
        own = "the circle" if outline.circle else f"edge {index + 1}"
        return f"{own} of outline {self.loops[edge] + 1}" if len(self.firsts) > 1 else own

    def _check(self, shape: Shape) -> None:
        """Raise TaskError if the shape is not finite, has an edge of no length, or crosses itself."""
        if not np.isfinite(shape.origin + shape.slide).all():
            raise TaskError(f"The origin or direction of {self.name} is not finite. Check its formula.")
        lengths = np.abs(shape.end - shape.start)[:, 0]
        bad = ~np.isfinite(shape.middle + shape.normal)[:, 0] | (np.abs(shape.half_angle[:, 0]) > math.pi - 1e-6)
        for edge in np.flatnonzero(bad | (lengths < 1e-9 * np.nanmax(lengths, initial=0)))[:1]:
            raise TaskError(
                f"Part {self.name}: {self.edge_name(edge)} has no length, or no finite shape. Check its corners, and "
                "that an arc's third point lies between them."
            )
        pairs = np.array([pair for pair in combinations(range(len(lengths)), 2) if np.ptp(self.levels[[*pair]]) == 0]).T
        with np.errstate(all="ignore"):
            crossed = crossings(shape, shape, pairs, np.ones(1), np.zeros(1))[:, 0]
        for one, other in pairs.T[crossed][:1]:
            raise TaskError(
                f"Part {self.name} crosses itself: {self.edge_name(one)} crosses {self.edge_name(other)}. Redraw it so "
                "that its outlines on one level stay apart."
            )

    def _sides(self, shape: Shape) -> RealArray:
        """Return +1 for each edge that has the material on its left, and -1 for the others."""
        beside = shape.middle - 1e-5 * shape.reach * shape.normal
        longest = [first + shape.reach[self.loops == loop].argmax() for loop, first in enumerate(self.firsts)]
        left = [shape.holds(beside[edge], self.levels == self.levels[edge])[0] for edge in longest]
        return np.where(left, 1.0, -1.0)[self.loops]


class System:
    """All the parts of a task, with the `nominal` values and the `lower` and `upper` tolerances of its parameters.

    `bodies` begin with the driver, and go on in the order in which its motion reaches them. `movable` has the indices
    of those that can be pushed. `pairs` has the indices of each two that share a level, with the pushed one second.
    `size` is a typical length in mm, from the driver and the first part that it meets.
    """

    def __init__(
        self, parameters: Mapping[str, Range], definitions: Mapping[str, Value], parts: Parts, driver: str
    ) -> None:
        self.names, names = list(parameters), set(parameters)
        self.nominal = np.array([parameter.nominal for parameter in parameters.values()], float)
        self.lower = np.array([parameter.lower for parameter in parameters.values()], float)
        self.upper = np.array([parameter.upper for parameter in parameters.values()], float)
        self._definitions = {}
        for name, value in definitions.items():
            self._definitions[name] = Coordinate(value, names, f"The definition of {name}")
            names.add(name)
        levels = {name: {outline.level for outline in part.outlines} for name, part in parts.items()}
        order = [driver]
        for name in order:
            if parts[name].motion != "fixed":
                order += [other for other in parts if other not in order and levels[other] & levels[name]]
        for name in (name for name in parts if name not in order):
            advice = "Put one of its outlines on another part's level."
            raise TaskError(f"Nothing that moves can touch part {name}. {advice}")
        nominal = self._values(self.nominal[None])
        self.bodies = [Body(name, parts[name], sorted(names), nominal) for name in order]
        self.movable = [index for index, name in enumerate(order) if index and parts[name].motion != "fixed"]
        self.pairs: list[tuple[int, int]] = []
        for (first, one), (second, other) in combinations(enumerate(order), 2):
            if levels[one] & levels[other] and (parts[one].motion != "fixed" or parts[other].motion != "fixed"):
                self.pairs.append((first, second) if second in self.movable else (second, first))
        self.units, self.levers = np.array([(body.unit, body.lever) for body in self.bodies]).T
        self.start = np.array([body.part.start for body in self.bodies]) / self.units
        self.size = min(max(body.size for body in self.bodies[:2]), 3 * self.bodies[0].size)

    def index(self, name: str) -> int:
        """Return a part's index in `bodies`."""
        return [body.name for body in self.bodies].index(name)

    def shapes(self, sets: RealArray) -> list[Shape]:
        """Return every body's shape for `sets` of parameter values, shaped (sets, parameters)."""
        values = self._values(sets)
        return [body.shape(values, len(sets)) for body in self.bodies]

    def row(self, values: Mapping[str, float] | None) -> RealArray:
        """Return the nominal values with these `values` put in, shaped (1, parameters)."""
        for name in set(values or ()) - set(self.names):
            raise TaskError(f"There is no parameter '{name}'. The parameters: {', '.join(self.names)}.")
        return np.array([[(values or {}).get(name, value) for name, value in zip(self.names, self.nominal)]], float)

    def _values(self, sets: RealArray) -> dict[str, RealArray]:
        """Return the value of every parameter and defined name, as an array (sets,)."""
        values = dict(zip(self.names, np.ascontiguousarray(sets.T)))
        with np.errstate(all="ignore"):
            for name, formula in self._definitions.items():
                values[name] = formula(values)
        return values


def _parsed(row: Row, names: Sequence[str], where: str) -> list[Coordinate]:
    return [Coordinate(value, names, where) for value in row]


def _edges(outline: PartOutline, rows: list[list[RealArray]]) -> ComplexArray:
    """Return each edge's start, a point on the way and its end, shaped (3, edges, sets)."""
    if outline.circle:
        x, y, radius = rows[0]
        return np.asarray(x + 1j * y + np.abs(radius) * np.array([[1, -1], [1j, -1j], [-1, 1]])[..., None])
    turns = np.exp(2j * np.pi * np.arange(outline.repeat) / outline.repeat)[:, None, None]
    starts = (np.array([row[0] + 1j * row[1] for row in rows]) * turns).reshape(outline.count, -1)
    vias = (np.array([row[-2] + 1j * row[-1] for row in rows]) * turns).reshape(outline.count, -1)
    ends, arcs = np.roll(starts, -1, axis=0), np.tile([len(row) == 4 for row in rows], outline.repeat)
    return np.array([starts, np.where(arcs[:, None], vias, (starts + ends) / 2), ends])
