"""Reading a sketch's lines, arcs and circles as the closed outlines of a part. Edges keep the Sketcher's names."""

from __future__ import annotations

import math
import re
from typing import Any, List, Tuple

import FreeCAD
import Part

from ...core import validation
from ...core.errors import TaskError
from ..readers.sketch_geometry import curves_of, elements_of

Loop = List[Tuple[str, bool]]  # each edge's name, and whether it is passed backwards
_JOINED = 1e-5  # mm between two ends that count as one


def edges_of(sketch: FreeCAD.DocumentObject) -> dict[str, Any]:
    """Return all of a sketch's geometry, drawn or projected, by name."""
    return {element.name: element.geometry for element in elements_of(sketch)}


def loops_of(sketch: FreeCAD.DocumentObject) -> list[Loop]:
    """Return a sketch's closed loops, whatever the order and direction in which their edges were drawn.

    Points and construction geometry are left out. Raises TaskError if an outline is open, branches or has a spline.
    """
    found: list[Loop] = []
    ends: dict[tuple[str, bool], Any] = {}
    for element in curves_of(elements_of(sketch), outlines=True):
        name, curve = element.name, element.geometry
        if not isinstance(curve, (Part.LineSegment, Part.ArcOfCircle, Part.Circle)):
            kind = re.sub("ArcOf|Curve", "", type(curve).__name__).lower().replace("bs", "B-s")
            raise TaskError(
                f"{name} of '{sketch.Label}' is {'an' if kind[0] == 'e' else 'a'} {kind}, and a part is "
                "made of lines, arcs and circles only. Redraw it with arcs, or make it construction geometry."
            )
        if is_circle(curve):
            found.append([(name, False)])
        elif curve.length() > _JOINED:
            ends[name, False], ends[name, True] = curve.StartPoint, curve.EndPoint
    onward = {}
    for end, place in ends.items():
        met = [other for other, there in ends.items() if other != end and place.distanceToPoint(there) < _JOINED]
        where = f"at ({round(place.x, 6) + 0:.5g}, {round(place.y, 6) + 0:.5g})"
        if not met:
            raise TaskError(
                f"The outline of '{sketch.Label}' is open: {end[0]} ends {where}, and no edge goes on from "
                "there. Close it, or make that edge construction geometry."
            )
        if len(met) > 1:
            names = validation.listed([name for name, _ in (end, *met)])
            raise TaskError(f"The outline of '{sketch.Label}' branches {where}, where {names} meet. Leave two of them.")
        onward[end] = met[0]
    left = dict.fromkeys(name for name, _ in ends)
    while left:
        found.append([])
        edge = next(iter(left)), False
        while edge[0] in left:
            del left[edge[0]]
            found[-1].append(edge)
            edge = onward[edge[0], not edge[1]]
    if not found:
        raise TaskError(f"'{sketch.Label}' has no outline. Draw the part's edge as lines, arcs or circles.")
    return found


def is_circle(curve: Part.Geometry) -> bool:
    """Return whether `curve` is a circle, or an arc that goes all the way round."""
    whole = isinstance(curve, Part.ArcOfCircle) and curve.LastParameter - curve.FirstParameter > 2 * math.pi - 1e-7
    return whole or isinstance(curve, Part.Circle)


def points_of(curve: Part.Geometry, backwards: bool) -> list[Any]:
    """Return the point where an edge begins, and for an arc its middle too."""
    start = curve.EndPoint if backwards else curve.StartPoint
    if isinstance(curve, Part.LineSegment):
        return [start]
    return [start, curve.value((curve.FirstParameter + curve.LastParameter) / 2)]


def edges_for(sketch: FreeCAD.DocumentObject, role: str) -> dict[str, Any]:
    """Return by name the edges that can serve as `role`: circles and arcs for "axis", and lines for "direction"."""
    kinds = (Part.Circle, Part.ArcOfCircle) if role == "axis" else (Part.LineSegment,)
    return {name: curve for name, curve in edges_of(sketch).items() if isinstance(curve, kinds)}


def named_edge(sketch: FreeCAD.DocumentObject, role: str, name: str) -> Part.Geometry:
    """Return the edge called `name`. Raises TaskError if it cannot serve as `role`."""
    curve = edges_for(sketch, role).get(name)
    if curve is None:
        kind = "a circle or an arc" if role == "axis" else "a line"
        shown = validation.show(name)
        raise TaskError(f"The {role} is {shown}, which is not {kind} of '{sketch.Label}'. Choose another.")
    return curve
