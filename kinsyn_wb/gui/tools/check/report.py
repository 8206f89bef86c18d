"""The Report page of Check, with the list and the format of angles that the Errors page uses too.

A report has five lines: the linkage moves as intended, reaches its targets, has no dead points, has no interference,
and can be made. Each passes, warns or fails, and gives its worst value and the input angle at which that occurs.
"""

from __future__ import annotations

from typing import Callable, Optional, Sequence

from ....core.analysis.check import Report
from ...qt import QtCore, QtGui, QtWidgets, icon, named, plain_label, translate
from ...widgets.basic import embolden
from ..controls import lay_column, quantity_text, signals_blocked

ShowAtInput = Callable[[float, Optional[complex], str, str], None]  # see CheckPanel.show_at_input


def angle_text(angle: float) -> str:
    return str(QtCore.QLocale().toString(round(angle, 1) + 0.0, "f", 1)) + "°"


class CompactList(QtWidgets.QTreeWidget):
    """A list that is just as high as its rows. `chosen` is called with the index of each row that the user selects."""

    def __init__(self, name: str, tip: str, headings: Sequence[str], chosen: Callable[[int], object]) -> None:
        super().__init__()
        named(self, name, tip)
        self._chosen = chosen
        self._count = 0
        self.setHeaderLabels(list(headings))
        self.setRootIsDecorated(False)
        self.setAllColumnsShowFocus(True)
        modes = QtWidgets.QHeaderView.ResizeMode
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(modes.ResizeToContents)
        self.header().setSectionResizeMode(0, modes.Stretch)
        self.itemSelectionChanged.connect(self._report_selection)

    def fill(self, rows: Sequence[Sequence[str]], icons: Sequence[QtGui.QIcon] = ()) -> None:
        """Replace the rows, and give the first ones `icons`. All columns but the first are aligned to the right."""
        with signals_blocked(self):
            self.clear()
            self.addTopLevelItems([QtWidgets.QTreeWidgetItem(list(row)) for row in rows])
        for row, picture in enumerate(icons):
            self.topLevelItem(row).setIcon(0, picture)
        for row in range(len(rows)):
            for column in range(1, self.columnCount()):
                flags = QtCore.Qt.AlignmentFlag
                self.topLevelItem(row).setTextAlignment(column, flags.AlignRight | flags.AlignVCenter)
        self.show_rows(len(rows))

    def show_rows(self, count: int) -> None:
        """Set the height so that at most `count` rows show."""
        self._count = count
        height = max(self.sizeHintForRow(0), 0) * min(count, self.topLevelItemCount())
        self.setFixedHeight(height + self.header().sizeHint().height() + 2 * self.frameWidth() + 2)

    def showEvent(self, event: QtGui.QShowEvent) -> None:
        """Set the height again, since a theme's frame and padding are known only once the list is shown."""
        super().showEvent(event)
        self.show_rows(self._count)

    def _report_selection(self) -> None:
        for index in self.selectionModel().selectedRows():
            self._chosen(index.row())


class ReportPage(QtWidgets.QWidget):
    """Lists the lines of the report `shown`. Selecting a line explains it, and moves the linkage to its input angle."""

    def __init__(self, show_at_input: ShowAtInput) -> None:
        super().__init__()
        self._show_at_input = show_at_input
        self.shown: Report | None = None
        self._names = (
            translate("KinSyn", "Moves as intended"),
            translate("KinSyn", "Reaches its targets"),
            translate("KinSyn", "Dead points"),
            translate("KinSyn", "Interference"),
            translate("KinSyn", "Can be made"),
        )
        headings = translate("KinSyn", "Check"), translate("KinSyn", "Value"), translate("KinSyn", "Input")
        tip = translate("KinSyn", "Click a line to move the linkage there")
        self._rows = CompactList("checks", tip, headings, self._choose)
        self._rows.setIconSize(QtCore.QSize(22, 22))
        self._verdict, self._finding, self._remedy = plain_label(), plain_label(), named(plain_label(), "remedy")
        embolden(self._verdict)
        column = lay_column(self, self._rows, self._verdict, self._finding, self._remedy)
        column.setContentsMargins(4, 6, 4, 4)
        column.addStretch()

    def fill(self, report: Report) -> None:
        """Show a report, and explain its worst line."""
        self.shown = report
        lines = zip(self._names, report)
        rows = [(name, quantity_text(line.value, line.unit), angle_text(line.angle)) for name, line in lines]
        self._rows.fill(rows, [icon("Check" + line.status.title()) for line in report])
        self._explain([line.status for line in report].index(report.status))

    def _explain(self, row: int) -> None:
        """Write a line's verdict, finding and remedy below the list."""
        assert self.shown is not None
        line = self.shown.lines[row]
        verdicts = {
            "pass": translate("KinSyn", "{check}: passed"),
            "warn": translate("KinSyn", "{check}: warning"),
            "fail": translate("KinSyn", "{check}: failed"),
        }
        self._verdict.setText(verdicts[line.status].format(check=self._names[row]))
        self._finding.setText(line.text)
        self._remedy.setText(line.remedy and translate("KinSyn", "Remedy: {text}").format(text=line.remedy))

    def _choose(self, row: int) -> None:
        assert self.shown is not None
        line = self.shown.lines[row]
        self._explain(row)
        place = None if line.place is None else complex(*line.place)
        self._show_at_input(line.angle, place, quantity_text(line.value, line.unit), line.status)
