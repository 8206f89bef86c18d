"""Starting four-bars from the trained networks of `synthesis/learned`, in place of the atlas of coupler curves.

A network's output is a code for a four-bar with a crank of length 1. It is always in the same assembly mode, since the
other mode is its mirror image. The entries of a code are:

    0 to 2   the logarithms of the coupler, the rocker and the ground
    3, 4     the coupler point along and across the coupler, in coupler lengths
    5        for "stroke": the logarithm of the crank over the stroke
    5 to 7   for "open": the cosine and sine of the crank's angle half way along, and the logarithm of its sweep
"""

from __future__ import annotations

import numpy as np

from ...arrays import RealArray
from ...linkage.input_range import TURN
from ...numerics.least_squares import Fits
from ..candidates import exp
from ..learned.fourier_descriptor import shape_of
from ..learned.network import sample_codes
from .coupler_curve_atlas import CLOSED_SAMPLES, OPEN_SAMPLES, Alignments, SizeClass, find_starts, trace_curves
from .loop_equations import Loops
from .path_fit import PathFit

PROPOSALS = 1500  # four-bars asked of the network for one path; more take longer to trace and compare


def learned_starts(problem: PathFit, size_classes: list[SizeClass]) -> list[Fits]:
    """Return starts as `find_starts` does, from the network's proposals. It needs a four-bar and an untimed path."""
    target, bounds = problem.target, problem.bounds
    curve = Alignments(target, CLOSED_SAMPLES if target.closed else OPEN_SAMPLES).curves[:, :1].T
    network = "closed" if target.closed else "open"
    with np.errstate(all="ignore"):
        x = propose(network, shape_of(curve, target.closed)[0], PROPOSALS, np.random.default_rng(0))
        # The network knows only the default limits, so those that come nearest to the task's own go on.
        lack = np.maximum(bounds.angle - bounds.transmission(problem.loop, x).min(axis=1), 0)
        x = x[np.argsort(lack, kind="stable")[: max((lack == 0).sum(), PROPOSALS // 5)]]
        return find_starts(problem, size_classes, trace_curves(problem.loop, x, target.closed))


def propose(network: str, condition: RealArray, count: int, random: np.random.Generator) -> RealArray:
    """Return a network's candidates for one condition, with the crank's pivot at the origin and the ground along x.

    Those of the "stroke" network are meant to have a stroke of 1.
    """
    codes, loops = sample_codes(network, condition, count, random), Loops(np.zeros((count, Loops.WIDTH)))
    loops.ratios, loops.mode, loops.sweep = codes[:, :3], 1, TURN
    loops.alpha = exp(codes[:, 5]) if network == "stroke" else 1
    loops.beta = (codes[:, 3:5] * loops.alpha.real * exp(loops.log_coupler)).view(complex)
    if network == "open":
        loops.sweep = np.minimum(exp(codes[:, 7]), TURN)
        loops.start = np.arctan2(codes[:, 6], codes[:, 5])[:, None] - loops.sweep / 2
    return loops.x


def encoded(network: str, x: RealArray) -> RealArray:
    """Return the codes that stand for some candidates. These are the examples on which a network is trained."""
    loops = Loops(x)
    tracer, middle = loops.beta / loops.alpha / exp(loops.log_coupler), loops.start + loops.sweep / 2
    own = {"stroke": [np.log(loops.alpha.real)], "open": [np.cos(middle), np.sin(middle), np.log(loops.sweep)]}
    return np.column_stack([loops.ratios, tracer.real, tracer.imag, *own.get(network, ())])
