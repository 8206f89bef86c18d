"""The part of fitting a multi-loop linkage that every task shares: its motion, its derivatives and its limits.

The unknowns are the places of the joints at the first target. So a candidate always assembles there, and the assembly
modes of its dyads need no column. A link's "turn" is its rotation from that position, as a unit complex number.

An Assur group larger than a dyad has no closed form. So each candidate stores the turns of such a group's links at
NODES steps of its range, and Newton's method starts from those. Working out a candidate's limits updates them.
"""

from __future__ import annotations

import copy
import math

import numpy as np

from ...arrays import BoolArray, ComplexArray, IntArray, RealArray
from ...linkage.input_range import TURN
from ...linkage.model import Linkage
from ...numerics.least_squares import Fits
from ...numerics.peaks import interpolate_minima
from ...results import Design
from ..candidates import CandidateField, Candidates
from ..fourbar.limit_constraints import MARGIN, Bounds
from ..fourbar.path_fit import Target, TargetFit
from .loop_equations import LoopEquations, transmission_of
from .topologies import TopologyTables

NODES = 24  # steps of the working range at which rotations are stored; more give closer guesses, but longer rows
SHARES = np.linspace(0, 1, NODES + 1)
ROUNDS = 4  # of Newton's method, which needs few because it starts between two stored rotations
JUMP = 1.0  # about radians: a link that turns further between two nodes may have fallen into another assembly
ANGLE_MARGIN = 1e-4  # radians added to the least transmission angle, for the worst place that a parabola misses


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
    topology = CandidateField(5)  # its row of the `TopologyTables`
    FIRST_JOINT = 6


class MultiloopFit(TargetFit):
    """The base of the least-squares problems for topologies that split into Assur groups of the same sizes.

    A subclass gives the residuals of one kind of task, and overrides the class attributes and methods that differ for
    it. This class also serves as the `MovingCandidates` of the region constraints.
    """

    traces = True  # whether the task is about the tracer, and not about the output link
    fine = False  # whether the worst transmission angles are located closely
    has_offset = False  # whether the fitter varies `Multiloops.offset`
    minimax = False  # whether the largest of the `errors` is made least after the least-squares fit
    improvable = True  # whether `residual_bounds` bounds the error that the judge reports, so that Improve can use it
    start: ComplexArray | None = None  # the directions of the input and the output at the start, if they are prescribed
    lead_in = 0.0  # the input's turn from a candidate's own position to the first target, in degrees

    def __init__(self, tables: TopologyTables, target: Target, bounds: Bounds) -> None:
        self.tables, self.equations = tables, LoopEquations(tables.steps)
        self.places_at = slice(Multiloops.FIRST_JOINT, Multiloops.FIRST_JOINT + 2 * tables.joints)
        self.width = self.places_at.stop + 2 * len(self.equations.grouped) * len(SHARES)
        self.moved_joints = slice(len(bounds.pivots), tables.joints if self.traces else tables.joints - 1)
        self.sweeps = target.timing is None and not target.closed
        free = list(range(self.width)[self.places_at][2 * self.moved_joints.start : 2 * self.moved_joints.stop])
        free.append(Multiloops.log_size.index)
        if self.sweeps:
            free.append(Multiloops.sweep.index)
        self.free = np.array([*free, Multiloops.offset.index] if self.has_offset else free)
        super().__init__(target, bounds)

    def finer(self) -> MultiloopFit:
        """Return the same problem, with its worst transmission angles located closely."""
        finer = copy.copy(self)
        finer.fine = True
        return finer

    def joints(self, x: RealArray) -> ComplexArray:
        """Return the joints at the first position, shaped (candidates, joints)."""
        return np.ascontiguousarray(x[:, self.places_at]).view(complex)

    def put_joints(self, x: RealArray, joints: ComplexArray, pinned: bool = True) -> None:
        """Write the joints into x, with the prescribed pivots in place if `pinned`, and set `log_size` to suit them."""
        joints = np.array(joints, complex, order="C")
        if pinned:
            joints[:, : len(self.bounds.pivots)] = self.bounds.pivots
        x[:, self.places_at] = joints.view(float)
        bars, arms = (self._lengths(x, pairs, 1) for pairs in (self.tables.bars, self.tables.arms))
        longest = np.maximum(bars.max(axis=1), arms.max(axis=1, initial=-np.inf))
        Multiloops(x).log_size = np.minimum(longest, (longest + bars.min(axis=1) + self.bounds.ratio) / 2)

    def span(self, x: RealArray) -> RealArray:
        """Return the input's turn over which the limits hold, in radians, shaped (candidates, 1)."""
        return np.copysign(TURN, Multiloops(x).sweep) if self.bounds.crank else Multiloops(x).sweep

    def terms(self, x: RealArray, copies: int = 1) -> ComplexArray:
        """Return the coefficients C of `loop_equations`. The `copies` blocks of x must have the same topologies."""
        joints = self.joints(x).reshape(copies, len(x) // copies, self.tables.joints).transpose(1, 2, 0)
        terms, links = self.tables.terms[topology_rows(x[: len(joints)])] @ joints, self.tables.links
        return np.ascontiguousarray(terms.transpose(1, 2, 0)).reshape(links // 2, links, len(x), 1)

    def turns(self, x: RealArray, angles: RealArray, terms: ComplexArray | None = None) -> ComplexArray:
        """Return every link's turn, shaped (links, candidates, angles), at input `angles` in radians.

        `terms` saves working out C again. Where a linkage does not close, its turns are NaN.
        """
        terms, guess, grouped = self.terms(x) if terms is None else terms, None, self.equations.grouped
        if grouped:
            shares = np.nan_to_num(angles / self.span(x))
            nodes = NODES * (shares % 1 if self.bounds.crank else shares.clip(0, 1))
            before = np.minimum(nodes.astype(int), NODES - 1)
            stored, flat = self.stored_turns(x).reshape(len(grouped), -1), len(SHARES) * np.arange(len(x))
            one, other = (stored[:, before + flat[:, None] + step] for step in (0, 1))
            guess = one + (other - one) * (nodes - before)
            guess /= np.abs(guess)
        return self.equations.solve(terms, angles, guess, ROUNDS + 2 if self.fine else ROUNDS)

    def driven_to(self, x: RealArray, t: RealArray) -> tuple[ComplexArray, ComplexArray]:
        """Return the `terms`, and every link's `turns` at the fractions `t` of the sweep."""
        terms = self.terms(x)
        return terms, self.turns(x, Multiloops(x).sweep * t, terms)

    def stored_turns(self, x: RealArray) -> ComplexArray:
        """Return the turns that are stored in x, shaped (links in larger groups, candidates, nodes)."""
        stored = np.ascontiguousarray(x[:, self.places_at.stop : self.width]).view(complex)
        return stored.reshape(len(x), len(self.equations.grouped), len(SHARES)).swapaxes(0, 1)

    def store_turns(self, x: RealArray, turns: ComplexArray) -> None:
        """Write into x the turns of the links in larger groups, from every link's `turns` at the nodes."""
        if self.equations.grouped:
            kept = np.ascontiguousarray(turns[self.equations.grouped].swapaxes(0, 1)).view(float)
            x[:, self.places_at.stop : self.width] = kept.reshape(len(x), self.width - self.places_at.stop)

    def joint_places(self, x: RealArray, turns: ComplexArray) -> ComplexArray:
        """Return where the links' turns put the joints, shaped (joints, candidates, angles).

        This is linear in the turns, so given their rates of change it returns the joints' velocities.
        """
        rows, topologies, joints = np.arange(len(x))[:, None], topology_rows(x), self.joints(x)
        weights = (self.tables.paths[topologies] * joints[:, None]) @ self.tables.pulls[topologies]
        weights[rows, np.arange(self.tables.joints), self.tables.carriers[topologies]] += joints
        return (weights @ turns.swapaxes(0, 1)).swapaxes(0, 1)

    def of_working_link(self, x: RealArray, per_link: np.ndarray) -> np.ndarray:
        """Select the working link's row from an array shaped (links, candidates, ...).

        The working link is the one that carries the tracer, or else the output.
        """
        return per_link[self.tables.working[topology_rows(x)], np.arange(len(x))]

    def slopes(
        self, x: RealArray, t: RealArray, terms: ComplexArray, turns: ComplexArray, of_tracer: bool
    ) -> tuple[ComplexArray, ComplexArray]:
        """Return the derivatives of the tracer's place, or else of the working link's angle, by x and by t.

        They are shaped (free columns, candidates, targets) and (candidates, targets). That by `offset` is left at 0.
        """
        topologies, moved = topology_rows(x), self.moved_joints
        if of_tracer:
            weights = 1j * terms[-1] * turns
        else:
            weights = np.zeros(turns.shape, complex)
            weights[self.tables.working[topologies], np.arange(len(x))] = 1
        plain, mirrored, speed = self.equations.influence(terms, turns, weights)
        signs = self.tables.loops[topologies, :, moved].swapaxes(1, 2)
        pulls = self.tables.pulls[topologies, moved] @ turns.swapaxes(0, 1)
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

    def limits(self, x: RealArray, copies: int = 1) -> RealArray:
        """Return the constraints on the transmission angle, the lengths, the sweep and the regions; see `Problem`."""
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
        if bounds.regions:
            parts += bounds.regions.excess(self, x, copies)
        if self.extra_limits is not None:
            parts.append(self.extra_limits(x))
        return np.concatenate(parts, axis=1) + MARGIN

    def proportions(self, x: RealArray) -> RealArray:
        """Return the logarithms of the bars, less their mean. They do not change when a linkage is scaled."""
        bars = self._lengths(x, self.tables.bars, 1)
        return bars - bars.mean(axis=1, keepdims=True)

    def prescribed(self, x: RealArray) -> list[RealArray]:
        """Return the constraints that the task sets besides its limits, as arrays shaped (candidates, constraints)."""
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

    def pick_start(self, x: RealArray, mirrored: BoolArray, random: np.random.Generator) -> tuple[RealArray, RealArray]:
        """Return, for each random crank, the input angle at which a timed task begins, and the direction (±1).

        Any angle serves. A linkage that will be `mirrored` is driven backwards, so that it still turns the same way.
        """
        return random.uniform(0, TURN, len(x)), np.where(mirrored, -1, 1)

    def fit_offset(self, x: RealArray) -> None:
        """Set the zero of each new candidate's output, in place, if the task has a way to estimate it."""

    def pivots(self, x: RealArray) -> ComplexArray:
        return self.joints(x)[:, :2]

    def bars(self, x: RealArray) -> IntArray:
        return self.tables.moving[topology_rows(x)]

    def places(self, x: RealArray, t: RealArray) -> ComplexArray:
        return self.joint_places(x, self.turns(x, self.span(x) * t))

    def velocity(self, x: RealArray, t: RealArray, later: float = 0.0) -> ComplexArray:
        terms = self.terms(x)
        turns = self.turns(x, self.span(x) * t + later, terms)
        moving = self.joint_places(x, 1j * turns * self.equations.angular_velocities(terms, turns))
        return moving[self.tables.point[topology_rows(x)], np.arange(len(x))]

    def proposal(self, x: RealArray, t: RealArray) -> tuple[Linkage, RealArray]:
        """Return one candidate as a linkage in the task's plane, and the input's angle at each target in degrees."""
        joints = self.target.centre + self.target.scale * self.joints(x[None])[0]
        topology = self.tables.topologies[topology_rows(x[None])[0]]
        return topology.linkage(joints), np.degrees(Multiloops(x).sweep.clip(-TURN, TURN) * t)

    def _lengths(self, x: RealArray, pairs: IntArray, copies: int) -> RealArray:
        """Return the logarithms of the distances between pairs of joints, shaped (candidates, pairs)."""
        joints = self.joints(x).reshape(copies, -1)
        count = len(x) // copies
        ends = pairs[topology_rows(x[:count])] + self.tables.joints * np.arange(count)[:, None, None]
        spans = (joints[:, ends[..., 0]] - joints[:, ends[..., 1]]).reshape(len(x), pairs.shape[1])
        return 0.5 * np.log(spans.real**2 + spans.imag**2 + 1e-18)

    def _transmission(self, x: RealArray, copies: int) -> RealArray:
        """Return each Assur group's transmission angles in radians, where they are least in each part of the range.

        The worst places are found on the first of the `copies` blocks, and the perturbed blocks are evaluated only
        there. The row of a candidate that locks up, or jumps to another assembly, is NaN.
        """
        count, equations = len(x) // copies, self.equations
        base, terms, span = x[:count], self.terms(x, copies), self.span(x)
        own, bars = terms[:, :, :count], self.tables.two_pinned[topology_rows(x)].T[:, :, None]
        turns = self.turns(base, span[:count] * SHARES, own)
        lost = np.isnan(turns[-1]).any(axis=1)
        if equations.grouped:
            lost |= (np.abs(np.diff(turns[equations.grouped])) > JUMP).any(axis=(0, 2))
            if copies == 1:
                self.store_turns(x, turns)
        parts = 6 if self.fine else 4
        angles_at_nodes = equations.transmission(own, turns, bars[:, :count])
        shares = np.hstack([_least_in_parts(group.min(axis=0), parts) for group in angles_at_nodes])
        if self.fine:
            # Look again at seven places round each worst one, which reach a little beyond half way to the next node.
            tries = (shares[..., None] + np.linspace(-0.6, 0.6, 7) / NODES).clip(0, 1)
            turns = self.turns(base, span[:count] * tries.reshape(count, -1), own)
            values = np.hstack([group.min(axis=0) for group in self._by_group(own, turns, bars[:, :count])])
            places = _least_in_parts(values.reshape(-1, 7), 1).reshape(shares.shape)
            shares = (shares + (1.2 * places - 0.6) / NODES).clip(0, 1)
        if equations.grouped or copies == 1:
            turns = self.turns(base, span[:count] * shares, own)
        if copies > 1:
            guess = np.tile(turns[equations.grouped], (1, copies, 1)) if equations.grouped else None
            turns = equations.solve(terms, span * np.tile(shares, (copies, 1)), guess, 1)
        angles = np.concatenate([row for group in self._by_group(terms, turns, bars) for row in group], axis=1)
        angles[np.tile(lost, copies)] = math.nan
        return angles

    def _by_group(self, terms: ComplexArray, turns: ComplexArray, bars: BoolArray) -> list[RealArray]:
        """Split the positions evenly among the Assur groups, and return each group's transmission angles at its own."""
        blocks, shares = self.equations.blocks, np.split(turns, len(self.equations.blocks), axis=2)
        return [transmission_of(block, terms, own, bars) for block, own in zip(blocks, shares)]


def topology_rows(x: RealArray) -> IntArray:
    """Return each candidate's row of the `TopologyTables`."""
    return Multiloops(x).topology[:, 0].astype(int)


def _least_in_parts(values: RealArray, parts: int) -> RealArray:
    """Split rows of evenly spaced samples into `parts`, and return where each is least, from 0 to 1 along the row."""
    steps = values.shape[1] - 1
    size = steps // parts
    columns = size * np.arange(parts)[:, None] + np.arange(size + 1)
    places = interpolate_minima(values, columns[:, 0] + values[:, columns].argmin(axis=2))
    return places.clip(columns[:, 0], columns[:, -1]) / steps
