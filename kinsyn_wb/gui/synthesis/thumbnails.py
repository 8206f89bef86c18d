"""Small pictures of planar linkages and their coupler curves, and the Canvas on which any design can be painted.

Points are complex numbers in mm, and `scale` is the screen's pixel ratio. The pictures are white, to suit any theme.
"""

from __future__ import annotations

from typing import Sequence

import numpy as np

from ...core.arrays import ComplexArray
from ...core.linkage.model import Linkage
from ...objects.common import style
from ..qt import QtCore, QtGui
from ..view3d.linkage_drawing import OTHER_CIRCUIT, LinkageDrawing, TargetMark, coupler_curves, darker

Qt = QtCore.Qt
THUMBNAIL = QtCore.QSize(60, 46)  # pixels; it sets the height of a row in the list of designs
CURVE = QtCore.QSize(52, 46)  # five fit across a narrow dock
SURROUNDINGS = 3  # a picture of a curve reaches this many of the target's radii from its middle at most


def thumbnail(
    drawing: LinkageDrawing, marks: Sequence[TargetMark], scale: float, size: QtCore.QSize = THUMBNAIL
) -> QtGui.QPixmap:
    """Paint the linkage at its first position, with its target and its tracer's path."""
    marks = [mark for mark in marks if mark.kind != "room"]
    # A picture this small shows no more than a few hundred points of a target.
    targets = [np.asarray(mark.points, complex)[:: 1 + len(mark.points) // 200] for mark in marks]
    every = np.concatenate([drawing.trace, *targets, *(plate.outline for plate in drawing.plates)])
    canvas = Canvas(every, size, scale)
    for plate in drawing.plates:
        canvas.plate(plate.outline, plate.colour)
    for mark, points in zip(marks, targets):
        canvas.stroke(points, style.TARGET_COLOUR, 1.2 if mark.kind == "thin" else 2.6, dots=mark.kind == "dots")
    canvas.stroke(drawing.trace, style.TRACE_COLOUR, 1)
    return canvas.finished()


def curve_picture(linkage: Linkage, points: ComplexArray, scale: float) -> QtGui.QPixmap:
    """Paint both circuits of the coupler curve near the target `points`, which a huge curve would shrink to a dot."""
    driven, beyond, apart = coupler_curves(linkage, 241)
    every, middle = np.concatenate([points, driven, *beyond, *apart]), points.mean()
    canvas = Canvas(every[np.abs(every - middle) <= SURROUNDINGS * np.abs(points - middle).max()], CURVE, scale)
    for colour, curves in ((OTHER_CIRCUIT, apart), (style.TRACE_COLOUR, [driven, *beyond])):
        for curve in curves:
            canvas.stroke(curve, colour, 1)
    canvas.stroke(points, darker(style.TARGET_COLOUR), 2.6, dots=True)
    return canvas.finished()


class Canvas:
    """A white picture of `size` pixels, zoomed so that it just holds the points `framed`. End with `finished`."""

    def __init__(self, framed: ComplexArray, size: QtCore.QSize, scale: float) -> None:
        framed = framed[np.isfinite(framed)]
        low, high = complex(framed.real.min(), framed.imag.min()), complex(framed.real.max(), framed.imag.max())
        self._middle, span = (low + high) / 2, high - low
        self._zoom = 1 / max(span.real / (size.width() - 4), span.imag / (size.height() - 4))
        self._centre = complex(size.width(), size.height()) / 2
        self._picture = QtGui.QPixmap(size * scale)
        self._picture.setDevicePixelRatio(scale)
        self._picture.fill(QtGui.QColor(Qt.GlobalColor.white))
        self._painter = QtGui.QPainter(self._picture)
        self._painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)

    def plate(self, outline: ComplexArray, colour: Sequence[float]) -> None:
        """Fill a closed outline, and edge it in a darker shade."""
        self._take_pen(darker(colour), 0.4)
        self._painter.setBrush(QtGui.QColor.fromRgbF(*colour[:3]))
        self._painter.drawPolygon(self._placed(outline))

    def stroke(self, points: ComplexArray, colour: Sequence[float], width: float, dots: bool = False) -> None:
        """Draw a line `width` pixels wide through the points, or only a dot at each."""
        self._take_pen(colour, width)
        draw = self._painter.drawPoints if dots else self._painter.drawPolyline
        draw(self._placed(points))

    def label(self, place: complex, text: str) -> None:
        font = self._painter.font()
        font.setPixelSize(11)
        self._painter.setFont(font)
        self._take_pen((0, 0, 0), 1)
        area = QtCore.QRectF(0, 0, 40, 20)
        area.moveCenter(self._placed(np.array([place])).boundingRect().center())
        self._painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)

    def finished(self) -> QtGui.QPixmap:
        self._painter.end()
        return self._picture

    def _placed(self, points: ComplexArray) -> QtGui.QPolygonF:
        """Convert points to pixels, whose y runs downwards. Points that are not finite are left out."""
        pixels = ((points[np.isfinite(points)] - self._middle) * self._zoom).conj() + self._centre
        return QtGui.QPolygonF([QtCore.QPointF(pixel.real, pixel.imag) for pixel in pixels.tolist()])

    def _take_pen(self, colour: Sequence[float], width: float) -> None:
        pen = QtGui.QPen(QtGui.QColor.fromRgbF(*colour[:3]))
        pen.setWidthF(width)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        self._painter.setPen(pen)
