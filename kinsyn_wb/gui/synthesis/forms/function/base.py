"""What the forms of function synthesis and quick return share: a law has no geometry, only a plane to stand in."""

from __future__ import annotations

from typing import Any, Sequence

import FreeCAD

from .....objects.readers.path import Reference, is_coordinate_system, located
from ....qt import QtCore, translate
from ....task_table import kinds
from ....view3d.linkage_drawing import Mark
from ....widgets.units import EXACT, QuantityBox, length_text, length_unit, number_text
from ...form import Form

PLANES = ("Part::Part2DObject", "PartDesign::Plane", "App::Plane")


class LawForm(Form):
    """Subclasses fill their controls in `fill`."""

    def fill(self, task: Any) -> None:
        raise NotImplementedError

    def title(self) -> str:
        return kinds()[self.task_type].title

    def set_task(self, task: Any, references: Sequence[Reference] = (), plane: Any = None) -> None:
        self.plane, self.notes = plane or FreeCAD.Placement(), ()
        self.blockSignals(True)
        try:
            self.fill(task)
        finally:
            self.blockSignals(False)

    def marks(self) -> list[Mark]:
        """None: the targets are drawn about each design's own pivots."""
        return []

    def begin(self, selection: Sequence[Reference]) -> None:
        for obj, names in selection[:1]:
            source, placement = located(obj, names[0] if names else "")
            if any(map(source.isDerivedFrom, PLANES)) or is_coordinate_system(source):
                self.plane = placement

    def keyPressEvent(self, event: Any) -> None:
        # Passed on, Enter would mean OK before the user has seen the designs for the new value.
        event.setAccepted(event.key() in (QtCore.Qt.Key.Key_Return, QtCore.Qt.Key.Key_Enter))

    def quantity(self, name: str, kind: str, tooltip: str, value: float) -> QuantityBox:
        """A box whose edits change the task. It takes any value, so that the task can say what is wrong with one."""
        box = QuantityBox(name, kind, tooltip)
        box.setValue(value)
        box.valueChanged.connect(self.edited)
        return box

    def edited(self, *_: Any) -> None:
        self.notes = ()
        self.changed.emit()


def output_unit(slides: bool) -> tuple[str, float]:
    """The unit in which an output is shown, and its size in mm or degrees."""
    return length_unit() if slides else ("°", 1.0)


def output_text(value: float, slides: bool) -> str:
    """A move or an error of the output, with its unit."""
    if slides:
        return f"{length_text(value)} {length_unit()[0]}"
    return number_text(0 if abs(value) < EXACT else value) + "°"


def output_axis(title: str, slides: bool) -> str:
    return translate("KinSyn", "{title} ({unit})").format(title=title, unit=output_unit(slides)[0])
