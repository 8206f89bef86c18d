"""The task panel that every kind of synthesis shares: a form, the limits, and the list of designs with its preview.

Each edit makes the form build a new Task. The designs on show are dropped at that moment, with the search that was
running, so OK can only ever make a design of the task that the panel shows. The new task is solved on a worker's
thread, at once or after a click on Search, while the designs found so far are listed.
"""

from __future__ import annotations

from typing import Any, Callable, Sequence

import FreeCAD
import FreeCADGui

from ...core.errors import TaskError
from ...core.results import Design, Result
from ...core.tasks import Task
from ...objects import factory
from ...objects.common import placements
from ...objects.common.references import Reference
from .. import example_index, macro
from ..preferences import searches_at_once
from ..qt import QtWidgets, icon, named, translate
from ..shell import selection
from ..shell.search_bar import SearchBar
from ..shell.task_panel import TaskPanel, tell
from ..shell.worker import Job
from ..view3d.scene import hide
from ..widgets.basic import Message, button, expander, finish_layout, reason_for, room_below, row, with_control_names
from .comparison.controller import ComparisonController
from .design_list import DesignList
from .form import Form
from .mechanism_box import MechanismBox
from .objectives import ObjectivesBox, ParetoChart, scores_in_words
from .search_job import DesignSearch, Findings

DRAG_STEPS = 61  # positions in the preview of a design that is being dragged; few, so that it keeps up
FRAME_INTERVAL = 33  # ms between pictures of the preview (30 a second), and between looks at the search


class SynthesisPanel(TaskPanel):
    """Makes a new mechanism in `document`, or gives the mechanism `subject` another design.

    `input` is the Form, since FreeCAD claims the name `form` for the panel's whole widget. A `scratch` document was
    made only for this panel, and Cancel closes it. `title` names the window and the undo step, and `examples` serve
    "Try an example". The last two arguments open panels that this package may not import: `panel_for` makes the panel
    of another type of task, and `open_tolerances` opens Robust tolerances on a mechanism.
    """

    def __init__(
        self,
        form_type: type[Form],
        document: FreeCAD.Document,
        subject: FreeCAD.DocumentObject | None = None,
        scratch: bool = False,
        *,
        title: str = "",
        examples: Sequence[example_index.Example] = (),
        panel_for: Callable[[str], SynthesisPanel] | None = None,
        open_tolerances: Callable[[FreeCAD.DocumentObject], object] = lambda mechanism: None,
    ) -> None:
        super().__init__(document, subject)
        self.input = form_type(document)
        self._title, self._examples, self._panel_for, self.open_tolerances = title, examples, panel_for, open_tolerances
        self.task: Any = None
        self._scratch = scratch
        self._present: Design | None = None  # the subject's design, with the task that it was made for
        self._handmade: Design | None = None  # the one in the list that the user shaped by hand
        self.solved: Result | None = None  # the result on show, if a macro could find it again
        self._running: DesignSearch | None = None
        self.findings: Findings | None = None  # the running search's latest designs, as they are listed
        self._notes: Sequence[str] = ()
        self._examples_shown = 0
        self.comparison = ComparisonController(self, FRAME_INTERVAL)
        self.problem, self._remarks = Message("problem"), Message("remarks")
        self._build()

    def start(self, picked: Sequence[Reference] = (), mechanism: str = "") -> bool:
        """Show the panel, on its subject's task or else on the `picked` references, with any `mechanism` chosen."""
        if not self.show():
            return False
        self.preview: Any = self.input.preview_type(self.document)
        self.on_close(self.preview.remove)
        self._selection_timer = self.timer(0, self._selection_changed, single_shot=True)
        self.on_close(selection.SelectionWatcher(self._selection_timer.start).stop)
        self.timer(FRAME_INTERVAL, self._tick).start()
        self.input.attach(self, self.preview)
        if self.subject is None:
            self.input.begin(picked)
            if mechanism:
                self.mechanism_box.choose(mechanism)
        else:
            try:
                self._open_subject()
            except TaskError as error:
                self.close()
                tell(f"{self.subject.Label}: {error}")
                return False
        self._changed(at_once=True)
        return True

    @property
    def busy(self) -> bool:
        """Whether a search is running or about to."""
        return self.search.busy

    def load_task(
        self, task: Any, references: Sequence[Reference] = (), plane: FreeCAD.Placement | None = None
    ) -> None:
        """Fill the form, the limits and the objectives from `task`, without starting a search."""
        self.input.set_task(task, references, plane)
        if self.input.mechanisms:
            self.mechanism_box.choose(task.mechanism)
        if self.input.has_limits:
            self.limits.set(task.limits)
        if self.input.has_objectives:
            self.objectives.set(task.objectives)
            self._objectives_expander.setChecked(bool(task.objectives))

    def choose_mechanism(self, name: str) -> None:
        """Set the task's `mechanism`, as if the user had chosen it."""
        self.mechanism_box.choose(name)
        self._changed()

    def start_search(self, at_once: bool = True) -> None:
        """Solve the task on the worker's thread, now or after a pause for more typing."""
        self._running = self.input.search_type(self.task, self._present)
        self.search.run(self._running, at_once)

    def hand_over(self, task: Task) -> None:
        """Close this panel, and open the one for another kind of task on `task`, in the same plane."""
        if self._panel_for is not None:
            plane = self.input.plane
            self.close()
            other = self._panel_for(task.type)
            other.load_task(task, (), plane)
            other.start()

    def accept(self) -> bool:
        """Make the selected design in one undo step, and close. If that cannot be done, say why and stay open."""
        design = self.designs.selected
        if design is None:
            if self.busy:
                self.problem.say(translate("KinSyn", "The search is still running. Wait for it, or click Stop."))
            elif self._waits_for_click() and not self.problem.text():
                self.problem.say(translate("KinSyn", "There is no design to make yet. Click Search."))
            elif not self.problem.text():
                self.problem.say(translate("KinSyn", "There is no design to make yet."), problem=True)
            return False
        try:
            if not self._is_unchanged(design):
                line = macro.make_linkage_source(design, self.solved, self.input, self.subject)
                macro.run(self.document, self._title, [line], self.solved)
        except Exception as error:  # noqa: BLE001 - the transaction is undone, and the panel stays to say why
            self._show_error(error)
            return False
        # A selected sketch is drawn in the selection's colour, over the new coupler curve.
        FreeCADGui.Selection.clearSelection(self.document.Name)
        return super().accept()

    def reject(self) -> bool:
        super().reject()
        self.drop_scratch(self._scratch)
        return True

    def object_deleted(self, obj: FreeCAD.DocumentObject) -> None:
        self.limits.forget(obj)
        self.input.document_changed(obj)

    def document_recomputed(self) -> None:
        self.input.document_changed()
        if self.limits.reread(self.input.plane):
            self._changed()

    def _build(self) -> None:
        """Make the panel's widgets, connect them, and hide those that the form has no use for."""
        self.form.setObjectName("KinSynSynthesis")
        self.form.setWindowTitle(self._title)
        self.form.setWindowIcon(icon(self.input.icon))
        self.input.changed.connect(self._changed)
        self.input.tried.connect(self._preview_dragged)
        self.input.proposed.connect(self._list_handmade)
        self.input.filtered.connect(self._refilter)
        self.input.refused.connect(lambda reason: self.problem.say(reason, problem=True))
        tip = translate("KinSyn", "Fill in a ready-made task. Click again for the next one.")
        example = button(translate("KinSyn", "Try an example"), tip, self._try_example)
        tip = translate(
            "KinSyn", "Try four-bars, slider-cranks, six-bars, eight-bars and a cam on this task, side by side."
        )
        compare = button(translate("KinSyn", "Compare…"), tip, self.comparison.open)
        self.mechanism_box = MechanismBox(self.input.mechanisms)
        self.mechanism_box.activated.connect(lambda *_: self._changed())
        self.limits = self.input.limits_box()
        self.limits.changed.connect(self._changed)
        tip = translate("KinSyn", "Show or hide the limits that every design keeps.")
        self._limits_expander = named(expander("", tip, self.limits), "limits")
        self.limits.picking.connect(self._pick_region)
        self.input.picking.connect(self.limits.stop_picking)
        self.objectives, self.pareto_chart = ObjectivesBox(), ParetoChart()
        self.objectives.changed.connect(self._changed)
        tip = translate("KinSyn", "Trade accuracy against other aims, and choose among the best compromises.")
        self._objectives_expander = named(
            expander(translate("KinSyn", "Objectives"), tip, self.objectives), "objectives"
        )

        self.search = SearchBar(self, self._objectives_expander)
        self.search.again.clicked.connect(self._restart)
        self.search.changed.connect(self._show_status)
        self.search.finished.connect(self._finished)
        self.designs = DesignList(self.input)
        self.pareto_chart.picked.connect(self.designs.refilter)
        self.designs.chosen.connect(self._show_design)
        self.designs.clicked.connect(lambda *_: self.preview.bring_into_view())

        layout = QtWidgets.QVBoxLayout(self.form)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.setSpacing(4)
        tip = translate("KinSyn", "Fold the target away, to leave more room for the designs.")
        target = named(expander(translate("KinSyn", "Target"), tip, self.input), "targetFold")
        layout.addLayout(row(target, None, compare, example))
        layout.addWidget(self.input)
        target.setChecked(True)
        layout.addLayout(row(self._limits_expander, None, self.mechanism_box))
        layout.addWidget(self.limits)
        options = self.input.rare_settings
        if options is not None:
            layout.addWidget(options)
            options.hide()
            self._limits_expander.toggled.connect(options.setVisible)
        layout.addWidget(self.problem)
        above = self.search, self.objectives, self.pareto_chart, self.input.overview
        for widget in filter(None, (*above, self.designs, self._remarks, self.input.details)):
            layout.addWidget(widget)
        self.designs.setVisible(self.input.has_list)
        compare.setVisible("any" in self.input.mechanisms)
        example.setVisible(bool(self._examples))
        self.mechanism_box.setVisible(bool(self.input.mechanisms))
        self._limits_expander.setVisible(self.input.has_limits)
        self._objectives_expander.setVisible(self.input.has_objectives)

    def _open_subject(self) -> None:
        """Show the task of the mechanism that is being edited, and remember its present design."""
        obj = self.subject
        references, plane = factory.target_of(obj), factory.target_plane_of(obj)
        task, design = self.input.read_subject(obj)
        self.load_task(task, references, plane)
        self._present, self._opened_on = design, (references, plane)
        # The solids would stand still in the middle of the preview.
        self.on_close(hide(obj.ViewObject.claimChildren()))

    def _is_unchanged(self, design: Design) -> bool:
        """Return whether the subject has this design and target already. OK then keeps its expressions."""
        if design is not self._present:
            return False
        references, plane = self._opened_on
        return references == self.input.references and placements.same_placement(plane, self.input.plane)

    def _try_example(self) -> None:
        example = self._examples[self._examples_shown % len(self._examples)]
        self._examples_shown += 1
        self.load_task(example.task())
        self.input.notes = [example.text]
        self._changed(at_once=True)
        if self.task is not None and not self.busy:
            self.start_search()

    def _selection_changed(self) -> None:
        picked = selection.selected(self.document)
        if not self.limits.take_selection(picked):
            self.input.selection_changed(picked)

    def _pick_region(self) -> None:
        """Give the selection over to a region, and clear it, since it was picked for something else."""
        self.input.stop_picking()
        FreeCADGui.Selection.clearSelection(self.document.Name)

    def _changed(self, at_once: bool = False) -> None:
        """Read the input again, draw it, and line up a search for it."""
        if self.closed:
            return
        self.search.drop()
        self.comparison.close()
        self.findings = None
        self.problem.say()
        self.task, self.solved, self._handmade, self._notes = None, None, None, ()
        self.input.show_result([], {})
        self.pareto_chart.show_designs([])
        self.designs.set_designs([])
        marks = self.input.marks()
        self.preview.show_target(self.input.plane, marks)
        if self.input.has_limits:
            self.limits.show_on(self.preview, self.input, marks)
        changed = self.limits.count_changed()
        title = translate("KinSyn", "Limits ({count} changed)") if changed else translate("KinSyn", "Limits")
        self._limits_expander.setText(title.format(count=changed))
        try:
            common = {"mechanism": self.mechanism_box.currentData()} if self.input.mechanisms else {}
            if self.input.has_objectives:
                common["objectives"] = self.objectives.get()
            if self.input.has_limits:
                common["limits"] = self.limits.get()
            self.task = self.input.task(**common)
        except TaskError as error:
            self._show_error(error)
        self.input.task_changed(self.task)
        if self.task is not None:
            if self.input.mechanisms:
                self.mechanism_box.choose(self.task.mechanism)  # a 3R chain turns a four-bar into a six-bar
            if self._present is not None and self._present.task == self.task:
                self.designs.set_designs([self._present], marks, self._present)
            if not self._waits_for_click():
                self.start_search(at_once)
        # A search brings its designs into view. Without one, the target is shown, even if it is not yet complete.
        if not self.input.holds_camera and (self._waits_for_click() or (self.task is None and at_once)):
            self.preview.bring_into_view()
        self._show_status()

    def _is_slow(self) -> bool:
        return self.task is not None and self.input.search_type.is_slow(self.task)

    def _waits_for_click(self) -> bool:
        """Return whether there is a task whose search starts only at a click on Search."""
        automatic = self.input.is_quick and (searches_at_once() or not self.input.has_list)
        return self.task is not None and (self._is_slow() or not automatic)

    def _restart(self, *_: object) -> None:
        self.problem.say()
        if self.mechanism_box.currentData() == "any":
            self.comparison.open()
        else:
            self.start_search()

    def _tick(self) -> None:
        """List what the search has found since the last frame, move the preview, and fit the list to the dock."""
        self.search.poll()
        so_far = self._running.so_far if self._running and self.search.job else None
        if so_far is not None and so_far is not self.findings and so_far.designs:
            self.problem.retract_advice()
            self._show_findings(so_far)
            self._show_status()
        self.preview.advance()
        self.designs.take_room(room_below(self.form))
        finish_layout()

    def _finished(self, job: Job) -> None:
        self.problem.retract_advice()
        if job.error is not None:
            self._show_error(job.error)
            self.comparison.close()
        else:
            self.solved = None if job.stopped else job.answer.result
            self._show_findings(job.answer)
        self._show_status()

    def _show_findings(self, findings: Findings) -> None:
        """List the designs, after any that the user shaped by hand, or say why there are none."""
        self.findings = findings
        self._notes = findings.result.notes if findings.designs else ()
        if not findings.designs:
            reason = " ".join(findings.result.notes) or translate("KinSyn", "No design was found.")
            self.problem.say(self._name_controls(reason), problem=True)
        self.input.show_result(findings.designs, findings.result.summary)
        self.pareto_chart.show_designs(findings.designs if self.input.has_objectives else [])
        self.designs.renew([*filter(None, [self._handmade]), *findings.designs], self.input.marks(), findings.present)
        if not findings.designs and not self.input.holds_camera:
            self.preview.bring_into_view()

    def _refilter(self) -> None:
        self.designs.refilter()
        self._show_status()

    def _show_status(self) -> None:
        """Bring the list's heading, the Search button, the remarks and the comparison up to date."""
        shown, total = len(self.designs.designs), len(self.designs.ranked)
        count = translate("KinSyn", "{shown} of {total}").format(shown=shown, total=total) if shown < total else total
        title = translate("KinSyn", "Designs") + (f" ({count})" if total else "")
        title = title if self.input.has_list else translate("KinSyn", "Design")
        self.search.show_status(title, self.task is not None and self.solved is None)
        self.designs.hint(self._why_no_designs())
        self._show_remarks()
        self.comparison.refresh()

    def _why_no_designs(self) -> str:
        if self.busy:
            return translate("KinSyn", "Searching…")
        if self.designs.ranked:
            return translate("KinSyn", "The filter hides every design.")
        if self.problem.text():
            return translate("KinSyn", "No designs. See the message above.")
        if self.task is None:
            return translate("KinSyn", "Designs appear here once there is a target. Give one, or try an example.")
        return translate("KinSyn", "Designs appear here after a search.")

    def _show_design(self) -> None:
        design = self.designs.selected
        self.pareto_chart.select(design)
        self.preview.show_design(self.input.drawing(design) if design is not None else None)
        self.input.show_design(design, self.preview)
        if design is not None and not self.input.holds_camera:
            self.preview.bring_into_view()
        self._show_remarks()

    def _preview_dragged(self, design: Design) -> None:
        self.preview.show_design(self.input.drawing(design, DRAG_STEPS))
        self.input.show_design(design, self.preview)
        self._show_remarks(design)

    def _list_handmade(self, design: Design) -> None:
        """Put a design that the user shaped at the top of the list, in place of the last such, and select it."""
        others = [other for other in self.designs.ranked if other is not self._handmade]
        self._handmade = self.designs.picked = design
        self.problem.say()
        self.designs.set_designs([design, *others], self.input.marks(), self.designs.present, design)
        self._show_status()

    def _show_remarks(self, tried: Design | None = None) -> None:
        """Write the text under the list, on the design being `tried` or else on the selected one."""
        design, lines = tried or self.designs.selected, []
        if design is not None:
            origin = translate("KinSyn", "The present design.") if design is self.designs.present else ""
            if tried or design is self._handmade:
                origin = translate("KinSyn", "Your own design.")
            scores = scores_in_words(design) if self.input.has_objectives else ""
            facts = [origin, self.input.describe(design), scores, *design.remarks]
            lines = [" ".join(filter(None, [*facts, self.preview.legend()]))]
        elif self._is_slow() and not self.busy and not self.problem.text():
            lines = [translate("KinSyn", "Click Search. This search takes a while.")]
        lines = [*map(self._name_controls, [*lines, *self._notes]), *self.input.notes]
        self._remarks.say("\n".join(filter(None, lines)))

    def _show_error(self, error: Exception) -> None:
        self.problem.say(self._name_controls(reason_for(error)), problem=True)

    def _name_controls(self, message: str) -> str:
        """Return the message with each field's name replaced by the title of its control."""
        return with_control_names(message, {**self.limits.field_titles, **self.input.field_titles()})
