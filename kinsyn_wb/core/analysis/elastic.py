"""The elastic error: how far the links' strain under load moves the tracer or the output. Small strains, in the plane.

Each link is a frame of beams between its joints, of the plates' width and thickness. So a bar only stretches, a
triangular plate is its three sides, and joints in a line bend the bar that they are on. A link on a fixed pivot is
clamped to its shaft there, where the drive or a torque acts, so the input bends as a cantilever. The ground, the pins,
and the blocks and guides of sliders are rigid. Weight and inertia are shared among a link's joints.
"""

from __future__ import annotations

import itertools

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..linkage.dimensions import Shifts, shifted
from ..linkage.model import GROUND
from ..parts.sizes import PartSizes
from .forces import Forces, forces
from .loads import Loads
from .tolerances import Sensitivity

STEEL_MODULUS = 210_000.0  # MPa


def elastic_error(sensitivity: Sensitivity, loads: Loads, part_sizes: PartSizes, modulus: float) -> ComplexArray:
    """Return the error at each of the sensitivity's angles, for Young's `modulus` in MPa; NaN at a dead position."""
    motion, linkage = sensitivity.motion, sensitivity.motion.linkage
    acting = forces(motion, sensitivity.angles, loads)
    rigid = {GROUND, *(link for slider in linkage.sliders for link in (slider.link, slider.guide))}
    shifts: Shifts = {}
    for link, held in linkage.links.items():
        if link in rigid or len(held) < 2:
            continue
        joints = sorted(held, key=lambda joint: joint not in linkage.links[GROUND])
        places = np.array([motion.shapes.joints[link][joint] for joint in joints])
        joint_forces = _joint_forces(sensitivity, acting, link, joints) / sensitivity.positions.frame(link)[1]
        deflections = _deflections(places, joint_forces, part_sizes) / modulus
        shifts.update({(link, joint): move for joint, move in zip(joints[1:], deflections)})
    return sensitivity(shifted(linkage, motion.shapes, shifts))


def _joint_forces(sensitivity: Sensitivity, acting: Forces, link: str, joints: list[str]) -> ComplexArray:
    """Return all that acts on a link, but for torques on its shaft, as forces in N shaped (joints, angles)."""
    places = np.array([sensitivity.positions.joint(joint) for joint in joints])
    centre = places.mean(axis=0)
    arms, joint_forces = places - centre, np.zeros_like(places)
    for row, joint in enumerate(joints):
        if joint in acting.pins:
            joint_forces[row] = acting.pins[joint][link]
    on_shaft = joints[0] in sensitivity.motion.linkage.links[GROUND]
    for wrench in acting.applied[link]:
        at_joint = (places == wrench.point).all(axis=1)
        if at_joint.any() and not np.any(wrench.moment):
            joint_forces[at_joint.argmax()] += wrench.force
        elif np.any(wrench.force) or not on_shaft:
            couple = 1j * arms * wrench.about(centre) / (np.abs(arms) ** 2).sum(axis=0)
            joint_forces += wrench.force / len(joints) + couple
    return joint_forces


def _deflections(places: ComplexArray, joint_forces: ComplexArray, part_sizes: PartSizes) -> ComplexArray:
    """Return how the other joints move with the first one clamped, at a modulus of 1, shaped (joints - 1, angles)."""
    count = len(places)
    stiffness = np.zeros((3 * count, 3 * count))
    for one, other in itertools.combinations(range(count), 2):
        # Joints on one spot are tied by a beam too short to matter.
        span = places[other] - places[one] or 1e-3 * part_sizes.width + 0j
        local = np.delete(places - places[one], [one, other]) / span
        between = (abs(local.real - 0.5) < 0.5 - 1e-9) & (np.abs(local.imag * span) < part_sizes.width / 2)
        if not (between & (np.abs(local - 0.5) < 0.5 - 1e-9)).any():
            rows = np.r_[3 * one : 3 * one + 3, 3 * other : 3 * other + 3]
            stiffness[np.ix_(rows, rows)] += _beam(span, part_sizes)
    compliance = np.linalg.inv(stiffness[3:, 3:]).reshape(count - 1, 3, count - 1, 3)[:, :2, :, :2]
    deflections = np.einsum("iajb,bjs->ais", compliance, np.array([joint_forces[1:].real, joint_forces[1:].imag]))
    return np.asarray(deflections[0] + 1j * deflections[1])


def _beam(span: complex, part_sizes: PartSizes) -> RealArray:
    """Return an Euler-Bernoulli beam's 6 by 6 stiffness, for x, y and the angle of each end, at a modulus of 1."""
    length, along = abs(span), span / abs(span)
    area = part_sizes.width * part_sizes.thickness
    stretch = np.array([-along.real, -along.imag, 0, along.real, along.imag, 0])
    tilt = np.array([along.imag, -along.real, 0, -along.imag, along.real, 0]) / length
    bends = np.eye(6)[[2, 5]] - tilt
    bending = area * part_sizes.width**2 / 12 * bends.T @ np.array([[4, 2], [2, 4]]) @ bends
    return np.asarray((area * np.outer(stretch, stretch) + bending) / length)
