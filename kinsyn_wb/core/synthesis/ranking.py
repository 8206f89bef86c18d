"""Choosing which designs to offer: the accurate, the compact and the clearly different."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..judge.planar import EXACT
from ..judge.size_limits import Proportions
from ..linkage.model import Linkage
from ..results import Design

ROUGH, USELESS = 0.02, 0.15  # errors, over the target's size
ALIKE = 0.22  # linkages are near-copies if every joint is within this share of their size of one of the other's


@dataclass(frozen=True)
class Taste:
    """How designs for one target compare.

    `size` is the target's, and `roomy` the longest link that costs nothing, both in mm. `strictness` weighs straying
    between the points against missing them.
    """

    size: float
    roomy: float
    strictness: float = 0.0
    unit: str = " mm"  # of the errors and of `size`
    measure: str = "rms"  # the error that was made least
    tolerance: float = 0.0  # errors below this count as equal

    def error(self, design: Design) -> float:
        """The error that was fitted. Exact designs tie, and so do cognates, which differ by rounding."""
        error = design.error.get("weighted_rms", design.error[self.measure])
        return max(float(f"{max(error, EXACT * self.size):.7g}"), self.tolerance)

    def burden(self, design: Design) -> float:
        """The error, made worse by straying and by a linkage far larger than its target."""
        error = self.error(design)
        if error > 1e3 * EXACT * self.size:
            error = math.hypot(error, self.strictness * design.error.get("stray", 0))
        return error * math.sqrt(max(design.size / self.roomy, 1))

    def awkwardness(self, design: Design) -> float:
        """What decides between designs of equal error."""
        bulk = design.size / self.size if self.unit == " mm" else 1
        awkward = self.awkward(bulk, Proportions.of(design.linkage).ratio, design.transmission_angle)
        return float(awkward + design.error.get("stray", 0) / self.size)

    @staticmethod
    def awkward(bulk: Any, ratio: Any, transmission: Any) -> Any:
        """From a linkage's size over its target's, its link ratio and its transmission angle. Takes arrays too."""
        return 0.3 * np.log(np.maximum(bulk, 1)) + 0.15 * np.log(np.maximum(ratio / 3, 1)) - transmission / 90

    def order(self, design: Design) -> tuple[float, float]:
        """The key by which lists are sorted."""
        return self.error(design), self.awkwardness(design)


def shortlist(designs: Iterable[Design], taste: Taste, count: int) -> list[Design]:
    """The best few that are clearly different, in order of error.

    A design that is more accurate than the best only by being huge or by straying is left out. So is one that is
    of no use for the target, unless the best is hardly better.
    """
    chosen: list[Design] = []
    for design in sorted(designs, key=lambda design: (taste.burden(design), taste.awkwardness(design))):
        if len(chosen) == count:
            break
        least = taste.error(chosen[0] if chosen else design)
        if not least <= taste.error(design) <= max(USELESS * taste.size, 1.25 * least):
            continue
        if all(distance(design.linkage, other.linkage) > ALIKE * max(design.size, other.size) for other in chosen):
            chosen.append(design)
    return sorted(chosen, key=taste.order)


def distance(one: Linkage, other: Linkage) -> float:
    """How far a joint of either linkage can be from every joint of the other, in mm; infinite for other structures."""
    if (len(one.links), len(one.sliders)) != (len(other.links), len(other.sliders)):
        return math.inf
    places = [np.array(list(linkage.joints.values())).view(complex) for linkage in (one, other)]
    gaps = np.abs(places[0] - places[1].T)
    return float(max(gaps.min(axis=0).max(), gaps.min(axis=1).max()))


def best_apart(joints: np.ndarray, merits: np.ndarray, count: int, apart: float) -> np.ndarray:
    """The rows of the best candidates, passing over any whose joints (candidates, joints) are near a better one's."""
    order = np.argsort(merits)[: np.isfinite(merits).sum()]
    if not apart:
        return order[:count]
    joints = joints[order]
    sizes = np.abs(joints - joints[:, :1]).max(axis=1)
    left = np.ones(len(order), bool)
    chosen: list[int] = []
    while left.any() and len(chosen) < count:
        chosen.append(int(left.argmax()))
        left &= np.abs(joints - joints[chosen[-1]]).max(axis=1) > apart * sizes[chosen[-1]]
    return order[chosen]
