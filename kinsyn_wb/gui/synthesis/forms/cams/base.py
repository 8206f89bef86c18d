"""The base of the forms of the disc cam and the Geneva drive.

Their parts follow from formulas, so each task has one design and needs no list. A few sizes are always given. The
others are options, which the solver chooses until the user ticks them. A second OK button makes the parts and goes on
to Robust tolerances.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, Mapping, Sequence

import FreeCAD

from .....core.contact.cam_geneva_design import GeneratedDesign
from .....objects.common.references import Reference
from .....objects.contact import generated
from .....objects.contact.model import ContactModel
from ....qt import QtGui, QtWidgets, named, translate
from ....view3d.cam_preview import CamGenevaPreview
from ....view3d.linkage_drawing import TargetMark
from ....widgets.basic import OptionalSetting, button, expander, lay_rows, row
from ....widgets.chart import CursorChart
from ....widgets.units import FAR, QuantityBox
from ...design_list import DesignColumn
from ...form import Form
from ...layouts import stack
from ...panel import SynthesisPanel
from ...readouts import CURSOR_INTERVAL
from ...search_job import DesignSearch

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class CamGenevaForm(Form):
    """A subclass makes its controls with `add_number` and `add_option`, and ends with `lay_out`."""

    has_limits = has_list = False
    preview_type = CamGenevaPreview
    search_type = DesignSearch

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self.boxes: dict[str, QtWidgets.QAbstractSpinBox] = {}
        self.options: dict[str, OptionalSetting] = {}
        self._filling = False
        tip = translate("KinSyn", "The motion over one turn. Drag across it to turn the parts by hand.")
        self.details = self.chart = CursorChart("motion_chart", tip, 10)

    def add_number(self, name: str, title: str, box: QtWidgets.QAbstractSpinBox) -> list[QtWidgets.QWidget]:
        """Register the spin box of a field that always has a value. Return its label and the box, to lay out."""
        self.boxes[name] = box
        box.setKeyboardTracking(False)
        box.valueChanged.connect(self.edited)
        return [QtWidgets.QLabel(title), box]

    def add_option(self, name: str, title: str, tooltip: str, kind: str = "length", step: float = 0) -> None:
        """Add the controls of a field that keeps its default until it is ticked."""
        box = QuantityBox(f"{name}_value", kind, tooltip, -FAR if name == "offset" else 0)
        box.setKeyboardTracking(False)
        box.setSingleStep(step or box.singleStep())
        self.options[name] = OptionalSetting(name, title, tooltip, [box])
        self.options[name].connect(self.edited)

    def lay_out(self, *above: QtWidgets.QWidget | QtWidgets.QLayout) -> None:
        """Stack these widgets and layouts over the options."""
        holder = QtWidgets.QWidget()
        lay_rows(holder, list(self.options.values()), 1)
        tip = translate("KinSyn", "Show or hide the sizes and limits. Those that are not ticked are chosen to suit.")
        sizes = named(expander(translate("KinSyn", "Sizes and limits"), tip, holder), "sizes")
        tip = translate("KinSyn", "Make these parts, and go on to find the tolerances with which they work.")
        title = translate("KinSyn", "OK, then tolerances…")
        self._tolerances_button = named(button(title, tip, lambda: self._tolerances_timer.start()), "onward")
        stack(self, *above, row(sizes, None, self._tolerances_button), holder)

    def edited(self, *_: object) -> None:
        if not self._filling:
            self.changed.emit()

    def values(self) -> dict[str, Any]:
        """Return the numbers and the ticked options, as keywords for the task."""
        ticked = {name: option.fields[0].value() for name, option in self.options.items() if option.box.isChecked()}
        return {**{name: box.value() for name, box in self.boxes.items()}, **ticked}

    def set_task(self, task: Any, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> None:
        self.plane = self.plane if plane is None else plane
        self._filling = True
        for name, box in self.boxes.items():
            box.setValue(getattr(task, name))
        for name, option in self.options.items():
            value = getattr(task, name)
            option.set(None if value == task.__dataclass_fields__[name].default else [value])
        self.fill(task)
        self._filling = False

    def fill(self, task: Any) -> None:
        """Show the fields that are neither numbers nor options."""

    def option_values(self, design: GeneratedDesign) -> Mapping[str, float]:
        """Return the value that each option has in a design, to show in those that are not ticked."""
        raise NotImplementedError

    def plot(self, design: GeneratedDesign, axes: Axes) -> None:
        """Plot the design's motion against the input's angle, over one turn in degrees."""
        raise NotImplementedError

    def read_subject(self, subject: FreeCAD.DocumentObject) -> tuple[Any, Any]:
        return generated.task_of(subject), generated.design_of(subject)

    def attach(self, panel: SynthesisPanel, preview: CamGenevaPreview) -> None:
        self._panel, self._preview = panel, preview
        self.chart.picked.connect(self._turn_to)
        # Going on deletes the button, which must not happen inside its own click.
        self._tolerances_timer = panel.timer(0, self._accept_and_open_tolerances, single_shot=True)
        panel.timer(CURSOR_INTERVAL, lambda: self.chart.set_cursor(360 * preview.share)).start()

    def drawing(self, design: GeneratedDesign, steps: int = 0) -> ContactModel:
        return ContactModel(design.robust_task)

    def columns(self) -> list[DesignColumn]:
        return []

    def thumbnail(self, design: GeneratedDesign, marks: Sequence[TargetMark], scale: float) -> QtGui.QPixmap | None:
        return None

    def field_titles(self) -> Mapping[str, str]:
        """Return the titles of only those fields whose names could not be an ordinary word of a message."""
        return {name: option.box.text() for name, option in self.options.items() if "_" in name}

    def show_design(self, design: GeneratedDesign | None, preview: CamGenevaPreview) -> None:
        preview.held = False
        self._tolerances_button.setEnabled(design is not None)
        self.chart.plot(partial(self._plot, design) if design else None)
        chosen = self.option_values(design) if design else {}
        for name, value in chosen.items():
            if not self.options[name].box.isChecked():
                self.options[name].fields[0].setValue(value)

    def _plot(self, design: GeneratedDesign, axes: Axes) -> None:
        self.plot(design, axes)
        axes.set_xlim(0, 360)
        axes.set_xticks(range(0, 361, 90))

    def _turn_to(self, degrees: float) -> None:
        """Hold the preview at the input angle that the user points at in the chart."""
        self._preview.held = True
        self._preview.pose(degrees / 360)

    def _accept_and_open_tolerances(self) -> None:
        document, subject, before = self.document, self._panel.subject, set(self.document.Objects)
        if self._panel.accept():
            made = subject or next(obj for obj in document.Objects if obj not in before and generated.is_generated(obj))
            self._panel.open_tolerances(made)
