"""Show a compliant mechanism bending in the 3D view, both in its panel and, in place of its solid, in Animate.

A solid would be too slow to rebuild for each picture. So the mechanism is drawn from its `Skin`, a mesh whose faces
stay the same while its points move.
"""

from __future__ import annotations

from typing import Sequence

import FreeCAD
import numpy as np
from pivy import coin

from ...core.arrays import ComplexArray
from ...core.compliant.designs import CompliantDesign
from ...objects.common import style
from ...objects.compliant.solid import Skin
from .linkage_drawing import darker
from .preview import BasePreview
from .scene import Layer, Overlay, add_children


class SkinView:
    """Draws the mesh of a compliant mechanism in a layer. Only its points are replaced as it bends."""

    def __init__(self, layer: Layer, skin: Skin, colour: Sequence[float]) -> None:
        self._skin, self._points = skin, coin.SoCoordinate3()
        self._points.setName("KinSynSkin")
        hints, offset, flat = coin.SoShapeHints(), coin.SoPolygonOffset(), coin.SoLightModel()
        hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, 0.5
        flat.model = coin.SoLightModel.BASE_COLOR
        faces, lines = coin.SoIndexedFaceSet(), coin.SoIndexedLineSet()
        for node, runs in ((faces, skin.faces), (lines, skin.lines)):
            indices = [index for run in runs for index in (*run, -1)]
            node.coordIndex.setValues(0, len(indices), indices)
        layer.primitive(add_children(coin.SoGroup(), hints, offset, self._points, faces), colour)
        layer.primitive(add_children(coin.SoGroup(), flat, self._points, lines), darker(colour))

    def show(self, value: float) -> None:
        """Bend the mesh to the shape that it has when the input is at `value`."""
        points = self._skin.at(value)
        self._points.point.setValues(0, len(points), points)


class FlexurePreview(BasePreview):
    """The preview of a compliant mechanism. `value` is its present input. Its outline at rest stays drawn behind it."""

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self.overlay.remove()
        self.overlay, self.value = Overlay(document, on_top=False, lit=True), 0.0

    def show_design(self, drawing: FlexureDrawing | None) -> None:
        self.overlay.clear()
        self.drawing = drawing
        if drawing is not None:
            at_rest = self.overlay.layer()
            at_rest.stand((0, 0, -0.01), (0, 0, 0, 1))  # just behind the mesh, so that the two do not flicker
            for ring in drawing.skin.rings:
                at_rest.polyline(np.append(ring, ring[0]), style.GROUND_COLOUR, 1)
            self._view = SkinView(self.overlay, drawing.skin, style.BODY_COLOUR)
            self.pose(0)
        self._start()

    def pose(self, fraction: float) -> None:
        if self.drawing is not None:
            first, last = self.drawing.travel
            self.bend(first + fraction * (last - first))

    def bend(self, value: float) -> None:
        self.value = value
        self._view.show(value)

    def bring_into_view(self) -> None:
        if self.drawing is not None:
            self.overlay.bring_into_view(self.drawing.extent())


class FlexureDrawing:
    """A compliant design as its preview takes it: its mesh, and the first and last input of its travel."""

    loops = False

    def __init__(self, design: CompliantDesign) -> None:
        self.skin, self.travel = Skin(design), design.shape.travel

    def extent(self) -> ComplexArray:
        """Return points that bound the mechanism at both ends of its travel."""
        return np.concatenate([self.skin.flat(value)[::3] for value in self.travel])
