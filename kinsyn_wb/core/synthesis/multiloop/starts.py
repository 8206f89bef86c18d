"""The starts of a multi-loop fit: random linkages, smaller designs with a dyad added, and mutations of good candidates.

Whatever their source, candidates are first driven through their range. That weeds out those that jam, and gives the
others their stored turns. For an untimed path, random linkages are then chosen by the likeness of their curves, as in
the four-bar atlas. Last, a linear fit lays each start on the target.

Most functions return candidates x together with t, the fraction of the sweep at which each target is met.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...arrays import BoolArray, ComplexArray, IntArray, RealArray
from ...linkage.input_range import TURN
from ...linkage.motion import Motion
from ...numerics.linear import solve_each, tall_product
from ...numerics.polylines import arc_shares, interpolate_rows
from ...results import Design
from ..candidates import Starts, unit
from ..fourbar.coupler_curve_atlas import CLOSED_SAMPLES, OPEN_SAMPLES, SHORTEST_SWEEP, Alignments
from ..fourbar.loop_equations import ANY_LENGTH
from .fit import JUMP, SHARES, MultiloopFit, Multiloops, topology_rows
from .topologies import Topology

LENIENCY = 0.6  # a start needs only this share of the least transmission angle and bar, since fitting mends those
TRACERS = 6  # coupler points tried on each linkage, which is far cheaper than driving another linkage
BATCH = 4000  # random linkages driven at a time, which bounds the memory


def random_linkages(problem: MultiloopFit, random: np.random.Generator, tries: int) -> RealArray:
    """Draw `tries` random candidates, and return those that move through the whole range."""
    found = [_random_batch(problem, random, min(tries - done, BATCH)) for done in range(0, tries, BATCH)]
    return np.concatenate(found)


def driven(problem: MultiloopFit, x: RealArray, leniency: float = LENIENCY) -> tuple[RealArray, IntArray]:
    """Return the candidates that the input drives through their range, with their turns stored, and their rows in x.

    A candidate has to keep `leniency` times the least transmission angle, and a crank has to come back to its start.
    """
    equations, rows = problem.equations, np.arange(len(x))
    terms, span = problem.terms(x), problem.span(x)
    bars = problem.tables.two_pinned[topology_rows(x)].T[:, :, None]
    at_nodes = np.ones((equations.links, len(x), len(SHARES)), complex)
    now = before = at_nodes[:, :, :1]
    # Dyads need no guess, so a few far-apart angles sift them first.
    for nodes in np.arange(len(SHARES))[:, None] if equations.grouped else ([0], [12], [6, 18], slice(None)):
        if not len(rows):
            break
        guess = (now * now * before.conj())[equations.grouped] if equations.grouped else None
        turns = equations.solve(terms, span * SHARES[nodes], guess, 4)
        least = np.min([group.min(axis=(0, 2)) for group in equations.transmission(terms, turns, bars)], axis=0)
        good = least > leniency * problem.bounds.angle
        if guess is not None:
            good &= np.abs(turns[equations.grouped] - guess).max(axis=(0, 2)) < JUMP / 2
            at_nodes[:, rows, nodes[0]] = turns[:, :, 0]  # type: ignore[index]
            before, now = now[:, good], turns[:, good]
        rows, terms, span, bars = rows[good], terms[:, :, good], span[good], bars[:, good]
    if problem.bounds.crank:
        rows = rows[np.abs(at_nodes[:, rows, -1] - 1).max(axis=0) < 1e-3]
    x = x[rows]
    problem.store_turns(x, at_nodes[:, rows])
    return x, rows


def starts_from(problem: MultiloopFit, x: RealArray, random: np.random.Generator, count: int) -> Starts:
    """Return the x and t of about `count` starts that are made from these linkages and laid on the target."""
    target = problem.target
    if target.timing is None:
        pins = np.take_along_axis(problem.joints(x), problem.tables.body[topology_rows(x)], axis=1)
        arms = _disc(random, (len(x), TRACERS)) * random.uniform(0.3, 2, (len(x), 1))
        x, t = _matching_starts(problem, x, pins.mean(axis=1, keepdims=True) + arms, count)
        return place_on_target(problem, x, t), t
    if problem.bounds.crank and len(x) and problem.start is None:
        x = x[np.arange(max(count, len(x))) % len(x)]
        mirrored = random.random(len(x)) < 0.5
        x = _restarted(problem, x, *problem.pick_start(x, mirrored, random), mirrored)
    t = np.tile(target.timing, (len(x), 1))
    return place_on_target(problem, x, t), t


def place_on_target(problem: MultiloopFit, x: RealArray, t: RealArray, tracer_weight: float = 1e-4) -> RealArray:
    """Move, turn and scale the candidates, and move their tracers, to fit the target best by linear least squares.

    `tracer_weight` is the weight of keeping the tracer where it is on its link. For a task on the output, the pivots
    are moved to 0 and 1 instead, and the output's zero is set.
    """
    if not len(x):
        return x
    x, joints, pivots = x.copy(), problem.joints(x), problem.bounds.pivots
    if not problem.traces:
        problem.put_joints(x, (joints - joints[:, :1]) / (joints[:, 1:2] - joints[:, :1]))
        problem.fit_offset(x)
        return x
    terms, turns = problem.driven_to(x, t)
    count = t.shape[1]
    rows = np.zeros((len(x), count + 1 + len(pivots), 3), complex)
    rows[:, :count] = np.stack([turns[0], (terms[-1] * turns).sum(axis=0), problem.of_working_link(x, turns)], axis=2)
    rows[:, :count] *= problem.scales[:, None]
    rows[:, count, 2] = math.sqrt(tracer_weight)
    # Prescribed pivots enter as heavily weighted equations.
    rows[:, count + 1 :, 0], rows[:, count + 1 :, 1] = 1e3, 1e3 * joints[:, : len(pivots)]
    goals = np.concatenate([problem.target.points * problem.scales, [0], 1e3 * np.array(pivots)])
    shift, factor, tracer_shift = solve_each(rows, goals).T
    joints = shift[:, None] + factor[:, None] * joints
    joints[:, -1] += tracer_shift
    problem.put_joints(x, joints)
    return x


def add_dyads(problem: MultiloopFit, smaller: Sequence[Design], random: np.random.Generator, tries: int) -> Starts:
    """Return starts made of smaller designs with a random dyad added, in every way that gives one of the topologies.

    Where the dyad hangs from the tracer's link, half of the starts have its pin at the tracer. Those trace the same
    curve as the smaller design.
    """
    seeds, tables, target = [], problem.tables, problem.target
    for design in smaller:
        small = Topology.of(design.linkage)
        if small is not None:
            for row, topology in enumerate(tables.topologies):
                seeds += [(design, small, row, *embedding) for embedding in topology.embeddings(small)]
    xs, ts = [np.zeros((0, problem.width))], [np.zeros((0, len(target.points)))]
    for design, small, row, links, pins in seeds:
        count, topology = tries // len(seeds) + 1, tables.topologies[row]
        x, t, old = _candidate(problem, design, small)
        middle = old[:-1].mean()
        joints = middle + 1.3 * np.abs(old[:-1] - middle).max() * _disc(random, (count, tables.joints))
        joints[:, pins] = old[:-1]
        if problem.traces:
            joints[:, -1] = old[-1]
            for pin, ends in enumerate(topology.ends):
                if ends == [links[small.working], topology.working]:
                    joints[::2, pin] = old[-1] + 1e-3
        x = np.tile(x, (count, 1))
        Multiloops(x).topology, x[:, problem.places_at] = row, joints.view(float)
        xs.append(x)
        ts.append(np.tile(t, (count, 1)))
    x, t = np.concatenate(xs), np.concatenate(ts)
    kept = _in_proportion(problem, problem.joints(x), topology_rows(x))
    x, rows = driven(problem, x[kept])
    t = t[kept][rows]
    return place_on_target(problem, x, t, 1e-3), t


def starts_from_design(problem: MultiloopFit, design: Design) -> Starts:
    """Return a design of the problem's only topology as x and t, or no rows if it jams.

    The first row is the design as it stands. For an untimed target, a second starts where its curve is most like that.
    """
    x, t, joints = _candidate(problem, design, problem.tables.topologies[0])
    x, t = x[None], t[None]
    problem.put_joints(x, joints[None], pinned=False)
    x = driven(problem, x, 0.0)[0]
    t = t[: len(x)]
    if problem.target.timing is not None or not len(x):
        return x, t
    others = _matching_starts(problem, x, problem.joints(x)[:, -1:], 1)
    return np.concatenate([x, others[0]]), np.concatenate([t, others[1]])


def _candidate(problem: MultiloopFit, design: Design, topology: Topology) -> tuple[RealArray, RealArray, ComplexArray]:
    """Return a design's row x (still without its joints), its t, and its joints in the problem's units."""
    target, linkage = problem.target, design.linkage
    angles = np.radians(design.input_angles)
    x = _blank(problem, 1)[0]
    Multiloops(x).sweep = sweep = problem.sweep_for(angles[-1])
    if problem.lead_in:
        linkage = Motion(linkage).at(-problem.lead_in).linkage()
    # An edited target may have more points or fewer.
    t = np.interp(target.rows / target.rows[-1], np.linspace(0, 1, len(angles)), angles / sweep).clip(0, 1)
    t = t if target.timing is None else target.timing
    return x, t, (topology.places(linkage) - target.centre) / target.scale


def mutate(problem: MultiloopFit, x: RealArray, t: RealArray, random: np.random.Generator, tries: int) -> Starts:
    """Return starts near good candidates, each with a few joints thrown far enough to leave its local minimum.

    The candidates are given with the best first, and the better ones are picked more often.
    """
    parents = random.integers(0, len(x), (2, tries)).min(axis=0)
    x, joints = x[parents], problem.joints(x)[parents]
    sizes = np.abs(joints[:, :-1] - joints[:, :-1].mean(axis=1, keepdims=True)).max(axis=1, keepdims=True)
    thrown = random.random(joints.shape) < 0.3
    reach = sizes * random.choice([0.3, 0.7, 1.4], (tries, 1))
    joints = joints + thrown * reach * _disc(random, joints.shape)
    kept = np.flatnonzero(thrown[:, :-1].any(axis=1) & _in_proportion(problem, joints, topology_rows(x)))
    x[:, problem.places_at] = joints.view(float)
    x, rows = driven(problem, x[kept])
    t = t[parents[kept[rows]]]
    return place_on_target(problem, x, t), t


def _blank(problem: MultiloopFit, count: int) -> RealArray:
    """Return `count` rows of zeros that are held to the task's limits alone."""
    x = np.zeros((count, problem.width))
    Multiloops(x).max_log_length, Multiloops(x).min_angle = ANY_LENGTH, problem.bounds.angle
    return x


def _disc(random: np.random.Generator, shape: tuple[int, ...]) -> ComplexArray:
    """Return random points that are spread over about the unit disc."""
    return 0.55 * random.standard_normal((*shape, 2)).clip(-2, 2).view(complex)[..., 0]


def _in_proportion(problem: MultiloopFit, joints: ComplexArray, topologies: IntArray) -> BoolArray:
    """Return which linkages have a link ratio that is near enough to the limit to serve as a start."""
    ends = problem.tables.bars[topologies]
    lengths = np.abs(np.take_along_axis(joints, ends[..., 0], 1) - np.take_along_axis(joints, ends[..., 1], 1))
    return LENIENCY * lengths.max(axis=1) < min(math.exp(problem.bounds.ratio), 15) * lengths.min(axis=1)


def _random_batch(problem: MultiloopFit, random: np.random.Generator, tries: int) -> RealArray:
    """Draw `tries` linkages with random topologies, joints and sweeps, and return those that can be driven."""
    tables, target = problem.tables, problem.target
    topologies = random.integers(0, len(tables.topologies), tries)
    joints = _disc(random, (tries, tables.joints))
    sweeps = SHORTEST_SWEEP + (TURN - SHORTEST_SWEEP) * random.random(tries) ** 1.3
    sweeps = np.full(tries, target.sweep or TURN) if target.sweep or target.closed else sweeps
    # A link turns far only if it is short, or else if the ground is.
    far = 1.0 if problem.bounds.crank else np.minimum(np.abs(sweeps[:, None]) / 4, 1)
    short = np.where(random.random((tries, 1)) < 0.8, tables.on_input[topologies], tables.on_ground[topologies])
    arms = random.uniform(0.12, 0.5, joints.shape) * unit(random.uniform(0, TURN, joints.shape)) / np.maximum(far, 0.3)
    joints[:, 1:] = np.where(short, joints[:, :1] + arms, joints)[:, 1:]
    if problem.start is not None:
        ground, arm = (joints[:, 1:3] - joints[:, :1]).T
        joints[:, 2] = joints[:, 0] + np.abs(arm) * np.sign(arm.real) * problem.start[0] * ground / np.abs(ground)
    kept = _in_proportion(problem, joints, topologies)
    x = _blank(problem, int(kept.sum()))
    Multiloops(x).sweep, Multiloops(x).topology = sweeps[kept], topologies[kept]
    x[:, problem.places_at] = joints[kept].view(float)
    return driven(problem, x)[0]


def _restarted(
    problem: MultiloopFit, x: RealArray, first: RealArray, direction: RealArray, mirrored: BoolArray
) -> RealArray:
    """Return the linkages with the input angles `first` as their first position, and some of them mirrored.

    A `direction` of -1 drives a linkage backwards from there.
    """
    nodes = SHARES if problem.equations.grouped else SHARES[:1]
    turns = problem.turns(x, first[:, None] + direction[:, None] * problem.span(x) * nodes)
    joints, turns = problem.joint_places(x, turns[:, :, :1])[:, :, 0].T.copy(), turns * turns[:, :, :1].conj()
    joints[mirrored], turns[:, mirrored] = joints[mirrored].conj(), turns[:, mirrored].conj()
    x = x.copy()
    Multiloops(x).sweep *= np.where(mirrored, -direction, direction)[:, None]
    x[:, problem.places_at] = joints.view(float)
    problem.store_turns(x, turns)
    return x


def _matching_starts(problem: MultiloopFit, x: RealArray, tracers: ComplexArray, count: int) -> Starts:
    """Give each linkage its best of the `tracers`, and return the `count` whose curves are most like the target."""
    target, terms = problem.target, problem.terms(x)
    if not len(x):
        return x, np.zeros((0, len(target.points)))
    samples = CLOSED_SAMPLES + 1 if target.closed else OPEN_SAMPLES
    fine, even = np.linspace(0, 1, 3 * samples // 2), np.linspace(0, 1, samples)
    turns, joints = problem.turns(x, Multiloops(x).sweep * fine, terms), problem.joints(x)
    arms = (tracers - joints[:, -1:])[:, :, None] * problem.of_working_link(x, turns)[:, None]
    points = np.nan_to_num((terms[-1] * turns).sum(axis=0)[:, None] + arms).reshape(-1, len(fine))
    timing = interpolate_rows(even, arc_shares(points), np.broadcast_to(fine, points.shape))
    before = np.minimum((timing * (len(fine) - 1)).astype(int), len(fine) - 2)
    one, other = (np.take_along_axis(points, before + step, axis=1) for step in (0, 1))
    curves = (one + (other - one) * (timing * (len(fine) - 1) - before))[:, : -1 if target.closed else None]
    curves -= curves.mean(axis=1, keepdims=True)
    norms = np.linalg.norm(curves, axis=1) + 1e-12
    alignments = Alignments(target, curves.shape[1])
    likeness = np.abs(tall_product((curves / norms[:, None]).astype(np.complex64), alignments.curves))
    best = likeness.argmax(axis=1)
    # Links are about 2 long, so a tiny curve means a huge linkage.
    mismatch = 1 - likeness[np.arange(len(best)), best] ** 2 + 0.02 * np.log(alignments.norm / norms / 4).clip(0) ** 2
    rows = mismatch.reshape(tracers.shape).argmin(axis=1) + tracers.shape[1] * np.arange(len(x))
    rows = rows[np.argsort(mismatch[rows])[:count]]
    x, chosen = x[rows // tracers.shape[1]], best[rows]
    x[:, problem.places_at.stop - 2 : problem.places_at.stop] = tracers.reshape(-1, 1)[rows].view(float)
    first, t = alignments.times(timing[rows], chosen)
    first = first * Multiloops(x).sweep[:, 0]
    return _restarted(problem, x, first, alignments.direction[chosen], alignments.mirrored[chosen]), t
