"""The Animate panel, which plays a mechanism's motion, traces the path of a point, and saves a cycle as a GIF."""

from __future__ import annotations

import FreeCAD

from ...preferences import cycle_seconds
from ...qt import QtWidgets, named, translate
from ...view3d.framing import view_of
from ..controls import choice_box, fill_box, lay_column, not_saved, push_button, set_title, side_by_side
from .gif import GifRecorder
from .player import PlayerPanel
from .playhead import Playhead

_GIF_FRAMES = 80  # about how many frames a GIF has; more would be smoother, but larger and slower to save


class AnimatePanel(PlayerPanel):
    """Adds to the player's controls a speed, a traced point, looping, Keep position and Save GIF."""

    def __init__(self, obj: FreeCAD.DocumentObject) -> None:
        super().__init__(obj)
        self._recorder: GifRecorder | None = None
        self._cycles_left = 1.0  # cycles until it stops, when it does not loop
        self._capture_timer = self.timer(1, self._capture_frame)
        self._build()
        self._reload()

    def set_playing(self, playing: bool) -> None:
        if playing and self._cycles_left <= 0:
            self._cycles_left = 1.0
            self.playhead.restart_trace()
        super().set_playing(playing)

    def seek(self, value: float) -> None:
        self._cycles_left = 1.0
        super().seek(value)

    def getStandardButtons(self) -> QtWidgets.QDialogButtonBox.StandardButton:
        return QtWidgets.QDialogButtonBox.StandardButton.Close

    # The form

    def _build(self) -> None:
        set_title(self.form, translate("KinSyn", "Animate"), "Animate")
        rows = QtWidgets.QFormLayout(self.controls)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addRow(side_by_side(self.back, self.play, self.forward, stretch=(0, 1)))
        rows.addRow(self.slider)
        rows.addRow(translate("KinSyn", "Input"), self.input)
        self._add_options(rows)
        self.progress = QtWidgets.QProgressBar()
        self.progress.setRange(0, _GIF_FRAMES)
        tip = translate("KinSyn", "Stop saving. No file is written.")
        stop = push_button("stop", tip, lambda: self._stop_recording(""), text=translate("KinSyn", "Stop"))
        self.saving = QtWidgets.QWidget()
        self.saving.setLayout(side_by_side(self.progress, stop))
        self.saving.hide()
        lay_column(self.form, self.title, self.controls, self.saving, self.message)

    def _add_options(self, rows: QtWidgets.QFormLayout) -> None:
        tip = translate("KinSyn", "At 1, a turn, or a swing there and back, takes {seconds:g} seconds")
        self.speed = named(QtWidgets.QDoubleSpinBox(), "speed", tip.format(seconds=cycle_seconds()))
        self.speed.setRange(0.1, 10)
        self.speed.setDecimals(2)
        self.speed.setSingleStep(0.25)
        self.speed.setValue(1)
        self.speed.setSuffix(" ×")
        rows.addRow(translate("KinSyn", "Speed"), self.speed)

        self.trace = choice_box("trace", translate("KinSyn", "The point whose path is drawn"))
        self.trace.currentIndexChanged.connect(lambda _: self._restart())
        rows.addRow(translate("KinSyn", "Trace"), self.trace)

        tip = translate("KinSyn", "Keep going. Otherwise it stops after one turn, or one swing there and back.")
        self.loop = named(QtWidgets.QCheckBox(translate("KinSyn", "Loop")), "loop", tip)
        self.loop.setChecked(True)
        rows.addRow(self.loop)
        rows.addRow(self.working)

        tip = translate("KinSyn", "Leave the mechanism here in the document")
        self.keep = push_button("keep", tip, self._keep_position, text=translate("KinSyn", "Keep position"))
        tip = translate("KinSyn", "Save one cycle, as the 3D view shows it, as a moving picture")
        save = push_button("save", tip, self._choose_file, "SaveGif", translate("KinSyn", "Save GIF…"))
        rows.addRow(side_by_side(self.keep, save))

    # Moving

    def _reload(self) -> None:
        """Read the mechanism again. A recording is abandoned, since its frames would no longer match."""
        if self._recorder is None:
            super()._reload()
        else:
            self._stop_recording(translate("KinSyn", "The document changed, so the GIF was not saved."))

    def _mechanism_changed(self) -> None:
        """List the points that can be traced, and allow Keep position unless an expression sets the input."""
        driven = [path.lstrip(".") for path, _ in self.subject.ExpressionEngine]
        self.keep.setEnabled(self.mechanism.input_property not in ("", *driven))
        points = [*self.mechanism.points, None]
        if points != [self.trace.itemData(row) for row in range(self.trace.count())]:
            nothing = translate("KinSyn", "Nothing")
            fill_box(self.trace, [(point, nothing if point is None else point) for point in points])

    def _traced_point(self) -> str | None:
        return self.trace.currentData()

    def _time_passed(self, cycles: float) -> None:
        """Move on at the chosen speed. Without Loop, stop after one cycle."""
        cycles *= self.speed.value()
        if not self.loop.isChecked():
            cycles = min(cycles, self._cycles_left)
            self._cycles_left -= cycles
        self.advance(cycles)
        if self._cycles_left <= 0:
            self.set_playing(False)

    def _keep_position(self) -> None:
        """Write the present input into the document, as one undo step."""
        self.set_playing(False)
        self.document.openTransaction(translate("KinSyn", "Move the input"))
        setattr(self.subject, self.mechanism.input_property, round(self.playhead.value, 9))
        self.document.recompute()
        self.document.commitTransaction()

    # Saving

    def _choose_file(self) -> None:
        title, files = translate("KinSyn", "Save GIF"), translate("KinSyn", "GIF pictures (*.gif)")
        self._ask_for_file(title, files, ".gif", self.save_gif)

    def save_gif(self, path: str) -> None:
        """Start to record one cycle into `path`. A timer takes one frame at a time, so the window stays responsive."""
        self.set_playing(False)
        if view_of(self.document) is None:
            self.message.say(translate("KinSyn", "Open a 3D view of the document first."))
            return
        try:
            self._recorder = GifRecorder(self.document, path)
        except ImportError:
            text = translate("KinSyn", "Saving a GIF needs the Python package Pillow. Install it, then try again.")
            self.message.say(text)
            return
        except OSError as error:
            self.message.say(not_saved(path, error), problem=True)
            return
        self._playhead_before_recording = self.playhead
        self.playhead = Playhead(self.playhead.travel, self.playhead.travel.first)
        self.message.say("")
        self.controls.setEnabled(False)
        self.progress.setValue(0)
        self.saving.show()
        self._show()
        self._capture_timer.start()

    def _capture_frame(self) -> None:
        """Record one frame and move on to the next. After the last one, write the file."""
        recorder = self._recorder
        if recorder is None:
            return
        # A GIF counts time in hundredths of a second, and viewers slow down frames that last less than two of them.
        hundredths = 100 * cycle_seconds() / self.speed.value()
        per_frame = max(2, round(hundredths / _GIF_FRAMES))
        frames = round(hundredths / per_frame)
        try:
            recorder.capture()
            if len(recorder.frames) >= frames:
                recorder.save(10 * per_frame)
                self._stop_recording(translate("KinSyn", "Saved {}").format(recorder.path))
                return
        except (OSError, RuntimeError, ValueError) as error:
            self._stop_recording(not_saved(recorder.path, error))
            return
        self.progress.setValue(_GIF_FRAMES * len(recorder.frames) // frames)
        self.advance(1 / frames)

    def _stop_recording(self, message: str) -> None:
        """End the recording, show `message`, and put the mechanism back where it was before."""
        self._capture_timer.stop()
        self._recorder = None
        self.playhead = self._playhead_before_recording
        self.saving.hide()
        self.message.say(message)
        self._reload()
