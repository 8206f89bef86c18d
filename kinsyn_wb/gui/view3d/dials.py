"""Draw the input and output positions that a task prescribes, on the linkage in the 3D view.

A link that turns gets a dial about its ground pivot, and a slider gets a straight scale along its track.
"""

from __future__ import annotations

from typing import Any, Sequence

import numpy as np

from ...core.judge.goals.function import Output
from ...core.linkage.model import Linkage
from ...objects.common import style
from .scene import Layer


class Dial:
    """The scale of a linkage's input, or of its `output`.

    Its values are displacements from the first position, in degrees or, for a slider, in mm. `size` is the design's
    size in mm, which sets the gap between the link and the scale.
    """

    def __init__(self, linkage: Linkage, size: float, output: bool = False) -> None:
        reading = Output(linkage)
        self._slider = reading.slider if output else None
        self._axis, self._gap = reading.axis, 0.045 * size
        # Two dials may overlap, so the rays of each have the colour of its link.
        self._colour = style.link_colour(linkage, reading.link if output else linkage.input)
        if self._slider:
            self._centre = linkage.point(self._slider.joint)
            return
        joints = linkage.links[reading.link if output else linkage.input]
        pivot = next(joint for joint in joints if "ground" in linkage.holders(joint))
        self._centre = linkage.point(pivot)
        self._arm = linkage.point(next(joint for joint in joints if joint != pivot)) - self._centre

    def place(self, values: Any, out: float = 1) -> Any:
        """Return the complex points at which `values` lie on the scale, `out` gaps beyond the link's pin."""
        if self._slider:
            return self._centre + self._axis * (np.asarray(values) + 1j * (out + 0.6) * self._gap)
        return self._centre + self._arm * (1 + out * self._gap / abs(self._arm)) * np.exp(1j * np.radians(values))

    def band(self, layer: Layer, first: float, last: float, colour: Sequence[float] = style.TARGET_COLOUR) -> None:
        """Draw a thick line along the scale, from the value `first` to the value `last`."""
        layer.polyline(self.place(np.linspace(first, last, 91)), colour, 3)

    def mark(self, layer: Layer, values: Sequence[float], texts: Sequence[str]) -> None:
        """Draw a ray or a tick, with its text, at each value. A text that would cover an earlier one is left out."""
        taken: list[complex] = []
        for value, text in zip(values, texts):
            root = self.place(value, -0.6) if self._slider else self._centre
            layer.polyline([root, self.place(value, 1.3)], self._colour, 1)
            place = complex(self.place(value, 2))
            if all(abs(place - other) > 0.3 * self._gap * (1 + len(text)) for other in taken):
                layer.label(place - 0.15j * self._gap, text, centred=True)
                taken.append(place)
        layer.markers(self.place(values), style.TARGET_COLOUR, 7)
