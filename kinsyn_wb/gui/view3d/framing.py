"""Aim the camera, so that what a panel works on is seen square on and is not covered by any panel.

From FreeCAD 1.1 the Tasks panel lies over the 3D view, and FreeCAD's own Fit All would put part of the model under it.
So this module finds a large uncovered rectangle of the view, and fits the points into that.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import FreeCAD
import FreeCADGui
import numpy as np

from ...core.arrays import RealArray
from ...objects.common.movable import swept_points
from ...objects.common.placements import global_placement
from ...objects.families import family_of
from ..qt import QtCore, QtWidgets

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from pivy import coin

ISOMETRIC = FreeCAD.Rotation(0.424708, 0.17592, 0.339851, 0.820473)  # the camera's orientation in the isometric view
_Z = FreeCAD.Vector(0, 0, 1)
_FILL = 0.8  # of the uncovered area, in its tighter direction; dials, labels and plates reach beyond the points
_MOST_FILL, _LEAST_FILL = 0.9, 0.5  # between these a picture is good enough, and the user's own zoom is kept
_SQUARE_ON, _READABLE = 1 - 1e-6, 0.5  # cosines of the angle between the line of sight and a plane's normal
_NARROWEST = 100  # pixels: a strip of the view that is narrower than this is no place for a mechanism


def view_of(document: FreeCAD.Document) -> Any:
    """Return a 3D view that shows `document`, preferring the active one, or None if it has none."""
    gui = FreeCADGui.getDocument(document.Name)
    views = [gui.ActiveView, *gui.mdiViewsOfType("Gui::View3DInventor")]
    return next((view for view in views if hasattr(view, "getSceneGraph")), None)


def view_widgets(document: FreeCAD.Document) -> list[QtWidgets.QWidget]:
    """Return the widgets from the main window down to the canvas of the document's 3D view, or [] if it is not docked.

    The view's own `graphicsView` is not used, because it sometimes returns the dead Python wrapper of an earlier view.
    The caller keeps the whole list, because a child's wrapper can die with its parent's.
    """
    main = FreeCADGui.getMainWindow()
    area = main.findChild(QtWidgets.QMdiArea)
    for window in reversed(area.subWindowList(QtWidgets.QMdiArea.WindowOrder.ActivationHistoryOrder)):
        if window.windowTitle().startswith(document.Label + " :"):
            for graphics in window.findChildren(QtWidgets.QGraphicsView):
                if graphics.inherits("SIM::Coin3D::Quarter::QuarterWidget"):
                    return [main, area, window, graphics, graphics.viewport()]
    return []


def uncovered_area(document: FreeCAD.Document) -> tuple[QtCore.QRect, QtCore.QRect]:
    """Return the rectangle of the document's 3D view, and a large one inside it that no panel covers, in screen pixels.

    For each panel that overlaps the rectangle, the largest strip to its left, right, top or bottom is kept.
    """
    widgets = view_widgets(document)
    if not widgets:
        whole = QtCore.QRect(0, 0, *(max(length, 1) for length in view_of(document).getSize()))
        return whole, whole
    whole = free = _on_screen(widgets[-1])
    for dock in widgets[0].findChildren(QtWidgets.QDockWidget):
        cover = _on_screen(dock)
        if dock.isVisible() and cover.intersects(free):
            strips = [
                free.adjusted(0, 0, cover.left() - 1 - free.right(), 0),
                free.adjusted(cover.right() + 1 - free.left(), 0, 0, 0),
                free.adjusted(0, 0, 0, cover.top() - 1 - free.bottom()),
                free.adjusted(0, cover.bottom() + 1 - free.top(), 0, 0),
            ]
            roomy = [strip for strip in strips if min(strip.width(), strip.height()) >= _NARROWEST]
            free = max(roomy, key=lambda strip: strip.width() * strip.height(), default=free)
    return whole, free


def _on_screen(widget: QtWidgets.QWidget) -> QtCore.QRect:
    return QtCore.QRect(widget.mapToGlobal(QtCore.QPoint()), widget.size())


class _Fit(NamedTuple):
    """The record of the last fit: the points and their plane, the two `uncovered_area` rectangles, and the camera."""

    plane: FreeCAD.Placement
    points: RealArray
    areas: tuple[QtCore.QRect, QtCore.QRect]
    camera: tuple[float, ...]


class CameraFitter:
    """Aims the camera of one document's 3D view. It remembers its last fit, so each panel keeps its own."""

    of_panel: ClassVar[CameraFitter | None] = None  # that of the open panel; see `share`

    def __init__(self, document: FreeCAD.Document) -> None:
        self._document = document
        self._faced: FreeCAD.Vector | None = None  # the normal of the plane that the camera was last turned to face
        self._last: _Fit | None = None

    def raise_view(self) -> None:
        """Bring the 3D view to the front. Over another tab, such as a spreadsheet, FreeCAD 1.1 hides its panels."""
        view = view_of(self._document)
        if view is not None:
            FreeCADGui.getMainWindow().setActiveWindow(view)

    def share(self, shared: bool) -> None:
        """Make this the fitter that all overlays use, so that the panel can repeat their fits, or stop that."""
        CameraFitter.of_panel = self if shared else None

    def fit(self, plane: FreeCAD.Placement, points: ArrayLike) -> None:
        """Bring `points` into the uncovered area, unless they are well seen already. `plane` is their global placement.

        Complex points, shaped (n,), lie in the plane, and the camera turns to face it. If the user then turns the view,
        that is respected until the plane is nearly edge on. Points in space, shaped (n, 3), are seen from the camera's
        present direction.
        """
        view, given = view_of(self._document), np.asarray(points)
        flat = given.ndim == 1
        rows = np.column_stack([given.real, given.imag, np.zeros(len(given))]) if flat else given
        rows = rows[np.isfinite(rows).all(axis=1)]
        if view is None or not len(rows):
            return
        if flat:
            self._face(view.getCameraNode(), plane)
        self._zoom(view, plane, rows)

    def fit_mechanism(self, obj: FreeCAD.DocumentObject) -> None:
        """Bring into view all the space that a mechanism sweeps, and its target."""
        points = swept_points(obj)
        self.fit(global_placement(obj), points[:, :2] @ (1, 1j) if family_of(obj).is_flat else points)

    def follow_layout(self) -> None:
        """Fit again if a panel has come, gone or changed its size, unless the user has moved the camera since."""
        view = view_of(self._document)
        if self._last is not None and view is not None and uncovered_area(self._document) != self._last.areas:
            last, self._last = self._last, None
            if _camera_state(view.getCameraNode()) == last.camera:
                self._zoom(view, last.plane, last.points)

    def _face(self, camera: coin.SoCamera, plane: FreeCAD.Placement) -> None:
        """Turn the camera square on to `plane`. If it has faced that plane before, turn only a very oblique view."""
        normal = plane.Rotation.multVec(_Z)
        known = self._faced is not None and abs(self._faced.dot(normal)) > _SQUARE_ON
        if abs(orientation_of(camera).multVec(_Z).dot(normal)) < (_READABLE if known else _SQUARE_ON):
            camera.orientation.setValue(*plane.Rotation.Q)
        self._faced = normal

    def _zoom(self, view: Any, plane: FreeCAD.Placement, points: RealArray) -> None:
        camera, areas = view.getCameraNode(), uncovered_area(self._document)
        _move_camera(camera, plane, points, *areas)
        self._last = _Fit(plane, points, areas, _camera_state(camera))


def _move_camera(
    camera: coin.SoCamera, plane: FreeCAD.Placement, points: RealArray, whole: QtCore.QRect, free: QtCore.QRect
) -> None:
    """Move and zoom the camera, without turning it, so that `points` of `plane` fill the `free` part of the view.

    `points` are shaped (n, 3), in mm. Nothing changes if they are inside that part and large enough already.
    """
    orientation = orientation_of(camera)
    relative = FreeCAD.Placement(FreeCAD.Vector(), orientation).inverse().multiply(plane)
    to_camera = np.reshape(relative.toMatrix().A, (4, 4))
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
    eye = np.array(tuple(orientation.inverted().multVec(FreeCAD.Vector(*camera.position.getValue().getValue()))))
    span = camera.height.getValue() if orthographic else slope * (eye[2] - high[2])
    inside = (np.abs(seen[:, :2] - eye[:2] - span * middle) <= _MOST_FILL * span * room / 2).all()
    if inside and needed > _LEAST_FILL * span:
        return

    span = needed / _FILL
    distance = float(span / slope + (high[2] - low[2]))
    centre = (low + high) / 2
    camera.position.setValue(*orientation.multVec(FreeCAD.Vector(*(centre[:2] - span * middle), centre[2] + distance)))
    camera.focalDistance.setValue(distance)
    # FreeCAD fits the clipping planes only when it next draws. Until then those of the old position would hide all.
    camera.nearDistance.setValue(distance / 100)
    camera.farDistance.setValue(2 * distance)
    if orthographic:
        camera.height.setValue(span)


def orientation_of(camera: coin.SoCamera) -> FreeCAD.Rotation:
    return FreeCAD.Rotation(*camera.orientation.getValue().getValue())


def _camera_state(camera: coin.SoCamera) -> tuple[float, ...]:
    """Return the camera's position, orientation and zoom, by which to tell whether the user has moved it."""
    zoom = camera.height if hasattr(camera, "height") else camera.heightAngle
    return (*camera.position.getValue().getValue(), *camera.orientation.getValue().getValue(), zoom.getValue())
