"""The Errors page of Check, which shows the structural, manufacturing and elastic errors of a linkage.

The structural error is how far the exact linkage misses its target. The manufacturing error comes from tolerances on
the lengths and clearances in the pins, and is given as the worst case, as the root sum square, and by Monte Carlo. The
elastic error is the deflection under load. The page lists the peak of each, and ranks the sources. The error of an
output is charted, and that of a joint is drawn as a magnified band along its path.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Callable, Sequence

import numpy as np

from ....api.check import error_budget, model_of
from ....core.analysis.elastic import STEEL_MODULUS
from ....core.analysis.error_budget import MOST_SAMPLES, ErrorBudget, normals
from ....core.analysis.loads import Loads
from ....core.analysis.tolerances import Probe, probes
from ....core.errors import TaskError
from ....objects.planar import model
from ....objects.planar.loads import loads_of
from ...qt import QtGui, QtWidgets, named, plain_label, translate
from ...shell.search_bar import SearchBar
from ...shell.task_panel import TaskPanel
from ...shell.worker import Job
from ...view3d.scene import Layer
from ...widgets.basic import Message, finish_layout, room_below
from ...widgets.chart import Chart
from ...widgets.units import QuantityBox, length_unit
from ..controls import fill_box, lay_column, quantity_text
from .marks import draw_band, magnification
from .report import CompactList, ShowAtInput, angle_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LINE_COLOURS = {"worst_case": "#3d8be0", "rss": "#f08c00", "monte_carlo": "#1fa85a", "elastic": "#e0405a"}
_LONGEST_BAR = 8  # characters in the longest bar of the ranking
_POLL_INTERVAL = 30  # ms between looks at the worker thread
_RESTART_DELAY = 150  # ms after an edit, so that several quick edits start one calculation


class ErrorsPage(QtWidgets.QWidget):
    """Works out an error budget on a worker thread, and holds the one on show in `shown`.

    The linearised errors are quick, so they are shown first. A second job then adds Monte Carlo.
    """

    def __init__(self, panel: TaskPanel, layer: Layer, show_at_input: ShowAtInput) -> None:
        super().__init__()
        self.shown: ErrorBudget | None = None
        self._subject, self._layer, self._show_at_input = panel.subject, layer, show_at_input
        self._form = panel.form
        self._range: Sequence[float] | None = None
        self._monte_carlo_work: Callable[..., ErrorBudget] | None = None
        self._band = "worst_case"
        self._search_bar = SearchBar(panel)
        self._search_bar.finished.connect(self._job_finished)
        self._poll_timer = panel.timer(_POLL_INTERVAL, self._search_bar.poll)
        self._restart_timer = panel.timer(_RESTART_DELAY, lambda: self.start(self._range), single_shot=True)
        self._names = {
            "structural": translate("KinSyn", "Structural"),
            "worst_case": translate("KinSyn", "Worst case"),
            "rss": translate("KinSyn", "Root sum square"),
            "monte_carlo": translate("KinSyn", "Monte Carlo"),
            "elastic": translate("KinSyn", "Elastic"),
        }
        column = lay_column(self, self._make_inputs(), *self._make_results())
        column.setContentsMargins(4, 6, 4, 4)
        column.setSpacing(4)
        column.addStretch()

    @property
    def busy(self) -> bool:
        return self._search_bar.busy or bool(self._restart_timer.isActive())

    def stop(self) -> None:
        """Stop any calculation, and remove the band from the 3D view."""
        self._restart_timer.stop()
        self._poll_timer.stop()
        self._search_bar.drop()
        self._layer.clear()
        self._search_bar.hide()

    def start(self, input_range: Sequence[float] | None) -> None:
        """Start to work out the errors over `input_range`, in degrees, or over the task's own range if that is None."""
        self.stop()
        self._range = input_range
        try:
            linkage = model.planar_model(self._subject).linkage
            self._list_probes(probes(linkage))
            probe = Probe(linkage, self._probe_box.currentData())
            loads = self._with_extra_load(loads_of(self._subject), probe)
        except TaskError as error:
            self._show_problem(error)
            return
        work = partial(
            error_budget,
            model_of(self._subject),
            tolerance=self._tolerance.value(),
            clearance=self._clearance.value(),
            loads=loads,
            modulus=1000 * self._modulus.value(),  # GPa to MPa
            at=probe.name,
            input_range=input_range,
        )
        samples = self._samples.value()
        self._search_bar.run(lambda *_: work(samples=0))
        self._monte_carlo_work = None
        if samples:
            self._monte_carlo_work = lambda progress, cancel: work(samples=samples, progress=progress, cancel=cancel)
        self._poll_timer.start()

    # The form

    def _make_inputs(self) -> QtWidgets.QGridLayout:
        """Return the grid of the settings, each of which starts the calculation again when it is edited."""
        self._probe_box = named(QtWidgets.QComboBox(), "at", translate("KinSyn", "Where the errors are measured"))
        self._probe_box.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self._probe_box.currentIndexChanged.connect(lambda _: self._restart_timer.start())
        tip = translate("KinSyn", "How many random linkages Monte Carlo makes and drives")
        self._samples = named(QtWidgets.QSpinBox(), "samples", tip)
        self._samples.setSizePolicy(self._probe_box.sizePolicy())
        self._samples.setRange(0, MOST_SAMPLES)
        tip = translate("KinSyn", "Every length is within plus or minus this")
        self._tolerance = QuantityBox("tolerance", "length", tip, 0)
        tip = translate("KinSyn", "A hole's diameter less its pin's")
        self._clearance = QuantityBox("clearance", "length", tip, 0)
        tip = translate("KinSyn", "Young's modulus of the links: 210 for steel, 70 for aluminium, about 3 for PLA")
        self._modulus = QuantityBox("modulus", "number", tip, 1e-6)
        tip = translate("KinSyn", "A load where the errors are measured, on top of the loads that are set in Analyse")
        self._load = QuantityBox("load", "number", tip)
        tip = translate("KinSyn", "The direction of that force, from the x axis of the linkage's plane")
        self._direction = QuantityBox("direction", "angle", tip, -360, 360)
        self._load_label, self._direction_label = QtWidgets.QLabel(), QtWidgets.QLabel(translate("KinSyn", "Towards"))
        for box, value, step in (
            (self._samples, 10_000, 1000),
            (self._tolerance, 0.1, 0.05),
            (self._clearance, 0.1, 0.05),
            (self._modulus, STEEL_MODULUS / 1000, 10),
            (self._load, 0, 10),
            (self._direction, -90, 15),
        ):
            box.setValue(value)
            box.setSingleStep(step)
            box.setKeyboardTracking(False)
            box.valueChanged.connect(lambda _: self._restart_timer.start())
        tip = translate("KinSyn", "How many times too wide the band is drawn in the 3D view")
        self._magnify = named(QtWidgets.QSpinBox(), "magnify", tip)
        self._magnify.setSizePolicy(self._probe_box.sizePolicy())
        self._magnify.setRange(0, 10_000)
        self._magnify.setSpecialValueText(translate("KinSyn", "Auto"))
        self._magnify.valueChanged.connect(lambda _: self._draw())
        self._magnify_label = QtWidgets.QLabel(translate("KinSyn", "Magnify"))
        cells = (
            (translate("KinSyn", "At"), self._probe_box),
            (translate("KinSyn", "Samples"), self._samples),
            (translate("KinSyn", "Tolerance"), self._tolerance),
            (translate("KinSyn", "Clearance"), self._clearance),
            (translate("KinSyn", "E, GPa"), self._modulus),
            (self._load_label, self._load),
            (self._magnify_label, self._magnify),
            (self._direction_label, self._direction),
        )
        grid = QtWidgets.QGridLayout()
        for index, (label, box) in enumerate(cells):
            row, column = divmod(2 * index, 4)
            grid.addWidget(QtWidgets.QLabel(label) if isinstance(label, str) else label, row, column)
            grid.addWidget(box, row, column + 1)
            grid.setColumnStretch(column + 1, 1)
        return grid

    def _make_results(self) -> tuple[QtWidgets.QWidget, ...]:
        """Return the widgets that show a budget, from the top down."""
        headings = translate("KinSyn", "Error"), translate("KinSyn", "Largest"), translate("KinSyn", "Input")
        tip = translate(
            "KinSyn", "Click a line to move the linkage to where that error is largest, and to see its band"
        )
        self._peaks = CompactList("errors", tip, headings, self._choose)
        self._search_bar.hide()
        self._notes, self._caption = Message("notes"), plain_label()
        self._chart = Chart("chart", translate("KinSyn", "The errors of the output against the input angle"), 6)
        tip = translate("KinSyn", "The largest error that each causes alone. Tighten the first ones first.")
        headings = translate("KinSyn", "Source"), "", translate("KinSyn", "Effect")
        self._ranking = CompactList("ranking", tip, headings, lambda _: None)
        return self._peaks, self._search_bar, self._notes, self._caption, self._chart, self._ranking

    def _list_probes(self, names: list[str]) -> None:
        """List the places at which the errors can be measured, unless they are listed already."""
        if names != [self._probe_box.itemData(row) for row in range(self._probe_box.count())]:
            titles = {"output": translate("KinSyn", "Output")}
            fill_box(self._probe_box, [(name, titles.get(name, name)) for name in names])

    def _with_extra_load(self, loads: Loads, probe: Probe) -> Loads:
        """Return `loads` with the page's own load added at the probe, and show the controls that this probe needs.

        The load is a torque on an output that turns, and otherwise a force.
        """
        caption = translate("KinSyn", "Force, N") if probe.joint else translate("KinSyn", "Torque, N·mm")
        self._load_label.setText(caption)
        for widget in (self._direction, self._direction_label, self._magnify, self._magnify_label):
            widget.setVisible(probe.output is None)
        if probe.output and not probe.joint:
            link = probe.output.link
            return replace(loads, torques={**loads.torques, link: loads.torques.get(link, 0) + self._load.value()})
        joint = str(probe.joint)
        force = complex(*loads.forces.get(joint, (0, 0)))
        # A slider is pushed along its track.
        direction = probe.output.axis if probe.output else np.exp(1j * np.radians(self._direction.value()))
        force += self._load.value() * direction
        return replace(loads, forces={**loads.forces, joint: (force.real, force.imag)})

    # The answers

    def _job_finished(self, job: Job) -> None:
        """Show a finished budget, and start Monte Carlo if that is still to come."""
        if job.error is not None:
            self._show_problem(job.error)
            return
        self._fill(job.answer)
        work, self._monte_carlo_work = self._monte_carlo_work, None
        self._search_bar.setVisible(bool(work))
        if work:
            self._search_bar.run(work)
            self._search_bar.show_status(self._names["monte_carlo"], False)
        else:
            self._poll_timer.stop()

    def _show_problem(self, error: Exception) -> None:
        self.shown = None
        self._notes.say(str(error) or type(error).__name__, problem=True)
        self._chart.plot(None)
        for widget in (self._peaks, self._ranking, self._caption, self._search_bar):
            widget.hide()

    def _fill(self, errors: ErrorBudget) -> None:
        """Show a budget's peaks, notes and ranking. The ranking gets as many rows as the panel has room for."""
        self.shown = errors
        peaks = errors.peaks.items()
        rows = [(self._names[name], quantity_text(*peak[:2]), angle_text(peak.angle)) for name, peak in peaks]
        # The rows are the chart's legend.
        charted = errors.peaks if self._probe_box.currentData() == "output" else ()
        self._peaks.fill(rows, [_swatch(LINE_COLOURS.get(name, "transparent")) for name in charted])
        failures = translate("KinSyn", "{failed} of {count} random linkages jam or do not assemble")
        if errors.samples:
            item = self._peaks.topLevelItem(list(errors.peaks).index("monte_carlo"))
            item.setToolTip(0, failures.format(failed=errors.failed, count=errors.samples))
        most = max((effect for _, effect in errors.ranking), default=0) or 1
        bars = [(name, "■" * round(_LONGEST_BAR * effect / most), effect) for name, effect in errors.ranking]
        self._ranking.fill([(name, bar, quantity_text(effect, errors.unit)) for name, bar, effect in bars])
        self._peaks.show()
        self._ranking.setVisible(bool(errors.ranking))
        self._notes.say(" ".join(errors.notes), problem=bool(errors.failed))
        self._draw()
        self._ranking.show_rows(2)
        finish_layout()
        self._ranking.show_rows(2 + max(room_below(self._form), 0) // max(self._ranking.sizeHintForRow(0), 1))

    def _choose(self, row: int) -> None:
        """Move the linkage to where the error in this row is largest, and show that error's band."""
        if self.shown is None:
            return
        name, peak = list(self.shown.peaks.items())[row]
        motion = model.planar_model(self._subject).motion
        linkage = motion.linkage
        joint = linkage.tracer if name == "structural" else Probe(linkage, self.shown.at).joint
        place = complex(motion.at(peak.angle).joint(joint or linkage.links[linkage.output or linkage.input][-1]))
        self._show_at_input(peak.angle, place, quantity_text(peak.value, peak.unit), "")
        if name in self.shown.bands:
            self._band = name
            self._draw()

    def _draw(self) -> None:
        """Draw the chart for an output, or the band in the 3D view for a joint."""
        errors, motion = self.shown, model.planar_model(self._subject).motion
        self._layer.clear()
        if errors is None:
            return
        at_joint = errors.at in motion.linkage.joints
        self._caption.setVisible(at_joint)
        self._chart.plot(None if at_joint else partial(self._plot, errors))
        if not at_joint:
            return
        name = self._band if self._band in errors.bands else "worst_case"
        # One factor for all the bands, so that they can be compared. The 90th percentile ignores narrow peaks.
        factor = self._magnify.value() or magnification(np.percentile(errors.bands["worst_case"], 90), motion.size)
        widths = np.minimum(factor * errors.bands[name], motion.size / 2)
        path = motion.at(errors.angles).joint(errors.at)
        draw_band(self._layer, path, widths * normals(motion, errors.angles, errors.at))
        text = translate("KinSyn", "Band in the 3D view: {error}, {factor} ×")
        self._caption.setText(text.format(error=self._names[name], factor=factor))

    def _plot(self, errors: ErrorBudget, axes: Axes) -> None:
        unit, factor = length_unit() if errors.unit == "mm" else (errors.unit, 1.0)
        for name, curve in errors.curves.items():
            axes.plot(errors.angles, curve / factor, "--" if name == "monte_carlo" else "-", color=LINE_COLOURS[name])
        axes.set_xlabel(translate("KinSyn", "Input, °"))
        axes.set_ylabel(translate("KinSyn", "Error, {unit}").format(unit=unit))
        axes.set_ylim(0, None)


def _swatch(colour: str) -> QtGui.QIcon:
    """Return an icon that is a short line of this colour."""
    picture = QtGui.QPixmap(12, 4)
    picture.fill(QtGui.QColor(colour))
    return QtGui.QIcon(picture)
