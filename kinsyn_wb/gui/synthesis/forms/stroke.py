"""The form in which a neural network proposes many different four-bars for a stroke and a force ratio.

The stroke is the largest distance between two points of the coupler curve. The force ratio is the force that the tracer
gives along its curve, over that of a plain crank with the same stroke and torque. By virtual work it is half the stroke
divided by the tracer's speed, in mm for each radian of the crank.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, Mapping, Sequence

import FreeCAD
import numpy as np

from ....core.arrays import ComplexArray, RealArray
from ....core.linkage.motion import Motion
from ....core.results import Design
from ....core.tasks import GenerateTask
from ....core.tasks.stroke import FORCE_RATIOS, MOST_DESIGNS
from ....objects.common import style
from ...qt import QtCore, QtGui, QtWidgets, named, translate
from ...view3d.preview import LinkagePreview
from ...widgets.chart import Chart
from ..curve_gallery import TILE, TileDelegate, tile_view
from ..design_list import DesignColumn, standard_columns
from ..layouts import stack
from ..numeric_form import NumericForm
from ..panel import SynthesisPanel
from ..readouts import output_text
from ..thumbnails import CURVE, Canvas

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Qt = QtCore.Qt
ROWS = 3  # of tiles; the force chart shares their place and their height
TURN = np.linspace(0, 360, 181)  # the crank's angles for pictures and the chart, in degrees
CHART_TOP = 2.0  # the chart's highest force ratio; where the tracer pauses, the ratio has no bound


class _DesignTileModel(QtCore.QAbstractListModel):
    """The gallery's data: the coupler curve of each design, which is painted when it is first seen."""

    def __init__(self, view: QtWidgets.QListView) -> None:
        super().__init__(view)
        self.designs: list[Design] = []
        self._pictures: dict[int, QtGui.QPixmap] = {}

    def set_designs(self, designs: Sequence[Design]) -> None:
        self.beginResetModel()
        self.designs, self._pictures = list(designs), {}
        self.endResetModel()

    def rowCount(self, parent: QtCore.QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.designs)

    def data(self, index: QtCore.QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        design = self.designs[index.row()]
        if role == Qt.ItemDataRole.ToolTipRole:
            text = translate("KinSyn", "{kind}, {size} in size, transmission angle {angle:.0f}°")
            return text.format(kind=design.kind, size=output_text(design.size, True), angle=design.transmission_angle)
        if role != Qt.ItemDataRole.DecorationRole:
            return None
        if index.row() not in self._pictures:
            curve = _tracer_points(design, TURN)
            middle = curve.mean()
            # Framing a slightly larger curve keeps this one clear of the tile's border.
            canvas = Canvas(middle + 1.15 * (curve - middle), CURVE, self.parent().devicePixelRatioF())
            canvas.stroke(curve, style.TRACE_COLOUR, 1.4)
            self._pictures[index.row()] = canvas.finished()
        return self._pictures[index.row()]


class StrokeForm(NumericForm):
    """Builds a GenerateTask, and shows the designs' curves as a gallery beside a chart of the force ratio."""

    task_type = "generate"
    icon = "Generate"

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        stroke = translate("KinSyn", "The largest distance between two points of the tracer's curve")
        ratio = translate(
            "KinSyn",
            "The least force along the curve, over that of a plain crank with the same stroke and torque. "
            "A circle has 1. From {:g} to {:g}.",
        )
        self._stroke = self.quantity("stroke", "length", stroke, 100)
        self._ratio = self.quantity("min_force_ratio", "number", ratio.format(*FORCE_RATIOS), 0.8)
        self._ratio.setSingleStep(0.05)
        tip = translate("KinSyn", "How many different designs to generate")
        self._count = named(QtWidgets.QSpinBox(), "count", tip)
        self._count.setRange(1, MOST_DESIGNS)
        self._count.setValue(100)
        self._count.setKeyboardTracking(False)
        self._count.valueChanged.connect(self.edited)
        titles = translate("KinSyn", "Stroke"), translate("KinSyn", "Force ratio"), translate("KinSyn", "Designs")
        self.lay_out_side_by_side(titles, (self._stroke, self._ratio, self._count))

        self._view = tile_view(translate("KinSyn", "Click a curve to see its linkage move."), TILE, ROWS)
        self._curves = _DesignTileModel(self._view)
        self._view.setModel(self._curves)
        self._view.setItemDelegate(TileDelegate(self._curves))
        self._chart = Chart("force_chart", translate("KinSyn", "The force ratio over one turn, and its limit"), 6)
        # A small screen has room for only one of the two.
        self.overview = self._gallery = named(QtWidgets.QTabWidget(), "pages")
        self._gallery.setDocumentMode(True)
        self._gallery.setToolTip(translate("KinSyn", "Browse all the curves, or see the selected design's force."))
        self._gallery.addTab(self._view, translate("KinSyn", "Curves"))
        page = QtWidgets.QWidget()  # a chart shows and hides itself, which a page must not
        stack(page, self._chart)
        self._chart.setFixedHeight(self._view.height())
        self._gallery.addTab(page, translate("KinSyn", "Force"))
        self._gallery.setFixedHeight(self._view.height() + self._gallery.tabBar().sizeHint().height())
        self._gallery.hide()

    def attach(self, panel: SynthesisPanel, preview: LinkagePreview) -> None:
        """Let a click on a curve select its design in the panel's list."""

        def choose(index: QtCore.QModelIndex, *_: object) -> None:
            if index.isValid() and self._curves.designs[index.row()] is not panel.designs.selected:
                panel.designs.picked = self._curves.designs[index.row()]
                panel.designs.refilter(panel.designs.picked)

        self._view.selectionModel().currentChanged.connect(choose)

    def task(self, **common: Any) -> GenerateTask:
        return GenerateTask(self._stroke.value(), self._ratio.value(), self._count.value(), **common)

    def fill(self, task: GenerateTask) -> None:
        self._stroke.setValue(task.stroke)
        self._ratio.setValue(task.min_force_ratio)
        self._count.setValue(task.count)

    def field_titles(self) -> Mapping[str, str]:
        return {"min_force_ratio": translate("KinSyn", "Force ratio")}

    def columns(self) -> list[DesignColumn]:
        ratio = DesignColumn(
            translate("KinSyn", "Force\nratio"),
            translate("KinSyn", "The least force ratio, measured by turning the crank. Click to sort."),
            lambda design: f"{_force_ratio(design):.2f}",
            lambda design: -round(_force_ratio(design), 2),
        )
        return [ratio, *standard_columns()[1:]]

    def show_result(self, designs: Sequence[Design], summary: Mapping[str, Any]) -> None:
        self._curves.set_designs(designs)
        self._gallery.setVisible(bool(designs))

    def describe(self, design: Design) -> str:
        text = translate("KinSyn", "The stroke, in green, is {stroke}.")
        return text.format(stroke=output_text(abs(np.diff(_tracer_points(design, design.input_angles))[0]), True))

    def show_design(self, design: Design | None, preview: LinkagePreview) -> None:
        self._chart.plot(None if design is None else partial(_plot, design))
        for row, listed in enumerate(self._curves.designs):
            if listed is design:
                self._view.setCurrentIndex(self._curves.index(row))
        if design is not None:
            preview.extras.polyline(_tracer_points(design, design.input_angles), style.TARGET_COLOUR, 2.5)


def _tracer_points(design: Design, angles: Sequence[float] | RealArray) -> ComplexArray:
    """Return the tracer's places in mm at these crank angles, in degrees."""
    return Motion(design.linkage).at(np.asarray(angles, float)).joint(str(design.linkage.tracer))


def _force_ratio(design: Any) -> float:
    """Return the design's least force ratio. Its `error` holds only the difference from the wanted one."""
    return float(design.task.min_force_ratio + design.error["force_ratio"])


def _plot(design: Any, axes: Axes) -> None:
    """Plot the force ratio over one turn of the crank, with the wanted least as a dashed line."""
    speeds = np.abs(Motion(design.linkage).rates(TURN).velocity(design.linkage.tracer))
    half = abs(np.diff(_tracer_points(design, design.input_angles))[0]) / 2
    axes.plot(TURN, half / np.maximum(speeds, 1e-3 * half))  # where the tracer pauses, its speed is 0
    axes.axhline(design.task.min_force_ratio, color="C2", linestyle="--", linewidth=1)
    axes.set_xlim(0, 360)
    axes.set_ylim(0, CHART_TOP)
    axes.set_xticks(range(0, 361, 90))
    axes.set_xlabel(translate("KinSyn", "Crank (°)"))
    axes.set_ylabel(translate("KinSyn", "Force ratio"))
