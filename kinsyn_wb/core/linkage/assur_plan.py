"""Find the order in which a linkage's links can be placed, starting from the ground and the input.

The links fall into Assur groups: the smallest sets that are rigid once the links before them stand still. A group of
two links is a dyad, and has a closed form. The order depends on the structure alone, so it is planned once for all
dimensions.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice
from typing import Tuple, Union

from ..errors import TaskError
from ..validation import listed
from .assur_groups import AssurGroup
from .constraints import Pair
from .dyads import PRP, RPP, RPR, RRP, RRR, PlanarDyad, RedundantLink
from .model import GROUND, Linkage

Step = Union[PlanarDyad, AssurGroup]
SliderLinks = Tuple[Tuple[str, str], ...]  # the block and the guide of each slider
DYADS = {kind.__name__: kind for kind in (RRR, RRP, RPR, PRP, RPP)}
MOST_SUBSETS = 20_000  # sets of n links are tried up to this number divided by n, which bounds the time taken


@dataclass(frozen=True)
class AssurPlan:
    """The `steps` in the order in which they are solved. `owners` gives the link that first places each joint."""

    steps: tuple[Step, ...]
    owners: Mapping[str, str]

    @property
    def has_group(self) -> bool:
        """Whether some step has no closed form."""
        return any(isinstance(step, AssurGroup) for step in self.steps)


def plan(linkage: Linkage) -> AssurPlan:
    """Split a linkage into Assur groups, or raise TaskError naming the links that the input leaves loose."""
    sliders = tuple((slider.link, slider.guide) for slider in linkage.sliders)
    return _plan(tuple(linkage.links.items()), sliders, linkage.input)


@lru_cache(maxsize=256)
def _plan(links: tuple[tuple[str, tuple[str, ...]], ...], sliders: SliderLinks, driver: str) -> AssurPlan:
    planner = _Planner(dict(links), sliders)
    planner.add((GROUND, driver))
    steps = []
    while planner.unplaced:
        steps.append(planner.next_step())
        planner.add(steps[-1].links)
    return AssurPlan(tuple(steps), planner.owners)


class _Planner:
    """Keeps track of the links that are placed, and finds the next group among the others."""

    def __init__(self, links: Mapping[str, tuple[str, ...]], sliders: SliderLinks) -> None:
        self.links, self.sliders = links, sliders
        self.unplaced = list(links)
        self.owners: dict[str, str] = {}

    def add(self, links: Sequence[str]) -> None:
        for link in links:
            self.unplaced.remove(link)
            for joint in self.links[link]:
                self.owners.setdefault(joint, link)

    def next_step(self) -> Step:
        """Return the smallest set of unplaced links that has enough pairs to be rigid.

        Each link has three degrees of freedom, and each pair takes two.
        """
        for links in self._subsets():
            pairs = self._pairs(links)
            if 2 * len(pairs) >= 3 * len(links):
                return self._closed_form(links, pairs) or AssurGroup(links, pairs)
        cause = f"The input does not hold {listed(self.unplaced)} in place"
        raise TaskError(f"{cause}: the linkage has more than one degree of freedom. Add a link or a pin.")

    def _subsets(self) -> Iterator[tuple[str, ...]]:
        for count in range(1, len(self.unplaced)):
            yield from islice(combinations(self.unplaced, count), MOST_SUBSETS // count)
        yield tuple(self.unplaced)

    def _pairs(self, links: tuple[str, ...]) -> tuple[Pair, ...]:
        """Return the pairs among these links, and between them and placed ones. A pin on n links is n - 1 pairs."""
        anchors = dict(self.owners)
        pairs = []
        for link in links:
            for joint in self.links[link]:
                if anchors.setdefault(joint, link) != link:
                    pairs.append(Pair(link, anchors[joint], joint))
        for index, ends in enumerate(self.sliders):
            link, other = ends if ends[0] in links else ends[::-1]
            if link in links and (other in links or other not in self.unplaced):
                pairs.append(Pair(link, other, None, index))
        return tuple(pairs)

    def _closed_form(self, links: tuple[str, ...], pairs: tuple[Pair, ...]) -> PlanarDyad | None:
        """Return the dyad that solves these links, or None if they need Newton's method."""
        if len(links) == 1:
            return RedundantLink(links, pairs) if all(pair.joint for pair in pairs) else None
        outer = {pair.link: pair for pair in pairs if pair.other not in links}
        if len(links) != 2 or len(pairs) != 3 or len(outer) != 2:
            return None
        inner = next(pair for pair in pairs if pair.other in links)
        for first, second in (links, links[::-1]):
            ordered = (outer[first], inner, outer[second])
            kind = "".join("R" if pair.joint else "P" for pair in ordered)
            if kind in DYADS:
                return DYADS[kind]((first, second), ordered)
        raise TaskError(f"Links {listed(links)} are held by sliders alone, so they slide freely. Make one pair a pin.")
