"""The limits that depend on the whole motion, as inequality constraints for the fitter.

These are the regions that links keep out of or stay in, the regions that hold the fixed pivots, and the upper bounds on
speed, acceleration and torque. They serve four-link loops and multi-loop linkages alike, through `MovingCandidates`.

Each constraint is a worst case over the motion. The worst places are picked from samples of the unchanged candidate,
and only those are worked out again for the perturbed copies that give the finite differences.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable, Protocol

import numpy as np

from ...arrays import ComplexArray, IntArray, RealArray
from ...judge.motion_limits import region_of, torque_for
from ...numerics.regions import Region
from ...tasks import Limits
from ..candidates import exp, unit
from .loop_equations import Loops, LoopType

# The distances kept from a region, in sizes of the target. A corner can slip between samples, so a candidate that
# touches a region is fitted again with each larger one.
CLEARANCES = (0.003, 0.012, 0.04)
GROUPS = 3  # parts of a link, or of the motion; each has its own constraint, so that the worst place seldom jumps
TIMES = 19  # input positions at which links are sampled: every 20° of a whole turn
AROUND = np.array([0, 1, 1 + 1j, 1j, -1 + 1j, -1, -1 - 1j, -1j, 1 - 1j])  # a sample and its eight neighbours
HEADROOM = 0.002  # the share kept below a bound on speed, acceleration or torque, for a peak between samples


class MovingCandidates(Protocol):
    """What the constraints need to know of a linkage's motion.

    The times t are fractions of the working range, shaped (times,) or (candidates, times).
    """

    def pivots(self, x: RealArray) -> ComplexArray:
        """Return the first two ground pivots, shaped (candidates, 2)."""

    def bars(self, x: RealArray) -> IntArray:
        """Return the indices of the joints at the ends of each moving bar, shaped (candidates, bars, 2)."""

    def places(self, x: RealArray, t: RealArray) -> ComplexArray:
        """Return the place of every joint, shaped (joints, candidates, times)."""

    def velocity(self, x: RealArray, t: RealArray, later: float = 0.0) -> ComplexArray:
        """Return the working point's velocity per radian of the input, `later` radians after each time."""


@dataclass(frozen=True)
class MovingLoops:
    """Four-link loops as `MovingCandidates`, with the joints in the order A, B, C, D, P.

    With `crank`, their range is a whole turn. With no `tracer`, the output's pin C is the working point.
    """

    loop: LoopType
    crank: bool
    tracer: bool

    def pivots(self, x: RealArray) -> ComplexArray:
        return self.places(x, np.zeros(1))[[0, 3], :, 0].T

    def bars(self, x: RealArray) -> IntArray:
        ends = [(0, 1), (1, 2), (1, 4), (2, 4)]  # AB, BC, BP and CP
        if self.loop.name == "four-bar":
            ends.append((3, 2))
        return np.broadcast_to(ends, (len(x), len(ends), 2))

    def places(self, x: RealArray, t: RealArray) -> ComplexArray:
        """Return A, B, C, D and P. A slider has no D, and what stands for it is never used."""
        loops = Loops(self._working(x))
        crank = loops.crank(t)
        pivot, alpha, coupler = loops.pivot + 0 * crank, loops.alpha, self.loop.coupler(loops.x, crank)
        pin, bars = pivot + alpha * crank, alpha * exp(loops.ratios)
        return np.stack([pivot, pin, pin + bars[:, :1] * coupler, pivot + bars[:, 2:], pin + loops.beta * coupler])

    def velocity(self, x: RealArray, t: RealArray, later: float = 0.0) -> ComplexArray:
        return velocity(self.loop, self._working(x), t, later)

    def _working(self, x: RealArray) -> RealArray:
        """Return the candidates with the sweep and the working point over which the limits hold."""
        loops = Loops(x.copy())
        if self.crank:
            loops.sweep = 2 * math.pi
        if not self.tracer:
            loops.beta = loops.alpha * exp(loops.log_coupler)
        return loops.x


@dataclass(frozen=True)
class RegionConstraints:
    """A task's regions and upper bounds, in the frame of a normalised target.

    Each of the `areas` has the sign +1 if links keep out of it, and -1 if they stay in. `pivots` has a region or None
    for each fixed pivot. With `fine`, the worst places are located closely.
    """

    areas: tuple[tuple[Region, int], ...]
    pivots: tuple[Region | None, ...]
    upper_bounds: tuple[float | None, ...]  # on speed, acceleration and torque, for each radian of the input
    load: float | tuple[float, ...] | None
    fine: bool = False
    clearance: float = CLEARANCES[0]

    @classmethod
    def of(cls, limits: Limits, centre: complex, scale: complex) -> RegionConstraints | None:
        """Convert limits as `Bounds.of` does. Return None if they hold no region and no upper bound."""
        signed = ((limits.keep_out, 1), (limits.keep_in, -1))
        regions = tuple((region_of(polygons, centre, scale), sign) for polygons, sign in signed if polygons)
        pivots = tuple(polygon and region_of((polygon,), centre, scale) for polygon in limits.pivot_regions or ())
        given = (limits.max_speed, limits.max_acceleration, limits.max_torque)
        rates = (limits.angular_velocity, limits.angular_velocity**2, 1)
        upper_bounds = tuple(value and value / rate / abs(scale) for value, rate in zip(given, rates))
        load = limits.load
        if isinstance(load, tuple):
            turned = complex(*load) * abs(scale) / scale
            load = (turned.real, turned.imag)
        return cls(regions, pivots, upper_bounds, load) if regions or pivots or any(upper_bounds) else None  # type: ignore[arg-type]

    def room(self) -> float:
        """Return how far from the target's centre the regions force a pivot to be."""
        return max([0.0, *(-region.depth(np.zeros(1, complex))[0][0] for region in self.pivots if region)])

    def excess(self, moving: MovingCandidates, x: RealArray, copies: int) -> list[RealArray]:
        """Return the constraints, as arrays shaped (candidates, limits) that are positive where broken.

        `x` consists of `copies` blocks of candidates, each a small perturbation of the first block.
        """
        base = x[: len(x) // copies]
        shares = np.linspace(0, 1, GROUPS * (60 if self.fine else 10))
        parts = []
        for region, place in zip(self.pivots, moving.pivots(x).T[:, :, None]):
            if region is not None:
                parts.append(-_depths(region, place, copies))
        if self.areas:
            parts += self._region_excess(moving, x, base, copies)
        measures: list[Callable[[RealArray, RealArray], RealArray]] = [
            lambda x, t: np.abs(moving.velocity(x, t)),
            lambda x, t: np.abs((moving.velocity(x, t, 1e-4) - moving.velocity(x, t, -1e-4)) / 2e-4),
            lambda x, t: torque_for(self.load, moving.velocity(x, t)),
        ]
        for measure, upper_bound in zip(measures, self.upper_bounds):
            if upper_bound:
                worst = measure(base, shares).reshape(len(base), GROUPS, -1).argmax(axis=2)
                picked = np.tile(shares.reshape(GROUPS, -1)[np.arange(GROUPS), worst], (copies, 1))
                parts.append(np.log(measure(x, picked) / upper_bound + 1e-9) + HEADROOM)
        return parts

    def _region_excess(self, moving: MovingCandidates, x: RealArray, base: RealArray, copies: int) -> list[RealArray]:
        """Return how deep each part of each bar gets into the forbidden side of each region, plus the clearance.

        The worst place along the bar and the worst time are picked from a grid. With `fine`, ever smaller grids then
        close in on them.
        """
        ends, rows = moving.bars(x).transpose(2, 0, 1), np.arange(len(x))[:, None]
        bars = np.arange(ends.shape[2])
        along, shares = np.linspace(0, 1, 2 * GROUPS).reshape(GROUPS, 2), np.linspace(0, 1, TIMES)
        first, second = moving.places(base, shares).astype(np.complex64)[ends[:, : len(base)], rows[: len(base)]]
        grid = first[:, :, None, None] + (second - first)[:, :, None, None] * along[..., None].astype(np.float32)

        def points(x: RealArray, place: RealArray, time: RealArray) -> ComplexArray:
            """Return points on bars. `place` along a bar and `time` are shaped (candidates, bars, parts, tries)."""
            moved = moving.places(x, time.reshape(len(x), -1)).reshape(-1, *time.shape)
            start, end = moved[ends[:, : len(x)], rows[: len(x)], bars]
            return start + (end - start) * place

        parts = []
        for region, sign in self.areas:
            worst = (sign * region.rough_depth(grid)).reshape(*grid.shape[:3], -1).argmax(axis=3)
            place, time = along[np.arange(GROUPS), worst // TIMES][..., None], shares[worst % TIMES][..., None]
            for width in (0.45, 0.15, 0.05) if self.fine else ():
                places = (place + width * AROUND.real / (2 * GROUPS - 1)).clip(0, 1)
                times = (time + width * AROUND.imag / (TIMES - 1)).clip(0, 1)
                worst = (sign * region.rough_depth(points(base, places, times))).argmax(axis=3)[..., None]
                place, time = (np.take_along_axis(tries, worst, axis=3) for tries in (places, times))
            picked = points(x, *(np.tile(part, (copies, 1, 1, 1)) for part in (place, time)))
            parts.append(sign * _depths(region, picked.reshape(len(x), -1), copies) + self.clearance)
        return parts


def velocity(loop: LoopType, x: RealArray, t: RealArray, later: float = 0.0) -> ComplexArray:
    """Return the tracer's velocity per radian of the input, `later` radians after the fractions `t` of the sweep."""
    loops = Loops(x)
    crank = unit(loops.start + loops.sweep * t + later)
    coupler = loop.coupler(x, crank)
    return 1j * (loops.alpha * crank + loops.beta * coupler * loop.slopes(x, crank, coupler)[0])


def sensitivity(loop: LoopType, x: RealArray, t: RealArray) -> RealArray:
    """Return how far the tracer shifts per unit of manufacturing error, shaped (candidates, times).

    It is the root sum square over a unit error in each bar, in the track's offset and in each tracer coordinate.
    """
    crank = Loops(x).crank(t)
    coupler = loop.coupler(x, crank)
    swing, slopes = 1j * Loops(x).beta / Loops(x).alpha * coupler, loop.slopes(x, crank, coupler)[1:]
    bars = exp(loop.log_bars(x)).T[:, :, None]
    by_length = [slope / bar for slope, bar in zip(slopes, bars)] + slopes[len(bars) :]
    # Growing every length alike turns nothing, which gives the crank's share.
    by_crank = -sum(slope * size for slope, size in zip(by_length, [*bars, Loops(x).track_offset]))
    return np.sqrt(2 + np.abs(crank + swing * by_crank) ** 2 + np.abs(swing) ** 2 * sum(np.square(by_length)))


def _depths(region: Region, points: ComplexArray, copies: int) -> RealArray:
    """Return the depth of points in a region. That of the perturbed copies is extrapolated from the first block's."""
    blocks = points.reshape(copies, len(points) // copies, points.shape[1])
    depth, direction = region.depth(blocks[0])
    return (depth + ((blocks - blocks[0]) * direction.conj()).real).reshape(points.shape)
