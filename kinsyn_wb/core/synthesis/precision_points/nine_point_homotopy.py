"""Alt's problem as a homotopy: the four-bars whose coupler point passes nine precision points.

The formulation is that of Wampler, Morgan and Sommese (1992), in isotropic coordinates.

Plane vectors are complex, and each has a twin for its conjugate, treated as another unknown. The first point is the
origin and δⱼ are the others. On each side of the coupler, x runs from the coupler point to a pin and l from that pin's
pivot to the pin. When the coupler has turned by the factor 1 + γⱼ, the pin has moved by M = x γⱼ + δⱼ. With a prime
for the twin, its link keeps its length if

    (l + M)(l' + M') - l l' = 0,        with the twin γ' = -γ / (1 + γ).

A root is 16 rows: x and l, each as [twin, side], then the eight γ. Every γ appears in just two equations, so it drops
out of the linearised system, which leaves 8 equations in x and l.

Swapping the sides, or taking one of Roberts' cognates, gives another root for the same curve. So the 8652 roots fall
into 1442 classes, and a path may change to whichever member of its class is best scaled.
"""

from __future__ import annotations

import copy
from itertools import combinations

import numpy as np

from ...arrays import ComplexArray, IntArray, NumberArray, RealArray
from ...numerics.double_double import DoubleDouble
from ...numerics.linear import eliminate, inverted
from ...numerics.tracker import Homotopy

PROBES = np.array([0.61 + 0.83j, -1.13 + 0.29j])[:, None, None, None]  # any two numbers in no special place


class NinePoints(Homotopy):
    """The homotopy that moves the δ, shaped (twin, 8), in a straight line from `start` at s = 1 to `goal` at s = 0."""

    def __init__(self, start: ComplexArray, goal: ComplexArray) -> None:
        self.goal, self.slope = goal[:, None, :, None], (start - goal)[:, None, :, None]
        self.doubled = False

    def precise(self) -> NinePoints:
        """Return a copy that takes its residuals with twice the digits, as huge and tiny links make them cancel."""
        precise = copy.copy(self)
        precise.doubled = True
        return precise

    def newton(self, x: ComplexArray, s: NumberArray) -> ComplexArray:
        here = _Linearised(x, self._at(s), self.doubled)
        return here.solved(here.residuals, eliminate(here.matrix, here.reduced(here.residuals)))

    def expand(self, x: ComplexArray, s: NumberArray, step: NumberArray, order: int) -> ComplexArray:
        """Return the Taylor series of each path up to `order`, shaped (order + 1, 16, paths)."""
        here = _Linearised(x, self._at(s), self.doubled)
        inverse = inverted(here.matrix)
        count = x.shape[1]
        series = np.empty((order + 1, 16, count), x.dtype)
        arms, links = series[:, :4].reshape(-1, 2, 2, 1, count), series[:, 4:8].reshape(-1, 2, 2, 1, count)
        turns = np.empty((order + 1, 2, 1, 8, count), x.dtype)
        bars = np.empty((order + 1, 2, 2, 8, count), x.dtype)  # l + M

        def solve(residuals: ComplexArray) -> ComplexArray:
            return here.solved(residuals, (inverse * here.reduced(residuals)).sum(axis=1))

        series[0] = solve(here.residuals)
        # Each order is linear in its own unknowns, with the same Jacobian. The rest of it comes from lower orders.
        for power in range(1, order + 1):
            if power == 1:
                bar, twin, rest = -step * self.slope, 0, 0
            else:
                twin = -_convolved(turns[:, 0], turns[:, 1], power) * here.factors[1]
                bar = _convolved(arms, turns, power)
                bar[1] += here.arms[1] * twin
                rest = _convolved(bars[:, 0], bars[:, 1], power) - _convolved(links[:, 0], links[:, 1], power)
            series[power] = solve(bar[0] * here.bars[1] + bar[1] * here.bars[0] + rest)
            if power < order:
                turns[power, 0, 0] = series[power, 8:]
                turns[power, 1] = twin - here.twin_rate * turns[power, 0]
                np.multiply(arms[power], here.turns, out=bars[power])
                bars[power] += bar + links[power]
                bars[power, 0] += here.arms[0] * turns[power, 0]
                bars[power, 1] += here.arms[1] * (turns[power, 1] - twin)
        return series

    def _at(self, s: NumberArray) -> ComplexArray:
        return np.asarray(self.goal + s * self.slope)

    def sizes(self, x: ComplexArray) -> RealArray:
        sizes, floor = np.abs(x), 1e-4 if self.doubled else 0.05
        sizes[:8] += floor
        sizes[8:] = np.minimum(np.abs(1 + x[8:]), sizes[8:] + floor)
        return sizes

    def balanced(self, x: ComplexArray, s: NumberArray) -> ComplexArray:
        """Return, for each root, whichever of it and its two cognates is best scaled."""
        members = np.array([x, *cognates(x, self._at(s)[:, 0])])
        factors = np.abs(1 + members[:, 8:])
        lengths = np.abs(members[:, :8])
        # Every member has its class's tiny link somewhere. It does least harm as the coupler, where it is not an l.
        badness = lengths.sum(axis=1) * (1 / lengths[:, 4:]).sum(axis=1) * (factors + 1 / factors).sum(axis=1)
        best = np.nan_to_num(badness, nan=np.inf).argmin(axis=0)
        return np.where(best == 0, x, np.where(best == 1, members[1], members[2]))

    def fingerprints(self, x: ComplexArray) -> ComplexArray:
        """Return what identifies each root's class: symmetric functions of the three foci of its coupler curve."""
        arms, pivots = x[:4].reshape(2, 2, -1), (x[:4] - x[4:8]).reshape(2, 2, -1)
        third = (pivots[:, 0] * arms[:, 1] - pivots[:, 1] * arms[:, 0]) / (arms[:, 1] - arms[:, 0])
        foci = np.concatenate([pivots, third[:, None]], axis=1) - PROBES
        return np.asarray((foci / (1 + np.abs(foci))).sum(axis=2).reshape(4, x.shape[1]))


def moves_of(x: ComplexArray, points: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Return M and l, shaped (twin, side, point, ...), for any number of points shaped (twin, point, ...)."""
    arms, links = x[:8].reshape(2, 2, 2, 1, *x.shape[1:])
    return arms * np.array([x[8:], -x[8:] / (1 + x[8:])])[:, None] + points[:, None], links


def residuals_of(x: ComplexArray, points: ComplexArray) -> ComplexArray:
    """Return the residuals of the equations that keep the links' lengths, shaped (side, point, ...)."""
    moves, links = moves_of(x, points)
    return np.asarray(moves[0] * (moves[1] + links[1]) + moves[1] * links[0])


def cognates(x: ComplexArray, points: ComplexArray) -> list[ComplexArray]:
    """Return the two Roberts cognates of each root, for points (twin, 8, roots or 1). Each keeps one fixed pivot."""
    arms, links = x[:8].reshape(2, 2, 2, -1)
    found = []
    for own, other in ((0, 1), (1, 0)):
        inverse = 1 / (arms[:, own] - arms[:, other])
        cognate = np.empty_like(x)
        cognate[0:4:2], cognate[1:4:2] = -links[:, own], links[:, own] * arms[:, other] * inverse
        cognate[4:8:2], cognate[5:8:2] = -arms[:, own], links[:, other] * arms[:, own] * inverse
        cognate[8:] = (arms[0, own] * x[8:] + points[0]) * (1 / links[0, own])
        found.append(cognate)
    return found


def rearranged(
    x: ComplexArray, points: ComplexArray, order: IntArray, factors: ComplexArray
) -> tuple[ComplexArray, ComplexArray]:
    """Return the same roots and points, with the nine points in another `order`, and each twin scaled by its factor."""
    points, turns = np.pad(points, ((0, 0), (1, 0)))[:, order], np.pad(x[8:], ((1, 0), (0, 0)))[order]
    arms, links = x[:8].reshape(2, 2, 2, -1)
    first = np.array([turns[0], -turns[0] / (1 + turns[0])])[:, None]
    bars = np.array([arms * (1 + first), links + arms * first + points[:, :1, None]]) * factors[:, None, None]
    moved = np.concatenate([bars.reshape(8, -1), (turns[1:] - turns[0]) / (1 + turns[0])])
    return moved, (points[:, 1:] - points[:, :1]) * factors[:, None]


def likenesses(start: ComplexArray, goal: ComplexArray) -> list[tuple[float, IntArray, ComplexArray]]:
    """Return ways to make the start's points resemble the goal's, as (mismatch, order, factors), the closest first.

    Paths are about half as long between sets of points that are alike. From each of several cyclic orders of the start,
    its points are swapped in pairs for as long as that helps. `rearranged` applies the result.
    """
    start, goal = (np.pad(points, ((0, 0), (1, 0))) for points in (start, goal))
    start, goal = (points - points.mean(axis=1, keepdims=True) for points in (start, goal))
    round_start, round_goal = (np.argsort(np.angle(points[0] + points[1].conj())) for points in (start, goal))
    rings = np.arange(9), round_start
    orders = np.array([np.roll(ring[::step], shift) for ring in rings for step in (1, -1) for shift in range(9)])
    orders[18:] = orders[18:][:, np.argsort(round_goal)]
    # The first row swaps nothing, and each of the other 36 swaps two of the nine points.
    swaps = np.tile(np.arange(9), (37, 1))
    for swap, (one, other) in zip(swaps[1:], combinations(range(9), 2)):
        swap[[one, other]] = other, one
    norms = np.linalg.norm(start, axis=1) * np.linalg.norm(goal, axis=1)
    for _ in range(12):
        tries = orders[:, swaps]
        products = np.einsum("tosp,tp->ost", start.conj()[:, tries], goal)
        mismatch = 1 - (np.abs(products) ** 2 / norms**2).mean(axis=2)
        best = mismatch.argmin(axis=1)
        orders = tries[np.arange(len(orders)), best]
        if not best.any():
            break
    rows = np.unique(orders, axis=0, return_index=True)[1]
    factors = products / np.abs(products) * np.linalg.norm(goal, axis=1) / np.linalg.norm(start, axis=1)
    found = [(float(mismatch[row, best[row]]), orders[row], factors[row, best[row]]) for row in rows]
    return sorted(found, key=lambda way: way[0])


def random_root(random: np.random.Generator) -> tuple[ComplexArray, ComplexArray]:
    """Return random complex points and one root for them. The points are derived from a random linkage."""
    x = random.normal(size=(16, 2)) @ [0.7, 0.7j]
    x[8:] = np.exp(x[8:]) - 1
    moves, links = moves_of(x, np.zeros((2, 8)))
    centres = -(moves + links)
    # Each point lies on two circles. Their difference is a line, which leaves a quadratic.
    apart, squares = centres[:, 1] - centres[:, 0], links[0] * links[1]
    middle = squares[0] - squares[1] + apart[0] * apart[1]
    across = (middle + np.sqrt(middle**2 - 4 * apart[0] * apart[1] * squares[0])) / (2 * apart[1])
    return centres[:, 0] + [across, squares[0] / across], x[:, None]


class _Linearised:
    """The equations and their derivatives at x, with the γ eliminated."""

    def __init__(self, x: ComplexArray, points: ComplexArray, doubled: bool) -> None:
        count = x.shape[1]
        self.arms, links = x[:8].reshape(2, 2, 2, 1, count)
        self.factors = (1 + x[8:], np.reciprocal(1 + x[8:]))
        self.twin_rate = self.factors[1] * self.factors[1]
        self.turns = np.array([x[8:], -x[8:] * self.factors[1]])[:, None]
        moves = self.arms * self.turns + points
        self.bars = moves + links
        self.residuals = moves[0] * self.bars[1] + moves[1] * links[0]
        if doubled:
            self.residuals = _doubled_residuals(x, points) * self.factors[1]
        by_turn = self.arms[0] * self.bars[1] - self.arms[1] * self.twin_rate * self.bars[0]
        conjugate = by_turn.conj()
        self.back = conjugate * (-1 / (by_turn * conjugate).real.sum(axis=0))
        self.cross = np.array([by_turn[1], -by_turn[0]])
        self.by_x = np.empty((2, 2, 2, 8, count), x.dtype)  # [x or l, twin, side, point]
        np.multiply(self.bars[::-1], self.turns, out=self.by_x[0])
        self.by_x[1] = moves[::-1]
        self.matrix = (self.by_x * self.cross).reshape(8, 8, count).swapaxes(0, 1)

    def reduced(self, residuals: ComplexArray) -> ComplexArray:
        """Return the right sides of the 8 × 8 system in x and l."""
        return np.asarray(-(residuals[0] * self.cross[0] + residuals[1] * self.cross[1]))

    def solved(self, residuals: ComplexArray, change: ComplexArray) -> ComplexArray:
        """Return the whole Newton step: the `change` of x and l, then the least-squares change of each γ."""
        left = (self.by_x.reshape(4, 2, 8, -1) * change.reshape(4, 2, 1, -1)).sum(axis=0)
        left += residuals
        left *= self.back
        return np.concatenate([change, left[0] + left[1]])


def _doubled_residuals(x: ComplexArray, points: ComplexArray) -> ComplexArray:
    """Return the residuals times 1 + γ, which need no division, computed with twice the digits."""
    arms, links = x[:8].reshape(2, 2, 2, 1, -1)
    turn = DoubleDouble(x[8:])
    factor = turn.plus(DoubleDouble(np.ones(1)))
    move = DoubleDouble(arms[0]).times(turn).plus(DoubleDouble(points[0]))
    twin = DoubleDouble(-arms[1]).times(turn).plus(factor.times(DoubleDouble(points[1])))
    return move.times(twin.plus(factor.times(DoubleDouble(links[1])))).plus(twin.times(DoubleDouble(links[0]))).high


def _convolved(one: ComplexArray, other: ComplexArray, power: int) -> ComplexArray:
    """Return the part of a product's Taylor coefficient that comes from orders 1 to power - 1 of both series."""
    total = one[1] * other[power - 1]
    for order in range(2, power):
        total += one[order] * other[power - order]
    return np.asarray(total)
