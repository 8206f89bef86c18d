"""Choosing what to trade accuracy against, and the chart of the Pareto front that comes of it."""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

import numpy as np

from ...core.results import Design
from ..qt import QtCore, QtWidgets, mouse_position, translate
from ..widgets.chart import Chart
from ..widgets.units import length_unit, number_text
from .layouts import stack, tight_grid

REACH = 16  # pixels from a dot within which a click takes it


class Objective(NamedTuple):
    """A score is shown in `unit`, after dividing by `factor`."""

    title: str
    tooltip: str
    unit: str
    factor: float = 1.0

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


def objectives() -> dict[str, Objective]:
    return {
        "error": Objective(translate("KinSyn", "Error"), "", *length_unit()),
        "transmission_angle": Objective(
            translate("KinSyn", "Trans. angle"), translate("KinSyn", "Raise the worst transmission angle."), "°"
        ),
        "size": Objective(
            translate("KinSyn", "Size"), translate("KinSyn", "Shorten the longest bar or tracer arm."), *length_unit()
        ),
        "torque": Objective(
            translate("KinSyn", "Torque"),
            translate("KinSyn", "Lower the greatest input torque, under the load in the limits."),
            "N·mm",
        ),
        "sensitivity": Objective(
            translate("KinSyn", "Sensitivity"),
            translate("KinSyn", "Lessen how far errors in the dimensions move the tracer."),
            "",
        ),
    }


def scores_in_words(design: Design) -> str:
    """The scores that have no column in the list."""
    shown = {name: each for name, each in objectives().items() if name in ("torque", "sensitivity")}
    return " ".join(
        f"{each.title} {number_text(design.scores[name])} {each.unit}".strip() + "."
        for name, each in shown.items()
        if name in design.scores
    )


class ObjectivesBox(QtWidgets.QWidget):
    """Error always counts, so only the others have a switch. Emits `changed` for the user's clicks."""

    changed = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self._given: Any = None
        self._boxes = {}
        grid = tight_grid(self, spacing=2)
        for index, (name, objective) in enumerate(list(objectives().items())[1:]):
            box = self._boxes[name] = QtWidgets.QCheckBox(objective.title)
            box.setObjectName("objective_" + name)
            box.setToolTip(objective.tooltip)
            box.clicked.connect(self._clicked)
            grid.addWidget(box, *divmod(index, 2))

    def get(self) -> Any:
        ticked = [name for name, box in self._boxes.items() if box.isChecked()]
        return self._given or (("error", *ticked) if ticked else None)

    def set(self, names: Sequence[str] | None) -> None:
        self._given = names
        for name, box in self._boxes.items():
            box.setChecked(name in (names or ()))

    def _clicked(self, *_: Any) -> None:
        self._given = None
        self.changed.emit()


class FrontChart(QtWidgets.QWidget):
    """Each design as a dot: its error across, and another score up. Emits `picked` with the design that is clicked."""

    picked = QtCore.Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.designs: list[Design] = []
        self._selected: Design | None = None
        tip = translate("KinSyn", "No design here beats another in every objective. Click one to see it.")
        self.chart = Chart("front", tip, 9)
        self.chart.installEventFilter(self)
        self._upright = QtWidgets.QComboBox()
        self._upright.setObjectName("upright")
        self._upright.setToolTip(translate("KinSyn", "The objective that the chart sets against the error"))
        self._upright.activated.connect(lambda *_: self.select(self._selected))
        stack(self, self._upright, self.chart, spacing=0)
        self.hide()

    def show_designs(self, designs: Sequence[Design]) -> None:
        self.designs = [design for design in designs if len(design.scores) > 1]
        self.setVisible(bool(self.designs))
        if self.designs:
            shown = self._upright.currentData()
            self._upright.clear()
            for name, objective in list(objectives().items())[1:]:
                if name in self.designs[0].scores:
                    self._upright.addItem(
                        translate("KinSyn", "{name} against error").format(name=objective.title), name
                    )
            self._upright.setCurrentIndex(max(self._upright.findData(shown), 0))
            self._upright.setVisible(self._upright.count() > 1)
        self.select(self._selected)

    def select(self, design: Design | None) -> None:
        self._selected = design
        self.chart.plot(self._draw if self.designs else None)

    def places(self) -> Any:
        """Where the dots are, as rows of x and y in the chart's own pixels."""
        pixels = self.chart.axes.transData.transform(self._values()) / self.devicePixelRatioF()
        return pixels * (1, -1) + (0, self.chart.height())

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() == QtCore.QEvent.Type.MouseButtonPress and self.chart.axes is not None:
            gaps = np.hypot(*(self.places() - mouse_position(event).toTuple()).T)
            if gaps.min() <= REACH:
                self.picked.emit(self.designs[int(gaps.argmin())])
        return False

    def _values(self) -> Any:
        names, known = ("error", self._upright.currentData()), objectives()
        return np.array([[design.scores[name] / known[name].factor for name in names] for design in self.designs])

    def _draw(self, axes: Any) -> None:
        values, known = self._values(), objectives()
        axes.plot(*values.T, "o", markersize=5)
        chosen = values[[design is self._selected for design in self.designs]]
        axes.plot(*chosen.T, "o", markersize=11, markerfacecolor="none", markeredgewidth=2)
        # The accurate end would otherwise be one clump.
        if 1e-6 * values[:, 0].max() < values[:, 0].min() < values[:, 0].max() / 30:
            axes.set_xscale("log")
        axes.margins(0.06, 0.12)
        axes.set_xlabel(known["error"].label)
        axes.set_ylabel(known[self._upright.currentData()].label)
