"""The controls for the 3R chain of a motion task: a serial arm of three pins that carries the body.

Its base is on the ground, its wrist is on the body, and its elbow lies between. The user types, picks or drags the
three joints at the first pose, and the arm is drawn at every pose. For five poses, the solver then adds the two links
that constrain the arm to a six-bar.
"""

from __future__ import annotations

from functools import partial
from typing import Callable, Sequence

import FreeCADGui
import numpy as np

from .....core.arrays import ComplexArray
from .....core.errors import TaskError
from .....core.tasks.chain_3r import JOINTS, POSES, elbows, starting_chain, wrists
from .....objects.common.references import Reference
from .....objects.readers.edges import edges_and_points
from ....qt import QtWidgets, translate
from ....shell.task_panel import TaskPanel
from ....view3d.dragger import Dragger
from ....view3d.preview import LinkagePreview
from ....widgets.basic import button
from ....widgets.units import QuantityBox
from ...form import Form
from ...layouts import check_box, tight_grid
from . import view


class Chain3RBox(QtWidgets.QWidget):
    """The three joints' controls, which show while `switch` is ticked. `poses` returns the form's poses.

    The form lays out `switch` and `adjust_button`.
    """

    def __init__(self, form: Form, poses: Callable[[], Sequence[Sequence[float]]]) -> None:
        super().__init__()
        self._form, self._poses = form, poses
        self._nearby: Sequence[Sequence[float]] | None = None
        # A drop holds the camera, since the next drag would otherwise start from another view.
        self.dragger = Dragger(form.document, self._drag, partial(self._edited, holds_camera=True))
        tip = translate("KinSyn", "For five poses: choose an arm to carry the body, and get every exact six-bar on it.")
        self.switch = check_box("chain", translate("KinSyn", "3R chain"), tip, self._switched)
        self.switch.toggled.connect(self.setVisible)
        self.hide()
        tip = translate("KinSyn", "Move the three joints to the nearby places that give a sound six-bar.")
        self.adjust_button = button(translate("KinSyn", "Adjust"), tip, self._take_nearby)
        self.adjust_button.hide()

        grid = tight_grid(self, spacing=2)
        tips = translate("KinSyn", "x at the first pose"), translate("KinSyn", "y at the first pose")
        tip = translate("KinSyn", "Click, then pick a point or a round edge in the 3D view for this joint.")
        self._boxes = {
            name: [QuantityBox(f"{name}_{axis}", "length", text) for axis, text in zip("xy", tips)] for name in JOINTS
        }
        self._picks = {name: button(title, tip, partial(self._pick, name)) for name, title in _titles().items()}
        for row, (name, pick) in enumerate(self._picks.items()):
            pick.setCheckable(True)
            pick.setSizePolicy(QtWidgets.QSizePolicy.Policy.Minimum, QtWidgets.QSizePolicy.Policy.Fixed)
            for column, widget in enumerate((pick, *self._boxes[name])):
                grid.addWidget(widget, row, column)
                grid.setColumnStretch(column, min(column, 1))
            for box in self._boxes[name]:
                box.valueChanged.connect(lambda *_: self._edited())

    def attach(self, panel: TaskPanel, preview: LinkagePreview) -> None:
        self._layer = preview.overlay.layer()
        self.dragger.start()
        panel.on_close(self.dragger.stop)

    def chain(self) -> list[tuple[float, ...]] | None:
        """Return x and y of the base, the elbow and the wrist at the first pose, or None if no chain is used."""
        joints = [tuple(box.value() for box in boxes) for boxes in self._boxes.values()]
        return joints if self.switch.isChecked() else None

    def set_chain(self, chain: Sequence[Sequence[float]] | None) -> None:
        """Show a chain, or switch it off for None, without telling the form."""
        self.switch.setChecked(chain is not None)
        for name, place in zip(JOINTS, chain or ()):
            self._put(name, complex(*place))

    def places(self) -> ComplexArray:
        """Return the base, the elbow and the wrist, shaped (poses, 3), in mm. An elbow out of reach is NaN."""
        chain, poses = self.chain(), self._poses()[:POSES]
        if chain is None or not poses:
            return np.zeros((0, 3), complex)
        return np.column_stack([[complex(*chain[0])] * len(poses), elbows(chain, poses), wrists(chain, poses)])

    def draw(self) -> None:
        """Draw the arm at every pose, and put the handles for dragging on its joints at the first."""
        places = self.places()
        self._layer.clear()
        self.dragger.handles = dict(zip(JOINTS, places[0].tolist())) if len(places) else {}
        if len(places):
            self.dragger.plane = self._form.plane
            self.dragger.radius = view.draw_serial_chain(self._layer, places, list(_titles().values()))

    def show_nearby(self, chain: Sequence[Sequence[float]] | None) -> None:
        """Offer to adjust the joints to a nearby `chain` that gives a sound six-bar, if the solver found one."""
        self._nearby = chain
        self.adjust_button.setVisible(chain is not None)

    def take_selection(self, selection: Sequence[Reference]) -> bool:
        """Move the joint being picked to the last selected point, or the centre of the last round edge.

        Return whether a joint was waiting for the selection.
        """
        name = next((name for name, pick in self._picks.items() if pick.isChecked()), None)
        if name is None or not selection:
            return name is not None
        obj, parts = selection[-1]
        try:
            edges, points = edges_and_points([(obj, parts[-1:])], self._form.plane)
            points += [edge.Curve.Location for edge in edges if hasattr(edge.Curve, "Radius")]
        except (TaskError, TypeError):  # OpenCASCADE has curves that FreeCAD cannot name
            points = []
        if points and all((point - points[0]).Length < 1e-6 for point in points):
            self.stop_picking()
            self._put(name, complex(points[0].x, points[0].y))
            self._edited()
        else:
            self._form.refused.emit(translate("KinSyn", "That is no single point. Pick a vertex or a round edge."))
        return True

    def stop_picking(self) -> None:
        for pick in self._picks.values():
            pick.setChecked(False)

    def _pick(self, name: str) -> None:
        wanted = self._picks[name].isChecked()
        self._form.picking.emit()
        self._form.stop_picking()
        FreeCADGui.Selection.clearSelection(self._form.document.Name)
        self._picks[name].setChecked(wanted)

    def _switched(self, *_: object) -> None:
        self.stop_picking()
        if self.switch.isChecked() and not np.any(self.chain()):
            self.set_chain(starting_chain(self._poses()))
        self._edited()

    def _take_nearby(self) -> None:
        self.set_chain(self._nearby)
        self._edited()

    def _put(self, name: str, place: complex) -> None:
        for box, value in zip(self._boxes[name], (place.real, place.imag)):
            box.blockSignals(True)
            box.setValue(value)
            box.blockSignals(False)

    def _drag(self, name: str, place: complex) -> None:
        self._put(name, place)
        self.draw()

    def _edited(self, holds_camera: bool = False) -> None:
        self._form.holds_camera = holds_camera
        self._form.changed.emit()


def _titles() -> dict[str, str]:
    return dict(zip(JOINTS, (translate("KinSyn", "Base"), translate("KinSyn", "Elbow"), translate("KinSyn", "Wrist"))))
