"""Choosing which of the judged six-bars and eight-bars are listed.

The links of a multi-loop linkage often cannot be stacked as flat plates without meeting each other. So the list is made
from the designs that can be built, with a few places for those that have a better transmission angle than the most
accurate. A design that cannot be stacked is listed, with a remark, only if it is much more accurate or if none can.
"""

from __future__ import annotations

from dataclasses import replace

from ...judge.planar import Judge
from ...linkage.motion import Motion
from ...parts.levels import stack_parts
from ...parts.sizes import preset_sizes
from ...results import Design
from ...tasks import LinkageTask
from ..fourbar.multistart import DESIGNS
from ..ranking import ROUGH, Ranking, shortlist
from .task_table import METHODS

GOOD_ANGLES = (45.0, 58.0)  # the best designs are fitted again for these transmission angles, in degrees, as a choice
WORTH_A_CLASH = 0.6  # of the least error among those that stack: a design that does not stack has to miss by less
CLASHING = 2  # the most such designs in a list, which leaves the other places to those that can be built
UNSTACKABLE = "Its flat plates cannot be stacked clear of each other: at best, {} meets {}."


def stacking_remarks(design: Design) -> tuple[str, ...]:
    """Return a remark if parts of the default sizes collide however they are stacked, and otherwise none.

    Stub pins and bowed links are allowed for.
    """
    stack = stack_parts(Motion(design.linkage), preset_sizes(design.linkage), *design.working_range)
    return () if stack.clear else (UNSTACKABLE.format(*stack.conflicts[0][:2]),)


class Shortlist:
    """The `designs` that have been judged so far. Stacking takes time, so only those that would be listed are tried."""

    def __init__(self, task: LinkageTask) -> None:
        self.task, self.ranking = task, METHODS[task.type].ranking(task)
        self.designs: list[Design] = []
        self._remarks: dict[int, tuple[str, ...]] = {}

    def ranked(self) -> list[Design]:
        """Return sound designs that are clearly different, the best first, or else those that only miss a tolerance."""
        sound = [design for design in self.designs if design.sound]
        if not sound:
            return self._near_misses()
        clear = self.buildable()
        if clear:
            bound = WORTH_A_CLASH * self.ranking.error(clear[0])
            clashing = (other for other in sound if self._remarks.get(id(other)) and self.ranking.error(other) < bound)
            better = shortlist(clashing, self.ranking, CLASHING)
            chosen = [*better, *self.buildable(DESIGNS - len(better))]
        else:
            chosen = self._varied(sound, DESIGNS)
        return [replace(design, remarks=self._remarks[id(design)]) for design in chosen]

    def buildable(self, count: int = DESIGNS) -> list[Design]:
        """Return a varied choice of up to `count` sound designs whose plates can be stacked."""
        while True:
            hopeful = [design for design in self.designs if design.sound and not self._remarks.get(id(design))]
            chosen = self._varied(hopeful, count)
            untried = [design for design in chosen if id(design) not in self._remarks]
            if not untried:
                return chosen
            self._remarks.update({id(design): stacking_remarks(design) for design in untried})

    def _varied(self, designs: list[Design], count: int) -> list[Design]:
        """Return up to `count` designs that are clearly different, some of them chosen for their transmission angle."""
        ranking, best = self.ranking, shortlist(designs, self.ranking, count)
        if ranking.tolerance:
            # All sound designs tie, so the most accurate one has to be given its place.
            closest = sorted(designs, key=lambda design: design.error["max"])[:1]
            return best if not best or closest[0] in best else best[: count - 1] + closest
        # The most accurate press against the least transmission angle, so some places go to better angles.
        # An `easy` design is one that is easy to drive.
        easy = shortlist((other for other in designs if other.transmission_angle >= GOOD_ANGLES[0]), ranking, count)
        easy = [*easy[:1], *sorted(easy[1:], key=ranking.awkwardness)[:2]]
        others = [other for other in best if other not in easy][: count - len(easy)]
        offered = [design for design in easy if _accurate_enough(design, best, ranking)]
        return sorted(others + offered, key=ranking.order)

    def _near_misses(self) -> list[Design]:
        """Return up to three designs that would be sound if the task had no tolerances."""
        loose = self.task.without_tolerances()
        if loose is None:
            return []
        near = shortlist(self.designs, self.ranking, 3)
        return [design for design in near if Judge(loose)(design.linkage, design.input_angles).sound]


def _accurate_enough(easy: Design, best: list[Design], ranking: Ranking) -> bool:
    """Return whether a design with a better transmission angle is still accurate enough to offer beside the best."""
    least = ranking.error(best[0])
    return easy in best or least <= ranking.error(easy) < max(10 * least, ROUGH * ranking.size)
