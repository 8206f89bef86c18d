"""A task's limits as smooth functions of a candidate loop, for the fitter to slide along."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...tasks import Limits
from .loop_equations import Loops, LoopType
from .region_constraints import Sweep, SweptLoop

MARGIN = 2e-7  # kept inside every limit, so that rounding never puts a design outside
# With a limit switched off, a fit would run to a dead position or to a link of no length.
FLOOR_ANGLE = math.radians(1)
CEILING_RATIO = 200.0


@dataclass(frozen=True)
class Bounds:
    """Limits in the units of a normalised target: radians, and logarithms of lengths."""

    crank: bool
    angle: float
    ratio: float
    lengths: tuple[float, float] | None = None
    pivots: tuple[complex, ...] = ()
    sweep: Sweep | None = None
    load: float | tuple[float, ...] | None = None

    @classmethod
    def of(cls, limits: Limits, crank: bool, centre: complex, scale: complex) -> Bounds:
        """For a target that was moved by -centre and divided by scale."""
        lengths = None
        if limits.link_length:
            least, most = (math.log(max(length / abs(scale), 1e-9)) for length in limits.link_length)
            lengths = (least, most)
        return cls(
            crank,
            max(math.radians(limits.min_transmission_angle or 0), FLOOR_ANGLE),
            math.log(limits.max_link_ratio or CEILING_RATIO),
            lengths,
            tuple((complex(*pivot) - centre) / scale for pivot in limits.fixed_pivots or ()),
            Sweep.of(limits, centre, scale),
            limits.load,
        )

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
            (spans[:, :, None] - bars[:, None, :]).reshape(len(x), spans.shape[1] * bars.shape[1]) - self.ratio,
            spans - loops.max_log_length,
        ]
        if self.lengths:
            # A ground between prescribed pivots cannot move, and may lie exactly on a limit.
            own = bars[:, :3] if len(self.pivots) == 2 else bars
            parts += [self.lengths[0] - own, own - self.lengths[1]]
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
