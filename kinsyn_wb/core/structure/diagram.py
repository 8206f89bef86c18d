"""Draw a chain as a clean diagram: find a place for each joint, so that bars are about 1 long and few links cross.

Some starts come from Tutte's method, which lays one loop on a circle and hangs the rest inside it. Others come from
fitting the joints' distances to those along the chain. The best are relaxed: links are springs, and joints push each
other and the sides of other links away, which keeps a diagram from gaining a crossing.

Points are complex. Several diagrams are worked on at once, as `places` shaped (diagrams, joints).
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

import numpy as np

from ..arrays import ComplexArray, IntArray, RealArray
from ..numerics.linear import eliminate
from .graphs import Pins, canonical, neighbours

MOST_LOOPS = 40  # that are tried as the outer one. This and the next four trade tidiness against time.
WEIGHTINGS = 4  # random starts by Tutte's method, for each outer loop
FITTED = 6  # starts from fitted distances, all of which are relaxed
RELAXED = 8  # of Tutte's starts, those with the fewest crossings
ROUNDS = 50  # of fitting, and of relaxing
CLEAR = 0.75  # the distance that a joint should keep from the side of another link


def chain_diagram(pins: Pins) -> ComplexArray:
    """Return the places of the joints, in the order of `pins`.

    Every numbering of a chain gets the same diagram, which is wider than it is high.
    """
    if len(pins) == 2:
        return np.array([-0.5, 0.5], complex)
    own, (numbers, *_) = canonical(pins)
    order = [own.index((min(numbers[a], numbers[b]), max(numbers[a], numbers[b]))) for a, b in pins]
    return np.asarray(_drawn(own)[order])


def upright_diagram(pins: Pins) -> ComplexArray:
    """Return the same diagram, turned so that link 0 is level and at the bottom."""
    places = chain_diagram(pins)
    ground = places[[0 in pin for pin in pins]]
    turns = [abs(one - other) / (one - other) for one in ground for other in ground if one != other]
    return np.asarray(places * max(turns, key=lambda turn: ((places.mean() - ground.mean()) * turn).imag))


class LinkSides:
    """The sides of a chain's links: the lines between each two joints of one link.

    Each side has its `link`, and its `start` and `end` joint. `at_start`, `at_end` and `touches` are shaped (joints,
    sides), and are 1 where the joint is that end, or either end, of the side.
    """

    def __init__(self, pins: Pins) -> None:
        held = [[joint for joint, pin in enumerate(pins) if link in pin] for link in range(len(neighbours(pins)))]
        lines = [(link, *ends) for link, joints in enumerate(held) for ends in combinations(joints, 2)]
        self.link, self.start, self.end = np.array(lines).T
        joints = np.arange(len(pins))[:, None]
        self.at_start, self.at_end = (1.0 * (joints == ends) for ends in (self.start, self.end))
        self.touches = self.at_start + self.at_end
        self._apart = (self.touches.T @ self.touches == 0) & (self.link[:, None] != self.link)
        corners = [three for joints in held for three in combinations(joints, 3)]
        self._corners = np.array(corners, int).reshape(-1, 3)

    def covered(self, places: ComplexArray) -> IntArray:
        """Count, for each diagram, the joints that lie inside a plate, where they would seem to be on it."""
        towards = places[:, None, self._corners] - places[:, :, None, None]
        turns = (towards * np.roll(towards, 1, axis=-1).conj()).imag
        return np.asarray(((turns > 1e-9).all(axis=-1) | (turns < -1e-9).all(axis=-1)).any(axis=-1).sum(axis=-1))

    def crossings(self, places: ComplexArray) -> IntArray:
        """Count, for each diagram, the pairs of sides of different links that cross."""
        start, end = places[:, self.start], places[:, self.end]
        left = ((places[:, :, None] - start[:, None]) * (end - start).conj()[:, None]).imag
        straddles = left[:, self.start] * left[:, self.end] <= 1e-9
        return np.asarray((straddles & straddles.swapaxes(1, 2) & self._apart).sum(axis=(1, 2)) // 2)

    def gaps(self, places: ComplexArray) -> tuple[ComplexArray, RealArray]:
        """Return the vector to each joint from the nearest point of each side, and how far along the side that is.

        Both are shaped (diagrams, joints, sides). A side's own ends are made to seem far from it.
        """
        start = places[:, None, self.start]
        side, offset = places[:, None, self.end] - start + 1e-9, places[:, :, None] - start
        share = (offset / side).real.clip(0, 1)
        return offset - share * side + 9 * self.touches, share


@lru_cache(maxsize=4096)
def _drawn(pins: Pins) -> ComplexArray:
    """Relax all the starts for canonical pins, and return the tidiest diagram."""
    sides, random = LinkSides(pins), np.random.default_rng(0)
    starts = np.concatenate([_tutte_starts(pins, loop, random) for loop in _loops(pins)])
    starts = starts[np.argsort(sides.crossings(starts) + random.random(len(starts)))[:RELAXED]]
    places = np.concatenate([_distance_starts(sides, random), starts])
    for remaining in range(ROUNDS, 0, -1):
        places += _relaxation_step(sides, places, 0.02 + 0.2 * remaining / ROUNDS)
    lengths = np.abs(places[:, sides.end] - places[:, sides.start])
    crowding = (CLEAR - np.abs(sides.gaps(places)[0])).clip(0) ** 2
    overlaps = sides.crossings(places) + 2 * sides.covered(places)
    # An overlap spoils a diagram most, then crowded joints, and then sides of uneven length.
    faults = 2 * overlaps + 0.2 * lengths.var(axis=1) + 0.5 * crowding.sum(axis=(1, 2))
    best = places[faults.round(3).argmin()]
    best = best - best.mean()
    # Some side lies level, which looks deliberate, and of those the one that leaves the drawing lowest.
    along = best[sides.end] - best[sides.start]
    turned = best * (np.abs(along) / along)[:, None]
    return np.asarray(turned[np.ptp(turned.imag, axis=1).round(2).argmin()])


def _relaxation_step(sides: LinkSides, places: ComplexArray, longest: float) -> ComplexArray:
    """Return how far the springs and the pushes move each joint, which is at most `longest`."""
    along = places[:, sides.end] - places[:, sides.start]
    gaps, share = sides.gaps(places)
    distances = np.abs(gaps) + 1e-9
    push = 0.5 * gaps / distances * (CLEAR / distances - 1).clip(0, 8)
    between = places[:, :, None] - places[:, None]
    spread = 0.04 * (between / (np.abs(between) ** 2 + 0.01)).sum(axis=2)
    pull, far = along * (1 - 1 / (np.abs(along) + 1e-9)), (push * share).sum(axis=1)
    on_start, on_end = pull - push.sum(axis=1) + far, -pull - far
    force = spread + push.sum(axis=2) + (on_start[:, None] * sides.at_start + on_end[:, None] * sides.at_end).sum(2)
    return np.asarray(force / np.maximum(np.abs(force) / longest, 4))


def _loops(pins: Pins) -> list[list[int]]:
    """Return the joints round each loop that no pin cuts across, the longest loops first."""
    joined = neighbours(pins)

    def closed(path: list[int]) -> Iterator[list[int]]:
        for link in joined[path[-1]]:
            if link > path[0] and link not in path and not set(joined[link]) & set(path[1:-1]):
                if len(path) == 1 or path[0] not in joined[link]:
                    yield from closed([*path, link])
                elif link > path[1]:
                    yield [*path, link]

    loops = sorted((loop for link in range(len(joined)) for loop in closed([link])), key=len, reverse=True)
    rounds = (zip(loop, [*loop[1:], loop[0]]) for loop in loops[:MOST_LOOPS])
    return [[pins.index((min(ends), max(ends))) for ends in pairs] for pairs in rounds]


def _tutte_starts(pins: Pins, loop: list[int], random: np.random.Generator) -> ComplexArray:
    """Return diagrams with this loop outside, and every other joint at a weighted mean of those on its links."""
    weights = random.uniform(0.3, 1, (WEIGHTINGS, len(pins), len(pins))) ** 2
    weights *= [[len({*pin} & {*other}) == 1 for other in pins] for pin in pins]
    system = np.eye(len(pins)) - weights / weights.sum(axis=2, keepdims=True)
    system[:, loop] = np.eye(len(pins))[loop]
    circle = np.zeros((WEIGHTINGS, len(pins)), complex)
    circle[:, loop] = 0.5 * len(pins) ** 0.5 * np.exp(2j * np.pi * np.arange(len(loop)) / len(loop))
    return np.asarray(eliminate(system.transpose(1, 2, 0), circle.T).T + 0.01 * _scatter(random, WEIGHTINGS, len(pins)))


def _distance_starts(sides: LinkSides, random: np.random.Generator) -> ComplexArray:
    """Return diagrams in which joints are about as far apart as they are along the links."""
    count = len(sides.touches)
    steps = np.where(sides.touches @ sides.touches.T > 0, 1.0, count)
    for via in range(count):
        steps = np.minimum(steps, steps[:, via, None] + steps[via])
    weights = (1 - np.eye(count)) / steps**2
    places = _scatter(random, FITTED, count)
    for _ in range(ROUNDS):
        between = places[:, :, None] - places[:, None]
        wanted = places[:, None] + steps * between / (np.abs(between) + 1e-9)
        places = 0.2 * places + 0.8 * (weights * wanted).sum(axis=2) / weights.sum(axis=1)
    return places


def _scatter(random: np.random.Generator, *shape: int) -> ComplexArray:
    return random.normal(size=shape) + 1j * random.normal(size=shape)
