"""Every way in which two parts can touch, and the positions at which each happens.

A contact is between two features. One is a corner or a convex arc, called the probe. The other is a line or an arc,
called the track. They touch when the probe's centre lies on the track offset by the probe's radius, inside the spans of
both. With one part held, that condition is a sinusoid in the other's angle, or a quadratic in its travel.

So each contact has two roots. At the lower root the parts come free as the position grows, so it is a lower bound of
free space. At the upper root they begin to overlap. Edges have the form that `shapes` describes.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np

from ..arrays import BoolArray, ComplexArray, IntArray, NumberArray, RealArray
from .shapes import Shape, crossings
from .system import Body, System

SLACK = 1e-9  # by which spans overlap, so that no contact slips between two features
SMOOTH = 1e-5  # in radians: a corner that turns less is no probe, and the edge after it reaches back over it instead
TOUCH = 2e-9  # in sizes: a lower root may pass an upper one by this much, as in a pair with no play


class FreeIntervals(NamedTuple):
    """Free intervals of one part's position, with an entry in each array for each interval.

    `columns` tells which of the given configurations it belongs to. It runs from `low` to `high`, and `low_contact` and
    `high_contact` are the numbers of the contacts at those ends, or -1 where there is none.
    """

    columns: IntArray
    low: RealArray
    high: RealArray
    low_contact: IntArray
    high_contact: IntArray


class HigherPair:
    """Two bodies of a system, and the list of contacts that are possible between them.

    Contact k has its probe `probes[k]` on body `owners[k]`, 0 or 1, and its track `tracks[k]` on the other. A track or
    an arc probe is numbered as its edge. The corner at the start of edge e is numbered e plus the count of edges.
    """

    def __init__(self, system: System, members: tuple[int, ...], varied: list[Shape]) -> None:
        """`varied` has shapes for values across the tolerances, which show the corners that can be convex."""
        self.members, self.bodies = members, [system.bodies[index] for index in members]
        self.names = self.bodies[0].name, self.bodies[1].name
        self.touch = TOUCH * system.size
        rows, self._smooth = [], []
        for owner, (own, other) in enumerate((self.bodies, self.bodies[::-1])):
            with np.errstate(all="ignore"):
                corners = (_corners(own, varied[members[owner]])[1] > SMOOTH).any(axis=1)
            self._smooth.append(~corners[:, None])
            bends, other_bends = own.nominal.curvature[:, 0], other.nominal.curvature[:, 0]
            # Of two convex arcs, the sharper is the probe.
            arcs = (bends[:, None] > 0) & (bends[:, None] * (1 + 1e-9 - 2e-9 * owner) > other_bends)
            wanted = np.vstack([arcs, np.tile(corners[:, None], len(other_bends))])
            probes, tracks = np.nonzero(wanted & (np.tile(own.levels, 2)[:, None] == other.levels))
            rows.append([np.full(len(probes), owner), probes, tracks])
        self.owners, self.probes, self.tracks = np.concatenate(rows, axis=1)
        self.edge_pairs = np.array(np.nonzero(self.bodies[0].levels[:, None] == self.bodies[1].levels))

    def features(self, contact: int) -> tuple[str, str]:
        """Return the names of the features that touch in a contact, on the first part and on the second."""
        owner = self.owners[contact]
        own, other = self.bodies[owner], self.bodies[1 - owner]
        corner, edge = divmod(int(self.probes[contact]), len(own.loops))
        both = ("the corner before " if corner else "") + own.edge_name(edge), other.edge_name(self.tracks[contact])
        return both[::-1] if owner else both

    def contacts(self, shapes: list[Shape], numbers: IntArray | None = None) -> Contacts:
        """Return the geometry of all the contacts, or of those with these `numbers`, for the `shapes` of the system."""
        numbers = np.arange(len(self.owners)) if numbers is None else numbers
        own, owners = [shapes[index] for index in self.members], self.owners[numbers]
        probes = self.probes[numbers] + 2 * len(self.bodies[0].loops) * owners
        tracks = self.tracks[numbers] + len(self.bodies[0].loops) * (1 - owners)
        with np.errstate(all="ignore"):
            *parts, kinks = zip(*map(_probes, self.bodies, own, self._smooth))
            centre, radius, facing, spread = (np.concatenate(part)[probes] for part in parts)
            edges = [(shape.middle, shape.normal, shape.curvature, shape.reach) for shape in own]
            middle, normal, curvature, reach = (np.concatenate(part)[tracks] for part in zip(*edges))
            # A probe that is wider than a hollow cannot touch its bottom.
            growth = np.where(1 + radius * curvature > 1e-9, 1 + radius * curvature, np.nan)
            span = reach * growth * (1 + SLACK) + radius * np.concatenate(kinks)[tracks]
        arrays = centre, facing, spread - SLACK, middle + radius * normal, normal, curvature / growth, span
        return Contacts(self, own, numbers, owners[:, None] == 1, *arrays)


@dataclass(frozen=True)
class Contacts:
    """The geometry of some contacts of a pair, as arrays (contacts, sets), each feature in its own part's frame.

    `centre`, `facing` and `spread` describe the probe. `middle`, `normal`, `curvature` and `span` describe the track
    after it is offset by the probe's radius. The methods take the positions `first` and `second` of the two parts,
    shaped (sets,), or of any length if there is one set. `mover` is the part that moves: 0 or 1.
    """

    pair: HigherPair
    shapes: list[Shape]
    numbers: IntArray
    on_second: BoolArray  # whether the probe is on the second part
    centre: ComplexArray
    facing: ComplexArray  # the middle of the probe's outward normals
    spread: RealArray  # the cosine of the angle from there to the last of them
    middle: ComplexArray
    normal: ComplexArray
    curvature: RealArray
    span: RealArray

    def __getitem__(self, rows: Any) -> Contacts:
        return Contacts(self.pair, self.shapes, *(getattr(self, field.name)[rows] for field in fields(self)[2:]))

    def sets(self, columns: IntArray) -> Contacts:
        """Return the contacts for some of the sets of values. With only one set, that serves for all."""
        if self.centre.shape[1] == 1:
            return self
        arrays = (getattr(self, field.name)[:, columns] for field in fields(self)[4:])
        shapes = [shape.sets(columns) for shape in self.shapes]
        return Contacts(self.pair, shapes, self.numbers, self.on_second, *arrays)

    def clearances(self, first: RealArray, second: RealArray) -> tuple[RealArray, RealArray]:
        """Return each contact's clearance in mm, negative for an overlap, and about how far it is out of its spans."""
        centre, facing, middle, normal = self._placed(first, second, 0)
        apart = centre - middle
        outward = normal + self.curvature * apart
        length = np.abs(outward)
        clearance = (self.curvature * (apart.real**2 + apart.imag**2) + 2 * (apart * normal.conj()).real) / (1 + length)
        foot = np.abs(apart - clearance * outward / length)
        slant = np.arccos((-outward / length * facing.conj()).real.clip(-1, 1)) - np.arccos(self.spread.clip(-1, 1))
        return clearance, np.maximum(foot - self.span, slant * min(body.size for body in self.pair.bodies) / 8)

    def near(self, first: RealArray, second: RealArray, radius: float) -> BoolArray:
        """Return which contacts a move or a change of shape of about `radius` mm might bring about."""
        clearance, outside = self.clearances(first, second)
        # An arc in a hollow of nearly its own radius can come to touch it anywhere.
        return np.asarray((np.abs(clearance) < radius) & ((outside < radius) | (self.curvature * radius < -1)))

    def roots(self, first: RealArray, second: RealArray, mover: int) -> RealArray:
        """Return each contact's lower and upper root, as moves of the `mover`, shaped (2, contacts, positions).

        A root is NaN where the features do not touch inside their spans.
        """
        centre, facing, middle, normal = self._placed(first, second, mover)
        # Moving the track one way is moving the probe the other.
        way = np.where(self.on_second == bool(mover), 1.0, -1.0)
        signs = np.array([1.0, -1.0])[:, None, None] * way
        if self.pair.bodies[mover].turns:
            pull = centre * (normal - self.curvature * middle).conj()
            squares = centre.real**2 + centre.imag**2 + middle.real**2 + middle.imag**2
            level, power = (middle * normal.conj()).real - self.curvature / 2 * squares, pull.real**2 + pull.imag**2
            turn = (level - 1j * signs * np.sqrt(power - level**2)) * (pull.conj() / power)
            apart, facing, moves = centre * turn - middle, facing * turn, np.angle(turn)
        else:
            slide, apart = self.shapes[mover].slide, centre - middle
            slope = (slide * (normal + self.curvature * apart).conj()).real
            level = self.curvature / 2 * (apart.real**2 + apart.imag**2) + (apart * normal.conj()).real
            root = signs * np.sqrt(slope**2 - 2 * self.curvature * level)
            moves = np.where(slope * root > 1e-18, -2 * level / (slope + root), (root - slope) / self.curvature)
            apart = apart + moves * slide
        inside = apart.real**2 + apart.imag**2 <= self.span**2
        inside &= ((normal + self.curvature * apart) * facing.conj()).real <= -self.spread
        return np.where(inside, way * moves, np.nan)

    def intervals(
        self, first: RealArray, second: RealArray, mover: int, ends: Any = None, near: float = math.inf
    ) -> FreeIntervals:
        """Return the free intervals of the `mover`, as moves from where it is, between `ends` or else all round.

        Parts can be clear of each other only between a lower root and the next upper root. One test for overlap there
        decides if they are. With `near`, only the intervals that come within that distance are tested, at their near
        end.
        """
        roots, count = self.roots(first, second, mover), len(first)
        numbers = np.tile(self.numbers, 2)
        rising = np.arange(len(numbers)) >= len(self.numbers)
        values, touch = roots.reshape(-1, count).T, self.pair.touch / self.pair.bodies[mover].lever
        if ends is None:
            # With no contact all round, the whole circle is one interval.
            ends = np.where(np.isnan(values).all(axis=1, keepdims=True), [-math.pi, math.pi - 4 * touch], np.nan)
        else:
            values = np.where((values > ends[0]) & (values < ends[1]), values, np.nan)
        values = np.concatenate([values, np.broadcast_to(ends, (count, 2))], axis=1)
        numbers, rising = np.append(numbers, [-1, -1]), np.append(rising, [False, True])
        # Equal roots of two contacts keep one order, and an interval of no width still counts.
        keys = values + np.where(rising, touch, -touch) * (1 + numbers / (len(self.pair.owners) + 1))
        columns, rows = np.nonzero(np.isfinite(values))
        order = np.lexsort((keys[columns, rows], columns))
        columns, rows = columns[order], rows[order]
        last = np.append(columns[1:] != columns[:-1], True)[: len(columns)]
        after = np.where(last, np.searchsorted(columns, columns), np.arange(len(columns)) + 1)
        low, high = values[columns, rows], values[columns, rows[after]] + 2 * math.pi * last
        tried = ~rising[rows] & rising[rows[after]] & (low < near) & (high > -near)
        intervals = FreeIntervals(*(part[tried] for part in (columns, low, high, numbers[rows], numbers[rows[after]])))
        inset = np.minimum(0.47 * (intervals.high - intervals.low), near / 4)
        places = [first[intervals.columns], second[intervals.columns]]
        places[mover] = places[mover] + np.clip(0, intervals.low + inset, intervals.high - inset)
        free = ~self.sets(intervals.columns).overlap(*places) if len(intervals.columns) else slice(None)
        return FreeIntervals(*(part[free] for part in intervals))

    def overlap(self, first: RealArray, second: RealArray) -> BoolArray:
        """Return where the parts overlap by more than a touch: edges cross, or one's outline is inside the other."""
        turn, shift = self._relative(first, second)
        found = crossings(*self.shapes, self.pair.edge_pairs, turn, shift).any(axis=0)  # type: ignore[call-arg]
        for index, (body, other) in enumerate((self.pair.bodies, self.pair.bodies[::-1])):
            shape, other_shape = self.shapes[index], self.shapes[1 - index]
            for edge in body.firsts:
                point = shape.middle[edge] - 1e-4 * shape.reach[edge] * shape.normal[edge]
                point = point * turn + shift if index else (point - shift) / turn
                found |= other_shape.holds(point, other.levels == body.levels[edge])
        return np.asarray(found)

    def crossing_edges(self, first: float, second: float) -> tuple[str, str] | None:
        """Return the names of two edges that cross in one configuration, or None if none do."""
        placement = self._relative(np.array([first]), np.array([second]))
        crossed = self.pair.edge_pairs.T[crossings(*self.shapes, self.pair.edge_pairs, *placement)[:, 0]]  # type: ignore[call-arg]
        one, other = self.pair.bodies
        return (one.edge_name(crossed[0, 0]), other.edge_name(crossed[0, 1])) if len(crossed) else None

    def _relative(self, first: RealArray, second: RealArray) -> tuple[ComplexArray, ComplexArray]:
        """Return the rotation and the shift that take the second part's frame to the first's."""
        (turn, shift), (other_turn, other_shift) = map(Body.pose, self.pair.bodies, self.shapes, (first, second))
        return other_turn / turn + 0 * first, (other_shift - shift) / turn + 0 * first

    def _placed(self, first: RealArray, second: RealArray, mover: int) -> tuple[ComplexArray, ...]:
        """Return `centre`, `facing`, `middle` and `normal` along the system's axes, from the mover's origin."""
        (turn, shift), (other_turn, other_shift) = map(Body.pose, self.pair.bodies, self.shapes, (first, second))
        shift, other_shift = (shift - other_shift, 0.0) if mover else (0.0, other_shift - shift)
        on_second = self.on_second
        probe_turn, track_turn = np.where(on_second, other_turn, turn), np.where(on_second, turn, other_turn)
        centre = self.centre * probe_turn + np.where(on_second, other_shift, shift)
        middle = self.middle * track_turn + np.where(on_second, shift, other_shift)
        return centre, self.facing * probe_turn, middle, self.normal * track_turn


def pairs_of(system: System) -> list[HigherPair]:
    """Return the system's pairs, in the order of `system.pairs`."""
    moves = np.diag(np.maximum(system.lower, system.upper))
    varied = system.shapes(system.nominal + np.vstack([0 * moves[:1].sum(axis=0), moves, -moves]))
    return [HigherPair(system, members, varied) for members in system.pairs]


def _corners(body: Body, shape: Shape) -> tuple[ComplexArray, RealArray]:
    """Return, at each edge's start, the outward normal of the edge before, and the angle from that to its own.

    The angle is positive at a convex corner.
    """
    bend = np.exp(1j * shape.half_angle)
    arriving = (shape.normal * bend)[body.before]
    return arriving, body.sides[:, None] * np.angle(shape.normal / bend / arriving)


def _probes(body: Body, shape: Shape, smooth: BoolArray) -> tuple[NumberArray, ...]:
    """Return the centre, radius, facing and spread of each edge as an arc probe and then of each corner, and the kinks.

    A kink is the angle of a nearly smooth corner, over which the edge after it reaches back.
    """
    arriving, angle = _corners(body, shape)
    kinks = np.where(smooth & (angle > 0), np.minimum(angle, 100 * SMOOTH), 0)
    radius = np.where(shape.curvature > 0, 1 / shape.curvature, np.nan)
    arcs = shape.middle - radius * shape.normal, radius, shape.normal, np.cos(np.abs(shape.half_angle) + kinks)
    facing = arriving * np.exp(0.5j * body.sides[:, None] * angle)
    corners = shape.start, 0 * angle, facing, np.where(angle > 0, np.cos(angle / 2), np.nan)
    return *map(np.concatenate, zip(arcs, corners)), kinks
