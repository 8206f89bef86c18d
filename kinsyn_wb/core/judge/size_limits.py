"""The one definition of the limits on the transmission angle, the ratio of the links and their lengths.

A bar joins two pins of one link, and a tracer arm joins a pin to the tracer (the coupler point). The ratio is the
longest bar or arm over the shortest bar, and the lengths bound the bars alone. The judges and Check get a sentence for
each limit that is broken, and the fitters get constraints from `SizeLimits`. Limits on regions, speeds and torque are
in `motion_limits`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from ..arrays import RealArray
from ..linkage.model import Linkage
from ..tasks import LinkageTask
from .motion_limits import ground_pivots

ROUNDING = 1e-9  # the share by which a limit may be passed, so that a design that lies exactly on it is sound
# With a limit switched off, a fit would run to a dead position or to a link of no length. These stand in for it.
LEAST_FITTED_ANGLE = math.radians(1)
MOST_FITTED_RATIO = 200.0
NO_CRANK = "The input cannot turn fully."


@dataclass(frozen=True)
class Proportions:
    """A linkage's shortest and longest bar in mm, and its `size`, which is its longest bar or tracer arm."""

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
    task: LinkageTask, linkage: Linkage, lengths: Proportions, turns_fully: bool, angle: float, slack: float = ROUNDING
) -> dict[str, str]:
    """Return a sentence for each limit that is passed by more than the share `slack`, by the limit's name.

    `angle` is the worst transmission angle in degrees. A negative `slack` also finds the limits that are only
    just met.
    """
    limits = task.limits
    broken = {}
    if task.crank and not turns_fully:
        broken["crank"] = NO_CRANK
    else:
        broken["min_transmission_angle"] = angle_breach(angle, limits.min_transmission_angle, slack)
    broken["max_link_ratio"] = ratio_breach(lengths.ratio, limits.max_link_ratio, slack)
    if limits.link_length and breaks_lengths(lengths.shortest, lengths.longest, limits.link_length, slack):
        least, most = limits.link_length
        broken["link_length"] = (
            f"The bars are {lengths.shortest:.4g} to {lengths.longest:.4g} mm long, and the limit is {least:g} to "
            f"{most:g} mm."
        )
    if limits.fixed_pivots:
        places = [linkage.joints[joint] for joint in ground_pivots(linkage)]
        gap = max(map(math.dist, places, limits.fixed_pivots))
        if gap > 100 * slack * lengths.size or len(places) < len(limits.fixed_pivots):
            broken["fixed_pivots"] = "The ground pivots are not the prescribed ones."
    return {name: sentence for name, sentence in broken.items() if sentence}


def angle_breach(angle: float, least: float | None, slack: float = ROUNDING) -> str:
    """Return a sentence if the worst transmission angle is under its limit, both in degrees, and otherwise ""."""
    if angle < (least or 0) * (1 - slack):
        return f"The transmission angle falls to {angle:.1f}°, and the limit is {least:g}°."
    return ""


def ratio_breach(ratio: float, most: float | None, slack: float = ROUNDING) -> str:
    """Return a sentence if the ratio of the longest link to the shortest is over its limit, and otherwise ""."""
    if ratio > (most or math.inf) * (1 + slack):
        return f"The longest link is {ratio:.3g} times the shortest, and the limit is {most:g}."
    return ""


def breaks_lengths(shortest: float, longest: float, link_length: Sequence[float], slack: float = ROUNDING) -> bool:
    """Return whether some bar lies outside `link_length`, which is [min, max] in mm."""
    return shortest < link_length[0] * (1 - slack) or longest > link_length[1] * (1 + slack)


@dataclass(frozen=True)
class SizeLimits:
    """The same three limits as a fitter needs them: smooth constraints, whose value is positive where one is broken.

    `angle` is the least transmission angle in radians. `ratio` is the logarithm of the largest ratio, and `lengths`
    holds the logarithms of the least and the greatest length over the fitter's scale. In logarithms both limits are
    linear. The fitter adds its own margin.
    """

    angle: float
    ratio: float
    lengths: tuple[float, float] | None

    @staticmethod
    def scaled(angle: float | None, ratio: float | None, lengths: Sequence[float] | None, scale: float) -> SizeLimits:
        """Convert a task's limits, in degrees and mm, for a fitter whose unit of length is `scale` mm."""
        logarithms = None
        if lengths:
            least, most = (math.log(max(length / scale, 1e-9)) for length in lengths)
            logarithms = (least, most)
        least_angle = max(math.radians(angle or 0), LEAST_FITTED_ANGLE)
        return SizeLimits(least_angle, math.log(ratio or MOST_FITTED_RATIO), logarithms)

    def ratio_excess(self, spans: RealArray, bars: RealArray) -> RealArray:
        """Return the constraint for each span (a bar or a tracer arm) over each bar, shaped (candidates, pairs).

        Both arguments hold logarithms of lengths, with one row for each candidate.
        """
        return (spans[:, :, None] - bars[:, None]).reshape(len(bars), spans.shape[1] * bars.shape[1]) - self.ratio

    def length_excess(self, bars: RealArray) -> list[RealArray]:
        """Return the lower and the upper constraint on the logarithms `bars`, or nothing if lengths are free."""
        return [self.lengths[0] - bars, bars - self.lengths[1]] if self.lengths else []
