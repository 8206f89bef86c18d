"""The design equation of a rod between two moving bodies, and the alternating sphere fits of Zhauyt et al. (2025).

Body 1 turns about the fixed ball A by the rotation T₁. Body 2 has the rotation T₂ and the origin D. The rod has the
length R, and its ends are b in body 1's frame and c in body 2's. The vector v along it, and the sum to minimise, are

    v = A + T₁ b − D − T₂ c,    and    S = Σ (|v|² − R²)².

With two of A, b and c held, the third is the centre of a sphere through points that are known in its own frame, and the
best centre and R follow from linear equations. A sweep fits each point in turn, and never raises S.

A candidate is the row [A, b, c, R], with the columns FIXED, ARM, MOVING and LENGTH. A dyad has b held at 0.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import RealArray
from ..numerics.linear import solve_positive
from .poses import Poses

FIXED, ARM, MOVING, LENGTH = slice(0, 3), slice(3, 6), slice(6, 9), 9
POINTS = {"fixed": FIXED, "arm": ARM, "moving": MOVING}


@dataclass(frozen=True)
class RodEquations:
    """The equation v = `maps` [A, b, c] − `origins` at each position, with `maps` shaped (positions, 3, 9)."""

    maps: RealArray
    origins: RealArray

    @classmethod
    def of(cls, poses: Poses, orientations: RealArray | None = None) -> RodEquations:
        """Make the equations for the second body's `poses` and, for a chain, the first body's rotation matrices."""
        identity = np.broadcast_to(np.eye(3), poses.turns.shape)
        maps = np.concatenate([identity, identity if orientations is None else orientations, -poses.turns], axis=2)
        return cls(maps, poses.origins)

    def __len__(self) -> int:
        return len(self.origins)

    def __getitem__(self, rows: Any) -> RodEquations:
        return RodEquations(self.maps[rows], self.origins[rows])

    def vectors(self, x: RealArray) -> RealArray:
        """Return v, shaped (candidates, positions, 3)."""
        flat = np.einsum("cj,kj->ck", x[:, :LENGTH], self.maps.reshape(-1, LENGTH))
        return np.asarray(flat.reshape(len(x), len(self), 3) - self.origins)

    def misses(self, x: RealArray) -> RealArray:
        """Return the length errors |v| − R, shaped (candidates, positions)."""
        return np.asarray(np.sqrt(_squares(self.vectors(x))) - x[:, LENGTH, None])

    def total(self, x: RealArray) -> RealArray:
        """Return S for each candidate."""
        return np.asarray(np.square(_squares(self.vectors(x)) - x[:, LENGTH, None] ** 2).sum(axis=1))

    def swept(self, x: RealArray, points: list[slice], free_length: bool) -> RealArray:
        """Return the candidates after one sphere fit for each of the `points`. R is fitted too if `free_length`."""
        for point in points:
            x = self._fitted(x, point, free_length)
        return x

    def _fitted(self, x: RealArray, point: slice, free_length: bool) -> RealArray:
        """Return the candidates with one point moved to the centre of its best sphere, wherever that lowers S."""
        # Seen from the point's own frame, the other end of the rod lies at -`local` from the present centre.
        local = np.einsum("cni,nij->cnj", self.vectors(x), self.maps[:, :, point])
        squares = _squares(local)
        gaps = squares - x[:, LENGTH, None] ** 2
        spread = local - local.mean(axis=1, keepdims=True) if free_length else local
        matrices = spread.swapaxes(1, 2) @ spread
        # Points in one plane leave the centre free along its normal. There it stays where it is.
        matrices += (1e-12 * np.trace(matrices, axis1=1, axis2=2)[:, None, None] + 1e-300) * np.eye(3)
        shift = -0.5 * solve_positive(matrices, np.einsum("cni,cn->ci", spread, gaps))
        best, least = x, np.square(gaps).sum(axis=1)
        # With R prescribed the fit is not linear, so that step may be too long.
        for share in (1,) if free_length else (1, 0.3, 0.05):
            trial, squares = x.copy(), _squares(local + share * shift[:, None])
            trial[:, point] += share * shift
            if free_length:
                trial[:, LENGTH] = np.sqrt(squares.mean(axis=1))
            total = np.square(squares - trial[:, LENGTH, None] ** 2).sum(axis=1)
            best, least = np.where((total < least)[:, None], trial, best), np.fmin(total, least)
        return best


def _squares(vectors: RealArray) -> RealArray:
    return np.einsum("...i,...i->...", vectors, vectors)
