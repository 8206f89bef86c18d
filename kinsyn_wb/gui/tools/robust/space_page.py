"""The Space page of Robust tolerances, which ties a pair's configuration space to the parts in the 3D view.

Moving the chart's cursor moves the parts, and dragging a part moves the cursor. The page also plays the simulated
motion. A place in that motion is given by the driver's travel, which is how far it has moved since the start.
"""

from __future__ import annotations

import time
from functools import partial
from typing import Any, Mapping, NamedTuple, Sequence

import FreeCAD
import numpy as np

from ....core.contact.zones import contact_zones
from ....core.tasks import RobustTask
from ....objects.contact.model import ContactModel
from ...preferences import cycle_seconds
from ...qt import QtCore, QtWidgets, icon, named, plain_label, translate
from ...shell.task_panel import TaskPanel
from ...shell.worker import Job
from ...view3d.contact_preview import ContactOutlines
from ...widgets.basic import button, choices, row
from ..animate.player import LONGEST_FRAME
from ..controls import fill_box, lay_column, signals_blocked
from .space_chart import SpaceChart, SpacePlot
from .tables import numbers_text

_SLIDER_TICKS = 1440  # one for each quarter degree of a turn
_FAILURE_ZOOM = 30  # the zoom at which the two walls of a narrow channel of free space can be told apart


class ShownCase(NamedTuple):
    """One system that the page can show. A `failure`, from a result's summary, gives the values at which it fails."""

    title: str
    task: RobustTask
    failure: Mapping[str, Any] | None = None


class SpacePage(QtWidgets.QWidget):
    """Simulates the chosen case on a worker thread, and shows it.

    `value` is the driver's travel, and `positions` holds where each part is shown, in degrees or mm. `shown` is emitted
    when a case is ready, and `refused` with the error when it cannot be shown.
    """

    refused = QtCore.Signal(object)
    shown = QtCore.Signal()

    def __init__(self, panel: TaskPanel) -> None:
        super().__init__()
        self.model: ContactModel | None = None
        self.positions: dict[str, float] = {}
        self.playing, self.value = False, 0.0
        self._cases: Sequence[ShownCase] = ()
        self._job: Job | None = None
        self._plane_and_replaced: tuple[FreeCAD.Placement, Sequence[FreeCAD.DocumentObject]] = (None, ())
        self._clock = 0.0
        self._fails_at: float | None = None  # the travel at which a case fails without a jam
        self._case = choices("case", translate("KinSyn", "The values that are shown"), {}, self._case_chosen)
        self._pair = choices("pair", translate("KinSyn", "The two parts whose space is shown"), {}, self._compute)
        self.chart = SpaceChart()
        self.chart.picked.connect(self._picked)
        self._play = button("", translate("KinSyn", "Play or pause"), lambda: self.set_playing(not self.playing))
        tip = translate("KinSyn", "Drag to move the driver through its travel")
        self._slider = named(QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal), "scrub", tip)
        self._slider.setRange(0, _SLIDER_TICKS)
        self._slider.setPageStep(_SLIDER_TICKS // 24)
        self._slider.valueChanged.connect(self._scrubbed)
        zooms = (
            button("+", translate("KinSyn", "Zoom in on the cursor"), partial(self._zoom, 3)),
            button("−", translate("KinSyn", "Zoom out"), partial(self._zoom, 1 / 3)),
            button(translate("KinSyn", "All"), translate("KinSyn", "Show the whole space"), partial(self._zoom, 0)),
        )
        self._readout = named(plain_label(), "readout", translate("KinSyn", "Where the cursor is"))
        self._readout.setWordWrap(False)
        player = row(named(self._play, "play"), self._slider, *zooms)
        column = lay_column(self, row(self._case, self._pair), self.chart, player, self._readout)
        column.setSpacing(3)
        column.setStretchFactor(self.chart, 1)
        self.outlines = ContactOutlines(panel.document, self._dragged)
        panel.on_close(self.outlines.remove)
        self.set_playing(False)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def show_cases(
        self, cases: Sequence[ShownCase], plane: FreeCAD.Placement = None, replaced: Sequence[Any] = (), chosen: int = 0
    ) -> None:
        """List the `cases`, if any, and show the `chosen` one on `plane` in place of the `replaced` objects."""
        self._cases, self._plane_and_replaced = cases, (plane, replaced)
        fill_box(self._case, enumerate(case.title for case in cases), chosen)
        pairs = [" – ".join(names) for names in _pairs(cases[0].task)] if cases else []
        fill_box(self._pair, zip(pairs, pairs), self._pair.currentText())
        self._fails_at = None
        self._compute()

    def show_failure(self) -> None:
        """Play the failing case from its start to where it fails, and zoom in there."""
        self._case.setCurrentIndex(next(index for index, case in enumerate(self._cases) if case.failure))
        self._case_chosen()

    def set_playing(self, playing: bool) -> None:
        if playing and self.model is not None and self.value >= self._end():
            self.value = 0.0
        self.playing, self._clock = playing, time.monotonic()
        self._play.setIcon(icon("Pause" if playing else "Play"))

    def seek(self, value: float) -> None:
        """Show the parts where they are when the driver has travelled as far as `value`."""
        if self.model is not None:
            self.value = min(max(value, 0.0), self.model.travel.last)
            with signals_blocked(self._slider):
                self._slider.setValue(round(_SLIDER_TICKS * self.value / (self.model.travel.last or 1)))
            self._place_parts(self.model.positions(self.value), True)

    def tick(self) -> None:
        """Show a simulation that has finished, or play one frame. Call this from a timer."""
        job = self._job
        if job is not None and job.done:
            self._job = None
            self._show_case(*(job.answer or (None, None)))
            if job.error:
                self.refused.emit(job.error)
            else:
                self.shown.emit()
        elif job is None and self.playing and self.model is not None:
            before, self._clock = self._clock, time.monotonic()
            value = self.value + self.model.travel.last * min(self._clock - before, LONGEST_FRAME) / cycle_seconds()
            ends = self._fails_at is not None or self.model.run.jam is not None
            self.seek(min(value, self._end()) if ends else value % (self._end() or 1))
            if ends and value >= self._end():
                self.set_playing(False)
                self.chart.look_at(self.chart.cursor_at, max(self.chart.zoom, _FAILURE_ZOOM))

    def _end(self) -> float:
        """Return the travel at which playing ends: where the case fails, or else the end of the simulation."""
        assert self.model is not None
        return self.model.travel.last if self._fails_at is None else self._fails_at

    def _case_chosen(self) -> None:
        """Show the chosen case. A failing one is played from its start, in the space of the pair that fails."""
        case = self._cases[self._case.currentIndex()]
        if case.failure:
            parts, blamed = case.failure["parts"], case.failure["text"]
            # A jam is reported on the driver, and only its text tells which parts press on each other. So a part
            # scores 2 if the text names it, and 1 if the failure is reported on it.
            pairs = _pairs(case.task)
            scores = [sum(2 * (f"of {name}" in blamed) + (name in parts) for name in pair) for pair in pairs]
            self._pair.setCurrentIndex(int(np.argmax(scores)))
            self.value = 0.0
            self.chart.look_at(self.chart.centre, 1)
            self.set_playing(True)
        self._compute()

    def _compute(self) -> None:
        """Start to simulate the chosen case and to chart the chosen pair."""
        self._job = None
        if not self._cases:
            self._show_case(None, None)
            return
        case = self._cases[self._case.currentIndex()]
        self._job = Job(partial(_simulate, case, self._pair.currentIndex()))

    def _show_case(self, model: ContactModel | None, plot: SpacePlot | None) -> None:
        self.model, self._fails_at = model, None
        self.outlines.draw(model, *self._plane_and_replaced)
        self.chart.show_plot(plot)
        self._readout.setText("")
        failure = self._cases[self._case.currentIndex()].failure if model is not None else None
        if model is not None and failure and model.run.jam is None:
            self._fails_at = _travel_to(model, failure["parts"][0], failure["position"], 0.0)
        self.seek(self.value)

    def _place_parts(self, positions: Mapping[str, float], follow: bool) -> None:
        """Show parts at `positions`, and move the cursor and the readout to match.

        With `follow`, the positions come from the simulated motion. Without, the user has placed some parts by hand,
        and the others stay where they are.
        """
        self.positions = dict(positions) if follow else {**self.positions, **positions}
        self.outlines.place(self.positions)
        if self.chart.plot is None or self.model is None:
            return
        space = self.chart.plot.space
        place = [self.positions[name] for name in space.names]
        self.chart.set_cursor(place, follow or self.outlines.dragger.held is not None)
        units = [self.model.task.parts[name].unit for name in space.names]
        words = [f"{name} {numbers_text([round(at, 2)])}{unit}" for name, at, unit in zip(space.names, place, units)]
        if not follow:
            words.append(translate("KinSyn", "free") if space.is_free(*place) else translate("KinSyn", "blocked"))
        elif self.model.run.jam is not None and self.value >= self.model.travel.last:
            words.append(translate("KinSyn", "jammed"))
        self._readout.setText(",  ".join(words))

    def _picked(self, first: float, second: float) -> None:
        assert self.chart.plot is not None
        self.set_playing(False)
        self._place_parts(dict(zip(self.chart.plot.space.names, (first, second))), False)

    def _dragged(self, name: str, position: float) -> None:
        """Follow a dragged part. The driver takes the others along. Any other part moves alone, even into them."""
        assert self.model is not None
        self.set_playing(False)
        if name == self.model.task.driver:
            self.seek(_travel_to(self.model, name, position, self.value))
        else:
            self._place_parts({name: position}, False)

    def _scrubbed(self, tick: int) -> None:
        self.set_playing(False)
        self.seek(self.model.travel.last * tick / _SLIDER_TICKS if self.model else 0.0)

    def _zoom(self, factor: float) -> None:
        self.chart.look_at(self.chart.cursor_at, self.chart.zoom * factor)


def _pairs(task: RobustTask) -> list[list[str]]:
    """Return the names of each two moving parts that can touch."""
    pairs = ([task.system.bodies[index].name for index in pair] for pair in task.system.pairs)
    return [names for names in pairs if all(task.parts[name].motion != "fixed" for name in names)]


def _simulate(case: ShownCase, pair: int, *_: object) -> tuple[ContactModel, SpacePlot | None]:
    """Simulate a case and chart the pair with this index, if it has any pair, on the worker thread.

    A failing case is one set of values with no tolerances, so it has no contact zones.
    """
    task, values = case.task, case.failure["values"] if case.failure else None
    model, pairs = ContactModel(task, values), _pairs(task)
    if not pairs:
        return model, None
    first, second = pairs[pair]
    space = task.space(first, second, values)
    return model, SpacePlot.of(space, () if values else contact_zones(task.system, space), model.run)


def _travel_to(model: ContactModel, name: str, position: float, near: float) -> float:
    """Return the driver's travel at which the part `name` is at `position`. Of several, take the nearest to `near`."""
    # Four samples to each tick of the slider let a drag place the driver more finely than the slider can.
    values = np.union1d(np.linspace(0, model.travel.last, 4 * _SLIDER_TICKS + 1), model.travelled)
    errors = np.interp(values, model.travelled, model.run.positions[name]) - position
    if model.members[name].body.turns:
        errors = (errors + 180) % 360 - 180
    # The small penalty on the distance from `near` only decides between equally good matches.
    return float(values[(np.abs(errors) + 1e-3 * np.abs(values - near)).argmin()])
