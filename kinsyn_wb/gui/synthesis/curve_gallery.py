"""A gallery of the coupler curves that an exact solver found, which also filters the list of designs.

By the Roberts-Chebyshev theorem three four-bars, the cognates, trace each coupler curve. The gallery shows each curve
once, and a click on it lists only its linkages. Its tiles also serve the stroke form and the atlas.
"""

from __future__ import annotations

from typing import Any, Callable, Mapping, Sequence

import numpy as np

from ...core.results import Design
from ..qt import QtCore, QtGui, QtWidgets, named, plain_label, translate
from ..widgets.basic import expander
from .layouts import check_box, tight_grid
from .thumbnails import CURVE, curve_picture

Qt = QtCore.Qt
TILE = CURVE + QtCore.QSize(2, 4)  # a picture and the room for its frame
ROWS = 2  # of tiles; more would crowd out the list of designs
SAME_CURVE = 1e-7  # of the ground link; the foci of cognates differ only by rounding


def group_cognates(designs: Sequence[Design]) -> list[list[Design]]:
    """Group the four-bars that trace the same coupler curve, in the order of the first of each group.

    A and D are the ground pivots, B and C the moving pivots, and P the coupler point. The curve's three singular foci
    are A, D and A + (D - A)(P - B)/(C - B). Each cognate stands on two of them, so their centroid identifies the curve.
    """
    groups: list[list[Design]] = []
    centroids: list[complex] = []
    for design in designs:
        a, b, c, d, p = map(design.linkage.point, "ABCDP")
        centroid = (2 * a + d + (d - a) * (p - b) / (c - b)) / 3
        same = np.flatnonzero(np.abs(np.array(centroids) - centroid) < SAME_CURVE * abs(d - a))
        if len(same):
            groups[same[0]].append(design)
        else:
            groups.append([design])
            centroids.append(centroid)
    return groups


def tile_view(tooltip: str, tile: QtCore.QSize, rows: int) -> QtWidgets.QListView:
    """Return a list view that lays tiles of the size `tile` side by side, and is `rows` tiles high."""
    view = named(QtWidgets.QListView(), "gallery", tooltip)
    view.setFlow(QtWidgets.QListView.Flow.LeftToRight)
    view.setWrapping(True)
    view.setResizeMode(QtWidgets.QListView.ResizeMode.Adjust)
    view.setUniformItemSizes(True)
    view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    view.setFixedHeight(rows * tile.height() + 2 * view.frameWidth())
    return view


class _CurveModel(QtCore.QAbstractListModel):
    """The gallery's data: row 0 stands for all curves, and each further row for one group of cognates."""

    def __init__(self, parent: QtWidgets.QWidget, is_approximate: Callable[[Design], bool]) -> None:
        super().__init__(parent)
        self.is_approximate = is_approximate
        self.curves: list[list[Design]] = []
        self.pictures: dict[int, QtGui.QPixmap] = {}

    def rowCount(self, parent: QtCore.QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.curves) + 1

    def data(self, index: QtCore.QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role != Qt.ItemDataRole.ToolTipRole or not index.row():
            return None
        designs = self.curves[index.row() - 1]
        text = translate("KinSyn", "Linkages that draw this curve: {count}. Sound ones: {sound}.")
        return text.format(count=len(designs), sound=sum(design.sound for design in designs))

    def picture(self, best: Design) -> QtGui.QPixmap:
        """Return the picture of this design's curve, which is painted when it is first seen."""
        if id(best) not in self.pictures:
            task: Any = best.task
            points = np.array(task.points) @ (1, 1j)
            self.pictures[id(best)] = curve_picture(best.linkage, points, self.parent().devicePixelRatioF())
        return self.pictures[id(best)]


class TileDelegate(QtWidgets.QStyledItemDelegate):
    """Paints an item's picture in a frame, bold for the current item. `tiles` is a model whose parent is its view."""

    def __init__(self, tiles: Any) -> None:
        super().__init__(tiles)
        self._tiles = tiles

    def sizeHint(self, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> QtCore.QSize:
        return TILE

    def paint(self, painter: QtGui.QPainter, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> None:
        area = QtCore.QRect(QtCore.QPoint(), CURVE)
        area.moveCenter(option.rect.center())
        painter.save()
        self.fill(painter, area, index)
        chosen = self._tiles.parent().currentIndex() == index
        painter.setPen(QtGui.QPen(option.palette.highlight() if chosen else option.palette.mid(), 3 if chosen else 1))
        painter.drawRect(area.adjusted(1, 0, -2, 0))
        painter.restore()

    def fill(self, painter: QtGui.QPainter, area: QtCore.QRect, index: QtCore.QModelIndex) -> None:
        painter.drawPixmap(area, index.data(Qt.ItemDataRole.DecorationRole))


class _CurveDelegate(TileDelegate):
    """Paints a curve, and marks whether its best linkage is sound or only approximate."""

    def fill(self, painter: QtGui.QPainter, area: QtCore.QRect, index: QtCore.QModelIndex) -> None:
        painter.setPen(QtGui.QColor(Qt.GlobalColor.black))
        if index.row():
            best = self._tiles.curves[index.row() - 1][0]
            painter.drawPixmap(area, self._tiles.picture(best))
            tick = "✓" if best.sound else ""
            painter.drawText(area.adjusted(2, 0, 0, 0), "≈" if self._tiles.is_approximate(best) else tick)
        else:
            painter.fillRect(area, QtGui.QColor(Qt.GlobalColor.white))
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, translate("KinSyn", "All"))


class CurveGallery(QtWidgets.QWidget):
    """Shows the count of roots, the curves, and a switch that hides the designs with defects.

    It emits `changed` when the user narrows or widens the designs that it `admits`.
    """

    changed = QtCore.Signal()

    def __init__(self, is_approximate: Callable[[Design], bool]) -> None:
        super().__init__()
        self._curves: list[list[Design]] = []
        self._roots = named(plain_label(), "roots")
        tip = translate("KinSyn", "List only linkages that can be driven through the points in order.")
        self._sound = check_box("sound", "", tip, self._filter_changed)
        tip = translate("KinSyn", "Click a curve to list its linkages. ✓ has a sound one; ≈ is approximate.")
        view = self.view = tile_view(tip, TILE, ROWS)
        self.tiles = _CurveModel(view, is_approximate)
        view.setModel(self.tiles)
        view.setItemDelegate(_CurveDelegate(self.tiles))
        view.selectionModel().currentChanged.connect(lambda *_: self.changed.emit())
        self._expander = named(expander("", translate("KinSyn", "Show or hide the gallery of curves."), view), "curves")
        self._expander.setChecked(True)
        self._expander.toggled.connect(self._filter_changed)
        layout = tight_grid(self, spacing=2)
        layout.addWidget(self._roots, 0, 0, 1, 2)
        layout.addWidget(self._expander, 1, 0, Qt.AlignmentFlag.AlignLeft)
        layout.addWidget(self._sound, 1, 1, Qt.AlignmentFlag.AlignRight)
        layout.addWidget(view, 2, 0, 1, 2)
        self.hide()

    def show_result(self, designs: Sequence[Design], summary: Mapping[str, Any]) -> None:
        self._curves = group_cognates(designs)
        self.tiles.pictures = {}
        if summary.get("complete"):
            text = translate("KinSyn", "Complete: all {roots} roots found, {real} real.")
        else:
            text = translate("KinSyn", "Not complete: {roots} roots found, {real} real.")
        self._roots.setText(text.format(**summary) if summary else "")
        sound = sum(design.sound for design in designs)
        self._sound.setText(translate("KinSyn", "Sound only ({count})").format(count=sound))
        self._lay_tiles()
        self.setVisible(bool(summary))

    def admits(self, design: Design) -> bool:
        """Return whether the design traces the chosen curve, and is sound if that is asked for."""
        row = self.view.currentIndex().row()
        on_curve = row <= 0 or any(design is cognate for cognate in self.tiles.curves[row - 1])
        return on_curve and (design.sound or not self._sound.isChecked())

    def _filter_changed(self, *_: object) -> None:
        self._lay_tiles()
        self.changed.emit()

    def _lay_tiles(self) -> None:
        self.blockSignals(True)
        self.tiles.beginResetModel()
        every = not self._sound.isChecked()
        self.tiles.curves = [curve for curve in self._curves if every or any(design.sound for design in curve)]
        self.tiles.endResetModel()
        self.view.setCurrentIndex(self.tiles.index(0))
        self._expander.setText(translate("KinSyn", "Curves ({count})").format(count=len(self.tiles.curves)))
        self.blockSignals(False)
