"""The Animate panel."""

from __future__ import annotations

from typing import Any

from ...preferences import cycle_seconds
from ...qt import QtWidgets, icon, translate
from ...view3d.framing import view_of
from .gif import Film
from .player import PlayerPanel, not_saved
from .playhead import Playhead
from .widgets import Quietly, choice_box, named, push_button, side_by_side

_FRAMES = 80  # of a GIF


class AnimatePanel(PlayerPanel):
    def __init__(self, obj: Any) -> None:
        super().__init__(obj)
        self._film: Film | None = None
        self._left = 1.0  # cycles until it stops, when it does not loop
        self._camera = self.timer(1, self._shoot)
        self._build()
        self._reload()

    def set_playing(self, playing: bool) -> None:
        if playing and self._left <= 0:
            self._left = 1.0
            self.playhead.forget()
        super().set_playing(playing)

    def seek(self, value: float) -> None:
        self._left = 1.0
        super().seek(value)

    def getStandardButtons(self) -> Any:
        return QtWidgets.QDialogButtonBox.StandardButton.Close

    # The form

    def _build(self) -> None:
        self.form.setWindowTitle(translate("KinSyn", "Animate"))
        self.form.setWindowIcon(icon("Animate"))
        rows = QtWidgets.QFormLayout(self.controls)
        rows.setContentsMargins(0, 0, 0, 0)
        buttons = side_by_side(self.back, self.play, self.forward)
        buttons.setStretch(1, 1)
        rows.addRow(buttons)
        rows.addRow(self.slider)
        rows.addRow(translate("KinSyn", "Input"), self.input)
        self._add_options(rows)
        self.progress = QtWidgets.QProgressBar()
        self.progress.setRange(0, _FRAMES)
        stop = push_button("stop", translate("KinSyn", "Stop saving. No file is written."), lambda: self._end_film(""))
        stop.setText(translate("KinSyn", "Stop"))
        self.saving = QtWidgets.QWidget()
        self.saving.setLayout(side_by_side(self.progress, stop))
        self.saving.hide()
        column = QtWidgets.QVBoxLayout(self.form)
        for widget in (self.title, self.controls, self.saving, self.message):
            column.addWidget(widget)

    def _add_options(self, rows: Any) -> None:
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

        self.keep = push_button("keep", translate("KinSyn", "Leave the mechanism here in the document"), self._keep)
        self.keep.setText(translate("KinSyn", "Keep position"))
        tip = translate("KinSyn", "Save one cycle, as the 3D view shows it, as a moving picture")
        save = push_button("save", tip, self._choose_file, "SaveGif")
        save.setText(translate("KinSyn", "Save GIF…"))
        rows.addRow(side_by_side(self.keep, save))

    # Moving

    def _reload(self) -> None:
        if self._film is None:
            super()._reload()
        else:
            self._end_film(translate("KinSyn", "The document changed, so the GIF was not saved."))

    def _take_up(self) -> None:
        driven = [path.lstrip(".") for path, _ in self.subject.ExpressionEngine]
        self.keep.setEnabled(self.mechanism.input_property not in ("", *driven))
        points = [*self.mechanism.points, None]
        if points != [self.trace.itemData(row) for row in range(self.trace.count())]:
            with Quietly(self.trace):
                self.trace.clear()
                for point in points:
                    self.trace.addItem(translate("KinSyn", "Nothing") if point is None else point, point)

    def _traced(self) -> Any:
        return self.trace.currentData()

    def _play_on(self, cycles: float) -> None:
        cycles *= self.speed.value()
        if not self.loop.isChecked():
            cycles = min(cycles, self._left)
            self._left -= cycles
        self.advance(cycles)
        if self._left <= 0:
            self.set_playing(False)

    def _keep(self) -> None:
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
        """Start saving one cycle. It goes a frame at a time, so that the window stays alive."""
        self.set_playing(False)
        if view_of(self.document) is None:
            self.message.say(translate("KinSyn", "Open a 3D view of the document first."))
            return
        try:
            self._film = Film(self.document, path)
        except ImportError:
            self.message.say(
                translate("KinSyn", "Saving a GIF needs the Python package Pillow. Install it, then try again.")
            )
            return
        except OSError as error:
            self.message.say(not_saved(path, error), problem=True)
            return
        self._resume = self.playhead
        self.playhead = Playhead(self.playhead.travel, self.playhead.travel.first)
        self.message.say("")
        self.controls.setEnabled(False)
        self.progress.setValue(0)
        self.saving.show()
        self._show()
        self._camera.start()

    def _shoot(self) -> None:
        film = self._film
        if film is None:
            return
        # A GIF counts in hundredths of a second, and viewers slow down frames shorter than two.
        hundredths = 100 * cycle_seconds() / self.speed.value()
        each = max(2, round(hundredths / _FRAMES))
        frames = round(hundredths / each)
        try:
            film.shoot()
            if len(film.frames) >= frames:
                film.save(10 * each)
                self._end_film(translate("KinSyn", "Saved {}").format(film.path))
                return
        except (OSError, RuntimeError, ValueError) as error:
            self._end_film(not_saved(film.path, error))
            return
        self.progress.setValue(_FRAMES * len(film.frames) // frames)
        self.advance(1 / frames)

    def _end_film(self, message: str) -> None:
        self._camera.stop()
        self._film = None
        self.playhead = self._resume
        self.saving.hide()
        self.message.say(message)
        self._reload()
