"""Fourier descriptors: the shape of a path as a few numbers.

They stay the same wherever the path lies, however it is turned, scaled or mirrored, and whichever way it is drawn. They
are the condition that the path networks take, and the measure by which two coupler curves count as alike.
"""

from __future__ import annotations

import numpy as np

from ...arrays import ComplexArray, RealArray
from ..candidates import unit

# The harmonics that describe a path. The networks were trained on these, so changing them means training again.
CLOSED_ORDERS = np.array([-5, -4, -3, -2, -1, 1, 2, 3, 4, 5])
OPEN_ORDERS = np.arange(1, 8)


def harmonics(curves: ComplexArray, closed: bool) -> ComplexArray:
    """Return the Fourier coefficients of closed curves, or the cosine coefficients of open ones, with a norm of 1.

    `curves` is shaped (curves, points), with the points evenly spaced by arc length.
    """
    shares = np.linspace(0, 1, curves.shape[1], endpoint=not closed)[:, None]
    if closed:
        basis = unit(-2 * np.pi * shares * CLOSED_ORDERS)
    else:
        basis = np.cos(np.pi * shares * OPEN_ORDERS)
        basis[[0, -1]] /= 2
    terms = np.einsum("cp,pk->ck", curves, basis)
    return terms / (np.linalg.norm(terms, axis=1, keepdims=True) + 1e-12)


def shape_of(curves: ComplexArray, closed: bool) -> RealArray:
    """Return each curve's descriptor as a row: the real and then the imaginary parts of its harmonics.

    The curve is turned, and a closed one's start moved, until the terms of order ±1 are real and positive. That leaves
    two signs, which are settled by the terms of order ±2: the mirror image, and the end or the half that comes first.
    """
    terms, orders = harmonics(curves, closed), CLOSED_ORDERS if closed else OPEN_ORDERS
    if closed:
        terms = np.where(abs(terms[:, orders == 1]) >= abs(terms[:, orders == -1]), terms, terms[:, ::-1])
        terms = terms * unit(orders * np.angle(terms[:, orders == -1] * terms[:, orders == 1].conj()) / 2)
    terms = terms * unit(-np.angle(terms[:, orders == 1]))
    second = terms[:, abs(orders) == 2].sum(axis=1, keepdims=True)
    terms = np.where((second.real < 0) & (orders % 2 == 0), -terms, terms)
    terms = np.where(second.real * second.imag < 0, terms.conj(), terms)
    return np.column_stack([terms.real, terms.imag])
