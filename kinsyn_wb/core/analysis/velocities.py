"""Velocity analysis: mechanical advantage, instant centres and the velocity polygon.

All are for one set of dimensions, with the input turning at one radian a second. Points and vectors are complex.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..errors import TaskError
from ..linkage.model import GROUND, Linkage
from ..linkage.motion import Motion
from ..linkage.positions import Rates
from ..validation import choice

STILL = 1e-9  # of the input's rate: anything slower is rounding
FAR = 1e7  # times the linkage's size: a centre beyond this is at infinity


class InstantCentre(NamedTuple):
    """The `point` at which two links have the same velocity.

    For a centre at infinity `point` is NaN, and the unit vector `direction` says where it lies; otherwise `direction`
    is NaN. Both are NaN for two links that move as one.
    """

    point: ComplexArray
    direction: ComplexArray


class VelocityPolygon(NamedTuple):
    """Velocities drawn from one pole.

    Each link's joints make a figure like the link's own in `images`, turned by a right angle. `slides` has, for each
    slider, the velocity of the guide's point under the sliding joint and that of the joint.
    """

    images: dict[str, ComplexArray]
    slides: list[tuple[ComplexArray, ComplexArray]]


def point_rates(rates: Rates, link: str, point: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Return the velocity and the acceleration of the point of a link that is at `point` just now."""
    velocity, omega, acceleration, alpha = rates.links[link]
    arm = point - rates.positions.frame(link)[0]
    return velocity + 1j * omega * arm, acceleration + (1j * alpha - omega**2) * arm


def usual_output(linkage: Linkage) -> str:
    """Return the output link, or else a tracer that moves, or else the last moving link."""
    tracer = linkage.tracer if linkage.tracer not in linkage.links[GROUND] else None
    return linkage.output or tracer or [link for link in linkage.links if link != GROUND][-1]


@lru_cache(maxsize=16)
def ever_turns(motion: Motion, link: str) -> bool:
    """Return whether a link ever turns. A slider on the ground does not, nor does a parallelogram's coupler."""
    # A few dozen positions are enough. The ends are left out, since a rocker may not close at its limits.
    turn = motion.at(motion.sweep(38)[1:-1]).frame(link)[1]
    turn = turn[np.isfinite(turn)]
    return bool((np.abs(turn - turn[:1]) > 1e-6).any())


def mechanical_advantage(motion: Motion, rates: Rates, output: str) -> tuple[RealArray, str]:
    """Return the load that a unit of input torque holds at a link or a joint, and the unit of that ratio.

    The load is a torque on a link that turns, and otherwise a force along the path. It is infinite at a toggle.
    """
    linkage = motion.linkage
    if choice(output, dict.fromkeys([*linkage.links, *linkage.joints]), "output") in linkage.links:
        fixed, turning = output == GROUND, ever_turns(motion, output)
        rate = rates.links[output][1 if turning else 0]
    else:
        fixed, turning, rate = output in linkage.links[GROUND], False, rates.velocity(output)
    if fixed:
        raise TaskError(f"The output, {output}, is fixed. Name a link or a joint that moves.")
    speed = np.abs(rate)
    with np.errstate(divide="ignore"):
        return np.where(speed < STILL * (1 if turning else motion.size), np.inf, 1 / speed), "" if turning else "1/mm"


def instant_centres(motion: Motion, rates: Rates) -> dict[tuple[str, str], InstantCentre]:
    """Return the instant centre of every two links, which are named in the linkage's order."""
    linkage, size = motion.linkage, motion.size
    hub = linkage.point(linkage.input_pivot)
    twists = {}
    for link, (_, omega, _, alpha) in rates.links.items():
        velocity, acceleration = point_rates(rates, link, hub)
        # The velocity at the fixed point `hub` and the angular velocity, then the rate at which each of them changes.
        twists[link] = np.array([velocity, size * omega, acceleration - 1j * omega * velocity, size * alpha])
    centres = {}
    with np.errstate(all="ignore"):
        for one, other in combinations(linkage.links, 2):
            pin = next((joint for joint in linkage.links[one] if joint in linkage.links[other]), None)
            if pin is None:
                offset, direction = _centre(twists[one] - twists[other], size)
                centres[one, other] = InstantCentre(hub + offset, direction)
            else:
                point = rates.positions.joint(pin)
                centres[one, other] = InstantCentre(point, point * np.nan)
    return centres


def _centre(twist: ComplexArray, size: float) -> InstantCentre:
    """Return the instant centre of a relative `twist`, measured from the point at which its velocity is taken."""
    # Two links at rest against each other for an instant turn about the centre that they have just after it.
    resting = np.abs(twist[:2]).max(axis=0) < STILL * size
    velocity, omega = np.where(resting, twist[2:], twist[:2])
    moving = np.maximum(abs(velocity), abs(omega)) >= STILL * size
    far = abs(velocity) > FAR * abs(omega)
    point = np.where(moving & ~far, 1j * size * velocity / omega.real, np.nan)
    direction = np.where(moving & far, 1j * velocity / abs(velocity), np.nan)
    return InstantCentre(point[()], direction[()])  # indexing by () turns an array of no axes into a number


def velocity_polygon(linkage: Linkage, rates: Rates) -> VelocityPolygon:
    """Return the velocity of every joint, and the two velocities at each slider."""
    images = {joint: rates.velocity(joint) for joint in linkage.joints}
    slides = [
        (point_rates(rates, slider.guide, rates.positions.joint(slider.joint))[0], images[slider.joint])
        for slider in linkage.sliders
    ]
    return VelocityPolygon(images, slides)
