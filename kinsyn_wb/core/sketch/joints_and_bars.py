"""Find the joints and bars of a sketch, before anything is known of their roles.

A bar is any line that is not construction geometry, and a joint is a point at which lines end or a dot lies. Joints are
lettered in drawing order, and a bar is named by its ends, as "AB". Saved marks use these names. Places are x + iy in
mm.
"""

from __future__ import annotations

import string
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .. import validation
from ..errors import TaskError
from ..linkage.model import MOST_JOINTS

SAME = 1e-6  # of the drawing's size: points this close are one joint
NEAR = 0.02  # of the drawing's size: points this close were probably meant to be one joint
MOST_LINES = 120  # bounds the work, since the search for rigid links compares bars in threes


class FaultSite(NamedTuple):
    """The lines, by their numbers, and the places that a message is about, so that the view can show them."""

    lines: tuple[int, ...] = ()
    places: tuple[complex, ...] = ()


class DrawingError(TaskError):
    """A fault of a drawing, with the lines and places to point at."""

    def __init__(self, message: str, culprit: FaultSite | None = None) -> None:
        super().__init__(message)
        self.culprit = culprit or FaultSite()


class SketchLine(NamedTuple):
    """A straight line of a sketch. One that is `construction` geometry is never a bar.

    `number` counts from 1, as the Sketcher's list does, and is negative for a line projected from another object.
    """

    start: complex
    end: complex
    number: int
    construction: bool = False


@dataclass(frozen=True)
class BarSketch:
    """The named joints and lines of a sketch.

    `lines` holds the bars and the construction lines, `ends` the two joints at the ends of each, and `inside` the
    joints that lie along each. `size` is the greatest distance between the ends of bars.

    The rest are hints for guessing the marks: joints that are drawn as `dots`, joints that constraints hold `fixed`,
    joints that are held `on_axis` (with its direction in degrees), and the `angle_pairs` of bars that are held at a set
    angle.
    """

    joints: Mapping[str, complex]
    lines: Mapping[str, SketchLine]
    ends: Mapping[str, tuple[str, str]]
    inside: Mapping[str, tuple[str, ...]]
    size: float
    dots: tuple[str, ...] = ()
    fixed: tuple[str, ...] = ()
    on_axis: Mapping[str, float] = field(default_factory=dict)
    angle_pairs: tuple[tuple[str, str], ...] = ()

    @property
    def bars(self) -> list[str]:
        return [name for name, line in self.lines.items() if not line.construction]

    @property
    def pins(self) -> list[str]:
        """The joints that lie on a bar, and not only on construction lines."""
        return [joint for joint in self.joints if self.bars_at(joint)]

    def bars_at(self, joint: str) -> list[str]:
        return [bar for bar in self.bars if joint in self.ends[bar] or joint in self.inside[bar]]

    def direction(self, name: str) -> complex:
        line = self.lines[name]
        return (line.end - line.start) / abs(line.end - line.start)

    def parallel(self, first: str, second: str) -> bool:
        return abs((self.direction(first) / self.direction(second)).imag) < 10 * SAME

    def joint_at(self, place: complex, reach: float = SAME) -> str | None:
        """Return the joint nearest to a place, if it is within `reach` times the sketch's size."""
        nearest = min(self.joints, key=lambda joint: abs(self.joints[joint] - place))
        return nearest if abs(self.joints[nearest] - place) <= reach * self.size else None

    def joint(self, given: Any, where: str) -> str:
        """Return the joint that a user means by a name or a place. `where` names the field, for messages."""
        if isinstance(given, str):
            return validation.choice(given, self.joints, where)
        place = complex(*validation.row(given, ("x", "y"), where))
        found = self.joint_at(place, NEAR)
        if found is None:
            raise TaskError(f"{where}: the sketch has no joint at {place_text(place)}. Give the place of a line's end.")
        return found

    def line(self, given: Any, where: str) -> str:
        """Return the name of the line that a user means by a name, or by two joints on it."""
        if isinstance(given, str):
            backwards = {second + first: name for name, (first, second) in self.ends.items()}
            return backwards.get(given) or validation.choice(given, self.lines, where)
        ends = validation.items(given, where, "a line's name, or its two ends", 2)
        joints = {self.joint(end, where) for end in ends}
        for name in self.lines:
            if len(joints) == 2 and joints <= {*self.ends[name], *self.inside[name]}:
                return name
        raise TaskError(f"{where}: no line joins {validation.listed(sorted(joints))}. Give the two ends of one line.")

    def culprit(self, lines: Iterable[str] = (), joints: Iterable[str] = ()) -> FaultSite:
        return FaultSite(tuple(self.lines[name].number for name in lines), tuple(self.joints[one] for one in joints))

    def gaps(self) -> list[DrawingError]:
        """Return an error for each place where bars nearly meet: joints with joints first, and the narrowest first."""
        found = []  # whether it is a gap to a bar, its width, its message and its site
        bars_at = {joint: self.bars_at(joint) for joint in self.pins}
        for joint, own in bars_at.items():
            place = self.joints[joint]
            where = place_text(place)
            # A short bar brings its neighbours close together, and that is no gap.
            beside = {other for bar in own for other in (*self.ends[bar], *self.inside[bar])}
            for other in bars_at:
                width = abs(self.joints[other] - place)
                if other > joint and other not in beside and width < NEAR * self.size:
                    text = f"between {joint} and {other}, at {where}. Join them with a coincident constraint."
                    found.append((False, width, text, self.culprit([*own, *bars_at[other]], [joint, other])))
            for bar in self.bars if len(own) == 1 else ():
                width = distance_to(self.lines[bar], place)
                if not beside & set(self.ends[bar]) and width < NEAR * self.size:
                    text = f"between {joint} and bar {bar}, at {where}. Constrain the point onto the line."
                    found.append((True, width, text, self.culprit([*own, bar], [joint])))
        found.sort(key=lambda gap: gap[:2])
        return [DrawingError(f"There is a gap of {width:.3g} mm {text}", at) for _, width, text, at in found]


def find_joints(lines: Sequence[SketchLine], dots: Sequence[complex] = ()) -> BarSketch:
    """Find and name the joints of some lines. A dot is a joint if it lies on a bar."""
    bars = [line for line in lines if not line.construction]
    if not bars:
        raise DrawingError("The sketch has no bars. Draw a line for each; construction lines do not count.")
    if len(lines) > MOST_LINES or len(dots) > MOST_JOINTS:
        raise DrawingError(f"The sketch is too intricate for a linkage. Keep to {MOST_LINES} lines.")
    corners = [place for line in bars for place in line[:2]]
    size = max(abs(one - other) for one in corners for other in corners)
    reach = max(SAME * size, 1e-7)
    joints: dict[str, complex] = {}

    def name(place: complex) -> str:
        known = next((joint for joint, there in joints.items() if abs(there - place) <= reach), None)
        lap, letter = divmod(len(joints), 26)
        joint = known or string.ascii_uppercase[letter] + (str(lap) if lap else "")
        joints.setdefault(joint, place)
        return joint

    for line in bars:
        if name(line.start) == name(line.end) or abs(line.end - line.start) < 100 * reach:
            text = f"Line {line.number}, at {place_text(line.start)}, has no length. Delete it, or pull its ends apart."
            raise DrawingError(text, FaultSite((line.number,), (line.start,)))
    marked = [name(dot) for dot in dots if any(distance_to(line, dot) <= reach for line in bars)]
    on_bars = list(joints)
    named: dict[str, SketchLine] = {}
    ends: dict[str, tuple[str, str]] = {}
    for line in [*bars, *(line for line in lines if line.construction and abs(line.end - line.start) > 100 * reach)]:
        first, second = name(line.start), name(line.end)
        # A line that was drawn twice is one bar.
        if first + second not in named and second + first not in named:
            named[first + second], ends[first + second] = line, (first, second)
    inside = {
        key: tuple(one for one in on_bars if one not in ends[key] and distance_to(line, joints[one]) <= reach)
        for key, line in named.items()
    }
    return BarSketch(joints, named, ends, inside, size, tuple(marked))


def distance_to(line: SketchLine, place: complex) -> float:
    """Return the distance from a place to the nearest point between a line's ends."""
    span = line.end - line.start
    return abs(line.start + span * min(max(((place - line.start) / span).real, 0), 1) - place)


def place_text(place: complex) -> str:
    return f"({round(place.real, 3) + 0:g}, {round(place.imag, 3) + 0:g})"
