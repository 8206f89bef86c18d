"""The Parts page of Robust tolerances, on which sketches are ticked as parts and each part is given its motion.

A part turns about an axis, slides along a direction, or is fixed, and may have stops and a spring. Its outlines lie on
numbered levels, and touch only outlines on the same level. One part is the driver. A sketch can also be added to
another sketch's part, as a further outline.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Sequence

import FreeCAD

from ....core.contact.model import ContactPart
from ....core.errors import TaskError
from ....core.tasks import RobustTask
from ....core.validation import whole
from ....objects.common import properties
from ....objects.common.placements import global_placement
from ....objects.contact import sketch_outlines
from ....objects.contact.sketch_parts import SketchedSystem, is_plain_sketch
from ...qt import QtCore, QtGui, QtWidgets, named, translate
from ...widgets.basic import choices
from ..controls import TextBox, fill_box, lay_column, number_box, signals_blocked
from .tables import numbers_text, typed_numbers

Qt = QtCore.Qt
_JOINED = "joined:"  # followed by a part's name, this is the `motion` of a further sketch of that part


@dataclass
class PartRow:
    """The settings of one row of the list, which is a sketch, or a part of a task that has no sketches.

    `axis` is a point in the sketch or the name of an edge, and `direction` is an angle in degrees or the name of an
    edge. `spring` is 1 or -1 for the way that it pushes, or 0 for none. `levels` and `stops` hold the text as it was
    typed.
    """

    name: str
    sketch: FreeCAD.DocumentObject = None
    used: bool = True
    motion: str = "turn"
    axis: Any = (0.0, 0.0)
    direction: Any = 0.0
    levels: str = "0"
    start: float = 0.0
    stops: str = ""
    spring: int = 0

    @classmethod
    def of(cls, name: str, part: ContactPart) -> PartRow:
        return cls(name, motion=part.motion, start=part.start, stops=numbers_text(part.stops), spring=part.spring)


class TextEntry(TextBox):
    """A line of text that passes no key at all on to the panel."""

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        super().keyPressEvent(event)
        event.accept()


class PartsPage(QtWidgets.QWidget):
    """Lists the `rows`, edits the selected one, and emits `changed` after each edit."""

    changed = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[PartRow] = []
        self._axis_choices: list[Any] = []  # what each item of the axis box stands for
        tip = translate("KinSyn", "Tick the sketches that draw the parts. Click one to say how it moves.")
        self.list = named(QtWidgets.QListWidget(), "parts", tip)
        self.list.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Ignored)
        self.list.setMinimumHeight(4 * self.fontMetrics().height())
        self.list.currentRowChanged.connect(lambda _: self._show_row())
        self.list.itemChanged.connect(self._ticked)
        self._motion = choices("motion", translate("KinSyn", "How this part moves"), {}, self._edited)
        tip = translate("KinSyn", "What it turns about or slides along, in its own sketch")
        self._axis = choices("axis", tip, {}, self._edited)
        tip = translate("KinSyn", "A spring or a weight. Without one, the part stays where it was left.")
        self._spring = choices("spring", tip, {}, self._edited)
        tip = translate("KinSyn", "Where it begins, in degrees or mm from where it is drawn")
        self._start = number_box("start", "number", tip)
        self._start.valueChanged.connect(lambda _: self._edited())
        tip = translate("KinSyn", "Its least and greatest position, such as -5; 20")
        self._stops = TextEntry("stops", tip, translate("KinSyn", "none"))
        tip = translate("KinSyn", "Outlines touch only those on their own level. 0; 1 puts this one on two.")
        self._levels = TextEntry("level", tip)
        tip = translate("KinSyn", "The part that a motor or a hand moves")
        self._driver = choices("driver", tip, {}, self.changed.emit)
        tip = translate("KinSyn", "The positions that the driver goes to in turn, such as 90; 0")
        self._drive = TextEntry("drive", tip, translate("KinSyn", "one turn"))
        self._drive.textEdited.connect(lambda _: self.changed.emit())
        for entry in (self._stops, self._levels):
            entry.textEdited.connect(lambda _: self._edited())
        form = QtWidgets.QFormLayout()
        form.setFieldGrowthPolicy(QtWidgets.QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.setVerticalSpacing(3)
        line = QtWidgets.QFrame()
        line.setFrameShape(QtWidgets.QFrame.Shape.HLine)
        for title, widget in (
            (translate("KinSyn", "Motion"), self._motion),
            (translate("KinSyn", "Axis"), self._axis),
            (translate("KinSyn", "Spring"), self._spring),
            (translate("KinSyn", "Start"), self._start),
            (translate("KinSyn", "Stops"), self._stops),
            (translate("KinSyn", "Level"), self._levels),
            ("", line),
            (translate("KinSyn", "Driver"), self._driver),
            (translate("KinSyn", "Goes to"), self._drive),
        ):
            widget.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
            if title:
                form.addRow(title, widget)
            else:
                form.addRow(widget)
        lay_column(self, self.list, form).setStretchFactor(self.list, 1)

    @property
    def driver(self) -> str:
        return str(self._driver.currentText())

    def drive(self) -> list[float] | None:
        """Return the positions that the driver goes to in order, or None for one turn."""
        return typed_numbers(self._drive.text(), translate("KinSyn", "“Goes to”")) or None

    def list_sketches(self, document: FreeCAD.Document, picked: Sequence[FreeCAD.DocumentObject] = ()) -> None:
        """Add the document's sketches that are not listed yet, and tick the `picked` ones."""
        listed = [row.sketch for row in self.rows]
        for sketch in dict.fromkeys([*picked, *document.Objects]):
            if is_plain_sketch(sketch) and not hasattr(sketch, properties.ROLE) and sketch not in listed:
                name = sketch.Label
                while name in [row.name for row in self.rows]:
                    name += "'"
                self.rows.append(PartRow(name, sketch, False))
                self._set_used(self.rows[-1], sketch in picked)
        self._show_rows()

    def forget(self, sketch: FreeCAD.DocumentObject) -> None:
        """Remove the row of a sketch that has been deleted."""
        self.rows = [row for row in self.rows if row.sketch is None or row.sketch != sketch]
        self._show_rows()

    def show_task(self, task: RobustTask, drawing: SketchedSystem | None = None) -> None:
        """Replace the rows by the parts of a task. With a `drawing`, each of its sketches gets a row."""
        self.rows = []
        for name, part in task.parts.items():
            self.rows.append(PartRow.of(name, part))
            drawn = drawing.parts[name] if drawing else None
            for number, sketch in enumerate(dict.fromkeys(drawn.sketches) if drawn else ()):
                assert drawn is not None
                if number:
                    self.rows.append(PartRow(f"{name}, {sketch.Label}", motion=_JOINED + name))
                row = self.rows[-1]
                row.sketch, row.axis, row.direction = sketch, drawn.axis, drawn.direction
                row.levels = numbers_text([level for own, level in zip(*drawn[:2]) if own == sketch])
        self._drive.setText(numbers_text(task.drive))
        self._show_rows()
        self._driver.setCurrentIndex(self._driver.findText(task.driver))

    def description(self) -> dict[str, dict[str, Any]]:
        """Return the ticked parts by name, in the form that `ks.read_parts` takes.

        A part that has no sketch has only the fields of its motion. Raises IncompleteInput for fewer than two parts.
        """
        used = [row for row in self.rows if row.used]
        found: dict[str, dict[str, Any]] = {}
        for row in (row for row in used if not row.motion.startswith(_JOINED)):
            stops = typed_numbers(row.stops, f"{row.name}: " + translate("KinSyn", "“Stops”")) or None
            found[row.name] = {"motion": row.motion}
            if row.motion != "fixed":
                found[row.name].update(start=row.start, stops=stops, spring=row.spring)
            if row.sketch is not None:
                own = [row, *(other for other in used if other.motion == _JOINED + row.name)]
                where = f"{row.name}: " + translate("KinSyn", "“Level”")
                placed = [(part.sketch, level) for part in own for level in typed_numbers(part.levels, where) or [0]]
                found[row.name]["sketch"] = [sketch for sketch, _ in placed]
                found[row.name]["level"] = [whole(level, where, -100, 100) for _, level in placed]
                if row.motion != "fixed":
                    found[row.name].update({"axis": row.axis} if row.motion == "turn" else {"direction": row.direction})
        if len(found) < 2:
            text = translate(
                "KinSyn", "Tick the sketches of two parts or more, drawn as closed outlines, or try an example."
            )
            raise IncompleteInput(text)
        return found

    def _set_used(self, row: PartRow, used: bool) -> None:
        """Tick or untick a row.

        Parts that are drawn about one origin cannot all turn about it. So a later one takes as its axis the centre of
        its smallest circle that lies off the origin.
        """
        others = [global_placement(other.sketch).Base for other in self.rows if other.used and other is not row]
        edges = sketch_outlines.edges_for(row.sketch, "axis")
        circles = {name: edge for name, edge in edges.items() if sketch_outlines.is_circle(edge)}
        shares_origin = any(global_placement(row.sketch).Base.distanceToPoint(other) < 1e-6 for other in others)
        off_centre = {name: edge.Radius for name, edge in circles.items() if edge.Location.Length > 1e-6}
        if used and shares_origin and off_centre and not isinstance(row.axis, str):
            row.axis = min(off_centre, key=off_centre.__getitem__)
        row.used = used

    def _show_rows(self) -> None:
        current = self.list.currentRow()
        with signals_blocked(self.list):
            self.list.clear()
            for row in self.rows:
                item = QtWidgets.QListWidgetItem(row.name, self.list)
                if row.sketch is not None:
                    item.setCheckState(Qt.CheckState.Checked if row.used else Qt.CheckState.Unchecked)
            self.list.setCurrentRow(min(max(current, 0), len(self.rows) - 1))
        self._show_row()

    def _show_row(self) -> None:
        """Fill the controls from the selected row, and enable those that apply to its motion."""
        parts = [row.name for row in self.rows if row.used and not row.motion.startswith(_JOINED)]
        for other in self.rows:
            if other.motion.startswith(_JOINED) and other.motion[len(_JOINED) :] not in parts:
                other.motion = "turn"
        moving = [row.name for row in self.rows if row.used and row.motion in ("turn", "slide")]
        fill_box(self._driver, zip(moving, moving), self.driver)
        row = self.rows[self.list.currentRow()] if self.rows else PartRow("", used=False)
        motions = {
            "turn": translate("KinSyn", "Turns"),
            "slide": translate("KinSyn", "Slides"),
            "fixed": translate("KinSyn", "Is fixed"),
        }
        for name in (name for name in parts if name != row.name and row.sketch is not None):
            motions[_JOINED + name] = translate("KinSyn", "Belongs to {part}").format(part=name)
        fill_box(self._motion, motions.items(), row.motion)
        turns, moves = row.motion == "turn", row.used and row.motion in ("turn", "slide")
        forth = translate("KinSyn", "Counter-clockwise") if turns else translate("KinSyn", "Forwards")
        back = translate("KinSyn", "Clockwise") if turns else translate("KinSyn", "Backwards")
        fill_box(self._spring, [(0, translate("KinSyn", "None")), (1, forth), (-1, back)], row.spring)
        axes = _axis_choices(row) if row.sketch is not None else {None: translate("KinSyn", "As in the task")}
        self._axis_choices, own = list(axes), row.axis if turns else row.direction
        fill_box(self._axis, enumerate(axes.values()), self._axis_choices.index(own) if own in axes else 0)
        with signals_blocked(self._start):
            self._start.setValue(row.start)
        for entry, text in ((self._stops, row.stops), (self._levels, "" if row.sketch is None else row.levels)):
            if entry.text() != text:
                entry.setText(text)
        self._motion.setEnabled(row.used)
        self._axis.setEnabled(moves and row.sketch is not None)
        self._levels.setEnabled(row.used and row.sketch is not None)
        for widget in (self._spring, self._start, self._stops):
            widget.setEnabled(moves)

    def _ticked(self, item: QtWidgets.QListWidgetItem) -> None:
        self._set_used(self.rows[self.list.row(item)], item.checkState() == Qt.CheckState.Checked)
        self.list.setCurrentItem(item)
        self._show_row()
        self.changed.emit()

    def _edited(self) -> None:
        """Copy the controls into the selected row."""
        row = self.rows[self.list.currentRow()]
        if self._axis.isEnabled():
            setattr(row, "axis" if row.motion == "turn" else "direction", self._axis_choices[self._axis.currentIndex()])
        row.motion, row.spring, row.start = self._motion.currentData(), self._spring.currentData(), self._start.value()
        row.stops, row.levels = self._stops.text(), self._levels.text()
        self._show_row()
        self.changed.emit()


class IncompleteInput(TaskError):
    """The user has more to enter, and has done nothing wrong."""


def _axis_choices(row: PartRow) -> dict[Any, str]:
    """Return the axes, or for a slide the directions, that a row can choose from, each with its title."""
    found: dict[Any, str]
    if row.motion == "slide":
        found = {0.0: translate("KinSyn", "To the right"), 90.0: translate("KinSyn", "Upwards")}
        words, own, role = translate("KinSyn", "Along {edge}"), row.direction, "direction"
    else:
        found = {(0.0, 0.0): translate("KinSyn", "The sketch's origin")}
        words, own, role = translate("KinSyn", "The centre of {edge}"), row.axis, "axis"
    found.update({name: words.format(edge=name) for name in sketch_outlines.edges_for(row.sketch, role)})
    if own not in found:
        found[own] = own if isinstance(own, str) else numbers_text(own if role == "axis" else [own], 6)
    return found
