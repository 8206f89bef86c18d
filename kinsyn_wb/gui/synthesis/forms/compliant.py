"""The form for a compliant mechanism."""

from __future__ import annotations

from functools import partial
from typing import Any, Mapping, Sequence

import numpy as np

from ....core.compliant.outline import polygons
from ....core.errors import TaskError
from ....core.tasks import CompliantTask
from ....objects import factory
from ....objects.common import properties, style
from ....objects.readers.path import Reference
from ...qt import QtWidgets, translate
from ...shell.selection import selected
from ...shell.task_panel import TaskPanel
from ...view3d.flexure_preview import Bent, FlexurePreview
from ...view3d.linkage_drawing import HOLE, Mark
from ...view3d.scene import hide
from ...widgets.basic import choices, fold, row
from ...widgets.chart import CursorChart
from ...widgets.units import QuantityBox, length_text, length_unit, number_text
from ..design_list import Column
from ..form import Form
from ..layouts import tight_grid
from ..limits.flexure import FlexureLimits
from ..readouts import length_words, stacked
from ..search_job import DesignSearch
from ..thumbnails import THUMBNAIL, Canvas


class CompliantForm(Form):
    task_type = "compliant"
    icon = "Compliant"
    limited = False
    preview_type = FlexurePreview
    search_type = DesignSearch

    def __init__(self, document: Any) -> None:
        super().__init__(document)
        self._linkage: Any = None
        self._rest: float | None = None
        self._filling = False
        self._show_source: Any = None
        titles = {
            "stage": translate("KinSyn", "Parallel stage"),
            "lever": translate("KinSyn", "Sprung lever"),
            "gripper": translate("KinSyn", "Gripper"),
            "switch": translate("KinSyn", "Bistable switch"),
            "linkage": translate("KinSyn", "Linkage"),
        }
        tip = translate("KinSyn", "What to make in one piece. Any planar linkage of pins can be selected for it.")
        self._mechanism = choices("layout", tip, titles, self._edited)
        tip = translate("KinSyn", "Which figure the flexures are sized for. The softest has the thinnest wall.")
        aims = {
            "stiffness": translate("KinSyn", "Stiffness"),
            "force": translate("KinSyn", "Peak force"),
            "": translate("KinSyn", "Softest"),
        }
        self._aim = choices("aim", tip, aims, self._edited)
        self._aim.setSizePolicy(QtWidgets.QSizePolicy.Policy.Preferred, QtWidgets.QSizePolicy.Policy.Fixed)
        tip = translate("KinSyn", "How far the handle moves; for a switch, between its two positions")
        self._displacement = QuantityBox("displacement", "length", tip, 0, start=10)
        tip = translate("KinSyn", "The range of the input, counted from the linkage's first position")
        self._range = [QuantityBox(name, "angle", tip, start=start) for name, start in (("first", -10), ("last", 10))]
        tip = translate("KinSyn", "The largest force on the way, or for a stiffness that force over the motion")
        self._amount = QuantityBox("amount", "number", tip, 0, start=0.5)
        self._amount.setSingleStep(0.1)
        self._bistable = QtWidgets.QCheckBox(translate("KinSyn", "Bistable"))
        self._bistable.setObjectName("bistable")
        self._bistable.setToolTip(translate("KinSyn", "Rest at the start of the range, and once more within it."))
        self._bistable.toggled.connect(self._edited)
        for box in (self._displacement, self._amount, *self._range):
            box.setKeyboardTracking(False)
            box.valueChanged.connect(self._edited)
        self._moves, self._unit, self._limits = QtWidgets.QLabel(), QtWidgets.QLabel(), FlexureLimits(self._edited)
        tip = translate("KinSyn", "Force, stored energy and peak stress. Dots are stable positions. Drag to bend it.")
        self.chart = CursorChart("flexure_chart", tip, 9)
        self._lay_out()

    def task(self, **common: Any) -> CompliantTask:
        values = {"mechanism": self._mechanism.currentData(), **self._limits.get()}
        if self._aim.currentData():
            values[self._aim.currentData()] = self._amount.value()
        if not self._converting:
            return CompliantTask(self._displacement.value(), **values)
        if self._linkage is None:
            raise TaskError(translate("KinSyn", "Select a planar linkage in the tree or the 3D view."))
        ends, bistable = [box.value() for box in self._range], self._bistable.isChecked()
        rest = self._rest if self._rest is not None and min(ends) <= self._rest <= max(ends) else None
        return CompliantTask(linkage=self._linkage, input_range=ends, rest=rest, bistable=bistable, **values)

    def set_task(self, task: Any, references: Sequence[Reference] = (), plane: Any = None) -> None:
        self._filling = True
        self.plane, self._linkage, self._rest = self.plane if plane is None else plane, task.linkage, task.rest
        self._follow(references)
        self._mechanism.setCurrentIndex(self._mechanism.findData(task.mechanism))
        self._aim.setCurrentIndex(self._aim.findData("stiffness" if task.stiffness else "force" if task.force else ""))
        self._amount.setValue(task.stiffness or task.force or self._amount.value())
        self._displacement.setValue(task.displacement or self._displacement.value())
        self._bistable.setChecked(task.bistable and task.linkage is not None)
        for box, value in zip(self._range, task.input_range or ()):
            box.setValue(value)
        self._limits.set(task)
        self._filling = False
        self._arrange()

    def begin(self, selection: Sequence[Reference]) -> None:
        """The frame leaves mechanisms out of the selection that it passes on."""
        self._take(selected(self.document))

    def selection_changed(self, selection: Sequence[Reference]) -> None:
        if self._take(selection):
            self.changed.emit()

    def document_changed(self, deleted: Any = None) -> None:
        if self.references and deleted == self.references[0][0]:
            self._follow(())
        elif self.references and deleted is None and properties.built(self.references[0][0]).linkage != self._linkage:
            self._linkage = properties.built(self.references[0][0]).linkage
            self.changed.emit()

    def attach(self, panel: TaskPanel, preview: Any) -> None:
        self._preview = preview
        self.chart.picked.connect(self._bend_to)
        panel.timer(50, lambda: self.chart.set_cursor(preview.value)).start()
        panel.on_close(lambda: self._hide_source(False))

    def macro_fields(self, task: Any, target: str) -> Mapping[str, str]:
        return {"linkage": target} if self.references else {}

    def opened(self, subject: Any) -> tuple[Any, Any]:
        task, design = super().opened(subject)
        _ = design.bending  # without scipy this is refused: here, where the panel can still say so
        return task, design

    def marks(self) -> list[Mark]:
        return []

    def drawing(self, design: Any, steps: int = 0) -> Any:
        return Bent(design)

    def thumbnail(self, design: Any, marks: Sequence[Mark], scale: float) -> Any:
        outer, *holes = polygons(design.shape, design.outline)
        canvas = Canvas(outer, THUMBNAIL, scale)
        canvas.plate(outer, style.BODY_COLOUR)
        for hole in holes:
            canvas.plate(hole, HOLE)
        return canvas.finished()

    def words(self) -> Mapping[str, str]:
        return {**self._limits.words, "input_range": translate("KinSyn", "Input range")}

    def columns(self) -> list[Column]:
        def column(name: str, title: str, tooltip: str) -> Column:
            def figure(design: Any) -> float:
                return float({**design.figures, **design.error}[name])

            return Column(f"{title}\n{length_unit()[0]}", tooltip, lambda design: length_text(figure(design)), figure)

        return [
            column("thickness", translate("KinSyn", "Wall"), translate("KinSyn", "The thinnest flexure")),
            column("size", translate("KinSyn", "Size"), translate("KinSyn", "The width or the height")),
            column("max", translate("KinSyn", "Error"), translate("KinSyn", "How far it strays from its ideal path")),
        ]

    def details(self) -> Any:
        return self.chart

    def describe(self, design: Any) -> str:
        figures, turning = design.figures, design.task.linkage is not None
        numbers = {name: number_text(value) for name, value in figures.items()}
        numbers["unit"] = "N·mm" if turning else "N"
        text = translate("KinSyn", "{force} {unit}, {stress} MPa, safety factor {safety_factor}.")
        words = [text.format(**numbers)]
        if len(design.stable_positions) > 1:
            places = [number_text(each) + "°" if turning else length_words(each) for each in design.stable_positions]
            words.append(translate("KinSyn", "Stable at {} and {}.").format(", ".join(places[:-1]), places[-1]))
        if "return_force" in figures:
            words.append(translate("KinSyn", "Returns at {return_force} {unit}.").format(**numbers))
        if "opening" in figures:
            words.append(translate("KinSyn", "The jaws close from {}.").format(length_words(figures["opening"])))
        return " ".join(words)

    def show_design(self, design: Any, preview: Any) -> None:
        preview.held = False
        self._hide_source(design is not None)
        self.chart.plot(design and partial(_plot, design))

    @property
    def _converting(self) -> bool:
        return bool(self._mechanism.currentData() == "linkage")

    def _lay_out(self) -> None:
        tip = translate("KinSyn", "Show or hide the material's values, the safety factor and the sizes.")
        more = fold(translate("KinSyn", "Material"), tip, self._limits)
        more.setObjectName("sizes")
        grid = tight_grid(self)
        grid.addLayout(row(self._mechanism, self._bistable), 0, 1, 1, 2)
        for widget, *cell in (
            (QtWidgets.QLabel(translate("KinSyn", "Mechanism")), 0, 0),
            (self._moves, 1, 0),
            (self._displacement, 1, 1, 1, 2),
            (self._range[0], 1, 1),
            (self._range[1], 1, 2),
            (self._aim, 2, 0),
            (self._amount, 2, 1),
            (self._unit, 2, 2),
            (more, 3, 0),
            (self._limits.material, 3, 1, 1, 2),
            (self._limits, 4, 0, 1, 3),
        ):
            grid.addWidget(widget, *cell)
        for column in (1, 2):
            grid.setColumnStretch(column, 1)
        self._arrange()

    def _arrange(self) -> None:
        """Show the controls that the mechanism and the aim need."""
        turning, aim = self._converting, self._aim.currentData()
        for widget in (*self._range, self._bistable):
            widget.setVisible(turning)
        self._displacement.setVisible(not turning)
        self._moves.setText(translate("KinSyn", "Input range") if turning else translate("KinSyn", "Displacement"))
        self._amount.setEnabled(bool(aim))
        self._unit.setText({"stiffness": ("N/mm", "N·mm/°"), "force": ("N", "N·mm"), "": ("", "")}[aim][turning])
        self._limits.suit(self._mechanism.currentData())
        if not turning:
            self._follow(())

    def _edited(self, *_: Any) -> None:
        if not self._filling:
            self._arrange()
            self.changed.emit()

    def _take(self, selection: Sequence[Reference]) -> bool:
        """Turn to the linkage that is selected, if there is a new one."""
        source = next(filter(properties.is_linkage, (factory.linkage_of(obj) for obj, _ in selection)), None)
        if source is None or self.references == [(source, ())]:
            return False
        try:
            task = CompliantTask(linkage=source, **{**self._limits.get(), "flexure": "any"})
        except TaskError as error:
            self.notes = [str(error)]
            self.refused.emit(str(error))
            return False
        self.notes = ()
        self.set_task(task, [(source, ())], factory.plane_of(source))
        self._rest = None
        return True

    def _follow(self, references: Sequence[Reference]) -> None:
        self.references = list(references)
        self._hide_source(False)

    def _hide_source(self, hidden: bool) -> None:
        """The linkage's own parts would stand in the middle of the preview."""
        if self._show_source is not None:
            self._show_source()
        self._show_source = hide(part for source, _ in self.references if hidden for part in source.Parts)

    def _bend_to(self, value: float) -> None:
        if self._preview.drawing is not None:
            self._preview.held = True
            self._preview.bend(value)


def _plot(design: Any, axes: Any) -> None:
    turning, curves = design.task.linkage is not None, {name: np.array(each) for name, each in design.curves.items()}
    titles = {
        "force": translate("KinSyn", "Torque\nN·mm") if turning else translate("KinSyn", "Force\nN"),
        "energy": translate("KinSyn", "Energy\nmJ"),
        "stress": translate("KinSyn", "Stress\nMPa"),
    }
    strips = stacked(axes, curves["input"], {title: curves[name] for name, title in titles.items()})
    for strip, name in zip(strips, ("force", "energy")):
        heights = np.interp(design.stable_positions, curves["input"], curves[name])
        strip.plot(design.stable_positions, heights, "o", color="C3", markersize=4.5, clip_on=False)
    axes.set_xlim(curves["input"][0], curves["input"][-1])
    axes.set_xlabel(translate("KinSyn", "Input (°)") if turning else translate("KinSyn", "Displacement (mm)"))
