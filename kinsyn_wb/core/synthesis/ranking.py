"""Choosing which of a search's designs to offer, and in which order.

Designs are ordered by their error. Where errors tie, as those of exact designs and of cognates do, the less awkward
linkage comes first: the smaller, with more even links and a better transmission angle. Near-copies of a better design
are left out, so that a short list holds real alternatives.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import ComplexArray, IntArray, RealArray
from ..judge.planar import EXACT
from ..judge.size_limits import Proportions
from ..linkage.model import Linkage
from ..results import Design

# Errors over the target's size. Above the first, the user is told that the fit is poor; above the second, the motion
# no longer resembles the target.
ROUGH, USELESS = 0.02, 0.15
ALIKE = 0.22  # linkages are near-copies if every joint is within this share of their size of one of the other's


@dataclass(frozen=True)
class Ranking:
    """How the designs for one target compare.

    `size` is the target's size, in the unit of the errors. `free_length` is the longest link that costs nothing, in mm.
    `stray_weight` weighs leaving a drawn path between its points against missing the points.
    """

    size: float
    free_length: float
    stray_weight: float = 0.0
    unit: str = " mm"  # of the errors and of `size`
    measure: str = "rms"  # the error that was made least
    tolerance: float = 0.0  # errors below this count as equal

    def error(self, design: Design) -> float:
        """Return the error that was fitted, rounded so that exact designs tie, and so do cognates."""
        error = design.error.get("weighted_rms", design.error[self.measure])
        return max(float(f"{max(error, EXACT * self.size):.7g}"), self.tolerance)

    def penalised_error(self, design: Design) -> float:
        """Return the error, increased for straying from the path and for a linkage far larger than its target."""
        error = self.error(design)
        if error > 1e3 * EXACT * self.size:
            error = math.hypot(error, self.stray_weight * design.error.get("stray", 0))
        return error * math.sqrt(max(design.size / self.free_length, 1))

    def awkwardness(self, design: Design) -> float:
        """Return the score that decides between designs of equal error. Lower is better."""
        bulk = design.size / self.size if self.unit == " mm" else 1
        awkward = awkwardness_of(bulk, Proportions.of(design.linkage).ratio, design.transmission_angle)
        return float(awkward + design.error.get("stray", 0) / self.size)

    def order(self, design: Design) -> tuple[float, float]:
        """Return the key by which a list of designs is sorted."""
        return self.error(design), self.awkwardness(design)


def awkwardness_of(bulk: float | RealArray, ratio: float | RealArray, transmission: float | RealArray) -> RealArray:
    """Return a score that is lower for a linkage that is easier to build and to drive.

    `bulk` is its size over its target's, `ratio` its longest link over its shortest, and `transmission` its worst
    transmission angle in degrees. By the weights, doubling the size costs as much as 19° of transmission angle, and
    doubling the ratio as much as 9°. A linkage no larger than its target, or a ratio up to 3, costs nothing.
    """
    return 0.3 * np.log(np.maximum(bulk, 1)) + 0.15 * np.log(np.maximum(ratio / 3, 1)) - transmission / 90


def shortlist(designs: Iterable[Design], ranking: Ranking, count: int) -> list[Design]:
    """Return the best `count` designs that are clearly different from each other, in order of error.

    A design that is more accurate than the best only by being huge or by straying is left out. So is one that is of no
    use for the target, unless the best is hardly better.
    """
    chosen: list[Design] = []
    for design in sorted(designs, key=lambda design: (ranking.penalised_error(design), ranking.awkwardness(design))):
        if len(chosen) == count:
            break
        least = ranking.error(chosen[0] if chosen else design)
        if not least <= ranking.error(design) <= max(USELESS * ranking.size, 1.25 * least):
            continue
        if all(distance(design.linkage, other.linkage) > ALIKE * max(design.size, other.size) for other in chosen):
            chosen.append(design)
    return sorted(chosen, key=ranking.order)


def distance(one: Linkage, other: Linkage) -> float:
    """Return how far a joint of either linkage can be from the nearest joint of the other (Hausdorff), in mm.

    It is infinite if they have different numbers of links or sliders.
    """
    if (len(one.links), len(one.sliders)) != (len(other.links), len(other.sliders)):
        return math.inf
    places = [np.array(list(linkage.joints.values())).view(complex) for linkage in (one, other)]
    gaps = np.abs(places[0] - places[1].T)
    return float(max(gaps.min(axis=0).max(), gaps.min(axis=1).max()))


def best_apart(joints: ComplexArray, merits: RealArray, count: int, apart: float) -> IntArray:
    """Return the rows of the `count` candidates of least merit, passing over any that is near a better one.

    `joints` is shaped (candidates, joints). A candidate is near another if each of its joints is within `apart` times
    that one's size of the same joint there. Candidates whose merit is not finite are never returned.
    """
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
