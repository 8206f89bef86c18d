"""Synthesis of a 5-SS platform: from many SS dyads that each fit the poses, choose five that together guide the body.

At each pose, the wrenches of five legs and the strut form a 6 × 6 matrix (see `spatial.legs`). Its determinant must
keep its sign, or the platform passes a singularity. The twist that the legs allow must lead on to the next pose. Its
inverse gives the transmission angles, and the error of the body that the legs' small length errors cause. These tests
screen thousands of choices at once. The judge then traces the whole motion of the best few.
"""

from __future__ import annotations

import math
from itertools import combinations
from typing import Any

import numpy as np

from ...arrays import IntArray, RealArray
from ...judge.spatial import PLATFORM_ANGLE, judge_platforms
from ...numerics.least_squares import Fits
from ...numerics.linear import inverted
from ...progress import Progress
from ...results import Result
from ...spatial.designs import SpatialDesign
from ...spatial.legs import Legs, transmission_angles
from ...spatial.model import Dyad, Platform
from ...spatial.poses import Poses
from ...spatial.sphere_fit import FIXED, LENGTH, MOVING
from ...tasks.spatial import PlatformTask
from ..blocking_limit import STOPPED
from ..fourbar.multistart import DESIGNS
from ..ranking import ROUGH
from .chains import exact_dyads, family, sizes
from .rods import EXACT, RodFit, distinct, searched

SCREENED_POSES = 9  # the poses at which choices are screened; each costs one 6 × 6 inverse for every choice
# The size of the search, which trades time against the chance of a better platform: the dyads to choose from, the
# random choices of five, those of them that are improved by swapping legs, and those that are judged.
POOL, CHOICES, IMPROVED, JUDGED = 70, 2500, 14, 14
APART = 0.12  # in sizes: balls that are closer could not both be built
ALIGNED = 0.5  # the least cosine between the twist at a pose and the way to the next
MIXING = np.linalg.qr(np.cos(np.arange(36.0).reshape(6, 6) ** 2))[0]  # so that no pivot is zero by symmetry


def solve_platform(task: PlatformTask, progress: Progress) -> Result[SpatialDesign]:
    """Return sound platforms, exact if the poses allow it and otherwise the closest, then closer unsound ones."""
    problem = RodFit(task)
    summary: dict[str, Any] = {}
    with np.errstate(all="ignore"):
        strut, exact = _strut(problem), np.zeros((0, LENGTH + 2))
        if len(task.poses) == 7:
            exact, summary = exact_dyads(problem)
        elif len(task.poses) < 7:
            fits = family(problem, 4 * POOL)
            exact = distinct(fits[fits.cost < EXACT], POOL, 0.1, sizes(fits.x)[fits.cost < EXACT]).x
        progress.report(0.2, "Choosing legs")
        designs = _platforms(problem, exact, strut)
        notes = []
        if not any(design.sound for design in designs) and not progress.cancelled():
            fitted = _platforms(problem, _near_fits(problem, progress), strut)
            if len(task.poses) <= 7:
                notes.append("No exact platform that is sound was found, so approximate ones are listed first.")
            designs = [*fitted, *designs[:2]] if any(design.sound for design in fitted) or not designs else designs
    sound = [design for design in designs if design.sound][:DESIGNS]
    much_closer = sound[0].error["rms"] / 2 - 1e-7 * problem.scale if sound else math.inf
    unsound = [design for design in designs if not design.sound and (not sound or design.error["rms"] < much_closer)]
    if not sound:
        notes = [
            "No five legs were found that guide the body through these poses within the limits. Poses that lie closer "
            "together, fewer of them, or wider limits may help."
        ]
    elif sound[0].error["max"] > 2 * ROUGH * problem.scale:
        notes.append(f"No platform meets the poses closely: the best misses by up to {sound[0].error['max']:.3g} mm.")
    return Result(task, (*sound, *unsound[:3]), (STOPPED,) if progress.stopped else tuple(notes), summary)


def _near_fits(problem: RodFit, progress: Progress) -> RealArray:
    """Return approximate dyads to choose from. The best may lie close together, so half-converged ones are added."""
    best = searched(problem, progress, 120, 24)[0]
    others = [distinct(family(problem, 3 * POOL, steps), POOL // 2, 0.15) for steps in (4, 9)]
    return Fits.joined([best[best.excess < 1e-12], *others]).x


def _strut(problem: RodFit) -> Legs:
    """Return the prescribed strut, or else the best of 600 random ones.

    The best is the one whose slowest extension, for a unit of the body's motion, is greatest.
    """
    poses, given = problem.poses.thinned(40), problem.task.strut
    if given:
        fixed, moving = np.array(given)[:, None] / problem.scale - [[problem.centre / problem.scale], [[0, 0, 0]]]
    else:
        random = np.random.default_rng(0)
        moving = random.normal(size=(600, 3)) * random.choice([0, 0.4, 1], (600, 1))
        if problem.task.limits.moving_box:
            moving = moving.clip(problem.low[MOVING], problem.high[MOVING])
        first, last = poses[0].carry(moving), poses[-1].carry(moving)
        way = (last - first) / np.linalg.norm(last - first, axis=1, keepdims=True)
        way = np.nan_to_num(way) + random.normal(size=(600, 3)) * random.choice([0.01, 0.3, 1], (600, 1))
        reach = 1.5 + np.linalg.norm(last - first, axis=1, keepdims=True)
        fixed = first - reach * way / np.linalg.norm(way, axis=1, keepdims=True)
    stretch = Legs(fixed, moving, np.zeros(len(fixed))).at(poses)[0]
    steps = np.linalg.norm(poses[:-1].twists_to(poses[1:]), axis=1, keepdims=True)
    evenness = (np.diff(stretch, axis=0) / steps).min(axis=0) / np.sqrt(1 + (moving**2).sum(axis=1))
    best = int(evenness.argmax())
    return Legs(fixed[[best]], moving[[best]], stretch[:1, best])


def _platforms(problem: RodFit, x: RealArray, strut: Legs) -> list[SpatialDesign]:
    """Return judged platforms for the best choices of five among the dyads `x`, those with the fewest defects first."""
    if len(x) < 5:
        return []
    screen = _LegScreen(problem, x, strut)
    if math.comb(len(x), 5) <= 7 * CHOICES:
        choices = np.array(list(combinations(range(len(x)), 5)))
    else:
        random = np.random.default_rng(0)
        choices = random.random((CHOICES, len(x))).argsort(axis=1)[:, :5]
        choices = np.vstack([list(combinations(range(10), 5)), choices])
        choices = choices[np.argsort(screen.merits(choices))[: 3 * IMPROVED]]
        choices = np.vstack([screen.improved(choices[:IMPROVED]), choices])
    chosen: list[set[int]] = []
    most_shared = 4 if len(x) < 12 else 3  # legs that two listed platforms may have in common
    for choice in map(set, choices[np.argsort(screen.merits(choices))[:400]].tolist()):
        if len(chosen) < JUDGED and all(len(choice & other) <= most_shared for other in chosen):
            chosen.append(choice)
    platforms = filter(None, (_platform(problem, x[sorted(choice)], strut) for choice in chosen))

    def rank(design: SpatialDesign) -> tuple[int, float, float]:
        return len(design.defects), max(design.error["rms"], 1e-7 * problem.scale), -(design.transmission_angle or 0)

    return sorted(judge_platforms(list(platforms), problem.task), key=rank)


def _platform(problem: RodFit, x: RealArray, strut: Legs) -> Platform | None:
    """Return the platform of five dyads, assembled as near to the first pose as they allow, or None if they fail."""
    legs, first = Legs(x[:, FIXED], x[:, MOVING], x[:, LENGTH]), problem.poses[:1]
    start = legs.nearest(legs.closed(first, rounds=20), first)
    if not np.isfinite(start.origins).all():
        return None
    span = float(strut.at(start)[0][0, 0] + strut.lengths[0])
    fixed, moving = problem.centre + problem.scale * strut.fixed[0], problem.scale * strut.moving[0]
    pose = Poses(start.turns, problem.centre + problem.scale * start.origins).rows()[0]
    return Platform(tuple(map(problem.mechanism, x)), Dyad(fixed, moving, problem.scale * span), pose)  # type: ignore[arg-type]


class _LegScreen:
    """Rates choices of five legs from the dyads `x`, by tests at a few poses. A choice is a row of five indices."""

    def __init__(self, problem: RodFit, x: RealArray, strut: Legs) -> None:
        poses = problem.poses.thinned(SCREENED_POSES)
        rods = Legs(*map(np.concatenate, zip((x[:, FIXED], x[:, MOVING], x[:, LENGTH]), vars(strut).values())))
        self.misses, self.wrenches, self.arms = (part.swapaxes(0, 1) for part in rods.at(poses))
        self.misses[-1] = 0
        directions = poses[:-1].twists_to(poses[1:])
        extends = np.sign(np.diff(rods.at(poses)[0][:, -1]).sum())
        self.directions = directions / np.linalg.norm(directions, axis=1, keepdims=True) * extends
        self.limits, self.lengths, self.sizes = problem.task.limits, x[:, LENGTH], np.sqrt(sizes(x))
        self.outside = np.maximum(problem.limits(x), 0).max(axis=1) > 1e-6
        gaps = [np.linalg.norm(ends[:, None] - ends, axis=2) for ends in (rods.fixed, rods.moving)]
        self.crowded = (np.minimum(*gaps) < APART)[:-1, :-1]
        self.same = np.eye(len(x), dtype=bool)

    def merits(self, choices: IntArray) -> RealArray:
        """Return a cost for each choice. Less is better."""
        return np.concatenate([self._merits(some) for some in np.array_split(choices, len(choices) // 500 + 1)])

    def improved(self, choices: IntArray) -> IntArray:
        """Improve each choice by swapping one leg after another for the best that there is, twice round."""
        count = len(self.lengths)
        for leg in [*range(5)] * 2:
            tries = np.repeat(choices[:, None], count, axis=1)
            tries[:, :, leg] = np.arange(count)
            best = self.merits(tries.reshape(-1, 5)).reshape(-1, count).argmin(axis=1)
            choices = tries[np.arange(len(choices)), best]
        return choices

    def _merits(self, choices: IntArray) -> RealArray:
        """Return the costs of one batch of choices.

        A likely defect outweighs all else. Then come the error, crowding, size and transmission angle.
        """
        six = np.column_stack([choices, np.full(len(choices), -1)])
        wrenches, arms, misses = (part[six].swapaxes(1, 2) for part in (self.wrenches, self.arms, self.misses))
        inverses = inverted((wrenches @ MIXING).reshape(-1, 6, 6).transpose(1, 2, 0))
        inverses = MIXING @ inverses.transpose(2, 0, 1).reshape(wrenches.shape)
        angles = transmission_angles(inverses, arms).min(axis=(1, 2))
        twists = inverses[..., 5] / np.linalg.norm(inverses[..., 5], axis=-1, keepdims=True)
        cosines = ((ends * self.directions).sum(axis=-1) for ends in (twists[:, 1:], twists[:, :-1]))
        aligned = np.minimum(*cosines).min(axis=1)
        signs = np.sign(np.linalg.det(np.nan_to_num(wrenches)))
        shifts = np.einsum("cpij,cpj->cpi", inverses, misses)
        shifts -= twists * (shifts * twists).sum(axis=-1, keepdims=True)
        error = np.sqrt(np.square(shifts).sum(axis=-1).mean(axis=1))
        lengths, pairs = self.lengths[choices], (choices[:, :, None], choices[:, None])
        ratio = lengths.max(axis=1) / lengths.min(axis=1) > (self.limits.max_link_ratio or math.inf)
        # The angle is seen at a few poses only and may be worse between them, so a margin is asked for.
        wanted = 1.15 * self.limits.least_angle(PLATFORM_ANGLE) + 0.5
        faults = (signs != signs[:, :1]).any(axis=1) + (ALIGNED - aligned).clip(0) + (aligned < ALIGNED)
        faults += 0.5 * (ratio + self.outside[choices].any(axis=1)) + (1.3 - angles / wanted) * (angles < wanted)
        crowded = self.crowded[pairs].sum(axis=(1, 2)) > 5
        size = self.sizes[choices].max(axis=1)
        merits = 100 * faults + np.log(error + 1e-7) + crowded + 0.3 * np.log(size) - angles / 45
        return np.where(np.isfinite(merits) & (self.same[pairs].sum(axis=(1, 2)) == 5), merits, np.inf)
