"""The judge of spatial mechanisms. As in the plane, it trusts nothing but the geometry that it is given."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..design import DEFECTS
from ..spatial.designs import SpatialDesign
from ..spatial.legs import Legs, inverses_of, transmission_angles
from ..spatial.model import Chain, Mechanism, Platform, Rssr
from ..spatial.motion import PosedMotion, RssrMotion
from ..spatial.poses import Poses
from ..tasks.spatial import PlatformTask, RssrTask, SpatialLimits
from ..validation import listed
from .goals.base import max_and_rms
from .goals.function import RANGE_SAMPLES
from .planar import FAR_BETTER

RSSR_ANGLE, PLATFORM_ANGLE = 30.0, 10.0  # the transmission angles that "auto" asks for
ROUNDING = 1e-9
NEARER = 0.3  # a pose off the followed curve is the one meant if it misses by less than this share


def judged(mechanism: Mechanism, task: Any) -> SpatialDesign:
    """How well a mechanism does its task. Raises AssemblyError if it cannot be put together."""
    if isinstance(mechanism, Rssr):
        return _rssr(mechanism, task)
    if isinstance(mechanism, Platform):
        return judged_platforms([mechanism], task)[0]
    motion = PosedMotion(mechanism, task)
    points = motion.at(np.arange(len(task.poses)) + 1).points
    spans = np.linalg.norm(np.subtract(*(points[end] for end in motion.rods["rod"])), axis=1)
    misses = spans - mechanism.length
    error = {**max_and_rms(np.abs(misses)), "S": float(np.square(misses * (spans + mechanism.length)).sum())}
    arms = [mechanism.moving, *([mechanism.arm] if isinstance(mechanism, Chain) else [])]
    size = max(mechanism.length, *(math.hypot(*arm) for arm in arms))
    broken = [*_outside(task.limits, size, **vars(mechanism)), *_lengths(task.limits, [mechanism.length], False)]
    return _design(mechanism, task, error, misses, size, {}, broken)


def law_errors(mechanism: Rssr, task: RssrTask) -> tuple[np.ndarray, np.ndarray]:
    """The output's error in degrees, against x for a formula and against the input at each pair."""
    law = task.law
    places, (inputs, outputs) = law.targets[0], law.targets
    if law.range is not None:
        shares = np.linspace(0, 1, RANGE_SAMPLES)
        places, (inputs, outputs) = np.interp(shares, [0, 1], law.range), law.law(shares)
    return places, _zeroed(RssrMotion(mechanism).output(inputs - inputs[0]) - (outputs - outputs[0]), task)


def judged_platforms(platforms: Sequence[Platform], task: PlatformTask) -> list[SpatialDesign]:
    """Follow each platform's curve of poses both ways from where it stands, and see where it passes the targets."""
    if not platforms:
        return []
    given = Poses.of(task.poses)
    scale = max(given.size, float(np.median([leg.length for each in platforms for leg in each.legs])))
    wanted, starts = given.scaled(1 / scale), Poses.of([each.pose for each in platforms]).scaled(1 / scale)
    legs, some = Legs.of([(*each.legs, each.strut) for each in platforms], scale), wanted.thinned(50)
    reach = min(1 + 2.5 * np.linalg.norm(some[:-1].twists_to(some[1:]), axis=1).sum(), 20.0)
    twice, ways = np.tile(np.arange(len(platforms)), 2), np.repeat([1, -1], len(platforms))
    with np.errstate(all="ignore"):
        courses = legs[twice, :5].course(legs.closed(starts, rounds=30)[twice], ways, reach)
        return [
            _platform(each, task, legs[index], courses[:, twice == index], wanted, scale)
            for index, each in enumerate(platforms)
        ]


def _platform(
    platform: Platform, task: PlatformTask, legs: Legs, course: Poses, wanted: Poses, scale: float
) -> SpatialDesign:
    meant = legs[:5].closed(wanted, rounds=20)
    steps, lost, met = _passes(legs[:5], course, wanted, meant)
    # A closed curve passes a target both ways round. The way that passes more of them in order is the one meant.
    way = min((0, 1), key=lambda way: (lost[way].sum(), (np.diff(steps[way]) < 0).sum(), steps[way].max()))
    behind, apart = lost[way] & ~lost[1 - way], lost.all(axis=0)
    poses = meant.where(apart & np.isfinite(meant.origins[:, 0]), met[1 - way].where(behind, met[way]))
    # The step nearest to the last target may lie beyond it, and a dead position there does not count.
    passed = [course[: max(steps[way][~lost[way]].max(initial=0), 1), way], poses[~apart]]
    _, wrenches, arms = legs.at(Poses.joined([*passed, course[: steps[1 - way][behind].max(initial=0), 1 - way]]))
    angle = float(transmission_angles(inverses_of(wrenches), arms).min())
    inputs, found = np.nan_to_num(scale * legs.at(poses)[0][:, 5]), {}
    if apart.any():
        found["circuit"] = f"It has to be taken apart to reach {_named(apart)}."
    if len(set(np.sign(np.linalg.det(np.nan_to_num(wrenches))))) > 1:
        found["branch"], angle = "The strut jams at a dead position on the way.", 0.0
    elif len(set(np.sign(np.diff(inputs[~apart]).round(9))) - {0}) > 1:
        order = np.flatnonzero(~apart)[np.argsort(inputs[~apart] * np.sign(inputs[~apart][-1]))] + 1
        found["order"] = f"It meets the poses in the order {listed(order, most=10)}."
    misses = np.nan_to_num(scale * np.linalg.norm(poses.origins - wanted.origins, axis=1), nan=scale)
    twists = np.linalg.norm(poses.twists_to(wanted)[:, 3:], axis=1)
    error = {**max_and_rms(misses), **max_and_rms(np.degrees(np.nan_to_num(twists, nan=1.0)), "angle_")}
    lengths, limits = [leg.length for leg in platform.legs], task.limits
    size = max(*lengths, *(math.hypot(*leg.moving) for leg in platform.legs))
    broken = list(dict.fromkeys(text for leg in platform.legs for text in _outside(limits, size, **vars(leg))))
    broken += [*_lengths(limits, lengths), *_steep(limits, 90 if "branch" in found else angle, PLATFORM_ANGLE)]
    return _design(platform, task, error, misses, size, found, broken, inputs, angle)


def _passes(legs: Legs, course: Poses, wanted: Poses, meant: Poses) -> tuple[np.ndarray, np.ndarray, Poses]:
    """For each way and target: the nearest step, whether another assembly comes far nearer, and the nearest pose."""
    # Matrices differ by √2 times the angle between them.
    passed, targets = (
        np.concatenate([each.origins, each.turns.reshape(*each.origins.shape[:-1], 9) / math.sqrt(2)], axis=-1)
        for each in (course, wanted)
    )
    squares = (passed**2).sum(axis=-1)[..., None] - 2 * np.einsum("swi,ti->swt", passed, targets)
    steps = np.nan_to_num(squares, nan=np.inf).argmin(axis=0)
    steps[:, 0] = 0
    met = legs.nearest(course[steps, np.arange(2)[:, None]], wanted)
    own, other = (np.linalg.norm(each.twists_to(wanted), axis=-1) for each in (met, meant))
    own = np.nan_to_num(own, nan=np.inf, posinf=np.inf)
    return steps, np.isinf(own) | ((own > 1e-6) & (np.fmin(other, own.min(axis=0)) < NEARER * own)), met


def _rssr(rssr: Rssr, task: RssrTask) -> SpatialDesign:
    motion, (inputs, outputs) = RssrMotion(rssr), task.law.targets
    inputs, outputs, found = inputs - inputs[0], outputs - outputs[0], {}
    own, other = ((motion.output(inputs, side) - outputs + 180) % 360 - 180 for side in (False, True))
    lost = np.isnan(own)
    if np.nansum(np.fmin(own**2, other**2)[~lost]) < FAR_BETTER**2 * np.sum(own[~lost] ** 2):
        lost |= (np.abs(other) < FAR_BETTER * np.abs(own)) & (np.abs(own) > 1e-6)
    if lost.any() and motion.cyclic:
        found["circuit"] = f"It has to be taken apart to reach {_named(lost, 'pair')}."
    elif lost.any():
        found["branch"] = f"The input jams at a dead position on the way to {_named(lost, 'pair')}."
    misses = _zeroed(np.nan_to_num(np.where(lost, other, own), nan=180), task)
    error = max_and_rms(np.abs(misses if found else law_errors(rssr, task)[1]))
    last = 360 if task.limits.crank and motion.cyclic else inputs[-1]
    angle = 0.0 if "branch" in found else float(motion.transmission_angle(np.linspace(0, last, RANGE_SAMPLES)).min())
    size = max(rssr.bars)
    broken = ["The input cannot turn fully."] * bool(task.limits.crank and not motion.cyclic)
    broken += [*_steep(task.limits, 90 if "branch" in found else angle, RSSR_ANGLE), *_lengths(task.limits, rssr.bars)]
    broken += _outside(task.limits, size, arm=rssr.input_ball, moving=rssr.output_ball)
    return _design(rssr, task, error, misses, size, found, broken, inputs, angle)


def _zeroed(misses: np.ndarray, task: RssrTask) -> np.ndarray:
    """The output's zero is free, so it is set where the error is least."""
    misses = (misses + 180) % 360 - 180
    middle = (np.nanmax(misses) + np.nanmin(misses)) / 2 if task.method == "minimax" else np.nanmean(misses)
    return np.asarray(misses - middle)


def _outside(limits: SpatialLimits, size: float, **points: Any) -> Iterator[str]:
    for name, point in points.items():
        box = getattr(limits, f"{name}_box", None)
        if box and np.abs(np.clip(point, *box) - point).max() > ROUNDING * size:
            yield f"A ball lies outside {name}_box."


def _lengths(limits: SpatialLimits, lengths: Sequence[float], whole: bool = True) -> Iterator[str]:
    (least, most), shortest, longest = limits.link_length or (0, math.inf), min(lengths), max(lengths)
    if shortest < least * (1 - ROUNDING) or longest > most * (1 + ROUNDING):
        worst = shortest if shortest < least else longest
        yield f"A link is {worst:.4g} mm long, and the limit is {least:g} to {most:g} mm."
    if whole and longest > shortest * (limits.max_link_ratio or math.inf) * (1 + ROUNDING):
        ratio = longest / shortest
        yield f"The longest link is {ratio:.3g} times the shortest, and the limit is {limits.max_link_ratio:g}."


def _steep(limits: SpatialLimits, angle: float, usual: float) -> Iterator[str]:
    if angle < limits.least_angle(usual) * (1 - ROUNDING):
        yield f"The transmission angle falls to {angle:.1f}°, and the limit is {limits.least_angle(usual):g}°."


def _named(targets: np.ndarray, noun: str = "pose") -> str:
    return f"{noun}{'s' * int(targets.sum() > 1)} {listed(np.flatnonzero(targets) + 1)}"


def _design(
    mechanism: Mechanism,
    task: Any,
    error: dict[str, float],
    misses: np.ndarray,
    size: float,
    found: dict[str, str],
    broken: list[str],
    inputs: Any = (),
    angle: float | None = None,
) -> SpatialDesign:
    found = {**found, **({"limit": " ".join(broken)} if broken else {})}
    defects = tuple(defect for defect in DEFECTS if defect in found)
    remarks = tuple(found[defect] for defect in defects)
    inputs = tuple(np.add(inputs, 0.0).tolist())
    return SpatialDesign(mechanism, error, tuple(misses.tolist()), size, defects, remarks, inputs, angle, task=task)
