"""The limits that are regions, picked from the document."""

from __future__ import annotations

from typing import Any, Sequence

import FreeCAD

from ....core.errors import TaskError
from ....core.tasks import Limits
from ....objects.readers.path import Reference, name_of
from ....objects.readers.regions import read_regions
from ...qt import QtCore, QtWidgets, plain_label, translate
from ...widgets.basic import button
from ..layouts import tight_grid


class _Region:
    """One row. Its `polygons` come from its `references` or, while it has none, from a saved task."""

    def __init__(self, name: str, text: str, tooltip: str, single: bool = False) -> None:
        self.name, self.single = name, single
        self.references: Sequence[Reference] = ()
        self.polygons: Sequence[Any] = ()
        self.problem = ""
        self.box = QtWidgets.QCheckBox(text)
        self.box.setObjectName(name)
        self.box.setToolTip(tooltip)
        self.source = plain_label()
        self.source.setWordWrap(False)
        tip = translate("KinSyn", "Then select sketches of closed outlines, or faces. Hold Ctrl for several.")
        self.pick = button(translate("KinSyn", "Pick"), tip)
        self.pick.setObjectName("pick_" + name)
        self.pick.setCheckable(True)

    def get(self) -> Sequence[Any]:
        return self.polygons if self.box.isChecked() else ()

    def read(self, plane: Any) -> None:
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
        if self.references:
            self.source.setText(name_of(self.references))
        else:
            self.source.setText(translate("KinSyn", "As saved") if self.polygons else "")


class RegionsBox(QtWidgets.QWidget):
    """Emits `changed` for the user's edits, and `picking` when it starts to take the selection."""

    changed = QtCore.Signal()
    picking = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self._plane = FreeCAD.Placement()
        self._rows = [
            _Region(
                "keep_in",
                translate("KinSyn", "Keep inside"),
                translate("KinSyn", "The moving links stay inside these outlines over the whole motion."),
            ),
            _Region(
                "keep_out",
                translate("KinSyn", "Keep clear of"),
                translate("KinSyn", "The moving links stay out of these outlines over the whole motion."),
            ),
            _Region(
                "input_region",
                translate("KinSyn", "Input pivot in"),
                translate("KinSyn", "The input's ground pivot lies inside this outline."),
                single=True,
            ),
            _Region(
                "other_region",
                translate("KinSyn", "Other pivot in"),
                translate("KinSyn", "The second ground pivot lies inside this outline."),
                single=True,
            ),
        ]
        grid = tight_grid(self)
        grid.setColumnStretch(1, 1)
        for index, row in enumerate(self._rows):
            for column, widget in enumerate((row.box, row.source, row.pick)):
                grid.addWidget(widget, index, column)
            row.box.clicked.connect(lambda *_, row=row: self._switched(row))
            row.pick.clicked.connect(lambda *_, row=row: self._arm(row if row.pick.isChecked() else None))

    @property
    def words(self) -> dict[str, str]:
        words = {row.name: row.box.text() for row in self._rows[:2]}
        return {**words, "pivot_regions": translate("KinSyn", "Pivot in")}

    def check(self) -> None:
        """TaskError if something picked is no region."""
        for row in self._rows:
            if row.problem and row.box.isChecked():
                raise TaskError(f"{row.box.text()}: {row.problem}")

    def values(self) -> dict[str, Any]:
        inside, outside, *pivots = (row.get() for row in self._rows)
        regions = [polygons[0] if polygons else None for polygons in pivots]
        regions = regions if regions[1] else regions[:1] if regions[0] else []
        return {"keep_in": inside or None, "keep_out": outside or None, "pivot_regions": regions or None}

    def set(self, limits: Limits) -> None:
        pivots = [[region] if region else () for region in [*(limits.pivot_regions or ()), None, None]]
        for row, polygons in zip(self._rows, [limits.keep_in, limits.keep_out, *pivots]):
            row.references, row.polygons, row.problem = (), polygons or (), ""
            row.box.setChecked(bool(polygons))
            row.read(self._plane)
        self.stop_picking()

    def read(self, plane: Any) -> bool:
        """Read what was picked again, into `plane`. Says whether a region in use has changed."""
        before = self.values(), [row.problem for row in self._rows]
        self._plane = plane
        for row in self._rows:
            row.read(plane)
        return before != (self.values(), [row.problem for row in self._rows])

    def forget(self, deleted: Any) -> None:
        """A region outlives its sketch."""
        for row in self._rows:
            if any(obj == deleted for obj, _ in row.references):
                row.references = ()
                row.read(self._plane)

    def take(self, selection: Sequence[Reference]) -> bool:
        """Give the selection to the row that is picking. False if none is."""
        row = next((row for row in self._rows if row.pick.isChecked()), None)
        if row is not None and selection and selection != row.references:
            row.references = selection
            row.box.setChecked(True)
            self.changed.emit()
        return row is not None

    def stop_picking(self) -> None:
        self._arm(None)

    def hideEvent(self, event: Any) -> None:
        """Folded away, it must not take clicks. The Model tab also hides it, but there the user goes to pick."""
        if self.isHidden() or self.parentWidget().isHidden():
            self.stop_picking()

    def _switched(self, row: _Region) -> None:
        if row.box.isChecked() and not (row.polygons or row.references):
            self._arm(row)
        else:
            row.pick.setChecked(False)
            self.changed.emit()

    def _arm(self, armed: _Region | None) -> None:
        for row in self._rows:
            row.pick.setChecked(row is armed)
            if row is not armed and not (row.polygons or row.references):
                row.box.setChecked(False)
        if armed is not None:
            self.picking.emit()
