"""Joining Burmester dyads two by two into linkages, and screening thousands of such pairs at once for defects.

Two exact dyads always assemble at every pose, but driving the input may still fail to lead through the poses. They can
lie on another circuit, beyond a dead position (a branch defect), or in the wrong order. These tests need no simulation,
so they serve to sieve a family and to colour the map of pivots. The judge still checks whatever is offered.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import IntArray, RealArray
from ...linkage.fourbar import FourBar, SliderCrank
from ...linkage.input_range import TURN
from ...linkage.model import GROUND, Linkage, Slider
from ..candidates import unit
from .burmester import BodyPositions, Dyads
from .limit_constraints import MARGIN
from .loop_equations import ANY_LENGTH, Loops
from .motion_fit import MotionFit
from .path_fit import Target

VERDICTS = ("sound", "limit", "order", "branch", "circuit", "none")  # "none" has a link of no length


@dataclass(frozen=True)
class DyadPairs:
    """Every input dyad joined with every output dyad, as candidates `x` with the fractions `t` of their sweeps.

    Input i with output j is row i × len(outputs) + j.
    """

    x: RealArray
    t: RealArray

    @classmethod
    def of(cls, problem: MotionFit, poses: BodyPositions, inputs: Dyads, outputs: Dyads) -> DyadPairs:
        """Join the dyads. Each input turns the way that meets the poses in order, or else the shorter way."""
        forwards = input_turns(poses, inputs) % TURN
        backwards = -(-forwards % TURN)
        # Count the poses that are out of order. The whole turn over 7 is below 1, so it only breaks ties.
        disorder = [(np.diff(abs(turns)) < 0).sum(axis=1) + abs(turns[:, -1]) / 7 for turns in (forwards, backwards)]
        turns = np.repeat(np.where((disorder[0] <= disorder[1])[:, None], forwards, backwards), len(outputs), axis=0)
        origin = poses.origins[0]
        a, b = (np.repeat(part, len(outputs)) for part in (inputs.fixed, origin + inputs.moving))
        c, d = (np.tile(part, len(inputs)) for part in (origin + outputs.moving, outputs.fixed))
        loops = Loops(problem.loop.pack(a, b, c, d, origin))
        loops.sweep, loops.max_log_length, loops.min_angle = turns[:, -1], ANY_LENGTH, problem.bounds.angle
        return cls(loops.x, turns / turns[:, -1:])

    def sieve(self, problem: MotionFit) -> tuple[IntArray, RealArray]:
        """Return each pair's worst defect as an index into VERDICTS, and its least transmission angle in degrees.

        The dyads have to be exact.
        """
        x, loop = self.x, problem.loop
        angles = Loops(x).start + Loops(x).sweep * self.t
        coupler = loop.coupler(x, unit(angles))
        flipped = ~(np.abs(coupler - coupler[:, :1] * problem.turns) < 1e-5).all(axis=1)
        # With no extreme blocked the input is a crank. With both, it rocks in one of two separate ranges.
        blocked = (np.abs(loop.transmission_cosine(x, loop.extreme_angle + np.array([[0, math.pi]]))) > 1).sum(axis=1)
        halves = np.sin(angles - loop.extreme_angle) > 0
        transmission = problem.bounds.transmission(loop, x).min(axis=1)
        working = replace(problem.bounds, crank=False).transmission(loop, x).min(axis=1)
        defects = {  # the worst first
            "none": ~np.isfinite(x[:, : Loops.max_log_length.index]).all(axis=1) | (abs(loop.log_bars(x)).max(1) > 15),
            "circuit": np.where(blocked == 0, flipped, (blocked == 2) & (halves != halves[:, :1]).any(axis=1)),
            "branch": flipped,
            "order": (np.diff(self.t) < 0).any(axis=1) | np.isnan(working),
        }
        # Regions are slow to test, so only the pairs that pass all else are tested against them.
        beyond = ~(replace(problem.bounds, regions=None).excess(loop, x).max(axis=1) <= 1.01 * MARGIN)
        rows = np.flatnonzero(~np.any([*defects.values(), beyond], axis=0) & bool(problem.bounds.regions))
        beyond[rows] = ~(problem.bounds.excess(loop, x[rows]).max(axis=1) <= 1.01 * MARGIN)
        verdicts = np.select([*defects.values(), beyond], [VERDICTS.index(name) for name in (*defects, "limit")])
        return verdicts, np.degrees(np.nan_to_num(transmission))


def input_turns(poses: BodyPositions, inputs: Dyads) -> RealArray:
    """Return how far each dyad's crank has turned at each pose, from -π to π, shaped (dyads, poses)."""
    cranks = poses.places(inputs.moving) - inputs.fixed[:, None]
    turns = np.angle(cranks * cranks[:, :1].conj())
    turns[:, 0] = 0
    return turns


def join_dyads(
    target: Target, poses: BodyPositions, driver: Dyads, follower: Dyads
) -> tuple[Linkage, RealArray] | None:
    """Return the linkage of two single dyads in the task's plane, and its input's angle at each pose in degrees.

    The `driver` is a link with two pins, and the `follower` of any kind. Return None if a link would have no length.
    """
    origin = poses.origins[0]
    a, b, c, d = driver.fixed[0], origin + driver.moving[0], origin + follower.moving[0], follower.fixed[0]
    bars = {"pin": [b - c, c - d, d - a], "slider": [b - c], "block": [b - origin, b - d, d - a]}[follower.kind]
    if not np.min(np.abs([a - b, *bars])) > 1e-7:
        return None
    track = complex(d)
    a, b, c, d, p = (complex(target.centre + target.scale * place) for place in (a, b, c, d, origin))
    if follower.kind == "pin":
        linkage = FourBar(a, b, c, d, p).linkage()
    elif follower.kind == "slider":
        linkage = SliderCrank(a, b, c, track, p).linkage()
    else:
        joints = {name: (place.real, place.imag) for name, place in zip("ABDP", (a, b, d, p))}
        links = {GROUND: ("A", "D"), "crank": ("A", "B"), "coupler": ("B", "P"), "block": ("D",)}
        slot = Slider("block", "coupler", "D", float(np.angle(follower.moving[0], deg=True)))
        linkage = Linkage(joints, links, (slot,), "crank", "block", "P")
    return linkage, np.degrees(input_turns(poses, driver)[0])
