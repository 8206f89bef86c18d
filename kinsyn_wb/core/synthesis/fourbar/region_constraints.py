"""Regions and ceilings as smooth functions of a candidate, for the fitter to slide along.

Each is a worst case over the motion. The worst places are picked from samples of the unchanged candidate, and only
those are worked out again for the nudged copies that give the derivatives.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable, Protocol

import numpy as np

from ...judge.motion_limits import region_of, torque_for
from ...numerics.regions import Region
from ...tasks import Limits
from ..candidates import exp, unit
from .loop_equations import Loops, LoopType

CLEARANCES = (0.003, 0.012, 0.04)  # in sizes of the target: a corner can slip between samples, so a fit may need more
GROUPS = 3  # of samples along a link and along the motion, each with a limit of its own
TIMES = 19  # at which links are sampled
AROUND = np.array([0, 1, 1 + 1j, 1j, -1 + 1j, -1, -1 - 1j, -1j, 1 - 1j])
HEADROOM = 0.002  # below a ceiling


class Swept(Protocol):
    """Candidates in motion. Times t are shares of the working range, shaped (times,) or (candidates, times)."""

    def pivots(self, x: np.ndarray) -> np.ndarray:
        """The first two ground pivots, shaped (candidates, 2)."""

    def bars(self, x: np.ndarray) -> np.ndarray:
        """The joints at the ends of each moving bar, shaped (candidates, bars, 2)."""

    def places(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        """Every joint, shaped (joints, candidates, times)."""

    def velocity(self, x: np.ndarray, t: np.ndarray, later: float = 0.0) -> np.ndarray:
        """The working point's, for each radian of the input, `later` radians on."""


@dataclass(frozen=True)
class SweptLoop:
    """Four-link loops, over a whole turn if `crank`. With no `tracer`, the output's pin is the working point."""

    loop: LoopType
    crank: bool
    tracer: bool

    def pivots(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(self.places(x, np.zeros(1))[[0, 3], :, 0].T)

    def bars(self, x: np.ndarray) -> np.ndarray:
        ends = [(0, 1), (1, 2), (1, 4), (2, 4), (3, 2)][: 5 if self.loop.ratio_count == 3 else 4]
        return np.broadcast_to(ends, (len(x), len(ends), 2))

    def places(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return np.stack(_joints(self.loop, self._working(x), t))

    def velocity(self, x: np.ndarray, t: np.ndarray, later: float = 0.0) -> np.ndarray:
        return velocity(self.loop, self._working(x), t, later)

    def _working(self, x: np.ndarray) -> np.ndarray:
        loops = Loops(x.copy())
        if self.crank:
            loops.sweep = 2 * math.pi
        if not self.tracer:
            loops.beta = loops.alpha * exp(loops.log_coupler)
        return loops.x


@dataclass(frozen=True)
class Sweep:
    """In the units of a normalised target. A region's sign is +1 to keep out of it and -1 to keep in."""

    regions: tuple[tuple[Region, int], ...]
    pivots: tuple[Region | None, ...]
    ceilings: tuple[float | None, ...]  # on speed, acceleration and torque, for each radian of the input
    load: float | tuple[float, ...] | None
    fine: bool = False
    clearance: float = CLEARANCES[0]

    @classmethod
    def of(cls, limits: Limits, centre: complex, scale: complex) -> Sweep | None:
        """None if the limits hold no region and no ceiling."""
        signed = ((limits.keep_out, 1), (limits.keep_in, -1))
        regions = tuple((region_of(polygons, centre, scale), sign) for polygons, sign in signed if polygons)
        pivots = tuple(polygon and region_of((polygon,), centre, scale) for polygon in limits.pivot_regions or ())
        given = (limits.max_speed, limits.spin), (limits.max_acceleration, limits.spin**2), (limits.max_torque, 1)
        ceilings = tuple(value and value / rate / abs(scale) for value, rate in given)
        load = limits.load
        if isinstance(load, tuple):
            turned = complex(*load) * abs(scale) / scale
            load = (turned.real, turned.imag)
        return cls(regions, pivots, ceilings, load) if regions or pivots or any(ceilings) else None  # type: ignore[arg-type]

    def room(self) -> float:
        """How far from the target a pivot has to be."""
        return max([0.0, *(-region.depth(np.zeros(1, complex))[0][0] for region in self.pivots if region)])

    def excess(self, swept: Swept, x: np.ndarray, copies: int) -> list[np.ndarray]:
        """Limits shaped (candidates, limits). `x` is `copies` blocks of candidates, all close to the first block."""
        base = x[: len(x) // copies]
        shares = np.linspace(0, 1, GROUPS * (60 if self.fine else 10))
        parts = []
        for region, place in zip(self.pivots, swept.pivots(x).T[:, :, None]):
            if region is not None:
                parts.append(-_depths(region, place, copies))
        if self.regions:
            parts += self._trespass(swept, x, base, copies)
        measures: list[Callable[[np.ndarray, np.ndarray], np.ndarray]] = [
            lambda x, t: np.abs(swept.velocity(x, t)),
            lambda x, t: np.abs((swept.velocity(x, t, 1e-4) - swept.velocity(x, t, -1e-4)) / 2e-4),
            lambda x, t: torque_for(self.load, swept.velocity(x, t)),
        ]
        for measure, ceiling in zip(measures, self.ceilings):
            if ceiling:
                worst = measure(base, shares).reshape(len(base), GROUPS, -1).argmax(axis=2)
                picked = np.tile(shares.reshape(GROUPS, -1)[np.arange(GROUPS), worst], (copies, 1))
                parts.append(np.log(measure(x, picked) / ceiling + 1e-9) + HEADROOM)
        return parts

    def _trespass(self, swept: Swept, x: np.ndarray, base: np.ndarray, copies: int) -> list[np.ndarray]:
        """Each part of each bar has its worst place and time picked from a grid, and closed in on if `fine`."""
        ends, rows = swept.bars(x).transpose(2, 0, 1), np.arange(len(x))[:, None]
        bars = np.arange(ends.shape[2])
        along, shares = np.linspace(0, 1, 2 * GROUPS).reshape(GROUPS, 2), np.linspace(0, 1, TIMES)
        first, second = swept.places(base, shares).astype(np.complex64)[ends[:, : len(base)], rows[: len(base)]]
        grid = first[:, :, None, None] + (second - first)[:, :, None, None] * along[..., None].astype(np.float32)

        def points(x: np.ndarray, place: np.ndarray, time: np.ndarray) -> np.ndarray:
            """Places and times are shaped (candidates, bars, parts, tries)."""
            moved = swept.places(x, time.reshape(len(x), -1)).reshape(-1, *time.shape)
            start, end = moved[ends[:, : len(x)], rows[: len(x)], bars]
            return np.asarray(start + (end - start) * place)

        parts = []
        for region, sign in self.regions:
            worst = (sign * region.rough_depth(grid)).reshape(*grid.shape[:3], -1).argmax(axis=3)
            place, time = along[np.arange(GROUPS), worst // TIMES][..., None], shares[worst % TIMES][..., None]
            for width in (0.45, 0.15, 0.05)[: 3 * self.fine]:
                places = (place + width * AROUND.real / (2 * GROUPS - 1)).clip(0, 1)
                times = (time + width * AROUND.imag / (TIMES - 1)).clip(0, 1)
                worst = (sign * region.rough_depth(points(base, places, times))).argmax(axis=3)[..., None]
                place, time = (np.take_along_axis(tries, worst, axis=3) for tries in (places, times))
            picked = points(x, *(np.tile(part, (copies, 1, 1, 1)) for part in (place, time)))
            parts.append(sign * _depths(region, picked.reshape(len(x), -1), copies) + self.clearance)
        return parts


def velocity(loop: LoopType, x: np.ndarray, t: np.ndarray, later: float = 0.0) -> np.ndarray:
    """The tracer's, for each radian of the input, at shares of the sweep and `later` radians on."""
    loops = Loops(x)
    crank = unit(loops.start + loops.sweep * t + later)
    coupler = loop.coupler(x, crank)
    return np.asarray(1j * (loops.alpha * crank + loops.beta * coupler * loop.slopes(x, crank, coupler)[0]))


def sensitivity(loop: LoopType, x: np.ndarray, t: np.ndarray) -> np.ndarray:
    """The root sum square of the tracer's shifts, for a unit error in each bar, offset and tracer coordinate."""
    crank = Loops(x).crank(t)
    coupler = loop.coupler(x, crank)
    swing, slopes = 1j * Loops(x).beta / Loops(x).alpha * coupler, loop.slopes(x, crank, coupler)[1:]
    bars = exp(loop.log_bars(x)).T[:, :, None]
    by_length = [slope / bar for slope, bar in zip(slopes, bars)] + slopes[len(bars) :]
    # Growing every length alike turns nothing, which gives the crank's share.
    by_crank = -sum(slope * size for slope, size in zip(by_length, [*bars, Loops(x).track_offset]))
    return np.asarray(
        np.sqrt(2 + np.abs(crank + swing * by_crank) ** 2 + np.abs(swing) ** 2 * sum(np.square(by_length)))
    )


def _joints(loop: LoopType, x: np.ndarray, t: np.ndarray) -> list[np.ndarray]:
    """A, B, C, D and P at shares of the sweep. A slider has no D, and what stands for it is never used."""
    crank = Loops(x).crank(t)
    pivot, alpha, coupler = Loops(x).pivot + 0 * crank, Loops(x).alpha, loop.coupler(x, crank)
    pin, lengths = pivot + alpha * crank, alpha * exp(Loops(x).ratios)
    return [pivot, pin, pin + lengths[:, :1] * coupler, pivot + lengths[:, 2:], pin + Loops(x).beta * coupler]


def _depths(region: Region, points: np.ndarray, copies: int) -> np.ndarray:
    blocks = points.reshape(copies, len(points) // copies, points.shape[1])
    depth, direction = region.depth(blocks[0])
    return np.asarray((depth + ((blocks - blocks[0]) * direction.conj()).real).reshape(points.shape))
