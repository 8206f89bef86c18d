"""The objects that a linkage owns: making them, moving them and taking them away.

They are passive. Each holds a shape that the linkage gave it, and a role such as "link:crank", "pin:B", "tracer",
"curve" or "skeleton"; a "rider" shows the user's own part. The linkage links to them and not they to it, so it is
copied and grouped with them. It lists them in `Parts` as well as in its `Group`, because FreeCAD's tools take their
inputs out of groups.
"""

from __future__ import annotations

import re
from typing import Any, Iterable, Mapping

import FreeCAD
import Part

from .. import hooks
from . import placements, properties, removal
from .properties import ROLE
from .shapes import placed_copy

SEAT = "KinSynSeat"  # the property that says where a part sits on its link
CURVE, RIDER, SKELETON = "curve", "rider", "skeleton"


def seated(part: Any, placement: Any) -> Any:
    """The Placement of a part whose link has `placement`."""
    return placement.multiply(getattr(part, SEAT)) if hasattr(part, SEAT) else placement


def parts_of(obj: Any) -> dict[str, Any]:
    """The parts of a linkage object, by role."""
    return {getattr(part, ROLE): part for part in obj.Parts if hasattr(part, ROLE)}


def owners(part: Any) -> list[Any]:
    return [
        obj for obj in dict.fromkeys(part.InList) if properties.is_mechanism(obj) and part in getattr(obj, "Parts", ())
    ]


def body_on(part: Any) -> Any:
    """The PartDesign body that has `part` as its base, or None."""
    return next((user for user in part.InList if user.TypeId == "PartDesign::Body" and user.BaseFeature == part), None)


def solids_of(obj: Any) -> dict[str, tuple[Any, Any]]:
    """By role, each solid part of any mechanism, and its shape in its own frame with the user's features."""
    shapes = {role: (part, (body_on(part) or part).Shape) for role, part in parts_of(obj).items()}
    return {
        role: (part, placed_copy(shape, FreeCAD.Placement())) for role, (part, shape) in shapes.items() if shape.Solids
    }


def solids_except(obj: Any, skipped: str) -> list[Part.Solid]:
    """Return the solids of all parts but the one with the role `skipped`, each in its own frame."""
    return [solid for role, (_, shape) in solids_of(obj).items() if role != skipped for solid in shape.Solids]


def is_complete(obj: Any) -> bool:
    """Return whether `obj` has exactly the parts that its `Build` lists. A copy made without them has not."""
    with properties.reading_build(obj) as data:
        return set(parts_of(obj)) - {RIDER} == set(data["parts"].keys())


def provide(obj: Any, labels: Mapping[str, str], order: Iterable[str]) -> bool:
    """Make the parts that are missing among `labels`, and drop any whose role is not in `order`. True if any is new."""
    parts = parts_of(obj)
    fresh = {role: new_part(obj, role, label) for role, label in labels.items() if role not in parts}
    parts.update(fresh)
    wanted = [role for role in order if role in parts]
    properties.put(obj, "Parts", [parts[role] for role in wanted])
    if fresh:
        obj.addObjects(list(fresh.values()))
    discard(obj, [part for role, part in parts.items() if role not in wanted])
    return bool(fresh)


def reshape(part: Any, shape: Any) -> None:
    shape.Placement = part.Placement
    part.Shape = shape


def seat(part: Any, placement: Any) -> None:
    """Say where a part sits in the frame of its link."""
    if not hasattr(part, SEAT):
        part.addProperty("App::PropertyPlacement", SEAT, "Base", "Where the part sits on its link")
        part.setEditorMode(SEAT, properties.HIDDEN)
    if not placements.same_placement(placement, getattr(part, SEAT)):
        setattr(part, SEAT, placement)


def dress(obj: Any) -> None:
    """Give the mechanism and its parts their view providers and colours, if there is a window and they have none."""
    if FreeCAD.GuiUp and hooks.dress_views is not None:
        hooks.dress_views(obj)


def place(obj: Any, by_role: Mapping[str, Any]) -> None:
    """Seat each part on the placement given for its role. One that has none stays where it is."""
    for role, part in parts_of(obj).items():
        placement = by_role.get(role)
        placement = placement and seated(part, placement)
        if placement is not None and not placements.same_placement(part.Placement, placement):
            part.Placement = placement
            # Left touched, a solid would be meshed anew on the next recompute.
            if role != SKELETON:
                _settle(obj, part)


def settle(obj: Any) -> None:
    """End a recompute that changed the parts: they are up to date, but what the user built on them is not.

    FreeCAD gives objects that are touched during a recompute a second pass.
    """
    for part in obj.Parts:
        if "Touched" in part.State:
            _settle(obj, part)


def _settle(obj: Any, part: Any) -> None:
    part.purgeTouched()
    for user in _users(obj, part):
        user.enforceRecompute()


def show(obj: Any, visible: bool) -> None:
    """Show or hide the parts. The skeleton stays hidden, and so does a plate that a body shows in its place."""
    for role, part in parts_of(obj).items():
        body = body_on(part)
        part.Visibility = visible and role != SKELETON and body is None
        if body is not None:
            body.Visibility = visible


def disown_shared(obj: Any) -> None:
    """A copy made without its parts still lists the original's. Let go of them; the next recompute builds its own."""
    shared = [part for part in obj.Parts if not hasattr(part, ROLE) or owners(part) != [obj]]
    if shared:
        obj.Parts = [part for part in obj.Parts if part not in shared]
        obj.Group = [part for part in obj.Group if part in obj.Parts]


def remove_all(obj: Any) -> None:
    discard(obj, [part for part in obj.Parts if owners(part) == [obj]])


def discard(obj: Any, parts: list[Any]) -> None:
    """Delete parts, but leave as a plain solid any that the user has built on."""
    if parts and not obj.Removing:
        obj.Group = [member for member in obj.Group if member not in parts]
    for part in parts:
        if _users(obj, part):
            part.setEditorMode("Placement", properties.EDITABLE)
        else:
            removal.remove(part)


def _users(obj: Any, part: Any) -> list[Any]:
    """The objects that depend on `part`, other than by holding it."""
    return [user for user in part.InList if user != obj and part not in getattr(user, "Group", ())]


def new_part(obj: Any, role: str, label: str) -> Any:
    # Python features, though they have no proxy, so that each can have an icon of its own.
    feature = "Sketcher::SketchObject" if role == SKELETON else "Part::FeaturePython"
    part = removal.add(obj.Document, feature, obj.Name + "_" + re.sub("[^A-Za-z0-9]", "", label.title()))
    part.Label = label
    part.addProperty("App::PropertyString", ROLE, "Base", "Which part of its linkage this is")
    setattr(part, ROLE, role)
    part.setEditorMode(ROLE, properties.HIDDEN)
    part.setEditorMode("Placement", properties.READ_ONLY)
    part.Visibility = obj.Visibility and role != SKELETON
    return part


from ..planar.moving_parts import carrying_links as carriers  # noqa: E402,F401 TEMPORARY
from .placements import same_placement as same_placement  # noqa: E402,F401 TEMPORARY
