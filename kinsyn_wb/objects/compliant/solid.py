"""A compliant design as one solid, and as a skin of triangles that bends without that solid being rebuilt."""

from __future__ import annotations

from typing import Any, Sequence

import numpy as np
import Part

from ...core.compliant.designs import CompliantDesign
from ...core.compliant.outline import points_along, polygons
from ...core.errors import TaskError
from ...core.files.layout import Edge
from ..common.placements import vector
from ..planar.outlines import polygon


def solid_of(design: CompliantDesign) -> Any:
    """It stands on the plane, and reaches forwards by its depth."""
    try:
        solid = _face([_wire(loop) for loop in design.outline]).extrude(vector(0j, design.task.depth))
    except Part.OCCError as error:
        raise TaskError(f"FreeCAD cannot build this outline ({error}). Change a size a little.") from error
    if len(solid.Solids) != 1 or not solid.isValid():
        raise TaskError("The outline crosses itself, so it makes no solid. Change a size a little.")
    return solid.Solids[0]


def _face(wires: list[Any]) -> Any:
    """The holes run clockwise already. FreeCAD's face makers would take seconds to find that out."""
    return Part.Face(Part.Plane(), wires)


def _wire(loop: Sequence[Edge]) -> Any:
    if loop[0].is_circle:
        return Part.Wire(Part.makeCircle(loop[0].radius, vector(loop[0].centre), vector(0j, -1)))
    runs = [map(vector, points_along(edge, np.linspace(0, 1, 3 if edge.sweep else 2))) for edge in loop]
    return Part.Wire([(Part.Arc if edge.sweep else Part.LineSegment)(*run).toShape() for edge, run in zip(loop, runs)])


class Skin:
    """`faces` and `lines` are runs of indices into what `at` gives: the points of the back, then those of the front."""

    def __init__(self, design: CompliantDesign) -> None:
        self._bending, self._depth = design.bending, design.task.depth
        self.rings = polygons(design.shape, design.outline)
        self._points = np.concatenate(self.rings)
        self._bound, count = self._bending.bind(self._points), len(self._points)
        face = _face([polygon(ring.tolist()) for ring in self.rings])
        corners, triangles = face.tessellate(design.figures["size"])
        numbers = np.abs(np.array([complex(each.x, each.y) for each in corners])[:, None] - self._points).argmin(axis=1)
        back = numbers[np.array(triangles)]
        self.faces, self.lines = [*back[:, ::-1].tolist(), *(back + count).tolist()], []
        for run in np.split(np.arange(count), np.cumsum([len(ring) for ring in self.rings[:-1]])):
            ahead = np.roll(run, -1)
            self.faces += np.column_stack([run, ahead, ahead + count, run + count]).tolist()
            self.lines += [(np.append(run, run[0]) + level).tolist() for level in (0, count)]

    def flat(self, value: float) -> np.ndarray:
        """The outline's points at an input, as x + iy."""
        return self._bending.carry(self._points, self._bound, value)

    def at(self, value: float) -> list[tuple[float, float, float]]:
        points = self.flat(value).tolist()
        return [(point.real, point.imag, height) for height in (0.0, self._depth) for point in points]
