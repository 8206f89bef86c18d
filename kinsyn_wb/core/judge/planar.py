"""The one judge: it drives a proposed linkage from its first position, and reports what really happens.

A solver proposes a linkage and the input angle at which it should meet each target. The judge trusts neither the
assembly nor the order. A target that only another assembly meets is a branch defect if the linkage could get there
through a dead position, and a circuit defect if it would have to be taken apart. The errors of such a design are
those of the assemblies that meet its targets, so that an exact solution still shows as exact, beside its defect.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from ..design import DEFECTS
from ..linkage.assembly import Assembly
from ..linkage.circuits import laps, on_own_circuit
from ..linkage.model import Linkage
from ..linkage.motion import Motion
from ..linkage.positions import Positions
from ..results import Design
from ..structure.inversions import kind_of
from ..tasks import LinkageTask
from ..validation import listed
from .goals import goal_of
from .motion_limits import broken_demands
from .size_limits import Proportions, broken_limits

EXACT = 1e-9  # a miss below this share of the target's size is rounding
FAR_BETTER = 0.1  # another assembly counts as the one meant if it misses by less than this share


class TargetAssemblies(NamedTuple):
    """The assemblies that meet the targets, shaped (1, targets), and which are `apart`, on another circuit.

    A solver that knows them spares the judge a search that is slow for a group, and may miss one.
    """

    positions: Positions
    apart: np.ndarray


class Judge:
    """Judges proposals for one task."""

    def __init__(self, task: LinkageTask) -> None:
        self.task = task
        self.goal = goal_of(task)
        self.aim = self.goal  # TEMPORARY

    def __call__(
        self, linkage: Linkage, input_angles: Sequence[float] | np.ndarray, meant: TargetAssemblies | None = None
    ) -> Design:
        """`input_angles`, in degrees from the linkage's position, need only be right to whole turns.

        `meant` only helps to name the defect of a target that driving does not reach.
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
        if not _misses(residuals).max() <= EXACT * self.goal.size:
            residuals, reached = self._look_elsewhere(motion, angles, residuals, found, meant)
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
        limits = broken_limits(
            self.task, linkage, lengths, motion.turns_fully, 90 if "branch" in found else transmission
        )
        if not found:
            limits.update(broken_demands(self.task.limits, motion, first, last))
        broken = [*limits.values(), *self.goal.violations(residuals, error, linkage)]
        if broken:
            found["limit"] = " ".join(broken)
        defects = tuple(defect for defect in DEFECTS if defect in found)
        return Design(
            linkage,
            tuple((angles + 0.0).tolist()),
            error,
            defects,
            transmission,
            lengths.size,
            kind_of(linkage, motion.turns_fully),
            tuple(found[defect] for defect in defects),
            self.task,
        )

    def turn_down(self, linkage: Linkage, angles: np.ndarray, meant: TargetAssemblies, beyond: np.ndarray) -> Design:
        """A design that is known to have targets on another circuit, or `beyond` a dead position.

        It is not driven, which is slow for a group, so it has no transmission angle, and only its proportions and
        pivots are held against the limits.
        """
        standing = cast(Motion, Assembly(linkage))  # with no angles to drive through, an aim reads only its linkage
        found, lengths = self._unreached(meant.apart, beyond & ~meant.apart), Proportions.of(linkage)
        error = self.goal.errors(self.goal.residuals(standing, meant.positions)[:, 0], standing, None)
        broken = broken_limits(self.task, linkage, lengths, True, 90)
        if broken:
            found["limit"] = " ".join(broken.values())
        kind, remarks = kind_of(linkage, False), tuple(found.values())
        return Design(linkage, tuple(angles.tolist()), error, tuple(found), 0.0, lengths.size, kind, remarks, self.task)

    def _best_laps(self, motion: Motion, angles: np.ndarray, residuals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Move an angle by whole turns where that brings it inside the travel, or nearer its target."""
        if motion.turns_fully and motion.period == 360:
            return angles, residuals
        options = laps(motion, angles)
        for option in options[np.abs(options - angles).max(axis=1) > 1]:
            option_residuals = self.goal.residuals(motion, motion.at(option))
            better = _misses(option_residuals) < _misses(residuals) - EXACT * self.goal.size
            angles, residuals = np.where(better, option, angles), np.where(better, option_residuals, residuals)
        return angles, residuals

    def _look_elsewhere(
        self,
        motion: Motion,
        angles: np.ndarray,
        residuals: np.ndarray,
        found: dict[str, str],
        meant: TargetAssemblies | None,
    ) -> tuple[np.ndarray, np.ndarray]:
        """Name the targets that lie in other assemblies. Gives the gaps there, and which targets driving reaches."""
        if not meant and motion.plan.has_group and self._is_own_assembly(motion, angles, _misses(residuals)):
            return residuals, np.ones(len(angles), bool)
        others = meant.positions if meant else motion.alternatives(angles)
        other_residuals = self.goal.residuals(motion, others)
        targets = np.arange(len(angles))
        nearest = _misses(other_residuals).argmin(axis=0)
        other_residuals = other_residuals[:, nearest, targets]
        own, other = _misses(residuals), _misses(other_residuals)
        lost = np.isinf(own)
        # A rough fit may pass nearer to one point in another assembly by chance, so the whole has to be far better.
        weights = self.goal.weights[~lost]
        if weights @ np.minimum(own, other)[~lost] ** 2 < FAR_BETTER**2 * (weights @ own[~lost] ** 2):
            lost |= (other < FAR_BETTER * own) & (own > EXACT * self.goal.size)
        if not lost.any():
            return residuals, ~lost
        locked = lost & np.isinf(other)
        same_circuit = locked.copy()
        if meant:
            same_circuit |= lost & ~meant.apart
        else:
            same_circuit[lost] |= on_own_circuit(motion, angles[lost], others, (nearest[lost], targets[lost]))
        found.update(self._unreached(lost & ~same_circuit, same_circuit))
        if locked.any():
            at_limit = self.goal.residuals(motion, motion.at(angles.clip(motion.lower, motion.upper)))
            other_residuals = np.where(locked, np.nan_to_num(at_limit, nan=self.goal.size), other_residuals)
        return np.where(lost, other_residuals, residuals), ~lost

    def _is_own_assembly(self, motion: Motion, angles: np.ndarray, own: np.ndarray) -> bool:
        """Whether the few worst misses already show that no other assembly is far better, which is slow to look for."""
        squares = self.goal.weights * own**2
        if not np.isfinite(squares).all():
            return False
        worst = np.argsort(-squares)[: 2 + len(own) // 30]
        some = np.full(len(angles), np.nan)
        some[worst] = angles[worst]
        other = _misses(self.goal.residuals(motion, motion.alternatives(some))).min(axis=0)
        return bool((self.goal.weights * np.minimum(own, other) ** 2)[worst].sum() >= FAR_BETTER**2 * squares.sum())

    def _check_order(
        self, motion: Motion, angles: np.ndarray, reached: np.ndarray, found: dict[str, str]
    ) -> np.ndarray:
        """Unwrap a crank's angles in the direction that meets the targets best, and name any met out of turn."""
        readings = [angles]
        if motion.turns_fully:
            period = motion.period
            readings = [angles] * bool(np.ptp(angles) <= period) + [angles % period, -(-angles % period)]
        angles = min(readings, key=lambda reading: _steps_back(reading[reached]))
        if _steps_back(angles[reached]):
            met = np.flatnonzero(reached)[np.argsort(angles[reached] * math.copysign(1, angles[reached][-1]))] + 1
            found["order"] = f"It meets the {self.goal.noun}s in the order {listed(met, most=10)}."
        return angles

    def _unreached(self, apart: np.ndarray, beyond: np.ndarray) -> dict[str, str]:
        found = {}
        if apart.any():
            found["circuit"] = f"It has to be taken apart to reach {self._name(apart)}."
        if beyond.any():
            found["branch"] = f"The input jams at a dead position on the way to {self._name(beyond)}."
        return found

    def _name(self, targets: np.ndarray) -> str:
        return f"{self.goal.noun}{'s' * int(targets.sum() > 1)} {listed(np.flatnonzero(targets) + 1)}"


def _misses(residuals: np.ndarray) -> np.ndarray:
    """One number per target, infinite where the linkage does not close."""
    misses = np.abs(residuals[0]) if len(residuals) == 1 else np.abs(residuals).max(axis=0)
    return np.where(np.isnan(misses), np.inf, misses)


def _steps_back(angles: np.ndarray) -> int:
    steps = np.diff(angles)
    return int(min((steps > 0).sum(), (steps < 0).sum()))


Meant = TargetAssemblies  # TEMPORARY
