"""What the forms of the spatial tasks share: their preview, thumbnails and limits."""

from __future__ import annotations

from typing import Any, Mapping, Sequence

from .....core.errors import TaskError
from .....objects.spatial.figure import Figure
from ....view3d.linkage_drawing import Mark
from ....view3d.spatial_preview import SpatialPreview
from ...form import Form
from ...limits.spatial import SpatialLimitsBox
from ...thumbnails import spatial_thumbnail


class SpatialForm(Form):
    preview_type = SpatialPreview

    def limits_box(self) -> SpatialLimitsBox:
        self.limits = SpatialLimitsBox(self.task_type)
        return self.limits

    def drawing(self, design: Any, steps: int = 0) -> Figure | None:
        try:
            return Figure(design)
        except TaskError:
            return None  # its defects say why it does not move

    def thumbnail(self, design: Any, marks: Sequence[Mark], scale: float) -> Any:
        figure = self.drawing(design)
        return figure and spatial_thumbnail(figure, marks, scale)

    def box_poses(self) -> Mapping[str, Sequence[float]]:
        """For each box of the limits that is given in a body's frame, that body's first pose."""
        return {}
