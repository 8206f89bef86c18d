"""What Check draws in the 3D view: a ring round the place of a finding, and an error band along a path.

Points are complex numbers in the linkage's plane, in mm.
"""

from __future__ import annotations

import math

import numpy as np

from ....core.arrays import ComplexArray
from ...view3d.scene import Layer, ink

COLOURS = {"pass": (0.18, 0.66, 0.29), "warn": (0.96, 0.66, 0.05), "fail": (0.9, 0.15, 0.15)}
BAND_COLOUR = (1.0, 0.45, 0.75)
_BAND_SHARE = 0.05  # of the linkage's size: a magnified error this wide is easy to see, and hides little


def mark_place(layer: Layer, place: complex, radius: float, text: str, status: str) -> None:
    """Draw a ring in the colour of `status`, with a caption. Its edge makes it show on a link of any colour."""
    ring = place + radius * np.exp(2j * np.pi * np.linspace(0, 1, 49))
    layer.polyline(ring, ink(), 7)
    layer.polyline(ring, COLOURS.get(status, BAND_COLOUR), 4)
    layer.label(place + radius * (0.8 + 0.8j), text)


def draw_band(layer: Layer, path: ComplexArray, across: ComplexArray) -> None:
    """Draw the strip from `path - across` to `path + across`. Both are shaped (steps,)."""
    # The normal turns over at a cusp, which would twist the strip.
    turned = np.append(False, (across[1:] * across[:-1].conj()).real < 0)
    across = np.where(turned.cumsum() % 2, -across, across)
    left, right = path + across, path - across
    layer.face((), BAND_COLOUR, 0.55).set(*np.stack([left[:-1], left[1:], right[1:], right[:-1]], axis=1))
    for edge in (left, right):
        layer.polyline(edge, BAND_COLOUR, 1.5)


def magnification(error: float, size: float) -> int:
    """Return the round factor (1, 2, 5, 10, ...) that makes an error easy to see beside a linkage of this size."""
    wanted = min(_BAND_SHARE * size / error, 10_000) if error > 1e-9 * size else 1
    decade = 10 ** math.floor(math.log10(max(wanted, 1)))
    return int(max(step * decade for step in (1, 2, 5) if step * decade <= max(wanted, 1)))
