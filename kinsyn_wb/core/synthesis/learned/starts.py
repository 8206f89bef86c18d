"""Starts for path fitting from the generator: its proposals for the path's shape stand in for the atlas."""

from __future__ import annotations

import numpy as np

from ...numerics.least_squares import Fits
from ..fourbar.coupler_curve_atlas import CLOSED_SAMPLES, OPEN_SAMPLES, Readings, Wish, find_starts, traced
from ..fourbar.path_fit import Tracing
from .fourier_descriptor import shape_of
from .network import propose

PROPOSALS = 1500


def learned_starts(problem: Tracing, wishes: list[Wish]) -> list[Fits]:
    """As `find_starts`, for a four-bar and an untimed path."""
    target, bounds = problem.target, problem.bounds
    curve = Readings(target, CLOSED_SAMPLES if target.closed else OPEN_SAMPLES).curves[:, :1].T
    mode = "closed" if target.closed else "open"
    with np.errstate(all="ignore"):
        x = propose(mode, shape_of(curve, target.closed)[0], PROPOSALS, np.random.default_rng(0))
        # The generator knows only the default limits, so those that come nearest to the task's own go on.
        lack = np.maximum(bounds.angle - bounds.transmission(problem.loop, x).min(axis=1), 0)
        x = x[np.argsort(lack, kind="stable")[: max((lack == 0).sum(), PROPOSALS // 5)]]
        return find_starts(problem, wishes, traced(problem.loop, x, target.closed))
