"""A task's limits as inequality constraints on candidate four-bars and slider-cranks.

Each limit becomes one or more smooth functions of a candidate that are positive where the limit is broken, so that the
fitter can slide along it. This is where a four-bar search limits the transmission angle, the link ratio and the link
lengths, and where it demands a crank that turns fully (Grashof's condition): the transmission angle is then held over
the whole turn. Limits on regions, speed and torque are in `region_constraints`. The judge checks every design again.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import RealArray
from ...judge.size_limits import SizeLimits
from ...tasks import Limits
from .loop_equations import Loops, LoopType
from .region_constraints import MovingLoops, RegionConstraints

MARGIN = 2e-7  # kept inside every limit, so that rounding never puts a design outside


@dataclass(frozen=True)
class Bounds(SizeLimits):
    """A task's limits in the frame of a normalised target, with angles in radians and lengths as logarithms.

    `crank` says whether the limits hold over a whole turn of the input, and not only over the working range. `pivots`
    are the prescribed fixed pivots, the input's first. `load` is the task's load on the tracer, as the task gives it.
    """

    crank: bool = False
    pivots: tuple[complex, ...] = ()
    regions: RegionConstraints | None = None
    load: float | tuple[float, ...] | None = None

    @classmethod
    def of(cls, limits: Limits, crank: bool, centre: complex, scale: complex) -> Bounds:
        """Convert limits for a target that was moved by -`centre` and divided by `scale`, which may be complex."""
        sizes = SizeLimits.scaled(limits.min_transmission_angle, limits.max_link_ratio, limits.link_length, abs(scale))
        pivots = tuple((complex(*pivot) - centre) / scale for pivot in limits.fixed_pivots or ())
        regions = RegionConstraints.of(limits, centre, scale)
        return cls(sizes.angle, sizes.ratio, sizes.lengths, crank, pivots, regions, limits.load)

    def shape_only(self) -> Bounds:
        """Return only those limits that do not depend on where a linkage lies, or on its size."""
        return Bounds(self.angle, self.ratio, None, self.crank)

    def with_clearance(self, clearance: float) -> Bounds:
        """Return the same limits with the motion sampled finely, and with this distance kept from the regions."""
        return replace(self, regions=self.regions and replace(self.regions, fine=True, clearance=clearance))

    def excess(self, loop: LoopType, x: RealArray, tracer: bool = True, copies: int = 1) -> RealArray:
        """Return the constraints, shaped (candidates, limits): positive where broken, and NaN where a loop locks up.

        With `tracer`, the distances from the coupler's pins to the tracer count as lengths too. `copies` is as for
        `Problem.limits`.
        """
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
        if self.regions and len(x):
            parts += self.regions.excess(MovingLoops(loop, self.crank, tracer), x, copies)
        parts.append(abs(loops.sweep) - 2 * math.pi - 2 * MARGIN)
        return np.concatenate(parts, axis=1) + MARGIN

    def transmission(self, loop: LoopType, x: RealArray) -> RealArray:
        """Return the acute transmission angle in radians at each crank angle where it can be least.

        Those are its two extremes, and for an input that need not turn fully, the two ends of the range. An extreme
        that lies outside the range is moved to the nearer end. The result is shaped (candidates, 2 or 4).
        """
        angles = loop.extreme_angle + np.array([[0, math.pi]])
        if not self.crank:
            loops = Loops(x)
            half, middle = abs(loops.sweep) / 2, loops.start + loops.sweep / 2
            nearest = ((angles - middle + math.pi) % (2 * math.pi) - math.pi).clip(-half, half)
            angles = middle + np.concatenate([nearest, -half, half], axis=1)
        return np.arccos(abs(loop.transmission_cosine(x, angles)))
