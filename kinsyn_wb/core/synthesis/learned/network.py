"""The trained generators, run with numpy, and what their outputs mean.

There is one for each mode: "stroke", and "closed" and "open" for paths. Each turns a condition and some noise into a
code, which is a four-bar with a crank of 1, always in the same assembly, since the other is its mirror image:

    0 to 2   the logarithms of the coupler, the rocker and the ground
    3, 4     the tracer along and across the coupler, in couplers
    5        for "stroke": the logarithm of the crank over the stroke
    5 to 7   for "open": the cosine and sine of the crank's angle half way along, and the logarithm of its sweep
"""

from __future__ import annotations

import itertools
from functools import lru_cache
from pathlib import Path

import numpy as np

from ...linkage.input_range import TURN
from ...numerics.linear import tall_product
from ..fourbar.loop_equations import ALPHA, BETA, COLUMNS, COUPLER, RATIOS, SIDE, START, SWEEP, exp, vector

WEIGHTS = Path(__file__).with_name("weights.npz")
LEAK = 0.2  # the slope of a hidden unit below zero


def propose(mode: str, condition: np.ndarray, count: int, random: np.random.Generator) -> np.ndarray:
    """Candidates for one condition, as they leave the generator. Those of "stroke" are meant to have a stroke of 1."""
    layers = _layers(mode)
    noise = random.standard_normal((count, len(layers[0][0]) - len(condition)))
    values = np.column_stack([np.tile(condition, (count, 1)), noise]).astype(np.float32)
    for weights, bias in layers[:-1]:
        values = tall_product(values, weights) + bias
        values = np.maximum(values, LEAK * values)
    weights, bias = layers[-1]
    return decoded(mode, (tall_product(values, weights) + bias).astype(float))


def decoded(mode: str, codes: np.ndarray) -> np.ndarray:
    """The candidates that codes stand for, with the crank's pivot at the origin and the ground along x."""
    x = np.zeros((len(codes), COLUMNS))
    x[:, RATIOS], x[:, SIDE], x[:, SWEEP] = codes[:, :3], 1, TURN
    x[:, ALPHA] = exp(codes[:, 5]) if mode == "stroke" else 1
    x[:, BETA : BETA + 2] = codes[:, 3:5] * x[:, ALPHA, None] * exp(x[:, COUPLER, None])
    if mode == "open":
        x[:, SWEEP] = np.minimum(exp(codes[:, 7]), TURN)
        x[:, START] = np.arctan2(codes[:, 6], codes[:, 5]) - x[:, SWEEP] / 2
    return x


def encoded(mode: str, x: np.ndarray) -> np.ndarray:
    """The reverse of `decoded`."""
    tracer = vector(x, BETA) / vector(x, ALPHA) / exp(x[:, COUPLER, None])
    middle = x[:, START] + x[:, SWEEP] / 2
    own = {"stroke": [np.log(x[:, ALPHA])], "open": [np.cos(middle), np.sin(middle), np.log(x[:, SWEEP])]}
    return np.column_stack([x[:, RATIOS], tracer.real, tracer.imag, *own.get(mode, ())])


@lru_cache(maxsize=None)
def _layers(mode: str) -> list[tuple[np.ndarray, np.ndarray]]:
    """Each layer is stored as its weights, shaped (inputs, outputs), with its bias as a last row."""
    with np.load(WEIGHTS, allow_pickle=False) as stored:
        names = itertools.takewhile(stored.__contains__, (f"{mode}{depth}" for depth in itertools.count()))
        return [(layer[:-1], layer[-1]) for layer in map(stored.__getitem__, names)]
