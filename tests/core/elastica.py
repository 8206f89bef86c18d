"""The exact large deflection of a cantilever of length 1 along x, under a force along y at its tip."""

import numpy as np
from scipy.special import ellipe, ellipeinc, ellipk, ellipkinc

from kinsyn_wb.core.compliant.pseudo_rigid_body import WIDEST, cantilever_tip


def tip_of(slope):
    """The tip as x + iy, and the load F L² / EI, for the tip's slope in radians. By elliptic integrals."""
    m = (1 + np.sin(slope)) / 2
    start = np.arcsin(1 / np.sqrt(2 * m))
    root = ellipk(m) - ellipkinc(start, m)
    return np.sqrt(2 * np.sin(slope)) / root + 1j * (1 - 2 * (ellipe(m) - ellipeinc(start, m)) / root), root**2


def tip_miss():
    """The furthest that the pseudo-rigid link's tip is from the true path, as a share of the deflection."""
    path = tip_of(np.radians(np.linspace(0.5, 88, 40_000)))[0]
    tips = cantilever_tip(np.linspace(0.05, WIDEST, 60))
    return (np.abs(tips[:, None] - path).min(axis=1) / np.abs(tips - 1)).max()
