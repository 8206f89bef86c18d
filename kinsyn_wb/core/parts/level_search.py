"""Puts plates on as few levels as possible. It knows no geometry: sets of plates are the bits of whole numbers.

A stack is built from the back. The posts that pass through the next level are those that join a plate already laid to
one still to come, so what may go on that level depends on which plates are laid, and not on their order. A search in
breadth over those sets therefore finds the fewest levels, or shows that there is no stacking, in at most 3ⁿ steps.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import Callable, NamedTuple

EXHAUSTIVE = 12  # plates. With more, only so many stacks are carried on, each in only so many ways:
STACKS, WAYS = 150, 24


class Option(NamedTuple):
    """A plate that may go on the next level: at what `cost`, and with which set of `mates`."""

    plate: int
    cost: float
    mates: int


def members(plates: int) -> list[int]:
    return [index for index in range(plates.bit_length()) if plates >> index & 1]


def fewest_levels(
    count: int, options: Callable[[int], Sequence[Option]], cost: Callable[[int], float]
) -> tuple[float, tuple[int, ...]] | None:
    """The cheapest of the lowest stacks: its cost, and the set of plates on each level. None if there is none.

    `options` says what may follow a set of laid plates, and `cost` what more it costs for a set to share a level.
    """
    everything, seen = (1 << count) - 1, {0}
    stacks: dict[int, tuple[float, tuple[int, ...]]] = {0: (0.0, ())}
    while stacks and everything not in stacks:
        higher: dict[int, tuple[float, tuple[int, ...]]] = {}
        for laid, (spent, levels) in stacks.items():
            free = options(laid)
            ways = _levels(free, 0, 0.0)
            if count > EXHAUSTIVE:
                ways = itertools.chain(itertools.islice(ways, WAYS), ((1 << each.plate, each.cost) for each in free))
            for level, price in ways:
                if laid | level not in seen:
                    stack = spent + price + cost(level), (*levels, level)
                    higher[laid | level] = min(stack, higher.get(laid | level, stack))
        if count > EXHAUSTIVE:
            # Stacks that leave many plates free to follow are the least likely to end in a corner.
            hopeful = sorted(higher, key=lambda laid: (-len(members(laid)), higher[laid][0]))[: 4 * STACKS]
            hopeful.sort(key=lambda laid: -len(members(laid)) - len(options(laid)))
            higher = {laid: higher[laid] for laid in {*hopeful[:STACKS], everything} & set(higher)}
        stacks = higher
        seen.update(stacks)
    return stacks.get(everything)


def _levels(options: Sequence[Option], level: int, cost: float) -> Iterator[tuple[int, float]]:
    """Each way to add options to a level, with its cost."""
    for index, option in enumerate(options):
        more = level | 1 << option.plate, cost + option.cost
        yield more
        rest = options[index + 1 :]
        yield from _levels(
            [each for each in rest if option.mates >> each.plate & each.mates >> option.plate & 1], *more
        )
