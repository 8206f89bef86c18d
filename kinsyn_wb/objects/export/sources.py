"""What the exports share: checking that a mechanism is up to date, copying its solids, and checking the file written.

The solids are taken from the document, so they include any features that the user has added.
"""

from __future__ import annotations

import errno
from typing import NamedTuple

import FreeCAD
import Part

from ...core import validation
from ...core.errors import TaskError
from ..common import children, properties
from ..common.partdesign_body import copy_look
from ..common.shapes import placed_copy
from ..families import family_of
from ..planar.moving_parts import carrying_links


class LinkSolid(NamedTuple):
    """The `shape` of the document object `part`, in the frame of the `link` that carries it."""

    part: FreeCAD.DocumentObject
    link: str
    shape: Part.Shape


def make_ready(obj: FreeCAD.DocumentObject) -> None:
    """Recompute a mechanism's document if it has changed. Raises TaskError if the mechanism cannot be exported."""
    if not properties.is_mechanism(obj):
        name = validation.show(getattr(obj, "Label", obj))
        raise TaskError(f"{name} is not a linkage object. Give one from a document, such as make_linkage returns.")
    properties.check_format(obj)
    if any("Touched" in other.State for other in obj.Document.Objects):
        obj.Document.recompute()
    check_built(obj)


def check_built(obj: FreeCAD.DocumentObject) -> None:
    """Raise TaskError if the mechanism, or a body built on one of its parts, has an error or lacks a part."""
    # The last good shape stays on show, but parts cut from it would not have the sizes that the properties give.
    if "Invalid" in obj.State:
        raise TaskError(f"'{obj.Label}' has an error, so its solids are out of date. {obj.Status}")
    if not family_of(obj).is_complete(obj):
        raise TaskError(f"A part of '{obj.Label}' is missing. Recompute it, or use Repair linkages.")
    for body in filter(None, map(children.body_on, obj.Parts)):
        if not body.Shape.Solids or any("Invalid" in feature.State for feature in (body, *body.Group)):
            raise TaskError(f"A feature of '{body.Label}' has an error. Mend it, or delete it.")


def link_solids(obj: FreeCAD.DocumentObject) -> list[LinkSolid]:
    """Return every solid part of a planar linkage, as the document shows it, in the frame of its link."""
    links = carrying_links(obj)
    return [
        LinkSolid(part, link, placed_copy(shape, children.seated(part, FreeCAD.Placement())))
        for role, (part, shape) in children.solids_of(obj).items()
        if (link := links.get(role)) is not None
    ]


def add_copy(container: FreeCAD.DocumentObject, solid: LinkSolid) -> FreeCAD.DocumentObject:
    """Add a plain copy of `solid` to `container`, with the part's label and colours, and return it."""
    copy = container.newObject("Part::Feature", "Solid")
    copy.Label, copy.Shape = solid.part.Label, solid.shape
    if copy.ViewObject is not None:
        copy_look(solid.part.ViewObject, copy.ViewObject)
        copy.ViewObject.Transparency = solid.part.ViewObject.Transparency
    return copy


def check_written(is_complete: bool) -> None:
    """Raise OSError unless a file is complete. FreeCAD's writers do not report a full disk."""
    if not is_complete:
        raise OSError(errno.EIO, "FreeCAD wrote only a part of the file")
