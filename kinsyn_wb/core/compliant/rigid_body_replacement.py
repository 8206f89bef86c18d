"""Rigid-body replacement synthesis: take a pin-jointed linkage as the pseudo-rigid-body model of a compliant mechanism.

Each pin becomes a small-length flexural pivot with its middle on the pin. It lies across the angle between its two
links, so that they lead away from it. Alternatively a whole binary link becomes a leaf, a fixed-guided flexure whose
pseudo-rigid link is that bar. Where more than two links share a pin, their pivots stand round it.

Behind each root of a flexure is a short stub, whose far end is called an anchor. A link's bars join its anchors, and
are routed round the other links if need be, since all lie in one plane.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from copy import copy
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..arrays import RealArray
from ..linkage.model import GROUND
from .deflection import Deflection
from .pseudo_rigid_body import GAMMA, GUIDED, PIVOT, Flexure, leaf
from .routing import route
from .shape import CompliantShape, Strip, point_key
from .standard_mechanisms import SAMPLES, FlexureMechanism, FlexureSizes

if TYPE_CHECKING:
    from ..tasks.compliant import CompliantTask

LONGEST = 0.36  # a pivot's greatest share of the shortest bar that it joins: a longer one strays more from its pin


class Hinge(NamedTuple):
    """A flexure that replaces a joint, from the link `inner` to the link `outer`.

    At `middle` it points `along`. `spring` is its pseudo-rigid-body model at its greatest length. It is `shared` if
    more than two links meet at its pin.
    """

    inner: str
    outer: str
    middle: complex
    along: complex
    spring: Flexure
    shared: bool = False


class ConvertedLinkage(FlexureMechanism):
    """The compliant form of the task's linkage. Its scale is the pivots' length, as a share of their greatest."""

    flexures = (PIVOT, GUIDED)

    def __init__(self, task: CompliantTask, flexure: str) -> None:
        super().__init__(task, flexure)
        self._motion, (first, last) = task.motion, task.input_range or (0.0, 0.0)
        self._travel, self._angles = (first, last), np.linspace(min(first, last), max(first, last), SAMPLES)
        at_rest, swept = self._motion.at(task.rest_angle), self._motion.at(self._angles)
        self.linkage = at_rest.linkage()
        self._poses = {}  # for each link, the shift and the turn that take it from rest to each input
        for link in self.linkage.links:
            (origin, axis), (origins, axes) = at_rest.frame(link), swept.frame(link)
            self._poses[link] = origins - origin * axes / axis, axes / axis
        self._leaves = self._choose_leaves() if flexure == GUIDED else []
        self.distinct = flexure == PIVOT or bool(self._leaves)  # with no leaf it would repeat the form with pivots
        self.hinges = [*map(self._leaf, self._leaves), *self._pivots()]
        if task.bistable:
            self._stiffen_one()
        thick = [link for link in self.linkage.links if link not in self._leaves]
        self._order = sorted(thick, key=lambda link: (link == GROUND, self._span(link)))

    def others(self) -> Iterator[FlexureMechanism]:
        """Yield copies that route the links in other orders, since the first link gets the straightest way."""
        first = [link for link in self._order if self._traced in self.linkage.links[link]][:1]
        rest = [link for link in self._order if link not in first]
        for order in dict.fromkeys(map(tuple, (first + rest, self._order[::-1], rest[::-1] + first))):
            if list(order) != self._order:
                other = copy(self)
                other._order = list(order)
                yield other

    def scales(self) -> tuple[float, float]:
        return 0.9 if self.task.bistable else 0.1, 1.0

    def inputs(self, trim: float) -> RealArray:
        return np.radians(self._angles)

    def springs(self, scale: float, trim: float) -> list[Flexure]:
        springs = [hinge.spring for hinge in self.hinges]
        return [spring._replace(length=spring.length * (scale if spring.kind == PIVOT else 1)) for spring in springs]

    def shape(self, sizes: FlexureSizes) -> CompliantShape:
        """Return the shape to cut: every flexure with its two stubs first, then the bars between the anchors."""
        linkage, task = self.linkage, self.task
        shortest = min(self._span(link) for link in linkage.links if link != GROUND)
        springs = self.springs(sizes.scale, 1)
        # The longest link is to be twenty times as stiff as the shortest flexure.
        longest = max(self._span(link) for link in linkage.links if link not in (GROUND, *self._leaves))
        stiff = (20 * longest / min(spring.length for spring in springs)) ** (1 / 3)
        bar = max(max(4.5, stiff) * sizes.thickness, 0.07 * shortest)
        shape = CompliantShape(drive="turn", rest=task.rest_angle, travel=self._travel)
        anchors: dict[str, list[complex]] = {link: [] for link in self._order}
        for hinge, spring in zip(self.hinges, springs):
            thickness = sizes.thickness * spring.thickness
            width = max(bar, 4.2 * thickness)
            start = hinge.middle + hinge.along * (1.5 * width if hinge.shared else -spring.length / 2)
            end = start + hinge.along * spring.length
            shape.flexures.append(Strip(spring.kind, start, end, thickness))
            for link, root, outwards in ((hinge.inner, start, hinge.along), (hinge.outer, end, -hinge.along)):
                if link == GROUND and not hinge.shared:
                    anchor = shape.add_foot(root, outwards, max(1.6 * bar, width))
                else:
                    anchor = hinge.middle if hinge.shared and link == hinge.inner else root - 0.8 * width * outwards
                    shape.add_bars(link, width, root, anchor)
                if anchor not in anchors[link]:
                    anchors[link].append(anchor)
                    if link == GROUND and hinge.shared:
                        shape.add_bars(GROUND, 1.6 * bar, anchor - 0.8 * bar, anchor, anchor + 0.8 * bar)
                        shape.add_hole(anchor, 1.6 * bar)
        shape.tip = linkage.point(self._traced)
        for link in self._order:
            self._join(shape, link, anchors[link], bar)
            # A traced point that is not a pin needs an arm of its own.
            if link != GROUND and linkage.holders(self._traced) == [link]:
                nearest = min(anchors[link], key=lambda anchor: abs(anchor - shape.tip))
                self._route_bars(shape, link, nearest, shape.tip, bar)
        shape.handle = max(anchors[linkage.input], key=lambda anchor: abs(anchor - linkage.point(linkage.input_pivot)))
        return shape

    def path_errors(self, deflection: Deflection) -> RealArray:
        ideal = self._motion.at(deflection.inputs).joint(self._traced)
        return np.asarray(np.abs(deflection.path(deflection.shape.tip) - ideal))

    @property
    def _traced(self) -> str:
        """The joint whose path is compared: the coupler point, or else the moving joint furthest from the input."""
        linkage = self.linkage
        moving = [joint for joint in linkage.joints if joint not in linkage.links[GROUND]]
        if linkage.tracer in moving:
            return str(linkage.tracer)
        joints = [joint for joint in moving if joint in linkage.pins] or moving
        return max(joints, key=lambda joint: abs(linkage.point(joint) - linkage.point(linkage.input_pivot)))

    def _joints(self, link: str) -> list[str]:
        """Return a link's pins, or all its joints if it has only one pin."""
        pins = [joint for joint in self.linkage.links[link] if joint in self.linkage.pins]
        return pins if len(pins) > 1 else list(self.linkage.links[link])

    def _span(self, link: str) -> float:
        """Return the least distance between two of a link's joints."""
        points = map(self.linkage.point, self._joints(link))
        return min((abs(one - other) for one, other in combinations(points, 2) if one != other), default=math.inf)

    def _turn(self, link: str, against: str) -> RealArray:
        """Return a link's rotation `against` another at each input, in radians from rest, unwrapped."""
        turn = np.unwrap(np.angle(self._poses[link][1] / self._poses[against][1]))
        laps = np.round(turn[np.abs(self._angles - self.task.rest_angle).argmin()] / math.tau)
        return np.asarray(turn - math.tau * laps)

    def _heading(self, link: str, pin: str) -> complex:
        """Return the direction in which a link leaves a pin. For one that runs straight through, return its normal."""
        arms = [self.linkage.point(joint) - self.linkage.point(pin) for joint in self._joints(link)]
        ways = [arm / abs(arm) for arm in arms if arm]
        mean = sum(ways) / len(ways)
        return mean / abs(mean) if abs(mean) > 0.05 else 1j * ways[0]

    def _choose_leaves(self) -> list[str]:
        """Return the binary links that become leaves: the longest first, no two adjacent, and never the input."""
        linkage, chosen = self.linkage, []
        taken: set[str] = set()
        for link in sorted(set(linkage.links) - {GROUND, linkage.input}, key=lambda link: (-self._span(link), link)):
            held = linkage.links[link]
            if [len(linkage.holders(joint)) for joint in held] == [2, 2] and taken.isdisjoint(held):
                chosen.append(link)
                taken.update(held)
        return chosen

    def _leaf(self, link: str) -> Hinge:
        """Return the leaf that replaces a binary link and both its pins."""
        pins = self.linkage.links[link]
        start, end = map(self.linkage.point, pins)
        inner, outer = (next(other for other in self.linkage.holders(pin) if other != link) for pin in pins)
        spring = leaf(abs(end - start) / GAMMA, self._turn(link, inner), self._turn(link, outer))
        return Hinge(inner, outer, (start + end) / 2, (end - start) / abs(end - start), spring)

    def _pivots(self) -> list[Hinge]:
        """Return a small-length pivot for each joint between two links that no leaf replaces."""
        linkage, found = self.linkage, []
        for pin in linkage.pins:
            inner, *others = sorted(linkage.holders(pin), key=lambda link: (link != GROUND, -len(linkage.links[link])))
            for outer in others if set(self._leaves).isdisjoint([inner, *others]) else ():
                along = self._heading(outer, pin)
                if inner != GROUND and len(others) == 1:
                    across = along - self._heading(inner, pin)
                    along = across / abs(across) if abs(across) > 1e-6 else 1j * along
                room = LONGEST * min(self._span(link) for link in (inner, outer) if link != GROUND)
                spring = Flexure(PIVOT, room, self._turn(outer, inner))
                found.append(Hinge(inner, outer, linkage.point(pin), along, spring, len(others) > 1))
        # A pivot that bends less may be shorter, and then keeps better to its pin.
        most = max(hinge.spring.strain() for hinge in found) or 1.0
        for index, hinge in enumerate(() if self.task.bistable else found):
            length = hinge.spring.length * max(hinge.spring.strain() / most, 0.7)
            found[index] = hinge._replace(spring=hinge.spring._replace(length=length))
        return found

    def _stiffen_one(self) -> None:
        """Thicken one flexure, as little as will give the strain energy a second minimum.

        That works for a flexure that bends and then straightens again on the way. If there is none, nothing changes.
        """
        energies = [hinge.spring.energy() for hinge in self.hinges]
        for factor in (1.0, 1.3, 1.6, 2.0, 2.5, 3.2, 4.0):
            for index, hinge in enumerate(self.hinges):
                if _has_two_wells(sum(energies) + (factor**3 - 1) * energies[index]):
                    self.hinges[index] = hinge._replace(spring=hinge.spring._replace(thickness=factor))
                    return

    def _join(self, shape: CompliantShape, link: str, anchors: list[complex], width: float) -> None:
        """Add bars that connect a link's anchors, as a minimum spanning tree."""
        joined, waiting = anchors[:1], anchors[1:]
        while waiting:
            start, end = min(((a, b) for a in joined for b in waiting), key=lambda ends: abs(ends[0] - ends[1]))
            self._route_bars(shape, link, start, end, width)
            joined.append(end)
            waiting.remove(end)

    def _route_bars(self, shape: CompliantShape, link: str, start: complex, end: complex, width: float) -> None:
        """Add bars of a link from `start` to `end`, clear of all that sweeps past it, as seen from the link itself."""
        if abs(end - start) < 1e-3 * width:
            return
        pieces = [(bar, bar.name) for bar in shape.bars if bar.name != link]
        for index, (flexure, hinge) in enumerate(zip(shape.flexures, self.hinges)):
            carriers = [self._leaves[index]] if flexure.name == GUIDED else [hinge.inner, hinge.outer]
            pieces += [(flexure, carrier) for carrier in carriers]
        (carrier, *others), tip = self.linkage.holders(self._traced), self.linkage.point(self._traced)
        if not others and carrier != link:
            pieces.append((Strip(carrier, tip - width / 2, tip + width / 2, width), carrier))
        (shift, turn), seen = self._poses[link], []
        for bar, carrier in pieces:
            corners, count = bar.corners(), min(40, 2 + int(2 * bar.length / width))
            points = np.linspace(corners[[0, 3]], corners[[1, 2]], count).reshape(-1, 1)
            seen.append(((self._poses[carrier][0] + self._poses[carrier][1] * points - shift) / turn)[:, ::5].ravel())
        obstacles, room = np.concatenate(seen), 0.6 * width + self.task.wall
        way = route(start, end, obstacles, room)
        first, last = _sidestep(shape, start, way[1], width), _sidestep(shape, end, way[-2], width)
        if (first, last) != (start, end):
            way = list(dict.fromkeys([start, *route(first, last, obstacles, room), end]))
        shape.add_bars(link, width, *way)


def _sidestep(shape: CompliantShape, anchor: complex, onward: complex, width: float) -> complex:
    """Return where a bar has to go first from an anchor, so as not to cut into the root of that anchor's flexure."""
    roots = {point_key(end) for flexure in shape.flexures for end in (flexure.start, flexure.end)}
    for stub in shape.bars:
        if stub.end == anchor and point_key(stub.start) in roots:
            angle = cmath.phase((anchor - onward) / stub.along)
            if abs(angle) < math.radians(60):
                return anchor - 1j * stub.along * math.copysign((stub.width + width) / 2 + 0.3 * width, angle)
    return anchor


def _has_two_wells(energy: RealArray) -> bool:
    """Return whether the energy has a second minimum that is deep enough to outlast the errors of the model."""
    wells = 1 + np.flatnonzero((energy[1:-1] < energy[:-2]) & (energy[1:-1] < energy[2:]))
    rest = int(energy.argmin())
    return any(energy[well] < 0.75 * energy[min(well, rest) : max(well, rest)].max() for well in wells if well != rest)
