"""The planar linkage that a document object holds, and the properties that show its dimensions and results.

`planar_model` reads it from the JSON in the property `Design`. Every tool that works only on planar linkages starts
there.
"""

from __future__ import annotations

import json
import math
from functools import lru_cache
from typing import Mapping, NamedTuple

import FreeCAD

from ...core.errors import TaskError
from ...core.judge.goals import goal_of
from ...core.linkage.dimensions import Dimension, dimensions
from ...core.linkage.model import Linkage
from ...core.linkage.motion import Motion
from ...core.results import Design
from ...core.structure.inversions import kind_of
from ...core.tasks import LinkageTask
from ..common import properties

TYPE_NAME = "Linkage"


class PlanarModel(NamedTuple):
    """A linkage with its `motion` and its named `dimensions`. One that came without a task has no `design`."""

    motion: Motion
    design: Design | None
    dimensions: Mapping[str, Dimension]

    @property
    def linkage(self) -> Linkage:
        return self.motion.linkage


def is_linkage(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether `obj` is a planar linkage object."""
    return properties.has_type(obj, TYPE_NAME)


def planar_model(obj: FreeCAD.DocumentObject) -> PlanarModel:
    """Return the linkage that was last built. Raises TaskError for a mechanism of any other family."""
    properties.check_format(obj)
    if obj.KinSynType != TYPE_NAME:
        family = properties.KNOWN_TYPES.get(obj.KinSynType, f"a {obj.KinSynType.lower()} mechanism")
        raise TaskError(f"'{obj.Label}' is {family}, and this works on planar linkages only.")
    return read_design(obj.Design)


def design_text(design: Design | Linkage) -> str:
    """Return the JSON for the property `Design`."""
    return json.dumps(design.to_dict() if isinstance(design, Design) else {"linkage": design.to_dict()})


@lru_cache(maxsize=64)
def read_design(text: str) -> PlanarModel:
    """Return the model for the JSON in a property `Design`. It is cached, since each turn of the input asks for it."""
    data = properties.read_json(text, "Design")
    design = Design.from_dict(data) if "error" in data else None
    linkage = design.linkage if design else Linkage.from_dict(data.get("linkage", {}))
    return PlanarModel(Motion(linkage), design, dimensions(linkage))


def dimension_differs(dimension: Dimension, value: float, size: float) -> bool:
    """Return whether `value` differs from the dimension by more than rounding. `size` is the linkage's, in mm."""
    if dimension.kind == "angle":
        return not abs((value - dimension.value + 180) % 360 - 180) <= 1e-7
    return not abs(value - dimension.value) <= 1e-9 * size


def changed_dimensions(obj: FreeCAD.DocumentObject, last: PlanarModel) -> dict[str, float]:
    """Return the dimension properties whose values differ from the `last` model built, in mm and degrees."""
    values = {name: getattr(obj, name).Value for name in last.dimensions if hasattr(obj, name)}
    size = last.motion.size
    return {name: value for name, value in values.items() if dimension_differs(last.dimensions[name], value, size)}


def write_dimensions(obj: FreeCAD.DocumentObject, new: PlanarModel) -> None:
    """Give `obj` the dimension properties of `new`. A value that agrees stays as the user wrote it."""
    wanted = {name: (dimension.kind.title(), dimension.text) for name, dimension in new.dimensions.items()}
    properties.provide_dimensions(obj, wanted, properties.DIMENSIONS)
    for name, dimension in new.dimensions.items():
        if dimension_differs(dimension, getattr(obj, name).Value, new.motion.size):
            setattr(obj, name, float(dimension.value))


def write_results(obj: FreeCAD.DocumentObject, status: str) -> None:
    """Write the read-only properties of the group Result, for the design and the task that `obj` holds."""
    motion = planar_model(obj).motion
    kind = kind_of(motion.linkage, bool(motion.turns_fully))
    travel = "turns fully" if motion.turns_fully else f"{motion.lower:.2f}° to {motion.upper:.2f}°"
    properties.write_figures(obj, status, _figures(obj.Design, obj.Task), kind, travel)


@lru_cache(maxsize=64)
def _figures(design: str, task: str) -> Mapping[str, float]:
    """Return the readouts of a design by property. The task's goal says which there are. Both arguments are JSON."""
    model, parsed_task = read_design(design), properties.read_task(task) if task else None
    figures: Mapping[str, float] = model.design.error if model.design else {}
    in_degrees = False
    if isinstance(parsed_task, LinkageTask):
        figures, in_degrees = goal_of(parsed_task).figures(figures, model.motion), parsed_task.error_unit == "°"
    return {**properties.figure_properties(figures, in_degrees), "TransmissionAngle": _worst_transmission_angle(model)}


def _worst_transmission_angle(model: PlanarModel) -> float:
    """Return the worst transmission angle in degrees, or NaN if there is no range to measure it over."""
    if model.design is not None:
        return float(model.design.transmission_angle)
    # Without a task a rocker has no working range, and over its whole travel the angle always falls to zero.
    return model.motion.worst_transmission(0, model.motion.period)[0] if model.motion.turns_fully else math.nan
