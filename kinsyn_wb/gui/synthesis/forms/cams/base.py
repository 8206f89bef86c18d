"""What the forms of the Geneva drive and the cam share: their sizes, their chart, and the way on to the tolerances."""

from __future__ import annotations

from functools import partial
from typing import Any, Mapping, Sequence

from .....objects.contact import generated
from .....objects.contact.figure import Figure
from ....qt import QtWidgets, translate
from ....view3d.cam_preview import PairPreview
from ....view3d.linkage_drawing import Mark
from ....widgets.basic import Switched, button, fold, lay_rows, row
from ....widgets.chart import CursorChart
from ....widgets.units import QuantityBox
from ...form import Form
from ...layouts import stack
from ...panel import SynthesisPanel
from ...search_job import DesignSearch


class GeneratedForm(Form):
    """A subclass makes its controls with `number` and `option`, and ends with `lay_out`."""

    limited = listed = False
    preview_type = PairPreview
    search_type = DesignSearch

    def __init__(self, document: Any) -> None:
        super().__init__(document)
        self.boxes: dict[str, Any] = {}
        self.options: dict[str, Switched] = {}
        self.labels: dict[str, Any] = {}
        self._filling = False
        self._design: Any = None
        tip = translate("KinSyn", "The motion over one turn. Drag across it to turn the parts by hand.")
        self.chart = CursorChart("motion_chart", tip, 10)

    def number(self, name: str, title: str, box: Any) -> list[Any]:
        """The label and the spin box of a field that always has a value."""
        self.boxes[name], self.labels[name] = box, QtWidgets.QLabel(title)
        box.setKeyboardTracking(False)
        box.valueChanged.connect(self.edited)
        return [self.labels[name], box]

    def option(self, name: str, title: str, tooltip: str, kind: str = "length", step: float = 0) -> None:
        """A field that keeps its default until it is ticked."""
        box = QuantityBox(f"{name}_value", kind, tooltip, -1e9 if name == "offset" else 0)
        box.setKeyboardTracking(False)
        box.setSingleStep(step or box.singleStep())
        self.options[name] = Switched(name, title, tooltip, [box])
        self.options[name].connect(self.edited)

    def lay_out(self, *above: Any) -> None:
        """Stack these widgets and layouts over the options."""
        holder = QtWidgets.QWidget()
        lay_rows(holder, list(self.options.values()), 1)
        tip = translate("KinSyn", "Show or hide the sizes and limits. Those that are not ticked are chosen to suit.")
        sizes = fold(translate("KinSyn", "Sizes and limits"), tip, holder)
        sizes.setObjectName("sizes")
        tip = translate("KinSyn", "Make these parts, and go on to find the tolerances with which they work.")
        self._onward = button(translate("KinSyn", "OK, then tolerances…"), tip, lambda: self._later.start())
        self._onward.setObjectName("onward")
        stack(self, *above, row(sizes, None, self._onward), holder)

    def edited(self, *_: Any) -> None:
        if not self._filling:
            self.changed.emit()

    def values(self) -> dict[str, Any]:
        """The fields of `number`, and those of `option` that are ticked."""
        ticked = {name: each.fields[0].value() for name, each in self.options.items() if each.box.isChecked()}
        return {**{name: box.value() for name, box in self.boxes.items()}, **ticked}

    def set_task(self, task: Any, references: Any = (), plane: Any = None) -> None:
        self.plane = self.plane if plane is None else plane
        self._filling = True
        for name, box in self.boxes.items():
            box.setValue(getattr(task, name))
        for name, each in self.options.items():
            value = getattr(task, name)
            each.set(None if value == task.__dataclass_fields__[name].default else [value])
        self.fill(task)
        self._filling = False

    def fill(self, task: Any) -> None:
        """Show the fields that are neither numbers nor options."""

    def in_effect(self, design: Any) -> Mapping[str, float]:
        """The value that each option has in a design."""
        raise NotImplementedError

    def plot(self, design: Any, axes: Any) -> None:
        raise NotImplementedError

    def opened(self, subject: Any) -> tuple[Any, Any]:
        return generated.task_of(subject), generated.design_of(subject)

    def attach(self, panel: SynthesisPanel, preview: Any) -> None:
        self._panel, self._preview = panel, preview
        self.chart.picked.connect(self._turn_to)
        # Going on deletes the button, which must not happen inside its own click.
        self._later = panel.timer(0, self._go_on, single_shot=True)
        panel.timer(50, lambda: self.chart.set_cursor(360 * preview.share)).start()

    def marks(self) -> list[Mark]:
        return []

    def drawing(self, design: Any, steps: int = 0) -> Figure:
        return Figure(design.robust_task)

    def columns(self) -> list[Any]:
        return []

    def thumbnail(self, design: Any, marks: Sequence[Mark], scale: float) -> Any:
        return None

    def words(self) -> Mapping[str, str]:
        """Only names that are no plain words, since messages use those as words too."""
        return {name: each.box.text() for name, each in self.options.items() if "_" in name}

    def details(self) -> Any:
        return self.chart

    def show_design(self, design: Any, preview: Any) -> None:
        preview.held = False
        self._onward.setEnabled(design is not None)
        self.chart.plot(design and partial(self._plot, design))
        for name, value in self.in_effect(design).items() if design else ():
            if not self.options[name].box.isChecked():
                self.options[name].fields[0].setValue(value)

    def _plot(self, design: Any, axes: Any) -> None:
        self.plot(design, axes)
        axes.set_xlim(0, 360)
        axes.set_xticks(range(0, 361, 90))

    def _turn_to(self, degrees: float) -> None:
        self._preview.held = True
        self._preview.pose(degrees / 360)

    def _go_on(self) -> None:
        document, subject, before = self.document, self._panel.subject, set(self.document.Objects)
        if self._panel.accept():
            made = subject or next(obj for obj in document.Objects if obj not in before and generated.is_generated(obj))
            self._panel.open_tolerances(made)
