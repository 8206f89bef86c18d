"""The controls for one body's poses in space, which are picked as placed objects or held in a table.

The table shows each rotation as yaw, pitch and roll, as Euler angles or as a quaternion, as the user chooses. The task
always gets quaternions.
"""

from __future__ import annotations

from typing import Any, Sequence

import FreeCAD

from .....core.errors import TaskError
from .....core.files.poses import CONVENTIONS, as_quaternions, from_quaternions, pose_rows
from .....core.files.tables import Table
from .....core.spatial.model import XYZ
from .....objects.common.references import Reference
from .....objects.spatial.targets import SpatialTarget, read_placements, rows_like
from ....qt import translate
from ....widgets.basic import choices
from ....widgets.number_table import NumberColumn, NumberTable, Values
from ...target_form import PosesForm, SourceHints


class PoseSource(PosesForm):
    """A part of the guidance form. Each row ends with a quaternion, after x, y and z in mm if the body is `placed`."""

    def __init__(self, document: FreeCAD.Document, placed: bool) -> None:
        self._placed, self._convention = placed, next(iter(CONVENTIONS))
        self._fields = self._columns()
        hints = SourceHints(
            translate("KinSyn", "Select placed copies of a part, or coordinate systems, in their order."),
            translate("KinSyn", "Select one object for each pose, in the 3D view or the tree. Hold Ctrl for several."),
            translate("KinSyn", "Edit the poses in a table."),
            translate("KinSyn", "Take rows from the clipboard. A header may name the convention."),
            translate("KinSyn", "Read a CSV file. A header may name the convention."),
        )
        super().__init__(document, NumberTable(self._fields, self._read_table), hints)
        self._exact: tuple[Any, Any] = ([], [])  # what the table was last filled with, and the rows behind that
        tip = translate(
            "KinSyn", "How the table gives a rotation. Choose it before you paste; a change converts the rows."
        )
        titles = (
            translate("KinSyn", "Yaw, pitch, roll"),
            translate("KinSyn", "Euler"),
            translate("KinSyn", "Quaternion"),
        )
        named = {name: f"{title}: {kind.formula}" for title, (name, kind) in zip(titles, CONVENTIONS.items())}
        self._conventions = choices("convention", tip, named, self._choose_convention)
        self.layout().insertWidget(1, self._conventions)
        self._table.fit_columns()
        self._planes.hide()
        self._refresh()

    @property
    def part(self) -> FreeCAD.DocumentObject | None:
        """The picked part, if it has a shape."""
        return self._target.part if self._target is not None else None

    def rows(self, finished_only: bool = False) -> Any:
        """Return the poses. A bad target raises TaskError, unless `finished_only` asks for what there is.

        While the table is unedited, the rows that filled it come back as they were, without the rounding of a
        conversion.
        """
        try:
            if self._problem:
                raise TaskError(self._problem)
            shown = list(zip(*self._table.values(finished_only).values()))  # type: ignore[arg-type]
            return self._exact[1] if shown == self._exact[0] else as_quaternions(shown, self._convention)
        except TaskError:
            if finished_only:
                return []
            raise

    def set_rows(
        self, rows: Sequence[Sequence[float]], references: Sequence[Reference], plane: FreeCAD.Placement
    ) -> None:
        """Show a saved task's poses, and follow `references` if there are any."""
        self.plane = plane
        self._fill(rows)
        self._use_table()
        if references:
            self._read(references, plane)
        self._refresh()

    def _columns(self) -> list[NumberColumn]:
        place = translate("KinSyn", "The body's origin, in mm unless you type a unit, as in: 2 in")
        convention = CONVENTIONS[self._convention]
        turn = translate("KinSyn", "In degrees: {formula}") if convention.axes else "{formula}"
        tip = turn.format(formula=convention.formula)
        rotation = [NumberColumn(field.name, field.name, field.kind, tip, digits=3) for field in convention.columns]
        origin = [NumberColumn(name, name, "length", place, digits=4) for name in XYZ]
        return origin + rotation if self._placed else rotation

    def _values(self, rows: Sequence[Sequence[float]]) -> Values:
        return dict(zip((field.name for field in self._fields), zip(*rows)))

    def _fill(self, rows: Sequence[Sequence[float]]) -> None:
        self._exact = from_quaternions(rows, self._convention), rows
        self._table.set_values(self._values(self._exact[0]))

    def _convert(self, convention: str, rows: Sequence[Sequence[float]]) -> None:
        """Change the table's columns to another convention, and fill it with `rows`."""
        self._convention = convention
        self._conventions.setCurrentIndex(self._conventions.findData(convention))
        # The table reads its columns from this list.
        self._fields[:] = self._columns()
        self._fill(rows)

    def _choose_convention(self) -> None:
        try:
            self._convert(self._conventions.currentData(), [] if self._problem else self.rows())
        except TaskError as error:
            self._conventions.setCurrentIndex(self._conventions.findData(self._convention))
            self.refused.emit(str(error))

    def _read_table(self, table: Table) -> tuple[Values, Sequence[str]]:
        rows, convention, notes = pose_rows(table, self._convention, self._placed)
        if convention != self._convention:
            self._convert(convention, self.rows(finished_only=True))
        return self._values(rows), notes

    def _read_target(self, references: Sequence[Reference], plane: FreeCAD.Placement) -> SpatialTarget:
        target = read_placements(references, plane or self.plane)
        self._fill(rows_like(target.poses if self._placed else target.orientations, self._exact[1]))
        return target

    def _target_in_words(self) -> str:
        text = translate("KinSyn", "{count} poses from the placements of '{name}' and the others")
        return text.format(count=len(self._target.poses), name=self._target.references[0][0].Label)

    def _table_edited(self) -> None:
        if self.references:
            self._leave_document()
        self._edited()

    def _refresh(self) -> None:
        super()._refresh()
        self._whole.hide()
        self._conventions.setVisible(self._target is None or not self._table.isHidden())
        # One more click would move the camera from under the next.
        self.holds_camera = self._pick.isChecked() and bool(self.references)
