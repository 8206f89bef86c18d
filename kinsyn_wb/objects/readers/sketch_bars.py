"""Reading the bars of a sketch, and drawing them into one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import Part
import Sketcher

from ...core import validation
from ...core.errors import TaskError
from ...core.sketch.joints_and_bars import NEAR, SAME, Culprit, DrawingError, Figure, Line, distance_to, read_figure
from ..common.placements import vector
from ..common.references import is_sketch
from .sketch_geometry import elements_of

_ORIGIN = (-1, 1)  # the Sketcher's name for the start of its x axis
_AXES = {-1: 0.0, -2: 90.0}
_UNUSED = -2000
_ANGULAR = ("Angle", "Perpendicular", "Parallel", "Tangent")


def read_bars(sketch: Any, projected: bool = True) -> Figure:
    """The figure that a sketch shows, in the sketch's own frame. Circles are passed over: people draw pins so.

    Edges that were projected into the sketch count as drawn ones do, unless `projected` is false.
    """
    if not (hasattr(sketch, "getLinkedObject") and is_sketch(sketch)):
        raise TaskError(
            f"{validation.show(getattr(sketch, 'Label', sketch))} is not a sketch. Choose a sketch of bars."
        )
    sketch = sketch.getLinkedObject(True)
    lines, dots = [], []
    for element in elements_of(sketch):
        number, geometry = element.geometry_id + 1, element.geometry
        if element.projected and not projected:
            continue
        if isinstance(geometry, Part.LineSegment):
            lines.append(Line(_flat(geometry.StartPoint), _flat(geometry.EndPoint), number, element.construction))
        elif isinstance(geometry, Part.Point) and not element.projected:
            dots.append(complex(geometry.X, geometry.Y))
        elif not (element.construction or element.projected or isinstance(geometry, Part.Circle)):
            raise DrawingError(
                f"Element {number} of '{sketch.Label}' is a curve, and bars are straight lines. Make it "
                "construction geometry, or replace it with a line.",
                Culprit((number,)),
            )
    return _with_hints(read_figure(_without_stray_projections(lines), dots), sketch)


def is_projected(line: Line) -> bool:
    return line.number < 0


def _without_stray_projections(lines: list[Line]) -> list[Line]:
    """Leave out the projected lines that touch no bar. If any bar was drawn, a projected one must lead to it."""
    bars = [line for line in lines if not line.helper]
    reached = [line for line in bars if not is_projected(line)] or bars
    corners = [corner for line in reached for corner in line[:2]]
    reach = NEAR * max((abs(corner - corners[0]) for corner in corners), default=0.0)
    others = [line for line in lines if is_projected(line) and line not in reached and line.start != line.end]
    for bar in reached:  # the list grows as it is walked
        if not bar.helper and bar.start != bar.end:
            reached += [line for line in others if line not in reached and _gap(bar, line) <= reach]
    return [line for line in lines if not is_projected(line) or line in reached]


def _gap(one: Line, other: Line) -> float:
    """How near an end of either line comes to the other line."""
    return min(distance_to(line, end) for line, ends in ((one, other[:2]), (other, one[:2])) for end in ends)


def _with_hints(figure: Figure, sketch: Any) -> Figure:
    """Add what the constraints say of the joints that are fixed or on an axis, and of the bars at a set angle."""
    names = {line.number - 1: name for name, line in figure.lines.items()}
    fixed: list[Any] = []
    ties = []
    railed: dict[Any, float] = {}
    measured: dict[Any, set[str]] = {}

    def joint(vertex: tuple[int, int]) -> str | None:
        return figure.joint_at(_flat(sketch.getPoint(*vertex))) if vertex[0] >= 0 and vertex[1] else None

    for each in sketch.Constraints:
        if not (each.Driving and each.IsActive):
            continue
        first, second = (each.First, each.FirstPos), (each.Second, each.SecondPos)
        drawn, other = (first, second) if each.First >= 0 else (second, first)
        if each.Type == "Block":
            fixed += figure.ends[names[each.First]] if each.First in names else [joint((each.First, 1))]
        elif each.Type == "Coincident" and other[0] < 0:
            fixed.append(joint(drawn))
        elif each.Type in ("DistanceX", "DistanceY") and (other == _ORIGIN or other[0] == _UNUSED):
            measured.setdefault(joint(drawn), set()).add(each.Type)
        elif each.Type == "PointOnObject" and each.Second in _AXES:
            railed[joint(first)] = _AXES[each.Second]
        elif each.Type in _ANGULAR and each.First in names and each.Second in names:
            ties.append((names[each.First], names[each.Second]))
    fixed += [one for one, ways in measured.items() if len(ways) + (one in railed) > 1]
    projected = [bar for bar in figure.bars if is_projected(figure.lines[bar])]
    if len(projected) < len(figure.bars):  # the drawn bars move, and those taken from another object are their frame
        fixed += [end for bar in projected for end in (*figure.ends[bar], *figure.inside[bar])]
    pins = figure.pins
    return replace(
        figure,
        fixed=tuple(one for one in pins if one in fixed),
        railed={one: railed[one] for one in pins if one in railed},
        tied=tuple(ties),
    )


def elements(sketch: Any, culprit: Culprit) -> list[str]:
    """The names by which to select a culprit: its vertices if the sketch's shape has them, or else its edges."""
    drawn = sketch.getLinkedObject(True)
    shape = Part.getShape(sketch, transform=False)
    reach = max(10 * SAME * shape.BoundBox.DiagonalLength, 1e-6) if shape.Vertexes else 0.0

    def near(point: Any, places: Sequence[complex]) -> bool:
        return any(abs(_flat(point) - place) <= reach for place in places)

    vertices = [f"Vertex{n}" for n, vertex in enumerate(shape.Vertexes, 1) if near(vertex.Point, culprit.places)]
    # The shape numbers its edges in the order of its wires, and leaves out construction geometry.
    geometry = [each.geometry for each in elements_of(drawn) if each.geometry_id + 1 in culprit.lines]
    middles = [_flat(each.value((each.FirstParameter + each.LastParameter) / 2)) for each in geometry]
    edges = [
        f"Edge{n}"
        for n, edge in enumerate(shape.Edges, 1)
        if near(edge.valueAt((edge.FirstParameter + edge.LastParameter) / 2), middles)
    ]
    return vertices + edges


def draw_bars(sketch: Any, lines: Sequence[Line], dots: Sequence[complex] = ()) -> None:
    """Fill an empty sketch with lines and points, joined so that they stay together when one is dragged."""
    vertices = [((index, end), line[end - 1]) for index, line in enumerate(lines) for end in (1, 2)]
    for line in lines:
        sketch.addGeometry(Part.LineSegment(vector(line.start), vector(line.end)), line.helper)
    for dot in dots:
        if all(abs(place - dot) > SAME for _, place in vertices):
            vertices.append(((sketch.addGeometry(Part.Point(vector(dot))), 1), dot))
    constraints = []
    for vertex, place in vertices:
        first = next(other for other, there in vertices if abs(there - place) <= SAME)
        if first != vertex:
            constraints.append(Sketcher.Constraint("Coincident", *first, *vertex))
            continue
        for index, line in enumerate(lines):
            if distance_to(line, place) <= SAME < min(abs(line.start - place), abs(line.end - place)):
                constraints.append(Sketcher.Constraint("PointOnObject", *vertex, index))
    sketch.addConstraint(constraints)


def _flat(point: Any) -> complex:
    return complex(point.x, point.y)
