"""The input torque and the joint forces of a rigid, frictionless linkage whose input turns steadily.

Inertia counts as a load (d'Alembert). The torque comes from virtual work, which stays finite through a change point.
The joint forces are the multipliers λ of the pairs' equations: Jᵀλ + Q = 0, with J their Jacobian and Q the loads.
Redundant links leave λ open. The least forces are then taken, which is what equally stiff pins would carry.

Forces are complex, in N, and moments are N·mm, counter-clockwise. Arrays have the shape of `Motion.at`'s.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..linkage.constraints import Pair, PairEquations
from ..linkage.model import GROUND, Linkage
from ..linkage.motion import Motion
from ..linkage.positions import PlacedLinks, Positions, Rates
from .loads import Loads
from .velocities import point_rates

NEWTONS = 1e-3  # in one kg·mm/s²
SINGULAR = 1e-7  # the least singular value of J over its greatest, at a dead position
RADIANS_A_SECOND = math.pi / 30  # in one rpm


class Wrench(NamedTuple):
    """A force through `point`, and a couple."""

    force: ComplexArray | complex
    point: ComplexArray
    moment: RealArray | float

    def about(self, centre: ComplexArray) -> RealArray:
        """Return the whole moment about a point."""
        return self.moment + (np.conj(self.point - centre) * self.force).imag


@dataclass(frozen=True)
class Forces:
    """What holds each link in balance; NaN where a dead position would need forces without bound.

    `torque` is what the drive puts on the input. `pins[joint][link]` is the force of a pin on a link. A load at a
    pin acts on the pin itself, so that pin's forces add up to the load. `sliders[n]` is what the guide puts on the
    sliding link, at its joint; the guide takes the opposite. `applied[link]` is all else but the drive: forces at
    joints that are not pins, torques, weight and inertia.
    """

    torque: RealArray
    pins: Mapping[str, Mapping[str, ComplexArray]]
    sliders: tuple[Wrench, ...]
    applied: Mapping[str, list[Wrench]]

    def pin_load(self, joint: str) -> RealArray:
        """Return the greatest force between a pin and any of its links."""
        return np.max([np.abs(force) for force in self.pins[joint].values()], axis=0)


def input_torque(motion: Motion, angles: RealArray | float, loads: Loads) -> RealArray:
    """Return the input torque at input angles in degrees. This is quicker than finding all the forces."""
    rates = motion.rates(angles)
    with np.errstate(all="ignore"):
        return _torque(rates, _with_pin_shares(motion.linkage, *_applied(motion.linkage, rates, loads)))


def forces(motion: Motion, angles: RealArray | float, loads: Loads) -> Forces:
    """Return the forces at input angles in degrees. A batch of linkages needs an array of angles."""
    linkage, rates = motion.linkage, motion.rates(angles)
    with np.errstate(all="ignore"):
        applied, shares = _applied(linkage, rates, loads)
        every = _with_pin_shares(linkage, applied, shares)
        pins, sliders = _reactions(motion, rates.positions, every)
        for joint, share in shares.items():
            pins[joint] = {link: force + share.force for link, force in pins[joint].items()}
        return Forces(_torque(rates, every), pins, sliders, applied)


def _applied(linkage: Linkage, rates: Rates, loads: Loads) -> tuple[dict[str, list[Wrench]], dict[str, Wrench]]:
    """Return the loads on each link, and for each loaded pin the equal share that each of its links starts with."""
    loads.check(linkage)
    positions, squared_speed = rates.positions, (loads.speed * RADIANS_A_SECOND) ** 2
    applied: dict[str, list[Wrench]] = {link: [] for link in linkage.links}
    shares = {}
    for joint, force in _joint_loads(positions, loads).items():
        holders = linkage.holders(joint)
        wrench = Wrench(force / len(holders), positions.joint(joint), 0.0)
        if len(holders) > 1:
            shares[joint] = wrench
        else:
            applied[holders[0]].append(wrench)
    for link, torque in loads.torques.items():
        applied[link].append(Wrench(0j, positions.frame(link)[0], torque))
    for link, (mass, centre, inertia) in loads.masses.items():
        origin, turn = positions.frame(link)
        point = origin + turn * complex(*centre)
        effective_gravity = complex(*loads.gravity) - squared_speed * point_rates(rates, link, point)[1]
        couple = -inertia * squared_speed * rates.angular_acceleration(link)
        applied[link].append(Wrench(NEWTONS * mass * effective_gravity, point, NEWTONS * couple))
    return applied, shares


def _with_pin_shares(
    linkage: Linkage, applied: Mapping[str, list[Wrench]], shares: Mapping[str, Wrench]
) -> dict[str, list[Wrench]]:
    """Return each link's own loads, together with its shares of the loads on its pins."""
    shared = {link: [shares[joint] for joint in held if joint in shares] for link, held in linkage.links.items()}
    return {link: applied[link] + shared[link] for link in linkage.links}


def _joint_loads(positions: Positions, loads: Loads) -> dict[str, ComplexArray]:
    """Return the sum of the applied forces and spring forces at each loaded joint."""
    total: dict[str, ComplexArray] = {joint: complex(*force) for joint, force in loads.forces.items()}
    for first, second, stiffness, free_length in loads.springs:
        span = positions.joint(second) - positions.joint(first)
        # With its ends together a spring has no direction to push in.
        pull = stiffness * (span - free_length * span / np.maximum(np.abs(span), 1e-12))
        total[first], total[second] = total.get(first, 0) + pull, total.get(second, 0) - pull
    return total


def _torque(rates: Rates, applied: Mapping[str, list[Wrench]]) -> RealArray:
    """Return the input torque whose virtual work cancels that of the loads."""
    torque: RealArray = 0.0
    for link, wrenches in applied.items():
        origin, (velocity, omega, _, _) = rates.positions.frame(link)[0], rates.links[link]
        torque = torque + 0 * origin.real
        for wrench in wrenches:
            torque = torque - (np.conj(velocity) * wrench.force).real - omega * wrench.about(origin)
    return torque


def _reactions(
    motion: Motion, positions: Positions, applied: Mapping[str, list[Wrench]]
) -> tuple[dict[str, dict[str, ComplexArray]], tuple[Wrench, ...]]:
    """Solve Jᵀλ + Q = 0, and return each pin's force on each of its links, and each guide's wrench on its slider."""
    linkage, size = motion.linkage, motion.size
    links = [link for link in linkage.links if link != GROUND]
    holders = {joint: linkage.holders(joint) for joint in linkage.pins}
    pairs = [Pair(link, held[0], joint) for joint, held in holders.items() for link in held[1:]]
    pairs += [Pair(slider.link, slider.guide, None, index) for index, slider in enumerate(linkage.sliders)]
    frames = {link: positions.frame(link) for link in linkage.links}
    equations = PairEquations(PlacedLinks(linkage, motion.shapes, motion.plan.owners, frames), links, pairs, size)

    loads = np.zeros((*positions.shape, len(links), 3))
    for index, link in enumerate(links):
        for wrench in applied[link]:
            for part, value in enumerate((np.real(wrench.force), np.imag(wrench.force), wrench.about(frames[link][0]))):
                loads[..., index, part] += value
    # The drive supplies whatever moment the input lacks, so that equation is left out.
    rows = np.arange(3 * len(links)) != 3 * links.index(linkage.input) + 2
    scale = np.tile([1, 1, 1 / size], len(links))
    basis = _even_basis(pairs)
    matrix = (equations.jacobian() * scale)[..., rows].swapaxes(-1, -2) @ basis
    solved = _least_solution(matrix, -(loads.reshape(*positions.shape, len(rows)) * scale)[..., rows]) @ basis.T

    pins: dict[str, dict[str, ComplexArray]] = {joint: {held[0]: 0j} for joint, held in holders.items()}
    sliders = []
    for row, pair in enumerate(pairs):
        real, imaginary = solved[..., row], solved[..., len(pairs) + row]
        if pair.joint is None:
            point = positions.joint(linkage.sliders[pair.slider].joint)
            sliders.append(Wrench(1j * np.conj(equations.across[row]) * imaginary, point, size * real))
        else:
            pins[pair.joint][pair.link] = real + 1j * imaginary
            pins[pair.joint][pair.other] -= real + 1j * imaginary
    return pins, tuple(sliders)


def _even_basis(pairs: list[Pair]) -> RealArray:
    """Return a basis for λ in which its norm is that of the forces on all links.

    The least forces then do not depend on which link of a shared pin is listed first.
    """
    same_pin = np.array([[one.joint == other.joint and one.slider == other.slider for one in pairs] for other in pairs])
    return np.kron(np.eye(2), np.linalg.inv(np.linalg.cholesky(np.eye(len(pairs)) + same_pin)).T)


def _least_solution(matrices: RealArray, right_sides: RealArray) -> RealArray:
    """Return the least-norm solution of each linear system in a batch, or NaN where there is none."""
    known = np.isfinite(matrices).all(axis=(-1, -2))
    left, values, right = np.linalg.svd(np.where(known[..., None, None], matrices, 0), full_matrices=False)
    along = np.einsum("...ij,...i->...j", left, right_sides)
    lost = values <= SINGULAR * values[..., :1]
    unmet = (lost & (np.abs(along) > 1e-6 * np.abs(along).max(axis=-1, keepdims=True))).any(axis=-1)
    solved = np.einsum("...ji,...j->...i", right, np.where(lost, 0, along / values))
    return np.where((known & ~unmet)[..., None], solved, np.nan)
