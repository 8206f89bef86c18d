"""Whether a marked figure is a linkage and, if it is not, which part is at fault."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import TaskError
from ..linkage.mobility import Mobility, mobility
from ..linkage.model import GROUND, MOST_LINKS, Linkage
from ..linkage.motion import Motion
from ..validation import listed
from .joints_and_bars import DrawingError, Figure
from .marks import Marks
from .rigid_links import Bodies, bodies

LEAST_TRAVEL = 0.01  # degrees; rounding lets even a rigid frame turn a little


class Verdict(NamedTuple):
    """Either a `motion` or a `fault`. There is no `mobility` until there is a ground."""

    bodies: Bodies
    mobility: Mobility | None = None
    motion: Motion | None = None
    fault: DrawingError | None = None

    def linkage(self) -> Linkage:
        """Raises the fault, if there is one."""
        if self.motion is None:
            raise self.fault or DrawingError("The bars are no linkage.")
        return self.motion.linkage


def examine(figure: Figure, marks: Marks) -> Verdict:
    made, freedom = bodies(figure, marks), None
    try:
        if len(made.chain.links) > MOST_LINKS:
            raise DrawingError(f"The bars make {len(made.chain.links)} links. Keep to {MOST_LINKS}.")
        if not marks.ground:
            raise DrawingError(
                "Nothing holds the bars: there is no ground. Mark the fixed pivots, or join them by a construction "
                "line.",
                figure.culprit(figure.bars),
            )
        freedom = mobility(made.chain, made.owners.get(marks.input or ""))
        _check_freedom(figure, marks, made, freedom)
        return Verdict(made, freedom, _motion(figure, marks, made))
    except TaskError as error:
        fault = error if isinstance(error, DrawingError) else DrawingError(str(error))
        # Bars that come close do no harm in a linkage that works. In one that does not, they are the likely cause.
        gaps = figure.gaps() if freedom is None or freedom.freedom > 1 or freedom.locked else []
        return Verdict(made, freedom, None, next(iter(gaps), fault))


def _check_freedom(figure: Figure, marks: Marks, made: Bodies, freedom: Mobility) -> None:
    def blame(parts: list[str], text: str) -> DrawingError:
        at = figure.culprit(*([part for part in parts if part in names] for names in (figure.lines, figure.joints)))
        return DrawingError(text.format(listed(parts)), at)

    driver = made.owners.get(marks.input or "")
    braced = [bar for bar in made.parts(GROUND) if not set(figure.ends[bar]) <= set(marks.ground)]
    if not freedom.freedom or driver in freedom.locked or marks.input in braced:
        parts = braced + made.parts(*freedom.locked) or figure.bars
        raise blame(parts, "Locked: {} cannot move. Remove a bar, free a fixed pivot, or let a joint slide.")
    if not made.cranks():
        raise blame(figure.bars, "No bar turns about a fixed pivot, so none can be the input. Mark a pivot as ground.")
    if driver not in made.cranks():
        choices = [part for part in made.parts(*made.cranks()) if part in figure.lines]
        start = f"The input, {marks.input}, has to turn about one fixed pivot." if driver else "There is no input."
        raise blame(choices, start + " Mark one of these as the input: {}.")
    if freedom.freedom > 1:
        advice = "Add a bar, fix a pivot, or make bars rigid."
        raise blame(made.parts(*freedom.loose), "Loose: {} can move while the input stands still. " + advice)


def _motion(figure: Figure, marks: Marks, made: Bodies) -> Motion:
    if marks.tracer is not None and marks.tracer not in set(made.chain.joints) - set(made.chain.links[GROUND]):
        text = f"The tracer, {marks.tracer}, does not move. Mark a joint of a moving bar."
        raise DrawingError(text, figure.culprit(joints=[marks.tracer]))
    output = made.owners.get(marks.output or "")
    if marks.output is not None and output in (None, GROUND):
        raise DrawingError(f"The output, {marks.output}, is not a moving bar or a slider. Mark one that is.")
    motion = Motion(Linkage(*made.chain, made.owners[str(marks.input)], output, marks.tracer))
    if not motion.upper - motion.lower > LEAST_TRAVEL:
        text = f"The input, {marks.input}, cannot turn from where it is drawn. Draw the bars in another position."
        raise DrawingError(text, figure.culprit([str(marks.input)]))
    return motion
