"""Fitting a multi-loop linkage to a dwell: the output rocker rests at one end of its swing while the crank turns on.

The crank always makes a whole turn, which begins with the dwell. Mirroring a linkage reverses its output, so the output
may be taken to rise from its dwell. The fit then asks for three things: an output angle of 0 throughout the dwell, a
greatest angle equal to the swing, and no angle below 0 in the rest of the turn.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...arrays import BoolArray, ComplexArray, NumberArray, RealArray
from ...judge.goals.dwell import SWING_SLACK
from ...judge.size_limits import Proportions
from ...linkage.input_range import TURN
from ...linkage.model import GROUND, Linkage
from ...numerics.least_squares import Fits
from ...numerics.peaks import parabola_vertex
from ...results import Design
from ...tasks import DwellTask
from ..fourbar.path_fit import Target
from ..ranking import Ranking, awkwardness_of
from .fit import NODES, SHARES, Multiloops
from .residuals import MultiloopOutputFit
from .topologies import TopologyTables

SAMPLES = 121  # of the crank's turn in the last fit; more are slower, and fewer let the output stray between them
BAND_USED = 0.9  # the share of the tolerances that the samples may use; the rest is for what lies between them


class DwellRanking(Ranking):
    """The order of dwell linkages. The task sets no size, so a linkage's size is measured against its own ground."""

    @classmethod
    def of(cls, task: DwellTask) -> DwellRanking:
        """Return the ranking in which all designs inside the task's tolerance are equally accurate."""
        return cls(task.swing, math.inf, unit="°", measure="max", tolerance=task.tolerance)

    def awkwardness(self, design: Design) -> float:
        linkage = design.linkage
        one, other = map(linkage.point, linkage.links[GROUND][:2])
        bulk = design.size / abs(other - one)
        return float(awkwardness_of(bulk, Proportions.of(linkage).ratio, design.transmission_angle))


class MultiloopDwellFit(MultiloopOutputFit):
    """The residuals of a dwell, in units of the swing.

    The first `dwell_samples` of them are the output's angles during the dwell. The next is the error of the swing. The
    others are the output's angles in the rest of the turn, where those dip below 0.
    """

    minimax = True

    def __init__(self, tables: TopologyTables, task: DwellTask) -> None:
        self.dwell, self.swing, self.band = task.dwell / 360, math.radians(task.swing), math.radians(task.tolerance)
        shares = np.linspace(0, 1, SAMPLES)
        super().__init__(tables, Target.of_output(TURN * shares, shares, TURN, True), task.limits, True)

    def set_target(self, target: Target) -> None:
        """Put half of the samples in the dwell, crowded to its ends, and the others round the rest of the turn."""
        self.dwell_samples = count = len(target.points) // 2
        rest = self.dwell * (1 - np.cos(np.linspace(0, math.pi, count))) / 2
        moving = np.linspace(self.dwell, 1, len(target.points) - count + 2)[1:-1]
        self._timing = np.append(rest, moving)
        super().set_target(replace(target, timing=self._timing))
        self.scales = np.full(len(target.points), 1 / math.sqrt(count) / self.swing)

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return self._from_angles(self._angles(x, self._outputs(x, self._timing)))[0][:, None] + 0j

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        outputs, by_x = self._output_slopes(x, np.broadcast_to(self._timing, t.shape))
        residuals, slopes = self._from_angles(self._angles(x, outputs), by_x)
        return residuals[:, None] + 0j, slopes[:, :, None], 0j * residuals[:, None]

    def errors(self, x: RealArray) -> RealArray:
        """Return the residuals in the dwell, that of the swing, and the deepest dip in the rest of the turn."""
        errors, count = self.residuals(x, np.zeros(0))[:, 0].real, self.dwell_samples + 1
        return np.concatenate([errors[:, :count], errors[:, count:].min(1)[:, None]], axis=1)

    def within_tolerance(self, fits: Fits) -> BoolArray:
        errors, count = self.errors(fits.x), self.dwell_samples
        band = np.ptp(errors[:, :count], axis=1)
        dip = errors[:, :count].min(axis=1) - errors[:, -1]
        flat = np.maximum(band, dip) < BAND_USED * self.band * self.scales[0]
        return flat & (np.abs(errors[:, count]) < BAND_USED * SWING_SLACK) & (fits.excess < 1e-5)

    def residual_bounds(self, max_error: float, design: Design) -> RealArray:
        """Allow half of the band on either side of its middle, and half of the swing's own tolerance."""
        bounds = math.radians(max_error / 2) * self.scales[None]
        bounds[0, self.dwell_samples] = SWING_SLACK / 2
        return bounds

    def sweep_for(self, last_angle: float) -> float:
        return math.copysign(TURN, last_angle)

    def pick_start(self, x: RealArray, mirrored: BoolArray, random: np.random.Generator) -> tuple[RealArray, RealArray]:
        """Start about half a dwell before the output's least angle, or its greatest if the linkage will be mirrored."""
        angles = np.angle(self.of_working_link(x, self.turns(x, self.span(x) * SHARES)))
        ends = np.where(mirrored, angles.argmax(axis=1), angles.argmin(axis=1)) / NODES
        return Multiloops(x).sweep[:, 0] * (ends - self.dwell * random.uniform(0.25, 0.75, len(x))), np.ones(len(x))

    def proposal(self, x: RealArray, t: RealArray) -> tuple[Linkage, RealArray]:
        return super().proposal(x, np.array([0, self.dwell]))

    def _angles(self, x: RealArray, outputs: ComplexArray) -> RealArray:
        """Return the output's angles above its dwell, wrapped half a turn away from the middle of the swing."""
        middle = self.swing / 2
        return np.angle(outputs * complex(math.cos(middle), -math.sin(middle))) + middle - Multiloops(x).offset

    def _from_angles(self, angles: RealArray, by_x: ComplexArray | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Return the residuals for the output's angles, and their derivatives for the angles' derivatives `by_x`."""
        rows, count = np.arange(len(angles))[:, None], self.dwell_samples
        # The greatest angle is the top of a parabola through three samples, which is a weighted sum of them.
        around = np.nan_to_num(angles[:, count + 1 : -1]).argmax(axis=1)[:, None] + count + np.arange(3)
        shift = parabola_vertex(*-angles[rows, around].T)
        blend = np.column_stack([shift * (shift - 1) / 2, 1 - shift**2, shift * (shift + 1) / 2]) * math.sqrt(count)
        # The swing counts from the bottom of the band, which matters once a wide tolerance is used.
        around = np.column_stack([around, np.nan_to_num(angles).argmin(axis=1)])
        blend = np.column_stack([blend, np.full(len(angles), -math.sqrt(count))])
        counted = (angles < 0) | (np.arange(angles.shape[1]) < count)

        def combine(values: NumberArray) -> np.ndarray:
            kept = values * counted
            kept[..., count] = (values[..., rows, around] * blend).sum(axis=-1)
            return kept * self.scales

        residuals = combine(angles)
        residuals[:, count] -= 1
        return residuals, residuals if by_x is None else combine(by_x)
