"""List every kinematic chain with a given number of links and mobility, each exactly once.

A chain grows from one loop by ears: series of new binary links, pinned at both ends to what is there. Each ear closes
one more loop, and one of n links changes the mobility of any sub-chain that holds both its ends by n - 2. A rigid
sub-chain stays rigid whatever is added, so it is never made. Isomorphic chains are dropped after each loop.

No ear need be a bare pin between old links: a chain that could be reached in no other way would hold an
over-constrained sub-chain. A fractionated chain, which falls apart when one link is taken out, starts each further
piece as a loop that hangs from one link.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..arrays import BoolArray, IntArray
from ..progress import Progress
from .assortments import assortment_of, loop_count
from .graphs import Numbering, Pins, canonical, is_fractionated, symmetries

SMALLEST_MOBILE_LOOP = 4  # links; a loop of three is rigid
GROWTH = 12  # about how many times longer each loop takes than the one before; for the progress bar only


class Isomer(NamedTuple):
    """A chain in its canonical numbering, with the renumberings that leave it unchanged."""

    pins: Pins
    symmetries: tuple[Numbering, ...]


def isomers(links: int, mobility: int, fractionated: bool = False, progress: Progress | None = None) -> list[Isomer]:
    """Return the chains, ordered by assortment and then by their pins, with any fractionated ones last.

    Every smaller set of two links or more has a mobility of at least 1, or of at least 0 if `mobility` is -1. If the
    search is cancelled, the whole chains that were found by then are returned.
    """
    progress, loops = progress or Progress(), loop_count(links, mobility)
    if not loops:
        return []
    least = min(mobility + 1, 1)
    found: dict[Pins, Isomer] = {}
    for size in [links] if loops == 1 else range(least + 3, links - loops + 2):
        _keep(_series_pins(0, 1, size - 1, 0), found)
    for loop in range(2, loops + 1):
        smaller, found = list(found.values()), {}
        before = GROWTH ** (loop - loops - 1)
        for index, isomer in enumerate(smaller):
            if progress.cancelled():
                break
            if index % 16 == 0:
                progress.report(before * (1 + (GROWTH - 1) * index / len(smaller)), f"Closing loop {loop} of {loops}")
            room = links - len(isomer.symmetries[0]) - (loops - loop)
            sizes = range(room if loop == loops else 1, room + 1)
            for ear in _ears(isomer, sizes, least, loop == loops):
                _keep(isomer.pins + ear, found)
            if fractionated and mobility > 1:
                for ear in _hanging_loops(len(isomer.symmetries[0]), sizes):
                    _keep(isomer.pins + ear, found)
        if progress.stopped and loop < loops:
            return []
    order = sorted(found, key=lambda pins: (fractionated and is_fractionated(pins), assortment_of(pins), pins))
    return [found[pins] for pins in order]


def _keep(pins: Pins, found: dict[Pins, Isomer]) -> None:
    """Add a chain to `found`, unless an isomorphic one is there."""
    pins, numberings = canonical(pins)
    if pins not in found:
        pins = tuple(map(_shared, pins))
        found[pins] = Isomer(pins, symmetries(numberings))


@lru_cache(maxsize=None)
def _shared(pin: tuple[int, int]) -> tuple[int, int]:
    """Return the one copy of a pin that all chains share, which saves most of their memory."""
    return pin


def _series_pins(start: int, first: int, count: int, end: int) -> Pins:
    """Return the pins of `count` new links, numbered from `first`, that lead from the link `start` to `end`."""
    path = [start, *range(first, first + count), end]
    return tuple(zip(path, path[1:]))


def _ears(isomer: Isomer, sizes: range, least: int, last: bool) -> Iterator[Pins]:
    """Yield each distinct ear of one of these sizes that leaves every sub-chain a mobility of at least `least`.

    The `last` ear completes the chain, whose own mobility is exempt.
    """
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
            yield _series_pins(one, count, size, other)


def _hanging_loops(count: int, sizes: range) -> Iterator[Pins]:
    """Yield each loop that shares one link with a chain of `count` links, or hangs from one by a series of pins."""
    for link in range(count):
        for size in sizes:
            for knot in [link, *range(count, count + size)][: max(size + 2 - SMALLEST_MOBILE_LOOP, 0)]:
                yield _series_pins(link, count, size, knot)


@lru_cache(maxsize=None)
def _subsets(count: int) -> tuple[list[tuple[int, int]], IntArray, dict[tuple[int, int], BoolArray]]:
    """Return tables over all the sets of `count` links, in which a set is the bits of its index.

    They are the pairs of links, the mobility of each set before it is pinned, and for each pair the sets that hold it.
    """
    member = (np.arange(1 << count) >> np.arange(count)[:, None] & 1).astype(bool)
    ends = list(combinations(range(count), 2))
    return ends, 3 * (member.sum(axis=0) - 1), {(one, other): member[one] & member[other] for one, other in ends}
