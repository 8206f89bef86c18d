"""The map of all four-bars that guide a body through four poses.

Each point of the centre-point curve gives one dyad, and two dyads make a four-bar. The map has a row for each choice of
the input's dyad and a column for each choice of the output's. A cell's colour is its verdict: sound, or the defect that
the four-bar has.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .....core.arrays import RealArray
from .....core.results import Design
from ....qt import QtCore, QtGui, QtWidgets, mouse_position, named, translate
from ...layouts import tight_grid

MAP_SIZE = 164  # pixels; the map and its legend fit side by side in a narrow dock
POOR, GOOD = (120, 205, 110), (0, 104, 55)  # sound, at transmission angles of 0° and BEST_ANGLE
BEST_ANGLE = 75  # degrees; a better transmission angle gets no darker green
SOUND, BREAKS_LIMIT = 0, 1  # the first two of a map's verdicts, which are those that have a transmission angle
# In the order of the verdicts. Only the sound ones are green, and the others differ in lightness too.
COLOURS = (GOOD, (250, 232, 160), (150, 185, 230), (236, 190, 178), (168, 160, 172), (60, 60, 60))


class PivotMapBox(QtWidgets.QWidget):
    """Shows the map beside its legend. A click emits `picked` with the row and the column."""

    picked = QtCore.Signal(int, int)

    def __init__(self) -> None:
        super().__init__()
        self.picture = _MapPicture(self)
        layout = tight_grid(self)
        names = _verdict_names()[:-1]
        layout.addWidget(self.picture, 0, 0, len(names) + 2, 1)
        entries = [(translate("KinSyn", "Sound, {angle}° or more").format(angle=BEST_ANGLE), GOOD)]
        entries += [(translate("KinSyn", "Sound, low angle"), _shade(np.array(25.0))), *zip(names[1:], COLOURS[1:])]
        for row, (name, colour) in enumerate(entries):
            swatch, patch = QtWidgets.QLabel(), QtGui.QPixmap(12, 12)
            patch.fill(QtGui.QColor(*map(int, colour)))
            swatch.setPixmap(patch)
            label = QtWidgets.QLabel(name)
            label.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
            if row < 2:
                label.setToolTip(translate("KinSyn", "The darker the green, the better the transmission angle."))
            layout.addWidget(swatch, row, 1)
            layout.addWidget(label, row, 2)
        axes = QtWidgets.QLabel(translate("KinSyn", "↓ input pivot, → output"))
        axes.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Preferred)
        layout.addWidget(axes, len(entries), 1, 1, 2)
        layout.setColumnStretch(2, 1)


class _MapPicture(QtWidgets.QWidget):
    """Paints the map, with a ring round the `cell` of the selected design."""

    def __init__(self, box: PivotMapBox) -> None:
        super().__init__()
        self._box = box
        self.map: Any = None
        self.cell: tuple[int, int] | None = None
        self._image = QtGui.QImage()
        self.setFixedSize(MAP_SIZE, MAP_SIZE)
        self.setMouseTracking(True)
        self.setCursor(QtCore.Qt.CursorShape.CrossCursor)
        self._tip = translate("KinSyn", "Every pair of pivots on the centre-point curve. Click to take one.")
        named(self, "map", self._tip)

    def show_map(self, pivot_map: Any) -> None:
        """Show a PivotMap, or nothing for None."""
        self.map = pivot_map if pivot_map is not None and pivot_map.verdicts.size else None
        if self.map is not None:
            sound = (pivot_map.verdicts == SOUND)[..., None]
            colours = np.where(sound, _shade(pivot_map.transmission), np.array(COLOURS)[pivot_map.verdicts])
            pixels = colours.astype(np.uint8)
            count, data = len(pixels), pixels.tobytes()
            self._image = QtGui.QImage(data, count, count, 3 * count, QtGui.QImage.Format.Format_RGB888).copy()
        self.update()

    def mark(self, design: Design | None) -> None:
        self.cell = self.map.cell(design) if self.map is not None and design is not None else None
        self.update()

    def centre_of(self, row: int, column: int) -> QtCore.QPointF:
        """Return the middle of a cell, in the widget's pixels."""
        return QtCore.QPointF(column + 0.5, row + 0.5) * (MAP_SIZE / len(self.map.verdicts))

    def paintEvent(self, event: QtCore.QEvent) -> None:
        painter = QtGui.QPainter(self)
        if self.map is None:
            painter.fillRect(self.rect(), self.palette().base())
        else:
            painter.drawImage(self.rect(), self._image)
        if self.map is not None and self.cell is not None:
            painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
            for shade, radius in ((0, 6), (255, 4.5)):
                painter.setPen(QtGui.QPen(QtGui.QBrush(QtGui.QColor(shade, shade, shade)), 2))
                painter.drawEllipse(self.centre_of(*self.cell), radius, radius)
        painter.end()

    def mousePressEvent(self, event: QtCore.QEvent) -> None:
        if self.map is not None and event.button() == QtCore.Qt.MouseButton.LeftButton:
            self._box.picked.emit(*self._cell_at(mouse_position(event)))

    def mouseMoveEvent(self, event: QtCore.QEvent) -> None:
        if self.map is not None:
            cell = self._cell_at(mouse_position(event))
            verdict = self.map.verdicts[cell]
            angle = f", {self.map.transmission[cell]:.0f}°" if verdict in (SOUND, BREAKS_LIMIT) else ""
            self.setToolTip(f"{_verdict_names()[verdict]}{angle}\n{self._tip}")

    def _cell_at(self, place: QtCore.QPointF) -> tuple[int, int]:
        """Return the row and the column of the cell that is nearest to a place in the widget."""
        count, pixel = len(self.map.verdicts), np.array([int(place.y()), int(place.x())])
        row, column = np.clip((pixel + 0.5) * count / MAP_SIZE, 0, count - 1)
        return int(row), int(column)


def _shade(angles: RealArray) -> RealArray:
    """Return the green for each transmission angle in degrees, with red, green and blue along a new last axis."""
    return POOR + np.clip(angles / BEST_ANGLE, 0, 1)[..., None] ** 2 * np.subtract(GOOD, POOR)


def _verdict_names() -> list[str]:
    return [
        translate("KinSyn", "Sound"),
        translate("KinSyn", "Breaks a limit"),
        translate("KinSyn", "Wrong order"),
        translate("KinSyn", "Locks up"),
        translate("KinSyn", "Wrong circuit"),
        translate("KinSyn", "No linkage"),
    ]
