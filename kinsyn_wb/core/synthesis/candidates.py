"""Named fields for the rows of numbers that the least-squares fitter works on.

The fitter (`numerics/least_squares.py`) knows a candidate linkage only as a row of real numbers, and a batch of them as
an array `x` shaped (candidates, columns). A subclass of `Candidates` says what those columns mean:

    loops = Loops(x)
    loops.sweep = 2 * math.pi    # writes into x
    angles = loops.start + loops.sweep * t

Wrapping an array copies nothing. A field of one number is shaped (candidates, 1), so that it broadcasts against arrays
shaped (candidates, targets). On the class itself, `Loops.sweep.index` is the column's number, as the fitter needs it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Tuple, overload

import numpy as np

from ..arrays import ComplexArray, RealArray

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Starts = Tuple[RealArray, RealArray]  # candidates x, and the fraction t of the sweep at which each meets each target


class Candidates:
    """A batch of candidates, or a single row, whose columns are named by the `CandidateField`s of a subclass."""

    def __init__(self, x: RealArray) -> None:
        self.x = x


class CandidateField:
    """A field of `count` real numbers that starts at column `index`. Reading it gives a view of the array.

    A negative `index` counts from the end of the row.
    """

    def __init__(self, index: int, count: int = 1) -> None:
        self.index, self.indices = index, range(index, index + count)
        self._slice = slice(index, index + count or None)

    @overload
    def __get__(self, candidates: None, owner: type) -> CandidateField: ...
    @overload
    def __get__(self, candidates: Candidates, owner: type) -> np.ndarray: ...
    def __get__(self, candidates: Candidates | None, owner: type) -> CandidateField | np.ndarray:
        return self if candidates is None else self.read(candidates.x)

    def __set__(self, candidates: Candidates, value: ArrayLike) -> None:
        candidates.x[..., self._slice] = np.asarray(value).reshape(-1, len(self.indices))

    def read(self, x: RealArray) -> np.ndarray:
        return x[..., self._slice]


class ComplexField(CandidateField):
    """A field of one complex number, stored as its real and imaginary parts. Reading it gives a copy."""

    def __init__(self, index: int) -> None:
        super().__init__(index, 2)

    def __set__(self, candidates: Candidates, value: ArrayLike) -> None:
        candidates.x[..., self._slice] = np.array(value, complex).reshape(-1, 1).view(float)

    def read(self, x: RealArray) -> np.ndarray:
        return x[..., self.index, None] + 1j * x[..., self.index + 1, None]


def exp(columns: RealArray) -> RealArray:
    """Return `np.exp` of some columns of candidates, rounded the same way every time.

    Some versions of numpy take a column to reach past the end of its array. If the result happens to be allocated
    there, they change from their SIMD routine to one that rounds differently. A contiguous copy is never mistaken.
    """
    return np.exp(np.ascontiguousarray(columns))


def unit(angles: RealArray) -> ComplexArray:
    """Return the unit vectors exp(i × angles), for angles in radians. This is faster than numpy's complex `exp`."""
    turns = np.empty(angles.shape, np.result_type(angles, np.complex64))
    angles = np.ascontiguousarray(angles)  # see `exp`
    turns.real, turns.imag = np.cos(angles), np.sin(angles)
    return turns
