"""The window that shows the families of mechanism side by side, one to a column.

Its upper rows show each family's best design for the user's task, with the best figure of each row in bold. Its lower
rows rate the families in general.
"""

from __future__ import annotations

from operator import attrgetter
from typing import Any, Mapping, Sequence

import FreeCADGui

from ....core.results import Design
from ...qt import QtCore, QtWidgets, icon, plain_label, translate
from ...view3d.linkage_drawing import TargetMark
from ...widgets.basic import embolden, heading, row
from ...widgets.units import length_unit
from ..design_list import DesignColumn, standard_columns
from ..mechanism_box import mechanism_title
from .families import PICTURE, ComparedFamily, FamilyBest, criteria, families

Qt = QtCore.Qt
TITLE_ROW, PICTURE_ROW, FIRST_FIGURE = 0, 1, 3


class ComparisonPage(QtWidgets.QDialog):
    """Shows a search for any mechanism. It emits `chosen` with the family to go on with, or `stopped`.

    `columns` are those of the panel's list, so that errors read the same in both. `best` holds each family's best.
    """

    chosen = QtCore.Signal(object)
    stopped = QtCore.Signal()

    def __init__(self, columns: Sequence[DesignColumn]) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setObjectName("KinSynComparison")
        self.setWindowTitle(translate("KinSyn", "Synthesis wizard: which mechanism?"))
        self.setWindowIcon(icon("Wizard"))
        self._figures = _figures(columns)
        self._families = families()
        self.best: dict[ComparedFamily, FamilyBest | None] = {}
        self._cells: dict[tuple[int, int], QtWidgets.QWidget] = {}
        self._grid = QtWidgets.QGridLayout()
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(3)
        self._note_row = FIRST_FIGURE + len(self._figures)
        self._lay_out()
        self._progress = QtWidgets.QProgressBar()
        self._progress.setTextVisible(False)
        self._progress.setFixedWidth(PICTURE.width())
        self._stage = QtWidgets.QLabel()
        tip = translate("KinSyn", "End the search, and keep what it has.")
        self._stop = _push_button(translate("KinSyn", "Stop"), tip)
        self._stop.clicked.connect(lambda *_: self.stopped.emit())
        tip = translate("KinSyn", "Back to the panel, which lists them all.")
        close = _push_button(translate("KinSyn", "Close"), tip)
        close.clicked.connect(self.reject)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addLayout(self._grid)
        layout.addSpacing(6)
        layout.addLayout(row(self._progress, self._stage, None, self._stop, close))
        layout.setSizeConstraint(QtWidgets.QLayout.SizeConstraint.SetFixedSize)
        # Over the 3D view and not over the panel, whose list fills as the page does.
        window, size = FreeCADGui.getMainWindow().geometry(), self.sizeHint()
        self.move(max(window.left(), window.right() - size.width() - 16), window.center().y() - size.height() // 2)

    def show_designs(self, designs: Sequence[Design], marks: Sequence[TargetMark], summary: Mapping[str, Any]) -> None:
        """Fill the columns from the ranked `designs`. `summary` is empty while the search runs."""
        before, self.best = self.best, {family: family.best(designs, summary) for family in self._families}
        for column, (family, best) in enumerate(self.best.items(), 1):
            outcome, shown = family.summary_row(summary), before.get(family)
            picture = self._cells[PICTURE_ROW, column]
            if best is None:
                picture.setText(_why_absent(outcome.get("status")))
            elif shown is None or shown.source is not best.source:
                picture.setPixmap(family.picture(best, marks, self.devicePixelRatioF()))
            for index, figure in enumerate(self._figures, FIRST_FIGURE):
                texts = [figure.text(rival) for rival in sorted(filter(None, self.best.values()), key=figure.key)]
                cell = self._cells[index, column]
                cell.setText(figure.text(best) if best else "–")
                embolden(cell, index > FIRST_FIGURE and len(set(texts)) > 1 and cell.text() == texts[0])
            self._cells[self._note_row, column].setText(outcome.get("note", ""))
            suited = best is not None if family.has_own_panel else outcome.get("status") != "unsuited"
            self._cells[self._note_row + 1, column].setEnabled(suited)

    def show_progress(self, progress: tuple[float, str] | None) -> None:
        """Show the share of the search that is done and its stage, or hide them for None."""
        for widget in (self._progress, self._stage, self._stop):
            widget.setVisible(progress is not None)
        if progress is not None:
            self._progress.setValue(round(100 * progress[0]))
            self._stage.setText(progress[1])

    def _lay_out(self) -> None:
        grid, rules_row = self._grid, self._note_row + 3
        grid.setRowMinimumHeight(rules_row - 1, 8)
        grid.addWidget(heading(translate("KinSyn", "On your task")), FIRST_FIGURE - 1, 0)
        grid.addWidget(heading(translate("KinSyn", "As a rule")), rules_row, 0)
        for index, figure in enumerate(self._figures, FIRST_FIGURE):
            label = QtWidgets.QLabel(figure.title)
            label.setToolTip(figure.tooltip)
            grid.addWidget(label, index, 0)
        for index, title in enumerate(criteria(), rules_row + 1):
            grid.addWidget(QtWidgets.QLabel(title), index, 0)
        open_tip = translate("KinSyn", "Open this cam in its own panel.")
        search_tip = translate("KinSyn", "Keep this design, and search its family fully for better ones.")
        for column, family in enumerate(self._families, 1):
            embolden(self._add_cell(TITLE_ROW, column, mechanism_title(family.name)))
            picture = self._add_cell(PICTURE_ROW, column)
            picture.setFixedSize(PICTURE)
            picture.setFrameShape(QtWidgets.QFrame.Shape.StyledPanel)
            for index in range(len(self._figures)):
                self._add_cell(FIRST_FIGURE + index, column).setObjectName(f"{family.name} figure {index}")
            note = self._add_cell(self._note_row, column)
            note.setObjectName(f"{family.name} note")
            note.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
            note.setMinimumHeight(3 * note.fontMetrics().lineSpacing())
            tip = open_tip if family.has_own_panel else search_tip
            go = self._cells[self._note_row + 1, column] = _push_button(translate("KinSyn", "Go on with this"), tip)
            go.setObjectName(family.name)
            go.clicked.connect(lambda *_, family=family: self.chosen.emit(family))
            grid.addWidget(go, self._note_row + 1, column)
            for index, rating in enumerate(family.ratings, rules_row + 1):
                self._add_cell(index, column, rating)

    def _add_cell(self, index: int, column: int, text: str = "") -> QtWidgets.QLabel:
        label = self._cells[index, column] = plain_label(text)
        label.setFixedWidth(PICTURE.width())
        label.setSizePolicy(QtWidgets.QSizePolicy.Policy.Fixed, QtWidgets.QSizePolicy.Policy.Preferred)
        label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._grid.addWidget(label, index, column)
        return label


def _figures(columns: Sequence[DesignColumn]) -> list[DesignColumn]:
    """Return the page's rows of figures: the type, the list's errors, the angle, the size and the count of parts."""
    _, angle, size = standard_columns()
    unit = length_unit()[0]
    errors = [column for column in columns if column.title not in (angle.title, size.title)]
    figures = [
        DesignColumn(translate("KinSyn", "Type"), translate("KinSyn", "The kind of linkage."), attrgetter("kind"), id),
        *(line._replace(title=line.title.replace(f"\n{unit}", f" ({unit})").replace("\n", " ")) for line in errors),
        angle._replace(title=translate("KinSyn", "Transmission angle")),
        size._replace(title=translate("KinSyn", "Size ({unit})").format(unit=unit)),
        DesignColumn(
            translate("KinSyn", "Parts"),
            translate("KinSyn", "The links, with the ground among them, and the pins and sliders that join them."),
            lambda best: translate("KinSyn", "{0} links, {1} joints").format(*best.parts),
            attrgetter("parts"),
        ),
    ]
    return [line._replace(tooltip=line.tooltip.replace(translate("KinSyn", "Click to sort."), "")) for line in figures]


def _why_absent(status: str | None) -> str:
    """Return the words that stand in place of a picture, for a family's status in the summary."""
    words = {
        "none": translate("KinSyn", "None found"),
        "unsuited": translate("KinSyn", "Does not apply"),
        "unneeded": translate("KinSyn", "Not needed"),
        "stopped": translate("KinSyn", "Stopped"),
    }
    return words.get(status or "", "…")


def _push_button(text: str, tooltip: str) -> QtWidgets.QPushButton:
    push = QtWidgets.QPushButton(text)
    push.setToolTip(tooltip)
    push.setAutoDefault(False)
    return push
