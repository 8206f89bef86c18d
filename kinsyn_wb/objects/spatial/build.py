"""From a spatial design to its parts. `prepare` does all that can fail, and touches no document."""

from __future__ import annotations

import json
from functools import lru_cache
from typing import Any, Mapping, NamedTuple

import Part

from ...core import validation
from ...core.errors import TaskError
from ...core.spatial.designs import SpatialDesign
from ...core.spatial.model import XYZ, Point
from ..common import children, properties
from ..common.follow_target import task_text
from ..planar.build import CURVE, digest
from . import dimensions
from .figure import BODY, ORIGIN, Figure
from .solids import curve_through, placement_of, shape_of

LINK = "link:"
# By the unit of a mechanism's input: the property that holds it, its type and its tooltip.
_INPUTS = {
    "°": ("InputAngle", "Quantity", "The input shaft's turn from the first position"),
    " mm": ("InputStroke", "Distance", "How much the strut has grown from the first position"),
    "": ("InputPosition", "Float", "The number of the task's position, from 1"),
}
INPUTS = tuple(name for name, _, _ in _INPUTS.values())


class Build(NamedTuple):
    """What the parts were last built from, as the property `Build` holds it. `parts` has a digest for each role."""

    diameter: float
    tracer: Point
    fitted: bool  # whether the dimensions are the solver's
    parts: Mapping[str, str]


class Kit(NamedTuple):
    """A build that is ready to be put into the document. `shapes` has only those that are new."""

    design: str
    task: str
    build: Build
    shapes: Mapping[str, Any]


def last_build(obj: Any) -> Build:
    with properties.reading_build(obj) as data:
        return Build(float(data["diameter"]), tuple(data["tracer"]), bool(data["fitted"]), dict(data["parts"]))


def design_of(obj: Any) -> SpatialDesign:
    """The last good design, with its task."""
    properties.check_format(obj)
    return _design(obj.Design, obj.Task)


def figure_of(obj: Any) -> Figure:
    """What the parts show."""
    return _figure(obj.Design, obj.Task, *last_build(obj)[:2])


def is_complete(obj: Any) -> bool:
    return set(children.parts_of(obj)) - {children.RIDER} == set(last_build(obj).parts)


def input_of(obj: Any) -> tuple[str, float]:
    """The property that holds the input, and its value."""
    name = next(name for name in INPUTS if hasattr(obj, name))
    return name, float(getattr(obj, name))


def prepare(obj: Any, design: SpatialDesign, fitted: bool, looks: tuple[float, Point] | None = None) -> Kit:
    """The parts of a design for `obj`, or for a new object if that is None. `looks` stand in for its properties."""
    diameter, tracer = looks or ((0.0, ORIGIN) if obj is None else (obj.RodDiameter.Value, tuple(obj.Tracer)))
    text, task = json.dumps(design.to_dict()), task_text(design.task)
    figure = _figure(text, task, diameter, validation.row(tracer, XYZ, "Tracer"))
    forms = {LINK + name: member.forms for name, member in figure.members.items()}
    listed = {**{role: digest(each) for role, each in forms.items()}, CURVE: digest(figure.curve.tolist())}
    kept = {} if obj is None else {role: last_build(obj).parts.get(role) for role in children.parts_of(obj)}
    try:
        shapes = {
            role: curve_through(figure.curve) if role == CURVE else shape_of(forms[role])
            for role, form in listed.items()
            if kept.get(role) != form
        }
    except Part.OCCError as error:
        raise TaskError(
            f"FreeCAD cannot build rods of {2 * figure.radius:g} mm in these proportions ({error}). "
            "Change the dimensions, or RodDiameter."
        ) from error
    return Kit(text, task, Build(diameter, tracer, fitted, listed), shapes)


def adopt(obj: Any, kit: Kit) -> None:
    """Make the kit's design the one that `obj` shows."""
    properties.put(obj, "Design", kit.design)
    properties.put(obj, "Task", kit.task)
    dimensions.write(obj, design_of(obj).mechanism)
    rebuild(obj, kit)
    provide_input(obj, figure_of(obj).motion.unit)


def provide_input(obj: Any, unit: str, tooltip: str = "") -> None:
    """Leave `obj` with the one input property that has this unit."""
    name, kind, text = _INPUTS[unit]
    if not hasattr(obj, name):
        for other in filter(obj.PropertiesList.count, INPUTS):
            obj.setExpression(other, None)
            obj.removeProperty(other)
        obj.addProperty(f"App::Property{kind}", name, "Control", tooltip or text)
        properties.restore_unit(obj)
        if name == "InputPosition":
            obj.InputPosition = 1.0


def rebuild(obj: Any, kit: Kit) -> None:
    properties.put(obj, "Build", json.dumps(kit.build._asdict()))
    labels = {LINK + name: member.label for name, member in figure_of(obj).members.items()}
    fresh = children.provide(obj, {**labels, CURVE: "Tracer's curve"}, [*kit.build.parts, children.RIDER])
    found = children.parts_of(obj)
    for role, shape in kit.shapes.items():
        children.reshape(found[role], shape)
    if fresh:
        children.dress(obj)


def placements(figure: Figure, plane: Any, value: float) -> dict[str, Any]:
    """By role, the Placement of each part at an input; none where the mechanism has no position."""
    found = {LINK + name: placement_of(frame[0]) for name, frame in figure.frames(figure.reached(value)).items()}
    if any(each is None for each in found.values()):
        return {}
    found = {role: plane.multiply(each) for role, each in found.items()}
    return {**found, CURVE: plane, children.RIDER: found.get(LINK + BODY)}


def move(obj: Any) -> None:
    """Put the parts where the object's Placement and input say."""
    children.place(obj, placements(figure_of(obj), obj.Placement, input_of(obj)[1]))


@lru_cache(maxsize=32)
def _design(design: str, task: str) -> SpatialDesign:
    return SpatialDesign.from_dict(properties.read_json(design, "Design"), properties.read_task(task))


@lru_cache(maxsize=32)
def _figure(design: str, task: str, diameter: float, tracer: Point) -> Figure:
    return Figure(_design(design, task), diameter, tracer)
