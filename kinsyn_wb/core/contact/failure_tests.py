"""Trying many sets of parameter values against the function of the nominal design.

A set has a failure mode if its contact spaces do not match the nominal ones: a neck closes, or a wall that held a part
is gone. It also fails if it jams, or if a part leaves its nominal motion by more than is allowed. Every set takes the
steps of the nominal run, and is tried only for the contacts near it: a set that strays further has failed anyway.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .configuration_space import ContactSpace
from .contacts import Contacts, Pair
from .model import Check
from .motion_step import Machine
from .shapes import Shape
from .simulation import Run, step_of
from .space_matching import Neck, Walls
from .system import System
from .zones import Slopes, tightest

BATCH = 700
PROBES = 150
PIECES = 6  # of the work cycle, each with its own margins
GROSS = 0.05  # of its travel: what a part with no check may deviate
SUDDEN = 5.0  # a part that moves this many times as fast as the driver is falling


@dataclass(frozen=True)
class Mode:
    """One way to fail. `kind` is "closed", "loose", "jam" or "deviation"."""

    kind: str
    parts: tuple[str, ...]
    position: float = math.nan  # of the first part, in degrees or mm


class Trials:
    """`run` is the nominal one. Values will stay within `wander` times the tolerances of the nominal ones.

    `margins` has a column for each of `modes`, in mm, below zero where a set fails that way.
    """

    def __init__(
        self, system: System, pairs: list[Pair], run: Run, checks: Sequence[Check], timing: float, wander: float
    ) -> None:
        self.system, self.pairs, self.scales = system, pairs, np.maximum(system.lower, system.upper)
        self.path = np.array(list(run.positions.values())) / system.units[:, None]
        self.stride = step_of(system) * system.levers[0]
        nominal = [body.nominal for body in system.bodies]
        contacts = [pair.contacts(nominal) for pair in pairs]
        self.nearness = wander * self._sway() + 1e-6 * system.size
        with np.errstate(all="ignore"):
            self.walls = {
                number: Walls(
                    ContactSpace(each, limits_of(each.pair, self.path)),
                    self.path[list(each.pair.members)],
                    Slopes(system, each.pair, system.nominal, self.scales),
                )
                for number, each in enumerate(contacts)
                if all(body.part.motion != "fixed" for body in each.pair.bodies)
            }
            self.necks: list[tuple[int, int, Neck]] = []
            for number, walls in self.walls.items():
                found = walls.necks(wander, self.nearness, self.stride)
                if not any(body.part.spring for body in pairs[number].bodies):
                    found += self._fragile(walls, walls.holds(wander, self.nearness, self.stride), wander)
                self.necks += [(number, *entry) for entry in found]
            self.windows = self._windows(run.travelled, timing)
            self.active = [self._near_path(each) for each in contacts]
        self.low, self.high = (
            np.array([pick(self.path[:, low:high], axis=1) for low, high in self.windows]).T
            for pick in (np.min, np.max)
        )
        self._checks = list(self._pieces(checks))
        names = [body.name for body in system.bodies]
        self.modes = [
            *(
                Mode("loose" if neck.play else "closed", pairs[n].names, neck.first * pairs[n].bodies[0].unit)
                for n, _, neck in self.necks
            ),
            *(Mode("deviation", (names[0], names[body])) for body, _, _ in self._checks),
            Mode("jam", (names[0],)),
        ]

    def margins(self, values: np.ndarray, wanted: np.ndarray | None = None) -> np.ndarray:
        """For rows of values. A way to fail that has no measure gives ±inf, and one that is not `wanted` inf."""
        wanted = np.ones(len(self.modes), bool) if wanted is None else wanted
        with np.errstate(all="ignore"):
            batches = [self._margins(values[low : low + BATCH], wanted) for low in range(0, len(values), BATCH)]
        return np.concatenate(batches)

    def worst_step(self, values: np.ndarray, column: int) -> int:
        """The step of the nominal run at which one set deviates most in the way of a column."""
        with np.errstate(all="ignore"):
            path = self._driven(self.system.shapes(values[None]))
        check = self._checks[column - len(self.necks)]
        return int(check[2][np.nan_to_num(self._leeway(path, *check), nan=np.inf).argmin()])

    def _margins(self, values: np.ndarray, wanted: np.ndarray) -> np.ndarray:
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
                margins[column] = np.fmin.reduce(self._leeway(path, *check), axis=0)
            whole = np.isfinite(sum(shape.middle.sum(axis=0) + shape.origin for shape in shapes))
            margins[-1, np.isnan(path[0, -1]) | ~whole] = -np.inf
        return np.where(np.isnan(margins), np.inf, margins).T

    def _leeway(self, path: np.ndarray, body: int, limit: float, steps: np.ndarray) -> np.ndarray:
        edge = (self.high if limit > 0 else self.low)[body, steps, None] + limit / self.system.units[body]
        return np.asarray(np.sign(limit) * (edge - path[body, steps]) * self.system.levers[body])

    def _driven(self, shapes: list[Shape]) -> np.ndarray:
        """Positions, shaped (bodies, steps, sets)."""
        used = [np.flatnonzero(active.any(axis=0)) for active in self.active]
        contacts = [pair.contacts(shapes, numbers) for pair, numbers in zip(self.pairs, used)]
        active = [each[:, numbers] for each, numbers in zip(self.active, used)]
        machine = Machine(self.system, contacts, 2.5 * self.stride + 2 * self.nearness)
        path = np.empty((*self.path.shape, machine.positions.shape[1]))
        spread = 2 * machine.reach / self.system.levers + GROSS * np.ptp(self.path, axis=1)
        for step, (position, (low, high)) in enumerate(zip(self.path[0], self.windows)):
            machine.contacts = [
                own if step and (rows[step] == rows[step - 1]).all() else each[rows[step]]
                for own, each, rows in zip(machine.contacts, contacts, active)
            ]
            near = self.path[:, max(low - 1, 0) : high + 1]
            machine.fences = np.array([near.min(axis=1) - spread, near.max(axis=1) + spread]).clip(*machine.stops)
            machine.drive(position) if step else machine.begin()
            path[:, step] = machine.positions
        return path

    def _fragile(self, walls: Walls, holds: list[tuple[int, Neck]], wander: float) -> list[tuple[int, Neck]]:
        """Those of the holds that lose half of their margin at some loose corner, well outside the ranges."""
        if not holds:
            return []
        slopes = walls.by_values[:, [cell for cell, _ in holds]]
        loosest = -tightest(np.vstack([*slopes, slopes.sum(axis=0)]), self.scales)
        corners = np.random.default_rng(0).permutation(np.unique(loosest + 0.0, axis=0))[:PROBES]
        shapes = self.system.shapes(self.system.nominal + wander * self.scales * np.vstack([0 * corners[0], corners]))
        pair, numbers = walls.space.contacts.pair, np.unique(np.concatenate([neck.contacts for _, neck in holds]))
        contacts = pair.contacts(shapes, numbers)
        margins = [neck.margins(contacts[np.searchsorted(numbers, neck.contacts)]) for _, neck in holds]
        return [hold for hold, each in zip(holds, margins) if each.min() < each[0] / 2]

    def _sway(self) -> float:
        """How far the tolerances can move a point of an outline, at most."""
        system = self.system
        shapes = system.shapes(system.nominal + np.vstack([0 * self.scales, np.diag(self.scales)]))
        points = [shape.points(3) + shape.origin for shape in shapes]
        # A corner where edges meet at a flat angle slides far along them, which moves no wall.
        moves = [
            np.abs(((each[..., 1:] - each[..., :1]) * shape.normal[:, :1].conj()).real)
            for each, shape in zip(points, shapes)
        ]
        return float(max(np.nan_to_num(each).sum(axis=-1).max() for each in moves))

    def _windows(self, travelled: np.ndarray, timing: float) -> list[tuple[int, int]]:
        """For each step, the steps that it may be compared with: only itself, unless a part falls near it in time."""
        moves = np.abs(np.diff(self.path, axis=1)) * self.system.levers[:, None]
        falls = np.flatnonzero(moves.max(axis=0) > SUDDEN * moves[0] + self.nearness / 4)
        firsts, stops = np.arange(len(travelled)), np.arange(len(travelled)) + 1
        for fall in falls:
            near = np.flatnonzero((travelled >= travelled[fall] - timing) & (travelled <= travelled[fall + 1] + timing))
            firsts[near], stops[near] = np.minimum(firsts[near], near[0]), np.maximum(stops[near], near[-1] + 1)
        return list(zip(firsts.tolist(), stops.tolist()))

    def _near_path(self, contacts: Contacts) -> np.ndarray:
        """Which contacts are near the nominal path at each step, shaped (steps, contacts)."""
        members = list(contacts.pair.members)
        path, levers = self.path[members], self.system.levers[members, None]
        pieces = np.ceil((np.abs(np.diff(path, axis=1)) * levers).max(axis=0) / (0.6 * self.stride)).astype(int).clip(1)
        starts = np.append(0, np.cumsum(pieces))
        places = np.interp(np.arange(starts[-1] + 1), starts, np.arange(len(starts)))
        near, radius = [], 0.5 * self.stride + 2 * self.nearness
        for some in np.array_split(places, len(places) * len(contacts.numbers) // 200_000 + 1):
            first, second = (np.interp(some, np.arange(len(starts)), each) for each in path)
            near.append(contacts.near(first, second, radius).T)
        counts = np.cumsum(np.vstack([np.zeros(len(contacts.numbers), int), *near]), axis=0)
        low, high = np.array(self.windows).T
        return np.asarray(counts[starts[high - 1] + 1] > counts[starts[(low - 1).clip(0)]])

    def _pieces(self, checks: Sequence[Check]) -> Iterator[tuple[int, float, np.ndarray]]:
        """Each margin of motion: its body, its signed limit in degrees or mm, and its steps."""
        system, count = self.system, self.path.shape[1]
        for check in checks:
            steps = np.arange(count)
            if check.at is not None:
                steps = np.flatnonzero(
                    np.isclose(self.path[0, :, None] * system.units[0], check.at, 0, 1e-7).any(axis=1)
                )
            for piece in np.array_split(steps, min(len(steps), PIECES if check.at is None else 16)):
                yield from ((system.index(check.part), limit, piece) for limit in (-check.lower, check.upper))
        for body in system.movable:
            if not any(check.at is None and system.index(check.part) == body for check in checks):
                gross = max(GROSS * np.ptp(self.path[body]), (self.stride + 2 * self.nearness) / system.levers[body])
                yield from ((body, way * gross * system.units[body], np.arange(count)) for way in (-1, 1))


def limits_of(pair: Pair, path: np.ndarray) -> np.ndarray:
    """The ends of both axes of a pair's space, for sliding parts: well beyond where the `path` takes them."""
    reach = 0.5 * min(body.size for body in pair.bodies)
    spans = [(path[index].min(), path[index].max()) for index in pair.members]
    return np.array([(low - reach - (high - low) / 4, high + reach + (high - low) / 4) for low, high in spans])
