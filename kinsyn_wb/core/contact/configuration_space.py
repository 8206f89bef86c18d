"""The configuration space of a pair: its free space, and the contact curves that bound it.

The space is cut into slices at positions of the first part. In each, closed forms give the free intervals of the second
part exactly, with the contact at each end. Slices are added wherever those contacts change or a curve bends, and the
intervals' ends are then strung together into curves.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .contacts import Contacts, Gaps

SLICES, ROUNDS, SPLIT, MOST_SLICES = 240, 5, 4, 12_000
SAG = 1e-4  # how far a curve may leave its chords, over the second axis's length
CHUNK = 150_000
TURN = 2 * math.pi


@dataclass(frozen=True)
class Curve:
    """Where two `features` touch: `points` (n, 2) in degrees and mm, unwrapped. Contact -1 is a wall along a slice."""

    contact: int
    features: tuple[str, str]
    points: np.ndarray


@dataclass(frozen=True)
class Component:
    """Curves that follow on from each other, and how often they wind round each axis before they close."""

    curves: tuple[Curve, ...]
    winding: tuple[int, ...]


class ContactSpace:
    """For one set of values. `limits` has both axes' ends in degrees or mm, and a turning part's `wraps` at ±180°.

    A cell is one free interval of one slice. `links` (2, links) joins cells of neighbouring slices.
    """

    def __init__(self, contacts: Contacts, limits: np.ndarray) -> None:
        self.contacts, self.names, bodies = contacts, contacts.pair.names, contacts.pair.bodies
        self.wraps, self.units = [body.turns for body in bodies], np.array([body.unit for body in bodies])
        self._ends = np.where(np.array(self.wraps)[:, None], [-math.pi, math.pi], limits)
        self.limits = self._ends * self.units[:, None]
        self._weights = np.random.default_rng(0).integers(1, 2**31, (2, len(contacts.pair.sides) + 1))
        # Drawn parts line up at round angles, so the slices avoid those.
        length = np.ptp(self._ends[0])
        shares = np.linspace(0, 1, SLICES + 1) + 1.234e-6 * (np.arange(SLICES + 1) % SLICES > 0)
        self.slices, self.cells = np.zeros(0), Gaps(*np.zeros((5, 0), int))
        with np.errstate(all="ignore"):
            self._add(self._ends[0, 0] + length * (shares + 1.234e-6 * self.wraps[0]))
            for _ in range(ROUNDS):
                rough = np.flatnonzero(self._unlike() | self._bent())[: max(MOST_SLICES - len(self.slices), 0) // SPLIT]
                self._add(
                    (self.slices[rough, None] + np.diff(self.slices)[rough, None] * np.arange(1, SPLIT) / SPLIT).ravel()
                )

    def is_free(self, first: Any, second: Any) -> np.ndarray:
        """Whether the parts are apart at positions in degrees or mm, as read off the curves."""
        first, second = np.broadcast_arrays(np.divide(first, self.units[0]), np.divide(second, self.units[1]))
        if self.wraps[0]:
            first = self.slices[0] + (first - self.slices[0]) % TURN
        before = (np.searchsorted(self.slices, first) - 1).clip(0, len(self.slices) - 2)
        share = (first - self.slices[before]) / np.diff(self.slices)[before]
        starts, free = self._starts, np.zeros(first.shape, bool)
        for offset in range(np.diff(starts).max()):
            cell = np.minimum(starts[before] + offset, len(self.cells.low) - 1)
            onward = np.where(self._onward[cell] < 0, cell, self._onward[cell])
            low = self.cells.low[cell] + share * self._near(self.cells.low[onward] - self.cells.low[cell])
            above = (second - low) % TURN if self.wraps[1] else second - low
            inside = (above >= 0) & (above <= (1 - share) * self.widths[cell] + share * self.widths[onward])
            free |= inside & (starts[before] + offset < starts[before + 1])
        return free

    @property
    def widths(self) -> np.ndarray:
        """Of the cells."""
        return np.asarray(self.cells.high - self.cells.low)

    @cached_property
    def links(self) -> np.ndarray:
        """The last slice of a turning part is its first again."""
        alike = np.flatnonzero(self._onward >= 0)
        found = [np.array([alike, self._onward[alike]])]
        for left, right in self._seams:
            above = self.cells.low[right] - self.cells.low[left, None]
            above = (above + self.widths[right]) % TURN - self.widths[right] if self.wraps[1] else above
            rows, columns = np.nonzero((above < self.widths[left, None]) & (above > -self.widths[right]))
            found.append(np.array([left[rows], right[columns]]))
        return np.concatenate(found, axis=1)

    def cells_at(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The cell nearest to each of some free or touching placements, in radians and mm."""
        first = self.slices[0] + (first - self.slices[0]) % TURN if self.wraps[0] else first
        found, middles = [], (self.cells.low + self.cells.high) / 2
        for index, place in zip(np.searchsorted(self.slices, first).clip(0, len(self.slices) - 1), second):
            cells = np.arange(*self._starts[index : index + 2])
            if len(cells):
                found.append(cells[(np.abs(self._near(place - middles[cells])) - self.widths[cells] / 2).argmin()])
        return np.array(found, int)

    def connected(self, cells: np.ndarray) -> np.ndarray:
        """Which cells can be reached from these."""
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
        """The whole boundary of free space. End k of cell c is node 2c + k; each has a neighbour on either hand."""
        hands = np.full((2 * len(self.cells.low), 2), -1)
        for end in (0, 1):
            alike = np.flatnonzero(self._onward >= 0)
            hands[2 * alike + end, 1], hands[2 * self._onward[alike] + end, 0] = (
                2 * self._onward[alike] + end,
                2 * alike + end,
            )
        heights = np.column_stack([self.cells.low, self.cells.high]).ravel()
        numbers = np.column_stack([self.cells.floors, self.cells.ceilings]).ravel()
        for left, right in self._seams:
            for (one, one_hand), (other, other_hand) in self._stitches(left, right, heights, numbers):
                hands[one, one_hand], hands[other, other_hand] = other, one
        places, seen, onward = self.slices[self.cells.columns.repeat(2)], numbers < 0, hands.tolist()
        # A curve that runs out at the edge of the space is taken from one of its ends.
        loose = ((hands < 0) | seen[hands]).any(axis=1)
        found = []
        for node in np.argsort(~loose, kind="stable").tolist():
            chain = []
            while node >= 0 and not seen[node]:
                seen[node] = True
                chain.append(node)
                node = next((other for other in onward[node] if other >= 0 and not seen[other]), -1)
            if len(chain) > 1:
                closed = not loose[chain[0]]
                chain += chain[:1] * closed
                found.append(self._component(np.column_stack([places[chain], heights[chain]]), numbers[chain], closed))
        return tuple(found)

    def _component(self, points: np.ndarray, numbers: np.ndarray, closed: bool) -> Component:
        for axis in np.flatnonzero(self.wraps):
            points[:, axis] = np.unwrap(points[:, axis])
        winding = np.rint(np.abs(points[-1] - points[0]) / TURN) * self.wraps * closed
        changes = np.flatnonzero(np.diff(numbers)) + 1
        curves = []
        for start, stop in zip([0, *changes], [*changes, len(points)]):
            contact = int(numbers[start])
            curves.append(Curve(contact, self.contacts.pair.features(contact), points[start : stop + 1] * self.units))
        if closed and len(curves) > 1 and curves[-1].contact == curves[0].contact:
            last = curves.pop().points
            joined = np.vstack([last[:-1] + curves[0].points[0] - last[-1], curves[0].points])
            curves[0] = Curve(curves[0].contact, curves[0].features, joined)
        return Component(tuple(curves), tuple(winding.astype(int).tolist()))

    def _stitches(self, left: np.ndarray, right: np.ndarray, heights: np.ndarray, numbers: np.ndarray) -> Any:
        """Across a seam the boundary runs wherever one slice is free and the other is not, which pairs up the ends."""
        nodes = [(2 * cell + end, hand) for hand, cells in ((1, left), (0, right)) for cell in cells for end in (0, 1)]
        nodes = [node for node in nodes if numbers[node[0]] >= 0 or not self.wraps[1]]
        nodes.sort(key=lambda node: heights[node[0]] % TURN if self.wraps[1] else heights[node[0]])
        if self.wraps[1] and nodes:
            start = (heights[nodes[0][0]] % TURN + heights[nodes[-1][0]] % TURN - TURN) / 2
            free = [((start - self.cells.low[cells]) % TURN < self.widths[cells]).any() for cells in (left, right)]
            nodes = nodes[1:] + nodes[:1] if free[0] != free[1] else nodes
        return zip(nodes[::2], nodes[1::2])

    @cached_property
    def _seams(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """The cells on either side of each place where the contacts change."""
        befores = np.flatnonzero(self._unlike())
        both = [*zip(befores, befores + 1), *[(len(self.slices) - 1, 0)] * self.wraps[0]]
        return [
            (np.arange(*self._starts[one : one + 2]), np.arange(*self._starts[other : other + 2]))
            for one, other in both
        ]

    def _add(self, places: np.ndarray) -> None:
        parts, ends = [self.cells], None if self.wraps[1] else self._ends[1]
        step = max(CHUNK // max(len(self.contacts.numbers), self.contacts.pair.edge_pairs.shape[1] // 4, 1), 1)
        for low in range(0, len(places), step):
            gaps = self.contacts.gaps(places[low : low + step], 0 * places[low : low + step], 1, ends)
            parts.append(gaps._replace(columns=gaps.columns + low + len(self.slices)))
        places, cells = np.append(self.slices, places), Gaps(*map(np.concatenate, zip(*parts)))
        order = np.argsort(places)
        cells = cells._replace(columns=np.argsort(order)[cells.columns])
        keys = self._weights[0, cells.floors] * self._weights[1, cells.ceilings] % (2**40 - 87)
        rows = np.lexsort((keys, cells.columns))
        self.slices, self.cells = places[order], Gaps(*(part[rows] for part in cells))
        self._starts = np.searchsorted(self.cells.columns, np.arange(len(places) + 1))
        self._keys = np.bincount(self.cells.columns, keys[rows], len(places))
        # Slices with the same contacts have their cells in the same order.
        alike = np.append(~self._unlike(), False)[self.cells.columns]
        self._onward = np.where(alike, np.arange(len(rows)) + np.diff(self._starts)[self.cells.columns], -1)

    def _unlike(self) -> np.ndarray:
        return np.asarray(np.diff(self._keys) != 0)

    def _bent(self) -> np.ndarray:
        first = np.flatnonzero((self._onward >= 0) & (self._onward[self._onward] >= 0))
        second, bent = self._onward[first], np.zeros(len(self.slices) - 1, bool)
        columns = self.cells.columns[first]
        steps = np.diff(self.slices)[[columns, columns + 1]]
        for ends in (self.cells.low, self.cells.high):
            slopes = self._near(np.diff(ends[[first, second, self._onward[second]]], axis=0)) / steps
            for hand, sag in enumerate(np.abs(slopes[1] - slopes[0]) / steps.sum(axis=0) * steps**2 / 4):
                bent[columns[sag > SAG * np.ptp(self._ends[1])] + hand] = True
        return bent

    def _near(self, change: np.ndarray) -> np.ndarray:
        """A change of the second position, the short way round."""
        return (change + math.pi) % TURN - math.pi if self.wraps[1] else change
