"""Every chain of so many links and such a mobility, each once.

A chain grows from one loop by ears: strings of new binary links, pinned at both ends to what is there. Each ear closes
one more loop, and one of n links changes the mobility of any sub-chain that holds both its ends by n - 2. A rigid
sub-chain stays rigid whatever is added, so it is never made, and twins are dropped after each loop.

No ear need be a bare pin between old links: a chain that could be reached in no other way would hold an
over-constrained sub-chain. A fractionated chain starts each further piece as a loop that hangs from one link.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..progress import Watch
from .assortments import assortment_of, loop_count
from .graphs import Numbering, Pins, is_fractionated, standard, symmetries

SMALLEST_MOBILE_LOOP = 4
GROWTH = 12  # about how many times longer each loop takes than the one before


class Isomer(NamedTuple):
    """A chain in the standard numbering, with its symmetries."""

    pins: Pins
    symmetries: tuple[Numbering, ...]


def isomers(links: int, mobility: int, fractionated: bool = False, watch: Watch | None = None) -> list[Isomer]:
    """The chains, by assortment and then by their pins, the fractionated ones last. If cancelled, those so far.

    Every smaller set of two links or more has a mobility of at least 1, or of at least 0 if `mobility` is -1.
    """
    watch, loops = watch or Watch(), loop_count(links, mobility)
    if not loops:
        return []
    least = min(mobility + 1, 1)
    found: dict[Pins, Isomer] = {}
    for size in [links] if loops == 1 else range(least + 3, links - loops + 2):
        _keep(_string(0, 1, size - 1, 0), found)
    for loop in range(2, loops + 1):
        smaller, found = list(found.values()), {}
        before = GROWTH ** (loop - loops - 1)
        for index, isomer in enumerate(smaller):
            if watch.cancelled():
                break
            if index % 16 == 0:
                watch.report(before * (1 + (GROWTH - 1) * index / len(smaller)), f"Closing loop {loop} of {loops}")
            room = links - len(isomer.symmetries[0]) - (loops - loop)
            sizes = range(room if loop == loops else 1, room + 1)
            for ear in _ears(isomer, sizes, least, loop == loops):
                _keep(isomer.pins + ear, found)
            if fractionated and mobility > 1:
                for ear in _hanging_loops(len(isomer.symmetries[0]), sizes):
                    _keep(isomer.pins + ear, found)
        if watch.stopped and loop < loops:
            return []
    order = sorted(found, key=lambda pins: (fractionated and is_fractionated(pins), assortment_of(pins), pins))
    return [found[pins] for pins in order]


def _keep(pins: Pins, found: dict[Pins, Isomer]) -> None:
    pins, numberings = standard(pins)
    if pins not in found:
        pins = tuple(map(_shared, pins))
        found[pins] = Isomer(pins, symmetries(numberings))


@lru_cache(maxsize=None)
def _shared(pin: tuple[int, int]) -> tuple[int, int]:
    """One copy of each pin serves all chains, which saves most of their memory."""
    return pin


def _string(start: int, first: int, count: int, end: int) -> Pins:
    """The pins of `count` new links, numbered from `first`, that lead from one link to another."""
    path = [start, *range(first, first + count), end]
    return tuple(zip(path, path[1:]))


def _ears(isomer: Isomer, sizes: range, least: int, last: bool) -> Iterator[Pins]:
    """Each distinct ear that leaves every sub-chain at least this mobile. The `last` one makes the whole chain."""
    count = len(isomer.symmetries[0])
    ends, free, holding = _subsets(count)
    mobilities = free - 2 * sum(holding[pin] for pin in isomer.pins)
    if last:
        mobilities[-1] = 3 * count
    for one, other in ends:
        if any(sorted((same[one], same[other])) < [one, other] for same in isomer.symmetries[1:]):
            continue
        shortest = least + 2 - int(mobilities[holding[one, other]].min())
        for size in range(max(shortest, sizes.start), sizes.stop):
            yield _string(one, count, size, other)


def _hanging_loops(count: int, sizes: range) -> Iterator[Pins]:
    """Each loop that shares one link with the chain, or hangs from one by a string of pins."""
    for link in range(count):
        for size in sizes:
            for knot in [link, *range(count, count + size)][: max(size + 2 - SMALLEST_MOBILE_LOOP, 0)]:
                yield _string(link, count, size, knot)


@lru_cache(maxsize=None)
def _subsets(count: int) -> tuple[list[tuple[int, int]], np.ndarray, dict[tuple[int, int], np.ndarray]]:
    """The pairs of links, the mobility of each set of links before it is pinned, and the sets that hold each pair."""
    member = (np.arange(1 << count) >> np.arange(count)[:, None] & 1).astype(bool)
    ends = list(combinations(range(count), 2))
    return ends, 3 * (member.sum(axis=0) - 1), {(one, other): member[one] & member[other] for one, other in ends}
