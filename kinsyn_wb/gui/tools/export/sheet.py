"""The Export panel's picture of the plates, as they will lie on the sheet from which they are cut.

The sheet's coordinates are in mm with y upwards. Qt's y runs downwards, so every y is negated here.
"""

from __future__ import annotations

import cmath
import math

from ....core.files.nesting import CAPITAL, CuttingSheet, Plate
from ...qt import QtCore, QtGui, QtWidgets

_FONT_SIZE = 100  # pixels: labels are drawn at this size and scaled, since Qt's fonts come only in whole pixels
# The palette's colours are not used, since a dark style sheet turns its text white and leaves its base white too.
_PAPER, _EDGE, _INK, _PLATE = (QtGui.QColor(name) for name in ("white", "darkgray", "black", "#b5d6eb"))


class CuttingSheetView(QtWidgets.QWidget):
    """Paints the sheet `shown` with its plates and their labels, scaled to fit. It hides when there is none."""

    def __init__(self) -> None:
        super().__init__()
        self.shown: CuttingSheet | None = None
        self.setFixedHeight(230)

    def show_layout(self, layout: CuttingSheet | None) -> None:
        self.shown = layout
        self.setVisible(layout is not None)
        self.update()

    def paintEvent(self, _: QtGui.QPaintEvent) -> None:
        if self.shown is None:
            return
        size = self.shown.size
        scale = min((self.width() - 2) / size.real, (self.height() - 2) / size.imag)
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        painter.translate((self.width() - scale * size.real) / 2, (self.height() + scale * size.imag) / 2)
        painter.scale(scale, scale)
        painter.setPen(QtGui.QPen(_EDGE, 0))
        painter.setBrush(_PAPER)
        painter.drawRect(QtCore.QRectF(0, -size.imag, size.real, size.imag))
        font = self.font()
        font.setPixelSize(_FONT_SIZE)
        painter.setFont(font)
        painter.setPen(QtGui.QPen(_INK, 0))
        painter.setBrush(_PLATE)
        shrink = self.shown.lettering / CAPITAL / _FONT_SIZE
        for plate, anchor in zip(self.shown.plates, self.shown.anchors):
            painter.drawPath(_outline_path(plate))
            painter.save()
            painter.translate(anchor.real, -anchor.imag)
            painter.scale(shrink, shrink)
            painter.drawText(0, 0, plate.label)
            painter.restore()
        painter.end()


def _outline_path(plate: Plate) -> QtGui.QPainterPath:
    """Return a plate's outline and holes as one path of lines and arcs."""
    path = QtGui.QPainterPath()
    for loop in plate.loops:
        path.moveTo(loop[0].start.real, -loop[0].start.imag)
        for edge in loop:
            if edge.sweep:
                radius, angle = edge.radius, math.degrees(cmath.phase(edge.start - edge.centre))
                box = QtCore.QRectF(edge.centre.real - radius, -edge.centre.imag - radius, 2 * radius, 2 * radius)
                path.arcTo(box, angle, math.degrees(edge.sweep))
            else:
                path.lineTo(edge.end.real, -edge.end.imag)
        path.closeSubpath()
    return path
