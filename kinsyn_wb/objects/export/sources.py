"""What an export starts from: a linkage that is up to date, and its solids with the user's own features."""

from __future__ import annotations

from typing import Any, NamedTuple

import FreeCAD

from ...core import validation
from ...core.errors import TaskError
from ..common import children, properties
from ..common.partdesign_body import copy_look
from ..common.shapes import placed_copy
from ..families import family_of
from ..planar.moving_parts import carrying_links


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
    if not family_of(obj).is_complete(obj):
        raise TaskError(f"A part of '{obj.Label}' is missing. Recompute it, or use Repair linkages.")
    for body in filter(None, map(children.body_on, obj.Parts)):
        if not body.Shape.Solids or any("Invalid" in each.State for each in (body, *body.Group)):
            raise TaskError(f"A feature of '{body.Label}' has an error. Mend it, or delete it.")


def carried(obj: Any) -> list[Carried]:
    """Every solid part, as the document shows it."""
    links = carrying_links(obj)
    return [
        Carried(part, link, placed_copy(shape, children.seated(part, FreeCAD.Placement())))
        for role, (part, shape) in children.solids_of(obj).items()
        if (link := links.get(role)) is not None
    ]


def add_copy(container: Any, solid: Carried) -> Any:
    """A plain solid in `container`, with the part's name and colours."""
    copy = container.newObject("Part::Feature", "Solid")
    copy.Label, copy.Shape = solid.part.Label, solid.shape
    if copy.ViewObject is not None:
        copy_look(solid.part.ViewObject, copy.ViewObject)
        copy.ViewObject.Transparency = solid.part.ViewObject.Transparency
    return copy
