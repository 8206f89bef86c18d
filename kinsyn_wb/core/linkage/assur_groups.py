"""Groups with no closed form, such as a triad, placed by Newton's method and followed by continuation.

A group's state is x, y and the angle of each link, on the last axis of an array. The group is followed once over the
input's whole travel. Any other angle then starts from the states on either side of it, so all angles are solved
together and none can fall into another assembly.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable

import numpy as np

from .constraints import Equations, Pair
from .dimensions import Batch
from .input_range import TURN, ChangePoints, Travel
from .positions import Placed

CLOSED = 1e-12  # the largest gap, over the linkage's size
ROUNDING = 1e-14  # a gap that no further step would lessen
POLISH = 1e-9  # the longest last step, in radians or sizes
LONGEST_STEP = math.radians(6)
SHORTEST_STEP = 1e-10
CROSSING_STEP = 1e-4  # only a step this short may pass a singular position
LARGEST_MOVE = 0.2  # of any link in one step, in radians or sizes
MOST_PERIODS = 8
RUNAWAY = 10  # sizes: a slider that has gone this far is on its way to infinity, and its travel ends

Upstream = Callable[[np.ndarray], Placed]


@dataclass(frozen=True)
class Group:
    """Links that are rigid only all together, and the pairs that hold them."""

    links: tuple[str, ...]
    pairs: tuple[Pair, ...]

    def state(self, placed: Placed) -> np.ndarray:
        """The state that `placed` shows."""
        frames = [placed.frame(link) for link in self.links]
        parts = [part for origin, turn in frames for part in (origin.real, origin.imag, np.angle(turn))]
        return np.stack(np.broadcast_arrays(*parts), axis=-1)

    def place(self, placed: Placed, guess: np.ndarray, size: float, rounds: int = 12) -> tuple[np.ndarray, Equations]:
        """Add the links to `placed`, by Newton's method from a guess; NaN where that does not close the group."""
        state, scale = guess, self.scale(size)
        for remaining in range(rounds, -1, -1):
            self.put(placed, state)
            equations = Equations(placed, self.links, self.pairs, size)
            gaps = np.abs(equations.residuals).max(axis=-1, keepdims=True)
            still_open = gaps > CLOSED * (size + np.abs(state).max(axis=-1, keepdims=True))
            if not remaining or not still_open.any():
                break
            # Most of a large batch closes early, and only the rest needs its system solved.
            move = equations.solve(equations.residuals, still_open[..., 0])
            state = state - np.where(still_open, move / np.abs(2 * move / scale).max(-1, keepdims=True).clip(1), 0)
        # Stopping as soon as the gaps are small leaves noise, which differences of positions magnify. One more step
        # takes it down to rounding; but at a singular position that step would be long, and is not taken.
        if (gaps > ROUNDING * size).any():
            move = equations.solve(equations.residuals)
            state = state - np.where(np.abs(move / scale).max(axis=-1, keepdims=True) < POLISH, move, 0)
        state = np.where(still_open | np.isnan(gaps), np.nan, state)
        self.put(placed, state)
        return state, equations

    def scale(self, size: float) -> np.ndarray:
        """A large change of each entry of the state."""
        return np.tile([size, size, 1.0], len(self.links))

    def transmission(self, placed: Placed, size: float) -> Batch:
        """The least transmission angle of the group's bars, in radians.

        Stretch a bar while the input stands still: the angle is that between the bar's normal and the way its ends
        then part. For a dyad this is the usual angle.
        """
        equations = Equations(placed, self.links, self.pairs, size)
        least: Batch = math.pi / 2
        for index, link in enumerate(self.links):
            held = [pair for pair in self.pairs if link in pair[:2]]
            ends = list(dict.fromkeys(pair.joint for pair in held))
            if len(ends) != 2 or None in ends:
                continue
            bar = placed.joint(str(ends[1])) - placed.joint(str(ends[0]))
            signs = [(pair.joint == ends[1]) * ((pair.link == link) - (pair.other == link)) for pair in self.pairs]
            stretch = bar[..., None] * np.array(signs)
            turn = equations.solve(np.concatenate([stretch.real, stretch.imag], axis=-1))[..., 3 * index + 2]
            least = np.minimum(least, np.arctan2(1, np.abs(turn)))
        return least

    def put(self, placed: Placed, state: np.ndarray) -> None:
        """Add the links to `placed` in this state, whether or not it closes."""
        for index, link in enumerate(self.links):
            x, y, angle = (state[..., 3 * index + part] for part in range(3))
            placed.frames[link] = (x + 1j * y, np.exp(1j * angle))


@dataclass(frozen=True)
class Course:
    """A group's states (sets, nodes, state) at rising input angles (sets, nodes). `period` is inf for a rocker."""

    angles: np.ndarray
    states: np.ndarray
    period: np.ndarray

    def guess(self, angles: np.ndarray) -> np.ndarray:
        """The states between the nodes."""
        angles = np.where(np.isinf(self.period), angles, angles % self.period)
        rows = np.arange(len(angles)) % len(self.angles)  # one course may serve a whole batch
        after = np.array([np.searchsorted(self.angles[row], wanted) for row, wanted in zip(rows, angles)])
        after = after.clip(1, self.angles.shape[1] - 1)
        rows = rows[:, None]
        start, end = self.angles[rows, after - 1], self.angles[rows, after]
        share = ((angles - start) / np.maximum(end - start, 1e-300)).clip(0, 1)[..., None]
        return (1 - share) * self.states[rows, after - 1] + share * self.states[rows, after]


def follow(
    group: Group, upstream: Upstream, start: np.ndarray, travel: Travel, size: float
) -> tuple[Travel, ChangePoints, Course]:
    """Follow a group from its state at the first position, both ways, to its limits or until it repeats."""
    # A group that hangs from the ground alone has one state for all angles and sets.
    start = np.broadcast_to(start, (*np.broadcast_shapes(start.shape[:-1], travel.upper.shape), start.shape[-1]))
    ahead = _Walk(group, upstream, start, travel, size)
    ahead.run(travel.upper)
    endless = ahead.repeats
    behind = _Walk(group, upstream, start, travel, size)
    behind.run(np.where(endless, 0, travel.lower))
    span = np.nan_to_num(ahead.angle - behind.angle)
    turns = np.where(endless, np.rint(span / TURN), 1).astype(int)
    course = Course(
        np.concatenate(behind.angles[::-1] + ahead.angles, axis=1),
        np.concatenate(behind.states[::-1] + ahead.states, axis=1),
        np.where(endless, span, np.inf),
    )
    crossings = np.concatenate(behind.crossings + ahead.crossings, axis=1)
    changes = ChangePoints.at(crossings, np.where(endless, span, span + TURN))
    narrowed = travel.narrowed(np.where(endless, -np.inf, behind.angle), np.where(endless, np.inf, ahead.angle), turns)
    return narrowed, changes, course


class _Walk:
    """Continuation in one direction, with a secant predictor and a step length for each set of dimensions."""

    def __init__(self, group: Group, upstream: Upstream, start: np.ndarray, travel: Travel, size: float) -> None:
        self.group, self.upstream, self.size = group, upstream, size
        self.period = TURN * travel.turns
        self.angle = np.zeros_like(self.period)
        self.start, equations = group.place(upstream(self.angle), start, size)
        self.sign = equations.orientation()
        self.angles, self.states = [self.angle], [self.start]
        self.crossings = [np.full_like(self.angle, np.nan)]
        self.repeats = np.zeros(self.angle.shape, bool)

    def run(self, bound: np.ndarray) -> None:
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
                going &= (
                    np.hypot(*((state - self.start)[..., axis::3] for axis in (0, 1))).max(-1) < RUNAWAY * self.size
                )

    def _back_at_start(self, state: np.ndarray) -> np.ndarray:
        change = (state - self.start) / self.group.scale(self.size)
        change[..., 2::3] = np.sin(change[..., 2::3] / 2)
        return np.abs(change).max(axis=-1) < 1e-6
