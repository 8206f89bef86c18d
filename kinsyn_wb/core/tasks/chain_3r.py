"""The 3R chain that a user may give with five poses: an arm on the ground, a forearm, and the body at its wrist.

Its three revolute joints are the base, the elbow and the wrist, each [x, y] in mm at the first pose. This module checks
that it reaches every pose, and finds where its joints are at each. Two further links then make it a six-bar.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from .. import validation
from ..arrays import BoolArray, ComplexArray, IntArray, NumberArray
from ..errors import TaskError
from ..wording import plural

JOINTS = ("base", "elbow", "wrist")
POSES = 5
SLACK = 1e-9  # the share of the chain's length that is put down to rounding


def checked_chain(value: Any, poses: Sequence[Sequence[float]]) -> tuple[tuple[float, ...], ...]:
    """Return the chain's three joints, if they differ and can carry the body to each of five poses."""
    what = "the [x, y] of the base, the elbow and the wrist, where they are at the first pose"
    rows = validation.items(value, "chain", what, 100)
    if len(rows) != len(JOINTS):
        raise TaskError(f"chain has {len(rows)} {plural('joint', len(rows))}. Give three: {what}.")
    chain = tuple(validation.row(row, ("x", "y"), f"The {name} of the chain") for name, row in zip(JOINTS, rows))
    if len(poses) != POSES:
        advice = f"Add {POSES - len(poses)}" if len(poses) < POSES else f"Remove {len(poses) - POSES}"
        raise TaskError(
            f"A chain needs exactly five poses, and there are {len(poses)}. {advice}, or do without it and search for "
            "a six-bar."
        )
    base, elbow, wrist = points = np.array(chain) @ [1, 1j]
    arm, forearm, spans = abs(elbow - base), abs(wrist - elbow), np.abs(wrists(chain, poses) - base)
    for (one, here), (other, there) in combinations(zip(JOINTS, points), 2):
        if abs(here - there) <= 1e3 * SLACK * spans.max():
            raise TaskError(f"The {one} and the {other} of the chain are at the same place. Move one.")
    far, near = spans > (arm + forearm) * (1 + SLACK), spans < max(abs(arm - forearm) * (1 - SLACK), SLACK * arm)
    if far.any():
        raise TaskError(
            f"{_unreached(far, spans.max())}, and it stretches to {arm + forearm:.4g} mm. Move the elbow outwards, or "
            "the base nearer."
        )
    if near.any():
        raise TaskError(
            f"{_unreached(near, spans.min())}, and it folds to {abs(arm - forearm):.4g} mm. Move the base further from "
            "the poses."
        )
    return chain


def _unreached(missed: BoolArray, span: float) -> str:
    poses = f"{plural('pose', missed.sum())} {validation.listed(np.flatnonzero(missed) + 1)}"
    return f"The chain cannot reach {poses}: its wrist has to be {span:.4g} mm from its base"


def wrists(chain: Sequence[Sequence[float]], poses: Sequence[Sequence[float]]) -> ComplexArray:
    """Return where the body takes the wrist at each pose, as x + iy."""
    table = np.array(poses)
    origins, turns = table[:, :2] @ [1, 1j], np.exp(1j * np.radians(table[:, 2] - table[0, 2]))
    return np.asarray(origins + turns * (complex(*chain[2]) - origins[0]))


def elbows(
    chain: Sequence[Sequence[float]], poses: Sequence[Sequence[float]], modes: NumberArray | IntArray | int = 1
) -> ComplexArray:
    """Return the elbow at each pose, or NaN out of reach. Where `modes` is -1, it bends the other way."""
    base, elbow, wrist = (complex(*joint) for joint in chain)
    spans, arm = wrists(chain, poses) - base, abs(elbow - base)
    mode = 1 if ((elbow - base) * (wrist - base).conjugate()).imag >= 0 else -1
    with np.errstate(all="ignore"):
        cosine = (arm**2 + np.abs(spans) ** 2 - abs(wrist - elbow) ** 2) / (2 * arm * np.abs(spans))
        bend = np.arccos(np.where(np.abs(cosine) < 1 + 1e3 * SLACK, cosine.clip(-1, 1), np.nan))
        found = base + arm * spans / np.abs(spans) * np.exp(1j * mode * modes * bend)
    # The cosine loses half the digits of a chain that starts out straight.
    return np.append(elbow, found[1:])


def starting_chain(poses: Sequence[Sequence[float]]) -> list[tuple[float, float]]:
    """Return a chain to begin from. It reaches all poses, its links are equal, and its base is inside their arc."""
    origins = np.array([complex(*pose[:2]) for pose in poses] or [0j])
    middle = origins.mean()
    inwards = (origins[0] + origins[-1]) / 2 - middle
    # The base stands well outside the poses' spread, and links of 0.7 of the longest span never have to lie straight.
    base = middle + (1.5 * np.abs(origins - middle).max() or 100) * (inwards / abs(inwards) if inwards else -1j)
    span, length = origins[0] - base, 0.7 * np.abs(origins - base).max()
    elbow = base + length * span / abs(span) * np.exp(1j * np.arccos(abs(span) / (2 * length)))
    digits = 2 - int(np.floor(np.log10(length)))
    return [(round(float(z.real), digits), round(float(z.imag), digits)) for z in (base, elbow, origins[0])]
