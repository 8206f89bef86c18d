"""The limits on speed, acceleration and torque, with the input speed and the load that they hold for."""

from __future__ import annotations

from typing import Any

from ....core.tasks import Limits
from ...qt import QtCore, QtWidgets, translate
from ...widgets.basic import Switched, lay_rows
from ...widgets.units import QuantityBox

TINY = 1e-9


class CeilingsBox(QtWidgets.QWidget):
    """Emits `changed` whenever a control does."""

    changed = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self._ceilings = [
            Switched(name, text, tooltip, [QuantityBox(kind, kind, tooltip, TINY, start=start)])
            for name, kind, start, text, tooltip in (
                (
                    "max_speed",
                    "speed",
                    500,
                    translate("KinSyn", "Max. speed"),
                    translate("KinSyn", "Of the tracer, or with none of the output's pin, at the input speed."),
                ),
                (
                    "max_acceleration",
                    "acceleration",
                    5000,
                    translate("KinSyn", "Max. acceleration"),
                    translate("KinSyn", "Of the tracer, or with none of the output's pin, at the input speed."),
                ),
                (
                    "max_torque",
                    "torque",
                    500,
                    translate("KinSyn", "Max. input torque"),
                    translate("KinSyn", "The most that the input may need to move the load."),
                ),
            )
        ]
        self._rate = QuantityBox("input_speed", "rate", translate("KinSyn", "How fast the input turns"), TINY)
        self._rate_label = QtWidgets.QLabel(translate("KinSyn", "Input speed"))
        tip = translate("KinSyn", "A force that always opposes the point's motion, as friction does.")
        self._drag = Switched(
            "load", translate("KinSyn", "Resisting load"), tip, [QuantityBox("drag", "force", tip, TINY, start=10)]
        )
        self._force = Switched(
            "constant_load",
            translate("KinSyn", "Fixed load"),
            translate("KinSyn", "A force of one direction on the point, such as a weight."),
            [
                QuantityBox("load_x", "force", translate("KinSyn", "Along x in the target's plane")),
                QuantityBox("load_y", "force", translate("KinSyn", "Along y in the target's plane"), start=-10),
            ],
        )
        rows = [*self._ceilings, self._drag, self._force]
        grid = lay_rows(self, rows)
        grid.addWidget(self._rate_label, 0, 0, 1, 2)
        grid.addWidget(self._rate, 0, 2)
        self._rate.valueChanged.connect(lambda *_: self.changed.emit())
        for row in rows:
            row.box.clicked.connect(lambda *_, row=row: self._switched(row))
            for field in row.fields:
                field.valueChanged.connect(lambda *_: self.changed.emit())

    @property
    def words(self) -> dict[str, str]:
        words = {row.box.objectName(): row.box.text() for row in self._ceilings}
        return {**words, "input_speed": self._rate_label.text(), "limits.load": translate("KinSyn", "Load")}

    def values(self) -> dict[str, Any]:
        ceilings = {row.box.objectName(): (row.get() or [None])[0] for row in self._ceilings}
        drag = self._drag.get()
        return {**ceilings, "input_speed": self._rate.value(), "load": drag[0] if drag else self._force.get()}

    def set(self, limits: Limits) -> None:
        for row in self._ceilings:
            value = getattr(limits, row.box.objectName())
            row.set(None if value is None else [value])
        self._rate.setValue(limits.input_speed or Limits().input_speed)
        load: Any = limits.load
        self._force.set(load if isinstance(load, tuple) else None)
        self._drag.set([load] if isinstance(load, (int, float)) else None)

    def _switched(self, row: Switched) -> None:
        """There is one load at most, and a torque needs one."""
        drag, force, torque = self._drag.box, self._force.box, self._ceilings[-1].box
        if row.box.isChecked() and row.box in (drag, force):
            (force if row.box is drag else drag).setChecked(False)
        elif torque.isChecked() and not (drag.isChecked() or force.isChecked()):
            drag.setChecked(True) if row.box is torque else torque.setChecked(False)
        self.changed.emit()
