"""Move batches of linkages that differ only slightly from one whose motion is known, as tolerance analysis needs.

Following an Assur group by continuation is slow. A perturbed group is instead corrected from the known state at each
angle, with the known Jacobian. Near a toggle position that does not converge, and Newton's method takes over. Its
answer counts only if the Jacobian's determinant keeps its sign, since the assembly beyond a toggle has the other sign.
"""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..arrays import IntArray, NumberArray, RealArray
from .assur_groups import AssurGroup
from .constraints import PairEquations
from .dimensions import Changes, Shifts, link_shapes, shifted
from .model import GROUND
from .motion import Motion
from .positions import PlacedLinks, Positions

CLOSED = 1e-8  # the largest gap that counts as closed, over the linkage's size
ROUNDS = 5  # of cheap corrections, after which what is still open is left to Newton's method

Reading = Callable[[Positions], NumberArray]  # takes what is wanted, such as one joint's place, from positions


class PerturbedMotion:
    """Moves perturbed copies of a linkage to one row of input `angles`, in degrees.

    The perturbations must leave the input's angle and the ground's frame as they are.
    """

    def __init__(self, motion: Motion, angles: RealArray) -> None:
        self._motion, self._angles = motion, angles
        self._modes: list[RealArray] = []
        self._groups: dict[AssurGroup, tuple[RealArray, RealArray]] = {}  # the state, and the Jacobian's inverse
        if not motion.plan.has_group:
            return
        positions = motion.at(angles)
        frames = {link: positions.frame(link) for link in motion.linkage.links}
        self._input_axes = frames[motion.linkage.input][1]
        known = PlacedLinks(motion.linkage, motion.shapes, motion.plan.owners, frames)
        for step in motion.plan.steps:
            if isinstance(step, AssurGroup):
                equations = PairEquations(known, step.links, step.pairs, motion.size)
                self._groups[step] = step.state(known), np.linalg.pinv(np.nan_to_num(equations.jacobian()))
                self._modes.append(equations.orientation())
            else:
                self._modes.append(np.sign(step.assembly_mode(known)))

    def read(self, reading: Reading, changes: Changes, play: Shifts) -> NumberArray:
        """Return `reading(Motion(linkage, changes, play=play).at(angles))`, shaped (sets, angles), but sooner.

        A set is NaN from the first angle at which it does not close, counting outwards from the first position.
        """
        # Dyads alone are quick to solve afresh. A linkage whose assembly mode changes on the way is solved afresh
        # too, because a perturbed copy does not pass a change point in the same way.
        if not self._groups or any(np.ptp(mode) for mode in self._modes):
            return np.asarray(reading(Motion(self._motion.linkage, changes, play=play).at(self._angles)))
        shape = (len(next(iter(changes.values()))), len(self._angles))
        values = self._read(reading, self._place(changes, play), shape)
        sets, steps = np.nonzero(np.isnan(values))
        if len(sets):
            failed = {name: sizes[sets] for name, sizes in changes.items()}
            placed = self._place(failed, {hole: shifts[sets] for hole, shifts in play.items()}, steps[:, None])
            values[sets, steps] = self._read(reading, placed, (len(sets), 1))[:, 0]
            start = np.abs(self._angles).argmin()
            for onwards in (values[:, start:], values[:, start::-1]):
                onwards[np.isnan(onwards).cumsum(axis=1) > 0] = np.nan
        return values

    def _read(self, reading: Reading, placed: PlacedLinks, shape: tuple[int, int]) -> NumberArray:
        """Apply `reading` to the placed links, with NaN wherever some step has not closed."""
        whole = sum(placed.frame(step.links[0])[1] + placed.frame(step.links[0])[0] for step in self._motion.plan.steps)
        return np.where(np.isfinite(whole), reading(Positions(placed, shape)), np.nan)

    def _place(self, changes: Changes, play: Shifts, steps: IntArray | None = None) -> PlacedLinks:
        """Place every set at every angle; or, given `steps`, each set at the angle of that index by Newton's method."""
        motion, linkage = self._motion, self._motion.linkage
        shapes = shifted(linkage, link_shapes(linkage, changes), play)
        placed = PlacedLinks(linkage, shapes, motion.plan.owners, {GROUND: shapes.ground})
        axes = self._input_axes if steps is None else self._input_axes[steps]
        placed.place_link(linkage.input, linkage.input_pivot, axes)
        for step, modes in zip(motion.plan.steps, self._modes):
            mode = np.ravel(modes)[0]
            if not isinstance(step, AssurGroup):
                step.place(placed, mode)
            elif steps is None:
                self._correct(step, placed)
            else:
                state, equations = step.place(placed, self._groups[step][0][steps], motion.size)
                step.set_state(placed, np.where((equations.orientation() == mode)[..., None], state, np.nan))
        return placed

    def _correct(self, group: AssurGroup, placed: PlacedLinks) -> None:
        """Place a group by Newton steps that all use the known linkage's Jacobian, with NaN where it stays open."""
        (state, inverse), size = self._groups[group], self._motion.size
        for remaining in range(ROUNDS, -1, -1):
            group.set_state(placed, state)
            residuals = PairEquations(placed, group.links, group.pairs, size).residuals
            still_open = (np.abs(residuals) > CLOSED * size).any(axis=-1, keepdims=True)
            if not remaining or still_open.mean() < 0.02:  # so few are quicker to leave to Newton's method
                break
            by_angle = residuals.reshape(-1, *residuals.shape[-2:]).transpose(1, 2, 0)
            state = state - (inverse @ by_angle).transpose(2, 0, 1)
        if still_open.any():
            group.set_state(placed, np.where(still_open, np.nan, state))
