"""What an export starts from: a linkage that is up to date, and its solids with the user's own features."""

from __future__ import annotations

from typing import Any, NamedTuple

import FreeCAD

from ...core import validation
from ...core.errors import TaskError
from ..common import children, properties
from ..common.partdesign_body import copy_look
from ..compliant import mechanism as compliant
from ..contact import build as contact
from ..planar.parts_list import Item
from ..spatial import build as spatial

_IS_COMPLETE = {
    properties.TYPE: children.is_complete,
    properties.SPATIAL: spatial.is_complete,
    properties.CONTACT: contact.is_complete,
    properties.COMPLIANT: compliant.is_complete,
}


class Carried(NamedTuple):
    """The shape of a `part`, in the frame of the link that carries it."""

    part: Any
    link: str
    shape: Any


def make_ready(obj: Any) -> None:
    """Bring a linkage object up to date, or say why it cannot be exported."""
    if not properties.is_mechanism(obj):
        name = validation.show(getattr(obj, "Label", obj))
        raise TaskError(f"{name} is not a linkage object. Give one from a document, such as make_linkage returns.")
    properties.check_format(obj)
    if any("Touched" in each.State for each in obj.Document.Objects):
        obj.Document.recompute()
    check_built(obj)


def check_built(obj: Any) -> None:
    # The last good shape stays on show, but parts cut from it would not have the sizes that the properties give.
    if "Invalid" in obj.State:
        raise TaskError(f"'{obj.Label}' has an error, so its solids are out of date. {obj.Status}")
    if not _IS_COMPLETE[obj.KinSynType](obj):
        raise TaskError(f"A part of '{obj.Label}' is missing. Recompute it, or use Repair linkages.")
    for body in filter(None, map(children.body_on, obj.Parts)):
        if not body.Shape.Solids or any("Invalid" in each.State for each in (body, *body.Group)):
            raise TaskError(f"A feature of '{body.Label}' has an error. Mend it, or delete it.")


def finished(item: Item) -> Any:
    """The shape of an item in its own frame."""
    return item.shape if item.body is None else _placed(item.body.Shape, FreeCAD.Placement())


def carried(obj: Any) -> list[Carried]:
    """Every solid part, as the document shows it."""
    links = children.carriers(obj)
    return [
        Carried(part, link, _placed(shape, children.seated(part, FreeCAD.Placement())))
        for role, (part, shape) in solids_of(obj).items()
        if (link := links.get(role)) is not None
    ]


def solids_of(obj: Any) -> dict[str, tuple[Any, Any]]:
    """By role, each solid part of any mechanism, and its shape in its own frame with the user's features."""
    shapes = {role: (part, (children.body_on(part) or part).Shape) for role, part in children.parts_of(obj).items()}
    return {role: (part, _placed(shape, FreeCAD.Placement())) for role, (part, shape) in shapes.items() if shape.Solids}


def add_copy(container: Any, solid: Carried) -> Any:
    """A plain solid in `container`, with the part's name and colours."""
    copy = container.newObject("Part::Feature", "Solid")
    copy.Label, copy.Shape = solid.part.Label, solid.shape
    if copy.ViewObject is not None:
        copy_look(solid.part.ViewObject, copy.ViewObject)
        copy.ViewObject.Transparency = solid.part.ViewObject.Transparency
    return copy


def _placed(shape: Any, placement: Any) -> Any:
    copy = shape.copy()
    copy.Placement = placement
    return copy
