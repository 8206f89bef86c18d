"""The form for a quick-return mechanism, in which a steady crank drives a slow stroke and a quicker return.

The user gives a rocker's swing or a slider's stroke, and the time ratio. That is the crank's angle during the slow
stroke over its angle during the quick one.
"""

from __future__ import annotations

from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, Mapping, Sequence

import FreeCAD
import numpy as np

from .....core.arrays import RealArray
from .....core.judge.goals.function import Output, stroke_of
from .....core.linkage.motion import Motion
from .....core.results import Design
from .....core.tasks import QuickReturnTask
from .....objects.common import style
from ....qt import QtWidgets, named, translate
from ....view3d.dials import Dial
from ....view3d.preview import LinkagePreview
from ....view3d.scene import Layer, ink
from ....widgets.chart import Chart
from ....widgets.units import number_text
from ...design_list import DesignColumn, standard_columns
from ...layouts import tight_grid
from ...numeric_form import NumericForm
from ...readouts import output_axis, output_text, output_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class QuickReturnForm(NumericForm):
    """Builds a QuickReturnTask, and shows the selected design's travel and its two toggle positions."""

    task_type = "quick-return"
    icon = "QuickReturn"

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        tip = translate("KinSyn", "Whether the crank swings a rocker or moves a slider")
        self._output = named(QtWidgets.QComboBox(), "output", tip)
        self._output.addItems([translate("KinSyn", "Rocker's swing"), translate("KinSyn", "Slider's stroke")])
        self._output.activated.connect(self.edited)
        self._travels = [
            self.quantity("swing", "angle", translate("KinSyn", "The angle between the rocker's end positions"), 45),
            self.quantity("stroke", "length", translate("KinSyn", "The distance between the slider's ends"), 100),
        ]
        ratio = translate("KinSyn", "The slow stroke's time over the quick one's. With 1, both take as long.")
        self._ratio = self.quantity("time_ratio", "number", ratio, 1.2)
        self._ratio.setSingleStep(0.05)
        self._chart = Chart("travel_chart", translate("KinSyn", "The output's travel over one turn of the crank"))
        self.details = self._chart

        grid = tight_grid(self)
        grid.addWidget(self._output, 0, 0)
        for box in self._travels:
            grid.addWidget(box, 0, 1)
        grid.addWidget(QtWidgets.QLabel(translate("KinSyn", "Time ratio")), 1, 0)
        grid.addWidget(self._ratio, 1, 1)
        grid.setColumnStretch(1, 1)
        self._refresh()

    def task(self, **common: Any) -> QuickReturnTask:
        self._refresh()
        travel = self._travels[self._output.currentIndex()]
        return QuickReturnTask(self._ratio.value(), **{travel.objectName(): travel.value()}, **common)

    def fill(self, task: QuickReturnTask) -> None:
        self._output.setCurrentIndex(int(task.swing is None))
        self._travels[self._output.currentIndex()].setValue(task.swing or task.stroke)
        self._ratio.setValue(task.time_ratio)
        self._refresh()

    def field_titles(self) -> Mapping[str, str]:
        return {"time_ratio": translate("KinSyn", "Time ratio")}

    def columns(self) -> list[DesignColumn]:
        # The list asks for its texts at every repaint.
        measured = lru_cache(64)(lambda linkage: stroke_of(Motion(linkage))[1])
        ratio = DesignColumn(
            translate("KinSyn", "Time\nratio"),
            translate("KinSyn", "The time ratio, measured by turning the crank. Click to sort."),
            lambda design: number_text(measured(design.linkage), 4),
            lambda design: round(measured(design.linkage), 4),
        )
        return [ratio, *standard_columns()[1:]]

    def describe(self, design: Design) -> str:
        travel, ratio = stroke_of(Motion(design.linkage))
        text = translate(
            "KinSyn",
            "Turning counter-clockwise, the crank takes {slow}° to move the output {travel} from end 1 to end 2, "
            "and {quick}° to bring it back: a time ratio of {ratio}.",
        )
        slow, quick = (number_text(360 * share / (1 + ratio), 4) for share in (ratio, 1))
        slides = bool(design.linkage.sliders)
        return text.format(slow=slow, quick=quick, travel=output_text(travel, slides), ratio=number_text(ratio, 4))

    def show_design(self, design: Design | None, preview: LinkagePreview) -> None:
        self._chart.plot(None if design is None else partial(_plot, design))
        if design is not None:
            _draw_ends(design, preview.extras)

    def _refresh(self) -> None:
        for index, box in enumerate(self._travels):
            box.setVisible(index == self._output.currentIndex())


def _travel(design: Design, angles: Sequence[float] | RealArray) -> RealArray:
    """Return the output's move from its first end, in degrees or mm, at these crank angles in degrees."""
    output = Output(design.linkage)
    return output.between(output.at(Motion(design.linkage).at(np.asarray(angles, float))), output.start)


def _plot(design: Design, axes: Axes) -> None:
    """Plot the output's travel over one turn of the crank, with the slow and the quick stroke in two colours."""
    slides, turn = bool(design.linkage.sliders), design.input_angles[1]
    for first, last, text in ((0, turn, translate("KinSyn", "slow")), (turn, 360, translate("KinSyn", "quick"))):
        angles = np.linspace(first, last, 91)
        axes.plot(angles, np.abs(_travel(design, angles)) / output_unit(slides)[1], label=text)
    axes.legend(loc="upper left", handlelength=1, borderaxespad=0, labelspacing=0.1)
    axes.set_xticks(range(0, 361, 90))
    axes.set_xlabel(translate("KinSyn", "Crank (°)"))
    axes.set_ylabel(output_axis(translate("KinSyn", "Travel"), slides))


def _draw_ends(design: Design, layer: Layer) -> None:
    """Draw the linkage at both ends of its stroke, and mark the slow and the quick part of the crank's turn."""
    linkage, angles = design.linkage, design.input_angles
    ends = Motion(linkage).at(np.array(angles))
    for link, joints in linkage.links.items():
        if link != "ground":
            for bar in np.transpose([ends.joint(joint) for joint in joints]):
                layer.polyline(bar, ink(), 1.5, dashed=True)
    crank, output = Dial(linkage, design.size), Dial(linkage, design.size, output=True)
    crank.band(layer, angles[1], 360, style.TRACE_COLOUR)
    for dial, values in ((crank, angles), (output, _travel(design, angles))):
        dial.band(layer, *values)
        dial.mark(layer, values, ["1", "2"])
