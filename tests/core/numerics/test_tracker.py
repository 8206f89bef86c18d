from functools import partial

import numpy as np
import pytest

from kinsyn_wb.core.numerics.continuation import FunctionHomotopy, all_roots, monodromy
from kinsyn_wb.core.numerics.tracker import Stop, TrackerOptions, track


def polynomial(x, coefficients):
    return sum(coefficient * x**power for power, coefficient in enumerate(coefficients[::-1]))


FAMILY = partial(FunctionHomotopy, polynomial)
START = np.array([1, 0, 0, 0, 0, -1]) * np.exp(0.7j)
UNITY = np.exp(2j * np.pi * np.arange(5) / 5)[None]


def same_roots(found, expected):
    return len(found) == len(expected) and np.abs(found[:, None] - expected).min(axis=0).max() < 1e-9


def test_tracked_roots_are_those_of_the_companion_matrix():
    goal = np.random.default_rng(0).normal(size=6)
    paths = track(FAMILY(START, goal), UNITY, TrackerOptions())
    assert (paths.stops == Stop.ARRIVED).all() and same_roots(paths.roots[0], np.roots(goal))


@pytest.mark.parametrize(
    "goal, stop, count",
    [([0, *np.poly([1, 2, 3, 4j])], Stop.DIVERGED, 1), (np.poly([2, 2, 2, 3, 4j]), Stop.SINGULAR, 3)],
)
def test_a_lost_root_has_its_reason_and_the_set_is_not_called_complete(goal, stop, count):
    roots = all_roots([(FAMILY(START, np.array(goal)), UNITY)], TrackerOptions())
    assert roots.lost == {stop: count} and roots.x.shape[1] == 5 - count and not roots.complete


def test_two_paths_on_one_root_are_noticed_and_another_route_finds_the_missing_one():
    goal = np.poly([1, 2, 3, 4j, -2])
    routes = [(FAMILY(START, goal), UNITY[:, [0, 0, 2, 3, 4]]), (FAMILY(START * 1j, goal), UNITY)]
    assert track(*routes[0], TrackerOptions()).stops.tolist().count(Stop.DUPLICATE) == 1
    assert not all_roots(routes[:1], TrackerOptions()).complete
    assert same_roots(all_roots(routes, TrackerOptions()).x[0], np.roots(goal))


def test_paths_can_be_cancelled_or_run_out_of_steps():
    homotopy = FAMILY(START, np.poly([1, 2, 3, 4j, -2]))
    assert (track(homotopy, UNITY, TrackerOptions(), lambda done: True).stops == Stop.CANCELLED).all()
    assert (track(homotopy, UNITY, TrackerOptions(most_steps=1)).stops == Stop.EXHAUSTED).all()


def test_monodromy_finds_every_root_from_one_and_one_per_class_under_a_symmetry():
    coefficients = np.random.default_rng(1).normal(size=(5, 2)) @ [1, 1j]
    squares = np.roots(coefficients)

    class Even(FunctionHomotopy):
        def fingerprints(self, x):
            return super().fingerprints(x * x)

    for kind, count in ((FunctionHomotopy, 8), (Even, 4)):
        family = partial(kind, lambda x, parameters: polynomial(x * x, parameters))
        found = monodromy(family, coefficients, np.sqrt(squares[None, :1]), np.random.default_rng(2), patience=10)[0]
        assert len(found) == count and np.abs(found[:, None] ** 2 - squares).min(axis=0).max() < 1e-9
