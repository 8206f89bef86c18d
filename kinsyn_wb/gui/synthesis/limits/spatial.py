"""The controls for the limits of a spatial task: those on angles and lengths, and boxes that hold the ball joints.

`fixed_box` holds the balls on the ground, `arm_box` the ball of the input or first body, and `moving_box` those of the
output or guided body. Each box is given by two opposite corners, in mm.
"""

from __future__ import annotations

from typing import Any, Sequence

import numpy as np

from ....core.errors import TaskError
from ....core.spatial.model import XYZ
from ....core.tasks.spatial import SpatialLimits
from ....objects.common import style
from ...qt import translate
from ...view3d.linkage_drawing import TargetMark
from ...view3d.spatial_preview import SpatialPreview
from ...widgets.basic import OptionalSetting, lay_rows
from ...widgets.units import QuantityBox
from .planar import BaseLimitsBox, common_limits

_COLOURS = {"fixed_box": (0.15, 0.76, 0.74), "arm_box": style.INPUT_COLOUR, "moving_box": style.BODY_COLOUR}
_UNMOVED = (0, 0, 0, 0, 0, 0, 1)  # the pose of the ground: x, y, z and a quaternion


class SpatialLimitsBox(BaseLimitsBox):
    """The controls for `SpatialLimits`. The form chooses those that apply with `use_only`.

    `usual_angle` is the transmission angle in degrees that the limit "auto" stands for. `ball_titles` and `ball_tip`
    label `arm_box` and `moving_box`, which are either `in_body_frame` or in the ground's at the first position.
    """

    def __init__(self, usual_angle: float, ball_titles: Sequence[str], ball_tip: str, in_body_frame: bool) -> None:
        super().__init__()
        tip = translate("KinSyn", "Let a motor drive the input round and round.")
        rows = [OptionalSetting("crank", translate("KinSyn", "Full turn"), tip, []), *common_limits()]
        titles = translate("KinSyn", "Fixed balls"), *ball_titles
        fixed_tip = translate("KinSyn", "Keep the fixed balls in a box. The rows are two opposite corners.")
        for name, title, tip in zip(_COLOURS, titles, (fixed_tip, ball_tip, ball_tip)):
            fields = [QuantityBox(f"{name}_{axis}{corner}", "length", axis) for corner in (1, 2) for axis in XYZ]
            rows.append(OptionalSetting(name, title, tip, fields))
        self._rows = {limit.box.objectName(): limit for limit in rows}
        self._usual_angle, self._in_body_frame = usual_angle, in_body_frame
        self._in_use: Sequence[str] = ()
        grid = lay_rows(self, rows, 3)
        self.add_reset(grid, SpatialLimits())
        self.set(SpatialLimits())
        for limit in rows:
            limit.connect(self._edited)

    @property
    def field_titles(self) -> dict[str, str]:
        titles = {name: limit.box.text() for name, limit in self._rows.items()}
        # A bare name without an underscore could also be an ordinary word of the message.
        bare = {name: title for name, title in titles.items() if "_" in name}
        return {**{f"limits.{name}": title for name, title in titles.items()}, **bare}

    def use_only(self, names: Sequence[str]) -> None:
        """Show the limits that have these field names. The others keep their values, but do not reach the task."""
        self._in_use = names
        for name, limit in self._rows.items():
            limit.show(name in names)

    def get(self) -> SpatialLimits:
        return SpatialLimits(**self._values())

    def set(self, limits: SpatialLimits) -> None:
        self._filling = True
        for name, limit in self._rows.items():
            value = self._usual_angle if getattr(limits, name) == "auto" else getattr(limits, name)
            limit.set(None if value is None or value is False else np.ravel(value).tolist())
        self._filling = False

    def count_changed(self) -> int:
        return sum(value != getattr(SpatialLimits(), name) for name, value in self._values().items())

    def show_on(self, preview: SpatialPreview, form: Any, marks: Sequence[TargetMark]) -> None:
        if marks:
            points = np.concatenate([mark.points for mark in marks])
            size = float(f"{np.ptp(points, axis=0).max() or 1:.1g}")
            own, middle = np.repeat([-size, size], 3), np.tile(np.round(points.mean(axis=0) / size * 10) * size / 10, 2)
            starts = dict.fromkeys(_COLOURS, own if self._in_body_frame else middle + own)
            starts.update(fixed_box=middle + 2 * own, link_length=np.array([size / 5, 4 * size]))
            self.prefill([self._rows[name] for name in starts], [start.tolist() for start in starts.values()])
        try:
            limits, carriers = self.get(), form.box_poses()
        except TaskError:
            limits = SpatialLimits()
        boxes = {name: getattr(limits, name) for name in _COLOURS}
        preview.show_boxes([(box, carriers.get(name, _UNMOVED), _COLOURS[name]) for name, box in boxes.items() if box])

    def _values(self) -> dict[str, Any]:
        """Return the limits in use as keywords for SpatialLimits."""
        values: dict[str, Any] = {}
        for name in self._in_use:
            given = self._rows[name].get()
            if name == "crank":
                values[name] = given is not None
            elif given is None or name == "link_length":
                values[name] = given
            elif name in _COLOURS:
                values[name] = given[:3], given[3:]
            else:
                usual = name == "min_transmission_angle" and given[0] == self._usual_angle
                values[name] = "auto" if usual else given[0]
        return values
