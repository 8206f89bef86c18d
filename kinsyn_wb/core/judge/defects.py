"""The defects of a design, as the planar and the spatial judge both find and word them.

- circuit: a target lies on another circuit, so the mechanism has to be taken apart to reach it.
- branch: a target lies beyond a dead position, at which the input jams.
- order: the targets are met, but not in the order given.
- limit: it breaks one of the task's limits, or another of its demands.

A judge collects a sentence for each in a dictionary, by the defect's name.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from ..arrays import BoolArray, IntArray, RealArray
from ..design import DEFECTS
from ..validation import listed
from ..wording import plural

# A target belongs to another assembly if that misses it by less than this share of the driven assembly's miss. A
# larger share would blame a rough fit for a defect, and a smaller one would hide the defects of inexact designs.
FAR_BETTER = 0.1


def magnitudes(residuals: RealArray) -> RealArray:
    """Return the largest part of each miss, from residuals shaped (parts, ...). It is infinite where they are NaN."""
    misses = np.abs(residuals[0]) if len(residuals) == 1 else np.abs(residuals).max(axis=0)
    return np.where(np.isnan(misses), np.inf, misses)


def in_other_assembly(own: RealArray, other: RealArray, weights: RealArray, exact: float) -> BoolArray:
    """Return which targets the driven assembly does not reach, from its `own` misses and those of the best `other`.

    All are shaped (targets,). A miss is infinite where an assembly does not close, and rounding if under `exact`.
    """
    lost = np.isinf(own)
    # A rough fit may pass nearer to one point in another assembly by chance, so the whole has to be far better.
    weights = weights[~lost]
    if weights @ np.minimum(own, other)[~lost] ** 2 < FAR_BETTER**2 * (weights @ own[~lost] ** 2):
        lost |= (other < FAR_BETTER * own) & (own > exact)
    return lost


def circuit_defect(targets: BoolArray, noun: str) -> dict[str, str]:
    """Return the defect for the targets that lie on another circuit, or nothing if there are none."""
    return {"circuit": f"It has to be taken apart to reach {named_targets(targets, noun)}."} if targets.any() else {}


def branch_defect(targets: BoolArray, noun: str) -> dict[str, str]:
    """Return the defect for the targets that lie beyond a dead position, or nothing if there are none."""
    if not targets.any():
        return {}
    return {"branch": f"The input jams at a dead position on the way to {named_targets(targets, noun)}."}


def order_defect(reached: BoolArray, inputs: RealArray, noun: str) -> dict[str, str]:
    """Return the defect that lists the `reached` targets as they are met, while the input moves towards the last."""
    order: IntArray = np.argsort(inputs[reached] * np.copysign(1, inputs[reached][-1]))
    return {"order": f"It meets the {noun}s in the order {listed(np.flatnonzero(reached)[order] + 1, most=10)}."}


def defects_and_remarks(found: Mapping[str, str], breaches: Iterable[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return a design's `defects` and `remarks`, from the defects `found` and the sentences on its broken limits."""
    sentences = {**found, "limit": " ".join(filter(None, breaches))}
    defects = tuple(defect for defect in DEFECTS if sentences.get(defect))
    return defects, tuple(sentences[defect] for defect in defects)


def named_targets(targets: BoolArray, noun: str) -> str:
    """Return the chosen targets in words, counted from 1: "poses 2 and 4"."""
    return f"{plural(noun, targets.sum())} {listed(np.flatnonzero(targets) + 1)}"
