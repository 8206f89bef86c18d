"""The Robust tolerances panel, with its pages Parts, Tolerances, Space and Result.

The first two pages describe a `RobustTask`, and Space shows how its parts move. Revise solves the task on a worker
thread, and Result lists the ranges before and after. Any change of the input drops the result, so Apply writes only
what is on show.
"""

from __future__ import annotations

from functools import partial
from typing import Any, Callable, Sequence

import FreeCAD
import FreeCADGui

from ....core.errors import TaskError
from ....core.results import Result
from ....core.tasks import RobustTask
from ....objects.families import supports
from ... import example_index, macro
from ...qt import QtWidgets, named, translate
from ...shell.search_bar import PAUSE, SearchBar
from ...shell.task_panel import TaskPanel
from ...shell.worker import Job
from ...synthesis.panel import FRAME_INTERVAL
from ...widgets.basic import Message, button, reason_for, room_below, with_control_names
from ..controls import lay_column, set_title
from .inputs import RobustInputs
from .parts_page import IncompleteInput
from .space_page import ShownCase, SpacePage
from .tables import RevisionTable

Buttons = QtWidgets.QDialogButtonBox.StandardButton


class RobustPanel(TaskPanel):
    """Makes a system in `document`, or updates the system `subject`.

    A `scratch` document was made only for this panel. `task` is None while the pages describe no valid task, and
    `result` is None until a revision has finished.
    """

    def __init__(
        self, document: FreeCAD.Document, subject: FreeCAD.DocumentObject | None = None, scratch: bool = False
    ) -> None:
        super().__init__(document, subject)
        self.task: RobustTask | None = None
        self.result: Result[Any] | None = None
        self.inputs = RobustInputs(document)
        self._scratch, self._examples_tried = scratch, 0
        self._written = False  # whether the document has what the panel shows
        self._typing_timer = self.timer(PAUSE, self._update, single_shot=True)
        self._refresh_timer = self.timer(0, self._reread, single_shot=True)
        self._problem, self._notes = Message("problem"), Message("notes")
        self._build()

    def start(self, picked: Sequence[FreeCAD.DocumentObject] = ()) -> bool:
        """Show the panel, with the `picked` sketches ticked for a new system. Return False if it could not be shown."""
        if not self.show():
            return False
        if self.subject is None:
            self.inputs.parts.list_sketches(self.document, picked)
        else:
            self.inputs.load_object(self.subject)
            self.tabs.setCurrentWidget(self.space)
        self.timer(FRAME_INTERVAL, self._tick).start()
        self._update()
        self._written = self.subject is not None
        return True

    @property
    def busy(self) -> bool:
        """Whether anything is being worked out, or about to be."""
        waiting = self._typing_timer.isActive() or self._refresh_timer.isActive()
        return self.search.busy or self.space.busy or bool(waiting)

    @property
    def playing(self) -> bool:
        return self.space.playing

    def introduce(self, example: example_index.Example) -> None:
        """Describe the example that is on show, and start its motion."""
        self._problem.say(f"{example.text} {translate('KinSyn', 'Click Revise to find the failure, and to mend it.')}")
        self.tabs.setCurrentWidget(self.space)
        self.space.set_playing(True)

    def revise(self) -> None:
        """Start the search for failures and for ranges that avoid them."""
        if self._typing_timer.isActive():
            self._update()
        if self.task is not None:
            self._problem.say()
            self.search.run(partial(_solve, self.task))

    def apply(self) -> bool:
        """Write the revised ranges, or else the system as it is, in one undo step. Return whether that was done."""
        if self._typing_timer.isActive():
            self._update()
        if self.search.busy:
            self._problem.say(translate("KinSyn", "The revision is still running. Wait for it, or click Stop."))
        elif self.result is not None and not self.result.designs:
            self._problem.say(translate("KinSyn", "No ranges work, so there is nothing to apply."), problem=True)
        elif self.task is not None:
            return self._written or self._write(self.task)
        return False

    def accept(self) -> bool:
        return self.apply() and super().accept()

    def reject(self) -> bool:
        super().reject()
        self.drop_scratch(self._scratch)
        return True

    def clicked(self, which: Any) -> None:
        """Handle the Apply button. FreeCAD passes the button as a number or an enum, according to its version of Qt."""
        if int(getattr(which, "value", which)) == int(getattr(Buttons.Apply, "value", Buttons.Apply)):
            self.apply()

    def getStandardButtons(self) -> QtWidgets.QDialogButtonBox.StandardButton:
        return Buttons.Ok | Buttons.Apply | Buttons.Cancel

    def object_deleted(self, obj: FreeCAD.DocumentObject) -> None:
        self.inputs.parts.forget(obj)
        self._refresh_timer.start()

    def document_recomputed(self) -> None:
        self._refresh_timer.start()

    document_undone = document_recomputed

    def _build(self) -> None:
        set_title(self.form, translate("KinSyn", "Robust tolerances"), "Robust", "KinSynRobust")
        self.inputs.changed.connect(self._changed)
        self.space, self.revision, self._results = SpacePage(self), RevisionTable(), QtWidgets.QWidget()
        self.space.refused.connect(self._show_problem)
        self.space.shown.connect(self._report_jam)
        tip = translate("KinSyn", "Run the parts with values that fail, up to where they do")
        self._failure_button = button(translate("KinSyn", "Show the failing case"), tip, self._show_failure)
        column = lay_column(self._results, self._notes, self._failure_button, self.revision)
        column.setStretchFactor(self.revision, 100)
        column.addStretch(1)
        self.tabs = named(QtWidgets.QTabWidget(), "pages")
        pages = self.inputs.parts, self.inputs.tolerances, self.space, self._results
        texts = (
            (translate("KinSyn", "Parts"), translate("KinSyn", "The parts, and how they move")),
            (translate("KinSyn", "Tolerances"), translate("KinSyn", "What varies, and the checks")),
            (translate("KinSyn", "Space"), translate("KinSyn", "Where two parts are free, and where blocked")),
            (translate("KinSyn", "Result"), translate("KinSyn", "The ranges before and after")),
        )
        for page, (title, tip) in zip(pages, texts):
            page.layout().setContentsMargins(4, 4, 4, 4)
            self.tabs.setTabToolTip(self.tabs.addTab(page, title), tip)
        tip = translate("KinSyn", "Fill in a ready-made system. Click again for the next one.")
        self._example = button(translate("KinSyn", "Try an example"), tip, self._try_example)
        self.search = SearchBar(self, self._example)
        self.search.again.setText(translate("KinSyn", "Revise"))
        self.search.again.setToolTip(translate("KinSyn", "Look for failures inside the ranges, and mend the ranges"))
        self.search.again.clicked.connect(lambda *_: self.revise())
        self.search.changed.connect(self._show_status)
        self.search.finished.connect(self._solved)
        lay_column(self.form, self.search, self._problem, self.tabs, margin=4)

    def _tick(self) -> None:
        """Look at the search, move the parts on, and let the pages fill the height that the task view has to spare."""
        self.search.poll()
        self.space.tick()
        least = self.tabs.minimumSizeHint().height()
        height = min(max(self.tabs.height() + room_below(self.form), least), 2 * least)
        # A change of a few pixels is not worth laying the panel out again.
        if self.form.isVisible() and abs(height - self.tabs.height()) > 4:
            self.tabs.setFixedHeight(height)

    def _changed(self) -> None:
        """Drop the task and its result after an edit. The pages are read again once the typing pauses."""
        self.task, self._written = None, False
        self._typing_timer.start()
        self._problem.say()
        self._drop_result()

    def _reread(self) -> None:
        """Read the pages again after a change in the document."""
        if self._written and self.subject is not None:
            self.inputs.load_object(self.subject)
        self.inputs.reread()
        self._update(self.task)

    def _update(self, before: RobustTask | None = None) -> None:
        """Read the task from the pages. The result is kept only if the task is the same as `before`."""
        self._typing_timer.stop()
        if self._refresh_timer.isActive():
            self.inputs.reread()
        try:
            self.task = self.inputs.task()
            if self.task != before:
                self._problem.say()
                self._drop_result()
                self._show_cases()
        except Exception as error:  # noqa: BLE001 - the panel stays, to say why
            self.task = None
            self._drop_result()
            self.space.show_cases(())
            self._show_problem(error)
        # Reading may recompute, and a sketch with an error would ask for that again and again.
        self._refresh_timer.stop()

    def _drop_result(self) -> None:
        self.search.drop()
        self._show_result(None)

    def _show_cases(self) -> None:
        """Give the Space page the nominal system, or after a revision the system before, failing and after."""
        assert self.task is not None
        cases = [ShownCase(translate("KinSyn", "Nominal"), self.task)]
        if self.result is not None:
            first: Any = self.result.task
            failure = self.result.summary.get("failure")
            cases = [ShownCase(translate("KinSyn", "Before"), first)]
            if failure:
                cases.append(ShownCase(translate("KinSyn", "Failing case"), first, failure))
            cases += [ShownCase(translate("KinSyn", "After"), design.revised()) for design in self.result.designs]
        chosen = len(cases) - 1 if self.result is not None and self.result.designs else 0
        self.space.show_cases(cases, *self.inputs.plane_and_replaced(self.subject), chosen)

    def _solved(self, job: Job) -> None:
        """Show the result of a revision, or the reason why there is none."""
        if job.error is not None:
            self._show_problem(job.error)
        elif job.stopped and not job.answer.designs:
            self._problem.say(" ".join(job.answer.notes))
        else:
            self._written = False
            self._show_result(job.answer)
            self._show_cases()
            self.tabs.setCurrentWidget(self._results)
        self._show_status()

    def _show_result(self, result: Result[Any] | None) -> None:
        self.result = result
        waiting = translate("KinSyn", "Click Revise to look for failures inside the tolerances, and to mend them.")
        failed = result is not None and not result.designs
        self._notes.say(waiting if result is None else " ".join(result.notes), failed)
        self._failure_button.setVisible(result is not None and "failure" in result.summary)
        self.revision.show_design(result.designs[0] if result is not None and result.designs else None)
        self._show_status()

    def _show_status(self) -> None:
        title = ""
        if self.search.busy:
            title = translate("KinSyn", "Revising")
        elif self.result is not None:
            counts = {name: self.result.summary.get(f"failures_{name}") for name in ("before", "after")}
            title = translate("KinSyn", "Failures: {before} → {after}").format(**counts)
        ready = self.task is not None or self._typing_timer.isActive()
        self.search.show_status(title, ready and (self.result is None or self._written))
        self._example.setVisible(self.subject is None and not self.search.busy)

    def _show_failure(self) -> None:
        self.tabs.setCurrentWidget(self.space)
        self.space.show_failure()

    def _report_jam(self) -> None:
        """Tell the user if the system on show jams even at its nominal values."""
        model = self.space.model
        if model is not None and model.values is None and model.run.jam is not None:
            self._problem.say(model.jam_in_words(), problem=True)

    def _try_example(self) -> None:
        examples = example_index.of_type("robust")
        example = examples[self._examples_tried % len(examples)]
        self._examples_tried, self._written = self._examples_tried + 1, False
        self.inputs.load(example.task())
        self._update()
        self.introduce(example)

    def _write(self, task: RobustTask) -> bool:
        """Run the macro that makes or updates the system, which becomes the subject. Return whether it worked."""
        result, known = self.result, self.document.Objects
        try:
            lines = self.inputs.macro_lines(task, result is not None, self.subject)
            macro.run(self.document, translate("KinSyn", "Robust tolerances"), lines, result)
        except Exception as error:  # noqa: BLE001 - the transaction is undone, and the panel stays to say why
            self._show_problem(error)
            return False
        added = self.document.Objects[len(known) :]
        self.subject = self.subject or next(obj for obj in added if supports(obj, "robust"))
        FreeCADGui.Selection.clearSelection(self.document.Name)
        self.inputs.load_object(self.subject)
        self._update()
        self._written = True
        if self.task is not None:
            # The ranges before and after stay on show.
            self._show_result(result)
            self._show_cases()
            self._problem.say(translate("KinSyn", "Applied to '{label}'.").format(label=self.subject.Label))
        return True

    def _show_problem(self, error: Exception) -> None:
        """Show an error in the words of the controls. Input that is merely incomplete is not shown as a fault."""
        words = {"drive": translate("KinSyn", "Goes to")}
        text = with_control_names(reason_for(error), words) if isinstance(error, TaskError) else reason_for(error)
        self._problem.say(text, problem=not isinstance(error, IncompleteInput))


def _solve(task: RobustTask, progress: Callable[..., object], cancel: Callable[[], object]) -> Result[Any]:
    # Loading the solvers is slow enough to keep off the GUI thread.
    from ....core.solve import solve

    return solve(task, progress, cancel)
