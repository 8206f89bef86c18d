"""A generated system of higher pairs moving in the 3D view, before there is any object for it."""

from __future__ import annotations

from typing import Any, Sequence

from ...objects.contact.figure import Figure
from .contact_preview import StandIn, swept
from .linkage_drawing import Mark
from .preview import BasePreview


class PairPreview(BasePreview):
    """`share` is how far through its turn the driver stands. Dragging the driver's handle holds it there."""

    def __init__(self, document: Any) -> None:
        super().__init__(document)
        self.share = 0.0
        self._parts = StandIn(document, self._dragged)

    def show_target(self, plane: Any, marks: Sequence[Mark]) -> None:
        self.overlay.place(plane)

    def show_design(self, drawing: Figure | None) -> None:
        self.drawing = drawing
        self._parts.draw(drawing, self.overlay.plane)
        self._start()

    def _share(self, phase: float) -> float:
        return phase

    def pose(self, share: float) -> None:
        if self.drawing is not None:
            self.share = share
            self._parts.place(self.drawing.positions(share * self.drawing.travel.last))

    def bring_into_view(self) -> None:
        if self.drawing is not None:
            self.overlay.bring_into_view(swept(self.drawing))

    def remove(self) -> None:
        super().remove()
        self._parts.remove()

    def _dragged(self, name: str, position: float) -> None:
        if name == self.drawing.task.driver:
            self.held = True
            self.pose(position / self.drawing.task.goals[-1] % 1)
