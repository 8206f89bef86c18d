"""Put plates on as few levels as possible. This search knows no geometry: a set of plates is the bits of an integer.

A stack is built from the back. The posts that pass through the next level are those that join a plate already laid to
one still to come, so what may go on that level depends on which plates are laid, and not on their order. A
breadth-first search over those sets therefore finds the fewest levels, or shows that there is no stack, in at most 3ⁿ
steps for n plates.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import Callable, NamedTuple

EXHAUSTIVE = 12  # the most plates for which every stack is tried; 3ⁿ grows too fast beyond
# With more plates, only so many stacks are carried on from each level, each in only so many ways.
STACKS, WAYS = 150, 24


class NextPlate(NamedTuple):
    """A `plate` that may go on the next level, its `cost` there, and the set of plates that may share it, `mates`."""

    plate: int
    cost: float
    mates: int


def members(plates: int) -> list[int]:
    """Return the numbers of the plates in a set."""
    return [index for index in range(plates.bit_length()) if plates >> index & 1]


def fewest_levels(
    count: int, options: Callable[[int], Sequence[NextPlate]], cost: Callable[[int], float]
) -> tuple[float, tuple[int, ...]] | None:
    """Return the cost of the cheapest of the lowest stacks of `count` plates, and the set on each of its levels.

    Return None if there is no stack. `options` says which plates may follow a set that is laid, and `cost` what more it
    costs for a set to share a level.
    """
    everything, seen = (1 << count) - 1, {0}
    stacks: dict[int, tuple[float, tuple[int, ...]]] = {0: (0.0, ())}
    while stacks and everything not in stacks:
        higher: dict[int, tuple[float, tuple[int, ...]]] = {}
        for laid, (spent, levels) in stacks.items():
            free = options(laid)
            ways = _levels(free, 0, 0.0)
            if count > EXHAUSTIVE:
                ways = itertools.chain(itertools.islice(ways, WAYS), ((1 << plate, price) for plate, price, _ in free))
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


def _levels(options: Sequence[NextPlate], level: int, cost: float) -> Iterator[tuple[int, float]]:
    """Yield each set that can be made by adding options to `level`, all of them mates of each other, with its cost."""
    for index, option in enumerate(options):
        more = level | 1 << option.plate, cost + option.cost
        yield more
        later = options[index + 1 :]
        mates = [other for other in later if option.mates >> other.plate & other.mates >> option.plate & 1]
        yield from _levels(mates, *more)
