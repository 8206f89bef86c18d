"""A search as a panel shows it: a heading, a progress bar and Stop."""

from __future__ import annotations

from typing import Any, Callable

from ..qt import QtCore, QtWidgets, translate
from ..widgets.basic import button, heading, row
from .task_panel import TaskPanel
from .worker import Job

PAUSE = 250  # ms without a change before a search starts


class SearchBar(QtWidgets.QWidget):
    """Runs one search at a time, off the GUI thread. Call `watch` from a timer.

    `finished` gives the Job of the latest search once it is done. `changed` follows each start and Stop.
    """

    finished = QtCore.Signal(object)
    changed = QtCore.Signal()

    def __init__(self, panel: TaskPanel, *extras: Any) -> None:
        super().__init__()
        self.job: Job | None = None
        self._work: Callable[..., Any] | None = None
        self._pause = panel.timer(PAUSE, self._start, single_shot=True)
        panel.on_close(self.drop)
        self._title = heading("")
        self._progress = QtWidgets.QProgressBar()
        self._progress.setTextVisible(False)
        self._progress.setFixedHeight(self.fontMetrics().height())
        self._progress.setMinimumWidth(20)  # its own least would push the row past a narrow dock
        self._stop = button(
            translate("KinSyn", "Stop"), translate("KinSyn", "End the search, and list what it has."), self.stop
        )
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

    def run(self, work: Callable[..., Any], at_once: bool = True) -> None:
        """Call `work(progress, cancel)`, now or after a pause for more typing."""
        self.drop()
        self._work = work
        self._start() if at_once else self._pause.start()

    def stop(self) -> None:
        self._pause.stop()
        if self.job is not None:
            self.job.stop()
        self.changed.emit()

    def drop(self) -> None:
        """Nobody waits for the search any more."""
        self._pause.stop()
        job, self.job = self.job, None
        if job is not None:
            job.stop()

    def watch(self) -> None:
        job = self.job
        if job is not None and job.done:
            self.job = None
            self.finished.emit(job)
        elif job is not None:
            self._progress.setValue(round(100 * job.progress[0]))
            self._progress.setToolTip(job.progress[1])

    def show_status(self, title: str, unsolved: bool) -> None:
        """With something `unsolved` and no search running, it offers one."""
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
