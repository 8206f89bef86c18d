"""The loop equations of pin-jointed linkages, solved for many candidates of different topologies at once.

Let rₗ be the turn of link l from the first position, as a unit complex number. Every loop k is then Σₗ Cₖₗ rₗ = 0, and
the tracer is one more such sum. The links stand in the order of their Assur groups, after the ground and the input, so
the equations are block triangular: one loop for a dyad, and several for a larger group. All that tells one topology
from another is in the numbers C, so linkages whose blocks have the same sizes share every numpy call.

C is shaped (loops + 1, links, candidates, 1) and r (links, candidates, angles).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...arrays import BoolArray, ComplexArray, RealArray
from ...numerics.linear import eliminate, inverted
from ..candidates import unit

CLOSED = 2e-3  # the longest last step of Newton's method, in radians; what it leaves is about its square


class LoopEquations:
    """The equations of linkages whose Assur groups close `steps` loops each, in that order.

    `blocks` holds the slices of the loops and of the links of each group. `grouped` lists the links of the groups that
    are larger than a dyad, which are solved by Newton's method and so need a guess.
    """

    def __init__(self, steps: Sequence[int]) -> None:
        ends = np.cumsum([0, *steps]).tolist()
        self.blocks = [(slice(low, high), slice(2 * low + 2, 2 * high + 2)) for low, high in zip(ends, ends[1:])]
        self.links = 2 * ends[-1] + 2
        self.grouped = [link for _, own in self.blocks if not _is_dyad(own) for link in range(own.start, own.stop)]

    def solve(self, c: ComplexArray, angles: RealArray, guess: ComplexArray | None, rounds: int) -> ComplexArray:
        """Return the turns r at input angles in radians, or NaN where a loop does not close.

        A dyad keeps the assembly mode of the first position. Larger groups take up to `rounds` steps from `guess`.
        """
        r = np.empty((self.links, c.shape[2], angles.shape[1]), complex)
        r[0], r[1] = 1, unit(angles)
        if guess is not None:
            r[self.grouped] = guess
        for loops, links in self.blocks:
            known = c[loops, 0] + c[loops, 1] * r[1]
            for link in range(2, links.start):
                known += c[loops, link] * r[link]
            if _is_dyad(links):
                _close_dyad(c[loops.start, links], -known[0], r[links])
            else:
                _close_group(c[loops, links], known, r[links], rounds)
        return r

    def transmission(self, c: ComplexArray, r: ComplexArray, bars: BoolArray) -> Iterator[RealArray]:
        """Return each group's transmission angles in radians: one for a dyad, and one for each link of a larger group.

        `bars`, shaped (links, candidates, 1), is true for the links that a group holds by two pins. Others get 90°.
        """
        return (transmission_of(block, c, r, bars) for block in self.blocks)

    def angular_velocities(self, c: ComplexArray, r: ComplexArray) -> RealArray:
        """Return each link's angular velocity for a unit angular velocity of the input, shaped like r."""
        angular_velocities = np.zeros(r.shape)
        angular_velocities[1] = 1
        for loops, links in self.blocks:
            before = slice(1, links.start)
            gaps = (1j * c[loops, before] * (r[before] * angular_velocities[before])).sum(axis=1)
            angular_velocities[links] = (_gap_response(c[loops, links] * r[links]) * gaps[:, None]).real.sum(axis=0)
        return angular_velocities

    def influence(
        self, c: ComplexArray, r: ComplexArray, weights: ComplexArray
    ) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        """Return how Σₗ wₗ θₗ, a weighted sum of the links' angles, responds to small changes (the adjoint method).

        A gap g in loop k changes the sum by Pₖ g + Mₖ ḡ. The results are P and M, with the loops along the first axis,
        and the sum's derivative by the input's angle. `weights` is overwritten.
        """
        plain, mirrored = np.empty((2, len(c) - 1, *r.shape[1:]), complex)
        for loops, links in reversed(self.blocks):
            halves = 0.5 * _gap_response(c[loops, links] * r[links])
            plain[loops], mirrored[loops] = ((weights[links] * each).sum(axis=1) for each in (halves, halves.conj()))
            before = slice(1, links.start)
            for loop in range(loops.start, loops.stop):
                gaps = 1j * c[loop, before] * r[before]
                weights[before] += plain[loop] * gaps + mirrored[loop] * gaps.conj()
        return plain, mirrored, weights[1]


def transmission_of(block: tuple[slice, slice], c: ComplexArray, r: ComplexArray, bars: BoolArray) -> RealArray:
    """Return the transmission angles of one group, shaped (1 or links, candidates, angles)."""
    loops, links = block
    if _is_dyad(links):
        (one, other), (turn, other_turn) = c[loops.start, links], r[links]
        between = one * other.conj()
        return np.arccos(np.abs((between / np.abs(between) * turn * other_turn.conj()).real))[None]
    terms = c[loops, links] * r[links]
    return np.arctan2(1, np.abs((_gap_response(terms) * terms).real.sum(axis=0)) * bars[links])


def _is_dyad(links: slice) -> bool:
    return bool(links.stop - links.start == 2)


def _close_dyad(c: ComplexArray, span: ComplexArray, turns: ComplexArray) -> None:
    """Write into `turns` the two turns for which c₀ r₀ + c₁ r₁ = span, in the assembly mode of the first position."""
    one, other = c
    near, far = np.abs(one) ** 2, np.abs(other) ** 2
    inverse = np.reciprocal(span.real**2 + span.imag**2)
    first = np.empty(span.shape, complex)
    first.real = along = 0.5 * (near - far) * inverse + 0.5
    first.imag = np.sign((one * other.conj()).imag) * np.sqrt(near * inverse - along * along)
    first *= span
    np.multiply(first, 1 / one, out=turns[0])
    np.multiply(span - first, 1 / other, out=turns[1])


def _close_group(c: ComplexArray, known: ComplexArray, turns: ComplexArray, rounds: int) -> None:
    """Correct `turns` in place by Newton's method until known + Σₗ cₗ rₗ = 0, or set them to NaN if that fails."""
    size, turn = len(turns), np.empty(turns.shape, complex)
    for _ in range(rounds):
        terms = c * turns
        gaps = known + terms.sum(axis=1)
        matrices, sides = np.concatenate([terms.real, terms.imag]), np.concatenate([-gaps.imag, gaps.real])
        step = eliminate(matrices.reshape(size, size, -1), sides.reshape(size, -1)).reshape(turns.shape)
        # Cayley's form of a small turn keeps the modulus at 1, and needs no sine.
        scale = np.reciprocal(1 + 0.25 * step * step)
        turn.real, turn.imag = 2 * scale - 1, step * scale
        turns *= turn
        longest = np.abs(step).max(axis=0)
        if not (longest > 1e-8).any():
            break
    turns[:, ~(longest < CLOSED)] = np.nan


def _gap_response(terms: ComplexArray) -> ComplexArray:
    """Return G, such that small gaps gₖ in a group's loops turn its link l by Re Σₖ Gₖₗ gₖ.

    G is shaped like the group's `terms` Cₖₗ rₗ: (loops, links, candidates, angles).
    """
    loops, size = terms.shape[:2]
    if loops == 1:
        one, other = terms[0].conj()
        return (np.array([other, -one]) * np.reciprocal((terms[0, 0] * other).imag))[None]
    inverse = inverted(np.concatenate([terms.real, terms.imag]).reshape(size, size, -1)).swapaxes(0, 1)
    return (inverse[loops:] + 1j * inverse[:loops]).reshape(terms.shape)
