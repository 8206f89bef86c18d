"""The motion of a linkage as its input turns: positions, velocities, accelerations and transmission angles.

Input angles are degrees from the first position, signed and never wrapped. The linkage stays in the assembly in
which it stands, and every answer is the one that turning the input there without a jump would give.
"""

from __future__ import annotations

import copy
import math
from typing import Any, Callable

import numpy as np

from ..arrays import RealArray
from .assembly import Assembly
from .assur_groups import AssurGroup, follow_group
from .assur_plan import Step
from .constraints import PairEquations
from .dimensions import Changes, Frames, Shifts, link_shapes
from .input_range import InputRange, scanned_range, sinusoid_range
from .model import GROUND, Linkage
from .positions import Angles, LinkRates, PlacedLinks, Positions, Rates, shaped

# At a change point the equations are singular. Within BRIDGE radians of one, answers are interpolated from outside.
BRIDGE = 0.004
BRIDGE_NODES = np.array([-3.0, -2, -1, 1, 2, 3])  # where the answers are taken from, in multiples of BRIDGE


class Motion(Assembly):
    """A linkage with its input's range worked out. Build it once, and then ask for any angles.

    `lower` and `upper` are the input's limits in degrees: infinite for a crank, and NaN for dimensions that do not
    assemble. A crank's motion repeats after `period` degrees, which is 720 or more if one turn leaves it in another
    assembly. For a batch, these are arrays with one entry for each set. The arguments are those of Assembly.
    """

    def __init__(
        self, linkage: Linkage, changes: Changes | None = None, near: Frames | None = None, play: Shifts | None = None
    ) -> None:
        super().__init__(linkage, changes, near, play)
        self._peaks: list[RealArray] = []
        self._travel = InputRange.free(math.prod(self.batch))
        with np.errstate(all="ignore"):
            for index in range(len(self._stages)):
                self._travel = self._narrow(index, self._travel, check=bool(changes))
        self._change_points = [stage.change_points for stage in self._stages if stage.change_points.angles.size]
        self._bounded = not np.isinf(self._travel.upper).all()
        self.lower, self.upper, self.period = (
            values[:, 0] if self.batch else float(values[0, 0])
            for values in (np.degrees(self._travel.lower), np.degrees(self._travel.upper), 360.0 * self._travel.turns)
        )
        self.turns_fully = self.upper == math.inf

    def at(self, angles: Angles) -> Positions:
        """Return the positions at one angle or an array of them, with NaN beyond a limit.

        A batch also takes angles shaped (sets, steps), with a row for each set of dimensions.
        """
        radians, shape = self._within_limits(angles)
        with np.errstate(all="ignore"):
            placed = self._place(radians)
            bridge = self._bridge(radians)
            if bridge:
                frames = bridge(lambda nodes: self._frames(self._place(nodes)), self._frames(placed))
                frames = {link: (origin, axis / abs(axis)) for link, (origin, axis) in frames.items()}
                placed = self._with_frames({GROUND: self.shapes.ground, **frames})
        return Positions(placed, shape)

    def rates(self, angles: Angles) -> Rates:
        """Return the velocities and accelerations, with the input turning steadily at one radian a second."""
        radians, shape = self._within_limits(angles)
        with np.errstate(all="ignore"):
            rates = self._rates(radians)
            bridge = self._bridge(radians)
            if bridge:
                rates = bridge(self._rates, rates)
        links: LinkRates = {link: tuple(shaped(part, shape) for part in parts) for link, parts in rates.items()}
        return Rates(self.at(angles), links, self.plan.owners)

    def transmission_angle(self, angles: Angles, only: Step | None = None) -> RealArray:
        """Return the least transmission angle of any step, or `only` of one, in degrees from 0 at a toggle to 90."""
        radians, shape = self._within_limits(angles)
        least: RealArray = math.pi / 2 + 0 * radians
        with np.errstate(all="ignore"):
            placed = self._place(radians)
            for step in [only] if only else self.plan.steps:
                angle = (
                    step.transmission(placed, self.size) if isinstance(step, AssurGroup) else step.transmission(placed)
                )
                least = np.minimum(least, np.nan_to_num(angle))
        return shaped(np.degrees(least), shape)

    def worst_transmission(self, first: float, last: float) -> tuple[float, float]:
        """Return the least transmission angle between two input angles, and the input angle at which it occurs.

        This is for one set of dimensions. It is exact for dyads that join the input to the ground; others are sampled
        every quarter of a degree.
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

    def nearby(self, changes: Changes) -> Motion:
        """Return a batch with other dimensions, which is assumed to keep this motion's assembly modes.

        That saves working out the input's range, and is meant for fitting. The batch's limits are not its own, and its
        positions are NaN only at the very angles that do not close.
        """
        near = copy.copy(self)
        near.shapes, near._bounded = link_shapes(self.linkage, changes), False
        near.batch = np.broadcast_shapes(*map(np.shape, changes.values()))
        return near

    def sweep(self, count: int = 361) -> RealArray:
        """Return `count` input angles over one period of a crank, or between a rocker's limits.

        A rocker's are crowded towards its limits, where the other links move fast.
        """
        share = np.linspace(0, 1, count)
        lower, upper, period = (np.asarray(value)[..., None] for value in (self.lower, self.upper, self.period))
        with np.errstate(invalid="ignore"):
            swing = np.clip(lower + (upper - lower) * (1 - np.cos(math.pi * share)) / 2, lower, upper)
        return np.where(np.isinf(upper), period * share, swing)

    def _narrow(self, index: int, travel: InputRange, check: bool) -> InputRange:
        """Return the input's range once step `index` is attached too, and note that step's change points.

        With `check`, the range is NaN for dimensions with which the step does not close at the first position.
        """
        stage = self._stages[index]
        step = stage.step
        if check:
            closes = self._closes(stage, self._place(np.zeros_like(travel.upper), index + 1))
            travel = travel.narrowed(np.where(closes, -np.inf, np.nan), np.where(closes, np.inf, np.nan), 1)
        if isinstance(step, AssurGroup):
            start, _ = step.place(self._place(np.zeros_like(travel.upper), index), stage.initial, self.size, rounds=40)
            travel, stage.change_points, stage.table = follow_group(
                step, lambda angles: self._place(angles, index), start, travel, self.size
            )
            return travel

        def closure(angles: RealArray) -> RealArray:
            return step.closure(self._place(angles, index), stage.initial) + 0 * angles

        if step.two_modes and all(pair.other in (GROUND, self.linkage.input) for pair in step.pairs[::2]):
            travel, stage.change_points, peak = sinusoid_range(closure, step.lower_bound, travel)
            self._peaks.append(peak)
        else:
            travel, stage.change_points = scanned_range(closure, step.lower_bound, travel, step.two_modes)
        return travel

    def _within_limits(self, angles: Angles) -> tuple[RealArray, tuple[int, ...]]:
        """Return the angles in radians, shaped (sets or 1, steps) and NaN beyond the limits, and the answers' shape."""
        radians = np.asarray(angles, float) * (math.pi / 180)
        by_set = bool(self.batch) and radians.ndim == 2
        shape = radians.shape if by_set else (*self.batch, *radians.shape)
        radians = radians if by_set else radians.reshape(1, -1)
        if self._bounded:
            lower, upper = self._travel.lower, self._travel.upper
            inside = (radians >= lower - 1e-11) & (radians <= upper + 1e-11)
            radians = np.where(inside, np.minimum(np.maximum(radians, lower), upper), np.nan)
        return radians, shape

    def _frames(self, placed: PlacedLinks) -> Frames:
        return {link: placed.frame(link) for link in self.linkage.links if link != GROUND}

    def _rates(self, radians: RealArray) -> LinkRates:
        """Solve for the rates of each step in turn, with no special care at change points."""
        placed = self._place(radians)
        arm = placed.frame(self.linkage.input)[0] - placed.joint(self.linkage.input_pivot)
        rates: LinkRates = {GROUND: (0j, 0.0, 0j, 0.0), self.linkage.input: (1j * arm, 1 + 0 * radians, -arm, 0.0)}
        for step in self.plan.steps:
            PairEquations(placed, step.links, step.pairs, self.size).add_rates(rates)
        return rates

    def _bridge(self, radians: RealArray) -> Callable[[Callable[[RealArray], Any], Any], Any] | None:
        """Return a function that repairs the answers near change points, or None if no angle is near one.

        That function takes `evaluate`, which gives a tuple of arrays for each link at any angles, and its `direct`
        answers at these angles. It replaces those near a change point by Lagrange interpolation from BRIDGE_NODES on
        either side.
        """
        past: RealArray | None = None
        for changes in self._change_points:
            for offset in changes.offsets(radians):
                past = np.where(np.abs(offset) < BRIDGE, offset, np.nan if past is None else past)
        if past is None or np.isnan(past).all():
            return None
        columns = np.isfinite(past).any(axis=0)
        place = past[:, columns, None] / BRIDGE
        nodes = radians[:, columns, None] + (BRIDGE_NODES - place) * BRIDGE
        gaps = BRIDGE_NODES[:, None] - BRIDGE_NODES + np.eye(len(BRIDGE_NODES))
        weights = np.prod(place - BRIDGE_NODES, axis=-1, keepdims=True) / (place - BRIDGE_NODES) / gaps.prod(axis=1)

        def blend(direct: RealArray, outside: RealArray) -> RealArray:
            outside = np.broadcast_to(outside, (len(nodes), nodes[0].size)).reshape(nodes.shape)
            smooth = (weights * outside).sum(axis=-1)
            merged = np.array(np.broadcast_to(direct, past.shape))
            merged[:, columns] = np.where(np.isfinite(smooth), smooth, merged[:, columns])
            return merged

        def bridge(evaluate: Callable[[RealArray], Any], direct: Any) -> Any:
            outside = evaluate(nodes.reshape(len(nodes), -1))
            return {link: tuple(map(blend, parts, outside[link])) for link, parts in direct.items()}

        return bridge
