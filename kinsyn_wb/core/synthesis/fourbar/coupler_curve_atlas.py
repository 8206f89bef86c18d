"""Starts for path fitting, from an atlas of coupler curves.

The atlas holds random loops that keep the task's limits, each with its curve resampled by arc length and normalised.
One matrix product then compares a target with all of them, at any position, rotation and scale, in both directions,
mirrored or not, and from every start point of a closed curve. A timed path needs no comparing: its φ are known.
Either way a linear fit of A, α and β picks the starts.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from ...linkage.input_range import TURN
from ...numerics.least_squares import Fits
from ...numerics.linear import solve_each, tall_product
from ...numerics.polylines import arc_shares, interpolate_rows
from ..candidates import exp, unit
from .limit_constraints import Bounds
from .loop_equations import Loops, LoopType, mirror
from .path_fit import Target, Tracing

CLOSED_CURVES, CLOSED_SAMPLES = 4500, 32
OPEN_CURVES, OPEN_SAMPLES = 24000, 14
TIMED_LOOPS = 2000
SHORTEST_SWEEP = math.radians(25)
KEEP_PROPORTIONS = 1e3  # as the loyalty of `placed`
BATCH = 4000  # random loops drawn at a time
SHORTLIST = 3  # matches that get a linear fit, for each start


@dataclass(frozen=True)
class Wish:
    """How many starts to find, and the longest link (as a logarithm) and least transmission angle that they get."""

    count: int
    longest: float
    angle: float

    def impose(self, x: np.ndarray) -> None:
        """Give some candidates this class's limits, in place."""
        Loops(x).max_log_length, Loops(x).min_angle = self.longest, self.angle


@dataclass(frozen=True)
class Atlas:
    """Loops `x` with α = 1, and their `curves` of unit norm, sampled at the shares `timing` of the sweep.

    `bars` holds the logarithms of each loop's shortest and longest bar over its curve's norm.
    """

    loop: LoopType
    x: np.ndarray
    curves: np.ndarray
    timing: np.ndarray
    bars: np.ndarray


def find_starts(problem: Tracing, wishes: list[Wish], atlas: Atlas | None = None) -> list[Fits]:
    """The most promising candidates for each wish, the best first. An untimed path may bring an `atlas` of its own."""
    with np.errstate(all="ignore"):
        shortlists = _timed(problem, wishes) if problem.target.timing is not None else _matched(problem, wishes, atlas)
        starts = []
        for wish, (x, t) in zip(wishes, shortlists):
            wish.impose(x)
            fits = Fits.measured(problem, x, t)
            starts.append(fits[np.argsort(fits.merit(0.01))[: wish.count]])
    return starts


def placed(problem: Tracing, x: np.ndarray, t: np.ndarray, loyalty: float = 1e-4) -> np.ndarray:
    """The candidates with the A, α and β that suit their ratios and timing best.

    `loyalty` weighs keeping the tracer's place on the coupler, which also settles targets of two or three points.
    """
    target, pivots = problem.target, problem.bounds.pivots
    crank = Loops(x).crank(t)
    coupler = problem.loop.coupler(x, crank)
    count = t.shape[1]
    rows = np.zeros((len(x), 3, count + 1 + len(pivots)), complex)
    rows[:, 0, :count], rows[:, 1, :count], rows[:, 2, :count] = problem.scales, crank, coupler
    rows[:, 1:, :count] *= problem.scales
    rows[:, 1, count], rows[:, 2, count] = -(Loops(x).beta / Loops(x).alpha)[:, 0], 1
    rows[:, :, count] *= math.sqrt(loyalty)
    rows[:, 0, count + 1 :] = 1e3
    if len(pivots) == 2:
        rows[:, 1, -1] = 1e3 * exp(Loops(x).log_ground[:, 0])
    goals = np.concatenate([target.points * problem.scales, [0], 1e3 * np.array(pivots)])
    x = x.copy()
    Loops(x).placement = np.ascontiguousarray(solve_each(rows.swapaxes(1, 2), goals)).view(float)
    return x


def laid_along(problem: Tracing, candidate: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The x and t of one loop under every reading of an untimed target, not yet placed."""
    loops = Loops(candidate[None].copy())
    loops.pivot, loops.alpha, loops.beta = 0, 1, loops.beta[0, 0] / loops.alpha[0, 0]
    atlas = traced(problem.loop, loops.x, problem.target.closed)
    readings = Readings(problem.target, atlas.curves.shape[1])
    ways = np.arange(len(readings.way))
    return readings.candidates(atlas, 0 * ways, ways)


def _timed(problem: Tracing, wishes: list[Wish]) -> list[tuple[np.ndarray, np.ndarray]]:
    target, bounds = problem.target, problem.bounds
    limits = bounds.shape_only()
    x = random_loops(problem.loop, limits, TIMED_LOOPS, abs(target.sweep), target.sweep < 0)
    t = np.tile(np.asarray(target.timing), (len(x), 1))
    x = placed(problem, x, t)
    return [(x.copy(), t) for _ in wishes]


def _matched(problem: Tracing, wishes: list[Wish], atlas: Atlas | None) -> list[tuple[np.ndarray, np.ndarray]]:
    target, bounds = problem.target, problem.bounds
    atlas = atlas or _atlas(problem.loop, bounds.shape_only(), target.closed)
    readings = Readings(target, atlas.curves.shape[1])
    likeness = np.abs(tall_product(atlas.curves, readings.curves))
    best = likeness.argmax(axis=1)
    mismatch = 1 - likeness[np.arange(len(best)), best] ** 2
    shortest, longest = atlas.bars.T + math.log(readings.norm)
    least, most = bounds.lengths or (-math.inf, math.inf)
    shortlists = []
    for wish in wishes:
        misfit = np.maximum(longest - min(wish.longest, most), 0) + np.maximum(least - shortest, 0)
        rows = np.argsort(mismatch + 0.05 * misfit**2)[
            : SHORTLIST * wish.count * (1 + 2 * len(bounds.pivots) + 3 * bool(bounds.sweep))
        ]
        x, t = readings.candidates(atlas, rows, best[rows])
        shortlists.append((placed(problem, x, t), t))
    return shortlists


class Readings:
    """The ways to lay a target along an atlas curve: where it starts, which way it runs, and mirrored or not."""

    def __init__(self, target: Target, samples: int) -> None:
        self.target, closed = target, target.closed
        starts = np.arange(2 * samples) / (2 * samples) if closed else np.zeros(1)
        self.start, self.way, self.mirrored = (grid.ravel() for grid in np.meshgrid(starts, [1, -1], [False, True]))
        if not closed:
            self.start = (self.way < 0) * 1.0
        along = self.way * (np.linspace(0, 1, samples, endpoint=not closed)[:, None] - self.start)
        line = target.outline[0]
        curves = np.interp(along % 1 if closed else along, arc_shares(line), line)
        curves = np.where(self.mirrored, curves, curves.conj())
        curves -= curves.mean(axis=0)
        norms = np.linalg.norm(curves, axis=0) + 1e-12
        self.curves, self.norm = (curves / norms).astype(np.complex64), float(norms[0])

    def candidates(self, atlas: Atlas, rows: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The x and t of some atlas loops, each under its chosen reading."""
        first, t = self.times(atlas.timing[rows], chosen)
        loops = Loops(atlas.x[rows])
        loops.start += loops.sweep * first[:, None]
        loops.sweep *= self.way[chosen, None]
        mirror(atlas.loop, loops.x, self.mirrored[chosen])
        return loops.x, t

    def times(self, timing: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For curves sampled at the shares `timing` of their sweeps: the share at the first point, and t from there."""
        target, way = self.target, self.way[chosen]
        places = self.start[chosen, None] + way[:, None] * target.outline[1]
        laps = np.floor(places) if target.closed else 0
        shares = laps + interpolate_rows(places - laps, np.linspace(0, 1, timing.shape[1]), timing)
        t = (way[:, None] * (shares - shares[:, :1])).clip(0, 1)
        t[:, -1] = t[:, -1] if target.closed else 1
        return shares[:, 0], t


@lru_cache(maxsize=6)
def _atlas(loop: LoopType, bounds: Bounds, closed: bool) -> Atlas:
    x = drawn_loops(loop, bounds, CLOSED_CURVES if closed else OPEN_CURVES, TURN if closed else None)
    return traced(loop, x, closed)


def traced(loop: LoopType, x: np.ndarray, closed: bool) -> Atlas:
    """Trace loops with α = 1 over their sweeps. Single precision is enough to compare shapes, and is faster."""
    samples = CLOSED_SAMPLES + 1 if closed else OPEN_SAMPLES
    fine = np.linspace(0, 1, 3 * samples // 2, dtype=np.float32)
    single = Loops(x.astype(np.float32))
    crank = single.crank(fine)
    points = np.nan_to_num(crank + single.beta * loop.coupler(single.x, crank))
    even, shares = np.linspace(0, 1, samples), arc_shares(points)
    timing = interpolate_rows(even, shares, np.broadcast_to(fine, points.shape)).astype(np.float32)
    crank = single.crank(timing[:, : samples - closed])
    curves = np.nan_to_num(crank + single.beta * loop.coupler(single.x, crank))
    curves -= curves.mean(axis=1, keepdims=True)
    norms = np.linalg.norm(curves, axis=1, keepdims=True) + 1e-12
    bars = loop.log_bars(x)
    extremes = np.column_stack([bars.min(axis=1).clip(None, 0), bars.max(axis=1).clip(0)])
    return Atlas(loop, x, curves / norms, timing, extremes - np.log(norms))


def random_loops(loop: LoopType, bounds: Bounds, count: int, sweep: float, backwards: bool) -> np.ndarray:
    """Loops of both assemblies that keep the bounds over a sweep in one direction."""
    x = drawn_loops(loop, bounds, count, sweep)
    odd = Loops(x[1::2])
    odd.start, odd.sweep = odd.start + odd.sweep, -odd.sweep
    mirror(loop, x, (Loops(x).sweep[:, 0] < 0) != backwards)
    return x


def drawn_loops(loop: LoopType, bounds: Bounds, count: int, sweep: float | None, seed: int = 0) -> np.ndarray:
    """Up to `count` loops that keep the bounds, or come nearest to it; always the same ones for a seed."""
    random = np.random.default_rng(seed)
    batches: list[np.ndarray] = []
    lacks: list[np.ndarray] = []
    while len(batches) * BATCH < 12 * count and sum((lack == 0).sum() for lack in lacks) < count:
        x = np.zeros((BATCH, Loops.WIDTH), order="F")
        loops = Loops(x)
        loops.ratios = loop.random(random, BATCH, min(max(math.exp(bounds.ratio), 1.5), 12))
        loops.alpha, loops.mode, loops.start = 1, 1, random.uniform(0, TURN, BATCH)
        loops.sweep = sweep or SHORTEST_SWEEP + (TURN - SHORTEST_SWEEP) * random.random(BATCH) ** 1.3
        lack = np.maximum(bounds.angle - reduce(np.minimum, bounds.transmission(loop, x).T), 0)
        batches.append(x[np.isfinite(lack)])
        lacks.append(lack[np.isfinite(lack)])
    x = np.concatenate(batches)[np.argsort(np.concatenate(lacks), kind="stable")[:count]]
    # The tracer lies round the middle of the coupler, as far out as the ratio allows.
    bars = loop.log_bars(x)
    coupler, shortest = exp(Loops(x).log_coupler[:, 0]), np.exp(bars.min(axis=1).clip(None, 0))
    room = np.maximum(shortest * min(math.exp(bounds.ratio), 12) - coupler / 4, coupler / 4)
    Loops(x).beta = coupler / 2 + room * random.random(len(x)) * unit(random.uniform(0, TURN, len(x)))
    return x
