"""The judge of spatial mechanisms: sphere-sphere dyads, chains of two bodies, RSSR linkages and platforms on five rods.

As in the plane, it trusts nothing but the geometry that it is given. It moves the mechanism from its first position,
measures the miss at each target, and names the defects that `defects` defines.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..arrays import BoolArray, IntArray, RealArray
from ..spatial.designs import SpatialDesign
from ..spatial.legs import Legs, inverses_of, transmission_angles
from ..spatial.model import Chain, Mechanism, Platform, Rssr
from ..spatial.motion import PrescribedMotion, RssrMotion
from ..spatial.poses import Poses
from ..tasks.spatial import PlatformTask, RssrTask, SpatialLimits
from .defects import branch_defect, circuit_defect, defects_and_remarks, in_other_assembly, magnitudes, order_defect
from .goals.base import max_and_rms
from .goals.function import RANGE_SAMPLES
from .size_limits import NO_CRANK, ROUNDING, angle_breach, breaks_lengths, ratio_breach

RSSR_ANGLE, PLATFORM_ANGLE = 30.0, 10.0  # the transmission angles that "auto" asks for
EXACT = 1e-6  # a miss under this is rounding: degrees for an RSSR, and a share of the size for a platform
# A pose belongs to another assembly if that misses it by less than this share of the followed curve's miss. As with
# FAR_BETTER, a larger share would blame a rough fit for a defect.
NEARER = 0.3


def judge_spatial(mechanism: Mechanism, task: Any) -> SpatialDesign:
    """Return the design, with the mechanism's errors and defects. Raises AssemblyError if it cannot be put together.

    A dyad or a chain has no motion of its own. Its error is how far the distance between its balls differs from the
    rod's length at each pose, in mm, and "S" sums the squares of (distance² - length²).
    """
    if isinstance(mechanism, Rssr):
        return _rssr(mechanism, task)
    if isinstance(mechanism, Platform):
        return judge_platforms([mechanism], task)[0]
    motion = PrescribedMotion(mechanism, task)
    points = motion.at(np.arange(len(task.poses)) + 1).points
    spans = np.linalg.norm(np.subtract(*(points[end] for end in motion.rods["rod"])), axis=1)
    misses = spans - mechanism.length
    error = {**max_and_rms(np.abs(misses)), "S": float(np.square(misses * (spans + mechanism.length)).sum())}
    arms = [mechanism.moving, *([mechanism.arm] if isinstance(mechanism, Chain) else [])]
    size = max(mechanism.length, *(math.hypot(*arm) for arm in arms))
    broken = list(_box_breaches(task.limits, size, **vars(mechanism)))
    broken += _length_breaches(task.limits, [mechanism.length], whole=False)
    defects, remarks = defects_and_remarks({}, broken)
    return SpatialDesign(mechanism, error, _plain(misses), size, defects, remarks, (), None, task=task)


def rssr_structural_error(mechanism: Rssr, task: RssrTask) -> tuple[RealArray, RealArray]:
    """Return abscissas and the output's error there in degrees: x for a formula, or the input at each pair."""
    function = task.law
    places, (inputs, outputs) = function.targets[0], function.targets
    if function.range is not None:
        shares = np.linspace(0, 1, RANGE_SAMPLES)
        places, (inputs, outputs) = np.interp(shares, [0, 1], function.range), function.law(shares)
    return places, _centred(RssrMotion(mechanism).output(inputs - inputs[0]) - (outputs - outputs[0]), task)


def judge_platforms(platforms: Sequence[Platform], task: PlatformTask) -> list[SpatialDesign]:
    """Judge platforms together: follow each one's curve of poses both ways, and see where it passes the targets."""
    if not platforms:
        return []
    given = Poses.of(task.poses)
    scale = max(given.size, float(np.median([leg.length for platform in platforms for leg in platform.legs])))
    wanted, starts = given.scaled(1 / scale), Poses.of([platform.pose for platform in platforms]).scaled(1 / scale)
    legs, some = Legs.of([(*platform.legs, platform.strut) for platform in platforms], scale), wanted.thinned(50)
    # Each curve is followed well beyond the length of the way through the poses, but not without end.
    reach = min(1 + 2.5 * np.linalg.norm(some[:-1].twists_to(some[1:]), axis=1).sum(), 20.0)
    twice, ways = np.tile(np.arange(len(platforms)), 2), np.repeat([1, -1], len(platforms))
    with np.errstate(all="ignore"):
        courses = legs[twice, :5].trace_curve(legs.closed(starts, rounds=30)[twice], ways, reach)
        return [
            _platform(platform, task, legs[index], courses[:, twice == index], wanted, scale)
            for index, platform in enumerate(platforms)
        ]


def _platform(
    platform: Platform, task: PlatformTask, legs: Legs, course: Poses, wanted: Poses, scale: float
) -> SpatialDesign:
    """Judge one platform from its `course`, the poses along its curve, shaped (steps, 2 ways).

    The first five `legs` are the rods and the sixth is the strut. They and the poses are in units of `scale` mm.
    """
    closed_poses = legs[:5].closed(wanted, rounds=20)
    steps, lost, met = _passes(legs[:5], course, wanted, closed_poses)
    # A closed curve passes a target both ways round. The way that passes more of them in order is the one meant.
    way = min((0, 1), key=lambda way: (lost[way].sum(), (np.diff(steps[way]) < 0).sum(), steps[way].max()))
    behind, apart = lost[way] & ~lost[1 - way], lost.all(axis=0)
    poses = closed_poses.where(apart & np.isfinite(closed_poses.origins[:, 0]), met[1 - way].where(behind, met[way]))
    # The step nearest to the last target may lie beyond it, and a dead position there does not count.
    passed = [course[: max(steps[way][~lost[way]].max(initial=0), 1), way], poses[~apart]]
    _, wrenches, arms = legs.at(Poses.joined([*passed, course[: steps[1 - way][behind].max(initial=0), 1 - way]]))
    angle = float(transmission_angles(inverses_of(wrenches), arms).min())
    inputs, found = np.nan_to_num(scale * legs.at(poses)[0][:, 5]), circuit_defect(apart, "pose")
    if len(set(np.sign(np.linalg.det(np.nan_to_num(wrenches))))) > 1:
        found["branch"], angle = "The strut jams at a dead position on the way.", 0.0
    elif len(set(np.sign(np.diff(inputs[~apart]).round(9))) - {0}) > 1:
        found.update(order_defect(~apart, inputs, "pose"))
    misses = np.nan_to_num(scale * np.linalg.norm(poses.origins - wanted.origins, axis=1), nan=scale)
    twists = np.linalg.norm(poses.twists_to(wanted)[:, 3:], axis=1)
    error = {**max_and_rms(misses), **max_and_rms(np.degrees(np.nan_to_num(twists, nan=1.0)), "angle_")}
    lengths, limits = [leg.length for leg in platform.legs], task.limits
    size = max(*lengths, *(math.hypot(*leg.moving) for leg in platform.legs))
    broken = list(dict.fromkeys(text for leg in platform.legs for text in _box_breaches(limits, size, **vars(leg))))
    broken += _length_breaches(limits, lengths)
    broken.append(angle_breach(90 if "branch" in found else angle, limits.least_angle(PLATFORM_ANGLE)))
    defects, remarks = defects_and_remarks(found, broken)
    return SpatialDesign(platform, error, _plain(misses), size, defects, remarks, _plain(inputs), angle, task=task)


def _passes(legs: Legs, course: Poses, wanted: Poses, closed_poses: Poses) -> tuple[IntArray, BoolArray, Poses]:
    """Return, for each way along the curve and each target, where the platform passes that target.

    That is the nearest step, whether another assembly comes far nearer, and the nearest pose, each shaped (2 ways,
    targets).
    """
    # Matrices differ by √2 times the angle between them.
    passed, targets = (
        np.concatenate([poses.origins, poses.turns.reshape(*poses.origins.shape[:-1], 9) / math.sqrt(2)], axis=-1)
        for poses in (course, wanted)
    )
    squares = (passed**2).sum(axis=-1)[..., None] - 2 * np.einsum("swi,ti->swt", passed, targets)
    steps = np.nan_to_num(squares, nan=np.inf).argmin(axis=0)
    steps[:, 0] = 0
    met = legs.nearest(course[steps, np.arange(2)[:, None]], wanted)
    own, other = (np.linalg.norm(poses.twists_to(wanted), axis=-1) for poses in (met, closed_poses))
    own = np.nan_to_num(own, nan=np.inf, posinf=np.inf)
    return steps, np.isinf(own) | ((own > EXACT) & (np.fmin(other, own.min(axis=0)) < NEARER * own)), met


def _rssr(rssr: Rssr, task: RssrTask) -> SpatialDesign:
    """Judge an RSSR against its input-output pairs, in both of its assembly modes."""
    motion, (inputs, outputs) = RssrMotion(rssr), task.law.targets
    inputs, outputs = inputs - inputs[0], outputs - outputs[0]
    own, other = ((motion.output(inputs, mode) - outputs + 180) % 360 - 180 for mode in (False, True))
    lost = in_other_assembly(magnitudes(own[None]), magnitudes(other[None]), np.ones(len(own)), EXACT)
    found = circuit_defect(lost, "pair") if motion.cyclic else branch_defect(lost, "pair")
    misses = _centred(np.nan_to_num(np.where(lost, other, own), nan=180), task)
    error = max_and_rms(np.abs(misses if found else rssr_structural_error(rssr, task)[1]))
    last = 360 if task.limits.crank and motion.cyclic else inputs[-1]
    angle = 0.0 if "branch" in found else float(motion.transmission_angle(np.linspace(0, last, RANGE_SAMPLES)).min())
    size = max(rssr.bars)
    broken = [NO_CRANK] if task.limits.crank and not motion.cyclic else []
    broken.append(angle_breach(90 if "branch" in found else angle, task.limits.least_angle(RSSR_ANGLE)))
    broken += _length_breaches(task.limits, rssr.bars)
    broken += _box_breaches(task.limits, size, arm=rssr.input_ball, moving=rssr.output_ball)
    defects, remarks = defects_and_remarks(found, broken)
    return SpatialDesign(rssr, error, _plain(misses), size, defects, remarks, _plain(inputs), angle, task=task)


def _plain(values: RealArray) -> tuple[float, ...]:
    """Return an array as the floats that a design stores. Adding 0.0 turns -0.0 into 0.0."""
    return tuple((values + 0.0).tolist())


def _centred(misses: RealArray, task: RssrTask) -> RealArray:
    """Return an RSSR's misses in degrees, with the output's free zero set where the fitted error is least."""
    misses = (misses + 180) % 360 - 180
    middle = (np.nanmax(misses) + np.nanmin(misses)) / 2 if task.method == "minimax" else np.nanmean(misses)
    return np.asarray(misses - middle)


def _box_breaches(limits: SpatialLimits, size: float, **points: Any) -> Iterator[str]:
    """Yield a sentence for each named ball that lies outside the box of the same name in the limits."""
    for name, point in points.items():
        box = getattr(limits, f"{name}_box", None)
        if box and np.abs(np.clip(point, *box) - point).max() > ROUNDING * size:
            yield f"A ball lies outside {name}_box."


def _length_breaches(limits: SpatialLimits, lengths: Sequence[float], whole: bool = True) -> Iterator[str]:
    """Yield the sentences on the limits of length and, for a `whole` mechanism, of ratio. One may be empty."""
    shortest, longest = min(lengths), max(lengths)
    if limits.link_length and breaks_lengths(shortest, longest, limits.link_length):
        least, most = limits.link_length
        worst = shortest if shortest < least else longest
        yield f"A link is {worst:.4g} mm long, and the limit is {least:g} to {most:g} mm."
    if whole:
        yield ratio_breach(longest / shortest if shortest else math.inf, limits.max_link_ratio)
