"""Show a mechanism at any input by moving the nodes of its parts in the 3D view.

No property is written. So there is nothing to undo, and a file that is saved during an animation holds the mechanism as
the user left it.
"""

from __future__ import annotations

import math
from contextlib import ExitStack, suppress
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np

from ....objects.common.children import body_on
from ....objects.common.movable import Movable, attachments
from ....objects.common.style import BODY_COLOUR, TRACE_COLOUR
from ...view3d.flexure_preview import SkinView
from ...view3d.scene import Overlay, hide
from .playhead import Playhead

_TRACE_SAMPLES = 1440  # along a traced path: one for each quarter degree of a crank, so that it grows smoothly


class ViewMover:
    """Moves a mechanism's parts and the user's objects that ride on them, and draws the trace of `point`.

    A mechanism that bends is drawn as a deforming skin in place of its solids. Call `release` before any of the objects
    is deleted, and make a new mover after any of them has changed.
    """

    def __init__(self, document: FreeCAD.Document, mechanism: Movable, playhead: Playhead, point: str | None) -> None:
        self._mechanism = mechanism
        self._cleanup = ExitStack()
        self._riders = {part.Name: attachments(part) for part, _ in mechanism.pose(mechanism.value)}
        for name, carried in self._riders.items():
            for obj in (document.getObject(name), *(rider.obj for rider in carried)):
                self._cleanup.callback(_restore_placement, obj, obj.ViewObject)
        self._skin = self._add_skin(document, mechanism) if hasattr(mechanism, "skin") else None
        self._path: list[list[float]] = []
        self._drawn: tuple[int, int] | None = None
        if point is not None:
            path = mechanism.trace(point, playhead.values(np.linspace(0, 1, _TRACE_SAMPLES + 1))).tolist()
            # Twice round, so that a stretch across the start is one slice.
            self._path = path[:-1] + path if playhead.travel.cyclic else path
            overlay = Overlay(document)
            self._cleanup.callback(overlay.remove)
            self._line = overlay.polyline((), TRACE_COLOUR, 3)
            self._line.coordinates.setName("KinSynTrace")
            # A finished curve would hide the growing one.
            self._cleanup.callback(hide(filter(None, [mechanism.drawn_trace(point)])))

    def show(self, playhead: Playhead) -> None:
        """Show the mechanism at the playhead's input, with the stretch of the trace that the playhead has passed."""
        for part, placement in self._mechanism.pose(playhead.value):
            part.ViewObject.setTransformation(placement)
            for rider in self._riders[part.Name]:
                rider.obj.ViewObject.setTransformation(rider.before.multiply(placement).multiply(rider.after))
        if self._skin is not None:
            self._skin.show(playhead.value)
        if self._path:
            self._draw_trace(*playhead.passed)

    def release(self) -> None:
        """Show everything as the document has it."""
        self._cleanup.close()

    def _draw_trace(self, low: float, high: float) -> None:
        """Draw the trace from progress `low` to progress `high`, but at most once round."""
        turns = math.floor(low) if len(self._path) > _TRACE_SAMPLES + 1 else 0
        start = round((low - turns) * _TRACE_SAMPLES)
        stop = min(round((high - turns) * _TRACE_SAMPLES), start + _TRACE_SAMPLES) + 1
        if (start, stop) != self._drawn:
            self._drawn = start, stop
            self._line.set_rows(self._path[start:stop])

    def _add_skin(self, document: FreeCAD.Document, mechanism: Any) -> SkinView:
        """Hide the solids that bend, and return the skin that is drawn in their place."""
        overlay = Overlay(document, mechanism.plane, on_top=False, lit=True)
        self._cleanup.callback(overlay.remove)
        self._cleanup.callback(hide(body_on(part) or part for part in mechanism.bent))
        colour = mechanism.bent[0].ViewObject.ShapeColor if mechanism.bent else BODY_COLOUR
        return SkinView(overlay, mechanism.skin, colour)


def _restore_placement(obj: FreeCAD.DocumentObject, view: FreeCADGui.ViewProviderDocumentObject) -> None:
    with suppress(ReferenceError):  # raised once its document has closed
        view.setTransformation(obj.Placement)
