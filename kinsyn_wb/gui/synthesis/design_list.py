"""The panel's list of designs: a sortable table with a thumbnail, some figures and the defects of each.

The solver's ranking is kept whatever the sorting and the filter, and a design's rank is its index in that ranking. A
running search renews the list many times, so the list keeps the user's choice and the pictures already drawn.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Callable, NamedTuple, Sequence

from ...core.results import Design
from ..qt import QtCore, QtGui, QtWidgets, named, plain_label, translate
from ..view3d.linkage_drawing import TargetMark
from ..widgets.units import EXACT, length_text, length_unit
from .thumbnails import THUMBNAIL

if TYPE_CHECKING:
    from .form import Form

Qt = QtCore.Qt
FEWEST_ROWS = 2  # the list keeps this height however little room the dock has, so that there is a choice to see
ThumbnailPainter = Callable[[Any, Sequence[TargetMark], float], QtGui.QPixmap]  # as Form.thumbnail


class DesignColumn(NamedTuple):
    """One column of figures. For a design, `text` gives its cell and `key` the value by which it sorts."""

    title: str
    tooltip: str
    text: Callable[[Any], str]
    key: Callable[[Any], Any]


def standard_columns() -> list[DesignColumn]:
    """Return the columns of error, transmission angle and size. The list adds the thumbnail and the type."""
    unit = length_unit()[0]
    return [
        DesignColumn(
            translate("KinSyn", "Error") + "\n" + unit,
            translate("KinSyn", "The root-mean-square distance from the target. Click to sort."),
            lambda design: length_text(design.error["rms"]),
            lambda design: max(design.error["rms"], EXACT),
        ),
        DesignColumn(
            translate("KinSyn", "Trans.\nangle"),
            translate("KinSyn", "The worst transmission angle: 90° runs best, and near 0° it jams. Click to sort."),
            lambda design: f"{design.transmission_angle:.0f}°",
            lambda design: -design.transmission_angle,
        ),
        DesignColumn(
            translate("KinSyn", "Size") + "\n" + unit,
            translate("KinSyn", "The longest bar or tracer arm. Click to sort."),
            lambda design: length_text(design.size),
            lambda design: design.size,
        ),
    ]


def defects_in_words(design: Design, approximate: bool) -> str:
    """Return the design's defects, one to a line, or else say that it has none or is only `approximate`."""
    words = {
        "circuit": translate("KinSyn", "wrong circuit"),
        "branch": translate("KinSyn", "locks up"),
        "order": translate("KinSyn", "wrong order"),
        "limit": translate("KinSyn", "breaks a limit"),
    }
    sound = translate("KinSyn", "approximate") if approximate else translate("KinSyn", "no defects")
    return "\n".join(words.get(defect, defect) for defect in design.defects) or sound


class _DesignModel(QtCore.QAbstractTableModel):
    """The table's data. `ranked` holds every design, and `order` the ranks of the rows that are shown.

    A thumbnail is painted when it is first seen, since an exact solver may list hundreds of designs.
    """

    def __init__(self, columns: Sequence[DesignColumn], paint: ThumbnailPainter, parent: QtWidgets.QWidget) -> None:
        super().__init__(parent)
        self.columns, self._paint = columns, paint
        self.ranked: list[Design] = []
        self.order: list[int] = []
        self.present: Design | None = None
        self.marks: Sequence[TargetMark] = ()
        self.pictures: dict[int, QtGui.QPixmap] = {}
        self.scale = 1.0

    def rowCount(self, parent: QtCore.QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.order)

    def columnCount(self, parent: QtCore.QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.columns)

    def headerData(
        self, section: int, orientation: QtCore.Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            return self.columns[section].title
        return self.columns[section].tooltip if role == Qt.ItemDataRole.ToolTipRole else None

    def data(self, index: QtCore.QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        rank = self.order[index.row()]
        design = self.ranked[rank]
        if role == Qt.ItemDataRole.DisplayRole:
            return self.columns[index.column()].text(design) or None
        if role == Qt.ItemDataRole.ToolTipRole and index.column() == len(self.columns) - 1:
            return self.columns[-1].text(design)  # a narrow dock cuts it short
        if role == Qt.ItemDataRole.DecorationRole and index.column() == 0:
            if rank not in self.pictures:
                self.pictures[rank] = self._paint(design, self.marks, self.scale)
            return self.pictures[rank]
        if role == Qt.ItemDataRole.FontRole and design is self.present:
            font = QtGui.QFont(self.parent().font())
            font.setItalic(True)
            return font
        return None


class _CellDelegate(QtWidgets.QStyledItemDelegate):
    """Centres each cell, and shrinks the letters of the last column until they fit."""

    def initStyleOption(self, option: QtWidgets.QStyleOptionViewItem, index: QtCore.QModelIndex) -> None:
        super().initStyleOption(option, index)
        option.displayAlignment = Qt.AlignmentFlag.AlignCenter
        # A narrow dock leaves the words little room, and smaller letters read better than cut ones.
        view = self.parent()
        if index.column() == view.model().columnCount() - 1:
            needed = max(map(view.fontMetrics().horizontalAdvance, (index.data() or "").split("\n")))
            room = view.columnWidth(index.column()) - 10
            if needed > max(room, 0):
                font = QtGui.QFont(option.font)
                # Below three quarters of their size, the letters would be too small to read.
                font.setPixelSize(int(QtGui.QFontInfo(font).pixelSize() * max(room / needed, 0.75)))
                option.font, option.fontMetrics = font, QtGui.QFontMetrics(font)


class DesignList(QtWidgets.QTableView):
    """Lists designs in the columns that `form` gives, leaving out those that it does not admit.

    It emits `chosen` when another design is selected. Sorting keeps the selection.
    """

    chosen = QtCore.Signal()

    def __init__(self, form: Form) -> None:
        super().__init__()
        self._admits, self._geometry = form.admits, form.search_type.geometry
        tip = translate("KinSyn", "Click to put the best first again.")
        picture = DesignColumn(translate("KinSyn", "Design"), tip, lambda design: "", lambda design: 0)
        kind = DesignColumn(
            translate("KinSyn", "Type and\ndefects"),
            translate("KinSyn", "The kind of linkage, and what stops it from doing the task. Click to sort."),
            lambda design: f"{design.kind}\n{defects_in_words(design, form.is_approximate(design))}",
            lambda design: (len(design.defects), design.kind),
        )
        self._model = _DesignModel([picture, *form.columns(), kind], form.thumbnail, self)
        self._sorted_by = 0, False
        self._shown: Design | None = None
        self._arranging = False
        self.picked: Design | None = None  # the user's own choice, as against the top row selected for them
        self.setModel(self._model)
        self.setItemDelegate(_CellDelegate(self))
        named(self, "designs", translate("KinSyn", "Select a design to see it move in the 3D view."))
        self.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(max(THUMBNAIL.height(), 2 * self.fontMetrics().height()) + 4)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setMinimumSectionSize(20)
        header.setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.Fixed)
        header.setDefaultSectionSize(40)  # the least to which the last column shrinks
        header.setStretchLastSection(True)
        header.sectionClicked.connect(self._sort_by)
        self.selectionModel().selectionChanged.connect(self._selection_changed)
        self.clicked.connect(self._pick)
        self._hint = named(plain_label(), "hint")
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._hint.setEnabled(False)  # the theme's colour for what is not content
        QtWidgets.QVBoxLayout(self.viewport()).addWidget(self._hint)
        self._hint.hide()
        self._fit()
        self.take_room(0)

    @property
    def designs(self) -> list[Design]:
        """The designs that pass the filter, in the order shown."""
        return [self._model.ranked[rank] for rank in self._model.order]

    @property
    def ranked(self) -> list[Design]:
        """Every design, the best first, however the list is sorted or filtered."""
        return self._model.ranked

    @property
    def present(self) -> Design | None:
        """The design that the mechanism being edited has now, which is shown in italics."""
        return self._model.present

    @property
    def selected(self) -> Design | None:
        rows = self.selectionModel().selectedRows()
        return self._model.ranked[self._model.order[rows[0].row()]] if rows else None

    def set_designs(
        self,
        designs: Sequence[Design],
        marks: Sequence[TargetMark] = (),
        present: Design | None = None,
        select: Design | None = None,
    ) -> None:
        """List `designs`, the best first. `select`, or the selected one, is selected if among them; else the top is."""
        model = self._model
        kept = select or self.selected
        model.beginResetModel()
        # A search lists the same designs again and again, and an eight-bar's picture is slow to draw.
        drawn = {id(model.ranked[rank]): picture for rank, picture in model.pictures.items() if marks == model.marks}
        model.pictures = {rank: drawn[id(design)] for rank, design in enumerate(designs) if id(design) in drawn}
        model.ranked, model.marks, model.present = list(designs), marks, present
        model.scale = self.devicePixelRatioF()
        if not designs:
            self.picked = None
        self._arrange(kept)
        self._fit()

    def renew(self, designs: Sequence[Design], marks: Sequence[TargetMark], present: Design | None) -> None:
        """List what a search has now. The design that the user picked stays, selected; else the best is selected."""
        designs, picked = list(designs), self.picked
        if picked is not None:
            same = (design for design in designs if self._geometry(design) == self._geometry(picked))
            self.picked = next(same, picked)
            if not any(design is self.picked for design in designs):
                worse = [design is not present and design.error["rms"] > picked.error["rms"] for design in designs]
                designs.insert(worse.index(True) if any(worse) else len(designs), picked)
        scrolled = self.verticalScrollBar().value()
        self.set_designs(designs, marks, present, self.picked or next(iter(designs), None))
        self.verticalScrollBar().setValue(scrolled)

    def hint(self, text: str) -> None:
        """Say, in place of the rows, why there are none."""
        self._hint.setText(text)
        self._hint.setVisible(not self._model.order)

    def refilter(self, select: Design | None = None) -> None:
        """Ask `admits` again. `select`, or the selected design, is selected if it is shown."""
        kept = select or self.selected
        self._model.beginResetModel()
        self._arrange(kept)

    def take_room(self, spare: int) -> None:
        """Grow by up to `spare` pixels, or shrink if that is negative, in whole rows and no more than are filled."""
        row = self.verticalHeader().defaultSectionSize()
        border = self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth()
        filled = math.ceil(self.verticalHeader().length() / row)
        rows = max(FEWEST_ROWS, min(filled, (self.height() + spare - border) // row))
        self.setFixedHeight(border + rows * row)

    def resizeEvent(self, event: QtCore.QEvent) -> None:
        """Keep the selected row in view when its long remarks take room from the list."""
        super().resizeEvent(event)
        if event.size().height() < event.oldSize().height():
            self.scrollTo(self.currentIndex())

    def _sort_by(self, column: int) -> None:
        backwards = column > 0 and self._sorted_by == (column, False)  # a second click reverses the order
        self._sorted_by = column, backwards
        self.refilter()

    def _arrange(self, kept: Design | None) -> None:
        """Order the rows, finish the model's reset, and restore the selection."""
        model, (column, backwards) = self._model, self._sorted_by
        key = model.columns[column].key
        shown = [rank for rank, design in enumerate(model.ranked) if self._admits(design)]
        model.order = sorted(shown, key=lambda rank: key(model.ranked[rank]), reverse=backwards)
        model.endResetModel()
        self._hint.setVisible(not model.order)
        for row, design in enumerate(self.designs):
            if len(design.defects) > 1:
                self.setRowHeight(row, (1 + len(design.defects)) * self.fontMetrics().height() + 6)
        self._arranging = True
        if model.order:
            self.selectRow(next((row for row, design in enumerate(self.designs) if design is kept), 0))
        self._selection_changed()
        self._arranging = False

    def _pick(self, *_: object) -> None:
        self.picked = self.selected

    def _fit(self) -> None:
        """Give each figure only the width of its text, so that the last column gets the rest of a narrow dock."""
        metrics, model = self.fontMetrics(), self._model
        self.setColumnWidth(0, THUMBNAIL.width() + 6)
        for index, column in enumerate(model.columns[1:-1], 1):
            texts = [*column.title.split("\n"), *map(column.text, model.ranked)]
            self.setColumnWidth(index, max(metrics.horizontalAdvance(text) for text in texts) + 8)

    def _selection_changed(self, *_: object) -> None:
        if self.selected is not self._shown:
            self._shown = self.selected
            if not self._arranging:
                self._pick()
            self.chosen.emit()
