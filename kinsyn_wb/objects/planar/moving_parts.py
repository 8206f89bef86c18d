"""Putting a planar linkage's parts into the document, and moving them as its input turns.

Each part is carried by one link, and has a fixed placement in that link's frame, called its seat. So turning the input
only sets placements, and no shape is made again.
"""

from __future__ import annotations

import cmath
import math

import FreeCAD

from ...core.linkage.model import GROUND
from ...core.linkage.motion import Motion
from ..common import children, properties
from ..common.placements import flat, vector
from . import skeleton
from .build import PreparedPieces, last_build
from .model import planar_model, read_design, write_dimensions


def carrying_links(obj: FreeCAD.DocumentObject) -> dict[str, str | None]:
    """Return the link that carries each part, by role. It is None for a part that lies still in the plane."""
    linkage = planar_model(obj).linkage
    carriers = {role: link for role, (link, _) in last_build(obj).parts.items()}
    if linkage.tracer:
        carriers[children.RIDER] = linkage.holders(linkage.tracer)[-1]
    return carriers


def adopt(obj: FreeCAD.DocumentObject, text: str, prepared: PreparedPieces) -> None:
    """Give `obj` the design whose JSON is `text`, with its dimension properties and its `prepared` parts."""
    obj.Design = text
    write_dimensions(obj, read_design(text))
    rebuild(obj, prepared)


def rebuild(obj: FreeCAD.DocumentObject, prepared: PreparedPieces) -> None:
    """Give the parts their new shapes and seats. Those that exist are kept, with whatever the user attached to them."""
    properties.put(obj, "Build", prepared.build.text())
    labels = {role: piece.label for role, piece in prepared.pieces.items()}
    labels.update({children.CURVE: "Coupler curve", children.SKELETON: "Skeleton"})
    has_new_parts = children.provide(obj, {role: labels[role] for role in prepared.build.parts}, carrying_links(obj))
    parts = children.parts_of(obj)
    for role, piece in prepared.pieces.items():
        children.seat(parts[role], FreeCAD.Placement(vector(piece.place, piece.height), FreeCAD.Rotation()))
    for role, shape in prepared.shapes.items():
        if role == children.SKELETON:
            children.seat(parts[role], flat(skeleton.origin_of(planar_model(obj).linkage), 1))
            skeleton.draw(parts[role], planar_model(obj).motion)
        else:
            children.reshape(parts[role], shape)
    if has_new_parts:
        children.dress(obj)


def clamp_angle(motion: Motion, angle: float) -> float:
    """Return `angle` limited to the travel of the input, in degrees. An angle that is not finite gives 0."""
    return float(min(max(angle, motion.lower), motion.upper)) if math.isfinite(angle) else 0.0


def link_placements(motion: Motion, plane: FreeCAD.Placement, angle: float) -> dict[str, FreeCAD.Placement]:
    """Return the Placement of each link at the input `angle`, for a linkage that lies in `plane`.

    The result is empty where the linkage has no position, as when a slider runs to infinity.
    """
    positions, placements = motion.at(clamp_angle(motion, angle)), {}
    for link in motion.linkage.links:
        origin, turn = map(complex, motion.shapes.ground if link == GROUND else positions.frame(link))
        if not cmath.isfinite(origin + turn):
            return {}
        placements[link] = plane.multiply(flat(origin, turn))
    return placements


def move(obj: FreeCAD.DocumentObject, motion: Motion) -> None:
    """Put the parts where the linkage's Placement and InputAngle say."""
    plane, links = obj.Placement, carrying_links(obj)
    placements = link_placements(motion, plane, obj.InputAngle.Value)
    by_role = {role: placements.get(link) if (link := links.get(role)) else plane for role in children.parts_of(obj)}
    children.place(obj, by_role)
