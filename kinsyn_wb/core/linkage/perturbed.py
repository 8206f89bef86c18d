"""Batches of linkages that differ only slightly from one whose motion is known.

Following a group by continuation is slow. A neighbour's group is instead corrected from the known state at each angle,
with the known Jacobian. Near a dead position that does not converge, and Newton's method takes over. Its answer counts
only if the Jacobian's determinant keeps its sign, since the assembly beyond a dead position has the other sign.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable

import numpy as np

from .assur_groups import Group
from .constraints import Equations
from .dimensions import Batch, Shifts, link_shapes, shifted
from .model import GROUND
from .motion import Motion
from .positions import Placed, Positions

CLOSED = 1e-8  # the largest gap, over the linkage's size
ROUNDS = 5


class Neighbours:
    """For one row of input angles. The input and the ground's frame must stay as they are."""

    def __init__(self, motion: Motion, angles: np.ndarray) -> None:
        self._motion, self._angles = motion, angles
        self._sides: list[Batch] = []
        self._groups: dict[Group, tuple[np.ndarray, np.ndarray]] = {}  # the state, and the Jacobian's inverse
        if not motion.plan.has_group:
            return
        positions = motion.at(angles)
        frames = {link: positions.frame(link) for link in motion.linkage.links}
        self._turns = frames[motion.linkage.input][1]
        known = Placed(motion.linkage, motion.shapes, motion.plan.owners, frames)
        for step in motion.plan.steps:
            if isinstance(step, Group):
                equations = Equations(known, step.links, step.pairs, motion.size)
                self._groups[step] = step.state(known), np.linalg.pinv(np.nan_to_num(equations.jacobian()))
            self._sides.append(equations.orientation() if isinstance(step, Group) else np.sign(step.side(known)))

    def read(self, reading: Callable[[Positions], Batch], changes: Mapping[str, Any], play: Shifts) -> np.ndarray:
        """What `reading` gives for a batch, as if from `Motion(linkage, changes, play=play).at(angles)`."""
        # A neighbour does not go the same way at a change point.
        if not self._groups or any(np.ptp(side) for side in self._sides):
            return np.asarray(reading(Motion(self._motion.linkage, changes, play=play).at(self._angles)))
        shape = (len(next(iter(changes.values()))), len(self._angles))
        values = self._read(reading, self._place(changes, play), shape)
        sets, steps = np.nonzero(np.isnan(values))
        if len(sets):
            hard = {name: each[sets] for name, each in changes.items()}
            placed = self._place(hard, {hole: each[sets] for hole, each in play.items()}, steps[:, None])
            values[sets, steps] = self._read(reading, placed, (len(sets), 1))[:, 0]
            start = np.abs(self._angles).argmin()
            for onwards in (values[:, start:], values[:, start::-1]):
                onwards[np.isnan(onwards).cumsum(axis=1) > 0] = np.nan
        return values

    def _read(self, reading: Callable[[Positions], Batch], placed: Placed, shape: tuple[int, int]) -> np.ndarray:
        whole = sum(placed.frame(step.links[0])[1] + placed.frame(step.links[0])[0] for step in self._motion.plan.steps)
        return np.where(np.isfinite(whole), reading(Positions(placed, shape)), np.nan)

    def _place(self, changes: Mapping[str, Any], play: Shifts, steps: np.ndarray | None = None) -> Placed:
        """Every set at every angle; or by Newton's method, each at the angle with its number in `steps`."""
        motion, linkage = self._motion, self._motion.linkage
        shapes = shifted(linkage, link_shapes(linkage, changes), play)
        placed = Placed(linkage, shapes, motion.plan.owners, {GROUND: shapes.ground})
        placed.hang(linkage.input, linkage.input_pivot, self._turns if steps is None else self._turns[steps])
        for step, sides in zip(motion.plan.steps, self._sides):
            side = np.ravel(sides)[0]
            if not isinstance(step, Group):
                step.place(placed, side)
            elif steps is None:
                self._correct(step, placed)
            else:
                state, equations = step.place(placed, self._groups[step][0][steps], motion.size)
                step.put(placed, np.where((equations.orientation() == side)[..., None], state, np.nan))
        return placed

    def _correct(self, group: Group, placed: Placed) -> None:
        (state, inverse), size = self._groups[group], self._motion.size
        for remaining in range(ROUNDS, -1, -1):
            group.put(placed, state)
            residuals = Equations(placed, group.links, group.pairs, size).residuals
            still_open = (np.abs(residuals) > CLOSED * size).any(axis=-1, keepdims=True)
            if not remaining or still_open.mean() < 0.02:
                break
            by_angle = residuals.reshape(-1, *residuals.shape[-2:]).transpose(1, 2, 0)
            state = state - (inverse @ by_angle).transpose(2, 0, 1)
        if still_open.any():
            group.put(placed, np.where(still_open, np.nan, state))
