"""Making the parts of a system of higher pairs, and finding their placements at any input.

Each member of the `ContactModel` becomes one part with the role "part:<name>". The fixed shafts and guides are another.
"""

from __future__ import annotations

import json
from functools import lru_cache, partial
from typing import Any, Callable, Mapping, NamedTuple

import FreeCAD
import Part

from ...core import validation
from ...core.errors import TaskError
from ...core.tasks import RobustTask, as_task
from ..common import properties
from ..common.base import Replaced
from ..common.placements import flat
from ..common.rigid_parts import PreparedParts, changed_roles, provide_input
from . import ranges, solids
from .model import ContactModel
from .solids import PART, SHAFTS


class ContactBuild(NamedTuple):
    """What the parts were last built from, as the property `Build` holds it. `parts` has a digest for each role."""

    thickness: float
    failing: bool  # whether they show the failing case
    parts: Mapping[str, str]


def last_build(obj: FreeCAD.DocumentObject) -> ContactBuild:
    with properties.reading_build(obj) as data:
        return ContactBuild(**data)


def stored_task(obj: FreeCAD.DocumentObject) -> RobustTask:
    """Return the last good task."""
    task = properties.task(obj)
    if not isinstance(task, RobustTask):
        raise TaskError("The system's Task property holds no robust task. Undo the change to it.")
    return task


def contact_model(obj: FreeCAD.DocumentObject) -> ContactModel:
    """Return the model that the parts of `obj` were last built from: the nominal one, or the failing case."""
    return _model(obj.Task, obj.Failure if last_build(obj).failing else "")


def failure_text(task: RobustTask, failure: Mapping[str, Any]) -> str:
    """Return the JSON of a failing case with its own task, so that it can still be shown once the design is mended."""
    return json.dumps({"task": task.to_dict(), "values": failure["values"]})


def prepare(obj: Replaced, task: RobustTask, failure: str, thickness: float, failing: bool) -> PreparedParts:
    """Make the parts of a task for `obj`, or for a new object if that is None. No document is touched.

    `failure` is the JSON of a failing case, whose parts are made instead if `failing`. `thickness` is that of each
    level in mm, or 0 to choose one.
    """
    text, failing = properties.task_text(task), failing and bool(failure)
    model = _model(text, failure if failing else "")
    stacks = solids.stacks(model, validation.number(thickness, "Thickness"))
    posts = solids.supports(model, stacks)
    digests = {SHAFTS: properties.digest(posts)}
    makers: dict[str, Callable[[], Part.Shape]] = {SHAFTS: partial(solids.supports_shape, posts)}
    for name, member in model.members.items():
        digests[PART + name] = properties.digest([stacks[name], member.shape.points(3).ravel().tolist()])
        makers[PART + name] = partial(solids.solid_of, member, stacks[name])
    shapes = {}
    for role in changed_roles(obj, digests):
        try:
            shapes[role] = makers[role]()
        except (Part.OCCError, IndexError) as error:
            part = role.replace(":", " ", 1)
            raise TaskError(f"FreeCAD cannot build {part} ({error}). Check its outlines, and Thickness.") from error
    texts = {"Task": text, "Failure": failure, "Build": json.dumps(ContactBuild(thickness, failing, digests)._asdict())}
    labels = {PART + name: name[0].upper() + name[1:] for name in model.members}
    return PreparedParts(texts, {**labels, SHAFTS: "Shafts and guides"}, shapes)


def adopt(obj: FreeCAD.DocumentObject, parts: PreparedParts) -> None:
    """Make the prepared task the one that `obj` has."""
    parts.install(obj)
    ranges.write(obj, stored_task(obj).parameters)
    provide_input(obj, contact_model(obj).travel.unit, "How far the driver has travelled from its start, whichever way")


def placements(model: ContactModel, plane: FreeCAD.Placement, value: float) -> dict[str, FreeCAD.Placement]:
    """Return the Placement of each part at the input `value`, by role."""
    frames = {name: model.members[name].frame(position) for name, position in model.positions(value).items()}
    return {
        SHAFTS: plane,
        **{PART + name: plane.multiply(flat(*frame)) for name, frame in frames.items()},
    }


@lru_cache(maxsize=16)
def _model(task: str, failure: str) -> ContactModel:
    case = properties.read_json(failure, "Failure") if failure else {}
    read = as_task(case.get("task", {})) if failure else properties.read_task(task)
    if not isinstance(read, RobustTask):
        raise TaskError("The system holds no robust task. Undo the change to its Task or Failure property.")
    return ContactModel(read, case.get("values"))
