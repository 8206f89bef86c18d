"""The form for a Geneva drive, in which a pin on the driver steps a slotted wheel on by one slot in each turn.

The user gives the number of slots and the centre distance. The chart shows the wheel's angle, speed ratio and
acceleration against the driver's angle.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Mapping

import FreeCAD
import numpy as np

from .....core.contact.cam_geneva_design import GeneratedDesign
from .....core.contact.geneva import wheel_motion
from .....core.tasks import GenevaTask
from ....qt import QtWidgets, named, translate
from ....widgets.basic import row
from ....widgets.units import QuantityBox, number_text
from ...readouts import length_with_unit, plot_strips
from .base import CamGenevaForm

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class GenevaForm(CamGenevaForm):
    """Builds a GenevaTask."""

    task_type = "geneva"
    icon = "Geneva"

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        tip = translate("KinSyn", "The wheel turns by one slot for each turn of the driver.")
        slots = named(QtWidgets.QSpinBox(), "slots", tip)
        slots.setRange(3, 12)
        slots.setValue(6)
        distance = QuantityBox("distance", "length", translate("KinSyn", "Between the two axes"), 0, start=60)
        first = row(
            *self.add_number("slots", translate("KinSyn", "Slots"), slots),
            *self.add_number("distance", translate("KinSyn", "Centre distance"), distance),
        )
        first.setStretchFactor(distance, 1)
        self.add_option("pin", translate("KinSyn", "Pin"), translate("KinSyn", "The diameter of the driving pin"))
        tip = translate("KinSyn", "The shafts' diameter, or 0 for no bores")
        self.add_option("bore", translate("KinSyn", "Bore"), tip)
        tip = translate("KinSyn", "The gap on each side of the pin, and round the lock")
        self.add_option("clearance", translate("KinSyn", "Clearance"), tip, step=0.05)
        tip = translate("KinSyn", "By how much every dimension may be out, either way")
        self.add_option("tolerance", translate("KinSyn", "Tolerance"), tip, step=0.01)
        self.lay_out(first)

    def task(self, **common: Any) -> GenevaTask:
        return GenevaTask(**self.values())

    def option_values(self, design: GeneratedDesign) -> Mapping[str, float]:
        sizes = {name: design.figures[name] for name in ("pin", "bore", "clearance")}
        return {**sizes, "tolerance": design.robust_task.parameters["distance"].upper}

    def describe(self, design: GeneratedDesign) -> str:
        text = translate(
            "KinSyn",
            "The wheel has a radius of {radius}. It steps by {index}° while the driver turns {moving}°, at up to "
            "{speed} times its speed. The clearance lets it lag by {lag}°, and "
            "rock by {play}° while it is locked.",
        )
        figures = design.figures
        return text.format(
            radius=length_with_unit(figures["wheel_radius"]),
            play=number_text(figures["play"], 2),
            index=number_text(figures["index"]),
            moving=number_text(360 - figures["dwell"]),
            speed=number_text(figures["speed_ratio"]),
            lag=number_text(0.0 if design.error["max"] <= 1e-6 else design.error["max"], 2),  # less is rounding
        )

    def plot(self, design: GeneratedDesign, axes: Axes) -> None:
        turns = np.linspace(0, 360, 1441)  # every quarter degree, since the acceleration jumps
        titles = (
            translate("KinSyn", "Wheel\n°"),
            translate("KinSyn", "Speed\nratio"),
            translate("KinSyn", "Accel.\n1/rad"),
        )
        plot_strips(axes, turns, dict(zip(titles, -wheel_motion(design.task.slots, turns))))
        axes.set_xlabel(translate("KinSyn", "Driver (°)"))
