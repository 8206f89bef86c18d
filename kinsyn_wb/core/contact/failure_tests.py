"""Test many sets of parameter values at once against the function of the nominal design.

A set fails if its configuration spaces do not match the nominal ones (see `space_matching`): a channel closes, or a
wall that held a part is gone. It also fails if it jams in simulation, or if a part leaves its nominal motion by more
than is allowed. Each way to fail has a margin in mm, which the synthesis differentiates.

For speed, every set takes the steps of the nominal run, and is tested only for the contacts near that run. A set that
strays further has failed anyway.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Iterator, Sequence

import numpy as np

from ..arrays import BoolArray, IntArray, RealArray
from .configuration_space import ContactSpace
from .contacts import Contacts, HigherPair
from .model import DeviationLimit
from .motion_step import MotionStepper
from .shapes import Shape
from .simulation import Run, step_of
from .space_matching import ChannelWalls, Neck
from .system import System
from .zones import ClearanceDerivatives, tightest

Checks = Sequence[DeviationLimit]

BATCH = 700  # sets that are tested together: more take less time for each, and more memory
PROBES = 150  # corners of the ranges, at most, at which a place that holds a part is tried to see if it needs a test
PIECES = 6  # of the work cycle, each with its own margins, so that one deviation does not hide another
UNCHECKED = 0.05  # of its travel: what a part with no check may deviate
SUDDEN = 5.0  # a part that moves this many times as fast as the driver is falling


@dataclass(frozen=True)
class FailureMode:
    """One way to fail, and the parts concerned.

    `kind` is "closed" for a channel that closes, "loose" for a part that is no longer held, "jam" or "deviation".
    """

    kind: str
    parts: tuple[str, ...]
    position: float = math.nan  # of the first part, in degrees or mm


class FailureTests:
    """The tests of one system, prepared from its nominal `run`.

    `margins` applies them, with a column for each of `modes`.

    Values are expected within `excursion` times their tolerances, `scales`, of the nominal ones. A spring may drop its
    part earlier or later by `timing`, in the driver's degrees or mm. `path` has the nominal positions (bodies, steps).
    `walls` has the channel walls by the number of their pair, and each of `necks` is (pair, cell, neck).
    """

    def __init__(
        self, system: System, pairs: list[HigherPair], run: Run, checks: Checks, timing: float, excursion: float
    ) -> None:
        self.system, self.pairs, self.scales = system, pairs, np.maximum(system.lower, system.upper)
        self.path = np.array(list(run.positions.values())) / system.units[:, None]
        self.stride = step_of(system) * system.levers[0]
        nominal = [body.nominal for body in system.bodies]
        contacts = [pair.contacts(nominal) for pair in pairs]
        self.wall_shift = excursion * self._largest_wall_shift() + 1e-6 * system.size
        self.walls: dict[int, ChannelWalls] = {}
        self.necks: list[tuple[int, int, Neck]] = []
        with np.errstate(all="ignore"):
            for number, pair in enumerate(pairs):
                if any(body.part.motion == "fixed" for body in pair.bodies):
                    continue
                space = ContactSpace(contacts[number], limits_of(pair, self.path))
                derivatives = ClearanceDerivatives(system, pair, system.nominal, self.scales)
                walls = self.walls[number] = ChannelWalls(space, self.path[list(pair.members)], derivatives)
                found = walls.necks(excursion, self.wall_shift, self.stride)
                if not any(body.part.spring for body in pair.bodies):
                    found += self._fragile(walls, walls.holds(excursion, self.wall_shift, self.stride), excursion)
                self.necks += [(number, *entry) for entry in found]
            self.windows = self._windows(run.travelled, timing)
            self.active = [self._near_path(of_pair) for of_pair in contacts]
        self.low = np.array([self.path[:, low:high].min(axis=1) for low, high in self.windows]).T
        self.high = np.array([self.path[:, low:high].max(axis=1) for low, high in self.windows]).T
        self._checks = list(self._deviation_tests(checks))
        names = [body.name for body in system.bodies]
        self.modes = [
            FailureMode("loose" if neck.play else "closed", pairs[n].names, neck.first * pairs[n].bodies[0].unit)
            for n, _, neck in self.necks
        ]
        self.modes += [FailureMode("deviation", (names[0], names[body])) for body, _, _ in self._checks]
        self.modes.append(FailureMode("jam", (names[0],)))

    def margins(self, values: RealArray, wanted: BoolArray | None = None) -> RealArray:
        """Return the margins (sets, modes) in mm for rows of `values`, below zero where a set fails in that way.

        A mode with no measure, such as a jam, gives ±inf. One that is not `wanted` may be skipped, and then gives inf.
        """
        wanted = np.ones(len(self.modes), bool) if wanted is None else wanted
        with np.errstate(all="ignore"):
            batches = [self._margins(values[low : low + BATCH], wanted) for low in range(0, len(values), BATCH)]
        return np.concatenate(batches)

    def worst_step(self, values: RealArray, column: int) -> int:
        """Return the nominal step at which one set of `values` has its least margin in a deviation `column`."""
        with np.errstate(all="ignore"):
            path = self._driven(self.system.shapes(values[None]))
        check = self._checks[column - len(self.necks)]
        return int(check[2][np.nan_to_num(self._deviation_margin(path, *check), nan=np.inf).argmin()])

    def _margins(self, values: RealArray, wanted: BoolArray) -> RealArray:
        """Return the margins of one batch: those of the necks first, then those from a simulation if any is wanted."""
        shapes, margins = self.system.shapes(values), np.full((len(self.modes), len(values)), np.inf)
        for number in self.walls:
            necks = {n: neck for n, (owner, _, neck) in enumerate(self.necks) if owner == number and wanted[n]}
            numbers = np.unique(np.concatenate([np.zeros(0, int), *(neck.contacts for neck in necks.values())]))
            contacts = self.pairs[number].contacts(shapes, numbers)
            for column, neck in necks.items():
                margins[column] = neck.margins(contacts[np.searchsorted(numbers, neck.contacts)])
        if wanted[len(self.necks) :].any():
            path = self._driven(shapes)
            for column, check in enumerate(self._checks, len(self.necks)):
                margins[column] = np.fmin.reduce(self._deviation_margin(path, *check), axis=0)
            whole = np.isfinite(sum(shape.middle.sum(axis=0) + shape.origin for shape in shapes))
            margins[-1, np.isnan(path[0, -1]) | ~whole] = -np.inf
        return np.where(np.isnan(margins), np.inf, margins).T

    def _deviation_margin(self, path: RealArray, body: int, limit: float, steps: IntArray) -> RealArray:
        """Return how far a body is inside its signed `limit` of deviation, in mm, shaped (steps, sets)."""
        edge = (self.high if limit > 0 else self.low)[body, steps, None] + limit / self.system.units[body]
        return np.asarray(np.sign(limit) * (edge - path[body, steps]) * self.system.levers[body])

    def _driven(self, shapes: list[Shape]) -> RealArray:
        """Simulate every set along the nominal steps, and return the positions, shaped (bodies, steps, sets)."""
        used = [np.flatnonzero(active.any(axis=0)) for active in self.active]
        contacts = [pair.contacts(shapes, numbers) for pair, numbers in zip(self.pairs, used)]
        active = [near[:, numbers] for near, numbers in zip(self.active, used)]
        stepper = MotionStepper(self.system, contacts, 2.5 * self.stride + 2 * self.wall_shift)
        path = np.empty((*self.path.shape, stepper.positions.shape[1]))
        spread = 2 * stepper.reach / self.system.levers + UNCHECKED * np.ptp(self.path, axis=1)
        for step, (position, (low, high)) in enumerate(zip(self.path[0], self.windows)):
            stepper.contacts = [
                own if step and (rows[step] == rows[step - 1]).all() else whole[rows[step]]
                for own, whole, rows in zip(stepper.contacts, contacts, active)
            ]
            near = self.path[:, max(low - 1, 0) : high + 1]
            stepper.fall_limits = np.array([near.min(axis=1) - spread, near.max(axis=1) + spread]).clip(*stepper.stops)
            if step:
                stepper.drive(position)
            else:
                stepper.begin()
            path[:, step] = stepper.positions
        return path

    def _fragile(self, walls: ChannelWalls, holds: list[tuple[int, Neck]], excursion: float) -> list[tuple[int, Neck]]:
        """Return those `holds` that lose half their margin at some loose corner of the widened ranges."""
        if not holds:
            return []
        slopes = walls.by_values[:, [cell for cell, _ in holds]]
        loosest = -tightest(np.vstack([*slopes, slopes.sum(axis=0)]), self.scales)
        corners = np.random.default_rng(0).permutation(np.unique(loosest + 0.0, axis=0))[:PROBES]
        changes = excursion * self.scales * np.vstack([0 * corners[0], corners])
        shapes = self.system.shapes(self.system.nominal + changes)
        pair, numbers = walls.space.contacts.pair, np.unique(np.concatenate([neck.contacts for _, neck in holds]))
        contacts = pair.contacts(shapes, numbers)
        margins = [neck.margins(contacts[np.searchsorted(numbers, neck.contacts)]) for _, neck in holds]
        return [hold for hold, tried in zip(holds, margins) if tried.min() < tried[0] / 2]

    def _largest_wall_shift(self) -> float:
        """Return the furthest that the tolerances can move any point of an outline along its normal, in mm."""
        system = self.system
        shapes = system.shapes(system.nominal + np.vstack([0 * self.scales, np.diag(self.scales)]))
        largest = []
        for shape in shapes:
            points = shape.points(3) + shape.origin
            # A corner where edges meet at a flat angle slides far along them, which moves no wall.
            moves = np.abs(((points[..., 1:] - points[..., :1]) * shape.normal[:, :1].conj()).real)
            largest.append(np.nan_to_num(moves).sum(axis=-1).max())
        return float(max(largest))

    def _windows(self, travelled: RealArray, timing: float) -> list[tuple[int, int]]:
        """Return the range of nominal steps that each step is compared with.

        That is the step alone, unless a spring drops its part within `timing` of it.
        """
        moves = np.abs(np.diff(self.path, axis=1)) * self.system.levers[:, None]
        falls = np.flatnonzero(moves.max(axis=0) > SUDDEN * moves[0] + self.wall_shift / 4)
        firsts, stops = np.arange(len(travelled)), np.arange(len(travelled)) + 1
        for fall in falls:
            near = np.flatnonzero((travelled >= travelled[fall] - timing) & (travelled <= travelled[fall + 1] + timing))
            firsts[near], stops[near] = np.minimum(firsts[near], near[0]), np.maximum(stops[near], near[-1] + 1)
        return list(zip(firsts.tolist(), stops.tolist()))

    def _near_path(self, contacts: Contacts) -> BoolArray:
        """Return which contacts are near the nominal path at each step, shaped (steps, contacts)."""
        members = list(contacts.pair.members)
        path, levers = self.path[members], self.system.levers[members, None]
        pieces = np.ceil((np.abs(np.diff(path, axis=1)) * levers).max(axis=0) / (0.6 * self.stride)).astype(int).clip(1)
        starts = np.append(0, np.cumsum(pieces))
        places = np.interp(np.arange(starts[-1] + 1), starts, np.arange(len(starts)))
        near, radius = [], 0.5 * self.stride + 2 * self.wall_shift
        for some in np.array_split(places, len(places) * len(contacts.numbers) // 200_000 + 1):
            first, second = (np.interp(some, np.arange(len(starts)), positions) for positions in path)
            near.append(contacts.near(first, second, radius).T)
        counts = np.cumsum(np.vstack([np.zeros(len(contacts.numbers), int), *near]), axis=0)
        low, high = np.array(self.windows).T
        return np.asarray(counts[starts[high - 1] + 1] > counts[starts[(low - 1).clip(0)]])

    def _deviation_tests(self, checks: Checks) -> Iterator[tuple[int, float, IntArray]]:
        """Yield each test of deviation as its body, its signed limit in degrees or mm, and its steps."""
        system, count = self.system, self.path.shape[1]
        for check in checks:
            steps = np.arange(count)
            if check.at is not None:
                matches = np.isclose(self.path[0, :, None] * system.units[0], check.at, 0, 1e-7)
                steps = np.flatnonzero(matches.any(axis=1))
            for piece in np.array_split(steps, min(len(steps), PIECES if check.at is None else 16)):
                yield from ((system.index(check.part), limit, piece) for limit in (-check.lower, check.upper))
        for body in system.movable:
            if not any(check.at is None and system.index(check.part) == body for check in checks):
                least = (self.stride + 2 * self.wall_shift) / system.levers[body]
                allowed = max(UNCHECKED * np.ptp(self.path[body]), least)
                yield from ((body, sign * allowed * system.units[body], np.arange(count)) for sign in (-1, 1))


def limits_of(pair: HigherPair, path: RealArray) -> RealArray:
    """Return the ends (2, 2) of both axes of a pair's space, well beyond its `path`. Only a sliding part uses them."""
    reach = 0.5 * min(body.size for body in pair.bodies)
    spans = [(path[index].min(), path[index].max()) for index in pair.members]
    return np.array([(low - reach - (high - low) / 4, high + reach + (high - low) / 4) for low, high in spans])
