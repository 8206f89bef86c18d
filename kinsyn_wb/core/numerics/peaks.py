"""Locate the extreme of a sampled function between its samples, by the vertex of a parabola through three of them.

Everything here finds minima, of many functions at once. For a maximum, negate the values.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Callable

import numpy as np

from ..arrays import IntArray, RealArray

FLAT = 1e-12  # a smaller second difference may be only rounding, and is not divided by


def parabola_vertex(before: RealArray, middle: RealArray, after: RealArray, flat: float = FLAT) -> RealArray:
    """Return where the parabola through three evenly spaced values is least, in steps from the middle one.

    The result lies between -1 and 1, so values with no minimum between them give the lower end. NaN gives 0.
    """
    curvature = np.maximum(before - 2 * middle + after, flat)
    return np.asarray(np.nan_to_num((before - after) / (2 * curvature)).clip(-1, 1))


def interpolate_minima(values: RealArray, least: IntArray) -> RealArray:
    """Return the fractional indices of minima along the last axis of evenly spaced `values`, shaped (..., samples).

    `least` is shaped (..., minima), as is the result, and holds the index of the least sample at each minimum.
    """
    middle = least.clip(1, values.shape[-1] - 2)
    before, here, after = (np.take_along_axis(values, middle + offset, axis=-1) for offset in (-1, 0, 1))
    return middle + parabola_vertex(before, here, after)


def refine_minima(
    function: Callable[[RealArray], RealArray], places: RealArray, widths: Iterable[RealArray | float]
) -> RealArray:
    """Move `places`, shaped (..., minima), to the minima beside them, by one parabola for each of the `widths`.

    Each round samples the function at the places and one width to either side, so the widths should shrink. The three
    sets of arguments are joined along the last axis, and `function` is called once with all of them.
    """
    for width in widths:
        values = function(np.concatenate([places - width, places, places + width], axis=-1))
        before, middle, after = np.split(values, 3, axis=-1)
        places = places + width * parabola_vertex(before, middle, after, flat=1e-300)
    return places
