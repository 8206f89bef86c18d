"""Function generation with an RSSR between two given shafts.

The unknowns are the two balls, each in its shaft's frame, and the rod's length. An RSSR is a chain of two bodies that
each turn about an axis, so for any ball on the input, one sphere fit in the output's frame gives the other ball and the
rod. Those are the starts, with a few from the linear form of the input-output equation.

The fitter then minimises the error of the output's angle. The error of the rod's length would not do, because arms of
no length make it zero.
"""

from __future__ import annotations

import math
from contextlib import suppress

import numpy as np

from ...arrays import ComplexArray, RealArray
from ...errors import AssemblyError
from ...judge.size_limits import SizeLimits
from ...judge.spatial import RSSR_ANGLE, judge_spatial
from ...linkage.input_range import TURN
from ...numerics.least_squares import FitOptions, Fits, refine, tighten
from ...numerics.polylines import even_selection
from ...progress import Progress
from ...results import Result
from ...spatial.designs import SpatialDesign
from ...spatial.model import Mechanism, Rssr
from ...spatial.poses import Poses, frame_along, rotations
from ...spatial.sphere_fit import ARM, LENGTH, MOVING, RodEquations
from ...tasks.spatial import RssrTask, SpatialLimits
from ..blocking_limit import STOPPED
from ..candidates import unit
from ..fourbar.function_fit import GROUND_LENGTH, Minimax
from ..fourbar.limit_constraints import MARGIN
from ..fourbar.multistart import DESIGNS
from ..ranking import ROUGH, best_apart

# A candidate's columns: each ball as x, y and z in its shaft's frame, and the rod's length. Then two that the fitter
# leaves alone: the assembly mode, ±1, and the least transmission angle in radians.
INPUT, OUTPUT, ROD, MODE, LEAST_ANGLE = slice(0, 3), slice(3, 6), 6, 7, 8
# The targets in the search and in the last polish, and the random starts. Each trades time against accuracy.
COARSE, FINE, STARTS = 15, 121, 4000
# In sizes: the longest link or offset, and how short the longest link may get. They keep a fit to a size that can be
# built.
LONGEST, SMALLEST = 12.0, 0.3
ALGEBRAIC = 60  # starts that come from the linear form of the input-output equation
# The worst transmission angle is looked for in each of PARTS parts of the range, on SAMPLES intervals, and then again
# round the worst.
SAMPLES, PARTS = 16, 4
ANGLE_MARGIN = 2e-4  # radians above the limit, as the true minimum may lie between samples


class RssrFit:
    """The least-squares `Problem` of an RSSR, on at most `count` targets.

    Its residuals are the output's errors in radians. Lengths are in units of `scale`. A point p of the input shaft's
    frame is `turn` p + `shift` in the output shaft's.
    """

    def __init__(self, task: RssrTask, count: int, limits: SpatialLimits, longest: float = LONGEST) -> None:
        self.given, self.longest = limits, longest
        inputs, outputs = task.law.targets
        if task.pairs is None:
            inputs, outputs = task.law.law((1 - np.cos(np.linspace(0, math.pi, count))) / 2)
        rows = even_selection(len(inputs), count)
        self.inputs, self.outputs = np.radians(inputs[rows] - inputs[0]), np.radians(outputs[rows] - outputs[0])
        self.task, self.sweep = task, TURN if limits.crank else self.inputs[-1]
        points, axes = np.array(task.shafts).reshape(2, 2, 3).swapaxes(0, 1)
        self.points, self.frames = points, np.array([frame_along(axis) for axis in axes])
        lengths = limits.link_length or (0, math.inf)
        self.scale = min(max(math.dist(*points) or GROUND_LENGTH, 2 * lengths[0]), lengths[1])
        angle = limits.least_angle(RSSR_ANGLE)
        self.bounds = SizeLimits.scaled(angle, limits.max_link_ratio, limits.link_length, self.scale)
        self.turn = self.frames[1].T @ self.frames[0]
        self.shift = self.frames[1].T @ (points[0] - points[1]) / self.scale
        self.free, self.sliding = np.arange(MODE), np.zeros(len(rows), bool)

    def measured(self, x: RealArray) -> Fits:
        """Return the candidates with their costs, ready for the fitter."""
        return Fits.measured(self, x, np.zeros((len(x), 0)), 1e-4)

    def errors(self, x: RealArray) -> RealArray:
        """Return the output's signed errors in radians, shaped (candidates, targets)."""
        return np.angle(self._solved(x, self.inputs)[2] * (_across(x[:, None, OUTPUT]) * unit(self.outputs)).conj())

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return self.errors(x)[:, None] / math.sqrt(len(self.inputs)) + 0j

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        """Return the residuals and their exact derivatives, by implicit differentiation of the rod's length."""
        ball, height, pin = self._solved(x, self.inputs)
        rod, rise, arm = ball - pin, height - x[:, OUTPUT.stop - 1, None], _across(x[:, None, OUTPUT])
        # Half of the change of |rod|², for a turn of the output and for each unknown.
        by_turn = (rod * (1j * pin).conj()).real
        own = np.stack([rod.real, rod.imag, rise], axis=-1) @ self.turn
        back, radial = _across(own) * unit(-self.inputs), -(rod * pin.conj()).real / np.abs(arm) ** 2
        by_input, by_output = [back.real, back.imag, own[..., 2]], [radial * arm.real, radial * arm.imag, -rise]
        by_x = np.array([*by_input, *by_output, -x[:, ROD, None] + 0 * rise]) / by_turn
        by_x[3:5] -= np.array([-arm.imag, arm.real]) / np.abs(arm) ** 2
        residuals = self.residuals(x, t)
        return residuals, by_x[:, :, None] / math.sqrt(len(self.inputs)) + 0j, 0 * residuals

    def limits(self, x: RealArray, copies: int = 1) -> RealArray:
        """Return the constraints, positive where broken: transmission angle, link ratio, size, lengths and boxes.

        `x` holds `copies` blocks of nearly equal candidates, for finite differences. All use the first block's worst
        inputs.
        """
        base, limits = x[: len(x) // copies], self.given
        shares = (np.arange(PARTS)[None] + 0.5) / PARTS
        for width in (1 / PARTS, 2 / PARTS / SAMPLES):
            tries = (shares[..., None] + width * np.linspace(-0.5, 0.5, SAMPLES + 1)).clip(0, 1)
            values = self._sines(base, self.sweep * tries.reshape(len(tries), -1)).reshape(len(base), PARTS, -1)
            shares = np.take_along_axis(tries, values.argmin(axis=2)[..., None], axis=2)[..., 0]
        sines = self._sines(x, self.sweep * np.tile(shares, (copies, 1)))
        bars = np.log(np.column_stack([np.abs(_across(x[:, INPUT])), np.abs(x[:, ROD]), np.abs(_across(x[:, OUTPUT]))]))
        parts = [
            x[:, LEAST_ANGLE, None] + ANGLE_MARGIN - np.arcsin(sines),
            self.bounds.ratio_excess(bars, bars) - MARGIN * np.eye(3).ravel(),
            np.abs(x[:, :MODE]) / self.longest - 1,
            math.log(SMALLEST * LONGEST / self.longest) - bars.max(axis=1, keepdims=True),
            *self.bounds.length_excess(bars),
        ]
        for index, (part, box) in enumerate(((INPUT, limits.arm_box), (OUTPUT, limits.moving_box))):
            if box:
                ball = self._placed(self._at_first_target(x)[:, part], index)
                parts += [(box[0] - ball) / self.scale, (ball - box[1]) / self.scale]
        return np.concatenate(parts, axis=1) + MARGIN

    def starts(self) -> Fits:
        """Return `STARTS` candidates: random ones, half of them after a sphere fit, and a few algebraic ones."""
        random = np.random.default_rng(0)
        x = np.zeros((STARTS, LENGTH + 1))
        x[:, :3] = self.shift
        x[:, ARM.start : MOVING.stop] = 0.1 * 30 ** random.random((STARTS, 1)) * random.normal(size=(STARTS, 6))
        x[:, ARM.start : ARM.stop - 1] *= random.choice([0.3, 1], (STARTS, 1))
        turns = [rotations(angles[:, None] * [0, 0, 1]) for angles in (self.inputs, self.outputs)]
        rods = RodEquations.of(Poses(turns[1], np.zeros((len(self.inputs), 3))), self.turn @ turns[0])
        # A sphere fit often gives an arm of nearly no length, so some starts keep their random ball.
        x[::2, LENGTH] = 1e6  # so wrong that any fit lowers S, and is kept
        x[::2] = rods.swept(x[::2], [MOVING], True)
        x[:ALGEBRAIC, ARM.start : MOVING.stop] = self._algebraic_starts()
        x[:, LENGTH] = 0
        x[:, LENGTH] = rods.misses(x).mean(axis=1)
        x = np.column_stack([x[:, ARM.start :], np.ones(STARTS), np.full(STARTS, self.bounds.angle)])
        ball = self._solved(x, np.zeros(1))[0][:, 0]
        x[:, MODE] = np.sign((_across(x[:, OUTPUT]) * ball.conj()).imag)
        return self.measured(x)

    def mechanism(self, x: RealArray) -> Rssr:
        """Return one candidate as a mechanism in mm."""
        first = self._at_first_target(x[None])[0]
        balls = [self._placed(first[part], index) for index, part in enumerate((INPUT, OUTPUT))]
        return Rssr(*map(tuple, [*self.task.shafts, *balls]))

    def _algebraic_starts(self) -> RealArray:
        """Return starts, as rows of two balls, from the input-output equations that fit the targets best.

        With the input φ and the output ψ, every RSSR obeys a₀ + Re(a e^iφ + b e^-iψ + c e^i(φ-ψ) + d e^i(φ+ψ)) = 0.
        With its arms u and w, c and d are multiples of u w̄ and u w, which gives their directions. Then a and b are
        linear in the arms' lengths and their places along the shafts. This finds an exact RSSR however narrow its basin
        is. It gives NaN for parallel shafts, which have families of answers anyway.
        """
        waves = unit(np.array([self.inputs, -self.outputs, self.inputs - self.outputs, self.inputs + self.outputs]).T)
        terms = np.column_stack([np.ascontiguousarray(waves.conj()).view(float), np.ones(len(waves))])
        best = np.linalg.svd(terms)[2][-2:, :8]
        blend = unit(np.linspace(0, math.pi, ALGEBRAIC, endpoint=False))
        a, b, c, d = (np.column_stack([blend.imag, blend.real]) @ best).view(complex).T
        along, aside = _across(self.turn.T[:2])
        c, d = -2 * c / (along - 1j * aside), -2 * d / np.conj(along + 1j * aside)
        first = np.sqrt(c * d / np.abs(c * d))
        second = np.conj(c / np.abs(c)) * first

        def split(value: ComplexArray, fixed: ComplexArray, sliding: ComplexArray) -> tuple[RealArray, RealArray]:
            """Return the real s and h for which value = s (fixed + h sliding)."""
            size = (value / sliding).imag / (fixed / sliding).imag
            return size, ((value / size - fixed) / sliding).real

        one, rise = split(np.conj(a / first), _across(self.turn.T @ self.shift), -_across(self.turn[2]))
        other, height = split(-b * second, _across(self.shift), _across(self.turn[:, 2]))
        u, w = first * np.abs(c) / other, second * np.abs(c) / one
        return np.column_stack([u.real, u.imag, height, w.real, w.imag, rise])

    def _placed(self, points: RealArray, shaft: int) -> RealArray:
        """Take points from the frame of shaft 0 or 1 to the task's frame, in mm."""
        return np.asarray(self.points[shaft] + self.scale * np.einsum("ij,...j->...i", self.frames[shaft], points))

    def _at_first_target(self, x: RealArray) -> RealArray:
        """Return the candidates with the output's ball where the rod puts it at the first target."""
        x, pin = x.copy(), self._solved(x, np.zeros(1))[2][:, 0]
        x[:, OUTPUT.start], x[:, OUTPUT.start + 1] = pin.real, pin.imag
        return x

    def _ball_by_arm(self, x: RealArray, angles: RealArray) -> tuple[list[RealArray], RealArray, RealArray]:
        """Return the input's ball as x, y and z in the output's frame, and its distances along and beside that arm."""
        cosine, sine, (a, b, height) = np.cos(angles), np.sin(angles), x[:, INPUT].T[..., None]
        ball = [
            (a * one + b * other) * cosine + (a * other - b * one) * sine + (shift + height * third)
            for (one, other, third), shift in zip(self.turn, self.shift)
        ]
        arm, reach = np.abs(_across(x[:, None, OUTPUT])), ball[0] ** 2 + ball[1] ** 2
        along = (reach + (ball[2] - x[:, OUTPUT.stop - 1, None]) ** 2 + (arm**2 - x[:, ROD, None] ** 2)) / (2 * arm)
        return ball, along, np.sqrt(reach - along**2)

    def _solved(self, x: RealArray, angles: RealArray) -> tuple[ComplexArray, RealArray, ComplexArray]:
        """Close the loop in the output's frame. Return the input's ball as x + iy and z, and the output's as x + iy."""
        ball, along, beside = self._ball_by_arm(x, angles)
        across, arm = ball[0] + 1j * ball[1], np.abs(_across(x[:, None, OUTPUT]))
        return across, ball[2], arm * across / (along - 1j * x[:, MODE, None] * beside)

    def _sines(self, x: RealArray, angles: RealArray) -> RealArray:
        """Return the sine of the transmission angle at each of the input `angles`."""
        return np.asarray(np.minimum(self._ball_by_arm(x, angles)[2] / np.abs(x[:, ROD, None]), 1))


def solve_rssr(task: RssrTask, progress: Progress) -> Result[SpatialDesign]:
    """Return the best sound RSSRs. One that is a hundred times closer but breaks a limit is listed after them."""
    size = float(np.ptp(task.law.targets[1]))
    with np.errstate(all="ignore"):
        designs = [design for design in _search(task, task.limits, LONGEST, progress) if design.sound][:DESIGNS]
        best, notes = min((design.error["max"] for design in designs), default=math.inf), []
        if best > 1e-8 and not progress.cancelled():
            progress.report(0.6, "Looking beyond the limits")
            loose = SpatialLimits(min_transmission_angle=None, max_link_ratio=None)
            beyond = _search(task, loose, 10 * LONGEST, progress, 1)
            closer = [design for design in beyond if design.error["max"] < best / 100]
            if closer and closer[0].sound:
                designs = [closer[0], *designs] if closer[0].error["max"] < 1e-6 else designs
            elif closer:
                designs.append(closer[0])
                notes.append(f"The last design is much closer to the law, but it is not sound. {closer[0].remarks[0]}")
    if progress.stopped:
        notes = [STOPPED]
    elif not any(design.sound for design in designs):
        notes.insert(0, "No RSSR between these shafts follows the law within the limits. Widen them, or move a shaft.")
    elif designs[0].error["max"] > ROUGH * size:
        notes.insert(0, f"No RSSR follows the law closely: the best misses by up to {designs[0].error['max']:.3g}°.")
    return Result(task, tuple(designs), tuple(notes))


def _search(
    task: RssrTask, limits: SpatialLimits, longest: float, progress: Progress, count: int = 10
) -> list[SpatialDesign]:
    """Return about `count` distinct judged RSSRs, the closest first. Each stage refines fewer starts for longer."""
    coarse, whole = (RssrFit(task, targets, limits, longest) for targets in (COARSE, FINE))
    fits = _distinct(coarse.starts(), 120, 0.1, 1e-3)
    if len(coarse.inputs) < MODE:
        # Few pairs leave a family, whose members with a better transmission angle are worth a look.
        fits.x[::2, LEAST_ANGLE] = max(coarse.bounds.angle, math.radians(55))
        fits = coarse.measured(fits.x)
    for steps, kept in ((12, 40), (30, 16)):
        fits = _distinct(refine(coarse, fits, FitOptions(steps, 0.01, 1e-3), progress.cancelled), kept, 0.1, 0.01)
    fits = _distinct(refine(coarse, fits, FitOptions(150, 0.01, 1e-4), progress.cancelled), count, 0.2, 0.01)
    fits = tighten(whole, refine(whole, whole.measured(fits.x), FitOptions(40, 0.1), progress.cancelled), MARGIN)
    rough = fits.x[fits.cost > 1e-20][: 4 if count > 1 else 0]
    x = fits.x[np.isfinite(fits.cost)]
    if task.method == "minimax" and len(rough) and not progress.cancelled():
        x = np.concatenate([Minimax(whole).levelled(rough, progress.cancelled), x])
    designs = []
    for row in x[np.isfinite(whole.errors(x)).all(axis=1)] if len(x) else ():
        with suppress(AssemblyError):
            designs.append(judge_spatial(whole.mechanism(row), task))
    measure = "max" if task.method == "minimax" else "rms"

    # Among equally exact designs, one size more of length weighs as much as 15° less of transmission angle.
    def rank(design: SpatialDesign) -> tuple[float, float]:
        return max(design.error[measure], 1e-8), design.size / whole.scale - (design.transmission_angle or 0) / 15

    chosen: list[SpatialDesign] = []
    for design in sorted(designs, key=rank):
        if not any(other.sound and _apart(design.mechanism, other.mechanism) < 0.15 * design.size for other in chosen):
            chosen.append(design)
    return chosen


def _apart(one: Mechanism, other: Mechanism) -> float:
    """Return the greater of the distances between two RSSRs' input balls and between their output balls, in mm."""
    return max(math.dist(getattr(one, ball), getattr(other, ball)) for ball in ("input_ball", "output_ball"))


def _distinct(fits: Fits, count: int, apart: float, stiffness: float) -> Fits:
    """Return the `count` best fits that differ. Among exact ones, a greater least transmission angle wins."""
    traits = np.column_stack([np.zeros(len(fits)), fits.x[:, :MODE]])
    merits = np.maximum(fits.merit(stiffness), 1e-24) - 1e-25 * fits.x[:, LEAST_ANGLE]
    return fits[best_apart(traits, merits, count, apart)]


def _across(points: RealArray) -> ComplexArray:
    """Return the part of points (..., 3) that is perpendicular to their shaft, as x + iy."""
    return np.asarray(points[..., 0] + 1j * points[..., 1])
