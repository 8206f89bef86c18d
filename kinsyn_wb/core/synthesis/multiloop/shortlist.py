"""Which of the judged designs are listed: the accurate, the handy, and above all those that can be built."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...judge.planar import Judge
from ...judge.size_limits import Proportions
from ...linkage.model import GROUND
from ...linkage.motion import Motion
from ...parts.levels import layering
from ...parts.sizes import stock
from ...results import Design
from ...tasks import DwellTask, FunctionTask, LinkageTask, MotionTask, PathTask
from ..fourbar import function
from ..fourbar.multistart import DESIGNS, taste_for
from ..fourbar.path_fit import Target
from ..ranking import ROUGH, Taste, shortlist

HANDY = (45.0, 58.0)  # transmission angles, in degrees
WORTH_A_CLASH = 0.6  # of the least error among those that stack: a design that does not stack has to miss by less
CLASHING = 2  # such designs in a list
UNSTACKABLE = "Its flat plates cannot be stacked clear of each other: at best, {} meets {}."


@dataclass(frozen=True)
class Resting(Taste):
    """Dwells inside the tolerance tie, so the handier comes first. Their size is measured by their ground."""

    tolerance: float = 0.0

    def error(self, design: Design) -> float:
        return max(super().error(design), self.tolerance)

    def awkwardness(self, design: Design) -> float:
        linkage = design.linkage
        one, other = map(linkage.point, linkage.links[GROUND][:2])
        bulk = design.size / abs(other - one)
        return float(self.awkward(bulk, Proportions.of(linkage).ratio, design.transmission_angle))


def taste_of(task: LinkageTask) -> Taste:
    """How designs for a task compare."""
    if isinstance(task, (PathTask, MotionTask)):
        return taste_for(task, Target.of(task))
    if isinstance(task, FunctionTask):
        return function.taste_of(task)
    assert isinstance(task, DwellTask)
    return Resting(task.swing, math.inf, unit="°", measure="max", tolerance=task.tolerance)


def stacking_remarks(design: Design) -> tuple[str, ...]:
    """A sentence if the parts in proportion meet however they are stacked, even with stubs and bows."""
    layers = layering(Motion(design.linkage), stock(design.linkage), *design.working_range)
    return () if layers.clear else (UNSTACKABLE.format(*layers.conflicts[0][:2]),)


class Shelf:
    """The designs that have been judged so far. Stacking takes time, so only those that would be listed are tried."""

    def __init__(self, task: LinkageTask) -> None:
        self.task, self.taste = task, taste_of(task)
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
        if isinstance(self.task, DwellTask):
            flattest = sorted(designs, key=lambda design: design.error["max"])[:1]
            return best if not best or flattest[0] in best else best[: count - 1] + flattest
        # The most accurate press against the least transmission angle, so some places go to handier ones.
        handy = shortlist((each for each in designs if each.transmission_angle >= HANDY[0]), taste, count)
        handy = [*handy[:1], *sorted(handy[1:], key=taste.awkwardness)[:2]]
        others = [each for each in best if each not in handy][: count - len(handy)]
        return sorted([*others, *(each for each in handy if _worth(each, best, taste))], key=taste.order)

    def _near_misses(self) -> list[Design]:
        if isinstance(self.task, DwellTask):
            loose: LinkageTask = replace(self.task, tolerance=0.99 * self.task.swing)
        elif isinstance(self.task, MotionTask) and self.task.tolerances:
            loose = replace(self.task, tolerances=None)
        else:
            return []
        near = shortlist(self.designs, self.taste, 3)
        return [design for design in near if Judge(loose)(design.linkage, design.input_angles).sound]


def _worth(handy: Design, best: list[Design], taste: Taste) -> bool:
    """Whether a handier design is still accurate enough to offer beside the best."""
    return handy in best or taste.error(best[0]) <= taste.error(handy) < max(
        10 * taste.error(best[0]), ROUGH * taste.size
    )
