"""The gallery of chains. There may be thousands, so a drawing is made only once its tile is in view."""

from __future__ import annotations

import math
from typing import Any, Sequence

from ....core.structure.assortments import in_words
from ....core.structure.chains import ChainDesign
from ...qt import QtCore, QtGui, QtWidgets, translate
from ...synthesis.curve_gallery import tile_view
from .pictures import chain_picture

Qt = QtCore.Qt
PICTURE = QtCore.QSize(68, 58)  # four fit across a narrow dock
CAPTION = 14  # pixels for the line of text under a picture
TILE = PICTURE + QtCore.QSize(4, 4 + CAPTION)


class _ChainListModel(QtCore.QAbstractListModel):
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.chains: Sequence[ChainDesign] = ()

    def rowCount(self, parent: Any = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.chains)

    def data(self, index: Any, role: Any = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.ToolTipRole:
            return None
        chain = self.chains[index.row()]
        text = translate("KinSyn", "{title}: {links}. Inversions: {count}.")
        return text.format(title=chain.title, links=in_words(chain.assortment), count=len(chain.grounds))


class _ChainTileDelegate(QtWidgets.QStyledItemDelegate):
    def __init__(self, gallery: ChainGallery) -> None:
        super().__init__(gallery.view)
        self._gallery = gallery

    def sizeHint(self, option: Any, index: Any) -> Any:
        return TILE

    def paint(self, painter: Any, option: Any, index: Any) -> None:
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
    """Its `view` shows the `chains`. Emits `picked` when another is `chosen`. Call `draw_next` from a timer."""

    picked = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self.chosen: ChainDesign | None = None
        self.pictures: dict[Any, Any] = {}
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
        """The chosen one stays so if it is among them."""
        self._model.beginResetModel()
        self._model.chains = chains
        self._model.endResetModel()
        row = next((row for row, chain in enumerate(chains) if chain is self.chosen), 0)
        self.view.setCurrentIndex(self._model.index(row))
        self._choose()

    def draw_next(self) -> bool:
        """Draw one tile that is in view and blank. False if there is none."""
        first = max(self.view.indexAt(QtCore.QPoint(4, 0)).row(), 0)
        count = self._tiles_per_row() * (self.view.viewport().height() // TILE.height() + 2)
        for chain in self.chains[first : first + count]:
            if chain.pins not in self.pictures:
                self.pictures[chain.pins] = chain_picture(chain.pins, PICTURE, self.view.devicePixelRatioF())
                self.view.viewport().update()
                return True
        return False

    def adjust_height(self, spare: int) -> None:
        """Grow or shrink by whole rows, to no more than are filled."""
        border, filled = 2 * self.view.frameWidth(), math.ceil(len(self.chains) / self._tiles_per_row())
        rows = min(filled, (self.view.height() + spare - border) // TILE.height())
        self.view.setFixedHeight(border + max(rows, 1) * TILE.height())

    def _tiles_per_row(self) -> int:
        # A list view always leaves room for a scroll bar, whether or not it shows one.
        return max(int(self.view.width() - self.view.verticalScrollBar().sizeHint().width() - 4) // TILE.width(), 1)

    def _choose(self, *_: Any) -> None:
        row = self.view.currentIndex().row()
        chain = self.chains[row] if row >= 0 else None
        if chain is not self.chosen:
            self.chosen = chain
            self.picked.emit()
