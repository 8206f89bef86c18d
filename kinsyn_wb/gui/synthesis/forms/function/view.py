"""Shows a function generator: its structural error as a chart, and its targets as dials in the 3D view.

The structural error is the output that the linkage gives, less the output that the function asks for.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from .....core.arrays import RealArray
from .....core.formula import Formula
from .....core.judge.goals.function import structural_error
from .....core.numerics.polylines import even_selection
from .....core.results import Design
from ....qt import QtWidgets, translate
from ....view3d.dials import Dial
from ....view3d.preview import LinkagePreview
from ....view3d.scene import Layer
from ....widgets.chart import Chart
from ....widgets.units import EXACT
from ...constructions import ConstructionBox
from ...layouts import stack
from ...readouts import output_axis, output_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_RAYS = 9  # numbered targets on a dial; the labels of more would overlap
SCALE_MARKS = 5  # labelled values on the dial of a formula: its ends and its quarters


class FunctionView(QtWidgets.QWidget):
    """The chart and the choice of construction that stand under the function form's list."""

    def __init__(self) -> None:
        super().__init__()
        tip = translate("KinSyn", "The structural error: the output less the wanted one")
        self.chart = Chart("error_chart", tip, 7)
        overlay = translate(
            "KinSyn",
            "With the input link held still, the bisectors between the output pin's positions meet at its pin.",
        )
        self.constructions = ConstructionBox(["overlay", "relative_poles"], overlay)
        stack(self, self.chart, self.constructions, spacing=2)

    def show_design(self, design: Design | None, preview: LinkagePreview) -> None:
        if design is None:
            self.chart.plot(None)
        else:
            places, errors = structural_error(design)
            self.chart.plot(partial(plot_error, design.task, places, errors))
            _draw_targets(design, errors, preview.extras)
        self.constructions.show_design(design, preview)


def plot_error(task: Any, places: RealArray, errors: RealArray, axes: Axes) -> None:
    """Plot the structural `errors` (degrees or mm) at `places`, which are values of x or the pairs' input angles."""
    errors = np.where(np.abs(errors) < EXACT, 0, errors)
    slides = task.mechanism == "slider-crank"
    errors = errors / output_unit(slides)[1]
    if task.pairs:
        # No output is prescribed between the pairs, so their line is dotted. Many dots give way to a plain line.
        axes.plot(places, errors, ":o" if len(places) <= 40 else "-", markersize=4)
    else:
        axes.plot(places, errors)
    if task.precision_points:
        met = np.interp(task.shares, [0, 1], task.range)
        axes.plot(met, np.interp(task.shares, np.linspace(0, 1, len(errors)), errors), "o", markersize=4)
    axes.axhline(0, color=axes.xaxis.label.get_color(), linewidth=0.6)
    margin = 0.03 * np.ptp(places)
    axes.set_xlim(places.min() - margin, places.max() + margin)
    axes.set_xlabel(translate("KinSyn", "Input (°)") if task.pairs else "x")
    axes.set_ylabel(output_axis(translate("KinSyn", "Error"), slides))


def _draw_targets(design: Design, errors: RealArray, layer: Layer) -> None:
    """Draw a dial at the input and one at the output.

    Pairs and precision points get numbered rays. A formula that is fitted as a whole gets scales of x and of its value.
    """
    task: Any = design.task
    if task.pairs or task.precision_points:
        rows = even_selection(len(task.shares), MOST_RAYS)
        numbers = [str(row + 1) for row in rows]
        marked, texts = task.targets[:, rows], [numbers, numbers]
    else:
        shares = np.linspace(0, 1, SCALE_MARKS)
        x = np.interp(shares, [0, 1], task.range)
        scales = {"x": x, "y": Formula(task.expression)(x)}
        marked = task.law(shares)
        # Rounding, and then adding 0, makes a value that is all but zero read "0", and not "-0" or "1e-17".
        texts = [[f"{name}={round(value, 12) + 0:.3g}" for value in scale] for name, scale in scales.items()]
    whole = task.targets if task.pairs else task.law(np.linspace(0, 1, 101))
    # The linkage stands at its first target, where its output is already off by that target's error.
    missed = np.nan_to_num(errors[round(float(task.shares[0]) * (len(errors) - 1))])
    zeros = task.targets[:, 0] + [-design.input_angles[0], missed]
    for index, zero in enumerate(zeros):
        dial = Dial(design.linkage, design.size, output=bool(index))
        dial.band(layer, whole[index].min() - zero, whole[index].max() - zero)
        dial.mark(layer, marked[index] - zero, texts[index])
