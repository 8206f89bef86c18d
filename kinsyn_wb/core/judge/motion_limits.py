"""The limits that hold over a whole motion: regions, and upper bounds on speed, acceleration and input torque.

The working range is sampled, and a link is taken as the convex hull of its joints. The scores that a Pareto search
compares are measured here too, since they use the same point and the same load.
"""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import combinations

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..linkage.dimensions import dimensions
from ..linkage.model import GROUND, Linkage
from ..linkage.motion import Motion
from ..numerics.regions import Region, left_of
from ..results import Design
from ..tasks import Limits
from ..tasks.limits import Polygon

SAMPLES = 721  # input angles at which the range is examined: at most half a degree apart in one turn


@lru_cache(maxsize=16)
def region_of(polygons: tuple[Polygon, ...], centre: complex = 0j, scale: complex = 1) -> Region:
    """Return the region of a task's polygons, moved by -centre and divided by scale."""
    return Region([(np.array(polygon) @ [1, 1j] - centre) / scale for polygon in polygons])


def ground_pivots(linkage: Linkage) -> list[str]:
    """Return the names of the ground's joints, the input's pivot first."""
    return sorted(linkage.links[GROUND], key=lambda joint: joint != linkage.input_pivot)


def working_point(linkage: Linkage) -> str:
    """Return the joint that loads and speed limits apply to: the tracer, or else the output's moving joint."""
    held = linkage.links[linkage.output or linkage.input]
    return linkage.tracer or next((joint for joint in held if joint not in linkage.links[GROUND]), held[0])


def torque_for(load: float | tuple[float, ...] | None, velocity: ComplexArray) -> RealArray:
    """Return the magnitude of the input torque in N·mm, by virtual work, from a point's velocity in mm per radian.

    `load` is a force [x, y], or so many N against the point's motion, by default 1.
    """
    if isinstance(load, tuple):
        return np.asarray(np.abs((velocity * complex(*load).conjugate()).real))
    return np.asarray((load or 1) * np.abs(velocity))


def broken_motion_limits(
    limits: Limits, motion: Motion, first: float, last: float, slack: float = 1e-9
) -> dict[str, str]:
    """Return a sentence for each region or upper bound that is broken between two input angles, by its name."""
    linkage, broken = motion.linkage, {}
    for joint, polygon in zip(ground_pivots(linkage), limits.pivot_regions or ()):
        if polygon and region_of((polygon,)).depth(np.array([linkage.point(joint)]))[0][0] < -slack * motion.size:
            broken["pivot_regions"] = f"The ground pivot {joint} is outside its region."
    if not (limits.keep_in or limits.keep_out or limits.max_speed or limits.max_acceleration or limits.max_torque):
        return broken
    angles = np.linspace(*np.clip([first, last], motion.lower, motion.upper), SAMPLES)
    for name, verb in (("keep_in", "leaves the keep-in"), ("keep_out", "enters a keep-out")):
        polygons = getattr(limits, name)
        found = polygons and _first_intrusion(region_of(polygons), name == "keep_in", motion, angles)
        if found:
            broken[name] = f"The {found[0]} {verb} region at {found[1]:.1f}° of the input."
    if limits.max_speed or limits.max_acceleration or limits.max_torque:
        rates, point, rate = motion.rates(angles), working_point(linkage), limits.angular_velocity
        for name, what, unit, values in (
            ("max_speed", f"speed of {point}", "mm/s", rate * np.abs(rates.velocity(point))),
            ("max_acceleration", f"acceleration of {point}", "mm/s²", rate**2 * np.abs(rates.acceleration(point))),
            ("max_torque", "input torque", "N·mm", torque_for(limits.load, rates.velocity(point))),
        ):
            peak, bound = np.nan_to_num(values, nan=np.inf).max(), getattr(limits, name)
            if peak > (bound or math.inf) * (1 + slack):
                broken[name] = f"The {what} reaches {peak:.4g} {unit}, and the limit is {bound:g}."
    return broken


def scores_of(design: Design, objectives: tuple[str, ...], load: float | tuple[float, ...] | None) -> dict[str, float]:
    """Return a sound design's figure for each objective.

    Torque is the input's peak, in N·mm. Sensitivity is the most that the tracer moves, in mm, when every length is off
    by 1 mm, as a root sum square.
    """
    linkage, point = design.linkage, working_point(design.linkage)
    angles = np.linspace(*design.working_range, SAMPLES // 2 + 1)
    scores = {
        "error": design.error.get("weighted_rms", design.error["rms"]),
        "transmission_angle": design.transmission_angle,
        "size": design.size,
    }
    if "torque" in objectives:
        scores["torque"] = float(torque_for(load, Motion(linkage).rates(angles).velocity(point)).max())
    if "sensitivity" in objectives:
        lengths = [dimension for dimension in dimensions(linkage).values() if dimension.kind != "angle"]
        lengths = [length for length in lengths if length.role not in ("x0", "y0")]
        step = 1e-7 * design.size  # of a finite difference: a larger one loses linearity, a smaller one digits
        steps = step * np.eye(len(lengths) + 1)[1:]
        changes = {length.name: length.value + row for length, row in zip(lengths, steps)}
        places = Motion(linkage, changes).at(angles).joint(point)
        scores["sensitivity"] = float(np.linalg.norm(places[1:] - places[0], axis=0).max() / step)
    return {name: scores[name] for name in objectives}


def _first_intrusion(region: Region, inside: bool, motion: Motion, angles: RealArray) -> tuple[str, float] | None:
    """Return the first link that is not wholly `inside` (or outside) the region, and the input angle; or None."""
    positions = motion.at(angles)
    for link, held in motion.linkage.links.items():
        if link == GROUND:
            continue
        joints = [positions.joint(joint) for joint in held]
        wrong = region.holds(joints[0]) != inside
        for one, other in combinations(joints, 2):
            wrong |= region.crossed(one, other)
        for corners in combinations(joints, 3):
            # A small island can lie wholly under a plate.
            sides = np.array([left_of(corners[k - 1][:, None], corners[k][:, None], region.starts) for k in range(3)])
            wrong |= ((sides.min(axis=0) > 0) | (sides.max(axis=0) < 0)).any(axis=1)
        if wrong.any():
            return link, float(angles[wrong.argmax()])
    return None
