"""The form for a dwell linkage, whose output swings to and fro and rests at one end while the crank turns on.

The user gives three angles: the part of the crank's turn that is the dwell, the tolerance within which the output may
move meanwhile (peak to peak), and the output's swing.
"""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING, Any, Mapping

import FreeCAD
import numpy as np

from .....core.arrays import RealArray
from .....core.judge.goals.dwell import output_turn
from .....core.linkage.motion import Motion
from .....core.results import Design
from .....core.tasks import DwellTask
from .....objects.common import style
from ....qt import QtWidgets, translate
from ....view3d.dials import Dial
from ....view3d.preview import LinkagePreview
from ....view3d.scene import Layer
from ....widgets.chart import Chart
from ....widgets.units import number_text
from ...design_list import DesignColumn, standard_columns
from ...numeric_form import NumericForm
from ...readouts import output_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STEPS = 721  # positions in one turn of the crank: every half degree
MAGNIFIED_RANGE = 1.6  # the magnified chart's height over the tolerance band's, to show the output leaving it


class DwellForm(NumericForm):
    """Builds a DwellTask, and charts the output over a whole turn and, magnified, over the dwell."""

    task_type = "dwell"
    icon = "Dwell"
    mechanisms = ("six-bar", "watt-2", "stephenson-2", "stephenson-3", "eight-bar")

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        tips = {
            "dwell": (90, translate("KinSyn", "The part of the crank's turn in which the output rests")),
            "tolerance": (0.5, translate("KinSyn", "How far the output may move while it rests, from peak to peak")),
            "swing": (30, translate("KinSyn", "The angle between the output's end positions. It rests at one.")),
        }
        self._boxes = {name: self.quantity(name, "angle", tip, value) for name, (value, tip) in tips.items()}
        self._boxes["tolerance"].setSingleStep(0.1)
        titles = translate("KinSyn", "Dwell"), translate("KinSyn", "Tolerance"), translate("KinSyn", "Swing")
        self.lay_out_side_by_side(titles, self._boxes.values())

        self._turn_chart = Chart("travel_chart", translate("KinSyn", "The output over one turn of the crank"), 7)
        tip = translate("KinSyn", "The dwell magnified, in the band that it may use")
        self._dwell_chart = Chart("dwell_chart", tip, 7)
        self.details = self._charts = QtWidgets.QWidget()
        beside = QtWidgets.QHBoxLayout(self._charts)
        beside.setContentsMargins(0, 0, 0, 0)
        beside.addWidget(self._turn_chart, 1)
        beside.addWidget(self._dwell_chart, 1)

    def task(self, **common: Any) -> DwellTask:
        return DwellTask(**{name: box.value() for name, box in self._boxes.items()}, **common)

    def fill(self, task: DwellTask) -> None:
        for name, box in self._boxes.items():
            box.setValue(getattr(task, name))

    def columns(self) -> list[DesignColumn]:
        def error_column(name: str, title: str, tooltip: str) -> DesignColumn:
            return DesignColumn(
                title, tooltip, lambda design: _short_angle(design.error[name]), lambda design: design.error[name]
            )

        band = translate("KinSyn", "How far the output moves in the dwell, from peak to peak. Click to sort.")
        miss = translate("KinSyn", "By how much the output misses its swing. Click to sort.")
        return [
            error_column("max", translate("KinSyn", "Dwell\nerror"), band),
            error_column("swing", translate("KinSyn", "Swing\nerror"), miss),
            standard_columns()[1],
        ]

    def field_titles(self) -> Mapping[str, str]:
        return {"tolerance": translate("KinSyn", "Tolerance")}

    def describe(self, design: Design) -> str:
        end = design.input_angles[-1]
        way = translate("KinSyn", "counter-clockwise") if end > 0 else translate("KinSyn", "clockwise")
        text = translate("KinSyn", "While the crank turns {dwell} {way} from 1 to 2, the output rests within {band}.")
        return text.format(dwell=f"{abs(end):g}°", way=way, band=output_text(design.error["max"], False))

    def show_design(self, design: Design | None, preview: LinkagePreview) -> None:
        if design is None or not isinstance(design.task, DwellTask):
            self._turn_chart.plot(None)
            self._dwell_chart.plot(None)
            return
        task, crank_angles = design.task, np.linspace(0, 360, STEPS)
        turns = output_turn(Motion(design.linkage), math.copysign(1, design.input_angles[-1]) * crank_angles)
        rest = turns[crank_angles <= task.dwell]
        output_angles = turns - (np.nanmin(rest) + np.nanmax(rest)) / 2
        output_angles *= math.copysign(1, np.nanmean(output_angles))
        self._turn_chart.plot(partial(_plot_turn, task, crank_angles, output_angles))
        self._dwell_chart.plot(partial(_plot_dwell, task, crank_angles, output_angles))
        _draw_dials(design, turns, preview.extras)


def _short_angle(degrees: float) -> str:
    """Return an angle as text for a narrow column, which has no room for less than a thousandth of a degree."""
    return number_text(0.0 if degrees < 1e-3 else degrees, 2) + "°"


def _plot_turn(task: DwellTask, crank_angles: RealArray, output_angles: RealArray, axes: Axes) -> None:
    """Plot the output's angle from its rest against the crank's, in degrees, with the dwell shaded."""
    axes.axvspan(0, task.dwell, color="C2", alpha=0.25, linewidth=0)
    axes.plot(crank_angles, output_angles)
    axes.set_xlim(0, 360)
    axes.set_xticks(range(0, 361, 180))
    axes.set_xlabel(translate("KinSyn", "Crank (°)"))
    axes.set_ylabel(translate("KinSyn", "Output (°)"))


def _plot_dwell(task: DwellTask, crank_angles: RealArray, output_angles: RealArray, axes: Axes) -> None:
    """Plot the dwell in its tolerance band, with enough on either side to show the output arrive and leave."""
    half, margin = task.tolerance / 2, min(0.4 * task.dwell, (360 - task.dwell) / 2)
    axes.fill_between([0, task.dwell], -half, half, color="C2", alpha=0.25, linewidth=0)
    axes.plot(np.append(crank_angles - 360, crank_angles), np.append(output_angles, output_angles))
    axes.set_xlim(-margin, task.dwell + margin)
    axes.set_ylim(-MAGNIFIED_RANGE * half, MAGNIFIED_RANGE * half)
    axes.set_xticks([0, task.dwell])
    axes.set_yticks([-half, 0, half])
    axes.set_xlabel(translate("KinSyn", "Dwell, magnified"))


def _draw_dials(design: Design, turns: RealArray, layer: Layer) -> None:
    """Mark the dwell on a dial round the crank, and the swing on one round the output, whose angles are `turns`."""
    crank, output = Dial(design.linkage, design.size), Dial(design.linkage, design.size, output=True)
    crank.band(layer, 0, design.input_angles[-1])
    crank.mark(layer, design.input_angles, ["1", "2"])
    output.band(layer, np.nanmin(turns), np.nanmax(turns), style.TRACE_COLOUR)
    output.mark(layer, [0], [translate("KinSyn", "rest")])
