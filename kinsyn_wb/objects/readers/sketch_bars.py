"""Reading the bars of a linkage from a sketch, and drawing bars into one.

Each straight line is a bar. This module takes the lines, points and constraints out of the Sketcher, and `core/sketch`
finds the joints and the linkage in them. Points are complex numbers x + iy, in the sketch's frame.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import FreeCAD
import Part
import Sketcher

from ...core import validation
from ...core.errors import TaskError
from ...core.sketch import joints_and_bars
from ...core.sketch.joints_and_bars import NEAR, SAME, BarSketch, DrawingError, FaultSite, SketchLine, distance_to
from ..common.placements import vector
from ..common.references import is_sketch
from .sketch_geometry import elements_of, plane_point

_ORIGIN = (-1, 1)  # the Sketcher's name for the start of its x axis
_AXES = {-1: 0.0, -2: 90.0}  # the directions of the sketch's axes in degrees, by the Sketcher's numbers for them
_UNUSED = -2000  # the Sketcher's number for an element that a constraint does not have
_ANGULAR = ("Angle", "Perpendicular", "Parallel", "Tangent")


def read_bars(sketch: FreeCAD.DocumentObject, projected: bool = True) -> BarSketch:
    """Return the bars and joints that a sketch shows. Circles are ignored, since people draw pins as circles.

    Edges that were projected into the sketch count as drawn ones do, unless `projected` is false. Any other curve that
    is not construction geometry raises DrawingError.
    """
    if not (hasattr(sketch, "getLinkedObject") and is_sketch(sketch)):
        name = validation.show(getattr(sketch, "Label", sketch))
        raise TaskError(f"{name} is not a sketch. Choose a sketch of bars.")
    sketch = sketch.getLinkedObject(True)
    lines, dots = [], []
    for element in elements_of(sketch):
        number, geometry = element.geometry_id + 1, element.geometry
        if element.projected and not projected:
            continue
        if isinstance(geometry, Part.LineSegment):
            start, end = plane_point(geometry.StartPoint), plane_point(geometry.EndPoint)
            lines.append(SketchLine(start, end, number, element.construction))
        elif isinstance(geometry, Part.Point) and not element.projected:
            dots.append(complex(geometry.X, geometry.Y))
        elif not (element.construction or element.projected or isinstance(geometry, Part.Circle)):
            raise DrawingError(
                f"Element {number} of '{sketch.Label}' is a curve, and bars are straight lines. Make it "
                "construction geometry, or replace it with a line.",
                FaultSite((number,)),
            )
    return _with_constraints(joints_and_bars.find_joints(_without_stray_projections(lines), dots), sketch)


def is_projected(line: SketchLine) -> bool:
    """Return whether a line was projected into the sketch from another object."""
    return line.number < 0


def _without_stray_projections(lines: list[SketchLine]) -> list[SketchLine]:
    """Leave out the projected lines that touch no bar. If any bar was drawn, a projected one must lead to it."""
    bars = [line for line in lines if not line.construction]
    reached = [line for line in bars if not is_projected(line)] or bars
    corners = [corner for line in reached for corner in line[:2]]
    reach = NEAR * max((abs(corner - corners[0]) for corner in corners), default=0.0)
    others = [line for line in lines if is_projected(line) and line not in reached and line.start != line.end]
    for bar in reached:  # the list grows as it is walked
        if not bar.construction and bar.start != bar.end:
            reached += [line for line in others if line not in reached and _gap(bar, line) <= reach]
    return [line for line in lines if not is_projected(line) or line in reached]


def _gap(one: SketchLine, other: SketchLine) -> float:
    """Return the least distance from an end of either line to the other line."""
    return min(distance_to(line, end) for line, ends in ((one, other[:2]), (other, one[:2])) for end in ends)


def _with_constraints(drawing: BarSketch, sketch: FreeCAD.DocumentObject) -> BarSketch:
    """Add what the sketch's constraints say: which joints are fixed or on an axis, and which bars are at a set angle.

    A joint is fixed if it is blocked, if it coincides with the origin or a projected point, or if two of these hold it:
    a horizontal distance from the origin, a vertical one, and an axis.
    """
    names = {line.number - 1: name for name, line in drawing.lines.items()}
    fixed: list[str | None] = []
    angle_pairs = []
    on_axis: dict[str | None, float] = {}
    measured: dict[str | None, set[str]] = {}

    def joint(vertex: tuple[int, int]) -> str | None:
        return drawing.joint_at(plane_point(sketch.getPoint(*vertex))) if vertex[0] >= 0 and vertex[1] else None

    for constraint in sketch.Constraints:
        if not (constraint.Driving and constraint.IsActive):
            continue
        first, second = (constraint.First, constraint.FirstPos), (constraint.Second, constraint.SecondPos)
        drawn, other = (first, second) if constraint.First >= 0 else (second, first)
        if constraint.Type == "Block":
            fixed += drawing.ends[names[first[0]]] if first[0] in names else [joint((first[0], 1))]
        elif constraint.Type == "Coincident" and other[0] < 0:
            fixed.append(joint(drawn))
        elif constraint.Type in ("DistanceX", "DistanceY") and (other == _ORIGIN or other[0] == _UNUSED):
            measured.setdefault(joint(drawn), set()).add(constraint.Type)
        elif constraint.Type == "PointOnObject" and constraint.Second in _AXES:
            on_axis[joint(first)] = _AXES[constraint.Second]
        elif constraint.Type in _ANGULAR and constraint.First in names and constraint.Second in names:
            angle_pairs.append((names[constraint.First], names[constraint.Second]))
    fixed += [one for one, ways in measured.items() if len(ways) > 1 or one in on_axis]
    projected = [bar for bar in drawing.bars if is_projected(drawing.lines[bar])]
    if len(projected) < len(drawing.bars):  # the drawn bars move, and those taken from another object are their frame
        fixed += [end for bar in projected for end in (*drawing.ends[bar], *drawing.inside[bar])]
    fixed_pins = tuple(pin for pin in drawing.pins if pin in fixed)
    pins_on_axis = {pin: on_axis[pin] for pin in drawing.pins if pin in on_axis}
    return replace(drawing, fixed=fixed_pins, on_axis=pins_on_axis, angle_pairs=tuple(angle_pairs))


def subelements_at(sketch: FreeCAD.DocumentObject, site: FaultSite) -> list[str]:
    """Return the subelement names, such as "Vertex3" and "Edge1", that select the site of a fault in the sketch."""
    drawn = sketch.getLinkedObject(True)
    shape = Part.getShape(sketch, transform=False)
    reach = max(10 * SAME * shape.BoundBox.DiagonalLength, 1e-6) if shape.Vertexes else 0.0

    def near(point: FreeCAD.Vector, places: Sequence[complex]) -> bool:
        return any(abs(plane_point(point) - place) <= reach for place in places)

    vertices = [f"Vertex{n}" for n, vertex in enumerate(shape.Vertexes, 1) if near(vertex.Point, site.places)]
    # The shape numbers its edges in the order of its wires, and leaves out construction geometry.
    geometry = [element.geometry for element in elements_of(drawn) if element.geometry_id + 1 in site.lines]
    middles = [plane_point(line.value((line.FirstParameter + line.LastParameter) / 2)) for line in geometry]
    edge_middles = [edge.valueAt((edge.FirstParameter + edge.LastParameter) / 2) for edge in shape.Edges]
    return vertices + [f"Edge{n}" for n, middle in enumerate(edge_middles, 1) if near(middle, middles)]


def draw_bars(sketch: FreeCAD.DocumentObject, lines: Sequence[SketchLine], dots: Sequence[complex] = ()) -> None:
    """Fill an empty sketch with lines and points, joined so that they stay together when one is dragged."""
    vertices = [((index, end), line[end - 1]) for index, line in enumerate(lines) for end in (1, 2)]
    for line in lines:
        sketch.addGeometry(Part.LineSegment(vector(line.start), vector(line.end)), line.construction)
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
