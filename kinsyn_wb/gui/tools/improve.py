"""The Improve panel, which raises a linkage's worst transmission angle while its error stays within a bound.

The search is `core.solve.improve`, run on a worker thread. The panel compares the linkage before and after, and
previews either in the 3D view. A linkage that was made from no task is held close to its own present motion.
"""

from __future__ import annotations

from typing import Callable

import FreeCAD

from ...core.judge.goals import goal_of
from ...core.linkage.model import Linkage
from ...core.results import Design, Result
from ...core.tasks import LinkageTask, Task
from ...objects import factory
from ...objects.planar import model
from .. import macro
from ..qt import QtCore, QtWidgets, plain_label, translate
from ..shell.search_bar import SearchBar
from ..shell.task_panel import TaskPanel
from ..shell.worker import Job
from ..synthesis.forms.motion import view
from ..synthesis.forms.path import MOST_DOTS
from ..synthesis.panel import FRAME_INTERVAL
from ..view3d.linkage_drawing import LinkageDrawing, TargetMark
from ..view3d.preview import LinkagePreview
from ..view3d.scene import hide
from ..widgets.basic import Message, OptionalSetting, finish_layout, lay_rows, reason_for
from ..widgets.units import QuantityBox
from .controls import lay_column, quantity_text, set_title


class ImprovePanel(TaskPanel):
    """Searches when it opens, and again when the bound changes. The linkage `subject` is not touched until OK.

    `before` and `after` are the two designs on show. Each is None until it is known.
    """

    def __init__(self, subject: FreeCAD.DocumentObject) -> None:
        super().__init__(subject.Document, subject)
        self.before: Design | None = None
        self.after: Design | None = None
        self._repeatable_result: Result | None = None  # None if the search was stopped
        self._original: Design | Linkage = factory.design_of(subject) or model.planar_model(subject).linkage
        self._design_json = subject.Design
        self._applying = False
        self._error_unit = "°" if _error_is_angle(subject) else "mm"
        self._problem, self._remarks = Message("problem"), Message("remarks")
        self._build()

    def start(self) -> bool:
        """Show the panel and begin the search. Return False if the panel could not be shown."""
        if not self.show():
            return False
        self.preview = LinkagePreview(self.document)
        self.on_close(self.preview.remove)
        self.on_close(hide(self.subject.ViewObject.claimChildren()))
        self.timer(FRAME_INTERVAL, self._tick).start()
        self._search()
        return True

    @property
    def busy(self) -> bool:
        return self.search.busy

    def accept(self) -> bool:
        """Give the improved design to the linkage in one undo step, or stay open and say why there is none."""
        if self.after is None:
            if self.busy:
                self._problem.say(translate("KinSyn", "The search is still running. Wait for it, or click Stop."))
            elif not self._problem.text():
                self._problem.say(translate("KinSyn", "There is no better design to apply yet."), problem=True)
            return False
        try:
            self._applying = True
            lines = self._macro(self.after)
            macro.run(self.document, translate("KinSyn", "Improve"), lines, self._repeatable_result, "improve")
        except Exception as error:  # noqa: BLE001 - the transaction is undone, and the panel stays to say why
            self._problem.say(reason_for(error), problem=True)
            return False
        finally:
            self._applying = False
        return super().accept()

    def document_recomputed(self) -> None:
        """Search again if the linkage was edited, so that OK cannot apply an improvement of its old shape."""
        if self.subject.Design != self._design_json and not self._applying:
            self._original = factory.design_of(self.subject) or model.planar_model(self.subject).linkage
            self._design_json, self.before = self.subject.Design, None
            self._search()

    def _build(self) -> None:
        set_title(self.form, translate("KinSyn", "Improve"), "Improve", "KinSynImprove")
        if isinstance(self._original, Design):
            text = translate("KinSyn", "Raises the worst transmission angle of '{label}', keeping close to its target.")
        else:
            text = translate("KinSyn", "Raises the worst transmission angle of '{label}', keeping close to its motion.")
        tip = translate("KinSyn", "The greatest error to allow. Unticked, it is a little above the present one.")
        field = QuantityBox("bound", "angle" if self._error_unit == "°" else "length", tip, 0)
        self._bound = OptionalSetting("max_error", translate("KinSyn", "Max. error"), tip, [field])
        self._bound.box.clicked.connect(lambda *_: self._search())
        field.valueChanged.connect(lambda *_: self._search(at_once=False) if self._bound.box.isChecked() else None)
        bound = QtWidgets.QWidget()
        lay_rows(bound, [self._bound])
        self.search = SearchBar(self)
        self.search.again.clicked.connect(lambda *_: self._search())
        self.search.changed.connect(self._show_status)
        self.search.finished.connect(self._finished)

        table = QtWidgets.QGridLayout()
        titles = translate("KinSyn", "Before"), translate("KinSyn", "After")
        self._column_heads = [QtWidgets.QRadioButton(title) for title in titles]
        self._cells = []
        for column, head in enumerate(self._column_heads, 1):
            head.setToolTip(translate("KinSyn", "Show this one in the 3D view. OK always applies the improved one."))
            head.clicked.connect(lambda *_: self._show_design())
            table.addWidget(head, 0, column, QtCore.Qt.AlignmentFlag.AlignRight)
        for row, (title, text_of) in enumerate(self._table_rows(), 1):
            table.addWidget(QtWidgets.QLabel(title), row, 0)
            for column in range(2):
                self._cells.append((QtWidgets.QLabel(), column, text_of))
                table.addWidget(self._cells[-1][0], row, column + 1, QtCore.Qt.AlignmentFlag.AlignRight)
        purpose = plain_label(text.format(label=self.subject.Label))
        lay_column(self.form, purpose, bound, self._problem, self.search, table, self._remarks, margin=2)

    def _table_rows(self) -> list[tuple[str, Callable[[Design], str]]]:
        """Return each row of the table: its title, and the function that gives its text for a design."""

        def error(value: float) -> str:
            # Rounding makes the error of an exact design read 0.
            return quantity_text(round(value, 7), self._error_unit)

        return [
            (translate("KinSyn", "Trans. angle"), lambda design: quantity_text(design.transmission_angle, "°")),
            (translate("KinSyn", "Max. error"), lambda design: error(design.error["max"])),
            (translate("KinSyn", "RMS error"), lambda design: error(design.error["rms"])),
            (translate("KinSyn", "Size"), lambda design: quantity_text(design.size, "mm")),
        ]

    def _max_error(self) -> float | None:
        return (self._bound.get() or [None])[0]

    def _search(self, at_once: bool = True) -> None:
        """Drop the last result and start a search. Without `at_once`, it waits for a pause in the typing."""
        original, bound = self._original, self._max_error()
        self.after, self._repeatable_result = None, None
        self.before = original if isinstance(original, Design) else self.before
        self._problem.say()
        self._remarks.say()
        self.search.run(lambda progress, cancel: _improve(original, bound, progress, cancel), at_once)
        self._show_outcome()

    def _tick(self) -> None:
        self.search.poll()
        self.preview.advance()
        finish_layout()

    def _finished(self, job: Job) -> None:
        """Show the answer of a search, or the reason why it failed."""
        self._problem.say()
        if job.error is not None:
            self._problem.say(reason_for(job.error), problem=True)
        else:
            self.before, result = job.answer
            self.after = next(iter(result.designs), None)
            self._repeatable_result = None if job.stopped else result
            notes = " ".join(result.notes).replace("max_error", f"“{self._bound.box.text()}”")
            if self.after is None:
                self._problem.say(notes, problem=True)
            else:
                self._remarks.say(" ".join(filter(None, [notes, self._side_effect()])))
            if not self._bound.box.isChecked() and "max_error" in result.summary:
                self._bound.fields[0].setValue(float(f"{result.summary['max_error']:.3g}"))
        self._show_outcome()

    def _side_effect(self) -> str:
        if self.subject.FollowTarget and not isinstance(self._original, Design):
            return translate("KinSyn", "After OK the linkage no longer follows its sketch.")
        return ""

    def _show_status(self) -> None:
        self.search.show_status(translate("KinSyn", "Result"), self._repeatable_result is None)

    def _show_outcome(self) -> None:
        designs = self.before, self.after
        for label, column, text_of in self._cells:
            design = designs[column]
            label.setText("–" if design is None else text_of(design))
        for head, design in zip(self._column_heads, designs):
            head.setEnabled(design is not None)
        self._column_heads[0 if self.after is None else 1].setChecked(True)
        self._show_status()
        self._show_design()

    def _show_design(self) -> None:
        design = self.after if self._column_heads[1].isChecked() else self.before
        marks = _target_marks(self.before.task) if self.before else []
        self.preview.show_target(factory.plane_of(self.subject), marks)
        self.preview.show_design(LinkageDrawing(design) if design else None)
        self.preview.bring_into_view()

    def _macro(self, design: Design) -> list[str]:
        """Return the macro lines that give `design` to the linkage, keeping its target.

        A search that ran to its end is written as a call of `ks.improve`. One that was stopped cannot be repeated, so
        its design is written out in full.
        """
        obj, original, bound = self.subject, self._original, self._max_error()
        has_task = isinstance(original, Design)
        if self._repeatable_result is not None:
            limit = "" if bound is None else f", max_error={bound!r}"
            if has_task:
                new = f"ks.improve({macro.design_source(original, None, {})}{limit}).designs[0]"
            else:
                new = f"ks.improve(ks.Linkage.from_dict({original.to_dict()!r}){limit}).designs[0].linkage"
        else:
            new = macro.design_source(design, None, {}) if has_task else repr(design.linkage.to_dict())
        references = factory.target_of(obj)
        arguments = [macro.object_source(obj), new]
        if references:
            plane = macro.placement_source(factory.plane_of(obj))
            arguments += [f"target={macro.target_source(references)}", f"placement={plane}"]
        lines = [f"ks.set_design({', '.join(arguments)})"]
        if references and not obj.FollowTarget:
            lines += [f"{macro.object_source(obj)}.FollowTarget = False", "App.ActiveDocument.recompute()"]
        return lines


def _improve(
    original: Design | Linkage, bound: float | None, progress: Callable[..., object], cancel: Callable[[], object]
) -> tuple[Design, Result]:
    """Search on the worker thread. Return the present linkage, measured against the result's task, and the result."""
    # Loading the solvers is slow enough to keep off the GUI thread.
    from ...core.solve import improve
    from ...core.synthesis.optimise.improve import own_design

    result = improve(original, bound, progress, cancel)
    return original if isinstance(original, Design) else own_design(original), result


def _error_is_angle(obj: FreeCAD.DocumentObject) -> bool:
    """Return whether the error of the linkage `obj` is an angle, and not a length.

    With no task, it is held to its tracer's path if it has a tracer, and else to the motion of its output.
    """
    task, linkage = factory.task_of(obj), model.planar_model(obj).linkage
    if isinstance(task, LinkageTask):
        return goal_of(task).unit(linkage) == "°"
    return linkage.tracer is None and all(slider.link != linkage.output for slider in linkage.sliders)


def _target_marks(task: Task | None) -> list[TargetMark]:
    """Return the marks that show a task's poses or points in the 3D view. Other targets are not drawn."""
    if not isinstance(task, LinkageTask):
        return []
    if task.target_poses:
        return view.pose_marks(task.target_poses, [])
    points = [complex(*point) for point in task.target_points]
    if len(points) > MOST_DOTS:
        return [TargetMark([*points, points[0]] if task.cyclic else points)]
    return [TargetMark(points, "dots")] if points else []
