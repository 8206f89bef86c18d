"""The parts that a mechanism object owns: making them, placing them and taking them away.

A part is a passive document object that holds a shape. Its role says which part it is: "link:crank", "pin:B", "tracer",
"curve" for the traced path, "skeleton" for a linkage's constrained sketch, or "rider" for the copy of the user's own
part. Its seat is its fixed placement in the frame of the link that carries it.

The mechanism links to its parts and not they to it, so it is copied and grouped with them. It lists them in `Parts` as
well as in its `Group`, because FreeCAD's tools take their inputs out of groups.
"""

from __future__ import annotations

import re
from typing import Iterable, Mapping

import FreeCAD
import Part

from .. import hooks
from . import placements, properties, removal
from .properties import ROLE
from .shapes import placed_copy

SEAT = "KinSynSeat"  # the property that says where a part sits on its link
CURVE, RIDER, SKELETON = "curve", "rider", "skeleton"


def seated(part: FreeCAD.DocumentObject, placement: FreeCAD.Placement) -> FreeCAD.Placement:
    """Return the Placement of a part whose link has `placement`."""
    return placement.multiply(getattr(part, SEAT)) if hasattr(part, SEAT) else placement


def parts_of(obj: FreeCAD.DocumentObject) -> dict[str, FreeCAD.DocumentObject]:
    """Return the parts of a mechanism, by role."""
    return {getattr(part, ROLE): part for part in obj.Parts if hasattr(part, ROLE)}


def owners(part: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    """Return the mechanisms that list `part`. There are two if a mechanism was just copied without its parts."""
    mechanisms = filter(properties.is_mechanism, dict.fromkeys(part.InList))
    return [obj for obj in mechanisms if part in getattr(obj, "Parts", ())]


def body_on(part: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """Return the PartDesign body that has `part` as its base, or None."""
    return next((user for user in part.InList if user.TypeId == "PartDesign::Body" and user.BaseFeature == part), None)


def solids_of(obj: FreeCAD.DocumentObject) -> dict[str, tuple[FreeCAD.DocumentObject, Part.Shape]]:
    """Return by role each part that has solids, with its shape in its own frame, the user's features included."""
    shapes = {role: (part, (body_on(part) or part).Shape) for role, part in parts_of(obj).items()}
    origin = FreeCAD.Placement()
    return {role: (part, placed_copy(shape, origin)) for role, (part, shape) in shapes.items() if shape.Solids}


def solids_except(obj: FreeCAD.DocumentObject, skipped: str) -> list[Part.Solid]:
    """Return the solids of all parts but the one with the role `skipped`, each in its own frame."""
    return [solid for role, (_, shape) in solids_of(obj).items() if role != skipped for solid in shape.Solids]


def is_complete(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether `obj` has exactly the parts that its `Build` lists. A copy made without them has not."""
    with properties.reading_build(obj) as data:
        return set(parts_of(obj)) - {RIDER} == set(data["parts"].keys())


def provide(obj: FreeCAD.DocumentObject, labels: Mapping[str, str], order: Iterable[str]) -> bool:
    """Give `obj` a part for each role in `labels`, and delete any part whose role is not in `order`.

    Parts that exist are kept, with whatever the user has attached to them. Returns whether any part is new.
    """
    parts = parts_of(obj)
    fresh = {role: new_part(obj, role, label) for role, label in labels.items() if role not in parts}
    parts.update(fresh)
    wanted = [role for role in order if role in parts]
    properties.put(obj, "Parts", [parts[role] for role in wanted])
    if fresh:
        obj.addObjects(list(fresh.values()))
    discard(obj, [part for role, part in parts.items() if role not in wanted])
    return bool(fresh)


def reshape(part: FreeCAD.DocumentObject, shape: Part.Shape) -> None:
    """Give a part a new shape, and leave it where it is."""
    shape.Placement = part.Placement
    part.Shape = shape


def seat(part: FreeCAD.DocumentObject, placement: FreeCAD.Placement) -> None:
    """Record where a part sits in the frame of its link."""
    if not hasattr(part, SEAT):
        properties.add(part, SEAT, "Placement", "Base", properties.HIDDEN, "Where the part sits on its link")
    if not placements.same_placement(placement, getattr(part, SEAT)):
        setattr(part, SEAT, placement)


def dress(obj: FreeCAD.DocumentObject) -> None:
    """Give the mechanism and its parts their view providers and colours, if there is a window and they have none."""
    if FreeCAD.GuiUp and hooks.dress_views is not None:
        hooks.dress_views(obj)


def place(obj: FreeCAD.DocumentObject, by_role: Mapping[str, FreeCAD.Placement | None]) -> None:
    """Move each part to its seat on the link placement that is given for its role. One that has none stays."""
    for role, part in parts_of(obj).items():
        placement = by_role.get(role)
        placement = placement and seated(part, placement)
        if placement is not None and not placements.same_placement(part.Placement, placement):
            part.Placement = placement
            # Left touched, a solid would be meshed anew on the next recompute.
            if role != SKELETON:
                _settle(obj, part)


def settle(obj: FreeCAD.DocumentObject) -> None:
    """Mark the parts that a recompute has changed as up to date, and what the user has built on them as out of date.

    FreeCAD gives objects that are touched during a recompute a second pass.
    """
    for part in obj.Parts:
        if "Touched" in part.State:
            _settle(obj, part)


def _settle(obj: FreeCAD.DocumentObject, part: FreeCAD.DocumentObject) -> None:
    part.purgeTouched()
    for user in _users(obj, part):
        user.enforceRecompute()


def show(obj: FreeCAD.DocumentObject, visible: bool) -> None:
    """Show or hide the parts. The skeleton stays hidden, and so does a plate that a body shows in its place."""
    for role, part in parts_of(obj).items():
        body = body_on(part)
        part.Visibility = visible and role != SKELETON and body is None
        if body is not None:
            body.Visibility = visible


def disown_shared(obj: FreeCAD.DocumentObject) -> None:
    """Drop the parts of the original from a copy that was made without them. The next recompute builds its own."""
    shared = [part for part in obj.Parts if not hasattr(part, ROLE) or owners(part) != [obj]]
    if shared:
        obj.Parts = [part for part in obj.Parts if part not in shared]
        obj.Group = [part for part in obj.Group if part in obj.Parts]


def remove_all(obj: FreeCAD.DocumentObject) -> None:
    """Delete the parts that belong to `obj` alone."""
    discard(obj, [part for part in obj.Parts if owners(part) == [obj]])


def discard(obj: FreeCAD.DocumentObject, parts: list[FreeCAD.DocumentObject]) -> None:
    """Delete parts, but leave as a plain solid any that the user has built on."""
    if parts and not obj.Removing:
        obj.Group = [member for member in obj.Group if member not in parts]
    for part in parts:
        if _users(obj, part):
            part.setEditorMode("Placement", properties.EDITABLE)
        else:
            removal.remove(part)


def _users(obj: FreeCAD.DocumentObject, part: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    """Return the objects that depend on `part`, other than by holding it."""
    return [user for user in part.InList if user != obj and part not in getattr(user, "Group", ())]


def new_part(obj: FreeCAD.DocumentObject, role: str, label: str) -> FreeCAD.DocumentObject:
    """Add an empty part with this role to the document. The caller enters it in `Parts` and `Group`."""
    # Python features, though they have no proxy, so that each can have an icon of its own.
    feature = "Sketcher::SketchObject" if role == SKELETON else "Part::FeaturePython"
    part = removal.add(obj.Document, feature, obj.Name + "_" + re.sub("[^A-Za-z0-9]", "", label.title()))
    part.Label = label
    properties.add(part, ROLE, "String", "Base", properties.HIDDEN, "Which part of its linkage this is")
    setattr(part, ROLE, role)
    part.setEditorMode("Placement", properties.READ_ONLY)
    part.Visibility = obj.Visibility and role != SKELETON
    return part
