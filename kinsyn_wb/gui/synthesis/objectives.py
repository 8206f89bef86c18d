"""The choice of objectives to trade accuracy against, and the chart of the resulting Pareto front.

A design is on the front if no other beats it in every objective. Its `scores` hold its figure for each objective.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple, Sequence

import numpy as np

from ...core.arrays import RealArray
from ...core.results import Design
from ..qt import QtCore, QtWidgets, mouse_position, named, translate
from ..widgets.chart import Chart
from ..widgets.units import length_unit, number_text
from .layouts import check_box, stack, tight_grid

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CLICK_RADIUS = 16  # pixels from a dot within which a click takes it, since the dots are too small to hit


class ObjectiveDisplay(NamedTuple):
    """How an objective is shown. Its score is divided by `factor` to give a number in `unit`."""

    title: str
    tooltip: str
    unit: str
    factor: float = 1.0

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


def objectives() -> dict[str, ObjectiveDisplay]:
    """Return how each objective is shown, by its name in a task. Error comes first."""
    angle = translate("KinSyn", "Raise the worst transmission angle.")
    size = translate("KinSyn", "Shorten the longest bar or tracer arm.")
    torque = translate("KinSyn", "Lower the greatest input torque, under the load in the limits.")
    sensitivity = translate("KinSyn", "Lessen how far errors in the dimensions move the tracer.")
    return {
        "error": ObjectiveDisplay(translate("KinSyn", "Error"), "", *length_unit()),
        "transmission_angle": ObjectiveDisplay(translate("KinSyn", "Trans. angle"), angle, "°"),
        "size": ObjectiveDisplay(translate("KinSyn", "Size"), size, *length_unit()),
        "torque": ObjectiveDisplay(translate("KinSyn", "Torque"), torque, "N·mm"),
        "sensitivity": ObjectiveDisplay(translate("KinSyn", "Sensitivity"), sensitivity, ""),
    }


def scores_in_words(design: Design) -> str:
    """Return a sentence for each of the design's scores that has no column in the list."""
    shown = {name: objectives()[name] for name in ("torque", "sensitivity") if name in design.scores}
    phrases = (f"{score.title} {number_text(design.scores[name])} {score.unit}" for name, score in shown.items())
    return " ".join(phrase.strip() + "." for phrase in phrases)


class ObjectivesBox(QtWidgets.QWidget):
    """A check box for each objective but error, which always counts. It emits `changed` for the user's clicks."""

    changed = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self._given: Sequence[str] | None = None
        self._boxes = {}
        grid = tight_grid(self, spacing=2)
        for index, (name, objective) in enumerate(list(objectives().items())[1:]):
            box = self._boxes[name] = check_box("objective_" + name, objective.title, objective.tooltip, self._clicked)
            grid.addWidget(box, *divmod(index, 2))

    def get(self) -> Sequence[str] | None:
        """Return the task's `objectives`. A loaded task's come back in their own order until the user clicks."""
        ticked = [name for name, box in self._boxes.items() if box.isChecked()]
        return self._given or (("error", *ticked) if ticked else None)

    def set(self, names: Sequence[str] | None) -> None:
        self._given = names
        for name, box in self._boxes.items():
            box.setChecked(name in (names or ()))

    def _clicked(self, *_: object) -> None:
        self._given = None
        self.changed.emit()


class ParetoChart(QtWidgets.QWidget):
    """Plots each design as a dot, with its error across and another score up. A click emits `picked` with it."""

    picked = QtCore.Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.designs: list[Design] = []
        self._selected: Design | None = None
        tip = translate("KinSyn", "No design here beats another in every objective. Click one to see it.")
        self.chart = Chart("front", tip, 9)
        self.chart.installEventFilter(self)
        tip = translate("KinSyn", "The objective that the chart sets against the error")
        self._vertical_score = named(QtWidgets.QComboBox(), "upright", tip)
        self._vertical_score.activated.connect(lambda *_: self.select(self._selected))
        stack(self, self._vertical_score, self.chart, spacing=0)
        self.hide()

    def show_designs(self, designs: Sequence[Design]) -> None:
        self.designs = [design for design in designs if len(design.scores) > 1]
        self.setVisible(bool(self.designs))
        if self.designs:
            shown = self._vertical_score.currentData()
            self._vertical_score.clear()
            for name, objective in list(objectives().items())[1:]:
                if name in self.designs[0].scores:
                    title = translate("KinSyn", "{name} against error")
                    self._vertical_score.addItem(title.format(name=objective.title), name)
            self._vertical_score.setCurrentIndex(max(self._vertical_score.findData(shown), 0))
            self._vertical_score.setVisible(self._vertical_score.count() > 1)
        self.select(self._selected)

    def select(self, design: Design | None) -> None:
        self._selected = design
        self.chart.plot(self._draw if self.designs else None)

    def places(self) -> RealArray:
        """Return where the dots are, shaped (designs, 2), as x and y in the chart's own pixels."""
        pixels = self.chart.axes.transData.transform(self._values()) / self.devicePixelRatioF()
        return pixels * (1, -1) + (0, self.chart.height())

    def eventFilter(self, watched: QtCore.QObject, event: QtCore.QEvent) -> bool:
        if event.type() == QtCore.QEvent.Type.MouseButtonPress and self.chart.axes is not None:
            distances = np.hypot(*(self.places() - mouse_position(event).toTuple()).T)
            if distances.min() <= CLICK_RADIUS:
                self.picked.emit(self.designs[int(distances.argmin())])
        return False

    def _values(self) -> RealArray:
        """Return the error and the chosen score in the user's units, shaped (designs, 2)."""
        names, known = ("error", self._vertical_score.currentData()), objectives()
        return np.array([[design.scores[name] / known[name].factor for name in names] for design in self.designs])

    def _draw(self, axes: Axes) -> None:
        values, known = self._values(), objectives()
        axes.plot(*values.T, "o", markersize=5)
        chosen = values[[design is self._selected for design in self.designs]]
        axes.plot(*chosen.T, "o", markersize=11, markerfacecolor="none", markeredgewidth=2)
        # Errors that span more than a factor of 30 get a logarithmic axis, or the accurate designs would be one clump.
        # An error that is all but zero would stretch such an axis too far.
        if 1e-6 * values[:, 0].max() < values[:, 0].min() < values[:, 0].max() / 30:
            axes.set_xscale("log")
        axes.margins(0.06, 0.12)
        axes.set_xlabel(known["error"].label)
        axes.set_ylabel(known[self._vertical_score.currentData()].label)
