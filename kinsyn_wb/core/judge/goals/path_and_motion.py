"""The errors of path generation and of motion generation (rigid-body guidance).

A path's miss is the distance in mm from the tracer, which is the coupler point, to a target point. A pose's miss has a
second part, the body's angle error. That is multiplied by a lever arm, so that both parts are lengths.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ...arrays import ComplexArray, IntArray, NumberArray, RealArray
from ...errors import TaskError
from ...linkage.dimensions import link_frames
from ...linkage.model import Linkage
from ...linkage.motion import Motion
from ...linkage.positions import Positions
from ...numerics.polylines import diameter, segment_distances
from ...results import Design
from ...tasks import LinkageTask, MotionTask, PathTask
from ...wording import amount
from ..defects import named_targets
from .base import FitTargets, Goal, max_and_rms

STRAY_SAMPLES = 720  # input angles at which the curve between the points is examined: every half degree of a turn
LEVER = 0.5  # a radian of angle error counts as this share of the poses' size: what it moves the body's edge by
MET = 1e-6  # of the poses' size: what counts as on a prescribed pivot, or in a zone of no width


class PointGoal(Goal):
    """A goal whose tracer (the coupler point) has to pass `points`, in their order."""

    def __init__(self, task: LinkageTask, points: ComplexArray, weights: Sequence[float] | None) -> None:
        self.points, given = points, np.array(weights or np.ones(len(points)))
        super().__init__(task, diameter(points[given > 0]), given)

    def squared_misses(self, motion: Motion, positions: Positions, rows: IntArray) -> RealArray:
        """Return the squared miss of the targets `rows`, which are broadcast against the positions."""
        return np.abs(positions.joint(str(motion.linkage.tracer)) - self.points[rows]) ** 2


class PathGoal(PointGoal):
    """The tracer has to pass the points. Besides "max" and "rms", the error has "stray", for the curve between them."""

    noun = "point"
    task: PathTask

    def __init__(self, task: PathTask) -> None:
        super().__init__(task, np.array(task.points).view(complex)[:, 0], task.weights)

    def timing(self, linkage: Linkage) -> RealArray | None:
        angles = self.task.input_angles
        return np.array(angles) - angles[0] if angles else None

    def residuals(self, motion: Motion, positions: Positions) -> RealArray:
        if motion.linkage.tracer is None:
            raise TaskError("The linkage has no tracer, so it traces no path. Name one of its joints as the tracer.")
        return np.abs(positions.joint(motion.linkage.tracer) - self.points)[None]

    def errors(self, residuals: RealArray, motion: Motion, angles: RealArray | None) -> dict[str, float]:
        errors = max_and_rms(residuals[0])
        if self.task.weights:
            errors["weighted_rms"] = float(np.sqrt(np.average(residuals[0] ** 2, weights=self.weights)))
        if angles is not None:
            errors["stray"] = self._stray(motion, angles)
        return errors

    def fit_targets(self, design: Design, bound: float) -> FitTargets:
        rows, scales = self.fitted_rows()

        def misses(motion: Motion, angles: RealArray, offset: RealArray) -> NumberArray:
            # A complex miss is smooth where it passes through zero, and its magnitude is not.
            return (motion.at(angles).joint(str(design.linkage.tracer)) - self.points[rows])[:, None] * scales

        timed = self.task.input_angles is not None
        return FitTargets(np.radians(design.input_angles)[rows], timed, bound * scales[None], misses)

    def _stray(self, motion: Motion, angles: RealArray) -> float:
        """Return how far the tracer swings from the line between two successive points, beyond half their distance."""
        direction = 1 if angles[-1] >= 0 else -1
        points, turned = self.points[self.weights > 0], np.abs(angles[self.weights > 0])
        if self.task.closed and motion.turns_fully:
            points, turned = np.append(points, points[0]), np.append(turned, turned[0] + motion.period)
        samples = np.linspace(turned[0], turned[-1], STRAY_SAMPLES)
        after = np.searchsorted(turned, samples).clip(1, len(turned) - 1)
        tracer = motion.at(direction * samples).joint(str(motion.linkage.tracer))
        starts, ends = points[after - 1], points[after]
        return float(max((segment_distances(tracer, starts, ends) - np.abs(ends - starts) / 2).max(), 0))


class MotionGoal(PointGoal):
    """A body has to take the poses. The link that holds the tracer carries the body, and the tracer is its origin.

    The body sits on that link so that its angle is right at the first position. Only a tolerance on the first pose's
    angle lets it sit otherwise, by "angle_offset". `turns` holds each pose's turn from the first as a unit complex
    number, `lever` is in mm, and `zones` holds the tolerances in mm, shaped (2 parts, poses).
    """

    noun = "pose"
    task: MotionTask

    def __init__(self, task: MotionTask) -> None:
        poses = np.array(task.poses)
        super().__init__(task, poses[:, :2] @ [1, 1j], task.weights)
        self.turns = np.exp(1j * np.radians(poses[:, 2] - poses[0, 2]))
        self.lever = LEVER * self.size
        zones = np.array([zone or (0, 0) for zone in task.tolerances or [None]]).T
        self.zones = zones * [[1], [self.lever * np.pi / 180]]

    def residuals(self, motion: Motion, positions: Positions) -> RealArray:
        twists = self._twists(motion.linkage, positions, self.turns)
        return np.array([np.abs(positions.joint(str(motion.linkage.tracer)) - self.points), twists])

    def errors(self, residuals: RealArray, motion: Motion, angles: RealArray | None) -> dict[str, float]:
        offset = self._offset(residuals[1])
        twists = np.abs(residuals[1] + offset)
        errors = {**max_and_rms(residuals[0]), **max_and_rms(np.degrees(twists / self.lever), "angle_")}
        errors["weighted_rms"] = float(np.sqrt(np.average(residuals[0] ** 2 + twists**2, weights=self.weights)))
        if offset:
            errors["angle_offset"] = float(np.degrees(offset / self.lever))
        return errors

    def violations(self, residuals: RealArray, errors: Mapping[str, float], linkage: Linkage) -> list[str]:
        """Name the poses that lie outside their tolerances, and moving pivots that are not the prescribed ones."""
        found, offset = [], self._offset(residuals[1])
        outside = (np.abs(residuals + [[0], [offset]]) > self.zones + MET * self.size).any(axis=0) & (self.weights > 0)
        if self.task.tolerances and outside.any():
            found.append(f"It misses the tolerance of {named_targets(outside, self.noun)}.")
        if self.task.moving_pivots:
            held = [joint for joint in linkage.links[body_of(linkage)] if joint in linkage.pins]
            held.sort(key=lambda joint: joint not in linkage.links[linkage.input])
            arms = np.array([linkage.point(joint) - linkage.point(str(linkage.tracer)) for joint in held])
            wanted = (np.array(self.task.moving_pivots) @ [1, 1j] - self.points[0]) * np.exp(1j * offset / self.lever)
            if len(arms) < len(wanted) or np.abs(arms[: len(wanted)] - wanted).max() > MET * self.size:
                found.append("The moving pivots are not the prescribed ones.")
        return found

    def squared_misses(self, motion: Motion, positions: Positions, rows: IntArray) -> RealArray:
        twists = self._twists(motion.linkage, positions, self.turns[rows])
        return super().squared_misses(motion, positions, rows) + twists**2

    def describe(self, errors: Mapping[str, float], largest: float, unit: str) -> tuple[str, float]:
        (text, share), angle = super().describe(errors, largest, unit), errors["angle_max"]
        return f"{text} The body's angle is up to {amount(angle, '°')} off.", max(share, angle / 90)

    def fit_targets(self, design: Design, bound: float) -> FitTargets:
        """Bound the body's angle too.

        With a bound of 1 mm and poses that span 100 mm, it may be off by 1/50 rad (1.1°), or by its present error if
        that is larger.
        """
        (rows, scales), body = self.fitted_rows(), body_of(design.linkage)

        def misses(motion: Motion, angles: RealArray, offset: RealArray) -> NumberArray:
            positions = motion.at(angles)
            turn = positions.frame(body)[1]
            twist = self.lever * np.angle(turn * (turn[:, :1] * self.turns[rows]).conj())
            return np.stack([positions.joint(str(design.linkage.tracer)) - self.points[rows], twist], axis=1) * scales

        zones = np.array([[bound], [max(bound, math.radians(design.error["angle_max"]) * self.lever)]]) * scales
        return FitTargets(np.radians(design.input_angles)[rows], False, zones, misses)

    def _twists(self, linkage: Linkage, positions: Positions, turns: ComplexArray) -> RealArray:
        """Return the body's angle errors against the wanted `turns`, in mm at the lever arm."""
        body = body_of(linkage)
        return self.lever * np.angle(positions.frame(body)[1] * (link_frames(linkage)[body][1] * turns).conj())

    def _offset(self, twists: RealArray) -> float:
        """Return the least turn of the body on its link that brings all angles into their zones, or comes nearest.

        The angle errors `twists` and the result are in mm, at the lever arm.
        """
        first = self.zones[1, 0]
        if not first:
            return 0.0
        low, high = (-twists - self.zones[1])[self.weights > 0].max(), (self.zones[1] - twists)[self.weights > 0].min()
        return float(np.clip(np.clip(0, low, high) if low <= high else (low + high) / 2, -first, first))


def body_of(linkage: Linkage) -> str:
    """Return the link that carries a motion task's body: the last in the list to hold the tracer."""
    if linkage.tracer is None:
        raise TaskError("The linkage has no tracer, so it guides no body. Name the body's origin as the tracer.")
    return linkage.holders(linkage.tracer)[-1]
