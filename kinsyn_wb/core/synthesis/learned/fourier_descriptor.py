"""A path's shape as a few numbers, the same wherever it lies, however large it is, and whichever way it is drawn."""

from __future__ import annotations

import numpy as np

from ..candidates import unit

CLOSED_ORDERS = np.array([-5, -4, -3, -2, -1, 1, 2, 3, 4, 5])
OPEN_ORDERS = np.arange(1, 8)


def harmonics(curves: np.ndarray, closed: bool) -> np.ndarray:
    """For rows of points evenly spaced by length: Fourier terms, or an open path's cosine terms, with a norm of 1."""
    shares = np.linspace(0, 1, curves.shape[1], endpoint=not closed)[:, None]
    if closed:
        basis = unit(-2 * np.pi * shares * CLOSED_ORDERS)
    else:
        basis = np.cos(np.pi * shares * OPEN_ORDERS)
        basis[[0, -1]] /= 2
    terms = np.einsum("cp,pk->ck", curves, basis)
    return np.asarray(terms / (np.linalg.norm(terms, axis=1, keepdims=True) + 1e-12))


def shape_of(curves: np.ndarray, closed: bool) -> np.ndarray:
    """The generator's condition for each curve: the real and then the imaginary parts of its harmonics.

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
