"""The elastic error: how far the links' strain under load moves the tracer or the output. Small strains, in the plane.

Each link is a frame of beams between its joints, of the plates' width and thickness. So a bar only stretches, a
triangular plate is its three sides, and joints in a line bend the bar that they are on. A link on a fixed pivot is
clamped to its shaft there, where the drive or a torque acts, so the input bends as a cantilever. The ground, the pins,
and the blocks and guides of sliders are rigid. Weight and inertia are shared among a link's joints.
"""

from __future__ import annotations

import itertools

import numpy as np

from ..linkage.dimensions import Shifts, shifted
from ..linkage.model import GROUND
from ..parts.sizes import Stock
from .forces import Forces, forces
from .loads import Loads
from .tolerances import Influence

STEEL_MODULUS = 210_000.0  # MPa


def elastic_error(influence: Influence, loads: Loads, stock: Stock, modulus: float) -> np.ndarray:
    """The error at each of the influence's angles, for Young's `modulus` in MPa; NaN at a dead position."""
    motion, linkage = influence.motion, influence.motion.linkage
    acting = forces(motion, influence.angles, loads)
    rigid = {GROUND, *(link for slider in linkage.sliders for link in (slider.link, slider.guide))}
    shifts: Shifts = {}
    for link, held in linkage.links.items():
        if link in rigid or len(held) < 2:
            continue
        joints = sorted(held, key=lambda joint: joint not in linkage.links[GROUND])
        places = np.array([motion.shapes.joints[link][joint] for joint in joints])
        pushes = _joint_forces(influence, acting, link, joints) / influence.positions.frame(link)[1]
        moves = _deflections(places, pushes, stock) / modulus
        shifts.update({(link, joint): move for joint, move in zip(joints[1:], moves)})
    return influence(shifted(linkage, motion.shapes, shifts))


def _joint_forces(influence: Influence, acting: Forces, link: str, joints: list[str]) -> np.ndarray:
    """All that acts on a link as forces shaped (joints, angles), but for torques on its shaft."""
    places = np.array([influence.positions.joint(joint) for joint in joints])
    centre = places.mean(axis=0)
    arms, pushes = places - centre, np.zeros_like(places)
    for row, joint in enumerate(joints):
        if joint in acting.pins:
            pushes[row] = acting.pins[joint][link]
    on_shaft = joints[0] in influence.motion.linkage.links[GROUND]
    for wrench in acting.applied[link]:
        at_joint = (places == wrench.point).all(axis=1)
        if at_joint.any() and not np.any(wrench.moment):
            pushes[at_joint.argmax()] += wrench.force
        elif np.any(wrench.force) or not on_shaft:
            pushes += wrench.force / len(joints) + 1j * arms * wrench.about(centre) / (np.abs(arms) ** 2).sum(axis=0)
    return pushes


def _deflections(places: np.ndarray, pushes: np.ndarray, stock: Stock) -> np.ndarray:
    """How the other joints move with the first one clamped, at a modulus of 1."""
    count = len(places)
    stiffness = np.zeros((3 * count, 3 * count))
    for one, other in itertools.combinations(range(count), 2):
        # Joints on one spot are tied by a beam too short to matter.
        span = places[other] - places[one] or 1e-3 * stock.width + 0j
        local = np.delete(places - places[one], [one, other]) / span
        between = (abs(local.real - 0.5) < 0.5 - 1e-9) & (np.abs(local.imag * span) < stock.width / 2)
        if not (between & (np.abs(local - 0.5) < 0.5 - 1e-9)).any():
            rows = np.r_[3 * one : 3 * one + 3, 3 * other : 3 * other + 3]
            stiffness[np.ix_(rows, rows)] += _beam(span, stock)
    compliance = np.linalg.inv(stiffness[3:, 3:]).reshape(count - 1, 3, count - 1, 3)[:, :2, :, :2]
    moves = np.einsum("iajb,bjs->ais", compliance, np.array([pushes[1:].real, pushes[1:].imag]))
    return np.asarray(moves[0] + 1j * moves[1])


def _beam(span: complex, stock: Stock) -> np.ndarray:
    """An Euler-Bernoulli beam's stiffness for x, y and the angle of each end, at a modulus of 1."""
    length, along = abs(span), span / abs(span)
    area = stock.width * stock.thickness
    stretch = np.array([-along.real, -along.imag, 0, along.real, along.imag, 0])
    tilt = np.array([along.imag, -along.real, 0, -along.imag, along.real, 0]) / length
    bends = np.eye(6)[[2, 5]] - tilt
    bending = area * stock.width**2 / 12 * bends.T @ np.array([[4, 2], [2, 4]]) @ bends
    return np.asarray((area * np.outer(stretch, stretch) + bending) / length)
