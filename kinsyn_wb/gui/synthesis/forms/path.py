"""The form for path generation, in which a coupler point has to trace a curve or pass through points.

The target is a sketch, edges or points in the document, or a table. The table may also prescribe the input angle at
each point (the timing) and give each point a weight.
"""

from __future__ import annotations

import dataclasses
from typing import Any, Callable, ClassVar, Mapping, Sequence

import FreeCAD

from ....core.errors import TaskError
from ....core.files.tables import PointRows, Table
from ....core.numerics.tours import curve_order, looks_closed, out_of_order
from ....core.results import Design
from ....core.tasks import Limits, PathTask
from ....objects.common.placements import same_placement
from ....objects.common.references import Reference, name_of
from ....objects.planar.follow_target import lies_on_target
from ....objects.readers.paths import PathTarget, read_path
from ...qt import translate
from ...view3d.linkage_drawing import TargetMark
from ...widgets.basic import Message, button
from ...widgets.number_table import NumberColumn, NumberTable, Values
from ...widgets.units import EXACT, length_text, length_unit
from ..layouts import check_box
from ..mechanism_box import EVERY_MECHANISM
from ..target_form import SourceHints, TargetForm, weight_column

MOST_DOTS = 60  # more points than this would run together, so they are drawn as a line


class PathForm(TargetForm):
    """Builds a PathTask. A subclass with other columns passes its own `table` and `hints`."""

    task_type = "path"
    icon = "PathSynthesis"
    mechanisms: ClassVar[Sequence[str]] = EVERY_MECHANISM
    has_objectives = True

    def __init__(
        self, document: FreeCAD.Document, table: NumberTable | None = None, hints: SourceHints | None = None
    ) -> None:
        hints = hints or SourceHints(
            translate("KinSyn", "Select a sketch, some edges or some points."),
            translate("KinSyn", "Select a sketch, edges or points in the 3D view or the tree. Hold Ctrl for several."),
            translate("KinSyn", "Edit the points in a table, with timing and weights if you wish."),
            translate("KinSyn", "Take rows of x and y from the clipboard, such as cells of a spreadsheet."),
            translate("KinSyn", "Read x and y from a file or a spreadsheet, with any angle and weight."),
        )
        table = table or NumberTable(_fields(lambda *place: self._even_timing(*place)), read_points)
        super().__init__(document, table, hints)
        self._saved: PathTask | None = None  # the task that the references had, for its timing and weights
        self._default_starts: str | None = None  # a saved task may name the default, and has to stay equal to itself
        tip = translate("KinSyn", "Trace the points as a loop, which asks for a crank.")
        self._closed = check_box("closed", translate("KinSyn", "Closed: return to the first point"), tip, self._edited)
        tip = translate("KinSyn", "Sort the points along their curve, in the table.")
        self._order = button(translate("KinSyn", "Put in curve order"), tip, self._put_in_order)
        tip = translate("KinSyn", "For four-bars on a path with no timing. It may find others, but seldom better ones.")
        title = translate("KinSyn", "First guesses from the neural network")
        self.rare_settings = self._learned = check_box("learned", title, tip, self._edited)
        self.layout().addWidget(self._closed)
        self._disorder = Message("disorder")
        self._disorder.layout().addWidget(self._order)
        self.layout().addWidget(self._disorder)
        self._refresh()

    def task(self, **common: Any) -> Any:
        if self._problem:
            raise TaskError(self._problem)
        closed = self._closed.isChecked()
        common["starts"] = "learned" if self._learned.isChecked() else self._default_starts
        if self._target is not None:
            if self._saved is not None:
                return dataclasses.replace(self._saved, closed=closed, **common)
            return PathTask(self._target.points, closed, **common)
        values: Any = self._table.values()
        if not values["x"]:
            return None
        return PathTask(tuple(zip(values["x"], values["y"])), closed, values["angle"], values["weight"], **common)

    def set_task(self, task: PathTask, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> None:
        self._pick.setChecked(False)
        self._show_table(task.points, task.input_angles, task.weights, plane or FreeCAD.Placement())
        if references:
            self._read(references, plane)
        if self._target is not None and not lies_on_target(task, self._target):
            task = self._retargeted(task) or task
        self._saved = task if references else None
        self._closed.setChecked(task.closed)
        self._learned.setChecked(task.starts == "learned")
        self._default_starts = None if task.starts == "learned" else task.starts
        self._refresh()

    def marks(self) -> list[TargetMark]:
        points = [complex(*point) for point in self._points()]
        if len(points) <= MOST_DOTS and (self._target is None or self._target.loose):
            return [TargetMark(points, "dots")] if points else []
        return [TargetMark(points + points[:1] if self._closed.isChecked() else points)]

    def document_changed(self, deleted: FreeCAD.DocumentObject | None = None) -> None:
        if deleted is not None:
            self._selection = ()
            if any(obj == deleted for obj, _ in self.references):
                self._edit_in_table()
                self.notes = [translate("KinSyn", "The target was deleted, so its points are kept in the table.")]
        elif self.references:
            before, saved, closed = (self._target, self._problem), self._saved, self._closed.isChecked()
            self._read(self.references, self._asked_plane)
            changed = before != (self._target, self._problem)
            self._saved = self._retargeted(saved) if changed else saved
            if not changed or (self._target is not None and self._target.loose):
                self._closed.setChecked(closed)
            if changed:
                self._edited()

    def macro_fields(self, task: PathTask, target: str) -> Mapping[str, str]:
        reread = read_path(self.references) if self.references else None
        if reread is None or tuple(reread.points) != task.points or not same_placement(reread.plane, self.plane):
            return {}
        return {"points": f"ks.read_path({target}).points"}

    def field_titles(self) -> Mapping[str, str]:
        return {"input_angles": translate("KinSyn", "Timing"), "in_curve_order": self._order.text()}

    def describe(self, design: Design) -> str:
        if design.error["max"] < EXACT and design.defects:
            return translate("KinSyn", "Its curve meets the target exactly.")
        if design.error["max"] < EXACT:
            return translate("KinSyn", "It meets the target exactly.")
        text = translate("KinSyn", "At worst {error} {unit} from the target.")
        return text.format(error=length_text(design.error["max"]), unit=length_unit()[0])

    def _read_target(self, references: Sequence[Reference], plane: FreeCAD.Placement) -> PathTarget:
        self._saved = None
        target = read_path(references, plane)
        self._closed.setChecked(target.closed)
        return target

    def _retargeted(self, task: PathTask | None) -> PathTask | None:
        """Return a saved task moved onto the picked target as it is now."""
        if task is None or self._target is None:
            return task
        # The limits come from the panel; the old ones might not suit a curve that has just been closed.
        retargeted: PathTask = self._target.retarget(dataclasses.replace(task, limits=Limits()))
        return retargeted

    def _edit_in_table(self) -> None:
        if self._target is not None:
            saved = self._saved
            extras = (saved.input_angles, saved.weights) if saved else (None, None)
            self._show_table(saved.points if saved else self._points(), *extras, self.plane)
        self._use_table()
        self._table.start_typing()
        self._edited()

    def _loaded(self) -> None:
        """Take pasted or loaded rows as the target, and guess whether they form a closed curve."""
        self._use_table()
        rows = self._rows().as_loop()
        notes = [*self._table.notes, *rows.notes]
        self._show_table(rows.points, rows.input_angles, rows.weights, self.plane)
        self._table.notes = notes
        self._closed.setChecked(rows.closed or looks_closed(rows.points) and not out_of_order(rows.points, True))
        super()._loaded()

    def _rows(self) -> PointRows:
        values: Any = self._table.values()
        return PointRows(list(zip(values["x"], values["y"])), values.get("angle"), values.get("weight"))

    def _put_in_order(self) -> None:
        """Sort the table's points along the curve that they lie on. They keep their weights and lose any timing."""
        self._edit_in_table()
        try:
            rows = self._rows()
        except TaskError as error:
            self.refused.emit(str(error))
            return
        order = curve_order(rows.points, self._closed.isChecked())
        # Whether the points form a loop could not be told before.
        if not self._closed.isChecked() and looks_closed([rows.points[index] for index in order]):
            self._closed.setChecked(True)
            order = curve_order(rows.points, True)
        weights = rows.weights and [rows.weights[index] for index in order]
        self._show_table([rows.points[index] for index in order], None, weights, self.plane)
        self._edited()

    def _is_out_of_order(self) -> bool:
        """Return whether separate points without timing jump about instead of following a curve."""
        if self.references:
            free = self._target is not None and self._target.loose and not (self._saved and self._saved.input_angles)
        else:
            free = not self._table.isHidden() and self._table.values(finished_only=True).get("angle") is None
        return free and out_of_order(self._points(), self._closed.isChecked())

    def _show_table(self, points: Any, angles: Any, weights: Any, plane: FreeCAD.Placement) -> None:
        columns = {"x": [x for x, _ in points], "y": [y for _, y in points], "angle": angles, "weight": weights}
        self._table.set_values(columns)
        self.plane = plane
        self._use_table()

    def _use_table(self) -> None:
        self._saved = None
        super()._use_table()

    def _even_timing(self, row: int, rows: int) -> float:
        """Return a row's default input angle in degrees: even steps over a turn, or half a turn for an open path."""
        return 360 * row / rows if self._closed.isChecked() else 180 * row / max(rows - 1, 1)

    def _points(self) -> Sequence[tuple[float, float]]:
        """Return the target's points in mm, leaving out rows that the user has not finished."""
        if self.references:
            return self._target.points if self._target is not None else []
        values: Any = self._table.values(finished_only=True)
        return list(zip(values["x"], values["y"]))

    def _refresh(self) -> None:
        super()._refresh()
        self._closed.setVisible(not self._table.isHidden() or (self._target is not None and self._target.loose))
        warning = translate("KinSyn", "The points jump about.") if self._is_out_of_order() else ""
        self._disorder.say(warning, problem=True)

    def _target_in_words(self) -> str:
        assert self._target is not None
        if self._target.loose:
            text = translate("KinSyn", "{count} points from {name}, {width} × {height} {unit}")
        elif self._target.closed:
            text = translate("KinSyn", "Closed curve from {name}, {width} × {height} {unit}")
        else:
            text = translate("KinSyn", "Open curve from {name}, {width} × {height} {unit}")
        width, height = (length_text(max(values) - min(values)) for values in zip(*self._target.points))
        name, count = name_of(self.references), len(self._target.points)
        return text.format(name=name, count=count, width=width, height=height, unit=length_unit()[0])


def point_fields() -> list[NumberColumn]:
    """Return the table's columns for x and y."""
    units = translate("KinSyn", "In mm, unless you type a unit, as in: 2 in")
    return [NumberColumn("x", "x (mm)", "length", units), NumberColumn("y", "y (mm)", "length", units)]


def _fields(timing: Callable[[int, int], float]) -> list[NumberColumn]:
    """Return all the table's columns. `timing` gives the default angle of a row, from its index and their count."""
    angle = translate("KinSyn", "Prescribe the input's angle at each point, from a free start.")
    return [
        *point_fields(),
        NumberColumn("angle", translate("KinSyn", "Angle (°)"), "angle", angle, translate("KinSyn", "Timing"), timing),
        weight_column(translate("KinSyn", "Say how much each point matters.")),
    ]


def read_points(table: Table) -> tuple[Values, Sequence[str]]:
    """Return the columns of a pasted or loaded table of points, and notes on how it was read."""
    rows = table.points()
    xs, ys = zip(*rows.points)
    return {"x": xs, "y": ys, "angle": rows.input_angles, "weight": rows.weights}, rows.notes
