"""The trained generator networks, run with numpy alone.

There is one network for each kind of condition: "stroke" takes a force ratio, and "closed" and "open" take the Fourier
descriptor of a path. Each is a multilayer perceptron with leaky ReLU units, which turns its condition and some random
noise into a short code for a four-bar. `fourbar/learned_starts.py` says what the code means.
"""

from __future__ import annotations

import itertools
from functools import lru_cache
from pathlib import Path

import numpy as np

from ...arrays import RealArray
from ...numerics.linear import tall_product

WEIGHTS = Path(__file__).with_name("weights.npz")
LEAK = 0.2  # the slope of a hidden unit below zero; training uses the same


def sample_codes(network: str, condition: RealArray, count: int, random: np.random.Generator) -> RealArray:
    """Return `count` outputs of the named network for one condition, each from different noise, one to a row."""
    layers = _layers(network)
    noise = random.standard_normal((count, len(layers[0][0]) - len(condition)))
    values = np.column_stack([np.tile(condition, (count, 1)), noise]).astype(np.float32)
    for weights, bias in layers[:-1]:
        values = tall_product(values, weights) + bias
        values = np.maximum(values, LEAK * values)
    weights, bias = layers[-1]
    return (tall_product(values, weights) + bias).astype(float)


@lru_cache(maxsize=None)
def _layers(network: str) -> list[tuple[RealArray, RealArray]]:
    """Return each layer's weights, shaped (inputs, outputs), and its bias, which the file stores as a last row."""
    with np.load(WEIGHTS, allow_pickle=False) as stored:
        names = itertools.takewhile(stored.__contains__, (f"{network}{depth}" for depth in itertools.count()))
        return [(layer[:-1], layer[-1]) for layer in map(stored.__getitem__, names)]
