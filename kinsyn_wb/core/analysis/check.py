"""The five checks of a linkage, each of which passes, warns or fails, with a figure and a remedy.

- motion: can the input be driven through the working range?
- targets: how far does the linkage miss its task?
- dead points: how low does the transmission angle fall?
- interference: do parts on the same level run into each other?
- manufacture: is there material between the holes, and are the proportions workable?
"""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from .. import validation
from ..arrays import RealArray
from ..design import text_table
from ..errors import TaskError
from ..judge.size_limits import Proportions, broken_limits
from ..linkage.assur_groups import AssurGroup
from ..linkage.assur_plan import Step, plan
from ..linkage.dyads import RedundantLink
from ..linkage.model import GROUND, Linkage
from ..linkage.positions import PlacedLinks
from ..parts.interference import NEAR, Gap, InterferenceTest
from ..parts.levels import on_levels, stack_parts
from ..parts.sizes import PartSizes, spans
from ..parts.stack import Stack
from ..results import Design
from ..wording import amount, degrees
from .working_range import WorkingRange

NAMES = ("motion", "targets", "dead points", "interference", "manufacture")
PASS, WARN, FAIL = "pass", "warn", "fail"
LOCKED = 0.5  # degrees: an input that turns less than this only rattles
GOOD_TRANSMISSION = 45.0  # degrees: below this, pin forces and errors grow quickly
DEAD = 0.5  # degrees: a transmission angle under this counts as links in line
ROUGH, MISSED = 0.02, 0.1  # the errors, as shares of the goal's size, that earn a warning and a failure
LONG_RATIO = 10  # the ratio of lengths that earns a warning, which is also a task's default limit
THINNEST_PIN = 1.0  # mm of diameter: a thinner pin is hard to make


@dataclass(frozen=True)
class CheckLine:
    """One check. `status` is "pass", "warn" or "fail", and `value`, in `unit`, is the figure that decides it.

    That figure falls at the input `angle`, and at the `place` (x, y) if it has one. Any line but a pass has a `remedy`.
    """

    status: str
    value: float
    unit: str
    angle: float
    text: str
    remedy: str = ""
    place: tuple[float, float] | None = None
    name: str = ""


@dataclass(frozen=True, repr=False)
class Report:
    """The five `lines`, for the `input_range` that was checked. `report["interference"]` gives one by its name."""

    lines: tuple[CheckLine, ...]
    input_range: tuple[float, float]

    @property
    def status(self) -> str:
        """The status of the worst line."""
        return max((line.status for line in self.lines), key=(PASS, WARN, FAIL).index)

    def __iter__(self) -> Iterator[CheckLine]:
        return iter(self.lines)

    def __getitem__(self, name: str) -> CheckLine:
        return self.lines[NAMES.index(validation.choice(name, NAMES, "A check"))]

    def __repr__(self) -> str:
        rows = [(line.name, line.status, amount(line.value, line.unit), degrees(line.angle)) for line in self.lines]
        advice = [f"{line.name}: {line.text} {line.remedy}" for line in self.lines if line.remedy]
        wrapped = [textwrap.fill(text, 100, subsequent_indent="  ") for text in advice]
        return "\n".join([text_table(("check", "result", "figure", "input"), rows), *wrapped])


def report(subject: Linkage | Design, input_range: Any, width: Any, levels: Any, built: Stack | None) -> Report:
    """Check a linkage with the parts that are `built` for it, or else with parts in proportion.

    With another `width` it is stacked afresh, and `levels` gives other levels. All but the subject may be None.
    """
    try:
        plan(subject.linkage if isinstance(subject, Design) else subject)
    except TaskError as error:
        return _immobile("The input does not decide where all the links are.", str(error))
    working = WorkingRange(subject, input_range)
    if not working.motion.upper - working.motion.lower > LOCKED:
        remedy = "Take out a link or a pin, or change a length."
        return _immobile("The linkage is locked: its input cannot turn.", remedy)
    part_sizes = built.sizes if built and width is None else working.part_sizes(width)
    if levels is not None:
        built = on_levels(working.motion, part_sizes, *working.reached, _levels(working.linkage, levels))
    elif built is None or width is not None:
        built = stack_parts(working.motion, part_sizes, *working.reached)
    lines = [
        _motion(working),
        _targets(working),
        _dead_points(working),
        _interference(working, built, chosen=levels is None),
        _manufacture(working, part_sizes),
    ]
    return _named(lines, (working.first, working.last))


def _named(lines: list[CheckLine], input_range: tuple[float, float]) -> Report:
    return Report(tuple(replace(line, name=name) for name, line in zip(NAMES, lines)), input_range)


def _immobile(text: str, remedy: str) -> Report:
    """Return the report on a linkage that cannot be driven: motion fails, and the rest is not checked."""
    unchecked = CheckLine(WARN, 0.0, "", 0.0, "Not checked.", "Make the linkage move first.")
    return _named([CheckLine(FAIL, 0.0, "°", 0.0, text, remedy), *[unchecked] * 4], (0.0, 0.0))


def _levels(linkage: Linkage, given: Any) -> Mapping[str, int]:
    """Return the user's level for each link, checked and shifted so that the lowest is 0."""
    given = {GROUND: 0, **validation.record(given, "levels", linkage.links, set(linkage.links) - {GROUND})}
    for link, level in given.items():
        if validation.number(level, f"The level of {link}") % 1:
            raise TaskError(f"The level of {link} is {level:g}. Give a whole number, counted from the back.")
    return {link: int(level - min(given.values())) for link, level in given.items()}


def _motion(working: WorkingRange) -> CheckLine:
    """Check that the input gets through its range, and meets the targets in order. The figure is how far it turns."""
    motion, (first, last) = working.motion, working.reached
    turned = abs(last - first)
    if turned < abs(working.last - working.first) - 1e-6:
        stop = last if abs(last - working.last) > 1e-7 else first
        wanted = f"{degrees(working.first)} to {degrees(working.last)}"
        text = f"The input jams at {degrees(stop)}, but has to go from {wanted}."
        remedy = "Shorten the input link, or lengthen the links that come into line there."
        return CheckLine(FAIL, turned, "°", stop, text, remedy, _weakest_place(working, stop))
    jam = _jam(working)
    if working.design and jam is not None:
        text = _remarks(working.design, "branch")
        remedy = "Choose another design, or drive this one from its other side."
        return CheckLine(FAIL, turned, "°", jam, text, remedy, _weakest_place(working, jam))
    if working.design and "order" in working.design.defects:
        steps = zip(working.design.input_angles, working.design.input_angles[1:])
        angle = next((after for before, after in steps if (after - before) * (last - first) < 0), last)
        text = _remarks(working.design, "order")
        remedy = "Choose another design, or move the targets that are met out of turn."
        return CheckLine(FAIL, turned, "°", angle, text, remedy, _tracer_place(working, angle))
    if motion.turns_fully and motion.period > 360 and turned >= 360:
        text = f"One turn leaves it in another assembly. The motion repeats after {degrees(motion.period)}."
        remedy = "Change a length, to be rid of the change point."
        return CheckLine(WARN, turned, "°", math.copysign(360, last), text, remedy)
    limits = f"rocks between {degrees(motion.lower)} and {degrees(motion.upper)}"
    return CheckLine(PASS, turned, "°", last, f"The input {'turns fully' if motion.turns_fully else limits}.")


def _jam(working: WorkingRange) -> float | None:
    """Return the limit of the input, nearest its range, at which a design with a branch defect jams; or None."""
    if not working.design or "branch" not in working.design.defects or working.motion.turns_fully:
        return None
    limits = (working.motion.lower, working.motion.upper)
    return min(limits, key=lambda limit: min(abs(limit - end) for end in working.reached))


def _targets(working: WorkingRange) -> CheckLine:
    """Check the structural error, in the words of the task's goal. The figure is the largest miss."""
    design, goal, error = working.design, working.goal, working.structural_curve()
    unreached = _remarks(design, "circuit", "branch") if design else ""
    if design is None or goal is None or error is None:
        if design and unreached:
            return CheckLine(FAIL, design.error["max"], "", 0.0, unreached, "Choose another design.")
        return CheckLine(PASS, 0.0, "", 0.0, "It has no task, so there is no target to miss.")
    text, share = goal.describe(design.error, error.largest, error.unit)
    line = CheckLine(PASS, error.largest, error.unit, error.angle, text, "", _tracer_place(working, error.angle))
    if unreached:
        remedy = "Choose a design without defects, or move that target."
        return replace(line, status=FAIL, text=unreached, remedy=remedy)
    residuals = goal.residuals(working.motion, working.motion.at(design.input_angles))
    violations = goal.violations(residuals, design.error, working.linkage)
    if violations and goal.remedy:
        return replace(line, status=FAIL, text=" ".join(violations), remedy=goal.remedy)
    if violations or share > ROUGH:
        remedy = "Fit it again with fewer targets or looser limits, or with another type of mechanism."
        status = FAIL if violations or share > MISSED else WARN
        return replace(line, status=status, text=" ".join([*violations, text]), remedy=remedy)
    return line


def _dead_points(working: WorkingRange) -> CheckLine:
    """Check for dead points and a poor transmission angle. The figure is the least transmission angle."""
    motion, ends = working.motion, working.reached
    least, angle = motion.worst_transmission(*ends)
    stops = [end for end in ends if min(end - motion.lower, motion.upper - end) < 1e-6]
    jam = _jam(working)
    stops = stops or ([] if jam is None else [jam])
    if stops:
        least, angle = 0.0, stops[-1]
    text = f"The transmission angle is {degrees(least)} at its worst."
    line = CheckLine(PASS, round(least, 4), "°", angle, text, "", _weakest_place(working, angle))
    if stops:
        text = f"The input reaches a dead point at {validation.listed(map(degrees, stops))}."
        remedy = "Keep the input short of that with a stop, or drive another link."
        return replace(line, status=WARN if working.whole else FAIL, text=text, remedy=remedy)
    if least < DEAD:
        text = f"At {degrees(angle)} links lie in line, and can fold either way."
        if any(isinstance(step, RedundantLink) for step in motion.plan.steps):
            return replace(line, status=WARN, text=text, remedy="See that the redundant link carries them through.")
        return replace(line, status=FAIL, text=text, remedy="Change a length, or add a link to carry them through.")
    remedy = "Try Improve, shorten the input link, square up the links at the mark, or use less of the travel."
    broken = _broken(working, least).get("min_transmission_angle")
    if broken:
        return replace(line, status=FAIL, text=broken, remedy=remedy)
    if least < GOOD_TRANSMISSION - 1e-6:
        text = f"The transmission angle falls to {degrees(least)}. Under 45° pin forces and errors grow quickly."
        return replace(line, status=WARN, text=text, remedy=remedy)
    return line


def _interference(working: WorkingRange, stack: Stack, chosen: bool) -> CheckLine:
    """Check the parts that share a level. The figure is their least gap in mm, negative for an overlap."""
    gaps = InterferenceTest(working.motion, stack.sizes.width, *working.reached).gaps(stack)
    stacked = " ".join([f"The parts take {stack.count} levels.", *stack.notes])
    if not gaps:
        return CheckLine(PASS, stack.sizes.gap, "mm", working.reached[0], f"No two parts share a level. {stacked}")
    gap = gaps[0]
    names = f"{gap.one.name} and {gap.other.name}"
    text = f"The nearest parts, {names}, stay {amount(gap.size, 'mm')} apart. {stacked}"
    line = CheckLine(PASS, gap.size, "mm", gap.angle, text, "", (gap.place.real, gap.place.imag))
    if gap.first is None and gap.size >= NEAR * stack.sizes.width:
        return line
    remedy = _interference_remedy(gap, stack, chosen)
    if gap.first is None:
        return replace(line, status=WARN, remedy=remedy)
    text = f"From {degrees(gap.first)} on, {gap.one.name} runs into {gap.other.name}."
    others = [f"{later.one.name} into {later.other.name}" for later in gaps[1:] if later.first is not None]
    if others:
        text += f" Also {validation.listed(others, 4)}."
    return replace(line, status=FAIL, text=text, remedy=remedy)


def _interference_remedy(gap: Gap, stack: Stack, chosen: bool) -> str:
    """Return the remedy for a collision or a near miss, on levels that KinSyn has `chosen` or else the user."""
    width, (first, last) = stack.sizes.width, sorted(stack.input_range)
    trim = ""
    if gap.size > -width / 4:  # a deeper cut would weaken the part too much
        trim = f", or take {amount(NEAR * width - gap.size, 'mm')} off {gap.other.name} at the mark"
    if not chosen:
        return f"Put {gap.other.name} on a level that {gap.one.name} does not take up{trim}."
    if gap.first is None:
        return f"Use narrower parts{trim}."
    if stack.clear:
        return f"Keep the input between {degrees(first)} and {degrees(last)}, for which the levels were chosen{trim}."
    return f"No other levels, stub pivots or bowed links avoid it. Use narrower parts or less of the travel{trim}."


def _manufacture(working: WorkingRange, sizes: PartSizes) -> CheckLine:
    """Check that the parts can be made, and keep the task's limits on lengths.

    The figure is the least material between two holes of a link, unless a length or the pins' size is at fault.
    """
    linkage, angle = working.linkage, working.reached[0]
    walls = [
        (span - sizes.hole_at(linkage, one) - sizes.hole_at(linkage, other), link, one, other)
        for span, link, one, other in spans(linkage)
        if sizes.hole_at(linkage, one) and sizes.hole_at(linkage, other)
    ]
    wall, link, one, other = min(walls, default=(sizes.width - 2 * sizes.hole, GROUND, "", ""))
    lengths = Proportions.of(linkage)
    ratio = lengths.ratio
    place = _place(working, angle, one, other) if one else None
    summary = f"Plates are {amount(sizes.width, 'mm')} wide, on pins of {amount(2 * sizes.pin, 'mm')}."
    text = f"{summary} At least {amount(wall, 'mm')} lies between two holes."
    line = CheckLine(PASS, wall, "mm", angle, text, "", place)
    broken = [text for limit, text in _broken(working, 90).items() if limit != "crank"]
    ratio_line = replace(line, value=ratio, unit=": 1")
    least_span = amount(2 * sizes.hole + sizes.pin, "mm")
    apart = f"Move the joints at least {least_span} apart, or make one an eccentric."
    if wall <= 0:
        return replace(line, status=FAIL, text=f"The holes {one} and {other} of {link} overlap.", remedy=apart)
    if broken:
        return replace(ratio_line, status=FAIL, text=" ".join(broken), remedy="Fit it again, or loosen that limit.")
    if wall < sizes.pin:
        text = f"Only {amount(wall, 'mm')} lies between the holes {one} and {other} of {link}."
        return replace(line, status=WARN, text=text, remedy=apart)
    if lengths.shortest and ratio > LONG_RATIO * (1 + 1e-6):
        text = f"The longest link is {ratio:.3g} times the shortest, so small errors in that one count for much."
        return replace(ratio_line, status=WARN, text=text, remedy=f"Keep the ratio of the lengths under {LONG_RATIO}.")
    if 2 * sizes.pin < THINNEST_PIN:
        remedy = f"Make it {THINNEST_PIN / (2 * sizes.pin):.2g} times as large, or use flexures for pins."
        return replace(line, status=WARN, value=2 * sizes.pin, text=f"{summary} That is hard to make.", remedy=remedy)
    return line


def _broken(working: WorkingRange, transmission: float) -> dict[str, str]:
    """Return the task's broken limits by name, for a worst `transmission` angle in degrees."""
    if working.task is None:
        return {}
    lengths = Proportions.of(working.linkage)
    return broken_limits(working.task, working.linkage, lengths, working.motion.turns_fully, transmission)


def _remarks(design: Design, *defects: str) -> str:
    """Return the design's sentences on those of these defects that it has."""
    sentences = dict(zip(design.defects, design.remarks))
    return " ".join(sentences.get(name, f"It has a {name} defect.") for name in defects if name in design.defects)


def _place(working: WorkingRange, angle: float, *joints: str) -> tuple[float, float] | None:
    """Return the centroid of some joints at an input angle, or None where the linkage does not close."""
    positions = working.motion.at(angle)
    middle = sum(complex(positions.joint(joint)) for joint in joints) / len(joints)
    return None if math.isnan(abs(middle)) else (middle.real, middle.imag)


def _tracer_place(working: WorkingRange, angle: float) -> tuple[float, float] | None:
    linkage = working.linkage
    return _place(working, angle, linkage.tracer or linkage.links[linkage.output or linkage.input][-1])


def _weakest_place(working: WorkingRange, angle: float) -> tuple[float, float] | None:
    """Return the centroid of the dyad or larger Assur group whose transmission angle is least at this angle."""
    motion, linkage, positions = working.motion, working.linkage, working.motion.at([angle])
    if not motion.plan.steps:
        return None
    frames = {link: positions.frame(link) for link in linkage.links}
    placed = PlacedLinks(linkage, motion.shapes, motion.plan.owners, frames)

    def transmission(step: Step) -> RealArray:
        return step.transmission(placed, motion.size) if isinstance(step, AssurGroup) else step.transmission(placed)

    step = min(motion.plan.steps, key=transmission)
    inner = [pair for pair in step.pairs if pair.other in step.links] or step.pairs
    return _place(working, angle, *(pair.joint or linkage.sliders[pair.slider].joint for pair in inner))
