"""Improve's problem for a pinned linkage with a group, whose exact derivatives are far quicker than nudged motions."""

from __future__ import annotations

import math

import numpy as np

from ...judge.goals.dwell import SWING_SLACK
from ...judge.goals.path_and_motion import LEVER, MotionAim
from ...judge.planar import Judge
from ...linkage.assur_plan import plan
from ...linkage.model import Linkage
from ...results import Design
from ...tasks import DwellTask, FunctionTask, MotionTask, PathTask
from ..multiloop import starts
from ..multiloop.fit import LEAST_ANGLE, LONGEST, TOP, Sizing
from ..multiloop.polish import own_problem
from ..multiloop.residuals import DwellSizing, LawSizing
from .dimension_fit import GROWTH, MOST_TARGETS, pulled


class Loosening:
    """Stands in for `Resizing`: misses have to stay within `zone`, in the task's unit of error."""

    least_angle = LEAST_ANGLE

    def __init__(self, sizing: Sizing, design: Design, judge: Judge, zone: float) -> None:
        self.sizing, self.free, self.sliding, self.limits = sizing, sizing.free, sizing.sliding, sizing.limits
        self.x, self.t = (part[:1] for part in starts.relaid(sizing, design))
        self.pivots = sizing.tables.layouts[0].places(design.linkage)[:2]
        scale = sizing.target.scale
        if not sizing.traces:
            self.x, scale = starts.placed(sizing, self.x, self.t), abs(self.pivots[1] - self.pivots[0])
        self.x[:, LONGEST] = np.maximum(self.x[:, TOP], math.log(GROWTH * design.size / scale))
        if isinstance(sizing, DwellSizing):
            self.zones = math.radians(zone / 2) * sizing.scales[None]
            self.zones[0, sizing.resting] = SWING_SLACK / 2
        elif isinstance(sizing, LawSizing):
            self.zones = math.radians(zone) / sizing.unit * sizing.scales[None]
        else:
            self.zones = zone / scale * sizing.scales[None]
        if isinstance(judge.aim, MotionAim):
            twist = max(zone / judge.aim.lever, math.radians(design.error["angle_max"]))
            self.zones = np.stack([self.zones[0], LEVER * twist * sizing.scales])

    @classmethod
    def of(cls, design: Design, judge: Judge, zone: float) -> Loosening | None:
        """None where `Resizing` is quick enough, or has to serve: for sliders, or a bound that lies between targets."""
        task = judge.task
        if not (isinstance(task, (PathTask, MotionTask, FunctionTask, DwellTask)) and plan(design.linkage).has_group):
            return None
        sizing = own_problem(task, design)
        if sizing is None or getattr(task, "tolerances", None) or getattr(task, "precision_points", None):
            return None
        if sizing.traces != bool(design.linkage.tracer) or (isinstance(sizing, LawSizing) and sizing.first):
            return None
        problem = cls(sizing.finer().thinned(MOST_TARGETS), design, judge, zone)
        return problem if len(problem.x) else None

    def residuals(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return pulled(self.zones, self.sizing.residuals(x, t))[0]

    def derivatives(self, x: np.ndarray, t: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        residuals, by_x, by_t = pulled(self.zones, *self.sizing.derivatives(x, t))
        return residuals, by_x, by_t

    def inside(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        """Which candidates meet every target within the zone."""
        return np.asarray((np.abs(self.sizing.residuals(x, t)) <= self.zones).all(axis=(1, 2)))

    def proposal(self, x: np.ndarray, t: np.ndarray) -> tuple[Linkage, np.ndarray]:
        """One candidate and its input angles. Where the task leaves the place open, the design's pivots are kept."""
        linkage, angles = self.sizing.proposal(x, t)
        if not self.sizing.traces:
            joints = self.pivots[0] + (self.pivots[1] - self.pivots[0]) * self.sizing.joints(x[None])[0]
            linkage = self.sizing.tables.layouts[0].linkage(joints)
        return linkage, angles
