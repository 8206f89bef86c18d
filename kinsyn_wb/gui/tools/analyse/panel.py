"""The Analyse panel. It writes nothing to the document but the loads, on OK."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from ....core.analysis.loads import Loads
from ....core.analysis.series import Analysis, Sampler, spread
from ....core.errors import TaskError
from ....core.linkage.model import GROUND
from ....objects.common import properties
from ....objects.planar.loads import PROPERTY, loads_of, stored_loads
from ....objects.readers.path import global_placement
from ... import macro
from ...qt import QtCore, QtWidgets, icon, plain_label, translate
from ...view3d.scene import Layer, Overlay
from ...widgets.basic import button, embolden, fold
from ...widgets.chart import CursorChart
from ..animate.player import PlayerPanel, not_saved
from ..animate.widgets import Quietly, choice_box, named, side_by_side
from . import overlays, plots
from .loads_editor import LoadsEditor

_PACE = 0.5  # of Animate's, since there are numbers to read


class AnalysePanel(PlayerPanel):
    def __init__(self, obj: Any) -> None:
        super().__init__(obj)
        self.motion = properties.built(obj).motion
        self.lines: list[plots.Line] = []
        self.drawings: dict[str, Any] = {}
        self._sampler = Sampler(self.motion, np.zeros(1), Loads())
        self._parts: list[plots.Part] = []
        self._chosen: list[plots.Part] = []  # by the user, the latest first
        self._stored_text: str | None = None
        self._unedited = Loads()
        self._overlay = Overlay(self.document)
        self.on_close(self._overlay.remove)
        self._build()
        self._reload()

    @property
    def part(self) -> plots.Part | None:
        return self._parts[self.of.currentIndex()] if self._parts else None

    def accept(self) -> bool:
        try:
            loads = self.editor.loads()
            if loads != self._unedited:
                loads.check(properties.built(self.subject).linkage)
                usual = Loads().to_dict()
                given = {name: value for name, value in loads.to_dict().items() if value != usual[name]}
                line = f"ks.store_loads({macro.object_source(self.subject)}, {given!r})"
                macro.run(self.document, translate("KinSyn", "Set loads"), [line])
        except TaskError as error:
            self.message.say(str(error), problem=True)
            return False
        return super().accept()

    def export(self, path: str) -> None:
        """Write every series over the range of the chart."""
        output = self.part.key if self.part and self.quantity.currentData() == "advantage" else None
        try:
            loads = loads_of(self.subject, self.editor.loads())
            Analysis(self.motion, spread(self.playhead.low, self.playhead.high), loads, output).write_csv(path)
        except (OSError, ValueError) as error:
            self.message.say(not_saved(path, error), problem=True)
        else:
            self.message.say(translate("KinSyn", "Saved {}").format(path))

    # The form

    def _build(self) -> None:
        self.form.setWindowTitle(translate("KinSyn", "Analyse"))
        self.form.setWindowIcon(icon("Analyse"))
        self.editor = LoadsEditor(self.motion.linkage)
        self.editor.changed.connect(self._take_loads)
        rows = QtWidgets.QVBoxLayout(self.controls)
        rows.setContentsMargins(0, 0, 0, 0)
        self._add_chart(rows)
        for control in (self.back, self.play, self.forward):
            control.setIconSize(QtCore.QSize(16, 16))
        transport = side_by_side(self.back, self.play, self.forward, self.input)
        transport.setStretch(1, 1)
        rows.addLayout(transport)
        rows.addWidget(self.slider)
        rows.addWidget(self.working)
        self._add_switches(rows)

        tip = translate("KinSyn", "Forces, torques, springs, gravity and masses. OK keeps them with the linkage.")
        loads = fold(translate("KinSyn", "Loads"), tip, self.editor)
        tip = translate("KinSyn", "Save every series, over the range of the chart, as a table")
        export = button(translate("KinSyn", "Export CSV…"), tip, self._choose_file)
        last = side_by_side(loads, self.editor.speed, QtWidgets.QLabel(translate("KinSyn", "rpm")), export)
        last.setStretch(1, 1)
        rows.addLayout(last)
        rows.addWidget(self.editor)
        # Themes make every button wide enough for a word, and the row would then run out of a narrow dock.
        for control in (self.back, self.forward):
            control.setStyleSheet("QPushButton { min-width: 16px; padding: 4px 8px }")
        column = QtWidgets.QVBoxLayout(self.form)
        column.setContentsMargins(2, 2, 2, 2)
        for widget in (self.title, self.message, self.controls):
            column.addWidget(widget)

    def _add_chart(self, rows: Any) -> None:
        self.quantity = choice_box("quantity", translate("KinSyn", "What the chart shows"))
        for key, text in plots.quantities().items():
            self.quantity.addItem(text, key)
        self.of = choice_box("part", translate("KinSyn", "The point, link, pin or slider that the chart is of"))
        self.quantity.currentIndexChanged.connect(lambda _: self._offer_parts())
        self.of.currentIndexChanged.connect(lambda _: self._choose_part())
        choices = side_by_side(self.quantity, self.of)
        choices.setStretch(0, 5)
        choices.setStretch(1, 4)
        self.chart = CursorChart("chart", translate("KinSyn", "Click or drag to turn the input"), 11)
        # A whole turn is the start again, and a drag to the far end should not throw the cursor back there.
        self.chart.picked.connect(lambda x: self.seek(min(max(x, self.playhead.low + 1e-9), self.playhead.high - 1e-9)))
        self.reading = named(plain_label(), "reading", translate("KinSyn", "The values at the cursor"))
        self.reading.setWordWrap(False)  # or the controls below would jump as it plays
        embolden(self.reading)
        self.extent = named(plain_label(), "extent", translate("KinSyn", "The extremes of the chart"))
        rows.addLayout(choices)
        for widget in (self.chart, self.reading, self.extent):
            rows.addWidget(widget)

    def _add_switches(self, rows: Any) -> None:
        words = {
            "vectors": (
                translate("KinSyn", "Velocities"),
                translate("KinSyn", "Draw each joint's velocity as an arrow"),
            ),
            "centres": (
                translate("KinSyn", "Instant centres"),
                translate("KinSyn", "Draw where two links have the same velocity. An arrow points to a far centre."),
            ),
            "polygon": (translate("KinSyn", "Polygon"), translate("KinSyn", "Draw the velocity polygon alongside")),
        }
        self.switches = {name: named(QtWidgets.QCheckBox(text), name, tip) for name, (text, tip) in words.items()}
        self.switches["vectors"].setChecked(True)
        for switch in self.switches.values():
            switch.toggled.connect(self._switch)
        rows.addLayout(side_by_side(*self.switches.values()))

    def _choose_file(self) -> None:
        title, files = translate("KinSyn", "Export CSV"), translate("KinSyn", "CSV tables (*.csv)")
        self._ask_for_file(title, files, ".csv", self.export)

    # From the object to the picture: each step leads on to the next

    def _take_up(self) -> None:
        self.motion = properties.built(self.subject).motion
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
        self._take_loads()
        if problem:
            self.message.say(problem, problem=True)

    def _take_loads(self) -> None:
        angles = spread(self.playhead.low, self.playhead.high, 0.5)
        try:
            self._sampler = Sampler(self.motion, angles, loads_of(self.subject, self.editor.loads()))
        except TaskError as error:
            self._sampler = Sampler(self.motion, angles, Loads(speed=self.editor.speed.value()))
            self.message.say(translate("KinSyn", "The loads are left out. {}").format(error), problem=True)
        else:
            self.message.say()
            self.editor.solids = self._sampler.loads.masses
        self._scale = overlays.Scale(self.motion, angles, self._sampler.loads.speed)
        self._offer_parts()

    def _offer_parts(self) -> None:
        self._parts = plots.parts_for(self.quantity.currentData(), self.motion.linkage)
        with Quietly(self.of):
            self.of.clear()
            self.of.addItems([part.text for part in self._parts])
            self.of.setCurrentIndex(next((self._parts.index(part) for part in self._chosen if part in self._parts), 0))
        self.of.setEnabled(bool(self._parts))
        self._plot()

    def _choose_part(self) -> None:
        self._chosen.insert(0, self._parts[self.of.currentIndex()])
        self._plot()

    def _plot(self) -> None:
        quantity, sampler = self.quantity.currentData(), self._sampler
        self.lines = plots.lines_of(sampler, quantity, self.part)
        self.chart.plot(partial(plots.draw, sampler=sampler, quantity=quantity, lines=self.lines))
        self.extent.setText(plots.summary(sampler, quantity, self.lines))
        self._draw()

    def _draw(self) -> None:
        linkage, part = self.motion.linkage, self.part
        if part is None:
            joints: tuple[str, ...] = ()
        elif part.kind == "link":
            joints = linkage.links[part.key]
        else:
            joints = (linkage.sliders[part.key].joint if part.kind == "slider" else part.key,)
        self._overlay.clear()
        layer = self._overlay.layer(Layer(endless=True))
        base = part.key if part and part.kind == "link" else GROUND
        makers: dict[str, Any] = {
            "centres": partial(overlays.Centres, layer, self.motion, self._scale, base),
            "polygon": partial(overlays.VelocityPolygon, layer, linkage, self._scale),
            "vectors": partial(overlays.Vectors, layer, linkage, self._scale),
        }
        self.drawings = {name: make() for name, make in makers.items() if self.switches[name].isChecked()}
        self._marks = overlays.Marks(layer, self.motion, self._sampler.loads, joints)
        self._show()

    def _show(self) -> None:
        super()._show()
        angle = self.playhead.value
        here = Sampler(self.motion, np.array([angle]), self._sampler.loads)
        lines = plots.lines_of(here, self.quantity.currentData(), self.part)
        self.chart.set_cursor(angle, [float(line.values[0]) for line in plots.charted(lines)])
        self.reading.setText(plots.reading(lines))
        self._marks.show(self.motion.at(angle))
        if self.drawings:
            rates = self.motion.rates(angle)
            with np.errstate(all="ignore"):
                for drawing in self.drawings.values():
                    drawing.show(rates)

    def _switch(self, on: bool) -> None:
        self._draw()
        if on:
            scale, margin = self._scale, self._scale.size * (0.2 + 0.2j)
            self._overlay.bring_into_view(
                [scale.low - margin, scale.high + margin, *scale.polygon * ("polygon" in self.drawings)]
            )

    def _play_on(self, cycles: float) -> None:
        """Always the way that the speed says, or the arrows would point against the motion."""
        travel = self.playhead.travel
        self.playhead.run_round(
            _PACE * cycles * np.copysign(1, self._sampler.loads.speed * (travel.last - travel.first))
        )
        self._show()
