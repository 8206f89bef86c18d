"""Making the shapes of a planar linkage from its design and its part sizes, without changing the document.

The parts are stacked on levels (`core/parts`), described as plain numbers (`pieces.py`), and made into solids
(`solids.py`). Each part has a role, such as "link:crank" or "pin:A". The property `Build` keeps a digest of each role's
numbers, so only the shapes that would differ are made again. `moving_parts.py` puts them into the document.
"""

from __future__ import annotations

import json
from dataclasses import asdict, replace
from functools import lru_cache
from typing import Mapping, NamedTuple, Optional, Tuple

import FreeCAD
import Part

from ...core.errors import TaskError
from ...core.linkage.motion import Motion
from ...core.parts.levels import stack_parts
from ...core.parts.sizes import PartSizes
from ...core.parts.stack import Stack
from ...core.sketch.diagnosis import LEAST_TRAVEL
from ..common import properties
from ..common.base import Replaced
from ..common.children import CURVE, SKELETON
from ..common.properties import digest
from . import part_sizes
from .model import planar_model, read_design
from .pieces import Piece, PieceList
from .solids import coupler_curve, shape_of

PartRecord = Tuple[Optional[str], str]  # the link that carries a part, and a digest of its form


class PlanarBuild(NamedTuple):
    """What the parts were last built from. The property `Build` holds these fields by name, as JSON.

    `stock` is the part sizes, and `input_range` is the input angles, in degrees, for which the parts were stacked.
    `parts` gives, by role, the link that carries the part and a digest of its form; the link is None for a part that
    lies still in the plane. `notes` are sentences for `Status`. `source` is a digest of the design and the task.
    """

    stock: PartSizes
    input_range: tuple[float, float]
    parts: Mapping[str, PartRecord]
    notes: tuple[str, ...]
    source: str

    def text(self) -> str:
        return json.dumps({**self._asdict(), "stock": asdict(self.stock)})


class PreparedPieces(NamedTuple):
    """Parts that are ready to be put into a document, by role. `shapes` has only the roles whose shapes are new."""

    build: PlanarBuild
    pieces: Mapping[str, Piece]
    shapes: Mapping[str, Part.Shape | None]


def last_build(obj: FreeCAD.DocumentObject) -> PlanarBuild:
    """Return the record in the property `Build`. Raises TaskError if it cannot be read."""
    with properties.reading_build(obj) as data:
        first, last = map(float, data["input_range"])
        parts = {role: (link, form) for role, (link, form) in data["parts"].items()}
        notes = tuple(map(str, data["notes"]))
        return PlanarBuild(PartSizes(**data["stock"]), (first, last), parts, notes, data["source"])


def stack_of(obj: FreeCAD.DocumentObject) -> Stack:
    """Return the stack of levels on which the parts of `obj` were last built."""
    build = last_build(obj)
    return _stack(obj.Design, build.stock, *build.input_range)


def is_current(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether the parts are those that the properties ask for. Raises TaskError if the sizes do not fit."""
    build = last_build(obj)
    sizes = part_sizes.requested_sizes(obj, planar_model(obj).linkage)
    return build.stock == sizes and build.source == _source(obj.Design, obj.Task)


def prepare(obj: Replaced, design: str, task: str, sizes: PartSizes | None = None) -> PreparedPieces:
    """Make the parts of `design` for `obj`, or for a new object if `obj` is None. `design` and `task` are JSON.

    The parts are stacked for the whole travel of the input. If no plain stack is free of collisions over that travel,
    and the task uses less of it, they are stacked for the task's working range. `sizes` defaults to what `obj` asks
    for.
    """
    motion = read_design(design).motion
    if not motion.upper - motion.lower > LEAST_TRAVEL:
        raise TaskError("The links lock each other, so the input cannot turn. Change a length, or remove a link.")
    sizes = sizes or part_sizes.requested_sizes(obj, motion.linkage)
    notes = []
    input_range = (0.0, float(motion.period)) if motion.turns_fully else (float(motion.lower), float(motion.upper))
    if _stack(design, sizes, *input_range).conflicts and task:
        working = _working_range(design, task)
        if abs(working[1] - working[0]) < input_range[1] - input_range[0] - 1e-6:
            input_range = working
            notes.append(f"The parts are stacked for inputs from {working[0]:.1f}° to {working[1]:.1f}°.")
    stack = _stack(design, sizes, *input_range)
    pieces = PieceList(motion, stack).by_role
    parts: dict[str, PartRecord] = {role: (piece.link, digest(piece.forms)) for role, piece in pieces.items()}
    whole_linkage = None, digest(json.dumps(motion.linkage.to_dict()))
    if motion.linkage.tracer:
        parts[CURVE] = whole_linkage
    parts[SKELETON] = whole_linkage
    kept = _existing_digests(obj)
    try:
        shapes = {role: _shape(role, pieces, motion) for role, (_, form) in parts.items() if kept.get(role) != form}
    except Part.OCCError as error:
        raise TaskError(
            f"FreeCAD cannot build solids for links of about {motion.size:.3g} mm in these proportions ({error}). "
            "Change the dimensions, the sizes of the parts, or the scale."
        ) from error
    build = PlanarBuild(sizes, input_range, parts, (*stack.notes, *notes), _source(design, task))
    return PreparedPieces(build, pieces, shapes)


def _shape(role: str, pieces: Mapping[str, Piece], motion: Motion) -> Part.Shape | None:
    """Return the shape for a role, or None for the skeleton, which is drawn in its own sketch."""
    if role in pieces:
        return shape_of(pieces[role].forms)
    return coupler_curve(motion, str(motion.linkage.tracer)) if role == CURVE else None


def _existing_digests(obj: FreeCAD.DocumentObject | None) -> dict[str, str]:
    """Return the digest of each part that `obj` still has, by role."""
    if obj is None:
        return {}
    present = {getattr(part, properties.ROLE, None) for part in obj.Parts}
    return {role: form for role, (_, form) in last_build(obj).parts.items() if role in present}


def _working_range(design: str, task: str) -> tuple[float, float]:
    """Return the first and last input angles, in degrees, that the design needs for its task."""
    # This module is slow to import, and seldom needed.
    from ...core.analysis.working_range import WorkingRange

    model = read_design(design)
    subject = replace(model.design, task=properties.read_task(task)) if model.design else model.linkage
    return WorkingRange(subject, None).reached


@lru_cache(maxsize=32)
def _stack(design: str, sizes: PartSizes, first: float, last: float) -> Stack:
    return stack_parts(read_design(design).motion, sizes, first, last)


@lru_cache(maxsize=64)
def _source(design: str, task: str) -> str:
    return digest((design, task))
