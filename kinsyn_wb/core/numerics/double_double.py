"""Double-double arithmetic on complex arrays, for residuals in which nearly all the digits cancel.

Each number is kept as a rounded value and the error of that rounding, which together have twice the digits.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import ComplexArray, RealArray


class DoubleDouble(NamedTuple):
    """The numbers `high` + `low`. Sums and products use the error-free transformations of Knuth and Dekker."""

    high: ComplexArray
    low: ComplexArray = 0.0

    def plus(self, other: DoubleDouble) -> DoubleDouble:
        """Return the sum."""
        high, low = _two_sum(self.high, other.high)
        return DoubleDouble(*_two_sum(high, low + self.low + other.low))

    def times(self, other: DoubleDouble) -> DoubleDouble:
        """Return the product."""
        straight, turned = _two_product(self.high, other.high.real), _two_product(1j * self.high, other.high.imag)
        high, low = _two_sum(straight[0], turned[0])
        return DoubleDouble(high, low + straight[1] + turned[1] + self.high * other.low + self.low * other.high)


def _two_sum(one: ComplexArray, other: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Return the rounded sum, and its rounding error."""
    total = one + other
    share = total - one
    return total, (one - (total - share)) + (other - share)


def _two_product(one: ComplexArray, real: RealArray) -> tuple[ComplexArray, ComplexArray]:
    """Return the rounded product of a complex array and a real one, and its rounding error.

    Each factor is split into two halves of its digits, and halves multiply without rounding.
    """
    splitter = 2.0 ** ((np.finfo(real.dtype).nmant + 2) // 2) + 1
    one_high, real_high = (splitter * part - (splitter * part - part) for part in (one, real))
    one_low, real_low, product = one - one_high, real - real_high, one * real
    return product, (one_high * real_high - product) + one_high * real_low + one_low * real_high + one_low * real_low
