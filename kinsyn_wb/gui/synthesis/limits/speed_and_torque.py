"""The controls for the upper bounds on the tracer's speed and acceleration, and on the input torque.

Speed and acceleration hold at the given input speed. The torque is that which moves a load at the tracer: either a
resisting force that always opposes its motion, or a fixed force such as a weight.
"""

from __future__ import annotations

from typing import Any

from ....core.tasks import Limits
from ...qt import QtCore, QtWidgets, translate
from ...widgets.basic import OptionalSetting, lay_rows
from ...widgets.units import QuantityBox

LEAST_VALUE = 1e-9  # these limits must be positive, and a spin box can only exclude 0 by a least value


class SpeedAndTorqueBox(QtWidgets.QWidget):
    """The three bounds, the input speed and the load. It emits `changed` whenever a control changes."""

    changed = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        tracer_tip = translate("KinSyn", "Of the tracer, or with none of the output's pin, at the input speed.")
        torque_tip = translate("KinSyn", "The most that the input may need to move the load.")
        self._upper_bounds = [
            OptionalSetting(name, text, tooltip, [QuantityBox(kind, kind, tooltip, LEAST_VALUE, start=start)])
            for name, kind, start, text, tooltip in (
                ("max_speed", "speed", 500, translate("KinSyn", "Max. speed"), tracer_tip),
                ("max_acceleration", "acceleration", 5000, translate("KinSyn", "Max. acceleration"), tracer_tip),
                ("max_torque", "torque", 500, translate("KinSyn", "Max. input torque"), torque_tip),
            )
        ]
        tip = translate("KinSyn", "How fast the input turns")
        self._input_speed = QuantityBox("input_speed", "rate", tip, LEAST_VALUE)
        self._speed_label = QtWidgets.QLabel(translate("KinSyn", "Input speed"))
        tip = translate("KinSyn", "A force that always opposes the point's motion, as friction does.")
        force = QuantityBox("drag", "force", tip, LEAST_VALUE, start=10)
        self._resisting_load = OptionalSetting("load", translate("KinSyn", "Resisting load"), tip, [force])
        tip = translate("KinSyn", "A force of one direction on the point, such as a weight.")
        x = QuantityBox("load_x", "force", translate("KinSyn", "Along x in the target's plane"))
        y = QuantityBox("load_y", "force", translate("KinSyn", "Along y in the target's plane"), start=-10)
        self._fixed_load = OptionalSetting("constant_load", translate("KinSyn", "Fixed load"), tip, [x, y])
        rows = [*self._upper_bounds, self._resisting_load, self._fixed_load]
        grid = lay_rows(self, rows)
        grid.addWidget(self._speed_label, 0, 0, 1, 2)
        grid.addWidget(self._input_speed, 0, 2)
        self._input_speed.valueChanged.connect(lambda *_: self.changed.emit())
        for row in rows:
            row.box.clicked.connect(lambda *_, row=row: self._switched(row))
            for field in row.fields:
                field.valueChanged.connect(lambda *_: self.changed.emit())

    @property
    def field_titles(self) -> dict[str, str]:
        titles = {row.box.objectName(): row.box.text() for row in self._upper_bounds}
        return {**titles, "input_speed": self._speed_label.text(), "limits.load": translate("KinSyn", "Load")}

    def values(self) -> dict[str, Any]:
        """Return the limits as keywords for Limits. A resisting `load` is a number, and a fixed one is (x, y), in N."""
        bounds = {row.box.objectName(): (row.get() or [None])[0] for row in self._upper_bounds}
        resisting = self._resisting_load.get()
        load = resisting[0] if resisting else self._fixed_load.get()
        return {**bounds, "input_speed": self._input_speed.value(), "load": load}

    def set(self, limits: Limits) -> None:
        for row in self._upper_bounds:
            value = getattr(limits, row.box.objectName())
            row.set(None if value is None else [value])
        self._input_speed.setValue(limits.input_speed or Limits().input_speed)
        load: Any = limits.load
        self._fixed_load.set(load if isinstance(load, tuple) else None)
        self._resisting_load.set([load] if isinstance(load, (int, float)) else None)

    def _switched(self, row: OptionalSetting) -> None:
        """Keep the check boxes consistent: there is one load at most, and a bound on the torque needs one."""
        resisting, fixed, torque = self._resisting_load.box, self._fixed_load.box, self._upper_bounds[-1].box
        if row.box.isChecked() and row.box in (resisting, fixed):
            other_load = fixed if row.box is resisting else resisting
            other_load.setChecked(False)
        elif torque.isChecked() and not (resisting.isChecked() or fixed.isChecked()):
            if row.box is torque:
                resisting.setChecked(True)
            else:
                torque.setChecked(False)
        self.changed.emit()
