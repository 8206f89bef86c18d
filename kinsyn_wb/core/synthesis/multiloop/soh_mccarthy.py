"""A 3R chain in five positions, and the six-bars that two more bars make of it: the method of Soh and McCarthy.

The poses decide where the chain's links are, so each link has five positions relative to each other one. A Burmester
dyad of those positions is a bar that can join the two links without disturbing them, and each bar takes away one of
the chain's three freedoms. The first bar then has five positions too, so the second may end on it.

Links are numbered: 0 is the ground, 1 the arm, 2 the forearm, 3 the body, and 4 and 5 the bars.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from typing import Tuple

import numpy as np

from ...arrays import BoolArray, ComplexArray, IntArray, RealArray
from ...linkage.assur_groups import AssurGroup
from ...linkage.assur_plan import plan
from ...linkage.circuits import Branch, frames_of, own_circuit
from ...linkage.constraints import PairEquations
from ...linkage.dimensions import link_frames, link_shapes
from ...linkage.model import GROUND, Linkage
from ...linkage.motion import Motion
from ...linkage.positions import PlacedLinks, Positions
from ...tasks.chain_3r import elbows, wrists
from ..fourbar.burmester import BodyPositions

Ends = Tuple[int, int]
BODY = 3
CHAIN: tuple[Ends, ...] = ((0, 1), (1, 2), (2, BODY))
NAMES = "ABCDEFG"
SAME = 1e-5  # of the chain's size: a bar this near one that is already there is that bar
EXACT = 1e-7  # of the chain's size: the most by which a bar may have to stretch


@dataclass(frozen=True)
class PosedLinkage:
    """Links that are pinned together, with the place of each in five positions.

    `pins` names the two links at each of the `points`, which are as at the first position. At position i, the point z
    of link k is at shifts[k, i] + turns[k, i] z. The body's origin is at `origin`.
    """

    pins: tuple[Ends, ...]
    points: tuple[complex, ...]
    shifts: ComplexArray
    turns: ComplexArray
    origin: complex

    @classmethod
    def of(
        cls, chain: Sequence[Sequence[float]], poses: Sequence[Sequence[float]], elbow_modes: int | IntArray = 1
    ) -> PosedLinkage:
        """Return the open 3R chain at the poses. `elbow_modes` says which way the elbow is bent, as for `elbows`."""
        base, elbow, wrist = complex(*chain[0]), elbows(chain, poses, elbow_modes), wrists(chain, poses)
        spans = np.array([1 + 0 * wrist, elbow - base, wrist - elbow, np.exp(1j * np.radians(poses)[:, 2])])
        turns = np.exp(1j * (np.angle(spans) - np.angle(spans[:, :1])))
        anchors = np.array([base + 0 * wrist, base + 0 * wrist, wrist, wrist])
        points = tuple(complex(*joint) for joint in chain)
        return cls(CHAIN, points, anchors - turns * anchors[:, :1], turns, complex(*poses[0][:2]))

    def bars(self, ends: Ends) -> list[tuple[complex, complex]]:
        """Return the two pins of every new bar that can join two links, the shortest bar first.

        The bars are the Burmester dyads of the second link's positions relative to the first. A dyad that repeats an
        existing link is left out.
        """
        one, other = ends
        centre, size = self.points[1], max(abs(self.points[1] - point) for point in self.points[:3])
        turns = self.turns[other] / self.turns[one]
        seen = (self.shifts[other] - self.shifts[one]) / self.turns[one] + turns * centre
        poses = BodyPositions((seen - centre) / size, turns)
        on_one, on_other = ([(pin, z) for pin, z in zip(self.pins, self.points) if link in pin] for link in ends)
        old = [(here, there) for first, here in on_one for second, there in on_other if set(first) & set(second)]
        bars: list[tuple[complex, complex]] = []
        for dyad in poses.crossings() or ():
            if dyad.kind == "pin" and poses.misfit(dyad)[0] < EXACT:
                fixed, moving = (complex(centre + size * part[0]) for part in (dyad.fixed, dyad.moving))
                gaps = [abs(fixed - moving), *(abs(fixed - here) + abs(moving - there) for here, there in old + bars)]
                if min(gaps) > SAME * size:
                    bars.append((fixed, moving))
        return sorted(bars, key=lambda bar: abs(bar[0] - bar[1]))

    def with_bar(self, ends: Ends, bar: tuple[complex, complex]) -> PosedLinkage:
        """Return the linkage with one more link, which joins the links `ends` at the two pins of `bar`."""
        start, end = (self.shifts[link] + self.turns[link] * point for link, point in zip(ends, bar))
        turn, new = np.exp(1j * np.angle((end - start) / (bar[1] - bar[0]))), len(self.turns)
        pins = (*self.pins, *((link, new) for link in ends))
        shifts, turns = np.vstack([self.shifts, start - turn * bar[0]]), np.vstack([self.turns, turn])
        return PosedLinkage(pins, (*self.points, *bar), shifts, turns, self.origin)

    @property
    def drivers(self) -> list[int]:
        """The links that are pinned to the ground."""
        return [other for one, other in self.pins if one == 0]

    def input_angles(self, driver: int) -> RealArray:
        """Return a driver's turn to each position, from -180° to 180°."""
        return np.angle(self.turns[driver], deg=True)

    def in_order(self, driver: int) -> bool:
        """Return whether a driver meets the positions in their order, within one turn either way."""
        steps = np.diff(self.input_angles(driver)[1:] % 360)
        return bool((steps > 0).all() or (steps < 0).all())

    def linkage(self, driver: int) -> Linkage:
        """Return the `Linkage` at the first position, with `driver` as its input. The chain's joints are A, B and C."""
        names, links = self._names(driver), {}
        for link, name in names.items():
            held = [(pin, joint) for pin, joint in zip(self.pins, NAMES) if link in pin]
            held.sort(key=lambda pair: (pair[0] != (0, driver), 0 not in pair[0]))
            links[name] = tuple(joint for _, joint in held) + (("P",) if link == BODY else ())
        places = {**dict(zip(NAMES, self.points)), "P": self.origin}
        output = names[max(set(self.drivers) - {driver})]
        return Linkage({name: (z.real, z.imag) for name, z in places.items()}, links, output=output, tracer="P")

    def placed(self, driver: int) -> PlacedLinks:
        """Return the frames of the links of `linkage(driver)` at the five positions."""
        linkage = self.linkage(driver)
        standing, frames = link_frames(linkage), {}
        for link, name in self._names(driver).items():
            origin, turn = standing[name]
            frames[name] = self.shifts[None, link] + self.turns[link] * origin, self.turns[None, link] * turn
        return PlacedLinks(linkage, link_shapes(linkage), plan(linkage).owners, frames)

    def sieve(self, driver: int) -> tuple[BoolArray, float]:
        """Return which positions lie beyond a dead position, and the least transmission angle at the five, in degrees.

        That takes no simulation: only at a dead position does an Assur group change the sign of its determinant.
        """
        placed, size = self.placed(driver), abs(self.points[1] - self.points[0])
        beyond, least = np.zeros(self.turns.shape[1], bool), 90.0
        for step in plan(placed.linkage).steps:
            signs = PairEquations(placed, step.links, step.pairs, size).orientation()[0]
            angles = step.transmission(placed, size) if isinstance(step, AssurGroup) else step.transmission(placed)
            beyond, least = beyond | (signs != signs[0]), min(least, float(np.degrees(np.nan_to_num(angles).min())))
        return beyond, least

    def on_first_circuit(self) -> BoolArray:
        """Return which positions can be reached from the first without taking the linkage apart.

        Circuits do not depend on which link is held or driven, so they are followed in an inversion of dyads alone.
        """
        views = ((view, driver) for view in map(self._inversion, range(len(self.turns))) for driver in view.drivers)
        view, driver = next((view, driver) for view, driver in views if not plan(view.linkage(driver)).has_group)
        placed, angles = view.placed(driver), view.input_angles(driver)
        frames = frames_of(placed.linkage, Positions(placed, angles.shape))
        reached = np.zeros(len(angles), bool)
        for branch in own_circuit(Branch(Motion(placed.linkage))):
            reached |= branch.holds(angles, frames)
            if reached.all():
                break
        return reached

    def ratio(self) -> float:
        """Return the longest bar over the shortest, which further bars can only raise."""
        pairs = combinations(zip(self.pins, self.points), 2)
        bars = [abs(here - there) for (one, here), (other, there) in pairs if one[0] in other or one[1] in other]
        return max(bars) / min(bars) if min(bars) else math.inf

    def _inversion(self, link: int) -> PosedLinkage:
        """Return the inversion in which `link` stands still. That link trades numbers with the ground."""
        order = list(range(len(self.turns)))
        order[0], order[link] = link, 0
        pins = tuple((min(order[one], order[other]), max(order[one], order[other])) for one, other in self.pins)
        shifts, turns = (self.shifts - self.shifts[link]) / self.turns[link], self.turns / self.turns[link]
        return PosedLinkage(pins, self.points, shifts[order], turns[order], self.origin)

    def _names(self, driver: int) -> dict[int, str]:
        """Return the name of each link by its number."""
        others = [link for link in range(1, len(self.turns)) if link not in (driver, BODY)]
        numbered = {link: f"link{number}" for number, link in enumerate(others, 3)}
        names = {0: GROUND, driver: "crank", **numbered}
        return names if driver == BODY else {**names, BODY: "coupler"}


def six_bars(chain: PosedLinkage, most_ratio: float = math.inf) -> Iterator[PosedLinkage]:
    """Yield every real pin-jointed six-bar that holds the open chain and has a link ratio of at most `most_ratio`."""
    known = lru_cache(None)(chain.bars)
    for first, second in ways():
        for longer in (chain.with_bar(first, bar) for bar in known(first)):
            if longer.ratio() <= most_ratio:
                others = known(second) if max(second) <= BODY else longer.bars(second)
                whole = (longer.with_bar(second, other) for other in others)
                yield from (six for six in whole if six.ratio() < min(most_ratio * (1 + SAME), 1 / SAME**2))


@lru_cache(maxsize=1)
def ways() -> tuple[tuple[Ends, Ends], ...]:
    """Return the seven choices of links that the two bars can join without making a part of the linkage rigid."""
    found = []
    for first in combinations(range(BODY + 1), 2):
        for second in combinations(range(BODY + 2), 2):
            pins = [*CHAIN, *((link, BODY + 1) for link in first), *((link, BODY + 2) for link in second)]
            # Two bars on the chain's own links are the same in either order.
            if (max(second) > BODY or first < second) and not _has_rigid_part(pins):
                found.append((first, second))
    return tuple(found)


def _has_rigid_part(pins: Sequence[Ends]) -> bool:
    """Return whether some of the links, but not all, have no freedom among themselves by Grübler's count."""
    links = {link for pin in pins for link in pin}
    parts = (set(part) for count in range(2, len(links)) for part in combinations(links, count))
    return any(3 * (len(part) - 1) <= 2 * sum(part.issuperset(pin) for pin in pins) for part in parts)
