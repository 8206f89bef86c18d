"""The least-squares problems of path, motion and function generation with a multi-loop linkage.

Each class adds the residuals of one kind of task, and their analytic derivatives, to `MultiloopFit`. Residuals are
complex, shaped (candidates, parts, targets), and carry the square root of their target's weight. A dwell's are in
`dwell_fit`.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...arrays import ComplexArray, RealArray
from ...judge.goals.path_and_motion import LEVER
from ...linkage.model import Linkage
from ...linkage.motion import Motion
from ...numerics.least_squares import beyond_zones
from ...results import Design
from ...tasks import FunctionTask, Limits, MotionTask, PathTask
from ..candidates import unit
from ..fourbar.function_fit import scale_onto_pivots, unit_bounds
from ..fourbar.limit_constraints import MARGIN
from ..fourbar.motion_fit import scaled_poses
from ..fourbar.path_fit import Target, scaled_task
from .fit import MultiloopFit, Multiloops, topology_rows
from .topologies import TopologyTables

FORMULA_SAMPLES = 81  # of a formula in the last fit; more are slower, and fewer miss the peaks of its error


class MultiloopPathFit(MultiloopFit):
    """The residuals are the vectors from the target's points to the tracer. A closed path always needs a crank."""

    def __init__(self, tables: TopologyTables, task: PathTask | MotionTask) -> None:
        target, bounds = scaled_task(task)
        super().__init__(tables, target, replace(bounds, crank=task.crank or target.closed))

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return self._misses(*self.driven_to(x, t))[:, None]

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        terms, turns = self.driven_to(x, t)
        by_x, by_t = self.slopes(x, t, terms, turns, True)
        by_x *= self.scales
        return self._misses(terms, turns)[:, None], by_x[:, :, None], (by_t * self.scales)[:, None]

    def _misses(self, terms: ComplexArray, turns: ComplexArray) -> ComplexArray:
        return ((terms[-1] * turns).sum(axis=0) - self.target.points) * self.scales


class MultiloopMotionFit(MultiloopPathFit):
    """The residuals are each pose's position error and its angle error times LEVER, beyond the pose's tolerances."""

    def __init__(self, tables: TopologyTables, task: MotionTask) -> None:
        self._turns, self._zones, self.arms = scaled_poses(task, Target.of(task).scale, True)
        self.has_offset, self.improvable = bool(self._zones[1, 0]) and not self.arms, not task.tolerances
        super().__init__(tables, task)

    def set_target(self, target: Target) -> None:
        super().set_target(target)
        self.wanted, self.zones = self._turns[target.rows], self._zones[:, target.rows] * self.scales

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        residuals = self._pose_errors(x, *self.driven_to(x, t))
        return beyond_zones(self.zones, residuals)[0] if self.zones.any() else residuals

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        terms, turns = self.driven_to(x, t)
        moves, angles = (self.slopes(x, t, terms, turns, of_tracer) for of_tracer in (True, False))
        angles[0][self.free == Multiloops.offset.index] = 1
        by_x, by_t = (np.stack([move, LEVER * angle], axis=-2) * self.scales for move, angle in zip(moves, angles))
        parts = self._pose_errors(x, terms, turns), by_x, by_t
        return beyond_zones(self.zones, *parts) if self.zones.any() else parts  # type: ignore[return-value]

    def prescribed(self, x: RealArray) -> list[RealArray]:
        """Return the constraints that hold the body's pins at the prescribed moving pivots."""
        if not self.arms:
            return []
        joints = self.joints(x)
        pins = np.take_along_axis(joints, self.tables.body[topology_rows(x), : len(self.arms)], axis=1)
        return _equal(((pins - joints[:, -1:]) * unit(-Multiloops(x).offset) - self.arms).view(float))

    def residual_bounds(self, max_error: float, design: Design) -> RealArray:
        """Bound the body's angle too: by `max_error` over the lever, or by its present error if that is larger."""
        angle = max(max_error / (LEVER * self.target.scale), math.radians(design.error["angle_max"]))
        return np.vstack([super().residual_bounds(max_error, design), LEVER * angle * self.scales])

    def _pose_errors(self, x: RealArray, terms: ComplexArray, turns: ComplexArray) -> ComplexArray:
        """Return the position errors and the angle errors, shaped (candidates, 2, poses)."""
        angles = np.angle(self.of_working_link(x, turns) * self.wanted.conj()) + Multiloops(x).offset
        return np.stack([self._misses(terms, turns), LEVER * self.scales * angles], axis=1)


class MultiloopOutputFit(MultiloopFit):
    """The base for tasks that prescribe the output's angle, and so leave the linkage's place and size open.

    The input's pivot is held at 0 and the output's at 1. The target's points are the output's wanted turns.
    """

    traces = False
    has_offset = True

    def __init__(self, tables: TopologyTables, target: Target, limits: Limits, crank: bool) -> None:
        self.given = limits
        super().__init__(tables, target, replace(unit_bounds(limits, crank), pivots=(0j, 1 + 0j)))

    def proposal(self, x: RealArray, t: RealArray) -> tuple[Linkage, RealArray]:
        linkage, angles = super().proposal(x, t)
        return scale_onto_pivots(linkage, self.given, None), angles

    def _outputs(self, x: RealArray, t: RealArray) -> ComplexArray:
        """Return the output link's turns at the fractions `t` of the sweep."""
        return self.of_working_link(x, self.turns(x, Multiloops(x).sweep * t))

    def _output_slopes(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray]:
        """Return the output's turns, and the derivatives of its angle less `offset` by the free columns."""
        terms, turns = self.driven_to(x, t)
        by_x = self.slopes(x, t, terms, turns, False)[0]
        by_x[-1] = -1
        return self.of_working_link(x, turns), by_x


class MultiloopFunctionFit(MultiloopOutputFit):
    """The residuals are the output's errors from the input-output function, over the output's whole move.

    A candidate stands at the start of the input's range. A formula is sampled more densely towards the ends.
    """

    def __init__(self, tables: TopologyTables, task: FunctionTask) -> None:
        whole = task.pairs is None and not task.precision_points
        shares = (1 - np.cos(np.linspace(0, math.pi, FORMULA_SAMPLES))) / 2 if whole else task.shares
        inputs, outputs = np.radians(task.law(shares) if whole else task.targets)
        start = np.radians(task.law(np.zeros(1)) if task.pairs is None else task.targets)[:, 0]
        sweep = (inputs[-1] - start[0]) / shares[-1]
        self.minimax = task.method == "minimax"
        self.start = None if task.free_start else unit(start)
        self.lead_in = math.degrees(sweep * task.shares[0])
        self.output_range = float(np.ptp(np.append(outputs, start[1])))
        self.improvable = not task.precision_points and not self.lead_in
        super().__init__(tables, Target.of_output(outputs - start[1], shares, sweep, False), task.limits, task.crank)

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return (self._errors(x, self._outputs(x, t)) * self.scales)[:, None] + 0j

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        outputs, by_x = self._output_slopes(x, t)
        residuals = (self._errors(x, outputs) * self.scales)[:, None] + 0j
        return residuals, (by_x * (self.scales / self.output_range))[:, :, None], 0 * residuals

    def errors(self, x: RealArray) -> RealArray:
        return self._errors(x, self._outputs(x, np.asarray(self.target.timing)))

    def residual_bounds(self, max_error: float, design: Design) -> RealArray:
        return math.radians(max_error) / self.output_range * self.scales[None]

    def fit_offset(self, x: RealArray) -> None:
        Multiloops(x).offset += self.output_range * self.errors(x).mean(axis=1)[:, None]

    def prescribed(self, x: RealArray) -> list[RealArray]:
        """Return the constraints that lay the input and the output along their fixed start angles, either way."""
        if self.start is None:
            return []
        joints = self.joints(x)
        pins = joints[np.arange(len(x)), self.tables.point[topology_rows(x)]]
        arms = np.column_stack([joints[:, 2], (pins - 1) * unit(Multiloops(x).offset[:, 0])]) * self.start.conj()
        return _equal(arms.imag / np.abs(arms))

    def proposal(self, x: RealArray, t: RealArray) -> tuple[Linkage, RealArray]:
        """Return one candidate, driven on to the first precision point if that is not the start of the range."""
        linkage, angles = super().proposal(x, t)
        if self.lead_in:
            positions = Motion(linkage).at(self.lead_in)
            if all(np.isfinite(positions.joint(joint)) for joint in linkage.joints):
                linkage = positions.linkage()
        return linkage, angles

    def _errors(self, x: RealArray, outputs: ComplexArray) -> RealArray:
        return (np.angle(outputs * self.target.points.conj()) - Multiloops(x).offset) / self.output_range


def _equal(gaps: RealArray) -> list[RealArray]:
    """Return the two opposite inequalities that hold `gaps` at zero."""
    return [gaps - MARGIN, -gaps - MARGIN]
