"""The objects that a linkage owns: making them, moving them and taking them away.

They are passive. Each holds a shape that the linkage gave it, and a role such as "link:crank", "pin:B", "tracer",
"curve" or "skeleton"; a "rider" shows the user's own part. The linkage links to them and not they to it, so it is
copied and grouped with them. It lists them in `Parts` as well as in its `Group`, because FreeCAD's tools take their
inputs out of groups.
"""

from __future__ import annotations

import cmath
import importlib
import math
import re
from typing import Any, Iterable, Mapping

import FreeCAD

from ...core.linkage.model import GROUND
from ...core.linkage.motion import Motion
from ..planar import skeleton
from ..planar.build import CURVE, SKELETON, Kit, last_build
from ..planar.outlines import vector
from . import properties, removal
from .properties import ROLE

SEAT, RIDER = "KinSynSeat", "rider"
_Z = FreeCAD.Vector(0, 0, 1)


def carriers(obj: Any) -> dict[str, str | None]:
    """By role, the link that carries each part that `obj` may have; None for those that lie still in its plane."""
    linkage = properties.built(obj).linkage
    found = {role: link for role, (link, _) in last_build(obj).parts.items()}
    return {**found, **({RIDER: linkage.holders(linkage.tracer)[-1]} if linkage.tracer else {})}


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


def is_complete(obj: Any) -> bool:
    return set(parts_of(obj)) - {RIDER} == set(last_build(obj).parts)


def rebuild(obj: Any, kit: Kit) -> None:
    """Give the parts their new shapes and seats. Those that exist are kept, with whatever the user attached to them."""
    properties.put(obj, "Build", kit.build.text())
    labels = {CURVE: "Coupler curve", SKELETON: "Skeleton", **{role: each.label for role, each in kit.pieces.items()}}
    fresh = provide(obj, {role: labels[role] for role in kit.build.parts}, carriers(obj))
    parts = parts_of(obj)
    for role, piece in kit.pieces.items():
        seat(parts[role], FreeCAD.Placement(vector(piece.place, piece.height), FreeCAD.Rotation()))
    for role, shape in kit.shapes.items():
        if role == SKELETON:
            seat(parts[role], flat(skeleton.origin_of(properties.built(obj).linkage), 1))
            skeleton.draw(parts[role], properties.built(obj).motion)
        else:
            reshape(parts[role], shape)
    if fresh:
        dress(obj)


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
    if not same_placement(placement, getattr(part, SEAT)):
        setattr(part, SEAT, placement)


def dress(obj: Any) -> None:
    """Give the linkage and its parts their view providers and colours, if there is a GUI and they have none."""
    if FreeCAD.GuiUp:
        # By name, as FreeCAD itself loads view providers: this package has to import without the GUI.
        importlib.import_module("kinsyn_wb.gui.views").dress(obj)


def reached(motion: Motion, angle: float) -> float:
    """Where the input comes to rest when it is turned towards `angle`."""
    return float(min(max(angle, motion.lower), motion.upper)) if math.isfinite(angle) else 0.0


def link_placements(motion: Motion, plane: Any, angle: float) -> dict[str, Any]:
    """The Placement of each link; none where the linkage has no position, as when a slider runs to infinity."""
    positions, placements = motion.at(reached(motion, angle)), {}
    for link in motion.linkage.links:
        origin, turn = map(complex, motion.shapes.ground if link == GROUND else positions.frame(link))
        if not cmath.isfinite(origin + turn):
            return {}
        placements[link] = plane.multiply(flat(origin, turn))
    return placements


def flat(origin: complex, turn: complex) -> Any:
    """The Placement in the XY plane whose x axis lies along `turn`."""
    return FreeCAD.Placement(vector(origin), FreeCAD.Rotation(_Z, math.degrees(cmath.phase(turn))))


def move(obj: Any, motion: Motion) -> None:
    """Put the parts where the linkage's Placement and InputAngle say."""
    plane, links = obj.Placement, carriers(obj)
    placements = link_placements(motion, plane, obj.InputAngle.Value)
    place(obj, {role: placements.get(link) if (link := links.get(role)) else plane for role in parts_of(obj)})


def place(obj: Any, placements: Mapping[str, Any]) -> None:
    """Seat each part on the placement given for its role. One that has none stays where it is."""
    for role, part in parts_of(obj).items():
        placement = placements.get(role)
        placement = placement and seated(part, placement)
        if placement is not None and not same_placement(part.Placement, placement):
            part.Placement = placement
            # Left touched, a solid would be meshed anew on the next recompute.
            if role != SKELETON:
                _settle(obj, part)


def same_placement(first: Any, second: Any) -> bool:
    return all(abs(p - q) <= 1e-11 * (1 + abs(p)) for p, q in zip(first.toMatrix().A, second.toMatrix().A))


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
