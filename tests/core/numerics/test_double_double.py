from fractions import Fraction

import numpy as np

from kinsyn_wb.core.numerics.double_double import DoubleDouble


def test_a_product_less_its_rounded_value_is_what_exact_arithmetic_gives():
    one, other = np.random.default_rng(0).normal(size=(2, 20, 2)) @ [1, 1j]
    left = DoubleDouble(one).times(DoubleDouble(other)).plus(DoubleDouble(-one * other)).high
    for a, b, rounded, found in zip(one, other, one * other, left):
        exact = Fraction(a.real) * Fraction(b.real) - Fraction(a.imag) * Fraction(b.imag) - Fraction(rounded.real)
        assert abs(found.real - exact) < 1e-30
    assert np.abs(left).max() > 1e-18
