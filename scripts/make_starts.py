#!/usr/bin/env python3
"""Compute the start roots that exact path synthesis ships, from one random root of each problem, by monodromy.

    python3 scripts/make_starts.py        takes about two minutes, and needs numpy only

The nine-point roots are then carried to complex points that resemble an arc, because paths are much shorter between
sets of points that are alike. Of several such sets, the one with the shortest paths to some sample curves is kept.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from kinsyn_wb.core.numerics.continuation import monodromy
from kinsyn_wb.core.numerics.tracker import TrackerOptions, track
from kinsyn_wb.core.synthesis.precision_points import five_points, nine_point_homotopy
from kinsyn_wb.core.synthesis.precision_points.solve import STARTS

CANDIDATES, SAMPLES, TRIAL_PATHS = 12, 8, 40


def twinned(points: np.ndarray, noise: np.ndarray | float = 0.0) -> np.ndarray:
    twins = np.array([points, points.conj()]) / points.std() + noise
    return 0.7 * (twins[:, 1:] - twins[:, :1])


def handy_points(points: np.ndarray, roots: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """The candidate whose paths to random open and closed curves take the fewest steps."""
    goals = []
    for sweep in np.linspace(1, 6, SAMPLES):
        angles = sweep * (np.arange(9) + random.uniform(-0.3, 0.3, 9)) / 9
        goals.append(
            twinned(np.exp(1j * np.outer(angles, [1, -1, 2, 3])) @ ([1, 0.3, 0.2, 0.05] * random.normal(1, 0.7, 4)))
        )
    best = (np.inf, points)
    for _ in range(CANDIDATES):
        candidate = twinned(np.exp(0.25j * np.arange(9)), random.normal(size=(2, 9, 2)) @ [0.28, 0.28j])
        some = track(
            nine_point_homotopy.NinePoints(points, candidate),
            roots[:, :: roots.shape[1] // TRIAL_PATHS],
            TrackerOptions(),
        ).roots
        steps = []
        for goal in goals:
            x, start = nine_point_homotopy.rearranged(
                some, candidate, *nine_point_homotopy.likenesses(candidate, goal)[0][1:]
            )
            steps.append(track(nine_point_homotopy.NinePoints(start, goal), x, TrackerOptions()).steps.mean())
        best = min(best, (float(np.mean(steps)), candidate), key=lambda each: each[0])
    print(f"{best[0]:.1f} steps a path")
    return best[1]


def main() -> None:
    random, data = np.random.default_rng(1442), {}
    points, root = nine_point_homotopy.random_root(random)
    roots = monodromy(nine_point_homotopy.NinePoints, points, root, random, patience=3)
    handy = handy_points(points, roots, random)
    roots = track(nine_point_homotopy.NinePoints(points, handy), roots, TrackerOptions()).roots
    data["nine_parameters"], data["nine_roots"] = (
        handy,
        monodromy(nine_point_homotopy.NinePoints, handy, roots, random, patience=2),
    )
    for kind, (parameters, root) in five_points.random_roots(random).items():
        family, general = five_points.FAMILIES[kind], random.normal(size=(len(parameters), 2)) @ [0.7, 0.7j]
        root = track(family(parameters, general), root, TrackerOptions()).roots
        data[f"{kind}_parameters"], data[f"{kind}_roots"] = (
            general,
            monodromy(family, general, root, random, patience=12),
        )
    print({name: values.shape[1] for name, values in data.items() if name.endswith("roots")})
    np.savez(STARTS, **data)


if __name__ == "__main__":
    main()
