"""One step of a system's motion, for many sets of parameter values at once.

The motion is quasi-static: there is no inertia. The driver pushes what is in its way, and that pushes in turn. A part
with no spring stays where it was left, which gives backlash and dwell. A part with a spring then falls until it rests
on something, and may drive a part that has none, as a detent does. Springs do not overcome each other.

The positions of a set that jams become NaN.
"""

from __future__ import annotations

import math

import numpy as np

from ..arrays import BoolArray, IntArray, RealArray
from .contacts import Contacts
from .system import System

FRICTION = 0.15  # a spring drives another part only if it gains this share of that part's move
SEATED = 2e-5  # in sizes: how closely a detent finds the bottom of its notch
MOST_TRIES = 80  # moves in which a detent may seat in one step; a bound on the time, if it creeps
DEEP = 5.0  # in units of `reach`: how far off a root may be, and still show that a part is sunk in another


class MotionStepper:
    """The `positions` (bodies, sets) of a system, and the rules that move them.

    `contacts` has, for each pair, those that can matter in the next step. No part is pushed further than `reach` mm at
    once, since that is a jam and not a jump. `fall_limits` (2, bodies) bound how far a spring takes a part. They are
    its `stops`, unless the caller narrows them.
    """

    def __init__(self, system: System, contacts: list[Contacts], reach: float) -> None:
        self.system, self.contacts, self.reach = system, contacts, reach
        self.positions = np.tile(system.start[:, None], contacts[0].centre.shape[1])
        self.springs = [body.part.spring if index in system.movable else 0 for index, body in enumerate(system.bodies)]
        stops = [body.part.stops or (-math.inf, math.inf) for body in system.bodies]
        self.stops = self.fall_limits = np.array(stops).T / system.units
        self.pushes = np.zeros_like(self.positions)  # how far each part was pushed in the last step
        # For each body: its pairs, with the other body, those that cannot give way first.
        self._neighbours = []
        for body in range(len(system.bodies)):
            met = [(number, pair[1 - pair.index(body)]) for number, pair in enumerate(system.pairs) if body in pair]
            self._neighbours.append(sorted(met, key=lambda entry: entry[1] in system.movable))
        self._intervals: dict[tuple[int, int], tuple[RealArray, RealArray]] = {}
        self._touch = contacts[0].pair.touch / system.levers

    def begin(self) -> None:
        """Move the parts apart where their values make them overlap at the start, and let the springs act."""
        for body in range(len(self.positions)):
            self._push(body, np.ones(self.positions.shape[1], bool))
        self._settle()

    def restore(self, positions: RealArray) -> None:
        """Go back to earlier positions."""
        self.positions, self._intervals = positions.copy(), {}

    def drive(self, position: float) -> None:
        """Move the driver to a nearby `position`, and the other parts with it."""
        before, self._intervals = self.positions.copy(), {}
        self.positions[0] = position + 0 * before[0]
        self._push(0, np.isfinite(before[0]))
        self.pushes = np.abs(self.positions - before)
        self._settle()

    def free_interval(self, number: int, body: int) -> tuple[RealArray, RealArray]:
        """Return the ends of the free interval that pair `number` leaves a body near its position, or NaN."""
        if (number, body) not in self._intervals:
            contacts, members = self.contacts[number], self.system.pairs[number]
            mover, reach = members.index(body), self.reach / self.system.levers[body]
            first, second = self.positions[list(members)]
            lower_roots, upper_roots = contacts.roots(first, second, mover)
            low = np.where(lower_roots <= reach, lower_roots, -np.inf).max(axis=0, initial=-np.inf)
            high = np.where(upper_roots >= -reach, upper_roots, np.inf).min(axis=0, initial=np.inf)
            # A lower root above an upper one is a closed channel, or else the far side of something thin.
            crossed = low > high + self._touch[body]
            # And a lower root just beyond reach, with no upper one before it, means that the body is deep in something.
            sunk = (lower_roots > reach) & (lower_roots < np.minimum(high, DEEP * reach) + self._touch[body])
            sunk |= (upper_roots < -reach) & (upper_roots > np.maximum(low, -DEEP * reach) - self._touch[body])
            doubtful = np.flatnonzero(crossed | sunk.any(axis=0))
            if len(doubtful):
                far = np.array([-1e30, 1e30])
                intervals = contacts.sets(doubtful).intervals(first[doubtful], second[doubtful], mover, far, reach)
                order = np.argsort(-np.maximum(intervals.low, -intervals.high))
                low[doubtful] = high[doubtful] = np.nan
                rows = doubtful[intervals.columns[order]]
                low[rows] = np.where(intervals.low_contact < 0, -np.inf, intervals.low)[order]
                high[rows] = np.where(intervals.high_contact < 0, np.inf, intervals.high)[order]
            self._intervals[number, body] = low + self.positions[body], high + self.positions[body]
        return self._intervals[number, body]

    def _move(self, body: int, rows: BoolArray, places: RealArray) -> BoolArray:
        """Move a body to `places` in the sets that `rows` marks, where NaN is a jam. Return which sets really moved."""
        lost = rows & np.isnan(places)
        moved = rows & (np.abs(places - self.positions[body]) > self._touch[body] / 100)
        if moved.any():
            self.positions[body, moved] = places[moved]
            for number, other in self._neighbours[body]:
                self._intervals.pop((number, other), None)
        self.positions[:, lost] = np.nan
        return np.asarray(moved)

    def _push(self, body: int, rows: BoolArray) -> None:
        """Pass a body's move on to the parts that it touches, and so on. A set in which that never ends is wedged."""
        waiting, movable = [(body, rows, -1)], self.system.movable
        for _ in range(4 * len(self.positions)):
            if not waiting:
                return
            body, rows, through = waiting.pop(0)
            if np.isfinite(self.stops[0, body]) and body in movable:
                held = self._move(body, rows, self.positions[body].clip(*self.stops[:, body]))
                waiting += [(body, held, -1)] if held.any() else []
            for number, other in self._neighbours[body]:
                if number == through:
                    continue
                yielding = other if other in movable or body not in movable else body
                if yielding not in movable:
                    low, high = self.free_interval(number, 0)
                    blocked = ~(np.abs(self.positions[0].clip(low, high) - self.positions[0]) <= self._touch[0])
                    self.positions[:, blocked] = np.nan
                    continue
                moved = self._move(yielding, rows, self.positions[yielding].clip(*self.free_interval(number, yielding)))
                waiting += [(yielding, moved, number)] if moved.any() else []
        for _, rows, _ in waiting:
            self.positions[:, rows] = np.nan

    def _settle(self) -> None:
        """Let every spring take its part as far as it goes, and then drive the loose parts that it presses on."""
        sprung = [body for body, spring in enumerate(self.springs) if spring]
        for body in sprung + sprung[:-1]:
            self._fall(body)
        for body in sprung:
            for number, other in self._neighbours[body]:
                if other in self.system.movable and not self.springs[other]:
                    self._seat(body, number, other)

    def _bound(self, body: int, way: int, numbers: list[int]) -> RealArray:
        """Return where a body gets to in direction `way`, when these pairs or its fall limit stop it."""
        ends = [way * self.free_interval(number, body)[way > 0] for number in numbers]
        limit = way * self.fall_limits[int(way > 0), body] + 0 * self.positions[body]
        return np.asarray(way * np.maximum(np.min([*ends, limit], axis=0), way * self.positions[body]))

    def _fall(self, body: int) -> None:
        numbers = [number for number, _ in self._neighbours[body]]
        self._move(body, np.isfinite(self.positions[body]), self._bound(body, self.springs[body], numbers))

    def _pressed_way(self, number: int, body: int) -> IntArray:
        """Return +1 where the other part of a pair presses a body forwards, -1 backwards, and 0 for neither or both."""
        near, (low, high) = SEATED * self.system.size / self.system.levers[body], self.free_interval(number, body)
        return np.asarray((self.positions[body] - low < near) * 1 - (high - self.positions[body] < near))

    def _seat(self, sprung: int, number: int, body: int) -> None:
        """Let the `sprung` part drive a loose `body` while its spring relaxes by that, in ever shorter moves."""
        levers, size = self.system.levers, self.system.size
        firm = [pair for pair, other in self._neighbours[body] if other not in self.system.movable]
        step = np.full(self.positions.shape[1], self.reach / 2 / levers[body])
        for _ in range(MOST_TRIES):
            way, here = self._pressed_way(number, body), self.positions[body]
            if not (way * (step > 0)).any():
                return
            goal = (here + way * step).clip(self._bound(body, -1, firm), self._bound(body, 1, firm))
            rows = np.abs(goal - here) > SEATED * size / levers[body] / 4
            if not rows.any():
                return
            before, length = self.positions.copy(), np.abs(goal - here)
            self._push(body, self._move(body, rows, goal))
            self._fall(sprung)
            gain = (self.positions[sprung] - before[sprung]) * self.springs[sprung] * levers[sprung]
            failed = rows & ~(gain > FRICTION * length * levers[body])
            if failed.any():
                locked = failed & (gain >= 0) & (self._pressed_way(number, body) == way)
                step = np.where(locked, 0, np.where(failed, length / 3, step))
                self.restore(np.where(failed, before, self.positions))
