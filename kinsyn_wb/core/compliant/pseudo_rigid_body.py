"""The pseudo-rigid-body model: a flexure as rigid links with torsion springs. After Howell, Compliant Mechanisms.

A flexure has the length L and the bending stiffness EI, and its pseudo-rigid link turns by Θ.

- A small-length pivot is a pin at its middle, with a spring of EI / L.
- A cantilever with a force across its tip is a link of γL that ends at the tip, with a spring of γ K_Θ EI / L.
- A fixed-guided segment is two such cantilevers, tip to tip. Where its ends do not stay parallel, it is also bent
  evenly by the angle between them.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays import ComplexArray, RealArray

PIVOT, CANTILEVER, GUIDED = KINDS = ("pivot", "cantilever", "fixed-guided")
GAMMA, K_THETA = 0.8517, 2.68  # the characteristic radius factor γ, and the stiffness coefficient K_Θ
TIP_SLOPE = 1.24  # the angle of a cantilever's tip over Θ: the parametric angle coefficient
STUBBIEST = 2.8  # the least length of a flexure over its thickness, of which its two fillets take up 2
WIDEST = math.radians(63)  # the Θ up to which a cantilever's tip is within 0.5% of its deflection from the elastica's


def cantilever_tip(turn: RealArray) -> ComplexArray:
    """Return the tip, as x + iy, of a unit cantilever along x whose pseudo-rigid link has turned by Θ radians."""
    return 1 - GAMMA + GAMMA * np.exp(1j * turn)


class Flexure(NamedTuple):
    """The model of `copies` equal flexures of one `kind`, each `thickness` times as thick as the mechanism's thinnest.

    `turn` is Θ at each input, and `curl` the angle between the ends of a fixed-guided segment, both in radians.
    """

    kind: str
    length: float
    turn: RealArray
    copies: int = 1
    curl: float | RealArray = 0.0
    thickness: float = 1.0

    def energy(self) -> RealArray:
        """Return the strain energy at each input, divided by the EI of the thinnest flexure."""
        rate = {PIVOT: 1.0, CANTILEVER: GAMMA * K_THETA, GUIDED: 4 * GAMMA * K_THETA}[self.kind]
        return np.asarray(self.copies * self.thickness**3 * (rate * self.turn**2 + self.curl**2) / (2 * self.length))

    def strain(self) -> float:
        """Return the greatest strain in the travel, divided by the thickness of the thinnest flexure."""
        bend = np.abs(self.turn)
        if self.kind != PIVOT:
            bend = (2 if self.kind == GUIDED else 1) * K_THETA * bend * cantilever_tip(bend).real / np.cos(bend)
        return float(np.max(bend + np.abs(self.curl))) * self.thickness / (2 * self.length)


def leaf(length: float, first: RealArray, second: RealArray, copies: int = 1) -> Flexure:
    """Return a segment clamped at both ends, whose link turns by `first` against one and `second` against the other."""
    return Flexure(GUIDED, length, (first + second) / 2, copies, first - second)
