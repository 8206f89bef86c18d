"""Position analysis of a body that is held by five or six SS legs, for a batch of such mechanisms at once.

A twist is a small displacement of the body: a translation of its origin, then a rotation vector. A leg's wrench is the
row [u, r × u], where u is the unit vector along the leg and r runs from the body's origin to the leg's ball. Wrench
times twist is the leg's extension, so the wrenches are the Jacobian for Newton's method.

Six legs fix the body. Five leave it a curve of poses, which is traced by arc length, so that the result does not depend
on what drives the body. Lengths are in units of the mechanism's size, which makes them comparable to radians.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import IntArray, RealArray
from ..numerics.linear import solve_each
from .model import Dyad
from .poses import Poses, turned

# Arc-length steps along the curve of poses. A longer STEP is quicker, but may jump to another assembly. A curve is
# given up where it needs steps below SHORTEST_STEP, or after MOST_STEPS.
STEP, SHORTEST_STEP, MOST_STEPS = 0.06, 1e-5, 500
CLOSED = 1e-10  # the error in a leg's length, in sizes, below which the mechanism counts as assembled


@dataclass(frozen=True)
class Legs:
    """The legs' `fixed` balls, their `moving` balls in the body's frame, both (..., legs, 3), and `lengths`."""

    fixed: RealArray
    moving: RealArray
    lengths: RealArray

    @classmethod
    def of(cls, rods: Sequence[Dyad] | Sequence[Sequence[Dyad]], scale: float) -> Legs:
        """Make legs from a list of dyads in mm, or a list of such lists. `scale` is the unit of length, in mm."""
        table = np.array(rods, object)
        rows = [(*rod.fixed, *rod.moving, rod.length) for rod in table.flat]
        values = np.array(rows).reshape(*table.shape, 7) / scale
        return cls(values[..., :3], values[..., 3:6], values[..., 6])

    def __getitem__(self, rows: Any) -> Legs:
        return Legs(self.fixed[rows], self.moving[rows], self.lengths[rows])

    def at(self, poses: Poses) -> tuple[RealArray, RealArray, RealArray]:
        """Return each leg's extension beyond its length, its wrench, and the vector r to its ball, at these poses."""
        arms = turned(poses.turns[..., None, :, :], self.moving)
        rods = arms + poses.origins[..., None, :] - self.fixed
        spans = np.linalg.norm(rods, axis=-1, keepdims=True)
        along = rods / spans
        return spans[..., 0] - self.lengths, np.concatenate([along, np.cross(arms, along)], axis=-1), arms

    def closed(self, poses: Poses, across: RealArray | None = None, rounds: int = 8) -> Poses:
        """Assemble by Newton's method: return nearby poses at which every leg has its length, or NaN where it fails.

        With five legs the solution is not unique. The correction is then perpendicular to the twists `across`, or
        without those as small as possible.
        """
        for remaining in range(rounds, -1, -1):
            extension, wrenches, _ = self.at(poses)
            if not remaining or not (np.abs(extension) > 1e-4 * CLOSED).any():
                break
            if across is not None:
                wrenches = np.concatenate([wrenches, across[..., None, :]], axis=-2)
                twists = solve_each(wrenches, np.concatenate([extension, 0 * extension[..., :1]], axis=-1))
            elif wrenches.shape[-2] == 6:
                twists = solve_each(wrenches, extension)
            else:
                twists = turned(wrenches.swapaxes(-1, -2), solve_each(wrenches @ wrenches.swapaxes(-1, -2), extension))
            # No correction is longer than 0.5, since the linearisation does not hold so far.
            poses = poses.moved(-twists / np.maximum(2 * np.linalg.norm(twists, axis=-1, keepdims=True), 1))
        lost = np.where((np.abs(extension) < CLOSED).all(axis=-1), 0, np.nan)[..., None]
        return Poses(poses.turns + lost[..., None], poses.origins + lost)

    def free_twist(self, poses: Poses) -> RealArray:
        """Return the unit twist that five legs allow. Being made of signed minors, it never flips along the curve."""
        wrenches = np.nan_to_num(self.at(poses)[1])
        columns = np.array([np.delete(np.arange(6), left_out) for left_out in range(6)])
        minors = np.linalg.det(np.moveaxis(wrenches[..., columns], -2, -3)) * [1, -1, 1, -1, 1, -1]
        return np.asarray(minors / np.linalg.norm(minors, axis=-1, keepdims=True))

    def nearest(self, poses: Poses, wanted: Poses) -> Poses:
        """Slide `poses` along the curve of five legs, and return those that come nearest to the `wanted` ones."""
        for _ in range(5):
            along = self.free_twist(poses)
            step = (poses.twists_to(wanted) * along).sum(axis=-1, keepdims=True).clip(-STEP, STEP)
            poses = self.closed(poses.moved(step * along), along, 4)
        return poses

    def trace_curve(self, start: Poses, directions: IntArray, reach: float) -> Poses:
        """Trace each mechanism's curve of poses by prediction and correction. Return poses shaped (steps, mechanisms).

        `directions` is +1 to set out along `free_twist`, -1 to go against it. A curve ends after the arc length
        `reach`, or when it returns to its start. Its last pose is then repeated.
        """
        now, along = start, self.free_twist(start) * directions[:, None]
        step, done, going = np.full(len(directions), STEP / 4), np.zeros(len(directions)), np.isfinite(along[:, 0])
        found = [now[None]]
        for _ in range(MOST_STEPS):
            if not going.any():
                break
            guess = now.moved((step * going)[:, None] * along)
            trial = self.closed(guess, along, 3)
            onward = self.free_twist(trial) * directions[:, None]
            # A step stands if the correction is small beside it, and the tangent has hardly turned.
            near = np.linalg.norm(guess.twists_to(trial), axis=-1) < 0.2 * step
            taken = going & near & ((onward * along).sum(axis=-1) > 0.95)
            now = trial.where(taken, now)
            along, done = np.where(taken[:, None], onward, along), done + taken * step
            home = now.twists_to(start)
            ahead = (home * along).sum(axis=-1)
            passed_start = (ahead <= 0) & (np.linalg.norm(home, axis=-1) < np.minimum(1.1 * step, -1.2 * ahead + 1e-9))
            step = np.where(taken, np.minimum(1.6 * step, STEP), step / 3)
            going &= (done < reach) & (step > SHORTEST_STEP) & ~(passed_start & (done > 3 * STEP))
            found.append(now[None])
        return Poses.joined(found)


def transmission_angles(inverses: RealArray, arms: RealArray) -> RealArray:
    """Return the transmission angle of each of six legs, in degrees, from the `inverses` of their wrench matrices.

    Extend one leg while the others keep their lengths. The angle lies between the velocity of its ball and the plane
    perpendicular to the leg. It is 90° where the ball moves along the leg, and 0° at a singular (dead) position.
    """
    twists = inverses.swapaxes(-1, -2)
    speeds = np.linalg.norm(twists[..., :3] + np.cross(twists[..., 3:], arms), axis=-1)
    return np.degrees(np.arcsin(1 / np.nan_to_num(speeds, nan=np.inf).clip(1)))


def inverses_of(wrenches: RealArray) -> RealArray:
    """Return the inverses of wrench matrices (..., 6, 6), with NaN where one is singular."""
    units = np.eye(6).reshape(6, *[1] * (wrenches.ndim - 2), 6)
    return np.moveaxis(solve_each(np.broadcast_to(wrenches, (6, *wrenches.shape)), units), 0, -1)
