"""Closed forms for a dyad: two links that are joined to each other and to links that are already placed.

The letters name a dyad's outer, inner and outer pairs: R for a pin and P for a slider.
Two numbers describe a dyad's state: its closure and its assembly mode.

Its `closure` stays between `lower_bound` and 1 while the dyad can close, and reaches a bound at a toggle position. For
RRR and RRP it is the cosine of the transmission angle. The input's limits are found from it, in input_range.py.

Its assembly `mode`, +1 or -1, tells apart the two ways in which it can close. Arrays broadcast to (sets, steps).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ..arrays import ComplexArray, RealArray
from .constraints import Pair
from .positions import PlacedLinks

ROUNDING = 1e-8  # how far below zero rounding may take a square at a toggle position
NEARLY_PARALLEL = 1e-3  # the sine of the angle at which two tracks meet too far away for the motion to go on
MOST_MISFIT = 1e-6  # the misfit, over its length, at which a redundant link locks the others


@dataclass(frozen=True)
class PlanarDyad:
    """Two `links` and their `pairs`: the first link's outer pair, the inner pair, and the second link's outer pair."""

    links: tuple[str, ...]
    pairs: tuple[Pair, ...]

    lower_bound: ClassVar[float] = -1.0
    two_modes: ClassVar[bool] = True  # if so, and it joins the input to the ground, its closure is a sinusoid

    def place(self, placed: PlacedLinks, mode: RealArray) -> None:
        """Add the links to `placed` in this assembly mode, with NaN where they cannot meet."""
        raise NotImplementedError

    def closure(self, placed: PlacedLinks, mode: RealArray) -> RealArray:
        """Return the measure of whether the dyad can close. It needs only the outer pairs to be placed."""
        raise NotImplementedError

    def assembly_mode(self, placed: PlacedLinks) -> RealArray:
        """Return a number with the sign of the assembly mode that `placed` shows."""
        raise NotImplementedError

    def transmission(self, placed: PlacedLinks) -> RealArray:
        """Return the transmission angle in radians, from 0 at a toggle position to π/2."""
        return np.arccos(np.minimum(np.abs(self.closure(placed, 1.0)), 1.0))

    @cached_property
    def joints(self) -> tuple[str, ...]:
        """The joint of each pair, or "" for a slider."""
        return tuple(pair.joint or "" for pair in self.pairs)

    def _length(self, placed: PlacedLinks, end: int) -> RealArray:
        """Return the distance from the outer pin to the inner pin, on link 0 or 1 as `end` says."""
        shape = placed.shapes.joints[self.links[end]]
        return abs(shape[self.joints[1]] - shape[self.joints[2 * end]])

    def _point_path(self, placed: PlacedLinks, end: int, local: ComplexArray) -> tuple[ComplexArray, ...]:
        """Return the line on which the point `local` of link 0 or 1 runs, when that link slides on a placed one.

        The three values are a point of the line, its direction, and the sliding link's x axis.
        """
        link, outer = self.links[end], self.pairs[2 * end]
        point, direction = placed.track(outer.slider, outer.other)
        own_point, own_direction = placed.local_track(outer.slider, link)
        axis = direction / own_direction
        return point + axis * (local - own_point), direction, axis

    def _pin_path(self, placed: PlacedLinks, end: int) -> tuple[ComplexArray, ...]:
        """Return `_point_path` for the inner pin."""
        return self._point_path(placed, end, placed.shapes.joints[self.links[end]][self.joints[1]])


class RRR(PlanarDyad):
    """Two pinned links, as a four-bar's coupler and rocker.

    Mode +1 has the inner pin to the left of the line from the first outer pin to the second.
    """

    def place(self, placed: PlacedLinks, mode: RealArray) -> None:
        (first, second), (start, pin, end) = self.links, self.joints
        left, shapes = placed.joint(start), placed.shapes.joints
        span = placed.joint(end) - left
        near = abs(shapes[first][pin] - shapes[first][start]) ** 2
        far = abs(shapes[second][pin] - shapes[second][end]) ** 2
        inverse = np.reciprocal(_square(span))
        along = 0.5 * (near - far) * inverse + 0.5
        placed.joints[pin] = left + span * _complex(along, mode * _root(near * inverse - along * along))
        placed.spans[first], placed.spans[second] = (start, pin), (end, pin)

    def closure(self, placed: PlacedLinks, mode: RealArray) -> RealArray:
        first, second = self._length(placed, 0), self._length(placed, 1)
        span = placed.joint(self.joints[2]) - placed.joint(self.joints[0])
        return (first**2 + second**2 - _square(span)) / (2 * first * second)

    def assembly_mode(self, placed: PlacedLinks) -> RealArray:
        left, pin, right = (placed.joint(self.joints[pair]) for pair in range(3))
        return ((pin - left) * (right - left).conjugate()).imag


class RRP(PlanarDyad):
    """A connecting rod and a block, as in a slider-crank. Mode +1 has the block ahead of the rod's outer pin."""

    def place(self, placed: PlacedLinks, mode: RealArray) -> None:
        point, direction, axis = self._pin_path(placed, 1)
        length = self._length(placed, 0)
        outer = (placed.joint(self.joints[0]) - point) / direction
        ahead = mode * length * _root(1 - (outer.imag / length) ** 2)
        placed.joints[self.joints[1]] = point + direction * (outer.real + ahead)
        placed.spans[self.links[0]] = (self.joints[0], self.joints[1])
        placed.place_link(self.links[1], self.joints[1], axis)

    def closure(self, placed: PlacedLinks, mode: RealArray) -> RealArray:
        point, direction, _ = self._pin_path(placed, 1)
        return ((placed.joint(self.joints[0]) - point) / direction).imag / self._length(placed, 0)

    def assembly_mode(self, placed: PlacedLinks) -> RealArray:
        return ((placed.joint(self.joints[1]) - placed.joint(self.joints[0])) / self._pin_path(placed, 1)[1]).real


class RPR(PlanarDyad):
    """A block in a slotted lever, as in a quick-return. Mode +1 has the second pin ahead along the slot."""

    lower_bound = -math.inf

    def place(self, placed: PlacedLinks, mode: RealArray) -> None:
        span, offset = self._span(placed)
        square = _square(span)
        direction = span / _complex(mode * np.sqrt(square) * _root(1 - offset**2 / square), offset)
        for end, link in enumerate(self.links):
            placed.place_link(link, self.joints[2 * end], direction / placed.local_track(self.pairs[1].slider, link)[1])

    def closure(self, placed: PlacedLinks, mode: RealArray) -> RealArray:
        span, offset = self._span(placed)
        # A squared size of the linkage, which makes the closure dimensionless.
        scale = sum(_square(place) for shape in placed.shapes.joints.values() for place in shape.values())
        return 1 - (_square(span) - offset**2) / scale

    def assembly_mode(self, placed: PlacedLinks) -> RealArray:
        return (self._span(placed)[0] / placed.track(self.pairs[1].slider, self.links[0])[1]).real

    def transmission(self, placed: PlacedLinks) -> RealArray:
        span, offset = self._span(placed)
        return np.arccos(np.minimum(abs(offset) / np.maximum(abs(span), 1e-300), 1.0))

    def _span(self, placed: PlacedLinks) -> tuple[ComplexArray, RealArray]:
        """Return the vector between the outer pins, and its component across the slot, which is constant."""
        offsets = []
        for end, link in enumerate(self.links):
            point, direction = placed.local_track(self.pairs[1].slider, link)
            offsets.append(((placed.shapes.joints[link][self.joints[2 * end]] - point) / direction).imag)
        return placed.joint(self.joints[2]) - placed.joint(self.joints[0]), offsets[1] - offsets[0]


class _CrossingDyad(PlanarDyad):
    """A dyad that closes where two lines cross. It has one assembly, and its motion ends where they turn parallel.

    Its mode is the sign of the angle between the lines, which the motion therefore never changes.
    """

    lower_bound = -math.inf
    two_modes = False

    def closure(self, placed: PlacedLinks, mode: RealArray) -> RealArray:
        return 1 + NEARLY_PARALLEL - mode * self.assembly_mode(placed)

    def assembly_mode(self, placed: PlacedLinks) -> RealArray:
        (_, first), (_, second) = self._lines(placed)
        return (second / first).imag

    def transmission(self, placed: PlacedLinks) -> RealArray:
        return np.arcsin(np.minimum(np.abs(self.assembly_mode(placed)), 1.0))

    def _meet(self, placed: PlacedLinks) -> ComplexArray:
        """Return the point where the two lines cross."""
        (point, direction), (other_point, other_direction) = self._lines(placed)
        distance = np.divide(((other_point - point) / other_direction).imag, (direction / other_direction).imag)
        return point + direction * distance

    def _lines(self, placed: PlacedLinks) -> tuple[tuple[ComplexArray, ...], ...]:
        """Return the two lines, each as a point and a unit direction."""
        raise NotImplementedError


class PRP(_CrossingDyad):
    """Two blocks pinned together, each on its own track."""

    def place(self, placed: PlacedLinks, mode: RealArray) -> None:
        placed.joints[self.joints[1]] = self._meet(placed)
        for end, link in enumerate(self.links):
            placed.place_link(link, self.joints[1], self._pin_path(placed, end)[2])

    def _lines(self, placed: PlacedLinks) -> tuple[tuple[ComplexArray, ...], ...]:
        return self._pin_path(placed, 0)[:2], self._pin_path(placed, 1)[:2]


class RPP(_CrossingDyad):
    """A block in a sliding yoke, as in a Scotch yoke."""

    def place(self, placed: PlacedLinks, mode: RealArray) -> None:
        point, _ = placed.local_track(self.pairs[1].slider, self.links[1])
        axis = self._point_path(placed, 1, point)[2]
        placed.frames[self.links[1]] = (self._meet(placed) - axis * point, axis)

    def _lines(self, placed: PlacedLinks) -> tuple[tuple[ComplexArray, ...], ...]:
        """Place the block. Return the slot as the block holds it, and the path of a point of the yoke's slot."""
        block, yoke = self.links
        slot = self.pairs[1].slider
        point, direction = placed.local_track(slot, yoke)
        base, along, axis = self._point_path(placed, 1, point)
        placed.place_link(block, self.joints[0], axis * direction / placed.local_track(slot, block)[1])
        return placed.track(slot, block), (base, along)


class RedundantLink(PlanarDyad):
    """One link that has two of its pins placed already, as the third crank of a double parallelogram has.

    It adds no motion. Its closure is its relative misfit divided by MOST_MISFIT, so the input's range ends where it
    stops fitting.
    """

    lower_bound = -math.inf
    two_modes = False

    def place(self, placed: PlacedLinks, mode: RealArray) -> None:
        placed.spans[self.links[0]] = (self.joints[0], self.joints[1])

    def closure(self, placed: PlacedLinks, mode: RealArray) -> RealArray:
        self.place(placed, mode)
        origin, axis = placed.frame(self.links[0])
        shape, length = placed.shapes.joints[self.links[0]], self._length(placed, 0)
        misfit = abs(abs(axis) - 1)
        for joint in self.joints[2:]:
            misfit = misfit + abs(origin + axis * shape[joint] - placed.joint(joint)) / length
        return misfit / MOST_MISFIT

    def assembly_mode(self, placed: PlacedLinks) -> RealArray:
        return 1.0

    def transmission(self, placed: PlacedLinks) -> RealArray:
        return math.pi / 2


def _square(vector: ComplexArray) -> RealArray:
    return (vector * vector.conjugate()).real


def _root(square: RealArray) -> RealArray:
    """Return the square root, or NaN below zero, unless only rounding has made the value negative."""
    return np.sqrt(np.maximum(square, np.minimum(square + ROUNDING, 0.0)))


def _complex(real: RealArray, imag: RealArray) -> ComplexArray:
    """Return real + 1j * imag, without the two temporary complex arrays that this would make."""
    joined = np.empty(np.broadcast(real, imag).shape, complex)
    joined.real, joined.imag = real, imag
    return joined
