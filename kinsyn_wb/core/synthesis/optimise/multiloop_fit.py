"""Improve's problem for a pinned linkage with a group, whose exact derivatives are far quicker than nudged motions."""

from __future__ import annotations

import math

import numpy as np

from ...judge.goals.base import MOST_FITTED_TARGETS
from ...judge.planar import Judge
from ...linkage.assur_plan import plan
from ...linkage.model import Linkage
from ...results import Design
from ..multiloop import starts
from ..multiloop.fit import Multiloops, Sizing
from ..multiloop.polish import own_problem
from .dimension_fit import GROWTH, pulled


class Loosening:
    """Stands in for `Resizing`: misses have to stay within `zone`, in the task's unit of error."""

    candidates = Multiloops

    def __init__(self, sizing: Sizing, design: Design, zone: float) -> None:
        self.sizing, self.free, self.sliding, self.limits = sizing, sizing.free, sizing.sliding, sizing.limits
        self.x, self.t = (part[:1] for part in starts.relaid(sizing, design))
        self.pivots = sizing.tables.layouts[0].places(design.linkage)[:2]
        scale = sizing.target.scale
        if not sizing.traces:
            self.x, scale = starts.placed(sizing, self.x, self.t), abs(self.pivots[1] - self.pivots[0])
        start = Multiloops(self.x)
        start.max_log_length = np.maximum(start.log_size, math.log(GROWTH * design.size / scale))
        self.zones = sizing.residual_bounds(zone, design)

    @classmethod
    def of(cls, design: Design, judge: Judge, zone: float) -> Loosening | None:
        """None where `Resizing` is quick enough, or has to serve: for sliders, or a bound that lies between targets."""
        sizing = own_problem(judge.task, design) if plan(design.linkage).has_group else None
        if sizing is None or not sizing.improvable or sizing.traces != bool(design.linkage.tracer):
            return None
        problem = cls(sizing.finer().thinned(MOST_FITTED_TARGETS), design, zone)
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
