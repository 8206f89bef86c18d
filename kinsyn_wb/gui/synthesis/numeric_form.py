"""The base of the forms whose target is only numbers: function generation, quick return, dwell, and stroke.

Such a target has no geometry to pick, and it is drawn about each design's own pivots, so these forms have no marks. The
selection gives only the plane in which the linkage will stand.
"""

from __future__ import annotations

from typing import Any, Iterable, Sequence

import FreeCAD

from ...objects.common.placements import is_coordinate_system
from ...objects.common.references import Reference, located
from ..qt import QtCore, QtWidgets
from ..widgets.units import QuantityBox
from .form import Form
from .layouts import tight_grid

PLANES = ("Part::Part2DObject", "PartDesign::Plane", "App::Plane")


class NumericForm(Form):
    """A form of number boxes. A subclass makes them with `quantity`, and supplies `task` and `fill`."""

    def fill(self, task: Any) -> None:
        """Set the controls from `task`. The form's signals are blocked meanwhile."""
        raise NotImplementedError

    def set_task(self, task: Any, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> None:
        self.plane, self.notes = plane or FreeCAD.Placement(), ()
        self.blockSignals(True)
        try:
            self.fill(task)
        finally:
            self.blockSignals(False)

    def begin(self, selection: Sequence[Reference]) -> None:
        for obj, names in selection[:1]:
            source, placement = located(obj, names[0] if names else "")
            if any(map(source.isDerivedFrom, PLANES)) or is_coordinate_system(source):
                self.plane = placement

    def keyPressEvent(self, event: QtCore.QEvent) -> None:
        # Passed on, Enter would mean OK before the user has seen the designs for the new value.
        event.setAccepted(event.key() in (QtCore.Qt.Key.Key_Return, QtCore.Qt.Key.Key_Enter))

    def quantity(self, name: str, kind: str, tooltip: str, value: float) -> QuantityBox:
        """Return a box whose edits change the task. It takes any value, so that the task can say what is wrong."""
        box = QuantityBox(name, kind, tooltip, start=value)
        box.valueChanged.connect(self.edited)
        return box

    def lay_out_side_by_side(self, titles: Sequence[str], boxes: Iterable[QtWidgets.QWidget]) -> None:
        """Fill the form with one row of boxes of equal width, each under its title."""
        grid = tight_grid(self, spacing=-1)
        grid.setVerticalSpacing(2)
        for column, (title, box) in enumerate(zip(titles, boxes)):
            grid.addWidget(QtWidgets.QLabel(title), 0, column)
            grid.addWidget(box, 1, column)
            grid.setColumnStretch(column, 1)

    def edited(self, *_: object) -> None:
        self.notes = ()
        self.changed.emit()
