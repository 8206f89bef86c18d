"""The types of numpy arrays, named for what their entries are. A function's docstring gives the shapes.

A point or a vector in the plane is the complex number x + iy, so arrays of points are `ComplexArray`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    RealArray = NDArray[np.floating[Any]]
    ComplexArray = NDArray[np.complexfloating[Any, Any]]
    NumberArray = NDArray[np.inexact[Any]]  # real or complex
    IntArray = NDArray[np.integer[Any]]
    BoolArray = NDArray[np.bool_]
else:
    # The numpy of some FreeCADs is older than `numpy.typing`.
    RealArray = ComplexArray = NumberArray = IntArray = BoolArray = np.ndarray
