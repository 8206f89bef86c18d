"""What each type of task asks of a multi-loop linkage, as residuals for the fitter."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...judge.goals.dwell import SWING_SLACK
from ...judge.goals.path_and_motion import LEVER
from ...linkage.input_range import TURN
from ...linkage.model import Linkage
from ...linkage.motion import Motion
from ...numerics.least_squares import Fits, beyond_zones
from ...tasks import DwellTask, FunctionTask, Limits, LinkageTask, MotionTask, PathTask
from ..candidates import unit
from ..fourbar.function_fit import sized, unit_bounds
from ..fourbar.limit_constraints import MARGIN, Bounds
from ..fourbar.motion_fit import normalised
from ..fourbar.path_fit import Target
from .fit import OFFSET, SWEEP, Sizing, layouts_of
from .topologies import Tables

LAW_SAMPLES, DWELL_SAMPLES = 81, 121
BAND_USED = 0.9  # of the bounds of a dwell: the rest is for what lies between the samples


class PathSizing(Sizing):
    """The distances from the tracer to the target's points."""

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        terms = self.terms(x)
        return self._misses(terms, self.turns(x, x[:, SWEEP, None] * t, terms))[:, None]

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        terms = self.terms(x)
        turns = self.turns(x, x[:, SWEEP, None] * t, terms)
        by_x, by_t = self.slopes(x, t, terms, turns, True)
        by_x *= self.scales
        return self._misses(terms, turns)[:, None], by_x[:, :, None], (by_t * self.scales)[:, None]

    def _misses(self, terms: np.ndarray, turns: np.ndarray) -> np.ndarray:
        return np.asarray(((terms[-1] * turns).sum(axis=0) - self.target.points) * self.scales)


class MotionSizing(PathSizing):
    """Each pose's position error, and its angle error times LEVER, as far as they lie beyond its tolerance."""

    def __init__(self, tables: Tables, target: Target, bounds: Bounds, task: MotionTask) -> None:
        self._turns, self._zones, self.arms = normalised(task, target.scale, True)
        super().__init__(tables, target, bounds)

    def has_offset(self) -> bool:
        return bool(self._zones[1, 0]) and not self.arms

    def aim_at(self, target: Target) -> None:
        super().aim_at(target)
        self.wanted, self.zones = self._turns[target.rows], self._zones[:, target.rows] * self.scales

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        terms = self.terms(x)
        residuals = self._both(x, terms, self.turns(x, x[:, SWEEP, None] * t, terms))
        return beyond_zones(self.zones, residuals)[0] if self.zones.any() else residuals

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        terms = self.terms(x)
        turns = self.turns(x, x[:, SWEEP, None] * t, terms)
        moves, twists = (self.slopes(x, t, terms, turns, of_tracer) for of_tracer in (True, False))
        twists[0][self.free == OFFSET] = 1
        by_x, by_t = (np.stack([move, LEVER * twist], axis=-2) * self.scales for move, twist in zip(moves, twists))
        parts = self._both(x, terms, turns), by_x, by_t
        return beyond_zones(self.zones, *parts) if self.zones.any() else parts  # type: ignore[return-value]

    def prescribed(self, x: np.ndarray) -> list[np.ndarray]:
        if not self.arms:
            return []
        joints = self.joints(x)
        pins = np.take_along_axis(joints, self.tables.body[layouts_of(x), : len(self.arms)], axis=1)
        return _equal(((pins - joints[:, -1:]) * unit(-x[:, OFFSET, None]) - self.arms).view(float))

    def _both(self, x: np.ndarray, terms: np.ndarray, turns: np.ndarray) -> np.ndarray:
        twists = np.angle(self.working(x, turns) * self.wanted.conj()) + x[:, OFFSET, None]
        return np.stack([self._misses(terms, turns), LEVER * self.scales * twists], axis=1)


class OutputSizing(Sizing):
    """For a task on the output's angle, which leaves the linkage's place and size open. Its pivots are 0 and 1.

    The target's points are the output's wanted turns.
    """

    traces = False
    levels = True  # whether the largest error is made least in the end

    def __init__(self, tables: Tables, target: Target, limits: Limits, crank: bool) -> None:
        self.given = limits
        super().__init__(tables, target, replace(unit_bounds(limits, crank), pivots=(0j, 1 + 0j)))

    def has_offset(self) -> bool:
        return True

    def proposal(self, x: np.ndarray, t: np.ndarray) -> tuple[Linkage, np.ndarray]:
        linkage, angles = super().proposal(x, t)
        return sized(linkage, self.given, None), angles

    def _outputs(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return self.working(x, self.turns(x, x[:, SWEEP, None] * t))

    def _output_slopes(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The output's turns, and the derivatives of its angle less OFFSET."""
        terms = self.terms(x)
        turns = self.turns(x, x[:, SWEEP, None] * t, terms)
        by_x = self.slopes(x, t, terms, turns, False)[0]
        by_x[-1] = -1
        return self.working(x, turns), by_x


class LawSizing(OutputSizing):
    """The output's errors, in units of its whole move. A candidate stands at the start of the input's range."""

    def __init__(self, tables: Tables, task: FunctionTask) -> None:
        whole = task.pairs is None and not task.precision_points
        shares = (1 - np.cos(np.linspace(0, math.pi, LAW_SAMPLES))) / 2 if whole else task.shares
        inputs, outputs = np.radians(task.law(shares) if whole else task.targets)
        start = np.radians(task.law(np.zeros(1)) if task.pairs is None else task.targets)[:, 0]
        sweep, count = (inputs[-1] - start[0]) / shares[-1], len(shares)
        self.levels = task.method == "minimax"
        self.start = None if task.free_start else unit(start)
        self.first, self.unit = math.degrees(sweep * task.shares[0]), float(np.ptp(np.append(outputs, start[1])))
        target = Target(
            unit(outputs - start[1]), np.full(count, 1 / count), np.arange(count), False, shares, sweep, 0, 1
        )
        super().__init__(tables, target, task.limits, task.crank)

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return (self._errors(x, self._outputs(x, t)) * self.scales)[:, None] + 0j

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        outputs, by_x = self._output_slopes(x, t)
        residuals = (self._errors(x, outputs) * self.scales)[:, None] + 0j
        return residuals, (by_x * (self.scales / self.unit))[:, :, None], 0 * residuals

    def errors(self, x: np.ndarray) -> np.ndarray:
        """Signed, shaped (candidates, targets)."""
        return self._errors(x, self._outputs(x, np.asarray(self.target.timing)))

    def prescribed(self, x: np.ndarray) -> list[np.ndarray]:
        """A fixed start says where the input and the output point, or else point away from."""
        if self.start is None:
            return []
        joints = self.joints(x)
        pins = joints[np.arange(len(x)), self.tables.point[layouts_of(x)]]
        arms = np.column_stack([joints[:, 2], (pins - 1) * unit(x[:, OFFSET])]) * self.start.conj()
        return _equal(arms.imag / np.abs(arms))

    def proposal(self, x: np.ndarray, t: np.ndarray) -> tuple[Linkage, np.ndarray]:
        linkage, angles = super().proposal(x, t)
        if self.first:
            positions = Motion(linkage).at(self.first)
            if all(np.isfinite(positions.joint(joint)) for joint in linkage.joints):
                linkage = positions.linkage()
        return linkage, angles

    def _errors(self, x: np.ndarray, outputs: np.ndarray) -> np.ndarray:
        return np.asarray((np.angle(outputs * self.target.points.conj()) - x[:, OFFSET, None]) / self.unit)


class DwellSizing(OutputSizing):
    """The output's moves during the dwell, and its least and greatest angle, in units of the swing.

    Mirroring a linkage reverses its output, so the output may be taken to rise from its dwell.
    """

    def __init__(self, tables: Tables, task: DwellTask) -> None:
        self.dwell, self.swing, self.band = task.dwell / 360, math.radians(task.swing), math.radians(task.tolerance)
        shares, count = np.linspace(0, 1, DWELL_SAMPLES), DWELL_SAMPLES
        target = Target(unit(TURN * shares), np.full(count, 1 / count), np.arange(count), True, shares, TURN, 0, 1)
        super().__init__(tables, target, task.limits, True)

    def aim_at(self, target: Target) -> None:
        """Half of the targets lie in the dwell, crowded to its ends, and the others round the rest of the turn."""
        self.resting = count = len(target.points) // 2
        rest = self.dwell * (1 - np.cos(np.linspace(0, math.pi, count))) / 2
        moving = np.linspace(self.dwell, 1, len(target.points) - count + 2)[1:-1]
        super().aim_at(replace(target, timing=np.append(rest, moving)))
        self.scales = np.full(len(target.points), 1 / math.sqrt(count) / self.swing)

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return self._read(self._angles(x, self._outputs(x, self._timing)))[0][:, None] + 0j

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        outputs, by_x = self._output_slopes(x, np.broadcast_to(self._timing, t.shape))
        residuals, slopes = self._read(self._angles(x, outputs), by_x)
        return residuals[:, None] + 0j, slopes[:, :, None], 0j * residuals[:, None]

    def errors(self, x: np.ndarray) -> np.ndarray:
        """What the band has to hold: the output in the dwell, any dip below that, and a share of the swing's miss."""
        errors = self.residuals(x, np.zeros(0))[:, 0].real
        return np.concatenate([errors[:, : self.resting + 1], errors[:, self.resting + 1 :].min(1)[:, None]], axis=1)

    def keeps(self, fits: Fits) -> np.ndarray:
        """Which candidates keep the tolerance, the swing and their limits."""
        errors = self.errors(fits.x)
        band = np.ptp(errors[:, : self.resting], axis=1)
        dip = errors[:, : self.resting].min(axis=1) - errors[:, -1]
        flat = np.maximum(band, dip) < BAND_USED * self.band * self.scales[0]
        return np.asarray(flat & (np.abs(errors[:, self.resting]) < BAND_USED * SWING_SLACK) & (fits.excess < 1e-5))

    def proposal(self, x: np.ndarray, t: np.ndarray) -> tuple[Linkage, np.ndarray]:
        return super().proposal(x, np.array([0, self.dwell]))

    @property
    def _timing(self) -> np.ndarray:
        return np.asarray(self.target.timing)

    def _angles(self, x: np.ndarray, outputs: np.ndarray) -> np.ndarray:
        middle = self.swing / 2
        return np.asarray(
            np.angle(outputs * complex(math.cos(middle), -math.sin(middle))) + middle - x[:, OFFSET, None]
        )

    def _read(self, angles: np.ndarray, by_x: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
        """The residuals: angles in the dwell, the swing's miss in place of the next target, and dips below them."""
        rows, count = np.arange(len(angles))[:, None], self.resting
        around = np.nan_to_num(angles[:, count + 1 : -1]).argmax(axis=1)[:, None] + count + np.arange(3)
        before, here, after = angles[rows, around].T
        shift = np.nan_to_num((after - before) / (2 * np.maximum(2 * here - before - after, 1e-12))).clip(-1, 1)
        blend = np.column_stack([shift * (shift - 1) / 2, 1 - shift**2, shift * (shift + 1) / 2]) * math.sqrt(count)
        # The swing counts from the bottom of the band, which matters once a wide tolerance is used.
        around = np.column_stack([around, np.nan_to_num(angles).argmin(axis=1)])
        blend = np.column_stack([blend, np.full(len(angles), -math.sqrt(count))])
        counted = (angles < 0) | (np.arange(angles.shape[1]) < count)

        def read(values: np.ndarray) -> np.ndarray:
            kept = values * counted
            kept[..., count] = (values[..., rows, around] * blend).sum(axis=-1)
            return np.asarray(kept * self.scales)

        residuals = read(angles)
        residuals[:, count] -= 1
        return residuals, residuals if by_x is None else read(by_x)


def sizing_for(task: LinkageTask, tables: Tables) -> Sizing:
    """The problem of fitting these layouts to a task. A closed path is always traced by a crank."""
    if isinstance(task, FunctionTask):
        return LawSizing(tables, task)
    if isinstance(task, DwellTask):
        return DwellSizing(tables, task)
    assert isinstance(task, (PathTask, MotionTask))
    target = Target.of(task)
    bounds = Bounds.of(task.limits, task.crank or target.closed, target.centre, target.scale)
    return (
        PathSizing(tables, target, bounds) if isinstance(task, PathTask) else MotionSizing(tables, target, bounds, task)
    )


def _equal(gaps: np.ndarray) -> list[np.ndarray]:
    """Limits that hold the gaps at zero."""
    return [gaps - MARGIN, -gaps - MARGIN]
