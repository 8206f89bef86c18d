"""The panel in which the user gives roles to the joints and bars of a sketch.

The roles are the fields of `Marks`: ground, sliders, rigid groups, input, tracer and output. A field that the user has
not set is guessed. After each click, `core.sketch` examines the marked sketch, and the panel shows its mobility with
either its motion or the fault that stops it from moving.
"""

from __future__ import annotations

from functools import partial

import FreeCAD
import FreeCADGui

from ....core.errors import TaskError
from ....core.linkage.model import GROUND
from ....core.sketch.default_marks import guess_marks
from ....core.sketch.diagnosis import Diagnosis, diagnose
from ....core.sketch.joints_and_bars import BarSketch, DrawingError
from ....core.sketch.marks import Marks, carried_over, snapshot
from ....core.structure.inversions import kind_of
from ....objects.common import children
from ....objects.common.placements import global_placement
from ....objects.common.references import is_sketch
from ....objects.planar import sketch_marks
from ....objects.readers import sketch_bars
from ... import macro
from ...qt import QtCore, QtWidgets, named, plain_label, translate
from ...shell.task_panel import TaskPanel
from ...synthesis.panel import FRAME_INTERVAL
from ...view3d.preview import LinkagePreview
from ...view3d.scene import hide
from ...widgets.basic import Message, button, choices, embolden, heading
from ..controls import fill_box, lay_column, set_title, side_by_side
from .mark_tool import MarkTool, tool_hints, tool_titles
from .view import SketchPicker, bounding_points, draw_fault, draw_marks, moving_drawing


def sketches_of(document: FreeCAD.Document) -> list[FreeCAD.DocumentObject]:
    """Return the user's own sketches, which leaves out the skeleton sketches that belong to linkages."""
    return [obj for obj in document.Objects if is_sketch(obj) and not hasattr(obj, children.ROLE)]


class FromSketchPanel(TaskPanel):
    """Makes a linkage from a sketch of `document`, or changes the marks of the linkage `subject`.

    `bars` holds the joints and bars that were read from `sketch`, and `diagnosis` what is known of them under the
    present `marks`. Both are None while the sketch cannot be read.
    """

    def __init__(self, document: FreeCAD.Document, subject: FreeCAD.DocumentObject | None = None) -> None:
        super().__init__(document, subject)
        self.sketch: FreeCAD.DocumentObject = None
        self.bars: BarSketch | None = None
        self.marks = Marks()
        self.diagnosis: Diagnosis | None = None
        self.tool = MarkTool("ground")
        self._set_by_user: set[str] = set()  # the fields of the marks that are not guesses
        self._build()

    def start(self, sketch: FreeCAD.DocumentObject) -> bool:
        """Show the panel for `sketch`. Return False if it could not be shown."""
        if not self.show():
            return False
        self.preview = LinkagePreview(self.document)
        self.on_close(self.preview.remove)
        self._layer = self.preview.overlay.layer()
        self.picker = SketchPicker(self.document, self._is_clickable, self.click)
        self.picker.start()
        self.on_close(self.picker.stop)
        self._reread_timer = self.timer(0, self._read_sketch, single_shot=True)
        self.timer(FRAME_INTERVAL, self.preview.advance).start()
        if self.subject is not None:
            self.on_close(hide(self.subject.ViewObject.claimChildren()))
        self._use_sketch(sketch)
        return True

    def click(self, name: str) -> None:
        """Apply the present tool to the joint or line called `name`."""
        if self.bars is None or not self._is_clickable(name):
            return
        value = self.tool.click(self.bars, self.marks, name)
        if self.tool.pending is None:
            self.marks = self.marks._replace(**{self.tool.field: value})
            self._set_by_user.add(self.tool.field)
            self._examine()
        else:
            self._draw()

    def accept(self) -> bool:
        """Make or update the linkage in one undo step. If the sketch has a fault, stay open and point at it."""
        if self.diagnosis is None or self.diagnosis.fault is not None:
            self._read_sketch()  # which points at the fault again
            return False
        sketch = macro.object_source(self.sketch)
        arguments = [sketch, *(f"{name}={value!r}" for name, value in self.marks._asdict().items())]
        if self.subject is not None:
            arguments.append(f"update={macro.object_source(self.subject)}")
        # Left showing, the sketch would stand still in front of the moving links.
        lines = [f"ks.linkage_from_sketch({', '.join(arguments)})", f"{sketch}.Visibility = False"]
        try:
            if not self._is_unchanged():
                macro.run(self.document, self.form.windowTitle(), lines)
        except TaskError as error:
            self._problem.say(str(error), problem=True)
            return False
        FreeCADGui.Selection.clearSelection(self.document.Name)
        return super().accept()

    def object_deleted(self, obj: FreeCAD.DocumentObject) -> None:
        if obj == self.sketch:
            self.close()

    def document_recomputed(self) -> None:
        self._reread_timer.start()

    def _is_unchanged(self) -> bool:
        """Return whether `subject` already follows this sketch with these marks, so that OK has nothing to do."""
        obj = self.subject
        if obj is None or self.bars is None or not obj.FollowTarget or sketch_marks.sketch_of(obj) != self.sketch:
            return False
        return bool(obj.Marks == sketch_marks.marks_text(self.bars, self.marks))

    def _build(self) -> None:
        set_title(self.form, translate("KinSyn", "Linkage from sketch"), "FromSketch", "KinSynFromSketch")
        tip = translate("KinSyn", "The sketch whose lines are the bars")
        self._sketches = choices("sketch", tip, {}, self._sketch_chosen)
        tip = translate("KinSyn", "Forget your marks, and guess them from the sketch's constraints and construction.")
        again = button(translate("KinSyn", "Guess again"), tip, self._guess_again)
        top = side_by_side(heading(translate("KinSyn", "Bars")), self._sketches, again, stretch=(0, 1))

        tools = QtWidgets.QGridLayout()
        for index, (field, title) in enumerate(tool_titles().items()):
            tool = button(title, tool_hints()[field], partial(self._choose_tool, field))
            tool.setCheckable(True)
            tool.setAutoExclusive(True)
            tool.toggled.connect(partial(embolden, tool))  # some themes do not show that a button is down
            tool.setChecked(field == self.tool.field)
            tool.setSizePolicy(QtWidgets.QSizePolicy.Policy.Expanding, QtWidgets.QSizePolicy.Policy.Fixed)
            tools.addWidget(tool, *divmod(index, 3))
        self._hint = plain_label()
        self._hint.setAlignment(QtCore.Qt.AlignmentFlag.AlignTop)
        self._hint.setMinimumHeight(2 * self._hint.fontMetrics().lineSpacing())

        self.list = QtWidgets.QTreeWidget()
        self.list.setToolTip(translate("KinSyn", "Click a row to mark it, as you would in the 3D view."))
        self.list.setHeaderLabels([translate("KinSyn", "Joint or line"), translate("KinSyn", "Role")])
        self.list.setRootIsDecorated(False)
        self.list.setFixedHeight(15 * self.list.fontMetrics().lineSpacing() + 12)
        self.list.itemClicked.connect(lambda item, *_: self.click(item.text(0)))
        self._mobility = named(heading(""), "mobility")
        self._problem, self._remarks = Message("problem"), Message("remarks")
        tip = translate("KinSyn", "Move the linkage over the sketch, once it has a mobility of 1.")
        self._motion_box = QtWidgets.QCheckBox(translate("KinSyn", "Show the motion"))
        self._motion_box.setToolTip(tip)
        self._motion_box.setChecked(True)
        self._motion_box.toggled.connect(lambda *_: self._show_motion())

        findings = self._mobility, self._problem, self._remarks
        lay_column(self.form, top, tools, self._hint, self.list, self._motion_box, *findings, margin=2).setSpacing(4)

    def _is_clickable(self, name: str) -> bool:
        return self.bars is not None and self.tool.accepts(self.bars, name)

    def _choose_tool(self, field: str) -> None:
        self.tool = MarkTool(field)
        self._draw()

    def _guess_again(self) -> None:
        self._set_by_user.clear()
        self._examine()

    def _sketch_chosen(self) -> None:
        self._use_sketch(self.document.getObject(self._sketches.currentData()))

    def _use_sketch(self, sketch: FreeCAD.DocumentObject) -> None:
        """Turn to another sketch, and bring it into view."""
        self.sketch, self.bars, self._set_by_user = sketch or self.sketch, None, set()
        self._read_sketch(recall=self.subject is not None and sketch_marks.sketch_of(self.subject) == self.sketch)
        if self.bars is not None:
            swept = self.preview.drawing.extent() if self.preview.drawing else ()
            self.preview.overlay.bring_into_view([*bounding_points(self.bars), *swept])

    def _read_sketch(self, recall: bool = False) -> None:
        """Read the sketch again, keeping the marks that still apply. With `recall`, take the marks from `subject`."""
        fill_box(self._sketches, [(obj.Name, obj.Label) for obj in sketches_of(self.document)], self.sketch.Name)
        self.preview.overlay.place(global_placement(self.sketch))
        before, self.bars, self.diagnosis = self.bars, None, None
        try:
            bars = sketch_bars.read_bars(self.sketch)
            if recall:
                self.marks, self._set_by_user = sketch_marks.recall(self.subject, bars)[0], set(Marks._fields)
            elif before is not None:
                self.marks = carried_over(self.marks, snapshot(before), bars)[0]
            else:
                self._set_by_user.clear()
        except TaskError as error:
            self._show(error)
        else:
            self.bars = bars
            self._examine()
        self.picker.set_sketch(self.bars, self.preview.overlay.plane)

    def _examine(self) -> None:
        """Guess the marks that the user has not set, and find out whether the marked sketch moves."""
        if self.bars is not None:
            self.tool.pending = None
            self.marks = guess_marks(self.bars, {name: getattr(self.marks, name) for name in self._set_by_user})
            self.diagnosis = diagnose(self.bars, self.marks)
            self._show(self.diagnosis.fault)

    def _show(self, fault: TaskError | None) -> None:
        """Show the mobility and any fault, and select the sketch's elements that cause the fault."""
        count = self.diagnosis.mobility.freedom if self.diagnosis and self.diagnosis.mobility else "–"
        self._mobility.setText(translate("KinSyn", "Mobility: {count}").format(count=count))
        self._problem.say(str(fault or ""), problem=True)
        self._remarks.say(" ".join(self._describe()))
        self._show_motion()
        FreeCADGui.Selection.clearSelection(self.document.Name)
        if isinstance(fault, DrawingError):
            for element in sketch_bars.subelements_at(self.sketch, fault.culprit):
                FreeCADGui.Selection.addSelection(self.sketch, element)
            if self.bars is None:
                draw_fault(self._layer, None, fault.culprit)

    def _show_motion(self) -> None:
        motion = self.diagnosis.motion if self.diagnosis and self._motion_box.isChecked() else None
        self.preview.show_design(moving_drawing(motion) if motion else None)
        self._draw()

    def _draw(self) -> None:
        """Draw the marks in the 3D view, and list the joints and lines that the present tool accepts."""
        self._hint.setText(self.tool.hint())
        self._layer.clear()
        roles = {}
        if self.bars is not None and self.diagnosis is not None:
            faint = self.preview.drawing is not None
            draw_marks(self._layer, self.bars, self.marks, self.diagnosis, faint, self.tool.pending)
            names = [name for name in (*self.bars.pins, *self.bars.lines) if self._is_clickable(name)]
            roles = {name: _describe_roles(name, self.bars, self.marks, self.diagnosis) for name in names}
        # The rows are reused, since one of them may be in the middle of its click.
        while self.list.topLevelItemCount() < len(roles):
            self.list.addTopLevelItem(QtWidgets.QTreeWidgetItem())
        rows = list(roles.items())
        for index in range(self.list.topLevelItemCount()):
            item = self.list.topLevelItem(index)
            item.setHidden(index >= len(rows))
            for column, text in enumerate(rows[index] if index < len(rows) else ("", "")):
                item.setText(column, text)
        self.list.clearSelection()

    def _describe(self) -> list[str]:
        """Return sentences on the kind of linkage, its input's travel, and anything unusual in its mobility."""
        if self.diagnosis is None or self.diagnosis.mobility is None:
            return []
        bodies, mobility, motion = self.diagnosis.bodies, self.diagnosis.mobility, self.diagnosis.motion
        words = []
        if motion is not None:
            kind = kind_of(motion.linkage, bool(motion.turns_fully))
            kind = kind[0].upper() + kind[1:]
            fully = translate("KinSyn", "{kind}. The input, {bar}, turns fully.")
            rocks = translate("KinSyn", "{kind}. The input, {bar}, swings through {angle:.0f}°.")
            travel = motion.upper - motion.lower
            words.append((fully if motion.turns_fully else rocks).format(kind=kind, bar=self.marks.input, angle=travel))
            if mobility.locked:
                still = ", ".join(bodies.parts(*mobility.locked))
                words.append(translate("KinSyn", "These never move: {bars}.").format(bars=still))
        if mobility.freedom and mobility.gruebler != mobility.freedom:
            text = translate("KinSyn", "Gruebler's count is {count}, but some links only repeat what others hold.")
            words.append(text.format(count=mobility.gruebler))
        if self.subject is not None and not self.subject.FollowTarget:
            words.append(translate("KinSyn", "OK replaces the dimensions that you set with those of the sketch."))
        return words


def _describe_roles(name: str, bars: BarSketch, marks: Marks, diagnosis: Diagnosis) -> str:
    """Return the roles of a joint or a line in words, for the list."""
    words = tool_titles()
    link = diagnosis.bodies.owners.get(name)
    roles = [words["ground"]] if name in marks.ground or link == GROUND else []
    roles += [words[field] for field in ("input", "tracer", "output") if getattr(marks, field) == name]
    for joint, track in marks.sliders:
        if joint == name:
            along = track if isinstance(track, str) else f"{track:g}°"
            roles.append(translate("KinSyn", "Slides along {track}").format(track=along))
        elif track == name:
            roles.append(translate("KinSyn", "Track of {joint}").format(joint=joint))
    same_link = [bar for bar in diagnosis.bodies.parts(link) if bar != name] if link and link != GROUND else []
    if same_link:
        roles.append(translate("KinSyn", "Rigid with {bars}").format(bars=", ".join(same_link)))
    if name in bars.lines and bars.lines[name].construction and not roles:
        roles.append(translate("KinSyn", "Construction"))
    return "; ".join(roles)
