"""The four-bars through five points, when both fixed pivots are given or the input's angles are.

Both are parts of Alt's system, in its symbols, with four later points. Their parameters are the δ of each twin, and
then the four pivots as [twin, side], or the input's four turns as factors less one.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ...numerics.continuation import Equations, Family
from .nine_point_homotopy import moves_of, random_root, residuals_of


def with_links(x: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    """A root of `pivoted`, which holds only x and γ, with l put in between."""
    return np.concatenate([x[:4], x[:4] - parameters[8:], x[4:]])


def pivoted(x: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    """Eight equations with 36 roots (Morgan and Wampler, 1990)."""
    residuals = residuals_of(with_links(x, parameters), _points(parameters))
    return np.concatenate(residuals)


def timed(x: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    """Twelve equations with 12 roots: the input's pin moves as prescribed, and the output keeps its length."""
    moves, links = moves_of(x, _points(parameters))
    turns = parameters[8:]
    driven = [moves[0, 0] - links[0, 0] * turns, moves[1, 0] * (1 + turns) + links[1, 0] * turns]
    return np.concatenate([*driven, residuals_of(x, _points(parameters))[1]])


FAMILIES: dict[str, Family] = {"pivoted": partial(Equations, pivoted), "timed": partial(Equations, timed)}


def random_roots(random: np.random.Generator) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """For each family, random complex parameters and one root."""
    points, x = random_root(random)
    points, x = points[:, :4], x[:12]
    moves, links = moves_of(x[:, 0], points)
    return {
        "pivoted": (np.append(points, x[:4] - x[4:8]), np.delete(x, np.s_[4:8], axis=0)),
        "timed": (np.append(points, moves[0, 0] / links[0, 0]), x),
    }


def _points(parameters: np.ndarray) -> np.ndarray:
    return parameters[:8].reshape(2, 4, *parameters.shape[1:])
