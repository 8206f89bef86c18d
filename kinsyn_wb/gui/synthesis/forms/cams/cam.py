"""The form for a disc cam: its programme of rises, dwells and returns, its follower, and its sizes.

The follower is a sliding roller, a sliding flat face, or a roller on a rocker, whose lift is an angle. The chart shows
lift, velocity and acceleration against the cam's angle, and the figure that limits how small the cam can be: the
pressure angle, or for a flat face the profile's radius of curvature.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Mapping, Sequence

import FreeCAD
import numpy as np

from .....core.contact.cam_geneva_design import GeneratedDesign
from .....core.tasks import CamTask
from ....qt import QtWidgets, translate
from ....widgets.basic import button, choices, row
from ....widgets.units import number_text
from ...readouts import length_with_unit, output_unit, plot_strips
from .base import CamGenevaForm
from .programme_table import ProgrammeTable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The programme shown at first: the motion, the cam's angle in degrees, and the lift in mm.
_START = (("rise", 120, 20), ("dwell", 60), ("return", 120, 20), ("dwell", 60))


class CamForm(CamGenevaForm):
    """Builds a CamTask."""

    task_type = "cam"
    icon = "Cam"

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self.table = ProgrammeTable()
        self.table.edited.connect(self.edited)
        followers = {
            "roller": translate("KinSyn", "Roller"),
            "flat": translate("KinSyn", "Flat face"),
            "rocker": translate("KinSyn", "Rocker"),
        }
        tip = translate("KinSyn", "The follower: a sliding roller, a sliding flat face, or a roller on a swinging arm")
        self._follower = choices("follower", tip, followers, self._choose_follower)
        self._clockwise = QtWidgets.QCheckBox(translate("KinSyn", "Clockwise"))
        self._clockwise.setToolTip(translate("KinSyn", "Which way the cam turns"))
        self._clockwise.toggled.connect(self.edited)
        add = button(translate("KinSyn", "Add"), translate("KinSyn", "Add a segment after this one."), self.table.add)
        remove = button(translate("KinSyn", "Remove"), translate("KinSyn", "Remove this segment."), self.table.remove)
        below = row(self._follower, self._clockwise, add, remove)
        below.setStretchFactor(self._follower, 1)
        self._add_options()
        self.lay_out(self.table, below)
        self._show(_START)

    def task(self, **common: Any) -> CamTask:
        values = {name: value for name, value in self.values().items() if name not in self._unused()}
        return CamTask(self.table.get(), self._follower.currentData(), clockwise=self._clockwise.isChecked(), **values)

    def fill(self, task: CamTask) -> None:
        self._follower.setCurrentIndex(self._follower.findData(task.follower))
        self._clockwise.setChecked(task.clockwise)
        self._show(task.programme)

    def option_values(self, design: GeneratedDesign) -> Mapping[str, float]:
        task, parts, figures = design.task, design.robust_task, design.figures
        return {
            **{name: getattr(task, name) for name in ("offset", "arm", "max_pressure_angle", "accuracy", "tolerance")},
            **{name: figures[name] for name in ("base_radius", "roller_radius", "bore") if name in figures},
            "min_curvature_radius": task.least_curvature_radius,
            "deviation": parts.checks[0].upper,
        }

    def describe(self, design: GeneratedDesign) -> str:
        figures, error = design.figures, design.error["max"]
        flat = translate("KinSyn", "Base radius {base}. The face needs {width}.")
        rolling = translate("KinSyn", "Base radius {base}. Pressure angle {pressure}° at {steepest:.0f}°.")
        rest = translate("KinSyn", "Nose radius {nose} at {sharpest:.0f}°. {arcs:.0f} arcs, true to {error}.")
        return f"{flat if design.task.follower == 'flat' else rolling} {rest}".format(
            base=length_with_unit(figures["base_radius"]),
            width=length_with_unit(figures.get("face_width", 0)),
            pressure=number_text(figures["pressure_angle"]),
            steepest=figures["pressure_angle_at"],
            nose=length_with_unit(figures["curvature_radius"]),
            sharpest=figures["curvature_radius_at"],
            arcs=figures["arcs"],
            error=number_text(error, 2) + "°" if design.task.follower == "rocker" else length_with_unit(error),
        )

    def plot(self, design: GeneratedDesign, axes: Axes) -> None:
        task, cam = design.task, design.task.cam
        turns, motion = cam.programme.sampled(61)
        unit, size = output_unit(slides=task.follower != "rocker")
        titles = [
            translate("KinSyn", "Lift\n{unit}"),
            translate("KinSyn", "Velocity\n{unit}/rad"),
            translate("KinSyn", "Accel.\n{unit}/rad²"),
        ]
        curves = {title.format(unit=unit): values / size for title, values in zip(titles, motion)}
        touch = cam.touch(motion)
        if task.follower == "flat":
            curves[translate("KinSyn", "Radius\n{unit}").format(unit=unit)] = touch.radius / size
        else:
            curves[translate("KinSyn", "Pressure\nangle")] = np.abs(touch.pressure)
        limit = task.least_curvature_radius / size if task.follower == "flat" else task.max_pressure_angle
        plot_strips(axes, np.degrees(turns), curves)[-1].axhline(limit, color="C3", linewidth=0.8, linestyle="--")
        axes.set_xlabel(translate("KinSyn", "Cam (°)"))

    def _add_options(self) -> None:
        tip = translate("KinSyn", "Of the cam's lowest part. Unless it is ticked, the least that keeps the limits.")
        self.add_option("base_radius", translate("KinSyn", "Base radius"), tip)
        self.add_option("roller_radius", translate("KinSyn", "Roller radius"), translate("KinSyn", "Of the follower"))
        tip = translate("KinSyn", "How far to the right of the cam's axis the follower moves")
        self.add_option("offset", translate("KinSyn", "Offset"), tip)
        self.add_option("arm", translate("KinSyn", "Arm"), translate("KinSyn", "From the rocker's pivot to its roller"))
        tip = translate("KinSyn", "The shaft's diameter, or 0 for no bore")
        self.add_option("bore", translate("KinSyn", "Bore"), tip)
        tip = translate("KinSyn", "About 30° suits a sliding follower, and 45° a rocker.")
        self.add_option("max_pressure_angle", translate("KinSyn", "Pressure angle at most"), tip, "angle")
        tip = translate("KinSyn", "The sharpest that the profile may be. Below 0 it would be undercut.")
        self.add_option("min_curvature_radius", translate("KinSyn", "Nose radius at least"), tip)
        tip = translate("KinSyn", "How closely the profile's arcs lead the follower. Less takes more arcs.")
        self.add_option("accuracy", translate("KinSyn", "Accuracy"), tip, step=0.002)
        tip = translate("KinSyn", "By how much every dimension may be out, either way")
        self.add_option("tolerance", translate("KinSyn", "Tolerance"), tip, step=0.01)
        tip = translate("KinSyn", "How far the tolerances may take the follower astray: in mm, or degrees for a rocker")
        self.add_option("deviation", translate("KinSyn", "Deviation at most"), tip, "number", 0.05)

    def _unused(self) -> tuple[str, ...]:
        """Return the names of the options that the chosen follower does not have."""
        unused = {"roller": ("arm",), "flat": ("arm", "roller_radius", "max_pressure_angle"), "rocker": ()}
        return unused[self._follower.currentData()]

    def _show(self, programme: Sequence[Sequence[Any]]) -> None:
        self.table.set(programme, self._follower.currentData() == "rocker")
        for name, option in self.options.items():
            option.show(name not in self._unused())

    def _choose_follower(self) -> None:
        self._show(self.table.get())
        self.edited()
