"""The least change of the parameter ranges that keeps them behind the planes of failure, by a linear programme.

Moving a nominal value adds nothing to the cost of manufacture, so it is cheapest, and most of all within its original
interval. Shrinking a tolerance costs far more, as the logarithm of the factor, which spreads the loss over many
parameters. The logarithm is made piecewise linear, with one variable for each piece of each parameter.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import BoolArray, RealArray
from ...contact.system import System
from ...optional_scipy import needing_scipy

FURTHEST = 4.0  # a nominal value moves by this many of its tolerances at most
FACTORS = (0.01, 0.03, 0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0)  # that scale a tolerance; the cost is linear between
OUTSIDE, SHRINKING, WIDENING = 4.0, 2000.0, 40.0  # costs, beside that of a move inside the first interval
SAFETY = 0.06  # a margin from each plane, as a share of the tolerances' effect, as the true boundary is curved


@dataclass(frozen=True)
class RangeBox:
    """The box of ranges in parameter space: every parameter's nominal value, and its tolerances below and above."""

    nominal: RealArray
    lower: RealArray
    upper: RealArray

    def at(self, shares: RealArray) -> RealArray:
        """Return the values for rows of `shares`: -1 is the lower end, 0 the nominal value, and +1 the upper end."""
        return np.asarray(self.nominal + shares * np.where(shares > 0, self.upper, self.lower))

    def samples(self, random: np.random.Generator, count: int) -> RealArray:
        """Return `count` random rows of values, which are corners of the box and points inside it by turns."""
        shares = random.random((count, len(self.nominal)))
        shares[::2] = shares[::2].round()
        return np.asarray(self.nominal - self.lower + shares * (self.lower + self.upper))


def revised(system: System, locked: BoolArray, normals: RealArray, offsets: RealArray, widen: bool) -> RangeBox | None:
    """Return the cheapest ranges behind all the planes, or None. With `widen`, tolerances may also grow.

    The planes are those of `critical.FailureBoundary`, scaled so that |normal| · (the original tolerances) is 1.
    """
    with needing_scipy("Revising tolerances"):
        from scipy.optimize import linprog

    count, scales = len(locked), np.maximum(system.lower, system.upper)
    free = ~locked & (scales > 0)
    effects = (1 + SAFETY) * np.where(normals > 0, normals * system.upper, -normals * system.lower)
    factors = [factor for factor in FACTORS if widen or factor <= 1]
    # Each block of variables has a cost, an effect on the planes, and an upper bound for every parameter.
    blocks = [
        (cost, way * normals * scales, most / np.where(free, scales, 1))
        for way, own in ((1, system.upper), (-1, system.lower))
        for cost, most in ((1.0, own), (OUTSIDE, FURTHEST * scales - own))
    ]
    for low, high in zip(factors, factors[1:]):
        gain = (SHRINKING if high <= 1 else WIDENING) * math.log(high / low) / (high - low)
        blocks.append((-gain, effects, np.full(count, high - low)))
    least = np.where(free, factors[0], 1.0)
    found = linprog(
        np.repeat([cost for cost, _, _ in blocks], count),
        np.concatenate([effect for _, effect, _ in blocks], axis=1) if len(normals) else None,
        offsets - effects @ least if len(normals) else None,
        bounds=[(0, most) for _, _, mosts in blocks for most in mosts * free],
        method="highs",
    )
    if not found.success:
        return None
    amounts = found.x.reshape(len(blocks), count)
    moves, factor = (amounts[:2].sum(axis=0) - amounts[2:4].sum(axis=0)) * scales, least + amounts[4:].sum(axis=0)
    # Figures for a drawing: a hundredth of the tolerance is fine enough, and well inside the safety.
    digits = 2 - np.floor(np.log10(np.where(free, scales * factor.clip(max=1), 1) * (1 + 1e-9))).astype(int)
    columns = zip(system.nominal, system.lower, system.upper, moves, factor, digits)
    return RangeBox(*map(np.array, zip(*(_rounded(*column) for column in columns))))


def _rounded(nominal: float, lower: float, upper: float, move: float, factor: float, digits: int) -> list[float]:
    """Return one parameter's new nominal value and tolerances. What does not change keeps all its digits."""
    moved = nominal if abs(move) < 10.0**-digits / 2 else round(nominal + move, digits)
    return [moved, *(size if abs(factor - 1) < 1e-6 else round(size * factor, digits) for size in (lower, upper))]
