"""Assur groups that have no closed form, such as a triad: placed by Newton's method and followed by continuation.

A group's state is x, y and the angle of each of its links, on the last axis of an array. The group is followed once
over the input's whole range, and the states on the way are kept in a table. Any other angle then starts from the states
on either side of it, so all angles are solved together and none can fall into another assembly.

Angles are radians. Lengths are compared with the linkage's `size`, so a move of one size counts as one radian.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ..arrays import BoolArray, IntArray, RealArray
from .constraints import Pair, PairEquations
from .input_range import TURN, ChangePoints, InputRange
from .positions import PlacedLinks

CLOSED = 1e-12  # the largest gap at a pair that counts as closed, over the linkage's size
ROUNDING = 1e-14  # a gap that no further step would lessen
POLISH = 1e-9  # the longest final Newton step, in radians or sizes; a longer one betrays a singular position
LONGEST_STEP = math.radians(6)  # of the input; longer steps are fewer, but leave poorer guesses in the table
SHORTEST_STEP = 1e-10  # when no step this long closes, the input is at its limit
CROSSING_STEP = 1e-4  # only a step this short may pass a singular position
LARGEST_MOVE = 0.2  # of any link in one step, in radians or sizes; more may be a jump to another assembly
MOST_PERIODS = 8  # after which a group that has not come back to its first state is followed no further
RUNAWAY = 10  # sizes: a slider that has gone this far is on its way to infinity, and its travel ends

Upstream = Callable[[RealArray], PlacedLinks]  # places all the links that come before the group, at given input angles


@dataclass(frozen=True)
class AssurGroup:
    """Links that are rigid only when taken all together, and the pairs that hold them."""

    links: tuple[str, ...]
    pairs: tuple[Pair, ...]

    def state(self, placed: PlacedLinks) -> RealArray:
        """Return the group's state as `placed` has it, shaped (..., 3 × links)."""
        frames = [placed.frame(link) for link in self.links]
        parts = [part for origin, axis in frames for part in (origin.real, origin.imag, np.angle(axis))]
        return np.stack(np.broadcast_arrays(*parts), axis=-1)

    def place(
        self, placed: PlacedLinks, guess: RealArray, size: float, rounds: int = 12
    ) -> tuple[RealArray, PairEquations]:
        """Add the links to `placed`, by at most `rounds` Newton steps from the state `guess`.

        Return the state, which is NaN where the group does not close, and the equations of the last round.
        """
        state, scale = guess, self.scale(size)
        for remaining in range(rounds, -1, -1):
            self.set_state(placed, state)
            equations = PairEquations(placed, self.links, self.pairs, size)
            gaps = np.abs(equations.residuals).max(axis=-1, keepdims=True)
            still_open = gaps > CLOSED * (size + np.abs(state).max(axis=-1, keepdims=True))
            if not remaining or not still_open.any():
                break
            # Most of a large batch closes early, and only the rest needs its system solved.
            move = equations.solve(equations.residuals, still_open[..., 0])
            # A long step is cut to half a radian or half a size, so that it does not leap to another assembly.
            state = state - np.where(still_open, move / np.abs(2 * move / scale).max(-1, keepdims=True).clip(1), 0)
        # Stopping as soon as the gaps are small leaves noise, which differences of positions magnify. One more step
        # takes it down to rounding; but at a singular position that step would be long, and is not taken.
        if (gaps > ROUNDING * size).any():
            move = equations.solve(equations.residuals)
            state = state - np.where(np.abs(move / scale).max(axis=-1, keepdims=True) < POLISH, move, 0)
        state = np.where(still_open | np.isnan(gaps), np.nan, state)
        self.set_state(placed, state)
        return state, equations

    def scale(self, size: float) -> RealArray:
        """Return what counts as a large change of each entry of the state: `size` for x and y, and 1 for an angle."""
        return np.tile([size, size, 1.0], len(self.links))

    def transmission(self, placed: PlacedLinks, size: float) -> RealArray:
        """Return the least transmission angle of the group's binary links, in radians.

        Stretch such a link while the input stands still. The angle is that between the link's normal and the direction
        in which its ends then part. For a dyad this is the usual transmission angle.
        """
        equations = PairEquations(placed, self.links, self.pairs, size)
        least: RealArray = math.pi / 2
        for index, link in enumerate(self.links):
            held = [pair for pair in self.pairs if link in pair[:2]]
            ends = list(dict.fromkeys(pair.joint for pair in held))
            if len(ends) != 2 or None in ends:
                continue
            bar = placed.joint(str(ends[1])) - placed.joint(str(ends[0]))
            # The stretch opens the pairs at the link's second end: +1 where it is their first link, -1 where the other.
            signs = [(pair.link == link) - (pair.other == link) if pair.joint == ends[1] else 0 for pair in self.pairs]
            stretch = bar[..., None] * np.array(signs)
            rotation = equations.solve(np.concatenate([stretch.real, stretch.imag], axis=-1))[..., 3 * index + 2]
            least = np.minimum(least, np.arctan2(1, np.abs(rotation)))
        return least

    def set_state(self, placed: PlacedLinks, state: RealArray) -> None:
        """Add the links to `placed` in this state, whether or not it closes."""
        for index, link in enumerate(self.links):
            x, y, angle = (state[..., 3 * index + part] for part in range(3))
            placed.frames[link] = (x + 1j * y, np.exp(1j * angle))


@dataclass(frozen=True)
class StateTable:
    """A group's `states`, shaped (sets, nodes, state), at rising input `angles`, shaped (sets, nodes).

    The states repeat after `period`, which is infinite if the input only rocks.
    """

    angles: RealArray
    states: RealArray
    period: RealArray

    def guess(self, angles: RealArray) -> RealArray:
        """Return the states at angles shaped (sets, steps), by linear interpolation between the nodes."""
        angles = np.where(np.isinf(self.period), angles, angles % self.period)
        rows = np.arange(len(angles)) % len(self.angles)  # one table may serve a whole batch
        after = np.array([np.searchsorted(self.angles[row], wanted) for row, wanted in zip(rows, angles)])
        after = after.clip(1, self.angles.shape[1] - 1)
        rows = rows[:, None]
        start, end = self.angles[rows, after - 1], self.angles[rows, after]
        share = ((angles - start) / np.maximum(end - start, 1e-300)).clip(0, 1)[..., None]
        return (1 - share) * self.states[rows, after - 1] + share * self.states[rows, after]


def follow_group(
    group: AssurGroup, upstream: Upstream, start: RealArray, travel: InputRange, size: float
) -> tuple[InputRange, ChangePoints, StateTable]:
    """Follow a group both ways from its state at the first position, to its limits or until it repeats.

    `travel` is the range that the links before the group allow. Return the range that is left, the singular positions
    that the group passes through, and the table of its states.
    """
    # A group that hangs from the ground alone has one state for all angles and sets.
    start = np.broadcast_to(start, (*np.broadcast_shapes(start.shape[:-1], travel.upper.shape), start.shape[-1]))
    forwards = _Continuation(group, upstream, start, travel.turns, size)
    forwards.run(travel.upper)
    is_crank = forwards.repeats
    backwards = _Continuation(group, upstream, start, travel.turns, size)
    backwards.run(np.where(is_crank, 0, travel.lower))
    span = np.nan_to_num(forwards.angle - backwards.angle)
    turns = np.where(is_crank, np.rint(span / TURN), 1).astype(int)
    angles = np.concatenate(backwards.angles[::-1] + forwards.angles, axis=1)
    states = np.concatenate(backwards.states[::-1] + forwards.states, axis=1)
    crossings = np.concatenate(backwards.crossings + forwards.crossings, axis=1)
    changes = ChangePoints.at(crossings, np.where(is_crank, span, span + TURN))
    lower, upper = np.where(is_crank, -np.inf, backwards.angle), np.where(is_crank, np.inf, forwards.angle)
    return travel.narrowed(lower, upper, turns), changes, StateTable(angles, states, np.where(is_crank, span, np.inf))


class _Continuation:
    """Follows a group in one direction, with a secant predictor and a step length for each set of dimensions.

    `angles` and `states` collect the positions on the way, and `crossings` the angles at which the Jacobian's
    determinant changes sign. `repeats` marks the sets that have come back to their first state, which is looked for
    each time that the links before the group repeat, after so many `turns` of the input.
    """

    def __init__(self, group: AssurGroup, upstream: Upstream, start: RealArray, turns: IntArray, size: float) -> None:
        self.group, self.upstream, self.size = group, upstream, size
        self.period = TURN * turns
        self.angle = np.zeros_like(self.period)
        self.start, equations = group.place(upstream(self.angle), start, size)
        self.sign = equations.orientation()
        self.angles, self.states = [self.angle], [self.start]
        self.crossings = [np.full_like(self.angle, np.nan)]
        self.repeats = np.zeros(self.angle.shape, bool)

    def run(self, bound: RealArray) -> None:
        """Step towards the input angle `bound`, until each set reaches it, locks up or repeats."""
        direction, scale = np.sign(bound), self.group.scale(self.size)
        end = np.minimum(np.abs(bound), MOST_PERIODS * self.period)
        state, slope = self.start, np.zeros_like(self.start)
        done, step = np.zeros_like(end), np.full_like(end, CROSSING_STEP)
        slides = any(pair.joint is None for pair in self.group.pairs)
        going = np.isfinite(state).all(axis=-1) & (end > 0)
        while going.any():
            lap = (np.floor(done / self.period + 1e-12) + 1) * self.period
            goal = np.where(going, np.minimum(np.minimum(done + step, lap), end), done)
            length = goal - done
            guess = state + slope * length[..., None]
            found, equations = self.group.place(self.upstream(direction * goal), guess, self.size, rounds=6)
            sign = equations.orientation()
            moved, corrected = (np.abs((found - other) / scale).max(axis=-1) for other in (state, guess))
            # A correction that is large beside the move betrays a jump. The first step has no slope to guess with.
            smooth = (moved < LARGEST_MOVE) & ((corrected < 0.3 * (moved + length)) | (length < 1e-7) | (done == 0))
            taken = going & smooth & ((sign == self.sign) | (length <= CROSSING_STEP))
            if (taken & (sign != self.sign)).any():
                self.crossings.append(np.where(taken & (sign != self.sign), direction * (done + goal) / 2, np.nan))
            slope = np.where((taken & (length > 1e-12))[..., None], (found - state) / length[..., None], slope)
            state = np.where(taken[..., None], found, state)
            done, self.sign = np.where(taken, goal, done), np.where(taken, sign, self.sign)
            growth = np.where(corrected < 0.01 * (moved + length), 3, 1.5)  # a good guess earns a far longer step
            step = np.where(taken, np.minimum(growth * step, LONGEST_STEP), length / 3)
            self.angle = direction * done
            self.angles.append(self.angle)
            self.states.append(state)
            self.repeats |= taken & (goal == lap) & np.isinf(bound) & self._back_at_start(state)
            going &= ~self.repeats & (done < end) & (step > SHORTEST_STEP)
            if slides:
                shift = state - self.start
                going &= np.hypot(shift[..., 0::3], shift[..., 1::3]).max(-1) < RUNAWAY * self.size

    def _back_at_start(self, state: RealArray) -> BoolArray:
        """Return which sets are in their first state again, but for whole turns of their links."""
        change = (state - self.start) / self.group.scale(self.size)
        change[..., 2::3] = np.sin(change[..., 2::3] / 2)
        return np.abs(change).max(axis=-1) < 1e-6
