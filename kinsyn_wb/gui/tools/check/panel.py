"""The Check panel, which holds the Report page, the Errors page, and the range of the input that both use."""

from __future__ import annotations

from contextlib import ExitStack

import FreeCAD

from ....api.check import check
from ....core.errors import TaskError
from ....objects.common.movable import movable
from ....objects.factory import plane_of
from ....objects.families import supports
from ....objects.planar import model
from ...qt import QtCore, QtWidgets, named, translate
from ...shell.busy import wait_cursor
from ...shell.task_panel import TaskPanel, make_room, tell
from ...view3d.scene import Overlay
from ...widgets.basic import Message
from ..animate.playhead import Playhead
from ..animate.view_mover import ViewMover
from ..controls import lay_column, number_box, set_title, side_by_side, signals_blocked
from .errors import ErrorsPage
from .marks import mark_place
from .report import ReportPage


def open_panel(obj: FreeCAD.DocumentObject) -> CheckPanel | None:
    """Show the panel for `obj` and return it. If it cannot open, tell the user why and return None."""
    if not supports(obj, "check"):
        tell(translate("KinSyn", "Select a planar linkage to check."))
        return None
    panel = CheckPanel(obj) if make_room() else None
    return panel if panel is not None and panel.show() else None


class CheckPanel(TaskPanel):
    """Checks the linkage `subject` when it opens, and again whenever the linkage or the range changes."""

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        super().__init__(obj.Document, obj)
        self._moved_parts = ExitStack()  # closing it puts the parts back where the document has them
        self._checked_state: tuple[object, ...] | None = None
        self._overlay = Overlay(self.document)
        band, self._mark = self._overlay.layer(), self._overlay.layer()
        # It waits 100 ms, so that a burst of changes starts one check.
        self._refresh = self.timer(100, self._reload, single_shot=True)
        self.on_close(self._overlay.remove)
        self.on_close(self._moved_parts.close)
        self.report = ReportPage(self.show_at_input)
        self.errors = ErrorsPage(self, band, self.show_at_input)
        self._build()
        self._reload()

    def getStandardButtons(self) -> QtWidgets.QDialogButtonBox.StandardButton:
        return QtWidgets.QDialogButtonBox.StandardButton.Close

    def object_changed(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if obj == self.subject:
            self._refresh.start()

    def object_deleted(self, obj: FreeCAD.DocumentObject) -> None:
        self._moved_parts.close()
        self._refresh.start()

    def document_recomputed(self) -> None:
        self._refresh.start()

    def show_at_input(self, angle: float, place: complex | None, text: str, status: str) -> None:
        """Show the linkage at an input angle in degrees, with a ring and a caption at `place` if that is given."""
        self._moved_parts.close()
        mechanism = movable(self.subject)
        playhead = Playhead(mechanism.travel, angle)
        mover = ViewMover(self.document, mechanism, playhead, None)
        self._moved_parts.callback(mover.release)
        mover.show(playhead)
        self._mark.clear()
        if place is not None:
            mark_place(self._mark, place, 0.1 * model.planar_model(self.subject).motion.size, text, status)

    def _build(self) -> None:
        set_title(self.form, translate("KinSyn", "Check"), "Check")
        self._title, self._message = QtWidgets.QLabel(), Message("message")
        self._title.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        tip = translate("KinSyn", "Check this range of the input, and not the one that the task uses")
        self._own_range = named(QtWidgets.QCheckBox(translate("KinSyn", "Input range")), "ownRange", tip)
        self._own_range.toggled.connect(lambda _: self._reload())
        self._ends = (
            number_box("first", "angle", translate("KinSyn", "The first input angle"), -3600, 3600),
            number_box("last", "angle", translate("KinSyn", "The last input angle"), -3600, 3600),
        )
        row = side_by_side(self._own_range, *self._ends, stretch=(0, 1, 1))
        for box in self._ends:
            box.valueChanged.connect(lambda _: self._refresh.start())
        self._tabs = named(QtWidgets.QTabWidget(), "pages")
        self._tabs.addTab(self.report, translate("KinSyn", "Report"))
        self._tabs.addTab(self.errors, translate("KinSyn", "Errors"))
        self._tabs.setTabToolTip(0, translate("KinSyn", "Whether the linkage works and can be built"))
        self._tabs.setTabToolTip(1, translate("KinSyn", "Its structural, manufacturing and elastic errors"))
        self._tabs.setCornerWidget(self._title)
        self._tabs.currentChanged.connect(lambda _: self._reload())
        lay_column(self.form, row, self._message, self._tabs)

    def _reload(self) -> None:
        """Fill the open page from the linkage as it is now. The report is reused if its inputs have not changed."""
        self._moved_parts.close()
        self._mark.clear()
        self.errors.stop()
        metrics = self._title.fontMetrics()
        self._title.setText(metrics.elidedText(self.subject.Label, QtCore.Qt.TextElideMode.ElideMiddle, 140))
        self._overlay.place(plane_of(self.subject))
        chosen = [box.value() for box in self._ends] if self._own_range.isChecked() else None
        for box in self._ends:
            box.setEnabled(chosen is not None)
        state = self.subject.Design, self.subject.Task, self.subject.Build, chosen
        try:
            report = self.report.shown if state == self._checked_state else None
            with wait_cursor():
                report, self._checked_state = report or check(self.subject, input_range=chosen), state
        except TaskError as error:
            self._message.say(str(error), problem=True)
            self._tabs.hide()
            return
        self._tabs.show()
        stale = translate("KinSyn", "The linkage has an error. This is its last good shape.")
        self._message.say(stale if "Invalid" in self.subject.State else "", problem=True)
        if chosen is None:
            with signals_blocked(*self._ends):
                for box, angle in zip(self._ends, report.input_range):
                    box.setValue(angle)
        self.report.fill(report)
        if self._tabs.currentWidget() is self.errors:
            self.errors.start(chosen)
