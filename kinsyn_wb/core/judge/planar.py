"""The one judge: it drives a proposed linkage from its first position, and reports what really happens.

A solver proposes a linkage and the input angle at which it should meet each target. The judge trusts neither the
assembly nor the order. A target that only another assembly meets is a branch defect if the linkage could get there
through a dead position, and a circuit defect if it would have to be taken apart. The errors of such a design are
those of the assemblies that meet its targets, so that an exact solution still shows as exact, beside its defect.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from ..arrays import BoolArray, RealArray
from ..linkage.assembly import Assembly
from ..linkage.circuits import laps, on_own_circuit
from ..linkage.model import Linkage
from ..linkage.motion import Motion
from ..linkage.positions import Positions
from ..results import Design
from ..structure.inversions import kind_of
from ..tasks import LinkageTask
from . import defects
from .defects import FAR_BETTER, defects_and_remarks, magnitudes
from .goals import goal_of
from .motion_limits import broken_motion_limits
from .size_limits import Proportions, broken_limits

EXACT = 1e-9  # a miss below this share of the target's size is rounding


class TargetAssemblies(NamedTuple):
    """The assemblies that meet the targets, shaped (1, targets), and which are `apart`, on another circuit.

    A solver that knows them spares the judge a search for them, which is slow for an Assur group larger than a dyad,
    and may miss one.
    """

    positions: Positions
    apart: BoolArray


class Judge:
    """Measures proposed linkages against one task. Calling it with a linkage returns the `Design`."""

    def __init__(self, task: LinkageTask) -> None:
        self.task = task
        self.goal = goal_of(task)

    def __call__(
        self, linkage: Linkage, input_angles: Sequence[float] | RealArray, assemblies: TargetAssemblies | None = None
    ) -> Design:
        """Drive the linkage to each target, and return its errors, defects and worst transmission angle.

        `input_angles` are degrees from the linkage's position. They need only be right to whole turns, and are ignored
        if the task prescribes the timing. `assemblies` only helps to name the defect of a target that driving does not
        reach.
        """
        motion = Motion(linkage)
        timing = self.goal.schedule(motion)
        timed = timing is not None
        angles = np.array(timing if timed else input_angles, float)
        residuals = self.goal.residuals(motion, motion.at(angles))
        if not timed:
            angles, residuals = self._best_laps(motion, angles, residuals)
        found: dict[str, str] = {}
        reached = np.ones(len(angles), bool)
        if not magnitudes(residuals).max() <= EXACT * self.goal.size:
            residuals, reached, found = self._try_other_assemblies(motion, angles, residuals, assemblies)
        if not timed:
            angles = self._check_order(motion, angles, reached, found)
        first, last = sorted(self.task.reach or (min(angles.min(), 0), max(angles.max(), 0)))
        if not found and not motion.lower - 1e-9 <= first <= last <= motion.upper + 1e-9:
            found["branch"] = "The input jams at a dead position before the end of its range."
        error = self.goal.errors(residuals, motion, None if found else angles)
        if self.task.crank and motion.turns_fully:
            first, last = 0, motion.period
        transmission = 0.0 if "branch" in found else motion.worst_transmission(first, last)[0]
        lengths = Proportions.of(linkage)
        # A dead position on the way is already named, and is not a second defect.
        judged_angle = 90 if "branch" in found else transmission
        limits = broken_limits(self.task, linkage, lengths, motion.turns_fully, judged_angle)
        if not found:
            limits.update(broken_motion_limits(self.task.limits, motion, first, last))
        breaches = [*limits.values(), *self.goal.violations(residuals, error, linkage)]
        names, remarks = defects_and_remarks(found, breaches)
        input_angles = tuple((angles + 0.0).tolist())  # adding 0.0 turns -0.0 into 0.0
        kind = kind_of(linkage, motion.turns_fully)
        return Design(linkage, input_angles, error, names, transmission, lengths.size, kind, remarks, self.task)

    def judge_without_driving(
        self, linkage: Linkage, angles: RealArray, assemblies: TargetAssemblies, beyond: BoolArray
    ) -> Design:
        """Return the design for a linkage with targets known to lie on another circuit, or `beyond` a dead position.

        It is not driven, which is slow for an Assur group larger than a dyad. So it has no transmission angle, and only
        its proportions and pivots are held against the limits.
        """
        standing = cast(Motion, Assembly(linkage))  # with no angles to drive through, a goal reads only its linkage
        found, lengths = self._unreached(assemblies.apart, beyond & ~assemblies.apart), Proportions.of(linkage)
        error = self.goal.errors(self.goal.residuals(standing, assemblies.positions)[:, 0], standing, None)
        names, remarks = defects_and_remarks(found, broken_limits(self.task, linkage, lengths, True, 90).values())
        kind = kind_of(linkage, False)
        return Design(linkage, tuple(angles.tolist()), error, names, 0.0, lengths.size, kind, remarks, self.task)

    def _best_laps(self, motion: Motion, angles: RealArray, residuals: RealArray) -> tuple[RealArray, RealArray]:
        """Move an angle by whole turns where that brings it inside the travel, or nearer its target."""
        if motion.turns_fully and motion.period == 360:
            return angles, residuals
        options = laps(motion, angles)
        for option in options[np.abs(options - angles).max(axis=1) > 1]:
            option_residuals = self.goal.residuals(motion, motion.at(option))
            better = magnitudes(option_residuals) < magnitudes(residuals) - EXACT * self.goal.size
            angles, residuals = np.where(better, option, angles), np.where(better, option_residuals, residuals)
        return angles, residuals

    def _try_other_assemblies(
        self, motion: Motion, angles: RealArray, residuals: RealArray, assemblies: TargetAssemblies | None
    ) -> tuple[RealArray, BoolArray, dict[str, str]]:
        """Look for targets that lie in other assemblies.

        Returns the residuals, taken in those assemblies for such targets; which targets driving the input reaches; and
        the circuit and branch defects of the rest.
        """
        if not assemblies and motion.plan.has_group and self._is_own_assembly(motion, angles, magnitudes(residuals)):
            return residuals, np.ones(len(angles), bool), {}
        others = assemblies.positions if assemblies else motion.alternatives(angles)
        other_residuals = self.goal.residuals(motion, others)
        targets = np.arange(len(angles))
        nearest = magnitudes(other_residuals).argmin(axis=0)
        other_residuals = other_residuals[:, nearest, targets]
        own, other = magnitudes(residuals), magnitudes(other_residuals)
        lost = defects.in_other_assembly(own, other, self.goal.weights, EXACT * self.goal.size)
        if not lost.any():
            return residuals, ~lost, {}
        locked = lost & np.isinf(other)
        same_circuit = locked.copy()
        if assemblies:
            same_circuit |= lost & ~assemblies.apart
        else:
            same_circuit[lost] |= on_own_circuit(motion, angles[lost], others, (nearest[lost], targets[lost]))
        if locked.any():
            at_limit = self.goal.residuals(motion, motion.at(angles.clip(motion.lower, motion.upper)))
            other_residuals = np.where(locked, np.nan_to_num(at_limit, nan=self.goal.size), other_residuals)
        return np.where(lost, other_residuals, residuals), ~lost, self._unreached(lost & ~same_circuit, same_circuit)

    def _is_own_assembly(self, motion: Motion, angles: RealArray, own: RealArray) -> bool:
        """Return whether the few worst misses show that no other assembly is far better, to save a slow search."""
        squares = self.goal.weights * own**2
        if not np.isfinite(squares).all():
            return False
        worst = np.argsort(-squares)[: 2 + len(own) // 30]  # too few only costs the full search
        some = np.full(len(angles), np.nan)
        some[worst] = angles[worst]
        other = magnitudes(self.goal.residuals(motion, motion.alternatives(some))).min(axis=0)
        return bool((self.goal.weights * np.minimum(own, other) ** 2)[worst].sum() >= FAR_BETTER**2 * squares.sum())

    def _check_order(self, motion: Motion, angles: RealArray, reached: BoolArray, found: dict[str, str]) -> RealArray:
        """Unwrap a crank's angles in the direction that meets the targets best, and name any met out of turn."""
        readings = [angles]
        if motion.turns_fully:
            period = motion.period
            wrapped = [angles % period, -(-angles % period)]
            readings = [angles, *wrapped] if np.ptp(angles) <= period else wrapped
        angles = min(readings, key=lambda reading: _steps_back(reading[reached]))
        if _steps_back(angles[reached]):
            found.update(defects.order_defect(reached, angles, self.goal.noun))
        return angles

    def _unreached(self, apart: BoolArray, beyond: BoolArray) -> dict[str, str]:
        return {**defects.circuit_defect(apart, self.goal.noun), **defects.branch_defect(beyond, self.goal.noun)}


def _steps_back(angles: RealArray) -> int:
    """Return how many steps between neighbouring angles go against the direction of the majority."""
    steps = np.diff(angles)
    return int(min((steps > 0).sum(), (steps < 0).sum()))
