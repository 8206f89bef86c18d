"""The form for function generation, in which the output has to follow the input by a given function.

The function is a table of pairs of input and output, or a formula in x. For a formula, the two sweeps say how far the
input and the output move over the range of x. It is fitted over the whole range, or met at Chebyshev-spaced precision
points. With a free start, the solver also chooses where the two links stand at the first target.
"""

from __future__ import annotations

from typing import Any, ClassVar, Mapping, Sequence

import FreeCAD

from .....core.errors import TaskError
from .....core.files.tables import Table
from .....core.results import Design
from .....core.tasks import FunctionTask
from ....qt import QtCore, QtWidgets, named, translate
from ....view3d.preview import LinkagePreview
from ....widgets.basic import button, choices, row
from ....widgets.formula_edit import FormulaEdit
from ....widgets.number_table import NumberColumn, NumberTable, Values
from ....widgets.units import EXACT, QuantityBox, number_text
from ...design_list import DesignColumn, standard_columns
from ...layouts import check_box, stack, tight_grid
from ...mechanism_box import EVERY_MECHANISM
from ...numeric_form import NumericForm
from ...readouts import output_text
from .view import FunctionView

FORMULA, PAIRS = range(2)
WHOLE_RANGE = 1  # in the box of precision points, where the fewest are 2


class FunctionForm(NumericForm):
    """Builds a FunctionTask. Each control of the output exists as an angle and, for a slider-crank, as a length."""

    task_type = "function"
    icon = "FunctionSynthesis"
    mechanisms: ClassVar[Sequence[str]] = EVERY_MECHANISM

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self._slides = False
        self._free_starts = {FORMULA: True, PAIRS: False}
        self._unused_start: Any = None  # a loaded task's start, which its free start overrides
        self.details = self._view = FunctionView()
        self._build_sources()
        self._build_formula()
        self._build_options()
        self._lay_out()
        self._refresh()

    def task(self, **common: Any) -> FunctionTask | None:
        self._slides = common["mechanism"] == "slider-crank"
        self._refresh()
        self._formula.complaint = ""
        try:
            fields = self._pair_fields() if self._source.currentIndex() == PAIRS else self._formula_fields()
            common.update(free_start=self._free.isChecked(), method=self._method.currentData())
            return FunctionTask(**fields, **common) if fields else None
        except TaskError as error:
            self._formula.complaint = str(error)
            raise

    def fill(self, task: FunctionTask) -> None:
        self._slides = task.mechanism == "slider-crank"
        source = FORMULA if task.pairs is None else PAIRS
        self._source.setCurrentIndex(source)
        self._free_starts[source] = bool(task.free_start)
        self._method.setCurrentIndex(self._method.findData(task.method))
        if task.pairs is not None:
            self._table.set_values(dict(zip(("input", "output"), zip(*task.pairs))))
        else:
            self._formula.setText(task.expression)
            for edit, end in zip(self._range, task.range or ()):
                edit.set_number(end)
            for boxes, values in ((self._sweeps, (task.input_sweep, task.output_sweep)), (self._starts, task.start)):
                for box, value in zip(self._in_use(boxes), values or ()):
                    box.setValue(value)
            self._points.setValue(task.precision_points or WHOLE_RANGE)
            self._unused_start = task.start if task.free_start else None
        self._refresh()

    def field_titles(self) -> Mapping[str, str]:
        return {
            "expression": translate("KinSyn", "Formula"),
            "input_sweep": translate("KinSyn", "Input sweep"),
            "output_sweep": translate("KinSyn", "Output sweep"),
            "free_start": translate("KinSyn", "Free start"),
        }

    def columns(self) -> list[DesignColumn]:
        error = DesignColumn(
            translate("KinSyn", "Max.\nerror"),
            translate("KinSyn", "The output's largest error, over the whole range or at the pairs. Click to sort."),
            lambda design: output_text(design.error["max"], self._slides),
            lambda design: max(design.error["max"], EXACT),
        )
        return [error, *standard_columns()[1:]]

    def describe(self, design: Design) -> str:
        task: Any = design.task
        if design.error["max"] < EXACT:
            return translate("KinSyn", "It meets the target exactly.") if design.sound else ""
        text = translate("KinSyn", "Rms {rms}; at worst {share}% of the travel.")
        travel = abs(task.output_sweep or task.targets[1].max() - task.targets[1].min())
        share = number_text(100 * design.error["max"] / travel, 2)
        return text.format(rms=output_text(design.error["rms"], self._slides), share=share)

    def show_design(self, design: Design | None, preview: LinkagePreview) -> None:
        self._view.show_design(design, preview)

    def _pair_fields(self) -> dict[str, Any]:
        """Return the task's keywords for a table of pairs, or none while the table is empty."""
        values: Any = self._table.values()
        if len(values["input"]) == 1:
            raise TaskError(translate("KinSyn", "One pair is too few. Add a second."))
        return {"pairs": tuple(zip(values["input"], values["output"]))} if values["input"] else {}

    def _formula_fields(self) -> dict[str, Any]:
        """Return the task's keywords for a formula, or none while it is blank."""
        if not self._formula.text().strip():
            return {}
        sweeps, start = ([box.value() for box in self._in_use(boxes)] for boxes in (self._sweeps, self._starts))
        return {
            "expression": self._formula.text(),
            "range": [edit.number() for edit in self._range],
            "input_sweep": sweeps[0],
            "output_sweep": sweeps[1],
            "start": self._unused_start if self._free.isChecked() else start,
            "precision_points": None if self._points.value() == WHOLE_RANGE else self._points.value(),
        }

    def _in_use(self, boxes: Sequence[QuantityBox]) -> tuple[QuantityBox, QuantityBox]:
        """Return the input's and the output's box, out of the input's angle, the output's angle and its length."""
        return boxes[0], boxes[2] if self._slides else boxes[1]

    def _build_sources(self) -> None:
        tip = translate("KinSyn", "Give the law as a formula, or as pairs of input and output.")
        self._source = named(QtWidgets.QComboBox(), "source", tip)
        self._source.addItems([translate("KinSyn", "Formula"), translate("KinSyn", "Pairs")])
        self._source.activated.connect(self.edited)
        self._fields = _table_fields(False)
        self._table = NumberTable(self._fields, self._read_pairs)
        self._table.changed.connect(self.edited)
        self._table.loaded.connect(self._loaded)
        self._table.refused.connect(self.refused)
        paste_tip = translate("KinSyn", "Take rows of input and output from the clipboard.")
        load_tip = translate("KinSyn", "Read a CSV file of input and output.")
        self._imports = [
            button(translate("KinSyn", "Paste"), paste_tip, self._table.paste),
            button(translate("KinSyn", "Load…"), load_tip, self._table.load_file),
        ]

    def _build_formula(self) -> None:
        tip = translate(
            "KinSyn", "A formula in x, with + - * / ^, pi, sin, log, sqrt and so on. Enter goes to a fault."
        )
        self._formula = FormulaEdit("expression", tip)
        self._formula.setPlaceholderText(translate("KinSyn", "such as log10(x) or x^1.5"))
        self._range = [
            FormulaEdit("first_x", translate("KinSyn", "The first x, such as 0 or -pi/4"), "1"),
            FormulaEdit("last_x", translate("KinSyn", "The last x, such as 2 or pi/2"), "2"),
        ]
        for edit in (self._formula, *self._range):
            edit.textEdited.connect(self.edited)
        turns = translate("KinSyn", "How far the input turns over the range. Negative is clockwise.")
        swings = translate("KinSyn", "How far the output turns over the range. Negative is clockwise.")
        slides = translate("KinSyn", "How far the slider moves over the range. Negative is backwards.")
        self._sweeps = [
            self.quantity("input_sweep", "angle", turns, 90),
            self.quantity("output_sweep", "angle", swings, 60),
            self.quantity("output_stroke", "length", slides, 50),
        ]
        angle = translate("KinSyn", "The link's angle from the ground line, at the first x")
        place = translate("KinSyn", "The slider's place along its track from the input's pivot, at the first x")
        self._starts = [
            self.quantity("input_start", "angle", angle, 45),
            self.quantity("output_start", "angle", angle, 90),
            self.quantity("output_place", "length", place, 100),
        ]

    def _build_options(self) -> None:
        tip = translate("KinSyn", "Let the links start at any angle, which fits better. Untick it to prescribe them.")
        self._free = check_box("free_start", translate("KinSyn", "Free start"), tip, self._free_start_clicked)
        tip = translate("KinSyn", "Fit the whole range, or step up to meet so many Chebyshev-spaced precision points.")
        self._points = named(QtWidgets.QSpinBox(), "precision_points", tip)
        self._points.setRange(WHOLE_RANGE, 100)
        self._points.setSpecialValueText(translate("KinSyn", "Whole range"))
        self._points.setSuffix(" " + translate("KinSyn", "Chebyshev"))
        self._points.valueChanged.connect(self.edited)
        tip = translate("KinSyn", "Make the largest error least, or the sum of the squared errors.")
        methods = {"minimax": translate("KinSyn", "Minimax"), "least-squares": translate("KinSyn", "Least squares")}
        self._method = choices("method", tip, methods, self.edited)

    def _lay_out(self) -> None:
        self._numbers = QtWidgets.QWidget()
        grid = tight_grid(self._numbers, spacing=3)
        rows: list[Any] = [
            (translate("KinSyn", "x from"), translate("KinSyn", "to"), self._range),
            (translate("KinSyn", "Input sweep"), translate("KinSyn", "Output sweep"), self._sweeps),
            (translate("KinSyn", "Input start"), translate("KinSyn", "Output start"), self._starts),
        ]
        for index, (left, right, boxes) in enumerate(rows):
            labels = [QtWidgets.QLabel(left), QtWidgets.QLabel(right)]
            for column, widget in zip((0, 2, 1, 3, 3), [*labels, *boxes]):
                grid.addWidget(widget, index, column)
        self._start_labels = labels
        grid.setColumnStretch(1, 1)
        grid.setColumnStretch(3, 1)

        top, options = row(self._source), row(self._free)
        for line, widgets in ((top, [self._formula, *self._imports]), (options, [self._points, self._method])):
            for widget in widgets:
                widget.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
                line.addWidget(widget, 1)
        stack(self, top, self._numbers, self._table, options, spacing=3)

    def _refresh(self) -> None:
        """Show the controls that suit the source of the function, the kind of output and the start."""
        source = self._source.currentIndex()
        free = self._free_starts[source]
        self._free.setChecked(free)
        for widget in (self._formula, self._numbers, self._points):
            widget.setVisible(source == FORMULA)
        for widget in (self._table, *self._imports):
            widget.setVisible(source == PAIRS)
        shown = [*self._in_use(self._sweeps), *(() if free else (*self._start_labels, *self._in_use(self._starts)))]
        for widget in (*self._sweeps, *self._starts, *self._start_labels):
            widget.setVisible(widget in shown)
        # The table reads its columns from this list, so its cells are kept.
        self._fields[:] = _table_fields(self._slides)
        self._table.grid.model().headerDataChanged.emit(QtCore.Qt.Orientation.Horizontal, 0, len(self._fields) - 1)

    def _free_start_clicked(self) -> None:
        self._free_starts[self._source.currentIndex()] = self._free.isChecked()
        self.edited()

    def _loaded(self) -> None:
        self.notes = self._table.notes
        self.changed.emit()

    def _read_pairs(self, table: Table) -> tuple[Values, Sequence[str]]:
        selection = table.pairs(self._slides)
        return dict(selection.values), selection.notes


def _table_fields(slides: bool) -> list[NumberColumn]:
    """Return the columns of the table of pairs. The output is a length if it `slides`."""
    angle = translate("KinSyn", "The link's angle from the ground line, counter-clockwise")
    place = translate("KinSyn", "The slider's place along its track, from the input's pivot")
    turning = NumberColumn("output", translate("KinSyn", "Output (°)"), "angle", angle)
    sliding = NumberColumn("output", translate("KinSyn", "Output (mm)"), "length", place)
    return [NumberColumn("input", translate("KinSyn", "Input (°)"), "angle", angle), sliding if slides else turning]
