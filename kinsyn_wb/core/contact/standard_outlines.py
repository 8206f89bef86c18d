"""Simple outlines that cams and Geneva drives share, in the format of a robust task (see `model.PartOutline`)."""

from __future__ import annotations

import math
from typing import Any

import numpy as np


def hole(radius: float | str, level: int = 0) -> list[dict[str, Any]]:
    """Return a list with the outline of a bore round a part's axis, or an empty list if `radius` is 0."""
    return [{"circle": [0, 0, radius], "level": level, "labels": ["the bore"]}] if radius else []


def bar(one: complex, radius: float, other: complex, other_radius: float) -> list[list[float]]:
    """Return the outline of a link made of two circles and their outer tangents. Neither may contain the other.

    A row [x, y] starts a line, and a row [x, y, via x, via y] starts an arc.
    """
    along = (other - one) / abs(other - one)
    spread = np.exp(1j * math.acos((radius - other_radius) / abs(other - one)))
    rows = [
        [one + radius * along * spread, one - radius * along],
        [one + radius * along / spread],
        [other + other_radius * along / spread, other + other_radius * along],
        [other + other_radius * along * spread],
    ]
    return [[round(float(part), 12) for point in row for part in (point.real, point.imag)] for row in rows]
