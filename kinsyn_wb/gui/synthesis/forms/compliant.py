"""The form for a compliant mechanism: one piece, in which thin flexures take the place of pins.

The user chooses a ready-made layout and its displacement, or selects a planar linkage to convert and gives the range of
its input. The flexures are sized for a stiffness, for a peak force, or to be as soft as they can be made. A layout's
input is a displacement, with forces in N. A linkage's input turns, with torques in N·mm.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, Callable, Mapping, Sequence

import FreeCAD
import numpy as np

from ....core.compliant.designs import CompliantDesign
from ....core.compliant.outline import polygons
from ....core.errors import TaskError
from ....core.linkage.model import Linkage
from ....core.tasks import CompliantTask
from ....objects import factory
from ....objects.common import style
from ....objects.common.references import Reference
from ....objects.planar import model
from ...qt import QtGui, QtWidgets, named, translate
from ...shell.selection import selected
from ...shell.task_panel import TaskPanel
from ...view3d.flexure_preview import FlexureDrawing, FlexurePreview
from ...view3d.linkage_drawing import HOLE, TargetMark
from ...view3d.scene import hide
from ...widgets.basic import choices, expander, row
from ...widgets.chart import CursorChart
from ...widgets.units import QuantityBox, length_text, length_unit, number_text
from ..design_list import DesignColumn
from ..form import Form
from ..layouts import tight_grid
from ..limits.flexure import FlexureLimitsBox
from ..readouts import CURSOR_INTERVAL, length_with_unit, plot_strips
from ..search_job import DesignSearch
from ..thumbnails import THUMBNAIL, Canvas

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class CompliantForm(Form):
    """Builds a CompliantTask, and charts the force, the stored energy and the stress of the selected design."""

    task_type = "compliant"
    icon = "Compliant"
    has_limits = False
    preview_type = FlexurePreview
    search_type = DesignSearch

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self._linkage: Linkage | None = None
        self._rest: float | None = None
        self._filling = False
        self._show_source: Callable[[], object] | None = None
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
        quantities = {
            "stiffness": translate("KinSyn", "Stiffness"),
            "force": translate("KinSyn", "Peak force"),
            "": translate("KinSyn", "Softest"),
        }
        self._sized_for = choices("aim", tip, quantities, self._edited)
        self._sized_for.setSizePolicy(QtWidgets.QSizePolicy.Policy.Preferred, QtWidgets.QSizePolicy.Policy.Fixed)
        tip = translate("KinSyn", "How far the handle moves; for a switch, between its two positions")
        self._displacement = QuantityBox("displacement", "length", tip, 0, start=10)
        tip = translate("KinSyn", "The range of the input, counted from the linkage's first position")
        self._range = [QuantityBox(name, "angle", tip, start=start) for name, start in (("first", -10), ("last", 10))]
        tip = translate("KinSyn", "The largest force on the way, or for a stiffness that force over the motion")
        self._amount = QuantityBox("amount", "number", tip, 0, start=0.5)
        self._amount.setSingleStep(0.1)
        tip = translate("KinSyn", "Rest at the start of the range, and once more within it.")
        self._bistable = named(QtWidgets.QCheckBox(translate("KinSyn", "Bistable")), "bistable", tip)
        self._bistable.toggled.connect(self._edited)
        for box in (self._displacement, self._amount, *self._range):
            box.setKeyboardTracking(False)
            box.valueChanged.connect(self._edited)
        self._travel_label, self._unit = QtWidgets.QLabel(), QtWidgets.QLabel()
        self._limits = FlexureLimitsBox(self._edited)
        tip = translate("KinSyn", "Force, stored energy and peak stress. Dots are stable positions. Drag to bend it.")
        self.details = self.chart = CursorChart("flexure_chart", tip, 9)
        self._lay_out()

    def task(self, **common: Any) -> CompliantTask:
        values = {"mechanism": self._mechanism.currentData(), **self._limits.get()}
        if self._sized_for.currentData():
            values[self._sized_for.currentData()] = self._amount.value()
        if not self._converts_linkage:
            return CompliantTask(self._displacement.value(), **values)
        if self._linkage is None:
            raise TaskError(translate("KinSyn", "Select a planar linkage in the tree or the 3D view."))
        ends, bistable = [box.value() for box in self._range], self._bistable.isChecked()
        rest = self._rest if self._rest is not None and min(ends) <= self._rest <= max(ends) else None
        return CompliantTask(linkage=self._linkage, input_range=ends, rest=rest, bistable=bistable, **values)

    def set_task(self, task: CompliantTask, references: Sequence[Reference], plane: FreeCAD.Placement | None) -> None:
        self._filling = True
        self.plane, self._linkage, self._rest = self.plane if plane is None else plane, task.linkage, task.rest
        self._follow(references)
        self._mechanism.setCurrentIndex(self._mechanism.findData(task.mechanism))
        sized_for = "stiffness" if task.stiffness else "force" if task.force else ""
        self._sized_for.setCurrentIndex(self._sized_for.findData(sized_for))
        self._amount.setValue(task.stiffness or task.force or self._amount.value())
        self._displacement.setValue(task.displacement or self._displacement.value())
        self._bistable.setChecked(task.bistable and task.linkage is not None)
        for box, value in zip(self._range, task.input_range or ()):
            box.setValue(value)
        self._limits.set(task)
        self._filling = False
        self._refresh()

    def begin(self, selection: Sequence[Reference]) -> None:
        """Take a selected linkage. The selection is read afresh, because the one passed in leaves mechanisms out."""
        self._take_linkage(selected(self.document))

    def selection_changed(self, selection: Sequence[Reference]) -> None:
        if self._take_linkage(selection):
            self.changed.emit()

    def document_changed(self, deleted: FreeCAD.DocumentObject | None = None) -> None:
        if self.references and deleted == self.references[0][0]:
            self._follow(())
        elif self.references and deleted is None and model.planar_model(self.references[0][0]).linkage != self._linkage:
            self._linkage = model.planar_model(self.references[0][0]).linkage
            self.changed.emit()

    def attach(self, panel: TaskPanel, preview: FlexurePreview) -> None:
        self._preview = preview
        self.chart.picked.connect(self._bend_to)
        panel.timer(CURSOR_INTERVAL, lambda: self.chart.set_cursor(preview.value)).start()
        panel.on_close(lambda: self._hide_source(False))

    def macro_fields(self, task: CompliantTask, target: str) -> Mapping[str, str]:
        return {"linkage": target} if self.references else {}

    def read_subject(self, subject: FreeCAD.DocumentObject) -> tuple[Any, Any]:
        task, design = super().read_subject(subject)
        _ = design.bending  # without scipy this is refused: here, where the panel can still say so
        return task, design

    def drawing(self, design: CompliantDesign, steps: int = 0) -> FlexureDrawing:
        return FlexureDrawing(design)

    def thumbnail(self, design: CompliantDesign, marks: Sequence[TargetMark], scale: float) -> QtGui.QPixmap | None:
        outer, *holes = polygons(design.shape, design.outline)
        canvas = Canvas(outer, THUMBNAIL, scale)
        canvas.plate(outer, style.BODY_COLOUR)
        for hole in holes:
            canvas.plate(hole, HOLE)
        return canvas.finished()

    def field_titles(self) -> Mapping[str, str]:
        return {**self._limits.field_titles, "input_range": translate("KinSyn", "Input range")}

    def columns(self) -> list[DesignColumn]:
        def column(name: str, title: str, tooltip: str) -> DesignColumn:
            def figure(design: CompliantDesign) -> float:
                return float({**design.figures, **design.error}[name])

            heading = f"{title}\n{length_unit()[0]}"
            return DesignColumn(heading, tooltip, lambda design: length_text(figure(design)), figure)

        return [
            column("thickness", translate("KinSyn", "Wall"), translate("KinSyn", "The thinnest flexure")),
            column("size", translate("KinSyn", "Size"), translate("KinSyn", "The width or the height")),
            column("max", translate("KinSyn", "Error"), translate("KinSyn", "How far it strays from its ideal path")),
        ]

    def describe(self, design: CompliantDesign) -> str:
        figures, turns = design.figures, design.task.linkage is not None
        numbers = {name: number_text(value) for name, value in figures.items()}
        numbers["unit"] = "N·mm" if turns else "N"
        text = translate("KinSyn", "{force} {unit}, {stress} MPa, safety factor {safety_factor}.")
        sentences = [text.format(**numbers)]
        if len(design.stable_positions) > 1:
            places = [number_text(at) + "°" if turns else length_with_unit(at) for at in design.stable_positions]
            sentences.append(translate("KinSyn", "Stable at {} and {}.").format(", ".join(places[:-1]), places[-1]))
        if "return_force" in figures:
            sentences.append(translate("KinSyn", "Returns at {return_force} {unit}.").format(**numbers))
        if "opening" in figures:
            text = translate("KinSyn", "The jaws close from {}.")
            sentences.append(text.format(length_with_unit(figures["opening"])))
        return " ".join(sentences)

    def show_design(self, design: CompliantDesign | None, preview: FlexurePreview) -> None:
        preview.held = False
        self._hide_source(design is not None)
        self.chart.plot(partial(_plot, design) if design else None)

    @property
    def _converts_linkage(self) -> bool:
        return bool(self._mechanism.currentData() == "linkage")

    def _lay_out(self) -> None:
        tip = translate("KinSyn", "Show or hide the material's values, the safety factor and the sizes.")
        more = named(expander(translate("KinSyn", "Material"), tip, self._limits), "sizes")
        grid = tight_grid(self)
        grid.addLayout(row(self._mechanism, self._bistable), 0, 1, 1, 2)
        for widget, *cell in (
            (QtWidgets.QLabel(translate("KinSyn", "Mechanism")), 0, 0),
            (self._travel_label, 1, 0),
            (self._displacement, 1, 1, 1, 2),
            (self._range[0], 1, 1),
            (self._range[1], 1, 2),
            (self._sized_for, 2, 0),
            (self._amount, 2, 1),
            (self._unit, 2, 2),
            (more, 3, 0),
            (self._limits.material, 3, 1, 1, 2),
            (self._limits, 4, 0, 1, 3),
        ):
            grid.addWidget(widget, *cell)
        for column in (1, 2):
            grid.setColumnStretch(column, 1)
        self._refresh()

    def _refresh(self) -> None:
        """Show the controls and units that suit the mechanism and the quantity that it is sized for."""
        turns, sized_for = self._converts_linkage, self._sized_for.currentData()
        for widget in (*self._range, self._bistable):
            widget.setVisible(turns)
        self._displacement.setVisible(not turns)
        self._travel_label.setText(translate("KinSyn", "Input range") if turns else translate("KinSyn", "Displacement"))
        self._amount.setEnabled(bool(sized_for))
        units = {"stiffness": "N·mm/°", "force": "N·mm"} if turns else {"stiffness": "N/mm", "force": "N"}
        self._unit.setText(units.get(sized_for, ""))
        self._limits.offer_choices_for(self._mechanism.currentData())
        if not turns:
            self._follow(())

    def _edited(self, *_: object) -> None:
        if not self._filling:
            self._refresh()
            self.changed.emit()

    def _take_linkage(self, selection: Sequence[Reference]) -> bool:
        """Make the selected linkage the one to convert. Return whether there is a new one that can be."""
        source = next(filter(model.is_linkage, (factory.linkage_of(obj) for obj, _ in selection)), None)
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
        """Hide or show the converted linkage's own parts, which would stand in the middle of the preview."""
        if self._show_source is not None:
            self._show_source()
        self._show_source = hide(part for source, _ in self.references if hidden for part in source.Parts)

    def _bend_to(self, value: float) -> None:
        """Hold the preview at the input `value` that the user points at in the chart."""
        if self._preview.drawing is not None:
            self._preview.held = True
            self._preview.bend(value)


def _plot(design: CompliantDesign, axes: Axes) -> None:
    """Plot force, energy and stress against the input, with a dot at each stable position."""
    turns, curves = design.task.linkage is not None, {name: np.array(ys) for name, ys in design.curves.items()}
    titles = {
        "force": translate("KinSyn", "Torque\nN·mm") if turns else translate("KinSyn", "Force\nN"),
        "energy": translate("KinSyn", "Energy\nmJ"),
        "stress": translate("KinSyn", "Stress\nMPa"),
    }
    strips = plot_strips(axes, curves["input"], {title: curves[name] for name, title in titles.items()})
    for strip, name in zip(strips, ("force", "energy")):
        heights = np.interp(design.stable_positions, curves["input"], curves[name])
        strip.plot(design.stable_positions, heights, "o", color="C3", markersize=4.5, clip_on=False)
    axes.set_xlim(curves["input"][0], curves["input"][-1])
    axes.set_xlabel(translate("KinSyn", "Input (°)") if turns else translate("KinSyn", "Displacement (mm)"))
