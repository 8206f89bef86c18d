"""The motion of a linkage as its input turns: positions, velocities, accelerations and transmission angles.

Input angles are degrees from the first position, signed and never wrapped. The linkage stays in the assembly in
which it stands, and every answer is the one that turning the input there without a jump would give.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping
from typing import Any, Callable

import numpy as np

from .assembly import Assembly, resized
from .assur_groups import Group, follow
from .assur_plan import Step
from .constraints import Equations, LinkRates
from .dimensions import Batch, Frame, Shifts, link_shapes
from .input_range import Travel, scanned_travel, sinusoid_travel
from .model import GROUND, Linkage
from .positions import Placed, Positions, Rates, shaped

__all__ = ["Motion", "resized"]

# At a change point the equations are singular. Within BRIDGE radians of one, answers are interpolated from outside.
BRIDGE = 0.004
BRIDGE_NODES = np.array([-3.0, -2, -1, 1, 2, 3])


class Motion(Assembly):
    """A linkage with its travel worked out. Build it once, then ask for any angles.

    `lower` and `upper` are the input's limits: infinite for a crank, and NaN for dimensions that do not assemble.
    A crank's motion repeats after `period` degrees, which is 720 or more if one turn leaves it in another assembly.
    """

    def __init__(
        self,
        linkage: Linkage,
        changes: Mapping[str, Any] | None = None,
        near: Mapping[str, Frame] | None = None,
        play: Shifts | None = None,
    ) -> None:
        super().__init__(linkage, changes, near, play)
        self._peaks: list[np.ndarray] = []
        self._travel = Travel.free(math.prod(self.batch))
        with np.errstate(all="ignore"):
            for index in range(len(self._stages)):
                self._travel = self._narrow(index, self._travel, check=bool(changes))
        self._changes = [stage.changes for stage in self._stages if stage.changes.angles.size]
        self._bounded = not np.isinf(self._travel.upper).all()
        self.lower, self.upper, self.period = (
            values[:, 0] if self.batch else float(values[0, 0])
            for values in (np.degrees(self._travel.lower), np.degrees(self._travel.upper), 360.0 * self._travel.turns)
        )
        self.turns_fully = self.upper == math.inf

    def at(self, angles: Any) -> Positions:
        """The positions at one angle or an array of them; NaN beyond a limit. A batch also takes a row for each set."""
        radians, shape = self._inside(angles)
        with np.errstate(all="ignore"):
            placed = self._place(radians)
            bridge = self._bridge(radians)
            if bridge:
                frames = bridge(lambda nodes: self._frames(self._place(nodes)), self._frames(placed))
                frames = {link: (origin, turn / abs(turn)) for link, (origin, turn) in frames.items()}
                placed = Placed(self.linkage, self.shapes, self.plan.owners, {GROUND: self.shapes.ground, **frames})
        return Positions(placed, shape)

    def rates(self, angles: Any) -> Rates:
        """Velocities and accelerations, with the input turning steadily at one radian a second."""
        radians, shape = self._inside(angles)
        with np.errstate(all="ignore"):
            rates = self._rates(radians)
            bridge = self._bridge(radians)
            if bridge:
                rates = bridge(self._rates, rates)
        links: LinkRates = {link: tuple(shaped(part, shape) for part in parts) for link, parts in rates.items()}
        return Rates(self.at(angles), links, self.plan.owners)

    def transmission_angle(self, angles: Any, only: Step | None = None) -> Batch:
        """The worst transmission angle of any step, or `only` of one, in degrees from 0 at a dead position to 90."""
        radians, shape = self._inside(angles)
        least: Batch = math.pi / 2 + 0 * radians
        with np.errstate(all="ignore"):
            placed = self._place(radians)
            for step in [only] if only else self.plan.steps:
                angle = step.transmission(placed, self.size) if isinstance(step, Group) else step.transmission(placed)
                least = np.minimum(least, np.nan_to_num(angle))
        return shaped(np.degrees(least), shape)

    def worst_transmission(self, first: float, last: float) -> tuple[float, float]:
        """The least transmission angle between two input angles, and where it falls. For one set of dimensions.

        Exact for dyads hung from the input and the ground; others are sampled every quarter of a degree.
        """
        low, high = np.clip(sorted((first, last)), self.lower, self.upper)
        angles = [low, high]
        for peak in self._peaks:
            angles.extend(np.arange(low + (math.degrees(peak[0, 0]) - low) % 180, high, 180))
        if len(self._peaks) < len(self._stages):
            angles.extend(np.arange(low, high, 0.25))
        values = self.transmission_angle(angles)
        worst = values.argmin()
        return float(values[worst]), float(angles[worst])

    def nearby(self, changes: Mapping[str, Any]) -> Motion:
        """A batch with other dimensions, taken to move as this one does, which saves working out its travel.

        For fitting: its limits are not its own, and its positions are NaN only at the very angles that do not close.
        """
        near = copy.copy(self)
        near.shapes, near._bounded = link_shapes(self.linkage, changes), False
        near.batch = np.broadcast_shapes(*map(np.shape, changes.values()))
        return near

    def sweep(self, count: int = 361) -> np.ndarray:
        """Input angles over one period of a crank, or between a rocker's limits, crowded where its links are fast."""
        share = np.linspace(0, 1, count)
        lower, upper, period = (np.asarray(value)[..., None] for value in (self.lower, self.upper, self.period))
        with np.errstate(invalid="ignore"):
            swing = np.clip(lower + (upper - lower) * (1 - np.cos(math.pi * share)) / 2, lower, upper)
        return np.where(np.isinf(upper), period * share, swing)

    def _narrow(self, index: int, travel: Travel, check: bool) -> Travel:
        """Work out the travel that is left once one more step is attached."""
        stage = self._stages[index]
        step = stage.step
        if check:
            closes = self._closes(stage, self._place(np.zeros_like(travel.upper), index + 1))
            travel = travel.narrowed(np.where(closes, -np.inf, np.nan), np.where(closes, np.inf, np.nan), 1)
        if isinstance(step, Group):
            start, _ = step.place(self._place(np.zeros_like(travel.upper), index), stage.start, self.size, rounds=40)
            travel, stage.changes, stage.course = follow(
                step, lambda angles: self._place(angles, index), start, travel, self.size
            )
            return travel

        def fold(angles: np.ndarray) -> np.ndarray:
            return step.fold(self._place(angles, index), stage.start) + 0 * angles

        if step.two_sided and all(pair.other in (GROUND, self.linkage.input) for pair in step.pairs[::2]):
            travel, stage.changes, peak = sinusoid_travel(fold, step.floor, travel)
            self._peaks.append(peak)
        else:
            travel, stage.changes = scanned_travel(fold, step.floor, travel, step.two_sided)
        return travel

    def _inside(self, angles: Any) -> tuple[np.ndarray, tuple[int, ...]]:
        """Angles as radians shaped (sets or 1, steps), NaN beyond the limits, and the shape of the answers."""
        radians = np.asarray(angles, float) * (math.pi / 180)
        by_set = bool(self.batch) and radians.ndim == 2
        shape = radians.shape if by_set else (*self.batch, *radians.shape)
        radians = radians if by_set else radians.reshape(1, -1)
        if self._bounded:
            lower, upper = self._travel.lower, self._travel.upper
            inside = (radians >= lower - 1e-11) & (radians <= upper + 1e-11)
            radians = np.where(inside, np.minimum(np.maximum(radians, lower), upper), np.nan)
        return radians, shape

    def _frames(self, placed: Placed) -> dict[str, Frame]:
        return {link: placed.frame(link) for link in self.linkage.links if link != GROUND}

    def _rates(self, radians: np.ndarray) -> Any:
        placed = self._place(radians)
        arm = placed.frame(self.linkage.input)[0] - placed.joint(self.linkage.input_pivot)
        rates: LinkRates = {GROUND: (0j, 0.0, 0j, 0.0), self.linkage.input: (1j * arm, 1 + 0 * radians, -arm, 0.0)}
        for step in self.plan.steps:
            Equations(placed, step.links, step.pairs, self.size).add_rates(rates)
        return rates

    def _bridge(self, radians: np.ndarray) -> Callable[[Callable[[np.ndarray], Any], Any], Any] | None:
        """A function that replaces the answers near change points, or None if no angle is near one."""
        past: Batch = None
        for changes in self._changes:
            for offset in changes.offsets(radians):
                past = np.where(np.abs(offset) < BRIDGE, offset, np.nan if past is None else past)
        if past is None or np.isnan(past).all():
            return None
        columns = np.isfinite(past).any(axis=0)
        place = past[:, columns, None] / BRIDGE
        nodes = radians[:, columns, None] + (BRIDGE_NODES - place) * BRIDGE
        gaps = BRIDGE_NODES[:, None] - BRIDGE_NODES + np.eye(len(BRIDGE_NODES))
        weights = np.prod(place - BRIDGE_NODES, axis=-1, keepdims=True) / (place - BRIDGE_NODES) / gaps.prod(axis=1)

        def blend(direct: Batch, outside: Batch) -> np.ndarray:
            outside = np.broadcast_to(outside, (len(nodes), nodes[0].size)).reshape(nodes.shape)
            smooth = (weights * outside).sum(axis=-1)
            merged = np.array(np.broadcast_to(direct, past.shape))
            merged[:, columns] = np.where(np.isfinite(smooth), smooth, merged[:, columns])
            return merged

        def bridge(evaluate: Callable[[np.ndarray], Any], direct: Any) -> Any:
            outside = evaluate(nodes.reshape(len(nodes), -1))
            return {link: tuple(map(blend, parts, outside[link])) for link, parts in direct.items()}

        return bridge
