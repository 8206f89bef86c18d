"""Find all the roots of a family of polynomial systems, by moving its parameters.

`monodromy` finds the roots of one general member of the family. `all_roots` then tracks those to any other member.
Roots are complex arrays shaped (unknowns, roots).

A family is a function from two sets of parameters to the homotopy along the straight line between them. Its symmetries
act through the homotopy's `balanced` and `fingerprints`, so only one root of each class is ever tracked.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Callable, Tuple

import numpy as np

from ..arrays import ComplexArray, NumberArray, RealArray
from .linear import solve_each
from .tracker import Homotopy, OnProgress, Paths, Stop, TrackerOptions, first_duplicates, mark_duplicates, track

Family = Callable[[ComplexArray, ComplexArray], Homotopy]
Route = Tuple[Homotopy, ComplexArray]  # a homotopy that ends at the wanted system, with its start roots
NODES = 16  # on the circle of Cauchy's integral; well above the series' order, so that higher terms hardly alias
PATIENCE = 150  # steps for each root, after which no further route is begun


class FunctionHomotopy(Homotopy):
    """The homotopy of a small system that is given only as `function(x, parameters)`, analytic in both.

    The parameters move from `start` at s = 1 to `goal` at s = 0. Both arguments have their entries on the first axis
    and broadcast over the others. The Jacobian comes from finite differences, and the Taylor series from Cauchy's
    integral round a circle.
    """

    def __init__(self, function: Callable[..., ComplexArray], start: ComplexArray, goal: ComplexArray) -> None:
        self.function, self.start, self.goal = function, start[:, None, None], goal[:, None, None]

    def newton(self, x: ComplexArray, s: RealArray) -> ComplexArray:
        return np.asarray(-solve_each(*self._linearised(x, s)).T)

    def expand(self, x: ComplexArray, s: RealArray, step: RealArray, order: int) -> ComplexArray:
        jacobians, residuals = self._linearised(x, s)
        inverses = solve_each(np.repeat(jacobians[None], len(x), axis=0), np.eye(len(x))[:, None])
        circle = 0.5 * np.exp(2j * np.pi * np.arange(NODES) / NODES)[:, None]
        series = [-np.einsum("jpi,pj->ip", inverses, residuals)]
        points, parameters = (x + series[0])[:, None], self._at(s - step * circle)
        for power in range(1, order + 1):
            coefficient = (self.function(points + 0 * circle, parameters) / circle**power).mean(axis=1)
            series.append(-np.einsum("jpi,jp->ip", inverses, coefficient))
            points = points + series[-1][:, None] * circle**power
        return np.array(series)

    def _at(self, s: NumberArray) -> ComplexArray:
        """Return the parameters at `s`."""
        return np.asarray(self.goal + s * (self.start - self.goal))

    def _linearised(self, x: ComplexArray, s: RealArray) -> tuple[ComplexArray, ComplexArray]:
        """Return the Jacobians, shaped (paths, equations, unknowns), and the residuals, shaped (paths, equations)."""
        count, delta = len(x), 1e-5 * self.sizes(x)
        moves = np.eye(count)[:, :, None] * delta
        values = self.function(x[:, None] + np.concatenate([moves, -moves, 0 * moves[:, :1]], axis=1), self._at(s))
        return ((values[:, :count] - values[:, count:-1]) / (2 * delta)).transpose(2, 0, 1), values[:, -1].T


@dataclass(frozen=True)
class Roots:
    """The distinct roots `x` that were found, and the number that is `expected` of a general member of the family.

    `lost` counts the paths of the last route that gave no root, by the reason why they stopped.
    """

    x: ComplexArray
    expected: int
    lost: dict[Stop, int]

    @property
    def complete(self) -> bool:
        """Whether every root was found. A special member has fewer, and can never be shown complete this way."""
        return self.x.shape[1] == self.expected


def all_roots(routes: Iterable[Route], options: TrackerOptions, report: OnProgress = lambda _: False) -> Roots:
    """Find the roots of one system, by tracking along the first of the `routes` that lead to it.

    A further route is taken only while roots are missing and the last one brought new ones. `report` is told the share
    of the work that is done, and returns true to cancel.
    """
    roots, work = None, 0
    for number, (homotopy, starts) in enumerate(routes):
        paths = _track_with_retry(homotopy, starts, options, partial(_share, report, number))
        work += paths.steps.sum()
        found = paths.roots if roots is None else merged(homotopy, roots.x, paths.roots)
        lost = {Stop(stop): count for stop, count in Counter(paths.stops.tolist()).items() if stop != Stop.ARRIVED}
        nothing_new = roots is not None and found.shape == roots.x.shape
        roots = Roots(found, starts.shape[1], lost)
        spent = work > PATIENCE * starts.shape[1]
        if found.shape[1] >= roots.expected or nothing_new or Stop.CANCELLED in lost or spent:
            break
    assert roots is not None
    return roots


def monodromy(
    family: Family, parameters: ComplexArray, roots: ComplexArray, random: np.random.Generator, patience: int = 6
) -> ComplexArray:
    """Return every class of roots at general `parameters`, from at least one that is known.

    The known roots are carried round random triangles in the space of parameters. Such a loop permutes the roots, so it
    brings new ones until all are known. The search ends after `patience` loops in a row that bring none.
    """
    idle = 0
    while idle < patience:
        corners = [random.normal(size=(*parameters.shape, 2)) @ [0.7, 0.7j] for _ in range(2)]
        x = roots
        for start, goal in zip([parameters, *corners], [*corners, parameters]):
            x = track(family(start, goal), x, TrackerOptions()).roots
        known, roots = roots.shape[1], merged(family(parameters, parameters), roots, x)
        idle = idle + 1 if roots.shape[1] == known else 0
    return roots


def merged(homotopy: Homotopy, known: ComplexArray, more: ComplexArray) -> ComplexArray:
    """Return the `known` roots, followed by those of `more` that are new."""
    both = np.concatenate([known, more], axis=1)
    return both[:, first_duplicates(homotopy.fingerprints(both)) == np.arange(both.shape[1])]


def _share(report: OnProgress, route: int, done: float) -> bool:
    """Report the progress of all routes together. Each takes four fifths of what is left."""
    return report(1 - 0.2**route * (1 - 0.8 * done))


def _track_with_retry(homotopy: Homotopy, starts: ComplexArray, options: TrackerOptions, report: OnProgress) -> Paths:
    """Track the paths, and then track the doubtful ones again with a finer tolerance.

    Doubtful are those that did not arrive, and any two that arrived at one root, since one of them has jumped.
    """
    paths = track(homotopy, starts, options, report)
    landed = np.flatnonzero((paths.stops == Stop.ARRIVED) | (paths.stops == Stop.DUPLICATE))
    doubtful = paths.stops != Stop.ARRIVED
    firsts = landed[first_duplicates(homotopy.fingerprints(paths.x[:, landed]))]
    doubtful[firsts[paths.stops[landed] == Stop.DUPLICATE]] = True
    # When very many fail, the system is special, and more care would not help.
    if 0 < doubtful.sum() <= max(len(doubtful) // 10, 12) and Stop.CANCELLED not in paths.stops:
        slow = replace(options, tolerance=options.tolerance / 10, most_steps=2 * options.most_steps)
        slow = replace(slow, largest=options.largest**1.5)  # a path that seemed to diverge may yet come back
        again = track(homotopy.precise(), starts[:, doubtful], slow, lambda _: report(1.0))
        paths.x[:, doubtful], paths.stops[doubtful] = again.x, again.stops
        paths.steps[doubtful] += again.steps
        mark_duplicates(homotopy, paths)
    return paths
