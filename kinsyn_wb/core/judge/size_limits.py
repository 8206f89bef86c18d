"""A linkage's proportions, and which of a task's limits it breaks."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import combinations

from ..linkage.model import Linkage
from ..tasks import LinkageTask
from .motion_limits import ground_pivots

ROUNDING = 1e-9


@dataclass(frozen=True)
class Proportions:
    """In mm: the shortest and longest bar, which joins two pins of a link, and `size`, which counts tracer arms too."""

    shortest: float
    longest: float
    size: float

    @classmethod
    def of(cls, linkage: Linkage) -> Proportions:
        """Measure a linkage."""
        pins, joints = set(linkage.pins), linkage.joints
        bars, arms = [], [0.0]
        for held in linkage.links.values():
            for one, other in combinations(held, 2):
                if one in pins and other in pins:
                    bars.append(math.dist(joints[one], joints[other]))
                elif {one, other} <= pins | {linkage.tracer}:
                    arms.append(math.dist(joints[one], joints[other]))
        bars = bars or arms[-1:]
        return cls(min(bars), max(bars), max(*bars, *arms))

    @property
    def ratio(self) -> float:
        """The longest bar or tracer arm over the shortest bar."""
        return self.size / self.shortest if self.shortest else math.inf


def broken_limits(
    task: LinkageTask,
    linkage: Linkage,
    lengths: Proportions,
    turns_fully: bool,
    transmission: float,
    slack: float = ROUNDING,
) -> dict[str, str]:
    """A sentence for each limit that is passed by more than the share `slack`. Below zero, those that are just met."""
    limits = task.limits
    broken = {}
    if task.crank and not turns_fully:
        broken["crank"] = "The input cannot turn fully."
    elif transmission < (limits.min_transmission_angle or 0) * (1 - slack):
        broken["min_transmission_angle"] = (
            f"The transmission angle falls to {transmission:.1f}°, and the limit is {limits.min_transmission_angle:g}°."
        )
    if lengths.ratio > (limits.max_link_ratio or math.inf) * (1 + slack):
        broken["max_link_ratio"] = (
            f"The longest link is {lengths.ratio:.3g} times the shortest, and the limit is {limits.max_link_ratio:g}."
        )
    least, most = limits.link_length or (0, math.inf)
    if lengths.shortest < least * (1 - slack) or lengths.longest > most * (1 + slack):
        broken["link_length"] = (
            f"The bars are {lengths.shortest:.4g} to {lengths.longest:.4g} mm long, and the limit is {least:g} to "
            f"{most:g} mm."
        )
    if limits.fixed_pivots:
        places = [linkage.joints[joint] for joint in ground_pivots(linkage)]
        gap = max(map(math.dist, places, limits.fixed_pivots))
        if gap > 100 * slack * lengths.size or len(places) < len(limits.fixed_pivots):
            broken["fixed_pivots"] = "The ground pivots are not the prescribed ones."
    return broken
