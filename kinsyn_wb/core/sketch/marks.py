"""The roles that a user gives to the joints and bars of a figure."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, Union

from .. import validation
from ..errors import TaskError
from .joints_and_bars import MOST_LINES, Figure

Rail = Union[str, float]  # the line that a slider runs along, or a direction on the ground in degrees


class Marks(NamedTuple):
    """`ground` and `tracer` are joints. `input` is a bar, and `output` a bar or a slider's joint.

    Each of `sliders` is a joint and its rail, and each of `rigid` some bars that are one link.
    """

    ground: tuple[str, ...] = ()
    sliders: tuple[tuple[str, Rail], ...] = ()
    rigid: tuple[tuple[str, ...], ...] = ()
    input: str | None = None
    tracer: str | None = None
    output: str | None = None


def read_marks(figure: Figure, given: Mapping[str, Any]) -> dict[str, Any]:
    """Check the fields of Marks that a user gave, and put names for places."""

    def entries(value: Any, where: str, what: str) -> list[Any]:
        return validation.items(value, where, what, MOST_LINES)

    def bar(value: Any, where: str) -> str:
        name = figure.line(value, where)
        if figure.lines[name].helper:
            raise TaskError(f"{where}: {name} is a construction line. Choose a bar.")
        return name

    def slider(value: Any) -> tuple[str, Rail]:
        pair = entries(value, "A slider", "a joint and its track")
        if len(pair) != 2:
            raise TaskError(
                f"A slider is {validation.show(value)}. Give a joint, and a line or a direction in degrees."
            )
        read = validation.number if isinstance(pair[1], (int, float)) else figure.line
        return figure.joint(pair[0], "A slider's joint"), read(pair[1], "A slider's track")

    def read(name: str, value: Any) -> Any:
        if name == "ground":
            return tuple(dict.fromkeys(figure.joint(one, name) for one in entries(value, name, "a list of joints")))
        if name == "sliders":
            return tuple(dict.fromkeys(map(slider, entries(value, name, "a list of (joint, track) pairs"))))
        if name == "rigid":
            groups = (entries(group, name, "a list of bars") for group in entries(value, name, "lists of bars"))
            return tuple(tuple(bar(one, name) for one in group) for group in groups)
        if value is None:
            return None
        if name == "tracer" or name == "output" and _is_joint(figure, value):
            return figure.joint(value, name)
        return bar(value, name)

    return {name: read(name, value) for name, value in validation.record(given, "The marks", Marks._fields).items()}


def _is_joint(figure: Figure, value: Any) -> bool:
    if isinstance(value, str):
        return value in figure.joints
    return all(isinstance(one, (int, float)) for one in validation.items(value, "output", "a bar or a joint", 2))


def carried_over(marks: Marks, was: Mapping[str, Any], figure: Figure) -> tuple[Marks, list[str]]:
    """The marks of an earlier figure, as its `outline` recalls it, on the present one; and the names that are gone.

    While the same lines join the same joints, the names hold however far they have moved. Once lines are added or
    deleted the letters shift, and joints are known by their places.
    """
    if was["lines"] == outline(figure)["lines"] and set(was["joints"]) == set(figure.joints):
        return marks, []
    now = {joint: figure.joint_at(complex(*place)) for joint, place in was["joints"].items()}
    by_ends = {frozenset(ends): name for name, ends in figure.ends.items()}
    for name, (first, second) in was["lines"].items():
        now[name] = by_ends.get(frozenset(filter(None, (now[first], now[second]))))
    gone: list[str] = []

    def new(name: Any) -> Any:
        if isinstance(name, str) and not now.get(name):
            gone.append(name)
        return now.get(name) if isinstance(name, str) else name

    sliders = [(new(joint), new(rail)) for joint, rail in marks.sliders]
    groups = [tuple(filter(None, map(new, group))) for group in marks.rigid]
    kept = Marks(
        tuple(filter(None, map(new, marks.ground))),
        tuple(slider for slider in sliders if None not in slider),
        tuple(group for group in groups if len(group) > 1),
        *map(new, (marks.input, marks.tracer, marks.output)),
    )
    return kept, list(dict.fromkeys(gone))


def outline(figure: Figure) -> dict[str, Any]:
    """What has to be remembered of a figure to carry its marks over, in JSON's types."""
    return {
        "joints": {joint: [place.real, place.imag] for joint, place in figure.joints.items()},
        "lines": {name: list(ends) for name, ends in figure.ends.items()},
    }
