"""The base of the panels that play a mechanism's motion in the 3D view, which are Animate and Analyse.

It knows a mechanism only as a `Movable`, so it serves every family. Time is counted in cycles. A cycle is one turn of a
crank, or one swing of a rocker there and back.
"""

from __future__ import annotations

import time
from typing import Callable

import FreeCAD

from ....core.errors import TaskError
from ....objects.common.movable import Movable, can_move, movable
from ...preferences import cycle_seconds
from ...qt import QtCore, QtWidgets, icon, named, plain_label, translate
from ...shell import task_panel
from ...shell.save_dialog import ask_for_file
from ...widgets.basic import Message
from ..controls import InputBox, push_button, signals_blocked
from .playhead import Playhead
from .view_mover import ViewMover

_SLIDER_TICKS = 720  # one for each half degree of a crank
_STEPS = 72  # clicks of a step button in one travel, so 5° each for a crank
_FRAME_INTERVAL = 16  # ms, or about 60 frames a second
LONGEST_FRAME = 0.25  # s. After a longer wait, such as a recompute, the mechanism carries on and does not leap ahead.


class PlayerPanel(task_panel.TaskPanel):
    """Holds the `playhead` and the controls that move it: play, step, a slider, and a box for the input.

    A subclass lays out the widgets that are made here, puts its own inside `controls`, and then calls `_reload`. It
    supplies `_mechanism_changed` and `_time_passed`, and may override `_traced_point`.
    """

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        super().__init__(obj.Document, obj)
        self.mechanism: Movable = movable(obj)
        self.playhead = Playhead(self.mechanism.travel, self.mechanism.value)
        self._mover: ViewMover | None = None
        self._clock = 0.0
        self._frame_timer = self.timer(_FRAME_INTERVAL, self._tick)
        self._refresh = self.timer(0, self._reload, single_shot=True)
        self.on_close(self._release)
        self.title, self.message, self.controls = plain_label(), Message("message"), QtWidgets.QWidget()
        self._make_player_controls()

    @classmethod
    def start(cls, obj: FreeCAD.DocumentObject, play: bool) -> PlayerPanel | None:
        """Show the panel for `obj` and return it. If it cannot open, report why and return None."""
        try:
            if not can_move(obj):
                raise TaskError(translate("KinSyn", "Select a mechanism to animate."))
            movable(obj)
        except TaskError as error:
            FreeCAD.Console.PrintWarning(f"{error}\n")
            return None
        panel = cls(obj) if task_panel.make_room() else None
        if panel is None or not panel.show():
            return None
        panel.set_playing(play)
        panel.play.setFocus()
        return panel

    @property
    def playing(self) -> bool:
        return bool(self._frame_timer.isActive())

    def set_playing(self, playing: bool) -> None:
        if playing:
            self._clock = time.monotonic()
            self._frame_timer.start()
        else:
            self._frame_timer.stop()
        self.play.setIcon(icon("Pause" if playing else "Play"))
        self.play.setText(translate("KinSyn", "Pause") if playing else translate("KinSyn", "Play"))

    def advance(self, cycles: float) -> None:
        """Move on by a number of cycles, and show the mechanism there."""
        self.playhead.advance(cycles)
        self._show()

    def seek(self, value: float) -> None:
        """Pause, and show the mechanism at the input `value`."""
        self.set_playing(False)
        self.playhead.seek(value)
        self._show()

    def object_changed(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        self._refresh.start()

    def object_deleted(self, obj: FreeCAD.DocumentObject) -> None:
        self._release()
        self._refresh.start()

    def document_recomputed(self) -> None:
        self._refresh.start()

    document_undone = document_recomputed

    def _mechanism_changed(self) -> None:
        """Prepare for a new mechanism or a new travel, which is about to be shown."""

    def _traced_point(self) -> str | None:
        """Return the name of the point whose path is drawn as it moves, or None."""
        return None

    def _time_passed(self, cycles: float) -> None:
        """Move on by the time since the last frame, which is given in cycles at normal speed."""

    def _make_player_controls(self) -> None:
        self.back = push_button("back", translate("KinSyn", "Step back"), lambda: self._step(-1), "StepBack")
        tip = translate("KinSyn", "Play or pause")
        self.play = push_button("play", tip, lambda: self.set_playing(not self.playing))
        self.forward = push_button("forward", translate("KinSyn", "Step forward"), lambda: self._step(1), "StepForward")
        for button in (self.back, self.play, self.forward):
            button.setIconSize(QtCore.QSize(22, 22))
            button.setAutoRepeat(button is not self.play)

        self.slider = named(QtWidgets.QSlider(), "scrub", translate("KinSyn", "Drag to move the input by hand"))
        self.slider.setOrientation(QtCore.Qt.Orientation.Horizontal)
        self.slider.setRange(0, _SLIDER_TICKS)
        self.slider.setSingleStep(2)
        self.slider.setPageStep(_SLIDER_TICKS // 12)
        self.slider.sliderPressed.connect(lambda: self.set_playing(False))
        self.slider.valueChanged.connect(self._scrub)

        tip = translate("KinSyn", "The input, counted from the first position")
        self.input = named(InputBox(lambda: self.set_playing(False)), "input", tip)
        self.input.setDecimals(1)
        self.input.setKeyboardTracking(False)
        self.input.valueChanged.connect(self.seek)

        tip = translate("KinSyn", "Swing over the stretch that meets the target, not over the whole travel")
        self.working = named(QtWidgets.QCheckBox(translate("KinSyn", "Working range only")), "working", tip)
        self.working.setChecked(self.mechanism.starts_working)
        self.working.toggled.connect(lambda _: self._restart())

    def _reload(self) -> None:
        """Read the mechanism from the document again. It carries on from the same input, unless that was edited."""
        self._release()
        try:
            mechanism = movable(self.subject) if can_move(self.subject) else self.mechanism
        except TaskError as error:
            self.set_playing(False)
            self.controls.setEnabled(False)
            self.message.say(str(error), problem=True)
            return
        travel = mechanism.working if mechanism.working and self.working.isChecked() else mechanism.travel
        if mechanism.value != self.mechanism.value:
            self.playhead = Playhead(travel, mechanism.value)
        elif travel != self.playhead.travel:
            self.playhead = Playhead(travel, self.playhead.value)
        self.mechanism = mechanism
        self.title.setText(self.subject.Label)
        self.controls.setEnabled(True)
        self.working.setVisible(mechanism.working is not None)
        with signals_blocked(self.input):
            self.input.setRange(self.playhead.low, self.playhead.high)
            self.input.setSuffix(travel.unit)
            self.input.setWrapping(travel.cyclic)
        self._mechanism_changed()
        self._mover = ViewMover(self.document, mechanism, self.playhead, self._traced_point())
        self._show()

    def _release(self) -> None:
        """Put the parts back where the document has them."""
        mover, self._mover = self._mover, None
        if mover is not None:
            mover.release()

    def _restart(self) -> None:
        """Read the mechanism again, and begin its trace anew."""
        self.playhead.restart_trace()
        self._reload()

    def _show(self) -> None:
        """Bring the 3D view, the slider and the input's box to the playhead."""
        if self._mover is not None:
            self._mover.show(self.playhead)
        first, last = self.playhead.travel[:2]
        with signals_blocked(self.slider, self.input):
            self.input.setValue(self.playhead.value)
            tick = round(_SLIDER_TICKS * (self.playhead.value - first) / ((last - first) or 1))
            # A whole turn is the start again, but a slider dragged to its far end should stay there.
            if self.playing or tick != self.slider.value() % _SLIDER_TICKS or not self.playhead.travel.cyclic:
                self.slider.setValue(tick)

    def _tick(self) -> None:
        """Play one frame, or pause if the user has turned to another document."""
        if FreeCAD.ActiveDocument != self.document:
            self.set_playing(False)
            return
        before, self._clock = self._clock, time.monotonic()
        self._time_passed(min(self._clock - before, LONGEST_FRAME) / cycle_seconds())

    def _scrub(self, tick: int) -> None:
        first, last = self.playhead.travel[:2]
        self.seek(first + (last - first) * tick / _SLIDER_TICKS)

    def _step(self, direction: int) -> None:
        first, last = self.playhead.travel[:2]
        self.seek(self.playhead.value + direction * (last - first) / _STEPS)

    def _ask_for_file(self, title: str, files: str, suffix: str, save: Callable[[str], None]) -> None:
        self.set_playing(False)
        ask_for_file(self, title, files, suffix, save)
