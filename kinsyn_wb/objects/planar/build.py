"""From a design and its sizes to shapes. No document is touched, and only the shapes that would differ are made."""

from __future__ import annotations

import json
from dataclasses import asdict, replace
from functools import lru_cache
from typing import Any, Mapping, NamedTuple

import Part

from ...core.errors import TaskError
from ...core.linkage.motion import Motion
from ...core.parts.levels import layering
from ...core.parts.sizes import Stock
from ...core.parts.stack import Layering
from ...core.sketch.diagnosis import LEAST_TRAVEL
from ..common import properties
from ..common.children import CURVE, SKELETON
from ..common.properties import digest
from . import part_sizes
from .model import planar_model, read_design
from .pieces import Piece, Pieces
from .solids import coupler_curve, shape_of


class PlanarBuild(NamedTuple):
    """What the parts were last built from, as the property `Build` holds it.

    `parts` gives by role the link that carries it, None for the plane, and a digest of its form. `source` is a digest
    of the design and the task.
    """

    stock: Stock
    input_range: tuple[float, float]
    parts: Mapping[str, tuple[str | None, str]]
    notes: tuple[str, ...]
    source: str

    def text(self) -> str:
        return json.dumps({**self._asdict(), "stock": asdict(self.stock)})


class PreparedPieces(NamedTuple):
    """A build that is ready to be put into the document. `shapes` has only those that are new."""

    build: PlanarBuild
    pieces: Mapping[str, Piece]
    shapes: Mapping[str, Any]


def last_build(obj: Any) -> PlanarBuild:
    with properties.reading_build(obj) as data:
        first, last = map(float, data["input_range"])
        listed = {role: (link, form) for role, (link, form) in data["parts"].items()}
        return PlanarBuild(
            Stock(**data["stock"]), (first, last), listed, tuple(map(str, data["notes"])), data["source"]
        )


def layers_of(obj: Any) -> Layering:
    """The stacking of the parts that `obj` shows."""
    build = last_build(obj)
    return _layers(obj.Design, build.stock, *build.input_range)


def is_current(obj: Any) -> bool:
    """Whether the parts are those that the properties ask for; TaskError if the sizes do not fit."""
    build = last_build(obj)
    return build.stock == part_sizes.wanted(obj, planar_model(obj).linkage) and build.source == _source(
        obj.Design, obj.Task
    )


def prepare(obj: Any, design: str, task: str, sizes: Stock | None = None) -> PreparedPieces:
    """The parts of a `design` for `obj`, or for a new object if that is None. `design` and `task` are JSON."""
    motion = read_design(design).motion
    if not motion.upper - motion.lower > LEAST_TRAVEL:
        raise TaskError("The links lock each other, so the input cannot turn. Change a length, or remove a link.")
    sizes = sizes or part_sizes.wanted(obj, motion.linkage)
    reach, notes = _whole_travel(motion), []
    if _layers(design, sizes, *reach).conflicts and task:
        used = _working_range(design, task)
        if abs(used[1] - used[0]) < reach[1] - reach[0] - 1e-6:
            reach = used
            notes.append(f"The parts are stacked for inputs from {used[0]:.1f}° to {used[1]:.1f}°.")
    layers = _layers(design, sizes, *reach)
    pieces = Pieces(motion, layers).by_role
    listed: dict[str, tuple[str | None, str]] = {role: (each.link, digest(each.forms)) for role, each in pieces.items()}
    drawn = None, digest(json.dumps(motion.linkage.to_dict()))
    listed.update({CURVE: drawn} if motion.linkage.tracer else {})
    listed[SKELETON] = drawn
    kept = _intact(obj)
    try:
        shapes = {role: _shape(role, pieces, motion) for role, (_, form) in listed.items() if kept.get(role) != form}
    except Part.OCCError as error:
        raise TaskError(
            f"FreeCAD cannot build solids for links of about {motion.size:.3g} mm in these proportions ({error}). "
            "Change the dimensions, the sizes of the parts, or the scale."
        ) from error
    return PreparedPieces(
        PlanarBuild(sizes, reach, listed, (*layers.notes, *notes), _source(design, task)), pieces, shapes
    )


def _shape(role: str, pieces: Mapping[str, Piece], motion: Motion) -> Any:
    """None for the skeleton, which is drawn in its sketch."""
    if role in pieces:
        return shape_of(pieces[role].forms)
    return coupler_curve(motion, str(motion.linkage.tracer)) if role == CURVE else None


def _intact(obj: Any) -> dict[str, str]:
    """The digests of the parts that `obj` still has."""
    if obj is None:
        return {}
    present = {getattr(part, properties.ROLE, None) for part in obj.Parts}
    return {role: form for role, (_, form) in last_build(obj).parts.items() if role in present}


def _whole_travel(motion: Motion) -> tuple[float, float]:
    return (0.0, float(motion.period)) if motion.turns_fully else (float(motion.lower), float(motion.upper))


def _working_range(design: str, task: str) -> tuple[float, float]:
    # Slow to import, and seldom needed.
    from ...core.analysis.working_range import Working

    last = read_design(design)
    return Working(replace(last.design, task=properties.read_task(task)) if last.design else last.linkage, None).reached


@lru_cache(maxsize=32)
def _layers(design: str, sizes: Stock, first: float, last: float) -> Layering:
    return layering(read_design(design).motion, sizes, first, last)


@lru_cache(maxsize=64)
def _source(design: str, task: str) -> str:
    return digest((design, task))
