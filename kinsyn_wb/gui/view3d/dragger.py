"""Let the user drag handles over a plane in the 3D view.

The mouse events are taken from Qt before FreeCAD sees them, because some navigation styles rotate the view on a left
drag. Events that concern no handle are passed on.
"""

from __future__ import annotations

import math
from typing import Callable, Mapping

from FreeCAD import Document, Placement, Rotation, Vector

from ..qt import QtCore, QtWidgets, mouse_position
from .framing import orientation_of, view_of, view_widgets

REACH = 8  # pixels beyond a handle's rim within which a click still takes it
Event = QtCore.QEvent.Type
Moved = Callable[[str, complex], object]
_MOUSE = (Event.MouseButtonPress, Event.MouseButtonDblClick, Event.MouseMove, Event.MouseButtonRelease)


class Dragger(QtCore.QObject):
    """Watches the mouse between `start` and `stop`. It draws nothing itself.

    The caller sets `plane`, a global placement, and `handles`, which are named complex points of that plane in mm.
    During a drag, `held` names the handle, and `moved(name, point)` is called for each move. `dropped()` follows.
    """

    def __init__(self, document: Document, moved: Moved, dropped: Callable[[], object]) -> None:
        super().__init__()
        self.handles: Mapping[str, complex] = {}
        self.plane: Placement = None
        self.radius = 0.0  # of a handle, in mm
        self.held: str | None = None
        self._view, self._moved, self._dropped = view_of(document), moved, dropped
        self._widgets = view_widgets(document)
        self.widget: QtWidgets.QWidget = self._widgets[-1] if self._widgets else None
        self._grip = QtCore.QPointF()  # from the pointer to the held handle's centre, in pixels
        self._hovering = False

    def start(self) -> None:
        if self.widget is not None:
            self.widget.installEventFilter(self)

    def stop(self) -> None:
        self.handles, self.held = {}, None
        try:
            self._set_hovering(False)
            if self.widget is not None:
                self.widget.removeEventFilter(self)
        except RuntimeError:  # the view has been closed
            pass

    def pixel(self, point: complex) -> QtCore.QPointF:
        """Return the pixel of `widget` at which a point of the plane is seen."""
        eye, orientation, scale, orthographic = self._camera()
        seen = orientation.inverted().multVec(self.plane.multVec(Vector(point.real, point.imag, 0)) - eye)
        scale *= 1 if orthographic else max(-seen.z, 1e-9)
        return QtCore.QPointF(self.widget.width() / 2 + seen.x / scale, self.widget.height() / 2 - seen.y / scale)

    def eventFilter(self, watched: QtCore.QObject, event: QtCore.QEvent) -> bool:
        """Start, continue or end a drag. Return True for an event that FreeCAD must not see."""
        kind = event.type()
        if not (self.handles or self.held) or kind not in _MOUSE:
            return False
        place = mouse_position(event)
        left = event.button() == QtCore.Qt.MouseButton.LeftButton
        if self.held is None:
            name = self._handle_at(place)
            self._set_hovering(name is not None)
            if name is None or not left or kind == Event.MouseButtonRelease:
                return False
            self.held, self._grip = name, self.pixel(self.handles[name]) - place
        elif kind == Event.MouseMove:
            point = self._point_under(place + self._grip)
            if point is not None:
                self._moved(self.held, point)
        elif kind == Event.MouseButtonRelease and left:
            self.held = None
            self._dropped()
        return True

    def _camera(self) -> tuple[Vector, Rotation, float, bool]:
        """Return the camera's position and orientation, the size of a pixel, and whether the camera is orthographic.

        The size is in mm. In perspective it holds at a depth of 1 mm, and grows in proportion to the depth.
        """
        camera = self._view.getCameraNode()
        orthographic = hasattr(camera, "height")
        span = camera.height.getValue() if orthographic else 2 * math.tan(camera.heightAngle.getValue() / 2)
        eye = Vector(*camera.position.getValue().getValue())
        pixel_size = span / max(min(self.widget.width(), self.widget.height()), 1)
        return eye, orientation_of(camera), pixel_size, orthographic

    def _point_under(self, pixel: QtCore.QPointF) -> complex | None:
        """Return the point of the plane that is seen at a pixel, or None if the plane is seen edge on."""
        eye, orientation, scale, orthographic = self._camera()
        aside = Vector(pixel.x() - self.widget.width() / 2, self.widget.height() / 2 - pixel.y(), 0) * scale
        start, ray = (aside, Vector(0, 0, -1)) if orthographic else (Vector(), aside + Vector(0, 0, -1))
        back = self.plane.inverse()
        start, ray = back.multVec(eye + orientation.multVec(start)), back.Rotation.multVec(orientation.multVec(ray))
        if abs(ray.z) < 1e-3:
            return None
        found = start - ray * (start.z / ray.z)
        return complex(found.x, found.y)

    def _handle_at(self, place: QtCore.QPointF) -> str | None:
        """Return the name of the handle nearest to a pixel, if it is within reach."""
        gaps = {name: self.pixel(point) - place for name, point in self.handles.items()}
        distance, name = min((math.hypot(gap.x(), gap.y()), name) for name, gap in gaps.items())
        rim = self.pixel(self.handles[name] + self.radius) - self.pixel(self.handles[name])
        return name if distance <= REACH + math.hypot(rim.x(), rim.y()) else None

    def _set_hovering(self, hovering: bool) -> None:
        """Show the four-way cursor while the mouse is over a handle."""
        if hovering != self._hovering:
            self._hovering = hovering
            if hovering:
                self.widget.setCursor(QtCore.Qt.CursorShape.SizeAllCursor)
            else:
                self.widget.unsetCursor()
