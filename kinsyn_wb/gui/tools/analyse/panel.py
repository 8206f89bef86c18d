"""The Analyse panel: one chart against the input angle, with a cursor that is tied to the linkage in the 3D view.

The user chooses a quantity, such as velocity or input torque, and the joint, link, pin or slider to chart it for. The
panel writes nothing to the document but the loads, on OK.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import FreeCAD
import numpy as np

from ....core.analysis.loads import Loads
from ....core.analysis.series import Analysis, SeriesSampler, even_angles
from ....core.errors import TaskError
from ....core.linkage.model import GROUND
from ....objects.common.placements import global_placement
from ....objects.planar import model
from ....objects.planar.loads import PROPERTY, loads_of, stored_loads
from ... import macro
from ...qt import QtCore, QtWidgets, named, plain_label, translate
from ...view3d.scene import Layer, Overlay
from ...widgets.basic import button, embolden, expander
from ...widgets.chart import CursorChart
from ..animate.player import PlayerPanel
from ..controls import choice_box, fill_box, lay_column, not_saved, set_title, side_by_side
from . import overlays, plots
from .loads_editor import LoadsEditor

_RELATIVE_SPEED = 0.5  # as a share of Animate's speed, so that the numbers can be read while they change
_CHART_STEP = 0.5  # degrees of input between a chart's samples, which trades sharp peaks against time


class AnalysePanel(PlayerPanel):
    """Adds to the player's controls the chart, the drawings over the linkage, and the editor of the loads.

    `lines` holds the chart's data, and `drawings` the overlays that are switched on, by name.
    """

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        super().__init__(obj)
        self.motion = model.planar_model(obj).motion
        self.lines: list[plots.ChartLine] = []
        self.drawings: dict[str, Any] = {}
        self._sampler = SeriesSampler(self.motion, np.zeros(1), Loads())
        self._elements: list[plots.PlotElement] = []
        self._chosen: list[plots.PlotElement] = []  # by the user, the latest first
        self._stored_text: str | None = None
        self._unedited = Loads()
        self._overlay = Overlay(self.document)
        self.on_close(self._overlay.remove)
        self._build()
        self._reload()

    @property
    def element(self) -> plots.PlotElement | None:
        return self._elements[self.element_box.currentIndex()] if self._elements else None

    def accept(self) -> bool:
        """Store the loads with the linkage if they were edited. If they cannot work, stay open and say why."""
        try:
            loads = self.editor.loads()
            if loads != self._unedited:
                loads.check(model.planar_model(self.subject).linkage)
                usual = Loads().to_dict()
                given = {name: value for name, value in loads.to_dict().items() if value != usual[name]}
                line = f"ks.store_loads({macro.object_source(self.subject)}, {given!r})"
                macro.run(self.document, translate("KinSyn", "Set loads"), [line])
        except TaskError as error:
            self.message.say(str(error), problem=True)
            return False
        return super().accept()

    def export(self, path: str) -> None:
        """Write every series over the range of the chart to a CSV file."""
        output = self.element.key if self.element and self.quantity.currentData() == "advantage" else None
        try:
            loads = loads_of(self.subject, self.editor.loads())
            Analysis(self.motion, even_angles(self.playhead.low, self.playhead.high), loads, output).write_csv(path)
        except (OSError, ValueError) as error:
            self.message.say(not_saved(path, error), problem=True)
        else:
            self.message.say(translate("KinSyn", "Saved {}").format(path))

    # The form

    def _build(self) -> None:
        set_title(self.form, translate("KinSyn", "Analyse"), "Analyse")
        self.editor = LoadsEditor(self.motion.linkage)
        self.editor.changed.connect(self._loads_changed)
        self._make_chart()
        self._make_switches()
        for control in (self.back, self.play, self.forward):
            control.setIconSize(QtCore.QSize(16, 16))

        tip = translate("KinSyn", "Forces, torques, springs, gravity and masses. OK keeps them with the linkage.")
        loads = expander(translate("KinSyn", "Loads"), tip, self.editor)
        tip = translate("KinSyn", "Save every series, over the range of the chart, as a table")
        export = button(translate("KinSyn", "Export CSV…"), tip, self._choose_file)
        unit = QtWidgets.QLabel(translate("KinSyn", "rpm"))
        rows = [side_by_side(self.quantity, self.element_box, stretch=(5, 4)), self.chart, self.reading, self.extent]
        rows += [side_by_side(self.back, self.play, self.forward, self.input, stretch=(0, 1)), self.slider]
        rows += [self.working, side_by_side(*self.switches.values())]
        rows += [side_by_side(loads, self.editor.speed, unit, export, stretch=(0, 1)), self.editor]
        lay_column(self.controls, *rows, margin=0)
        # Themes make every button wide enough for a word, and the row would then run out of a narrow dock.
        for control in (self.back, self.forward):
            control.setStyleSheet("QPushButton { min-width: 16px; padding: 4px 8px }")
        lay_column(self.form, self.title, self.message, self.controls, margin=2)

    def _make_chart(self) -> None:
        self.quantity = choice_box("quantity", translate("KinSyn", "What the chart shows"))
        fill_box(self.quantity, plots.quantities().items())
        tip = translate("KinSyn", "The point, link, pin or slider that the chart is of")
        self.element_box = choice_box("part", tip)
        self.quantity.currentIndexChanged.connect(lambda _: self._list_elements())
        self.element_box.currentIndexChanged.connect(lambda _: self._choose_element())
        self.chart = CursorChart("chart", translate("KinSyn", "Click or drag to turn the input"), 11)
        # A whole turn is the start again, and a drag to the far end should not throw the cursor back there.
        self.chart.picked.connect(lambda x: self.seek(min(max(x, self.playhead.low + 1e-9), self.playhead.high - 1e-9)))
        self.reading = named(plain_label(), "reading", translate("KinSyn", "The values at the cursor"))
        self.reading.setWordWrap(False)  # or the controls below would jump as it plays
        embolden(self.reading)
        self.extent = named(plain_label(), "extent", translate("KinSyn", "The extremes of the chart"))

    def _make_switches(self) -> None:
        vectors = translate("KinSyn", "Draw each joint's velocity as an arrow")
        centres = translate("KinSyn", "Draw where two links have the same velocity. An arrow points to a far centre.")
        words = {
            "vectors": (translate("KinSyn", "Velocities"), vectors),
            "centres": (translate("KinSyn", "Instant centres"), centres),
            "polygon": (translate("KinSyn", "Polygon"), translate("KinSyn", "Draw the velocity polygon alongside")),
        }
        self.switches = {name: named(QtWidgets.QCheckBox(text), name, tip) for name, (text, tip) in words.items()}
        self.switches["vectors"].setChecked(True)
        for switch in self.switches.values():
            switch.toggled.connect(self._drawing_toggled)

    def _choose_file(self) -> None:
        title, files = translate("KinSyn", "Export CSV"), translate("KinSyn", "CSV tables (*.csv)")
        self._ask_for_file(title, files, ".csv", self.export)

    # From the linkage to the picture. Each of these steps ends by calling a later one.

    def _mechanism_changed(self) -> None:
        """Read the linkage's motion again, and its stored loads if those have changed."""
        self.motion = model.planar_model(self.subject).motion
        self._overlay.place(global_placement(self.subject))
        self.editor.set_linkage(self.motion.linkage)
        problem, text = "", getattr(self.subject, PROPERTY, "")
        if text != self._stored_text:
            self._stored_text = text
            try:
                self.editor.set_loads(stored_loads(self.subject))
            except TaskError as error:
                self.editor.set_loads(Loads())
                problem = str(error)
            self._unedited = self.editor.loads()
        self._loads_changed()
        if problem:
            self.message.say(problem, problem=True)

    def _loads_changed(self) -> None:
        """Sample the motion under the editor's loads. Loads that cannot work are left out, with a message."""
        angles = even_angles(self.playhead.low, self.playhead.high, _CHART_STEP)
        try:
            self._sampler = SeriesSampler(self.motion, angles, loads_of(self.subject, self.editor.loads()))
        except TaskError as error:
            self._sampler = SeriesSampler(self.motion, angles, Loads(speed=self.editor.speed.value()))
            self.message.say(translate("KinSyn", "The loads are left out. {}").format(error), problem=True)
        else:
            self.message.say()
            self.editor.solids = self._sampler.loads.masses
        self._scale = overlays.VelocityScale(self.motion, angles, self._sampler.loads.speed)
        self._list_elements()

    def _list_elements(self) -> None:
        """List what the quantity can be charted for, and select the user's latest choice that is among them."""
        self._elements = plots.elements_for(self.quantity.currentData(), self.motion.linkage)
        chosen = next((self._elements.index(choice) for choice in self._chosen if choice in self._elements), 0)
        fill_box(self.element_box, enumerate(element.text for element in self._elements), chosen)
        self.element_box.setEnabled(bool(self._elements))
        self._plot()

    def _choose_element(self) -> None:
        self._chosen.insert(0, self._elements[self.element_box.currentIndex()])
        self._plot()

    def _plot(self) -> None:
        """Draw the chart, and write its extremes below it."""
        quantity, sampler = self.quantity.currentData(), self._sampler
        self.lines = plots.lines_of(sampler, quantity, self.element)
        self.chart.plot(partial(plots.draw, sampler=sampler, quantity=quantity, lines=self.lines))
        self.extent.setText(plots.summary(sampler, quantity, self.lines))
        self._draw()

    def _draw(self) -> None:
        """Make the overlays that are switched on, and mark the joints of the charted element."""
        linkage, element = self.motion.linkage, self.element
        if element is None:
            joints: tuple[str, ...] = ()
        elif element.kind == "link":
            joints = linkage.links[element.key]
        else:
            joints = (linkage.sliders[element.key].joint if element.kind == "slider" else element.key,)
        self._overlay.clear()
        layer = self._overlay.layer(Layer(endless=True))
        base = element.key if element and element.kind == "link" else GROUND
        makers: dict[str, Any] = {
            "centres": partial(overlays.InstantCentreMarks, layer, self.motion, self._scale, base),
            "polygon": partial(overlays.VelocityDiagram, layer, linkage, self._scale),
            "vectors": partial(overlays.VelocityArrows, layer, linkage, self._scale),
        }
        self.drawings = {name: make() for name, make in makers.items() if self.switches[name].isChecked()}
        self._marks = overlays.JointsAndLoads(layer, self.motion, self._sampler.loads, joints)
        self._show()

    def _show(self) -> None:
        """Bring the linkage, the chart's cursor, the reading and the overlays to the playhead."""
        super()._show()
        angle = self.playhead.value
        here = SeriesSampler(self.motion, np.array([angle]), self._sampler.loads)
        lines = plots.lines_of(here, self.quantity.currentData(), self.element)
        self.chart.set_cursor(angle, [float(line.values[0]) for line in plots.on_first_axis(lines)])
        self.reading.setText(plots.reading(lines))
        self._marks.show(self.motion.at(angle))
        if self.drawings:
            rates = self.motion.rates(angle)
            with np.errstate(all="ignore"):
                for drawing in self.drawings.values():
                    drawing.show(rates)

    def _drawing_toggled(self, on: bool) -> None:
        """Make the overlays again, and bring one that was just switched on into view."""
        self._draw()
        if on:
            scale, margin = self._scale, self._scale.size * (0.2 + 0.2j)
            polygon = scale.polygon if "polygon" in self.drawings else []
            self._overlay.bring_into_view([scale.low - margin, scale.high + margin, *polygon])

    def _time_passed(self, cycles: float) -> None:
        """Move on in the direction of the input's speed and never back, or the arrows would oppose the motion."""
        travel = self.playhead.travel
        direction = np.copysign(1, self._sampler.loads.speed * (travel.last - travel.first))
        self.playhead.advance_one_way(_RELATIVE_SPEED * cycles * direction)
        self._show()
