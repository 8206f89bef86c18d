"""Test whether a pair's configuration space keeps its structure when the parameters vary, without building it again.

Free space is made of channels, whose walls are contact curves. Small changes of the values move each curve only inside
its contact zone. So the structure can change only where the zones of two facing walls meet. Those places, the necks,
are found once, in the part of the nominal space that the pair can reach.

A varied space matches the nominal one if every neck is still open, and every shallow wall that holds a part in place is
still there. Dead ends close from their tips without changing the structure, and are left out.

Three arguments recur. Values stay within `excursion` tolerances of the nominal ones, which moves no wall further than
`wall_shift` mm. `stride` is how far the driver's rim moves in one step, in mm.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import BoolArray, IntArray, RealArray
from .configuration_space import ContactSpace
from .contacts import Contacts
from .zones import ClearanceDerivatives

KINK = 0.02  # a change of a channel's taper, in mm for each mm, from which it counts as a corner
# The narrowest place at a corner is found on ZOOMS grids of LOOKS points, each a third as wide as the last.
ZOOMS, LOOKS = 3, 7
SPACING = 5.0  # between the necks of a long passage, in steps of the driver


@dataclass(frozen=True)
class Neck:
    """A place in a channel of free space that is tested for each set of values.

    It lies at the positions `first` and `second`, where the channel has this `slope`. `contacts` are the numbers of
    those that can bound it, and its walls are looked for within `window` along the second axis.

    A neck at a corner moves with the values, and is looked for within `drift` along the first axis. A neck with `play`
    is a place where a part is held, and fails if its walls move further apart than that.
    """

    first: float
    second: float
    slope: float
    contacts: IntArray
    window: float
    drift: float
    play: float = 0.0
    inset: float = 0.0  # how far from a wall the channel is tried, if the other wall is not in sight

    def margins(self, contacts: Contacts) -> RealArray:
        """Return the margin in mm for each set of values, below zero where it fails. `contacts` are this neck's."""
        sets = contacts.centre.shape[1]
        lever = contacts.pair.bodies[1].lever
        if not self.drift:
            low, high = self._walls(contacts, np.zeros(sets))
            width = lever * (high - low)
            if self.play and (high - low < self.play).all():
                return np.asarray(lever * self.play - width)
            # A wall that lies along the slice closes the channel with no root to show for it. Clearances do show it.
            nearest = np.clip(0, low + self.inset, high - self.inset)
            middle = np.where(high - low < 2 * self.window, (low + high) / 2, nearest)
            margins = self._clear_width(contacts, middle, width)
            rows = np.flatnonzero(margins < 0)
            if len(rows):
                second_try = self._clear_width(contacts.sets(rows), nearest[rows], width[rows])
                margins[rows] = np.maximum(margins[rows], second_try)
            return np.where(margins < 0, np.inf, lever * self.play - width) if self.play else margins
        many, best, least = contacts.sets(np.tile(np.arange(sets), LOOKS)), np.zeros(sets), np.full(sets, np.inf)
        for zoom in range(ZOOMS):
            tries = best + self.drift / 3**zoom * np.linspace(-1, 1, LOOKS)[:, None]
            low, high = self._walls(many, tries.ravel())
            widths = (high - low).reshape(tries.shape)
            best, least = tries[widths.argmin(axis=0), np.arange(sets)], np.minimum(least, widths.min(axis=0))
        return lever * least + contacts.pair.touch

    def _clear_width(self, contacts: Contacts, places: RealArray, widths: RealArray) -> RealArray:
        """Return twice the least clearance at `places` on the second axis, or `widths` where no features face."""
        clearance, outside = contacts.clearances(self.first + 0 * places, self.second + places)
        pinch = 2 * np.where(outside <= 0, clearance, np.inf).min(axis=0)
        return np.asarray(np.where(np.isinf(pinch), widths, pinch) + contacts.pair.touch)

    def _walls(self, contacts: Contacts, shifts: RealArray) -> tuple[RealArray, RealArray]:
        """Return the channel's lower and upper wall, from its middle, at `shifts` along the first axis."""
        lower_roots, upper_roots = contacts.roots(self.first + shifts, self.second + self.slope * shifts, 1)
        far = 4 * self.window + 2 * self.play
        low = np.where(lower_roots <= self.window, lower_roots, -far).max(axis=0, initial=-far)
        high = np.where(upper_roots >= -self.window, upper_roots, far).min(axis=0, initial=far)
        return low, high


class ChannelWalls:
    """The walls of the free space that a pair can reach from its nominal `path` (2, steps), and how they move.

    The first axis of each array is the lower or upper wall, and the second is the cell. `by_values`, `by_first` and
    `by_second` are the derivatives of the clearance there. `zone_widths` is how far the tolerances move the wall along
    the second axis. `visited` has the cells on the path.
    """

    def __init__(self, space: ContactSpace, path: RealArray, derivatives: ClearanceDerivatives) -> None:
        self.space, self.visited = space, space.cells_at(*path)
        self.reached = space.connected(self.visited[:1] if len(self.visited) < 3 else self.visited)
        cells, first = space.cells, space.slices[space.cells.columns]
        self.by_values = np.zeros((2, len(first), len(derivatives.scales)))
        self.by_first, self.by_second = np.zeros((2, 2, len(first)))
        for end, (numbers, places) in enumerate(((cells.low_contact, cells.low), (cells.high_contact, cells.high))):
            rows = np.flatnonzero(self.reached & (numbers >= 0))
            self.by_values[end, rows], gradient = derivatives.at(numbers[rows], first[rows], places[rows])
            self.by_first[end, rows], self.by_second[end, rows] = gradient.T
        self.scales, self.walled = derivatives.scales, self.reached & (np.abs(self.by_second) > 1e-9).all(axis=0)
        with np.errstate(all="ignore"):
            self.zone_widths = np.nan_to_num(np.abs(self.by_values) @ self.scales / np.abs(self.by_second), posinf=0)
            self.slopes = np.nan_to_num(-self.by_first / self.by_second, posinf=0, neginf=0)

    def narrow(self, excursion: float) -> BoolArray:
        """Return which cells lie in channels that the values might close. Dead ends are pruned from their tips."""
        narrow = self.walled & (self.space.widths < excursion * self.zone_widths.sum(axis=0))
        left, right = self.space.links
        neighbours: list[list[list[int]]] = [[[], []] for _ in narrow]
        for one, other in zip(left[self.reached[left]].tolist(), right[self.reached[left]].tolist()):
            neighbours[one][1].append(other)
            neighbours[other][0].append(one)
        alive, loose = self.reached.copy(), narrow.copy()
        loose[self.visited] = False
        waiting = np.flatnonzero(loose).tolist()
        while waiting:
            cell = waiting.pop()
            leads_on = (any(alive[other] for other in cells) for cells in neighbours[cell])
            if alive[cell] and loose[cell] and not all(leads_on):
                alive[cell] = False
                waiting += neighbours[cell][0] + neighbours[cell][1]
        return np.asarray(narrow & alive)

    def necks(self, excursion: float, wall_shift: float, stride: float) -> list[tuple[int, Neck]]:
        """Return the necks, each with its cell: the corners of narrow channels, and the tightest places between."""
        space, narrow = self.space, self.narrow(excursion)
        cells, (left, right), widths = space.cells, space.links, space.widths
        levers, first = [body.lever for body in space.contacts.pair.bodies], space.slices[cells.columns]
        changes = np.any([ends[left] != ends[right] for ends in (cells.low_contact, cells.high_contact)], axis=0)
        opening = (self.slopes[1] - self.slopes[0]) * levers[1] / levers[0]
        # A jump of about a third in the width counts as a corner too.
        sharp = (opening[right] - opening[left] > KINK) | (np.abs(np.log(widths[left] / widths[right])) > 0.3)
        corners = np.where(widths[left] < widths[right], left, right)[changes & sharp]
        chosen = [(cell, True) for cell in corners[narrow[corners]]]
        tightness = widths / self.zone_widths.sum(axis=0).clip(1e-300)
        stretches = cells.low_contact * (cells.high_contact.max(initial=0) + 2) + cells.high_contact
        for stretch in np.unique(stretches[narrow]):
            rows = np.flatnonzero(narrow & (stretches == stretch))
            pieces = first[rows] * levers[0] // (SPACING * stride)
            for piece in np.unique(pieces):
                chosen.append((rows[pieces == piece][tightness[rows[pieces == piece]].argmin()], False))
        found: list[tuple[int, Neck]] = []
        shifts = (np.abs(self.by_values) @ self.scales).max(axis=0).clip(None, wall_shift)
        for cell, corner in chosen:
            middle = (cells.low[cell] + cells.high[cell]) / 2
            drift = excursion * shifts[cell] / levers[0] if corner else 0.0
            beside = [neck for _, neck in found if abs(first[cell] - neck.first) <= neck.drift / 3]
            if not any(abs(middle - neck.second) < widths[cell] + wall_shift / levers[1] for neck in beside):
                window = min(excursion * self.zone_widths[:, cell].max(), (6 * wall_shift + 2 * stride) / levers[1])
                slope = self.slopes[:, cell].mean().clip(-9, 9)
                found += self._bounded(cell, Neck(first[cell], middle, slope, np.zeros(0), window, drift), wall_shift)
        return found

    def holds(self, excursion: float, wall_shift: float, stride: float) -> list[tuple[int, Neck]]:
        """Return the places, each with its cell, where a part is held both ways by a wall that the values move far."""
        space, levers = self.space, [body.lever for body in self.space.contacts.pair.bodies]
        play, widths, first = (6 * wall_shift + 2 * stride) / levers[1], space.widths, space.slices[space.cells.columns]
        held = self.walled & (widths < play / 2)
        left, right = space.links
        mouths = first[np.where(held[left], left, right)[(held[left] != held[right]) & self.reached[left]]]
        found: list[tuple[int, Neck]] = []
        for cell in np.flatnonzero(held & (widths + excursion * self.zone_widths.sum(axis=0) > play / 4)):
            middle = (space.cells.low[cell] + space.cells.high[cell]) / 2
            beside = [neck for _, neck in found if abs(first[cell] - neck.first) * levers[0] < 1.5 * stride]
            away = np.abs(np.sin((mouths - first[cell]) / 2) * 2 if space.wraps[0] else mouths - first[cell])
            if (away * levers[0] > 3 * stride).all() and not any(abs(middle - neck.second) < play for neck in beside):
                neck = Neck(first[cell], middle, 0.0, np.zeros(0), play, 0.0, play)
                found += self._bounded(cell, neck, play * levers[1])
        return found

    def _bounded(self, cell: int, neck: Neck, wall_shift: float) -> list[tuple[int, Neck]]:
        """Return the neck with its nearby contacts and its window, or nothing if it cannot be tested.

        The window stops short of the far side of anything thin, which would read as a wall that has crossed the
        channel. Where that side is too near, only the cell's own two contacts count.
        """
        contacts, cells, half = self.space.contacts, self.space.cells, self.space.widths[cell] / 2
        place = np.array([neck.first]), np.array([neck.second])
        near = np.flatnonzero(contacts.near(*place, wall_shift))
        for numbers in (near, near[:0]):
            numbers = np.union1d(numbers, [cells.low_contact[cell], cells.high_contact[cell]])
            beyond = contacts[numbers].roots(*place, 1) * [[[1]], [[-1]]]
            window = min(half + neck.window, beyond[beyond > half].min(initial=np.inf) / 2)
            tried = replace(neck, contacts=numbers, window=window, inset=half / 3)
            wide_enough = window > half + min(neck.window, self.zone_widths[:, cell].max()) / 2
            if wide_enough and tried.margins(contacts[numbers]) > 0:
                return [(cell, tried)]
        return []
