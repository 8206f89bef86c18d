"""Putting a planar linkage's parts into the document, and moving them as its input turns.

Each part is carried by one link, and has a fixed seat in that link's frame. So turning the input only sets placements.
"""

from __future__ import annotations

import cmath
import math
from typing import Any

import FreeCAD

from ...core.linkage.model import GROUND
from ...core.linkage.motion import Motion
from ..common import children, properties
from ..common.children import CURVE, RIDER, SKELETON
from ..common.placements import flat, vector
from . import skeleton
from .build import PreparedPieces, last_build
from .model import planar_model, read_design, write_dimensions


def carrying_links(obj: Any) -> dict[str, str | None]:
    """By role, the link that carries each part that `obj` may have; None for those that lie still in its plane."""
    linkage = planar_model(obj).linkage
    found = {role: link for role, (link, _) in last_build(obj).parts.items()}
    return {**found, **({RIDER: linkage.holders(linkage.tracer)[-1]} if linkage.tracer else {})}


def adopt(obj: Any, text: str, prepared: PreparedPieces) -> None:
    """Make the design in `text`, whose `prepared` is ready, the one that `obj` shows."""
    new = read_design(text)
    obj.Design = text
    write_dimensions(obj, new)
    rebuild(obj, prepared)


def rebuild(obj: Any, prepared: PreparedPieces) -> None:
    """Give the parts their new shapes and seats. Those that exist are kept, with whatever the user attached to them."""
    properties.put(obj, "Build", prepared.build.text())
    labels = {
        CURVE: "Coupler curve",
        SKELETON: "Skeleton",
        **{role: each.label for role, each in prepared.pieces.items()},
    }
    fresh = children.provide(obj, {role: labels[role] for role in prepared.build.parts}, carrying_links(obj))
    parts = children.parts_of(obj)
    for role, piece in prepared.pieces.items():
        children.seat(parts[role], FreeCAD.Placement(vector(piece.place, piece.height), FreeCAD.Rotation()))
    for role, shape in prepared.shapes.items():
        if role == SKELETON:
            children.seat(parts[role], flat(skeleton.origin_of(planar_model(obj).linkage), 1))
            skeleton.draw(parts[role], planar_model(obj).motion)
        else:
            children.reshape(parts[role], shape)
    if fresh:
        children.dress(obj)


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


def move(obj: Any, motion: Motion) -> None:
    """Put the parts where the linkage's Placement and InputAngle say."""
    plane, links = obj.Placement, carrying_links(obj)
    placements = link_placements(motion, plane, obj.InputAngle.Value)
    children.place(
        obj, {role: placements.get(link) if (link := links.get(role)) else plane for role in children.parts_of(obj)}
    )
