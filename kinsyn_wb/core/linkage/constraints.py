"""The constraint equations of pins and sliders, with their derivatives.

Each pair is one complex equation. A pin's is the gap between its two holes. A slider's has the angle between its two
links as the real part, and the gap across the track as the imaginary part. The unknowns are x, y and the angle of each
link of a group. Newton's method, velocities and accelerations all solve the same Jacobian.

With pins alone, the Jacobian's columns for x and y are constant. Summing the pairs round each loop then leaves a system
in the angles only, a third of the size.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, ComplexArray, RealArray
from ..numerics.linear import solve_each
from .positions import LinkRates, PlacedLinks


class Pair(NamedTuple):
    """A lower pair between `link` and `other`: the pin at `joint`, or else the slider with the index `slider`."""

    link: str
    other: str
    joint: str | None = None
    slider: int = -1


class PairEquations:
    """The equations of the pairs that hold some links, evaluated where `placed` has those links.

    `residuals` is shaped (sets, steps, 2 × pairs), with the real parts first, in mm: a slider's angle is multiplied by
    `size`. For each pair, `arms` has the vectors from its two links' origins to their points of the pair, and `gaps`
    the vector between those points. `across` is None for a pin, and the conjugate of the track's direction for a
    slider.
    """

    def __init__(self, placed: PlacedLinks, links: Sequence[str], pairs: Sequence[Pair], size: float) -> None:
        self.links, self.pairs, self.size = links, pairs, size
        self.arms: list[tuple[ComplexArray, ComplexArray]] = []
        self.gaps: list[ComplexArray] = []
        self.across: list[ComplexArray] = []
        residuals = []
        for pair in pairs:
            (origin, axis), (other_origin, other_axis) = placed.frame(pair.link), placed.frame(pair.other)
            if pair.joint is None:
                point, direction = placed.local_track(pair.slider, pair.link)
                other_point, other_direction = placed.local_track(pair.slider, pair.other)
                across = np.conj(other_axis * other_direction)
            else:
                point, other_point = (placed.shapes.joints[link][pair.joint] for link in pair[:2])
                across = None
            arm, other_arm = axis * point, other_axis * other_point
            gap = origin + arm - other_origin - other_arm
            self.arms.append((arm, other_arm))
            self.gaps.append(gap)
            self.across.append(across)
            if across is not None:
                gap = size * np.angle(axis * direction * across) + 1j * (gap * across).imag
            residuals.append(gap)
        self.residuals = _real_rows(residuals)
        self._loops = _loops_of(tuple(links), tuple(pairs))

    def solve(self, changes: RealArray, where: BoolArray | None = None) -> RealArray:
        """Return the moves of the links, shaped (sets, steps, 3 × links), that change the residuals by `changes`.

        They are 0 outside the mask `where`, and NaN at a singular position.
        """
        shape, count = self.residuals.shape, len(self.links)
        changes = np.broadcast_to(changes, shape).reshape(-1, shape[-1])
        rows = slice(None) if where is None or where.all() else np.flatnonzero(where)
        moves = np.zeros((len(changes), 3 * count))
        if self._loops is None:
            moves[rows] = solve_each(self.jacobian().reshape(len(changes), shape[-1], 3 * count)[rows], changes[rows])
        else:
            (loops, paths, ends), (levers, matrix) = self._loops, self._angular
            gaps = np.ascontiguousarray(changes[rows].T).reshape(2, len(self.pairs), -1)
            closing = np.einsum("kp,rpn->rkn", loops, gaps).reshape(len(matrix), -1)
            rotations = solve_each(matrix[:, :, rows].transpose(2, 0, 1), closing.T).T
            gaps = gaps.copy()
            for lever, (row, _, link, _) in zip(levers, ends):
                gaps[:, row] -= lever[:, rows] * rotations[link]
            shifts = np.einsum("lp,rpn->rln", paths, gaps)
            moves[rows] = np.concatenate([shifts, rotations[None]]).T.reshape(-1, 3 * count)
        return moves.reshape(*shape[:-1], 3 * count)

    def orientation(self) -> RealArray:
        """Return the sign of the Jacobian's determinant, which changes only at a singular position.

        A group with redundant pairs has no determinant, and gives 1.
        """
        shape = self.residuals.shape
        if shape[-1] != 3 * len(self.links):
            return np.ones(shape[:-1])
        matrices = self.jacobian() if self._loops is None else self._angular[1].transpose(2, 0, 1)
        return np.asarray(np.sign(np.linalg.det(matrices)).reshape(shape[:-1]))

    @cached_property
    def _angular(self) -> tuple[RealArray, RealArray]:
        """The system in the angles alone, for pinned links at n = sets × steps positions.

        The first array, shaped (ends, 2, n), says how far each end of a pair moves in x and y when its link turns. The
        second, shaped (2 × loops, links, n), says how far that opens each loop.
        """
        assert self._loops
        (loops, _, ends), shape = self._loops, self.residuals.shape[:-1]
        levers = np.empty((len(ends), 2, *shape))
        for index, (row, end, _, sign) in enumerate(ends):
            arm = self.arms[row][end]
            levers[index, 0], levers[index, 1] = -sign * arm.imag, sign * arm.real
        levers = levers.reshape(len(ends), 2, -1)
        matrix = np.zeros((2, len(loops), len(self.links), levers.shape[-1]))
        for lever, (row, _, link, _) in zip(levers, ends):
            matrix[:, :, link] += loops[:, row, None] * lever[:, None]
        return levers, matrix.reshape(2 * len(loops), len(self.links), -1)

    def jacobian(self) -> RealArray:
        """Return the residuals' derivatives by x, y and the angle of each link: (sets, steps, 2 × pairs, 3 × links)."""
        matrix = np.zeros((*self.residuals.shape[:-1], len(self.pairs), 3 * len(self.links)), complex)
        for row, pair in enumerate(self.pairs):
            across = self.across[row]
            for link, arm, sign in zip(pair[:2], self.arms[row], (1, -1)):
                if link not in self.links:
                    continue
                entries = [1, 1j, 1j * arm]
                if across is not None:
                    lever = arm if sign > 0 else arm + self.gaps[row]
                    entries = [1j * across.imag, 1j * across.real, self.size + 1j * (lever * across).real]
                for column, entry in enumerate(entries, 3 * self.links.index(link)):
                    matrix[..., row, column] = sign * entry
        return np.concatenate([matrix.real, matrix.imag], axis=-2)

    def add_rates(self, rates: LinkRates) -> None:
        """Add these links' velocities and accelerations to `rates`, which has those of the links placed before."""
        rates.update(dict.fromkeys(self.links, (0j, 0.0, 0j, 0.0)))
        for order in (1, 2):
            drift = _real_rows([self._derivative(row, rates, order) for row in range(len(self.pairs))])
            solved = self.solve(-drift)
            for index, link in enumerate(self.links):
                x, y, angular = (solved[..., 3 * index + part] for part in range(3))
                rates[link] = (x + 1j * y, angular, 0j, 0.0) if order == 1 else (*rates[link][:2], x + 1j * y, angular)

    def _derivative(self, row: int, rates: LinkRates, order: int) -> ComplexArray:
        """Return the first or second time derivative of one pair's equation.

        For each of its two links, v and a are the velocity and acceleration of the origin, and w and e the angular
        ones.
        """
        (v1, w1, a1, e1), (v2, w2, a2, e2) = (rates[link] for link in self.pairs[row][:2])
        (arm1, arm2), gap, across = self.arms[row], self.gaps[row], self.across[row]
        velocity = v1 + 1j * w1 * arm1 - v2 - 1j * w2 * arm2
        if order == 1:
            if across is None:
                return velocity
            return self.size * (w1 - w2) + 1j * ((velocity - 1j * w2 * gap) * across).imag
        acceleration = a1 + (1j * e1 - w1**2) * arm1 - a2 - (1j * e2 - w2**2) * arm2
        if across is None:
            return acceleration
        on_track = acceleration - 2j * w2 * velocity - (1j * e2 + w2**2) * gap  # less the Coriolis and frame terms
        return self.size * (e1 - e2) + 1j * (on_track * across).imag


class _Loops(NamedTuple):
    """The constant matrices that reduce the equations of pinned links to a system in their angles.

    `loops`, shaped (loops, pairs), sums the gaps so that the links' translations drop out. `paths`, shaped (links,
    pairs), gives those translations afterwards. Each of `ends` has a pair's row, which of its two links is meant, that
    link's index in the group, and its sign.
    """

    loops: RealArray
    paths: RealArray
    ends: list[tuple[int, int, int, int]]


@lru_cache(maxsize=256)
def _loops_of(links: tuple[str, ...], pairs: tuple[Pair, ...]) -> _Loops | None:
    """Return the reduction to angles, or None unless the links are held by pins alone, and by enough of them."""
    if not links or 2 * len(pairs) < 3 * len(links) or any(pair.joint is None for pair in pairs):
        return None
    ends = [
        (row, end, links.index(link), 1 - 2 * end)
        for row, pair in enumerate(pairs)
        for end, link in enumerate(pair[:2])
        if link in links
    ]
    signs = np.zeros((len(pairs), len(links)))
    for row, _, link, sign in ends:
        signs[row, link] = sign
    return _Loops(np.linalg.svd(signs)[0][:, len(links) :].T, np.linalg.pinv(signs), ends)


def _real_rows(values: Sequence[ComplexArray]) -> RealArray:
    """Stack complex values along a new last axis, as all their real parts and then all their imaginary parts."""
    stacked = np.stack(np.broadcast_arrays(*values), axis=-1)
    return np.concatenate([stacked.real, stacked.imag], axis=-1)
