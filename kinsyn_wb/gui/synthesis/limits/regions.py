"""The controls for the limits that are regions of the plane, which the user picks as sketches or faces.

The moving links must stay inside `keep_in` and clear of `keep_out`, and each ground pivot may have a region of its own.
A picked region follows its geometry while the panel is open. The task holds only its polygons.
"""

from __future__ import annotations

from typing import Any, Sequence

import FreeCAD

from ....core.errors import TaskError
from ....core.tasks import Limits
from ....objects.common.references import Reference, name_of
from ....objects.readers.regions import read_regions
from ...qt import QtCore, QtWidgets, named, plain_label, translate
from ...widgets.basic import button
from ..layouts import tight_grid


class _RegionRow:
    """The controls of one region. Its `polygons` come from its `references` or, with none, from a saved task.

    A `single` region must be one outline. `problem` says why the references give no region.
    """

    def __init__(self, name: str, text: str, tooltip: str, single: bool = False) -> None:
        self.name, self.single = name, single
        self.references: Sequence[Reference] = ()
        self.polygons: Sequence[Any] = ()
        self.problem = ""
        self.box = named(QtWidgets.QCheckBox(text), name, tooltip)
        self.source = plain_label()
        self.source.setWordWrap(False)
        tip = translate("KinSyn", "Then select sketches of closed outlines, or faces. Hold Ctrl for several.")
        self.pick = named(button(translate("KinSyn", "Pick"), tip), "pick_" + name)
        self.pick.setCheckable(True)

    def get(self) -> Sequence[Any]:
        return self.polygons if self.box.isChecked() else ()

    def read(self, plane: FreeCAD.Placement) -> None:
        """Read the picked outlines into the coordinates of `plane`, and show where they come from."""
        if self.references:
            try:
                self.polygons, self.problem = read_regions(self.references, plane), ""
            except TaskError as error:
                self.polygons, self.problem = (), str(error)
            if self.single and len(self.polygons) > 1:
                text = translate(
                    "KinSyn", "A pivot's region is one outline, and {name} has {count}. Click one of them."
                )
                self.polygons, self.problem = (), text.format(name=name_of(self.references), count=len(self.polygons))
            self.source.setText(name_of(self.references))
        else:
            self.source.setText(translate("KinSyn", "As saved") if self.polygons else "")


class RegionsBox(QtWidgets.QWidget):
    """The four regions. It emits `changed` for the user's edits, and `picking` when it starts to take the selection."""

    changed = QtCore.Signal()
    picking = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self._plane = FreeCAD.Placement()
        inside = translate("KinSyn", "The moving links stay inside these outlines over the whole motion.")
        outside = translate("KinSyn", "The moving links stay out of these outlines over the whole motion.")
        first = translate("KinSyn", "The input's ground pivot lies inside this outline.")
        second = translate("KinSyn", "The second ground pivot lies inside this outline.")
        self._rows = [
            _RegionRow("keep_in", translate("KinSyn", "Keep inside"), inside),
            _RegionRow("keep_out", translate("KinSyn", "Keep clear of"), outside),
            _RegionRow("input_region", translate("KinSyn", "Input pivot in"), first, single=True),
            _RegionRow("other_region", translate("KinSyn", "Other pivot in"), second, single=True),
        ]
        grid = tight_grid(self)
        grid.setColumnStretch(1, 1)
        for index, row in enumerate(self._rows):
            for column, widget in enumerate((row.box, row.source, row.pick)):
                grid.addWidget(widget, index, column)
            row.box.clicked.connect(lambda *_, row=row: self._switched(row))
            row.pick.clicked.connect(lambda *_, row=row: self._pick_for(row if row.pick.isChecked() else None))

    @property
    def field_titles(self) -> dict[str, str]:
        titles = {row.name: row.box.text() for row in self._rows[:2]}
        return {**titles, "pivot_regions": translate("KinSyn", "Pivot in")}

    def check(self) -> None:
        """Raise TaskError if something that was picked for a ticked row is no region."""
        for row in self._rows:
            if row.problem and row.box.isChecked():
                raise TaskError(f"{row.box.text()}: {row.problem}")

    def values(self) -> dict[str, Any]:
        """Return the regions as keywords for Limits. A first pivot without a region is None in `pivot_regions`."""
        inside, outside, *pivots = (row.get() for row in self._rows)
        regions = [polygons[0] if polygons else None for polygons in pivots]
        while regions and not regions[-1]:
            regions.pop()
        return {"keep_in": inside or None, "keep_out": outside or None, "pivot_regions": regions or None}

    def set(self, limits: Limits) -> None:
        pivots = [[region] if region else () for region in [*(limits.pivot_regions or ()), None, None]]
        for row, polygons in zip(self._rows, [limits.keep_in, limits.keep_out, *pivots]):
            row.references, row.polygons, row.problem = (), polygons or (), ""
            row.box.setChecked(bool(polygons))
            row.read(self._plane)
        self.stop_picking()

    def read(self, plane: FreeCAD.Placement) -> bool:
        """Read what was picked again, into `plane`. Return whether a region in use has changed."""
        before = self.values(), [row.problem for row in self._rows]
        self._plane = plane
        for row in self._rows:
            row.read(plane)
        return before != (self.values(), [row.problem for row in self._rows])

    def forget(self, deleted: FreeCAD.DocumentObject) -> None:
        """Stop following the object `deleted`. The region keeps its last polygons."""
        for row in self._rows:
            if any(obj == deleted for obj, _ in row.references):
                row.references = ()
                row.read(self._plane)

    def take_selection(self, selection: Sequence[Reference]) -> bool:
        """Give the selection to the row that is picking. Return False if none is."""
        row = next((row for row in self._rows if row.pick.isChecked()), None)
        if row is not None and selection and selection != row.references:
            row.references = selection
            row.box.setChecked(True)
            self.changed.emit()
        return row is not None

    def stop_picking(self) -> None:
        self._pick_for(None)

    def hideEvent(self, event: QtCore.QEvent) -> None:
        """Stop picking when folded away, but not when the Model tab hides the panel, since the user picks there."""
        if self.isHidden() or self.parentWidget().isHidden():
            self.stop_picking()

    def _switched(self, row: _RegionRow) -> None:
        """React to a click on a row's check box. Ticking an empty region starts to pick it."""
        if row.box.isChecked() and not (row.polygons or row.references):
            self._pick_for(row)
        else:
            row.pick.setChecked(False)
            self.changed.emit()

    def _pick_for(self, picking: _RegionRow | None) -> None:
        """Let this row take the selection, or no row. Other rows that are still empty are unticked."""
        for row in self._rows:
            row.pick.setChecked(row is picking)
            if row is not picking and not (row.polygons or row.references):
                row.box.setChecked(False)
        if picking is not None:
            self.picking.emit()
