"""The circuits and branches of a linkage.

A circuit holds all the positions that a linkage can reach without being taken apart. A branch is the part of a
circuit between two limits of the input, so it holds all that driving the input can reach.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import BoolArray, ComplexArray, RealArray
from .dimensions import Frames, dimensions
from .model import Linkage
from .motion import Motion
from .positions import Angles, Positions

MOST_BRANCHES = 32  # the most branches of one circuit, and the most circuits; it only ensures an end
SAME = 1e-4  # positions are the same if no link is further off than this, in radians or sizes


@dataclass(frozen=True)
class Branch:
    """One branch, as a motion whose first position has the input `offset` degrees from the original linkage's."""

    motion: Motion
    offset: float = 0.0

    def holds(self, angles: Angles, frames: Frames) -> BoolArray:
        """Return which of the positions, given by their input angles in degrees and link frames, lie on this branch."""
        here = self.motion.at(laps(self.motion, np.asarray(angles) - self.offset))
        apart: RealArray = 0.0
        for link, (origin, axis) in frames.items():
            own_origin, own_axis = here.frame(link)
            apart = np.maximum(apart, abs(own_origin - origin) / self.motion.size + abs(own_axis - axis))
        return np.asarray((apart < SAME).any(axis=0))

    def curve(self, joint: str, count: int = 361) -> ComplexArray:
        """Return the path of a joint over the whole branch, at `count` input angles."""
        return np.asarray(self.motion.at(self.motion.sweep(count)).joint(joint))


def laps(motion: Motion, angles: RealArray) -> RealArray:
    """Return, along a new first axis, the angles of a motion that differ from the given ones by whole turns."""
    low, span = (0.0, motion.period) if motion.turns_fully else (motion.lower - 1e-9, motion.upper - motion.lower)
    turns = 360.0 * np.arange(max(math.ceil(span / 360), 1))
    return np.asarray(np.add.outer(turns, low + (angles - low) % 360))


def frames_of(linkage: Linkage, positions: Positions, index: Any = ()) -> Frames:
    """Return the frames of all the links, at the positions that the numpy `index` selects."""
    frames = {link: positions.frame(link) for link in linkage.links}
    return {link: (origin[index], axis[index]) for link, (origin, axis) in frames.items()}


def own_circuit(start: Branch) -> Iterator[Branch]:
    """Yield the branches that follow one another round a circuit, beginning with the given one."""
    branch, forwards = start, True
    yield start
    if start.motion.turns_fully or start.motion.upper - start.motion.lower < 1e-3:
        return
    for _ in range(MOST_BRANCHES):
        motion = branch.motion
        limit, inwards = (motion.upper, -1) if forwards else (motion.lower, 1)
        angle = limit + inwards * min(1e-3, (motion.upper - motion.lower) / 100)
        # Close to a limit, the next branch is this one's mirror image about the position there.
        ends = frames_of(motion.linkage, motion.at([limit, angle]))
        near = {link: (2 * origin[0] - origin[1], axis[0] ** 2 / axis[1]) for link, (origin, axis) in ends.items()}
        branch, forwards = _branch(start.motion, branch.offset + angle, near), not forwards
        if not math.isfinite(branch.motion.upper):
            return
        middle = (branch.motion.lower + branch.motion.upper) / 2
        if start.holds(branch.offset + middle, frames_of(motion.linkage, branch.motion.at(middle))):
            return
        yield branch


def on_own_circuit(motion: Motion, angles: RealArray, positions: Positions, index: Any) -> BoolArray:
    """Return which of `positions[index]`, at these input angles, lie on the motion's circuit.

    None of them may lie on the motion's own branch. So a position that is marked has a branch defect, and one that is
    not has a circuit defect.
    """
    if motion.turns_fully:
        return np.zeros(len(angles), bool)
    if len(motion.plan.steps) == 1 and not motion.plan.has_group:
        # A lone dyad comes back from its limit in its other assembly mode, over the same angles.
        return np.asarray((laps(motion, angles) <= motion.upper + 1e-9).any(axis=0))
    frames = frames_of(motion.linkage, positions, index)
    return np.asarray(np.any([branch.holds(angles, frames) for branch in own_circuit(Branch(motion))], axis=0))


def circuits(linkage: Linkage) -> list[list[Branch]]:
    """Return every circuit as a list of its branches, the linkage's own first.

    Other circuits are looked for at each degree of the input, or at every tenth when a group makes that slow.
    """
    motion = Motion(linkage)
    found = [list(own_circuit(Branch(motion)))]
    angles = np.arange(0.5, 360, 10 if motion.plan.has_group else 1)
    positions = motion.alternatives(angles)
    angles = np.broadcast_to(angles, positions.shape)
    unseen = np.isfinite(sum(positions.joint(joint) for joint in linkage.joints))
    while True:
        for branch in found[-1]:
            unseen[unseen] = ~branch.holds(angles[unseen], frames_of(linkage, positions, unseen))
        if not unseen.any() or len(found) == MOST_BRANCHES:
            return found
        index = tuple(np.argwhere(unseen)[0])
        unseen[index] = False
        found.append(list(own_circuit(_branch(motion, float(angles[index]), frames_of(linkage, positions, index)))))


def _branch(motion: Motion, offset: float, near: Frames) -> Branch:
    """Return the branch through the position that the frames `near` show, `offset` degrees from the first."""
    start = dimensions(motion.linkage)["StartAngle"].value + offset
    return Branch(Motion(motion.linkage, {"StartAngle": start}, near), offset)
