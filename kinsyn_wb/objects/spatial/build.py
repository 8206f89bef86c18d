"""Making the parts of a spatial design, and finding their placements at any input.

Each member of the `SpatialModel` becomes one part with the role "link:<name>", and the tracer's path another.
"""

from __future__ import annotations

import json
from functools import lru_cache
from typing import Mapping, NamedTuple

import FreeCAD
import Part

from ...core import validation
from ...core.errors import TaskError
from ...core.spatial.designs import SpatialDesign
from ...core.spatial.model import XYZ, Point
from ..common import children, properties
from ..common.base import Replaced
from ..common.children import CURVE
from ..common.properties import digest
from ..common.rigid_parts import PreparedParts, changed_roles, provide_input
from . import dimensions
from .model import BODY, ORIGIN, SpatialModel
from .solids import curve_through, placement_of, shape_of

LINK = "link:"


class SpatialBuild(NamedTuple):
    """What the parts were last built from, as the property `Build` holds it. `parts` has a digest for each role."""

    diameter: float
    tracer: Point
    fitted: bool  # whether the dimensions are the solver's
    parts: Mapping[str, str]


def last_build(obj: FreeCAD.DocumentObject) -> SpatialBuild:
    with properties.reading_build(obj) as data:
        return SpatialBuild(float(data["diameter"]), tuple(data["tracer"]), bool(data["fitted"]), dict(data["parts"]))


def design_of(obj: FreeCAD.DocumentObject) -> SpatialDesign:
    """Return the last good design, with its task."""
    properties.check_format(obj)
    return _design(obj.Design, obj.Task)


def spatial_model(obj: FreeCAD.DocumentObject) -> SpatialModel:
    """Return the model that the parts of `obj` were last built from."""
    return _model(obj.Design, obj.Task, *last_build(obj)[:2])


def prepare(obj: Replaced, design: SpatialDesign, fitted: bool, kept: SpatialBuild | None = None) -> PreparedParts:
    """Make the parts of a design for `obj`, or for a new object if that is None. No document is touched.

    `fitted` says that the dimensions are the solver's. The rod diameter and the tracer point are the object's
    `RodDiameter` and `Tracer`, unless those of an earlier build are to be `kept`.
    """
    diameter, tracer = (0.0, ORIGIN) if obj is None else (obj.RodDiameter.Value, tuple(obj.Tracer))
    if kept is not None:
        diameter, tracer = kept.diameter, kept.tracer
    text, task = json.dumps(design.to_dict()), properties.task_text(design.task)
    model = _model(text, task, diameter, validation.row(tracer, XYZ, "Tracer"))
    forms = {LINK + name: member.forms for name, member in model.members.items()}
    digests = {**{role: digest(form) for role, form in forms.items()}, CURVE: digest(model.curve.tolist())}
    try:
        shapes = {
            role: curve_through(model.curve) if role == CURVE else shape_of(forms[role])
            for role in changed_roles(obj, digests)
        }
    except Part.OCCError as error:
        raise TaskError(
            f"FreeCAD cannot build rods of {2 * model.radius:g} mm in these proportions ({error}). "
            "Change the dimensions, or RodDiameter."
        ) from error
    build = json.dumps(SpatialBuild(diameter, tracer, fitted, digests)._asdict())
    labels = {LINK + name: member.label for name, member in model.members.items()}
    return PreparedParts({"Design": text, "Task": task, "Build": build}, {**labels, CURVE: "Tracer's curve"}, shapes)


def adopt(obj: FreeCAD.DocumentObject, parts: PreparedParts) -> None:
    """Make the prepared design the one that `obj` shows."""
    parts.install(obj)
    dimensions.write(obj, design_of(obj).mechanism)
    provide_input(obj, spatial_model(obj).motion.unit)


def placements(model: SpatialModel, plane: FreeCAD.Placement, value: float) -> dict[str, FreeCAD.Placement]:
    """Return the Placement of each part at the input `value`, by role; none if the mechanism cannot go there."""
    found = {LINK + name: placement_of(frame[0]) for name, frame in model.frames(model.reached(value)).items()}
    if any(placement is None for placement in found.values()):
        return {}
    found = {role: plane.multiply(placement) for role, placement in found.items()}
    return {**found, CURVE: plane, children.RIDER: found.get(LINK + BODY)}


@lru_cache(maxsize=32)
def _design(design: str, task: str) -> SpatialDesign:
    return SpatialDesign.from_dict(properties.read_json(design, "Design"), properties.read_task(task))


@lru_cache(maxsize=32)
def _model(design: str, task: str, diameter: float, tracer: Point) -> SpatialModel:
    return SpatialModel(_design(design, task), diameter, tracer)
