"""The widget in which every panel shows its matplotlib charts.

matplotlib paints into memory and the widget shows that picture, so none of matplotlib's Qt backends has to agree with
FreeCAD's Qt binding. matplotlib is imported when the first chart is painted.
"""

from __future__ import annotations

import math
from typing import Any, Callable, Sequence

from ..qt import QtCore, QtGui, QtWidgets, mouse_position, named, translate
from .themes import is_themed
from .units import number_text

DPI = 72  # so that matplotlib's points are Qt's pixels


class Chart(QtWidgets.QLabel):
    """A plot in the theme's colours, as wide as the panel and `lines` of text high. It takes no room while it is empty.

    `axes` are matplotlib's axes of the picture on show. Resting the pointer on the chart shows the values there.
    """

    def __init__(self, name: str, tooltip: str, lines: int = 8) -> None:
        super().__init__()
        self.axes: Any = None
        self._draw: Callable[[Any], object] | None = None
        self._picture: QtGui.QImage | None = None
        self._painted_for: tuple[int, int, float, str] | None = None
        named(self, name, tooltip)
        self.setWordWrap(True)
        self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self.setFixedHeight(lines * self.fontMetrics().height())
        self.hide()

    def plot(self, draw: Callable[[Any], object] | None) -> None:
        """Show what `draw(axes)` plots, or nothing. It is called again whenever the size or the theme changes."""
        self._draw, self._painted_for, self.axes = draw, None, None
        self.setVisible(draw is not None)
        self.update()

    def values_at(self, position: QtCore.QPoint) -> tuple[float, float] | None:
        """Return the chart's x and y at a pixel of the widget, or None outside the axes."""
        scale = self.devicePixelRatioF()
        pixel = position.x() * scale, (self.height() - position.y()) * scale
        if self.axes is None or not self.axes.bbox.contains(*pixel):
            return None
        x, y = self.axes.transData.inverted().transform(pixel)
        return float(x), float(y)

    def event(self, event: QtCore.QEvent) -> bool:
        values = self.values_at(event.pos()) if event.type() == QtCore.QEvent.Type.ToolTip else None
        if values is None:
            return bool(super().event(event))
        text = "; ".join(number_text(value, 4) for value in values)
        QtWidgets.QToolTip.showText(event.globalPos(), f"{self.toolTip()}\n({text})", self)
        return True

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        """Paint the picture. Plot it anew only if the data, the size or the theme has changed."""
        ink = self.palette().color(self.foregroundRole())
        appearance = self.width(), self.height(), self.devicePixelRatioF(), ink.name()
        if self._draw is not None and appearance != self._painted_for:
            self._painted_for, self._picture = appearance, None
            try:
                self._picture = self._render(self._draw, ink)
            except ImportError:
                self.setText(translate("KinSyn", "Charts need matplotlib, which this FreeCAD's Python does not have."))
        if self._picture is None:
            super().paintEvent(event)
        else:
            painter = QtGui.QPainter(self)
            if is_themed() and ink.lightness() < 128:
                # Some themes write black on a middle grey, on which no colour stands out.
                painter.fillRect(self.rect(), QtGui.QColor(255, 255, 255, 190))
            painter.drawImage(0, 0, self._picture)
            painter.end()

    def _render(self, draw: Callable[[Any], object], ink: QtGui.QColor) -> QtGui.QImage:
        """Plot with `draw` at the widget's size, with text in the colour `ink`, and return the picture."""
        import matplotlib
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        scale = self.devicePixelRatioF()
        with matplotlib.rc_context(_style(ink, 0.85 * QtGui.QFontInfo(self.font()).pixelSize())):
            figure = Figure((max(self.width(), 150) / DPI, self.height() / DPI), DPI * scale, constrained_layout=True)
            canvas: Any = FigureCanvasAgg(figure)
            self.axes = figure.add_subplot()
            self.axes.locator_params(nbins=5)
            draw(self.axes)
            canvas.draw()
        pixels = canvas.buffer_rgba()
        data, (height, width, _) = bytes(pixels), pixels.shape
        # The image only borrows the bytes.
        picture = QtGui.QImage(data, width, height, 4 * width, QtGui.QImage.Format.Format_RGBA8888).copy()
        picture.setDevicePixelRatio(scale)
        return picture


class CursorChart(Chart):
    """A chart with a vertical cursor, which moves without a new plot. A click or a drag emits `picked` with its x."""

    picked = QtCore.Signal(float)

    def __init__(self, name: str, tooltip: str, lines: int = 8) -> None:
        super().__init__(name, tooltip, lines)
        self.cursor_x = math.nan
        self._heights: Sequence[float] = ()
        self.setCursor(QtCore.Qt.CursorShape.SplitHCursor)

    def set_cursor(self, x: float, heights: Sequence[float] = ()) -> None:
        """Put the cursor at `x`, with a dot at each of the `heights` in the colour of the matching plotted line."""
        if x != self.cursor_x or len(heights) or len(self._heights):
            self.cursor_x, self._heights = x, heights
            self.update()

    def place_of(self, x: float, y: float) -> QtCore.QPointF:
        """Return the pixel of the widget at which the chart's point (x, y) is shown."""
        across, up = self.axes.transData.transform((x, y)) / self.devicePixelRatioF()
        return QtCore.QPointF(across, self.height() - up)

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QtGui.QMouseEvent) -> None:
        if self.axes is not None and event.buttons() & QtCore.Qt.MouseButton.LeftButton:
            box = self.axes.bbox
            across = min(max(mouse_position(event).x() * self.devicePixelRatioF(), box.x0), box.x1)
            self.picked.emit(float(self.axes.transData.inverted().transform((across, box.y0))[0]))

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        super().paintEvent(event)
        if self.axes is None or not math.isfinite(self.cursor_x):
            return
        from matplotlib.colors import to_hex

        low, high = self.axes.get_ylim()
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        painter.setPen(self.palette().color(self.foregroundRole()))
        painter.drawLine(self.place_of(self.cursor_x, low), self.place_of(self.cursor_x, high))
        for height, line in zip(self._heights, self.axes.lines):
            if low <= height <= high:
                painter.setBrush(QtGui.QColor(to_hex(line.get_color())))
                painter.drawEllipse(self.place_of(self.cursor_x, height), 3.5, 3.5)
        painter.end()


def literal(text: str) -> str:
    """Escape a user's text for a chart's label, where dollar signs would otherwise start a formula."""
    return text.replace("$", r"\$")


def _style(ink: QtGui.QColor, text_size: float) -> Any:
    """Return matplotlib's settings for a chart with a transparent background and text in the colour `ink`.

    Light ink means a dark theme, so the lines then get lighter colours.
    """
    from matplotlib import rcsetup

    dark = ink.lightness() > 127
    colours = ["#6cb4ff", "#ffab40", "#5fd38d", "#ff7a8a"] if dark else ["#1c64b8", "#c96200", "#0b8a42", "#c8203c"]
    inked = ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color", "grid.color")
    return {
        **dict.fromkeys(inked, ink.name()),
        **dict.fromkeys(("figure.facecolor", "axes.facecolor"), "none"),
        **dict.fromkeys(("axes.spines.top", "axes.spines.right", "legend.frameon", "text.usetex"), False),
        **dict.fromkeys(("axes.labelpad", "xtick.major.pad", "ytick.major.pad"), 2),
        "axes.prop_cycle": rcsetup.cycler(color=colours),
        "axes.grid": True,
        "axes.formatter.limits": (-4, 5),
        "grid.alpha": 0.18,
        "font.size": text_size,
    }
