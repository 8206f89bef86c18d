"""Lets the user explore the four-bars of a motion task by dragging their pivots or by clicking on a map.

Up to four poses leave infinitely many exact designs. With four, a fixed pivot may lie anywhere on Burmester's
centre-point curve, and its moving pivot then lies on the circle-point curve. With fewer, pivots move more freely.
"""

from __future__ import annotations

from typing import Any

from .....core.results import Design
from .....core.tasks import MotionTask
from .....core.tasks.base import is_multiloop
from ....qt import QtWidgets, named, translate
from ....shell.task_panel import TaskPanel
from ....shell.worker import Job
from ....view3d.dragger import Dragger
from ....view3d.preview import LinkagePreview
from ....view3d.scene import Layer
from ....widgets.basic import Message, expander
from ...constructions import ConstructionBox
from ...form import Form
from ...layouts import stack
from . import view
from .pivot_map import PivotMapBox

POLL_INTERVAL = 40  # ms between looks at whether the worker has the pivot curves


class PivotExplorer(QtWidgets.QWidget):
    """The map, a hint and the constructions, which stand under the motion form's list.

    The designs that the user shapes reach the panel through the form's signals `tried` and `proposed`.
    """

    def __init__(self, form: Form) -> None:
        super().__init__()
        self._form = form
        self.pivots: Any = None
        self.dragger = Dragger(form.document, self.drag, self._drop)
        self._job: Job | None = None
        self._design: Design | None = None
        self._dragged: Design | None = None
        self._hint = Message("hint")
        overlay = translate(
            "KinSyn", "The perpendicular bisectors between a moving pivot's positions meet at its fixed pivot."
        )
        self.constructions = ConstructionBox(("overlay", "poles"), overlay)
        self.map = PivotMapBox()
        self.map.picked.connect(self._pick)
        tip = translate("KinSyn", "Show or hide the map.")
        self._expander = named(expander(translate("KinSyn", "Map of all four-bars"), tip, self.map), "map_expander")
        self._expander.setChecked(True)
        stack(self, self._expander, self.map, self._hint, self.constructions, spacing=2)

    def attach(self, panel: TaskPanel, preview: LinkagePreview) -> None:
        self._preview = preview
        self._curves, self._handles = preview.overlay.layer(Layer(endless=True)), preview.overlay.layer()
        self._timer = panel.timer(POLL_INTERVAL, self._collect)
        self.dragger.start()
        panel.on_close(self.dragger.stop)

    def set_task(self, task: MotionTask | None) -> None:
        """Forget the last task's curves and map, and start to compute this one's on a worker's thread."""
        self.pivots, self._job, self._dragged, self._preview.held = None, None, None, False
        self._curves.clear()
        self.map.picture.show_map(None)
        self._show_map(task is not None and _has_map(task))
        if task is not None and len(task.poses) <= 4 and not is_multiloop(task.mechanism):
            self._job = Job(lambda progress, cancel: _find_pivot_curves(task))
            self._timer.start()

    def show_design(self, design: Design | None) -> None:
        self._design = design
        self.constructions.show_design(design, self._preview)
        self.constructions.setVisible(design is not None and not getattr(design.task, "chain", None))
        self._show_handles()

    def drag(self, joint: str, point: complex) -> None:
        """Move a pivot as near to `point` as the poses allow."""
        design = self.pivots.dragged(self._design, joint, point) if self.pivots and self._design else None
        if design is not None:
            self._dragged, self._preview.held = design, True
            self._form.tried.emit(design)

    def _drop(self) -> None:
        """Propose the dragged design to the panel, without moving the camera."""
        design, self._dragged, self._preview.held = self._dragged, None, False
        if design is not None:
            held, self._form.holds_camera = self._form.holds_camera, True
            self._form.proposed.emit(design)
            self._form.holds_camera = held

    def _pick(self, row: int, column: int) -> None:
        """Propose the four-bar of a cell of the map."""
        design = self.pivots.picked(row, column)
        if design is None:
            self._form.refused.emit(translate("KinSyn", "There both pivots are the same. Click off the diagonal."))
        else:
            self._form.proposed.emit(design)

    def _collect(self) -> None:
        """Draw the curves and the map once the worker has them."""
        job = self._job
        if job is not None and not job.done:
            return
        self._job = None
        self._timer.stop()
        if job is not None and job.answer is not None:
            self.pivots, curves, pivot_map = job.answer
            view.draw_curves(self._curves, *curves)
            self.map.picture.show_map(pivot_map)
            self._show_handles()
        if self.map.picture.map is None:
            self._show_map(False)

    def _show_map(self, shown: bool) -> None:
        self._expander.setVisible(shown)
        self.map.setVisible(shown and self._expander.isChecked())

    def _show_handles(self) -> None:
        """Put rings on the pivots that can be dragged, mark the poses that are missed, and explain both."""
        design, handles, hints = self._design, {}, []
        self._handles.clear()
        if design is not None:
            if self.pivots is not None and self.dragger.widget is not None and len(design.linkage.links) == 4:
                handles = {joint: design.linkage.point(joint) for joint in self.pivots.handles(design)}
            if view.draw_faults(self._handles, design):
                hints.append(translate("KinSyn", "Red shows the poses that it cannot be driven to."))
            view.draw_handles(self._handles, design, handles)
        if handles and len(self.pivots.task.poses) == 4:
            hints.append(
                translate("KinSyn", "Drag a ring along the centre-point curve (solid) or circle-point curve (dashed).")
            )
        elif handles:
            hints.append(translate("KinSyn", "Drag a ring in the 3D view to move that pivot."))
        self._hint.say(" ".join(hints))
        self.map.picture.mark(design if design and len(design.linkage.links) == 4 else None)
        self.dragger.handles, self.dragger.plane = handles, self._form.plane
        self.dragger.radius = view.HANDLE_RADIUS * design.size if design else 0.0


def _find_pivot_curves(task: MotionTask) -> tuple[Any, Any, Any]:
    """Return the task's pivots, its centre-point and circle-point curves, and its map or None."""
    from .....core.synthesis.fourbar.pivot_curves import DyadFinder

    pivots = DyadFinder(task)
    return pivots, (pivots.curves(), pivots.curves(moving=True)), pivots.map if _has_map(task) else None


def _has_map(task: MotionTask) -> bool:
    """Return whether the task has four poses and two free dyads, and so a map of four-bars."""
    free = not task.moving_pivots and not task.limits.fixed_pivots
    return free and len(task.poses) == 4 and task.mechanism in ("four-bar", "any")
