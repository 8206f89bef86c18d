"""Dragging handles over a plane in the 3D view.

The mouse is taken from Qt, ahead of FreeCAD, because some navigation styles turn the view on a left drag.
"""

from __future__ import annotations

import math
from typing import Any, Callable, Mapping

from FreeCAD import Rotation, Vector

from ..qt import QtCore, mouse_position
from .framing import view_of, view_widgets

REACH = 8  # pixels beyond a handle's rim
Event = QtCore.QEvent.Type


class Dragger(QtCore.QObject):
    """`handles` are named points of `plane`. `moved(name, point)` follows the mouse, and then comes `dropped()`."""

    def __init__(self, document: Any, moved: Callable[[str, complex], object], dropped: Callable[[], object]) -> None:
        super().__init__()
        self.handles: Mapping[str, complex] = {}
        self.plane: Any = None
        self.radius = 0.0  # of a handle, in mm
        self.held: str | None = None
        self._view, self._moved, self._dropped = view_of(document), moved, dropped
        self._widgets = view_widgets(document)
        self.widget: Any = self._widgets[-1] if self._widgets else None
        self._grip = QtCore.QPointF()
        self._pointing = False

    def start(self) -> None:
        if self.widget is not None:
            self.widget.installEventFilter(self)

    def stop(self) -> None:
        self.handles, self.held = {}, None
        try:
            self._point(False)
            if self.widget is not None:
                self.widget.removeEventFilter(self)
        except RuntimeError:  # the view has been closed
            pass

    def pixel(self, point: complex) -> Any:
        """Where a point of the plane is seen in `widget`."""
        eye, turn, scale, flat = self._camera()
        seen = turn.inverted().multVec(self.plane.multVec(Vector(point.real, point.imag, 0)) - eye)
        scale *= 1 if flat else max(-seen.z, 1e-9)
        return QtCore.QPointF(self.widget.width() / 2 + seen.x / scale, self.widget.height() / 2 - seen.y / scale)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        kind = event.type()
        if not (self.handles or self.held) or kind not in _MOUSE:
            return False
        place = mouse_position(event)
        left = event.button() == QtCore.Qt.MouseButton.LeftButton
        if self.held is None:
            name = self._handle_at(place)
            self._point(name is not None)
            if name is None or not left or kind == Event.MouseButtonRelease:
                return False
            self.held, self._grip = name, self.pixel(self.handles[name]) - place
        elif kind == Event.MouseMove:
            point = self._under(place + self._grip)
            if point is not None:
                self._moved(self.held, point)
        elif kind == Event.MouseButtonRelease and left:
            self.held = None
            self._dropped()
        return True

    def _camera(self) -> tuple[Any, Any, float, bool]:
        """Its place and turn, the size of a pixel (at unit depth in perspective), and whether it is orthographic."""
        camera = self._view.getCameraNode()
        flat = hasattr(camera, "height")
        span = camera.height.getValue() if flat else 2 * math.tan(camera.heightAngle.getValue() / 2)
        eye, turn = Vector(*camera.position.getValue().getValue()), Rotation(*camera.orientation.getValue().getValue())
        return eye, turn, span / max(min(self.widget.width(), self.widget.height()), 1), flat

    def _under(self, pixel: Any) -> complex | None:
        eye, turn, scale, flat = self._camera()
        aside = Vector(pixel.x() - self.widget.width() / 2, self.widget.height() / 2 - pixel.y(), 0) * scale
        start, ray = (aside, Vector(0, 0, -1)) if flat else (Vector(), aside + Vector(0, 0, -1))
        back = self.plane.inverse()
        start, ray = back.multVec(eye + turn.multVec(start)), back.Rotation.multVec(turn.multVec(ray))
        if abs(ray.z) < 1e-3:
            return None
        found = start - ray * (start.z / ray.z)
        return complex(found.x, found.y)

    def _handle_at(self, place: Any) -> str | None:
        gaps = {name: self.pixel(point) - place for name, point in self.handles.items()}
        distance, name = min((math.hypot(gap.x(), gap.y()), name) for name, gap in gaps.items())
        rim = self.pixel(self.handles[name] + self.radius) - self.pixel(self.handles[name])
        return name if distance <= REACH + math.hypot(rim.x(), rim.y()) else None

    def _point(self, pointing: bool) -> None:
        if pointing != self._pointing:
            self._pointing = pointing
            self.widget.setCursor(QtCore.Qt.CursorShape.SizeAllCursor) if pointing else self.widget.unsetCursor()


_MOUSE = (Event.MouseButtonPress, Event.MouseButtonDblClick, Event.MouseMove, Event.MouseButtonRelease)
