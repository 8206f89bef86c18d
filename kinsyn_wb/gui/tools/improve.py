"""The Improve panel: a linkage as it is, and as it could be within a bound on its error."""

from __future__ import annotations

from typing import Any, Callable, NamedTuple

import numpy as np

from ...core.results import Design, Result
from ...objects import factory
from ...objects.common import properties
from .. import macro
from ..qt import QtCore, QtWidgets, icon, plain_label, translate
from ..shell.search_bar import SearchBar
from ..shell.task_panel import TaskPanel
from ..shell.worker import Job
from ..synthesis.forms.motion import view
from ..synthesis.forms.path import MOST_DOTS
from ..synthesis.panel import FRAME
from ..view3d.linkage_drawing import Drawing, Mark
from ..view3d.preview import Preview
from ..view3d.scene import hide
from ..widgets.basic import Message, Switched, finish_layout, lay_rows, reason_for
from ..widgets.units import QuantityBox, length_text, length_unit, number_text


class _Outcome(NamedTuple):
    """`before` is the present linkage, measured against the same task as the result's design."""

    before: Design
    result: Result


class ImprovePanel(TaskPanel):
    """Searches at once, and again when the bound changes. The linkage `subject` is not touched until OK."""

    def __init__(self, subject: Any) -> None:
        super().__init__(subject.Document, subject)
        self.before: Design | None = None
        self.after: Design | None = None
        self._solved: Result | None = None  # the result on show, if a macro could find it again
        self._given: Any = factory.design_of(subject) or properties.built(subject).linkage
        self._saved = subject.Design
        self._applying = False
        self._angular = _errs_in_angle(subject)
        self._problem, self._remarks = Message("problem"), Message("remarks")
        self._build()

    def start(self) -> bool:
        if not self.show():
            return False
        self.preview = Preview(self.document)
        self.on_close(self.preview.remove)
        self.on_close(hide(self.subject.ViewObject.claimChildren()))
        self.timer(FRAME, self._tick).start()
        self._search()
        return True

    @property
    def busy(self) -> bool:
        return self.search.busy

    def accept(self) -> bool:
        if self.after is None:
            if self.busy:
                self._problem.say(translate("KinSyn", "The search is still running. Wait for it, or click Stop."))
            elif not self._problem.text():
                self._problem.say(translate("KinSyn", "There is no better design to apply yet."), problem=True)
            return False
        try:
            self._applying = True
            macro.run(self.document, translate("KinSyn", "Improve"), self._macro(self.after), self._solved, "improve")
        except Exception as error:  # noqa: BLE001 - the transaction is undone, and the panel stays to say why
            self._problem.say(reason_for(error), problem=True)
            return False
        finally:
            self._applying = False
        return super().accept()

    def document_recomputed(self) -> None:
        """OK must not put back an improvement of what the linkage no longer is."""
        if self.subject.Design != self._saved and not self._applying:
            self._given = factory.design_of(self.subject) or properties.built(self.subject).linkage
            self._saved, self.before = self.subject.Design, None
            self._search()

    def _build(self) -> None:
        self.form.setObjectName("KinSynImprove")
        self.form.setWindowTitle(translate("KinSyn", "Improve"))
        self.form.setWindowIcon(icon("Improve"))
        if isinstance(self._given, Design):
            text = translate("KinSyn", "Raises the worst transmission angle of '{label}', keeping close to its target.")
        else:
            text = translate("KinSyn", "Raises the worst transmission angle of '{label}', keeping close to its motion.")
        tip = translate("KinSyn", "The greatest error to allow. Unticked, it is a little above the present one.")
        field = QuantityBox("bound", "angle" if self._angular else "length", tip, 0)
        self._bound = Switched("max_error", translate("KinSyn", "Max. error"), tip, [field])
        self._bound.box.clicked.connect(lambda *_: self._search())
        field.valueChanged.connect(lambda *_: self._search(at_once=False) if self._bound.box.isChecked() else None)
        bound = QtWidgets.QWidget()
        lay_rows(bound, [self._bound])
        self.search = SearchBar(self)
        self.search.again.clicked.connect(lambda *_: self._search())
        self.search.changed.connect(self._show_status)
        self.search.finished.connect(self._finished)

        table = QtWidgets.QGridLayout()
        self._sides = [QtWidgets.QRadioButton(translate("KinSyn", "Before"))]
        self._sides.append(QtWidgets.QRadioButton(translate("KinSyn", "After")))
        self._cells = []
        for column, side in enumerate(self._sides, 1):
            side.setToolTip(translate("KinSyn", "Show this one in the 3D view. OK always applies the improved one."))
            side.clicked.connect(lambda *_: self._show_design())
            table.addWidget(side, 0, column, QtCore.Qt.AlignmentFlag.AlignRight)
        for row, (title, figure) in enumerate(self._figures(), 1):
            table.addWidget(QtWidgets.QLabel(title), row, 0)
            for column in range(2):
                self._cells.append((QtWidgets.QLabel(), column, figure))
                table.addWidget(self._cells[-1][0], row, column + 1, QtCore.Qt.AlignmentFlag.AlignRight)
        layout = QtWidgets.QVBoxLayout(self.form)
        layout.setContentsMargins(2, 2, 2, 2)
        for widget in (plain_label(text.format(label=self.subject.Label)), bound, self._problem, self.search):
            layout.addWidget(widget)
        layout.addLayout(table)
        layout.addWidget(self._remarks)

    def _figures(self) -> list[tuple[str, Callable[[Design], str]]]:
        def length(mm: float) -> str:
            return f"{length_text(mm)} {length_unit()[0]}"

        def error(value: float) -> str:
            return number_text(round(value, 7)) + "°" if self._angular else length(round(value, 7))

        return [
            (translate("KinSyn", "Trans. angle"), lambda design: number_text(design.transmission_angle) + "°"),
            (translate("KinSyn", "Max. error"), lambda design: error(design.error["max"])),
            (translate("KinSyn", "RMS error"), lambda design: error(design.error["rms"])),
            (translate("KinSyn", "Size"), lambda design: length(design.size)),
        ]

    def _max_error(self) -> float | None:
        return (self._bound.get() or [None])[0]

    def _search(self, at_once: bool = True) -> None:
        given, bound = self._given, self._max_error()
        self.after, self._solved = None, None
        self.before = given if isinstance(given, Design) else self.before
        self._problem.say()
        self._remarks.say()
        self.search.run(lambda progress, cancel: _improve(given, bound, progress, cancel), at_once)
        self._show_outcome()

    def _tick(self) -> None:
        self.search.watch()
        self.preview.advance()
        finish_layout()

    def _finished(self, job: Job) -> None:
        self._problem.say()
        if job.error is not None:
            self._problem.say(reason_for(job.error), problem=True)
        else:
            self.before, result = job.answer
            self.after = next(iter(result.designs), None)
            self._solved = None if job.stopped else result
            notes = " ".join(result.notes).replace("max_error", f"“{self._bound.box.text()}”")
            if self.after is None:
                self._problem.say(notes, problem=True)
            else:
                self._remarks.say(" ".join(filter(None, [notes, self._side_effect()])))
            if not self._bound.box.isChecked() and "max_error" in result.summary:
                self._bound.fields[0].setValue(float(f"{result.summary['max_error']:.3g}"))
        self._show_outcome()

    def _side_effect(self) -> str:
        if self.subject.FollowTarget and not isinstance(self._given, Design):
            return translate("KinSyn", "After OK the linkage no longer follows its sketch.")
        return ""

    def _show_status(self) -> None:
        self.search.show_status(translate("KinSyn", "Result"), self._solved is None)

    def _show_outcome(self) -> None:
        designs = self.before, self.after
        for label, column, figure in self._cells:
            design = designs[column]
            label.setText("–" if design is None else figure(design))
        for side, design in zip(self._sides, designs):
            side.setEnabled(design is not None)
        self._sides[self.after is not None].setChecked(True)
        self._show_status()
        self._show_design()

    def _show_design(self) -> None:
        design = self.after if self._sides[1].isChecked() else self.before
        self.preview.show_target(factory.plane_of(self.subject), _marks(self.before and self.before.task))
        self.preview.show_design(Drawing(design) if design else None)
        self.preview.bring_into_view()

    def _macro(self, design: Design) -> list[str]:
        obj, given, bound = self.subject, self._given, self._max_error()
        tasked = isinstance(given, Design)
        if self._solved is not None:
            old = macro.design_source(given, None, {}) if tasked else f"ks.Linkage.from_dict({given.to_dict()!r})"
            new = f"ks.improve({old}{'' if bound is None else f', max_error={bound!r}'}).designs[0]"
            new += "" if tasked else ".linkage"
        else:
            new = macro.design_source(design, None, {}) if tasked else repr(design.linkage.to_dict())
        references = factory.target_of(obj)
        arguments = [macro.object_source(obj), new]
        if references:
            plane = macro.placement_source(factory.plane_of(obj))
            arguments += [f"target={macro.target_source(references)}", f"placement={plane}"]
        lines = [f"ks.set_design({', '.join(arguments)})"]
        if references and not obj.FollowTarget:
            lines += [f"{macro.object_source(obj)}.FollowTarget = False", "App.ActiveDocument.recompute()"]
        return lines


def _improve(given: Any, bound: float | None, progress: Any, cancel: Any) -> _Outcome:
    # Loading the solvers is slow enough to keep off the GUI thread.
    from ...core.solve import improve
    from ...core.synthesis.optimise.improve import own_design

    result = improve(given, bound, progress, cancel)
    return _Outcome(given if isinstance(given, Design) else own_design(given), result)


def _errs_in_angle(obj: Any) -> bool:
    """Whether the linkage is held to the angle of its output, and not to a place."""
    task, linkage = factory.task_of(obj), properties.built(obj).linkage
    lawful = linkage.tracer is None if task is None else task.type in ("function", "quick-return", "dwell")
    return lawful and all(slider.link != linkage.output for slider in linkage.sliders)


def _marks(task: Any) -> list[Mark]:
    if hasattr(task, "poses"):
        return view.pose_marks(task.poses, [])
    if not hasattr(task, "points"):
        return []
    points = (np.array(task.points) @ (1, 1j)).tolist()
    if len(points) <= MOST_DOTS:
        return [Mark(points, "dots")]
    return [Mark(points + points[:1] * task.closed)]
