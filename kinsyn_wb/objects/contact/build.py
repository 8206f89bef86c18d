"""From a robust task to its parts. `prepare` does all that can fail, and touches no document."""

from __future__ import annotations

import json
from functools import lru_cache, partial
from typing import Any, Callable, Mapping, NamedTuple

import Part

from ...core import validation
from ...core.errors import TaskError
from ...core.tasks import RobustTask, as_task
from ..common import children, properties
from ..common.follow_target import task_text
from ..planar.build import digest
from ..spatial.build import input_of, provide_input
from . import ranges, solids
from .figure import Figure
from .solids import PART, SHAFTS


class Build(NamedTuple):
    """What the parts were last built from, as the property `Build` holds it. `parts` has a digest for each role."""

    thickness: float
    failing: bool  # whether they show the failing case
    parts: Mapping[str, str]


class Kit(NamedTuple):
    """`task` and `failure` are the texts of those properties. `shapes` has only those that are new."""

    task: str
    failure: str
    build: Build
    shapes: Mapping[str, Any]


def last_build(obj: Any) -> Build:
    with properties.reading_build(obj) as data:
        return Build(**data)


def stored_task(obj: Any) -> RobustTask:
    """The last good task."""
    task = properties.task(obj)
    if not isinstance(task, RobustTask):
        raise TaskError("The system's Task property holds no robust task. Undo the change to it.")
    return task


def figure_of(obj: Any) -> Figure:
    """What the parts show."""
    return _figure(obj.Task, obj.Failure if last_build(obj).failing else "")


def is_complete(obj: Any) -> bool:
    return set(children.parts_of(obj)) == set(last_build(obj).parts)


def failure_text(task: RobustTask, failure: Mapping[str, Any]) -> str:
    """A result's failing case with its own task, so that it can still be shown once the design is mended."""
    return json.dumps({"task": task.to_dict(), "values": failure["values"]})


def prepare(obj: Any, task: RobustTask, failure: str = "", thickness: float = 0.0, failing: bool = False) -> Kit:
    """The parts of a task for `obj`, or for a new object if that is None; those of the `failure` if `failing`."""
    text, failing = task_text(task), failing and bool(failure)
    figure = _figure(text, failure * failing)
    layouts = solids.layouts(figure, validation.number(thickness, "Thickness"))
    posts = solids.supports(figure, layouts)
    listed = {SHAFTS: digest(posts)}
    makers: dict[str, Callable[[], Any]] = {SHAFTS: partial(solids.supports_shape, posts)}
    for name, member in figure.members.items():
        listed[PART + name] = digest([layouts[name], member.shape.points(3).ravel().tolist()])
        makers[PART + name] = partial(solids.solid_of, member, layouts[name])
    kept = {} if obj is None else {role: last_build(obj).parts.get(role) for role in children.parts_of(obj)}
    shapes = {}
    for role in (role for role in listed if kept.get(role) != listed[role]):
        try:
            shapes[role] = makers[role]()
        except (Part.OCCError, IndexError) as error:
            raise TaskError(
                f"FreeCAD cannot build {role.replace(':', ' ', 1)} ({error}). Check its outlines, and Thickness."
            ) from error
    return Kit(text, failure, Build(thickness, failing, listed), shapes)


def adopt(obj: Any, kit: Kit) -> None:
    """Make the kit's task the one that `obj` has."""
    properties.put(obj, "Task", kit.task)
    properties.put(obj, "Failure", kit.failure)
    ranges.write(obj, stored_task(obj).parameters)
    rebuild(obj, kit)
    provide_input(obj, figure_of(obj).travel.unit, "How far the driver has travelled from its start, whichever way")


def rebuild(obj: Any, kit: Kit) -> None:
    properties.put(obj, "Build", json.dumps(kit.build._asdict()))
    labels = {PART + name: name[0].upper() + name[1:] for name in figure_of(obj).members}
    labels[SHAFTS] = "Shafts and guides"
    fresh = children.provide(obj, labels, labels)
    for role, shape in kit.shapes.items():
        children.reshape(children.parts_of(obj)[role], shape)
    if fresh:
        children.dress(obj)


def placements(figure: Figure, plane: Any, value: float) -> dict[str, Any]:
    """By role, the Placement of each part at an input."""
    frames = {name: figure.members[name].frame(position) for name, position in figure.positions(value).items()}
    return {SHAFTS: plane, **{PART + name: plane.multiply(children.flat(*frame)) for name, frame in frames.items()}}


def move(obj: Any) -> None:
    """Put the parts where the object's Placement and input say."""
    children.place(obj, placements(figure_of(obj), obj.Placement, input_of(obj)[1]))


@lru_cache(maxsize=16)
def _figure(task: str, failure: str) -> Figure:
    case = properties.read_json(failure, "Failure") if failure else {}
    read = as_task(case.get("task", {})) if failure else properties.read_task(task)
    if not isinstance(read, RobustTask):
        raise TaskError("The system holds no robust task. Undo the change to its Task or Failure property.")
    return Figure(read, case.get("values"))
