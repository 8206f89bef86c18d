"""A task's limits as smooth functions of a candidate loop, for the fitter to slide along."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...judge.size_limits import SizeLimits
from ...tasks import Limits
from .loop_equations import Loops, LoopType
from .region_constraints import Sweep, SweptLoop

MARGIN = 2e-7  # kept inside every limit, so that rounding never puts a design outside


@dataclass(frozen=True)
class Bounds(SizeLimits):
    """Limits in the units of a normalised target: radians, and logarithms of lengths."""

    crank: bool = False
    pivots: tuple[complex, ...] = ()
    sweep: Sweep | None = None
    load: float | tuple[float, ...] | None = None

    @classmethod
    def of(cls, limits: Limits, crank: bool, centre: complex, scale: complex) -> Bounds:
        """For a target that was moved by -centre and divided by scale."""
        sizes = SizeLimits.scaled(limits.min_transmission_angle, limits.max_link_ratio, limits.link_length, abs(scale))
        pivots = tuple((complex(*pivot) - centre) / scale for pivot in limits.fixed_pivots or ())
        return cls(sizes.angle, sizes.ratio, sizes.lengths, crank, pivots, Sweep.of(limits, centre, scale), limits.load)

    def shape_only(self) -> Bounds:
        """Return only those limits that do not depend on where a linkage lies, or on its size."""
        return Bounds(self.angle, self.ratio, None, self.crank)

    def ranged(self) -> Bounds:
        """The same limits, held over the working range only."""
        return replace(self, crank=False)

    def cleared(self, clearance: float) -> Bounds:
        """The same limits, with regions and ceilings sampled finely, and this clearance from the regions."""
        return replace(self, sweep=self.sweep and replace(self.sweep, fine=True, clearance=clearance))

    def excess(self, loop: LoopType, x: np.ndarray, tracer: bool = True, copies: int = 1) -> np.ndarray:
        """Shaped (candidates, limits): positive where one is broken, and NaN where the loop locks up on its way."""
        loops = Loops(x)
        crank = np.log(abs(loops.alpha))
        bars = np.concatenate([crank, crank + loop.log_bars(x)], axis=1)
        spans = np.concatenate([bars, np.log(abs(loops.tracer_arms()) + 1e-9)], axis=1) if tracer else bars
        parts = [
            loops.min_angle - self.transmission(loop, x),
            self.ratio_excess(spans, bars),
            spans - loops.max_log_length,
        ]
        # A ground between prescribed pivots cannot move, and may lie exactly on a limit.
        parts += self.length_excess(bars[:, :3] if len(self.pivots) == 2 else bars)
        if self.sweep and len(x):
            parts += self.sweep.excess(SweptLoop(loop, self.crank, tracer), x, copies)
        parts.append(abs(loops.sweep) - 2 * math.pi - 2 * MARGIN)
        return np.concatenate(parts, axis=1) + MARGIN

    def transmission(self, loop: LoopType, x: np.ndarray) -> np.ndarray:
        """The transmission angle at each place where it can be worst: the fold's extremes, and a range's ends."""
        angles = loop.extreme_angle + np.array([[0, math.pi]])
        if not self.crank:
            loops = Loops(x)
            half, middle = abs(loops.sweep) / 2, loops.start + loops.sweep / 2
            nearest = ((angles - middle + math.pi) % (2 * math.pi) - math.pi).clip(-half, half)
            angles = middle + np.concatenate([nearest, -half, half], axis=1)
        return np.asarray(np.arccos(abs(loop.transmission_cosine(x, angles))))


from ...judge.size_limits import LEAST_FITTED_ANGLE as FLOOR_ANGLE  # noqa: E402,F401 TEMPORARY
from ...judge.size_limits import MOST_FITTED_RATIO as CEILING_RATIO  # noqa: E402,F401 TEMPORARY
