"""The input of the Robust tolerances panel, which is its Parts page and its Tolerances page together.

This module builds the Tolerances page. It turns the two pages into a `RobustTask`, and into the macro that makes that
task.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any, Mapping, Sequence

import FreeCAD

from ....core.contact.model import Range
from ....core.errors import TaskError
from ....core.tasks import RobustTask
from ....core.tasks.robust import MOST_SAMPLES
from ....objects import factory
from ....objects.contact import build, read_task, sketch_parts
from ... import macro
from ...qt import QtCore, QtWidgets, named, translate
from ...widgets.basic import Message, button
from ...widgets.table_source import TableSource
from ...widgets.units import QuantityBox
from ..controls import lay_column, side_by_side, signals_blocked
from .parts_page import PartsPage
from .tables import CheckTable, RangeTable


class RobustInputs(QtCore.QObject):
    """Holds the pages `parts` and `tolerances`, and emits `changed` after an edit on either.

    The outlines come either from sketches, which `drawn` then describes, or from a `given` task such as an example.
    """

    changed = QtCore.Signal()

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__()
        self.parts, self.tolerances = PartsPage(), QtWidgets.QWidget()
        self.ranges, self.checks = RangeTable(), CheckTable()
        self.given: RobustTask | None = None
        self.drawn: sketch_parts.SketchedSystem | None = None
        self._document = document
        self._timing: float | None = None
        # The last drawing that was read, and the parts that its sketches gave.
        self._last_reading: tuple[sketch_parts.SketchedSystem | None, Mapping[str, Any]] = (None, {})
        self._driven: list[str] = []
        self._known_ranges: dict[str, Range] = {}  # kept when an unticked sketch's rows leave the table
        tip = translate("KinSyn", "A tolerance both ways, in mm or degrees")
        self._tolerance = QuantityBox("tolerance", "number", tip, 0, 100, sketch_parts.TOLERANCE)
        self._tolerance.setSingleStep(0.01)
        tip = translate("KinSyn", "Give every parameter this tolerance")
        set_all = button(translate("KinSyn", "Set all"), tip, lambda: self.ranges.set_all(self._tolerance.value()))
        tip = translate("KinSyn", "Also grow the tolerances as far as the function allows")
        self._widen = named(QtWidgets.QCheckBox(translate("KinSyn", "Widen")), "widen", tip)
        tip = translate("KinSyn", "So many random points and corners check the first and the final ranges")
        self._samples = QuantityBox("samples", "number", tip, 10, MOST_SAMPLES, 2000)
        self._samples.setSingleStep(500)
        reading_note = Message("reading")
        source = TableSource(lambda table: reading_note.say(self.ranges.import_table(table)))
        source.refused.connect(lambda text: reading_note.say(text, problem=True))
        self.changed.connect(lambda: reading_note.say())
        tip = translate("KinSyn", "Take rows of a name and a tolerance, or lower and upper, from the clipboard")
        paste = button(translate("KinSyn", "Paste"), tip, source.paste)
        tip = translate("KinSyn", "Read rows of a name and a tolerance, or lower and upper, from a file or spreadsheet")
        load = button(translate("KinSyn", "Load…"), tip, source.load)
        editing = side_by_side(QtWidgets.QLabel("±"), self._tolerance, set_all, paste, load, stretch=(0, 1))
        samples_label = QtWidgets.QLabel("  " + translate("KinSyn", "Samples"))
        options = side_by_side(self._widen, samples_label, self._samples, stretch=(0, 0, 1))
        column = lay_column(self.tolerances, self.ranges, editing, reading_note, source, self.checks, options)
        column.setSpacing(4)
        column.setStretchFactor(self.ranges, 3)
        column.setStretchFactor(self.checks, 1)
        signals = (self.parts.changed, self.ranges.changed, self.checks.changed)
        for signal in (*signals, self._widen.toggled, self._samples.valueChanged):
            signal.connect(lambda *_: self.changed.emit())

    def load(self, task: RobustTask, drawn: sketch_parts.SketchedSystem | None = None) -> None:
        """Fill both pages from a task. With `drawn`, its outlines are read from those sketches from now on."""
        self.given = None if drawn else task
        self._timing, self._last_reading, self._driven = task.timing, (None, {}), []
        self.parts.show_task(task, drawn)
        if drawn:
            self.parts.list_sketches(self._document)
        self.ranges.show_ranges(task.parameters, bool(drawn))
        self.checks.show_checks(task.checks or (), list(task.parts))
        with signals_blocked(self._widen, self._samples):
            self._widen.setChecked(task.widen)
            self._samples.setValue(task.samples)

    def load_object(self, obj: FreeCAD.DocumentObject) -> None:
        """Fill both pages from a system in the document. If it follows its sketches, they are read again."""
        drawn = None
        with suppress(TaskError):  # with a sketch gone, the last good task is all that there is
            drawn = sketch_parts.recall(obj) if obj.FollowTarget else None
        self.load(build.stored_task(obj), drawn)

    def reread(self) -> None:
        """Forget what was read from the sketches and list any new ones, since the document has changed."""
        self._last_reading = (None, {})
        if self.given is None:
            self.parts.list_sketches(self._document)

    def task(self) -> RobustTask:
        """Return the task that the pages describe, or raise TaskError if they describe none yet.

        The tables of ranges and checks are first brought up to date with the parts.
        """
        self.drawn, described = None, self.parts.description()
        driven = [name for name, part in described.items() if part["motion"] != "fixed" and name != self.parts.driver]
        if driven != self._driven:
            self.checks.show_checks(self.checks.checks(), driven)
            self._driven = driven
        if self.given is None:
            self.drawn, moving = sketch_parts.described(described)
            parts = {name: {**part, **moving[name]} for name, part in self._outlines(self.drawn).items()}
            return RobustTask(self.ranges.ranges(), parts, self.parts.driver, **self._options())
        parts = {name: {**part.to_dict(), **described[name]} for name, part in self.given.parts.items()}
        options = {"definitions": self.given.definitions, **self._options()}
        return RobustTask(self.ranges.ranges(), parts, self.parts.driver, **options)

    def plane_and_replaced(self, subject: FreeCAD.DocumentObject) -> tuple[FreeCAD.Placement, Sequence[Any]]:
        """Return the global placement of the parts' plane, and the objects that their preview replaces."""
        solids = [] if subject is None else subject.Parts
        if self.drawn is not None:
            return self.drawn.plane(), [*solids, *self.drawn.sketches]
        return FreeCAD.Placement() if subject is None else factory.plane_of(subject), solids

    def macro_lines(self, task: RobustTask, solve: bool, subject: FreeCAD.DocumentObject | None) -> list[str]:
        """Return the macro lines that give `task`, or with `solve` its revision, to `subject` or to a new system."""
        data = {name: value for name, value in task.to_dict().items() if name not in ("type", "format")}
        lines, target = [], ""
        if self.drawn is not None:
            lines, target = [f"parts = {_macro_source(self.parts.description())}"], ", target=parts"
            data = {name: value for name, value in data.items() if name not in ("parameters", "parts")}
            data["tolerances"] = {
                name: {field: value for field, value in interval.to_dict().items() if field != "nominal"}
                for name, interval in task.parameters.items()
            }
        fields = ", ".join(f"{name}={value!a}" for name, value in data.items())
        lines.append(f"task = ks.read_parts(parts, {fields})" if target else f"task = ks.RobustTask({fields})")
        design = ("ks.solve(task)" if solve else "task") + target
        if subject is None:
            return [*lines, f"ks.make_linkage({design}, name='Mechanism')"]
        return [*lines, f"ks.set_design({macro.object_source(subject)}, {design})"]

    def _options(self) -> dict[str, Any]:
        return {
            "drive": self.parts.drive(),
            "checks": self.checks.checks(),
            "timing": self._timing,
            "samples": round(self._samples.value()),
            "widen": self._widen.isChecked(),
        }

    def _outlines(self, drawn: sketch_parts.SketchedSystem) -> Mapping[str, Any]:
        """Return the parts that the sketches draw, and list the sketches' parameters in the table of ranges.

        Reading varies every constraint in turn, which is slow, so it is repeated only when the drawing has changed.
        """
        if drawn != self._last_reading[0]:
            self._known_ranges.update(self.ranges.ranges())
            nominal, parts = read_task.read_drawing(drawn)
            ranges = read_task.ranges_for(nominal, self._tolerance.value(), None, self._known_ranges)
            self.ranges.show_ranges(ranges, True)
            self._last_reading = drawn, parts
        return self._last_reading[1]


def _macro_source(value: Any) -> str:
    """Return Python source for a description of parts. None is left out, and a list of one item becomes that item."""
    if isinstance(value, dict):
        items = [f"{name!a}: {_macro_source(item)}" for name, item in value.items() if item is not None]
        return "{" + ", ".join(items) + "}"
    if isinstance(value, list):
        return _macro_source(value[0]) if len(value) == 1 else "[" + ", ".join(map(_macro_source, value)) + "]"
    return macro.object_source(value) if sketch_parts.is_plain_sketch(value) else ascii(value)
