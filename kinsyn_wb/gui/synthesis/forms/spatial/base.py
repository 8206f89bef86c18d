"""The base of the forms of spatial tasks, which gives them a preview and thumbnails in three dimensions."""

from __future__ import annotations

from typing import Mapping, Sequence

import numpy as np

from .....core.errors import TaskError
from .....core.spatial.designs import SpatialDesign
from .....objects.common import style
from .....objects.spatial.model import Cylinder, SpatialModel
from ....qt import QtGui
from ....view3d.linkage_drawing import TargetMark, darker
from ....view3d.spatial_preview import SpatialPreview
from ...form import Form
from ...search_job import DesignSearch
from ...thumbnails import THUMBNAIL, Canvas

# A point in space times this is its place in an isometric view, as x + iy.
_ISOMETRIC = np.array([1, 1, 0]) / 2**0.5 + 1j * np.array([-1, 1, 2]) / 6**0.5


class SpatialForm(Form):
    """A form whose designs are ball-jointed mechanisms. A subclass also overrides `limits_box`."""

    preview_type = SpatialPreview
    search_type = DesignSearch

    def drawing(self, design: SpatialDesign, steps: int = 0) -> SpatialModel | None:
        try:
            return SpatialModel(design)
        except TaskError:
            return None  # its defects say why it does not move

    def thumbnail(self, design: SpatialDesign, marks: Sequence[TargetMark], scale: float) -> QtGui.QPixmap | None:
        model = self.drawing(design)
        return model and _isometric_thumbnail(model, marks, scale)

    def box_poses(self) -> Mapping[str, Sequence[float]]:
        """Return, for each box of the limits that is given in a body's frame, that body's first pose."""
        return {}


def _isometric_thumbnail(model: SpatialModel, marks: Sequence[TargetMark], scale: float) -> QtGui.QPixmap:
    """Paint the mechanism's bars at the start of its working range, over its target, in an isometric view."""
    frames, targets = model.frames(model.working[0]), [np.asarray(mark.points) @ _ISOMETRIC for mark in marks]
    bars = [
        (frames[name][0].carry([form.start, form.end]) @ _ISOMETRIC, member.colour)
        for name, member in model.members.items()
        for form in member.forms
        if isinstance(form, Cylinder)
    ]
    canvas = Canvas(np.concatenate([model.extent() @ _ISOMETRIC, *(ends for ends, _ in bars)]), THUMBNAIL, scale)
    for points in targets:
        canvas.stroke(points, style.TARGET_COLOUR, 0.8)
    for ends, colour in bars:
        canvas.stroke(ends, darker(colour), 2.6)
        canvas.stroke(ends, colour, 1.6)
    return canvas.finished()
