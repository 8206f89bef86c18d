"""Number synthesis: how many binary, ternary, quaternary and higher links a chain of pins can have.

With L links and mobility M, Gruebler's count gives J = (3 (L - 1) - M) / 2 pins, which close J - L + 1 loops. Each pin
takes a hole in two links, so the numbers T, Q and P of ternary, quaternary and pentagonal links satisfy T + 2 Q + 3 P +
... = L - M - 3. A solution is called an assortment.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Tuple

from .graphs import Pins, neighbours

Assortment = Tuple[int, ...]  # the numbers of links with 2, 3, 4... pins, up to the last that is used
ORDERS = ("binary", "ternary", "quaternary", "pentagonal", "hexagonal", "heptagonal", "octagonal")
ALWAYS_LISTED = 4  # entries of an assortment, even if they are zero: binary to pentagonal


def loop_count(links: int, mobility: int) -> int:
    """Return the number of independent loops of such a chain, or 0 if there is no closed one."""
    return 0 if (links + mobility) % 2 == 0 else max((links - 1 - mobility) // 2, 0)


def assortments(links: int, mobility: int) -> list[Assortment]:
    """Return every assortment that meets the counts, whether or not its links can be joined into a chain."""
    if not loop_count(links, mobility):
        return []
    spare = links - mobility - 3
    shares = (share for share in _partitions(spare, spare) if len(share) <= links)
    return sorted(_tally([2 + extra for extra in share] + [2] * (links - len(share))) for share in shares)


def assortment_of(pins: Pins) -> Assortment:
    """Return the assortment of links that a chain is made of."""
    return _tally([len(others) for others in neighbours(pins)])


def in_words(assortment: Assortment) -> str:
    """Describe an assortment, as in '4 binary, 2 ternary'."""
    return ", ".join(f"{count} {order_name(pins)}" for pins, count in enumerate(assortment, 2) if count)


def order_name(pins: int) -> str:
    """Return what a link with so many pins is called, such as 'ternary'."""
    return ORDERS[pins - 2] if pins - 2 < len(ORDERS) else f"{pins}-pin"


def _tally(orders: list[int]) -> Assortment:
    """Return the assortment of links that have these numbers of pins."""
    return tuple(orders.count(order) for order in range(2, max(*orders, ALWAYS_LISTED + 1) + 1))


def _partitions(total: int, largest: int) -> Iterator[tuple[int, ...]]:
    """Yield each way to write `total` as a sum of falling terms, none above `largest`."""
    if not total:
        yield ()
    for first in range(1, min(total, largest) + 1):
        for rest in _partitions(total - first, first):
            yield (first, *rest)
