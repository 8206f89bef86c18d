"""Show a disc cam or a Geneva drive moving in the 3D view, before there is any document object for it."""

from __future__ import annotations

import FreeCAD

from ...objects.contact.model import ContactModel
from .contact_preview import ContactOutlines, swept_extremes
from .preview import BasePreview


class CamGenevaPreview(BasePreview):
    """The preview of a cam or a Geneva drive, whose driver always turns steadily.

    `share` is the fraction of its travel at which the driver stands. Dragging the driver's handle holds it there.
    """

    def __init__(self, document: FreeCAD.Document) -> None:
        super().__init__(document)
        self.share = 0.0
        self._parts = ContactOutlines(document, self._dragged)

    def show_design(self, drawing: ContactModel | None) -> None:
        self.drawing = drawing
        self._parts.draw(drawing, self.overlay.plane)
        self._start()

    def _fraction_at(self, phase: float) -> float:
        return phase

    def pose(self, fraction: float) -> None:
        if self.drawing is not None:
            self.share = fraction
            self._parts.place(self.drawing.positions(fraction * self.drawing.travel.last))

    def bring_into_view(self) -> None:
        if self.drawing is not None:
            self.overlay.bring_into_view(swept_extremes(self.drawing))

    def remove(self) -> None:
        super().remove()
        self._parts.remove()

    def _dragged(self, name: str, position: float) -> None:
        """Follow the handle of the driver. The other parts cannot be dragged."""
        if name == self.drawing.task.driver:
            self.held = True
            self.pose(position / self.drawing.task.goals[-1] % 1)
