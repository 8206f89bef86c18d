"""Decide whether a marked sketch is a linkage and, if it is not, which of its bars or joints are at fault.

The checks run in order: there is a ground, nothing is locked, the input has a fixed pivot, nothing is loose, and the
input can turn.
"""

from __future__ import annotations

from typing import NamedTuple

from ..errors import TaskError
from ..linkage.mobility import Mobility, mobility
from ..linkage.model import GROUND, MOST_LINKS, Linkage
from ..linkage.motion import Motion
from ..validation import listed
from .joints_and_bars import BarSketch, DrawingError
from .marks import Marks
from .rigid_links import RigidLinks, rigid_links

LEAST_TRAVEL = 0.01  # degrees; rounding lets even a rigid frame turn a little


class Diagnosis(NamedTuple):
    """What a marked sketch turned out to be: it has either a `motion` or a `fault`.

    `bodies` holds its links in both cases. There is no `mobility` until there is a ground.
    """

    bodies: RigidLinks
    mobility: Mobility | None = None
    motion: Motion | None = None
    fault: DrawingError | None = None

    def linkage(self) -> Linkage:
        """Return the linkage, or raise the fault."""
        if self.motion is None:
            raise self.fault or DrawingError("The bars are no linkage.")
        return self.motion.linkage


def diagnose(sketch: BarSketch, marks: Marks) -> Diagnosis:
    """Make a linkage of a marked sketch. A fault is returned in the Diagnosis, and not raised."""
    bodies, freedom = rigid_links(sketch, marks), None
    try:
        if len(bodies.chain.links) > MOST_LINKS:
            raise DrawingError(f"The bars make {len(bodies.chain.links)} links. Keep to {MOST_LINKS}.")
        if not marks.ground:
            advice = "Mark the fixed pivots, or join them by a construction line."
            raise DrawingError(f"Nothing holds the bars: there is no ground. {advice}", sketch.culprit(sketch.bars))
        freedom = mobility(bodies.chain, bodies.owners.get(marks.input or ""))
        _check_freedom(sketch, marks, bodies, freedom)
        return Diagnosis(bodies, freedom, _motion(sketch, marks, bodies))
    except TaskError as error:
        fault = error if isinstance(error, DrawingError) else DrawingError(str(error))
        # Bars that come close do no harm in a linkage that works. In one that does not, they are the likely cause.
        gaps = sketch.gaps() if freedom is None or freedom.freedom > 1 or freedom.locked else []
        return Diagnosis(bodies, freedom, None, next(iter(gaps), fault))


def _check_freedom(sketch: BarSketch, marks: Marks, bodies: RigidLinks, freedom: Mobility) -> None:
    """Raise DrawingError unless the input can move, and leaves nothing loose."""

    def fault_in(parts: list[str], text: str) -> DrawingError:
        at = sketch.culprit(*([part for part in parts if part in names] for names in (sketch.lines, sketch.joints)))
        return DrawingError(text.format(listed(parts)), at)

    driver = bodies.owners.get(marks.input or "")
    braced = [bar for bar in bodies.parts(GROUND) if not set(sketch.ends[bar]) <= set(marks.ground)]
    if not freedom.freedom or driver in freedom.locked or marks.input in braced:
        parts = braced + bodies.parts(*freedom.locked) or sketch.bars
        raise fault_in(parts, "Locked: {} cannot move. Remove a bar, free a fixed pivot, or let a joint slide.")
    if not bodies.cranks():
        text = "No bar turns about a fixed pivot, so none can be the input. Mark a pivot as ground."
        raise fault_in(sketch.bars, text)
    if driver not in bodies.cranks():
        choices = [part for part in bodies.parts(*bodies.cranks()) if part in sketch.lines]
        start = f"The input, {marks.input}, has to turn about one fixed pivot." if driver else "There is no input."
        raise fault_in(choices, start + " Mark one of these as the input: {}.")
    if freedom.freedom > 1:
        advice = "Add a bar, fix a pivot, or make bars rigid."
        raise fault_in(bodies.parts(*freedom.loose), "Loose: {} can move while the input stands still. " + advice)


def _motion(sketch: BarSketch, marks: Marks, bodies: RigidLinks) -> Motion:
    """Check the tracer and the output, and return the linkage's motion if its input can turn."""
    if marks.tracer is not None and marks.tracer not in set(bodies.chain.joints) - set(bodies.chain.links[GROUND]):
        text = f"The tracer, {marks.tracer}, does not move. Mark a joint of a moving bar."
        raise DrawingError(text, sketch.culprit(joints=[marks.tracer]))
    output = bodies.owners.get(marks.output or "")
    if marks.output is not None and output in (None, GROUND):
        raise DrawingError(f"The output, {marks.output}, is not a moving bar or a slider. Mark one that is.")
    motion = Motion(Linkage(*bodies.chain, bodies.owners[str(marks.input)], output, marks.tracer))
    if not motion.upper - motion.lower > LEAST_TRAVEL:
        text = f"The input, {marks.input}, cannot turn from where it is drawn. Draw the bars in another position."
        raise DrawingError(text, sketch.culprit([str(marks.input)]))
    return motion
