"""Replace a half joint, where two outlines roll and slide on each other, by a link and two full joints.

The outlines' centres of curvature lie on the common normal, and to second order they keep their distance. A bar pinned
at both therefore gives the same velocities and accelerations, and for circles the same motion. A flat face has its
centre at infinity, which turns that pin into a slider along the face.
"""

from __future__ import annotations

import math
from itertools import count
from typing import Any, Container

from .. import validation
from ..errors import TaskError
from ..linkage.dimensions import unit_vector
from ..linkage.model import GROUND, MOST_LINKS, Linkage, Slider

SAME = 1e-9  # points closer than this share of the mechanism's size are one joint
FIELDS = ("links", "point", "normal", "radii")


def replace_half_joints(mechanism: Linkage, half_joints: Any) -> Linkage:
    """Return the linkage that moves as `mechanism` does when these half joints hold it too.

    Each half joint is a dictionary of the FIELDS: its two links, the point of contact, the direction of the normal in
    degrees, and the radius of each outline, which is negative for a hollow face and None for a flat one.
    """
    joints = {name: mechanism.point(name) for name in mechanism.joints}
    links = {link: list(held) for link, held in mechanism.links.items()}
    sliders, touching = list(mechanism.sliders), set()
    half_joints = validation.items(half_joints, "half_joints", "a list of half joints", MOST_LINKS)
    for number, given in enumerate(half_joints, 1):
        ends, point, normal, centres = _read(given, mechanism, f"Half joint {number}")
        near = SAME * max(abs(place - point) for place in [*joints.values(), *centres.values()])
        if len(centres) == 2 and abs(centres[ends[0]] - centres[ends[1]]) <= near:
            raise TaskError(f"Half joint {number} has both centres of curvature in one place. Give it as a pin.")
        added, held = _unused("contact", links), []
        for link, centre in centres.items():
            joint = next((own for own in links[link] if abs(joints[own] - centre) <= near), None)
            if joint is None:
                joint = _unused("C", joints)
                joints[joint] = centre
                links[link].append(joint)
            held.append(joint)
        links[added] = held
        sliders += [Slider(added, link, held[0], (normal + 90) % 180) for link in ends if link not in centres]
        touching.update(ends)
    # A round roller on its own pin would only spin.
    needed = {GROUND, mechanism.input, mechanism.output, *(link for one in sliders for link in (one.link, one.guide))}
    kept = {link: tuple(held) for link, held in links.items() if len(held) > 1 or link not in touching - needed}
    places = {name: (place.real, place.imag) for name, place in joints.items()}
    return Linkage(places, kept, tuple(sliders), mechanism.input, mechanism.output, mechanism.tracer)


def _read(given: Any, mechanism: Linkage, where: str) -> tuple[list[str], complex, float, dict[str, complex]]:
    """Check one half joint. Return its links, its point, its normal, and each curved outline's centre by link."""
    data = validation.record(given, where, FIELDS, FIELDS)
    names = validation.items(data["links"], f"{where}: links", "two links", 2)
    ends = [validation.choice(link, mechanism.links, f"{where}: a link") for link in names]
    radii = validation.items(data["radii"], f"{where}: radii", "two radii", 2)
    if len(set(ends)) != 2 or len(radii) != 2:
        raise TaskError(f"{where} needs two different links, and a radius for each. Give None for a flat face.")
    point = complex(*validation.row(data["point"], ("x", "y"), f"{where}: point"))
    normal = validation.number(data["normal"], f"{where}: normal")
    curved = {
        link: (sign, validation.number(radius, f"{where}: the radius of {link}"))
        for link, sign, radius in zip(ends, (-1, 1), radii)
        if radius is not None and not (isinstance(radius, float) and math.isinf(radius))
    }
    if not curved:
        raise TaskError(f"{where} has two flat faces, which cannot turn on each other. Give it as a slider.")
    sizes = sorted(radius for _, radius in curved.values())
    if sizes[0] < 0 and (len(sizes) == 1 or sizes[1] < 0 or sum(sizes) > 0):
        raise TaskError(f"{where}: the outlines cut into each other. A hollow face needs a smaller, convex partner.")
    direction = unit_vector(normal)
    return ends, point, normal, {link: point + sign * radius * direction for link, (sign, radius) in curved.items()}


def _unused(stem: str, taken: Container[str]) -> str:
    return next(name for name in (f"{stem}{number}" for number in count(1)) if name not in taken)
