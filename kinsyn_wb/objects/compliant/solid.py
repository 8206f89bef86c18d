"""The shapes of a compliant design: one solid for the document, and a mesh that Animate can bend quickly."""

from __future__ import annotations

from typing import Any, Sequence

import numpy as np
import Part

from ...core.arrays import ComplexArray
from ...core.compliant.designs import CompliantDesign
from ...core.compliant.outline import points_along, polygons
from ...core.errors import TaskError
from ...core.numerics.edges import Edge
from ..common.placements import vector
from ..planar.outlines import polygon
from ..readers.sketch_geometry import plane_point


def solid_of(design: CompliantDesign) -> Part.Shape:
    """Return the design's outline, extruded from the XY plane towards +z by the task's depth."""
    try:
        solid = _face([_wire(loop) for loop in design.outline]).extrude(vector(0j, design.task.depth))
    except Part.OCCError as error:
        raise TaskError(f"FreeCAD cannot build this outline ({error}). Change a size a little.") from error
    if len(solid.Solids) != 1 or not solid.isValid():
        raise TaskError("The outline crosses itself, so it makes no solid. Change a size a little.")
    return solid.Solids[0]


def _face(wires: list[Any]) -> Part.Face:
    """Return the face inside the first wire. The holes run clockwise already; FreeCAD would take seconds to check."""
    return Part.Face(Part.Plane(), wires)


def _wire(loop: Sequence[Edge]) -> Part.Wire:
    if loop[0].is_circle:
        return Part.Wire(Part.makeCircle(loop[0].radius, vector(loop[0].centre), vector(0j, -1)))
    runs = [map(vector, points_along(edge, np.linspace(0, 1, 3 if edge.sweep else 2))) for edge in loop]
    return Part.Wire([(Part.Arc if edge.sweep else Part.LineSegment)(*run).toShape() for edge, run in zip(loop, runs)])


class Skin:
    """The surface of the solid as a mesh whose points move with the bending, so that no solid is rebuilt.

    `faces` and `lines` are lists of indices into the points that `at` returns: those of the back, then of the front.
    """

    def __init__(self, design: CompliantDesign) -> None:
        self._bending, self._depth = design.bending, design.task.depth
        self.rings = polygons(design.shape, design.outline)
        self._points = np.concatenate(self.rings)
        self._bound, count = self._bending.bind(self._points), len(self._points)
        face = _face([polygon(ring.tolist()) for ring in self.rings])
        corners, triangles = face.tessellate(design.figures["size"])
        indices = np.abs(np.array(list(map(plane_point, corners)))[:, None] - self._points).argmin(axis=1)
        back = indices[np.array(triangles)]
        self.faces, self.lines = [*back[:, ::-1].tolist(), *(back + count).tolist()], []
        for run in np.split(np.arange(count), np.cumsum([len(ring) for ring in self.rings[:-1]])):
            ahead = np.roll(run, -1)
            self.faces += np.column_stack([run, ahead, ahead + count, run + count]).tolist()
            self.lines += [(np.append(run, run[0]) + level).tolist() for level in (0, count)]

    def flat(self, value: float) -> ComplexArray:
        """Return the outline's points at the input `value`, as x + iy in mm."""
        return self._bending.carry(self._points, self._bound, value)

    def at(self, value: float) -> list[tuple[float, float, float]]:
        """Return the points of the mesh at the input `value`, as (x, y, z) in mm."""
        points = self.flat(value).tolist()
        return [(point.real, point.imag, height) for height in (0.0, self._depth) for point in points]
