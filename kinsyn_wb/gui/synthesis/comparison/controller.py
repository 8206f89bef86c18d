"""Ties the comparison page to a synthesis panel.

The page runs no search of its own. It shows the panel's search for the mechanism "any", family by family, and the
user's choice of a family goes back to the panel.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ....core.results import Result
from ....core.tasks import as_task
from ...qt import translate
from .families import ComparedFamily
from .page import ComparisonPage

if TYPE_CHECKING:
    from ..panel import SynthesisPanel


class ComparisonController:
    """Opens, fills and closes the `page` of one panel. It reads the search's progress every `interval` ms."""

    def __init__(self, panel: SynthesisPanel, interval: int) -> None:
        self._panel = panel
        self.page: ComparisonPage | None = None
        self._timer = panel.timer(interval, self._show_progress)
        panel.on_close(self.close)

    def open(self) -> None:
        """Search every family, unless that is done or under way, and show them side by side."""
        panel = self._panel
        if panel.mechanism_box.currentData() != "any":
            panel.choose_mechanism("any")
        if panel.task is None:
            if not panel.problem.text():
                panel.problem.say(translate("KinSyn", "Give the target first, and then click Compare."))
            return
        if self.page is None:
            self.page = ComparisonPage(panel.input.columns())
            self.page.chosen.connect(self._go_on)
            self.page.stopped.connect(panel.search.stop)
            self._timer.start()
        if not panel.busy and panel.solved is None:
            panel.problem.say()
            panel.start_search()
        self.refresh()
        self.page.show()
        self.page.raise_()

    def refresh(self) -> None:
        """Show what the panel's search has found, if the page is open."""
        panel = self._panel
        if self.page is not None:
            result = panel.findings.result if panel.findings else Result(panel.task, ())
            self.page.show_designs(result.designs, panel.input.marks(), {} if panel.busy else result.summary)

    def close(self) -> None:
        page, self.page = self.page, None
        if page is not None:
            self._timer.stop()
            page.hide()
            page.deleteLater()

    def _show_progress(self) -> None:
        job = self._panel.search.job
        if self.page is not None:
            self.page.show_progress(job.progress if job else None)

    def _go_on(self, family: ComparedFamily) -> None:
        """Search the chosen family fully, keeping its best design in the list, or else move to its own panel."""
        panel, best = self._panel, self.page.best.get(family) if self.page else None
        if family.has_own_panel and best is not None:
            panel.hand_over(as_task(best.source["task"]))
            return
        panel.choose_mechanism(family.name)
        if panel.task is not None:
            panel.designs.picked = best.source if best else None
            panel.designs.renew([], panel.input.marks(), None)
            panel.start_search()
