"""The marks of a sketch: the roles that a user gives to its joints and bars, such as ground, input and tracer.

This module checks the marks that a user gives, and carries saved marks over to a sketch that has been edited since.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, Union

from .. import validation
from ..errors import TaskError
from .joints_and_bars import MOST_LINES, BarSketch

TrackMark = Union[str, float]  # the line that a slider runs along, or a direction on the ground in degrees


class Marks(NamedTuple):
    """The roles in a sketch, by the names of its joints and bars.

    `ground` lists the fixed pivots, and `tracer` is a joint. `input` is a bar, and `output` a bar or a slider's joint.
    Each of `sliders` is a joint and its track, and each of `rigid` some bars that are one link.
    """

    ground: tuple[str, ...] = ()
    sliders: tuple[tuple[str, TrackMark], ...] = ()
    rigid: tuple[tuple[str, ...], ...] = ()
    input: str | None = None
    tracer: str | None = None
    output: str | None = None


def read_marks(sketch: BarSketch, given: Mapping[str, Any]) -> dict[str, Any]:
    """Check the fields of Marks that a user gave, and return them with names in the place of coordinates."""

    def entries(value: Any, where: str, what: str) -> list[Any]:
        return validation.items(value, where, what, MOST_LINES)

    def bar(value: Any, where: str) -> str:
        name = sketch.line(value, where)
        if sketch.lines[name].construction:
            raise TaskError(f"{where}: {name} is a construction line. Choose a bar.")
        return name

    def slider(value: Any) -> tuple[str, TrackMark]:
        pair = entries(value, "A slider", "a joint and its track")
        if len(pair) != 2:
            shown = validation.show(value)
            raise TaskError(f"A slider is {shown}. Give a joint, and a line or a direction in degrees.")
        read = validation.number if isinstance(pair[1], (int, float)) else sketch.line
        return sketch.joint(pair[0], "A slider's joint"), read(pair[1], "A slider's track")

    def read(name: str, value: Any) -> Any:
        if name == "ground":
            return tuple(dict.fromkeys(sketch.joint(one, name) for one in entries(value, name, "a list of joints")))
        if name == "sliders":
            return tuple(dict.fromkeys(map(slider, entries(value, name, "a list of (joint, track) pairs"))))
        if name == "rigid":
            groups = (entries(group, name, "a list of bars") for group in entries(value, name, "lists of bars"))
            return tuple(tuple(bar(one, name) for one in group) for group in groups)
        if value is None:
            return None
        if name == "tracer" or name == "output" and _is_joint(sketch, value):
            return sketch.joint(value, name)
        return bar(value, name)

    return {name: read(name, value) for name, value in validation.record(given, "The marks", Marks._fields).items()}


def _is_joint(sketch: BarSketch, value: Any) -> bool:
    if isinstance(value, str):
        return value in sketch.joints
    return all(isinstance(one, (int, float)) for one in validation.items(value, "output", "a bar or a joint", 2))


def carried_over(marks: Marks, was: Mapping[str, Any], sketch: BarSketch) -> tuple[Marks, list[str]]:
    """Return the marks of an earlier sketch as they apply to the present one, and the names that are gone.

    `was` is the earlier sketch's `snapshot`. While the same lines join the same joints, the names hold however far they
    have moved. Once lines are added or deleted the letters shift, and joints are known by their places.
    """
    if was["lines"] == snapshot(sketch)["lines"] and set(was["joints"]) == set(sketch.joints):
        return marks, []
    now = {joint: sketch.joint_at(complex(*place)) for joint, place in was["joints"].items()}
    by_ends = {frozenset(ends): name for name, ends in sketch.ends.items()}
    for name, (first, second) in was["lines"].items():
        now[name] = by_ends.get(frozenset(filter(None, (now[first], now[second]))))
    gone: list[str] = []

    def new(name: Any) -> Any:
        if isinstance(name, str) and not now.get(name):
            gone.append(name)
        return now.get(name) if isinstance(name, str) else name

    sliders = [(new(joint), new(track)) for joint, track in marks.sliders]
    groups = [tuple(filter(None, map(new, group))) for group in marks.rigid]
    kept = Marks(
        tuple(filter(None, map(new, marks.ground))),
        tuple(slider for slider in sliders if None not in slider),
        tuple(group for group in groups if len(group) > 1),
        *map(new, (marks.input, marks.tracer, marks.output)),
    )
    return kept, list(dict.fromkeys(gone))


def snapshot(sketch: BarSketch) -> dict[str, Any]:
    """Return what has to be saved of a sketch to carry its marks over later, in JSON's types."""
    return {
        "joints": {joint: [place.real, place.imag] for joint, place in sketch.joints.items()},
        "lines": {name: list(ends) for name, ends in sketch.ends.items()},
    }
