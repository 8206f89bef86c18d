"""Raising the transmission angle of a pin-jointed linkage that has an Assur group larger than a dyad.

This is the problem of `dimension_fit` again, built on the multi-loop search's own fit. That has analytic derivatives,
and finite differences are slow for such groups.
"""

from __future__ import annotations

import math

import numpy as np

from ...arrays import BoolArray, ComplexArray, RealArray
from ...judge.goals.base import MOST_FITTED_TARGETS
from ...judge.planar import Judge
from ...linkage.assur_plan import plan
from ...linkage.model import Linkage
from ...results import Design
from ..multiloop import starts
from ..multiloop.fit import MultiloopFit, Multiloops
from ..multiloop.polish import own_problem
from .dimension_fit import GROWTH, zone_residuals


class MultiloopDimensionFit:
    """A replacement for `DimensionFit`, with the same methods and the same meaning of `zone`."""

    candidates = Multiloops

    def __init__(self, fit: MultiloopFit, design: Design, zone: float) -> None:
        self.fit, self.free, self.sliding, self.limits = fit, fit.free, fit.sliding, fit.limits
        self.x, self.t = (part[:1] for part in starts.starts_from_design(fit, design))
        self.pivots = fit.tables.topologies[0].places(design.linkage)[:2]
        scale = fit.target.scale
        if not fit.traces:
            self.x, scale = starts.place_on_target(fit, self.x, self.t), abs(self.pivots[1] - self.pivots[0])
        start = Multiloops(self.x)
        start.max_log_length = np.maximum(start.log_size, math.log(GROWTH * design.size / scale))
        self.zones = fit.residual_bounds(zone, design)

    @classmethod
    def of(cls, design: Design, judge: Judge, zone: float) -> MultiloopDimensionFit | None:
        """Return the problem, or None where `DimensionFit` is quick enough or has to serve.

        It has to serve for sliders, for a kind of task that has no multi-loop fit, and for a fit that is not
        `improvable`.
        """
        fit = own_problem(judge.task, design) if plan(design.linkage).has_group else None
        if fit is None or not fit.improvable or fit.traces != bool(design.linkage.tracer):
            return None
        problem = cls(fit.finer().thinned(MOST_FITTED_TARGETS), design, zone)
        return problem if len(problem.x) else None

    def residuals(self, x: RealArray, t: RealArray) -> ComplexArray:
        return zone_residuals(self.zones, self.fit.residuals(x, t))[0]

    def derivatives(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        residuals, by_x, by_t = zone_residuals(self.zones, *self.fit.derivatives(x, t))
        return residuals, by_x, by_t

    def inside(self, x: RealArray, t: RealArray) -> BoolArray:
        """Return which candidates meet every target within its zone."""
        return (np.abs(self.fit.residuals(x, t)) <= self.zones).all(axis=(1, 2))

    def proposal(self, x: RealArray, t: RealArray) -> tuple[Linkage, RealArray]:
        """Return one candidate's linkage and input angles. If the task sets no place, the pivots stay put."""
        linkage, angles = self.fit.proposal(x, t)
        if not self.fit.traces:
            joints = self.pivots[0] + (self.pivots[1] - self.pivots[0]) * self.fit.joints(x[None])[0]
            linkage = self.fit.tables.topologies[0].linkage(joints)
        return linkage, angles
