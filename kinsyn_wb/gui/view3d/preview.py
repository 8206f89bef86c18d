"""Show a design moving over its target in the 3D view, before there is any document object for it.

`BasePreview` keeps the clock and says what a panel may ask of any preview. `LinkagePreview` draws planar linkages. The
other families have a module each beside this one.
"""

from __future__ import annotations

import math
import time
from typing import Any, Mapping, Sequence

import FreeCAD
import numpy as np

from ...objects.common import style
from ..preferences import cycle_seconds, moves_previews
from ..qt import translate
from .linkage_drawing import HOLE, OTHER_CIRCUIT, LinkageDrawing, TargetMark, darker, extreme_points, hatching
from .scene import Layer, Overlay

_FRAME_TIME = 0.005  # least seconds between two poses, since each one redraws the whole view
_KEEP_IN, _KEEP_OUT = (0.15, 0.76, 0.74), (0.96, 0.42, 0.35)  # colours of the regions


class BasePreview:
    """Draws a target and one design. Call `advance` from a timer, and `remove` at the end.

    `drawing` is what the form's `drawing` method made of the design, and each subclass takes its own type. This class
    reads only its attribute `loops`, which says whether the motion repeats or goes back and forth.
    """

    def __init__(self, document: FreeCAD.Document) -> None:
        self.overlay = Overlay(document)
        self.drawing: Any = None
        self.links: dict[str, Layer] = {}
        self.held = False  # leaves a new design at its first position, as while a pivot is dragged
        self._marks: Sequence[TargetMark] = ()
        self._started, self._frame = 0.0, -1.0

    def show_target(self, plane: FreeCAD.Placement, marks: Sequence[TargetMark]) -> None:
        """Lay the preview on `plane`, a global placement, and keep the target's marks for a subclass to draw."""
        self.overlay.place(plane)
        self._marks = marks

    def show_design(self, drawing: Any) -> None:
        """Draw a design in place of the earlier one, and start it moving. None draws no design."""
        raise NotImplementedError

    def pose(self, fraction: float) -> None:
        """Put the design at `fraction`, from 0 to 1, of its working range."""
        raise NotImplementedError

    def bring_into_view(self) -> None:
        """Aim the camera at the target and at all that the design sweeps."""
        raise NotImplementedError

    def legend(self) -> str:
        """Return sentences that explain anything unusual in the present picture, or ""."""
        return ""

    def advance(self) -> None:
        """Move the design to where the clock says it is, unless it is `held`."""
        frame = (time.monotonic() - self._started) // _FRAME_TIME if moves_previews() else 0.0
        if self.drawing is not None and not self.held and frame != self._frame:
            self._frame = frame
            self.pose(self._fraction_at(frame * _FRAME_TIME / cycle_seconds() % 1))

    def remove(self) -> None:
        self.overlay.remove()

    def _fraction_at(self, phase: float) -> float:
        """Return the fraction of the working range at a `phase` of the cycle, from 0 to 1.

        A design that loops moves steadily. Any other swings there and back, slowing down at the ends.
        """
        return phase if self.drawing.loops else (1 - math.cos(2 * math.pi * phase)) / 2

    def _start(self) -> None:
        self._started, self._frame = time.monotonic(), -1.0
        self.advance()


class LinkagePreview(BasePreview):
    """The preview of a planar linkage.

    A form may draw more in two places, which are both emptied for each design. The layer `extras` is fixed in the
    target's plane. The layer `links[name]` moves with that link, and takes points as they are at the first position.
    """

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self._regions = self.overlay.layer()
        self._mechanism, self._target, self._trace, self._dots, self._pivots, self.extras, self._carried = (
            self.overlay.layer() for _ in range(7)
        )
        self._moving: list[tuple[str, Layer]] = []

    def show_target(self, plane: FreeCAD.Placement, marks: Sequence[TargetMark]) -> None:
        super().show_target(plane, marks)
        self._target.clear()
        self._dots.clear()
        for mark in marks:
            if mark.kind == "dots":
                self._dots.markers(mark.points, style.TARGET_COLOUR, 9)
                self._dots.markers(mark.points, HOLE, 5)
            elif mark.kind != "room":
                self._target.polyline(mark.points, style.TARGET_COLOUR, 3 if mark.kind == "thin" else 6)
            if mark.label:
                self._dots.label(mark.points[0], mark.label, size=20)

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

    def show_design(self, drawing: LinkageDrawing | None) -> None:
        """Draw the links, the tracer and its curves. The part of the curve outside the working range is dashed."""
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
        beyond, other_circuits = drawing.unreached
        for curve in other_circuits:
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
        """Explain the extra curves that are drawn for a design with a circuit or branch defect."""
        beyond, other_circuits = self.drawing.unreached if self.drawing is not None else ([], [])
        dashed = translate("KinSyn", "The dashed curve lies beyond the dead positions.")
        blue = translate("KinSyn", "The blue curve is the other circuit.")
        return " ".join(text for text, curves in ((dashed, beyond), (blue, other_circuits)) if curves)

    def pose(self, fraction: float) -> None:
        if self.drawing is None:
            return
        step = round(fraction * (len(self.drawing.angles) - 1))
        for link, layer in self._moving:
            origin, turn = (complex(part[step]) for part in self.drawing.poses[link])
            if math.isfinite(abs(origin + turn)):
                layer.move(origin, turn)

    def bring_into_view(self) -> None:
        parts = [np.asarray(mark.points, complex) for mark in self._marks]
        if self.drawing is not None:
            beyond, other_circuits = self.drawing.unreached
            parts += [self.drawing.extent(), *(curve[np.isfinite(curve)] for curve in beyond + other_circuits)]
        if parts:
            self.overlay.bring_into_view(extreme_points(np.concatenate(parts)))
