"""Matching a varied contact space with the nominal one, without building it.

Small changes of the values move each contact curve only inside its zone. So the structure of free space can change only
where the zones of two walls meet. Those necks are found once, in the part of the nominal space that can be reached. A
varied space matches if every neck is still open, and every shallow wall that holds a part is still there. Dead ends
close from their tips without changing anything, and are left out.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .configuration_space import ContactSpace
from .contacts import Contacts
from .zones import Slopes

KINK = 0.02  # a change of slope, in mm for each mm, from which a neck has a corner
ZOOMS, LOOKS = 3, 7
SPACING = 5.0  # between the necks of a long passage, in steps of the driver


@dataclass(frozen=True)
class Neck:
    """A place of a channel, the contacts that can bound it there, and how far from it its walls are looked for.

    A neck at a corner moves with the values, and is looked for within `roam` of the first position. One
    with `play` is a place where a part is held, and fails if its walls move further apart than that.
    """

    first: float
    second: float
    slope: float
    contacts: np.ndarray
    window: float
    roam: float
    play: float = 0.0
    inset: float = 0.0  # how far from a wall the channel is tried, if the other wall is not in sight

    def margins(self, contacts: Contacts) -> np.ndarray:
        """For each set of values, in mm; below zero where it fails. `contacts` are this neck's."""
        sets = contacts.centre.shape[1]
        lever = contacts.pair.bodies[1].lever
        if not self.roam:
            low, high = self._walls(contacts, np.zeros(sets))
            width = lever * (high - low)
            if self.play and (high - low < self.play).all():
                return np.asarray(lever * self.play - width)
            # A wall that lies along the slice closes the channel with no root to show for it. Clearances do show it.
            nearest = np.clip(0, low + self.inset, high - self.inset)
            margins = self._pinch(contacts, np.where(high - low < 2 * self.window, (low + high) / 2, nearest), width)
            rows = np.flatnonzero(margins < 0)
            if len(rows):
                margins[rows] = np.maximum(margins[rows], self._pinch(contacts.sets(rows), nearest[rows], width[rows]))
            return np.where(margins < 0, np.inf, lever * self.play - width) if self.play else margins
        many, best, least = contacts.sets(np.tile(np.arange(sets), LOOKS)), np.zeros(sets), np.full(sets, np.inf)
        for zoom in range(ZOOMS):
            tries = best + self.roam / 3**zoom * np.linspace(-1, 1, LOOKS)[:, None]
            low, high = self._walls(many, tries.ravel())
            widths = (high - low).reshape(tries.shape)
            best, least = tries[widths.argmin(axis=0), np.arange(sets)], np.minimum(least, widths.min(axis=0))
        return lever * least + contacts.pair.touch

    def _pinch(self, contacts: Contacts, places: np.ndarray, widths: np.ndarray) -> np.ndarray:
        clearance, outside = contacts.clearances(self.first + 0 * places, self.second + places)
        pinch = 2 * np.where(outside <= 0, clearance, np.inf).min(axis=0)
        return np.asarray(np.where(np.isinf(pinch), widths, pinch) + contacts.pair.touch)

    def _walls(self, contacts: Contacts, shifts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        floors, ceilings = contacts.roots(self.first + shifts, self.second + self.slope * shifts, 1)
        far = 4 * self.window + 2 * self.play
        low = np.where(floors <= self.window, floors, -far).max(axis=0, initial=-far)
        high = np.where(ceilings >= -self.window, ceilings, far).min(axis=0, initial=far)
        return low, high


class Walls:
    """The cells of a nominal space that its `path` (2, steps) can reach, and how their walls answer the parameters."""

    def __init__(self, space: ContactSpace, path: np.ndarray, finder: Slopes) -> None:
        self.space, self.visited = space, space.cells_at(*path)
        self.reached = space.connected(self.visited[:1] if len(self.visited) < 3 else self.visited)
        cells, first = space.cells, space.slices[space.cells.columns]
        self.by_values = np.zeros((2, len(first), len(finder.scales)))
        self.by_first, self.by_second = np.zeros((2, 2, len(first)))
        for end, (numbers, places) in enumerate(((cells.floors, cells.low), (cells.ceilings, cells.high))):
            rows = np.flatnonzero(self.reached & (numbers >= 0))
            self.by_values[end, rows], gradient = finder.at(numbers[rows], first[rows], places[rows])
            self.by_first[end, rows], self.by_second[end, rows] = gradient.T
        self.scales, self.walled = finder.scales, self.reached & (np.abs(self.by_second) > 1e-9).all(axis=0)
        with np.errstate(all="ignore"):
            self.swings = np.nan_to_num(np.abs(self.by_values) @ self.scales / np.abs(self.by_second), posinf=0)
            self.slopes = np.nan_to_num(-self.by_first / self.by_second, posinf=0, neginf=0)

    def narrow(self, wander: float) -> np.ndarray:
        """The cells of passages that values within `wander` times the scales might close."""
        narrow = self.walled & (self.space.widths < wander * self.swings.sum(axis=0))
        left, right = self.space.links
        sides: list[list[list[int]]] = [[[], []] for _ in narrow]
        for one, other in zip(left[self.reached[left]].tolist(), right[self.reached[left]].tolist()):
            sides[one][1].append(other)
            sides[other][0].append(one)
        alive, loose = self.reached.copy(), narrow.copy()
        loose[self.visited] = False
        waiting = np.flatnonzero(loose).tolist()
        while waiting:
            cell = waiting.pop()
            if alive[cell] and loose[cell] and not all(any(alive[other] for other in side) for side in sides[cell]):
                alive[cell] = False
                waiting += sides[cell][0] + sides[cell][1]
        return np.asarray(narrow & alive)

    def necks(self, wander: float, nearness: float, stride: float) -> list[tuple[int, Neck]]:
        """Each with its cell: the corners of narrow passages, and the tightest places of each stretch between them."""
        space, narrow = self.space, self.narrow(wander)
        cells, (left, right), widths = space.cells, space.links, space.widths
        levers, first = [body.lever for body in space.contacts.pair.bodies], space.slices[cells.columns]
        changes = (cells.floors[left] != cells.floors[right]) | (cells.ceilings[left] != cells.ceilings[right])
        opening = (self.slopes[1] - self.slopes[0]) * levers[1] / levers[0]
        sharp = (opening[right] - opening[left] > KINK) | (np.abs(np.log(widths[left] / widths[right])) > 0.3)
        corners = np.where(widths[left] < widths[right], left, right)[changes & sharp]
        chosen = [(cell, True) for cell in corners[narrow[corners]]]
        tightness = widths / self.swings.sum(axis=0).clip(1e-300)
        stretches = cells.floors * (cells.ceilings.max(initial=0) + 2) + cells.ceilings
        for stretch in np.unique(stretches[narrow]):
            rows = np.flatnonzero(narrow & (stretches == stretch))
            pieces = first[rows] * levers[0] // (SPACING * stride)
            chosen += [
                (rows[pieces == piece][tightness[rows[pieces == piece]].argmin()], False) for piece in np.unique(pieces)
            ]
        found: list[tuple[int, Neck]] = []
        sways = (np.abs(self.by_values) @ self.scales).max(axis=0).clip(None, nearness)
        for cell, corner in chosen:
            middle, roam = (cells.low[cell] + cells.high[cell]) / 2, corner * wander * sways[cell] / levers[0]
            beside = [neck for _, neck in found if abs(first[cell] - neck.first) <= neck.roam / 3]
            if not any(abs(middle - neck.second) < widths[cell] + nearness / levers[1] for neck in beside):
                window = min(wander * self.swings[:, cell].max(), (6 * nearness + 2 * stride) / levers[1])
                slope = self.slopes[:, cell].mean().clip(-9, 9)
                found += self._bounded(cell, Neck(first[cell], middle, slope, np.zeros(0), window, roam), nearness)
        return found

    def holds(self, wander: float, nearness: float, stride: float) -> list[tuple[int, Neck]]:
        """Each with its cell: places where a part is held all round, but by a wall that the values move far."""
        space, levers = self.space, [body.lever for body in self.space.contacts.pair.bodies]
        play, widths, first = (6 * nearness + 2 * stride) / levers[1], space.widths, space.slices[space.cells.columns]
        held = self.walled & (widths < play / 2)
        left, right = space.links
        mouths = first[np.where(held[left], left, right)[(held[left] != held[right]) & self.reached[left]]]
        found: list[tuple[int, Neck]] = []
        for cell in np.flatnonzero(held & (widths + wander * self.swings.sum(axis=0) > play / 4)):
            middle = (space.cells.low[cell] + space.cells.high[cell]) / 2
            beside = [neck for _, neck in found if abs(first[cell] - neck.first) * levers[0] < 1.5 * stride]
            away = np.abs(np.sin((mouths - first[cell]) / 2) * 2 if space.wraps[0] else mouths - first[cell])
            if (away * levers[0] > 3 * stride).all() and not any(abs(middle - neck.second) < play for neck in beside):
                neck = Neck(first[cell], middle, 0.0, np.zeros(0), play, 0.0, play)
                found += self._bounded(cell, neck, play * levers[1])
        return found

    def _bounded(self, cell: int, neck: Neck, nearness: float) -> list[tuple[int, Neck]]:
        """With the contacts that are near, and a window that stops short of the far side of anything thin.

        That side would read as a wall that has crossed the channel. Where it is too near, only the cell's walls count.
        """
        contacts, cells, half = self.space.contacts, self.space.cells, self.space.widths[cell] / 2
        place = np.array([neck.first]), np.array([neck.second])
        near = np.flatnonzero(contacts.near(*place, nearness))
        for numbers in (near, near[:0]):
            numbers = np.union1d(numbers, [cells.floors[cell], cells.ceilings[cell]])
            beyond = contacts[numbers].roots(*place, 1) * [[[1]], [[-1]]]
            window = min(half + neck.window, beyond[beyond > half].min(initial=np.inf) / 2)
            tried = replace(neck, contacts=numbers, window=window, inset=half / 3)
            if (
                window > half + min(neck.window, self.swings[:, cell].max()) / 2
                and tried.margins(contacts[numbers]) > 0
            ):
                return [(cell, tried)]
        return []
