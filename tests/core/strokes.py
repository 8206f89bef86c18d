"""Strokes and force ratios by brute force on the tests' own simulator."""

import numpy as np
from mechanisms import drive, lengths_of

from kinsyn_wb.core.synthesis.fourbar.loop_equations import Loops, linkage_of
from kinsyn_wb.core.synthesis.fourbar.stroke_fit import LOOP

STEPS = 720
DIRECTIONS = np.exp(1j * np.pi * np.arange(90) / 90)[:, None]


def measured(linkage):
    """The stroke, as the greatest width; the force ratio; and the worst transmission angle. NaN for a rocker."""
    curve, angles = drive(linkage, np.linspace(0, 360, STEPS + 1))
    stroke = np.ptp((curve * DIRECTIONS).real, axis=1).max()
    return stroke, stroke / 2 / (np.abs(np.diff(curve)).max() * STEPS / (2 * np.pi)), angles.min()


def raw_hits(candidates, ratio):
    """Which keep the default limits, and are within 10% of a stroke of 1 and of this force ratio."""
    hits = np.zeros(len(candidates), bool)
    for row, x in enumerate(candidates[:, None]):
        if np.abs(LOOP.transmission_cosine(x, np.zeros(1))).max() < 1:
            linkage = linkage_of(LOOP, x, 0j, Loops(x).alpha.item(), Loops(x).beta.item())
            (stroke, force, angle), (bars, arms) = measured(linkage), lengths_of(linkage)
            valid = angle >= 30 and max(*bars, *arms) <= 10 * min(bars)
            hits[row] = valid and abs(stroke - 1) <= 0.1 and abs(force / ratio - 1) <= 0.1
    return hits
