"""Collecting the edges and the loose points of a selection, in one coordinate frame.

A selection may name whole objects, or single faces, edges and vertices of them. The readers of paths, poses and regions
all start here.
"""

from __future__ import annotations

import FreeCAD
import Part

from ...core.errors import TaskError
from ..common.placements import container_placement
from ..common.references import Reference, element, is_sketch, located
from .sketch_geometry import SAME_POINT, curves_of, elements_of


def edges_and_points(
    references: list[Reference], frame: FreeCAD.Placement, outlines: bool = False
) -> tuple[list[Part.Edge], list[FreeCAD.Vector]]:
    """Return the edges and the loose points that `references` name, measured from the global placement `frame`.

    A selected face gives its outer edges. With `outlines`, a whole sketch gives every closed outline that was projected
    into it, beside those drawn there.
    """
    edges: list[Part.Edge] = []
    points: list[FreeCAD.Vector] = []
    for obj, name in dict.fromkeys((obj, name) for obj, names in references for name in names or ("",)):
        source, placement = located(obj, name)
        if is_sketch(source) and not name.rpartition(".")[2]:
            shapes = _sketch_shapes(source, outlines)
        else:
            shapes, placement = [element(obj, name)], container_placement(obj)
        for shape in shapes:
            shape.Placement = frame.inverse().multiply(placement).multiply(shape.Placement)
            found = shape.OuterWire.Edges if name and shape.ShapeType == "Face" else shape.Edges
            edges += [edge for edge in found if edge.Length > SAME_POINT]
            if not found:
                points += [vertex.Point for vertex in shape.Vertexes]
    return edges, points


def _sketch_shapes(sketch: FreeCAD.DocumentObject, outlines: bool) -> list[Part.Shape]:
    """Return the shapes of a sketch's curves in drawing order, or of its points if it has no curves.

    The sketch's own Shape is not used, since it loses the drawing order and the points.
    """
    handles = {constraint.First for constraint in sketch.Constraints if constraint.Type == "InternalAlignment"}
    everything = elements_of(sketch)
    elements = [item for item in everything if item.geometry_id not in handles]
    points = [item for item in elements if isinstance(item.geometry, Part.Point)]
    defining_points = [item for item in points if not item.construction]
    # Older Sketchers mark every new point as construction geometry, whatever the user meant.
    construction_points = [item for item in points if not item.projected]
    drawn = curves_of(elements, outlines=outlines) or defining_points or construction_points
    if not drawn:
        what = "holds only construction geometry" if everything else "is empty"
        raise TaskError(f"'{sketch.Label}' {what}. Draw the path in it: a spline, lines, arcs or a few points.")
    try:
        return [item.geometry.toShape() for item in drawn]
    except (RuntimeError, Part.OCCError) as error:
        raise TaskError(f"'{sketch.Label}' holds a curve of no length. Delete it, or pull its ends apart.") from error
