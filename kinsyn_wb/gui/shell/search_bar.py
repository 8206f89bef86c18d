"""The row of a panel that runs its search: a heading, a progress bar, and the buttons Stop and Search."""

from __future__ import annotations

from typing import Callable

from ..qt import QtCore, QtWidgets, translate
from ..widgets.basic import button, heading, row
from .task_panel import TaskPanel
from .worker import Job

PAUSE = 250  # ms without a change before a search starts, so that one is not started for each key typed


class SearchBar(QtWidgets.QWidget):
    """Runs one search at a time off the GUI thread, and shows its progress. The panel calls `poll` from a timer.

    `finished` is emitted with the Job of the latest search once that is done. `changed` is emitted at each start and
    Stop. `again` is the Search button, which the panel connects. `extras` are widgets for the end of the row.
    """

    finished = QtCore.Signal(object)
    changed = QtCore.Signal()

    def __init__(self, panel: TaskPanel, *extras: QtWidgets.QWidget) -> None:
        super().__init__()
        self.job: Job | None = None
        self._work: Callable[..., object] | None = None
        self._pause = panel.timer(PAUSE, self._start, single_shot=True)
        panel.on_close(self.drop)
        self._title = heading("")
        self._progress = QtWidgets.QProgressBar()
        self._progress.setTextVisible(False)
        self._progress.setFixedHeight(self.fontMetrics().height())
        self._progress.setMinimumWidth(20)  # its default minimum would push the row past a narrow dock
        tip = translate("KinSyn", "End the search, and list what it has.")
        self._stop = button(translate("KinSyn", "Stop"), tip, self.stop)
        self.again = button(translate("KinSyn", "Search"), translate("KinSyn", "Look for designs."))
        self._title.setMinimumHeight(self._stop.sizeHint().height())
        layout = row(self._title, self._progress, None, self._stop, self.again, *extras)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setStretchFactor(self._progress, 100)
        self.setLayout(layout)

    @property
    def busy(self) -> bool:
        """Whether a search is running or about to."""
        return self.job is not None or bool(self._pause.isActive())

    def run(self, work: Callable[..., object], at_once: bool = True) -> None:
        """Drop any running search and start `work(progress, cancel)`, at once or after a pause for more typing."""
        self.drop()
        self._work = work
        if at_once:
            self._start()
        else:
            self._pause.start()

    def stop(self) -> None:
        """Ask the search to end with what it has found so far. A running one still emits `finished`."""
        self._pause.stop()
        if self.job is not None:
            self.job.stop()
        self.changed.emit()

    def drop(self) -> None:
        """Stop the search and forget it, so that `finished` is not emitted for it."""
        self._pause.stop()
        job, self.job = self.job, None
        if job is not None:
            job.stop()

    def poll(self) -> None:
        """Show the progress of the running search, or emit `finished` if it has ended."""
        job = self.job
        if job is not None and job.done:
            self.job = None
            self.finished.emit(job)
        elif job is not None:
            self._progress.setValue(round(100 * job.progress[0]))
            self._progress.setToolTip(job.progress[1])

    def show_status(self, title: str, unsolved: bool) -> None:
        """Set the heading. Show Stop while a search runs, and otherwise show Search if the task is `unsolved`."""
        self._title.setText(title)
        if self.job is None:
            self._progress.reset()
        self._progress.setVisible(self.busy)
        self._stop.setVisible(self.busy)
        self.again.setVisible(unsolved and not self.busy)

    def _start(self) -> None:
        assert self._work is not None
        self.job = Job(self._work)
        self.changed.emit()
