"""The outlines of the plates, read from their solids, so that what the user cut into one is cut on the sheet too."""

from __future__ import annotations

import math
from typing import Any

import Part

from ...core.errors import TaskError
from ...core.files.layout import Edge, Layout, Plate, lay_out
from ..common import properties
from ..contact.build import figure_of
from ..contact.solids import face_of, layouts
from ..planar.parts_list import items
from .sources import finished, solids_of

_SAG = 0.002  # mm between a free-form curve and the short lines that stand for it


def layout_of(obj: Any) -> Layout:
    if properties.is_contact(obj):
        return lay_out(_islands(obj))
    if properties.is_compliant(obj):
        solids = [solid for _, shape in solids_of(obj).values() for solid in shape.Solids]
        return lay_out([_plate(obj.Label, _flat_side(obj.Label, solid)) for solid in solids])
    plates, flat = [], [item for item in items(obj) if item.kind == "plate"]
    for item in flat:
        # One that needs another sheet than the rest says so.
        alike = math.isclose(item.thickness or 0, flat[0].thickness or 0)
        label = item.name if alike else f"{item.name}, {item.thickness:.3g} mm thick"
        for solid in finished(item).Solids:
            plates += [_plate(label, _flat_side(item.name, solid))] * item.count
    return lay_out(plates)


def _flat_side(name: str, solid: Any) -> Any:
    face = broadest_face(solid)
    if face is None:
        raise TaskError(f"'{name}' has no flat side left to cut it by. Export it as STEP or STL.")
    return face


def _islands(obj: Any) -> list[Plate]:
    """The outlines of a system of higher pairs, level by level, with their bores."""
    figure = figure_of(obj)
    by_part = layouts(figure, obj.Thickness.Value)
    return [
        _plate(name + f", level {island.level}" * (len(member.islands) > 1), face_of(member, island, by_part[name]))
        for name, member in figure.members.items()
        for island in member.islands
    ]


def _plate(label: str, face: Any) -> Plate:
    holes = [wire for wire in face.Wires if not wire.isSame(face.OuterWire)]
    return Plate(label, [_loop(wire) for wire in (face.OuterWire, *holes)])


def broadest_face(solid: Any) -> Any:
    """The largest face parallel to the linkage's plane, or None. Of two alike, the back."""
    level = [
        face for face in solid.Faces if isinstance(face.Surface, Part.Plane) and abs(face.Surface.Axis.z) > 1 - 1e-9
    ]
    return max(level, key=lambda face: (round(face.Area, 6), -face.CenterOfMass.z), default=None)


def _loop(wire: Any) -> list[Edge]:
    """The edges of a wire, end to end. Arcs that continue each other are one, so a split hole is a circle again."""
    runs = [_edges(edge) for edge in wire.OrderedEdges]
    if runs[1:] and _gap(runs[0][0].start, runs[1]) < _gap(runs[0][-1].end, runs[1]) - 1e-7:
        runs[0] = _backwards(runs[0])
    loop = runs[0]
    for run in runs[1:]:
        last = loop[-1]
        first, *rest = run if abs(run[0].start - last.end) <= abs(run[-1].end - last.end) else _backwards(run)
        if first.sweep * last.sweep > 0 and abs(first.centre - last.centre) < 1e-7:
            loop[-1] = last._replace(end=first.end, sweep=last.sweep + first.sweep)
        else:
            loop += [first, *rest]
    return loop


def _gap(point: complex, run: list[Edge]) -> float:
    return min(abs(point - run[0].start), abs(point - run[-1].end))


def _backwards(run: list[Edge]) -> list[Edge]:
    return [Edge(edge.end, edge.start, edge.centre, -edge.sweep) for edge in reversed(run)]


def _edges(edge: Any) -> list[Edge]:
    curve, (first, last) = edge.Curve, edge.ParameterRange
    start, end = _flat(edge.valueAt(first)), _flat(edge.valueAt(last))
    if isinstance(curve, Part.Circle):
        return [Edge(start, end, _flat(curve.Location), math.copysign(last - first, curve.Axis.z))]
    if isinstance(curve, Part.Line):
        return [Edge(start, end)]
    points = [_flat(point) for point in edge.discretize(Deflection=_SAG)]
    return [Edge(*pair) for pair in zip(points, points[1:])]


def _flat(point: Any) -> complex:
    return complex(point.x, point.y)
