"""The chart of a pair's configuration space, in which each point is one position of each of two parts.

A point is free if the parts do not overlap there, and blocked if they do. The contact curves divide the two, and the
tolerances widen each curve into a contact zone. The system's motion is a path through the free space. An axis is in mm
for a part that slides. For one that turns it is in degrees, and wraps round at ±180°.

Qt paints the chart, and not matplotlib, since it is redrawn at every step of a zoom.
"""

from __future__ import annotations

import math
from itertools import product
from typing import Any, Iterable, Iterator, NamedTuple, Sequence

import numpy as np

from ....core.arrays import RealArray
from ....core.contact.configuration_space import ContactSpace
from ....core.contact.zones import Zone
from ...qt import QtCore, QtGui, QtWidgets, mouse_position, named, translate
from .tables import numbers_text

Qt = QtCore.Qt
MOST_ZOOM = 1000  # at which a whole turn is cut down to 0.36°
_WHEEL_ZOOM = 1.5  # the factor for one notch of the mouse wheel, which Qt reports as 120
_FOLLOW_MARGIN = 0.45  # share of the view's span: a cursor this far from the centre is about to leave the view
_MOST_TICK_STEPS = 4.5  # along an axis, so that the numbers do not crowd a narrow dock


class SpacePlot(NamedTuple):
    """All that is drawn for one pair: its contact `curves`, its zones' outlines (`bands`), and the motion's `path`.

    Each is shaped (points, 2), in degrees and mm, and is not wrapped. If the system `jams`, it does so at the path's
    end.
    """

    space: ContactSpace
    curves: Sequence[RealArray]
    bands: Sequence[RealArray]
    path: RealArray
    jams: bool

    @classmethod
    def of(cls, space: ContactSpace, zones: Sequence[Zone], run: Any) -> SpacePlot:
        curves = [curve.points for component in space.components for curve in component.curves]
        path = np.column_stack([run.positions[name] for name in space.names])
        return cls(space, curves, [_zone_outline(zone) for zone in zones], path, run.jam is not None)


class SpaceChart(QtWidgets.QWidget):
    """Paints a `SpacePlot` with a cursor, and lets the user zoom and pan.

    `centre` and `zoom` say what is in view, and a zoom of 1 shows the whole space. A click or a drag emits `picked`
    with the two parts' positions under the mouse.
    """

    picked = QtCore.Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.plot: SpacePlot | None = None
        self.centre, self.zoom, self.cursor_at = np.zeros(2), 1.0, np.zeros(2)
        self._picture: QtGui.QPixmap | None = None
        self._picture_state: tuple[object, ...] | None = None
        self._drag_start = np.zeros(2)
        tip = translate(
            "KinSyn",
            "Every position of the two parts. Drag to place them, turn the wheel to zoom, drag with the right "
            "button to pan, and double-click to see it all.",
        )
        named(self, "space", tip)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(13 * self.fontMetrics().height())

    def show_plot(self, plot: SpacePlot | None) -> None:
        """Show another plot. One of the same pair keeps the zoom and the centre, so that the two can be compared."""
        same = self.plot and plot and self.plot.space.names == plot.space.names and self.zoom > 1
        self.plot, self._picture_state = plot, None
        self.look_at(self.centre, self.zoom if same else 1.0)

    def look_at(self, centre: RealArray, zoom: float) -> None:
        """Set the view. It stays inside the space, except that a zoomed axis of angles may wrap round."""
        self.zoom = min(max(zoom, 1.0), MOST_ZOOM)
        if self.plot is not None:
            low, high = self.plot.space.limits.T
            wraps = np.array(self.plot.space.wraps) & (self.zoom > 1)
            half = self._span() / 2
            self.centre = np.where(wraps, _wrapped(centre), np.clip(centre, low + half, high - half))
        self.update()

    def set_cursor(self, place: Sequence[float] | RealArray, follow: bool) -> None:
        """Put the cursor at two positions. With `follow`, the view moves along if the cursor is about to leave it."""
        self.cursor_at = np.array(place, float)
        if follow and self.plot:
            if (np.abs(self._nearest_turn(self.cursor_at) - self.centre) > _FOLLOW_MARGIN * self._span()).any():
                self.look_at(self.cursor_at, self.zoom)
        self.update()

    def pixel(self, place: Sequence[float] | RealArray) -> QtCore.QPointF:
        """Return the pixel that shows two positions."""
        return self._transform().map(QtCore.QPointF(*self._nearest_turn(np.array(place, float)).tolist()))

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        if self.plot is not None:
            self._drag_start = self._under_mouse(event)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QtGui.QMouseEvent) -> None:
        if self.plot is not None and event.buttons() & Qt.MouseButton.LeftButton:
            half = self._span() / 2
            self.picked.emit(*np.clip(self._under_mouse(event), self.centre - half, self.centre + half).tolist())
        elif self.plot is not None and event.buttons():
            self.look_at(self.centre + self._drag_start - self._under_mouse(event), self.zoom)

    def mouseDoubleClickEvent(self, event: QtGui.QMouseEvent) -> None:
        self.look_at(self.centre, 1)

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        if self.plot is not None:
            place = self._under_mouse(event)
            zoom = min(max(self.zoom * _WHEEL_ZOOM ** (event.angleDelta().y() / 120), 1), MOST_ZOOM)
            self.look_at(place + (self.centre - place) * self.zoom / zoom, zoom)
        event.accept()

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        """Paint the cursor over the picture, which is rendered again only if the view, size or theme has changed."""
        if self.plot is None:
            return
        colours = _colours(self.palette().color(self.foregroundRole()))
        look = self.width(), self.height(), self.devicePixelRatioF(), colours["contact"].name()
        state = (*look, self.zoom, *self.centre)
        if state != self._picture_state:
            self._picture_state, self._picture = state, self._render(self.plot, colours)
        painter, box, spot = QtGui.QPainter(self), self._plot_area(), self.pixel(self.cursor_at)
        painter.drawPixmap(0, 0, self._picture)
        painter.setClipRect(box)
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        painter.setPen(QtGui.QPen(colours["cursor"], 0.6))
        painter.drawLine(QtCore.QPointF(box.left(), spot.y()), QtCore.QPointF(box.right(), spot.y()))
        painter.drawLine(QtCore.QPointF(spot.x(), box.top()), QtCore.QPointF(spot.x(), box.bottom()))
        painter.setPen(QtGui.QPen(colours["cursor"], 2))
        painter.drawEllipse(spot, 4.5, 4.5)
        painter.end()

    def _span(self) -> RealArray:
        """Return the width and the height of the view, in the units of the axes."""
        assert self.plot is not None
        return np.asarray(np.ptp(self.plot.space.limits, axis=1) / self.zoom)

    def _nearest_turn(self, place: RealArray) -> RealArray:
        """Return the same two positions, with angles shifted by whole turns to lie nearest to the view's centre."""
        assert self.plot is not None
        return np.where(self.plot.space.wraps, self.centre + _wrapped(place - self.centre), place)

    def _plot_area(self) -> QtCore.QRect:
        line = self.fontMetrics().height()
        return QtCore.QRect(2 * line, line + 2, self.width() - 2 * line - 2, self.height() - 3 * line - 2)

    def _transform(self) -> QtGui.QTransform:
        """Return the transform from positions to pixels."""
        box = QtCore.QRectF(self._plot_area())
        across, up = (np.array([box.width(), -box.height()]) / self._span()).tolist()
        x, y = self.centre.tolist()
        return QtGui.QTransform(across, 0, 0, up, box.center().x() - across * x, box.center().y() - up * y)

    def _under_mouse(self, event: QtGui.QMouseEvent) -> RealArray:
        place = self._transform().inverted()[0].map(mouse_position(event))
        return np.array([place.x(), place.y()])

    def _render(self, plot: SpacePlot, colours: dict[str, QtGui.QColor]) -> QtGui.QPixmap:
        """Return a picture of everything but the cursor. Each pixel is tested for being free or blocked."""
        scale, box = self.devicePixelRatioF(), self._plot_area()
        picture = QtGui.QPixmap(round(self.width() * scale), round(self.height() * scale))
        picture.setDevicePixelRatio(scale)
        picture.fill(Qt.GlobalColor.transparent)
        painter = QtGui.QPainter(picture)
        width, height = max(box.width(), 1), max(box.height(), 1)
        across, up = ((np.arange(count) + 0.5) / count - 0.5 for count in (width, height))
        (x, y), (wide, high) = self.centre, self._span()
        free = plot.space.is_free(x + wide * across, y - high * up[:, None])
        data = np.where(free, colours["free"].rgb(), colours["blocked"].rgb()).astype(np.uint32).tobytes()
        painter.drawImage(box, QtGui.QImage(data, width, height, 4 * width, QtGui.QImage.Format.Format_RGB32))
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        self._draw_key_and_axes(painter, plot, colours)
        painter.setClipRect(box)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colours["zone"])
        for band in self._visible_polygons(plot.bands):
            painter.drawPolygon(band, Qt.FillRule.WindingFill)
        for name, polylines, thick in (("contact", plot.curves, 1.0), ("path", [plot.path], 1.8)):
            painter.setPen(QtGui.QPen(colours[name], thick))
            for polygon in self._visible_polygons(polylines):
                painter.drawPolyline(polygon)
        if plot.jams:
            painter.setPen(QtGui.QPen(colours["jam"], 2.5))
            for arm in (QtCore.QPointF(7, 7), QtCore.QPointF(7, -7)):
                painter.drawLine(self.pixel(plot.path[-1]) - arm, self.pixel(plot.path[-1]) + arm)
        painter.end()
        return picture

    def _visible_polygons(self, polylines: Iterable[RealArray]) -> Iterator[QtGui.QPolygonF]:
        """Yield each polyline in pixels, once for every shift by whole turns that brings it into view."""
        assert self.plot is not None
        half, transform = self._span() / 2, self._transform()
        for line in (line for line in polylines if len(line) > 1 and np.isfinite(line).all()):
            least, most = self.centre - half - line.max(axis=0), self.centre + half - line.min(axis=0)
            shifts = map(_shifts_between, least, most, self.plot.space.wraps)
            for shift in product(*shifts):
                yield transform.map(QtGui.QPolygonF([QtCore.QPointF(*point) for point in (line + shift).tolist()]))

    def _draw_key_and_axes(self, painter: QtGui.QPainter, plot: SpacePlot, colours: dict[str, QtGui.QColor]) -> None:
        """Draw the key above the plot, and each axis's ticks and name."""
        font, box, line = self.font(), self._plot_area(), self.fontMetrics().height()
        font.setPixelSize(round(0.85 * QtGui.QFontInfo(font).pixelSize()))
        painter.setFont(font)
        painter.setPen(QtGui.QPen(colours["contact"], 0.7))
        painter.drawRect(box)
        keys = {
            "free": translate("KinSyn", "free"),
            "blocked": translate("KinSyn", "blocked"),
            "contact": translate("KinSyn", "contact"),
            "zone": translate("KinSyn", "zone") if plot.bands else "",
            "path": translate("KinSyn", "motion"),
            "jam": translate("KinSyn", "jam") if plot.jams else "",
        }
        left = 2.0
        for name, text in (item for item in keys.items() if item[1]):
            thin = name in ("contact", "path")
            swatch = QtCore.QRectF(left, line / 2 - (1 if thin else 4.5), 9, 2 if thin else 9)
            painter.fillRect(swatch, colours[name])
            if not thin:
                painter.drawRect(swatch)
            painter.drawText(QtCore.QRectF(left + 12, 0, 200, line), int(Qt.AlignmentFlag.AlignVCenter), text)
            left += 20 + painter.fontMetrics().horizontalAdvance(text)
        for axis, (name, wraps) in enumerate(zip(plot.space.names, plot.space.wraps)):
            painter.save()
            # Each axis is written as if it ran from left to right, with its ticks next to the box.
            painter.translate(box.left() * (1 - axis), box.bottom() + 1)
            painter.rotate(-90 * axis)
            length, span, centre = (box.width(), box.height())[axis], self._span()[axis], self.centre[axis]
            for tick in _ticks(centre, span, wraps):
                place = length * (0.5 + (tick - centre) / span)
                shown = float(_wrapped(tick)) if wraps and abs(tick) > 180 else tick
                painter.drawLine(QtCore.QLineF(place, 2 * line * axis, place, 2 * line * axis + 3 - 6 * axis))
                cell = QtCore.QRectF(min(max(place, line), length - line) - 40, 2 + (line - 4) * axis, 80, line)
                painter.drawText(cell, int(Qt.AlignmentFlag.AlignCenter), numbers_text([round(shown, 9)], 7))
            cell = QtCore.QRectF(0, line * (1 - axis), length, line)
            painter.drawText(cell, int(Qt.AlignmentFlag.AlignCenter), f"{name} ({'°' if wraps else 'mm'})")
            painter.restore()


def _wrapped(angles: float | RealArray) -> RealArray:
    """Return angles in degrees, shifted by whole turns into the range from -180 to 180."""
    return (np.asarray(angles) + 180) % 360 - 180


def _shifts_between(low: float, high: float, wraps: bool) -> Sequence[int]:
    """Return the shifts from `low` to `high` that leave a position the same: whole turns of an angle, else only 0."""
    if wraps:
        return range(360 * math.ceil(low / 360), math.floor(high) + 1, 360)
    return [0] if low <= 0 <= high else []


def _ticks(centre: float, span: float, turning: bool) -> list[float]:
    """Return round values for the ticks of an axis. A wide range of angles gets steps of 30°, 45° or 90°."""
    power = 10 ** math.floor(math.log10(span / _MOST_TICK_STEPS))
    steps = [30, 45, 90] if turning and span > 90 else [power * factor for factor in (1, 2, 5, 10)]
    step = next(size for size in steps if size >= span / _MOST_TICK_STEPS)
    return [step * n for n in range(math.ceil((centre - span / 2) / step), math.floor((centre + span / 2) / step) + 1)]


def _zone_outline(zone: Zone) -> RealArray:
    """Return the outline of a contact zone, shaped (points, 2).

    The zone's two edges have fewer points than its curve, and their chords would cut across a thin zone. So each edge's
    offset from the curve is interpolated along the curve.
    """
    points = zone.curve.points
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    nearest = np.linalg.norm((zone.tight + zone.loose)[:, None] / 2 - points, axis=2).argmin(axis=1)
    nearest, rows = np.unique(nearest, return_index=True)
    tight, loose = (
        points + np.column_stack([np.interp(along, along[nearest], gap) for gap in (edge[rows] - points[nearest]).T])
        for edge in (zone.tight, zone.loose)
    )
    return np.vstack([tight, loose[::-1]])


def _colours(ink: QtGui.QColor) -> dict[str, QtGui.QColor]:
    """Return the chart's colours by name. A light text colour `ink` means a dark theme."""
    dark = ("#1e2024", "#565c66", "#a0ffab40", "#5fd38d", "#ff5a6e", "#6cb4ff")
    light = ("#ffffff", "#b9bec8", "#a0f59a23", "#0b8a42", "#d8142f", "#1c64b8")
    names = ("free", "blocked", "zone", "path", "jam", "cursor")
    return {"contact": ink, **dict(zip(names, map(QtGui.QColor, dark if ink.lightness() > 127 else light)))}
