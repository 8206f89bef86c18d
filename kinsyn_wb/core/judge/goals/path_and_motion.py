"""What a task wants of a linkage's positions, for the judge to measure against."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...errors import TaskError
from ...linkage.dimensions import link_frames
from ...linkage.model import Linkage
from ...linkage.motion import Motion
from ...linkage.positions import Positions
from ...numerics.polylines import diameter, segment_distances
from ...tasks import MotionTask, PathTask
from ...validation import listed

STRAY_SAMPLES = 720
LEVER = 0.5  # a radian of angle error counts as this many times the poses' size
MET = 1e-6  # of the poses' size: what counts as on a prescribed pivot, or in a zone of no width


class Aim:
    """`noun` names one target, `size` is the scale of a miss, and `weights` has an entry for each target."""

    noun: str
    size: float
    weights: np.ndarray

    def timing(self, linkage: Linkage) -> np.ndarray | None:
        """The input's angle at each target, from the linkage's position, if the task prescribes it."""
        return None

    def schedule(self, motion: Motion) -> np.ndarray | None:
        """The timing, for the judge. A task that leaves the input's direction open settles it here, from the motion."""
        return self.timing(motion.linkage)

    def gaps(self, motion: Motion, positions: Positions) -> np.ndarray:
        """By how much the positions miss the targets, which run along the last axis. A first axis holds the parts."""
        raise NotImplementedError

    def errors(self, gaps: np.ndarray, motion: Motion, angles: np.ndarray | None) -> dict[str, float]:
        """The figures to report. `angles` are given if driving the input really leads through the targets."""
        raise NotImplementedError

    def faults(self, gaps: np.ndarray, linkage: Linkage) -> list[str]:
        """A sentence for each demand of the task, other than its limits, that is not met."""
        return []

    def excesses(self, errors: Mapping[str, float]) -> list[str]:
        """A sentence for each reported figure that is more than the task allows."""
        return []


class PathAim(Aim):
    """The tracer has to pass the points."""

    noun = "point"

    def __init__(self, task: PathTask) -> None:
        self.task = task
        self.points = np.array(task.points).view(complex)[:, 0]
        self.weights = np.array(task.weights or np.ones(len(self.points)))
        self.size = diameter(self.points[self.weights > 0])

    def timing(self, linkage: Linkage) -> np.ndarray | None:
        angles = self.task.input_angles
        return np.array(angles) - angles[0] if angles else None

    def gaps(self, motion: Motion, positions: Positions) -> np.ndarray:
        if motion.linkage.tracer is None:
            raise TaskError("The linkage has no tracer, so it traces no path. Name one of its joints as the tracer.")
        return np.abs(positions.joint(motion.linkage.tracer) - self.points)[None]

    def errors(self, gaps: np.ndarray, motion: Motion, angles: np.ndarray | None) -> dict[str, float]:
        errors = spread_of(gaps[0])
        if self.task.weights:
            errors["weighted_rms"] = float(np.sqrt(np.average(gaps[0] ** 2, weights=self.weights)))
        if angles is not None:
            errors["stray"] = self._stray(motion, angles)
        return errors

    def _stray(self, motion: Motion, angles: np.ndarray) -> float:
        """How far the tracer swings from the line between two neighbouring points, beyond half their distance."""
        direction = 1 if angles[-1] >= 0 else -1
        points, turned = self.points[self.weights > 0], np.abs(angles[self.weights > 0])
        if self.task.closed and motion.turns_fully:
            points, turned = np.append(points, points[0]), np.append(turned, turned[0] + motion.period)
        samples = np.linspace(turned[0], turned[-1], STRAY_SAMPLES)
        after = np.searchsorted(turned, samples).clip(1, len(turned) - 1)
        tracer = motion.at(direction * samples).joint(str(motion.linkage.tracer))
        starts, ends = points[after - 1], points[after]
        return float(max((segment_distances(tracer, starts, ends) - np.abs(ends - starts) / 2).max(), 0))


def spread_of(gaps: np.ndarray, prefix: str = "") -> dict[str, float]:
    """The largest gap and the root of the mean square."""
    return {f"{prefix}max": float(gaps.max()), f"{prefix}rms": float(np.sqrt(np.mean(gaps**2)))}


class MotionAim(Aim):
    """The link that holds the tracer is the body, and the tracer its origin.

    The body sits on that link so that its angle is right at the first position. Only a tolerance on the first pose's
    angle lets it sit otherwise, by "angle_offset".
    """

    noun = "pose"

    def __init__(self, task: MotionTask) -> None:
        self.task, poses = task, np.array(task.poses)
        self.points, self.turns = poses[:, :2] @ [1, 1j], np.exp(1j * np.radians(poses[:, 2] - poses[0, 2]))
        self.weights = np.array(task.weights or np.ones(len(poses)))
        self.size = diameter(self.points[self.weights > 0])
        self.lever = LEVER * self.size
        zones = np.array([zone or (0, 0) for zone in task.tolerances or [None]]).T
        self.zones = zones * [[1], [self.lever * np.pi / 180]]

    def gaps(self, motion: Motion, positions: Positions) -> np.ndarray:
        body = body_of(motion.linkage)
        turn = positions.frame(body)[1] * (link_frames(motion.linkage)[body][1] * self.turns).conj()
        return np.array(
            [np.abs(positions.joint(str(motion.linkage.tracer)) - self.points), self.lever * np.angle(turn)]
        )

    def errors(self, gaps: np.ndarray, motion: Motion, angles: np.ndarray | None) -> dict[str, float]:
        offset = self._offset(gaps[1])
        twists = np.abs(gaps[1] + offset)
        errors = {**spread_of(gaps[0]), **spread_of(np.degrees(twists / self.lever), "angle_")}
        errors["weighted_rms"] = float(np.sqrt(np.average(gaps[0] ** 2 + twists**2, weights=self.weights)))
        if offset:
            errors["angle_offset"] = float(np.degrees(offset / self.lever))
        return errors

    def faults(self, gaps: np.ndarray, linkage: Linkage) -> list[str]:
        faults, offset = [], self._offset(gaps[1])
        outside = (np.abs(gaps + [[0], [offset]]) > self.zones + MET * self.size).any(axis=0) & (self.weights > 0)
        if self.task.tolerances and outside.any():
            faults.append(
                f"It misses the tolerance of pose{'s' * int(outside.sum() > 1)} {listed(np.flatnonzero(outside) + 1)}."
            )
        if self.task.moving_pivots:
            held = [joint for joint in linkage.links[body_of(linkage)] if joint in linkage.pins]
            held.sort(key=lambda joint: joint not in linkage.links[linkage.input])
            arms = np.array([linkage.point(joint) - linkage.point(str(linkage.tracer)) for joint in held])
            wanted = (np.array(self.task.moving_pivots) @ [1, 1j] - self.points[0]) * np.exp(1j * offset / self.lever)
            if len(arms) < len(wanted) or np.abs(arms[: len(wanted)] - wanted).max() > MET * self.size:
                faults.append("The moving pivots are not the prescribed ones.")
        return faults

    def _offset(self, twists: np.ndarray) -> float:
        """The least turn of the body on its link that brings all angles into their zones, or comes nearest to that."""
        first = self.zones[1, 0]
        if not first:
            return 0.0
        low, high = (-twists - self.zones[1])[self.weights > 0].max(), (self.zones[1] - twists)[self.weights > 0].min()
        return float(np.clip(np.clip(0, low, high) if low <= high else (low + high) / 2, -first, first))


def body_of(linkage: Linkage) -> str:
    """The link that a motion task's body rides on: the last in the list to hold the tracer."""
    if linkage.tracer is None:
        raise TaskError("The linkage has no tracer, so it guides no body. Name the body's origin as the tracer.")
    return linkage.holders(linkage.tracer)[-1]
