"""Solve and invert stacks of small linear systems, real or complex, by elimination in numpy.

Some builds of OpenBLAS start threads for every LAPACK solve however small, and for any product of moderate size. The
threads cost more than they give, and go on spinning afterwards. An add-on cannot set their number, so the hot paths
here stay clear of them.
"""

from __future__ import annotations

import numpy as np

from ..arrays import NumberArray

FEW = 24  # a stack of no more systems is left to LAPACK, since elimination has a fixed cost for each column
CACHED = 150_000  # entries of a stack that elimination can sweep without leaving the cache
UNTHREADED = 30_000  # multiplications in a product that OpenBLAS does on one thread


def solve_each(matrices: NumberArray, rhs: NumberArray) -> NumberArray:
    """Solve (..., m, n) systems for (..., m) right-hand sides: by least squares if m > n, and NaN where singular."""
    rhs = np.broadcast_to(rhs, matrices.shape[:-1])[..., None]
    if matrices.shape[-2] > matrices.shape[-1]:
        transposed = matrices.swapaxes(-1, -2).conj()
        return solve_positive(transposed @ matrices, (transposed @ rhs)[..., 0])
    size = matrices.shape[-1]
    if matrices.size > FEW * size * size:
        parts = 1 + matrices.size // CACHED
        squares, columns = matrices.reshape(-1, size, size), rhs.reshape(-1, size)
        stacks = zip(np.array_split(squares, parts), np.array_split(columns, parts))
        with np.errstate(all="ignore"):
            solved = np.hstack([eliminate(stack.transpose(1, 2, 0), part.T, pivot=True) for stack, part in stacks])
        return np.where(np.isfinite(solved), solved, np.nan).T.reshape(rhs.shape[:-1])
    try:
        return np.linalg.solve(matrices, rhs)[..., 0]
    except np.linalg.LinAlgError:
        # One singular system makes numpy refuse the whole stack.
        with np.errstate(all="ignore"):
            singular = ~(np.abs(np.linalg.slogdet(matrices)[0]) > 0)[..., None, None]
        solutions = np.linalg.solve(np.where(singular, np.eye(matrices.shape[-1]), matrices), rhs)
        return np.where(singular, np.nan, solutions)[..., 0]


def solve_positive(matrices: NumberArray, rhs: NumberArray) -> NumberArray:
    """Solve (..., n, n) positive definite systems, which need no pivoting."""
    size = rhs.shape[-1]
    with np.errstate(all="ignore"):
        solutions = eliminate(matrices.reshape(-1, size, size).transpose(1, 2, 0), rhs.reshape(-1, size).T)
    return np.ascontiguousarray(solutions.T).reshape(rhs.shape)


def eliminate(matrices: NumberArray, rhs: NumberArray, pivot: bool = False) -> NumberArray:
    """Solve (n, n, systems) for (n, systems) by Gauss-Jordan elimination of all at once.

    Positive definite matrices need no pivoting, and nor do complex ones in general position.
    """
    size, systems = len(rhs), np.arange(rhs.shape[1])
    work = np.empty((size + 1, *rhs.shape), np.result_type(matrices, rhs))  # by columns, which keeps them whole
    work[:size], work[size] = matrices.swapaxes(0, 1), rhs
    for step in range(size):
        if pivot:
            best = step + np.abs(work[step, step:]).argmax(axis=0)
            chosen = work[step:, best, systems]
            work[step:, best, systems] = work[step:, step]
            work[step:, step] = chosen
        rest = work[step + 1 :]
        row = rest[:, step] * np.reciprocal(work[step, step])
        rest -= work[step] * row[:, None]
        rest[:, step] = row
    return work[size]


def inverted(matrices: NumberArray) -> NumberArray:
    """Return the inverses of matrices shaped (n, n, systems), found without pivoting."""
    work, product = np.array(matrices, order="C"), np.empty(matrices.shape, matrices.dtype)
    for pivot in range(len(work)):
        column = work[:, pivot].copy()
        work[:, pivot] = 0
        work[pivot, pivot] = 1
        row = work[pivot] * np.reciprocal(column[pivot])
        work -= np.multiply(column[:, None], row, out=product)
        work[pivot] = row
    return work


def tall_product(tall: NumberArray, other: NumberArray) -> NumberArray:
    """Return tall @ other, worked out a few rows at a time so that OpenBLAS starts no threads."""
    rows = max(UNTHREADED // other.size, 1)
    padded = np.pad(tall, ((0, -len(tall) % rows), (0, 0)))
    return np.asarray((padded.reshape(-1, rows, len(other)) @ other).reshape(len(padded), -1)[: len(tall)])


def keep_memory() -> None:
    """Have the C library keep freed memory for the next temporary array, and not hand it back to the system.

    glibc sets that limit from the largest block freed so far. Without this, a loop over arrays of a megabyte spends a
    third of its time on page faults. The block is never touched, so it takes no memory.
    """
    np.empty(30 << 20, np.uint8)
