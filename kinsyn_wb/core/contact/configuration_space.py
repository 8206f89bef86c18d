"""The configuration space of a pair of parts: its free space, and the contact curves that bound it.

A configuration is the two parts' positions. It is free where they are apart, blocked where they overlap, and on a
contact curve where they touch. A turning part's axis wraps round, so the space is a plane, a cylinder or a torus.

The space is cut into slices at positions of the first part. In each, closed forms give the free intervals of the second
part exactly, with the contact at each end. Slices are added wherever those contacts change or a curve bends, and the
intervals' ends are then joined into curves.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import BoolArray, IntArray, RealArray
from .contacts import Contacts, FreeIntervals

# The space starts with SLICES even slices. In each of ROUNDS, the gaps that need it are cut into SPLIT, which locates a
# change of contact to 360° / 240 / 4⁵ = 0.0015°. MOST_SLICES bounds the time for outlines with many edges.
SLICES, ROUNDS, SPLIT, MOST_SLICES = 240, 5, 4, 12_000
SAG = 1e-4  # how far a curve may leave its chords, over the second axis's length
CHUNK = 150_000  # contacts times slices in one numpy call, which bounds the memory


@dataclass(frozen=True)
class ContactCurve:
    """The configurations at which two `features` touch, as unwrapped `points` (n, 2) in degrees and mm.

    `contact` is its number in the pair, or -1 for a wall that lies along a slice.
    """

    contact: int
    features: tuple[str, str]
    points: RealArray


@dataclass(frozen=True)
class Component:
    """A connected part of the boundary of free space: its curves in order, and how often it winds round each axis."""

    curves: tuple[ContactCurve, ...]
    winding: tuple[int, ...]


class ContactSpace:
    """The configuration space of a pair for one set of values.

    `limits` has the ends of both axes in degrees or mm, and the axis of a turning part `wraps` at ±180°. `slices` has
    positions of the first part, in radians or mm. Each of the `cells` is one free interval of one slice.
    """

    def __init__(self, contacts: Contacts, limits: RealArray) -> None:
        self.contacts, self.names, bodies = contacts, contacts.pair.names, contacts.pair.bodies
        self.wraps, self.units = [body.turns for body in bodies], np.array([body.unit for body in bodies])
        self._ends = np.where(np.array(self.wraps)[:, None], [-math.pi, math.pi], limits)
        self.limits = self._ends * self.units[:, None]
        self._weights = np.random.default_rng(0).integers(1, 2**31, (2, len(contacts.pair.owners) + 1))
        # Drawn parts line up at round angles, so the slices avoid those.
        length = np.ptp(self._ends[0])
        shares = np.linspace(0, 1, SLICES + 1) + 1.234e-6 * (np.arange(SLICES + 1) % SLICES > 0)
        self.slices, self.cells = np.zeros(0), FreeIntervals(*np.zeros((5, 0), int))
        with np.errstate(all="ignore"):
            self._add(self._ends[0, 0] + length * (shares + 1.234e-6 * self.wraps[0]))
            for _ in range(ROUNDS):
                spare = max(MOST_SLICES - len(self.slices), 0) // SPLIT
                rough = np.flatnonzero(self._contacts_change() | self._bent())[:spare]
                offsets = np.diff(self.slices)[rough, None] * np.arange(1, SPLIT) / SPLIT
                self._add((self.slices[rough, None] + offsets).ravel())

    def is_free(self, first: float | RealArray, second: float | RealArray) -> BoolArray:
        """Return whether the parts are apart at positions in degrees or mm, by interpolation between the slices."""
        first, second = np.broadcast_arrays(np.divide(first, self.units[0]), np.divide(second, self.units[1]))
        if self.wraps[0]:
            first = self.slices[0] + (first - self.slices[0]) % math.tau
        before = (np.searchsorted(self.slices, first) - 1).clip(0, len(self.slices) - 2)
        share = (first - self.slices[before]) / np.diff(self.slices)[before]
        starts, free = self._starts, np.zeros(first.shape, bool)
        for offset in range(np.diff(starts).max()):
            cell = np.minimum(starts[before] + offset, len(self.cells.low) - 1)
            onward = np.where(self._onward[cell] < 0, cell, self._onward[cell])
            low = self.cells.low[cell] + share * self._wrapped(self.cells.low[onward] - self.cells.low[cell])
            above = (second - low) % math.tau if self.wraps[1] else second - low
            inside = (above >= 0) & (above <= (1 - share) * self.widths[cell] + share * self.widths[onward])
            free |= inside & (starts[before] + offset < starts[before + 1])
        return free

    @property
    def widths(self) -> RealArray:
        """The length of each cell along the second axis."""
        return np.asarray(self.cells.high - self.cells.low)

    @cached_property
    def links(self) -> IntArray:
        """The cells of neighbouring slices that adjoin, shaped (2, links).

        A turning part's last slice adjoins its first.
        """
        alike = np.flatnonzero(self._onward >= 0)
        found = [np.array([alike, self._onward[alike]])]
        for left, right in self._seams:
            above = self.cells.low[right] - self.cells.low[left, None]
            above = (above + self.widths[right]) % math.tau - self.widths[right] if self.wraps[1] else above
            rows, columns = np.nonzero((above < self.widths[left, None]) & (above > -self.widths[right]))
            found.append(np.array([left[rows], right[columns]]))
        return np.concatenate(found, axis=1)

    def cells_at(self, first: RealArray, second: RealArray) -> IntArray:
        """Return the cell nearest to each of some free or touching configurations, given in radians and mm."""
        first = self.slices[0] + (first - self.slices[0]) % math.tau if self.wraps[0] else first
        found, middles = [], (self.cells.low + self.cells.high) / 2
        for index, place in zip(np.searchsorted(self.slices, first).clip(0, len(self.slices) - 1), second):
            cells = np.arange(*self._starts[index : index + 2])
            if len(cells):
                found.append(cells[(np.abs(self._wrapped(place - middles[cells])) - self.widths[cells] / 2).argmin()])
        return np.array(found, int)

    def connected(self, cells: IntArray) -> BoolArray:
        """Return a mask of the cells that can be reached from these `cells` through free space."""
        neighbours: list[list[int]] = [[] for _ in self.cells.low]
        for one, other in self.links.T.tolist():
            neighbours[one].append(other)
            neighbours[other].append(one)
        reached, waiting = np.zeros(len(neighbours), bool), cells.tolist()
        while waiting:
            cell = waiting.pop()
            if not reached[cell]:
                reached[cell] = True
                waiting += neighbours[cell]
        return reached

    @cached_property
    def components(self) -> tuple[Component, ...]:
        """The whole boundary of free space, traced as a graph.

        End k of cell c is node 2c + k, and `neighbours` has each node's left and right neighbour.
        """
        neighbours = np.full((2 * len(self.cells.low), 2), -1)
        alike = np.flatnonzero(self._onward >= 0)
        for end in (0, 1):
            own, following = 2 * alike + end, 2 * self._onward[alike] + end
            neighbours[own, 1], neighbours[following, 0] = following, own
        heights = np.column_stack([self.cells.low, self.cells.high]).ravel()
        numbers = np.column_stack([self.cells.low_contact, self.cells.high_contact]).ravel()
        for left, right in self._seams:
            for (one, one_slot), (other, other_slot) in self._stitches(left, right, heights, numbers):
                neighbours[one, one_slot], neighbours[other, other_slot] = other, one
        places, seen, onward = self.slices[self.cells.columns.repeat(2)], numbers < 0, neighbours.tolist()
        # A curve that runs out at the edge of the space is taken from one of its ends.
        loose = ((neighbours < 0) | seen[neighbours]).any(axis=1)
        found = []
        for node in np.argsort(~loose, kind="stable").tolist():
            chain = []
            while node >= 0 and not seen[node]:
                seen[node] = True
                chain.append(node)
                node = next((other for other in onward[node] if other >= 0 and not seen[other]), -1)
            if len(chain) > 1:
                closed = not loose[chain[0]]
                chain += chain[:1] if closed else []
                found.append(self._component(np.column_stack([places[chain], heights[chain]]), numbers[chain], closed))
        return tuple(found)

    def _component(self, points: RealArray, numbers: IntArray, closed: bool) -> Component:
        """Unwrap a chain of boundary points, and cut it into a curve for each run of the same contact number."""
        for axis in np.flatnonzero(self.wraps):
            points[:, axis] = np.unwrap(points[:, axis])
        winding = np.rint(np.abs(points[-1] - points[0]) / math.tau) * self.wraps * closed
        changes = np.flatnonzero(np.diff(numbers)) + 1
        curves = []
        for start, stop in zip([0, *changes], [*changes, len(points)]):
            contact, own = int(numbers[start]), points[start : stop + 1] * self.units
            curves.append(ContactCurve(contact, self.contacts.pair.features(contact), own))
        if closed and len(curves) > 1 and curves[-1].contact == curves[0].contact:
            last = curves.pop().points
            joined = np.vstack([last[:-1] + curves[0].points[0] - last[-1], curves[0].points])
            curves[0] = ContactCurve(curves[0].contact, curves[0].features, joined)
        return Component(tuple(curves), tuple(winding.astype(int).tolist()))

    def _stitches(self, left: IntArray, right: IntArray, heights: RealArray, numbers: IntArray) -> Iterator[tuple]:
        """Pair up the ends of the cells `left` and `right` of a seam, each as (node, slot).

        The slot is 0 for the node's left neighbour and 1 for its right one.
        Across a seam, the boundary runs wherever one slice is free and the other is not.
        """
        nodes = [(2 * cell + end, slot) for slot, cells in ((1, left), (0, right)) for cell in cells for end in (0, 1)]
        nodes = [node for node in nodes if numbers[node[0]] >= 0 or not self.wraps[1]]
        nodes.sort(key=lambda node: heights[node[0]] % math.tau if self.wraps[1] else heights[node[0]])
        if self.wraps[1] and nodes:
            start = (heights[nodes[0][0]] % math.tau + heights[nodes[-1][0]] % math.tau - math.tau) / 2
            free = [((start - self.cells.low[cells]) % math.tau < self.widths[cells]).any() for cells in (left, right)]
            nodes = nodes[1:] + nodes[:1] if free[0] != free[1] else nodes
        return zip(nodes[::2], nodes[1::2])

    @cached_property
    def _seams(self) -> list[tuple[IntArray, IntArray]]:
        """The cells on either side of each seam: a gap between two slices whose contacts differ."""
        befores = np.flatnonzero(self._contacts_change())
        both = [*zip(befores, befores + 1), *([(len(self.slices) - 1, 0)] if self.wraps[0] else [])]
        return [(np.arange(*self._starts[a : a + 2]), np.arange(*self._starts[b : b + 2])) for a, b in both]

    def _add(self, places: RealArray) -> None:
        """Add slices at `places`, and index the cells again.

        `_starts` has each slice's first cell, and `_keys` a hash of its contacts. `_onward` has the cell that continues
        each one in the next slice, or -1 at a seam.
        """
        parts, ends = [self.cells], None if self.wraps[1] else self._ends[1]
        step = max(CHUNK // max(len(self.contacts.numbers), self.contacts.pair.edge_pairs.shape[1] // 4, 1), 1)
        for low in range(0, len(places), step):
            intervals = self.contacts.intervals(places[low : low + step], 0 * places[low : low + step], 1, ends)
            parts.append(intervals._replace(columns=intervals.columns + low + len(self.slices)))
        places, cells = np.append(self.slices, places), FreeIntervals(*map(np.concatenate, zip(*parts)))
        order = np.argsort(places)
        cells = cells._replace(columns=np.argsort(order)[cells.columns])
        keys = self._weights[0, cells.low_contact] * self._weights[1, cells.high_contact] % (2**40 - 87)
        rows = np.lexsort((keys, cells.columns))
        self.slices, self.cells = places[order], FreeIntervals(*(part[rows] for part in cells))
        self._starts = np.searchsorted(self.cells.columns, np.arange(len(places) + 1))
        self._keys = np.bincount(self.cells.columns, keys[rows], len(places))
        # Slices with the same contacts have their cells in the same order.
        alike = np.append(~self._contacts_change(), False)[self.cells.columns]
        self._onward = np.where(alike, np.arange(len(rows)) + np.diff(self._starts)[self.cells.columns], -1)

    def _contacts_change(self) -> BoolArray:
        """Return, for each gap between slices, whether the contacts change across it."""
        return np.asarray(np.diff(self._keys) != 0)

    def _bent(self) -> BoolArray:
        """Return, for each gap between slices, whether a curve leaves its chord there by more than `SAG`."""
        first = np.flatnonzero((self._onward >= 0) & (self._onward[self._onward] >= 0))
        second, bent = self._onward[first], np.zeros(len(self.slices) - 1, bool)
        columns = self.cells.columns[first]
        steps = np.diff(self.slices)[[columns, columns + 1]]
        for ends in (self.cells.low, self.cells.high):
            slopes = self._wrapped(np.diff(ends[[first, second, self._onward[second]]], axis=0)) / steps
            for offset, sag in enumerate(np.abs(slopes[1] - slopes[0]) / steps.sum(axis=0) * steps**2 / 4):
                bent[columns[sag > SAG * np.ptp(self._ends[1])] + offset] = True
        return bent

    def _wrapped(self, change: RealArray) -> RealArray:
        """Return a change of the second position, taken the short way round if that axis wraps."""
        return (change + math.pi) % math.tau - math.pi if self.wraps[1] else change
