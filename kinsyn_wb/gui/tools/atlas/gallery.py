"""The atlas's gallery, which shows each kinematic chain as a tile with its picture and its name or number.

There may be thousands of chains, so a picture is drawn only once its tile is in view.
"""

from __future__ import annotations

import math
from typing import Sequence

from ....core.structure.assortments import in_words
from ....core.structure.chains import ChainDesign
from ....core.structure.graphs import Pins
from ...qt import QtCore, QtGui, QtWidgets, translate
from ...synthesis.curve_gallery import tile_view
from .pictures import chain_picture

Qt = QtCore.Qt
PICTURE = QtCore.QSize(68, 58)  # four fit across a narrow dock
CAPTION = 14  # pixels for the line of text under a picture
TILE = PICTURE + QtCore.QSize(4, 4 + CAPTION)


class _ChainListModel(QtCore.QAbstractListModel):
    """Gives Qt the number of tiles and their tooltips."""

    chains: Sequence[ChainDesign] = ()

    def rowCount(self, parent: QtCore.QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.chains)

    def data(self, index: QtCore.QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role != Qt.ItemDataRole.ToolTipRole:
            return None
        chain = self.chains[index.row()]
        text = translate("KinSyn", "{title}: {links}. Inversions: {count}.")
        return text.format(title=chain.title, links=in_words(chain.assortment), count=len(chain.grounds))


class _ChainTileDelegate(QtWidgets.QStyledItemDelegate):
    """Paints one tile: the chain's picture if it is ready, its caption, and a heavier frame if it is chosen."""

    def __init__(self, gallery: ChainGallery) -> None:
        super().__init__(gallery.view)
        self._gallery = gallery

    def sizeHint(self, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> QtCore.QSize:
        return TILE

    def paint(self, painter: QtGui.QPainter, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> None:
        chain, card = self._gallery.chains[index.row()], option.rect.adjusted(2, 2, -2, -2)
        painter.save()
        painter.fillRect(card, QtGui.QColor(Qt.GlobalColor.white))
        if chain.pins in self._gallery.pictures:
            painter.drawPixmap(card.topLeft(), self._gallery.pictures[chain.pins])
        font = painter.font()
        font.setPixelSize(CAPTION - 4)
        painter.setFont(font)
        painter.setPen(QtGui.QColor(Qt.GlobalColor.black))
        caption = chain.title.split()[-1]
        painter.drawText(card.adjusted(0, PICTURE.height() - 2, 0, 0), Qt.AlignmentFlag.AlignCenter, caption)
        chosen = chain is self._gallery.chosen
        painter.setPen(QtGui.QPen(option.palette.highlight() if chosen else option.palette.mid(), 3 if chosen else 1))
        painter.drawRect(card.adjusted(0, 0, -1, -1))
        painter.restore()


class ChainGallery(QtCore.QObject):
    """Shows the `chains` in its `view`, and emits `picked` when another is `chosen`. Call `draw_next` from a timer."""

    picked = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self.chosen: ChainDesign | None = None
        self.pictures: dict[Pins, QtGui.QPixmap] = {}
        self.view = tile_view(translate("KinSyn", "Click a chain to see its inversions."), TILE, 1)
        self.view.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollMode.ScrollPerPixel)
        self._model = _ChainListModel(self.view)
        self.view.setModel(self._model)
        self.view.setItemDelegate(_ChainTileDelegate(self))
        self.view.selectionModel().currentChanged.connect(self._choose)

    @property
    def chains(self) -> Sequence[ChainDesign]:
        return self._model.chains

    def show_chains(self, chains: Sequence[ChainDesign]) -> None:
        """Replace the chains. The chosen one stays chosen if it is among them, and otherwise the first is."""
        self._model.beginResetModel()
        self._model.chains = chains
        self._model.endResetModel()
        row = next((row for row, chain in enumerate(chains) if chain is self.chosen), 0)
        self.view.setCurrentIndex(self._model.index(row))
        self._choose()

    def draw_next(self) -> bool:
        """Draw the picture of one blank tile that is in view. Return False if there is none."""
        first = max(self.view.indexAt(QtCore.QPoint(4, 0)).row(), 0)
        count = self._tiles_per_row() * (self.view.viewport().height() // TILE.height() + 2)
        for chain in self.chains[first : first + count]:
            if chain.pins not in self.pictures:
                self.pictures[chain.pins] = chain_picture(chain.pins, PICTURE, self.view.devicePixelRatioF())
                self.view.viewport().update()
                return True
        return False

    def adjust_height(self, spare: int) -> None:
        """Grow or shrink by whole rows of tiles to use `spare` pixels, but to no more rows than are filled."""
        border, filled = 2 * self.view.frameWidth(), math.ceil(len(self.chains) / self._tiles_per_row())
        rows = min(filled, (self.view.height() + spare - border) // TILE.height())
        self.view.setFixedHeight(border + max(rows, 1) * TILE.height())

    def _tiles_per_row(self) -> int:
        # A list view always leaves room for a scroll bar, whether or not it shows one.
        return max(int(self.view.width() - self.view.verticalScrollBar().sizeHint().width() - 4) // TILE.width(), 1)

    def _choose(self, *_: object) -> None:
        row = self.view.currentIndex().row()
        chain = self.chains[row] if row >= 0 else None
        if chain is not self.chosen:
            self.chosen = chain
            self.picked.emit()
