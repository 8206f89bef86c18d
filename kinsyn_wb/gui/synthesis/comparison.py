"""The wizard's page of families side by side: what each achieves on the user's task, over the usual criteria."""

from __future__ import annotations

from operator import attrgetter
from typing import Any, Mapping, NamedTuple, Sequence

import FreeCADGui

from ...core.results import Design
from ...core.tasks import as_task
from ...objects.contact.figure import Figure
from ..qt import QtCore, QtWidgets, icon, plain_label, translate
from ..view3d.linkage_drawing import Drawing, Mark
from ..widgets.basic import embolden, heading, row
from ..widgets.units import length_unit
from .design_list import Column, standard_columns
from .mechanism_box import family_of, mechanism_title
from .thumbnails import parts_thumbnail, thumbnail

Qt = QtCore.Qt
PICTURE = QtCore.QSize(180, 132)
TITLE_ROW, PICTURE_ROW, FIRST_FIGURE = 0, 1, 3


class _Cam(NamedTuple):
    """The cam's row of a result's summary, with the attributes of a design that the page shows."""

    task: Any
    kind: str
    error: Mapping[str, float]
    transmission_angle: float
    size: float

    @classmethod
    def of(cls, row: Mapping[str, Any]) -> _Cam:
        figures = (row[name] for name in cls._fields[2:])
        return cls(as_task(row["task"]), translate("KinSyn", "rocker cam"), *figures)


def criteria() -> tuple[list[str], dict[str, list[str]]]:
    """The usual criteria, and each family's marks in them. A family here is a column of the page."""
    low, medium, high = translate("KinSyn", "Low"), translate("KinSyn", "Medium"), translate("KinSyn", "High")
    varies = translate("KinSyn", "Varies")
    titles = [
        translate("KinSyn", "Intricacy of path"),
        translate("KinSyn", "Passing on force"),
        translate("KinSyn", "Cost to make"),
        translate("KinSyn", "Precision"),
    ]
    return titles, {
        "four-bar": [medium, translate("KinSyn", "Good"), low, medium],
        "slider-crank": [low, varies, low, high],
        "six-bar": [high, translate("KinSyn", "Excellent"), medium, high],
        "eight-bar": [translate("KinSyn", "Very high"), varies, high, high],
        "cam": [
            translate("KinSyn", "Any law, no path"),
            translate("KinSyn", "Fair; it wears"),
            high,
            translate("KinSyn", "Very high"),
        ],
    }


class ComparisonPage(QtWidgets.QDialog):
    """Shows a panel's search for any mechanism. `chosen` gives the family to go on with, and its best design or None.

    `columns` are those of the panel's list, so that errors read the same in both.
    """

    chosen = QtCore.Signal(str, object)
    stopped = QtCore.Signal()

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setObjectName("KinSynComparison")
        self.setWindowTitle(translate("KinSyn", "Synthesis wizard: which mechanism?"))
        self.setWindowIcon(icon("Wizard"))
        self._figures = _figures(columns)
        self._best: dict[str, Any] = {}
        self._cam: tuple[Any, _Cam | None] = None, None
        self._cells: dict[tuple[int, int], Any] = {}
        self._grid = QtWidgets.QGridLayout()
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(3)
        self._note_row = FIRST_FIGURE + len(self._figures)
        self._lay_out()
        self._progress = QtWidgets.QProgressBar()
        self._progress.setTextVisible(False)
        self._progress.setFixedWidth(PICTURE.width())
        self._stage = QtWidgets.QLabel()
        self._stop = _push(translate("KinSyn", "Stop"), translate("KinSyn", "End the search, and keep what it has."))
        self._stop.clicked.connect(lambda *_: self.stopped.emit())
        close = _push(translate("KinSyn", "Close"), translate("KinSyn", "Back to the panel, which lists them all."))
        close.clicked.connect(self.reject)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addLayout(self._grid)
        layout.addSpacing(6)
        layout.addLayout(row(self._progress, self._stage, None, self._stop, close))
        layout.setSizeConstraint(QtWidgets.QLayout.SizeConstraint.SetFixedSize)
        # Over the 3D view and not over the panel, whose list fills as the page does.
        window, size = FreeCADGui.getMainWindow().geometry(), self.sizeHint()
        self.move(max(window.left(), window.right() - size.width() - 16), window.center().y() - size.height() // 2)

    def show_designs(self, designs: Sequence[Design], marks: Sequence[Mark], summary: Mapping[str, Any]) -> None:
        """`designs` are ranked. `summary` is empty while the search runs."""
        rows = {each["family"]: each for each in summary.get("families", ())}
        rows["cam"] = summary.get("cam", {})
        if rows["cam"] is not self._cam[0]:
            self._cam = rows["cam"], _Cam.of(rows["cam"]) if "task" in rows["cam"] else None
        before, self._best = self._best, {family_of(each.linkage): each for each in reversed(designs) if each.sound}
        self._best.update({"cam": self._cam[1]} if self._cam[1] else {})
        for column, family in enumerate(criteria()[1], 1):
            best, picture = self._best.get(family), self._cells[PICTURE_ROW, column]
            if best is None:
                picture.setText(_absence(rows.get(family, {}).get("status")))
            elif best is not before.get(family) and family == "cam":
                picture.setPixmap(parts_thumbnail(Figure(best.task.robust_task), self.devicePixelRatioF(), PICTURE))
            elif best is not before.get(family):
                picture.setPixmap(thumbnail(Drawing(best), marks, self.devicePixelRatioF(), PICTURE))
            for index, figure in enumerate(self._figures, FIRST_FIGURE):
                texts = [figure.text(each) for each in sorted(self._best.values(), key=figure.key)]
                cell = self._cells[index, column]
                cell.setText(figure.text(best) if best else "–")
                embolden(cell, index > FIRST_FIGURE and len(set(texts)) > 1 and cell.text() == texts[0])
            self._cells[self._note_row, column].setText(rows.get(family, {}).get("note", ""))
            suited = best is not None if family == "cam" else rows.get(family, {}).get("status") != "unsuited"
            self._cells[self._note_row + 1, column].setEnabled(suited)

    def show_progress(self, progress: tuple[float, str] | None) -> None:
        """None once the search has ended."""
        for widget in (self._progress, self._stage, self._stop):
            widget.setVisible(progress is not None)
        if progress is not None:
            self._progress.setValue(round(100 * progress[0]))
            self._stage.setText(progress[1])

    def _lay_out(self) -> None:
        grid, (titles, marks) = self._grid, criteria()
        usual = self._note_row + 3
        grid.setRowMinimumHeight(usual - 1, 8)
        grid.addWidget(heading(translate("KinSyn", "On your task")), FIRST_FIGURE - 1, 0)
        grid.addWidget(heading(translate("KinSyn", "As a rule")), usual, 0)
        for index, figure in enumerate(self._figures, FIRST_FIGURE):
            label = QtWidgets.QLabel(figure.title)
            label.setToolTip(figure.tooltip)
            grid.addWidget(label, index, 0)
        for index, title in enumerate(titles, usual + 1):
            grid.addWidget(QtWidgets.QLabel(title), index, 0)
        for column, family in enumerate(marks, 1):
            embolden(self._add(TITLE_ROW, column, mechanism_title(family)))
            picture = self._add(PICTURE_ROW, column)
            picture.setFixedSize(PICTURE)
            picture.setFrameShape(QtWidgets.QFrame.Shape.StyledPanel)
            for index in range(len(self._figures)):
                self._add(FIRST_FIGURE + index, column).setObjectName(f"{family} figure {index}")
            note = self._add(self._note_row, column)
            note.setObjectName(f"{family} note")
            note.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
            note.setMinimumHeight(3 * note.fontMetrics().lineSpacing())
            go = self._cells[self._note_row + 1, column] = _push(
                translate("KinSyn", "Go on with this"),
                translate("KinSyn", "Open this cam in its own panel.")
                if family == "cam"
                else translate("KinSyn", "Keep this design, and search its family fully for better ones."),
            )
            go.setObjectName(family)
            go.clicked.connect(lambda *_, family=family: self.chosen.emit(family, self._best.get(family)))
            grid.addWidget(go, self._note_row + 1, column)
            for index, mark in enumerate(marks[family], usual + 1):
                self._add(index, column, mark)

    def _add(self, index: int, column: int, text: str = "") -> Any:
        label = self._cells[index, column] = plain_label(text)
        label.setFixedWidth(PICTURE.width())
        label.setSizePolicy(QtWidgets.QSizePolicy.Policy.Fixed, QtWidgets.QSizePolicy.Policy.Preferred)
        label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._grid.addWidget(label, index, column)
        return label


def _figures(columns: Sequence[Column]) -> list[Column]:
    _, angle, size = standard_columns()
    unit = length_unit()[0]
    errors = [column for column in columns if column.title not in (angle.title, size.title)]
    figures = [
        Column(translate("KinSyn", "Type"), translate("KinSyn", "The kind of linkage."), attrgetter("kind"), id),
        *(each._replace(title=each.title.replace(f"\n{unit}", f" ({unit})").replace("\n", " ")) for each in errors),
        angle._replace(title=translate("KinSyn", "Transmission angle")),
        size._replace(title=translate("KinSyn", "Size ({unit})").format(unit=unit)),
        Column(
            translate("KinSyn", "Parts"),
            translate("KinSyn", "The links, with the ground among them, and the pins and sliders that join them."),
            lambda design: translate("KinSyn", "{0} links, {1} joints").format(*_counts(design)),
            _counts,
        ),
    ]
    return [each._replace(tooltip=each.tooltip.replace(translate("KinSyn", "Click to sort."), "")) for each in figures]


def _counts(design: Design | _Cam) -> tuple[int, int]:
    """Its links and its joints. A cam's contact is a joint."""
    if isinstance(design, _Cam):
        return 3, 3
    return len(design.linkage.links), len(design.linkage.pins) + len(design.linkage.sliders)


def _absence(status: str | None) -> str:
    words = {
        "none": translate("KinSyn", "None found"),
        "unsuited": translate("KinSyn", "Does not apply"),
        "unneeded": translate("KinSyn", "Not needed"),
        "stopped": translate("KinSyn", "Stopped"),
    }
    return words.get(status or "", "…")


def _push(text: str, tooltip: str) -> Any:
    made = QtWidgets.QPushButton(text)
    made.setToolTip(tooltip)
    made.setAutoDefault(False)
    return made
