"""Where the fitter starts: from random linkages that move well, from good smaller ones, and near its own best.

Whatever their source, candidates are driven through their range, which weeds out those that jam and gives the others
their memory. They are then laid on the target as the four-bar atlas does it, by the likeness of their curves.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...linkage.input_range import TURN
from ...linkage.motion import Motion
from ...numerics.linear import solve_each, tall_product
from ...numerics.polylines import arc_shares, interpolate_rows
from ...results import Design
from ..candidates import unit
from ..fourbar.coupler_curve_atlas import SHORTEST_SWEEP, Readings
from ..fourbar.loop_equations import ANY_LENGTH
from .fit import JUMP, SHARES, Multiloops, Sizing, layouts_of
from .topologies import Layout

LENIENCY = 0.6  # a start may keep this share of the least transmission angle, and of the shortest bar
TRACERS = 6  # tried on each linkage
BATCH = 4000


def random_linkages(problem: Sizing, random: np.random.Generator, tries: int) -> np.ndarray:
    """Those of some random candidates that move through the whole range."""
    found = [_random_batch(problem, random, min(tries - done, BATCH)) for done in range(0, tries, BATCH)]
    return np.concatenate(found)


def driven(problem: Sizing, x: np.ndarray, leniency: float = LENIENCY) -> tuple[np.ndarray, np.ndarray]:
    """The candidates that the input drives through their range, with their memory, and their rows in x."""
    closure, rows = problem.closure, np.arange(len(x))
    terms, span = problem.terms(x), problem.span(x)
    bars = problem.tables.two_pinned[layouts_of(x)].T[:, :, None]
    course = np.ones((closure.links, len(x), len(SHARES)), complex)
    now = before = course[:, :, :1]
    # Dyads need no guess, so a few far-apart angles sift them first.
    for nodes in np.arange(len(SHARES))[:, None] if closure.grouped else ([0], [12], [6, 18], slice(None)):
        if not len(rows):
            break
        guess = (now * now * before.conj())[closure.grouped] if closure.grouped else None
        turns = closure.solve(terms, span * SHARES[nodes], guess, 4)
        least = np.min([each.min(axis=(0, 2)) for each in closure.transmission(terms, turns, bars)], axis=0)
        good = least > leniency * problem.bounds.angle
        if guess is not None:
            good &= np.abs(turns[closure.grouped] - guess).max(axis=(0, 2)) < JUMP / 2
            course[:, rows, nodes[0]] = turns[:, :, 0]  # type: ignore[index]
            before, now = now[:, good], turns[:, good]
        rows, terms, span, bars = rows[good], terms[:, :, good], span[good], bars[:, good]
    if problem.bounds.crank:
        rows = rows[np.abs(course[:, rows, -1] - 1).max(axis=0) < 1e-3]
    x = x[rows]
    problem.remember(x, course[:, rows])
    return x, rows


def laid(problem: Sizing, x: np.ndarray, random: np.random.Generator, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The x and t of about `count` ways to put some of these linkages to the task."""
    target = problem.target
    if target.timing is None:
        pins = np.take_along_axis(problem.joints(x), problem.tables.body[layouts_of(x)], axis=1)
        tracers = pins.mean(axis=1, keepdims=True) + _disc(random, (len(x), TRACERS)) * random.uniform(
            0.3, 2, (len(x), 1)
        )
        x, t = _matched(problem, x, tracers, count)
        return placed(problem, x, t), t
    if problem.bounds.crank and len(x) and problem.start is None:
        x = x[np.arange(max(count, len(x))) % len(x)]
        mirrored = random.random(len(x)) < 0.5
        x = _restarted(problem, x, *problem.choose_start(x, mirrored, random), mirrored)
    t = np.tile(target.timing, (len(x), 1))
    return placed(problem, x, t), t


def placed(problem: Sizing, x: np.ndarray, t: np.ndarray, loyalty: float = 1e-4) -> np.ndarray:
    """The candidates at the place, turn and size, and with the tracer, that suit their motion best.

    `loyalty` weighs keeping the tracer where it is on its link. An output only has its zero set.
    """
    if not len(x):
        return x
    x, joints, pivots = x.copy(), problem.joints(x), problem.bounds.pivots
    if not problem.traces:
        problem.put_joints(x, (joints - joints[:, :1]) / (joints[:, 1:2] - joints[:, :1]))
        problem.fit_offset(x)
        return x
    terms, count = problem.terms(x), t.shape[1]
    turns = problem.turns(x, Multiloops(x).sweep * t, terms)
    rows = np.zeros((len(x), count + 1 + len(pivots), 3), complex)
    rows[:, :count] = np.stack([turns[0], (terms[-1] * turns).sum(axis=0), problem.working(x, turns)], axis=2)
    rows[:, :count] *= problem.scales[:, None]
    rows[:, count, 2] = math.sqrt(loyalty)
    rows[:, count + 1 :, 0], rows[:, count + 1 :, 1] = 1e3, 1e3 * joints[:, : len(pivots)]
    goals = np.concatenate([problem.target.points * problem.scales, [0], 1e3 * np.array(pivots)])
    shift, factor, further = solve_each(rows, goals).T
    joints = shift[:, None] + factor[:, None] * joints
    joints[:, -1] += further
    problem.put_joints(x, joints)
    return x


def grown(
    problem: Sizing, smaller: Sequence[Design], random: np.random.Generator, tries: int
) -> tuple[np.ndarray, np.ndarray]:
    """Smaller designs with a random dyad added, in every way that gives one of the problem's layouts.

    Where the dyad hangs from the tracer's link, half are pinned at the tracer, and so trace the very same curve.
    """
    seeds, tables, target = [], problem.tables, problem.target
    for design in smaller:
        topology = Layout.of(design.linkage)
        if topology is not None:
            for row, layout in enumerate(tables.layouts):
                seeds += [(design, topology, row, *way) for way in layout.embeddings(topology)]
    xs, ts = [np.zeros((0, problem.width))], [np.zeros((0, len(target.points)))]
    for design, small, row, links, pins in seeds:
        count, layout = tries // len(seeds) + 1, tables.layouts[row]
        x, t, old = _candidate(problem, design, small)
        middle = old[:-1].mean()
        joints = middle + 1.3 * np.abs(old[:-1] - middle).max() * _disc(random, (count, tables.joints))
        joints[:, pins] = old[:-1]
        if problem.traces:
            joints[:, -1] = old[-1]
            for pin, ends in enumerate(layout.ends):
                if ends == [links[small.working], layout.working]:
                    joints[::2, pin] = old[-1] + 1e-3
        x = np.tile(x, (count, 1))
        Multiloops(x).topology, x[:, problem.places_at] = row, joints.view(float)
        xs.append(x)
        ts.append(np.tile(t, (count, 1)))
    x, t = np.concatenate(xs), np.concatenate(ts)
    kept = _in_proportion(problem, problem.joints(x), layouts_of(x))
    x, rows = driven(problem, x[kept])
    t = t[kept][rows]
    return placed(problem, x, t, 1e-3), t


def relaid(problem: Sizing, design: Design) -> tuple[np.ndarray, np.ndarray]:
    """A design of the problem's only layout, first as it stands, then where its curve is most like the target."""
    x, t, joints = _candidate(problem, design, problem.tables.layouts[0])
    x, t = x[None], t[None]
    problem.put_joints(x, joints[None], pinned=False)
    x = driven(problem, x, 0.0)[0]
    t = t[: len(x)]
    if problem.target.timing is not None or not len(x):
        return x, t
    others = _matched(problem, x, problem.joints(x)[:, -1:], 1)
    return np.concatenate([x, others[0]]), np.concatenate([t, others[1]])


def _candidate(problem: Sizing, design: Design, layout: Layout) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A design's x, still without its joints, its t, and its joints in the problem's units."""
    target, linkage = problem.target, design.linkage
    angles = np.radians(design.input_angles)
    x = _blank(problem, 1)[0]
    Multiloops(x).sweep = sweep = problem.sweep_for(angles[-1])
    if problem.lead_in:
        linkage = Motion(linkage).at(-problem.lead_in).linkage()
    # An edited target may have more points or fewer.
    t = np.interp(target.rows / target.rows[-1], np.linspace(0, 1, len(angles)), angles / sweep).clip(0, 1)
    t = t if target.timing is None else target.timing
    return x, t, (layout.places(linkage) - target.centre) / target.scale


def shaken(
    problem: Sizing, x: np.ndarray, t: np.ndarray, random: np.random.Generator, tries: int
) -> tuple[np.ndarray, np.ndarray]:
    """Relatives of good candidates: a few joints of each are thrown some way, to leave its valley."""
    parents = random.integers(0, len(x), (2, tries)).min(axis=0)
    x, joints = x[parents], problem.joints(x)[parents]
    sizes = np.abs(joints[:, :-1] - joints[:, :-1].mean(axis=1, keepdims=True)).max(axis=1, keepdims=True)
    thrown = random.random(joints.shape) < 0.3
    reach = sizes * random.choice([0.3, 0.7, 1.4], (tries, 1))
    joints = joints + thrown * reach * _disc(random, joints.shape)
    kept = np.flatnonzero(thrown[:, :-1].any(axis=1) & _in_proportion(problem, joints, layouts_of(x)))
    x[:, problem.places_at] = joints.view(float)
    x, rows = driven(problem, x[kept])
    t = t[parents[kept[rows]]]
    return placed(problem, x, t), t


def _blank(problem: Sizing, count: int) -> np.ndarray:
    x = np.zeros((count, problem.width))
    Multiloops(x).max_log_length, Multiloops(x).min_angle = ANY_LENGTH, problem.bounds.angle
    return x


def _disc(random: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """Points spread over about the unit disc."""
    return 0.55 * random.standard_normal((*shape, 2)).clip(-2, 2).view(complex)[..., 0]


def _in_proportion(problem: Sizing, joints: np.ndarray, layouts: np.ndarray) -> np.ndarray:
    ends = problem.tables.bars[layouts]
    lengths = np.abs(np.take_along_axis(joints, ends[..., 0], 1) - np.take_along_axis(joints, ends[..., 1], 1))
    return np.asarray(LENIENCY * lengths.max(axis=1) < min(math.exp(problem.bounds.ratio), 15) * lengths.min(axis=1))


def _random_batch(problem: Sizing, random: np.random.Generator, tries: int) -> np.ndarray:
    tables, target = problem.tables, problem.target
    layouts = random.integers(0, len(tables.layouts), tries)
    joints = _disc(random, (tries, tables.joints))
    sweeps = SHORTEST_SWEEP + (TURN - SHORTEST_SWEEP) * random.random(tries) ** 1.3
    sweeps = np.full(tries, target.sweep or TURN) if target.sweep or target.closed else sweeps
    # A link turns far only if it is short, or else if the ground is.
    far = 1.0 if problem.bounds.crank else np.minimum(np.abs(sweeps[:, None]) / 4, 1)
    short = np.where(random.random((tries, 1)) < 0.8, tables.on_input[layouts], tables.on_ground[layouts])
    arms = random.uniform(0.12, 0.5, joints.shape) * unit(random.uniform(0, TURN, joints.shape)) / np.maximum(far, 0.3)
    joints[:, 1:] = np.where(short, joints[:, :1] + arms, joints)[:, 1:]
    if problem.start is not None:
        ground, arm = (joints[:, 1:3] - joints[:, :1]).T
        joints[:, 2] = joints[:, 0] + np.abs(arm) * np.sign(arm.real) * problem.start[0] * ground / np.abs(ground)
    kept = _in_proportion(problem, joints, layouts)
    x = _blank(problem, int(kept.sum()))
    Multiloops(x).sweep, Multiloops(x).topology, x[:, problem.places_at] = (
        sweeps[kept],
        layouts[kept],
        joints[kept].view(float),
    )
    return driven(problem, x)[0]


def _restarted(problem: Sizing, x: np.ndarray, first: np.ndarray, way: np.ndarray, mirrored: np.ndarray) -> np.ndarray:
    """The linkages standing at the input angles `first`, to be driven on (way +1) or back, and some mirrored."""
    turns = problem.turns(
        x, first[:, None] + way[:, None] * problem.span(x) * SHARES[: None if problem.closure.grouped else 1]
    )
    joints, turns = problem.placed(x, turns[:, :, :1])[:, :, 0].T.copy(), turns * turns[:, :, :1].conj()
    joints[mirrored], turns[:, mirrored] = joints[mirrored].conj(), turns[:, mirrored].conj()
    x = x.copy()
    Multiloops(x).sweep *= np.where(mirrored, -way, way)[:, None]
    x[:, problem.places_at] = joints.view(float)
    problem.remember(x, turns)
    return x


def _matched(problem: Sizing, x: np.ndarray, tracers: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Give each linkage the best of its row of tracers, and keep those whose curves are most like the target."""
    target, terms = problem.target, problem.terms(x)
    if not len(x):
        return x, np.zeros((0, len(target.points)))
    samples = 33 if target.closed else 14
    fine, even = np.linspace(0, 1, 3 * samples // 2), np.linspace(0, 1, samples)
    turns, joints = problem.turns(x, Multiloops(x).sweep * fine, terms), problem.joints(x)
    arms = (tracers - joints[:, -1:])[:, :, None] * problem.working(x, turns)[:, None]
    points = np.nan_to_num((terms[-1] * turns).sum(axis=0)[:, None] + arms).reshape(-1, len(fine))
    timing = interpolate_rows(even, arc_shares(points), np.broadcast_to(fine, points.shape))
    before = np.minimum((timing * (len(fine) - 1)).astype(int), len(fine) - 2)
    one, other = (np.take_along_axis(points, before + side, axis=1) for side in (0, 1))
    curves = (one + (other - one) * (timing * (len(fine) - 1) - before))[:, : samples - target.closed]
    curves -= curves.mean(axis=1, keepdims=True)
    norms = np.linalg.norm(curves, axis=1) + 1e-12
    readings = Readings(target, curves.shape[1])
    likeness = np.abs(tall_product((curves / norms[:, None]).astype(np.complex64), readings.curves))
    best = likeness.argmax(axis=1)
    # Links are about 2 long, so a tiny curve means a huge linkage.
    mismatch = 1 - likeness[np.arange(len(best)), best] ** 2 + 0.02 * np.log(readings.norm / norms / 4).clip(0) ** 2
    rows = mismatch.reshape(tracers.shape).argmin(axis=1) + tracers.shape[1] * np.arange(len(x))
    rows = rows[np.argsort(mismatch[rows])[:count]]
    x, chosen = x[rows // tracers.shape[1]], best[rows]
    x[:, problem.places_at.stop - 2 : problem.places_at.stop] = tracers.reshape(-1, 1)[rows].view(float)
    first, t = readings.times(timing[rows], chosen)
    return _restarted(problem, x, first * Multiloops(x).sweep[:, 0], readings.way[chosen], readings.mirrored[chosen]), t
