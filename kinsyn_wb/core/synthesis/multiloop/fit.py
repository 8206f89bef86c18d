"""What fitting a multi-loop linkage needs whatever its task: its motion, its derivatives and its limits.

The unknowns are the joints at the first target. So a candidate always assembles there, and its dyads' sides need no
column. A group has no closed form, so each candidate remembers the turns of its group's links at NODES angles, and
Newton's method starts from those. Working out a candidate's limits brings that memory up to date.
"""

from __future__ import annotations

import copy
import math
from typing import TypeVar

import numpy as np

from ...arrays import BoolArray, ComplexArray, RealArray
from ...linkage.input_range import TURN
from ...linkage.model import Linkage
from ...numerics.least_squares import Fits
from ...numerics.peaks import interpolate_minima
from ...results import Design
from ..candidates import CandidateField, Candidates
from ..fourbar.limit_constraints import MARGIN, Bounds
from ..fourbar.path_fit import Target, Targeted
from .loop_equations import Closure
from .topologies import Tables

NODES = 24
SHARES = np.linspace(0, 1, NODES + 1)
ROUNDS = 4  # of Newton's method
JUMP = 1.0  # a link that turns further between two nodes may have fallen into another assembly
ANGLE_MARGIN = 1e-4  # radians, for the worst place that a parabola misses
Self = TypeVar("Self", bound="Sizing")


class Multiloops(Candidates):
    """Candidate multi-loop linkages. These fields are followed by the joints, and then by the stored rotations."""

    sweep = CandidateField(0)  # the input's turn from the first target to the end, in radians
    offset = CandidateField(1)  # added to a guided body's angle, or taken from the output's
    # The logarithm of a length that is above every link's, and within the allowed ratio of every bar's. As an unknown,
    # it turns the limit on the link ratio into two constraints for each bar, in place of one for each pair of bars.
    log_size = CandidateField(2)
    # The fitter never varies the last three fields.
    max_log_length = CandidateField(3)  # the logarithm of the longest link that this candidate may have
    min_angle = CandidateField(4)  # the least transmission angle that this candidate may have, in radians
    topology = CandidateField(5)  # its row of the `Tables`
    FIRST_JOINT = 6


class Sizing(Targeted):
    """Candidates of some layouts that have the same steps. A subclass gives the residuals."""

    traces = True  # whether the task is about the tracer, and not about the output link
    fine = False  # whether the worst transmission angles are located closely
    has_offset = False  # whether the fitter varies `Multiloops.offset`
    minimax = False  # whether the largest of the `errors` is made least after the least-squares fit
    improvable = True  # whether `residual_bounds` bounds the error that the judge reports, so that Improve can use it
    start: ComplexArray | None = None  # the directions of the input and the output at the start, if they are prescribed
    lead_in = 0.0  # the input's turn from a candidate's own position to the first target, in degrees

    def __init__(self, tables: Tables, target: Target, bounds: Bounds) -> None:
        self.tables, self.closure = tables, Closure(tables.steps)
        self.places_at = slice(Multiloops.FIRST_JOINT, Multiloops.FIRST_JOINT + 2 * tables.joints)
        self.width = self.places_at.stop + 2 * len(self.closure.grouped) * len(SHARES)
        self.moved_joints = slice(len(bounds.pivots), tables.joints - (not self.traces))
        self.sweeps = target.timing is None and not target.closed
        free = list(range(self.width)[self.places_at][2 * self.moved_joints.start : 2 * self.moved_joints.stop])
        free.append(Multiloops.log_size.index)
        if self.sweeps:
            free.append(Multiloops.sweep.index)
        self.free = np.array([*free, Multiloops.offset.index] if self.has_offset else free)
        super().__init__(target, bounds)

    def finer(self: Self) -> Self:
        """The same problem, with its worst transmission angles located closely."""
        finer = copy.copy(self)
        finer.fine = True
        return finer

    def joints(self, x: np.ndarray) -> np.ndarray:
        """At the first position, shaped (candidates, joints)."""
        return np.ascontiguousarray(x[:, self.places_at]).view(complex)

    def put_joints(self, x: np.ndarray, joints: np.ndarray, pinned: bool = True) -> None:
        """Set the joints, with the prescribed pivots in place if `pinned`, and TOP to suit them."""
        joints = np.array(joints, complex, order="C")
        if pinned:
            joints[:, : len(self.bounds.pivots)] = self.bounds.pivots
        x[:, self.places_at] = joints.view(float)
        bars, arms = (self._lengths(x, pairs, 1) for pairs in (self.tables.bars, self.tables.arms))
        longest = np.maximum(bars.max(axis=1), arms.max(axis=1, initial=-np.inf))
        Multiloops(x).log_size = np.minimum(longest, (longest + bars.min(axis=1) + self.bounds.ratio) / 2)

    def span(self, x: np.ndarray) -> np.ndarray:
        """The input's turn over the working range, shaped (candidates, 1)."""
        return np.copysign(TURN, Multiloops(x).sweep) if self.bounds.crank else Multiloops(x).sweep

    def terms(self, x: np.ndarray, copies: int = 1) -> np.ndarray:
        """C of the loop equations. The `copies` blocks of x have the same layouts."""
        joints = self.joints(x).reshape(copies, len(x) // copies, self.tables.joints).transpose(1, 2, 0)
        terms = self.tables.terms[layouts_of(x[: len(joints)])] @ joints
        return np.ascontiguousarray(terms.transpose(1, 2, 0)).reshape(
            self.tables.links // 2, self.tables.links, len(x), 1
        )

    def turns(self, x: np.ndarray, angles: np.ndarray, terms: np.ndarray | None = None) -> np.ndarray:
        """Every link's turn at the input's angles (candidates, angles), in radians."""
        terms, guess = self.terms(x) if terms is None else terms, None
        if self.closure.grouped:
            shares = np.nan_to_num(angles / self.span(x))
            nodes = NODES * (shares % 1 if self.bounds.crank else shares.clip(0, 1))
            before = np.minimum(nodes.astype(int), NODES - 1)
            memory, flat = self.memory(x).reshape(len(self.closure.grouped), -1), len(SHARES) * np.arange(len(x))
            one, other = (memory[:, before + flat[:, None] + side] for side in (0, 1))
            guess = one + (other - one) * (nodes - before)
            guess /= np.abs(guess)
        return self.closure.solve(terms, angles, guess, ROUNDS + 2 * self.fine)

    def memory(self, x: np.ndarray) -> np.ndarray:
        """The remembered turns, shaped (grouped links, candidates, nodes)."""
        stored = np.ascontiguousarray(x[:, self.places_at.stop : self.width]).view(complex)
        return stored.reshape(len(x), len(self.closure.grouped), len(SHARES)).swapaxes(0, 1)

    def remember(self, x: np.ndarray, turns: np.ndarray) -> None:
        """Keep every link's `turns` at the nodes, as far as they are needed."""
        if self.closure.grouped:
            kept = np.ascontiguousarray(turns[self.closure.grouped].swapaxes(0, 1)).view(float)
            x[:, self.places_at.stop : self.width] = kept.reshape(len(x), self.width - self.places_at.stop)

    def placed(self, x: np.ndarray, turns: np.ndarray) -> np.ndarray:
        """Where the links' turns put the joints, shaped (joints, candidates, angles). Linear in the turns."""
        rows, layouts, joints = np.arange(len(x))[:, None], layouts_of(x), self.joints(x)
        weights = (self.tables.paths[layouts] * joints[:, None]) @ self.tables.pulls[layouts]
        weights[rows, np.arange(self.tables.joints), self.tables.carriers[layouts]] += joints
        return np.asarray((weights @ turns.swapaxes(0, 1)).swapaxes(0, 1))

    def working(self, x: np.ndarray, per_link: np.ndarray) -> np.ndarray:
        """Of something that every link has, the working link's."""
        return np.asarray(per_link[self.tables.working[layouts_of(x)], np.arange(len(x))])

    def slopes(
        self, x: np.ndarray, t: np.ndarray, terms: np.ndarray, turns: np.ndarray, of_tracer: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """The derivatives by x and by t, of the tracer or else of the working link's angle. OFFSET's are left 0."""
        layouts, moved = layouts_of(x), self.moved_joints
        if of_tracer:
            weights = 1j * terms[-1] * turns
        else:
            weights = np.zeros(turns.shape, complex)
            weights[self.tables.working[layouts], np.arange(len(x))] = 1
        plain, mirrored, speed = self.closure.influence(terms, turns, weights)
        signs = self.tables.loops[layouts, :, moved].swapaxes(1, 2)
        pulls = self.tables.pulls[layouts, moved] @ turns.swapaxes(0, 1)
        plain = signs[..., :-1] @ plain.swapaxes(0, 1)
        if of_tracer:
            plain += signs[..., -1:]
        plain *= pulls
        mirrored = signs[..., :-1].conj() @ mirrored.swapaxes(0, 1) * pulls.conj()
        by_x = np.zeros((len(x), len(self.free), t.shape[1]), complex)
        count = 2 * pulls.shape[1]
        np.add(plain, mirrored, out=by_x[:, 0:count:2])
        np.multiply(plain - mirrored, 1j, out=by_x[:, 1:count:2])
        if self.sweeps:
            by_x[:, count + 1] = speed * t
        return by_x.swapaxes(0, 1), speed * Multiloops(x).sweep

    def limits(self, x: np.ndarray, copies: int = 1) -> np.ndarray:
        bounds, size = self.bounds, Multiloops(x).log_size
        bars, arms = (self._lengths(x, pairs, copies) for pairs in (self.tables.bars, self.tables.arms))
        parts = [
            Multiloops(x).min_angle + ANGLE_MARGIN - self._transmission(x, copies),
            bars - size,
            arms - size,
            size - bounds.ratio - bars,
            size - Multiloops(x).max_log_length,
            abs(Multiloops(x).sweep) - max(TURN, abs(self.target.sweep)) - 2 * MARGIN,
            *self.prescribed(x),
        ]
        # A ground between prescribed pivots cannot move, and may lie exactly on a limit.
        parts += bounds.length_excess(bars[:, 1:] if len(bounds.pivots) == 2 else bars)
        if bounds.sweep:
            parts += bounds.sweep.excess(self, x, copies)
        if self.leash is not None:
            parts.append(self.leash(x))
        return np.concatenate(parts, axis=1) + MARGIN

    def proportions(self, x: np.ndarray) -> np.ndarray:
        """The logarithms of the bars over their mean, which no similarity changes."""
        bars = self._lengths(x, self.tables.bars, 1)
        return np.asarray(bars - bars.mean(axis=1, keepdims=True))

    def prescribed(self, x: np.ndarray) -> list[np.ndarray]:
        """Further limits that the task sets."""
        return []

    def errors(self, x: RealArray) -> RealArray:
        """Return the signed errors that a `minimax` fit levels, shaped (candidates, targets)."""
        raise NotImplementedError

    def within_tolerance(self, fits: Fits) -> BoolArray:
        """Return which candidates are so accurate that the task gains nothing by more. For most tasks, none is."""
        return np.zeros(len(fits), bool)

    def residual_bounds(self, max_error: float, design: Design) -> RealArray:
        """Return how large each residual may be if `design` is improved within `max_error`: (parts, targets)."""
        return max_error / self.target.scale * self.scales[None]

    def sweep_for(self, last_angle: float) -> float:
        """Return the sweep of a design whose input turns by `last_angle` radians from its first target to its last."""
        return self.target.sweep or (math.copysign(TURN, last_angle) if self.target.closed else last_angle)

    def choose_start(
        self, x: RealArray, mirrored: BoolArray, random: np.random.Generator
    ) -> tuple[RealArray, RealArray]:
        """Return, for each random crank, the input angle at which a timed task begins, and the direction (±1).

        Any angle serves. A linkage that will be `mirrored` is driven backwards, so that it still turns the same way.
        """
        return random.uniform(0, TURN, len(x)), np.where(mirrored, -1, 1)

    def fit_offset(self, x: RealArray) -> None:
        """Set the zero of each new candidate's output, in place, if the task has a way to estimate it."""

    def pivots(self, x: np.ndarray) -> np.ndarray:
        return self.joints(x)[:, :2]

    def bars(self, x: np.ndarray) -> np.ndarray:
        return np.asarray(self.tables.moving[layouts_of(x)])

    def places(self, x: np.ndarray, t: np.ndarray) -> np.ndarray:
        return self.placed(x, self.turns(x, self.span(x) * t))

    def velocity(self, x: np.ndarray, t: np.ndarray, later: float = 0.0) -> np.ndarray:
        terms = self.terms(x)
        turns = self.turns(x, self.span(x) * t + later, terms)
        moving = self.placed(x, 1j * turns * self.closure.spins(terms, turns))
        return np.asarray(moving[self.tables.point[layouts_of(x)], np.arange(len(x))])

    def proposal(self, x: np.ndarray, t: np.ndarray) -> tuple[Linkage, np.ndarray]:
        """One candidate as a linkage in the task's plane, with the input's angle at each target in degrees."""
        joints = self.target.centre + self.target.scale * self.joints(x[None])[0]
        layout = self.tables.layouts[layouts_of(x[None])[0]]
        return layout.linkage(joints), np.degrees(Multiloops(x).sweep.clip(-TURN, TURN) * t)

    def _lengths(self, x: np.ndarray, pairs: np.ndarray, copies: int) -> np.ndarray:
        """The logarithms of the distances between pairs of joints."""
        joints = self.joints(x).reshape(copies, -1)
        count = len(x) // copies
        ends = pairs[layouts_of(x[:count])] + self.tables.joints * np.arange(count)[:, None, None]
        spans = (joints[:, ends[..., 0]] - joints[:, ends[..., 1]]).reshape(len(x), pairs.shape[1])
        return np.asarray(0.5 * np.log(spans.real**2 + spans.imag**2 + 1e-18))

    def _transmission(self, x: np.ndarray, copies: int) -> np.ndarray:
        """Each step's transmission angles, where they are worst in each part of the range; NaN if it locks up."""
        count, closure = len(x) // copies, self.closure
        base, terms, span = x[:count], self.terms(x, copies), self.span(x)
        own, bars = terms[:, :, :count], self.tables.two_pinned[layouts_of(x)].T[:, :, None]
        turns = self.turns(base, span[:count] * SHARES, own)
        lost = np.isnan(turns[-1]).any(axis=1)
        if closure.grouped:
            lost |= (np.abs(np.diff(turns[closure.grouped])) > JUMP).any(axis=(0, 2))
            if copies == 1:
                self.remember(x, turns)
        parts = 6 if self.fine else 4
        worst = [_least(each.min(axis=0), parts) for each in closure.transmission(own, turns, bars[:, :count])]
        shares = np.concatenate(worst, axis=1)
        if self.fine:
            tries = (shares[..., None] + np.linspace(-0.6, 0.6, 7) / NODES).clip(0, 1)
            turns = self.turns(base, span[:count] * tries.reshape(count, -1), own)
            values = np.concatenate([each.min(axis=0) for each in self._own_steps(own, turns, bars[:, :count])], axis=1)
            places = _least(values.reshape(-1, 7), 1).reshape(shares.shape)
            shares = (shares + (1.2 * places - 0.6) / NODES).clip(0, 1)
        if closure.grouped or copies == 1:
            turns = self.turns(base, span[:count] * shares, own)
        if copies > 1:
            guess = np.tile(turns[closure.grouped], (1, copies, 1)) if closure.grouped else None
            turns = closure.solve(terms, span * np.tile(shares, (copies, 1)), guess, 1)
        angles = np.concatenate([row for each in self._own_steps(terms, turns, bars) for row in each], axis=1)
        angles[np.tile(lost, copies)] = math.nan
        return angles

    def _own_steps(self, terms: np.ndarray, turns: np.ndarray, bars: np.ndarray) -> list[np.ndarray]:
        """Each step's transmission angles, at its own equal share of the positions."""
        shares = np.split(turns, len(self.closure.blocks), axis=2)
        return [
            self.closure.transmission_of(block, terms, own, bars) for block, own in zip(self.closure.blocks, shares)
        ]


def layouts_of(x: np.ndarray) -> np.ndarray:
    """Each candidate's row of the tables."""
    return Multiloops(x).topology[:, 0].astype(int)


def _least(values: np.ndarray, parts: int) -> np.ndarray:
    """Where rows of even samples are least in each of some parts, from 0 to 1, by a parabola."""
    steps = values.shape[1] - 1
    size = steps // parts
    columns = size * np.arange(parts)[:, None] + np.arange(size + 1)
    places = interpolate_minima(values, columns[:, 0] + values[:, columns].argmin(axis=2))
    return places.clip(columns[:, 0], columns[:, -1]) / steps
