"""Joining dyads two by two into linkages, and sorting out many pairs at once.

This is a sieve and a map. Whatever is offered to the user still goes before the judge.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...linkage.fourbar import FourBar, SliderCrank
from ...linkage.input_range import TURN
from ...linkage.model import GROUND, Linkage, Slider
from ..candidates import unit
from .burmester import Dyads, Poses
from .limit_constraints import MARGIN
from .loop_equations import ANY_LENGTH, Loops
from .motion_fit import Guiding
from .path_fit import Target

VERDICTS = ("sound", "limit", "order", "branch", "circuit", "none")  # "none" has a link of no length


@dataclass(frozen=True)
class Pairs:
    """Each input dyad with each output dyad, as candidates; the output runs fastest."""

    x: np.ndarray
    t: np.ndarray

    @classmethod
    def of(cls, problem: Guiding, poses: Poses, inputs: Dyads, outputs: Dyads) -> Pairs:
        """The input turns the way that meets the poses in order, or else the shorter way."""
        forwards = input_turns(poses, inputs) % TURN
        backwards = -(-forwards % TURN)
        lapses = [
            (np.diff(np.abs(turns)) < 0).sum(axis=1) + np.abs(turns[:, -1]) / 7 for turns in (forwards, backwards)
        ]
        turns = np.repeat(np.where((lapses[0] <= lapses[1])[:, None], forwards, backwards), len(outputs), axis=0)
        origin = poses.origins[0]
        a, b = (np.repeat(part, len(outputs)) for part in (inputs.fixed, origin + inputs.moving))
        c, d = (np.tile(part, len(inputs)) for part in (origin + outputs.moving, outputs.fixed))
        loops = Loops(problem.loop.candidates(a, b, c, d, origin))
        loops.sweep, loops.max_log_length, loops.min_angle = turns[:, -1], ANY_LENGTH, problem.bounds.angle
        return cls(loops.x, turns / turns[:, -1:])

    def sieve(self, problem: Guiding) -> tuple[np.ndarray, np.ndarray]:
        """For exact dyads: each pair's worst defect as an index into VERDICTS, and its least transmission angle."""
        x, loop = self.x, problem.loop
        angles = Loops(x).start + Loops(x).sweep * self.t
        coupler = loop.coupler(x, unit(angles))
        flipped = ~(np.abs(coupler - coupler[:, :1] * problem.turns) < 1e-5).all(axis=1)
        blocked = (np.abs(loop.transmission_cosine(x, loop.extreme_angle + np.array([[0, math.pi]]))) > 1).sum(axis=1)
        halves = np.sin(angles - loop.extreme_angle) > 0
        transmission = problem.bounds.transmission(loop, x).min(axis=1)
        working = problem.bounds.ranged().transmission(loop, x).min(axis=1)
        faults = [
            ~np.isfinite(x[:, : Loops.max_log_length.index]).all(axis=1) | (np.abs(loop.log_bars(x)).max(axis=1) > 15),
            np.where(blocked == 0, flipped, (blocked == 2) & (halves != halves[:, :1]).any(axis=1)),
            flipped,
            (np.diff(self.t) < 0).any(axis=1) | np.isnan(working),
        ]
        # Regions are slow to test, so only the pairs that pass all else are tested against them.
        beyond = ~(replace(problem.bounds, sweep=None).excess(loop, x).max(axis=1) <= 1.01 * MARGIN)
        rows = np.flatnonzero(~np.any([*faults, beyond], axis=0) & bool(problem.bounds.sweep))
        beyond[rows] = ~(problem.bounds.excess(loop, x[rows]).max(axis=1) <= 1.01 * MARGIN)
        faults.append(beyond)
        return np.select(faults, [5, 4, 3, 2, 1], 0), np.degrees(np.nan_to_num(transmission))


def input_turns(poses: Poses, inputs: Dyads) -> np.ndarray:
    """How far each dyad's crank has turned at each pose, in radians and wrapped."""
    cranks = poses.places(inputs.moving) - inputs.fixed[:, None]
    turns = np.angle(cranks * cranks[:, :1].conj())
    turns[:, 0] = 0
    return np.asarray(turns)


def joined(target: Target, poses: Poses, driver: Dyads, follower: Dyads) -> tuple[Linkage, np.ndarray] | None:
    """One dyad of pins and one of any kind as a proposal in the task's plane; None if a link would have no length."""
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
