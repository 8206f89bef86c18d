"""Aiming the camera, so that what a panel works on is seen square on and is covered by no panel.

From FreeCAD 1.1 the Tasks panel lies over the 3D view, where FreeCAD's own Fit All would put part of the model.
"""

from __future__ import annotations

from typing import Any, ClassVar, NamedTuple

import FreeCAD
import FreeCADGui
import numpy as np

from ...objects.common import properties
from ...objects.common.movable import swept_points
from ...objects.readers.path import global_placement
from ..qt import QtCore, QtWidgets

ISOMETRIC = FreeCAD.Rotation(0.424708, 0.17592, 0.339851, 0.820473)  # the camera's turn in that view
_Z = FreeCAD.Vector(0, 0, 1)
_FILL = 0.8  # of the uncovered area, in its tighter direction; dials, labels and plates reach beyond the points
_MOST_FILL, _LEAST_FILL = 0.9, 0.5  # between these a picture is good enough, and the user's own zoom is kept
_SQUARE_ON, _READABLE = 1 - 1e-6, 0.5  # cosines of the angle between the line of sight and a plane's normal
_NARROWEST = 100  # pixels: a strip of the view that is narrower than this is no place for a mechanism


def view_of(document: Any) -> Any:
    """The 3D view that shows `document`, the active one first; None if it has none."""
    gui = FreeCADGui.getDocument(document.Name)
    views = [gui.ActiveView, *gui.mdiViewsOfType("Gui::View3DInventor")]
    return next((view for view in views if hasattr(view, "getSceneGraph")), None)


def view_widgets(document: Any) -> list[Any]:
    """The widgets from the main window down to the canvas of the document's 3D view; none if it has no docked one.

    The view's own `graphicsView` sometimes comes back as the dead Python wrapper of an earlier one. The whole chain
    is kept because a child's wrapper can die with its parent's.
    """
    main = FreeCADGui.getMainWindow()
    area = main.findChild(QtWidgets.QMdiArea)
    for window in reversed(area.subWindowList(QtWidgets.QMdiArea.WindowOrder.ActivationHistoryOrder)):
        if window.windowTitle().startswith(document.Label + " :"):
            for graphics in window.findChildren(QtWidgets.QGraphicsView):
                if graphics.inherits("SIM::Coin3D::Quarter::QuarterWidget"):
                    return [main, area, window, graphics, graphics.viewport()]
    return []


def uncovered_area(document: Any) -> tuple[Any, Any]:
    """The rectangle of the document's 3D view, and a large one inside it that no panel covers, in screen pixels."""
    widgets = view_widgets(document)
    if not widgets:
        whole = QtCore.QRect(0, 0, *(max(side, 1) for side in view_of(document).getSize()))
        return whole, whole
    whole = free = _on_screen(widgets[-1])
    for dock in widgets[0].findChildren(QtWidgets.QDockWidget):
        cover = _on_screen(dock)
        if dock.isVisible() and cover.intersects(free):
            sides = [
                free.adjusted(0, 0, cover.left() - 1 - free.right(), 0),
                free.adjusted(cover.right() + 1 - free.left(), 0, 0, 0),
                free.adjusted(0, 0, 0, cover.top() - 1 - free.bottom()),
                free.adjusted(0, cover.bottom() + 1 - free.top(), 0, 0),
            ]
            roomy = [side for side in sides if min(side.width(), side.height()) >= _NARROWEST]
            free = max(roomy, key=lambda side: side.width() * side.height(), default=free)
    return whole, free


def _on_screen(widget: Any) -> Any:
    return QtCore.QRect(widget.mapToGlobal(QtCore.QPoint()), widget.size())


class _Fit(NamedTuple):
    """What was last brought into view, where there was room for it, and how that left the camera."""

    plane: Any
    points: np.ndarray
    areas: tuple[Any, Any]
    camera: tuple[float, ...]


class Framing:
    """Aims the camera of one document's 3D view, for as long as one panel is open."""

    of_panel: ClassVar[Framing | None] = None  # the one that belongs to the panel on show, which sets and clears it

    def __init__(self, document: Any) -> None:
        self._document = document
        self._faced: Any = None  # the normal of the plane that the camera was last turned to face
        self._last: _Fit | None = None

    def fit(self, plane: Any, points: Any) -> None:
        """Bring points of `plane`, a global placement, into the uncovered area, unless they are well seen already.

        Complex points lie in the plane, and the camera turns to face it. If the user then turns the view, that lasts
        until the plane is nearly edge on. Rows of (x, y, z) are seen from wherever the camera looks.
        """
        view, points = view_of(self._document), np.asarray(points)
        flat = points.ndim == 1
        points = np.column_stack([points.real, points.imag, np.zeros(len(points))]) if flat else points
        points = points[np.isfinite(points).all(axis=1)]
        if view is None or not len(points):
            return
        if flat:
            self._face(view.getCameraNode(), plane)
        self._zoom(view, plane, points)

    def fit_mechanism(self, obj: Any) -> None:
        """Bring into view all the room that a mechanism of the document moves in, with its target."""
        points = swept_points(obj)
        self.fit(global_placement(obj), points if properties.is_spatial(obj) else points[:, :2] @ (1, 1j))

    def follow_layout(self) -> None:
        """Fit again if a panel has come, gone or changed its size, unless the user has moved the camera since."""
        view = view_of(self._document)
        if self._last is not None and view is not None and uncovered_area(self._document) != self._last.areas:
            last, self._last = self._last, None
            if _camera_state(view.getCameraNode()) == last.camera:
                self._zoom(view, last.plane, last.points)

    def _face(self, camera: Any, plane: Any) -> None:
        normal = plane.Rotation.multVec(_Z)
        known = self._faced is not None and abs(self._faced.dot(normal)) > _SQUARE_ON
        if abs(_turn_of(camera).multVec(_Z).dot(normal)) < (_READABLE if known else _SQUARE_ON):
            camera.orientation.setValue(*plane.Rotation.Q)
        self._faced = normal

    def _zoom(self, view: Any, plane: Any, points: np.ndarray) -> None:
        camera, areas = view.getCameraNode(), uncovered_area(self._document)
        _aim(camera, plane, points, *areas)
        self._last = _Fit(plane, points, areas, _camera_state(camera))


def _aim(camera: Any, plane: Any, points: np.ndarray, whole: Any, free: Any) -> None:
    """Move and zoom the camera, without turning it, so that `points` of `plane` fill the `free` part of the view."""
    turn = _turn_of(camera)
    to_camera = np.reshape(FreeCAD.Placement(FreeCAD.Vector(), turn).inverse().multiply(plane).toMatrix().A, (4, 4))
    seen = points @ to_camera[:3, :3].T + to_camera[:3, 3]  # x to the right, y upwards, z towards the eye
    low, high = seen.min(axis=0), seen.max(axis=0)
    # On the screen, lengths are counted in the shorter side of the view, which is what the camera's height spans.
    unit = max(min(whole.width(), whole.height()), 1)
    room = np.maximum([free.width(), free.height()], 1) / unit
    middle = np.array([free.center().x() - whole.center().x(), whole.center().y() - free.center().y()]) / unit
    needed = float(((high - low)[:2] / room).max())
    if needed == 0:
        return

    orthographic = hasattr(camera, "height")
    slope = 1.0 if orthographic else 2 * np.tan(camera.heightAngle.getValue() / 2)
    eye = np.array(tuple(turn.inverted().multVec(FreeCAD.Vector(*camera.position.getValue().getValue()))))
    span = camera.height.getValue() if orthographic else slope * (eye[2] - high[2])
    inside = (np.abs(seen[:, :2] - eye[:2] - span * middle) <= _MOST_FILL * span * room / 2).all()
    if inside and needed > _LEAST_FILL * span:
        return

    span = needed / _FILL
    distance = float(span / slope + (high[2] - low[2]))
    centre = (low + high) / 2
    camera.position.setValue(*turn.multVec(FreeCAD.Vector(*(centre[:2] - span * middle), centre[2] + distance)))
    camera.focalDistance.setValue(distance)
    # FreeCAD fits the clipping planes only when it next draws. Until then those of the old position would hide all.
    camera.nearDistance.setValue(distance / 100)
    camera.farDistance.setValue(2 * distance)
    if orthographic:
        camera.height.setValue(span)


def _turn_of(camera: Any) -> Any:
    return FreeCAD.Rotation(*camera.orientation.getValue().getValue())


def _camera_state(camera: Any) -> tuple[float, ...]:
    zoom = camera.height if hasattr(camera, "height") else camera.heightAngle
    return (*camera.position.getValue().getValue(), *camera.orientation.getValue().getValue(), zoom.getValue())
