"""The form for nine-point path synthesis, which finds every four-bar whose coupler curve meets nine precision points.

Nine is the most that a four-bar can meet exactly, so no freedom is left for timing, weights or objectives. This is the
path form without those options, and with a gallery of the curves found.
"""

from __future__ import annotations

from typing import Any, Mapping, Sequence

import FreeCAD

from ....core.errors import TaskError
from ....core.files.tables import Table
from ....core.results import Design
from ....core.tasks import NinePointTask
from ....objects.common.references import Reference, name_of
from ...qt import translate
from ...view3d.linkage_drawing import TargetMark
from ...widgets.number_table import NumberTable, Values
from ..curve_gallery import CurveGallery
from ..target_form import SourceHints
from .path import MOST_DOTS, PathForm, point_fields, read_points

EXACT_FIT = 1e-6  # of a design's size: a larger miss is more than the solver's rounding


class NinePointForm(PathForm):
    """Builds a NinePointTask from nine picked or typed points, or from nine points along a picked curve."""

    task_type = "nine-point"
    icon = "NinePoint"
    mechanisms = ()
    has_objectives = False

    def __init__(self, document: FreeCAD.Document) -> None:
        hints = SourceHints(
            translate("KinSyn", "Select a sketch of nine points, nine vertices in their order, or a curve."),
            translate("KinSyn", "Select the points in the 3D view or the tree. Hold Ctrl for several."),
            translate("KinSyn", "Edit the nine points in a table."),
            translate("KinSyn", "Take nine rows of x and y from the clipboard, such as cells of a spreadsheet."),
            translate("KinSyn", "Read a CSV file with nine rows of x and y."),
        )
        super().__init__(document, NumberTable(point_fields(), _read_places), hints)
        self.rare_settings = None
        self.overview = self._gallery = CurveGallery(self.is_approximate)
        self._gallery.changed.connect(self.filtered)

    def task(self, **common: Any) -> NinePointTask | None:
        if self._problem:
            raise TaskError(self._problem)
        if self._target is None:
            self._table.values()  # names a cell that is no number
        points = self._points()
        if points and len(points) != 9:
            text = translate("KinSyn", "Give exactly nine points, not {count}. Path synthesis takes any number.")
            raise TaskError(text.format(count=len(points)))
        return NinePointTask(points, **common) if points else None

    def set_task(self, task: Any, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> None:
        super().set_task(task.path, references, plane)

    def marks(self) -> list[TargetMark]:
        if len(self._points()) > MOST_DOTS:
            return super().marks()
        return [TargetMark([complex(*point)], "dots", str(number)) for number, point in enumerate(self._points(), 1)]

    def show_result(self, designs: Sequence[Design], summary: Mapping[str, Any]) -> None:
        self._gallery.show_result(designs, summary)

    def admits(self, design: Design) -> bool:
        return self._gallery.admits(design)

    def is_approximate(self, design: Design) -> bool:
        return super().is_approximate(design) or design.error["max"] > EXACT_FIT * design.size

    def _points(self) -> Sequence[Any]:
        if self._target is None:
            return super()._points()
        points: Sequence[Any] = self._target.precision_points((self._saved or self._target).points)
        return points

    def _refresh(self) -> None:
        super()._refresh()
        self._closed.hide()

    def _target_in_words(self) -> str:
        if self._target.loose:
            return super()._target_in_words()
        return translate("KinSyn", "Nine points along the curve of {name}").format(name=name_of(self.references))


def _read_places(table: Table) -> tuple[Values, Sequence[str]]:
    """Read a table of points as the path form does, with a note if it has angles or weights."""
    values, notes = read_points(table)
    if values["angle"] or values["weight"]:
        notes = [*notes, translate("KinSyn", "Angles and weights are left out, since nine points leave no freedom.")]
    return values, notes
