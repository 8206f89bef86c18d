"""The equations of a four-bar whose coupler point passes five precision points, with both fixed pivots or with timing.

Both are parts of the nine-point system, and use the symbols of `nine_point_homotopy` with four δ in place of eight. The
first eight parameters are those δ and their twins. With given pivots, the other four are the pivots as [twin, side].
With timing, they are e^(iθ) − 1 for each of the input's four rotations θ from the first point.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ...arrays import ComplexArray
from ...numerics.continuation import Family, FunctionHomotopy
from .nine_point_homotopy import moves_of, random_root, residuals_of


def with_links(x: ComplexArray, parameters: ComplexArray) -> ComplexArray:
    """Return a root of `pivoted`, which holds only x and γ, in the full form [x, l, γ]."""
    return np.concatenate([x[:4], x[:4] - parameters[8:], x[4:]])


def pivoted(x: ComplexArray, parameters: ComplexArray) -> ComplexArray:
    """Return the residuals for given fixed pivots: eight equations with 36 roots (Morgan and Wampler, 1990)."""
    return np.concatenate(residuals_of(with_links(x, parameters), _points(parameters)))


def timed(x: ComplexArray, parameters: ComplexArray) -> ComplexArray:
    """Return the residuals for given timing: twelve equations with 12 roots.

    The input's pin moves as prescribed, and the output link keeps its length.
    """
    moves, links = moves_of(x, _points(parameters))
    turns = parameters[8:]
    driven = [moves[0, 0] - links[0, 0] * turns, moves[1, 0] * (1 + turns) + links[1, 0] * turns]
    return np.concatenate([*driven, residuals_of(x, _points(parameters))[1]])


FAMILIES: dict[str, Family] = {"pivoted": partial(FunctionHomotopy, pivoted), "timed": partial(FunctionHomotopy, timed)}


def random_roots(random: np.random.Generator) -> dict[str, tuple[ComplexArray, ComplexArray]]:
    """Return, for each family, random complex parameters and one root, from which monodromy finds the others."""
    points, x = random_root(random)
    points, x = points[:, :4], x[:12]
    moves, links = moves_of(x[:, 0], points)
    return {
        "pivoted": (np.append(points, x[:4] - x[4:8]), np.delete(x, np.s_[4:8], axis=0)),
        "timed": (np.append(points, moves[0, 0] / links[0, 0]), x),
    }


def _points(parameters: ComplexArray) -> ComplexArray:
    return parameters[:8].reshape(2, 4, *parameters.shape[1:])
