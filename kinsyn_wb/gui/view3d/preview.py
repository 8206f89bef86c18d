"""A design moving over its target in the 3D view, before there is any object for it."""

from __future__ import annotations

import math
import time
from typing import Any, Mapping, Sequence

import numpy as np

from ...objects.common import style
from ..preferences import cycle_seconds, moves_previews
from ..qt import translate
from .linkage_drawing import HOLE, OTHER_CIRCUIT, Drawing, Mark, darker, hatching
from .scene import Layer, Overlay, ink

PICTURE = 0.005  # seconds for which a pose stands at least; every new one redraws the whole view
_KEEP_IN, _KEEP_OUT = (0.15, 0.76, 0.74), (0.96, 0.42, 0.35)


class BasePreview:
    """Draws a target and one design. Call `advance` from a timer, and `remove` at the end.

    `drawing` is what a form's `drawing` made of the design. All that is asked of it here is whether it `loops`.
    """

    def __init__(self, document: Any) -> None:
        self.overlay = Overlay(document)
        self.drawing: Any = None
        self.links: dict[str, Layer] = {}
        self.held = False  # leaves a new design at its first position, as while a pivot is dragged
        self._marks: Sequence[Mark] = ()
        self._started, self._pictures = 0.0, -1.0

    def show_target(self, plane: Any, marks: Sequence[Mark]) -> None:
        raise NotImplementedError

    def show_design(self, drawing: Any) -> None:
        raise NotImplementedError

    def pose(self, share: float) -> None:
        """Stand the design at `share`, from 0 to 1, of its working range."""
        raise NotImplementedError

    def bring_into_view(self) -> None:
        raise NotImplementedError

    def legend(self) -> str:
        """What anything means that is not always drawn."""
        return ""

    def advance(self) -> None:
        """Move the design to where the clock says it is: round and round, or gently to and fro."""
        pictures = (time.monotonic() - self._started) // PICTURE if moves_previews() else 0.0
        if self.drawing is not None and not self.held and pictures != self._pictures:
            self._pictures = pictures
            self.pose(self._share(pictures * PICTURE / cycle_seconds() % 1))

    def remove(self) -> None:
        self.overlay.remove()

    def _share(self, phase: float) -> float:
        """Of the working range, for a phase of the cycle from 0 to 1."""
        return phase if self.drawing.loops else (1 - math.cos(2 * math.pi * phase)) / 2

    def _start(self) -> None:
        self._started, self._pictures = time.monotonic(), -1.0
        self.advance()


class Preview(BasePreview):
    """The preview of planar linkages.

    A form draws what else it likes in `extras`, which lies in the target's plane, and in `links[name]`, which
    moves with that link from where it stands at the first position. Both are emptied for each design.
    """

    def __init__(self, document: Any) -> None:
        super().__init__(document)
        self._regions = self.overlay.layer()
        self._mechanism, self._target, self._trace, self._dots, self._pivots, self.extras, self._carried = (
            self.overlay.layer() for _ in range(7)
        )
        self._moving: list[tuple[str, Layer]] = []

    def show_target(self, plane: Any, marks: Sequence[Mark]) -> None:
        self.overlay.place(plane)
        self._marks = marks
        self._target.clear()
        self._dots.clear()
        for mark in marks:
            if mark.kind == "dots":
                self._dots.markers(mark.points, style.TARGET_COLOUR, 9)
                self._dots.markers(mark.points, HOLE, 5)
            elif mark.kind != "room":
                self._target.polyline(mark.points, style.TARGET_COLOUR, 3 if mark.kind == "thin" else 6)
            if mark.label:
                self._dots.label(mark.points[0], mark.label, ink(), size=20)

    def show_pivots(self, pivots: Sequence[complex]) -> None:
        """Mark the ground pivots that the user has prescribed."""
        self._pivots.clear()
        self._pivots.markers(pivots, style.INPUT_COLOUR, 9)
        self._pivots.markers(pivots, darker(style.GROUND_COLOUR), 5)

    def show_regions(self, regions: Mapping[str, Any]) -> None:
        """Outline the limits `keep_in`, `keep_out` and `pivot_regions`. What is forbidden is hatched."""
        self._regions.clear()
        pivots = [*(regions["pivot_regions"] or ()), None, None]
        for polygons, colour in (
            (regions["keep_in"], _KEEP_IN),
            (regions["keep_out"], _KEEP_OUT),
            (pivots[:1], style.INPUT_COLOUR),
            (pivots[1:2], style.PIN_COLOUR),
        ):
            for polygon in filter(None, polygons or ()):
                ring = np.array([*polygon, polygon[0]]) @ (1, 1j)
                self._regions.polyline(ring, colour, 3, dashed=colour not in (_KEEP_IN, _KEEP_OUT))
                if colour == _KEEP_OUT:
                    self._regions.polyline((), colour, 1).set(*hatching(ring))

    def show_design(self, drawing: Drawing | None) -> None:
        for layer in (self._mechanism, self._trace, self.extras, self._carried):
            layer.clear()
        self.drawing, self.links, self._moving = drawing, {}, []
        if drawing is None:
            return
        for plate in drawing.plates:
            layer = self._mechanism.layer()
            wide = len(drawing.linkage.links[plate.link]) > 2 and plate.colour != HOLE
            layer.plate(plate.outline.tolist(), plate.colour, darker(plate.colour), 0.45 if wide else 0)
            self._moving.append((plate.link, layer))
        if not drawing.loops:
            self._trace.polyline(drawing.curve, style.TRACE_COLOUR, 1, dashed=True)
        beyond, apart = drawing.unreached
        for curve in apart:
            self._trace.polyline(curve, OTHER_CIRCUIT, 2)
        for curve in beyond:
            self._trace.polyline(curve, style.TRACE_COLOUR, 2, dashed=True)
        if beyond:
            self._trace.markers(drawing.trace[[0, -1]], darker(style.TRACE_COLOUR), 9)
        self._trace.polyline(drawing.trace, style.TRACE_COLOUR, 2)
        self.links = {link: self._carried.layer() for link in drawing.linkage.links}
        self._moving += self.links.items()
        tracer = drawing.linkage.tracer
        if tracer:
            tip = drawing.linkage.point(tracer) + 0.55 * drawing.radius * np.exp(2j * np.pi * np.arange(21) / 20)
            carrier = self.links[drawing.linkage.holders(tracer)[0]]
            carrier.plate(tip[:-1].tolist(), style.TRACE_COLOUR, darker(style.TRACE_COLOUR))
        self._start()

    def legend(self) -> str:
        """What the curves mean that only a design with a circuit or branch defect has."""
        beyond, apart = self.drawing.unreached if self.drawing is not None else ([], [])
        dashed = translate("KinSyn", "The dashed curve lies beyond the dead positions.")
        blue = translate("KinSyn", "The blue curve is the other circuit.")
        return " ".join([dashed] * bool(beyond) + [blue] * bool(apart))

    def pose(self, share: float) -> None:
        if self.drawing is None:
            return
        step = round(share * (len(self.drawing.angles) - 1))
        for link, layer in self._moving:
            origin, turn = (complex(part[step]) for part in self.drawing.poses[link])
            if math.isfinite(abs(origin + turn)):
                layer.move(origin, turn)

    def bring_into_view(self) -> None:
        parts = [np.asarray(mark.points, complex) for mark in self._marks]
        if self.drawing is not None:
            beyond, apart = self.drawing.unreached
            parts += [self.drawing.extent(), *(curve[np.isfinite(curve)] for curve in beyond + apart)]
        if parts:
            points = np.concatenate(parts)
            # The extremes in 16 directions frame the view as well as thousands of points would.
            directions = np.exp(2j * np.pi * np.arange(16) / 16)
            self.overlay.bring_into_view(points[(points / directions[:, None]).real.argmax(axis=1)])
