"""Fitting any planar linkage to a task by its named dimensions, as a least-squares problem for Improve.

It has no code for any one topology or kind of task. The linkage model moves the candidates, and the task's goal says by
how much they miss. Derivatives are finite differences, from one batch of perturbed linkages.

A miss counts mainly beyond its zone, which is the error that the user allows. So the fitter is free to use that error
to reach the transmission angle that each candidate is asked for.
"""

from __future__ import annotations

import math
from itertools import combinations

import numpy as np

from ...arrays import BoolArray, ComplexArray, RealArray
from ...judge.goals.function import Output
from ...judge.planar import Judge
from ...judge.size_limits import SizeLimits
from ...linkage.assembly import resized
from ...linkage.assur_plan import Step
from ...linkage.dimensions import dimensions
from ...linkage.model import Linkage
from ...linkage.motion import Motion
from ...numerics.least_squares import DIFFERENCE_STEP, beyond_zones
from ...numerics.peaks import interpolate_minima
from ...results import Design
from ..candidates import CandidateField, Candidates

GROUPS, SAMPLES = 6, 7  # parts of the range, each with a constraint of its own, and the samples that find its worst
# A miss counts fully beyond this share of its zone. Inside it still pulls a little, or steps would overshoot blindly.
ZONE_USED, PULL = 0.93, 0.03
GROWTH = 1.5  # how much larger the linkage may become; without a bound, accuracy would be bought with size


class DimensionSets(Candidates):
    """Candidate sets of dimensions for one linkage. These fields are followed by the dimensions themselves."""

    sweep = CandidateField(0)  # the input's turn from the first target to the end, in radians
    offset = CandidateField(1)  # the zero of the output, if the task leaves it free
    min_angle = CandidateField(2)  # the transmission angle that this candidate is asked to keep, in radians
    FIRST_DIMENSION = 3


class DimensionFit:
    """The problem of changing a design's dimensions while its misses stay within `zone`, in the task's unit of error.

    `x` and `t` hold the design itself as one candidate. Lengths are in units of the linkage's size, angles in radians,
    and misses in units of the target's size.
    """

    candidates = DimensionSets

    def __init__(self, design: Design, judge: Judge, zone: float) -> None:
        self.linkage, self.task, limits = design.linkage, judge.task, judge.task.limits
        self.size_limits = SizeLimits.scaled(None, limits.max_link_ratio, limits.link_length, 1.0)
        self.motion, self.size = Motion(self.linkage), design.size
        self.dimensions = list(dimensions(self.linkage).values())
        self.units = np.array([math.degrees(1) if each.kind == "angle" else self.size for each in self.dimensions])
        self.targets = judge.goal.fit_targets(design, zone)
        angles, timed, self.zones = self.targets.angles, self.targets.timed, self.targets.zones
        closed = self.task.cyclic and self.motion.turns_fully
        sweep = math.copysign(2 * math.pi, angles[-1]) if closed and not timed else angles[-1]
        self.t = (angles / sweep)[None]
        self.x = np.append([sweep, 0, 0], [each.value for each in self.dimensions] / self.units)[None]
        self.sliding = np.full(len(angles), not timed)
        self.sliding[0], self.sliding[-1] = False, closed and not timed
        self.free = np.array(self._free(moves_end=not (timed or closed)))

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return zone_residuals(self.zones, self._misses(x, t))[0]

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        count = len(self.free)
        xs, ts = np.repeat(x[None], count + 2, axis=0), np.repeat(t[None], count + 2, axis=0)
        xs[np.arange(count), :, self.free] += DIFFERENCE_STEP
        ts[count] += DIFFERENCE_STEP * self.sliding
        misses = self._misses(np.vstack(xs), np.vstack(ts)).reshape(count + 2, len(x), -1, t.shape[1])
        slopes = (misses[:-1] - misses[-1]) / DIFFERENCE_STEP
        residuals, by_x, by_t = zone_residuals(self.zones, misses[-1], slopes[:-1], slopes[-1])
        return residuals, by_x, by_t

    def inside(self, x: RealArray, t: RealArray) -> BoolArray:
        """Return which candidates meet every target within its zone."""
        return (np.abs(self._misses(x, t)) <= self.zones).all(axis=(1, 2))

    def limits(self, x: RealArray, copies: int = 1) -> RealArray:
        """Return the constraints on the transmission angle, the link ratio, the growth and the link lengths."""
        motion, last = self._moving(x), DimensionSets(x).sweep
        first = self.t.min() * last
        if self.task.crank:
            first, last = 0 * first, math.radians(self.motion.period) + 0 * last
        unchanged, first, span = self._moving(x[: len(x) // copies]), np.degrees(first), np.degrees(last - first)
        angles = []
        # Each step has its own limits, because the least of two angles has a kink where they cross.
        for step in motion.plan.steps:
            worst = _worst_shares(unchanged, step, first[: len(x) // copies], span[: len(x) // copies])
            angles.append(motion.transmission_angle(first + span * np.tile(worst, (copies, 1)), step))
        transmission = np.radians(np.concatenate(angles, axis=1))
        pins = set(self.linkage.pins)
        bars: list[RealArray] = []
        arms: list[RealArray] = []
        for shape in motion.shapes.joints.values():
            for one, other in combinations(shape, 2):
                span = np.log(np.abs(shape[one] - shape[other]) + 1e-9 * self.size) + 0 * last
                (bars if {one, other} <= pins else arms).append(span)
        spans, shortest = np.concatenate(bars + arms, axis=1), np.concatenate(bars or arms, axis=1)
        parts = [
            DimensionSets(x).min_angle - np.where(transmission > 0, transmission, np.nan),
            self.size_limits.ratio_excess(spans, shortest),
            spans - math.log(GROWTH * self.size),
            *self.size_limits.length_excess(shortest),
        ]
        return np.concatenate(parts, axis=1) + 1e-4  # a margin, since the penalty lets a fit end just outside

    def proposal(self, x: RealArray, t: RealArray) -> tuple[Linkage, RealArray]:
        """Return one candidate's linkage and its input angles in degrees, or raise AssemblyError."""
        values = {name: float(value) for name, value in self._values(x).items()}
        return resized(self.linkage, values), np.degrees(DimensionSets(x).sweep * t)

    def _free(self, moves_end: bool) -> list[int]:
        """Return the columns that the fitter varies.

        A prescribed pivot stays. So does whatever a task on the output leaves open: the linkage's place, and its size
        if the output is a rocker.
        """
        pivots, on_output = len(self.task.limits.fixed_pivots or ()), self.task.prescribes_output
        held = set()
        if pivots or on_output:
            held |= {"x0", "y0"}
        if pivots == 2 or on_output:
            held.add("ground")
        if on_output and not self.targets.free_start:
            held.add("start")
        keeps_size = pivots == 2 or (on_output and Output(self.linkage).slider is None)
        stays = [each.role in held or (keeps_size and each.name == "GroundLength") for each in self.dimensions]
        columns = [column for column, fixed in enumerate(stays, DimensionSets.FIRST_DIMENSION) if not fixed]
        if moves_end:
            columns.append(DimensionSets.sweep.index)
        return [*columns, DimensionSets.offset.index] if self.targets.free_start else columns

    def _values(self, x: RealArray) -> dict[str, RealArray]:
        """Return the dimensions of some candidates by name, in mm and degrees."""
        values = (x[..., DimensionSets.FIRST_DIMENSION :] * self.units).T
        return {each.name: column for each, column in zip(self.dimensions, values)}

    def _moving(self, x: RealArray) -> Motion:
        """Return the motion of all candidates as one batch."""
        return self.motion.nearby(self._values(x))

    def _misses(self, x: RealArray, t: RealArray) -> ComplexArray:
        """Return the goal's misses, shaped (candidates, parts, targets)."""
        sets = DimensionSets(x)
        return np.asarray(self.targets.misses(self._moving(x), np.degrees(sets.sweep * t), sets.offset), complex)


def zone_residuals(zones: RealArray, *plain: RealArray) -> list[RealArray]:
    """Turn misses into residuals that count fully only beyond their zones, and any derivatives of them likewise."""
    return [part + PULL * own for part, own in zip(beyond_zones(ZONE_USED * zones, *plain), plain)]


def _worst_shares(motion: Motion, step: Step, first: RealArray, span: RealArray) -> RealArray:
    """Return where an Assur group's transmission angle is least in each part of the range, as fractions of the range.

    The range starts at `first` and is `span` long, in degrees. Samples and a parabola are used twice, ever closer.
    """
    worst = np.tile((np.arange(GROUPS) + 0.5) / GROUPS, (len(first), 1))
    for width in (1 / GROUPS, 0.25 / GROUPS):
        shares = (worst[..., None] + width * np.linspace(-0.5, 0.5, SAMPLES)).clip(0, 1)
        values = motion.transmission_angle(first + span * shares.reshape(len(first), -1), step).reshape(shares.shape)
        least = interpolate_minima(values, values.argmin(axis=2)[..., None])[..., 0]
        worst = (worst + width * (least / (SAMPLES - 1) - 0.5)).clip(0, 1)
    return worst
