"""Fitting any linkage to a task by its named dimensions: a Problem for the fitter, with no code for a topology.

Derivatives come from moving a batch of nudged linkages at once.
"""

from __future__ import annotations

import math
from itertools import combinations

import numpy as np

from ...judge.goals.dwell import SWING_SLACK, DwellAim
from ...judge.goals.function import FunctionAim, Output
from ...judge.goals.path_and_motion import MotionAim, PathAim, body_of
from ...judge.goals.stroke import StrokeAim, tracer_stroke
from ...judge.planar import Judge
from ...linkage.assembly import resized
from ...linkage.assur_plan import Step
from ...linkage.dimensions import dimensions
from ...linkage.model import Linkage
from ...linkage.motion import Motion
from ...numerics.least_squares import NUDGE, beyond_zones
from ...results import Design
from ..fourbar.limit_constraints import CEILING_RATIO

SWEEP, OFFSET, LEAST_ANGLE = -3, -2, -1  # the columns after the dimensions
MOST_TARGETS = 240
RESTS, SWINGS = 25, 60  # input angles at which a dwell is held, and at which the rest of its turn is seen
GROUPS, SAMPLES = 6, 7  # of input angles at which the transmission angle is held
# A miss counts fully beyond this share of its zone. Inside it still pulls a little, or steps would overshoot blindly.
ZONE_USED, PULL = 0.93, 0.03
GROWTH = 1.5  # how much larger the linkage may become


class Resizing:
    """Starts from a design. Misses have to stay within `zone`, in the task's unit of error.

    Lengths are in units of the linkage's size, angles in radians, and misses in units of the target's size.
    """

    least_angle = LEAST_ANGLE

    def __init__(self, design: Design, judge: Judge, zone: float) -> None:
        self.linkage, self.task, self.aim = design.linkage, judge.task, judge.aim
        self.motion, self.size = Motion(self.linkage), design.size
        self.dimensions = list(dimensions(self.linkage).values())
        self.units = np.array([math.degrees(1) if each.kind == "angle" else self.size for each in self.dimensions])
        angles = np.radians(design.input_angles)
        rows = np.flatnonzero(self.aim.weights > 0)
        self.rows = np.union1d(
            [0, len(angles) - 1], rows[np.linspace(0, len(rows) - 1, MOST_TARGETS).round().astype(int)]
        )
        angles, self.scales = angles[self.rows], (self.aim.weights[self.rows] > 0) / self.aim.size
        closed = getattr(self.task, "closed", False) and self.motion.turns_fully
        timed = self.aim.timing(self.linkage) is not None
        if isinstance(self.aim, FunctionAim):
            self.wanted = self.aim.outputs[self.rows]
            if self.aim.task.pairs is None:
                inputs, self.wanted = self.aim.task.law(np.linspace(0, 1, 121))
                angles, self.scales = (
                    angles[0] + np.radians(inputs - self.aim.inputs[0]),
                    np.full(121, 1 / self.aim.size),
                )
        if isinstance(self.aim, DwellAim):
            # The last target stands for the swing. The others have half the band on either side of its middle.
            angles, timed, zone = np.linspace(0, angles[-1], RESTS + 1), True, zone / 2
            self.scales = np.append(np.ones(RESTS), zone / (SWING_SLACK * self.aim.size)) / self.aim.size
        if isinstance(self.aim, StrokeAim):
            # The two targets stand for the stroke and the force ratio, which hold for the whole turn.
            angles, timed = np.array([0, math.pi]), True
        sweep = math.copysign(2 * math.pi, angles[-1]) if closed and not timed else angles[-1]
        self.t = (angles / sweep)[None]
        self.x = np.append([each.value for each in self.dimensions] / self.units, [sweep, 0, 0])[None]
        self.sliding = np.full(len(angles), not timed)
        self.sliding[0], self.sliding[-1] = False, closed and not timed
        self.zones = (
            np.array([[zone]] + [[max(zone, self._twist(design))]] * isinstance(self.aim, MotionAim)) * self.scales
        )
        if isinstance(self.aim, DwellAim):
            self.zones[:] = zone / self.aim.size
        self.free = np.array(self._free(moves_end=not (timed or closed))) % self.x.shape[1]

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return pulled(self.zones, self._misses(x, t))[0]

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        count = len(self.free)
        xs, ts = np.repeat(x[None], count + 2, axis=0), np.repeat(t[None], count + 2, axis=0)
        xs[np.arange(count), :, self.free] += NUDGE
        ts[count] += NUDGE * self.sliding
        misses = self._misses(xs.reshape(-1, x.shape[1]), ts.reshape(-1, t.shape[1])).reshape(
            count + 2, len(x), -1, t.shape[1]
        )
        slopes = (misses[:-1] - misses[-1]) / NUDGE
        residuals, by_x, by_t = pulled(self.zones, misses[-1], slopes[:-1], slopes[-1])
        return residuals, by_x, by_t

    def inside(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        """Which candidates meet every target within the zone."""
        return np.asarray((np.abs(self._misses(x, t)) <= self.zones).all(axis=(1, 2)))

    def limits(self, x: np.ndarray, copies: int = 1) -> np.ndarray:
        motion, limits = self._moving(x), self.task.limits
        first, last = self.t.min() * x[:, SWEEP, None], x[:, SWEEP, None]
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
        bars: list[np.ndarray] = []
        arms: list[np.ndarray] = []
        for shape in motion.shapes.joints.values():
            for one, other in combinations(shape, 2):
                span = np.log(np.abs(shape[one] - shape[other]) + 1e-9 * self.size) + 0 * last
                (bars if {one, other} <= pins else arms).append(span)
        spans, shortest = np.concatenate(bars + arms, axis=1), np.concatenate(bars or arms, axis=1)
        ratios = (spans[:, :, None] - shortest[:, None]).reshape(len(x), -1)
        parts = [
            x[:, LEAST_ANGLE, None] - np.where(transmission > 0, transmission, np.nan),
            ratios - math.log(limits.max_link_ratio or CEILING_RATIO),
            spans - math.log(GROWTH * self.size),
        ]
        if limits.link_length:
            parts += [
                math.log(max(limits.link_length[0], 1e-300)) - shortest,
                shortest - math.log(limits.link_length[1]),
            ]
        return np.concatenate(parts, axis=1) + 1e-4

    def proposal(self, x: np.ndarray, t: np.ndarray) -> tuple[Linkage, np.ndarray]:
        """One candidate and its input angles. Raises AssemblyError if it does not assemble."""
        values = {each.name: float(value) for each, value in zip(self.dimensions, x[:SWEEP] * self.units)}
        return resized(self.linkage, values), np.degrees(x[SWEEP] * t)

    def _free(self, moves_end: bool) -> list[int]:
        """A prescribed pivot stays, and so does what a function leaves open: its place, and a four-bar's size."""
        pivots, law = len(self.task.limits.fixed_pivots or ()), isinstance(self.aim, (FunctionAim, DwellAim))
        free_start = self.aim.task.free_start if isinstance(self.aim, FunctionAim) else law
        held = {"x0", "y0"} if pivots or law else set()
        held |= {"ground"} if pivots == 2 or law else set()
        held |= {"start"} if law and not free_start else set()
        turns = law and Output(self.linkage).slider is None
        columns = [
            column
            for column, each in enumerate(self.dimensions)
            if each.role not in held and not (each.name == "GroundLength" and (pivots == 2 or turns))
        ]
        return columns + [SWEEP] * moves_end + [OFFSET] * bool(free_start)

    def _twist(self, design: Design) -> float:
        return math.radians(design.error["angle_max"]) * self.aim.lever if isinstance(self.aim, MotionAim) else 0.0

    def _moving(self, x: np.ndarray) -> Motion:
        values = (x[:, :SWEEP] * self.units).T
        return self.motion.nearby({each.name: column for each, column in zip(self.dimensions, values)})

    def _misses(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        if isinstance(self.aim, DwellAim):
            return self._dwell_misses(x)
        if isinstance(self.aim, StrokeAim):
            return self._stroke_misses(x, self.aim)
        positions, aim = self._moving(x).at(np.degrees(x[:, SWEEP, None] * t)), self.aim
        if isinstance(aim, FunctionAim):
            parts = [aim.misses(Output(self.linkage), positions, self.wanted) - aim.size * x[:, OFFSET, None]]
        else:
            assert isinstance(aim, (PathAim, MotionAim))
            parts = [positions.joint(str(self.linkage.tracer)) - aim.points[self.rows]]
        if isinstance(aim, MotionAim):
            turn = positions.frame(body_of(self.linkage))[1]
            parts.append(aim.lever * np.angle(turn * (turn[:, :1] * aim.turns[self.rows]).conj()))
        return np.asarray(np.stack(parts, axis=1) * self.scales, complex)

    def _dwell_misses(self, x: np.ndarray) -> np.ndarray:
        rest, output = np.linspace(0, math.degrees(self.x[0, SWEEP]), RESTS), Output(self.linkage)
        turns = output.at(
            self._moving(x).at(np.append(rest, np.linspace(rest[-1], math.copysign(360, rest[-1]), SWINGS)))
        )
        turns = np.unwrap(turns - turns[:, :1], period=360)
        misses = [turns[:, :RESTS] - self.aim.size * x[:, OFFSET, None], np.ptp(turns, axis=1) - self.aim.size]
        return np.asarray(np.column_stack(misses)[:, None] * self.scales, complex)

    def _stroke_misses(self, x: np.ndarray, aim: StrokeAim) -> np.ndarray:
        """The force ratio's zone ends at the least that is asked for, and has no other end."""
        stroke = tracer_stroke(self._moving(x), len(x), SWINGS)
        short = np.minimum(stroke.force_ratio / aim.task.min_force_ratio - 1 - self.zones[0, 1], 0)
        return np.asarray(np.column_stack([stroke.length / aim.size - 1, short])[:, None], complex)


def pulled(zones: np.ndarray, *plain: np.ndarray) -> list[np.ndarray]:
    """The residuals for some misses that have to stay within zones, and then their derivatives likewise."""
    return [part + PULL * own for part, own in zip(beyond_zones(ZONE_USED * zones, *plain), plain)]


def _worst_shares(motion: Motion, step: Step, first: np.ndarray, span: np.ndarray) -> np.ndarray:
    """Where a step's transmission angle is least in each part of the range, by samples and a parabola, twice."""
    worst = np.tile((np.arange(GROUPS) + 0.5) / GROUPS, (len(first), 1))
    for width in (1 / GROUPS, 0.25 / GROUPS):
        shares = (worst[..., None] + width * np.linspace(-0.5, 0.5, SAMPLES)).clip(0, 1)
        values = motion.transmission_angle(first + span * shares.reshape(len(first), -1), step).reshape(shares.shape)
        middle = values.argmin(axis=2).clip(1, SAMPLES - 2)[..., None]
        before, here, after = (np.take_along_axis(values, middle + offset, axis=2)[..., 0] for offset in (-1, 0, 1))
        shift = np.nan_to_num((before - after) / (2 * np.maximum(before - 2 * here + after, 1e-12))).clip(-1, 1)
        worst = (worst + width * ((middle[..., 0] + shift) / (SAMPLES - 1) - 0.5)).clip(0, 1)
    return worst
