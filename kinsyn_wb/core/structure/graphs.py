"""Chains as graphs, in which a link is a vertex and a pin is an edge: a canonical numbering, and the symmetries.

Two chains are isomorphic exactly if they have the same pins in their canonical numberings. To find that numbering,
links are sorted into classes by what they are pinned to, until no class splits. Where a class remains, each of its
links is singled out in turn, and the sorting goes on (McKay's individualisation and refinement). Of the numberings that
come out, the one with the least list of pins is canonical. The names in the atlas follow from it, so the order in which
classes are sorted must never change.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import Tuple

Pins = Tuple[Tuple[int, int], ...]  # for each pin, the numbers of its two links
Numbering = Tuple[int, ...]  # the new number of each link
JOINT_NAMES = ascii_uppercase.replace("P", "")  # in the order of the pins; P is the tracer


def neighbours(pins: Pins) -> list[list[int]]:
    """Return, for each link, the links that it is pinned to."""
    joined: list[list[int]] = [[] for _ in range(1 + max(map(max, pins)))]
    for one, other in pins:
        joined[one].append(other)
        joined[other].append(one)
    return joined


def renumbered(pins: Pins, numbers: Sequence[int]) -> Pins:
    """Return the pins, sorted, once each link has its new number."""
    moved = ((numbers[one], numbers[other]) for one, other in pins)
    return tuple(sorted([(one, other) if one < other else (other, one) for one, other in moved]))


def canonical(pins: Pins, ground: int | None = None) -> tuple[Pins, list[Numbering]]:
    """Return the pins in the canonical numbering, and every numbering that gives them.

    Links with more pins come first, after any `ground`, which is numbered 0.
    """
    joined = neighbours(pins)
    start = [(link != ground, -len(others)) for link, others in enumerate(joined)]
    found: dict[Pins, list[Numbering]] = {}
    for numbers in _numberings(joined, _ranks(start)):
        found.setdefault(renumbered(pins, numbers), []).append(numbers)
    least = min(found)
    return least, found[least]


def symmetries(numberings: Sequence[Numbering]) -> tuple[Numbering, ...]:
    """Return the renumberings that leave canonical pins as they are, the identity first.

    `numberings` are those that `canonical` returns.
    """
    back = sorted(range(len(numberings[0])), key=numberings[0].__getitem__)
    return tuple(sorted(tuple(numbers[link] for link in back) for numbers in numberings))


def distinct_links(group: Sequence[Numbering]) -> tuple[int, ...]:
    """Return the first of each set of links that the symmetries in `group` exchange."""
    return tuple(link for link, images in enumerate(zip(*group)) if link == min(images))


def is_fractionated(pins: Pins) -> bool:
    """Return whether taking out some link leaves the chain in pieces."""
    joined = neighbours(pins)
    return not all(is_connected(joined, link) for link, others in enumerate(joined) if len(others) > 2)


def is_connected(joined: Sequence[Sequence[int]], without: int | None = None) -> bool:
    """Return whether links with these neighbours are in one piece, when the link `without` is left out."""
    reached = [int(without == 0)]
    for link in reached:
        reached += [other for other in set(joined[link]) if other != without and other not in reached]
    return len(reached) == len(joined) - (without is not None)


def _numberings(joined: list[list[int]], classes: list[int]) -> Iterator[Numbering]:
    """Refine the `classes` of the links until each holds one link, and yield every numbering that results.

    A class is named by the number of links in the classes before it, so classes of one link are a numbering.
    """
    count = len(set(classes))
    while count < len(joined):
        # Four bits count the neighbours in each class, the first class in the highest.
        weights = [1 << 4 * (len(joined) - own) for own in classes]
        classes = _ranks([(own, -sum([weights[other] for other in others])) for own, others in zip(classes, joined)])
        before, count = count, len(set(classes))
        if count == before:
            tied = min(own for own in classes if classes.count(own) > 1)
            for chosen in (link for link, own in enumerate(classes) if own == tied):
                split = [own + (own == tied and link != chosen) for link, own in enumerate(classes)]
                yield from _numberings(joined, split)
            return
    yield tuple(classes)


def _ranks(keys: Sequence[tuple[int, int]]) -> list[int]:
    """Return, for each key, the number of keys that are smaller."""
    return list(map(sorted(keys).index, keys))
