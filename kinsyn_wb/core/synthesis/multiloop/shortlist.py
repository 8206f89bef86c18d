"""Which of the judged designs are listed: the accurate, the handy, and above all those that can be built."""

from __future__ import annotations

from dataclasses import replace

from ...judge.planar import Judge
from ...linkage.motion import Motion
from ...parts.levels import layering
from ...parts.sizes import stock
from ...results import Design
from ...tasks import LinkageTask
from ..fourbar.multistart import DESIGNS
from ..ranking import ROUGH, Taste, shortlist
from .task_table import METHODS

HANDY = (45.0, 58.0)  # transmission angles, in degrees
WORTH_A_CLASH = 0.6  # of the least error among those that stack: a design that does not stack has to miss by less
CLASHING = 2  # such designs in a list
UNSTACKABLE = "Its flat plates cannot be stacked clear of each other: at best, {} meets {}."


def stacking_remarks(design: Design) -> tuple[str, ...]:
    """A sentence if the parts in proportion meet however they are stacked, even with stubs and bows."""
    layers = layering(Motion(design.linkage), stock(design.linkage), *design.working_range)
    return () if layers.clear else (UNSTACKABLE.format(*layers.conflicts[0][:2]),)


class Shelf:
    """The designs that have been judged so far. Stacking takes time, so only those that would be listed are tried."""

    def __init__(self, task: LinkageTask) -> None:
        self.task, self.taste = task, METHODS[task.type].ranking(task)
        self.designs: list[Design] = []
        self._remarks: dict[int, tuple[str, ...]] = {}

    def ranked(self) -> list[Design]:
        """Sound designs that are clearly different, the best first. Failing that, those that only miss a tolerance."""
        sound = [design for design in self.designs if design.sound]
        if not sound:
            return self._near_misses()
        clear = self.buildable()
        if clear:
            bound = WORTH_A_CLASH * self.taste.error(clear[0])
            clashing = (each for each in sound if self._remarks.get(id(each)) and self.taste.error(each) < bound)
            better = shortlist(clashing, self.taste, CLASHING)
            chosen = [*better, *self.buildable(DESIGNS - len(better))]
        else:
            chosen = self._varied(sound, DESIGNS)
        return [replace(design, remarks=self._remarks[id(design)]) for design in chosen]

    def buildable(self, count: int = DESIGNS) -> list[Design]:
        """The list, from the sound designs that stack."""
        while True:
            chosen = self._varied(
                [each for each in self.designs if each.sound and not self._remarks.get(id(each))], count
            )
            untried = [each for each in chosen if id(each) not in self._remarks]
            if not untried:
                return chosen
            self._remarks.update({id(each): stacking_remarks(each) for each in untried})

    def _varied(self, designs: list[Design], count: int) -> list[Design]:
        taste, best = self.taste, shortlist(designs, self.taste, count)
        if taste.tolerance:
            # All sound designs tie, so the most accurate one has to be given its place.
            closest = sorted(designs, key=lambda design: design.error["max"])[:1]
            return best if not best or closest[0] in best else best[: count - 1] + closest
        # The most accurate press against the least transmission angle, so some places go to handier ones.
        handy = shortlist((each for each in designs if each.transmission_angle >= HANDY[0]), taste, count)
        handy = [*handy[:1], *sorted(handy[1:], key=taste.awkwardness)[:2]]
        others = [each for each in best if each not in handy][: count - len(handy)]
        return sorted([*others, *(each for each in handy if _worth(each, best, taste))], key=taste.order)

    def _near_misses(self) -> list[Design]:
        loose = self.task.without_tolerances()
        if loose is None:
            return []
        near = shortlist(self.designs, self.taste, 3)
        return [design for design in near if Judge(loose)(design.linkage, design.input_angles).sound]


def _worth(handy: Design, best: list[Design], taste: Taste) -> bool:
    """Whether a handier design is still accurate enough to offer beside the best."""
    return handy in best or taste.error(best[0]) <= taste.error(handy) < max(
        10 * taste.error(best[0]), ROUGH * taste.size
    )
