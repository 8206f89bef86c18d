"""Find dimensions at which an inversion moves well, for a linkage that has no task yet.

With its crank shrunk to a point a linkage is a truss, and if that truss is stiff, a small crank turns fully. So the
search starts from the chain's diagram with a small crank, and shifts the joints at random to make the truss stiff, the
links well proportioned, and every joint move. That is only a guide: each proposal is then driven, and the first that
turns fully with a good transmission angle is taken. Lengths here are in bars of the diagram.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Mapping, Tuple

import numpy as np

from ..arrays import ComplexArray, RealArray
from ..errors import TaskError
from ..linkage.model import GROUND, Linkage, Slider
from ..linkage.motion import Motion
from ..numerics.linear import inverted
from ..progress import Progress
from .diagram import LinkSides, upright_diagram
from .graphs import JOINT_NAMES, Pins, neighbours
from .variants import loop_matrix

Links = Mapping[str, Tuple[str, ...]]  # the joints of each link, as in a Linkage
BAR = 60.0  # mm, the length that one bar of the diagram is given in the end
CRANKS = (0.36, 0.3, 0.24, 0.18)  # the lengths that are tried; a shorter crank turns more surely, but moves less
ATTEMPTS = 4  # searches from new random numbers, before the best so far is taken
GOOD_ANGLE = 30.0  # degrees; a transmission angle that ends the search
GENERATIONS = 50  # of one search, each of POPULATION trials; more find stiffer trusses, and take longer
POPULATION = 40
QUARTERS = np.array([1, 1j, -1, -1j])[:, None]  # the four crank positions at which a truss is tested


def proportioned(pins: Pins, links: Links, driven: int, sliding: Sequence[int], progress: Progress) -> Linkage:
    """Return a linkage with these `links` that is driven at the joint `driven`, by a full crank if one is found.

    `driven` and the `sliding` joints are indices of `pins`.
    """
    search = _ProportionSearch(pins, driven, sliding)
    best: tuple[tuple[float, float], Linkage] | None = None
    for attempt in range(ATTEMPTS):
        progress.report(attempt / ATTEMPTS, "Choosing proportions")
        places, directions = search.run(attempt, progress)
        # Sliders that forbid a full turn mostly do so at any size, and take long to follow.
        for crank in CRANKS[:: 3 if sliding else 1]:
            if progress.cancelled():
                raise TaskError("The search for proportions was stopped.")
            motion = Motion(_linkage(pins, links, sliding, search.with_crank(places, crank), directions))
            merit = (min(motion.upper - motion.lower, 360), motion.worst_transmission(0, 360)[0] * crank**0.5)
            if merit[0] > 1 and (best is None or merit > best[0]):
                best = merit, motion.linkage
            if motion.turns_fully and merit[1] >= GOOD_ANGLE * crank**0.5:
                return _with_roles(motion.linkage)
    if best is None:
        raise TaskError("No proportions were found at which this variant moves. Choose another input or other sliders.")
    return _with_roles(best[1])


class _ProportionSearch:
    """A random search for the places of the joints, which keeps the best trial of each generation."""

    def __init__(self, pins: Pins, driven: int, sliding: Sequence[int]) -> None:
        self.pins, self.driven, self.sliding, self.sides = pins, driven, sliding, LinkSides(pins)
        crank = pins[driven][1]
        self.on_crank = np.array([crank in pin for pin in pins])
        self.crank_pins = self.on_crank & (np.arange(len(pins)) != driven)
        self.bars = self.sides.link != crank
        self.start = upright_diagram(pins)

    def run(self, attempt: int, progress: Progress) -> tuple[ComplexArray, RealArray]:
        """Return the joints' places and the tracks' directions in radians. Later attempts stray further."""
        random, count = np.random.default_rng(attempt), len(self.pins)
        best = np.stack([self.start.real, self.start.imag, random.uniform(0, math.pi, count)])
        best[:2, self.driven] += 0.5 * (best[:2, self.on_crank].mean(axis=1) - best[:2, self.driven])
        for generation in range(GENERATIONS):
            if progress.cancelled():
                break
            reach = (0.5 + 0.15 * attempt) * 0.955**generation
            shifts = reach * random.normal(size=(POPULATION, 3, count))
            # Each trial moves only some of the joints, so that a good change is not lost among bad ones.
            population = best + np.where(random.random((POPULATION, 1, count)) < 0.3, shifts, 0)
            population[0] = best
            places = self.with_crank(population[:, 0] + 1j * population[:, 1], CRANKS[0])
            best = population[self._merit(places, population[:, 2], 0.15 / (1 + attempt)).argmax()]
        return best[0] + 1j * best[1], best[2]

    def with_crank(self, places: ComplexArray, crank: float) -> ComplexArray:
        """Return the places with the crank's pins moved to this distance from its pivot."""
        pivot = places[..., self.driven, None]
        return np.where(self.crank_pins, pivot + crank * np.exp(1j * np.angle(places - pivot)), places)

    def _merit(self, places: ComplexArray, directions: RealArray, tidiness: float) -> RealArray:
        """Score trials shaped (trials, joints); higher is better.

        A stiff truss and joints that all move, but not wildly, raise the score. Very short or long sides, crowded
        joints and crossings lower it, the last by the weight `tidiness`.
        """
        pivot = places[:, None, self.driven, None]
        turned = np.where(self.on_crank, pivot + QUARTERS * (places[:, None] - pivot), places[:, None])
        matrix = loop_matrix(self.pins, self.sliding, turned - places.mean(axis=1)[:, None, None], directions[:, None])
        truss = np.delete(matrix, self.driven, axis=-1)
        # How far the joints give under a load is the inverse of the normal equations.
        normal = np.einsum("bqri,bqrj->ijbq", truss, truss) + 1e-9 * np.eye(truss.shape[-1])[..., None, None]
        compliance = inverted(normal.reshape(*normal.shape[:2], -1)).reshape(normal.shape)
        stiffness = -np.log(np.abs(np.trace(compliance)).max(axis=1)) / 2
        drive = np.einsum("bqrj,bqr->jbq", truss, matrix[..., self.driven])
        rates = np.abs((compliance * drive).sum(axis=1)).max(axis=2).T
        rates = rates[:, ~np.delete(self.on_crank, self.driven)]
        movement = 0.4 * np.log(rates.min(axis=1).clip(1e-9, 0.25)) - 2 * (rates.max(axis=1) - 0.55).clip(0)
        lengths = np.abs(places[:, self.sides.end] - places[:, self.sides.start])
        shortest = np.where(self.bars, 0.75, 0.33)
        shapes = ((shortest - lengths).clip(0) / shortest) ** 2 * 30 + (lengths - 1.6).clip(0) ** 2 * 3
        crowding = (0.3 - np.abs(self.sides.gaps(places)[0][:, ~self.on_crank])).clip(0) ** 2 * 8
        untidy = tidiness * self.sides.crossings(places) + crowding.sum(axis=(1, 2))
        return np.asarray(stiffness + movement - shapes.sum(axis=1) - untidy)


def blocks(pins: Pins, sliding: Sequence[int], crank: int | None = None) -> tuple[int, ...]:
    """Return, for each sliding joint, the link that is the block. The other one carries the track."""
    orders = [len(others) for others in neighbours(pins)]
    pinless = set(range(1, len(orders))).difference(*(pin for joint, pin in enumerate(pins) if joint not in sliding))

    def awkwardness(chosen: tuple[int, ...]) -> tuple[int, int, int]:
        # A link with no pin needs a block's joint to be placed by. After that, avoid the ground as a block, and
        # prefer links with few pins; the crank counts as one with very many.
        return len(pinless - set(chosen)), chosen.count(0), sum(orders[link] + 9 * (link == crank) for link in chosen)

    return min(product(*(pins[joint] for joint in sliding)), key=awkwardness)


def _linkage(pins: Pins, links: Links, sliding: Sequence[int], places: ComplexArray, directions: RealArray) -> Linkage:
    """Build the Linkage, in mm, with its joints at these places and its tracks in these directions."""
    names, tracks = list(links), {JOINT_NAMES[joint] for joint in sliding}
    held = {link: [joint for joint in joints if joint not in tracks] for link, joints in links.items()}
    places = BAR * (places - places[JOINT_NAMES.index(links[GROUND][0])])
    sliders = []
    for joint, block in zip(sliding, blocks(pins, sliding, names.index("crank"))):
        link, guide = names[block], names[sum(pins[joint]) - block]
        # A track can be moved sideways with no effect on the motion, so a block with one joint slides at that joint.
        if len(held[link]) != 1 or len(links[link]) > 2:
            held[link].append(JOINT_NAMES[joint])
        sliders.append(Slider(link, guide, held[link][-1], round(math.degrees(directions[joint])) % 180))
    used = set().union(*held.values())
    joints = {name: (round(at.real, 1), round(at.imag, 1)) for name, at in zip(JOINT_NAMES, places) if name in used}
    return Linkage(joints, {link: tuple(own) for link, own in held.items()}, tuple(sliders))


def _with_roles(linkage: Linkage) -> Linkage:
    """Add an output, the last link on the ground, and a tracer that stands out from the highest floating link."""
    grounded = {link for joint in linkage.links[GROUND] for link in linkage.holders(joint)}
    grounded.update(slider.link for slider in linkage.sliders if slider.guide == GROUND)
    output = [link for link in linkage.links if link in grounded - {GROUND, linkage.input}][-1]
    ends = {link: [linkage.point(joint) for joint in held] for link, held in linkage.links.items()}
    floating = [link for link in linkage.links if link not in grounded and len(ends[link]) > 1]
    if not floating:
        return replace(linkage, output=output)
    link = max(floating, key=lambda link: np.mean(ends[link]).imag)
    one, other = sorted(ends[link], key=lambda place: place.imag)[-2:]
    tip = max(((one + other) / 2 + aside * (other - one) for aside in (0.45j, -0.45j)), key=lambda place: place.imag)
    joints = {**linkage.joints, "P": (round(tip.real, 1), round(tip.imag, 1))}
    links = {**linkage.links, link: (*linkage.links[link], "P")}
    return replace(linkage, joints=joints, links=links, output=output, tracer="P")
