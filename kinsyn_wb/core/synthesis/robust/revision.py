"""The least change of the ranges that keeps them behind some planes, by a linear programme.

Moving a nominal value costs nothing to make, so it comes first; more so within its first interval. Shrinking a
tolerance costs far more, and ever more as it goes on, which spreads the loss over many.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...contact.system import System
from ...optional_scipy import needing_scipy

FURTHEST = 4.0  # a nominal value moves by this many of its tolerances at most
FACTORS = (0.01, 0.03, 0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0)  # that scale a tolerance; the cost is linear between
OUTSIDE, SHRINKING, WIDENING = 4.0, 2000.0, 40.0  # costs, beside that of a move inside the first interval
SAFETY = 0.06  # of a plane's swing over the new tolerances, for what is not linear


@dataclass(frozen=True)
class Box:
    """Every parameter's nominal value and tolerances."""

    nominal: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    def at(self, shares: np.ndarray) -> np.ndarray:
        """Values for rows from -1, the lower end, through 0, the nominal value, to +1."""
        return np.asarray(self.nominal + shares * np.where(shares > 0, self.upper, self.lower))

    def samples(self, random: np.random.Generator, count: int) -> np.ndarray:
        """Corners and points inside, in turn."""
        shares = random.random((count, len(self.nominal)))
        shares[::2] = shares[::2].round()
        return np.asarray(self.nominal - self.lower + shares * (self.lower + self.upper))


def revised(system: System, locked: np.ndarray, normals: np.ndarray, offsets: np.ndarray, widen: bool) -> Box | None:
    """None if no ranges lie behind all the planes. Each normal swings by 1 over the first tolerances."""
    with needing_scipy("Revising tolerances"):
        from scipy.optimize import linprog

    count, scales = len(locked), np.maximum(system.lower, system.upper)
    free = ~locked & (scales > 0)
    swings = (1 + SAFETY) * np.where(normals > 0, normals * system.upper, -normals * system.lower)
    factors = [factor for factor in FACTORS if widen or factor <= 1]
    # Each block has a cost, an effect on the planes, and a most for every parameter.
    blocks = [
        (cost, way * normals * scales, most / np.where(free, scales, 1))
        for way, own in ((1, system.upper), (-1, system.lower))
        for cost, most in ((1.0, own), (OUTSIDE, FURTHEST * scales - own))
    ]
    for low, high in zip(factors, factors[1:]):
        gain = (SHRINKING if high <= 1 else WIDENING) * math.log(high / low) / (high - low)
        blocks.append((-gain, swings, np.full(count, high - low)))
    least = np.where(free, factors[0], 1.0)
    found = linprog(
        np.repeat([cost for cost, _, _ in blocks], count),
        np.concatenate([effect for _, effect, _ in blocks], axis=1) if len(normals) else None,
        offsets - swings @ least if len(normals) else None,
        bounds=[(0, most) for _, _, mosts in blocks for most in mosts * free],
        method="highs",
    )
    if not found.success:
        return None
    amounts = found.x.reshape(len(blocks), count)
    moves, factor = (amounts[:2].sum(axis=0) - amounts[2:4].sum(axis=0)) * scales, least + amounts[4:].sum(axis=0)
    # Figures for a drawing: a hundredth of the tolerance is fine enough, and well inside the safety.
    digits = 2 - np.floor(np.log10(np.where(free, scales * factor.clip(max=1), 1) * (1 + 1e-9))).astype(int)
    return Box(
        np.array(
            [
                value if abs(move) < 10.0**-n / 2 else round(value + move, n)
                for value, move, n in zip(system.nominal, moves, digits)
            ]
        ),
        *(
            np.array(
                [
                    size if abs(share - 1) < 1e-6 else round(size * share, n)
                    for size, share, n in zip(sizes, factor, digits)
                ]
            )
            for sizes in (system.lower, system.upper)
        ),
    )
