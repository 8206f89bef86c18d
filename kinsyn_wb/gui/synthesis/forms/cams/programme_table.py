"""The table in which a cam's programme is edited: the segments of one turn, each a rise, a dwell or a return.

A segment has the angle through which the cam turns in it. Unless it is a dwell, it also has the follower's lift and a
motion law, such as cycloidal.
"""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

from .....core.contact.programme import MOST_SEGMENTS, Segment
from ....qt import QtCore, QtWidgets, translate
from ....widgets.basic import choices
from ....widgets.units import QuantityBox

VISIBLE_ROWS = 6  # a longer programme scrolls, to leave room for the chart
POINTS = "points"  # stands for a law that a task gave as points, which the table keeps but does not edit


class _SegmentRow(NamedTuple):
    """The controls of one segment. `points` keeps its motion law as the task gave it, in case that is a table."""

    motion: QtWidgets.QComboBox
    angle: QuantityBox
    lift: QuantityBox
    law: QtWidgets.QComboBox
    points: Any


class ProgrammeTable(QtWidgets.QTableWidget):
    """Has a row of controls for each segment, and emits `edited` for the user's changes."""

    edited = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__(0, 4)
        self._rows: list[_SegmentRow] = []
        self.setObjectName("programme")
        self.setToolTip(translate("KinSyn", "The segments of one turn. Their angles add up to 360°."))
        titles = translate("KinSyn", "Motion"), translate("KinSyn", "Angle"), translate("KinSyn", "Lift")
        self.setHorizontalHeaderLabels([*titles, translate("KinSyn", "Law")])
        self.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionResizeMode(3, QtWidgets.QHeaderView.ResizeMode.Fixed)
        self.setColumnWidth(3, self.fontMetrics().boundingRect(translate("KinSyn", "Harmonic")).width() + 36)
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.NoSelection)

    def get(self) -> list[Segment]:
        found = []
        for row in self._rows:
            motion, law = row.motion.currentData(), row.law.currentData()
            moving = (row.lift.value(), row.points if law == POINTS else law) if motion != "dwell" else ()
            found.append(Segment(motion, row.angle.value(), *moving))
        return found

    def set(self, programme: Sequence[Sequence[Any]], swings: bool) -> None:
        """Show a programme. Its lifts are in degrees if the follower `swings`, and otherwise in mm."""
        self._swings = swings
        self.setRowCount(0)
        self.setRowCount(len(programme))
        self._rows = [self._row(index, Segment(*segment)) for index, segment in enumerate(programme)]
        self._enable()
        rows = min(max(len(programme), 2), VISIBLE_ROWS) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(rows + self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth())

    def add(self) -> None:
        """Insert a dwell after the current segment. It takes what is left of the turn, or else half of that segment."""
        segments, index = self.get(), self._current()
        left = 360 - sum(segment.angle for segment in segments)
        if len(segments) < MOST_SEGMENTS:
            if left < 0.1:  # degrees; the turn is as good as full
                left = segments[index].angle / 2
                segments[index] = segments[index]._replace(angle=left)
            self._rearranged([*segments[: index + 1], Segment("dwell", left), *segments[index + 1 :]], index + 1)

    def remove(self) -> None:
        """Remove the current segment, and give its angle to the one before it."""
        segments, index = self.get(), self._current()
        if len(segments) > 1:
            gone, index = segments.pop(index), max(index - 1, 0)
            segments[index] = segments[index]._replace(angle=segments[index].angle + gone.angle)
            self._rearranged(segments, index)

    def _current(self) -> int:
        return int(self.currentRow() if self.currentRow() >= 0 else self.rowCount() - 1)

    def _rearranged(self, segments: Sequence[Segment], current: int) -> None:
        self.set(segments, self._swings)
        self.setCurrentCell(current, 0)
        self.edited.emit()

    def _row(self, index: int, segment: Segment) -> _SegmentRow:
        """Make the controls of a segment, and put them into row `index`."""
        motions = {
            "rise": translate("KinSyn", "Rise"),
            "dwell": translate("KinSyn", "Dwell"),
            "return": translate("KinSyn", "Return"),
        }
        named = isinstance(segment.law, str)
        laws = {
            "cycloidal": translate("KinSyn", "Cycloidal"),
            "harmonic": translate("KinSyn", "Harmonic"),
            "3-4-5": translate("KinSyn", "3-4-5"),
            **({} if named else {POINTS: translate("KinSyn", "Points")}),
        }
        law = translate("KinSyn", "Cycloidal starts softest, harmonic makes the smallest cam, and 3-4-5 lies between.")
        lift = translate("KinSyn", "How far the follower rises or returns")
        made = _SegmentRow(
            choices(f"motion_{index + 1}", translate("KinSyn", "What the follower does"), motions, self._changed),
            QuantityBox(f"angle_{index + 1}", "angle", translate("KinSyn", "The cam's turn in this segment"), 0, 360),
            QuantityBox(f"lift_{index + 1}", "angle" if self._swings else "length", lift, 0),
            choices(f"law_{index + 1}", law, laws, self._changed),
            segment.law,
        )
        made.motion.setCurrentIndex(made.motion.findData(segment.motion))
        made.law.setCurrentIndex(made.law.findData(segment.law if named else POINTS))
        for box, value in ((made.angle, segment.angle), (made.lift, segment.lift)):
            box.setValue(value)
            box.setKeyboardTracking(False)
            box.setButtonSymbols(QtWidgets.QAbstractSpinBox.ButtonSymbols.NoButtons)
            box.valueChanged.connect(self._changed)
        for column, widget in enumerate(made[:4]):
            self.setCellWidget(index, column, widget)
        return made

    def _enable(self) -> None:
        for row in self._rows:
            for widget in (row.lift, row.law):
                widget.setEnabled(row.motion.currentData() != "dwell")

    def _changed(self, *_: object) -> None:
        self._enable()
        self.edited.emit()
