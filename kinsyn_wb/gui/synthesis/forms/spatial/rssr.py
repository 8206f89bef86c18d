"""The form for an RSSR linkage: two skew shafts whose arms are joined by a rod with a ball at each end.

It is the function form with a table of the two shafts above it. A shaft is six numbers: a point on it in mm, and the
direction about which a positive turn is right-handed. The user types the shafts, or picks edges, faces or axes.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any, Sequence

import FreeCAD
import FreeCADGui

from .....core.errors import TaskError
from .....core.files.columns import Column
from .....core.files.tables import Table
from .....core.judge.spatial import RSSR_ANGLE, rssr_structural_error
from .....core.spatial.model import SHAFT, XYZ
from .....core.tasks import RssrTask
from .....objects.common.references import Reference
from .....objects.spatial.targets import read_shaft, reversed_shaft, shaft_like, single
from ....qt import QtWidgets, translate
from ....view3d.linkage_drawing import TargetMark
from ....view3d.spatial_preview import shaft_marks
from ....widgets.basic import button, row
from ....widgets.number_table import NumberColumn, NumberTable, Values
from ...limits.spatial import SpatialLimitsBox
from ..function.form import PAIRS, FunctionForm
from ..function.view import plot_error
from .base import SpatialForm

# The shafts shown at first, each a point in mm and a direction.
_START = ((0.0, 0.0, 0.0, 0.0, 0.0, 1.0), (80.0, 0.0, 50.0, 0.0, 1.0, 0.0))


class RssrForm(SpatialForm, FunctionForm):
    """Builds an RssrTask from the shafts and the input-output function.

    The table always holds the shafts. The mechanism follows their geometry if both were picked and not edited since.
    """

    task_type = "rssr"
    icon = "SkewShafts"
    mechanisms = ()

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self.details = self._view.chart
        self._free_starts[PAIRS] = True
        self._picked: list[Reference | None] = [None, None]
        self._names = translate("KinSyn", "Input"), translate("KinSyn", "Output")
        point = translate("KinSyn", "A point on the shaft, in mm unless you type a unit")
        way = translate("KinSyn", "The shaft's direction. A positive turn is right-handed about it.")
        fields = [
            NumberColumn(name, name, *(("length", point) if name in XYZ else ("number", way)), digits=3)
            for name in SHAFT
        ]
        self._shafts = NumberTable(fields, partial(_read_shafts, fields), self._names)
        self._shafts.fit_columns()
        self._shafts.grid.setObjectName("shafts")
        self._shafts.changed.connect(self._typed)
        self._shafts.loaded.connect(self._typed)
        self._shafts.refused.connect(self.refused)
        self._show(_START)
        pick = translate("KinSyn", "Select a straight edge, a circular edge, a cylindrical face or a datum axis.")
        reverse = translate("KinSyn", "Make this shaft turn the other way.")
        self._picks, buttons = [], []
        for index, text in enumerate((translate("KinSyn", "Pick input"), translate("KinSyn", "Pick output"))):
            self._picks.append(button(text, pick, partial(self._start_picking, index)))
            self._picks[-1].setCheckable(True)
            self._picks[-1].setSizePolicy(QtWidgets.QSizePolicy.Policy.Expanding, QtWidgets.QSizePolicy.Policy.Fixed)
            buttons += [self._picks[-1], button(translate("KinSyn", "Flip"), reverse, partial(self._reverse, index))]
            buttons[-1].setObjectName(f"flip_{index + 1}")
        self.layout().insertLayout(0, row(*buttons))
        self.layout().insertWidget(1, self._shafts)
        self._refresh()

    def task(self, **common: Any) -> Any:
        shafts, function = self._rows(False), super().task(mechanism="four-bar")
        if function is None:
            return None
        sweeps = function.input_sweep, function.output_sweep
        return RssrTask(shafts, function.pairs, function.expression, function.range, *sweeps, function.method, **common)

    def set_task(self, task: RssrTask, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> None:
        super().set_task(task.law, (), plane)
        self._picked = [*single(references), None, None][:2]
        self._pick_shaft(None)
        self._show(task.shafts)
        self._reread()

    def marks(self) -> list[TargetMark]:
        return shaft_marks(self._rows(), self._names)

    def limits_box(self) -> SpatialLimitsBox:
        titles = translate("KinSyn", "Input ball"), translate("KinSyn", "Output ball")
        tip = translate("KinSyn", "Keep it in a box at the first position. The rows are two opposite corners.")
        limits = SpatialLimitsBox(RSSR_ANGLE, titles, tip, in_body_frame=False)
        limits.use_only(("crank", "min_transmission_angle", "max_link_ratio", "link_length", "arm_box", "moving_box"))
        return limits

    def begin(self, selection: Sequence[Reference]) -> None:
        self._pick_shaft(0 if self.document.Objects else None)
        self._take_shafts(single(selection))

    def selection_changed(self, selection: Sequence[Reference]) -> None:
        try:
            if self._take_shafts(single(selection), strict=True):
                self.edited()
        except TaskError as error:
            self.refused.emit(str(error))

    def document_changed(self, deleted: FreeCAD.DocumentObject | None = None) -> None:
        before = self._rows(), self.references
        self._picked = [None if pick and pick[0] == deleted else pick for pick in self._picked]
        self._reread()
        if before != (self._rows(), self.references):
            self.edited()

    def describe(self, design: Any) -> str:
        return super().describe(replace(design, task=design.task.law))

    def show_design(self, design: Any, preview: Any) -> None:
        if design is None:
            self._view.chart.plot(None)
        else:
            places, errors = rssr_structural_error(design.mechanism, design.task)
            self._view.chart.plot(partial(plot_error, design.task.law, places, errors))

    def _refresh(self) -> None:
        super()._refresh()
        self._free.hide()
        self._points.hide()
        tip = translate("KinSyn", "The shaft's turn, right-handed about its direction. Only the differences count.")
        self._fields[:] = [field._replace(tooltip=tip) for field in self._fields]

    def _rows(self, finished_only: bool = True) -> list[Any]:
        return list(zip(*self._shafts.values(finished_only).values()))  # type: ignore[arg-type]

    def _two_shafts(self) -> list[Any]:
        """Return the table's shafts, with a default for any that is not yet filled in."""
        return [*self._rows(), *_START[len(self._rows()) :]][:2]

    def _show(self, shafts: Sequence[Sequence[float]]) -> None:
        """Put the shafts in the table, and follow their geometry if both were picked."""
        self._shafts.set_values(dict(zip(SHAFT, zip(*shafts))))
        self._shown = list(shafts)
        self.references = list(filter(None, self._picked)) if all(self._picked) else []

    def _pick_shaft(self, shaft: int | None) -> None:
        """Let the next selection give the input's shaft (0), the output's (1), or neither (None)."""
        self._picking_shaft, self.holds_camera = shaft, shaft is not None
        for index, pick in enumerate(self._picks):
            pick.setChecked(index == shaft)

    def _start_picking(self, shaft: int) -> None:
        self._pick_shaft(None if shaft == self._picking_shaft else shaft)
        FreeCADGui.Selection.clearSelection(self.document.Name)

    def _take_shafts(self, selection: Sequence[Reference], strict: bool = False) -> bool:
        """Give the selection to the shaft being picked, and go on to the output's if that was never picked.

        Return whether any was taken. What is no shaft is skipped, or raises TaskError if `strict`.
        """
        shafts, taken = self._two_shafts(), False
        for reference in selection:
            if self._picking_shaft is not None and reference not in self._picked:
                try:
                    shafts[self._picking_shaft] = read_shaft(reference, self.plane)
                except TaskError:
                    if strict:
                        raise
                    continue
                self._picked[self._picking_shaft], taken = reference, True
                self._show(shafts)
                self._pick_shaft(1 if self._picked[1] is None else None)
        return taken

    def _reread(self) -> None:
        """Read the picked shafts from the document again, keeping the sense in which each turns."""
        shafts = self._two_shafts()
        for index, reference in enumerate(self._picked):
            try:
                if reference:
                    shafts[index] = shaft_like(read_shaft(reference, self.plane), shafts[index])
            except TaskError:
                self._picked[index] = None  # the table keeps it as it was
        if any(self._picked) or self.references:
            self._show(shafts)

    def _reverse(self, shaft: int) -> None:
        self._show([reversed_shaft(axis) if index == shaft else axis for index, axis in enumerate(self._two_shafts())])
        self.edited()

    def _typed(self) -> None:
        """Stop following the geometry of any shaft whose row the user has changed."""
        rows = self._rows()
        self._picked = [pick if shown in rows else None for pick, shown in zip(self._picked, self._shown)]
        self.references = self.references if all(self._picked) else []
        self._pick_shaft(None)
        self.edited()


def _read_shafts(fields: Sequence[NumberColumn], table: Table) -> tuple[Values, Sequence[str]]:
    selection = table.select([Column(field.name, field.kind) for field in fields])
    return dict(selection.values), selection.notes
