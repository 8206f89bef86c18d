"""The map of all four-bars through four poses: each input dyad with each output dyad."""

from __future__ import annotations

from typing import Any

import numpy as np

from .....core.results import Design
from ....qt import QtCore, QtGui, QtWidgets, mouse_position, translate
from ...layouts import tight_grid

SIDE = 164  # pixels
POOR, GOOD = (120, 205, 110), (0, 104, 55)  # sound, at transmission angles of 0° and BEST
BEST = 75
# In the order of the verdicts. Only the sound ones are green, and the others differ in lightness too.
COLOURS = (GOOD, (250, 232, 160), (150, 185, 230), (236, 190, 178), (168, 160, 172), (60, 60, 60))


class MapBox(QtWidgets.QWidget):
    """The map beside its legend. Emits `picked` with a row and a column."""

    picked = QtCore.Signal(int, int)

    def __init__(self) -> None:
        super().__init__()
        self.picture = _Picture(self)
        layout = tight_grid(self)
        names = _names()[:-1]
        layout.addWidget(self.picture, 0, 0, len(names) + 2, 1)
        entries = [(translate("KinSyn", "Sound, {angle}° or more").format(angle=BEST), GOOD)]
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


class _Picture(QtWidgets.QWidget):
    def __init__(self, box: MapBox) -> None:
        super().__init__()
        self._box = box
        self.map: Any = None
        self.cell: tuple[int, int] | None = None
        self._image = QtGui.QImage()
        self.setObjectName("map")
        self.setFixedSize(SIDE, SIDE)
        self.setMouseTracking(True)
        self.setCursor(QtCore.Qt.CursorShape.CrossCursor)
        self._tip = translate("KinSyn", "Every pair of pivots on the centre-point curve. Click to take one.")
        self.setToolTip(self._tip)

    def show_map(self, found: Any) -> None:
        """`found` is a PivotMap, or None while there is none."""
        self.map = found if found is not None and found.verdicts.size else None
        if self.map is not None:
            sound = (found.verdicts == 0)[..., None]
            pixels = np.where(sound, _shade(found.transmission), np.array(COLOURS)[found.verdicts]).astype(np.uint8)
            count, data = len(pixels), pixels.tobytes()
            self._image = QtGui.QImage(data, count, count, 3 * count, QtGui.QImage.Format.Format_RGB888).copy()
        self.update()

    def mark(self, design: Design | None) -> None:
        self.cell = self.map.cell(design) if self.map is not None and design is not None else None
        self.update()

    def centre_of(self, row: int, column: int) -> Any:
        return QtCore.QPointF(column + 0.5, row + 0.5) * (SIDE / len(self.map.verdicts))

    def paintEvent(self, event: Any) -> None:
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

    def mousePressEvent(self, event: Any) -> None:
        if self.map is not None and event.button() == QtCore.Qt.MouseButton.LeftButton:
            self._box.picked.emit(*self._cell_at(mouse_position(event)))

    def mouseMoveEvent(self, event: Any) -> None:
        if self.map is not None:
            cell = self._cell_at(mouse_position(event))
            verdict = self.map.verdicts[cell]
            angle = f", {self.map.transmission[cell]:.0f}°" * int(verdict < 2)
            self.setToolTip(f"{_names()[verdict]}{angle}\n{self._tip}")

    def _cell_at(self, place: Any) -> tuple[int, int]:
        count = len(self.map.verdicts)
        row, column = (min(max(int((int(part) + 0.5) * count / SIDE), 0), count - 1) for part in (place.y(), place.x()))
        return row, column


def _shade(angles: Any) -> Any:
    return POOR + np.clip(angles / BEST, 0, 1)[..., None] ** 2 * np.subtract(GOOD, POOR)


def _names() -> list[str]:
    return [
        translate("KinSyn", "Sound"),
        translate("KinSyn", "Breaks a limit"),
        translate("KinSyn", "Wrong order"),
        translate("KinSyn", "Locks up"),
        translate("KinSyn", "Wrong circuit"),
        translate("KinSyn", "No linkage"),
    ]
